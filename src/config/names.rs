//! The names that a config invents for keys and sets. One document may use a name that another defines.

use std::collections::BTreeSet;

use crate::keys::{self, Command, CustomName, Key, Rule, Setup, Switch};

/// A name that may be used only if some document defines it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum InventedName {
    Key(CustomName),
    Set(String),
}

/// A name that is used, and that nothing defines.
#[derive(Debug, thiserror::Error)]
pub enum UnknownName {
    #[error("unknown key `{}`; the nearest is `{nearest}`", .name.as_str())]
    Key { name: CustomName, nearest: String },
    #[error("unknown set `{name}`; the nearest is `{nearest}`")]
    Set { name: String, nearest: String },
}

impl UnknownName {
    /// `produced` are the invented keys that the user may have meant.
    pub fn key(name: CustomName, produced: &[CustomName]) -> Self {
        Self::Key { name, nearest: keys::nearest_key(name.as_str(), produced) }
    }
}

/// A collection of invented names, such as all those that a document defines.
#[derive(Default)]
pub struct NameSet(BTreeSet<InventedName>);

impl NameSet {
    /// The names of the sets that Keycap comes with.
    pub fn built_in() -> Self {
        Self(Setup::default().sets.into_keys().map(InventedName::Set).collect())
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    pub fn insert(&mut self, name: InventedName) {
        self.0.insert(name);
    }

    /// The standard names, such as those of terminfo's keys, count as part of every collection.
    pub fn contains(&self, name: &InventedName) -> bool {
        self.0.contains(name) || matches!(name, InventedName::Key(key) if keys::is_standard(*key))
    }

    /// The error for a name that is not here, which suggests the nearest one that is.
    pub fn unknown(&self, name: &InventedName) -> UnknownName {
        let mut produced = Vec::new();
        let mut sets = Vec::new();
        for known in &self.0 {
            match known {
                InventedName::Key(key) => produced.push(*key),
                InventedName::Set(set) => sets.push(set),
            }
        }
        match name {
            InventedName::Key(key) => UnknownName::key(*key, &produced),
            InventedName::Set(set) => {
                UnknownName::Set { name: set.clone(), nearest: keys::nearest(set, sets) }
            }
        }
    }
}

/// The invented keys that a rule can produce. Producing a key is what defines its name.
pub fn produced_by(rule: &Rule) -> impl Iterator<Item = CustomName> {
    let keys: &[Key] = match rule {
        Rule::Decode(_, keys) | Rule::Map(_, _, Some(keys)) => keys,
        Rule::Bind(_, _, Some(Command::Switch(Switch::Translate(_, key)))) => std::slice::from_ref(key),
        Rule::Map(..) | Rule::Bind(..) => &[],
    };
    keys.iter().filter_map(|key| key.custom_name())
}
