//! Which settings still count once the other terminal has read them all.
//!
//! Only those are carried over. So a later setting undoes an earlier one even where it gives Keycap nothing
//! to write, as a default does.

use std::collections::HashSet;

use crate::config::foreign::format::Format;
use crate::config::foreign::setting::{Setting, Value};

/// Each line with one of these names adds to the earlier ones.
const KITTY_LISTS: [&str; 14] = [
    "map",
    "clear_all_shortcuts",
    "clear_all_mouse_actions",
    "symbol_map",
    "narrow_symbols",
    "action_alias",
    "kitten_alias",
    "menu_map",
    "watcher",
    "exe_search_path",
    "remote_control_password",
    "globinclude",
    "envinclude",
    "geninclude",
];
const GHOSTTY_LISTS: [&str; 13] = [
    "keybind",
    "palette",
    "font-family",
    "font-family-bold",
    "font-family-italic",
    "font-family-bold-italic",
    "font-feature",
    "font-variation",
    "font-codepoint-map",
    "custom-shader",
    "gtk-custom-css",
    "command-palette-entry",
    "link",
];

/// The settings that no later one replaces, in their order.
pub fn in_force(format: Format, settings: Vec<Setting>) -> Vec<Setting> {
    let mut taken = HashSet::new();
    let mut reset = HashSet::new();
    let mut kept = Vec::new();
    for setting in settings.into_iter().rev() {
        if format == Format::Ghostty && setting.text().is_empty() {
            // An empty value asks for the default, also of a whole list.
            reset.insert(setting.name);
        } else if !reset.contains(&setting.name)
            && subject(format, &setting).is_none_or(|it| taken.insert(it))
        {
            kept.push(setting);
        }
    }
    kept.reverse();
    kept
}

/// What a setting gives a value to. There is none if it adds to a list.
fn subject(format: Format, setting: &Setting) -> Option<String> {
    let name = setting.name.as_str();
    let text = setting.text();
    match (format, name) {
        (Format::Kitty | Format::Ghostty, "env") => Some(format!("env {}", text.split('=').next()?.trim())),
        // These are the button, the event and the modes.
        (Format::Kitty, "mouse_map") => Some(Vec::from_iter(text.split_whitespace().take(3)).join(" ")),
        (Format::Kitty, "font_features" | "modify_font") => {
            Some(format!("{name} {}", text.split_whitespace().next()?))
        }
        (Format::Kitty, "adjust_line_height") => Some("modify_font cell_height".into()),
        (Format::Kitty, "adjust_column_width") => Some("modify_font cell_width".into()),
        (Format::Kitty, _) if KITTY_LISTS.contains(&name) => None,
        (Format::Ghostty, _) if GHOSTTY_LISTS.contains(&name) => None,
        // A table is an item of a list, or the shell, whose fields add up across files.
        (Format::Alacritty, _) if matches!(setting.value, Value::Table(_)) => None,
        (Format::Foot, _) if name.starts_with("text-bindings.") || name.contains("-bindings.pipe-") => None,
        (Format::Xresources, _) if !name.starts_with("keysym.") => Some(name.to_lowercase()),
        _ => Some(name.into()),
    }
}
