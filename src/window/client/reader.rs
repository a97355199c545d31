//! A window's dealings with a screen reader.

use std::rc::Rc;
use std::time::Instant;

use super::WindowClient;
use crate::protocol::Input;
use crate::window::accessibility::{AccessibleWindow, Placement, ReaderBus};

impl WindowClient {
    /// Shows the window on a reader's bus, or with `None` on none.
    pub fn set_reader(&mut self, bus: Option<Rc<ReaderBus>>) {
        self.accessible = bus.map(|bus| AccessibleWindow::new(bus, self.toplevel.title(), self.placement()));
        if let Some(accessible) = &mut self.accessible {
            accessible.set_active(self.presenter.window.has_focus());
        }
        self.connection.input(Input::ScreenReader(self.accessible.is_some()));
    }

    /// Returns when the reader next has to be told something.
    pub fn tick_reader(&mut self, now: Instant) -> Option<Instant> {
        self.accessible.as_mut()?.tick(now)
    }

    /// Readings that were on their way when the reader went are dropped.
    pub(super) fn pass_readings_on(&mut self) {
        while let Some(reading) = self.connection.next_reading() {
            if let Some(accessible) = &mut self.accessible {
                accessible.show(reading);
            }
        }
    }

    pub(super) fn tell_reader_of_placement(&self) {
        if let Some(accessible) = &self.accessible {
            accessible.set_placement(self.placement());
        }
    }

    fn placement(&self) -> Placement {
        let metrics = self.presenter.metrics();
        let position = self.presenter.window.inner_position().unwrap_or_default();
        Placement {
            on_screen: position.into(),
            size: metrics.pixels.into(),
            first_cell: metrics.origin.into(),
            cell_size: (metrics.cell.width as i32, metrics.cell.height as i32),
        }
    }
}
