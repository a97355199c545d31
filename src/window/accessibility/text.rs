//! An object's text: its characters, words and lines, and the cells that they are in.

use std::ops::Range;

use super::events::number;
use super::tree::Cells;
use crate::emulator::Size;
use crate::protocol::{PaneText, TextRow};

/// What a reader steps through a text by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    /// A word, with the blanks after it.
    Word,
    /// A word, with the blanks before it.
    WordToEnd,
    /// A row, with the newline after it.
    Row,
    RowToEnd,
    /// All rows that are joined by wrapping. This stands for a sentence too.
    Paragraph,
    ParagraphToEnd,
}

/// A text that is ready for a reader's calls. Offsets count characters.
#[derive(Clone, Debug, Default)]
pub struct Text {
    chars: Vec<char>,
    widths: Vec<u8>,
    row_starts: Vec<usize>,
    rows_above: usize,
    pub caret: Option<usize>,
    pub selections: Vec<Range<usize>>,
}

impl Text {
    pub fn new(text: PaneText) -> Self {
        let PaneText { rows, rows_above, caret, selections } = text;
        let mut text = Self { rows_above, caret, selections, ..Self::default() };
        for row in rows {
            text.row_starts.push(text.chars.len());
            text.chars.extend(row.text.chars().map(|ch| if ch == '\0' { ' ' } else { ch }));
            text.widths.extend(row.widths);
        }
        text
    }

    /// One line that is being typed, with the caret at its end.
    pub fn of_field(typed: &str) -> Self {
        let count = typed.chars().count();
        let rows = vec![TextRow { text: typed.into(), widths: vec![1; count] }];
        Self::new(PaneText { rows, caret: Some(count), ..PaneText::default() })
    }

    pub fn char_count(&self) -> usize {
        self.chars.len()
    }

    pub fn char_at(&self, offset: usize) -> Option<char> {
        self.chars.get(offset).copied()
    }

    pub fn slice(&self, range: Range<usize>) -> String {
        self.chars.get(range.start..range.end.min(self.chars.len())).unwrap_or_default().iter().collect()
    }

    fn is_boundary(&self, offset: usize, unit: Unit) -> bool {
        let before = offset.checked_sub(1).and_then(|offset| self.char_at(offset));
        let after = self.char_at(offset);
        let is_word = |ch: Option<char>| ch.is_some_and(|ch| !ch.is_whitespace());
        let starts_row = self.row_starts.binary_search(&offset).is_ok();
        match unit {
            Unit::Char => true,
            Unit::Word => is_word(after) && !is_word(before),
            Unit::WordToEnd => is_word(before) && !is_word(after),
            Unit::Row => starts_row,
            Unit::RowToEnd => after == Some('\n') || starts_row && before != Some('\n'),
            Unit::Paragraph => before == Some('\n'),
            Unit::ParagraphToEnd => after == Some('\n'),
        }
    }

    /// The unit that has the character at `offset`. It is empty past the end of the text.
    pub fn unit_at(&self, offset: usize, unit: Unit) -> Range<usize> {
        let count = self.chars.len();
        if offset > count {
            return count..count;
        }
        let start = (0..=offset).rfind(|&at| self.is_boundary(at, unit)).unwrap_or(0);
        let end = (offset + 1..count).find(|&at| self.is_boundary(at, unit)).unwrap_or(count);
        start..end
    }

    pub fn unit_before(&self, offset: usize, unit: Unit) -> Range<usize> {
        self.unit_at(offset, unit).start.checked_sub(1).map_or(0..0, |last| self.unit_at(last, unit))
    }

    pub fn unit_after(&self, offset: usize, unit: Unit) -> Range<usize> {
        match self.unit_at(offset, unit).end {
            end if end < self.chars.len() => self.unit_at(end, unit),
            end => end..end,
        }
    }

    /// The row and the column at which a character starts.
    fn cell_of(&self, offset: usize) -> (usize, usize) {
        let row = self.row_starts.partition_point(|&start| start <= offset).saturating_sub(1);
        let start = self.row_starts.get(row).copied().unwrap_or(0);
        (row, self.widths[start..offset].iter().map(|&width| usize::from(width)).sum())
    }

    /// The cells that hold some characters, counted from the pane's corner. A caret at the end has one too.
    pub fn cells_of(&self, range: Range<usize>) -> Cells {
        let count = self.chars.len();
        let start = range.start.min(count);
        let (top, mut left) = self.cell_of(start);
        let mut right = left + 1;
        let mut bottom = top;
        let mut col = left;
        for offset in start..range.end.min(count) {
            if self.row_starts.get(bottom + 1) == Some(&offset) {
                bottom += 1;
                col = 0;
                left = 0;
            }
            col += usize::from(self.widths[offset]);
            right = right.max(col);
        }
        let corner = (number(left), number(top) - number(self.rows_above));
        Cells { corner, size: Size { cols: right - left, rows: bottom + 1 - top } }
    }

    /// The character in a cell, or the last of its row if the cell is past that.
    pub fn offset_at(&self, col: usize, row: usize) -> usize {
        let row = row.saturating_add(self.rows_above);
        let Some(&start) = self.row_starts.get(row) else { return self.chars.len() };
        let next = self.row_starts.get(row + 1).copied();
        let mut end_col = 0;
        for offset in start..next.unwrap_or(self.chars.len()) {
            end_col += usize::from(self.widths[offset]);
            if col < end_col {
                return offset;
            }
        }
        next.map_or(self.chars.len(), |next| next.saturating_sub(1))
    }
}
