//! Rows of Keycap's own that cover the terminal's: messages, the keys that may follow, and the preedit.

use super::{UiStyles, cells};
use crate::emulator::{Attrs, Line, Style, char_width};
use crate::frame::Frame;

const PREEDIT: Style = Style { attrs: Attrs::UNDERLINE, ..Style::DEFAULT };
/// A longer choice is cut, so that it does not widen every column.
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

/// Lists the keys that may follow `typed` in columns, as far as half of the screen holds them.
pub fn draw_choices(frame: &mut Frame, typed: &str, choices: &[(String, String)], styles: &UiStyles) {
    let cols = frame.size.cols;
    let widest_key = choices.iter().map(|(keys, _)| cells::width(keys)).max().unwrap_or(0);
    let key_width = widest_key.min(MAX_CHOICE_WIDTH / 2);
    let meaning_width = choices.iter().map(|(_, meaning)| cells::width(meaning)).max().unwrap_or(0);
    let column_width = (key_width + 1 + meaning_width).min(MAX_CHOICE_WIDTH) + 2;
    let across = ((cols + 1) / column_width).max(1);
    let down = choices.len().div_ceil(across).min((frame.size.rows / 2).saturating_sub(1));

    let bold = Style { attrs: styles.panel.attrs | Attrs::BOLD, ..styles.panel };
    let mut lines = vec![cells::row("", cols, styles.panel); down];
    for (index, (keys, meaning)) in choices.iter().enumerate().take(across * down) {
        let line = &mut lines[index % down];
        let start = index / down * column_width + 1;
        let end = start + column_width - 2;
        let after_keys = cells::put(line, start..end, keys, bold);
        cells::put(line, after_keys.max(start + key_width) + 1..end, meaning, styles.panel);
    }

    let title = match choices.len().saturating_sub(across * down) {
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
