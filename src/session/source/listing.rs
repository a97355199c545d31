//! A document as rows of cells, so that it is scrolled, selected and searched as a terminal's output is.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::document::{Document, Spans};
use crate::emulator::{Color, Line, RowNumber, Size, Style, char_width};
use crate::session::draw::cells;
use crate::session::text::{Point, Rows};

/// A line is shown up to this column.
const MAX_COLS: usize = 1 << 14;
/// Combining marks take no column, so a line is also cut after this many characters.
const MAX_CHARS: usize = 4 * MAX_COLS;

/// A document in a view of some height. A row's number is its line's index, and a row is as wide as its text.
#[derive(Clone)]
pub struct Listing {
    pub document: Arc<Document>,
    pub tab_width: usize,
    pub height: usize,
}

/// A character of a line as it is shown.
struct ShownChar {
    ch: char,
    /// Where it starts in the line, in bytes.
    offset: usize,
    cols: Range<usize>,
}

impl Listing {
    fn text(&self, row: RowNumber) -> &str {
        usize::try_from(row).ok().and_then(|index| self.document.line(index)).unwrap_or_default()
    }

    /// A tab stays a tab here.
    fn shown_chars(&self, row: RowNumber) -> impl Iterator<Item = ShownChar> {
        let mut col = 0;
        let shown = self.text(row).char_indices().map(move |(offset, ch)| {
            let (ch, width) = match ch {
                '\t' => (ch, self.tab_width - col % self.tab_width),
                // A form feed is the page break of GNU sources.
                '\x0c' => (' ', 1),
                _ => (cells::inert(ch), char_width(cells::inert(ch))),
            };
            let cols = col..col + width;
            col += width;
            ShownChar { ch, offset, cols }
        });
        shown.take(MAX_CHARS).take_while(|shown| shown.cols.end <= MAX_COLS)
    }

    /// The column that a line's `nth` character is in.
    pub fn col_of(&self, row: RowNumber, nth: usize) -> Option<usize> {
        Some(self.shown_chars(row).nth(nth)?.cols.start)
    }

    /// The column of a line's first character that is not blank.
    pub fn indentation(&self, row: RowNumber) -> usize {
        self.shown_chars(row).find(|shown| !shown.ch.is_whitespace()).map_or(0, |shown| shown.cols.start)
    }

    /// The name at a place, with the structures that it is a member of.
    pub fn name_at(&self, at: Point) -> &str {
        let text = self.text(at.row);
        let Some(shown) = self.shown_chars(at.row).find(|shown| shown.cols.contains(&at.col)) else {
            return "";
        };
        let is_in_name = |ch: char| ch.is_alphanumeric() || ch == '_';
        let after = text[shown.offset..].trim_start_matches(is_in_name);
        if !is_in_name(shown.ch) {
            return "";
        }
        let mut before = text[..shown.offset].trim_end_matches(is_in_name);
        while let Some(owner) = [".", "->", "::"].iter().find_map(|joint| before.strip_suffix(joint))
            && owner.ends_with(is_in_name)
        {
            before = owner.trim_end_matches(is_in_name);
        }
        &text[before.len()..text.len() - after.len()]
    }

    /// Reads a row with its syntax colours over `base`.
    pub fn styled_row(&self, row: RowNumber, base: Style) -> Line {
        let colors = self.document.colors.lock();
        let mut line = Line::default();
        self.fill(row, usize::try_from(row).ok().and_then(|index| colors.of(index)), base, &mut line);
        line
    }

    /// The row gets one cell past its text, for the cursor.
    fn fill(&self, row: RowNumber, spans: Option<&Spans>, base: Style, line: &mut Line) {
        line.clear(self.shown_chars(row).last().map_or(0, |last| last.cols.end) + 1);
        for ShownChar { ch, offset, cols } in self.shown_chars(row) {
            let style = Style { fg: color_at(spans, offset), ..base };
            if ch == '\t' {
                for col in cols {
                    line.put(col, ' ', style);
                }
            } else {
                line.put(cols.start, ch, style);
            }
        }
        if let Some(last) = line.cells.last_mut() {
            last.style = base;
        }
    }
}

fn color_at(spans: Option<&Spans>, offset: usize) -> Color {
    let Some(spans) = spans else { return Color::DEFAULT };
    let begun = spans.partition_point(|(start, _)| *start <= offset);
    spans[..begun].last().map_or(Color::DEFAULT, |(_, color)| *color)
}

impl Rows for Listing {
    fn size(&self) -> Size {
        Size { cols: self.document.max_width().min(MAX_COLS) + 1, rows: self.height }
    }

    fn screen_rows(&self) -> Range<RowNumber> {
        let end = self.document.line_count().max(1);
        end.saturating_sub(self.height) as RowNumber..end as RowNumber
    }

    fn reach(&mut self, row: RowNumber) -> RowNumber {
        row.max(0)
    }

    fn read_row(&mut self, row: RowNumber, line: &mut Line) {
        self.fill(row, None, Style::DEFAULT, line);
    }

    fn end_point(&self) -> Point {
        Point { row: self.screen_rows().end - 1, col: 0 }
    }

    /// Copied code keeps its tabs.
    fn push_text(&self, row: RowNumber, _: &Line, cols: Range<usize>, text: &mut String) {
        // A combining mark goes with the cell before it.
        let last_cell = |shown: &ShownChar| shown.cols.end.saturating_sub(1);
        let inside = self.shown_chars(row).filter(|shown| cols.contains(&last_cell(shown)));
        text.extend(inside.map(|shown| shown.ch));
    }

    fn on_alternate_screen(&self) -> bool {
        false
    }

    fn has_prompts(&self) -> bool {
        false
    }

    fn history_stretch(&mut self, _: RowNumber) -> Option<(Range<RowNumber>, Option<Cow<'_, str>>)> {
        None
    }
}
