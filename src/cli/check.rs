//! `keycap check`: mistakes in the config, and entries that a terminal cannot send.

use std::collections::BTreeSet;

use super::{Failure, host, print_lines, valid, warn};
use crate::config::ConfigSource;
use crate::keys::{Key, Keymap, Pipeline, Setup, Stage, Tables, spell};
use crate::tty::{Decoder, Host, Reach};

pub fn run(source: &ConfigSource) -> Result<(), Failure> {
    let mut loaded = source.load();
    loaded.warnings.iter().for_each(|warning| warn(warning));
    if source.term.is_none() {
        let in_profiles =
            source.check_profiles().into_iter().filter(|error| !loaded.file_errors.contains(error));
        let in_profiles: BTreeSet<String> = in_profiles.collect();
        loaded.file_errors.extend(in_profiles);
        return valid(loaded).map(drop);
    }
    let loaded = valid(loaded)?;
    let (host, setup) = (host::find(source, &loaded)?, loaded.config.key_setup());
    let mut lines = troubles(&host, setup.clone());
    for name in loaded.config.sets.keys() {
        let with_set = troubles(&host, Setup { enabled: vec![name.clone()], ..setup.clone() });
        let added: Vec<_> = with_set.into_iter().filter(|line| !lines.contains(line)).collect();
        lines.extend(
            added.into_iter().map(|(is_default, line)| (is_default, format!("with the set {name}, {line}"))),
        );
    }
    lines.sort_by_key(|(is_default, _)| *is_default);
    print_lines(lines.into_iter().map(|(_, line)| line))
}

fn troubles(host: &Host, setup: Setup) -> Vec<(bool, String)> {
    let pipeline = Pipeline::new(setup);
    let review = Review {
        term: &host.name,
        decoder: Decoder::new(host, &pipeline.tables().decode),
        tables: pipeline.tables(),
    };
    let mut lines = Vec::new();
    for stage in Stage::TABLES {
        let entries: Vec<_> = pipeline.tables().map(stage).iter().map(|(keys, _)| (keys, false)).collect();
        lines.extend(review.table(&format!("keys.{}", stage.name()), &entries, stage as usize));
    }
    for keymap in Keymap::ALL {
        let tables = pipeline.layers().tables(&[keymap]);
        let entries: Vec<_> =
            tables.bindings.iter().map(|(keys, binding)| (keys, binding.is_default)).collect();
        let found = review.table(&format!("bind.{}", keymap.name()), &entries, usize::MAX);
        // The modes have the same defaults under many keys, and listing each would bury the rest.
        lines.extend(found.into_iter().filter(|(is_default, _)| !is_default || keymap == Keymap::Global));
    }
    lines
}

struct Review<'a> {
    term: &'a str,
    decoder: Decoder,
    tables: &'a Tables,
}

impl Review<'_> {
    /// A line for each entry with trouble, and whether that entry is a default. `place` is the table's
    /// among the stages.
    fn table(&self, name: &str, entries: &[(&[Key], bool)], place: usize) -> Vec<(bool, String)> {
        let line = |&(keys, is_default): &(&[Key], bool)| {
            let trouble = (0..keys.len()).find_map(|index| {
                let is_rival = |other: Key| {
                    entries.iter().any(|(known, _)| known.starts_with(&[&keys[..index], &[other]].concat()))
                };
                let merges = keys[index] == Key::typing('\x1b') && keys.len() > index + 1;
                let merged = merges
                    .then(|| format!("{} cannot tell escape and a key soon after from Meta", self.term));
                self.trouble(keys[index], is_rival)
                    .or(merged)
                    .filter(|_| !self.is_produced(keys[index], place))
            })?;
            Some((
                is_default,
                format!(
                    "{name} \"{}\"{}: {trouble}",
                    spell(keys),
                    if is_default { " (default)" } else { "" }
                ),
            ))
        };
        entries.iter().filter_map(line).collect()
    }

    /// Whether an earlier table makes the key from keys that the terminal has.
    fn is_produced(&self, key: Key, place: usize) -> bool {
        Stage::TABLES.into_iter().filter(|&stage| (stage as usize) < place).any(|stage| {
            let arrives =
                |&key: &Key| self.trouble(key, |_| false).is_none() || self.is_produced(key, stage as usize);
            self.tables.map(stage).iter().any(|(from, to)| to.contains(&key) && from.iter().all(arrives))
        })
    }

    /// `is_rival` says whether the table has an entry for another key in the same place.
    fn trouble(&self, key: Key, is_rival: impl Fn(Key) -> bool) -> Option<String> {
        let (term, Reach { arrives_as, has_extended_form }) = (self.term, self.decoder.reach(key));
        let unless = if has_extended_form { ", unless it has extended keys" } else { "" };
        let Some(press) = arrives_as else { return Some(format!("{term} cannot send {key}{unless}")) };
        if !press.readings().any(|reading| reading == key) {
            return Some(format!("{term} cannot send {key}{unless}; it arrives as {}", press.key));
        }
        let other =
            press.readings().find(|&other| other != key && (other == press.key || is_rival(other)))?;
        Some(format!("{term} cannot tell {key} from {other}{unless}"))
    }
}
