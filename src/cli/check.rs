//! `keycap check`: mistakes in the config, and entries that a terminal cannot send.

use super::{Failure, host, print_lines, valid, warn};
use crate::config::{Config, ConfigSource, Loaded};
use crate::keys::{Key, Keymap, Pipeline, Setup, Stage, Tables, spell};
use crate::tty::{Decoder, Host, KeySupport};

pub fn run(source: &ConfigSource) -> Result<(), Failure> {
    let mut loaded = source.load();
    let mut warnings = warnings_of(&loaded);
    #[cfg(feature = "window")]
    for problem in crate::window::font_problems(&loaded.config.font) {
        warnings.push(format!("warning: {problem}"));
    }
    if source.term.is_none() {
        // Each terminal is loaded together with the main file, whose messages must not be repeated.
        for term in source.users_terminals() {
            let for_term = ConfigSource { term: Some(term), ..source.clone() }.load();
            add_new(&mut warnings, warnings_of(&for_term));
            add_new(&mut loaded.file_errors, for_term.file_errors);
        }
    }
    for warning in &warnings {
        warn(warning);
    }
    let loaded = valid(loaded)?;
    if source.term.is_none() {
        return Ok(());
    }

    let host = host::find(source, &loaded)?;
    let mut setup = loaded.config.key_setup();
    let mut findings = drop_unsendable_prefixes(&host, &mut setup);
    findings.extend(check_tables(&host, setup.clone()));
    for name in loaded.config.sets.keys() {
        let mut with_set = check_tables(&host, Setup { enabled: vec![name.clone()], ..setup.clone() });
        with_set.retain(|finding| !findings.contains(finding));
        for finding in with_set {
            findings.push(Finding { line: format!("with the set {name}, {}", finding.line), ..finding });
        }
    }
    // The user's own entries come first.
    findings.sort_by_key(|finding| finding.is_default);
    print_lines(findings.into_iter().map(|finding| finding.line))
}

fn add_new(messages: &mut Vec<String>, more: Vec<String>) {
    for message in more {
        if !messages.contains(&message) {
            messages.push(message);
        }
    }
}

fn warnings_of(loaded: &Loaded) -> Vec<String> {
    [&loaded.warnings[..], &loaded.remarks, &hidden_prefixes(&loaded.config)].concat()
}

/// Warns of each entry that takes a prefix away in char mode or in line mode.
fn hidden_prefixes(config: &Config) -> Vec<String> {
    let pipeline = Pipeline::new(config.key_setup());
    let mut prefixes = pipeline.layers().prefixes();
    if config.keys.prefix.is_none() {
        // The second default is only a spare, and gives way to any entry.
        prefixes.truncate(1);
    }
    let mut warnings = Vec::new();
    for keymap in [Keymap::Char, Keymap::Line] {
        let tables = pipeline.layers().tables(&[Keymap::Global, keymap]);
        let warning = |&prefix: &Key| {
            let table = table_that_hides(prefix, &tables)?;
            Some(format!(
                "warning: `{prefix}` in `{table}` hides every command that starts with that prefix; remove the \
                 entry, or set `keys.prefix` to another key or to \"none\""
            ))
        };
        add_new(&mut warnings, prefixes.iter().filter_map(warning).collect());
    }
    warnings
}

fn table_that_hides(prefix: Key, tables: &Tables) -> Option<String> {
    if let Some(binding) = tables.bindings.get(&[prefix]).filter(|binding| !binding.is_default) {
        return Some(format!("bind.{}", binding.keymap.name()));
    }
    // An entry of `function-keys` yields to the bindings, and so hides none.
    let hides = |&stage: &Stage| {
        let Some(result) = tables.map(stage).get(&[prefix]) else { return false };
        // After a swap, another key does the prefix's job.
        let mut later = Stage::TABLES.into_iter().skip_while(|&other| other != stage);
        let is_replaced =
            later.any(|later| tables.map(later).iter().any(|(_, to)| to.last() == Some(&prefix)));
        !is_replaced && !result.last().is_some_and(|key| tables.prefixes.contains(key))
    };
    let stage = [Stage::Translate, Stage::KeyTranslation].into_iter().find(hides)?;
    Some(format!("keys.{}", stage.name()))
}

/// One line of the report, about an entry that the terminal cannot send or cannot tell from another.
#[derive(PartialEq)]
struct Finding {
    line: String,
    is_default: bool,
}

/// The keys of one entry of a table, and whether the entry is one of Keycap's defaults.
struct CheckedEntry<'a> {
    keys: &'a [Key],
    is_default: bool,
}

/// Reports once each of the user's prefixes that the terminal cannot send, rather than with every binding.
fn drop_unsendable_prefixes(host: &Host, setup: &mut Setup) -> Vec<Finding> {
    let pipeline = Pipeline::new(setup.clone());
    let checker = TableChecker::new(host, pipeline.tables());
    let mut findings = Vec::new();
    let Some(prefixes) = &mut setup.prefixes else { return findings };
    for prefix in std::mem::take(prefixes) {
        match checker.sequence_problem(&[prefix], &[], &Stage::TABLES) {
            Some(problem) => findings
                .push(Finding { line: format!("keys.prefix \"{prefix}\": {problem}"), is_default: false }),
            None => prefixes.push(prefix),
        }
    }
    findings
}

/// Checks every translation table and every keymap.
fn check_tables(host: &Host, setup: Setup) -> Vec<Finding> {
    let pipeline = Pipeline::new(setup);
    let tables = pipeline.tables();
    let checker = TableChecker::new(host, tables);
    let mut findings = checker.check_modifiers();
    for (index, stage) in Stage::TABLES.into_iter().enumerate() {
        let entries: Vec<_> = tables
            .map(stage)
            .iter()
            .filter(|&(from, to)| !changes_modifier(stage, from, to))
            .map(|(keys, _)| CheckedEntry { keys, is_default: false })
            .collect();
        findings.extend(checker.check(&format!("keys.{}", stage.name()), &entries, &Stage::TABLES[..index]));
    }
    for keymap in Keymap::ALL {
        let bindings = pipeline.layers().tables(&[keymap]).bindings;
        let entries: Vec<_> = bindings
            .iter()
            .filter(|(_, binding)| !binding.is_repeat)
            .filter(|(keys, binding)| !binding.is_default || keys[0].click().is_none())
            .map(|(keys, binding)| CheckedEntry { keys, is_default: binding.is_default })
            .collect();
        let found = checker.check(&format!("bind.{}", keymap.name()), &entries, &Stage::TABLES);
        // The modes have the same defaults under many keys, and listing each would bury the rest.
        findings.extend(found.into_iter().filter(|finding| !finding.is_default || keymap == Keymap::Global));
    }
    findings
}

/// Whether an entry makes a key into a modifier, or a modifier into another key.
fn changes_modifier(stage: Stage, from: &[Key], to: &[Key]) -> bool {
    stage == Stage::Translate && from.iter().chain(to).any(|key| key.is_modifier())
}

/// Compares the entries of tables with what one kind of terminal can send. It owns that terminal's decoder.
struct TableChecker<'a> {
    term: &'a str,
    has_mouse: bool,
    decoder: Decoder,
    tables: &'a Tables,
}

impl<'a> TableChecker<'a> {
    fn new(host: &'a Host, tables: &'a Tables) -> Self {
        Self { term: &host.name, has_mouse: host.features.mouse, decoder: Decoder::new(host, tables), tables }
    }

    fn check_modifiers(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (from, to) in self.tables.map(Stage::Translate).iter() {
            if changes_modifier(Stage::Translate, from, to) {
                let problem = "cannot remap modifiers, like any tty; this works only in the window";
                let line = format!("keys.translate \"{}\": {} {problem}", spell(from), self.term);
                findings.push(Finding { line, is_default: false });
            }
        }
        findings
    }

    /// Checks the table that is called `name`. Keys go through the `earlier` stages before they reach it.
    fn check(&self, name: &str, entries: &[CheckedEntry], earlier: &[Stage]) -> Vec<Finding> {
        let mut findings = Vec::new();
        for &CheckedEntry { keys, is_default } in entries {
            if let Some(problem) = self.sequence_problem(keys, entries, earlier) {
                let origin = if is_default { " (default)" } else { "" };
                let line = format!("{name} \"{}\"{origin}: {problem}", spell(keys));
                findings.push(Finding { line, is_default });
            }
        }
        findings
    }

    /// The first problem among the keys of one entry. `entries` are all those of its table.
    fn sequence_problem(&self, keys: &[Key], entries: &[CheckedEntry], earlier: &[Stage]) -> Option<String> {
        for (index, &key) in keys.iter().enumerate() {
            let has_entry = |other: Key| {
                let start = [&keys[..index], &[other]].concat();
                entries.iter().any(|entry| entry.keys.starts_with(&start))
            };
            let mut problem = self.key_problem(key, has_entry);
            if problem.is_none() && key == Key::typing('\x1b') && index + 1 < keys.len() {
                problem = Some(format!("{} cannot tell escape and a key soon after from Meta", self.term));
            }
            if problem.is_some() && !self.is_produced(key, earlier) {
                return problem;
            }
        }
        None
    }

    /// Whether one of these stages makes the key from keys that the terminal can send.
    fn is_produced(&self, key: Key, stages: &[Stage]) -> bool {
        stages.iter().enumerate().any(|(index, &stage)| {
            let arrives = |&key: &Key| {
                self.key_problem(key, |_| false).is_none() || self.is_produced(key, &stages[..index])
            };
            self.tables.map(stage).iter().any(|(from, to)| to.contains(&key) && from.iter().all(arrives))
        })
    }

    /// `has_entry` says whether the table has an entry with some other key in the place of `key`.
    fn key_problem(&self, key: Key, has_entry: impl Fn(Key) -> bool) -> Option<String> {
        let term = self.term;
        if key.click().is_some() {
            return (!self.has_mouse).then(|| format!("{term} has no mouse"));
        }
        if key.host_bytes().is_some() {
            return None;
        }
        let KeySupport { arrives_as, has_extended_form, .. } = self.decoder.key_support(key);
        let unless = if has_extended_form { ", unless it has extended keys" } else { "" };
        let Some(press) = arrives_as else { return Some(format!("{term} cannot send {key}{unless}")) };
        if !press.readings().any(|reading| reading == key) {
            return Some(format!("{term} cannot send {key}{unless}; it arrives as {}", press.key));
        }
        let other = press.readings().find(|&other| {
            other != key && other.host_bytes().is_none() && (other == press.key || has_entry(other))
        })?;
        Some(format!("{term} cannot tell {key} from {other}{unless}"))
    }
}
