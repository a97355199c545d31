//! Writing characters at the cursor.

use unicode_segmentation::UnicodeSegmentation;

use super::Terminal;
use crate::emulator::cell::{Cell, CellContent, Head};
use crate::emulator::width::cluster_width;
use crate::emulator::{Modes, Part, char_width};

impl Terminal {
    /// Does what [`Self::print`] does with each of the first `length` of `bytes`, a row at a time.
    #[inline]
    pub(in crate::emulator) fn print_ascii(&mut self, mut bytes: &[u8], mut length: usize) {
        if !self.overwrites_untranslated() {
            for &byte in &bytes[..length] {
                self.print(char::from(byte));
            }
            return;
        }
        self.last_printed = bytes[..length].last().map(|&byte| char::from(byte));
        while length > 0 {
            self.wrap_if_pending();
            let (col, edge) = (self.cursor.col, self.right_edge());
            let fitting = length.min(edge - col);
            self.screen.grid[self.cursor.row].write_ascii(col, bytes, fitting, self.pen_id);
            self.step_over(fitting, edge);
            bytes = &bytes[fitting..];
            length -= fitting;
        }
    }

    /// Does what [`Self::print`] does with each character that `read` finds at the start of what is left of
    /// `bytes`. It stops at one that does not fit on this row, and returns how many bytes it took.
    #[inline]
    pub(in crate::emulator) fn print_plain_chars(
        &mut self,
        bytes: &[u8],
        read: impl Fn(&[u8]) -> Option<(Head, usize)>,
    ) -> usize {
        if !self.overwrites_untranslated()
            || self.cursor.wrap_pending
            || self.modes.contains(Modes::GRAPHEMES)
        {
            return 0;
        }
        let (col, edge) = (self.cursor.col, self.right_edge());
        let mut rest = bytes;
        let row = &mut self.screen.grid[self.cursor.row];
        let written = row.write_chars(
            col..edge,
            self.pen_id,
            #[inline(always)]
            |room| {
                let (head, length) = read(rest).filter(|(head, _)| head.width() <= room)?;
                rest = &rest[length..];
                Some(head)
            },
        );
        if let Some((end, last)) = written {
            self.last_printed = last.ch();
            self.step_over(end - col, edge);
        }
        bytes.len() - rest.len()
    }

    pub(in crate::emulator) fn print(&mut self, ch: char) {
        // C1 controls are not obeyed in UTF-8, where stray ones would swallow text.
        if ch.is_control() {
            return;
        }
        let ch = if self.charsets.is_plain() { ch } else { self.charsets.translate(ch) };
        if self.modes.contains(Modes::GRAPHEMES) && !ch.is_ascii() && self.extend_cluster(ch) {
            return;
        }
        match char_width(ch) {
            0 => self.add_mark(ch),
            width => {
                self.last_printed = Some(ch);
                self.put(Cell::new(ch, Part::Whole, self.pen_id), width);
            }
        }
    }

    #[inline]
    fn put(&mut self, cell: Cell, width: usize) {
        // On a screen of one column, a wide character has to be squeezed into a cell.
        let width = width.min(self.size.cols);
        self.wrap_if_pending();
        if self.cursor.col + width > self.right_edge() && !self.wrap_before_wide() {
            return;
        }
        if self.modes.contains(Modes::INSERT) {
            self.insert_cells(width);
        }
        let (col, edge) = (self.cursor.col, self.right_edge());
        self.screen.grid[self.cursor.row]
            .open(col..col + width)
            .copy_from_slice(&cell.spread(width)[..width]);
        self.step_over(width, edge);
    }

    /// Where the character before the cursor starts.
    fn previous_col(&self) -> Option<usize> {
        let col = self.cursor.col.checked_sub(usize::from(!self.cursor.wrap_pending))?;
        Some(col - usize::from(self.screen.grid[self.cursor.row].get(col).part() == Part::WideTail))
    }

    /// Returns whether `ch` belongs to the grapheme cluster that was just printed. It may change its width.
    fn extend_cluster(&mut self, ch: char) -> bool {
        self.reclaim_tables();
        let Some(col) = self.last_printed.and(self.previous_col()) else { return false };
        let old = self.screen.grid[self.cursor.row].get(col);
        let mut text = match old.content() {
            CellContent::Char(base) => base.to_string(),
            CellContent::Cluster(index) => self.tables.cluster(index).to_owned(),
        };
        text.push(ch);
        if old.is_blank() || text.graphemes(true).nth(1).is_some() {
            return false;
        }
        let cell = self.tables.with_marks(old, ch.encode_utf8(&mut [0; 4]));
        let (old_width, width) = (1 + usize::from(old.part() == Part::WideHead), cluster_width(&text));
        let has_room = self.modes.contains(Modes::AUTOWRAP) || col + width <= self.right_edge();
        if width == old_width || cell == old || !has_room {
            self.screen.grid[self.cursor.row].used_mut()[col] = cell;
            return true;
        }
        self.cursor.col = col;
        self.cursor.wrap_pending = false;
        match self.modes.contains(Modes::INSERT) {
            true => self.delete_cells(old_width),
            false => self.screen.grid[self.cursor.row].erase(col..col + old_width, Cell::EMPTY),
        }
        self.put(cell, width);
        true
    }

    /// What the bulk paths need: no character set to apply, and no cells to push aside.
    #[inline]
    pub(super) fn overwrites_untranslated(&self) -> bool {
        self.charsets.is_plain() && !self.modes.contains(Modes::INSERT)
    }

    pub(super) fn repeat(&mut self, ch: char, count: usize) {
        // Past a screenful more copies only scroll, so whole rows of them can be left out.
        let per_row = (self.margins.len() / char_width(ch).max(1)).max(1);
        let screenful = self.size.cols + per_row * self.size.rows;
        let count = count.checked_sub(screenful).map_or(count, |extra| screenful + extra % per_row);
        for _ in 0..count {
            self.print(ch);
        }
        self.last_printed = None;
    }

    #[inline]
    pub(super) fn step_over(&mut self, width: usize, edge: usize) {
        let next = self.cursor.col + width;
        self.cursor.wrap_pending = next == edge;
        self.cursor.col = next.min(edge - 1);
    }

    #[inline]
    pub(super) fn wrap_if_pending(&mut self) {
        if std::mem::take(&mut self.cursor.wrap_pending) && self.modes.contains(Modes::AUTOWRAP) {
            self.wrap();
        }
    }

    fn wrap(&mut self) {
        let stays_on_row = self.cursor.row + 1 == self.size.rows && self.region.end < self.size.rows;
        if self.margins.len() == self.size.cols
            && !stays_on_row
            && self.scaled_width(self.cursor.row).is_none()
        {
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
        let Some(col) = self.previous_col() else { return };
        let row = &mut self.screen.grid[self.cursor.row];
        if row.get(col).is_blank() {
            row.set(col, Cell::new(' ', Part::Whole, self.pen_id));
        }
        let cell = &mut row.used_mut()[col];
        *cell = self.tables.with_marks(*cell, mark.encode_utf8(&mut [0; 4]));
    }
}
