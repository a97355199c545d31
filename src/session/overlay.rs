//! Text of Keycap's own, drawn over the terminal's.

use super::Surface;
use crate::config;
use crate::emulator::{Attrs, Color, Line, LineCell, Rgb, Style, char_width};
use crate::frame::Frame;

pub const NOTICE: Style = standing_out([255, 255, 255], [150, 32, 40]);
const PREEDIT: Style = Style { attrs: Attrs::UNDERLINE, ..Style::DEFAULT };
/// A longer choice is cut, so that it does not widen every column.
const MAX_CHOICE_WIDTH: usize = 36;

/// Made with reverse video, which is what remains on a host without colours.
const fn standing_out(text: Rgb, ground: Rgb) -> Style {
    Style { fg: Color::rgb(ground), bg: Color::rgb(text), attrs: Attrs::REVERSE, ..Style::DEFAULT }
}

pub struct Theme {
    pub heading: Style,
    pub panel: Style,
    /// For a label, a match or an arrow.
    pub mark: Style,
    pub current_line: Style,
    /// The background of selected text. `None` reverses it, since no colour of ours is sure to go with a host's.
    pub selection: Option<Rgb>,
}

impl Theme {
    pub fn new(colors: &config::Theme, surface: Surface) -> Self {
        Self {
            heading: standing_out(colors.background, colors.foreground),
            panel: standing_out(colors.foreground, colors.selection),
            mark: standing_out(colors.background, colors.cursor),
            selection: (surface == Surface::Window).then_some(colors.selection),
            current_line: match surface {
                Surface::Window => Style { bg: Color::rgb(colors.selection), ..Style::DEFAULT },
                Surface::Host => Style { attrs: Attrs::BOLD, ..Style::DEFAULT },
            },
        }
    }
}

/// Puts lines at the bottom, or at the top if that keeps the cursor in sight.
pub fn cover(frame: &mut Frame, lines: Vec<Line>) {
    let bottom = frame.size.rows - lines.len();
    let top = if frame.cursor.as_ref().is_some_and(|cursor| cursor.row >= bottom) { 0 } else { bottom };
    frame.cursor.take_if(|cursor| (top..top + lines.len()).contains(&cursor.row));
    frame.lines.splice(top..top + lines.len(), lines);
}

pub fn draw_messages(frame: &mut Frame, messages: &[String], style: Style) {
    let lines = messages.iter().flat_map(|message| wrap(message, frame.size.cols, style));
    cover(frame, lines.take(frame.size.rows.div_ceil(2)).collect());
}

/// Lists the keys that may follow `typed` in columns, as far as half of the screen holds them.
pub fn draw_choices(frame: &mut Frame, typed: &str, choices: &[(String, String)], theme: &Theme) {
    let cols = frame.size.cols;
    let key_width = choices.iter().map(|(keys, _)| width(keys)).max().unwrap_or(0).min(MAX_CHOICE_WIDTH / 2);
    let meaning_width = choices.iter().map(|(_, meaning)| width(meaning)).max().unwrap_or(0);
    let column = (key_width + 1 + meaning_width).min(MAX_CHOICE_WIDTH) + 2;
    let across = ((cols + 1) / column).max(1);
    let down = choices.len().div_ceil(across).min((frame.size.rows / 2).saturating_sub(1));
    let title = match choices.len().saturating_sub(across * down) {
        0 => format!("{typed} ..."),
        left_out => format!("{typed} ... ({left_out} not shown)"),
    };
    let mut lines = vec![row("", cols, theme.panel); down];
    for (index, (keys, meaning)) in choices.iter().enumerate().take(across * down) {
        let (line, start) = (&mut lines[index % down], index / down * column + 1);
        let bold = Style { attrs: theme.panel.attrs | Attrs::BOLD, ..theme.panel };
        let after = put(line, start..start + column - 2, keys, bold);
        put(line, after.max(start + key_width) + 1..start + column - 2, meaning, theme.panel);
    }
    lines.insert(0, row(&title, cols, theme.heading));
    cover(frame, lines);
}

pub fn width(text: &str) -> usize {
    text.chars().map(inert).map(char_width).sum()
}

/// As much of the end of `text` as fits in `cols`.
pub fn tail(text: &str, cols: usize) -> String {
    if width(text) <= cols {
        return text.into();
    }
    let mut used = 1;
    let fits = text.char_indices().rev().take_while(|(_, ch)| {
        used += char_width(inert(*ch));
        used <= cols
    });
    format!("…{}", &text[fits.last().map_or(text.len(), |(start, _)| start)..])
}

/// Puts as much of `text` as fits in `cols`, and returns the column after it.
pub fn put(line: &mut Line, cols: std::ops::Range<usize>, text: &str, style: Style) -> usize {
    let mut col = cols.start;
    for ch in text.chars().map(inert) {
        if col + char_width(ch) > cols.end.min(line.cells.len()) {
            break;
        }
        col = line.put(col, ch, style);
    }
    col
}

pub fn row(text: &str, cols: usize, style: Style) -> Line {
    let mut line = Line { cells: vec![LineCell { style, ..LineCell::default() }; cols], ..Line::default() };
    put(&mut line, 0..cols, text, style);
    line
}

pub fn wrap(text: &str, cols: usize, style: Style) -> Vec<Line> {
    let empty = row("", cols, style);
    let (mut lines, mut line, mut col) = (Vec::new(), empty.clone(), 0);
    for word in text.split_inclusive(' ') {
        let length = width(word.trim_end());
        let mut needed = if length <= cols { length } else { 0 };
        for ch in word.chars().map(inert) {
            if col > 0 && ch != ' ' && col + std::mem::take(&mut needed).max(char_width(ch)) > cols {
                lines.push(std::mem::replace(&mut line, empty.clone()));
                col = 0;
            }
            col = line.put(col, ch, style);
        }
    }
    lines.push(line);
    lines
}

/// Shows what an input method is composing at the cursor, moved left if it would not fit.
pub fn draw_preedit(frame: &mut Frame, text: &str) {
    let Some(cursor) = frame.cursor.as_mut().filter(|_| !text.is_empty()) else { return };
    let (line, cols) = (&mut frame.lines[cursor.row], frame.size.cols);
    let (mut width, mut chars) = (width(text), text.chars().map(inert));
    while width >= cols
        && let Some(ch) = chars.next()
    {
        width -= char_width(ch);
    }
    let start = cursor.cols.start.min(cols - 1 - width);
    let end = chars.fold(start, |col, ch| line.put(col, ch, PREEDIT));
    cursor.cols = line.char_cols(end);
}

/// Controls, and the marks that reorder text on a host, show as U+FFFD.
pub fn inert(ch: char) -> char {
    if ch.is_control() || matches!(ch, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
        char::REPLACEMENT_CHARACTER
    } else {
        ch
    }
}
