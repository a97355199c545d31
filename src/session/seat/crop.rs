//! Showing a tab whose size another client has set, or whose splits need more room than there is.

use std::ops::Range;

use crate::emulator::{LineCell, Size};
use crate::frame::Frame;
use crate::protocol::{Geometry, Position};
use crate::session::draw::{UiStyles, cells};

/// Why a tab may not have a client's size.
#[derive(Clone, Copy)]
pub enum Misfit {
    AnotherClient,
    TooManySplits,
}

/// Which part of its tab a seat shows, as the first column and the first row of that part.
#[derive(Default)]
pub struct Crop {
    col: usize,
    row: usize,
    /// The size of that part, if the frame has more around it.
    shown: Option<Size>,
}

impl Crop {
    /// Fits a frame of the whole tab to the client. `rows_above` is how much history is left to scroll
    /// back to, if the seat has scrolled back. Returns whether the last row has become a note about the size.
    pub fn apply(
        &mut self,
        frame: &mut Frame,
        geometry: Option<Geometry>,
        misfit: Option<Misfit>,
        rows_above: Option<usize>,
        styles: &UiStyles,
    ) -> bool {
        let Some(Geometry { size, limit, .. }) = geometry else { return false };
        let Some(misfit) = misfit.filter(|_| frame.size != size) else {
            *self = Self::default();
            frame.crop(limit.unwrap_or(frame.size));
            return false;
        };
        let room = limit.unwrap_or(size);
        let has_note = room.rows > 1;
        let shown = Size::new(room.cols, room.rows - usize::from(has_note));
        let note = note(misfit, frame.size, shown);

        self.place(frame, shown, rows_above);
        frame.remove_start(self.col, self.row);
        frame.crop(shown);
        self.shown = Some(frame.size);
        frame.size = room;
        for line in &mut frame.lines {
            line.cells.resize(room.cols, LineCell { style: styles.panel, ..LineCell::default() });
        }
        frame.lines.resize(shown.rows, cells::row("", room.cols, styles.panel));
        if has_note {
            frame.lines.push(cells::row(&note, room.cols, styles.heading));
        }
        has_note
    }

    fn place(&mut self, frame: &Frame, shown: Size, rows_above: Option<usize>) {
        // Near the start of the history the part rises too, or the oldest rows could never be seen.
        if let Some(rows_above) = rows_above {
            self.row = self.row.min(rows_above);
        } else if let Some(cursor) = &frame.cursor {
            self.row = start_showing(cursor.row..cursor.row + 1, self.row, shown.rows);
            // The start of a line is its most telling part.
            self.col = if cursor.cols.end <= shown.cols {
                0
            } else {
                start_showing(cursor.cols.clone(), self.col, shown.cols)
            };
        }
        self.row = self.row.min(frame.size.rows.saturating_sub(shown.rows));
        self.col = self.col.min(frame.size.cols.saturating_sub(shown.cols));
    }

    /// Whether a position in the frame is on the tab, rather than on the note or the filling around it.
    pub fn shows(&self, at: Position) -> bool {
        self.shown.is_none_or(|shown| at.col < shown.cols as i32 && at.row < shown.rows as i32)
    }

    /// A position in the frame as a position in the tab.
    pub fn in_tab(&self, at: Position) -> Position {
        Position {
            col: at.col.saturating_add(self.col as i32),
            row: at.row.saturating_add(self.row as i32),
            ..at
        }
    }
}

/// Where a stretch of `length` has to start to show `wanted`. It stays at `start` if it can, so that the text
/// does not move with each step of the cursor.
fn start_showing(wanted: Range<usize>, start: usize, length: usize) -> usize {
    if start <= wanted.start && wanted.end <= start + length {
        start
    } else {
        wanted.start.saturating_sub((length - 1) / 2)
    }
}

/// What matters most comes first, since a narrow client cuts the rest off.
fn note(misfit: Misfit, tab: Size, shown: Size) -> String {
    let Size { cols, rows } = tab;
    if matches!(misfit, Misfit::TooManySplits) {
        format!(" Part of {cols}x{rows}, which these panes need")
    } else if cols <= shown.cols && rows <= shown.rows {
        format!(" Another client has set the size to {cols}x{rows}; type to take over")
    } else {
        format!(" Part of {cols}x{rows}, the size of another client; type to take over")
    }
}
