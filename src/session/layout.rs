//! Where the terminal, the source view and the mode line go in the frame.

use crate::config::{Config, SourcePosition};
use crate::emulator::Size;
use crate::protocol::Position;

/// From this width on, the source view goes beside the terminal.
const WIDE: usize = 120;
/// Each pane needs this much of the side that is split.
const MIN_ROWS: usize = 2;
const MIN_COLS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourcePlace {
    /// With its rows, the heading included.
    Above(usize),
    /// With its columns, the dividing line included.
    Beside(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub whole: Size,
    pub terminal: Size,
    pub source: Option<SourcePlace>,
    /// Whether the mode line has a row of its own. If not, it covers the terminal's last when it shows.
    pub has_mode_row: bool,
}

impl Layout {
    pub fn new(whole: Size, with_source: bool, config: &Config) -> Self {
        let Size { cols, rows } = whole;
        let (can_stack, can_flank) = (rows >= 2 * MIN_ROWS, cols >= 2 * MIN_COLS && rows >= MIN_ROWS);
        let flanks = match config.source.position {
            SourcePosition::Auto => cols >= WIDE,
            position => position == SourcePosition::Beside,
        };
        let (source, cols, rows) = match with_source {
            true if can_flank && (flanks || !can_stack) => {
                (Some(SourcePlace::Beside(cols / 2)), cols - cols / 2, rows)
            }
            true if can_stack => (Some(SourcePlace::Above(rows / 2)), cols, rows - rows / 2),
            _ => (None, cols, rows),
        };
        let has_mode_row = config.mode_line.always && rows > 1;
        Self { whole, terminal: Size::new(cols, rows - usize::from(has_mode_row)), source, has_mode_row }
    }

    pub fn is_on_source(&self, at: Position) -> bool {
        match self.source {
            Some(SourcePlace::Above(rows)) => at.row < rows as i32,
            Some(SourcePlace::Beside(_)) => at.col >= self.terminal.cols as i32,
            None => false,
        }
    }

    pub fn in_terminal(&self, at: Position) -> Position {
        match self.source {
            Some(SourcePlace::Above(rows)) => Position { row: at.row - rows as i32, ..at },
            _ => at,
        }
    }

    /// How many lines of the source show.
    pub fn source_rows(&self) -> usize {
        match self.source {
            Some(SourcePlace::Above(rows)) => rows - 1,
            _ => self.whole.rows - 1,
        }
    }
}
