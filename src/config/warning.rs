//! What is valid in a config and yet probably not meant, and the message for each case.

use std::borrow::Cow;

use toml::de::DeValue;

use super::meaning::{self, SuggestedEntry};
use super::names::NameSet;
use super::quoting;
use crate::keys::{self, Command, CustomName, Key, KeyModes, Pipeline, Rule, Setup, Stage, Symbol};

/// One doubtful thing in a file or an override. The document adds the file's name and the line.
#[derive(Debug, thiserror::Error)]
pub enum Warning {
    #[error("nothing uses the key `{name}`; the nearest is `{nearest}`")]
    Typo { name: String, nearest: String },
    #[error("nothing uses the key `{name}`; {instead}")]
    UnusedKey { name: String, instead: SuggestedEntry },
    /// A name for a host's bytes does no harm, since the key still sends them.
    #[error("nothing uses the key `{name}` yet; bind it under `[{keymap}]`")]
    UnusedHostKey { name: String, keymap: String },
    #[error("`meta` is no key; for Alt write `alt-l`, and for what keyd calls meta write `super-l`")]
    Meta,
    #[error("only `keys.translate` can make a modifier; write `{entry}` under `[{outer}keys.translate]`")]
    LateModifier { entry: String, outer: String },
    #[error("a translation gives keys, and drops a line end; {0}")]
    LineEnd(SuggestedEntry),
    #[error("only double quotes have escapes, so write `{meant}`; to keep the backslash, write `{literal}`")]
    UnreadEscape { meant: String, literal: String },
    #[error("`decode` takes bytes and not the names of keys; write `{bytes}`")]
    NamesInDecode { bytes: String },
    #[error("`{written}` matches no terminal; write `init.{term}`")]
    EmacsInit { written: String, term: String },
}

impl Warning {
    /// Whether something fails to work. Only such a warning is shown at every launch.
    pub fn is_urgent(&self) -> bool {
        !matches!(self, Self::UnusedHostKey { .. })
    }
}

/// The warning that one entry of a table deserves, whatever the rest of the config says.
pub fn of_entry(written: &str, value: &DeValue, rule: &Rule, outer: &str) -> Option<Warning> {
    match rule {
        Rule::Bind(_, _, Some(Command::Send(_))) => {
            let text = value.as_table()?.values().next()?;
            // The parser has to copy a string to read an escape, so one that is borrowed has had none read.
            let DeValue::String(Cow::Borrowed(text)) = text.get_ref() else { return None };
            let meant = quoting::double_quoted(&quoting::with_meant_escapes(text)?);
            Some(Warning::UnreadEscape { meant, literal: quoting::double_quoted(text) })
        }
        Rule::Map(_, _, Some(_)) => {
            let text = value.as_str().filter(|text| has_line_end(text))?;
            Some(Warning::LineEnd(meaning::of_translation(written, text, outer)))
        }
        Rule::Decode(..) if written.starts_with("ESC ") => {
            let encode = |key| keys::encode_key(key, KeyModes::default());
            let bytes: String = keys::parse_keys(written).ok()?.into_iter().map(encode).collect();
            Some(Warning::NamesInDecode { bytes: quoting::double_quoted(&bytes) })
        }
        _ => None,
    }
}

/// Whether `text` ends as a command line does. A line end by itself is a key.
fn has_line_end(text: &str) -> bool {
    text.len() > 1 && text.ends_with(['\r', '\n']) && !text.trim_end().contains('\n')
}

/// An entry that produces keys with invented names. Whether those are mistakes depends on every document.
pub struct Invention {
    names: Vec<CustomName>,
    /// The entry's two sides, as they are written.
    from: String,
    to: String,
    /// The dotted path of the init or the set that it is in.
    outer: String,
    source: Source,
}

/// What an entry makes its keys from.
#[derive(PartialEq)]
enum Source {
    Decode,
    HostBytes,
    Keys(Stage),
}

impl Invention {
    pub fn of_entry(written: &str, value: &DeValue, rule: &Rule, outer: &str) -> Option<Self> {
        let (keys, source) = match rule {
            Rule::Decode(_, keys) => (keys, Source::Decode),
            Rule::Map(_, from, Some(to)) if from[0].host_bytes().is_some() => (to, Source::HostBytes),
            Rule::Map(stage, _, Some(to)) => (to, Source::Keys(*stage)),
            _ => return None,
        };
        let is_doubtful =
            |key: &Key| !is_known(*key) || matches!(source, Source::Keys(stage) if is_idle(*key, stage));
        let names: Vec<CustomName> =
            keys.iter().copied().filter(is_doubtful).filter_map(Key::custom_name).collect();
        let to = value.as_str().unwrap_or_default().into();
        (!names.is_empty()).then(|| Self { names, from: written.into(), to, outer: outer.into(), source })
    }

    pub fn is_used(&self, used: &NameSet) -> bool {
        self.names.iter().all(|&name| used.has_key(name))
    }

    pub fn warning(&self, used: &NameSet) -> Option<Warning> {
        let mut unused = self.names.iter().copied().filter(|&name| !used.has_key(name));
        let key = Key::plain(Symbol::Custom(unused.next()?));
        let name = key.to_string();
        if name == "meta" {
            return Some(Warning::Meta);
        }
        if keys::real_key(key).is_some_and(Key::is_modifier) {
            let entry = format!("{} = {}", quoting::name(&self.from), quoting::string(&name));
            return Some(Warning::LateModifier { entry, outer: self.outer.clone() });
        }
        // Two unknown words are text, and no slip of the finger.
        let is_typo = !is_known(key) && unused.next().is_none() && Command::parse(&self.to).is_err();
        if is_typo && let Some(nearest) = keys::nearest_key(&name, &used.keys()) {
            return Some(Warning::Typo { name, nearest });
        }
        match self.source {
            Source::Decode => None,
            Source::HostBytes if is_typo => {
                Some(Warning::UnusedHostKey { name, keymap: meaning::global_keymap(&self.outer) })
            }
            Source::HostBytes | Source::Keys(_) => {
                let instead = meaning::of_translation(&self.from, &self.to, &self.outer);
                Some(Warning::UnusedKey { name, instead })
            }
        }
    }
}

fn is_known(key: Key) -> bool {
    key.custom_name().is_none_or(keys::is_standard) || keys::real_key(key).is_some()
}

/// Whether a key with a known name does nothing as a result of `stage`, unless the config uses that name.
fn is_idle(key: Key, stage: Stage) -> bool {
    let Some(name) = key.custom_name().filter(|name| name.as_str() != keys::PREFIX) else { return false };
    match keys::real_key(key) {
        None => keys::encode_key(key, KeyModes::default()).is_empty(),
        Some(real) if real.is_modifier() => stage != Stage::Translate,
        // An alias may be bound under the key's own name, so it is doubted only if it looks like an action.
        Some(real) => {
            Command::names().any(|action| action == name.as_str())
                && !Pipeline::new(Setup::default()).tables().bindings.has_under(&[real])
        }
    }
}
