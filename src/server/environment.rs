//! The file from which running shells refresh their variables.
//!
//! Each line is the number of a change, a space, and `NAME=VALUE` or a bare `NAME` to unset. A shell applies
//! the lines that are newer than the last that it has applied. So a value that the user has set by hand stays
//! until that very variable changes again.

use std::collections::BTreeMap;
use std::ffi::OsString;

use crate::protocol::{SHARED_VARIABLES, Variables, WINDOW_VARIABLE};

/// A variable's value, and the number of the change that gave it. The value that the child started with has 0.
struct Entry {
    change: u64,
    value: Option<OsString>,
}

/// What shells have been told so far.
pub struct EnvironmentFile {
    entries: BTreeMap<String, Entry>,
    last_change: u64,
}

impl EnvironmentFile {
    /// The child starts with the server's own environment, and these `variables`.
    pub fn new(variables: Variables) -> Self {
        let inherited = SHARED_VARIABLES.map(|name| (name.to_owned(), std::env::var_os(name)));
        let window = (WINDOW_VARIABLE.to_owned(), None);
        let entries = inherited
            .into_iter()
            .chain([window])
            .chain(variables)
            .map(|(name, value)| (name, Entry { change: 0, value }));
        Self { entries: entries.collect(), last_change: 0 }
    }

    /// Returns whether any of the variables has changed.
    pub fn update<'a>(
        &mut self,
        variables: impl Iterator<Item = (&'a String, &'a Option<OsString>)>,
    ) -> bool {
        let change = self.last_change + 1;
        for (name, value) in variables {
            if let Some(entry) = self.entries.get_mut(name)
                && entry.value != *value
            {
                *entry = Entry { change, value: value.clone() };
                self.last_change = change;
            }
        }
        self.last_change == change
    }

    /// The lines are in the order of their changes.
    pub fn content(&self) -> Vec<u8> {
        let mut changed: Vec<_> = self.entries.iter().filter(|(_, entry)| entry.change > 0).collect();
        changed.sort_by_key(|(_, entry)| entry.change);
        let mut content = Vec::new();
        for (name, Entry { change, value }) in changed {
            content.extend(format!("{change} {name}").bytes());
            // A value with a line end would add a line of its own, so that variable is unset instead.
            if let Some(value) =
                value.as_ref().map(|value| value.as_encoded_bytes()).filter(|value| !value.contains(&b'\n'))
            {
                content.push(b'=');
                content.extend(value);
            }
            content.push(b'\n');
        }
        content
    }
}
