//! What the keyboard needs from a display server.

use std::time::Duration;

use super::KeyboardError;
use super::event::KeyboardEvent;
use super::locks::LockState;

/// How the user wants a held key to repeat.
#[derive(Clone, Copy)]
pub struct RepeatRate {
    pub delay: Duration,
    pub interval: Duration,
}

/// Hears the keyboard directly from the display server, beside winit.
pub trait Listener {
    /// The events that have arrived since the last call.
    fn take_events(&mut self) -> Vec<KeyboardEvent>;

    /// Likewise, but returns nothing only when no event that winit has had can still be on its way. That takes
    /// one round trip to the server.
    fn wait_for_events(&mut self) -> Vec<KeyboardEvent>;

    /// Whether it hears the presses that an input method takes, and the repeats of a key. Where it does not,
    /// winit makes the repeats up.
    fn hears_every_press(&self) -> bool;

    /// Returns `None` if keys do not repeat.
    fn repeat_rate(&self) -> Option<RepeatRate>;

    fn can_set_locks(&self) -> bool {
        false
    }

    fn set_locks(&self, _locks: LockState) {}

    /// Wayland has no bell.
    fn beep(&self) {}

    /// Hears the keys of this X11 window too, until it is destroyed.
    fn listen_to(&self, _window: u32) -> Result<(), KeyboardError> {
        Ok(())
    }

    /// Sends an X11 window an event that means nothing, where winit needs one.
    fn wake_window(&self, _window: u32) {}
}
