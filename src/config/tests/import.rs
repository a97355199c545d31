//! Other terminals' configs, each beside the config that it has to give.

use super::files::Folder;
use super::*;
use crate::config::import::{self, ImportError};

/// The first file is the one to import, and its content has to tell its format. Each note is given by its start.
#[track_caller]
pub fn check_import(files: &[(&str, &str)], expected: &str, notes: &[&str]) {
    let folder = Folder::with(files);
    let imported = import::file(None, &folder.path(files[0].0)).unwrap();
    assert!(parsed(&imported.config) == parsed(expected), "{}", imported.config);
    let actual = folder.shorten(&imported.notes);
    let is_match =
        actual.len() == notes.len() && actual.iter().zip(notes).all(|(it, start)| it.starts_with(start));
    assert!(is_match, "{actual:#?}");
}

const ALACRITTY_AS_KEYCAP: &str = r##"
font = { family = "Hack", size = 12.5 }
colors = { background = "#000001", foreground = "#ffffff", bold-is-bright = false }
window = { columns = 100, rows = 30, padding = { left = 6, right = 6 }, decorations = false, opacity = 0.9 }
cursor = { shape = "bar", blink = true }
scrollback.lines = 5000
child = { program = ["zsh", "-l"], env = { EDITOR = "vi" } }
[bind.global]
C-S-1 = "select-tab 1"
S-return = { send = "\u001b\r" }
s-kp-add = { run = ["touch", "a b"] }
C-S-v = "unbind"
mouse-3 = "paste"
"##;

#[test]
fn alacrittys_toml_is_carried_over() {
    let config = r##"general.import = ["theme.toml", "gone.toml"]
colors.primary.foreground = "#ffffff"
env = { EDITOR = "vi", TERM = "alacritty" }
font = { normal.family = "Hack", bold.style = "Bold", size = 12.5 }
cursor.style = { shape = "Beam", blinking = "On" }
scrolling.history = 5_000
terminal.shell = { program = "zsh", args = ["-l"] }
[window]
dimensions = { columns = 100, lines = 30 }
padding.x = 6
decorations = "None"
opacity = 0.9
blur = true
[keyboard]
bindings = [
  { key = "Key1", mods = "Control|Shift", action = "SelectTab1" },
  { key = "Enter", mods = "Shift", chars = "\u001b\r" },
  { key = "NumpadAdd", mods = "Super", command = { program = "touch", args = ["a b"] } },
  { key = "V", mods = "Control | Shift", mode = "~Vi", action = "ReceiveChar" },
  { key = "Y", mode = "Vi", action = "Copy" },
  { key = "F2", action = "ToggleMaximized" },
]
[[mouse.bindings]]
mouse = "Right"
action = "Paste"
"##;
    let theme = "[colors.primary]\nbackground = '#000001'\nforeground = '#000002'";
    let notes = [
        "a.toml:1: cannot include gone.toml",
        "a.toml:3: `env.TERM alacritty`: programs would take Keycap for that terminal",
        "a.toml:13: `window.blur true`: Keycap has no such setting",
        "a.toml:20: `keyboard.bindings { action = Copy, key = Y, mode = Vi }`: the binding has a mode",
        "a.toml:21: `keyboard.bindings { action = ToggleMaximized, key = F2 }`: Keycap has no such action",
    ];
    check_import(&[("a.toml", config), ("theme.toml", theme)], ALACRITTY_AS_KEYCAP, &notes);
}

#[test]
fn alacrittys_yaml_is_carried_over() {
    let config = r##"colors:
  primary: { background: '0x000001', foreground: '#ffffff' }
env:
  EDITOR: vi
font:
  normal:
    family: Hack
  size: 12.5
bell:
  #duration: 100
cursor:
  style: { shape: Beam, blinking: Always }
scrolling:
  history: 5000
shell:
  program: zsh
  args:
    - -l
background_opacity: 0.9
window:
  dimensions: { columns: 100, lines: 30 }
  padding: { x: 6, y: 0 }
  decorations: none
key_bindings:
  - { key: Key1, mods: Control|Shift, action: SelectTab1 }
  - { key: Return, mods: Shift, chars: "\x1b\r" }
  - { key: NumpadAdd, mods: Command, command: { program: touch, args: [a b] } }
  - { key: V, mods: Control|Shift, action: ReceiveChar }
  - { key: 36, action: Copy }
mouse_bindings:
  - { mouse: Right, action: Paste }
"##;
    check_import(
        &[("a", config)],
        ALACRITTY_AS_KEYCAP,
        &["a:29: `key_bindings { key = 36, action = Copy }`: Keycap has no key"],
    );
}

#[test]
fn kittys_config_is_carried_over() {
    let config = r#"color4 #000001
include theme.conf
globinclude more/*.conf
font_family family="Fira Code"
font_size 900
window_padding_width 3 6
initial_window_width 100c
initial_window_height 400
scrollback_lines -1
enable_audio_bell no
shell tmux new
    \ -s 'a b'
env PATH=/opt/bin:$PATH
map kitty_mod+enter launch --location=hsplit --cwd=current
map ctrl+a no_op
map ctrl+a>shift+\ neighboring_window top
map ctrl++ change_font_size all +2.0
map f1 send_text all a  "b"\x1b\xff
map ctrl+c copy_or_interrupt
mouse_map right press ungrabbed paste_from_clipboard
"#;
    let expected = r##"
font.family = "Fira Code"
colors = { scheme = "dark", palette.blue = "#000004", bold-is-bright = false }
window = { padding = { top = 4, right = 8, bottom = 4, left = 8 }, columns = 100 }
scrollback.lines = 1000000000
bell.audible = false
cursor.shape = "underline"
child.program = ["tmux", "new", "-s", "a b"]
[bind.global]
C-S-return = "split down"
C-a = "unbind"
'C-a S-\' = "focus up"
"C-+" = "zoom-in"
f1 = { send = [97, 32, 32, 34, 98, 34, 27, 255] }
mouse-3 = "paste"
"##;
    let notes = [
        "k:5: `font_size 900`: `font.size` must be a number from 2 to 200",
        "k:8: `initial_window_height 400`: Keycap takes a window's size in cells",
        "k:13: `env PATH=/opt/bin:$PATH`: Keycap expands no variable",
        "k:19: `map ctrl+c copy_or_interrupt`: Keycap has no such action",
    ];
    let files = [("k", config), ("theme.conf", "color4 #000004"), ("more/a.conf", "cursor_shape underline")];
    check_import(&files, expected, &notes);
}

#[test]
fn kitty_mod_moves_the_keys_above_it_and_kittys_own() {
    let folder = Folder::with(&[("k", "map kitty_mod+f5 next_tab\nkitty_mod super")]);
    let config = import::file(None, &folder.path("k")).unwrap().config;
    assert!(config.contains("\"s-f5\" = \"next-tab\"") && config.contains("\"s-c\" = \"copy\""), "{config}");
}

#[test]
fn kittys_launch_is_left_behind_if_it_would_run_differently() {
    let config = "map f1 launch --type=background --cwd=/tmp/build make clean
map f2 launch --type background --cwd oldest make clean
map f3 launch --type=tab --cwd=/tmp
map f4 launch --type=background notify-send @selection
map f5 launch --type=background --cwd current mail a@b.test";
    let notes = ["k:1:", "k:2:", "k:3:", "k:4:"];
    check_import(&[("k", config)], "bind.global.f5 = { run = ['mail', 'a@b.test'] }", &notes);
}

#[test]
fn kittys_names_are_replaced_only_where_kitty_replaces_them() {
    let config = "env A=$HOMEBREW/x\nenv B=$HOME_X\nenv C=$HOME/a:${HOME}b
map f2 send_text all kitty_mod\nmap f3 send_key kitty_mod+a";
    let home = std::env::var("HOME").unwrap();
    let expected = format!(
        "child.env.C = '{home}/a:{home}b'\nbind.global = {{ f2.send = 'kitty_mod', f3.keys = 'C-S-a' }}"
    );
    check_import(&[("k", config)], &expected, &["k:1: `env A", "k:2: `env B"]);
}

#[test]
fn kittys_own_colours_serve_the_scheme_that_has_no_automatic_theme() {
    let backgrounds = |files: &[(&str, &str)]| {
        let folder = Folder::with(files);
        let imported = import::file(None, &folder.path("k")).unwrap();
        let config = parsed(&imported.config);
        ([Scheme::Dark, Scheme::Light].map(|scheme| config.theme(scheme).background[2]), imported.notes.len())
    };
    let own = ("k", "background #000001");
    let dark = ("dark-theme.auto.conf", "background #000002");
    let light = ("light-theme.auto.conf", "background #000003");
    assert_eq!(backgrounds(&[own, dark]), ([2, 1], 0));
    assert_eq!(backgrounds(&[own, light]), ([1, 3], 0));
    assert_eq!(backgrounds(&[own, dark, light]), ([2, 3], 0));
    assert_eq!(backgrounds(&[own, (dark.0, "background #12")]), ([1, 1], 1));
    assert_eq!(backgrounds(&[("k", "background #000001\ninclude gone"), dark]), ([1, 1], 2));
}

#[test]
fn program_is_never_an_assignment_or_an_argument() {
    for line in ["FOO=1 zsh", "exec zsh", "(zsh)"] {
        let expected = format!("child.program = ['/bin/sh', '-c', '{line}']");
        check_import(&[("g", &format!("command = {line}"))], &expected, &[]);
    }
    check_import(&[("g", "command = zsh --a=b")], "child.program = ['zsh', '--a=b']", &[]);

    let config = "[terminal.shell]\nargs = ['-l']\n[[keyboard.bindings]]\nkey = 'F1'\ncommand.args = ['a']";
    check_import(&[("a", config)], "", &["a:1: `terminal.shell { args = [-l] }`: it names no", "a:3:"]);
    let files = [
        ("a", "general.import = ['b']\nterminal.shell.args = ['-l']"),
        ("b", "terminal.shell.program = 'zsh'"),
    ];
    check_import(&files, "child.program = ['zsh', '-l']", &[]);
}

#[test]
fn ghosttys_config_is_carried_over() {
    let config = r#"config-file = later
config-file = ?gone
foreground = #ffffff
theme = Mine
font-family = "Iosevka"
font-family = Symbols
font-size = 10
font-feature = -calt, -liga
window-padding-x = 2,8
maximize = true
scrollback-limit = 20_000_000
command = fish && exit
env = A=b=c
keybind = ctrl+==increase_font_size:1
keybind = ctrl+a>digit_1=text:a=\u{e9}\n
keybind = alt+arrow_left=esc:b
keybind = performable:ctrl+c=copy_to_clipboard
keybind = ctrl+page_up=jump_to_prompt:-1
"#;
    let expected = r##"
font = { family = "Iosevka", size = 14, fallback = ["Symbols"], features = ["-calt", "-liga"] }
colors = { foreground = "#ffffff", background = "#000001", bold-is-bright = false }
window = { padding = { left = 2, right = 8 }, state = "maximized" }
scrollback.lines = 20000
child = { program = ["/bin/sh", "-c", "fish && exit"], env.A = "b=c" }
[bind.global]
"C-=" = "zoom-in"
"C-a 1" = { send = "a=é\n" }
M-left = { send = "\u001bb" }
C-prior = "previous-prompt"
"##;
    let files = [
        ("g", config),
        ("later", "font-size = 14"),
        ("themes/Mine", "foreground = 000002\nbackground = 000001"),
    ];
    check_import(&files, expected, &["g:17: `keybind performable:ctrl+c"]);
}

#[test]
fn foots_config_is_carried_over() {
    let config = r#"include=theme.ini
font=Terminus:pixelsize=16, Noto Color Emoji
shell=/bin/zsh -i
login-shell=yes
pad=5x2 center
initial-window-size-chars=90x40
[environment]
A=b
[bell]
visual=yes
[key-bindings]
clipboard-copy=Control+C Mod4+c
primary-paste=none
pipe-visible=[sh -c "xurls"] Control+Print
[text-bindings]
\x1b[A = Mod1+k
[mouse-bindings]
select-word=Control+BTN_LEFT-2
"#;
    let expected = r##"
font = { family = "Terminus", size = 12, fallback = ["Noto Color Emoji"] }
colors = { background = "#000001", bold-is-bright = false }
child = { program = ["/bin/zsh", "-l", "-i"], env.A = "b" }
bell.visual = true
[window]
padding = { top = 2, right = 5, bottom = 2, left = 5 }
even-padding = true
columns = 90
rows = 40
opacity = 0.8
[bind.global]
S-insert = "unbind"
mouse-2 = "unbind"
C-S-c = "copy"
s-c = "copy"
M-k = { send = "\u001b[A" }
C-double-mouse-1 = "mouse-select-words"
"##;
    let theme = "[colors-dark]\nalpha=0.8\nbackground=000001\n[colors-light]\nbackground=ffffff";
    let notes = ["theme.ini:5: `colors-light.background", "f:14: `key-bindings.pipe-visible"];
    check_import(&[("f", config), ("theme.ini", theme)], expected, &notes);
}

#[test]
fn resources_of_xterm_and_rxvt_are_carried_over() {
    let config = r#"#include "names"
Xft.dpi: 120
URxvt.font: xft:FAMILY:size=9
URxvt.background: [85]DARK
XTerm*saveLines: 4096
XTerm.vt100.geometry: 132x43
xterm*scrollBar: true
URxvt.keysym.C-Up: resize-font:bigger
URxvt.keysym.Control-Left: \033[1;5D
XTerm*VT100.translations: #override \n\
    Ctrl Shift <Key>V: insert-selection(CLIPBOARD, CUT_BUFFER1) \n\
    ~Ctrl Meta <Key>Left: string(0x1b) string("b") \n\
    <Btn3Up>: popup-menu(mainMenu)
"#;
    let expected = r##"
font = { family = "DejaVu Sans Mono", size = 9 }
colors.background = "#000001"
window = { columns = 132, rows = 43, opacity = 0.85 }
scrollback.lines = 4096
[bind.global]
C-up = "zoom-in"
C-left = { send = "\u001b[1;5D" }
C-S-v = "paste"
M-left = { send = "\u001bb" }
"##;
    let files = [("x", config), ("names", "#define FAMILY DejaVu Sans Mono\n#define DARK #000001")];
    check_import(&files, expected, &["x:7: `scrollBar true`", "x:10: `translations #override"]);
}

#[test]
fn file_that_is_not_the_named_terminals_is_refused() {
    let folder = Folder::with(&[("k", "font_size 12"), ("a", "[font]\nsize = ")]);
    assert!(matches!(
        import::file(Some(Format::Foot), &folder.path("k")),
        Err(ImportError::OtherFormat { .. })
    ));
    assert!(matches!(import::file(None, &folder.path("a")), Err(ImportError::Syntax(_))));
}

#[test]
fn damaged_file_gives_a_valid_config_or_an_error() {
    let samples = [
        "map ctrl+a>b send_text all \\u00e9\\x1b\\101\nenv A=$HOME\nmouse_map b4 press ungrabbed no_op\nmap f1 launch --type tab",
        "keybind = ctrl+a>b=text:\\u{e9}\nkeybind = ctrl+a=unbind\npalette = 1=#123456\nenv = A=b\nwindow-padding-x = 1,2",
        "font=A-9:size=1\npad=1x2\n[text-bindings]\n\\x1b=Control+a\n[mouse-bindings]\nnoop=BTN_LEFT-2\n[colors]\ncursor=123456 abcdef",
        "#define A B\n#if !defined(A)\n#endif\n*background: rgba:1/22/333/4444\nURxvt.keysym.C-a: \\033\n*translations: <Key>a: string(0x1b)",
        "a: &a { b: [1] }\nenv: { A: b }\nkey_bindings:\n - { key: A, chars: \"\\x1b\" }\ncolors: { <<: *a }",
    ];
    let pieces = [
        "",
        "é",
        "\"",
        "\\",
        "\n",
        "\x1b",
        "\0",
        "=",
        "+",
        ">",
        ":",
        " ",
        "-",
        "9999999999999999999999",
        "\u{fffd}",
    ];
    let folder = Folder::with(&[]);
    let mut random = fastrand::Rng::with_seed(1);
    for (sample, format) in samples.into_iter().zip([
        Format::Kitty,
        Format::Ghostty,
        Format::Foot,
        Format::Xresources,
        Format::Alacritty,
    ]) {
        for _ in 0..40 {
            let start = random.usize(..sample.len());
            let end = (start + random.usize(..3)).min(sample.len());
            let text = [&sample[..start], pieces[random.usize(..pieces.len())], &sample[end..]].concat();
            std::fs::write(folder.path("file"), &text).unwrap();
            if let Ok(imported) = import::file(Some(format), &folder.path("file")) {
                assert_eq!(parse(imported.config.as_bytes()).err(), None, "{text:?}");
                assert!(!imported.notes.concat().contains(char::is_control), "{text:?}");
            }
        }
    }
}
