//! The terminals' names for keys, and the values of bindings.

use super::skip::Skip;
use super::syntax::toml_list;
use super::values::translated;
use crate::config::quoting;
use crate::keys::{self, Command, Key, Mods};

/// The names that Keycap does not read already, with no `_`. They are winit's, GLFW's, the web's and Linux's.
#[rustfmt::skip]
const KEY_NAMES: &[(&str, &str)] = &[
    ("zero", "0"), ("one", "1"), ("two", "2"), ("three", "3"), ("four", "4"),
    ("five", "5"), ("six", "6"), ("seven", "7"), ("eight", "8"), ("nine", "9"),
    ("equals", "="), ("back", "backspace"), ("backquote", "`"), ("graveaccent", "`"), ("quote", "'"),
    ("lbracket", "["), ("leftbracket", "["), ("bracketleft", "["),
    ("rbracket", "]"), ("rightbracket", "]"), ("bracketright", "]"),
    ("add", "kp-add"), ("subtract", "kp-subtract"), ("contextmenu", "menu"), ("snapshot", "print"),
    ("copy", "xf86copy"), ("paste", "xf86paste"),
    ("btnleft", "mouse-1"), ("btnmiddle", "mouse-2"), ("btnright", "mouse-3"),
    ("btnside", "mouse-8"), ("btnback", "mouse-8"), ("btnextra", "mouse-9"), ("btnforward", "mouse-9"),
    ("btnwheelback", "wheel-up"), ("btnwheelforward", "wheel-down"),
];

pub fn modifier(word: &str) -> Result<Mods, Skip> {
    match word.trim().to_lowercase().as_str() {
        "" | "none" => Ok(Mods::empty()),
        "mod1" | "opt" | "option" | "⌥" => Ok(Mods::META),
        "mod4" | "command" | "⌘" => Ok(Mods::SUPER),
        "⌃" => Ok(Mods::CTRL),
        "⇧" => Ok(Mods::SHIFT),
        name => {
            keys::parse_modifier(name).ok().filter(|&mods| mods != Mods::LOCK).ok_or(Skip::Key(word.into()))
        }
    }
}

/// A capital letter means its key, and no Shift.
pub fn key(written: &str, mods: Mods) -> Result<Key, Skip> {
    let lower = written.trim().to_lowercase();
    let compact = lower.replace('_', "");
    let single =
        ["key", "digit"].iter().find_map(|start| compact.strip_prefix(start)).filter(|it| it.len() == 1);
    let name = match (translated(&compact, KEY_NAMES).or(single), compact.strip_prefix("numpad")) {
        (Some(name), _) => name.into(),
        (None, Some(rest)) => format!("kp-{rest}"),
        (None, None) => lower,
    };
    // A number here is a scancode, and an unknown word would be read as an invented key.
    let is_real = |key: &Key| key.custom_name().is_none() && !name.starts_with("0x");
    let key = name.parse().ok().filter(is_real).ok_or(Skip::Key(written.into()))?;
    Ok(key.with(mods))
}

/// Reads `ctrl+shift+c`, and also `ctrl++`.
pub fn chord(written: &str) -> Result<Key, Skip> {
    let (mods, name) = split_chord(written)?;
    key(name, mods)
}

pub fn split_chord(written: &str) -> Result<(Mods, &str), Skip> {
    let mut mods = Mods::empty();
    let mut rest = written.trim();
    while let Some((word, after)) = rest.split_once('+').filter(|(_, after)| !after.is_empty()) {
        mods |= modifier(word)?;
        rest = after;
    }
    Ok((mods, rest))
}

/// Reads chords with `>` between them.
pub fn sequence(written: &str) -> Result<Vec<Key>, Skip> {
    if written.ends_with('>') {
        return Ok(vec![chord(written)?]);
    }
    written.split('>').map(chord).collect()
}

/// A mouse button that is clicked `count` times.
pub fn click(button: Key, count: &str) -> Result<Key, Skip> {
    let start = translated(count, &[("1", ""), ("2", "double-"), ("3", "triple-")]).ok_or(Skip::Condition)?;
    key(&format!("{start}{}", Key::plain(button.symbol())), button.mods())
}

/// The value that runs one of Keycap's actions.
pub fn action(command: &str) -> Result<String, Skip> {
    if command == "unbind" || Command::parse(command).is_ok() {
        Ok(quoting::string(command))
    } else {
        Err(Skip::Action)
    }
}

/// The value for another terminal's action, from a table of theirs and ours.
pub fn translated_action(theirs: &str, actions: &[(&str, &'static str)]) -> Result<String, Skip> {
    action(translated(theirs, actions).ok_or(Skip::Action)?)
}

pub fn send(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => format!("{{ send = {} }}", quoting::double_quoted(text)),
        Err(_) => format!("{{ send = {bytes:?} }}"),
    }
}

pub fn run(words: &[String]) -> String {
    format!("{{ run = {} }}", toml_list(words))
}
