//! Turning a view's rows into the text that a screen reader gets.

use std::ops::Range;

use crate::emulator::{Attrs, Line, RowNumber, Scale};
use crate::protocol::{PaneText, TextRow};
use crate::session::text::Point;
use crate::session::view::{Excerpt, Vantage};

/// A pane's text, and where in the output that is from.
#[derive(Clone, PartialEq, Eq)]
pub struct Passage {
    pub vantage: Vantage,
    /// The number of the first row.
    pub first: RowNumber,
    pub cursor: Option<Point>,
    pub text: PaneText,
}

impl Passage {
    pub fn new(excerpt: &Excerpt) -> Self {
        let mut rows = Vec::new();
        for (number, line) in (excerpt.first..).zip(&excerpt.lines) {
            let cursor_col = excerpt.cursor.filter(|cursor| cursor.row == number).map(|cursor| cursor.col);
            let mut row = row_of(line, cursor_col.unwrap_or(0));
            // Editors fill the rows after a file's end with these.
            if excerpt.vantage == Vantage::Alternate && row.text == "~\n" && cursor_col.is_none() {
                row = row_of(&Line::default(), 0);
            }
            rows.push(row);
        }

        let cursor_index = excerpt.cursor.and_then(|cursor| usize::try_from(cursor.row - excerpt.first).ok());
        let last_used = rows.iter().rposition(|row| row.text != "\n").max(cursor_index).unwrap_or(0);
        rows.truncate(last_used.max(excerpt.rows_above) + 1);
        if let Some(last) = rows.last_mut().filter(|last| last.text.ends_with('\n')) {
            last.text.pop();
            last.widths.pop();
        }

        let mut text = PaneText { rows, rows_above: excerpt.rows_above, ..PaneText::default() };
        let mut start = 0;
        for (index, (row, line)) in text.rows.iter().zip(&excerpt.lines).enumerate() {
            if let Some(cursor) = excerpt.cursor.filter(|_| cursor_index == Some(index)) {
                let end = row.char_count() - usize::from(row.text.ends_with('\n'));
                text.caret = Some(start + chars_before(line, cursor.col).min(end));
            }
            for cols in excerpt.selected.get(index).into_iter().flatten() {
                let chars = selected_chars(row, line, cols);
                add_selection(&mut text.selections, start + chars.start..start + chars.end);
            }
            start += row.char_count();
        }
        Self { vantage: excerpt.vantage, first: excerpt.first, cursor: excerpt.cursor, text }
    }

    /// The same screen with nothing on it.
    pub fn emptied(&self) -> Self {
        Self { cursor: None, text: PaneText::default(), ..*self }
    }

    /// The numbers of the rows that are in sight.
    pub fn shown_rows(&self) -> Range<RowNumber> {
        self.first + self.text.rows_above as RowNumber..self.first + self.text.rows.len() as RowNumber
    }

    pub fn row(&self, number: RowNumber) -> &str {
        let index = usize::try_from(number - self.first).ok();
        index.and_then(|index| self.text.rows.get(index)).map_or("", |row| &row.text)
    }

    /// The cursor's row, and how many of its characters are before the cursor.
    pub fn cursor_in_row(&self) -> Option<(&str, usize)> {
        let number = self.cursor?.row;
        let earlier = self.text.rows.iter().take(usize::try_from(number - self.first).ok()?);
        let start: usize = earlier.map(TextRow::char_count).sum();
        Some((self.row(number), self.text.caret?.checked_sub(start)?))
    }

    /// Whether the two differ at most in the rows that have scrolled past.
    pub fn looks_like(&self, other: &Self) -> bool {
        self.vantage == other.vantage
            && self.cursor == other.cursor
            && self.shown_rows() == other.shown_rows()
            && self.shown_rows().all(|number| self.row(number) == other.row(number))
            && self.text.selections == other.text.selections
    }
}

/// The text of some columns, with a blank for each concealed character.
pub fn visible_text(line: &Line, cols: Range<usize>) -> String {
    let mut text = String::new();
    for col in line.char_starts().filter(|col| cols.contains(col)) {
        text.extend(chars_at(line, col));
    }
    text
}

fn chars_at(line: &Line, col: usize) -> impl Iterator<Item = char> {
    let cell = line.cells[col];
    let is_concealed = cell.style.attrs.contains(Attrs::INVISIBLE);
    let (base, marks) = if is_concealed { (' ', "") } else { (cell.ch.max(' '), line.marks_at(col)) };
    std::iter::once(base).chain(marks.chars())
}

/// The columns at which characters start, before `end`. Blank cells count.
fn starts_before(line: &Line, end: usize) -> impl Iterator<Item = usize> {
    (0..end.min(line.cells.len())).filter(|&col| line.char_cols(col).start == col)
}

fn chars_before(line: &Line, col: usize) -> usize {
    starts_before(line, col).map(|start| chars_at(line, start).count()).sum()
}

/// Blanks at the end are left out, except those before `kept_cols`, so that a typed space is text.
fn row_of(line: &Line, kept_cols: usize) -> TextRow {
    let has_text = |col: &usize| chars_at(line, *col).any(|ch| ch != ' ');
    let end = match line.wrapped {
        true => line.text_end(),
        false => line.char_starts().filter(has_text).last().map_or(0, |last| last + 1),
    };
    let scale = if line.scale == Scale::Single { 1 } else { 2 };
    let mut row = TextRow::default();
    for col in starts_before(line, end.max(kept_cols)) {
        let width = scale * line.char_cols(col).len() as u8;
        for (index, ch) in chars_at(line, col).enumerate() {
            row.text.push(ch);
            row.widths.push(if index == 0 { width } else { 0 });
        }
    }
    if !line.wrapped {
        row.text.push('\n');
        row.widths.push(1);
    }
    row
}

/// A selection that goes past a row's text has its newline.
fn selected_chars(row: &TextRow, line: &Line, cols: &Range<usize>) -> Range<usize> {
    chars_before(line, cols.start).min(row.char_count())..chars_before(line, cols.end).min(row.char_count())
}

fn add_selection(selections: &mut Vec<Range<usize>>, added: Range<usize>) {
    match selections.last_mut() {
        _ if added.is_empty() => {}
        Some(last) if last.end == added.start => last.end = added.end,
        _ => selections.push(added),
    }
}
