//! Playing the animated images that a seat shows.
//!
//! Each frame that is composed asks for one more step. So an image that is out of sight, or whose client asks
//! for no frames, sets no timer.

use std::time::Instant;

use super::Seat;
use crate::session::pane::{Pane, PaneId, Panes};

/// The animations in a seat's last frame, each with its pane, its serial number and its next step.
#[derive(Default)]
pub struct Animations(Vec<(PaneId, u64, Instant)>);

impl Animations {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// `serials` are those that a frame of the pane shows.
    pub fn note(&mut self, pane: &Pane, serials: Vec<u64>, now: Instant) {
        for serial in serials {
            let due = pane.terminal().animation_due(serial, now);
            self.0.extend(due.map(|due| (pane.id(), serial, due)));
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.0.iter().map(|&(_, _, due)| due).min()
    }
}

impl Seat {
    pub(in crate::session) fn play_animations(&mut self, panes: &Panes, now: Instant) {
        for (id, serial, _) in self.animations.0.extract_if(.., |(_, _, due)| *due <= now) {
            if let Some(pane) = panes.get(&id) {
                pane.terminal().advance_animation(serial, now);
            }
        }
    }
}
