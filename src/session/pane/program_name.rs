//! Following which program has a pane's foreground. No event tells of a change, but output nearly always
//! comes with one.

use std::time::{Duration, Instant};

/// A shell echoes a command's line end before it starts the command, so there is one more look after this
/// long.
const LOOK_INTERVAL: Duration = Duration::from_millis(200);

/// The name of the program in the foreground. It sets a timer only for a moment after output.
pub struct ProgramName {
    name: String,
    /// Whether there has been output since the last look.
    is_stale: bool,
    next_look: Option<Instant>,
}

impl ProgramName {
    pub fn new(name: String) -> Self {
        Self { name, is_stale: true, next_look: None }
    }

    pub fn get(&self) -> &str {
        &self.name
    }

    pub fn note_output(&mut self) {
        self.is_stale = true;
    }

    /// Stops looking, until [`Self::tick`] is called again.
    pub fn pause(&mut self) {
        self.is_stale = true;
        self.next_look = None;
    }

    pub fn tick(&mut self, look_up: impl FnOnce() -> Option<String>, now: Instant) {
        let is_due = self.next_look.map_or(self.is_stale, |due| due <= now);
        if !is_due {
            return;
        }
        if let Some(name) = look_up() {
            self.name = name;
        }
        self.next_look = self.is_stale.then_some(now + LOOK_INTERVAL);
        self.is_stale = false;
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.next_look
    }
}
