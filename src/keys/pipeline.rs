//! From key presses to bindings and to keys for the child.
//!
//! Keys wait in a queue before each stage, and only ever move to the next. So none is reordered, and no
//! table sees its own result. Nothing here depends on time.

use std::collections::VecDeque;

use super::table::Match;
use super::{Binding, Key, Keymap, Keysym, Layers, Press, Setup, Stage, Switch, SwitchError, Tables, spell};

/// One thing that happened as keys moved through a [`Pipeline`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A stage has passed this key on.
    Passed(Stage, Key),
    /// These keys have completed a binding.
    Bound(Vec<Key>, Binding),
    /// No keymap has these keys, so they are for the child.
    Unbound(Vec<Key>),
}

/// How some keys would compare with the bindings, if they reached the keymaps unchanged.
#[derive(PartialEq, Eq)]
enum KeymapMatch {
    /// The keys complete a binding.
    Whole,
    /// The keys are the start of a binding.
    Partial,
    None,
}

/// Turns the presses of one keyboard into commands, and into keys for the child. It owns the tables, and the
/// keys that wait between the stages.
pub struct Pipeline {
    layers: Layers,
    keymaps: Vec<Keymap>,
    tables: Tables,
    /// The presses that no stage has seen yet.
    typed: VecDeque<Press>,
    for_function_keys: Vec<Key>,
    for_key_translation: Vec<Key>,
    for_keymaps: VecDeque<Key>,
    /// The keys so far of a binding that is not complete yet.
    begun: Vec<Key>,
    /// The steps that [`Self::next`] has yet to return.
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

    /// Chooses the active keymaps, from the weakest to the strongest.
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

    /// Makes the change, and returns a message that says what holds now.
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
        // The last stage that can move goes first, and then the search starts again.
        loop {
            if let Some(step) = self.steps.pop_front() {
                return Some(step);
            }
            if let Some(key) = self.for_keymaps.pop_front() {
                self.look_up(key, app_keypad);
                continue;
            }
            if self.advance_key_translation(false) {
                continue;
            }
            if self.advance_function_keys(false) {
                continue;
            }
            if let Some(press) = self.typed.pop_front() {
                self.enter(&press, app_keypad);
                continue;
            }
            if !self.flushing {
                return None;
            }
            // Every key that is left waits for the rest of a sequence. A flush sends the earliest stage's on first.
            if self.advance_function_keys(true) {
                continue;
            }
            if self.advance_key_translation(true) {
                continue;
            }
            self.flushing = false;
            if self.begun.is_empty() {
                return None;
            }
            return Some(Step::Unbound(std::mem::take(&mut self.begun)));
        }
    }

    /// Whether any table has a use for the press at this point. A modifier or a dead key counts as a key only
    /// then.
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
            || self.match_keymaps(&self.for_function_keys, &[key]) != KeymapMatch::None
    }

    /// Chooses one reading of a press, and takes it through the stages that never wait.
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

    /// Matches `keys` as if they came after every key that is past `function-keys`, and then after `earlier`.
    fn match_keymaps(&self, earlier: &[Key], keys: &[Key]) -> KeymapMatch {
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
            Match::Whole(..) => KeymapMatch::Whole,
            Match::Partial => KeymapMatch::Partial,
            Match::None => KeymapMatch::None,
        }
    }

    /// Passes on the first keys that wait for `function-keys`, and returns whether there were any that could
    /// go.
    fn advance_function_keys(&mut self, flushing: bool) -> bool {
        let keys = &self.for_function_keys;
        let Some(&first) = keys.first() else { return false };
        let (length, result) = match self.tables.map(Stage::FunctionKeys).find(keys) {
            Match::Whole(length, result) if self.match_keymaps(&[], &keys[..length]) == KeymapMatch::None => {
                (length, result.clone())
            }
            Match::Partial if !flushing && self.match_keymaps(&[], keys) != KeymapMatch::Whole => {
                return false;
            }
            _ => (1, vec![first]),
        };
        self.for_function_keys.drain(..length);
        self.steps.extend(result.iter().map(|&key| Step::Passed(Stage::FunctionKeys, key)));
        self.for_key_translation.extend(result);
        true
    }

    /// Passes on the first keys that wait for `key-translation`, and returns whether there were any that
    /// could go.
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

    /// Gives one key to the keymaps.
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
        let translating = &pending[self.begun.len()..];
        for (stage, waiting) in
            [(Stage::FunctionKeys, &self.for_function_keys[..]), (Stage::KeyTranslation, translating)]
        {
            if waiting.is_empty() {
                continue;
            }
            for (from, to) in self.tables.map(stage).under(waiting) {
                choices.push((spell(&from[waiting.len()..]), spell(to)));
            }
        }
        for (keys, binding) in self.tables.bindings.under(&pending) {
            if keys.len() > pending.len() {
                choices.push((spell(&keys[pending.len()..]), binding.command.to_string()));
            }
        }
        choices
    }
}

/// Replaces a key such as `kp-enter` with its commoner twin, if only the twin has a use.
fn fall_back(key: Key, app_keypad: bool, has_use: impl Fn(Key) -> bool) -> Key {
    if app_keypad && key.is_on_keypad() {
        return key;
    }
    match key.fallback() {
        Some(commoner) if !has_use(key) && has_use(commoner) => commoner,
        _ => key,
    }
}
