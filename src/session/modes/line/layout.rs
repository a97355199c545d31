//! Showing the line at the child's cursor. It never enters the emulator, so output cannot damage it.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::editor::Editor;
use crate::emulator::{RowNumber, Size, Style, char_width};
use crate::frame::Frame;
use crate::session::draw::cells;
use crate::session::text::Point;

/// A tab shows as the spaces up to the next multiple of this many columns.
const TAB: &str = "        ";
const NEWLINE: &str = "↵";

/// The cell that each character of the edited line goes in.
pub struct LineLayout {
    chars: Vec<(Point, char)>,
    /// The cells that are blanked first. The line goes from their start.
    covered: Range<Point>,
    pub cursor: Point,
    pub last_row: RowNumber,
}

impl LineLayout {
    /// Of a very long line, only what can share a screen with the cursor is kept.
    pub(super) fn new(editor: &Editor, covered: Range<Point>, size: Size, is_masked: bool) -> Self {
        let cols = size.cols;
        let rows = size.rows as RowNumber;
        let wrap = |at: Point, width: usize| {
            if at.col + width.min(cols) > cols { Point { row: at.row + 1, col: 0 } } else { at }
        };

        let text = editor.text();
        let start = covered.start;
        let mut layout = Self { chars: Vec::new(), covered, cursor: start, last_row: start.row };
        let mut at = start;
        // The empty grapheme at the end gives the cursor a place after the text.
        for (offset, grapheme) in text.grapheme_indices(true).chain([(text.len(), "")]) {
            let shown = match grapheme {
                "" => "",
                _ if is_masked => "*",
                "\t" => &TAB[at.col % TAB.len()..],
                "\n" => NEWLINE,
                _ => grapheme,
            };
            at = wrap(at, shown.chars().next().map_or(1, |first| char_width(cells::inert(first))));
            if offset <= editor.cursor() {
                layout.cursor = at;
                layout.drop_rows_far_above_cursor(rows);
            } else if at.row - layout.cursor.row > rows {
                break;
            }
            for ch in shown.chars().map(cells::inert) {
                at = wrap(at, char_width(ch));
                layout.chars.push((at, ch));
                at.col = (at.col + char_width(ch)).min(cols);
            }
            if grapheme == "\n" && shown == NEWLINE {
                at.col = cols;
            }
        }
        layout.last_row = at.row;
        layout
    }

    /// Rows go a screenful at a time, which keeps the whole layout linear in the length of the line.
    fn drop_rows_far_above_cursor(&mut self, rows: RowNumber) {
        let cursor_row = self.cursor.row;
        if self.chars.first().is_some_and(|(first, _)| cursor_row - first.row > 2 * rows) {
            self.chars.retain(|(point, _)| cursor_row - point.row <= rows);
        }
    }

    /// `top` is the number of the frame's first row.
    pub fn draw(&self, frame: &mut Frame, top: RowNumber) {
        for (row, line) in (top..).zip(&mut frame.lines) {
            for col in 0..line.cells.len() {
                if self.covered.contains(&Point { row, col }) {
                    line.put(col, ' ', Style::DEFAULT);
                }
            }
        }
        for &(Point { row, col }, ch) in &self.chars {
            if let Some(line) = cells::line_at(frame, top, row) {
                line.put(col, ch, Style::DEFAULT);
                line.wrapped = row < self.last_row && !NEWLINE.starts_with(ch);
            }
        }
    }
}
