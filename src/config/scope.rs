//! Which options and tables may be written where, and what to say about a name that may not.

use super::key_tables::KeyTable;
use super::mistake::Mistake;
use super::options::OPTIONS;
use crate::keys::{self, canonical};

/// The one name in a set that is not a table of keys.
pub const PROGRAMS: &str = "programs";

/// The kind of place in which a name is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// The top level of the main config file, or an override.
    Main,
    /// The top level of a profile.
    Profile,
    /// The inside of `[init.NAME]`.
    Init,
    /// The inside of `[sets.NAME]`.
    Set,
}

/// The dotted name of every option and table, in any scope.
pub fn known_names() -> impl Iterator<Item = String> {
    let options = OPTIONS.iter().map(|option| canonical(option.name));
    options.chain(KeyTable::all().map(KeyTable::name)).chain(["init".into(), "sets".into()])
}

impl Scope {
    /// The dotted name of every option and table that may be written here.
    pub fn names(self) -> impl Iterator<Item = String> {
        let in_set = (self == Self::Set).then(|| PROGRAMS.to_owned());
        known_names().filter(move |name| self.allows(name)).chain(in_set)
    }

    fn allows(self, name: &str) -> bool {
        let section = name.split('.').next().unwrap_or_default();
        match self {
            Self::Main => section != "decode",
            Self::Profile => ["decode", "keys", "bind", "tty", "sets", "init"].contains(&section),
            Self::Init => ["decode", "keys", "bind", "tty", "sets"].contains(&section),
            Self::Set => KeyTable::all().any(|table| table.name() == name),
        }
    }

    /// Finds the likeliest mistake behind a name that is not one of [`names`](Self::names). `outer` is the
    /// dotted path of the init or the set that it is written in.
    pub fn diagnose(self, outer: &str, written: &str, is_table: bool) -> Mistake {
        let name = canonical(written);
        if known_names().any(|known| known == name || known.starts_with(&format!("{name}."))) {
            return match self {
                Self::Main => Mistake::MisplacedInMain { name },
                Self::Profile => Mistake::MisplacedInProfile { name },
                Self::Init => Mistake::MisplacedInInit { name: format!("{outer}{name}") },
                Self::Set => Mistake::MisplacedInSet { name: format!("{outer}{name}") },
            };
        }
        let full_name = format!("{outer}{written}");
        if !is_table
            && let Some(key) = ["bind.", "keys."].into_iter().find_map(|section| name.strip_prefix(section))
            && keys::parse_keys(key).is_ok_and(|keys| keys[0].custom_name().is_none())
        {
            return Mistake::OutsideKeymap { name: full_name, keymap: format!("{outer}bind.global") };
        }
        if self == Self::Init && is_table && name.contains(|ch: char| ch.is_ascii_digit()) {
            return Mistake::UnquotedTerminalName { name: full_name };
        }
        let nearest = format!("{outer}{}", self.nearest(&name, is_table));
        if is_table {
            Mistake::UnknownSection { name: full_name, nearest }
        } else {
            Mistake::UnknownOption { name: full_name, nearest }
        }
    }

    fn nearest(self, name: &str, is_table: bool) -> String {
        // A name that only lacks its section is as near as can be.
        if let Some(known) = self.names().find(|known| known.ends_with(&format!(".{name}"))) {
            return known;
        }
        let is_section = is_table && !name.contains('.');
        let candidates = self.names().map(|known| match known.split_once('.') {
            // Outside the main scope, `keys.` may be left out.
            Some(("keys", table)) if is_section && self != Self::Main => table.to_owned(),
            Some((section, _)) if is_section => section.to_owned(),
            _ => known,
        });
        keys::nearest(name, candidates.chain(["keys".into()]))
    }
}
