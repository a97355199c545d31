//! When the bell rings, and how long its flash lasts.

use std::time::{Duration, Instant};

/// Bells closer together than this ring once. It also keeps a flood of them under three flashes a second.
const GAP: Duration = Duration::from_millis(350);
const FLASH: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Bell {
    last: Option<Instant>,
    flash_until: Option<Instant>,
}

impl Bell {
    /// Returns whether it rings now.
    pub fn poll(&mut self, is_asked: bool, flashes: bool, now: Instant) -> bool {
        self.flash_until.take_if(|until| *until <= now);
        let rings = is_asked && self.last.is_none_or(|last| now - last >= GAP);
        if rings {
            (self.last, self.flash_until) = (Some(now), flashes.then_some(now + FLASH));
        }
        rings
    }

    pub fn is_flashing(&self) -> bool {
        self.flash_until.is_some()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.flash_until
    }
}
