//! Where copy mode's keys take the cursor.

use std::ops::Range;

use crate::emulator::{Line, RowNumber};
use crate::keys::Action;
use crate::session::text::{LogicalLine, Point, Rows, existing_row, prompts};

/// A motion that reads text is repeated at most this often, and looks through this many lines for a word.
const MAX_STEPS: usize = 1000;

/// Where the cursor goes, and how far the viewport scrolls along with it.
pub struct Motion {
    pub cursor: Point,
    pub scroll: RowNumber,
}

/// Returns `None` if the action is no motion. `shown` are the rows in the viewport.
pub fn apply(
    action: Action,
    count: usize,
    from: Point,
    shown: Range<RowNumber>,
    content: &mut dyn Rows,
) -> Option<Motion> {
    let times = count as RowNumber;
    let page = (shown.end - shown.start - 1).max(1);
    let scroll = match action {
        Action::ScrollPageUp | Action::PreviousPage => Some(-times * page),
        Action::ScrollPageDown | Action::NextPage => Some(times * page),
        Action::ScrollHalfPageUp => Some(-times * (page + 1) / 2),
        Action::ScrollHalfPageDown => Some(times * (page + 1) / 2),
        _ => None,
    };
    let mut rows_down = |rows: RowNumber| Point { row: existing_row(content, from.row + rows), ..from };
    if let Some(scroll) = scroll {
        return Some(Motion { cursor: rows_down(scroll), scroll });
    }

    let cursor = match action {
        Action::PreviousLine => rows_down(-times),
        Action::NextLine => rows_down(times),
        Action::ScrollToTop | Action::BeginningOfOutput => {
            Point { row: existing_row(content, RowNumber::MIN), col: 0 }
        }
        Action::ScrollToBottom | Action::EndOfOutput => nearest_cell(content.end_point(), content),
        _ => {
            let mut at = from;
            for _ in 0..count.min(MAX_STEPS) {
                at = nearest_cell(step(action, at, content)?, content);
            }
            at
        }
    };
    Some(Motion { cursor, scroll: 0 })
}

pub fn nearest_cell(point: Point, content: &mut dyn Rows) -> Point {
    Point { row: existing_row(content, point.row), col: point.col.min(content.size().cols - 1) }
}

fn step(action: Action, at: Point, content: &mut dyn Rows) -> Option<Point> {
    let line = LogicalLine::at(content, at.row);
    let text = &line.text;
    Some(match action {
        Action::ForwardChar | Action::BackwardChar => by_char(at, action == Action::ForwardChar, content),
        Action::BeginningOfLine | Action::CountOrBeginningOfLine => Point { row: line.rows.start, col: 0 },
        Action::BackToIndentation => line.point(text.len() - text.trim_start().len()),
        Action::EndOfLine => line.point(text.trim_end().len()),
        Action::NextWord => by_word(line, at, true, content, |word| word.start),
        Action::BackwardWord => by_word(line, at, false, content, |word| word.start),
        Action::ForwardWord => by_word(line, at, true, content, |word| word.end),
        Action::EndOfWord => by_word(line, at, true, content, |word| word.end - 1),
        Action::PreviousPrompt | Action::NextPrompt if content.has_prompts() => {
            prompts::neighbour(content, at.row, action == Action::NextPrompt).unwrap_or(at)
        }
        _ => return None,
    })
}

/// Past the end of a row's text comes the next row.
fn by_char(at: Point, forward: bool, content: &mut dyn Rows) -> Point {
    let mut line = Line::default();
    let row = if forward { at.row + 1 } else { at.row - 1 };
    content.read_row(at.row, &mut line);
    let cols = line.char_cols(at.col);
    if forward && cols.end < (line.text_end() + usize::from(!line.wrapped)).min(line.cells.len()) {
        Point { col: cols.end, ..at }
    } else if !forward && cols.start > 0 {
        Point { col: line.char_cols(cols.start - 1).start, ..at }
    } else if existing_row(content, row) == row {
        content.read_row(row, &mut line);
        Point { row, col: if forward { 0 } else { line.text_end() } }
    } else {
        at
    }
}

/// `edge` picks a place from a word's range of characters.
fn by_word(
    first: LogicalLine,
    at: Point,
    forward: bool,
    content: &mut dyn Rows,
    edge: fn(Range<usize>) -> usize,
) -> Point {
    let lines = std::iter::successors(Some(first), |last| last.neighbour(content, forward));
    for line in lines.take(MAX_STEPS) {
        let point = |index: usize| line.point(line.chars.get(index).map_or(usize::MAX, |ch| ch.offset));
        let mut places = words(&line).into_iter().map(edge).map(point);
        let found =
            if forward { places.find(|place| *place > at) } else { places.rfind(|place| *place < at) };
        if let Some(found) = found {
            return found;
        }
    }
    at
}

/// Each word as a range of indices among the line's characters.
fn words(line: &LogicalLine) -> Vec<Range<usize>> {
    let is_in_word = |&index: &usize| {
        line.text[line.chars[index].offset..].starts_with(|ch: char| ch.is_alphanumeric() || ch == '_')
    };
    let indices: Vec<usize> = (0..line.chars.len()).filter(is_in_word).collect();
    indices.chunk_by(|a, b| a + 1 == *b).map(|word| word[0]..word[0] + word.len()).collect()
}
