//! xterm's window operations: reporting sizes, and asking for another.

use super::Terminal;
use crate::emulator::params::Params;
use crate::emulator::{Modes, Permissions, Pixels, Size};

/// In cells, of a size that output asks for.
const MAX_WANTED_SIDE: usize = 1024;

impl Terminal {
    pub fn pixels(&self) -> Pixels {
        self.pixels
    }

    pub fn set_pixels(&mut self, pixels: Pixels) {
        self.pixels = Pixels { cell: (pixels.cell.0.max(1), pixels.cell.1.max(1)), ..pixels };
    }

    /// The width and height of the cells together.
    pub fn screen_pixels(&self) -> (usize, usize) {
        (self.size.cols * self.pixels.cell.0, self.size.rows * self.pixels.cell.1)
    }

    /// The size that the output has asked for. What follows it is meant for that size.
    pub fn wanted_size(&self) -> Option<Size> {
        self.wanted_size
    }

    pub fn take_wanted_size(&mut self) -> Option<Size> {
        self.wanted_size.take()
    }

    /// Tells a program that has asked to hear of each change.
    pub fn announce_size(&mut self) {
        if self.modes.contains(Modes::SIZE_REPORTS) {
            let (Size { cols, rows }, (width, height)) = (self.size, self.screen_pixels());
            self.reply(format!("\x1b[48;{rows};{cols};{height};{width}t"));
        }
    }

    pub(super) fn ask_for_size(&mut self, cols: usize, rows: usize) {
        let size = Size::new(cols.min(MAX_WANTED_SIDE), rows.min(MAX_WANTED_SIDE));
        self.wanted_size = Some(size)
            .filter(|&size| size != self.size && self.settings.permissions.contains(Permissions::RESIZE));
    }

    pub(super) fn operate_window(&mut self, params: &Params) {
        let (Size { cols, rows }, cell, screen) = (self.size, self.pixels.cell, self.screen_pixels());
        let display = self.pixels.display.unwrap_or(screen);
        let (most_cols, most_rows) = (display.0 / cell.0, display.1 / cell.1);
        // A missing side stays as it is, and zero is the display's.
        let side = |index, present, most, unit: usize| match params.given(index) {
            None => present,
            Some(0) => most,
            Some(length) => usize::from(length) / unit,
        };
        let mut report =
            |code: u8, (width, height): (usize, usize)| self.reply(format!("\x1b[{code};{height};{width}t"));
        match (params.get(0), params.get(1)) {
            (13, _) => report(3, (0, 0)),
            (14, _) => report(4, screen),
            (15, _) => report(5, display),
            (16, _) => report(6, cell),
            (18, _) => report(8, (cols, rows)),
            (19, _) => report(9, (most_cols, most_rows)),
            (11, _) => self.reply("\x1b[1t"),
            (4, _) => self.ask_for_size(side(2, cols, most_cols, cell.0), side(1, rows, most_rows, cell.1)),
            (8, _) => self.ask_for_size(side(2, cols, most_cols, 1), side(1, rows, most_rows, 1)),
            (9 | 10, 0) => self.restore_size(),
            (10, 2) if self.restored_size.is_some() => self.restore_size(),
            (9, 1) | (10, 1 | 2) => self.maximize(most_cols, most_rows),
            (9, 2) => self.maximize(cols, most_rows),
            (9, 3) => self.maximize(most_cols, rows),
            (code @ (20 | 21), _) => self.report_title(code == 20),
            (22, _) => self.push_title(),
            (23, which) => self.pop_title(which.into()),
            (lines @ 24.., _) => self.ask_for_size(cols, lines.into()),
            _ => {}
        }
    }

    fn maximize(&mut self, cols: usize, rows: usize) {
        self.restored_size.get_or_insert(self.size);
        self.ask_for_size(cols, rows);
    }

    fn restore_size(&mut self) {
        if let Some(Size { cols, rows }) = self.restored_size.take() {
            self.ask_for_size(cols, rows);
        }
    }
}
