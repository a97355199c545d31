//! Writing characters at the cursor.

use super::Terminal;
use crate::emulator::cell::Cell;
use crate::emulator::{Modes, Part, char_width};

impl Terminal {
    /// Does what [`Self::print`] does with each byte, a row at a time.
    #[inline]
    pub(in crate::emulator) fn print_ascii(&mut self, mut text: &[u8]) {
        if !self.overwrites_untranslated() {
            return text.iter().for_each(|&byte| self.print(char::from(byte)));
        }
        self.last_printed = text.last().map(|&byte| char::from(byte));
        while !text.is_empty() {
            self.wrap_if_pending();
            let (col, edge) = (self.cursor.col, self.right_edge());
            let (fitting, rest) = text.split_at(text.len().min(edge - col));
            self.screen.grid[self.cursor.row].write_ascii(col, fitting, self.pen_id);
            self.step_over(fitting.len(), edge);
            text = rest;
        }
    }

    /// Does what [`Self::print`] does with each character. Most extend the row and stop short of its
    /// edge, and those need none of its other checks.
    #[inline]
    pub(in crate::emulator) fn print_chars(&mut self, mut chars: impl Iterator<Item = char>) {
        loop {
            let (edge, style) = (self.right_edge(), self.pen_id);
            let is_plain = self.overwrites_untranslated() && !self.cursor.wrap_pending;
            let row = &mut self.screen.grid[self.cursor.row];
            let mut next = chars.next();
            if is_plain && row.used().len() == self.cursor.col {
                while let Some(ch) = next.filter(|ch| !ch.is_control()) {
                    match char_width(ch) {
                        width if width == 0 || row.used().len() + width >= edge => break,
                        width => row.append(ch, width, style),
                    }
                    self.last_printed = std::mem::replace(&mut next, chars.next());
                }
                self.cursor.col = row.used().len();
            }
            match next {
                Some(ch) => self.print(ch),
                None => return,
            }
        }
    }

    pub(in crate::emulator) fn print(&mut self, ch: char) {
        // C1 controls are not obeyed in UTF-8, where stray ones would swallow text.
        if ch.is_control() {
            return;
        }
        let ch = if self.charsets.is_plain() { ch } else { self.charsets.translate(ch) };
        // On a screen of one column, a wide character has to be squeezed into a cell.
        let width = char_width(ch).min(self.size.cols);
        if width == 0 {
            return self.add_mark(ch);
        }
        self.last_printed = Some(ch);
        self.wrap_if_pending();
        if self.cursor.col + width > self.right_edge() && !self.wrap_before_wide() {
            return;
        }
        if self.modes.contains(Modes::INSERT) {
            self.insert_cells(width);
        }
        let (col, edge, style) = (self.cursor.col, self.right_edge(), self.pen_id);
        let row = &mut self.screen.grid[self.cursor.row];
        row.open(col..col + width).copy_from_slice(&Cell::for_char(ch, width, style)[..width]);
        self.step_over(width, edge);
    }

    /// What both bulk paths need: no character set to apply, and no cells to push aside.
    #[inline]
    fn overwrites_untranslated(&self) -> bool {
        self.charsets.is_plain() && !self.modes.contains(Modes::INSERT)
    }

    pub(super) fn repeat(&mut self, ch: char, count: usize) {
        // Past a screenful more copies only scroll, so whole rows of them can be left out.
        let per_row = (self.margins.len() / char_width(ch).max(1)).max(1);
        let screenful = self.size.cols + per_row * self.size.rows;
        let count = count.checked_sub(screenful).map_or(count, |extra| screenful + extra % per_row);
        (0..count).for_each(|_| self.print(ch));
        self.last_printed = None;
    }

    #[inline]
    fn step_over(&mut self, width: usize, edge: usize) {
        let next = self.cursor.col + width;
        self.cursor.wrap_pending = next == edge;
        self.cursor.col = next.min(edge - 1);
    }

    #[inline]
    fn wrap_if_pending(&mut self) {
        if std::mem::take(&mut self.cursor.wrap_pending) && self.modes.contains(Modes::AUTOWRAP) {
            self.wrap();
        }
    }

    fn wrap(&mut self) {
        let stays_on_row = self.cursor.row + 1 == self.size.rows && self.region.end < self.size.rows;
        if self.margins.len() == self.size.cols && !stays_on_row {
            self.screen.grid[self.cursor.row].wrapped = true;
        }
        self.index();
        self.cursor.col = self.margins.start;
    }

    /// Leaves the last column, where a wide character does not fit. Returns whether it may.
    #[cold]
    fn wrap_before_wide(&mut self) -> bool {
        if !self.modes.contains(Modes::AUTOWRAP) {
            return false;
        }
        let row = &mut self.screen.grid[self.cursor.row];
        let last = row.get(self.cursor.col);
        if last.is_blank() {
            row.set(self.cursor.col, Cell::new('\0', Part::Gap, last.style()));
        }
        self.wrap();
        true
    }

    #[cold]
    fn add_mark(&mut self, mark: char) {
        self.reclaim_tables();
        let Some(col) = self.cursor.col.checked_sub(usize::from(!self.cursor.wrap_pending)) else { return };
        let row = &mut self.screen.grid[self.cursor.row];
        let col = col - usize::from(row.get(col).part() == Part::WideTail);
        if row.get(col).is_blank() {
            row.set(col, Cell::new(' ', Part::Whole, self.pen_id));
        }
        let cell = &mut row.used_mut()[col];
        *cell = self.tables.with_marks(*cell, mark.encode_utf8(&mut [0; 4]));
    }
}
