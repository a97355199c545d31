//! A map from key sequences, none of which starts another.

use std::collections::BTreeMap;
use std::ops::Bound;

use super::Key;

#[derive(Clone, Debug)]
pub struct Table<T>(BTreeMap<Vec<Key>, T>);

pub enum Match<'a, T> {
    /// An entry of this many keys is at the start.
    Whole(usize, &'a T),
    /// The keys are the start of an entry.
    Partial,
    None,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Table<T> {
    /// Removes every entry that starts with `keys`. A new value also displaces one that `keys` starts with.
    pub fn set(&mut self, keys: Vec<Key>, value: Option<T>) {
        let longer: Vec<Vec<Key>> = self.under(&keys).map(|(known, _)| known.to_vec()).collect();
        for known in longer {
            self.0.remove(&known);
        }
        if let Some(value) = value {
            for length in 1..keys.len() {
                self.0.remove(&keys[..length]);
            }
            self.0.insert(keys, value);
        }
    }

    pub fn get(&self, keys: &[Key]) -> Option<&T> {
        self.0.get(keys)
    }

    /// The entries that start with `keys`, in order.
    pub fn under<'a>(&'a self, keys: &'a [Key]) -> impl Iterator<Item = (&'a [Key], &'a T)> {
        let from = self.0.range::<[Key], _>((Bound::Included(keys), Bound::Unbounded));
        from.take_while(|(known, _)| known.starts_with(keys)).map(|(known, value)| (&known[..], value))
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Key], &T)> {
        self.under(&[])
    }

    pub fn has_under(&self, keys: &[Key]) -> bool {
        self.under(keys).next().is_some()
    }

    pub fn find(&self, keys: &[Key]) -> Match<'_, T> {
        let whole =
            (1..=keys.len()).find_map(|length| Some(Match::Whole(length, self.get(&keys[..length])?)));
        whole.unwrap_or_else(|| if self.has_under(keys) { Match::Partial } else { Match::None })
    }
}
