//! When to show the keys that may follow an unfinished sequence.

use std::time::{Duration, Instant};

/// Someone who knows the next key presses it sooner than this, and is spared the flash of a panel.
const PAUSE: Duration = Duration::from_millis(400);

/// The panel of the keys that may follow. It has a timer only while it is about to show.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ChoicesPanel {
    #[default]
    Hidden,
    Due(Instant),
    Shown,
}

impl ChoicesPanel {
    /// Call this after keys have been handled. Once shown, the panel stays until the sequence ends.
    pub fn follow_keys(&mut self, is_unfinished: bool, now: Instant) {
        if !is_unfinished {
            *self = Self::Hidden;
        } else if *self == Self::Hidden {
            *self = Self::Due(now + PAUSE);
        }
    }

    pub fn deadline(self) -> Option<Instant> {
        match self {
            Self::Due(due) => Some(due),
            Self::Hidden | Self::Shown => None,
        }
    }

    pub fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|due| due <= now) {
            *self = Self::Shown;
        }
    }
}
