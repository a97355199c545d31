//! A terminal's rows as plain text, for scripts.

use std::ops::Range;

use crate::emulator::{Line, RowNumber, Terminal, char_width};

/// The rows of the screen, after those of the `history` if that is asked for.
pub fn rows_to_print(terminal: &mut Terminal, history: bool) -> Range<RowNumber> {
    let screen = terminal.screen_rows();
    if history { terminal.reach(RowNumber::MIN)..screen.end } else { screen }
}

/// The text of each row. A row is read when it is taken, so a long history need never be held as text.
pub fn plain_rows(terminal: &mut Terminal, rows: Range<RowNumber>) -> impl Iterator<Item = String> {
    let mut line = Line::default();
    rows.map(move |row| {
        terminal.read_row(row, &mut line);
        precomposed(&line.text())
    })
}

/// The screen with its wrapped rows joined, and with the blanks that were written at the ends of lines, such
/// as the one that ends a prompt.
pub fn written_lines(terminal: &mut Terminal) -> String {
    let mut text = String::new();
    let mut line = Line::default();
    for row in terminal.screen_rows() {
        terminal.read_row(row, &mut line);
        line.push_text(0..line.cells.len(), &mut text);
        if !line.wrapped {
            text.push('\n');
        }
    }
    text
}

/// Joins each letter and mark that have a character of their own, as xterm's screen does. The grid keeps
/// them apart, so that a file name is copied as it was printed.
fn precomposed(text: &str) -> String {
    let mut joined = String::with_capacity(text.len());
    for ch in text.chars() {
        if char_width(ch) == 0
            && let Some(base) = joined.chars().next_back()
            && let Some(composed) = unicode_normalization::char::compose(base, ch)
        {
            joined.pop();
            joined.push(composed);
        } else {
            joined.push(ch);
        }
    }
    joined
}
