//! Telling new output from a program that only draws its screen again.

use std::time::{Duration, Instant};

use crate::emulator::{RowNumber, Terminal};
use crate::session::text::Point;

/// A program has this long to answer its start, a resize or the loss of the focus.
const REDRAW_TIME: Duration = Duration::from_secs(1);

/// Decides whether a pane's output is worth a mark on its tab. It needs no timer.
#[derive(Default)]
pub struct News {
    /// The lowest row that the cursor has reached.
    last_row: RowNumber,
    /// This is `None` from a disturbance until the next tick.
    redraws_until: Option<Instant>,
}

impl News {
    /// Notes that Keycap has given the program a reason to redraw.
    pub fn disturb(&mut self, terminal: &Terminal) {
        self.last_row = Point::at_cursor(terminal).row;
        self.redraws_until = None;
    }

    /// Returns whether there has been news since the last tick. A redraw reaches no new row.
    pub fn tick(&mut self, terminal: &Terminal, has_output: bool, now: Instant) -> bool {
        let may_be_redraw = now < *self.redraws_until.get_or_insert(now + REDRAW_TIME);
        let row = Point::at_cursor(terminal).row;
        let has_new_row = row > self.last_row && !terminal.on_alternate_screen();
        if has_new_row {
            self.last_row = row;
        }
        has_new_row || has_output && !may_be_redraw
    }
}
