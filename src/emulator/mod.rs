//! Bytes in; grid, history, replies and events out. No I/O, no clock, no threads.

mod cell;
mod charset;
#[cfg(any(test, fuzzing))]
pub mod checking;
mod emoji;
mod encoding;
mod grid;
mod history;
mod hook;
mod images;
mod line;
mod modes;
mod palette;
mod params;
mod parser;
mod row;
mod settings;
mod style;
mod tables;
mod tabs;
mod tap;
mod terminal;
#[cfg(test)]
pub(crate) mod tests;
mod width;

use std::ops::{Deref, DerefMut};

use serde::{Deserialize, Serialize};

pub use hook::HookPolicy;
pub use images::{Axis, Bitmap, Picture, Tile};
pub use line::{Line, LineCell, Part, Scale};
pub use modes::{Modes, MouseTracking};
pub use palette::{CUBE_LEVELS, Palette, Rgb, brightness, parse_color};
pub use settings::{Permissions, Pixels, Settings};
pub use style::{Attrs, Color, ColorKind, Style, Tag};
use tap::Tap;
pub use terminal::{
    ClipboardQuery, CursorShape, DebuggerLine, DebuggerLines, DirectoryReport, Events, Lead, Marker,
    Notification, Occasion, Progress, ShellCommand, Terminal,
};
pub use width::{char_width, is_plain_cluster};

/// A row's place in the output. It stays the same as the row scrolls into history, until a resize.
pub type RowNumber = i64;

/// A link with a longer URL is plain text, so no frame carries one.
pub(crate) const MAX_URL_BYTES: usize = 4 << 10;

/// The size of a grid, in cells. Neither side is ever zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

    /// Whether [`Self::new`] could have made this size. One that was read from a socket may be any.
    pub fn is_valid(self) -> bool {
        self == Self::new(self.cols, self.rows)
    }
}

/// A [`Terminal`] and the parser that drives it.
pub struct Emulator {
    parser: parser::Parser,
    terminal: Terminal,
    tap: Tap,
}

impl Emulator {
    pub fn new(size: Size, history_lines: usize, palette: Palette) -> Self {
        Self {
            parser: parser::Parser::default(),
            terminal: Terminal::new(size, history_lines, palette),
            tap: Tap::default(),
        }
    }

    /// Takes the child's output, which may be split anywhere, and resizes itself where that may ask to.
    pub fn feed(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            bytes = &bytes[self.feed_until_resize(bytes)..];
            if let Some(size) = self.terminal.take_wanted_size() {
                self.terminal.resize(size, &mut []);
            }
        }
    }

    /// Returns how many bytes it took. It takes none while there is a [`Terminal::wanted_size`].
    pub fn feed_until_resize(&mut self, bytes: &[u8]) -> usize {
        let mut taken = 0;
        while taken < bytes.len() && self.terminal.wanted_size().is_none() {
            taken += self.parser.step(&mut self.terminal, &bytes[taken..]);
        }
        self.terminal.trim_history();
        self.tap.copy(&bytes[..taken]);
        taken
    }

    pub fn tap(&mut self) -> &mut Tap {
        &mut self.tap
    }

    /// Takes output that the user does not want to see. It still switches modes and gets its replies. The
    /// alternate screen is drawn as usual, since a program that has taken it would otherwise be invisible.
    pub fn skip(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let taken = if self.terminal.on_alternate_screen() {
                // A longer step could leave this screen, and go on to draw on the other.
                self.parser.step(&mut self.terminal, &bytes[..1])
            } else {
                self.parser.skip_step(&mut self.terminal, bytes)
            };
            bytes = &bytes[taken..];
        }
    }

    /// Gets ready for output that does not continue what was skipped, which may have ended anywhere.
    pub fn end_skip(&mut self) {
        self.parser.cancel(&mut self.terminal);
        self.terminal.start_clean_line();
    }

    /// How many bytes are held back as the start of a hook line, if one has begun.
    pub fn partial_hook(&self) -> Option<usize> {
        self.parser.partial_hook()
    }

    /// Shows those bytes as text, since the line's end is not coming.
    pub fn give_up_hook(&mut self) {
        self.parser.give_up_hook(&mut self.terminal);
    }

    /// Whether this byte, fed next, would move the top row into the history as a line feed or by wrapping.
    pub fn would_scroll(&self, byte: u8) -> bool {
        let wraps = self.cursor().wrap_pending && self.modes().contains(Modes::AUTOWRAP) && byte >= b' ';
        self.parser.is_at_text() && self.is_on_last_row() && (wraps || matches!(byte, b'\n' | 0x0b | 0x0c))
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
