//! Where the terminal and the mode line go in a pane.

use super::Allotment;
use crate::config::Config;
use crate::emulator::Size;

/// How a pane's cells are shared out. It is a value, worked out anew from what the tab allots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub whole: Size,
    pub terminal: Size,
    /// Whether the source view has a pane in the tab.
    pub has_source: bool,
    /// Whether the mode line has a row of its own. If not, it covers the terminal's last row when it shows.
    pub has_mode_row: bool,
}

impl Layout {
    pub fn new(Allotment { size: whole, has_source, .. }: Allotment, config: &Config) -> Self {
        let has_mode_row = config.mode_line.always && whole.rows > 1;
        let terminal = Size { rows: whole.rows - usize::from(has_mode_row), ..whole };
        Self { whole, terminal, has_source, has_mode_row }
    }
}
