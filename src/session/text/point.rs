//! A place in the output.

use crate::emulator::{RowNumber, Terminal};

/// The left edge of a cell, or with `col` at the width, the right edge of the row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point {
    pub row: RowNumber,
    pub col: usize,
}

impl Point {
    /// Where the next character goes, unless it wraps.
    pub fn at_cursor(terminal: &Terminal) -> Self {
        let cursor = terminal.cursor();
        Self {
            row: terminal.screen_rows().start + cursor.row as RowNumber,
            col: cursor.col + usize::from(cursor.wrap_pending),
        }
    }
}
