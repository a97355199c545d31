//! Text of Keycap's own, drawn over the terminal's.

use super::Frame;
use crate::emulator::{Attrs, Color, Line, LineCell, Style, char_width};

const NOTICE: Style =
    Style { fg: Color::rgb([255, 255, 255]), bg: Color::rgb([150, 32, 40]), ..Style::DEFAULT };
const PREEDIT: Style = Style { attrs: Attrs::UNDERLINE, ..Style::DEFAULT };

/// Puts messages at the bottom, or at the top if that keeps the cursor in sight.
pub fn draw_notices(frame: &mut Frame, notices: &[String]) {
    let mut lines: Vec<Line> = notices.iter().flat_map(|notice| wrap(notice, frame.size.cols)).collect();
    lines.truncate(frame.size.rows.div_ceil(2));
    let bottom = frame.size.rows - lines.len();
    let top = if frame.cursor.as_ref().is_some_and(|cursor| cursor.row >= bottom) { 0 } else { bottom };
    frame.cursor.take_if(|cursor| (top..top + lines.len()).contains(&cursor.row));
    frame.lines.splice(top..top + lines.len(), lines);
}

fn wrap(text: &str, cols: usize) -> Vec<Line> {
    let empty =
        Line { cells: vec![LineCell { style: NOTICE, ..LineCell::default() }; cols], ..Line::default() };
    let (mut lines, mut line, mut col) = (Vec::new(), empty.clone(), 0);
    for word in text.split_inclusive(' ') {
        let length: usize = word.trim_end().chars().map(char_width).sum();
        let mut needed = if length <= cols { length } else { 0 };
        for ch in word.chars().map(inert) {
            if col > 0 && ch != ' ' && col + std::mem::take(&mut needed).max(char_width(ch)) > cols {
                lines.push(std::mem::replace(&mut line, empty.clone()));
                col = 0;
            }
            col = line.put(col, ch, NOTICE);
        }
    }
    lines.push(line);
    lines
}

/// Shows what an input method is composing at the cursor, moved left if it would not fit.
pub fn draw_preedit(frame: &mut Frame, text: &str) {
    let Some(cursor) = frame.cursor.as_mut().filter(|_| !text.is_empty()) else { return };
    let (line, cols) = (&mut frame.lines[cursor.row], frame.size.cols);
    let mut width: usize = text.chars().map(char_width).sum();
    let mut chars = text.chars();
    while width >= cols
        && let Some(ch) = chars.next()
    {
        width -= char_width(ch);
    }
    let start = cursor.cols.start.min(cols - 1 - width);
    let end = chars.fold(start, |col, ch| line.put(col, inert(ch), PREEDIT));
    cursor.cols = line.char_cols(end);
}

fn inert(ch: char) -> char {
    if ch.is_control() { char::REPLACEMENT_CHARACTER } else { ch }
}
