//! Walking the TOML of a file or an override, to fill in its [`Document`].

use std::io;
use std::path::{Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::{Document, Located, Patch};
use super::key_tables::{self, KeyEntry, KeyTable};
use super::mistake::{MAX_MISTAKES, Mistake};
use super::names::{self, InventedName};
use super::options::{OPTIONS, OptionEntry};
use super::scope::{self, Scope};
use super::themes::Scheme;
use super::value::{self, ValueError};
use super::warning::{self, Invention, Warning};
use super::{emacs, foreign, paths, syntax, text};
use crate::keys::{Command, Key, Rule, Switch, canonical};

/// Makes a document of a file's bytes. A file that could not be read gives a document with that mistake.
pub fn read_document(path: &Path, bytes: io::Result<Vec<u8>>, scope: Scope) -> Document {
    let mut document =
        Document { label: path.display().to_string(), path: path.into(), ..Document::default() };
    let text = match bytes {
        Ok(bytes) => text::decode(&bytes),
        Err(error) => {
            document.add_mistake(0, Mistake::Unreadable(error));
            return document;
        }
    };
    match DeTable::parse(&text) {
        Ok(table) => read_table(&mut document, table.get_ref(), scope),
        Err(source) => {
            let offset = source.span().map_or(0, |span| span.start);
            document.add_mistake(offset, Mistake::Syntax { source, advice: syntax::advice(&text, offset) });
        }
    }
    document.text = Some(text);
    document
}

/// Adds all that a top-level table says to `document`.
pub fn read_table(document: &mut Document, table: &DeTable, scope: Scope) {
    let mut reader =
        ScopeReader { document, scope, init: None, set: None, outer: String::new(), seen: Vec::new() };
    reader.read_section("", table);
}

/// The file that a theme's value names in the file `origin`. A shipped theme's name wins over a file's, and a plain
/// word that is no file is taken for a misspelt name.
pub fn theme_path(value: &DeValue, origin: &Path) -> Option<PathBuf> {
    let written = value::text(value).ok().filter(|_| value::theme(value).is_err())?;
    let path = paths::resolve(&written, origin);
    (written.contains(['/', '.']) || path.is_file()).then_some(path)
}

/// Reads one scope into a document that it borrows. Each init and each set gets a reader of its own.
struct ScopeReader<'a> {
    document: &'a mut Document,
    scope: Scope,
    /// The init that this scope is inside.
    init: Option<String>,
    /// The set that this scope is inside.
    set: Option<String>,
    /// The dotted path to this scope, such as `init.vt100.`, for messages.
    outer: String,
    /// The names read so far. TOML itself would allow both `size` and `Size`.
    seen: Vec<String>,
}

impl ScopeReader<'_> {
    /// `prefix` is the section's name and a dot, or is empty for the top of the scope.
    fn read_section(&mut self, prefix: &str, table: &DeTable) {
        for (key, value) in table {
            if self.document.mistakes.len() >= MAX_MISTAKES {
                break;
            }
            self.read_entry(&format!("{prefix}{}", key.get_ref()), value);
        }
    }

    fn read_entry(&mut self, written: &str, value: &Spanned<DeValue>) {
        let offset = value.span().start;
        let value = value.get_ref();
        let name = self.full_name(written, value);
        let shown = format!("{}{name}", self.outer);
        let prefix = format!("{name}.");

        let outcome = if let Some(example) = self.scope.names().find(|known| known.starts_with(&prefix)) {
            if let Some(table) = value.as_table() {
                self.read_section(&prefix, table);
                return;
            }
            Err(Mistake::SectionAsOption { name: shown, example })
        } else if self.seen.contains(&name) {
            Err(Mistake::SetTwice { name: shown })
        } else if self.scope.names().any(|known| known == name) {
            self.read_known(&name, value, offset).map_err(|source| Mistake::Value { name: shown, source })
        } else {
            Err(self.scope.diagnose(&self.outer, written, value))
        };
        self.seen.push(name);
        if let Err(mistake) = outcome {
            self.document.add_mistake(offset, mistake);
        }
    }

    /// The usual spelling of a name. Outside the main scope `keys.` may be left out, and this puts it back.
    fn full_name(&self, written: &str, value: &DeValue) -> String {
        let name = canonical(written);
        // A table called `sets` defines sets, while the option `keys.sets` lists them.
        let defines_sets = name == "sets" && value.is_table();
        if self.scope == Scope::Main || defines_sets {
            return name;
        }
        let under_keys = format!("keys.{name}");
        if scope::known_names().any(|known| known == under_keys) { under_keys } else { name }
    }

    /// Reads an option, the includes, a key table, a set's programs, or the table that holds the inits or the sets.
    fn read_known(&mut self, name: &str, value: &DeValue, offset: usize) -> Result<(), ValueError> {
        if let Some(option) = OPTIONS.iter().find(|option| canonical(option.name) == name) {
            return self.read_option(option, value, offset);
        }
        if name == scope::INCLUDE {
            return self.read_includes(value, offset);
        }
        if let (scope::PROGRAMS, Some(set)) = (name, self.set.clone()) {
            let programs = value::list(value::program_name)(value)?;
            self.patch().values.set_programs.insert(set, programs);
            return Ok(());
        }
        let table = value.as_table().ok_or(ValueError::NotATable)?;
        if let Some(kind) = KeyTable::all().find(|kind| kind.name() == name) {
            self.read_key_table(kind, table);
        } else {
            for (key, body) in table {
                self.read_init_or_set(name, key.get_ref(), body);
            }
        }
        Ok(())
    }

    fn read_includes(&mut self, value: &DeValue, offset: usize) -> Result<(), ValueError> {
        let names = value::list(value::text)(value)?;
        let items = value.as_array().map_or(&[][..], |items| items);
        for (index, name) in names.iter().enumerate() {
            let offset = items.get(index).map_or(offset, |item| item.span().start);
            self.document.includes.push(Located { offset, item: paths::resolve(name, &self.document.path) });
        }
        Ok(())
    }

    /// Returns whether the option is a theme, and its value the name of a file.
    fn read_theme_file(&mut self, option: &OptionEntry, value: &DeValue) -> Result<bool, ValueError> {
        let scheme = match option.name {
            "colors.dark_theme" => Scheme::Dark,
            "colors.light_theme" => Scheme::Light,
            _ => return Ok(false),
        };
        let Some(path) = theme_path(value, &self.document.path) else { return Ok(false) };
        let theme = foreign::theme::read(&path, scheme, &mut self.document.theme_files)?;
        let colors = &mut self.patch().values.colors;
        match scheme {
            Scheme::Dark => colors.dark_theme = theme,
            Scheme::Light => colors.light_theme = theme,
        }
        Ok(true)
    }

    fn read_option(
        &mut self,
        option: &'static OptionEntry,
        value: &DeValue,
        offset: usize,
    ) -> Result<(), ValueError> {
        if !self.read_theme_file(option, value)? {
            (option.set)(&mut self.patch().values, value)?;
        }
        let patch = self.patch();
        patch.options.push(option);
        // These two options can use names that have to be defined somewhere.
        match option.name {
            "keys.prefix" => {
                let prefixes = patch.values.keys.prefix.clone().unwrap_or_default();
                self.note_used_keys(&prefixes, offset);
                self.document.aliases.add_prefixes(&prefixes);
            }
            "keys.sets" => {
                for set in patch.values.keys.sets.clone() {
                    self.document.add_use(offset, InventedName::Set(set));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn read_key_table(&mut self, kind: KeyTable, table: &DeTable) {
        for KeyEntry { offset, written, value, rule } in key_tables::read(kind, table, &self.outer) {
            let rule = match rule {
                Ok(rule) => rule,
                Err(error) => {
                    self.document.add_mistake(offset, Mistake::KeyEntry(error));
                    continue;
                }
            };
            self.note_used_names(&rule, offset);
            for name in names::produced_by(&rule) {
                self.document.defines.insert(InventedName::Key(name));
            }
            self.document.aliases.add_rule(&rule);
            if let Some(warning) = warning::of_entry(written, value, &rule, &self.outer) {
                self.document.add_warning(offset, warning);
            } else if let Some(item) = Invention::of_entry(written, value, &rule, &self.outer) {
                self.document.inventions.push(Located { offset, item });
            }
            self.rules().push(rule);
        }
    }

    /// Reads `[init.NAME]` or `[sets.NAME]`.
    fn read_init_or_set(&mut self, section: &str, name: &str, body: &Spanned<DeValue>) {
        let outer = format!("{}{section}.{name}.", self.outer);
        let Some(table) = body.get_ref().as_table() else {
            let name = outer.trim_end_matches('.').into();
            self.document
                .add_mistake(body.span().start, Mistake::Value { name, source: ValueError::NotATable });
            return;
        };
        if section == "init"
            && let Some(term) = emacs::init_terminal(name)
        {
            let written = outer.trim_end_matches('.').into();
            self.document.add_warning(body.span().start, Warning::EmacsInit { written, term });
        }
        let document = &mut *self.document;
        let name = Some(canonical(name));
        let seen = Vec::new();
        let mut inner = if section == "init" {
            ScopeReader { document, scope: Scope::Init, init: name, set: None, outer, seen }
        } else {
            ScopeReader { document, scope: Scope::Set, init: self.init.clone(), set: name, outer, seen }
        };
        inner.declare();
        inner.read_section("", table);
    }

    /// Adds this scope's init or set to the document, since it counts even if it turns out to be empty.
    fn declare(&mut self) {
        if let Some(name) = &self.init {
            self.document.inits.entry(name.clone()).or_default();
        }
        if let Some(name) = self.set.clone() {
            self.document.defines.insert(InventedName::Set(name.clone()));
            self.patch().values.sets.entry(name).or_default();
        }
    }

    /// The patch that this scope's options and rules go into.
    fn patch(&mut self) -> &mut Patch {
        match &self.init {
            Some(name) => self.document.inits.entry(name.clone()).or_default(),
            None => &mut self.document.top,
        }
    }

    /// The list in that patch that this scope's rules go into.
    fn rules(&mut self) -> &mut Vec<Rule> {
        match self.set.clone() {
            Some(name) => self.patch().values.sets.entry(name).or_default(),
            None => &mut self.patch().values.rules,
        }
    }

    fn note_used_names(&mut self, rule: &Rule, offset: usize) {
        if let Rule::Map(_, keys, _) | Rule::Bind(_, keys, _) = rule {
            self.note_used_keys(keys, offset);
        }
        let Rule::Bind(_, _, Some(command)) = rule else { return };
        match command {
            Command::Keys(keys) => self.note_used_keys(keys, offset),
            Command::Switch(Switch::Translate(from, _)) => self.note_used_keys(&[*from], offset),
            Command::Switch(switch) if let Some(set) = switch.set_name() => {
                self.document.add_use(offset, InventedName::Set(set.into()));
            }
            _ => {}
        }
    }

    fn note_used_keys(&mut self, keys: &[Key], offset: usize) {
        for name in keys.iter().filter_map(|key| key.custom_name()) {
            self.document.add_use(offset, InventedName::Key(name));
        }
    }
}
