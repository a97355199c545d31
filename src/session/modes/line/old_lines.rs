//! The lines of the output, read as input that can be sent again.

use super::prompts::{Prompts, RIGHT_PROMPT_GAP};
use crate::emulator::{Line, RowNumber, Terminal};
use crate::session::text::{Endpoint, LogicalLine, Point, Selection, Unit, existing_row};

/// A prompt is looked for through this many lines. Only a marked one is found further away.
const MAX_LINES: usize = 50_000;

/// Reads lines with the help of the prompts that are known, and of the one at the cursor.
pub struct OldLines<'a> {
    prompts: &'a Prompts,
    current: String,
}

impl<'a> OldLines<'a> {
    pub(super) fn new(prompts: &'a Prompts, current: String) -> Self {
        Self { prompts, current }
    }

    /// The line that `row` is a part of, without its prompt.
    pub fn input(&self, terminal: &mut Terminal, row: RowNumber) -> String {
        let line = self.command_line(terminal, row);
        // A selection has the whole of a line, however many rows that takes.
        let start = Endpoint { cell: Point { row: line.rows.start, col: 0 }, right_half: false };
        let whole = Selection::new(terminal, Unit::Line, start, "").text(terminal);
        let whole = whole.trim_end();
        let length = self.prompts.length_in(&line, &self.current);
        let Some(length) = length.filter(|_| whole.starts_with(line.text.trim_end())) else {
            return whole.into();
        };
        let input = whole.get(length..).unwrap_or_default();
        match input.rsplit_once(RIGHT_PROMPT_GAP) {
            Some((command, _)) if has_right_prompt(terminal, &line) => command.trim_end().into(),
            _ => input.into(),
        }
    }

    /// Where the input starts in the line that `row` is a part of, if that line has a prompt.
    pub fn input_start(&self, terminal: &mut Terminal, row: RowNumber) -> Option<Point> {
        self.start_in(&LogicalLine::at(terminal, row))
    }

    /// Where the input starts in the nearest line below or above that has a prompt.
    pub fn neighbour(&self, terminal: &mut Terminal, row: RowNumber, forward: bool) -> Option<Point> {
        let first = LogicalLine::at(terminal, row).neighbour(terminal, forward);
        let lines = std::iter::successors(first, |last| last.neighbour(terminal, forward));
        lines.take(MAX_LINES).find_map(|line| self.start_in(&line))
    }

    fn start_in(&self, line: &LogicalLine) -> Option<Point> {
        self.prompts.length_in(line, &self.current).map(|length| line.point(length))
    }

    /// The line at `row`, or for the upper line of a marked prompt, the line that has the command.
    fn command_line(&self, terminal: &mut Terminal, row: RowNumber) -> LogicalLine {
        let first_row = first_row_of_line(terminal, row);
        let mut line = LogicalLine::at(terminal, first_row);
        while line.prompt_tag().is_some()
            && self.start_in(&line).is_none()
            && let Some(next) = line.neighbour(terminal, true)
            && next.prompt_tag() == line.prompt_tag()
        {
            line = next;
        }
        line
    }
}

/// A [`LogicalLine`] looks only so far back, and the prompt of a very long line is further.
fn first_row_of_line(terminal: &mut Terminal, mut row: RowNumber) -> RowNumber {
    let mut above = Line::default();
    loop {
        terminal.read_row(row - 1, &mut above);
        if !above.wrapped || existing_row(terminal, row - 1) == row {
            return row;
        }
        row -= 1;
    }
}

/// Whether the line has one row and ends at the right edge, as the line at the cursor does.
fn has_right_prompt(terminal: &mut Terminal, line: &LogicalLine) -> bool {
    let cols = terminal.size().cols;
    let cursor = Point::at_cursor(terminal);
    let ends_at_edge = |line: &LogicalLine| {
        line.rows.end == line.rows.start + 1 && line.point(line.text.trim_end().len()).col + 1 >= cols
    };
    ends_at_edge(line) && ends_at_edge(&LogicalLine::at(terminal, cursor.row))
}
