//! kitty's settings. What it calls a window is a pane here.

use std::path::Path;

use super::draft::Draft;
use super::skip::{Carried, Skip};
use super::syntax::toml_list;
use super::values::{self, PIXELS_PER_POINT, already, number, translated, truth};
use super::{font_settings, keys};
use crate::config::foreign::load::with_variables;
use crate::config::foreign::setting::Setting;
use crate::config::quoting;
use crate::keys::{Mods, spell};

const DEFAULT_MOD: &str = "ctrl+shift";
/// The most lines of history that a config can ask for.
const ENDLESS_HISTORY: f64 = 1e9;

/// The main ones of kitty's own keys, which move when `kitty_mod` changes.
const KEYS_WITH_MOD: &[(&str, &str)] = &[
    ("c", "copy"),
    ("v", "paste"),
    ("s", "paste-primary"),
    ("t", "new-tab"),
    ("q", "close-tab"),
    ("n", "new-window"),
    ("w", "close-pane"),
    ("enter", "split right"),
    ("]", "next-pane"),
    ("right", "next-tab"),
    ("left", "previous-tab"),
    ("page_up", "scroll-page-up"),
    ("page_down", "scroll-page-down"),
    ("equal", "zoom-in"),
    ("minus", "zoom-out"),
    ("backspace", "zoom-reset"),
];

/// An action is looked up with its arguments.
const ACTIONS: &[(&str, &str)] = &[
    ("", "unbind"),
    ("no_op", "unbind"),
    ("discard_event", "ignore"),
    ("copy_to_clipboard", "copy"),
    ("paste_from_clipboard", "paste"),
    ("paste_from_selection", "paste-primary"),
    ("scroll_line_up", "scroll-line-up"),
    ("scroll_line_down", "scroll-line-down"),
    ("scroll_page_up", "scroll-page-up"),
    ("scroll_page_down", "scroll-page-down"),
    ("scroll_home", "scroll-to-top"),
    ("scroll_end", "scroll-to-bottom"),
    ("scroll_to_prompt -1", "previous-prompt"),
    ("scroll_to_prompt 1", "next-prompt"),
    ("show_scrollback", "page-history"),
    ("search_scrollback", "search"),
    ("copy_last_command_output", "copy-output"),
    ("new_os_window", "new-window"),
    ("new_os_window_with_cwd", "new-window"),
    ("new_window", "split right"),
    ("new_window_with_cwd", "split right"),
    ("close_window", "close-pane"),
    ("close_window_with_confirmation", "close-pane"),
    ("next_window", "next-pane"),
    ("toggle_layout stack", "zoom-pane"),
    ("resize_window narrower", "resize-pane left 2"),
    ("resize_window wider", "resize-pane right 2"),
    ("resize_window taller", "resize-pane down"),
    ("resize_window shorter", "resize-pane up"),
    ("resize_window reset", "balance-panes"),
    ("reset_window_sizes", "balance-panes"),
    ("new_tab", "new-tab"),
    ("new_tab_with_cwd", "new-tab"),
    ("close_tab", "close-tab"),
    ("next_tab", "next-tab"),
    ("previous_tab", "previous-tab"),
    ("move_tab_forward", "move-tab right"),
    ("move_tab_backward", "move-tab left"),
    ("set_tab_title", "rename-tab"),
    ("increase_font_size", "zoom-in"),
    ("decrease_font_size", "zoom-out"),
    ("restore_font_size", "zoom-reset"),
    ("toggle_fullscreen", "toggle-fullscreen"),
    ("open_url_with_hints", "hint-url"),
    ("kitten hints", "hint-url"),
    ("command_palette", "list-actions"),
    ("clear_terminal reset active", "reset"),
    ("clear_terminal scrollback active", "clear-history"),
    ("mouse_selection normal", "mouse-select"),
    ("mouse_selection word", "mouse-select-words"),
    ("mouse_selection line", "mouse-select-lines"),
    ("mouse_selection rectangle", "mouse-select-block"),
    ("mouse_selection extend", "mouse-extend"),
];

/// Returns what `kitty_mod` stands for, which holds also in the lines above it.
pub fn start<'a>(settings: &'a [Setting], draft: &mut Draft) -> &'a str {
    let last = |name| settings.iter().rfind(|setting| setting.name == name).map(Setting::text);
    let kitty_mod = last("kitty_mod").unwrap_or(DEFAULT_MOD);
    if modifiers(kitty_mod).is_ok_and(|mods| mods != Mods::CTRL | Mods::SHIFT) {
        for (name, action) in KEYS_WITH_MOD {
            if let Ok(key) = keys::chord(&format!("{kitty_mod}+{name}")) {
                // These are ours, and valid.
                let _ = draft.bind(vec![key], quoting::string(action));
            }
        }
    }
    kitty_mod
}

fn modifiers(text: &str) -> Result<Mods, Skip> {
    text.split('+').map(keys::modifier).collect()
}

/// kitty reads these two files by itself, and lets each win over every other colour in its scheme. Returns a note
/// for each that is left behind.
pub fn add_automatic_themes(config: &Path, draft: &mut Draft) -> Vec<String> {
    let themes =
        [("colors.dark-theme", "dark-theme.auto.conf"), ("colors.light-theme", "light-theme.auto.conf")];
    let mut notes = Vec::new();
    let mut carried = Vec::new();
    let mut lacking = Vec::new();
    for (option, name) in themes {
        let path = config.with_file_name(name);
        match draft.set_theme(option, &path) {
            Ok(()) => carried.push((option, path)),
            Err(skip) => {
                if path.exists() {
                    notes.push(format!("{}: {skip}", path.display()));
                }
                lacking.push(option);
            }
        }
    }
    // Keycap's single colours hold in both schemes, so the config itself has to be the theme of the other.
    if let ([(option, path)], [other]) = (&carried[..], &lacking[..])
        && !draft.colors.0.is_empty()
        && let Err(skip) = draft.set_theme(other, config)
    {
        draft.unset(option);
        notes.push(format!("{}: left out, to keep the config's own colours: {skip}", path.display()));
    } else if !carried.is_empty() {
        draft.colors.0.clear();
    }
    notes
}

pub fn carry(setting: &Setting, kitty_mod: &str, draft: &mut Draft) -> Carried {
    let text = setting.text();
    let first_word = text.split_whitespace().next().unwrap_or_default();
    match setting.name.as_str() {
        "background_opacity" => draft.set("window.opacity", number(text)?),
        "initial_window_width" => draft.set("window.columns", cells(text)?),
        "initial_window_height" => draft.set("window.rows", cells(text)?),
        "remember_window_size" | "copy_on_select" => already(matches!(truth(text), Ok(false))),
        "window_padding_width" => carry_padding(text, draft),
        "placement_strategy" => draft.set("window.even-padding", text == "center"),
        "hide_window_decorations" => draft.set("window.decorations", matches!(truth(text), Ok(false))),
        "resize_in_steps" => draft.set("window.resize-increments", truth(text)?),
        "confirm_os_window_close" => draft.set("window.confirm-close", number(first_word)? != 0.0),
        "inactive_text_alpha" => {
            draft.set("splits.fade", (100.0 - number(text)?.abs() * 100.0).round() / 100.0)
        }
        "cursor_shape" => values::set_cursor_shape(text, draft),
        "cursor_blink_interval" => draft.set("cursor.blink", number(first_word).ok() != Some(0.0)),
        "scrollback_lines" if number(text)? < 0.0 => draft.set("scrollback.lines", ENDLESS_HISTORY),
        "scrollback_lines" => draft.set("scrollback.lines", number(text)?),
        "wheel_scroll_multiplier" => values::set_wheel_lines(text, draft),
        "enable_audio_bell" => draft.set("bell.audible", truth(text)?),
        "visual_bell_duration" => draft.set("bell.visual", number(first_word)? > 0.0),
        "window_alert_on_bell" => draft.set("bell.urgent", truth(text)?),
        "clipboard_control" => carry_clipboard_access(text, draft),
        "notify_on_cmd_finish" if text == "never" => draft.set("notifications.long-command", 0),
        "notify_on_cmd_finish" => {
            let seconds = text.split_whitespace().nth(1).unwrap_or("5");
            draft.set("notifications.long-command", number(seconds)?.ceil())
        }
        "open_url_with" if text == "default" => Ok(()),
        "open_url_with" => draft.set("links.opener", toml_list(&values::command_line(text)?)),
        "shell" if text == "." => Ok(()),
        "shell" => draft.set_program(values::command_line(&with_variables(text))?),
        "shell_integration" => draft.set("child.shell-integration", !text.contains("disabled")),
        "editor" if text == "." => Ok(()),
        "term" => draft.set_term(text),
        "env" => carry_variable(text, draft),
        "kitty_mod" => modifiers(text).map(drop),
        "clear_all_shortcuts" | "clear_all_mouse_actions" if !truth(text)? => Ok(()),
        "clear_all_shortcuts" => draft.clear_bindings(false),
        "clear_all_mouse_actions" => draft.clear_bindings(true),
        "map" => bind_keys(text, kitty_mod, draft),
        "mouse_map" => bind_mouse(text, kitty_mod, draft),
        name => font_settings::kitty::carry(name, text, draft),
    }
}

fn cells(text: &str) -> Result<f64, Skip> {
    number(text.strip_suffix('c').ok_or(Skip::because("Keycap takes a window's size in cells"))?)
}

/// The sides are in points, and in the order of CSS.
fn carry_padding(text: &str, draft: &mut Draft) -> Carried {
    let points = text.split_whitespace().map(number).collect::<Result<Vec<_>, _>>()?;
    let sides = match points[..] {
        [all] => [all; 4],
        [vertical, horizontal] => [vertical, horizontal, vertical, horizontal],
        [top, horizontal, bottom] => [top, horizontal, bottom, horizontal],
        [top, right, bottom, left] => [top, right, bottom, left],
        _ => return Err(Skip::Value),
    };
    draft.set_padding(sides.map(|points| Some(points * PIXELS_PER_POINT)))
}

/// Keycap cannot ask before a program reads the clipboard, so `read-clipboard-ask` allows nothing.
fn carry_clipboard_access(text: &str, draft: &mut Draft) -> Carried {
    let allows = |access| text.split_whitespace().any(|word| word.eq_ignore_ascii_case(access));
    if allows("read-clipboard") {
        draft.set("security.allow", toml_list(&["clipboard-read".into()]))?;
    }
    draft.set("clipboard.program-write", allows("write-clipboard"))?;
    if allows("write-primary") && !allows("write-clipboard") {
        return Err(Skip::because("Keycap cannot let programs write only the primary selection"));
    }
    Ok(())
}

fn carry_variable(text: &str, draft: &mut Draft) -> Carried {
    let (name, value) = text.split_once('=').ok_or(Skip::because("Keycap cannot remove a variable"))?;
    let is_home = |after_sign: &str| {
        let mut words = after_sign.split(|ch: char| !ch.is_alphanumeric() && ch != '_');
        after_sign.starts_with("{HOME}") || words.next() == Some("HOME")
    };
    // The value of any other variable today would be wrong tomorrow.
    if !value.split('$').skip(1).all(is_home) {
        return Err(Skip::because("Keycap expands no variable in a value"));
    }
    draft.set_variable(name.trim(), &with_variables(value.trim()))
}

fn first_word_and_rest(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// `written` names keys, and no text.
fn with_mod(written: &str, kitty_mod: &str) -> String {
    written.replace("kitty_mod", kitty_mod)
}

fn bind_keys(text: &str, kitty_mod: &str, draft: &mut Draft) -> Carried {
    if text.starts_with("--") {
        return Err(Skip::Condition);
    }
    let (written, action) = first_word_and_rest(text);
    draft.rebind(keys::sequence(&with_mod(written, kitty_mod))?, binding(action, kitty_mod))
}

/// A program that has the mouse gets each click first in Keycap, so only `ungrabbed` can be carried over.
fn bind_mouse(text: &str, kitty_mod: &str, draft: &mut Draft) -> Carried {
    let (written, rest) = first_word_and_rest(text);
    let (event, rest) = first_word_and_rest(rest);
    let (modes, action) = first_word_and_rest(rest);
    let written = with_mod(written, kitty_mod);
    let (mods, name) = keys::split_chord(&written)?;
    let buttons = [
        ("left", "mouse-1"),
        ("middle", "mouse-2"),
        ("right", "mouse-3"),
        ("b4", "mouse-8"),
        ("b5", "mouse-9"),
    ];
    let button = keys::key(translated(name, &buttons).ok_or(Skip::Key(name.into()))?, mods)?;
    // A press of the left button also starts a selection, which a binding for its click must not replace.
    let is_whole_press = name != "left" || event.ends_with("press");
    if !modes.contains("ungrabbed") || !is_whole_press {
        return Err(Skip::Condition);
    }
    let count = match event {
        "doublepress" | "doubleclick" => "2",
        "triplepress" => "3",
        _ => "1",
    };
    draft.bind(vec![keys::click(button, count)?], binding(action, kitty_mod)?)
}

fn binding(action: &str, kitty_mod: &str) -> Result<String, Skip> {
    let words: Vec<&str> = action.split_whitespace().collect();
    match words[..] {
        ["send_text", modes, _, ..] if modes.contains("all") || modes.contains("normal") => {
            let (_, rest) = first_word_and_rest(action);
            let (_, text) = first_word_and_rest(rest);
            Ok(keys::send(&values::unescaped(text)))
        }
        ["send_key", ref chords @ ..] => {
            let chord = |written: &&str| keys::chord(&with_mod(written, kitty_mod));
            let keys = chords.iter().map(chord).collect::<Result<Vec<_>, _>>()?;
            Ok(format!("{{ keys = {} }}", quoting::string(&spell(&keys))))
        }
        ["launch", ..] => launch(&values::command_line(action)?[1..]),
        ["goto_tab", number] => keys::action(&format!("select-tab {number}")),
        ["neighboring_window", "top"] => keys::action("focus up"),
        ["neighboring_window", "bottom"] => keys::action("focus down"),
        ["neighboring_window", side] => keys::action(&format!("focus {side}")),
        ["change_font_size", _, "0"] => keys::action("zoom-reset"),
        ["change_font_size", _, step] if step.starts_with('+') => keys::action("zoom-in"),
        ["change_font_size", _, step] if step.starts_with('-') => keys::action("zoom-out"),
        ["resize_window", way, _] => keys::translated_action(&format!("resize_window {way}"), ACTIONS),
        _ => keys::translated_action(&words.join(" "), ACTIONS),
    }
}

/// Keycap can open a shell in a pane, a tab or a window, and start any other program in the background.
fn launch(words: &[String]) -> Result<String, Skip> {
    let mut kind = "window";
    let mut location = "";
    let mut rest = words;
    while let [option, after @ ..] = rest
        && option.starts_with("--")
    {
        let (name, value, after) = match (option.split_once('='), after) {
            (Some((name, value)), _) => (name, value, after),
            (None, [value, after @ ..]) => (option.as_str(), value.as_str(), after),
            (None, []) => return Err(Skip::Action),
        };
        match name {
            "--type" => kind = value,
            "--location" => location = value,
            "--cwd" if value == "current" => {}
            "--cwd" => return Err(Skip::because("Keycap starts a program only in the pane's directory")),
            _ => return Err(Skip::Action),
        }
        rest = after;
    }
    if let Some(word) = rest.iter().find(|word| is_placeholder(word)) {
        return Err(Skip::Other(format!("Keycap puts nothing in the place of `{word}`")));
    }
    match (kind, rest) {
        ("background", [_, ..]) => Ok(keys::run(rest)),
        ("tab", []) => keys::action("new-tab"),
        ("os-window", []) => keys::action("new-window"),
        ("window", []) => keys::action(if location == "hsplit" { "split down" } else { "split right" }),
        _ => Err(Skip::Action),
    }
}

/// Whether kitty may replace a word, as it does `@selection` and `@cursor-x`. Each release knows more of them.
fn is_placeholder(word: &str) -> bool {
    let is_in_name = |ch: char| ch.is_ascii_lowercase() || ch == '-' || ch == '_';
    word.strip_prefix('@').is_some_and(|name| !name.is_empty() && name.chars().all(is_in_name))
}
