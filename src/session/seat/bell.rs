//! When the bell rings, and how long its flash lasts.

use std::time::{Duration, Instant};

use crate::emulator::Rgb;
use crate::frame::Composite;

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

    /// While the flash lasts, moves each background a quarter of the way to its foreground. The padding has
    /// that of the focused region.
    pub fn flash(&self, composite: &mut Composite, focused: usize) {
        if self.flash_until.is_none() {
            return;
        }
        lighten(&mut composite.background, composite.regions[focused].frame.palette.foreground);
        for region in &mut composite.regions {
            lighten(&mut region.frame.palette.background, region.frame.palette.foreground);
        }
    }
}

fn lighten(background: &mut Rgb, foreground: Rgb) {
    for (background, foreground) in background.iter_mut().zip(foreground) {
        *background = background.midpoint(background.midpoint(foreground));
    }
}
