//! Blinking of the cursor and of text.

use std::time::{Duration, Instant};

use crate::emulator::Attrs;
use crate::frame::{Composite, Frame};

const HALF_PERIOD: Duration = Duration::from_millis(500);
/// After this many half periods without input everything stays lit, so that an idle window rests.
const PHASES: u32 = 30;

/// One seat's blinking. It owns the time of the last input, and sets a timer only while something blinks.
pub struct Blink {
    since: Instant,
    next_change: Option<Instant>,
}

impl Blink {
    pub fn new(now: Instant) -> Self {
        Self { since: now, next_change: None }
    }

    pub fn restart(&mut self, now: Instant) {
        self.since = now;
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.next_change
    }

    pub fn tick(&mut self, now: Instant) {
        if self.next_change.is_some_and(|due| due <= now) {
            self.next_change = None;
        }
    }

    /// Hides what blinks, if this is the dark half of the period.
    pub fn apply(&mut self, composite: &mut Composite, now: Instant) {
        let phase = (now - self.since).div_duration_f64(HALF_PERIOD) as u32;
        self.next_change = None;
        if phase >= PHASES {
            return;
        }
        let mut blinking = false;
        for region in &mut composite.regions {
            blinking |= blink(&mut region.frame, phase % 2 == 1);
        }
        self.next_change = blinking.then(|| self.since + HALF_PERIOD * (phase + 1));
    }
}

/// Returns whether anything in the frame blinks.
fn blink(frame: &mut Frame, dark: bool) -> bool {
    let mut blinking = false;
    if let Some(cursor) = &mut frame.cursor
        && cursor.blinks
        && cursor.visible
        && cursor.active
    {
        cursor.visible = !dark;
        blinking = true;
    }
    for cell in frame.lines.iter_mut().flat_map(|line| &mut line.cells) {
        if cell.style.attrs.contains(Attrs::BLINK) {
            blinking = true;
            if dark {
                cell.style.attrs.insert(Attrs::INVISIBLE);
            }
        }
    }
    blinking
}
