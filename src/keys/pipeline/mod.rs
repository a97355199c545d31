//! From key presses to bindings and to keys for the child.
//!
//! Keys wait in a queue before each stage, and only ever move to the next. So none is reordered, and no
//! table sees its own result. Nothing here depends on time.

mod lookahead;

use std::collections::{BTreeMap, VecDeque};

use lookahead::KeymapMatch;

use super::stand_ins::or_stand_in;
use super::table::Match;
use super::{
    Binding, Key, KeyModes, Keymap, Layers, Mods, Press, Setup, Stage, Switch, SwitchError, Tables, prefixes,
};

/// No keyboard has this many keys that X has no name for.
const MAX_HOST_KEYS: usize = 1024;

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

/// Turns the presses of one keyboard into commands, and into keys for the child. It owns the tables, and the
/// keys that wait between the stages.
pub struct Pipeline {
    layers: Layers,
    keymaps: Vec<Keymap>,
    tables: Tables,
    queues: Queues,
    /// What a host last sent for each key that X has no name for.
    host_bytes: BTreeMap<Key, Vec<u8>>,
}

/// The keys that are on their way through a [`Pipeline`].
#[derive(Default)]
struct Queues {
    /// The presses that no stage has seen yet.
    typed: VecDeque<Press>,
    for_function_keys: Vec<Key>,
    for_key_translation: Vec<Key>,
    for_keymaps: VecDeque<Key>,
    /// The keys so far of a binding that is not complete yet.
    begun: Vec<Key>,
    /// The steps that [`Pipeline::next`] has yet to return.
    steps: VecDeque<Step>,
    flushing: bool,
}

impl Pipeline {
    pub fn new(setup: Setup) -> Self {
        let mut pipeline = Self {
            layers: Layers::new(setup),
            keymaps: vec![Keymap::Global, Keymap::Char],
            tables: Tables::default(),
            queues: Queues::default(),
            host_bytes: BTreeMap::new(),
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

    /// Says whether `C-S-space` can be typed, as it can in a window.
    pub fn set_has_spare_prefix(&mut self, has_spare_prefix: bool) {
        self.layers.has_spare_prefix = has_spare_prefix;
        self.rebuild();
    }

    /// Whether the program in the foreground can decide what becomes of this press. Finding that program has
    /// a cost, which plain typing need not pay.
    pub fn depends_on_foreground(&self, press: &Press) -> bool {
        let may_be_prefix = || {
            let gives_prefix =
                |(_, to): (_, &Vec<Key>)| to.contains(&prefixes::usual()) || to.contains(&prefixes::spare());
            (press.key.mods() | self.layers.extra_modifiers()).contains(Mods::CTRL)
                || Stage::TABLES.into_iter().any(|stage| self.tables.map(stage).iter().any(gives_prefix))
        };
        self.layers.has_program_sets() || self.layers.can_lend_prefix() && may_be_prefix()
    }

    /// `is_running` says whether a program of some name has the foreground. Returns whether the tables have
    /// changed. They never do in the middle of a sequence.
    pub fn follow_foreground(&mut self, is_running: impl Fn(&str) -> bool) -> bool {
        if !self.pending().is_empty() {
            return false;
        }
        let has_changed = self.layers.follow_foreground(is_running);
        if has_changed {
            self.rebuild();
        }
        has_changed
    }

    /// Whether the active keymaps are char mode's, in which unbound keys go to the child.
    pub fn has_keymap_of_child(&self) -> bool {
        self.keymaps.last() == Some(&Keymap::Char)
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
        self.queues.typed.push_back(press);
    }

    /// Drops the presses that no stage has seen yet.
    pub fn discard_typed(&mut self) {
        self.queues.typed.clear();
    }

    /// Remembers what a host has sent for a press, in case the child has to get those very bytes.
    pub fn note_host_bytes(&mut self, key: Key, bytes: &[u8]) {
        let has_room = self.host_bytes.len() < MAX_HOST_KEYS || self.host_bytes.contains_key(&key);
        if key.custom_name().is_some() && !bytes.is_empty() && has_room {
            self.host_bytes.insert(key, bytes.into());
        }
    }

    /// What a host has sent for a key that X has no name for.
    pub fn host_bytes(&self, key: Key) -> Option<&[u8]> {
        self.host_bytes.get(&key).map(Vec::as_slice)
    }

    /// What would come of a press if no other key were waiting. Those that are stay as they are. Returns
    /// `None` if the press belongs to a sequence, or stands for several.
    pub fn try_alone(&mut self, press: Press, modes: KeyModes) -> Option<Step> {
        let pending = self.pending();
        let goes_on = |key| self.goes_on(&pending, key);
        if !pending.is_empty() && goes_on(or_stand_in(press.key, modes, goes_on)) {
            return None;
        }
        let waiting = std::mem::take(&mut self.queues);
        self.push(press);
        let mut results = Vec::new();
        while let Some(step) = self.next(modes) {
            if !matches!(step, Step::Passed(..)) {
                results.push(step);
            }
        }
        let is_complete = self.pending().is_empty() && results.len() == 1;
        self.queues = waiting;
        results.pop().filter(|_| is_complete)
    }

    /// Gives up waiting for the rest of any sequence, as when something else must follow its keys.
    pub fn flush(&mut self) {
        self.queues.flushing = true;
    }

    /// Moves keys along only as far as the next step, so that an action applies to the keys after it.
    /// A key that the child can tell from its twin under `modes` does not match that twin's entries.
    pub fn next(&mut self, modes: KeyModes) -> Option<Step> {
        // The last stage that can move goes first, and then the search starts again.
        loop {
            if let Some(step) = self.queues.steps.pop_front() {
                return Some(step);
            }
            if let Some(key) = self.queues.for_keymaps.pop_front() {
                self.look_up(key, modes);
                continue;
            }
            if self.advance_key_translation(false) {
                continue;
            }
            if self.advance_function_keys(false) {
                continue;
            }
            if let Some(press) = self.queues.typed.pop_front() {
                self.enter(&press, modes);
                continue;
            }
            if !self.queues.flushing {
                return None;
            }
            // Every key that is left waits for the rest of a sequence. A flush sends the earliest stage's on
            // first.
            if self.advance_function_keys(true) {
                continue;
            }
            if self.advance_key_translation(true) {
                continue;
            }
            self.queues.flushing = false;
            if self.queues.begun.is_empty() {
                return None;
            }
            return Some(Step::Unbound(std::mem::take(&mut self.queues.begun)));
        }
    }

    /// Takes a press through the stages that never wait.
    fn enter(&mut self, press: &Press, modes: KeyModes) {
        let typed = self.choose_reading(press);
        let modified = self.with_extra_modifiers(typed);
        let source = or_stand_in(modified, modes, |key| self.has_use(key));
        let key = self.translation(source).unwrap_or(modified);
        self.pass_host_bytes_on(&[source], &[key]);
        let stages = [(Stage::Typed, typed), (Stage::ExtraModifiers, modified), (Stage::Translate, key)];
        self.queues.steps.extend(stages.map(|(stage, key)| Step::Passed(stage, key)));
        let key = or_stand_in(key, modes, |key| self.continues(key));
        self.queues.for_function_keys.push(key);
    }

    /// A name that an entry gives to a host's bytes still sends them where it is unbound.
    fn pass_host_bytes_on(&mut self, from: &[Key], to: &[Key]) {
        if let (&[from], &[to]) = (from, to)
            && let Some(bytes) = from.host_bytes()
        {
            self.note_host_bytes(to, bytes.as_slice());
        }
    }

    /// Passes on the first keys that wait for `function-keys`, and returns whether there were any that could
    /// go.
    fn advance_function_keys(&mut self, flushing: bool) -> bool {
        let keys = &self.queues.for_function_keys;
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
        let taken: Vec<Key> = self.queues.for_function_keys.drain(..length).collect();
        self.pass_host_bytes_on(&taken, &result);
        self.queues.steps.extend(result.iter().map(|&key| Step::Passed(Stage::FunctionKeys, key)));
        self.queues.for_key_translation.extend(result);
        true
    }

    /// Passes on the first keys that wait for `key-translation`, and returns whether there were any that
    /// could go.
    fn advance_key_translation(&mut self, flushing: bool) -> bool {
        let Some(&first) = self.queues.for_key_translation.first() else { return false };
        let (length, result) =
            match self.tables.map(Stage::KeyTranslation).find(&self.queues.for_key_translation) {
                Match::Whole(length, result) => (length, result.clone()),
                Match::Partial if !flushing => return false,
                _ => (1, vec![first]),
            };
        let taken: Vec<Key> = self.queues.for_key_translation.drain(..length).collect();
        self.pass_host_bytes_on(&taken, &result);
        self.queues.steps.extend(result.iter().map(|&key| Step::Passed(Stage::KeyTranslation, key)));
        self.queues.for_keymaps.extend(result);
        true
    }

    /// Gives one key to the keymaps.
    fn look_up(&mut self, key: Key, modes: KeyModes) {
        let bindings = &self.tables.bindings;
        let key =
            or_stand_in(key, modes, |key| bindings.has_under(&[&self.queues.begun[..], &[key]].concat()));
        self.queues.begun.push(key);
        if let Some(binding) = bindings.get(&self.queues.begun) {
            self.queues.steps.push_back(Step::Bound(std::mem::take(&mut self.queues.begun), binding.clone()));
        } else if !bindings.has_under(&self.queues.begun) {
            self.queues.steps.push_back(Step::Unbound(std::mem::take(&mut self.queues.begun)));
        }
    }

    /// The keys that wait for the rest of a sequence.
    pub fn pending(&self) -> Vec<Key> {
        [&self.queues.begun[..], &self.queues.for_key_translation, &self.queues.for_function_keys].concat()
    }
}
