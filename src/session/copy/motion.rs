//! Where copy mode's keys take the cursor.

use std::ops::Range;

use crate::emulator::{Line, RowNumber, Terminal};
use crate::keys::Action;
use crate::session::paragraph::{Paragraph, existing_row};
use crate::session::point::Point;
use crate::session::prompts;

/// A motion that reads text is repeated, and looks for a word, only so far.
const MAX_STEPS: usize = 1000;

/// The new cursor, and how far the view scrolls along with it. `None` if the action is no motion.
pub fn apply(
    action: Action,
    count: usize,
    from: Point,
    shown: Range<RowNumber>,
    terminal: &mut Terminal,
) -> Option<(Point, RowNumber)> {
    let (count_rows, page) = (count as RowNumber, (shown.end - shown.start - 1).max(1));
    let (rows, scrolls) = match action {
        Action::PreviousLine => (-count_rows, false),
        Action::NextLine => (count_rows, false),
        Action::ScrollPageUp => (-count_rows * page, true),
        Action::ScrollPageDown => (count_rows * page, true),
        Action::ScrollHalfPageUp => (-count_rows * (page + 1) / 2, true),
        Action::ScrollHalfPageDown => (count_rows * (page + 1) / 2, true),
        Action::ScrollToTop => {
            return Some((Point { row: existing_row(terminal, RowNumber::MIN), col: 0 }, 0));
        }
        Action::ScrollToBottom => return Some((inside(Point::at_cursor(terminal), terminal), 0)),
        _ => {
            let end = (0..count.min(MAX_STEPS))
                .try_fold(from, |at, _| step(action, at, terminal).map(|to| inside(to, terminal)));
            return end.map(|end| (end, 0));
        }
    };
    Some((Point { row: existing_row(terminal, from.row + rows), ..from }, if scrolls { rows } else { 0 }))
}

fn inside(point: Point, terminal: &mut Terminal) -> Point {
    Point { row: existing_row(terminal, point.row), col: point.col.min(terminal.size().cols - 1) }
}

fn step(action: Action, at: Point, terminal: &mut Terminal) -> Option<Point> {
    let paragraph = Paragraph::at(terminal, at.row);
    let text = &paragraph.text;
    Some(match action {
        Action::ForwardChar | Action::BackwardChar => by_char(at, action == Action::ForwardChar, terminal),
        Action::BeginningOfLine | Action::CountOrBeginningOfLine => {
            Point { row: paragraph.rows.start, col: 0 }
        }
        Action::BackToIndentation => paragraph.point(text.len() - text.trim_start().len()),
        Action::EndOfLine => paragraph.point(text.trim_end().len()),
        Action::NextWord => by_word(paragraph, at, true, terminal, |word| word.start),
        Action::BackwardWord => by_word(paragraph, at, false, terminal, |word| word.start),
        Action::ForwardWord => by_word(paragraph, at, true, terminal, |word| word.end),
        Action::EndOfWord => by_word(paragraph, at, true, terminal, |word| word.end - 1),
        Action::PreviousPrompt | Action::NextPrompt if terminal.has_prompts() => {
            prompts::neighbour(terminal, at.row, action == Action::NextPrompt).unwrap_or(at)
        }
        _ => return None,
    })
}

/// Past the end of a row's text comes the next row.
fn by_char(at: Point, forward: bool, terminal: &mut Terminal) -> Point {
    let (mut line, row) = (Line::default(), at.row + if forward { 1 } else { -1 });
    terminal.read_row(at.row, &mut line);
    let cols = line.char_cols(at.col);
    if forward && cols.end < (line.text_end() + usize::from(!line.wrapped)).min(line.cells.len()) {
        Point { col: cols.end, ..at }
    } else if !forward && cols.start > 0 {
        Point { col: line.char_cols(cols.start - 1).start, ..at }
    } else if existing_row(terminal, row) == row {
        terminal.read_row(row, &mut line);
        Point { row, col: if forward { 0 } else { line.text_end() } }
    } else {
        at
    }
}

/// `edge` picks a place from a word's range of characters.
fn by_word(
    first: Paragraph,
    at: Point,
    forward: bool,
    terminal: &mut Terminal,
    edge: fn(Range<usize>) -> usize,
) -> Point {
    let paragraphs = std::iter::successors(Some(first), |last| last.neighbour(terminal, forward));
    let found = paragraphs.take(MAX_STEPS).find_map(|paragraph| {
        let is_word = |index: &usize| {
            paragraph.text[paragraph.chars[*index].offset..]
                .starts_with(|ch: char| ch.is_alphanumeric() || ch == '_')
        };
        let indices: Vec<usize> = (0..paragraph.chars.len()).filter(is_word).collect();
        let words = indices.chunk_by(|a, b| a + 1 == *b).map(|word| edge(word[0]..word[0] + word.len()));
        let mut places =
            words.map(|index| paragraph.point(paragraph.chars.get(index).map_or(usize::MAX, |ch| ch.offset)));
        if forward { places.find(|place| *place > at) } else { places.rfind(|place| *place < at) }
    });
    found.unwrap_or(at)
}
