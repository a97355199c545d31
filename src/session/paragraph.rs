//! A line of output as text, across the rows that it wraps over.

use std::ops::Range;

use super::point::Point;
use crate::emulator::{Line, RowNumber, Style, Terminal};

/// Of an endless line, this many rows before and after the one asked for are read.
const REACH: RowNumber = 64;

pub struct Paragraph {
    pub rows: Range<RowNumber>,
    pub text: String,
    pub chars: Vec<Char>,
    end: Point,
}

pub struct Char {
    pub offset: usize,
    pub at: Point,
    pub style: Style,
}

/// The nearest row that there is. The history above the alternate screen belongs to the primary one.
pub fn existing_row(terminal: &mut Terminal, row: RowNumber) -> RowNumber {
    let screen = terminal.screen_rows();
    let row = row.min(screen.end - 1);
    if terminal.on_alternate_screen() { row.max(screen.start) } else { terminal.reach(row) }
}

impl Paragraph {
    pub fn at(terminal: &mut Terminal, row: RowNumber) -> Self {
        let mut line = Line::default();
        let mut wraps = |above: &RowNumber| {
            terminal.read_row(*above, &mut line);
            line.wrapped && existing_row(terminal, *above) == *above
        };
        let first = (row - REACH..row).rev().take_while(&mut wraps).last().unwrap_or(row);
        let mut paragraph =
            Self { rows: first..first, text: String::new(), chars: Vec::new(), end: Point { row, col: 0 } };
        for row in first..=row + REACH {
            terminal.read_row(row, &mut line);
            for col in line.char_starts() {
                paragraph.chars.push(Char {
                    offset: paragraph.text.len(),
                    at: Point { row, col },
                    style: line.cells[col].style,
                });
                paragraph.text.push(line.cells[col].ch.max(' '));
                paragraph.text.push_str(line.marks_at(col));
            }
            (paragraph.rows.end, paragraph.end) = (row + 1, Point { row, col: line.text_end() });
            if !line.wrapped {
                break;
            }
        }
        paragraph
    }

    /// The next one down, or up.
    pub fn neighbour(&self, terminal: &mut Terminal, forward: bool) -> Option<Self> {
        let row = if forward { self.rows.end } else { self.rows.start - 1 };
        (existing_row(terminal, row) == row).then(|| Self::at(terminal, row))
    }

    pub fn covering(terminal: &mut Terminal, rows: Range<RowNumber>) -> Vec<Self> {
        let first = Self::at(terminal, rows.start);
        let next = |last: &Self| (last.rows.end < rows.end).then(|| last.neighbour(terminal, true)).flatten();
        std::iter::successors(Some(first), next).collect()
    }

    pub fn point(&self, offset: usize) -> Point {
        self.chars.get(self.chars.partition_point(|ch| ch.offset < offset)).map_or(self.end, |ch| ch.at)
    }

    pub fn points(&self, bytes: Range<usize>) -> Range<Point> {
        self.point(bytes.start)..self.point(bytes.end)
    }

    pub fn offset(&self, point: Point) -> usize {
        self.chars.get(self.chars.partition_point(|ch| ch.at < point)).map_or(self.text.len(), |ch| ch.offset)
    }
}

/// Changes the style of the cells in `points`, where `lines` start at the row `top`.
pub fn restyle(lines: &mut [Line], top: RowNumber, points: &Range<Point>, change: impl Fn(&mut Style)) {
    let first = (points.start.row - top).max(0);
    for (row, line) in (top + first..=points.end.row).zip(lines.iter_mut().skip(first as usize)) {
        let cells =
            line.cells.iter_mut().enumerate().filter(|(col, _)| points.contains(&Point { row, col: *col }));
        cells.for_each(|(_, cell)| change(&mut cell.style));
    }
}
