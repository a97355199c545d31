//! `-o KEY=VALUE`.

use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::Document;
use super::scope::{INCLUDE, Scope};
use super::{paths, quoting, reader};
use crate::keys::canonical;

/// Parts of a name after this many are ignored. No real name has as many, and tables that are nested no
/// deeper can be dropped without running out of stack.
const MAX_DEPTH: usize = 16;

/// One `-o KEY=VALUE`, split into its name and its value. Neither is checked until the config is loaded.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Override {
    /// The name as it was written, for messages.
    name: String,
    /// The parts of the name, without their dots and quotes.
    path: Vec<String>,
    value: String,
}

/// The argument of `-o` has no `=` after its name.
#[derive(Debug, thiserror::Error)]
#[error("expected KEY=VALUE, such as font.size=12")]
pub struct OverrideSyntaxError;

impl FromStr for Override {
    type Err = OverrideSyntaxError;

    /// A part of the name needs quotes only if it has `=`, or a dot that is not a key by itself.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let mut path = Vec::new();
        let mut rest = text;
        loop {
            let (part, after) = quoted_part(rest).or_else(|| bare_part(rest)).ok_or(OverrideSyntaxError)?;
            path.push(part);
            rest = after[1..].trim_start();
            if after.starts_with('=') {
                let name = text[..text.len() - after.len()].trim_end();
                return Ok(Self { name: name.into(), path, value: rest.into() });
            }
        }
    }
}

impl TryFrom<String> for Override {
    type Error = OverrideSyntaxError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Override> for String {
    fn from(setting: Override) -> Self {
        setting.to_string()
    }
}

impl std::fmt::Display for Override {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}={}", self.name, self.value)
    }
}

/// Reads a part of a name that is in quotes. Returns it, and the text from the `.` or `=` that ends it.
fn quoted_part(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|ch| matches!(ch, '"' | '\''))?;
    for (index, _) in text.match_indices(quote).skip(1) {
        let after = text[index + 1..].trim_start();
        if after.starts_with(['.', '='])
            && let Ok(value) = DeValue::parse(&text[..=index])
            && let Some(part) = value.get_ref().as_str()
        {
            return Some((part.into(), after));
        }
    }
    None
}

/// Reads a part of a name that has no quotes. Returns it, and the text from the `.` or `=` that ends it.
fn bare_part(text: &str) -> Option<(String, &str)> {
    // In `C-.` and `prefix .`, the dot is a key.
    let is_key = |index: usize| index == 0 || text[..index].ends_with(['-', '+', ' ']);
    let (end, _) = text.char_indices().find(|&(index, ch)| ch == '=' || ch == '.' && !is_key(index))?;
    Some((text[..end].trim().into(), &text[end..]))
}

/// Adds the span and the absolute path of each file that `value` names. `name` is the value's dotted name.
fn find_files(name: &str, value: &Spanned<DeValue>, files: &mut Vec<(Range<usize>, String)>) {
    let here = Path::new("");
    let path = match (name, value.get_ref()) {
        (_, DeValue::Table(table)) => {
            for (key, field) in table {
                find_files(&format!("{name}.{}", canonical(key.get_ref())), field, files);
            }
            None
        }
        (INCLUDE, DeValue::Array(items)) => {
            for item in items.iter() {
                find_files(name, item, files);
            }
            None
        }
        (INCLUDE, DeValue::String(written)) => Some(paths::resolve(written, here)),
        ("colors.dark-theme" | "colors.light-theme", theme) => reader::theme_path(theme, here),
        _ => None,
    };
    let absolute = path.and_then(|path| std::path::absolute(path).ok());
    if let Some(Ok(absolute)) = absolute.map(|path| path.into_os_string().into_string()) {
        files.push((value.span(), absolute));
    }
}

impl Override {
    fn files(&self) -> Vec<(Range<usize>, String)> {
        let toml = DeValue::parse(&self.value).ok().filter(|toml| {
            matches!(toml.get_ref(), DeValue::String(_) | DeValue::Array(_) | DeValue::Table(_))
        });
        let word = || Spanned::new(0..self.value.len(), DeValue::String(self.value.as_str().into()));
        let mut files = Vec::new();
        find_files(&canonical(&self.path.join(".")), &toml.unwrap_or_else(word), &mut files);
        files
    }

    pub(super) fn names_files(&self) -> bool {
        !self.files().is_empty()
    }

    /// Makes each path in the value absolute, so that it means the same in any directory.
    pub(super) fn pin(&mut self) {
        let mut files = self.files();
        files.sort_by_key(|(span, _)| span.start);
        for (span, path) in files.into_iter().rev() {
            self.value.replace_range(span, &quoting::double_quoted(&path));
        }
    }

    /// Reads the value as TOML, or failing that as a bare word.
    pub(super) fn read(&self) -> Document {
        let Ok(toml) = DeValue::parse(&self.value).map(Spanned::into_inner) else {
            return self.read_as_word();
        };
        // A bare word can look like a number: there is a font called 3270.
        let could_be_word = !(toml.is_str() || toml.is_array() || toml.is_table());
        let as_toml = self.read_as(toml);
        if !as_toml.is_valid() && could_be_word {
            let as_word = self.read_as_word();
            if as_word.is_valid() {
                return as_word;
            }
        }
        as_toml
    }

    fn read_as_word(&self) -> Document {
        self.read_as(DeValue::String(self.value.as_str().into()))
    }

    /// Wraps the value in one table for each part of the name, and reads that like a config file.
    fn read_as<'a>(&'a self, value: DeValue<'a>) -> Document {
        let mut nested = value;
        for part in self.path.iter().take(MAX_DEPTH).rev() {
            let key = Spanned::new(0..0, part.as_str().into());
            nested = DeValue::Table(DeTable::from_iter([(key, Spanned::new(0..0, nested))]));
        }
        let mut document = Document { label: format!("-o {}", self.name), ..Document::default() };
        if let DeValue::Table(table) = nested {
            reader::read_table(&mut document, &table, Scope::Main);
        }
        document
    }
}
