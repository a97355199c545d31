//! Reading the rows and the cursor, which a synchronized update holds still.

use std::ops::Range;

use super::{CursorView, Terminal};
use crate::emulator::{Line, Modes, RowNumber};

/// The screen as it was when a synchronized update began.
pub struct Held {
    lines: Vec<Line>,
    cursor: CursorView,
}

impl Terminal {
    pub fn cursor(&self) -> CursorView {
        self.held.as_ref().map_or(
            CursorView {
                row: self.cursor.row,
                col: self.cursor.col,
                wrap_pending: self.cursor.wrap_pending,
                visible: self.modes.contains(Modes::CURSOR_VISIBLE),
                shape: self.cursor_shape,
                blink: self.cursor_blink,
            },
            |held| held.cursor,
        )
    }

    /// The numbers of the screen's rows. Those before them are history.
    pub fn screen_rows(&self) -> Range<RowNumber> {
        let top = self.history.end_row();
        top..top + self.size.rows as RowNumber
    }

    /// After a resize it is an estimate, until the whole history has been looked at.
    pub fn history_rows(&self) -> usize {
        self.history.rows()
    }

    /// `row` if the history goes back that far, else its oldest row.
    pub fn reach(&mut self, row: RowNumber) -> RowNumber {
        self.history.reach(row)
    }

    /// Some rows of the history around `row`, and their lines as text if that is all that they hold.
    pub fn history_stretch(&mut self, row: RowNumber) -> Option<(Range<RowNumber>, Option<&str>)> {
        self.history.stretch(row)
    }

    /// Reads a row of the screen or the history. Any other row reads as empty.
    pub fn read_row(&mut self, row: RowNumber, line: &mut Line) {
        match (usize::try_from(row - self.history.end_row()), &self.held) {
            (Err(_), _) => {
                self.history.read(row, line);
                self.images.attach(line, false, row);
            }
            (Ok(index), _) if index >= self.size.rows => line.clear(self.size.cols),
            (Ok(index), Some(held)) => line.clone_from(&held.lines[index]),
            (Ok(index), None) => self.read_screen_row(index, line),
        }
    }

    fn read_screen_row(&self, row: usize, line: &mut Line) {
        self.screen.grid[row].read(self.size.cols, &self.tables, line);
        self.images.attach(line, self.on_alternate, self.anchor(row, 0).row);
    }

    /// Identifies the synchronized update in progress. Until it ends, reads give the screen as it
    /// was before.
    pub fn update_in_progress(&self) -> Option<u64> {
        self.held.is_some().then_some(self.updates_begun)
    }

    pub fn end_update(&mut self) {
        self.held = None;
    }

    pub(super) fn begin_update(&mut self) {
        if self.held.is_none() {
            let mut lines = vec![Line::default(); self.size.rows];
            for (row, line) in lines.iter_mut().enumerate() {
                self.read_screen_row(row, line);
            }
            self.held = Some(Held { lines, cursor: self.cursor() });
            self.updates_begun += 1;
        }
    }
}
