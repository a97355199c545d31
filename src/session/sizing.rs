//! Giving the panes their sizes, when the front end's changes or the output asks for another.

use std::time::{Duration, Instant};

use super::copy::CopyMode;
use super::layout::Layout;
use super::{App, Seat};
use crate::emulator::{Pixels, Size};
use crate::protocol::Request;

/// How long a window manager or a host has to follow a request for a size.
const RESIZE_PATIENCE: Duration = Duration::from_millis(500);

/// What the front end has.
pub struct Room {
    size: Size,
    pixels: Pixels,
    /// Until when the panes keep a size that the output asked for, whatever the front end's.
    granted_until: Option<Instant>,
}

impl Room {
    pub fn new(size: Size) -> Self {
        Self { size, pixels: Pixels::default(), granted_until: None }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.granted_until
    }
}

impl App {
    pub fn resize(&mut self, size: Size, pixels: Pixels) {
        (self.room.size, self.room.pixels) = (size, pixels);
        if self.room.granted_until.is_none() {
            self.layout.whole = size;
        }
        self.lay_out();
    }

    pub(super) fn follow_wanted_size(&mut self, seat: &mut Seat, now: Instant) {
        let wanted = self.pane.lock().0.wanted_size();
        if let Some(wanted) = wanted {
            let (whole, terminal) = (self.layout.whole, self.layout.terminal);
            self.layout.whole =
                Size::new(whole.cols - terminal.cols + wanted.cols, whole.rows - terminal.rows + wanted.rows);
            self.room.granted_until = Some(now + RESIZE_PATIENCE);
            self.lay_out();
            seat.request(Request::Resize(self.layout.whole), now);
            self.pane.with_gate(|_, emulator| emulator.take_wanted_size());
        } else if self.room.granted_until.take_if(|until| *until <= now).is_some() {
            self.resize(self.room.size, self.room.pixels);
        }
    }

    pub(super) fn lay_out(&mut self) {
        let layout = Layout::new(self.layout.whole, self.source.view.is_some(), &self.config);
        // gdb's marker shrinks the terminal at any moment, and must not take output past the pager.
        let is_opening = layout.source.is_some() && self.layout.source.is_none();
        let mut rows = self.copy.as_ref().map(CopyMode::watched);
        self.pane.resize(layout.terminal, self.room.pixels, &mut rows, is_opening);
        if std::mem::replace(&mut self.layout, layout).terminal != layout.terminal {
            let (mut terminal, view) = self.pane.lock();
            self.copy.iter_mut().zip(rows).for_each(|(copy, rows)| copy.renumber(rows, &mut terminal, view));
            self.hints = None;
        }
    }
}
