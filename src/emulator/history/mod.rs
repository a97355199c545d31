//! The lines that have scrolled off the screen.
//!
//! Rows are numbered back from the screen, so after a resize only the pages that someone scrolls to
//! have to be wrapped again.

mod append;
mod block;
mod page;
mod text;

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ops::Range;

use super::row::Row;
use super::tables::CellTables;
use super::{Line, RowNumber, Style};
use page::Page;

/// The limit counts whole lines, so that narrowing the window drops none. This bounds the memory
/// when lines are endless, or have a colour in every cell.
const BYTES_PER_LINE: usize = 2 << 10;
const MIN_BYTES: usize = 1 << 20;

pub struct History {
    /// Oldest first. None is empty.
    pages: VecDeque<Page>,
    /// How many of the oldest pages have yet to be wrapped and numbered for `cols`. Never all.
    stale: usize,
    spare: Option<Page>,
    cols: usize,
    end_row: RowNumber,
    lines: usize,
    max_lines: usize,
    /// The size of all pages but the last.
    closed_bytes: usize,
    grew: bool,
}

impl History {
    pub fn new(cols: usize, max_lines: usize) -> Self {
        Self {
            pages: VecDeque::new(),
            stale: 0,
            spare: None,
            cols,
            end_row: 0,
            lines: 0,
            max_lines,
            closed_bytes: 0,
            grew: false,
        }
    }

    /// The number of the screen's top row.
    pub fn end_row(&self) -> RowNumber {
        self.end_row
    }

    /// Each page counts at the width that it was last wrapped for.
    pub fn rows(&self) -> usize {
        self.pages.iter().map(|page| (page.end_row - page.first_row()) as usize).sum()
    }

    #[inline]
    pub fn push(&mut self, row: &Row, tables: &CellTables) {
        self.add_row(
            !row.wrapped,
            #[inline(always)]
            |page| page.push(row, tables),
        );
    }

    /// Adds a whole line of printable ASCII in the default style, which must fit in a row.
    #[inline]
    pub fn push_ascii_line(&mut self, line: &[u8]) {
        self.add_row(true, |page| page.push_ascii_line(line));
    }

    #[inline(always)]
    fn add_row(&mut self, ends_line: bool, write: impl FnOnce(&mut Page)) {
        self.grew = true;
        let page = match self.pages.back_mut() {
            Some(page) if !page.is_full() => page,
            _ => self.make_room(),
        };
        write(page);
        self.end_row += 1;
        self.lines += usize::from(ends_line);
    }

    #[cold]
    fn make_room(&mut self) -> &mut Page {
        self.trim();
        self.grew = true;
        self.page_with_room()
    }

    /// Adds a row without dropping an old one, for a resize, which takes most rows back.
    pub fn push_past_limit(&mut self, row: &Row, tables: &CellTables) {
        self.page_with_room().push(row, tables);
        self.end_row += 1;
        self.lines += usize::from(!row.wrapped);
    }

    fn page_with_room(&mut self) -> &mut Page {
        if self.pages.back().is_none_or(Page::is_full) {
            self.open_page();
        }
        let last = self.pages.len() - 1;
        &mut self.pages[last]
    }

    fn open_page(&mut self) {
        let mut page = self.spare.take().unwrap_or_default();
        page.restart(self.cols, self.end_row, self.pages.back().map_or(0, Page::end_byte));
        self.closed_bytes += self.pages.back().map_or(0, Page::bytes);
        self.pages.push_back(page);
    }

    /// Keeps the last line from running on into whatever is written to the screen's top row next.
    pub fn end_line(&mut self) {
        if let Some(page) = self.pages.back_mut().filter(|page| !page.ends_line()) {
            page.end_line(Style::DEFAULT);
            self.lines += 1;
        }
    }

    /// Moves the newest row into `line`, if there is one.
    pub fn pop(&mut self, line: &mut Line) -> bool {
        let Some(page) = self.pages.back_mut() else { return false };
        page.read(self.end_row - 1, line);
        self.lines -= usize::from(page.pop());
        self.end_row -= 1;
        if page.is_empty() {
            self.spare = self.pages.pop_back();
            self.closed_bytes -= self.pages.back().map_or(0, Page::bytes);
            if self.stale == self.pages.len() {
                self.refresh_page();
            }
        }
        true
    }

    pub fn set_limit(&mut self, max_lines: usize) {
        if std::mem::replace(&mut self.max_lines, max_lines) > max_lines {
            self.grew = true;
            self.trim();
        }
    }

    /// Drops what is past the limits, if rows were added since the last time.
    pub fn trim(&mut self) {
        if !std::mem::take(&mut self.grew) {
            return;
        }
        let max_bytes = self.max_lines.saturating_mul(BYTES_PER_LINE).max(MIN_BYTES);
        while self.closed_bytes > max_bytes {
            self.drop_page();
        }
        let unfinished = usize::from(self.pages.back().is_some_and(|page| !page.ends_line()));
        while self.lines + unfinished > self.max_lines
            && let Some(page) = self.pages.front_mut()
        {
            if self.lines + unfinished - page.lines > self.max_lines {
                self.drop_page();
            } else {
                self.lines -= page.drop_lines(self.lines + unfinished - self.max_lines);
                if page.is_empty() {
                    self.drop_page();
                }
            }
        }
    }

    fn drop_page(&mut self) {
        let Some(page) = self.pages.pop_front() else { return };
        self.lines -= page.lines;
        self.stale = self.stale.saturating_sub(1);
        if !self.pages.is_empty() {
            self.closed_bytes -= page.bytes();
        }
        self.spare = Some(page);
    }

    pub fn clear(&mut self) {
        *self = Self { end_row: self.end_row, ..Self::new(self.cols, self.max_lines) };
    }

    pub fn set_cols(&mut self, cols: usize) {
        self.cols = cols;
        self.stale = self.pages.len();
        self.refresh_page();
    }

    /// Wraps and numbers the newest stale page. Returns whether there was one.
    fn refresh_page(&mut self) -> bool {
        let Some(index) = self.stale.checked_sub(1) else { return false };
        let next_row = self.pages.get(index + 1).map(Page::first_row);
        let page = &mut self.pages[index];
        let old_bytes = page.bytes();
        page.rewrap(self.cols);
        page.end_row = next_row.unwrap_or(self.end_row);
        if next_row.is_some() {
            self.closed_bytes = self.closed_bytes - old_bytes + page.bytes();
        }
        self.stale = index;
        true
    }

    /// `row` if the history goes back that far, else its oldest row.
    pub fn reach(&mut self, row: RowNumber) -> RowNumber {
        loop {
            let oldest = self.pages.get(self.stale).map_or(self.end_row, Page::first_row);
            if row >= oldest || !self.refresh_page() {
                return row.max(oldest);
            }
        }
    }

    fn index_of(&mut self, row: RowNumber) -> Option<usize> {
        (self.reach(row) == row).then(|| {
            self.stale
                + self.pages.make_contiguous()[self.stale..].partition_point(|page| page.end_row <= row)
        })
    }

    fn page_of(&mut self, row: RowNumber) -> Option<&Page> {
        self.index_of(row).and_then(|index| self.pages.get(index))
    }

    /// Some rows around `row`, and their text if they are whole lines of plain text.
    pub fn stretch(&mut self, row: RowNumber) -> Option<(Range<RowNumber>, Option<Cow<'_, str>>)> {
        let index = self.index_of(row)?;
        let page = self.pages.get(index)?;
        let is_whole =
            page.ends_line() && index.checked_sub(1).is_none_or(|before| self.pages[before].ends_line());
        Some((page.first_row()..page.end_row, page.plain_text().filter(|_| is_whole)))
    }

    /// A row that is not in the history reads as empty.
    pub fn read(&mut self, row: RowNumber, line: &mut Line) {
        let cols = self.cols;
        match self.page_of(row) {
            Some(page) => page.read(row, line),
            None => line.clear(cols),
        }
    }

    /// Where `row` starts in the text. Unlike its number, that survives a resize.
    pub fn byte_of(&mut self, row: RowNumber) -> Option<u64> {
        self.page_of(row).map(|page| page.byte_of(row))
    }

    pub fn row_of(&mut self, byte: u64) -> Option<RowNumber> {
        let index = self.pages.partition_point(|page| page.end_byte() <= byte);
        while index < self.stale {
            self.refresh_page();
        }
        self.pages.get(index).map(|page| page.row_of(byte))
    }
}
