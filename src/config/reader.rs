//! Walking a document's sections.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::{Document, MAX_ERRORS, Name, Patch, products};
use super::key_tables::{self, KeyTable};
use super::options::OPTIONS;
use crate::keys::canonical;
use crate::keys::{self, Command, Key, Rule, Switch};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Main,
    Profile,
    Init,
    Set,
}

impl Scope {
    fn allows(self, name: &str) -> bool {
        let section = name.split('.').next().unwrap_or_default();
        match self {
            Self::Main => section != "decode",
            Self::Profile => ["decode", "keys", "bind", "tty", "sets", "init"].contains(&section),
            Self::Init => ["decode", "keys", "bind", "tty", "sets"].contains(&section),
            Self::Set => KeyTable::all().any(|table| table.name() == name),
        }
    }
}

pub struct Reader<'a> {
    document: &'a mut Document,
    scope: Scope,
    /// The init and the set that this is inside.
    init: Option<String>,
    set: Option<String>,
    /// The path to here, for messages.
    outer: String,
    seen: Vec<String>,
}

/// Of every option and table.
fn names() -> impl Iterator<Item = String> {
    let options = OPTIONS.iter().map(|option| canonical(option.name));
    options.chain(KeyTable::all().map(KeyTable::name)).chain(["init".into(), "sets".into()])
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a mut Document, scope: Scope) -> Self {
        Self { document, scope, init: None, set: None, outer: String::new(), seen: Vec::new() }
    }

    pub fn table(&mut self, prefix: &str, table: &DeTable) {
        for (key, value) in table {
            if self.document.problems.len() < MAX_ERRORS {
                self.entry(&format!("{prefix}{}", key.get_ref()), value);
            }
        }
    }

    fn patch(&mut self) -> &mut Patch {
        match &self.init {
            Some(name) => self.document.inits.entry(name.clone()).or_default(),
            None => &mut self.document.top,
        }
    }

    fn entry(&mut self, written: &str, value: &Spanned<DeValue>) {
        let mut name = canonical(written);
        // Inside an init or a set, `keys.` may be left out.
        if self.scope != Scope::Main
            && names().any(|known| known == format!("keys.{name}"))
            && !(name == "sets" && value.get_ref().is_table())
        {
            name.insert_str(0, "keys.");
        }
        let (shown, section, offset) =
            (format!("{}{name}", self.outer), format!("{name}."), value.span().start);
        let scope = self.scope;
        let example = names().find(|known| known.starts_with(&section) && scope.allows(known));
        let outcome = match (example, value.get_ref()) {
            (Some(_), DeValue::Table(table)) => return self.table(&section, table),
            (Some(example), _) => {
                Err(format!("`{shown}` is a section; set an option in it, such as `{example}`"))
            }
            _ if self.seen.contains(&name) => Err(format!("`{shown}` is set twice")),
            (None, value) if scope.allows(&name) && names().any(|known| known == name) => {
                self.known(&name, value, offset).map_err(|why| format!("`{shown}` {why}"))
            }
            (None, value) => Err(self.unknown(written, value.is_table())),
        };
        self.seen.push(name);
        self.document.problems.extend(outcome.err().map(|message| (offset, message)));
    }

    fn known(&mut self, name: &str, value: &DeValue, offset: usize) -> Result<(), String> {
        if let Some(option) = OPTIONS.iter().find(|option| canonical(option.name) == name) {
            let patch = self.patch();
            (option.set)(&mut patch.values, value)?;
            patch.options.push(option);
            let keys = patch.values.keys.clone();
            match name {
                "keys.prefix" => self.note_keys(&[keys.prefix], offset),
                "keys.sets" => {
                    self.document.uses.extend(keys.sets.into_iter().map(|set| (offset, Name::Set(set))))
                }
                _ => {}
            }
            return Ok(());
        }
        let table = value.as_table().ok_or("must be a table")?;
        match KeyTable::all().find(|table| table.name() == name) {
            Some(kind) => {
                key_tables::read(kind, table).into_iter().for_each(|(offset, rule)| self.rule(rule, offset))
            }
            None => table.iter().for_each(|(key, body)| self.named(name, key.get_ref(), body)),
        }
        Ok(())
    }

    /// Reads `[init.NAME]` or `[sets.NAME]`.
    fn named(&mut self, section: &str, name: &str, body: &Spanned<DeValue>) {
        let outer = format!("{}{section}.{name}.", self.outer);
        let Some(table) = body.get_ref().as_table() else {
            let message = format!("`{}` must be a table", outer.trim_end_matches('.'));
            return self.document.problems.push((body.span().start, message));
        };
        let (scope, init, set) = match section {
            "init" => (Scope::Init, Some(canonical(name)), None),
            _ => (Scope::Set, self.init.clone(), Some(canonical(name))),
        };
        let mut inner = Reader { document: self.document, scope, init, set, outer, seen: Vec::new() };
        // An empty one still counts.
        inner.rules();
        inner.table("", table);
    }

    fn rules(&mut self) -> &mut Vec<Rule> {
        let Some(name) = self.set.clone() else { return &mut self.patch().values.rules };
        self.document.defines.insert(Name::Set(name.clone()));
        self.patch().values.sets.entry(name).or_default()
    }

    fn rule(&mut self, rule: Result<Rule, String>, offset: usize) {
        let rule = match rule {
            Ok(rule) => rule,
            Err(message) => return self.document.problems.push((offset, message)),
        };
        if let Rule::Map(_, keys, _) | Rule::Bind(_, keys, _) = &rule {
            self.note_keys(keys, offset);
        }
        match &rule {
            Rule::Bind(.., Some(Command::Keys(keys))) => self.note_keys(keys, offset),
            Rule::Bind(.., Some(Command::Switch(Switch::Translate(from, _)))) => {
                self.note_keys(&[*from], offset)
            }
            Rule::Bind(.., Some(Command::Switch(switch))) => {
                self.document.uses.extend(switch.set_name().map(|set| (offset, Name::Set(set.into()))));
            }
            _ => {}
        }
        for name in products(&rule).iter().filter_map(|key| key.custom_name()) {
            self.document.defines.insert(Name::Key(name));
            self.document.results.extend(matches!(rule, Rule::Map(..)).then_some((offset, name)));
        }
        self.rules().push(rule);
    }

    fn note_keys(&mut self, keys: &[Key], offset: usize) {
        let names = keys.iter().filter_map(|key| key.custom_name());
        self.document.uses.extend(names.map(|name| (offset, Name::Key(name))));
    }

    fn unknown(&self, written: &str, is_table: bool) -> String {
        let (name, outer) = (canonical(written), &self.outer);
        if names().any(|known| known == name || known.starts_with(&format!("{name}."))) {
            return match self.scope {
                Scope::Main => format!("`{name}` belongs to one terminal; write `[init.NAME.{name}]`"),
                Scope::Profile => format!("`{name}` does not belong in a profile; put it in the main config"),
                Scope::Init => {
                    format!("`{outer}{name}` does not belong in an init, which sets keys and the tty")
                }
                Scope::Set => {
                    format!("`{outer}{name}` does not belong in a set, which holds only tables of keys")
                }
            };
        }
        if !is_table
            && let Some(key) = ["bind.", "keys."].into_iter().find_map(|section| name.strip_prefix(section))
            && keys::parse_keys(key).is_ok_and(|keys| keys[0].custom_name().is_none())
        {
            return format!("`{outer}{written}` is in no keymap; put it under `[{outer}bind.global]`");
        }
        if self.scope == Scope::Init && is_table && name.contains(|ch: char| ch.is_ascii_digit()) {
            return format!(
                "unknown section `{outer}{written}`; a terminal's name that has a dot needs quotes"
            );
        }
        let allowed = || names().filter(|known| self.scope.allows(known));
        let is_section = is_table && !name.contains('.');
        let candidates = allowed().map(|known| match known.split_once('.') {
            Some((section, _)) if is_section && !(section == "keys" && self.scope != Scope::Main) => {
                section.to_owned()
            }
            Some((_, table)) if is_section => table.to_owned(),
            _ => known,
        });
        // A name that lacks its section is as near as can be.
        let nearest = allowed().find(|known| known.ends_with(&format!(".{name}")));
        let nearest = nearest.unwrap_or_else(|| keys::nearest(&name, candidates.chain(["keys".into()])));
        let kind = if is_table { "section" } else { "option" };
        format!("unknown {kind} `{outer}{written}`; the nearest is `{outer}{nearest}`")
    }
}
