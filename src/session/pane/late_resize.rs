//! Telling a shell of a new size only once a drag has paused.
//!
//! A shell draws its prompt for the width that it was last told. If the pane has another width by the time that
//! output arrives, the prompt wraps in a way that the shell does not know of, and its next one misses it.

use std::time::{Duration, Instant};

use crate::pty::WindowSize;

const PAUSE: Duration = Duration::from_millis(100);

/// The size that a pty is yet to get, and the timer for that.
#[derive(Default)]
pub struct LateResize {
    size: Option<WindowSize>,
    /// This is `None` from a resize until the next tick.
    due: Option<Instant>,
}

impl LateResize {
    pub fn hold(&mut self, size: WindowSize) {
        self.size = Some(size);
        self.due = None;
    }

    pub fn take(&mut self) -> Option<WindowSize> {
        self.due = None;
        self.size.take()
    }

    pub fn is_due(&mut self, now: Instant) -> bool {
        self.size.is_some() && *self.due.get_or_insert(now + PAUSE) <= now
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.due
    }
}
