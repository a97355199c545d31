//! What a client shows, what changed since the last frame, and when to draw the next.

mod area;
mod composite;
mod damage;
mod pacer;

use std::ops::Range;

pub use area::{Area, overlap};
pub use composite::{Composite, Region};
#[cfg(any(test, feature = "window"))]
pub use damage::Span;
pub use damage::{Damage, Scroll};
pub use pacer::Pacer;

use serde::{Deserialize, Serialize};

use crate::emulator::{CursorShape, Line, Palette, Size, Terminal};

/// The cursor as a client draws it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cursor {
    pub row: usize,
    /// The cursor takes two columns on a wide character.
    pub cols: Range<usize>,
    pub shape: CursorShape,
    pub blinks: bool,
    /// Whether keys go here. If not, it is drawn as an outline.
    pub active: bool,
    /// A hidden cursor still says where an input method should appear.
    pub visible: bool,
}

/// A rectangle of cells with its colours and its cursor, such as a pane at one moment. It owns its cells, so
/// drawing it needs no lock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub size: Size,
    /// There is one line for each row.
    pub lines: Vec<Line>,
    pub cursor: Option<Cursor>,
    pub palette: Palette,
}

impl Default for Frame {
    /// A frame with no lines, from which every other differs in full.
    fn default() -> Self {
        let black = [0; 3];
        let palette = Palette::new([black; 16], black, black, black);
        Self { size: Size::new(1, 1), lines: Vec::new(), cursor: None, palette }
    }
}

impl Frame {
    pub fn blank(size: Size, palette: Palette) -> Self {
        let mut line = Line::default();
        line.clear(size.cols);
        Self { size, lines: vec![line; size.rows], cursor: None, palette }
    }

    /// A terminal's screen as its cells have it, with none of the looks that a config gives.
    pub fn of_screen(terminal: &mut Terminal) -> Self {
        let mut lines = vec![Line::default(); terminal.size().rows];
        for (row, line) in terminal.screen_rows().zip(&mut lines) {
            terminal.read_row(row, line);
            line.tabs.clear();
        }
        let at = terminal.cursor();
        let cols = lines[at.row].char_cols(at.col.min(terminal.size().cols - 1));
        let cursor = Cursor {
            row: at.row,
            cols,
            shape: CursorShape::Block,
            blinks: false,
            active: true,
            visible: at.visible,
        };
        Self {
            size: terminal.size(),
            lines,
            cursor: Some(cursor),
            palette: terminal.palette_over(terminal.default_palette()),
        }
    }

    pub fn crop(&mut self, size: Size) {
        self.size = Size::new(self.size.cols.min(size.cols), self.size.rows.min(size.rows));
        self.lines.truncate(size.rows);
        for line in &mut self.lines {
            line.truncate(size.cols);
        }
        if self.cursor.as_ref().is_some_and(|cursor| cursor.row >= size.rows || cursor.cols.end > size.cols) {
            self.cursor = None;
        }
    }

    /// Removes columns from the left and rows from the top. At least one of each must be left.
    pub fn remove_start(&mut self, cols: usize, rows: usize) {
        self.size = Size::new(self.size.cols - cols, self.size.rows - rows);
        self.lines.drain(..rows);
        for line in &mut self.lines {
            line.remove_start(cols);
        }
        self.cursor.take_if(|cursor| cursor.row < rows || cursor.cols.start < cols);
        if let Some(cursor) = &mut self.cursor {
            cursor.row -= rows;
            cursor.cols = cursor.cols.start - cols..cursor.cols.end - cols;
        }
    }

    pub fn visible_cursor(&self) -> Option<&Cursor> {
        self.cursor.as_ref().filter(|cursor| cursor.visible)
    }
}
