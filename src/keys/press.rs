//! A press that may be one of several keys.

use super::{Key, Mods};

/// A key, and what else the same press or bytes may be. The first that some table has a use for wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Press {
    pub key: Key,
    pub others: Vec<Key>,
}

impl Press {
    pub fn readings(&self) -> impl Iterator<Item = Key> + Clone {
        [self.key].into_iter().chain(self.others.iter().copied())
    }

    pub fn with(&self, mods: Mods) -> Self {
        Self { key: self.key.with(mods), others: self.others.iter().map(|key| key.with(mods)).collect() }
    }

    pub fn or(mut self, others: impl IntoIterator<Item = Key>) -> Self {
        for other in others {
            if !self.readings().any(|known| known == other) {
                self.others.push(other);
            }
        }
        self
    }
}

impl From<Key> for Press {
    fn from(key: Key) -> Self {
        Self { key, others: Vec::new() }
    }
}
