//! What one file, or one `-o`, says.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use toml::de::DeTable;

use super::options::{Config, OptionEntry};
use super::reader::{Reader, Scope};
use super::text;
use crate::keys::{self, CustomName, Key, Rule, Setup};

/// Changes to lay over a [`Config`].
#[derive(Default)]
pub struct Patch {
    /// Of its options, only those listed count.
    pub values: Config,
    pub options: Vec<&'static OptionEntry>,
}

impl Patch {
    pub fn apply(&self, config: &mut Config) {
        self.options.iter().for_each(|option| (option.copy)(config, &self.values));
        config.rules.extend_from_slice(&self.values.rules);
        for (name, rules) in &self.values.sets {
            config.sets.entry(name.clone()).or_default().extend_from_slice(rules);
        }
    }
}

/// A name that some file has to define.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Name {
    Key(CustomName),
    Set(String),
}

#[derive(Default)]
pub struct Names(BTreeSet<Name>);

impl Names {
    pub fn built_in() -> Self {
        Self(Setup::default().sets.into_keys().map(Name::Set).collect())
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    pub fn insert(&mut self, name: Name) {
        self.0.insert(name);
    }

    fn has(&self, name: &Name) -> bool {
        self.0.contains(name) || matches!(name, Name::Key(key) if keys::is_standard(*key))
    }

    fn unknown(&self, name: &Name) -> String {
        let (mut produced, mut sets) = (Vec::new(), Vec::new());
        for known in &self.0 {
            match known {
                Name::Key(key) => produced.push(*key),
                Name::Set(set) => sets.push(set),
            }
        }
        match name {
            Name::Key(key) => unknown_key(*key, &produced),
            Name::Set(set) => format!("unknown set `{set}`; the nearest is `{}`", keys::nearest(set, sets)),
        }
    }
}

pub fn unknown_key(name: CustomName, produced: &[CustomName]) -> String {
    format!(
        "unknown key `{}`; the nearest is `{}`",
        name.as_str(),
        keys::nearest_key(name.as_str(), produced)
    )
}

/// The keys that a rule can bring about.
pub fn products(rule: &Rule) -> &[Key] {
    match rule {
        Rule::Decode(_, keys) | Rule::Map(_, _, Some(keys)) => keys,
        Rule::Bind(_, _, Some(keys::Command::Switch(keys::Switch::Translate(_, key)))) => {
            std::slice::from_ref(key)
        }
        Rule::Map(..) | Rule::Bind(..) => &[],
    }
}

#[derive(Default)]
pub struct Document {
    /// What its messages start with.
    pub label: String,
    /// `None` where there are no lines to number.
    pub text: Option<String>,
    pub top: Patch,
    pub inits: BTreeMap<String, Patch>,
    pub defines: Names,
    /// These and the problems come with their offsets in the text.
    pub uses: Vec<(usize, Name)>,
    /// The names that X lacks among the results of its translations.
    pub results: Vec<(usize, CustomName)>,
    pub problems: Vec<(usize, String)>,
}

impl Document {
    pub fn from_file(path: &Path, bytes: io::Result<Vec<u8>>, scope: Scope) -> Self {
        let mut document = Self { label: path.display().to_string(), ..Self::default() };
        match bytes {
            Ok(bytes) => document.parse(text::decode(&bytes), scope),
            Err(error) => document.problems.push((0, error.to_string())),
        }
        document
    }

    fn parse(&mut self, text: String, scope: Scope) {
        match DeTable::parse(&text) {
            Ok(table) => Reader::new(self, scope).table("", table.get_ref()),
            Err(error) => {
                let offset = error.span().map_or(0, |span| span.start);
                let line = text.lines().nth(line_number(&text, offset) - 1).unwrap_or_default();
                self.problems.push((offset, format!("{}{}", error.message(), text::hidden_cause(line))));
            }
        }
        self.text = Some(text);
    }

    pub fn is_sound(&self) -> bool {
        self.problems.is_empty()
    }

    pub fn uses_unknown(&self, defined: &Names) -> bool {
        self.uses.iter().any(|(_, name)| !defined.has(name))
    }

    /// A table's result that no table takes up is likelier a typo than a new key.
    pub fn warnings(&self, used: &Names) -> Vec<String> {
        let unused = self.results.iter().filter(|(_, name)| !used.has(&Name::Key(*name)));
        let warning = |name: CustomName| {
            format!(
                "warning: nothing uses `{0}`, so it does nothing; the nearest key is `{1}`",
                name.as_str(),
                keys::nearest_key(name.as_str(), &[])
            )
        };
        unused.take(MAX_ERRORS).map(|(offset, name)| self.locate(*offset, &warning(*name))).collect()
    }

    pub fn report_unknown(&mut self, defined: &Names) {
        let unknown = self.uses.iter().filter(|(_, name)| !defined.has(name));
        self.problems.extend(unknown.take(MAX_ERRORS).map(|(offset, name)| (*offset, defined.unknown(name))));
        self.problems.sort();
        self.problems.dedup();
    }

    pub fn errors(&self) -> impl Iterator<Item = String> {
        self.problems.iter().take(MAX_ERRORS).map(|(offset, message)| self.locate(*offset, message))
    }

    fn locate(&self, offset: usize, message: &str) -> String {
        match &self.text {
            Some(text) => format!("{}:{}: {message}", self.label, line_number(text, offset)),
            None => format!("{}: {message}", self.label),
        }
    }
}

/// A file with more is not a config, and finding each nearest name takes a millisecond.
pub const MAX_ERRORS: usize = 100;

fn line_number(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
