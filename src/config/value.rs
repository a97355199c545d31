//! Readers for each kind of value. An error completes the sentence that the option's name starts.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use toml::de::DeValue;

use crate::keys::{self, Key, Mods};

pub type Read<T> = Result<T, String>;

fn expected<T>(what: &str, value: &DeValue) -> Read<T> {
    let found = match value {
        DeValue::String(text) => format!("{text:?}"),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(truth) => truth.to_string(),
        DeValue::Array(items) => format!("a list of {}", items.len()),
        DeValue::Datetime(_) | DeValue::Table(_) => format!("a {}", value.type_str()),
    };
    Err(format!("must be {what}, not {found}"))
}

pub fn boolean(value: &DeValue) -> Read<bool> {
    value.as_bool().map_or_else(|| expected("true or false", value), Ok)
}

pub fn text(value: &DeValue) -> Read<String> {
    match value.as_str() {
        Some(text) if text.contains(char::REPLACEMENT_CHARACTER) => {
            Err("is not UTF-8; save the file as UTF-8".into())
        }
        Some(text) => Ok(text.into()),
        None => expected("text in quotes", value),
    }
}

pub fn name(value: &DeValue) -> Read<String> {
    text(value).map(|name| keys::canonical(&name))
}

pub fn terminal_name(value: &DeValue) -> Read<String> {
    let is_name = |name: &String| !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_graphic());
    text(value).ok().filter(is_name).map_or_else(|| expected("a terminal's name", value), Ok)
}

/// One value by itself is a list of one.
pub fn list<T>(read: impl Fn(&DeValue) -> Read<T>) -> impl Fn(&DeValue) -> Read<Vec<T>> {
    move |value| match value.as_array() {
        Some(items) => items
            .iter()
            .map(|item| read(item.get_ref()).map_err(|why| format!("has an entry that {why}")))
            .collect(),
        None => read(value).map(|item| vec![item]),
    }
}

pub fn prefix(value: &DeValue) -> Read<Key> {
    match keys::parse_keys(&text(value)?).map_err(|why| format!("must be a key: {why}"))?[..] {
        [key] if key.custom_name().is_none_or(|name| name.as_str() != keys::PREFIX) => Ok(key),
        _ => expected("one key", value),
    }
}

pub fn modifiers(value: &DeValue) -> Read<Mods> {
    list(text)(value)?
        .iter()
        .map(|word| keys::parse_modifier(word).map_err(|why| format!("has an {why}")))
        .collect()
}

/// A program and its arguments.
pub fn program(value: &DeValue) -> Read<Vec<String>> {
    let needs_splitting = value.as_str().is_some_and(|line| line.contains(' '));
    match list(text)(value)? {
        words if words.first().is_some_and(|program| !program.is_empty()) && !needs_splitting => Ok(words),
        _ => expected("a list such as [\"program\", \"argument\"], since no shell reads it", value),
    }
}

/// An empty list for none.
pub fn optional_program(value: &DeValue) -> Read<Vec<String>> {
    if value.as_array().is_some_and(|words| words.is_empty()) { Ok(Vec::new()) } else { program(value) }
}

pub fn action_name(value: &DeValue) -> Read<String> {
    let name = name(value)?;
    match keys::Command::names().any(|known| known == name) {
        true => Ok(name),
        false => Err(format!(
            "is no action, `{name}`; the nearest is `{}`",
            keys::nearest(&name, keys::Command::names())
        )),
    }
}

pub fn path_map(value: &DeValue) -> Read<Vec<(PathBuf, PathBuf)>> {
    let Some(table) = value.as_table() else {
        return expected("a table such as { \"/there\" = \"/here\" }", value);
    };
    let path =
        |value: &DeValue| text(value).map(PathBuf::from).map_err(|why| format!("has an entry that {why}"));
    let entry = |from: &str, to| Ok((path(&DeValue::String(from.into()))?, path(to)?));
    table.iter().map(|(from, to)| entry(from.get_ref(), to.get_ref())).collect()
}

fn whole(value: &DeValue) -> Option<usize> {
    value.as_integer().and_then(|number| usize::from_str_radix(number.as_str(), number.radix()).ok())
}

pub fn count(range: RangeInclusive<usize>) -> impl Fn(&DeValue) -> Read<usize> {
    move |value| match whole(value) {
        Some(number) if range.contains(&number) => Ok(number),
        _ => expected(&format!("a whole number from {} to {}", range.start(), range.end()), value),
    }
}

pub fn number(range: RangeInclusive<f32>) -> impl Fn(&DeValue) -> Read<f32> {
    move |value| {
        let fraction = value.as_float().and_then(|number| number.as_str().parse().ok());
        match fraction.or(whole(value).map(|number| number as f32)) {
            Some(number) if range.contains(&number) => Ok(number),
            _ => expected(&format!("a number from {} to {}", range.start(), range.end()), value),
        }
    }
}

pub fn choice<T: Copy, const N: usize>(choices: [(&'static str, T); N]) -> impl Fn(&DeValue) -> Read<T> {
    move |value| match choices
        .iter()
        .find(|(name, _)| value.as_str().is_some_and(|v| keys::canonical(v) == *name))
    {
        Some((_, choice)) => Ok(*choice),
        None => {
            expected(&format!("one of {}", choices.map(|(name, _)| format!("{name:?}")).join(", ")), value)
        }
    }
}

pub const fn rgb(hex: u32) -> [u8; 3] {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red, green, blue]
}

pub fn color(value: &DeValue) -> Read<[u8; 3]> {
    let digits = value.as_str().and_then(|text| text.strip_prefix('#'));
    let digits =
        digits.filter(|digits| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
    match digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        Some(hex) => Ok(rgb(hex)),
        None => expected("a colour such as \"#1e90ff\"", value),
    }
}

pub fn colors<const N: usize>(value: &DeValue) -> Read<[[u8; 3]; N]> {
    let items = value.as_array().into_iter().flatten();
    let colors = items.map(|item| color(item.get_ref()).map_err(|why| format!("has an entry that {why}")));
    colors
        .collect::<Read<Vec<_>>>()?
        .try_into()
        .or_else(|_| expected(&format!("a list of {N} colours"), value))
}
