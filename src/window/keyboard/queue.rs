//! Keeping the listener's events in step with winit's.

use std::collections::VecDeque;

use super::event::KeyboardEvent;
use super::listener::Listener;
use super::tracker::{TrackedKey, TrackedPress, Tracker};
use crate::keys::{Mods, Tables};

/// winit never reports the keys that an input method took, so neither queue can wait for it for ever.
pub const MAX_UNHANDLED: usize = 128;
pub const MAX_UNCLAIMED: usize = 4096;

/// Finds the listener's copy of each key that winit reports. It owns the listener, the tracker, and the events
/// on their way between them.
///
/// A key reaches the tracker only when winit reports it or a later one. So it meets the tables as the keys
/// before it have left them, and a click meets the modifiers of its own moment.
pub struct KeyQueue {
    listener: Box<dyn Listener>,
    tracker: Tracker,
    unhandled: VecDeque<KeyboardEvent>,
    /// The keys that the tracker has had, and winit has not reported.
    unclaimed: VecDeque<TrackedKey>,
}

impl KeyQueue {
    pub fn new(listener: Box<dyn Listener>) -> Self {
        let tracker = Tracker::new(listener.can_set_locks());
        Self { listener, tracker, unhandled: VecDeque::new(), unclaimed: VecDeque::new() }
    }

    pub fn listener(&self) -> &dyn Listener {
        self.listener.as_ref()
    }

    pub fn tracker(&self) -> &Tracker {
        &self.tracker
    }

    /// Handles the events that come before the next key.
    pub fn advance_to_key(&mut self, tables: &Tables) {
        self.unhandled.extend(self.listener.take_events());
        while let Some(event) = self.unhandled.front() {
            let is_key = matches!(event, KeyboardEvent::Press(_) | KeyboardEvent::Release(_));
            if is_key && self.unhandled.len() <= MAX_UNHANDLED {
                break;
            }
            self.handle_next(tables);
        }
    }

    /// Handles the events up to the latest change of focus.
    pub fn advance_to_focus(&mut self, tables: &Tables) {
        self.unhandled.extend(self.listener.take_events());
        let is_focus = |event: &_| matches!(event, KeyboardEvent::Enter(_) | KeyboardEvent::Leave);
        while self.unhandled.iter().any(is_focus) {
            self.handle_next(tables);
        }
    }

    /// Handles every event that has arrived.
    pub fn catch_up(&mut self, tables: &Tables) {
        self.unhandled.extend(self.listener.take_events());
        while !self.unhandled.is_empty() {
            self.handle_next(tables);
        }
    }

    /// Looks up a press that the listener does not hear.
    pub fn look_up(&mut self, keycode: u32, tables: &Tables) -> Option<TrackedPress> {
        self.advance_to_key(tables);
        self.tracker.look_up(keycode, tables)
    }

    /// The ways to read a press that an input method has made up, which has these modifiers of its own.
    pub fn look_up_made_up(&mut self, keycode: u32, mods: Mods, tables: &Tables) -> Vec<TrackedPress> {
        self.tracker.look_up_made_up(keycode, mods, tables)
    }

    /// Returns the press that winit has just reported, and discards the keys before it. `matches_event` tells
    /// it from earlier presses of the same key that an input method took. Returns `None` if the server has sent
    /// no such press.
    pub fn claim_press(
        &mut self,
        keycode: u32,
        matches_event: impl Fn(&TrackedPress) -> bool,
        tables: &Tables,
    ) -> Option<TrackedPress> {
        let index = loop {
            if let Some(index) = self.find_press(keycode, &matches_event) {
                break index;
            }
            self.wait_if_empty();
            if self.unhandled.is_empty() {
                return None;
            }
            self.handle_next(tables);
        };
        self.unclaimed.drain(..index);
        match self.unclaimed.pop_front()? {
            TrackedKey::Press(press) => Some(press),
            TrackedKey::Release(..) => None,
        }
    }

    fn find_press(&self, keycode: u32, accepts: impl Fn(&TrackedPress) -> bool) -> Option<usize> {
        self.unclaimed.iter().position(
            |key| matches!(key, TrackedKey::Press(press) if press.keycode == keycode && accepts(press)),
        )
    }

    /// Returns the modifiers at the release that winit has just reported. The presses before it stay, since an
    /// input method may yet hand them back.
    pub fn claim_release(&mut self, keycode: u32, tables: &Tables) -> Option<Mods> {
        loop {
            for (index, key) in self.unclaimed.iter().enumerate() {
                if let TrackedKey::Release(released, mods) = *key
                    && released == keycode
                {
                    self.unclaimed.remove(index);
                    return Some(mods);
                }
            }
            if self.tracker.is_held(keycode) {
                self.wait_if_empty();
            }
            if self.unhandled.is_empty() {
                return None;
            }
            self.handle_next(tables);
        }
    }

    fn wait_if_empty(&mut self) {
        if self.unhandled.is_empty() {
            self.unhandled.extend(self.listener.wait_for_events());
        }
    }

    fn handle_next(&mut self, tables: &Tables) {
        let Some(event) = self.unhandled.pop_front() else { return };
        self.unclaimed.extend(self.tracker.handle(event, tables));
        if self.unclaimed.len() > MAX_UNCLAIMED {
            self.unclaimed.pop_front();
        }
        if let Some(locks) = self.tracker.take_lock_correction() {
            self.listener.set_locks(locks);
        }
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        self.unhandled.len() + self.unclaimed.len()
    }
}
