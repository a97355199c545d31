//! The names that a config invents for keys and sets. One document may use a name that another defines.

use std::collections::BTreeSet;

use super::emacs;
use crate::keys::{self, Command, CustomName, Key, Rule, Setup, Switch, Symbol};

/// A name that may be used only if some document defines it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum InventedName {
    Key(CustomName),
    Set(String),
}

/// A name that is used, and that nothing defines.
#[derive(Debug, thiserror::Error)]
pub enum UnknownName {
    #[error("unknown key `{}`; {}", .name.as_str(), keys::nearest_or(.nearest, &how_to_produce(.name.as_str())))]
    Key { name: CustomName, nearest: Option<String> },
    #[error("unknown set `{name}`; {}", keys::nearest_or(.nearest, &format!("the sets are {known}")))]
    Set { name: String, nearest: Option<String>, known: String },
}

fn how_to_produce(name: &str) -> String {
    // These four head a VT100's keypad.
    let from = match name {
        "pf1" => "\"ESC O P\"",
        "pf2" => "\"ESC O Q\"",
        "pf3" => "\"ESC O R\"",
        "pf4" => "\"ESC O S\"",
        _ => "f13",
    };
    format!(
        "`keycap keys` shows what a key is called. A new name must come from `decode` or a translation, such as \
         `{from} = \"{name}\"` under `[keys.function-keys]`"
    )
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

    /// Whether a name may be used, given that these are defined. The standard names, such as those of
    /// terminfo's keys, always may, and so may the aliases.
    pub fn allows(&self, name: &InventedName) -> bool {
        let is_known =
            |name| keys::is_standard(name) || keys::real_key(Key::plain(Symbol::Custom(name))).is_some();
        self.0.contains(name) || matches!(name, InventedName::Key(key) if is_known(*key))
    }

    pub fn has_key(&self, name: CustomName) -> bool {
        self.0.contains(&InventedName::Key(name))
    }

    pub fn keys(&self) -> Vec<CustomName> {
        let key = |name: &InventedName| if let InventedName::Key(key) = name { Some(*key) } else { None };
        self.0.iter().filter_map(key).collect()
    }

    fn sets(&self) -> Vec<&str> {
        self.0
            .iter()
            .filter_map(|name| if let InventedName::Set(set) = name { Some(&**set) } else { None })
            .collect()
    }

    /// The error for a name that is not here, which suggests the nearest one that is.
    pub fn unknown(&self, name: &InventedName) -> UnknownName {
        match name {
            InventedName::Key(key) => UnknownName::key(*key, &self.keys()),
            InventedName::Set(set) => {
                let meant = if emacs::is_flow_control(set) { "flow-control" } else { set };
                let nearest = keys::nearest(meant, self.sets());
                UnknownName::Set { name: set.clone(), nearest, known: self.sets().join(", ") }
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
