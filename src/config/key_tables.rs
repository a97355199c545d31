//! Reading the entries of the tables of keys.

use std::collections::BTreeMap;

use toml::de::{DeTable, DeValue};

use super::mistake::{KeyEntryError, MAX_MISTAKES};
use super::value::{self, ValueError};
use crate::keys::{self, ByteRuns, Command, Key, Keymap, Rule, Stage, canonical, parse_keys};

/// This limit bounds the work for each key press.
const MAX_SEQUENCE: usize = 32;

/// One of the tables whose entries are keys: `[decode]`, a translation table under `[keys]`, or a keymap
/// under `[bind]`.
#[derive(Clone, Copy)]
pub enum KeyTable {
    Decode,
    Map(Stage),
    Bind(Keymap),
}

impl KeyTable {
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Decode].into_iter().chain(Stage::TABLES.map(Self::Map)).chain(Keymap::ALL.map(Self::Bind))
    }

    pub fn name(self) -> String {
        match self {
            Self::Decode => "decode".into(),
            Self::Map(stage) => format!("keys.{}", stage.name()),
            Self::Bind(keymap) => format!("bind.{}", keymap.name()),
        }
    }
}

/// One entry of a key table after it has been read.
pub struct KeyEntry {
    /// The byte offset in the text at which it was written.
    pub offset: usize,
    pub rule: Result<Rule, KeyEntryError>,
}

/// Reads the entries in the order of the text, except that each "unbind" comes first. That way it removes
/// only the entries of earlier tables.
pub fn read(kind: KeyTable, table: &DeTable) -> Vec<KeyEntry> {
    let mut sorted: Vec<_> = table.iter().collect();
    sorted.sort_by_key(|(key, value)| (!is_unbind(value.get_ref()), key.span().start));

    let mut taken = TakenKeys::default();
    let mut entries = Vec::new();
    let mut mistakes = 0;
    for (key, value) in sorted {
        let written: &str = key.get_ref();
        let mut rule = read_rule(kind, written, value.get_ref());
        if let Ok(Rule::Map(_, keys, Some(_)) | Rule::Bind(_, keys, Some(_))) = &rule {
            match taken.check(keys, written) {
                Ok(()) => taken.insert(keys, written),
                Err(conflict) => rule = Err(conflict),
            }
        }
        if rule.is_err() {
            mistakes += 1;
        }
        entries.push(KeyEntry { offset: key.span().start, rule });
        if mistakes == MAX_MISTAKES {
            break;
        }
    }
    entries
}

fn is_unbind(value: &DeValue) -> bool {
    value.as_str().is_some_and(|word| word.eq_ignore_ascii_case("unbind"))
}

/// The key sequences that one table has entries for so far, each with the way it was written.
#[derive(Default)]
struct TakenKeys<'a>(BTreeMap<Vec<Key>, &'a str>);

impl<'a> TakenKeys<'a> {
    /// No timer decides what keys mean, so one entry cannot be the start of another.
    fn check(&self, keys: &[Key], written: &str) -> Result<(), KeyEntryError> {
        if let Some(&other) = self.0.get(keys) {
            return Err(KeyEntryError::SameKeys { written: written.into(), other: other.into() });
        }
        if let Some(&shorter) = (1..keys.len()).find_map(|length| self.0.get(&keys[..length])) {
            return Err(KeyEntryError::Shadowed { longer: written.into(), shorter: shorter.into() });
        }
        if let Some((next, &longer)) = self.0.range(keys.to_vec()..).next()
            && next.starts_with(keys)
        {
            return Err(KeyEntryError::Shadowed { longer: longer.into(), shorter: written.into() });
        }
        Ok(())
    }

    fn insert(&mut self, keys: &[Key], written: &'a str) {
        self.0.insert(keys.into(), written);
    }
}

fn read_rule(kind: KeyTable, written: &str, value: &DeValue) -> Result<Rule, KeyEntryError> {
    let bad_value = |source: ValueError| KeyEntryError::Value { name: written.into(), source };
    match kind {
        KeyTable::Decode => {
            let mut keys = Vec::new();
            if !is_unbind(value) {
                for name in value::list(value::text)(value).map_err(bad_value)? {
                    keys.push(name.parse()?);
                }
            }
            Ok(Rule::Decode(host_bytes(written)?, keys))
        }
        KeyTable::Map(stage) => {
            let runs =
                if stage == Stage::FunctionKeys { ByteRuns::AnyEscape } else { ByteRuns::ControlSequences };
            let from = sequence(written, runs)?;
            let to = if is_unbind(value) {
                None
            } else {
                Some(parse_keys(&value::text(value).map_err(bad_value)?)?)
            };
            let has_sequence = from.len() > 1 || to.as_ref().is_some_and(|to| to.len() > 1);
            if stage == Stage::Translate && has_sequence {
                return Err(KeyEntryError::SequenceInTranslate);
            }
            Ok(Rule::Map(stage, from, to))
        }
        KeyTable::Bind(keymap) => {
            let keys = sequence(written, ByteRuns::ControlSequences)?;
            let command = if is_unbind(value) { None } else { Some(command(value)?) };
            Ok(Rule::Bind(keymap, keys, command))
        }
    }
}

/// Reads the keys to the left of an entry's `=`.
fn sequence(written: &str, runs: ByteRuns) -> Result<Vec<Key>, KeyEntryError> {
    let keys = keys::parse_entry_keys(written, runs)?;
    if keys.len() > MAX_SEQUENCE {
        return Err(KeyEntryError::TooManyKeys { max: MAX_SEQUENCE });
    }
    Ok(keys)
}

/// TOML has no bytes, so U+0080 to U+00FF stand for the bytes of the same number.
fn host_bytes(written: &str) -> Result<Vec<u8>, KeyEntryError> {
    if ["\\e", "\\E", "\\u001", "\\x1", "\\033", "^["].iter().any(|escape| written.starts_with(escape)) {
        return Err(KeyEntryError::SpelledOutEscape { written: written.into() });
    }
    let bytes: Option<Vec<u8>> = written.chars().map(|ch| u8::try_from(ch).ok()).collect();
    match bytes {
        Some(bytes) if (1..=MAX_SEQUENCE).contains(&bytes.len()) => Ok(bytes),
        _ => Err(KeyEntryError::NotBytes { written: written.into(), max: MAX_SEQUENCE }),
    }
}

/// Reads the value of a binding.
fn command(value: &DeValue) -> Result<Command, KeyEntryError> {
    if value.is_str() {
        let text = value::text(value).map_err(KeyEntryError::ActionValue)?;
        return action(text);
    }
    if let Some(table) = value.as_table()
        && table.len() == 1
        && let Some((form, value)) = table.iter().next()
    {
        return table_command(&canonical(form.get_ref()), value.get_ref());
    }
    Err(KeyEntryError::NotABinding)
}

/// Reads an action's name and its arguments.
fn action(text: String) -> Result<Command, KeyEntryError> {
    let looks_like_typing = text.contains(char::is_control)
        || text.contains(' ') && !Command::names().any(|name| text.starts_with(name));
    match Command::parse(&text) {
        Ok(command) => Ok(command),
        Err(source) if looks_like_typing => Err(KeyEntryError::TextAsCommand { text, source }),
        Err(source) => Err(KeyEntryError::Command(source)),
    }
}

/// Reads a binding that is written as `{ form = value }`.
fn table_command(form: &str, value: &DeValue) -> Result<Command, KeyEntryError> {
    let bad_value = |source: ValueError| KeyEntryError::Value { name: form.into(), source };
    match form {
        "send" if value.is_array() => {
            let bytes = value::list(value::count(0..=255))(value).map_err(bad_value)?;
            Ok(Command::Send(bytes.into_iter().map(|byte| byte as u8).collect()))
        }
        "send" => Ok(Command::Send(value::text(value).map_err(bad_value)?.into())),
        "keys" => Ok(Command::Keys(parse_keys(&value::text(value).map_err(bad_value)?)?)),
        "run" => Ok(Command::Run(value::program(value).map_err(bad_value)?)),
        _ => {
            let nearest = keys::nearest(form, ["send", "keys", "run"]);
            Err(KeyEntryError::UnknownForm { form: form.into(), nearest })
        }
    }
}
