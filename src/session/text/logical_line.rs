//! A line of output as text, across the rows that it wraps over.

use std::ops::Range;

use super::{Point, Rows};
use crate::emulator::{Line, RowNumber, Style, Tag};

/// Of an endless line, only this many rows before and after the row asked for are read.
const MAX_ROWS_AROUND: RowNumber = 64;

/// A copy of one line as the program printed it, with the cell that each character is in.
pub struct LogicalLine {
    pub rows: Range<RowNumber>,
    pub text: String,
    pub chars: Vec<PlacedChar>,
    end: Point,
}

pub struct PlacedChar {
    /// Where the character starts in the text, in bytes.
    pub offset: usize,
    pub at: Point,
    pub style: Style,
}

/// The nearest row that exists. The history above the alternate screen belongs to the primary screen.
pub fn existing_row(content: &mut dyn Rows, row: RowNumber) -> RowNumber {
    let screen = content.screen_rows();
    let row = row.min(screen.end - 1);
    if content.on_alternate_screen() { row.max(screen.start) } else { content.reach(row) }
}

impl LogicalLine {
    /// The line that `row` is a part of.
    pub fn at(content: &mut dyn Rows, row: RowNumber) -> Self {
        let mut cells = Line::default();
        let mut first = row;
        for above in (row - MAX_ROWS_AROUND..row).rev() {
            content.read_row(above, &mut cells);
            if !cells.wrapped || existing_row(content, above) != above {
                break;
            }
            first = above;
        }

        let mut line =
            Self { rows: first..first, text: String::new(), chars: Vec::new(), end: Point { row, col: 0 } };
        for row in first..=row + MAX_ROWS_AROUND {
            content.read_row(row, &mut cells);
            line.push_row(row, &cells);
            if !cells.wrapped {
                break;
            }
        }
        line
    }

    fn push_row(&mut self, row: RowNumber, line: &Line) {
        for col in line.char_starts() {
            let cell = line.cells[col];
            self.chars.push(PlacedChar {
                offset: self.text.len(),
                at: Point { row, col },
                style: cell.style,
            });
            self.text.push(cell.ch.max(' '));
            self.text.push_str(line.marks_at(col));
        }
        self.rows.end = row + 1;
        self.end = Point { row, col: line.text_end() };
    }

    /// The next line down, or the next line up.
    pub fn neighbour(&self, content: &mut dyn Rows, forward: bool) -> Option<Self> {
        let row = if forward { self.rows.end } else { self.rows.start - 1 };
        (existing_row(content, row) == row).then(|| Self::at(content, row))
    }

    /// Every line that has a part in `rows`.
    pub fn covering(content: &mut dyn Rows, rows: Range<RowNumber>) -> Vec<Self> {
        let mut lines = Vec::new();
        let mut next = Some(Self::at(content, rows.start));
        while let Some(line) = next {
            next = if line.rows.end < rows.end { line.neighbour(content, true) } else { None };
            lines.push(line);
        }
        lines
    }

    /// The cell of the character at a byte offset in the text.
    pub fn point(&self, offset: usize) -> Point {
        let index = self.chars.partition_point(|ch| ch.offset < offset);
        self.chars.get(index).map_or(self.end, |ch| ch.at)
    }

    pub fn points(&self, bytes: Range<usize>) -> Range<Point> {
        self.point(bytes.start)..self.point(bytes.end)
    }

    /// The text before a cell. Cells that a cursor has only moved over count as spaces.
    pub fn text_before(&self, point: Point) -> String {
        let skipped = if point.row == self.end.row { point.col.saturating_sub(self.end.col) } else { 0 };
        self.text[..self.offset(point)].to_owned() + &" ".repeat(skipped)
    }

    /// The cells of each link that OSC 8 has made, with the style of the first.
    pub fn linked_runs(&self) -> impl Iterator<Item = (Range<Point>, Style)> {
        let runs = self.chars.chunk_by(|left, right| left.style.tag() == right.style.tag());
        let linked = runs.filter(|run| run[0].style.tag().is_link());
        linked.map(|run| (self.points(run[0].offset..run[run.len() - 1].offset + 1), run[0].style))
    }

    /// The tag of the prompt that the shell has marked in this line.
    pub fn prompt_tag(&self) -> Option<Tag> {
        self.chars.iter().map(|ch| ch.style.tag()).find(|tag| tag.is_prompt())
    }

    /// The byte offset in the text of the character in a cell.
    pub fn offset(&self, point: Point) -> usize {
        let index = self.chars.partition_point(|ch| ch.at < point);
        self.chars.get(index).map_or(self.text.len(), |ch| ch.offset)
    }
}
