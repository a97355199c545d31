//! Asking the tables about keys, without moving any.

use super::{Pipeline, Queues};
use crate::keys::table::Match;
use crate::keys::{Action, Command, Key, Keysym, LoneKey, Press, Stage, defaults, spell};

/// How some keys would compare with the bindings, if they reached the keymaps unchanged.
#[derive(PartialEq, Eq)]
pub enum KeymapMatch {
    /// The keys complete a binding.
    Whole,
    /// The keys are the start of a binding.
    Partial,
    None,
}

impl Pipeline {
    /// Whether any table has a use for the press at this point. A modifier or a dead key counts as a key only
    /// then.
    pub fn has_use_for(&self, press: &Press) -> bool {
        press.readings().any(|key| self.has_use(self.with_extra_modifiers(key)))
    }

    /// Whether a modifier or a dead key is to enter the pipeline as a key.
    pub fn takes(&self, lone: &LoneKey) -> bool {
        match lone {
            LoneKey::Pressed(press) => self.has_use_for(press),
            LoneKey::Remapped(key) => self.continues(*key),
        }
    }

    pub(super) fn has_use(&self, key: Key) -> bool {
        self.translation(key).is_some() || self.continues(key)
    }

    /// The mouse gets none, or the wheel would zoom while Ctrl is locked.
    pub(super) fn with_extra_modifiers(&self, key: Key) -> Key {
        if key.click().is_some() { key } else { key.with(self.layers.extra_modifiers()) }
    }

    /// Only a window can make a key into a modifier, and it does so before the pipeline. In a tty the key
    /// stays itself, rather than going dead.
    pub(super) fn translation(&self, key: Key) -> Option<Key> {
        self.tables.translation(key).filter(|&result| !result.is_modifier() || self.continues(result))
    }

    /// Whether `key` starts or goes on with an entry of a table after `translate`.
    pub fn continues(&self, key: Key) -> bool {
        self.ends_in_entry(Stage::FunctionKeys, &self.queues.for_function_keys, key)
            || self.continues_after_function_keys(key)
    }

    fn continues_after_function_keys(&self, key: Key) -> bool {
        let Queues { for_function_keys, for_key_translation, .. } = &self.queues;
        self.ends_in_entry(
            Stage::KeyTranslation,
            &[&for_key_translation[..], for_function_keys].concat(),
            key,
        ) || self.match_keymaps(for_function_keys, &[key]) != KeymapMatch::None
    }

    fn ends_in_entry(&self, stage: Stage, waiting: &[Key], key: Key) -> bool {
        let keys = [waiting, &[key]].concat();
        (0..keys.len()).any(|start| self.tables.map(stage).has_under(&keys[start..]))
    }

    /// The first reading of a press that some table has a use for.
    pub(super) fn choose_reading(&self, press: &Press) -> Key {
        // An entry for the very bytes comes first, unless it is in `function-keys`, which yields to the rest.
        let is_claimed = |&key: &Key| {
            key.host_bytes().is_some()
                && (self.translation(key).is_some() || self.continues_after_function_keys(key))
        };
        // Many terminals send the bytes of Find for Home, and those of Help for F15. No default may take
        // those.
        let is_only_default = |key: Key| {
            [Keysym::Find, Keysym::Help].map(Key::plain).contains(&key)
                && self.translation(key).is_none()
                && self.tables.bindings.get(&[key]).is_some_and(|binding| binding.is_default)
        };
        let has_use = |&key: &Key| self.has_use(self.with_extra_modifiers(key)) && !is_only_default(key);
        let useful = || press.readings().filter(has_use).min_by_key(|&key| self.ends_yielding_default(key));
        press.readings().find(is_claimed).or_else(useful).unwrap_or(press.key)
    }

    /// A default that gives way to the user's entries does so for the other readings of a press too, as
    /// `prefix tab` does for `prefix C-i`.
    fn ends_yielding_default(&self, key: Key) -> bool {
        let binding = self.tables.bindings.get(&[&self.pending()[..], &[key]].concat());
        self.translation(key).is_none()
            && binding.is_some_and(|binding| {
                binding.is_default && defaults::is_yielding(binding.keymap, &binding.command)
            })
    }

    /// Whether some table has an entry that starts with the `pending` keys and then `key`.
    pub(super) fn goes_on(&self, pending: &[Key], key: Key) -> bool {
        let keys = [pending, &[key]].concat();
        self.tables.bindings.has_under(&keys)
            || Stage::TABLES.into_iter().any(|stage| self.tables.map(stage).has_under(&keys))
    }

    /// Matches `keys` as if they came after every key that is past `function-keys`, and then after `earlier`.
    pub(super) fn match_keymaps(&self, earlier: &[Key], keys: &[Key]) -> KeymapMatch {
        let bindings = &self.tables.bindings;
        let mut begun = self.queues.begun.clone();
        for &key in self.queues.for_keymaps.iter().chain(&self.queues.for_key_translation).chain(earlier) {
            begun.push(key);
            if !matches!(bindings.find(&begun), Match::Partial) {
                begun.clear();
            }
        }
        begun.extend(keys);
        match bindings.find(&begun) {
            Match::Whole(..) => KeymapMatch::Whole,
            Match::Partial => KeymapMatch::Partial,
            Match::None => KeymapMatch::None,
        }
    }

    /// The keys that may follow the pending ones, and what each would do.
    pub fn choices(&self) -> Vec<(String, String)> {
        let pending = self.pending();
        let mut choices = Vec::new();
        let translating = &pending[self.queues.begun.len()..];
        for (stage, waiting) in
            [(Stage::FunctionKeys, &self.queues.for_function_keys[..]), (Stage::KeyTranslation, translating)]
        {
            if waiting.is_empty() {
                continue;
            }
            for (from, to) in self.tables.map(stage).under(waiting) {
                choices.push((spell(&from[waiting.len()..]), spell(to)));
            }
        }
        // The two that lead to all the rest come first, since a small screen cuts the list short.
        let mut bindings: Vec<_> = self.tables.bindings.under(&pending).collect();
        bindings.sort_by_key(|(_, binding)| {
            !matches!(binding.command, Command::Action(Action::Help | Action::ListActions))
        });
        for (keys, binding) in bindings {
            if keys.len() > pending.len() {
                choices.push((spell(&keys[pending.len()..]), binding.command.to_string()));
            }
        }
        choices
    }
}
