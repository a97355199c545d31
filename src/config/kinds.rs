//! The kinds of value that an option takes: how each is read, and its JSON schema.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde_json::{Value, json};
use toml::de::DeValue;

use super::value::{self, Padding, ValueError, ValueResult};
use crate::keys::{Command, Key, Mods};

type ReadValue<T> = Box<dyn Fn(&DeValue) -> ValueResult<T>>;

/// What an option accepts. It holds the function that reads a value, and the JSON schema that says the same
/// to an editor.
pub struct OptionKind<T> {
    pub read: ReadValue<T>,
    pub schema: Value,
}

fn kind<T>(read: impl Fn(&DeValue) -> ValueResult<T> + 'static, schema: Value) -> OptionKind<T> {
    OptionKind { read: Box::new(read), schema }
}

pub fn boolean() -> OptionKind<bool> {
    kind(value::boolean, json!({ "type": "boolean" }))
}

/// A string that `read` makes sense of.
pub fn string<T: 'static>(read: fn(&DeValue) -> ValueResult<T>) -> OptionKind<T> {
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
pub fn automatic<T: 'static>(OptionKind { read, schema }: OptionKind<T>) -> OptionKind<Option<T>> {
    let read = move |value: &DeValue| match value.as_str() {
        Some(word) if word.eq_ignore_ascii_case("auto") => Ok(None),
        _ => read(value).map(Some).map_err(ValueError::or_auto),
    };
    kind(read, json!({ "anyOf": [schema, { "enum": ["auto"] }] }))
}

pub fn list<T: 'static>(OptionKind { read, schema }: OptionKind<T>) -> OptionKind<Vec<T>> {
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
    kind(value::environment, json!({ "type": "object", "additionalProperties": text().schema }))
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

pub fn colors<const N: usize>() -> OptionKind<[[u8; 3]; N]> {
    kind(value::colors, json!({ "type": "array", "items": color().schema, "minItems": N, "maxItems": N }))
}
