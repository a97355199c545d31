//! `-o KEY=VALUE`.

use std::str::FromStr;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::Document;
use super::reader::{Reader, Scope};

#[derive(Clone, Debug)]
pub struct Override {
    name: String,
    path: Vec<String>,
    value: String,
}

impl FromStr for Override {
    type Err = &'static str;

    /// A part of the name needs quotes only if it has `=`, or a dot that is not a key by itself.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (mut path, mut rest) = (Vec::new(), text.trim_start());
        loop {
            let (part, after) =
                quoted(rest).or_else(|| bare(rest)).ok_or("expected KEY=VALUE, such as font.size=12")?;
            path.push(part);
            rest = after[1..].trim();
            if after.starts_with('=') {
                let name = text[..text.trim_end().len().saturating_sub(after.trim_end().len())].trim().into();
                return Ok(Self { name, path, value: rest.into() });
            }
        }
    }
}

impl std::fmt::Display for Override {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{}={}", self.name, self.value)
    }
}

/// These give a part of a name, and the text from the `.` or `=` that ends it.
fn quoted(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|ch| matches!(ch, '"' | '\''))?;
    text.match_indices(quote).skip(1).find_map(|(index, _)| {
        let after = Some(text[index + 1..].trim_start()).filter(|after| after.starts_with(['.', '=']))?;
        Some((DeValue::parse(&text[..=index]).ok()?.get_ref().as_str()?.into(), after))
    })
}

fn bare(text: &str) -> Option<(String, &str)> {
    let is_key = |index: usize| index == 0 || text[..index].ends_with(['-', '+', ' ']);
    let (end, _) = text.char_indices().find(|&(index, ch)| ch == '=' || ch == '.' && !is_key(index))?;
    Some((text[..end].trim().into(), &text[end..]))
}

impl Override {
    pub(super) fn read(&self) -> Document {
        let word = || self.read_as(DeValue::String(self.value.as_str().into()));
        let Ok(toml) = DeValue::parse(&self.value).map(Spanned::into_inner) else { return word() };
        // A bare word can look like a number: there is a font called 3270.
        let could_be_word = !(toml.is_str() || toml.is_array() || toml.is_table());
        match self.read_as(toml) {
            document if document.is_sound() || !could_be_word => document,
            document => Some(word()).filter(Document::is_sound).unwrap_or(document),
        }
    }

    fn read_as<'a>(&'a self, value: DeValue<'a>) -> Document {
        // Deeper than any name goes, and shallow enough to drop without running out of stack.
        let parts = self.path.iter().take(16).rev();
        let nested = parts.fold(value, |value, part| {
            let entry = (Spanned::new(0..0, part.as_str().into()), Spanned::new(0..0, value));
            DeValue::Table(DeTable::from_iter([entry]))
        });
        let mut document = Document { label: format!("-o {}", self.name), ..Document::default() };
        if let DeValue::Table(table) = nested {
            Reader::new(&mut document, Scope::Main).table("", &table);
        }
        document
    }
}
