//! What one file, or one `-o`, says.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::PathBuf;

use super::aliases::AliasUses;
use super::mistake::{MAX_MISTAKES, Mistake};
use super::names::{InventedName, NameSet};
use super::options::{Config, OptionEntry};
use super::text;
use super::warning::{Invention, Warning};

/// Changes to lay over a [`Config`]: new values for some options, and more rules.
#[derive(Default)]
pub struct Patch {
    /// All of its rules and sets count, but only those of its options that `options` lists.
    pub values: Config,
    pub options: Vec<&'static OptionEntry>,
}

impl Patch {
    pub fn apply(&self, config: &mut Config) {
        for option in &self.options {
            (option.copy)(config, &self.values);
        }
        config.rules.extend_from_slice(&self.values.rules);
        for (name, rules) in &self.values.sets {
            config.sets.entry(name.clone()).or_default().extend_from_slice(rules);
        }
        config.set_programs.extend(self.values.set_programs.clone());
    }
}

/// Something from a document, with the byte offset in the text at which it was written.
pub struct Located<T> {
    pub offset: usize,
    pub item: T,
}

/// One config file, profile or override after it has been read. It owns the text, the changes that the
/// text asks for, and the mistakes in it.
#[derive(Default)]
pub struct Document {
    /// Each message starts with this, which is the file's path or the `-o` with its name.
    pub label: String,
    /// The file from which relative paths start. This is empty for an override.
    pub path: PathBuf,
    pub includes: Vec<Located<PathBuf>>,
    /// How many documents its includes have given, with theirs. They come right before it.
    pub included_count: usize,
    /// The files that its themes come from, whether or not they could be read.
    pub theme_files: Vec<PathBuf>,
    /// An override has no text, and neither has a file that could not be read.
    pub text: Option<String>,
    /// The changes that are outside every init.
    pub top: Patch,
    /// The changes of each `[init.NAME]`.
    pub inits: BTreeMap<String, Patch>,
    pub defines: NameSet,
    pub uses: Vec<Located<InventedName>>,
    pub aliases: AliasUses,
    pub inventions: Vec<Located<Invention>>,
    pub mistakes: Vec<Located<Mistake>>,
    pub warnings: Vec<Located<Warning>>,
}

impl Document {
    pub fn add_mistake(&mut self, offset: usize, mistake: Mistake) {
        self.mistakes.push(Located { offset, item: mistake });
    }

    pub fn add_warning(&mut self, offset: usize, warning: Warning) {
        self.warnings.push(Located { offset, item: warning });
    }

    pub fn add_use(&mut self, offset: usize, name: InventedName) {
        self.uses.push(Located { offset, item: name });
    }

    pub fn is_valid(&self) -> bool {
        self.mistakes.is_empty()
    }

    pub fn uses_unknown(&self, defined: &NameSet) -> bool {
        self.uses.iter().any(|name| !defined.allows(&name.item))
    }

    /// Adds a mistake for each use of a name that is not `defined`, and then puts all the mistakes in the
    /// order of the text.
    pub fn report_unknown(&mut self, defined: &NameSet) {
        for name in self.uses.iter().filter(|name| !defined.allows(&name.item)).take(MAX_MISTAKES) {
            let mistake = Mistake::UnknownName(defined.unknown(&name.item));
            self.mistakes.push(Located { offset: name.offset, item: mistake });
        }
        // A cause such as `io::Error` cannot be compared, so mistakes go by their messages.
        let identity = |mistake: &Located<Mistake>| (mistake.offset, mistake.item.to_string());
        self.mistakes.sort_by_cached_key(identity);
        self.mistakes.dedup_by_key(|mistake| identity(mistake));
    }

    /// The message for each mistake.
    pub fn errors(&self) -> impl Iterator<Item = String> {
        self.mistakes.iter().take(MAX_MISTAKES).map(|mistake| self.locate(mistake.offset, &mistake.item))
    }

    pub fn invents_unused(&self, used: &NameSet) -> bool {
        self.inventions.iter().any(|invention| !invention.item.is_used(used))
    }

    /// Adds a warning for each entry that produces an invented key which is not `used`, and then puts all the
    /// warnings in the order of the text.
    pub fn report_unused(&mut self, used: &NameSet) {
        let unused = self.inventions.iter().filter(|invention| !invention.item.is_used(used));
        for Located { offset, item } in unused.take(MAX_MISTAKES) {
            self.warnings.extend(item.warning(used).map(|item| Located { offset: *offset, item }));
        }
        self.warnings.sort_by_key(|warning| warning.offset);
    }

    /// The message for each warning that is urgent, or for each that is not. A document with a mistake has
    /// none, since the mistake can be their cause.
    pub fn warnings(&self, is_urgent: bool) -> impl Iterator<Item = String> {
        let wanted =
            self.warnings.iter().filter(move |it| self.is_valid() && it.item.is_urgent() == is_urgent);
        wanted.take(MAX_MISTAKES).map(|it| self.locate(it.offset, &format!("warning: {}", it.item)))
    }

    /// The label, and the line of an offset.
    pub fn place(&self, offset: usize) -> String {
        match &self.text {
            Some(text) => format!("{}:{}", self.label, text::line_number(text, offset)),
            None => self.label.clone(),
        }
    }

    fn locate(&self, offset: usize, message: &impl Display) -> String {
        format!("{}: {message}", self.place(offset))
    }

    /// The other files that it names.
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.includes.iter().map(|include| &include.item).chain(&self.theme_files)
    }
}
