//! Reading the rows and the cursor, which a synchronized update holds still.

use std::borrow::Cow;
use std::ops::Range;

use super::{CursorView, Terminal};
use crate::emulator::images::Images;
use crate::emulator::row::Row;
use crate::emulator::{Attrs, Line, Modes, RowNumber};

/// The screen as it was when a synchronized update began. An editor begins one for each key, so the copy
/// is of bare cells, into the rows of the update before.
pub struct Held {
    pub(super) rows: Vec<Row>,
    /// Images change apart from the cells. So if there were any, the rows were read out too.
    lines_with_images: Vec<Line>,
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

    /// Whether the next character that is printed will be concealed.
    pub fn conceals_text(&self) -> bool {
        self.pen.attrs.contains(Attrs::INVISIBLE)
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
    pub fn history_stretch(&mut self, row: RowNumber) -> Option<(Range<RowNumber>, Option<Cow<'_, str>>)> {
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
            (Ok(index), Some(held)) if let Some(read) = held.lines_with_images.get(index) => {
                line.clone_from(read)
            }
            (Ok(index), Some(held)) => {
                held.rows[index].read(self.size.cols, &self.tables, line);
                Images::default().attach(line, self.on_alternate, row);
            }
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
        if let Some(held) = self.held.take() {
            self.spare_rows = held.rows;
        }
    }

    pub(super) fn begin_update(&mut self) {
        if self.held.is_some() {
            return;
        }
        let mut rows = std::mem::take(&mut self.spare_rows);
        rows.resize_with(self.size.rows, Row::default);
        for (index, row) in rows.iter_mut().enumerate() {
            row.copy_from(&self.screen.grid[index]);
        }
        let mut lines = vec![Line::default(); if self.images.is_empty() { 0 } else { self.size.rows }];
        for (row, line) in lines.iter_mut().enumerate() {
            self.read_screen_row(row, line);
        }
        self.held = Some(Held { rows, lines_with_images: lines, cursor: self.cursor() });
        self.updates_begun += 1;
    }
}
