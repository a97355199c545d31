//! Keycap's own text as cells. Whatever the text holds, it stays text.

use std::ops::Range;

use crate::emulator::{Attrs, Line, LineCell, RowNumber, Style, char_width};
use crate::frame::Frame;
use crate::session::text::Point;

/// Controls, and the marks that reorder text on a host, show as U+FFFD.
pub fn inert(ch: char) -> char {
    if ch.is_control() || matches!(ch, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
        char::REPLACEMENT_CHARACTER
    } else {
        ch
    }
}

pub fn width(text: &str) -> usize {
    text.chars().map(inert).map(char_width).sum()
}

/// As much of the end of `text` as fits in `cols`, after an ellipsis if that is not all of it.
pub fn tail(text: &str, cols: usize) -> String {
    if width(text) <= cols {
        return text.into();
    }
    let kept = bytes_beside_ellipsis(text.chars().rev(), cols);
    format!("…{}", &text[text.len() - kept..])
}

/// As much of the start of `text` as fits in `cols`, before an ellipsis if that is not all of it.
pub fn head(text: &str, cols: usize) -> String {
    if width(text) <= cols {
        return text.into();
    }
    let kept = bytes_beside_ellipsis(text.chars(), cols);
    format!("{}…", &text[..kept])
}

/// The length in bytes of the first `chars` that fit in `cols` along with an ellipsis.
fn bytes_beside_ellipsis(chars: impl Iterator<Item = char>, cols: usize) -> usize {
    let mut used = 1;
    let mut bytes = 0;
    for ch in chars {
        used += char_width(inert(ch));
        if used > cols {
            break;
        }
        bytes += ch.len_utf8();
    }
    bytes
}

/// Puts as much of `text` as fits in `cols`, and returns the column after it.
pub fn put(line: &mut Line, cols: Range<usize>, text: &str, style: Style) -> usize {
    let mut col = cols.start;
    for ch in text.chars().map(inert) {
        if col + char_width(ch) > cols.end.min(line.cells.len()) {
            break;
        }
        col = line.put(col, ch, style);
    }
    col
}

/// A whole row in one style, which starts with as much of `text` as fits.
pub fn row(text: &str, cols: usize, style: Style) -> Line {
    let mut line = Line { cells: vec![LineCell { style, ..LineCell::default() }; cols], ..Line::default() };
    put(&mut line, 0..cols, text, style);
    line
}

/// Breaks the text between words, and inside a word only if it is longer than a row.
pub fn wrap(text: &str, cols: usize, style: Style) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut line = row("", cols, style);
    let mut col = 0;
    for word in text.split_inclusive(' ') {
        let word_width = width(word.trim_end());
        let mut unbroken = if word_width <= cols { word_width } else { 0 };
        for ch in word.chars().map(inert) {
            if col > 0 && ch != ' ' {
                if col + unbroken.max(char_width(ch)) > cols {
                    lines.push(line);
                    line = row("", cols, style);
                    col = 0;
                }
                unbroken = 0;
            }
            col = line.put(col, ch, style);
        }
    }
    lines.push(line);
    lines
}

/// The line that shows `row`, in a frame whose first line shows the row `top`.
pub fn line_at(frame: &mut Frame, top: RowNumber, row: RowNumber) -> Option<&mut Line> {
    frame.lines.get_mut(usize::try_from(row - top).ok()?)
}

/// Changes the style of the cells in `points`, in a frame whose first line shows the row `top`.
pub fn restyle(frame: &mut Frame, top: RowNumber, points: &Range<Point>, change: impl Fn(&mut Style)) {
    for row in points.start.row.max(top)..=points.end.row {
        let Some(line) = line_at(frame, top, row) else { break };
        for (col, cell) in line.cells.iter_mut().enumerate() {
            if points.contains(&Point { row, col }) {
                change(&mut cell.style);
            }
        }
    }
}

/// Marks the cells in `points` as something that can be opened.
pub fn underline(frame: &mut Frame, top: RowNumber, points: &Range<Point>) {
    restyle(frame, top, points, |style| {
        style.attrs = (style.attrs - Attrs::ANY_UNDERLINE) | Attrs::UNDERLINE
    });
}

/// Puts text over some columns of a row, and takes away the images and the cursor there.
pub fn overwrite(frame: &mut Frame, row: usize, cols: Range<usize>, text: &str, style: Style) {
    let line = &mut frame.lines[row];
    put(line, cols.clone(), &" ".repeat(cols.len()), style);
    put(line, cols.clone(), text, style);
    line.tiles.retain(|(col, _)| !cols.contains(col));
    frame
        .cursor
        .take_if(|cursor| cursor.row == row && cursor.cols.start < cols.end && cols.start < cursor.cols.end);
}
