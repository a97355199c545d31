//! When the bell rings, and how long its flash lasts.

use std::time::{Duration, Instant};

use crate::emulator::Palette;

/// Bells closer together than this ring once. It also keeps a flood of them under three flashes a second.
const MIN_INTERVAL: Duration = Duration::from_millis(350);
const FLASH: Duration = Duration::from_millis(100);

/// One seat's bell. It owns the time of the last ring, and the timer of its flash.
#[derive(Default)]
pub struct Bell {
    last_ring: Option<Instant>,
    flash_until: Option<Instant>,
}

impl Bell {
    pub fn can_ring(&self, now: Instant) -> bool {
        self.last_ring.is_none_or(|last| now - last >= MIN_INTERVAL)
    }

    pub fn ring(&mut self, flashes: bool, now: Instant) {
        self.last_ring = Some(now);
        self.flash_until = flashes.then_some(now + FLASH);
    }

    pub fn tick(&mut self, now: Instant) {
        if self.flash_until.is_some_and(|until| until <= now) {
            self.flash_until = None;
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.flash_until
    }

    /// While the flash lasts, moves the background a quarter of the way to the foreground.
    pub fn flash(&self, palette: &mut Palette) {
        if self.flash_until.is_none() {
            return;
        }
        for (background, foreground) in palette.background.iter_mut().zip(palette.foreground) {
            *background = background.midpoint(background.midpoint(foreground));
        }
    }
}
