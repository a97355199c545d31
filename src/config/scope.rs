//! Which options and tables may be written where, and what to say about a name that may not.

use toml::de::{DeTable, DeValue};

use super::key_tables::KeyTable;
use super::mistake::{Mistake, NameAdvice};
use super::options::OPTIONS;
use super::{emacs, meaning, value};
use crate::keys::{self, Command, canonical};

/// The one name in a set that is not a table of keys.
pub const PROGRAMS: &str = "programs";

/// The one name at the top of a config that is not a section.
pub const INCLUDE: &str = "include";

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
    options.chain(KeyTable::all().map(KeyTable::name)).chain(["init", "sets", INCLUDE].map(str::to_owned))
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
    pub fn diagnose(self, outer: &str, written: &str, value: &DeValue) -> Mistake {
        let name = canonical(written);
        let full_name = format!("{outer}{written}");
        if known_names().any(|known| known == name || known.starts_with(&format!("{name}."))) {
            return self.misplaced(outer, name);
        }
        let is_table = value.is_table();
        if !is_table && let Some(table) = table_for_entry(outer, &name, value) {
            return Mistake::OutsideTable { name: full_name, table };
        }
        let advice = if let Some(advice) = self.meaning(outer, &name, value) {
            advice
        } else if self == Self::Init && is_table && name.contains(|ch: char| ch.is_ascii_digit()) {
            return Mistake::UnquotedTerminalName { name: full_name };
        } else if let Some(nearest) = self.nearest(&name, is_table) {
            NameAdvice::Nearest(format!("{outer}{nearest}"))
        } else {
            NameAdvice::Valid(self.names_beside(&name))
        };
        if is_table {
            Mistake::UnknownSection { name: full_name, advice }
        } else {
            Mistake::UnknownOption { name: full_name, advice }
        }
    }

    fn misplaced(self, outer: &str, name: String) -> Mistake {
        match self {
            Self::Main => Mistake::MisplacedInMain { name },
            Self::Profile => Mistake::MisplacedInProfile { name },
            Self::Init => Mistake::MisplacedInInit { name: format!("{outer}{name}") },
            Self::Set => Mistake::MisplacedInSet { name: format!("{outer}{name}") },
        }
    }

    /// The advice for a name that another program has, whichever section it is written in.
    fn meaning(self, outer: &str, name: &str, value: &DeValue) -> Option<NameAdvice> {
        if let Some(term) = emacs::init_terminal(name) {
            return Some(NameAdvice::OurName(format!("init.{term}")));
        }
        let last = last_part(name);
        // An option that cannot be here has to go to the top of the config.
        let place = |ours: &str| if self.allows(ours) { outer } else { "" };
        let in_keys = |entry, ours| NameAdvice::Entry { entry, section: format!("{}keys", place(ours)) };
        if emacs::is_flow_control(last) {
            return Some(in_keys("sets = [\"flow-control\"]".into(), "keys.sets"));
        }
        let holds_tables =
            |table: &DeTable| !table.is_empty() && table.values().all(|it| it.get_ref().is_table());
        match last {
            "term" | "terminal" if self.allows("init") && value.as_table().is_some_and(holds_tables) => {
                return Some(NameAdvice::OurName("init".into()));
            }
            "shell" => return Some(NameAdvice::OurName("child.program".into())),
            INCLUDE => return Some(NameAdvice::BeforeSections),
            "term-raw-escape-map" => return Some(NameAdvice::AfterPrefix(meaning::global_keymap(outer))),
            _ => {}
        }
        let ours = emacs::our_name(last)?;
        let mask = value::whole_number(value).and_then(emacs::mask_as_list);
        Some(match (ours, mask) {
            ("keys.extra-modifiers", Some(list)) => in_keys(format!("extra-modifiers = {list}"), ours),
            ("decode", _) if self == Self::Main => NameAdvice::DecodeInInit,
            _ => NameAdvice::OurName(format!("{}{ours}", place(ours))),
        })
    }

    fn nearest(self, name: &str, is_table: bool) -> Option<String> {
        let is_section = is_table && !name.contains('.');
        let mut candidates = Vec::new();
        for known in self.names() {
            // Outside the main scope, `keys.` may be left out.
            if self != Self::Main {
                candidates.extend(known.strip_prefix("keys.").map(str::to_owned));
            }
            match known.split_once('.') {
                Some((section, _)) if is_section => candidates.push(section.to_owned()),
                _ => candidates.push(known),
            }
        }
        // A name may be right and only in the wrong section.
        let is_option = |known: &str| OPTIONS.iter().any(|option| canonical(option.name) == known);
        let is_namesake =
            |known: &String| last_part(known) == last_part(name) && is_option(known) != is_table;
        let namesakes: Vec<String> = self.names().filter(is_namesake).collect();
        if let [namesake] = &namesakes[..] {
            return Some(namesake.clone());
        }
        keys::nearest(name, candidates)
    }

    /// What may be written in the section that `name` is in.
    fn names_beside(self, name: &str) -> Vec<String> {
        let section = name.rsplit_once('.').map_or(String::new(), |(section, _)| format!("{section}."));
        let section =
            if self.names().any(|known| known.starts_with(&section)) { section } else { String::new() };
        let mut names = Vec::new();
        for known in self.names() {
            if let Some(next) = known.strip_prefix(&section).and_then(|rest| rest.split('.').next())
                && !names.iter().any(|name| name == next)
            {
                names.push(next.to_owned());
            }
        }
        names
    }
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// The table for an entry that is written straight under `[keys]` or `[bind]`.
fn table_for_entry(outer: &str, name: &str, value: &DeValue) -> Option<String> {
    let (section, key) = name.split_once('.').filter(|(section, _)| ["bind", "keys"].contains(section))?;
    let is_one_key = |text: &str| keys::parse_keys(text).is_ok_and(|keys| keys.len() == 1);
    keys::parse_keys(key).ok().filter(|keys| keys[0].custom_name().is_none())?;
    let gives_key = value.as_str().is_some_and(|text| is_one_key(text) && Command::parse(text).is_err());
    if section == "keys" && is_one_key(key) && gives_key {
        return Some(format!("{outer}keys.translate"));
    }
    Some(meaning::global_keymap(outer))
}
