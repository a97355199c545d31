//! Some lines of history, as UTF-8 and style runs.

use std::borrow::Cow;
use std::ops::Range;

use super::text::{self, TextPiece};
use crate::emulator::cell::{TAB_END, TAB_FILL};
use crate::emulator::images::cells::{GOES_ON, TILE};
use crate::emulator::{Line, LineCell, Part, RowNumber, Style};

/// Small enough to rewrap in well under a millisecond, large enough that pages cost no overhead.
const CAPACITY: usize = 64 << 10;
/// A page ends with the first line that ends past this, which seldom outgrows the capacity.
const FULL: usize = CAPACITY - (2 << 10);
/// An endless line goes on in the next page, so that its start can be dropped.
const OVERFULL: usize = 4 * CAPACITY;

/// `style` holds from `start` in the text until the next run.
#[derive(PartialEq)]
pub struct Run {
    pub start: u32,
    pub style: Style,
}

#[derive(Default)]
pub struct Page {
    /// Lines end in a newline, whose style fills the rest of its row.
    pub text: Vec<u8>,
    pub runs: Vec<Run>,
    /// The style of the last run, or the default if there is none.
    pub last_style: Style,
    /// Where each row starts in the text when it is wrapped at `cols`.
    pub rows: Vec<u32>,
    pub cols: usize,
    /// How many leading rows have passed the history's limit.
    dropped: usize,
    /// How many line ends are in the other rows.
    pub lines: usize,
    /// The number of the row after the last.
    pub end_row: RowNumber,
    /// How many bytes the history took before this page.
    pub first_byte: u64,
}

impl Page {
    /// Empties the page for use at the end of the history, keeping its memory.
    pub fn restart(&mut self, cols: usize, end_row: RowNumber, first_byte: u64) {
        self.text.clear();
        self.text.reserve(CAPACITY);
        self.runs.clear();
        self.last_style = Style::DEFAULT;
        self.rows.clear();
        self.cols = cols;
        self.dropped = 0;
        self.lines = 0;
        self.end_row = end_row;
        self.first_byte = first_byte;
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.text.len() >= FULL && (self.ends_line() || self.text.len() >= OVERFULL)
    }

    pub fn is_empty(&self) -> bool {
        self.rows.len() == self.dropped
    }

    pub fn ends_line(&self) -> bool {
        self.text.last() == Some(&b'\n')
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.runs[..]) + size_of_val(&self.rows[..])
    }

    /// `None` if it has a cell that is not spelled as its characters. A tab reads as the spaces that it shows.
    pub fn plain_text(&self) -> Option<Cow<'_, str>> {
        // The last byte starts each character of the plane that tiles and placeholders are in.
        let text = &self.text[*self.rows.get(self.dropped)? as usize..];
        if memchr::memchr3(1, 2, 0xf4, text).is_some() {
            return None;
        }
        if memchr::memchr2(TAB_END as u8, TAB_FILL as u8, text).is_none() {
            return str::from_utf8(text).ok().map(Cow::Borrowed);
        }
        let untabbed = text.iter().map(|&byte| if byte == b'\n' { byte } else { byte.max(b' ') });
        String::from_utf8(untabbed.collect()).ok().map(Cow::Owned)
    }

    pub fn first_row(&self) -> RowNumber {
        self.end_row - (self.rows.len() - self.dropped) as RowNumber
    }

    pub fn end_byte(&self) -> u64 {
        self.first_byte + self.text.len() as u64
    }

    fn index_of(&self, row: RowNumber) -> usize {
        self.rows.len() - (self.end_row - row) as usize
    }

    pub fn byte_of(&self, row: RowNumber) -> u64 {
        self.first_byte + u64::from(self.rows[self.index_of(row)])
    }

    pub fn row_of(&self, byte: u64) -> RowNumber {
        let after = self.rows.partition_point(|&start| self.first_byte + u64::from(start) <= byte);
        (self.end_row - (self.rows.len() + 1 - after) as RowNumber).max(self.first_row())
    }

    fn span(&self, index: usize) -> Range<usize> {
        self.rows[index] as usize..self.rows.get(index + 1).map_or(self.text.len(), |&next| next as usize)
    }

    pub fn read(&self, row: RowNumber, line: &mut Line) {
        let span = self.span(self.index_of(row));
        let mut next_run = self.runs.partition_point(|run| (run.start as usize) < span.start);
        let mut style = next_run.checked_sub(1).map_or(Style::DEFAULT, |run| self.runs[run].style);
        let mut rest = LineCell { part: Part::Gap, ..LineCell::default() };
        let mut col = 0;
        line.clear(self.cols);
        for TextPiece { offset, ch, marks, width } in
            text::pieces(&String::from_utf8_lossy(&self.text[span.clone()]))
        {
            while let Some(run) =
                self.runs.get(next_run).filter(|run| run.start as usize <= span.start + offset)
            {
                style = run.style;
                next_run += 1;
            }
            match ch {
                '\n' => rest = LineCell { style, ..LineCell::default() },
                TAB_END | TAB_FILL => {
                    line.tabs.push((col, ch));
                    col = line.put(col, ' ', style);
                }
                TILE if col >= self.cols => {
                    if let Some(last) = line.cells.last_mut()
                        && last.ch == TILE
                    {
                        last.style.attrs |= GOES_ON;
                    }
                }
                _ if width == 0 => col = line.put(col, ch, style),
                _ => col = line.put_cluster(col, ch, marks, width, style),
            }
        }
        line.wrapped = rest.part == Part::Gap;
        line.cells[col.min(self.cols)..].fill(rest);
    }

    /// Removes the last row. Returns whether it ended a line.
    pub fn pop(&mut self) -> bool {
        let ended_line = self.ends_line();
        let start = self.rows.pop().unwrap_or(0);
        self.text.truncate(start as usize);
        self.runs.truncate(self.runs.partition_point(|run| run.start < start));
        self.last_style = self.runs.last().map_or(Style::DEFAULT, |run| run.style);
        self.lines -= usize::from(ended_line);
        self.end_row -= 1;
        ended_line
    }

    /// Hides rows from the first on, until `count` lines have ended or no row is left. Returns how many
    /// ended.
    pub fn drop_lines(&mut self, count: usize) -> usize {
        let mut ended = 0;
        if self.lines == self.rows.len() - self.dropped {
            // Each row is a whole line, so there is no need to look at the text.
            ended = count.min(self.lines);
            self.dropped += ended;
        }
        while ended < count && !self.is_empty() {
            ended += usize::from(self.text[self.span(self.dropped)].ends_with(b"\n"));
            self.dropped += 1;
        }
        self.lines -= ended;
        ended
    }

    /// Finds where the rows start at another width. The text and its styles do not move.
    pub fn rewrap(&mut self, cols: usize) {
        if cols == self.cols {
            return;
        }
        let mut start = self.rows.get(self.dropped).map_or(self.text.len(), |&start| start as usize);
        self.rows.clear();
        self.cols = cols;
        self.dropped = 0;
        while start < self.text.len() {
            let end =
                memchr::memchr(b'\n', &self.text[start..]).map_or(self.text.len(), |length| start + length);
            let text = &self.text[start..end];
            self.rows.push(start as u32);
            if text.is_ascii() {
                self.rows.extend((start + cols..end).step_by(cols).map(|start| start as u32));
            } else {
                let mut col = 0;
                for TextPiece { offset, ch, width, .. } in text::pieces(&String::from_utf8_lossy(text)) {
                    let width = width.min(cols);
                    col += width;
                    // An image is cut at the edge, since wrapping would shuffle its rows.
                    if col > cols && width > 0 && ch != TILE {
                        self.rows.push((start + offset) as u32);
                        col = width;
                    }
                }
            }
            start = end + 1;
        }
    }
}
