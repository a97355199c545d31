//! Settings of other terminals that undo earlier ones.

use super::files::{Folder, theme_of};
use super::import::check_import;
use super::*;
use crate::config::import;

#[test]
fn alacrittys_own_settings_undo_those_that_it_imports() {
    let imported = "terminal.osc52 = 'CopyPaste'\nwindow.dimensions.columns = 90\nenv.TERM = 'vt100'";
    let own = "general.import = ['b']\nterminal.osc52 = 'Disabled'\nwindow.dimensions.columns = 0\nenv.TERM = 'alacritty'";
    check_import(&[("a", own), ("b", imported)], "clipboard.program-write = false", &["a:4: `env.TERM"]);
}

#[test]
fn kittys_later_lines_undo_earlier_ones() {
    let config = "clipboard_control write-clipboard read-clipboard
shell fish
open_url_with firefox
initial_window_width 100c
env A=1
env B=2
map f1 new_tab
map f2 new_tab
mouse_map right press ungrabbed paste_from_clipboard
clipboard_control write-primary
shell .
open_url_with default
initial_window_width 640
env A
map f1 kitten unicode_input
clear_all_mouse_actions yes";
    let expected = "clipboard.program-write = false\nchild.env.B = '2'\nbind.global.f2 = 'new-tab'";
    check_import(&[("k", config)], expected, &["k:10:", "k:13:", "k:14:", "k:15:", "k:16:"]);
}

#[test]
fn ghosttys_later_lines_undo_earlier_ones() {
    for (earlier, later) in [
        ("clipboard-read = allow", "clipboard-read = deny"),
        ("clipboard-read = allow", "clipboard-read = ask"),
        ("command = fish", "command ="),
        ("maximize = true", "maximize = false"),
        ("fullscreen = true", "fullscreen = false"),
        ("env = A=1", "env = A="),
        ("env = TERM=vt100", "env = TERM="),
        ("env = A=1\nenv = B=2", "env ="),
        ("font-size = 20", "font-size ="),
        ("font-family = A\nfont-family = B", "font-family ="),
        ("font-feature = -calt", "font-feature ="),
        ("window-width = 100", "window-width = 0"),
        ("window-padding-x = 9", "window-padding-x ="),
        ("palette = 1=#000001", "palette ="),
        ("keybind = f1=new_tab", "keybind ="),
        ("keybind = f1=new_tab", "keybind = f1=inspector:toggle"),
        ("config-file = other", "config-file ="),
    ] {
        let folder = Folder::with(&[("g", &format!("{earlier}\n{later}")), ("other", "font-size = 20")]);
        let config = import::file(Some(Format::Ghostty), &folder.path("g")).unwrap().config;
        assert!(parsed(&config) == Config::default(), "{later}: {config}");
    }
    for text in ["maximize = true\nfullscreen = false", "fullscreen = true\nmaximize = true\nfullscreen ="] {
        check_import(&[("g", text)], "window.state = 'maximized'", &[]);
    }
    check_import(&[("g", "fullscreen = true\nmaximize = true")], "window.state = 'fullscreen'", &[]);
    let theme = theme_of("background = #000000\npalette = 1=#000001\npalette =");
    assert_eq!(theme.palette, Scheme::Dark.default_theme().palette);
}

#[test]
fn foots_later_lines_undo_earlier_ones() {
    let config = "font=A:size=20\npad=1x1 center\nfont=B\npad=2x2
[key-bindings]\nsearch-start=F1\nsearch-start=F2";
    check_import(&[("f", config)], "font.family = 'B'\nwindow.padding = 2\nbind.global.f2 = 'search'", &[]);
}

#[test]
fn later_resources_undo_earlier_ones() {
    let config = "XTerm*fullscreen: false\n*fullscreen: true\n*cursorUnderLine: true\n*cursorUnderline: false
*background: [80]#000001\nURxvt.background: #000002";
    check_import(&[("x", config)], "colors.background = '#000002'", &[]);
}
