//! Ghostty's settings. What it calls a surface or a split is a pane here.

use super::draft::Draft;
use super::skip::{Carried, Skip};
use super::syntax::toml_list;
use super::values::{self, already, number, truth};
use super::{font_settings, keys};
use crate::config::foreign::load;
use crate::config::foreign::setting::Setting;
use crate::keys::Mods;

/// Ghostty limits its history in bytes. A line of about 120 columns takes this many there.
const BYTES_PER_LINE: f64 = 1000.0;

/// An action is looked up with its argument, and then without.
const ACTIONS: &[(&str, &str)] = &[
    ("unbind", "unbind"),
    ("ignore", "ignore"),
    ("reset", "reset"),
    ("copy_to_clipboard", "copy"),
    ("paste_from_clipboard", "paste"),
    ("paste_from_selection", "paste-primary"),
    ("increase_font_size", "zoom-in"),
    ("decrease_font_size", "zoom-out"),
    ("reset_font_size", "zoom-reset"),
    ("clear_screen", "clear-history"),
    ("select_all", "select-all"),
    ("start_search", "search"),
    ("scroll_to_top", "scroll-to-top"),
    ("scroll_to_bottom", "scroll-to-bottom"),
    ("scroll_page_up", "scroll-page-up"),
    ("scroll_page_down", "scroll-page-down"),
    ("scroll_page_fractional:-0.5", "scroll-half-page-up"),
    ("scroll_page_fractional:0.5", "scroll-half-page-down"),
    ("jump_to_prompt:-1", "previous-prompt"),
    ("jump_to_prompt:1", "next-prompt"),
    ("write_scrollback_file:open", "edit-history"),
    ("write_screen_file:open", "edit-history"),
    ("new_window", "new-window"),
    ("new_tab", "new-tab"),
    ("previous_tab", "previous-tab"),
    ("next_tab", "next-tab"),
    ("move_tab:-1", "move-tab left"),
    ("move_tab:1", "move-tab right"),
    ("prompt_surface_title", "rename-tab"),
    ("prompt_tab_title", "rename-tab"),
    ("close_tab:this", "close-tab"),
    ("close_surface", "close-pane"),
    ("new_split:right", "split right"),
    ("new_split:auto", "split right"),
    ("new_split:down", "split down"),
    ("goto_split:next", "next-pane"),
    ("goto_split:left", "focus left"),
    ("goto_split:right", "focus right"),
    ("goto_split:up", "focus up"),
    ("goto_split:top", "focus up"),
    ("goto_split:down", "focus down"),
    ("goto_split:bottom", "focus down"),
    ("toggle_split_zoom", "zoom-pane"),
    ("equalize_splits", "balance-panes"),
    ("toggle_fullscreen", "toggle-fullscreen"),
    ("toggle_command_palette", "list-actions"),
];

pub fn carry(setting: &Setting, draft: &mut Draft) -> Carried {
    let text = setting.text();
    match setting.name.as_str() {
        "theme" => carry_themes(setting, draft),
        "bold-is-bright" => draft.set("colors.bold-is-bright", truth(text)?),
        "bold-color" if text == "bright" => draft.set("colors.bold-is-bright", true),
        "minimum-contrast" => draft.set("colors.minimum-contrast", number(text)?),
        "background-opacity" => draft.set("window.opacity", number(text)?),
        "unfocused-split-opacity" => {
            draft.set("splits.fade", (100.0 - number(text)? * 100.0).round() / 100.0)
        }
        "window-width" | "window-height" if text == "0" => Ok(()),
        "window-width" => draft.set("window.columns", number(text)?),
        "window-height" => draft.set("window.rows", number(text)?),
        "window-padding-x" => {
            let [left, right] = pair(text)?;
            draft.set_padding([None, right, None, left])
        }
        "window-padding-y" => {
            let [top, bottom] = pair(text)?;
            draft.set_padding([top, None, bottom, None])
        }
        "window-padding-balance" => draft.set("window.even-padding", truth(text)?),
        "window-decoration" => draft.set("window.decorations", !["none", "false"].contains(&text)),
        "window-step-resize" => draft.set("window.resize-increments", truth(text)?),
        "maximize" | "fullscreen" if text == "false" => Ok(()),
        // Full screen wins, in either order.
        "maximize" if draft.has("window.state") => Ok(()),
        "maximize" => draft.set_text("window.state", "maximized"),
        "fullscreen" => draft.set_text("window.state", "fullscreen"),
        "confirm-close-surface" => draft.set("window.confirm-close", text != "false"),
        "cursor-style" => values::set_cursor_shape(text, draft),
        "cursor-style-blink" => draft.set("cursor.blink", truth(text)?),
        "scrollback-limit" => {
            draft.set("scrollback.lines", (number(&text.replace('_', ""))? / BYTES_PER_LINE).ceil())
        }
        "selection-word-chars" => draft.set_separators(&String::from_utf8_lossy(&values::unescaped(text))),
        "copy-on-select" => already(text == "true"),
        "mouse-hide-while-typing" => already(!truth(text)?),
        "clipboard-write" => draft.set("clipboard.program-write", text == "allow"),
        "clipboard-read" if text == "allow" => {
            draft.set("security.allow", toml_list(&["clipboard-read".into()]))
        }
        "clipboard-read" => already(text == "deny"),
        "clipboard-paste-protection" => draft.set("clipboard.confirm-paste", truth(text)?),
        "desktop-notifications" => draft.set("notifications.programs", truth(text)?),
        "bell-features" => carry_bell(text, draft),
        "command" => draft.set_program(program(text)?),
        "shell-integration" => draft.set("child.shell-integration", text != "none"),
        "term" => draft.set_term(text),
        "env" => match text.split_once('=').ok_or(Skip::Value)? {
            // This only takes back an earlier line.
            (_, "") => Ok(()),
            (name, value) => draft.set_variable(name.trim(), value.trim()),
        },
        "keybind" if text == "clear" => draft.clear_bindings(false),
        "keybind" => bind(text, draft),
        name => font_settings::ghostty::carry(name, text, draft),
    }
}

/// Reads one number for both sides, or two with a comma.
fn pair(text: &str) -> Result<[Option<f64>; 2], Skip> {
    let (first, second) = text.split_once(',').unwrap_or((text, text));
    Ok([Some(number(first)?), Some(number(second)?)])
}

/// A single theme has been read in with the colours. A pair stays in its files, since Keycap has one set of
/// its own colours for both schemes.
fn carry_themes(setting: &Setting, draft: &mut Draft) -> Carried {
    let names = load::ghostty_theme_pair(setting.text()).ok_or(Skip::Value)?;
    let mut outcome = Ok(());
    for (option, name) in ["colors.dark-theme", "colors.light-theme"].into_iter().zip(names) {
        let carried = match load::ghostty_theme_file(name, &setting.place.file) {
            Ok(path) => draft.set_theme(option, &path),
            Err(fault) => Err(Skip::Other(fault.to_string())),
        };
        outcome = outcome.and(carried);
    }
    outcome
}

fn carry_bell(text: &str, draft: &mut Draft) -> Carried {
    let mut outcome = Ok(());
    for feature in text.split(',').map(str::trim) {
        let is_on = !feature.starts_with("no-");
        match feature.trim_start_matches("no-") {
            "system" | "audio" => draft.set("bell.audible", is_on)?,
            "attention" => draft.set("bell.urgent", is_on)?,
            "border" => draft.set("bell.visual", is_on)?,
            _ => outcome = Err(Skip::because("only the bell's sound, flash and urgency are carried over")),
        }
    }
    outcome
}

/// Ghostty has a shell read the command, unless it starts with `direct:`.
fn program(text: &str) -> Result<Vec<String>, Skip> {
    if let Some(words) = text.strip_prefix("direct:") {
        return Ok(words.split_whitespace().map(str::to_owned).collect());
    }
    let line = text.strip_prefix("shell:").unwrap_or(text).trim();
    let first = line.split_whitespace().next().unwrap_or_default();
    let starts_with_program = !first.contains('=') && !["exec", "command", "eval", "!", "."].contains(&first);
    if !starts_with_program || line.contains(|ch| "$~;&|<>`*?[({".contains(ch)) {
        return Ok(["/bin/sh", "-c", line].map(str::to_owned).into());
    }
    values::command_line(line)
}

fn bind(text: &str, draft: &mut Draft) -> Carried {
    // The first `=` may be the key, as in `ctrl+==increase_font_size:1`.
    let mut signs = text.match_indices('=').map(|(index, _)| index);
    let end = signs.find(|&index| index > 0 && !text[index + 1..].starts_with('=')).ok_or(Skip::Value)?;
    let trigger = text[..end].trim().replace("physical:", "");
    let performable = trigger.strip_prefix("performable:");
    let trigger = performable.unwrap_or(&trigger);
    if ["global:", "all:", "unconsumed:"].iter().any(|flag| trigger.contains(flag)) {
        return Err(Skip::Condition);
    }
    let keys = keys::sequence(trigger)?;
    // Keycap would always take the key, and a program needs one such as C-c.
    if performable.is_some() && !keys.iter().any(|key| key.mods().intersects(Mods::SHIFT | Mods::SUPER)) {
        return Err(Skip::Condition);
    }
    draft.rebind(keys, binding(text[end + 1..].trim_start()))
}

fn binding(action: &str) -> Result<String, Skip> {
    let (name, argument) = action.split_once(':').unwrap_or((action, ""));
    match name {
        "text" => Ok(keys::send(&values::unescaped(argument))),
        "esc" => Ok(keys::send(format!("\x1b{argument}").as_bytes())),
        "csi" => Ok(keys::send(format!("\x1b[{argument}").as_bytes())),
        "scroll_page_lines" if argument.starts_with('-') => keys::action("scroll-line-up"),
        "scroll_page_lines" => keys::action("scroll-line-down"),
        "goto_tab" => keys::action(&format!("select-tab {argument}")),
        "close_tab" if argument.is_empty() => keys::action("close-tab"),
        "resize_split" => {
            keys::action(&format!("resize-pane {}", argument.split(',').next().unwrap_or_default()))
        }
        _ => keys::translated_action(action, ACTIONS).or_else(|_| keys::translated_action(name, ACTIONS)),
    }
}
