//! The kinds of value that an option takes: how each is read, and its JSON schema.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde_json::{Value, json};
use toml::de::DeValue;

use super::themes::{PALETTE_NAMES, THEMES, Theme};
use super::value::{self, Padding, PaletteEntries, ValueResult};
use crate::keys::{Command, Key, Mods};

type ReadValue<T> = Box<dyn Fn(&DeValue) -> ValueResult<T>>;

/// What an option accepts. It holds the function that reads a value, and the JSON schema that says the same
/// to an editor.
pub struct OptionKind<T> {
    pub read: ReadValue<T>,
    pub schema: Value,
    /// Lays a stronger document's value over a weaker one's. Most values simply replace it.
    pub merge: fn(&mut T, &T),
}

fn kind<T: Clone>(read: impl Fn(&DeValue) -> ValueResult<T> + 'static, schema: Value) -> OptionKind<T> {
    OptionKind { read: Box::new(read), schema, merge: T::clone_from }
}

pub fn boolean() -> OptionKind<bool> {
    kind(value::boolean, json!({ "type": "boolean" }))
}

/// A string that `read` makes sense of.
pub fn string<T: Clone + 'static>(read: fn(&DeValue) -> ValueResult<T>) -> OptionKind<T> {
    kind(read, json!({ "type": "string" }))
}

pub fn text() -> OptionKind<String> {
    string(value::text)
}

pub fn prefixes() -> OptionKind<Vec<Key>> {
    kind(value::prefixes, list_schema(text().schema))
}

pub fn count(range: RangeInclusive<usize>) -> OptionKind<usize> {
    kind(
        value::count(range.clone()),
        json!({ "type": "integer", "minimum": range.start(), "maximum": range.end() }),
    )
}

pub fn number(range: RangeInclusive<f32>) -> OptionKind<f32> {
    kind(
        value::number(range.clone()),
        json!({ "type": "number", "minimum": range.start(), "maximum": range.end() }),
    )
}

pub fn choice<T: Clone + 'static, const N: usize>(choices: [(&'static str, T); N]) -> OptionKind<T> {
    let names = choices.each_ref().map(|(name, _)| *name);
    kind(value::choice(choices), json!({ "enum": names.as_slice() }))
}

/// Also accepts "auto", which it reads as `None`.
pub fn automatic<T: Clone + 'static>(
    OptionKind { read, schema, .. }: OptionKind<T>,
) -> OptionKind<Option<T>> {
    kind(value::automatic(read), json!({ "anyOf": [schema, { "enum": ["auto"] }] }))
}

pub fn list<T: Clone + 'static>(OptionKind { read, schema, .. }: OptionKind<T>) -> OptionKind<Vec<T>> {
    kind(value::list(read), list_schema(schema))
}

fn list_schema(item: Value) -> Value {
    json!({ "anyOf": [{ "type": "array", "items": item }, item] })
}

pub fn modifiers() -> OptionKind<Mods> {
    kind(value::modifiers, list_schema(text().schema))
}

pub fn action() -> OptionKind<String> {
    kind(value::action_name, json!({ "type": "string", "examples": Command::names().collect::<Vec<_>>() }))
}

/// A program and its arguments.
pub fn program(read: fn(&DeValue) -> ValueResult<Vec<String>>) -> OptionKind<Vec<String>> {
    kind(read, list_schema(text().schema))
}

pub fn path_map() -> OptionKind<Vec<(PathBuf, PathBuf)>> {
    kind(value::path_map, json!({ "type": "object", "additionalProperties": text().schema }))
}

pub fn environment() -> OptionKind<Vec<(String, String)>> {
    let merge = |variables: &mut Vec<(String, String)>, stronger: &Vec<(String, String)>| {
        variables.retain(|(name, _)| stronger.iter().all(|(other, _)| other != name));
        variables.extend_from_slice(stronger);
    };
    let schema = json!({ "type": "object", "additionalProperties": text().schema });
    OptionKind { merge, ..kind(value::environment, schema) }
}

pub fn padding(range: RangeInclusive<usize>) -> OptionKind<Padding> {
    let side = count(range.clone()).schema;
    let sides = json!({ "top": side, "right": side, "bottom": side, "left": side });
    let table = json!({ "type": "object", "properties": sides, "additionalProperties": false });
    kind(value::padding(range), json!({ "anyOf": [side, table] }))
}

pub fn color() -> OptionKind<[u8; 3]> {
    kind(value::color, json!({ "type": "string", "pattern": "^#[0-9a-fA-F]{6}$" }))
}

pub fn theme() -> OptionKind<Theme> {
    kind(value::theme, json!({ "type": "string", "examples": THEMES.map(|(name, _)| name) }))
}

/// Entries add to those of a weaker document, and "auto" drops them all.
pub fn palette() -> OptionKind<Option<PaletteEntries>> {
    let merge = |entries: &mut Option<PaletteEntries>, stronger: &Option<PaletteEntries>| match stronger {
        Some(stronger) => entries.get_or_insert_default().extend(stronger),
        None => *entries = None,
    };
    let names = format!("^(1?[0-9]?[0-9]|2[0-4][0-9]|25[0-5]|{})$", PALETTE_NAMES.join("|"));
    let table = json!({
        "type": "object",
        "propertyNames": { "pattern": names },
        "additionalProperties": automatic(color()).schema,
    });
    let list = json!({ "type": "array", "items": color().schema, "minItems": 16, "maxItems": 16 });
    OptionKind { merge, ..automatic(kind(value::palette, json!({ "oneOf": [table, list] }))) }
}
