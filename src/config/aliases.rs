//! Deciding whether a name such as `caps` is kmonad's for a real key, or one that the config has invented.
//!
//! It is invented if one table produces it and a later table has an entry for it. Otherwise that entry would
//! take the real key as well. A swap within one table is not such a case, so it swaps the real keys.

use std::collections::BTreeSet;

use super::options::Config;
use crate::keys::{self, Command, CustomName, Key, Rule, Stage, Switch};

/// A table's place in the order in which keys go through them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Decode,
    Map(usize),
    Bind,
}

/// The places in which a config has keys whose names are aliases.
#[derive(Default)]
pub struct AliasUses {
    produced: BTreeSet<(Key, Place)>,
    matched: BTreeSet<(Key, Place)>,
}

impl AliasUses {
    pub fn is_empty(&self) -> bool {
        self.produced.is_empty() && self.matched.is_empty()
    }

    pub fn extend(&mut self, other: &Self) {
        self.produced.extend(&other.produced);
        self.matched.extend(&other.matched);
    }

    pub fn add_prefixes(&mut self, prefixes: &[Key]) {
        self.add(prefixes, &[], Place::Bind);
    }

    pub fn add_rule(&mut self, rule: &Rule) {
        match rule {
            Rule::Decode(_, keys) => self.add(&[], keys, Place::Decode),
            Rule::Map(stage, from, Some(to)) => self.add(from, to, Place::Map(*stage as usize)),
            Rule::Bind(_, keys, Some(command)) => {
                self.add(keys, &[], Place::Bind);
                if let Command::Switch(Switch::Translate(from, to)) = command {
                    self.add(&[*from], &[*to], Place::Map(Stage::Translate as usize));
                }
            }
            Rule::Map(_, _, None) | Rule::Bind(_, _, None) => {}
        }
    }

    fn add(&mut self, matched: &[Key], produced: &[Key], place: Place) {
        let placed = |&key: &Key| keys::real_key(key).map(|_| (key, place));
        self.matched.extend(matched.iter().filter_map(placed));
        self.produced.extend(produced.iter().filter_map(placed));
    }

    /// The aliases that the config has invented for keys of its own.
    pub fn invented(&self) -> BTreeSet<CustomName> {
        let is_matched_later = |&&(key, place): &&(Key, Place)| {
            // Only a key that a host sends can gain modifiers after it has been produced.
            let is_same =
                |other: Key| other == key || place == Place::Decode && other.symbol() == key.symbol();
            self.matched.iter().any(|&(other, later)| later > place && is_same(other))
        };
        self.produced.iter().filter(is_matched_later).filter_map(|(key, _)| key.custom_name()).collect()
    }
}

/// Replaces every alias that is not `invented` with its real key.
pub fn resolve(config: &mut Config, invented: &BTreeSet<CustomName>) {
    let mut keys: Vec<&mut Key> = config.keys.prefix.iter_mut().flatten().collect();
    for rule in config.rules.iter_mut().chain(config.sets.values_mut().flatten()) {
        keys.extend(keys_of(rule));
    }
    for key in keys {
        if key.custom_name().is_some_and(|name| !invented.contains(&name)) {
            *key = keys::real_key(*key).unwrap_or(*key);
        }
    }
}

fn keys_of(rule: &mut Rule) -> Vec<&mut Key> {
    match rule {
        Rule::Map(_, from, Some(to)) | Rule::Bind(_, from, Some(Command::Keys(to))) => {
            from.iter_mut().chain(to).collect()
        }
        Rule::Bind(_, keys, Some(Command::Switch(Switch::Translate(from, to)))) => {
            keys.iter_mut().chain([from, to]).collect()
        }
        Rule::Decode(_, keys) | Rule::Map(_, keys, None) | Rule::Bind(_, keys, _) => {
            keys.iter_mut().collect()
        }
    }
}
