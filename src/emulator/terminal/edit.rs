//! Erasing, inserting, deleting and scrolling.

use std::ops::Range;

use super::Terminal;
use crate::emulator::Part;
use crate::emulator::cell::Cell;
use crate::emulator::grid::Direction;

impl Terminal {
    /// Scrolls the region. What leaves the top of the primary screen goes to the history.
    #[inline]
    pub(super) fn scroll(&mut self, count: usize, direction: Direction) {
        let whole_rows = self.margins.len() == self.size.cols;
        if direction == Direction::Up && self.region.start == 0 && whole_rows && !self.on_alternate {
            for row in 0..count.min(self.region.end) {
                self.history.push(&self.screen.grid[row], &self.tables);
            }
        }
        self.scroll_from(self.region.start, count, direction);
    }

    #[inline]
    fn scroll_from(&mut self, top: usize, count: usize, direction: Direction) {
        let rows = top..self.region.end;
        let (count, blank) = (count.min(rows.len()), self.blank());
        if self.margins.len() < self.size.cols {
            return self.screen.grid.scroll_columns(rows, self.margins.clone(), count, direction, blank);
        }
        for row in self.screen.grid.rotate(rows, count, direction) {
            self.screen.grid[row].clear(self.size.cols, blank);
        }
    }

    /// Inserts rows at the cursor by scrolling down, or deletes them by scrolling up.
    pub(super) fn shift_rows(&mut self, count: usize, direction: Direction) {
        if self.region.contains(&self.cursor.row) && self.margins.contains(&self.cursor.col) {
            self.scroll_from(self.cursor.row, count, direction);
            self.carriage_return();
        }
    }

    pub(super) fn insert_cells(&mut self, count: usize) {
        if self.margins.contains(&self.cursor.col) {
            let blank = self.blank();
            self.screen.grid[self.cursor.row].shift_right(self.cursor.col..self.margins.end, count, blank);
            self.cursor.wrap_pending = false;
        }
    }

    pub(super) fn delete_cells(&mut self, count: usize) {
        if self.margins.contains(&self.cursor.col) {
            let blank = self.blank();
            let row = &mut self.screen.grid[self.cursor.row];
            row.shift_left(self.cursor.col..self.margins.end, count, blank);
            row.wrapped = false;
            self.cursor.wrap_pending = false;
        }
    }

    /// Erases columns of the cursor's row.
    #[inline]
    pub(super) fn erase_cells(&mut self, cols: Range<usize>) {
        let blank = self.blank();
        let row = &mut self.screen.grid[self.cursor.row];
        row.erase(cols.start..cols.end.min(self.size.cols), blank);
        row.wrapped &= cols.end < self.size.cols;
        self.cursor.wrap_pending = false;
    }

    #[inline]
    pub(super) fn erase_in_line(&mut self, part: u16) {
        match part {
            0 => self.erase_cells(self.cursor.col..self.size.cols),
            1 => self.erase_cells(0..self.cursor.col + 1),
            2 => self.erase_cells(0..self.size.cols),
            _ => {}
        }
    }

    pub(super) fn erase_in_display(&mut self, part: u16) {
        match part {
            0 if self.cursor.col == 0 => self.erase_rows(self.cursor.row..self.size.rows),
            0 => {
                self.erase_in_line(0);
                self.erase_rows(self.cursor.row + 1..self.size.rows);
            }
            1 => {
                self.erase_in_line(1);
                self.erase_rows(0..self.cursor.row);
            }
            2 => self.erase_rows(0..self.size.rows),
            3 => self.history.clear(),
            _ => {}
        }
    }

    pub(super) fn erase_rows(&mut self, rows: Range<usize>) {
        // What is written here next does not continue the line above.
        match rows.start.checked_sub(1) {
            _ if rows.is_empty() => {}
            Some(above) => self.screen.grid[above].wrapped = false,
            None if self.on_alternate => {}
            None => self.history.end_line(),
        }
        let blank = self.blank();
        rows.for_each(|row| self.screen.grid[row].clear(self.size.cols, blank));
        self.cursor.wrap_pending = false;
    }

    pub(super) fn show_alignment_pattern(&mut self) {
        self.screen.grid.iter_mut().for_each(|row| row.clear(self.size.cols, Cell::new('E', Part::Whole, 0)));
        self.reset_margins();
        self.set_private_mode(6, false);
    }
}
