//! A map from key sequences, none of which starts another.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::Key;

/// A map from key sequences to values. No sequence in it is the start of another.
#[derive(Clone, Debug)]
pub struct Table<T> {
    entries: BTreeMap<Vec<Key>, T>,
}

/// How some keys compare with the entries of a [`Table`].
pub enum Match<'a, T> {
    /// The keys start with an entry of this length, which has this value.
    Whole(usize, &'a T),
    /// The keys are the start of an entry.
    Partial,
    None,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self { entries: BTreeMap::new() }
    }
}

impl<T> Table<T> {
    /// Removes every entry that starts with `keys`. A new value also displaces one that `keys` starts with.
    pub fn set(&mut self, keys: Vec<Key>, value: Option<T>) {
        let longer: Vec<Vec<Key>> = self.under(&keys).map(|(known, _)| known.to_vec()).collect();
        for known in longer {
            self.entries.remove(&known);
        }
        if let Some(value) = value {
            for length in 1..keys.len() {
                self.entries.remove(&keys[..length]);
            }
            self.entries.insert(keys, value);
        }
    }

    pub fn get(&self, keys: &[Key]) -> Option<&T> {
        self.entries.get(keys)
    }

    /// The entries that start with `keys`, in order.
    pub fn under<'a>(&'a self, keys: &'a [Key]) -> impl Iterator<Item = (&'a [Key], &'a T)> {
        let from = self.entries.range::<[Key], _>((Bound::Included(keys), Bound::Unbounded));
        from.take_while(|(known, _)| known.starts_with(keys)).map(|(known, value)| (&known[..], value))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Key], &T)> {
        self.under(&[])
    }

    pub fn has_under(&self, keys: &[Key]) -> bool {
        self.under(keys).next().is_some()
    }

    pub fn find(&self, keys: &[Key]) -> Match<'_, T> {
        for length in 1..=keys.len() {
            if let Some(value) = self.get(&keys[..length]) {
                return Match::Whole(length, value);
            }
        }
        if self.has_under(keys) { Match::Partial } else { Match::None }
    }
}
