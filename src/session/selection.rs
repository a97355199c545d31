//! Selected text.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::point::Point;
use crate::emulator::{Line, Part, RowNumber, Terminal};

/// Where the pointer is: a cell, and which of its edges is nearer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub cell: Point,
    pub right_half: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Word,
    Line,
    Block,
}

pub struct Selection {
    unit: Unit,
    anchor: Spot,
    head: Spot,
    range: Range<Point>,
    /// The first selected row that output could still change, and a hash of the text from there on.
    watched: (RowNumber, u64),
}

impl Selection {
    pub fn new(terminal: &mut Terminal, unit: Unit, spot: Spot, separators: &str) -> Self {
        let mut selection =
            Self { unit, anchor: spot, head: spot, range: spot.cell..spot.cell, watched: (0, 0) };
        selection.drag_to(terminal, spot, separators);
        selection
    }

    pub fn exactly(terminal: &mut Terminal, range: Range<Point>) -> Self {
        let spot = |cell| Spot { cell, right_half: false };
        let mut selection = Self::new(terminal, Unit::Char, spot(range.start), "");
        selection.drag_to(terminal, spot(range.end.max(range.start)), "");
        selection
    }

    /// Moves whichever end is nearer to `spot`.
    pub fn extend_to(&mut self, terminal: &mut Terminal, spot: Spot, separators: &str) {
        let cols = terminal.size().cols as RowNumber;
        let offset = |spot: Spot| spot.cell.row * cols + spot.cell.col as RowNumber;
        if offset(self.anchor).abs_diff(offset(spot)) < offset(self.head).abs_diff(offset(spot)) {
            self.anchor = self.head;
        }
        self.drag_to(terminal, spot, separators);
    }

    pub fn drag_to(&mut self, terminal: &mut Terminal, head: Spot, separators: &str) {
        self.head = head;
        let (first, last) = (self.anchor.min(head), self.anchor.max(head));
        let edge = |spot: Spot| Point { col: spot.cell.col + usize::from(spot.right_half), ..spot.cell };
        self.range = match self.unit {
            Unit::Char => edge(first)..edge(last),
            Unit::Block => {
                let (a, b) = (edge(first), edge(last));
                Point { col: a.col.min(b.col), ..a }..Point { col: a.col.max(b.col), ..b }
            }
            Unit::Word => {
                word_at(terminal, first.cell, separators).start..word_at(terminal, last.cell, separators).end
            }
            Unit::Line => {
                run_at(terminal, first.cell, |_| true).start..run_at(terminal, last.cell, |_| true).end
            }
        };
        let first_watched = self.range.start.row.max(terminal.screen_rows().start);
        self.watched = (first_watched, self.hash_from(terminal, first_watched));
    }

    /// Whether output has changed the selected text.
    pub fn is_outdated(&self, terminal: &mut Terminal) -> bool {
        self.hash_from(terminal, self.watched.0) != self.watched.1
    }

    fn hash_from(&self, terminal: &mut Terminal, first_row: RowNumber) -> u64 {
        FxBuildHasher.hash_one(self.text_from(terminal, first_row))
    }

    /// The selected columns of `line`, which is the row numbered `row`. Wide characters count whole.
    pub fn cols(&self, row: RowNumber, line: &Line) -> Range<usize> {
        let Range { start, end } = self.range;
        let first = if row == start.row || self.unit == Unit::Block { start.col } else { 0 };
        let after = if row == end.row || self.unit == Unit::Block { end.col } else { line.cells.len() };
        match (start.row..=end.row).contains(&row) && first < after {
            true => line.char_cols(first).start..line.char_cols(after - 1).end,
            false => 0..0,
        }
    }

    pub fn text(&self, terminal: &mut Terminal) -> String {
        let first_row = terminal.reach(self.range.start.row);
        self.text_from(terminal, first_row)
    }

    fn text_from(&self, terminal: &mut Terminal, first_row: RowNumber) -> String {
        let (mut text, mut line) = (String::new(), Line::default());
        for row in first_row..=self.range.end.row {
            terminal.read_row(row, &mut line);
            let cols = self.cols(row, &line);
            let ends_line = self.unit == Unit::Block || !line.wrapped && cols.end >= line.text_end();
            line.push_text(cols, &mut text);
            if ends_line {
                text.truncate(text.trim_end_matches(' ').len());
            }
            if (self.unit == Unit::Block || !line.wrapped)
                && (row < self.range.end.row || self.unit == Unit::Line)
            {
                text.push('\n');
            }
        }
        text
    }
}

/// A word, or a stretch of blanks, or a separator by itself.
fn word_at(terminal: &mut Terminal, cell: Point, separators: &str) -> Range<Point> {
    let is_blank = |ch: char| ch == '\0' || ch.is_whitespace();
    let mut line = Line::default();
    terminal.read_row(cell.row, &mut line);
    match line.cells[line.char_cols(cell.col).start].ch {
        ch if is_blank(ch) => run_at(terminal, cell, is_blank),
        ch if separators.contains(ch) => cell..Point { col: cell.col + 1, ..cell },
        _ => run_at(terminal, cell, |ch| !is_blank(ch) && !separators.contains(ch)),
    }
}

/// The characters around `cell` that all pass `belongs`, across wrapped rows.
fn run_at(terminal: &mut Terminal, cell: Point, belongs: impl Fn(char) -> bool) -> Range<Point> {
    let stops = |line: &Line, col: usize| {
        line.cells[col].part != Part::Gap && !belongs(line.cells[line.char_cols(col).start].ch)
    };
    let cols = terminal.size().cols;
    // The history above the alternate screen belongs to the primary one.
    let first_row = terminal.on_alternate_screen().then(|| terminal.screen_rows().start);
    let (mut start, mut end, mut line) = (cell, cell, Line::default());
    terminal.read_row(start.row, &mut line);
    loop {
        start.col = (0..start.col).rfind(|&col| stops(&line, col)).map_or(0, |stop| stop + 1);
        terminal.read_row(start.row - 1, &mut line);
        if start.col > 0 || !line.wrapped || Some(start.row) == first_row {
            break;
        }
        start = Point { row: start.row - 1, col: cols };
    }
    loop {
        terminal.read_row(end.row, &mut line);
        end.col = (end.col..cols).find(|&col| stops(&line, col)).unwrap_or(cols);
        if end.col < cols || !line.wrapped {
            break;
        }
        end = Point { row: end.row + 1, col: 0 };
    }
    start..end
}
