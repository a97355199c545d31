//! Reading the entries of the tables of keys.

use std::collections::BTreeMap;

use toml::de::{DeTable, DeValue};

use super::document::MAX_ERRORS;
use super::value::{count, list, text};
use crate::keys::canonical;
use crate::keys::{self, Command, CommandError, Key, Keymap, Rule, Stage};

/// Bounds the work for each key press.
const MAX_SEQUENCE: usize = 32;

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

/// Each entry's offset, and its rule or its mistake. Removals come first, so they spare the table's own.
pub fn read(kind: KeyTable, table: &DeTable) -> Vec<(usize, Result<Rule, String>)> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, value)| (!is_unbind(value.get_ref()), key.span().start));
    let (mut taken, mut rules, mut mistakes) = (BTreeMap::new(), Vec::new(), 0);
    for (key, value) in entries {
        let written: &str = key.get_ref();
        let rule = entry(kind, written, value.get_ref()).and_then(|rule| match &rule {
            Rule::Map(_, keys, Some(_)) | Rule::Bind(_, keys, Some(_)) => {
                claim(&mut taken, keys, written).map(|()| rule)
            }
            _ => Ok(rule),
        });
        mistakes += usize::from(rule.is_err());
        rules.push((key.span().start, rule));
        if mistakes == MAX_ERRORS {
            break;
        }
    }
    rules
}

fn parse_keys(text: &str) -> Result<Vec<Key>, String> {
    keys::parse_keys(text).map_err(|error| error.to_string())
}

fn is_unbind(value: &DeValue) -> bool {
    value.as_str().is_some_and(|word| word.eq_ignore_ascii_case("unbind"))
}

/// No timer decides what keys mean, so one entry cannot be the start of another.
fn claim<'a>(taken: &mut BTreeMap<Vec<Key>, &'a str>, keys: &[Key], written: &'a str) -> Result<(), String> {
    let shorter = (1..keys.len()).find_map(|length| taken.get(&keys[..length]));
    let longer = taken.range(keys.to_vec()..).next().filter(|(known, _)| known.starts_with(keys));
    match (shorter, longer) {
        (_, Some((known, other))) if known == keys => {
            Err(format!("`{written}` and `{other}` are the same keys"))
        }
        (Some(other), _) => Err(format!("`{written}` can never be typed, since `{other}` has an entry")),
        (_, Some((_, other))) => Err(format!("`{other}` can never be typed, since `{written}` has an entry")),
        (None, None) => {
            taken.insert(keys.into(), written);
            Ok(())
        }
    }
}

fn entry(kind: KeyTable, written: &str, value: &DeValue) -> Result<Rule, String> {
    let about = |why: String| format!("`{written}` {why}");
    let from = || {
        let keys = parse_keys(written)?;
        (keys.len() <= MAX_SEQUENCE)
            .then_some(keys)
            .ok_or(format!("a sequence has at most {MAX_SEQUENCE} keys"))
    };
    let given = (!is_unbind(value)).then_some(value);
    match kind {
        KeyTable::Decode => {
            let names = given.map_or(Ok(Vec::new()), list(text)).map_err(about)?;
            let keys = names
                .iter()
                .map(|name| name.parse::<Key>())
                .collect::<Result<_, _>>()
                .map_err(|error| error.to_string())?;
            Ok(Rule::Decode(host_bytes(written)?, keys))
        }
        KeyTable::Map(stage) => {
            let (from, to) =
                (from()?, given.map(|value| parse_keys(&text(value).map_err(about)?)).transpose()?);
            if stage == Stage::Translate && (from.len() > 1 || to.as_ref().is_some_and(|to| to.len() > 1)) {
                return Err(
                    "`keys.translate` takes one key to one key; use `keys.key-translation` for sequences"
                        .into(),
                );
            }
            Ok(Rule::Map(stage, from, to))
        }
        KeyTable::Bind(keymap) => Ok(Rule::Bind(keymap, from()?, given.map(command).transpose()?)),
    }
}

/// TOML has no bytes, so U+0080 to U+00FF stand for those of the same number.
fn host_bytes(written: &str) -> Result<Vec<u8>, String> {
    if ["\\e", "\\E", "\\u001", "\\x1", "\\033", "^["].iter().any(|escape| written.starts_with(escape)) {
        return Err(format!("`{written}` does not start with ESC; write \"\\u001b\" in double quotes"));
    }
    let bytes: Option<Vec<u8>> = written.chars().map(|ch| u8::try_from(ch).ok()).collect();
    bytes.filter(|bytes| (1..=MAX_SEQUENCE).contains(&bytes.len())).ok_or(format!(
        "{written:?} must be 1 to {MAX_SEQUENCE} bytes, each written as a character up to U+00FF"
    ))
}

fn command(value: &DeValue) -> Result<Command, String> {
    const FORMS: &str = "a binding is an action's name, or a table with one of `send`, `keys` and `run`";
    if let Some(action) = value.as_str() {
        text(value).map_err(|why| format!("the action {why}"))?;
        let is_text = action.contains(char::is_control)
            || action.contains(' ') && !Command::names().any(|name| action.starts_with(name));
        return Command::parse(action).map_err(|why: CommandError| {
            if is_text {
                format!("{why}; to type text, write {{ send = {action:?} }}")
            } else {
                why.to_string()
            }
        });
    }
    let only = value.as_table().filter(|table| table.len() == 1).and_then(|table| table.iter().next());
    let (form, value) = only.map(|(key, value)| (canonical(key.get_ref()), value.get_ref())).ok_or(FORMS)?;
    let about = |why: String| format!("`{form}` {why}");
    Ok(match form.as_str() {
        "send" if value.is_array() => Command::Send(
            list(count(0..=255))(value).map_err(about)?.into_iter().map(|byte| byte as u8).collect(),
        ),
        "send" => Command::Send(text(value).map_err(about)?.into()),
        "keys" => Command::Keys(parse_keys(&text(value).map_err(about)?)?),
        "run" => Command::Run(super::value::program(value).map_err(about)?),
        _ => {
            return Err(format!(
                "{FORMS}; the nearest to `{form}` is `{}`",
                keys::nearest(&form, ["send", "keys", "run"])
            ));
        }
    })
}
