//! foot's settings.

use super::draft::Draft;
use super::font_settings::patterns;
use super::font_settings::spacing::{self, Side};
use super::fonts::Style;
use super::keys;
use super::skip::{Carried, Skip};
use super::syntax::toml_list;
use super::values::{self, already, number, translated, truth};
use crate::config::foreign::setting::Setting;
use crate::keys::{Command, Key, Mods, Pipeline, Setup};

const ACTIONS: &[(&str, &str)] = &[
    ("noop", "ignore"),
    ("scrollback-up-page", "scroll-page-up"),
    ("scrollback-down-page", "scroll-page-down"),
    ("scrollback-up-half-page", "scroll-half-page-up"),
    ("scrollback-down-half-page", "scroll-half-page-down"),
    ("scrollback-up-line", "scroll-line-up"),
    ("scrollback-down-line", "scroll-line-down"),
    ("scrollback-up-mouse", "scroll-up"),
    ("scrollback-down-mouse", "scroll-down"),
    ("scrollback-home", "scroll-to-top"),
    ("scrollback-end", "scroll-to-bottom"),
    ("clipboard-copy", "copy"),
    ("clipboard-paste", "paste"),
    ("primary-paste", "paste-primary"),
    ("search-start", "search"),
    ("font-increase", "zoom-in"),
    ("font-decrease", "zoom-out"),
    ("font-reset", "zoom-reset"),
    ("spawn-terminal", "new-window"),
    ("minimize", "suspend"),
    ("fullscreen", "toggle-fullscreen"),
    ("show-urls-launch", "hint-url"),
    ("prompt-prev", "previous-prompt"),
    ("prompt-next", "next-prompt"),
    ("quit", "close-tab"),
    ("select-begin", "mouse-select"),
    ("select-begin-block", "mouse-select-block"),
    ("select-extend", "mouse-extend"),
    ("select-extend-character-wise", "mouse-extend"),
    ("select-word", "mouse-select-words"),
    ("select-row", "mouse-select-lines"),
];

pub fn carry(setting: &Setting, draft: &mut Draft) -> Carried {
    let text = setting.text();
    match setting.name.split_once('.').unwrap_or_default() {
        ("main", name @ ("font" | "font-bold" | "font-italic" | "font-bold-italic")) => {
            patterns::set_font(Style::of(name), text.split(','), &mut draft.fonts)
        }
        ("main", "letter-spacing") => spacing::add_length(Side::Width, text, draft),
        // This is the whole height, so an estimate of the font's own could be off by several pixels.
        ("main", "line-height") => Err(Skip::because(
            "Keycap's `font.line-height` is a multiple of the font's own height, such as 1.2",
        )),
        ("main", "shell") => draft.set_program(values::command_line(text)?),
        ("main", "login-shell") => {
            draft.is_login_shell = truth(text)?;
            Ok(())
        }
        ("main", "term") => draft.set_term(text),
        ("main", "pad") => carry_padding(text, draft),
        ("main", "initial-window-size-chars") => values::set_size(text, draft),
        ("main", "initial-window-size-pixels") => Err(Skip::because("Keycap takes a window's size in cells")),
        ("main", "initial-window-mode") => values::set_window_state(text, draft),
        // This has chosen the section that is now called `colors`.
        ("main", "initial-color-theme") => Ok(()),
        ("main", "resize-by-cells") => draft.set("window.resize-increments", truth(text)?),
        ("main", "bold-text-in-bright") => {
            draft.set("colors.bold-is-bright", text == "palette-based" || truth(text)?)
        }
        ("main", "word-delimiters") => draft.set_separators(text),
        ("main", "selection-target") => already(text == "primary"),
        ("environment", name) => draft.set_variable(name, text),
        ("bell", "system") => draft.set("bell.audible", truth(text)?),
        ("bell", "visual") => draft.set("bell.visual", truth(text)?),
        ("bell", "urgent") => draft.set("bell.urgent", truth(text)?),
        ("scrollback", "lines") => draft.set("scrollback.lines", number(text)?),
        ("scrollback", "multiplier") => values::set_wheel_lines(text, draft),
        ("scrollback", "indicator-position") => draft.set("scrollback.indicator", text != "none"),
        ("url", "launch") => carry_opener(text, draft),
        ("cursor", "style") => values::set_cursor_shape(text, draft),
        ("cursor", "blink") => draft.set("cursor.blink", truth(text)?),
        ("mouse", "hide-when-typing") => already(!truth(text)?),
        ("mouse", "alternate-scroll-mode") => already(truth(text)?),
        ("colors", "alpha") => draft.set("window.opacity", number(text)?),
        ("colors-dark" | "colors-light" | "colors2", _) => {
            Err(Skip::because("foot does not start with these colours; a theme can name this file"))
        }
        ("csd", "preferred") => draft.set("window.decorations", text != "none"),
        ("key-bindings" | "mouse-bindings", name) => {
            bind(translated(name, ACTIONS).ok_or(Skip::Action)?, text, draft)
        }
        ("text-bindings", escaped) => bind_each(text, &keys::send(&values::unescaped(escaped)), draft),
        _ => Err(Skip::Setting),
    }
}

/// Reads `XxY` or `LEFTxTOPxRIGHTxBOTTOM`, and then perhaps `center`.
fn carry_padding(text: &str, draft: &mut Draft) -> Carried {
    let (sides, placement) = text.split_once(' ').unwrap_or((text, ""));
    if placement.trim() == "center" {
        draft.set("window.even-padding", true)?;
    }
    match sides.split('x').map(number).collect::<Result<Vec<_>, _>>()?[..] {
        [across, down] => draft.set_padding([down, across, down, across].map(Some)),
        [left, top, right, bottom] => draft.set_padding([top, right, bottom, left].map(Some)),
        _ => Err(Skip::Value),
    }
}

/// Keycap can put the URL only at the end.
fn carry_opener(text: &str, draft: &mut Draft) -> Carried {
    match &values::command_line(text)?[..] {
        [words @ .., last] if last == "${url}" => draft.set("links.opener", toml_list(words)),
        _ => Err(Skip::Value),
    }
}

/// With `none`, the action loses those of its default keys that a program could want.
fn bind(action: &str, chords: &str, draft: &mut Draft) -> Carried {
    if chords != "none" {
        return bind_each(chords, &keys::action(action)?, draft);
    }
    let command = Command::parse(action).map_err(|_| Skip::Action)?;
    for (keys, binding) in Pipeline::new(Setup::default()).tables().bindings.iter() {
        if binding.command == command && keys.len() == 1 && !draft.is_bound(keys) {
            draft.bind(keys.into(), keys::action("unbind")?)?;
        }
    }
    Ok(())
}

fn bind_each(chords: &str, value: &str, draft: &mut Draft) -> Carried {
    let mut outcome = Ok(());
    for written in chords.split_whitespace() {
        let carried = chord(written).and_then(|key| draft.bind(vec![key], value.into()));
        outcome = outcome.and(carried);
    }
    outcome
}

/// A key is a keysym, so a capital has Shift. A button may have a count, as in `BTN_LEFT-2`.
fn chord(written: &str) -> Result<Key, Skip> {
    let (mods, name) = keys::split_chord(written)?;
    match (name.split_once('-'), name.as_bytes()) {
        (Some((button, count)), _) => keys::click(keys::key(button, mods)?, count),
        (None, [b'A'..=b'Z']) => keys::key(name, mods | Mods::SHIFT),
        (None, _) => keys::key(name, mods),
    }
}
