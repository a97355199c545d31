//! Erasing, inserting, deleting and scrolling.

use std::ops::Range;

use super::Terminal;
use crate::emulator::cell::Cell;
use crate::emulator::grid::Direction;
use crate::emulator::{Attrs, Modes, Part, RowNumber, Scale};

/// What protected cells are safe from. As in xterm, the last escape that protected any decides for all.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Protection {
    Off,
    /// DECSCA: from the selective erases.
    Selective,
    /// SPA: from ED, EL and ECH too.
    Guarded,
}

impl Terminal {
    /// Scrolls the region. What leaves the top of the primary screen goes to the history.
    pub(super) fn scroll(&mut self, count: usize, direction: Direction) {
        let whole_rows = self.margins.len() == self.size.cols;
        let is_kept =
            direction == Direction::Up && self.region.start == 0 && whole_rows && !self.on_alternate;
        if !self.images.placements.is_empty() {
            self.scroll_placements(self.region.start, count, direction, is_kept);
        }
        if is_kept {
            for row in 0..count.min(self.region.end) {
                self.history.push(&self.screen.grid[row], &self.tables);
            }
        }
        self.scroll_from(self.region.start, count, direction);
    }

    /// Does what [`Self::scroll`] does for one row up, with none of its loops.
    #[inline]
    pub(super) fn scroll_up(&mut self) {
        if self.margins.len() < self.size.cols || !self.images.placements.is_empty() {
            return self.scroll(1, Direction::Up);
        }
        let blank = self.blank();
        let row = self.screen.grid.rotate_up(self.region.clone());
        if self.region.start == 0 && !self.on_alternate {
            self.history.push(row, &self.tables);
        }
        row.clear(self.size.cols, blank);
    }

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
            self.scroll_placements(self.cursor.row, count, direction, false);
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

    pub(super) fn protect(&mut self, protection: Protection, on: bool) {
        let mut pen = self.pen;
        pen.attrs.set(Attrs::PROTECTED, on);
        self.set_pen(pen);
        self.protection = protection;
    }

    #[inline]
    fn spares_protected(&self, selective: bool) -> bool {
        self.protection != Protection::Off && (selective || self.protection == Protection::Guarded)
    }

    #[cold]
    pub(super) fn erase_unprotected(&mut self, row: usize, cols: Range<usize>) {
        let (blank, row) = (self.blank(), &mut self.screen.grid[row]);
        for col in cols {
            if !self.tables.style(row.get(col).style()).attrs.contains(Attrs::PROTECTED) {
                row.erase(col..col + 1, blank);
            }
        }
    }

    /// Erases columns of the cursor's row.
    #[inline]
    pub(super) fn erase_cells(&mut self, cols: Range<usize>, selective: bool) {
        let (cols, blank) = (cols.start..cols.end.min(self.size.cols), self.blank());
        self.cursor.wrap_pending = false;
        if self.spares_protected(selective) {
            return self.erase_unprotected(self.cursor.row, cols);
        }
        let row = &mut self.screen.grid[self.cursor.row];
        row.wrapped &= cols.end < self.size.cols;
        row.erase(cols, blank);
    }

    /// EL. `grep --color` erases after each change of colour, also when it has just filled a row. xterm loses
    /// the row's last character to that.
    #[inline]
    pub(super) fn erase_in_line(&mut self, part: u16, selective: bool) {
        if part == 0 && !selective && self.cursor.wrap_pending && self.modes.contains(Modes::AUTOWRAP) {
            self.erase_cells(self.cursor.col + 1..self.size.cols, false);
            self.cursor.wrap_pending = true;
        } else {
            self.erase_part_of_row(part, selective);
        }
    }

    #[inline]
    fn erase_part_of_row(&mut self, part: u16, selective: bool) {
        match part {
            0 => self.erase_cells(self.cursor.col..self.size.cols, selective),
            1 => self.erase_cells(0..self.cursor.col + 1, selective),
            2 => self.erase_cells(0..self.size.cols, selective),
            _ => {}
        }
    }

    pub(super) fn erase_in_display(&mut self, part: u16, selective: bool) {
        let rows = match part {
            0 if self.cursor.col == 0 => self.cursor.row..self.size.rows,
            0 => self.cursor.row + 1..self.size.rows,
            1 => 0..self.cursor.row,
            2 => 0..self.size.rows,
            3 => return self.clear_history(),
            _ => return,
        };
        if part == 2 && !self.on_alternate && !self.spares_protected(selective) {
            self.copy_screen_to_history();
        }
        self.erase_part_of_row(part, selective);
        if self.spares_protected(selective) {
            for row in rows {
                self.erase_unprotected(row, 0..self.size.cols);
            }
        } else {
            self.erase_rows(rows);
        }
    }

    pub fn clear_history(&mut self) {
        self.history.clear();
    }

    /// Keeps the text that is about to be cleared, as Ctrl-L does.
    fn copy_screen_to_history(&mut self) {
        self.clear_placements();
        let used =
            (0..self.size.rows).rfind(|&row| self.screen.grid[row].has_text()).map_or(0, |last| last + 1);
        for row in 0..used {
            self.history.push(&self.screen.grid[row], &self.tables);
        }
        self.cleared_at = self.history.end_row();
        self.move_prompt_to_top();
    }

    /// The top row as of the last time that the screen was cleared into the history.
    pub fn cleared_at(&self) -> RowNumber {
        self.cleared_at
    }

    pub(super) fn erase_rows(&mut self, rows: Range<usize>) {
        if rows.len() == self.size.rows {
            self.clear_placements();
        }
        // What is written here next does not continue the line above.
        match rows.start.checked_sub(1) {
            _ if rows.is_empty() => {}
            Some(above) => self.screen.grid[above].wrapped = false,
            None if self.on_alternate => {}
            None => self.history.end_line(),
        }
        let blank = self.blank();
        for row in rows {
            self.screen.grid[row].clear(self.size.cols, blank);
        }
        self.cursor.wrap_pending = false;
    }

    /// As on a VT100, what no longer fits is lost.
    pub(super) fn scale_row(&mut self, scale: Scale) {
        if self.modes.contains(Modes::SIDE_MARGINS) {
            return;
        }
        let row = &mut self.screen.grid[self.cursor.row];
        row.scale = scale;
        if scale != Scale::Single {
            row.erase(self.size.cols.div_ceil(2)..usize::MAX, Cell::EMPTY);
            row.wrapped = false;
            self.has_scaled_rows = true;
            self.place(self.cursor.row, self.cursor.col);
        }
    }

    pub(super) fn show_alignment_pattern(&mut self) {
        for row in self.screen.grid.iter_mut() {
            row.clear(self.size.cols, Cell::new('E', Part::Whole, 0));
        }
        self.reset_margins();
        self.set_private_mode(6, false);
    }
}
