//! Bytes in; grid, history, replies and events out. No I/O, no clock, no threads.

mod cell;
mod charset;
mod grid;
mod history;
mod line;
mod modes;
mod palette;
mod params;
mod parser;
mod row;
mod style;
mod tables;
mod tabs;
mod terminal;
#[cfg(test)]
pub(crate) mod tests;
mod width;

use std::ops::{Deref, DerefMut};

pub use line::{Line, LineCell, Part};
pub use modes::{Modes, MouseTracking};
pub use palette::{Palette, Rgb, parse_color};
pub use style::{Attrs, Color, ColorKind, Style};
pub use terminal::{CursorShape, Events, Terminal};
pub use width::char_width;

/// A row's place in the output. It stays the same as the row scrolls into history, until a resize.
pub type RowNumber = i64;

/// The size of a grid, in cells. Neither side is ever zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub cols: usize,
    pub rows: usize,
}

impl Size {
    /// An 8K monitor holds this many cells of 2 pixels.
    pub const MAX_SIDE: usize = 4096;

    pub fn new(cols: usize, rows: usize) -> Self {
        Self { cols: cols.clamp(1, Self::MAX_SIDE), rows: rows.clamp(1, Self::MAX_SIDE) }
    }
}

/// A [`Terminal`] and the parser that drives it.
pub struct Emulator {
    parser: parser::Parser,
    terminal: Terminal,
}

impl Emulator {
    pub fn new(size: Size, history_lines: usize, palette: Palette) -> Self {
        Self { parser: parser::Parser::default(), terminal: Terminal::new(size, history_lines, palette) }
    }

    /// Takes the child's output, which may be split anywhere.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.parser.feed(&mut self.terminal, bytes);
        self.terminal.trim_history();
    }
}

impl Deref for Emulator {
    type Target = Terminal;

    fn deref(&self) -> &Terminal {
        &self.terminal
    }
}

impl DerefMut for Emulator {
    fn deref_mut(&mut self) -> &mut Terminal {
        &mut self.terminal
    }
}
