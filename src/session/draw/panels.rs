//! Rows of Keycap's own that cover the terminal's: messages, the keys that may follow, and the preedit.

use super::{UiStyles, cells};
use crate::emulator::{Attrs, Line, Style, char_width};
use crate::frame::Frame;

const PREEDIT: Style = Style { attrs: Attrs::UNDERLINE, ..Style::DEFAULT };
/// A longer choice is cut, so that it does not crowd out other columns.
const MAX_CHOICE_WIDTH: usize = 36;

/// Puts lines at the bottom of the first `rows` rows, or at the top if that keeps the cursor in sight.
pub fn cover(frame: &mut Frame, rows: usize, lines: Vec<Line>) {
    let cursor_row = frame.cursor.as_ref().map(|cursor| cursor.row);
    let at_bottom = rows - lines.len();
    let top = if cursor_row.is_some_and(|row| row >= at_bottom) { 0 } else { at_bottom };
    let covered = top..top + lines.len();
    if cursor_row.is_some_and(|row| covered.contains(&row)) {
        frame.cursor = None;
    }
    frame.lines.splice(covered, lines);
}

/// The messages take at most half of the first `rows` rows.
pub fn draw_messages(frame: &mut Frame, rows: usize, messages: &[String], style: Style) {
    let lines = messages.iter().flat_map(|message| cells::wrap(message, frame.size.cols, style));
    cover(frame, rows, lines.take(rows.div_ceil(2)).collect());
}

/// Some choices, one above the other, and the room that they take.
struct ChoiceColumn<'a> {
    choices: &'a [(String, String)],
    start: usize,
    key_width: usize,
    width: usize,
}

/// Lays choices out in columns of `down`, each as wide as it has to be. Those that do not fit are left out.
fn choice_columns(choices: &[(String, String)], down: usize, cols: usize) -> Vec<ChoiceColumn<'_>> {
    let mut columns = Vec::new();
    let mut start = 1;
    for choices in choices.chunks(down) {
        let widest_key = choices.iter().map(|(keys, _)| cells::width(keys)).max().unwrap_or(0);
        let key_width = widest_key.min(MAX_CHOICE_WIDTH / 2);
        let meaning_width = choices.iter().map(|(_, meaning)| cells::width(meaning)).max().unwrap_or(0);
        let width = (key_width + 1 + meaning_width).min(MAX_CHOICE_WIDTH);
        if !columns.is_empty() && start + width > cols {
            break;
        }
        columns.push(ChoiceColumn { choices, start, key_width, width });
        start += width + 2;
    }
    columns
}

/// Lists the keys that may follow `typed` in as few rows as will do, and in at most three quarters of the
/// screen.
pub fn draw_choices(frame: &mut Frame, typed: &str, choices: &[(String, String)], styles: &UiStyles) {
    let cols = frame.size.cols;
    let mut columns = Vec::new();
    let mut shown = 0;
    for down in 1..frame.size.rows * 3 / 4 {
        columns = choice_columns(choices, down, cols);
        shown = columns.iter().map(|column| column.choices.len()).sum();
        if shown == choices.len() {
            break;
        }
    }

    let bold = Style { attrs: styles.panel.attrs | Attrs::BOLD, ..styles.panel };
    let down = columns.first().map_or(0, |column| column.choices.len());
    let mut lines = vec![cells::row("", cols, styles.panel); down];
    for ChoiceColumn { choices, start, key_width, width } in columns {
        for (line, (keys, meaning)) in lines.iter_mut().zip(choices) {
            let end = start + width;
            let after_keys = cells::put(line, start..end, keys, bold);
            cells::put(line, after_keys.max(start + key_width) + 1..end, meaning, styles.panel);
        }
    }

    let title = match choices.len() - shown {
        0 => format!("{typed} ..."),
        left_out => format!("{typed} ... ({left_out} not shown)"),
    };
    lines.insert(0, cells::row(&title, cols, styles.heading));
    cover(frame, frame.size.rows, lines);
}

/// Shows what an input method is composing at the cursor, moved left if it would not fit.
pub fn draw_preedit(frame: &mut Frame, text: &str) {
    let Some(cursor) = &mut frame.cursor else { return };
    if text.is_empty() {
        return;
    }
    let cols = frame.size.cols;
    let mut width = cells::width(text);
    let mut chars = text.chars().map(cells::inert);
    while width >= cols
        && let Some(ch) = chars.next()
    {
        width -= char_width(ch);
    }

    let line = &mut frame.lines[cursor.row];
    let mut col = cursor.cols.start.min(cols - 1 - width);
    for ch in chars {
        col = line.put(col, ch, PREEDIT);
    }
    cursor.cols = line.char_cols(col);
}
