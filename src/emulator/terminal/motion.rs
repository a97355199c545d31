//! Moving the cursor, and the margins that bound it.

use std::ops::Range;

use super::{GridCursor, SavedCursor, Terminal};
use crate::emulator::grid::Direction;
use crate::emulator::{Modes, Scale};

impl Terminal {
    /// The column after the last that the cursor can reach by moving right.
    #[inline]
    pub(super) fn right_edge(&self) -> usize {
        match self.scaled_width(self.cursor.row) {
            // A scroll can leave the cursor past the end of such a row.
            Some(width) => width.max(self.cursor.col + 1),
            None if self.cursor.col < self.margins.end => self.margins.end,
            None => self.size.cols,
        }
    }

    /// How many columns a row of large characters has.
    #[inline]
    pub(super) fn scaled_width(&self, row: usize) -> Option<usize> {
        (self.has_scaled_rows && self.screen.grid[row].scale != Scale::Single)
            .then(|| (self.size.cols / 2).max(1))
    }

    #[inline]
    fn left_edge(&self) -> usize {
        if self.cursor.col >= self.margins.start { self.margins.start } else { 0 }
    }

    /// The rows and columns that positions count from, and stay within.
    #[inline]
    pub(super) fn addressable(&self) -> (Range<usize>, Range<usize>) {
        match self.modes.contains(Modes::ORIGIN) {
            true => (self.region.clone(), self.margins.clone()),
            false => (0..self.size.rows, 0..self.size.cols),
        }
    }

    /// The cursor's row and column as a program counts them, from zero.
    #[inline]
    pub(super) fn position(&self) -> (usize, usize) {
        let (rows, cols) = self.addressable();
        (self.cursor.row.saturating_sub(rows.start), self.cursor.col.saturating_sub(cols.start))
    }

    #[inline(always)]
    pub(super) fn move_to(&mut self, row: usize, col: usize) {
        let (rows, cols) = self.addressable();
        self.place((rows.start + row).min(rows.end - 1), (cols.start + col).min(cols.end - 1));
    }

    #[inline]
    pub(super) fn place(&mut self, row: usize, col: usize) {
        let col = self.scaled_width(row).map_or(col, |width| col.min(width - 1));
        self.cursor = GridCursor { row, col, wrap_pending: false };
    }

    pub(super) fn move_up(&mut self, count: usize) {
        let top = if self.cursor.row >= self.region.start { self.region.start } else { 0 };
        self.place(self.cursor.row.saturating_sub(count).max(top), self.cursor.col);
    }

    #[inline]
    pub(super) fn move_down(&mut self, count: usize) {
        let end = if self.cursor.row < self.region.end { self.region.end } else { self.size.rows };
        self.place((self.cursor.row + count).min(end - 1), self.cursor.col);
    }

    pub(super) fn move_left(&mut self, count: usize) {
        let (GridCursor { row, col, wrap_pending }, left) = (self.cursor, self.left_edge());
        let wraps = self.modes.contains(Modes::REVERSE_WRAP | Modes::AUTOWRAP);
        let count = count - usize::from(wraps && wrap_pending);
        if !wraps || count <= col - left {
            return self.place(row, col.saturating_sub(count).max(left));
        }
        // Back through the rows as if they were one line, and round from the first to the last.
        let rows = if self.region.contains(&row) { self.region.clone() } else { 0..self.size.rows };
        let (width, past_start) = (self.margins.end - left, count - (col - left));
        let length = width * rows.len();
        let offset = ((row - rows.start) * width + length - past_start % length) % length;
        self.place(rows.start + offset / width, left + offset % width);
    }

    pub(super) fn move_right(&mut self, count: usize) {
        self.place(self.cursor.row, (self.cursor.col + count).min(self.right_edge() - 1));
    }

    #[inline]
    pub(super) fn carriage_return(&mut self) {
        let col = if self.modes.contains(Modes::ORIGIN) { self.margins.start } else { self.left_edge() };
        self.place(self.cursor.row, col);
    }

    /// As in xterm, a tab leaves a pending wrap pending.
    pub(super) fn tab_forward(&mut self, count: usize) {
        if self.modes.contains(Modes::TAB_WRAPS) {
            self.wrap_if_pending();
        }
        let end = self.scaled_width(self.cursor.row).unwrap_or(self.margins.end);
        self.cursor.col = self.tabs.after(self.cursor.col, count, end - 1);
    }

    /// HT. A full-screen program's tab only moves the cursor, and is no part of its text.
    pub(super) fn tab(&mut self) {
        if self.modes.contains(Modes::TAB_WRAPS) {
            self.wrap_if_pending();
        }
        let start = self.cursor.col;
        self.tab_forward(1);
        if !self.on_alternate {
            self.screen.grid[self.cursor.row].mark_tab(start..self.cursor.col);
        }
    }

    pub(super) fn tab_back(&mut self, count: usize) {
        self.cursor.col = self.tabs.before(self.cursor.col, count, self.addressable().1.start);
    }

    #[inline(always)]
    pub(super) fn index(&mut self) {
        if self.cursor.row + 1 == self.region.end && self.margins.contains(&self.cursor.col) {
            self.scroll_up();
        }
        self.move_down(1);
    }

    /// LF, VT and FF.
    #[inline(never)]
    pub(super) fn line_feed(&mut self) {
        if self.semantics.ends_with_line {
            self.end_prompt();
        }
        self.index();
        if self.modes.contains(Modes::NEWLINE) {
            self.carriage_return();
        }
    }

    pub(super) fn reverse_index(&mut self) {
        if self.cursor.row == self.region.start && self.margins.contains(&self.cursor.col) {
            self.scroll(1, Direction::Down);
        }
        self.move_up(1);
    }

    /// `first` and `last` count from one, and zero means the screen's edge.
    pub(super) fn set_region(&mut self, first: u16, last: u16) {
        if let Some(region) = span(first, last, self.size.rows) {
            self.region = region;
            self.move_to(0, 0);
        }
    }

    pub(super) fn set_margins(&mut self, first: u16, last: u16) {
        if let Some(margins) = span(first, last, self.size.cols) {
            self.margins = margins;
            self.move_to(0, 0);
        }
    }

    pub(super) fn reset_margins(&mut self) {
        self.region = 0..self.size.rows;
        self.margins = 0..self.size.cols;
    }

    pub(super) fn save_cursor(&mut self) {
        let origin = self.modes.contains(Modes::ORIGIN);
        self.screen.saved =
            SavedCursor { cursor: self.cursor, pen: self.pen, charsets: self.charsets, origin };
    }

    pub(super) fn restore_cursor(&mut self) {
        let SavedCursor { cursor, pen, charsets, origin } = self.screen.saved;
        self.modes.set(Modes::ORIGIN, origin);
        self.charsets = charsets;
        self.set_pen(pen);
        let (rows, cols) = self.addressable();
        self.cursor =
            GridCursor { row: cursor.row.min(rows.end - 1), col: cursor.col.min(cols.end - 1), ..cursor };
    }
}

/// Margins must enclose at least two rows or columns.
fn span(first: u16, last: u16, size: usize) -> Option<Range<usize>> {
    let end = if last == 0 { size } else { size.min(last.into()) };
    Some(usize::from(first.max(1)) - 1..end).filter(|span| span.len() > 1)
}
