//! From key presses to bindings and to keys for the child.
//!
//! Keys wait in a queue before each stage, and only ever move to the next. So none is reordered, and no
//! table sees its own result. Nothing here depends on time.

use std::collections::VecDeque;

use super::table::Match;
use super::{Binding, Key, Keymap, Keysym, Layers, Press, Setup, Stage, Switch, SwitchError, Tables, spell};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A key has left a stage, as this.
    Passed(Stage, Key),
    Bound(Vec<Key>, Binding),
    /// A sequence that no keymap has.
    Unbound(Vec<Key>),
}

/// What the keymaps would make of some keys.
#[derive(PartialEq, Eq)]
enum Fate {
    Fires,
    Waits,
    Unbound,
}

pub struct Pipeline {
    layers: Layers,
    keymaps: Vec<Keymap>,
    tables: Tables,
    typed: VecDeque<Press>,
    for_function_keys: Vec<Key>,
    for_key_translation: Vec<Key>,
    for_keymaps: VecDeque<Key>,
    /// The start of a binding.
    begun: Vec<Key>,
    steps: VecDeque<Step>,
    flushing: bool,
}

impl Pipeline {
    pub fn new(setup: Setup) -> Self {
        let mut pipeline = Self {
            layers: Layers::new(setup),
            keymaps: vec![Keymap::Global, Keymap::Char],
            tables: Tables::default(),
            typed: VecDeque::new(),
            for_function_keys: Vec::new(),
            for_key_translation: Vec::new(),
            for_keymaps: VecDeque::new(),
            begun: Vec::new(),
            steps: VecDeque::new(),
            flushing: false,
        };
        pipeline.rebuild();
        pipeline
    }

    pub fn set_setup(&mut self, setup: Setup) {
        self.layers.setup = setup;
        self.rebuild();
    }

    /// From the weakest to the strongest.
    pub fn set_keymaps(&mut self, keymaps: &[Keymap]) {
        if self.keymaps != keymaps {
            self.keymaps = keymaps.into();
            self.rebuild();
        }
    }

    pub fn prefix(&self) -> Key {
        self.layers.setup.prefix
    }

    pub fn tables(&self) -> &Tables {
        &self.tables
    }

    fn rebuild(&mut self) {
        self.tables = self.layers.tables(&self.keymaps);
    }

    /// Returns what holds afterwards, for the user to read.
    pub fn switch(&mut self, switch: &Switch) -> Result<String, SwitchError> {
        let outcome = self.layers.switch(switch)?;
        self.rebuild();
        Ok(outcome)
    }

    pub fn layers(&self) -> &Layers {
        &self.layers
    }

    pub fn push(&mut self, press: Press) {
        self.typed.push_back(press);
    }

    /// Gives up waiting for the rest of any sequence, as when something else must follow its keys.
    pub fn flush(&mut self) {
        self.flushing = true;
    }

    /// Moves keys along only as far as the next step, so that an action applies to the keys after it.
    /// With `app_keypad` the child has asked for the keypad's own keys, and they do not fall back.
    pub fn next(&mut self, app_keypad: bool) -> Option<Step> {
        loop {
            if let Some(step) = self.steps.pop_front() {
                return Some(step);
            } else if let Some(key) = self.for_keymaps.pop_front() {
                self.look_up(key, app_keypad);
            } else if self.advance_key_translation(false) || self.advance_function_keys(false) {
            } else if let Some(press) = self.typed.pop_front() {
                self.enter(&press, app_keypad);
            } else if !self.flushing {
                return None;
            } else if !self.advance_function_keys(true) && !self.advance_key_translation(true) {
                self.flushing = false;
                return (!self.begun.is_empty()).then(|| Step::Unbound(std::mem::take(&mut self.begun)));
            }
        }
    }

    /// Whether any table has a use for the press, here. A modifier or dead key counts as a key only then.
    #[cfg(feature = "window")]
    pub fn has_use_for(&self, press: &Press) -> bool {
        press
            .with(self.layers.extra_modifiers())
            .readings()
            .any(|key| self.is_translated(key) || self.continues(key))
    }

    fn is_translated(&self, key: Key) -> bool {
        self.tables.map(Stage::Translate).get(&[key]).is_some()
    }

    /// Whether `key` starts or goes on with an entry of a table after `translate`.
    fn continues(&self, key: Key) -> bool {
        let ends_in_entry = |stage, waiting: &[Key]| {
            let keys = [waiting, &[key]].concat();
            (0..keys.len()).any(|start| self.tables.map(stage).has_under(&keys[start..]))
        };
        ends_in_entry(Stage::FunctionKeys, &self.for_function_keys)
            || ends_in_entry(
                Stage::KeyTranslation,
                &[&self.for_key_translation[..], &self.for_function_keys].concat(),
            )
            || self.fate(&self.for_function_keys, &[key]) != Fate::Unbound
    }

    fn enter(&mut self, press: &Press, app_keypad: bool) {
        let extra = self.layers.extra_modifiers();
        let has_use = |key: &Key| self.is_translated(key.with(extra)) || self.continues(key.with(extra));
        // Many terminals send the bytes of Find for Home, and those of Help for F15. No default may take those.
        let is_only_default = |key: &Key| {
            [Keysym::Find, Keysym::Help].map(Key::plain).contains(key)
                && !self.is_translated(*key)
                && self.tables.bindings.get(&[*key]).is_some_and(|binding| binding.is_default)
        };
        let typed = press.readings().find(|key| has_use(key) && !is_only_default(key)).unwrap_or(press.key);
        let modified = typed.with(extra);
        let source = fall_back(modified, app_keypad, |key| self.is_translated(key) || self.continues(key));
        let key = self.tables.map(Stage::Translate).get(&[source]).map_or(modified, |keys| keys[0]);
        let stages = [(Stage::Typed, typed), (Stage::ExtraModifiers, modified), (Stage::Translate, key)];
        self.steps.extend(stages.map(|(stage, key)| Step::Passed(stage, key)));
        self.for_function_keys.push(fall_back(key, app_keypad, |key| self.continues(key)));
    }

    /// Of `keys`, coming after `earlier` and after all that is past `function-keys`.
    fn fate(&self, earlier: &[Key], keys: &[Key]) -> Fate {
        let bindings = &self.tables.bindings;
        let mut begun = self.begun.clone();
        for &key in self.for_keymaps.iter().chain(&self.for_key_translation).chain(earlier) {
            begun.push(key);
            if !matches!(bindings.find(&begun), Match::Partial) {
                begun.clear();
            }
        }
        begun.extend(keys);
        match bindings.find(&begun) {
            Match::Whole(..) => Fate::Fires,
            Match::Partial => Fate::Waits,
            Match::None => Fate::Unbound,
        }
    }

    fn advance_function_keys(&mut self, flushing: bool) -> bool {
        let keys = &self.for_function_keys;
        let Some(&first) = keys.first() else { return false };
        let (length, result) = match self.tables.map(Stage::FunctionKeys).find(keys) {
            Match::Whole(length, result) if self.fate(&[], &keys[..length]) == Fate::Unbound => {
                (length, result.clone())
            }
            Match::Partial if !flushing && self.fate(&[], keys) != Fate::Fires => return false,
            _ => (1, vec![first]),
        };
        self.for_function_keys.drain(..length);
        self.steps.extend(result.iter().map(|&key| Step::Passed(Stage::FunctionKeys, key)));
        self.for_key_translation.extend(result);
        true
    }

    fn advance_key_translation(&mut self, flushing: bool) -> bool {
        let Some(&first) = self.for_key_translation.first() else { return false };
        let (length, result) = match self.tables.map(Stage::KeyTranslation).find(&self.for_key_translation) {
            Match::Whole(length, result) => (length, result.clone()),
            Match::Partial if !flushing => return false,
            _ => (1, vec![first]),
        };
        self.for_key_translation.drain(..length);
        self.steps.extend(result.iter().map(|&key| Step::Passed(Stage::KeyTranslation, key)));
        self.for_keymaps.extend(result);
        true
    }

    fn look_up(&mut self, key: Key, app_keypad: bool) {
        let bindings = &self.tables.bindings;
        let key = fall_back(key, app_keypad, |key| bindings.has_under(&[&self.begun[..], &[key]].concat()));
        self.begun.push(key);
        if let Some(binding) = bindings.get(&self.begun) {
            self.steps.push_back(Step::Bound(std::mem::take(&mut self.begun), binding.clone()));
        } else if !bindings.has_under(&self.begun) {
            self.steps.push_back(Step::Unbound(std::mem::take(&mut self.begun)));
        }
    }

    /// The keys that wait for the rest of a sequence.
    pub fn pending(&self) -> Vec<Key> {
        [&self.begun[..], &self.for_key_translation, &self.for_function_keys].concat()
    }

    /// The keys that may follow the pending ones, and what each would do.
    pub fn choices(&self) -> Vec<(String, String)> {
        let pending = self.pending();
        let mut choices = Vec::new();
        for (stage, skipped) in
            [(Stage::FunctionKeys, self.for_key_translation.len()), (Stage::KeyTranslation, 0)]
        {
            let keys = &pending[self.begun.len() + skipped..];
            let entries = self.tables.map(stage).under(keys).filter(|_| !keys.is_empty());
            choices.extend(entries.map(|(from, to)| (spell(&from[keys.len()..]), spell(to))));
        }
        let bindings = self.tables.bindings.under(&pending).filter(|(keys, _)| keys.len() > pending.len());
        choices.extend(
            bindings.map(|(keys, binding)| (spell(&keys[pending.len()..]), binding.command.to_string())),
        );
        choices
    }
}

fn fall_back(key: Key, app_keypad: bool, has_use: impl Fn(Key) -> bool) -> Key {
    let allowed = !(app_keypad && key.is_on_keypad());
    key.fallback().filter(|&commoner| allowed && !has_use(key) && has_use(commoner)).unwrap_or(key)
}
