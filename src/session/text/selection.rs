//! Selected text.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::bidi::{RowOrder, ScreenOrder};
use super::{LogicalLine, Point, Rows, existing_row, urls};
use crate::emulator::{Line, Part, RowNumber};

/// One end of a selection: a cell, and which half of it the pointer is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Endpoint {
    pub cell: Point,
    pub right_half: bool,
}

impl Endpoint {
    /// The nearer edge of the cell.
    fn edge(self) -> Point {
        Point { col: self.cell.col + usize::from(self.right_half), ..self.cell }
    }
}

/// What a selection grows by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Word,
    Line,
    Block,
}

/// A range of a terminal's output. It holds no text, but knows when output has changed the text.
pub struct Selection {
    unit: Unit,
    anchor: Endpoint,
    head: Endpoint,
    /// The rows that the pointer has seen in another order. In these, the anchor, the head and the sides of a
    /// block are visual columns.
    orders: BTreeMap<RowNumber, RowOrder>,
    range: Range<Point>,
    /// The first selected row that output could still change.
    first_live_row: RowNumber,
    /// A hash of the selected text from that row on.
    live_hash: u64,
}

impl Selection {
    pub fn new(content: &mut dyn Rows, unit: Unit, at: Endpoint, separators: &str) -> Self {
        let mut selection = Self {
            unit,
            anchor: at,
            head: at,
            orders: BTreeMap::new(),
            range: at.cell..at.cell,
            first_live_row: 0,
            live_hash: 0,
        };
        selection.drag_to(content, at, separators);
        selection
    }

    pub fn exactly(content: &mut dyn Rows, range: Range<Point>) -> Self {
        let left_of = |cell| Endpoint { cell, right_half: false };
        let mut selection = Self::new(content, Unit::Char, left_of(range.start), "");
        selection.drag_to(content, left_of(range.end.max(range.start)), "");
        selection
    }

    /// All from the oldest row to the last that has text.
    pub fn everything(content: &mut dyn Rows) -> Self {
        let start = Point { row: existing_row(content, RowNumber::MIN), col: 0 };
        let mut end = start;
        let mut line = Line::default();
        for row in (start.row..content.screen_rows().end).rev() {
            content.read_row(row, &mut line);
            if line.text_end() > 0 {
                end = Point { row, col: line.text_end() };
                break;
            }
        }
        Self::exactly(content, start..end)
    }

    /// Takes the order of the `rows` rows on show, for the next move of an end.
    pub(super) fn note_order(&mut self, screen: &ScreenOrder, rows: usize) {
        for row in (screen.top()..).take(rows) {
            match screen.of(row) {
                Some(order) => self.orders.insert(row, order.clone()),
                None => self.orders.remove(&row),
            };
        }
    }

    /// Moves whichever end is nearer to `to`.
    pub fn extend_to(&mut self, content: &mut dyn Rows, to: Endpoint, separators: &str) {
        let cols = content.size().cols as RowNumber;
        let offset = |end: Endpoint| end.cell.row * cols + end.cell.col as RowNumber;
        if offset(self.anchor).abs_diff(offset(to)) < offset(self.head).abs_diff(offset(to)) {
            self.anchor = self.head;
        }
        self.drag_to(content, to, separators);
    }

    pub fn drag_to(&mut self, content: &mut dyn Rows, head: Endpoint, separators: &str) {
        self.head = head;
        let first = self.anchor.min(head);
        let last = self.anchor.max(head);
        self.range = match self.unit {
            Unit::Char => self.swept(first, last),
            Unit::Block => {
                let left = first.edge().col.min(last.edge().col);
                let right = first.edge().col.max(last.edge().col);
                Point { row: first.cell.row, col: left }..Point { row: last.cell.row, col: right }
            }
            Unit::Word => {
                let one = word_at(content, self.logical(first).cell, separators);
                let other = word_at(content, self.logical(last).cell, separators);
                one.start.min(other.start)..one.end.max(other.end)
            }
            Unit::Line => {
                run_at(content, first.cell, |_| true).start..run_at(content, last.cell, |_| true).end
            }
        };
        self.first_live_row = self.range.start.row.max(content.screen_rows().start);
        self.live_hash = self.hash_live_text(content);
    }

    fn logical(&self, end: Endpoint) -> Endpoint {
        self.orders.get(&end.cell.row).map_or(end, |order| order.logical_endpoint(end))
    }

    /// The text between two ends. The edge of a right-to-left run stands for more than one place in the text,
    /// so there the cells that the pointer has passed over decide.
    fn swept(&self, first: Endpoint, last: Endpoint) -> Range<Point> {
        let mut start = first.edge();
        let mut end = last.edge();
        if start.row != end.row {
            if let Some(order) = self.orders.get(&start.row) {
                start.col = *order.logical_edges(start.col).start();
            }
            if let Some(order) = self.orders.get(&end.row) {
                end.col = *order.logical_edges(end.col).end();
            }
            return start..end;
        }
        let Some(order) = self.orders.get(&start.row) else { return start..end };
        if let Some(cols) = order.logical_stretch(start.col..end.col) {
            return Point { col: cols.start, ..start }..Point { col: cols.end, ..end };
        }
        let one = order.logical_endpoint(first).edge();
        let other = order.logical_endpoint(last).edge();
        one.min(other)..one.max(other)
    }

    /// Whether output has changed the selected text.
    pub fn is_outdated(&self, content: &mut dyn Rows) -> bool {
        self.hash_live_text(content) != self.live_hash
    }

    fn hash_live_text(&self, content: &mut dyn Rows) -> u64 {
        FxBuildHasher.hash_one(self.text_from(content, self.first_live_row))
    }

    /// The selected columns of `line`, in logical order. Only a block has more than one range in a row, where it
    /// cuts through text that is seen in another order.
    pub fn ranges(&self, row: RowNumber, line: &Line) -> Vec<Range<usize>> {
        let bounds = self.cols(row, line);
        match self.orders.get(&row) {
            _ if bounds.is_empty() => Vec::new(),
            Some(order) if self.unit == Unit::Block => {
                order.logical_ranges(self.range.start.col..self.range.end.col, line)
            }
            _ => vec![bounds],
        }
    }

    /// The columns from one end to the other in `line`, which is the row numbered `row`. Wide characters count
    /// whole.
    pub fn cols(&self, row: RowNumber, line: &Line) -> Range<usize> {
        let Range { start, end } = self.range;
        let first = if row == start.row || self.unit == Unit::Block { start.col } else { 0 };
        let after = if row == end.row || self.unit == Unit::Block { end.col } else { line.cells.len() };
        if (start.row..=end.row).contains(&row) && first < after {
            line.char_cols(first).start..line.char_cols(after - 1).end
        } else {
            0..0
        }
    }

    pub fn text(&self, content: &mut dyn Rows) -> String {
        let first_row = content.reach(self.range.start.row);
        self.text_from(content, first_row)
    }

    fn text_from(&self, content: &mut dyn Rows, first_row: RowNumber) -> String {
        let mut text = String::new();
        let mut line = Line::default();
        for row in first_row..=self.range.end.row {
            content.read_row(row, &mut line);
            let reaches_end = self.cols(row, &line).end >= line.text_end();
            let ends_line = self.unit == Unit::Block || !line.wrapped && reaches_end;
            // A tab would reach another stop once the rectangle has moved.
            if self.unit == Unit::Block {
                line.tabs.clear();
            }
            for cols in self.ranges(row, &line) {
                content.push_text(row, &line, cols, &mut text);
            }
            if ends_line {
                text.truncate(text.trim_end_matches([' ', '\t']).len());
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

/// The whole of the URL or the link that a cell is in.
fn link_at(content: &mut dyn Rows, cell: Point) -> Option<Range<Point>> {
    let line = LogicalLine::at(content, cell.row);
    let urls = urls::find(&line.text).into_iter().map(|bytes| line.points(bytes));
    urls.chain(line.linked_runs().map(|(points, _)| points)).find(|points| points.contains(&cell))
}

/// A link, a word, a stretch of blanks, or a separator by itself.
fn word_at(content: &mut dyn Rows, cell: Point, separators: &str) -> Range<Point> {
    if let Some(link) = link_at(content, cell) {
        return link;
    }
    let is_blank = |ch: char| ch == '\0' || ch.is_whitespace();
    let mut line = Line::default();
    content.read_row(cell.row, &mut line);
    let cell = Point { col: cell.col.min(line.cells.len() - 1), ..cell };
    match line.cells[line.char_cols(cell.col).start].ch {
        ch if is_blank(ch) => run_at(content, cell, is_blank),
        ch if separators.contains(ch) => cell..Point { col: cell.col + 1, ..cell },
        _ => run_at(content, cell, |ch| !is_blank(ch) && !separators.contains(ch)),
    }
}

/// The characters around `cell` that all pass `belongs`, across wrapped rows.
fn run_at(content: &mut dyn Rows, cell: Point, belongs: impl Fn(char) -> bool) -> Range<Point> {
    let stops = |line: &Line, col: usize| {
        line.cells[col].part != Part::Gap && !belongs(line.cells[line.char_cols(col).start].ch)
    };
    // The history above the alternate screen belongs to the primary one.
    let first_row = content.on_alternate_screen().then(|| content.screen_rows().start);
    let mut line = Line::default();

    let mut start = cell;
    content.read_row(start.row, &mut line);
    start.col = start.col.min(line.cells.len());
    loop {
        start.col = (0..start.col).rfind(|&col| stops(&line, col)).map_or(0, |stop| stop + 1);
        content.read_row(start.row - 1, &mut line);
        if start.col > 0 || !line.wrapped || Some(start.row) == first_row {
            break;
        }
        start = Point { row: start.row - 1, col: line.cells.len() };
    }

    let mut end = cell;
    loop {
        content.read_row(end.row, &mut line);
        let cols = line.cells.len();
        end.col = (end.col..cols).find(|&col| stops(&line, col)).unwrap_or(cols);
        if end.col < cols || !line.wrapped {
            break;
        }
        end = Point { row: end.row + 1, col: 0 };
    }
    start..end
}
