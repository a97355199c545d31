//! The tables in force: the defaults, the config and the enabled sets, laid over each other.

use super::table::Table;
use super::{Command, Key, Keymap, Mods, PREFIX, Rule, Stage, defaults};

/// A command that some keys are bound to, and where the binding came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub command: Command,
    pub keymap: Keymap,
    pub is_default: bool,
}

/// The tables that a pipeline looks keys up in. They are rebuilt whenever the config, the enabled sets or the
/// active keymaps change.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// The config's entries for decoding a host terminal: its bytes, and each key that they may be.
    pub decode: Vec<(Vec<u8>, Vec<Key>)>,
    /// The translation tables, by [`Stage`].
    maps: [Table<Vec<Key>>; Stage::ALL.len()],
    /// The active keymaps, merged into one table.
    pub bindings: Table<Binding>,
}

impl Tables {
    /// A later rule wins over an earlier one, and a later keymap over every rule of an earlier one.
    pub(super) fn new(prefix: Key, rules: &[&Rule], keymaps: &[Keymap]) -> Self {
        let mut tables = Self::default();
        for rule in rules {
            match rule {
                Rule::Decode(bytes, keys) => tables.decode.push((bytes.clone(), resolve(keys, prefix))),
                Rule::Map(stage, from, to) => {
                    let to = to.as_deref().map(|to| resolve(to, prefix));
                    tables.maps[*stage as usize].set(resolve(from, prefix), to);
                }
                Rule::Bind(..) => {}
            }
        }

        // In line mode, C-c is a second prefix.
        let line_prefix = Key::new('c', Mods::CTRL);
        let is_prefix =
            |keys: &[Key]| keys == [prefix] || keys == [line_prefix] && keymaps.contains(&Keymap::Line);
        for &keymap in keymaps {
            if keymap == Keymap::Line {
                tables.share_prefix(prefix, line_prefix);
            }
            for (keys, command) in defaults::bindings(keymap) {
                // A mode's own default never takes a prefix away.
                if keymap == Keymap::Global || !is_prefix(&keys) {
                    let binding = Binding { command, keymap, is_default: true };
                    tables.bindings.set(resolve(&keys, prefix), Some(binding));
                }
            }
            tables.bind_rules(rules, keymap, prefix);
        }
        tables
    }

    /// Applies those of the rules that belong to `keymap`.
    fn bind_rules(&mut self, rules: &[&Rule], keymap: Keymap, prefix: Key) {
        for rule in rules {
            if let Rule::Bind(rule_keymap, keys, command) = rule
                && *rule_keymap == keymap
            {
                let command = match command {
                    Some(Command::Keys(sent)) => Some(Command::Keys(resolve(sent, prefix))),
                    other => other.clone(),
                };
                let binding = command.map(|command| Binding { command, keymap, is_default: false });
                self.bindings.set(resolve(keys, prefix), binding);
            }
        }
    }

    /// Copies each binding that starts with `prefix` to one that starts with `other`.
    fn share_prefix(&mut self, prefix: Key, other: Key) {
        let mut copies = Vec::new();
        for (keys, binding) in self.bindings.under(&[prefix]) {
            if keys.len() > 1 {
                copies.push(([&[other], &keys[1..]].concat(), binding.clone()));
            }
        }
        for (keys, binding) in copies {
            self.bindings.set(keys, Some(binding));
        }
    }

    pub fn map(&self, stage: Stage) -> &Table<Vec<Key>> {
        &self.maps[stage as usize]
    }
}

/// Applies [`with_prefix`] to each key of a sequence.
fn resolve(keys: &[Key], prefix: Key) -> Vec<Key> {
    keys.iter().map(|&key| with_prefix(key, prefix)).collect()
}

/// Puts the key that `prefix` stands for in its place.
pub fn with_prefix(key: Key, prefix: Key) -> Key {
    match key.custom_name() {
        Some(name) if name.as_str() == PREFIX => prefix.with(key.mods()),
        _ => key,
    }
}
