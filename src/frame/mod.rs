//! Everything that a front end shows.

mod damage;
mod pacer;

use std::ops::Range;

#[cfg(any(test, feature = "window"))]
pub use damage::Span;
pub use damage::{Damage, Scroll};
pub use pacer::Pacer;

use crate::emulator::{CursorShape, Line, Palette, Size};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    /// Two columns on a wide character.
    pub cols: Range<usize>,
    pub shape: CursorShape,
    pub blinks: bool,
    /// Whether keys go here. If not, it is drawn as an outline.
    pub active: bool,
    /// A hidden cursor still says where an input method should appear.
    pub visible: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub size: Size,
    /// One for each row.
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
    pub fn crop(&mut self, size: Size) {
        self.size = Size::new(self.size.cols.min(size.cols), self.size.rows.min(size.rows));
        self.lines.truncate(size.rows);
        self.lines.iter_mut().for_each(|line| line.truncate(size.cols));
        self.cursor.take_if(|cursor| cursor.row >= size.rows || cursor.cols.end > size.cols);
    }

    pub fn visible_cursor(&self) -> Option<&Cursor> {
        self.cursor.as_ref().filter(|cursor| cursor.visible)
    }
}
