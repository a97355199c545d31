//! The record of the latest keys.

use std::collections::VecDeque;

use crate::keys::Key;

const RECENT_KEYS: usize = 300;

/// The keys that were last typed on one seat.
#[derive(Default)]
pub struct Recorder {
    recent: VecDeque<Key>,
}

impl Recorder {
    pub fn record(&mut self, key: Key) {
        if self.recent.len() == RECENT_KEYS {
            self.recent.pop_front();
        }
        self.recent.push_back(key);
    }

    pub fn recent(&mut self) -> &[Key] {
        self.recent.make_contiguous()
    }
}
