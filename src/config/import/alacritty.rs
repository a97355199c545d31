//! Alacritty's settings, under today's names and under those of its YAML.

use super::draft::Draft;
use super::font_settings::spacing::{self, Side};
use super::fonts::Style;
use super::keys;
use super::skip::{Carried, Skip};
use super::syntax::toml_list;
use super::values::{self, already, number, translated, truth};
use crate::config::foreign::setting::{Setting, Value};
use crate::keys::Mods;

const ACTIONS: &[(&str, &str)] = &[
    ("ReceiveChar", "unbind"),
    ("None", "ignore"),
    ("Copy", "copy"),
    ("Paste", "paste"),
    ("PasteSelection", "paste-primary"),
    ("IncreaseFontSize", "zoom-in"),
    ("DecreaseFontSize", "zoom-out"),
    ("ResetFontSize", "zoom-reset"),
    ("ScrollPageUp", "scroll-page-up"),
    ("ScrollPageDown", "scroll-page-down"),
    ("ScrollHalfPageUp", "scroll-half-page-up"),
    ("ScrollHalfPageDown", "scroll-half-page-down"),
    ("ScrollLineUp", "scroll-line-up"),
    ("ScrollLineDown", "scroll-line-down"),
    ("ScrollToTop", "scroll-to-top"),
    ("ScrollToBottom", "scroll-to-bottom"),
    ("ClearHistory", "clear-history"),
    ("Minimize", "suspend"),
    ("Hide", "suspend"),
    ("Quit", "close-tab"),
    ("SpawnNewInstance", "new-window"),
    ("CreateNewWindow", "new-window"),
    ("CreateNewTab", "new-tab"),
    ("SelectNextTab", "next-tab"),
    ("SelectPreviousTab", "previous-tab"),
    ("ToggleFullscreen", "toggle-fullscreen"),
    ("ToggleSimpleFullscreen", "toggle-fullscreen"),
    ("ToggleViMode", "copy-mode"),
    ("SearchForward", "search"),
    ("SearchBackward", "search"),
    ("ExpandSelection", "mouse-extend"),
];

const BUTTONS: &[(&str, &str)] = &[
    ("Left", "mouse-1"),
    ("Middle", "mouse-2"),
    ("Right", "mouse-3"),
    ("Back", "mouse-8"),
    ("Forward", "mouse-9"),
    ("WheelUp", "wheel-up"),
    ("WheelDown", "wheel-down"),
];

pub fn carry(setting: &Setting, draft: &mut Draft) -> Carried {
    let text = setting.text();
    match setting.name.as_str() {
        name @ ("font.normal.family"
        | "font.bold.family"
        | "font.italic.family"
        | "font.bold_italic.family") => draft.fonts.set_family(Style::of(name), text),
        name @ ("font.normal.style" | "font.bold.style" | "font.italic.style" | "font.bold_italic.style") => {
            draft.fonts.set_style(Style::of(name), text)
        }
        "font.size" => draft.fonts.set_size(number(text)?),
        "font.offset.x" => spacing::add_pixels(Side::Width, number(text)?, draft),
        "font.offset.y" => spacing::add_pixels(Side::Height, number(text)?, draft),
        "font.glyph_offset.x" | "font.glyph_offset.y" => already(text == "0"),
        "colors.draw_bold_text_with_bright_colors" | "draw_bold_text_with_bright_colors" => {
            draft.set("colors.bold-is-bright", truth(text)?)
        }
        "window.dimensions.columns" | "window.dimensions.lines" if text == "0" => Ok(()),
        "window.dimensions.columns" => draft.set("window.columns", number(text)?),
        "window.dimensions.lines" => draft.set("window.rows", number(text)?),
        "window.padding.x" => draft.set_padding([None, Some(number(text)?), None, Some(number(text)?)]),
        "window.padding.y" => draft.set_padding([Some(number(text)?), None, Some(number(text)?), None]),
        "window.dynamic_padding" => draft.set("window.even-padding", truth(text)?),
        "window.decorations" => draft.set("window.decorations", !text.eq_ignore_ascii_case("none")),
        "window.opacity" | "background_opacity" => draft.set("window.opacity", number(text)?),
        "window.startup_mode" => values::set_window_state(text, draft),
        "window.resize_increments" => draft.set("window.resize-increments", truth(text)?),
        "window.dynamic_title" | "general.live_config_reload" | "live_config_reload" => already(truth(text)?),
        "scrolling.history" => draft.set("scrollback.lines", number(text)?),
        "scrolling.multiplier" => values::set_wheel_lines(text, draft),
        "cursor.style" | "cursor.style.shape" => values::set_cursor_shape(text, draft),
        "cursor.style.blinking" => {
            draft.set("cursor.blink", ["on", "always"].contains(&&*text.to_lowercase()))
        }
        "bell.duration" => draft.set("bell.visual", number(text)? > 0.0),
        "selection.semantic_escape_chars" => draft.set_separators(text),
        "selection.save_to_clipboard" | "mouse.hide_when_typing" => already(!truth(text)?),
        "terminal.osc52" => carry_clipboard_access(&text.to_lowercase(), draft),
        "terminal.shell" | "shell" => carry_shell(&setting.value, draft),
        "keyboard.bindings" | "key_bindings" | "mouse.bindings" | "mouse_bindings" => {
            bind(&setting.value, draft)
        }
        name if let Some(variable) = name.strip_prefix("env.") => draft.set_variable(variable, text),
        // In YAML, these hold what an alias puts to use elsewhere.
        name if name.starts_with("schemes.") => Ok(()),
        _ => Err(Skip::Setting),
    }
}

fn carry_clipboard_access(access: &str, draft: &mut Draft) -> Carried {
    if access.contains("paste") {
        draft.set("security.allow", toml_list(&["clipboard-read".into()]))?;
    }
    draft.set("clipboard.program-write", access.contains("copy"))
}

/// Alacritty merges a table with that of an imported file, so `args` by itself adds to the program there.
fn carry_shell(shell: &Value, draft: &mut Draft) -> Carried {
    let words = match (shell.field("program"), shell.field("args")) {
        (None, Some(args)) if !draft.program().is_empty() => [draft.program(), &args.words()].concat(),
        _ => program(shell)?,
    };
    draft.set_program(words)
}

/// Reads a program by itself, or `{ program, args }`.
fn program(value: &Value) -> Result<Vec<String>, Skip> {
    let name = value.field("program").unwrap_or(value).text();
    if name.is_empty() {
        return Err(Skip::because("it names no program"));
    }
    let mut words = vec![name.to_owned()];
    words.extend(value.field("args").map(Value::words).unwrap_or_default());
    Ok(words)
}

fn bind(binding: &Value, draft: &mut Draft) -> Carried {
    let field = |name| binding.field(name).map(Value::text);
    let action = field("action").unwrap_or_default();
    for mode in field("mode").unwrap_or_default().split('|').map(|mode| mode.trim().to_lowercase()) {
        // Keycap's keys for scrolling go to the program on the alternate screen anyway.
        let is_implied = mode == "~alt" && action.starts_with("Scroll");
        if !is_implied && !["", "~vi", "~search"].contains(&mode.as_str()) {
            return Err(Skip::Condition);
        }
    }
    let mods =
        field("mods").unwrap_or_default().split('|').map(keys::modifier).collect::<Result<Mods, _>>()?;
    let key = match (field("key"), field("mouse")) {
        (Some(name), _) => keys::key(name, mods)?,
        (None, Some(button)) => {
            keys::key(translated(button, BUTTONS).ok_or(Skip::Key(button.into()))?, mods)?
        }
        (None, None) => return Err(Skip::Value),
    };
    let value = if let Some(text) = field("chars") {
        keys::send(text.as_bytes())
    } else if let Some(command) = binding.field("command") {
        keys::run(&program(command)?)
    } else if let Some(number) = action.strip_prefix("SelectTab") {
        keys::action(&format!("select-tab {number}"))?
    } else {
        keys::translated_action(action, ACTIONS)?
    };
    if draft.is_bound(&[key]) {
        return Err(Skip::because("Keycap runs one action for a key, and has taken the first"));
    }
    draft.bind(vec![key], value)
}
