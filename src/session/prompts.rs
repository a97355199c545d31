//! Finding the prompts that a shell has marked with OSC 133, and the output between them.

use super::paragraph::existing_row;
use super::point::Point;
use super::selection::Selection;
use crate::emulator::{Line, RowNumber, Tag, Terminal};

/// The prompt that has text in a row, and the column where that starts.
fn prompt_in(terminal: &mut Terminal, row: RowNumber, line: &mut Line) -> Option<(Tag, usize)> {
    terminal.read_row(row, line);
    line.cells.iter().map(|cell| cell.style.tag()).zip(0..).find(|(tag, _)| tag.is_prompt())
}

/// The nearest row after `from`, or before it, that has a prompt other than `except`.
fn scan(
    terminal: &mut Terminal,
    from: RowNumber,
    forward: bool,
    except: Option<Tag>,
) -> Option<(Tag, Point)> {
    let (mut row, mut line) = (from, Line::default());
    while terminal.has_prompts() {
        row += if forward { 1 } else { -1 };
        if existing_row(terminal, row) != row {
            break;
        }
        if let Some((tag, col)) = prompt_in(terminal, row, &mut line).filter(|(tag, _)| Some(*tag) != except)
        {
            return Some((tag, Point { row, col }));
        }
    }
    None
}

/// The start of the nearest prompt that starts after the row, or before it.
pub fn neighbour(terminal: &mut Terminal, row: RowNumber, forward: bool) -> Option<Point> {
    let mut line = Line::default();
    let current = prompt_in(terminal, row, &mut line).map(|(tag, _)| tag);
    let (tag, mut start) = scan(terminal, row, forward, current.filter(|_| forward))?;
    while let Some((_, col)) =
        prompt_in(terminal, start.row - 1, &mut line).filter(|(above, _)| *above == tag)
    {
        start = Point { row: start.row - 1, col };
    }
    Some(start)
}

/// The output of the command that a row belongs to. At the newest prompt, that of the one before it.
pub fn output(terminal: &mut Terminal, row: RowNumber) -> Option<String> {
    let mut line = Line::default();
    let (mut tag, mut last) = scan(terminal, row + 1, false, None)?;
    while prompt_in(terminal, last.row + 1, &mut line).is_some_and(|(below, _)| below == tag) {
        last.row += 1;
    }
    let cursor = Point::at_cursor(terminal);
    if last.row >= cursor.row {
        (tag, last) = scan(terminal, last.row, false, Some(tag))?;
    }
    let end = scan(terminal, last.row, true, Some(tag)).map_or(cursor, |(_, next)| next);
    Some(Selection::exactly(terminal, Point { row: last.row + 1, col: 0 }..end).text(terminal))
}
