//! The kinds of value that an option takes: how each is read, and its JSON schema.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use serde_json::{Value, json};
use toml::de::DeValue;

use super::value::{self, Read};
use crate::keys::{Command, Key, Mods};

type Reader<T> = Box<dyn Fn(&DeValue) -> Read<T>>;

pub struct Kind<T> {
    pub read: Reader<T>,
    pub schema: Value,
}

fn kind<T>(read: impl Fn(&DeValue) -> Read<T> + 'static, schema: Value) -> Kind<T> {
    Kind { read: Box::new(read), schema }
}

pub fn boolean() -> Kind<bool> {
    kind(value::boolean, json!({ "type": "boolean" }))
}

/// A string that `read` makes sense of.
pub fn string<T: 'static>(read: fn(&DeValue) -> Read<T>) -> Kind<T> {
    kind(read, json!({ "type": "string" }))
}

pub fn text() -> Kind<String> {
    string(value::text)
}

pub fn key() -> Kind<Key> {
    string(value::prefix)
}

pub fn count(range: RangeInclusive<usize>) -> Kind<usize> {
    kind(
        value::count(range.clone()),
        json!({ "type": "integer", "minimum": range.start(), "maximum": range.end() }),
    )
}

pub fn number(range: RangeInclusive<f32>) -> Kind<f32> {
    kind(
        value::number(range.clone()),
        json!({ "type": "number", "minimum": range.start(), "maximum": range.end() }),
    )
}

pub fn choice<T: Copy + 'static, const N: usize>(choices: [(&'static str, T); N]) -> Kind<T> {
    kind(value::choice(choices), json!({ "enum": choices.map(|(name, _)| name).as_slice() }))
}

/// `None` for "auto".
pub fn automatic<T: 'static>(Kind { read, schema }: Kind<T>) -> Kind<Option<T>> {
    let read = move |value: &DeValue| match value.as_str() {
        Some(word) if word.eq_ignore_ascii_case("auto") => Ok(None),
        _ => read(value).map(Some).map_err(|why| why.replacen(", not ", " or \"auto\", not ", 1)),
    };
    kind(read, json!({ "anyOf": [schema, { "enum": ["auto"] }] }))
}

pub fn list<T: 'static>(Kind { read, schema }: Kind<T>) -> Kind<Vec<T>> {
    kind(value::list(read), list_schema(schema))
}

fn list_schema(item: Value) -> Value {
    json!({ "anyOf": [{ "type": "array", "items": item }, item] })
}

pub fn modifiers() -> Kind<Mods> {
    kind(value::modifiers, list_schema(text().schema))
}

pub fn action() -> Kind<String> {
    kind(value::action_name, json!({ "type": "string", "examples": Command::names().collect::<Vec<_>>() }))
}

/// A program and its arguments.
pub fn program(read: fn(&DeValue) -> Read<Vec<String>>) -> Kind<Vec<String>> {
    kind(read, list_schema(text().schema))
}

pub fn path_map() -> Kind<Vec<(PathBuf, PathBuf)>> {
    kind(value::path_map, json!({ "type": "object", "additionalProperties": text().schema }))
}

pub fn color() -> Kind<[u8; 3]> {
    kind(value::color, json!({ "type": "string", "pattern": "^#[0-9a-fA-F]{6}$" }))
}

pub fn colors<const N: usize>() -> Kind<[[u8; 3]; N]> {
    kind(value::colors, json!({ "type": "array", "items": color().schema, "minItems": N, "maxItems": N }))
}
