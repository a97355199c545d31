//! The tables in force: the defaults, the config and the enabled sets, laid over each other.

use super::table::Table;
use super::{Command, Key, Keymap, Mods, PREFIX, Rule, Stage, defaults};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub command: Command,
    pub keymap: Keymap,
    pub is_default: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub decode: Vec<(Vec<u8>, Vec<Key>)>,
    maps: [Table<Vec<Key>>; Stage::ALL.len()],
    /// The active keymaps as one.
    pub bindings: Table<Binding>,
}

impl Tables {
    /// A later rule wins over an earlier one, and a later keymap over every rule of an earlier one.
    pub(super) fn new(prefix: Key, rules: &[&Rule], keymaps: &[Keymap]) -> Self {
        let resolve = |keys: &[Key]| keys.iter().map(|&key| with_prefix(key, prefix)).collect::<Vec<Key>>();
        let mut tables = Self::default();
        for rule in rules {
            match rule {
                Rule::Decode(bytes, keys) => tables.decode.push((bytes.clone(), resolve(keys))),
                Rule::Map(stage, from, to) => {
                    tables.maps[*stage as usize].set(resolve(from), to.as_deref().map(resolve))
                }
                Rule::Bind(..) => {}
            }
        }
        let line_prefix = Key::new('c', Mods::CTRL);
        for &keymap in keymaps {
            if keymap == Keymap::Line {
                tables.share_prefix(prefix, line_prefix);
            }
            let own = rules.iter().filter_map(|rule| match rule {
                Rule::Bind(map, keys, command) if *map == keymap => {
                    Some((keys.clone(), command.clone(), false))
                }
                _ => None,
            });
            let defaults = defaults::bindings(keymap).map(|(keys, command)| (keys, Some(command), true));
            // A mode's own default never takes a prefix away.
            let is_prefix =
                |keys: &[Key]| keys == [prefix] || keys == [line_prefix] && keymaps.contains(&Keymap::Line);
            let defaults = defaults.filter(|(keys, ..)| keymap == Keymap::Global || !is_prefix(keys));
            for (keys, command, is_default) in defaults.chain(own) {
                let command = command.map(|command| match command {
                    Command::Keys(keys) => Command::Keys(resolve(&keys)),
                    command => command,
                });
                tables
                    .bindings
                    .set(resolve(&keys), command.map(|command| Binding { command, keymap, is_default }));
            }
        }
        tables
    }

    /// Makes `other` a prefix for all that `prefix` is one for.
    fn share_prefix(&mut self, prefix: Key, other: Key) {
        let prefix = [prefix];
        let shared = self.bindings.under(&prefix).filter(|(keys, _)| keys.len() > 1);
        for (keys, binding) in shared
            .map(|(keys, binding)| ([&[other], &keys[1..]].concat(), binding.clone()))
            .collect::<Vec<_>>()
        {
            self.bindings.set(keys, Some(binding));
        }
    }

    pub fn map(&self, stage: Stage) -> &Table<Vec<Key>> {
        &self.maps[stage as usize]
    }
}

/// Puts the key that `prefix` stands for in its place.
pub fn with_prefix(key: Key, prefix: Key) -> Key {
    match key.custom_name() {
        Some(name) if name.as_str() == PREFIX => prefix.with(key.mods()),
        _ => key,
    }
}
