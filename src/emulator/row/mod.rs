//! One row of the grid. No edit leaves half of a wide character behind.

mod write;

use std::ops::Range;

use super::cell::{BLOCK_CELLS, Cell, CellContent, TAB_END, TAB_FILL};
use super::tables::CellTables;
use super::{Line, LineCell, Part, Scale};

#[derive(Clone, Default)]
pub struct Row {
    /// The cells in use and, if there are any, at least a block of spare ones with no meaning. The spare ones
    /// let the bulk paths work in whole blocks.
    cells: Vec<Cell>,
    /// How many cells are in use. The rest of the row is empty, so clearing it touches no cell.
    len: usize,
    /// Whether the text goes on in the next row.
    pub wrapped: bool,
    pub scale: Scale,
}

impl Row {
    #[inline]
    pub fn used(&self) -> &[Cell] {
        &self.cells[..self.len]
    }

    /// The block that starts at `col`, which must be in use. It may end in spare cells.
    #[inline]
    pub fn block(&self, col: usize) -> &[Cell; BLOCK_CELLS] {
        self.cells[col..].first_chunk().expect("a row has a block of spare cells")
    }

    pub fn used_mut(&mut self) -> &mut [Cell] {
        &mut self.cells[..self.len]
    }

    #[inline]
    pub fn get(&self, col: usize) -> Cell {
        if col < self.len { self.cells[col] } else { Cell::EMPTY }
    }

    pub fn has_text(&self) -> bool {
        self.used().iter().any(|cell| !cell.is_blank())
    }

    /// Marks `cols` as a tab's, unless that would replace text.
    #[inline]
    pub fn mark_tab(&mut self, cols: Range<usize>) {
        let is_free = |col| self.get(col).is_blank();
        if cols.is_empty() || cols.start < self.len && !cols.clone().all(is_free) {
            return;
        }
        let mut ch = TAB_END;
        for cell in self.open(cols).iter_mut().rev() {
            *cell = Cell::new(ch, Part::Whole, cell.style());
            ch = TAB_FILL;
        }
    }

    /// Blanks the wide character, if there is one, that lies across the left edge of `col`.
    #[inline]
    fn split_at(&mut self, col: usize) {
        if self.get(col).part() == Part::WideTail {
            for cell in &mut self.cells[col - 1..=col] {
                *cell = Cell::new(' ', Part::Whole, cell.style());
            }
        }
    }

    /// The cells of `cols`, ready to be overwritten.
    #[inline(always)]
    pub fn open(&mut self, cols: Range<usize>) -> &mut [Cell] {
        self.split_at(cols.start);
        self.split_at(cols.end);
        self.extend_to(cols.end);
        &mut self.cells[cols]
    }

    /// Makes room for `len` cells to be in use.
    #[inline]
    fn reserve(&mut self, len: usize) {
        if self.cells.len() < len + BLOCK_CELLS {
            self.grow(len);
        }
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        self.cells.resize(len.next_multiple_of(BLOCK_CELLS) + BLOCK_CELLS, Cell::EMPTY);
    }

    /// Puts empty cells into use until there are at least `len`.
    #[inline]
    fn extend_to(&mut self, len: usize) {
        if self.len < len {
            self.reserve(len);
            self.cells[self.len..len].fill(Cell::EMPTY);
            self.len = len;
        }
    }

    /// The cells of `cols`, widened so as to cut no character, for changing their styles.
    pub fn whole_characters(&mut self, cols: Range<usize>) -> &mut [Cell] {
        if cols.is_empty() {
            return &mut [];
        }
        let is_tail = |col| usize::from(self.get(col).part() == Part::WideTail);
        self.open(cols.start - is_tail(cols.start)..cols.end + is_tail(cols.end))
    }

    /// With a space for each half of a wide character that `cols` cuts off.
    pub fn copy(&self, cols: Range<usize>) -> Vec<Cell> {
        let whole = |col| match (self.get(col), self.get(col).part()) {
            (cell, Part::WideTail) if col == cols.start => Cell::new(' ', Part::Whole, cell.style()),
            (cell, Part::WideHead) if col + 1 == cols.end => Cell::new(' ', Part::Whole, cell.style()),
            (cell, _) => cell,
        };
        cols.clone().map(whole).collect()
    }

    #[inline(always)]
    pub fn set(&mut self, col: usize, cell: Cell) {
        self.open(col..col + 1)[0] = cell;
    }

    #[inline]
    pub fn erase(&mut self, cols: Range<usize>, blank: Cell) {
        if blank == Cell::EMPTY && cols.end >= self.len {
            self.split_at(cols.start);
            self.len = self.len.min(cols.start);
        } else {
            self.open(cols).fill(blank);
        }
    }

    #[inline]
    pub fn clear(&mut self, cols: usize, blank: Cell) {
        self.len = 0;
        self.wrapped = false;
        self.scale = Scale::Single;
        if blank != Cell::EMPTY {
            self.reserve(cols);
            self.cells[..cols].fill(blank);
            self.len = cols;
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.reserve(other.len);
        self.len = other.len;
        self.used_mut().copy_from_slice(other.used());
        self.wrapped = other.wrapped;
        self.scale = other.scale;
    }

    pub fn take_cropped(&mut self, cols: usize) -> Self {
        self.erase(cols..usize::MAX, Cell::EMPTY);
        Self { cells: std::mem::take(&mut self.cells), len: std::mem::take(&mut self.len), ..Self::default() }
    }

    /// Moves the cells of `cols` right by `count`, dropping those that pass its end.
    pub fn shift_right(&mut self, cols: Range<usize>, count: usize, blank: Cell) {
        let count = count.min(cols.len());
        self.split_at(cols.end - count);
        let cells = self.open(cols);
        cells.rotate_right(count);
        cells[..count].fill(blank);
    }

    /// Moves the cells of `cols` left by `count`, dropping those that pass its start.
    pub fn shift_left(&mut self, cols: Range<usize>, count: usize, blank: Cell) {
        let count = count.min(cols.len());
        self.split_at(cols.start + count);
        let cells = self.open(cols);
        cells[..count].fill(blank);
        cells.rotate_left(count);
    }

    pub fn read(&self, cols: usize, tables: &CellTables, line: &mut Line) {
        line.clear(cols);
        line.wrapped = self.wrapped;
        line.scale = self.scale;
        for (col, (cell, out)) in self.used().iter().zip(&mut line.cells).enumerate() {
            let ch = match cell.content() {
                CellContent::Char(ch @ (TAB_END | TAB_FILL)) => {
                    line.tabs.push((col, ch));
                    '\0'
                }
                CellContent::Char(ch) => ch,
                CellContent::Cluster(index) => {
                    let mut chars = tables.cluster(index).chars();
                    let base = chars.next().unwrap_or(' ');
                    line.marks.push((col, chars.as_str().to_owned()));
                    base
                }
            };
            *out = LineCell { ch, part: cell.part(), style: tables.style(cell.style()) };
        }
    }

    pub fn from_line(line: &Line, tables: &mut CellTables) -> Self {
        let used =
            line.cells.iter().rposition(|cell| *cell != LineCell::default()).map_or(0, |last| last + 1);
        let mut cells: Vec<Cell> = line.cells[..used]
            .iter()
            .map(|cell| Cell::new(cell.ch, cell.part, tables.intern(cell.style)))
            .collect();
        for &(col, ch) in line.tabs.iter().filter(|(col, _)| *col < used) {
            cells[col] = Cell::new(ch, Part::Whole, cells[col].style());
        }
        for (col, marks) in &line.marks {
            cells[*col] = tables.with_marks(cells[*col], marks);
        }
        let mut row = Self { cells, len: used, wrapped: line.wrapped, scale: Scale::Single };
        row.reserve(used);
        row
    }
}
