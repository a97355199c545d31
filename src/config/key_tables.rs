//! Reading the entries of the tables of keys.

use std::collections::BTreeMap;

use toml::de::{DeTable, DeValue};

use super::mistake::{KeyEntryError, MAX_MISTAKES};
use super::value::{self, ValueError};
use super::{meaning, quoting};
use crate::keys::{
    self, ByteRuns, Command, Key, KeyNameError, Keymap, Rule, Stage, Switch, canonical, parse_as_written,
};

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
pub struct KeyEntry<'a> {
    /// The byte offset in the text at which it was written.
    pub offset: usize,
    /// The two sides of its `=`.
    pub written: &'a str,
    pub value: &'a DeValue<'a>,
    /// Its aliases are still custom names.
    pub rule: Result<Rule, KeyEntryError>,
}

/// Reads the entries in the order of the text, except that each "unbind" comes first. That way it removes
/// only the entries of earlier tables. `outer` is the dotted path of the init or the set that it is in.
pub fn read<'a>(kind: KeyTable, table: &'a DeTable<'a>, outer: &str) -> Vec<KeyEntry<'a>> {
    let mut sorted: Vec<_> = table.iter().collect();
    sorted.sort_by_key(|(key, value)| (!is_unbind(value.get_ref()), key.span().start));

    let mut taken = TakenKeys::default();
    let mut entries = Vec::new();
    let mut mistakes = 0;
    for (key, value) in sorted {
        let written: &str = key.get_ref();
        let mut rule = read_rule(kind, written, value.get_ref(), outer);
        if let Ok(Rule::Map(_, keys, Some(_)) | Rule::Bind(_, keys, Some(_))) = &rule {
            match taken.check(keys, written) {
                Ok(()) => taken.insert(keys, written),
                Err(conflict) => rule = Err(conflict),
            }
        }
        if rule.is_err() {
            mistakes += 1;
        }
        entries.push(KeyEntry { offset: key.span().start, written, value: value.get_ref(), rule });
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

fn read_rule(kind: KeyTable, written: &str, value: &DeValue, outer: &str) -> Result<Rule, KeyEntryError> {
    let bad_value = |source: ValueError| KeyEntryError::Value { name: written.into(), source };
    match kind {
        KeyTable::Decode => {
            let mut keys = Vec::new();
            if !is_unbind(value) {
                for name in value::list(value::text)(value).map_err(bad_value)? {
                    keys.push(one_key(&name)?);
                }
            }
            Ok(Rule::Decode(host_bytes(written)?, keys))
        }
        KeyTable::Map(stage) => {
            let runs =
                if stage == Stage::FunctionKeys { ByteRuns::AnyEscape } else { ByteRuns::ControlSequences };
            let from = sequence(written, runs)?;
            if value.is_table() {
                let keymap = meaning::global_keymap(outer);
                return Err(KeyEntryError::BindingAsTranslation { written: written.into(), keymap });
            }
            let to = if is_unbind(value) {
                None
            } else {
                Some(translation_result(stage, written, &value::text(value).map_err(bad_value)?, outer)?)
            };
            let has_sequence = from.len() > 1 || to.as_ref().is_some_and(|to| to.len() > 1);
            if stage == Stage::Translate && has_sequence {
                return Err(KeyEntryError::SequenceInTranslate);
            }
            Ok(Rule::Map(stage, from, to))
        }
        KeyTable::Bind(keymap) => {
            let keys = sequence(written, ByteRuns::ControlSequences)?;
            if let Some(text) = value.as_str().filter(|text| text.parse().is_ok_and(Key::is_modifier)) {
                let table = format!("{outer}keys.translate");
                return Err(KeyEntryError::ModifierAsAction { modifier: text.into(), table });
            }
            let command = if is_unbind(value) { None } else { Some(command(value)?) };
            Ok(Rule::Bind(keymap, keys, command))
        }
    }
}

/// Reads the keys to the left of an entry's `=`.
fn sequence(written: &str, runs: ByteRuns) -> Result<Vec<Key>, KeyEntryError> {
    let as_written = parse_as_written(written)?;
    let is_alias = |key: Key| keys::real_key(key).is_some();
    let mut keys = Vec::new();
    if as_written.iter().copied().any(is_alias) {
        // An alias has to stay as it is written, so only the words between aliases can spell a host's bytes.
        let words: Vec<(&str, Key)> = written.split_whitespace().zip(as_written).collect();
        for part in words.chunk_by(|(_, left), (_, right)| !is_alias(*left) && !is_alias(*right)) {
            match part {
                [(_, key)] if is_alias(*key) => keys.push(*key),
                _ => {
                    let text: Vec<&str> = part.iter().map(|(word, _)| *word).collect();
                    keys.extend(keys::parse_entry_keys(&text.join(" "), runs)?);
                }
            }
        }
    } else {
        keys = keys::parse_entry_keys(written, runs)?;
    }
    if keys.len() > MAX_SEQUENCE {
        return Err(KeyEntryError::TooManyKeys { max: MAX_SEQUENCE });
    }
    Ok(keys)
}

/// Reads one key, and leaves an alias as it is written.
fn one_key(name: &str) -> Result<Key, KeyNameError> {
    let key: Key = name.parse()?;
    Ok(parse_as_written(name)?.first().copied().unwrap_or(key))
}

/// Reads the keys to the right of a translation's `=`. `from` is what is to the left.
fn translation_result(stage: Stage, from: &str, text: &str, outer: &str) -> Result<Vec<Key>, KeyEntryError> {
    // These two are keyd's.
    if text.starts_with("overload(") {
        return Err(KeyEntryError::TapAndHold);
    }
    if let Some(layer) = text.strip_prefix("layer(").and_then(|rest| rest.strip_suffix(')')) {
        let ours = if layer == "meta" { "super" } else { layer };
        if ours.parse().is_ok_and(Key::is_modifier) {
            return Err(KeyNameError::OtherSpelling { written: text.into(), ours: ours.into() }.into());
        }
    }
    let result = parse_as_written(text);
    let is_word = |key: &Key| {
        key.custom_name().is_some_and(|name| name.as_str() != keys::PREFIX) && keys::real_key(*key).is_none()
    };
    let is_text = match &result {
        Ok(keys) => stage == Stage::Translate && keys.len() > 1 && keys.iter().any(is_word),
        // What starts as `C-x` does is a mistake in a chord.
        Err(KeyNameError::Unknown { nearest: None, .. } | KeyNameError::MissingSpaces { .. }) => {
            text.get(1..2) != Some("-")
        }
        Err(KeyNameError::Unknown { .. }) => text.contains([' ', '\\']) && text.get(1..2) != Some("-"),
        Err(_) => false,
    };
    if is_text {
        return Err(KeyEntryError::NotKeys {
            text: text.into(),
            instead: meaning::of_translation(from, text, outer),
        });
    }
    Ok(result?)
}

/// TOML has no bytes, so U+0080 to U+00FF stand for the bytes of the same number.
fn host_bytes(written: &str) -> Result<Vec<u8>, KeyEntryError> {
    if ["\\e", "\\E", "\\u001", "\\x1", "\\033", "^["].iter().any(|escape| written.starts_with(escape)) {
        let meant = quoting::double_quoted(&quoting::unescape(&written.replace("^[", "\x1b")));
        return Err(KeyEntryError::SpelledOutEscape { written: written.into(), meant });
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
        return action(&text);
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
fn action(text: &str) -> Result<Command, KeyEntryError> {
    let words: Vec<&str> = text.split_whitespace().collect();
    match (Command::parse(text), &words[..]) {
        (Ok(Command::Switch(Switch::Translate(..))), [_, from, to]) => {
            Ok(Command::Switch(Switch::Translate(one_key(from)?, one_key(to)?)))
        }
        (Ok(command), _) => Ok(command),
        (Err(source), _) => Err(match meaning::of_binding(text, &source) {
            Some(instead) => KeyEntryError::NotACommand { source, instead },
            None => KeyEntryError::Command(source),
        }),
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
        "keys" => Ok(Command::Keys(parse_as_written(&value::text(value).map_err(bad_value)?)?)),
        "run" => Ok(Command::Run(value::program(value).map_err(bad_value)?)),
        _ => {
            let nearest = keys::nearest(form, ["send", "keys", "run"]);
            Err(KeyEntryError::UnknownForm { form: form.into(), nearest })
        }
    }
}
