//! Showing the line at the child's cursor. It never enters the emulator, so output cannot damage it.

use unicode_segmentation::UnicodeSegmentation;

use super::LineMode;
use crate::emulator::{RowNumber, Style, char_width};
use crate::frame::Frame;
use crate::session::overlay;
use crate::session::point::Point;

const TAB_WIDTH: usize = 8;

pub struct Placement {
    chars: Vec<(Point, char)>,
    pub cursor: Point,
    pub last_row: RowNumber,
}

impl LineMode {
    /// Wraps the line from `start`, keeping only what can be on a screen of `rows` with the cursor.
    pub fn place(&self, start: Point, cols: usize, rows: usize) -> Placement {
        let (text, mut at) = (self.editor.text(), start);
        let mut placed = Placement { chars: Vec::new(), cursor: start, last_row: start.row };
        let fit = |at: Point, width: usize| {
            if at.col + width.min(cols) > cols { Point { row: at.row + 1, col: 0 } } else { at }
        };
        for (offset, grapheme) in text.grapheme_indices(true).chain([(text.len(), "")]) {
            let shown = match grapheme {
                "" => "",
                _ if self.editor.is_secret() => "*",
                "\t" => &"        "[at.col % TAB_WIDTH..],
                "\n" => "↵",
                _ => grapheme,
            };
            at = fit(at, shown.chars().next().map_or(1, |first| char_width(overlay::inert(first))));
            if offset <= self.editor.cursor() {
                if at.row - placed.chars.first().map_or(at.row, |(first, _)| first.row)
                    > 2 * rows as RowNumber
                {
                    placed.chars.retain(|(point, _)| at.row - point.row <= rows as RowNumber);
                }
                placed.cursor = at;
            } else if at.row - placed.cursor.row > rows as RowNumber {
                break;
            }
            for ch in shown.chars().map(overlay::inert) {
                at = fit(at, char_width(ch));
                placed.chars.push((at, ch));
                at.col = (at.col + char_width(ch)).min(cols);
            }
            if shown == "↵" && grapheme == "\n" {
                at.col = cols;
            }
        }
        placed.last_row = at.row;
        placed
    }
}

impl Placement {
    /// `top` is the number of the frame's first row.
    pub fn draw(&self, frame: &mut Frame, top: RowNumber) {
        for &(Point { row, col }, ch) in &self.chars {
            if let Some(line) = usize::try_from(row - top).ok().and_then(|row| frame.lines.get_mut(row)) {
                line.put(col, ch, Style::DEFAULT);
            }
        }
    }
}
