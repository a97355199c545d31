//! The rows that the order of a screen depends on.

use std::ops::Range;

use super::{ScreenOrder, fix, layout, paragraph};
use crate::emulator::{Line, RowNumber, Terminal};
use crate::frame::Frame;

/// A line that wraps is followed out of sight for about this many cells each way.
const CONTEXT_CELLS: usize = 4096;

/// A copy of the rows on show and of those that they wrap from or to. The rows are as the program wrote them,
/// with their tabs and without a selection's colours, and are ordered after the emulator's lock is let go.
pub struct LogicalRows {
    lines: Vec<Line>,
    first_row: RowNumber,
    shown: Range<RowNumber>,
    screen: Range<RowNumber>,
    is_alternate: bool,
}

impl LogicalRows {
    /// `top` is the first row on show.
    pub fn read(terminal: &mut Terminal, top: RowNumber) -> Self {
        let size = terminal.size();
        let screen = terminal.screen_rows();
        let is_alternate = terminal.on_alternate_screen();
        let shown = top..top + size.rows as RowNumber;
        let context = CONTEXT_CELLS.div_ceil(size.cols) as RowNumber;
        let mut read = |row| {
            let mut line = Line::default();
            terminal.read_row(row, &mut line);
            line
        };
        if is_alternate {
            let lines = (screen.start..shown.end).map(read).collect();
            return Self { lines, first_row: screen.start, shown, screen, is_alternate };
        }

        // One row more is read at each end in any case, since it can make a separator of a bar.
        let mut lines = Vec::new();
        for row in (top - context..top).rev() {
            let line = read(row);
            let is_wrapped = line.wrapped;
            lines.push(line);
            if !is_wrapped {
                break;
            }
        }
        lines.reverse();
        let first_row = top - lines.len() as RowNumber;
        lines.extend(shown.clone().map(&mut read));
        for row in shown.end..shown.end + context {
            let is_continued = lines.last().is_some_and(|line| line.wrapped);
            lines.push(read(row));
            if !is_continued {
                break;
            }
        }
        Self { lines, first_row, shown, screen, is_alternate }
    }

    /// The indices of those of some rows that the copy has.
    fn indices(&self, rows: &Range<RowNumber>) -> Range<usize> {
        let index = |row: RowNumber| (row - self.first_row).clamp(0, self.lines.len() as RowNumber) as usize;
        index(rows.start)..index(rows.end)
    }

    /// Takes the screen to be in visual order already. The history above it is still put in order.
    pub fn leave_screen_alone(&mut self) {
        let screen = self.indices(&self.screen);
        for line in &mut self.lines[screen] {
            fix(line, 0..line.cells.len());
        }
    }

    /// Lets `draw` put text over the rows. It is given the number of the first.
    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame, RowNumber)) {
        let mut frame = Frame { lines: std::mem::take(&mut self.lines), ..Frame::default() };
        draw(&mut frame, self.first_row);
        self.lines = frame.lines;
    }

    pub fn order(mut self) -> ScreenOrder {
        layout::fix_separators(&mut self.lines);
        if self.is_alternate {
            let screen = self.indices(&self.screen);
            layout::fix_mirrored_windows(&mut self.lines[screen]);
        }
        let mut orders = paragraph::order_rows(&self.lines);
        ScreenOrder::new(self.shown.start, orders.drain(self.indices(&self.shown)).collect())
    }
}
