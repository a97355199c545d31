//! A terminal's rows as plain text, for scripts.

use crate::emulator::{Line, RowNumber, Terminal, char_width};

/// The text of each row of the screen, after those of the `history` if that is asked for. A row is read when it
/// is taken, so a long history need never be held as text.
pub fn plain_rows(terminal: &mut Terminal, history: bool) -> impl Iterator<Item = String> {
    let screen = terminal.screen_rows();
    let first = if history { terminal.reach(RowNumber::MIN) } else { screen.start };
    let mut line = Line::default();
    (first..screen.end).map(move |row| {
        terminal.read_row(row, &mut line);
        precomposed(&line.text())
    })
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
