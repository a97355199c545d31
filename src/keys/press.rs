//! A press that may be one of several keys.

use serde::{Deserialize, Serialize};

use super::{Key, Mods};

/// One press of a key, with the other keys that the same press or the same bytes may mean. The pipeline takes
/// the first of these readings that some table has a use for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

    /// Adds readings, leaving out those that it already has.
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
