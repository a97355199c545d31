//! Where the terminal, the source view and the mode line go in a pane.

use crate::config::{Config, SourcePosition};
use crate::emulator::Size;
use crate::protocol::Position;

/// From this width on, the source view goes beside the terminal.
const WIDE: usize = 120;
/// The terminal and the source view each need this much of the side that is split.
const MIN_ROWS: usize = 2;
const MIN_COLS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourcePlace {
    /// The rows include the heading.
    Above { rows: usize },
    /// The columns include the divider.
    Beside { cols: usize },
}

/// How a pane's cells are shared out. It is a value, worked out anew from the pane's size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub whole: Size,
    pub terminal: Size,
    /// This is `None` if the source view is closed, or if there is no room for it.
    pub source: Option<SourcePlace>,
    /// Whether the mode line has a row of its own. If not, it covers the terminal's last row when it shows.
    pub has_mode_row: bool,
}

impl Layout {
    pub fn new(whole: Size, with_source: bool, config: &Config) -> Self {
        let source = if with_source { place_source(whole, config.source.position) } else { None };
        let mut terminal = whole;
        match source {
            Some(SourcePlace::Above { rows }) => terminal.rows -= rows,
            Some(SourcePlace::Beside { cols }) => terminal.cols -= cols,
            None => {}
        }
        let has_mode_row = config.mode_line.always && terminal.rows > 1;
        if has_mode_row {
            terminal.rows -= 1;
        }
        Self { whole, terminal, source, has_mode_row }
    }

    pub fn is_on_source(&self, at: Position) -> bool {
        match self.source {
            Some(SourcePlace::Above { rows }) => at.row < rows as i32,
            Some(SourcePlace::Beside { .. }) => at.col >= self.terminal.cols as i32,
            None => false,
        }
    }

    /// A position in the pane as a position in the terminal.
    pub fn in_terminal(&self, at: Position) -> Position {
        Position { row: at.row.saturating_sub(self.terminal_top() as i32), ..at }
    }

    /// The row of the pane at which the terminal starts.
    pub fn terminal_top(&self) -> usize {
        match self.source {
            Some(SourcePlace::Above { rows }) => rows,
            _ => 0,
        }
    }

    /// How many lines of the source show.
    pub fn source_rows(&self) -> usize {
        match self.source {
            Some(SourcePlace::Above { rows }) => rows - 1,
            _ => self.whole.rows - 1,
        }
    }
}

/// The source view takes half of the pane, on the other side than is asked for if only that side has room.
fn place_source(Size { cols, rows }: Size, position: SourcePosition) -> Option<SourcePlace> {
    let fits_above = rows >= 2 * MIN_ROWS;
    let fits_beside = cols >= 2 * MIN_COLS && rows >= MIN_ROWS;
    let prefers_beside = match position {
        SourcePosition::Auto => cols >= WIDE,
        SourcePosition::Beside => true,
        SourcePosition::Above => false,
    };
    if fits_beside && (prefers_beside || !fits_above) {
        Some(SourcePlace::Beside { cols: cols / 2 })
    } else if fits_above {
        Some(SourcePlace::Above { rows: rows / 2 })
    } else {
        None
    }
}
