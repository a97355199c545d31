//! Finding the prompts that a shell has marked with OSC 133, and the output between them.

use super::{Point, Rows, Selection, existing_row};
use crate::emulator::{Line, RowNumber, Tag};

/// The part of a prompt that is in one row. All the rows of one prompt have the same tag.
#[derive(Clone, Copy)]
struct PromptRow {
    tag: Tag,
    start: Point,
}

/// `buffer` spares an allocation for each row.
fn prompt_in(content: &mut dyn Rows, row: RowNumber, buffer: &mut Line) -> Option<PromptRow> {
    content.read_row(row, buffer);
    let col = buffer.cells.iter().position(|cell| cell.style.tag().is_prompt())?;
    Some(PromptRow { tag: buffer.cells[col].style.tag(), start: Point { row, col } })
}

/// The nearest row after `from`, or before it, that has a prompt other than `except`.
fn scan(content: &mut dyn Rows, from: RowNumber, forward: bool, except: Option<Tag>) -> Option<PromptRow> {
    if !content.has_prompts() {
        return None;
    }
    let mut buffer = Line::default();
    let mut row = from;
    loop {
        row += if forward { 1 } else { -1 };
        if existing_row(content, row) != row {
            return None;
        }
        if let Some(prompt) = prompt_in(content, row, &mut buffer)
            && Some(prompt.tag) != except
        {
            return Some(prompt);
        }
    }
}

/// Follows a prompt of several rows to its last row, or to its first.
fn end_of(content: &mut dyn Rows, mut prompt: PromptRow, forward: bool) -> PromptRow {
    let mut buffer = Line::default();
    let step = if forward { 1 } else { -1 };
    while let Some(next) = prompt_in(content, prompt.start.row + step, &mut buffer)
        && next.tag == prompt.tag
    {
        prompt = next;
    }
    prompt
}

/// The start of the nearest prompt that starts after the row, or before it.
pub fn neighbour(content: &mut dyn Rows, row: RowNumber, forward: bool) -> Option<Point> {
    let current = if forward { prompt_in(content, row, &mut Line::default()) } else { None };
    let prompt = scan(content, row, forward, current.map(|prompt| prompt.tag))?;
    Some(end_of(content, prompt, false).start)
}

/// The output of the command that a row belongs to. At the newest prompt, it is the previous command's.
pub fn output(content: &mut dyn Rows, row: RowNumber) -> Option<String> {
    let above = scan(content, row + 1, false, None)?;
    let mut prompt = end_of(content, above, true);
    let cursor = content.end_point();
    if prompt.start.row >= cursor.row {
        prompt = scan(content, prompt.start.row, false, Some(prompt.tag))?;
    }
    let start = Point { row: prompt.start.row + 1, col: 0 };
    let end = scan(content, prompt.start.row, true, Some(prompt.tag)).map_or(cursor, |next| next.start);
    Some(Selection::exactly(content, start..end).text(content))
}
