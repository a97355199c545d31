//! Writing many characters into a row at once.

use std::ops::Range;

use super::Row;
use crate::emulator::Part;
use crate::emulator::cell::{BLOCK_CELLS, Cell, Head, StyleId};

impl Row {
    /// Writes the first `length` of `bytes`. Those after them only let it read whole blocks.
    #[inline(always)]
    pub fn write_ascii(&mut self, col: usize, bytes: &[u8], length: usize, style: StyleId) {
        let cell = |byte| Cell::new(char::from(byte), Part::Whole, style);
        let end = col + length;
        if length == 1 {
            self.set(col, cell(bytes[0]));
        } else if end >= self.len
            && let Some(blocks) = bytes.as_chunks::<BLOCK_CELLS>().0.get(..length.div_ceil(BLOCK_CELLS))
        {
            self.split_at(col);
            self.extend_to(col);
            self.reserve(end);
            for (cells, block) in self.cells[col..].as_chunks_mut().0.iter_mut().zip(blocks) {
                *cells = Cell::from_ascii(block, style);
            }
            self.len = end;
        } else {
            for (old, &byte) in self.open(col..end).iter_mut().zip(bytes) {
                *old = cell(byte);
            }
        }
    }

    /// Writes characters from the start of `cols` for as long as `next` gives them. It is told how many
    /// columns are left, and gives a character that fits. Returns the column after the last character, and
    /// that character.
    #[inline]
    pub fn write_chars(
        &mut self,
        cols: Range<usize>,
        style: StyleId,
        mut next: impl FnMut(usize) -> Option<Head>,
    ) -> Option<(usize, Head)> {
        let mut head = next(cols.len())?;
        self.split_at(cols.start);
        self.extend_to(cols.start);
        self.reserve(cols.end);
        let tail = Cell::new('\0', Part::WideTail, style);
        let cells = &mut self.cells[..cols.end];
        let mut start = cols.start;
        let mut end = start + head.width();
        // Both cells are written whatever the width, which saves a branch that mixed scripts make
        // unpredictable. The following character covers a tail that was not needed.
        while let Some(following) = next(cells.len() - end) {
            cells[start + 1] = tail;
            cells[start] = head.with_style(style);
            head = following;
            start = end;
            end += head.width();
        }
        // Nothing follows the last character, so a narrow one covers its own tail.
        cells[end - 1] = tail;
        cells[start] = head.with_style(style);
        let after = self.get(end);
        if after.part() == Part::WideTail {
            self.cells[end] = Cell::new(' ', Part::Whole, after.style());
        }
        self.len = self.len.max(end);
        Some((end, head))
    }
}
