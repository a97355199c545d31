//! Readers for each kind of value.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use toml::de::DeValue;

use super::emacs;
use super::font::FontFeature;
use super::foreign::theme::ThemeError;
use super::themes::{self, Rgb, THEMES, Theme, rgb};
use crate::keys::{self, Command, Key, KeyNameError, Mods, UnknownModifier};

/// Why a TOML value was refused. Each message completes a sentence that starts with the option's name.
#[derive(Debug, thiserror::Error)]
pub enum ValueError {
    #[error("must be {wanted}, not {found}")]
    WrongKind { wanted: String, found: String },
    #[error("must be a table")]
    NotATable,
    #[error("is not UTF-8; save the file as UTF-8")]
    NotUtf8,
    #[error("has an entry that {0}")]
    InEntry(#[source] Box<ValueError>),
    #[error("must be a key: {0}")]
    Key(#[from] KeyNameError),
    #[error("has an {0}")]
    Modifier(#[from] UnknownModifier),
    #[error("is no action, `{name}`; {}", keys::nearest_or(.nearest, Command::WHERE_LISTED))]
    UnknownAction { name: String, nearest: Option<String> },
    #[error("takes names and not a bit mask; write `{list}`")]
    BitMask { list: String },
    #[error("has two entries for colour {0}")]
    SamePaletteEntry(u8),
    #[error(transparent)]
    Theme(#[from] ThemeError),
}

impl ValueError {
    fn wrong_kind(wanted: impl Into<String>, value: &DeValue) -> Self {
        let found = match value {
            DeValue::String(text) => format!("{text:?}"),
            DeValue::Integer(number) => number.to_string(),
            DeValue::Float(number) => number.to_string(),
            DeValue::Boolean(truth) => truth.to_string(),
            DeValue::Array(items) => format!("a list of {}", items.len()),
            DeValue::Datetime(_) | DeValue::Table(_) => format!("a {}", value.type_str()),
        };
        Self::WrongKind { wanted: wanted.into(), found }
    }

    /// Turns the error of one entry into that of its list or table.
    fn in_entry(self) -> Self {
        Self::InEntry(Box::new(self))
    }

    /// Adds "auto" to what the message says is allowed. An entry of a list cannot be "auto".
    fn or_auto(self) -> Self {
        match self {
            Self::WrongKind { wanted, found } => {
                Self::WrongKind { wanted: format!("{wanted} or \"auto\""), found }
            }
            other => other,
        }
    }
}

pub type ValueResult<T> = Result<T, ValueError>;

pub fn boolean(value: &DeValue) -> ValueResult<bool> {
    value.as_bool().ok_or_else(|| ValueError::wrong_kind("true or false", value))
}

pub fn text(value: &DeValue) -> ValueResult<String> {
    match value.as_str() {
        Some(text) if text.contains(char::REPLACEMENT_CHARACTER) => Err(ValueError::NotUtf8),
        Some(text) => Ok(text.into()),
        None => Err(ValueError::wrong_kind("text in quotes", value)),
    }
}

/// Reads a name, and gives it in its usual spelling.
pub fn name(value: &DeValue) -> ValueResult<String> {
    text(value).map(|name| keys::canonical(&name))
}

pub fn terminal_name(value: &DeValue) -> ValueResult<String> {
    match text(value) {
        Ok(name) if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_graphic()) => Ok(name),
        _ => Err(ValueError::wrong_kind("a terminal's name", value)),
    }
}

pub fn font_feature(value: &DeValue) -> ValueResult<FontFeature> {
    let wanted = "one feature, such as \"ss01\", \"-calt\" or \"cv01=2\"";
    value.as_str().and_then(FontFeature::parse).ok_or_else(|| ValueError::wrong_kind(wanted, value))
}

/// Makes a reader for lists from a reader for their entries. One value by itself is a list of one.
pub fn list<T>(read: impl Fn(&DeValue) -> ValueResult<T>) -> impl Fn(&DeValue) -> ValueResult<Vec<T>> {
    move |value| match value.as_array() {
        Some(items) => items.iter().map(|item| read(item.get_ref()).map_err(ValueError::in_entry)).collect(),
        None => Ok(vec![read(value)?]),
    }
}

/// Reads one prefix key, a list of them, or "none".
pub fn prefixes(value: &DeValue) -> ValueResult<Vec<Key>> {
    if value.as_str().is_some_and(|word| word.eq_ignore_ascii_case("none")) {
        return Ok(Vec::new());
    }
    let keys = list(prefix)(value).map_err(|error| match error {
        ValueError::WrongKind { .. } => ValueError::wrong_kind("one key, a list of keys, \"none\"", value),
        other => other,
    })?;
    let mut prefixes = Vec::new();
    for key in keys {
        if !prefixes.contains(&key) {
            prefixes.push(key);
        }
    }
    Ok(prefixes)
}

/// Reads a prefix key, which cannot be the word `prefix` itself.
fn prefix(value: &DeValue) -> ValueResult<Key> {
    match keys::parse_as_written(&text(value)?)?[..] {
        [key] if key.custom_name().is_none_or(|name| name.as_str() != keys::PREFIX) => Ok(key),
        _ => Err(ValueError::wrong_kind("one key", value)),
    }
}

pub fn modifiers(value: &DeValue) -> ValueResult<Mods> {
    if let Some(list) = whole_number(value).and_then(emacs::mask_as_list) {
        return Err(ValueError::BitMask { list });
    }
    let mut mods = Mods::empty();
    for word in list(text)(value)? {
        mods |= keys::parse_modifier(&word)?;
    }
    Ok(mods)
}

/// Reads the name that a running program goes by.
pub fn program_name(value: &DeValue) -> ValueResult<String> {
    let name = text(value)?;
    if name.is_empty() || name.contains(['/', '*', ',']) || name.contains(char::is_whitespace) {
        return Err(ValueError::wrong_kind("the name of one program, such as \"vim\"", value));
    }
    Ok(name)
}

/// Reads a program and its arguments.
pub fn program(value: &DeValue) -> ValueResult<Vec<String>> {
    let words = list(text)(value)?;
    let has_program = words.first().is_some_and(|program| !program.is_empty());
    let needs_splitting = value.as_str().is_some_and(|line| line.contains(' '));
    if !has_program || needs_splitting {
        let wanted = "a list such as [\"program\", \"argument\"], since no shell reads it";
        return Err(ValueError::wrong_kind(wanted, value));
    }
    Ok(words)
}

/// Reads a program and its arguments, or an empty list for no program.
pub fn optional_program(value: &DeValue) -> ValueResult<Vec<String>> {
    if value.as_array().is_some_and(|words| words.is_empty()) { Ok(Vec::new()) } else { program(value) }
}

pub fn action_name(value: &DeValue) -> ValueResult<String> {
    let name = name(value)?;
    if Command::names().any(|known| known == name) {
        return Ok(name);
    }
    let nearest = Command::nearest(&name);
    Err(ValueError::UnknownAction { name, nearest })
}

pub fn path_map(value: &DeValue) -> ValueResult<Vec<(PathBuf, PathBuf)>> {
    let Some(table) = value.as_table() else {
        return Err(ValueError::wrong_kind("a table such as { \"/there\" = \"/here\" }", value));
    };
    let path = |value: &DeValue| text(value).map(PathBuf::from).map_err(ValueError::in_entry);
    let mut pairs = Vec::new();
    for (there, here) in table {
        let there = path(&DeValue::String(there.get_ref().clone()))?;
        let here = path(here.get_ref())?;
        pairs.push((there, here));
    }
    Ok(pairs)
}

/// Reads a table of environment variables.
pub fn environment(value: &DeValue) -> ValueResult<Vec<(String, String)>> {
    let Some(table) = value.as_table() else {
        return Err(ValueError::wrong_kind("a table such as { EDITOR = \"emacs\" }", value));
    };
    let mut variables = Vec::new();
    for (name, entry) in table {
        let name = name.get_ref();
        if name.is_empty() || name.contains(['=', '\0']) {
            return Err(
                ValueError::wrong_kind("a variable's name", &DeValue::String(name.clone())).in_entry()
            );
        }
        let content = text(entry.get_ref()).map_err(ValueError::in_entry)?;
        if content.contains('\0') {
            return Err(ValueError::wrong_kind("text with no NUL", entry.get_ref()).in_entry());
        }
        variables.push((name.to_string(), content));
    }
    Ok(variables)
}

/// The space on each side of a window's text, in pixels at a scale of 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Padding {
    pub top: usize,
    pub right: usize,
    pub bottom: usize,
    pub left: usize,
}

impl Padding {
    pub fn all_round(pixels: usize) -> Self {
        Self { top: pixels, right: pixels, bottom: pixels, left: pixels }
    }

    pub fn sides(self) -> [usize; 4] {
        [self.top, self.right, self.bottom, self.left]
    }
}

/// Reads one number for all sides, or a table of sides.
pub fn padding(range: RangeInclusive<usize>) -> impl Fn(&DeValue) -> ValueResult<Padding> {
    let pixels = count(range);
    move |value| {
        let Some(table) = value.as_table() else { return pixels(value).map(Padding::all_round) };
        let mut padding = Padding::default();
        for (name, entry) in table {
            let side = match keys::canonical(name.get_ref()).as_str() {
                "top" => &mut padding.top,
                "right" => &mut padding.right,
                "bottom" => &mut padding.bottom,
                "left" => &mut padding.left,
                _ => {
                    let name = DeValue::String(name.get_ref().clone());
                    return Err(ValueError::wrong_kind("top, right, bottom or left", &name).in_entry());
                }
            };
            *side = pixels(entry.get_ref()).map_err(ValueError::in_entry)?;
        }
        Ok(padding)
    }
}

pub fn whole_number(value: &DeValue) -> Option<usize> {
    value.as_integer().and_then(|number| usize::from_str_radix(number.as_str(), number.radix()).ok())
}

pub fn count(range: RangeInclusive<usize>) -> impl Fn(&DeValue) -> ValueResult<usize> {
    move |value| match whole_number(value) {
        Some(number) if range.contains(&number) => Ok(number),
        _ => {
            let wanted = format!("a whole number from {} to {}", range.start(), range.end());
            Err(ValueError::wrong_kind(wanted, value))
        }
    }
}

pub fn number(range: RangeInclusive<f32>) -> impl Fn(&DeValue) -> ValueResult<f32> {
    move |value| {
        let fraction = value.as_float().and_then(|number| number.as_str().parse().ok());
        match fraction.or(whole_number(value).map(|number| number as f32)) {
            Some(number) if range.contains(&number) => Ok(number),
            _ => {
                let wanted = format!("a number from {} to {}", range.start(), range.end());
                Err(ValueError::wrong_kind(wanted, value))
            }
        }
    }
}

pub fn choice<T: Clone, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl Fn(&DeValue) -> ValueResult<T> {
    move |value| {
        let written = value.as_str().map(keys::canonical);
        if let Some((_, choice)) = choices.iter().find(|(name, _)| written.as_deref() == Some(*name)) {
            return Ok(choice.clone());
        }
        let names = choices.each_ref().map(|(name, _)| format!("{name:?}"));
        Err(ValueError::wrong_kind(format!("one of {}", names.join(", ")), value))
    }
}

pub fn color(value: &DeValue) -> ValueResult<[u8; 3]> {
    if let Some(digits) = value.as_str().and_then(|text| text.strip_prefix('#'))
        && digits.len() == 6
        && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
        && let Ok(hex) = u32::from_str_radix(digits, 16)
    {
        return Ok(rgb(hex));
    }
    Err(ValueError::wrong_kind("a colour such as \"#1e90ff\"", value))
}

/// Reads the name of a theme that Keycap comes with. The reader deals with a theme's file.
pub fn theme(value: &DeValue) -> ValueResult<Theme> {
    choice(THEMES)(value).map_err(|error| match error {
        ValueError::WrongKind { wanted, found } => {
            ValueError::WrongKind { wanted: format!("{wanted}, or the path of a theme file"), found }
        }
        other => other,
    })
}

/// Colours by their number in the palette. `None` stands for the theme's.
pub type PaletteEntries = BTreeMap<u8, Option<Rgb>>;

/// Reads a list of the first sixteen colours, or a table of any by name or by number.
pub fn palette(value: &DeValue) -> ValueResult<PaletteEntries> {
    let mut entries = PaletteEntries::new();
    match value {
        DeValue::Array(items) if items.len() == themes::PALETTE_NAMES.len() => {
            for (index, item) in (0..).zip(items.iter()) {
                entries.insert(index, Some(color(item.get_ref()).map_err(ValueError::in_entry)?));
            }
        }
        DeValue::Table(table) => {
            for (name, entry) in table {
                let index = palette_index(name.get_ref()).map_err(ValueError::in_entry)?;
                let color = automatic(color)(entry.get_ref()).map_err(ValueError::in_entry)?;
                if entries.insert(index, color).is_some() {
                    return Err(ValueError::SamePaletteEntry(index));
                }
            }
        }
        _ => {
            return Err(ValueError::wrong_kind(
                "a table such as { blue = \"#1e90ff\" }, a list of 16 colours",
                value,
            ));
        }
    }
    Ok(entries)
}

fn palette_index(name: &str) -> ValueResult<u8> {
    name.parse().ok().or(themes::palette_index(&keys::canonical(name))).ok_or_else(|| {
        let wanted = "named by a number from 0 to 255, or as \"blue\" and \"bright-blue\" are";
        ValueError::wrong_kind(wanted, &DeValue::String(name.into()))
    })
}

/// Makes a reader that also accepts "auto", as `None`.
pub fn automatic<T>(
    read: impl Fn(&DeValue) -> ValueResult<T>,
) -> impl Fn(&DeValue) -> ValueResult<Option<T>> {
    move |value| match value.as_str() {
        Some(word) if word.eq_ignore_ascii_case("auto") => Ok(None),
        _ => read(value).map(Some).map_err(ValueError::or_auto),
    }
}
