//! Appending rows to a page.

use std::ops::Range;

use super::block::Block;
use super::page::{Page, Run};
use super::text;
use crate::emulator::cell::{BLOCK_CELLS, Cell, CellContent, StyleId};
use crate::emulator::row::Row;
use crate::emulator::tables::CellTables;
use crate::emulator::{Part, Style};

/// No cell has this id, so a cell that is compared with it counts as a change of style.
const NO_STYLE: StyleId = StyleId::MAX;

impl Page {
    #[inline(always)]
    pub fn push(&mut self, row: &Row, tables: &CellTables) {
        self.rows.push(self.text.len() as u32);
        self.end_row += 1;
        let used = row.used();
        if row.wrapped {
            self.push_wrapped(row, tables);
        } else if used.last().is_some_and(|cell| cell.is_blank()) {
            self.push_filled(row, tables);
        } else {
            self.push_cells(row, used.len(), tables);
            self.end_line(Style::DEFAULT);
        }
    }

    /// Appends a whole line of printable ASCII in the default style.
    #[inline]
    pub fn push_ascii_line(&mut self, line: &[u8]) {
        self.rows.push(self.text.len() as u32);
        self.end_row += 1;
        self.start_run(self.text.len(), Style::DEFAULT);
        self.text.extend_from_slice(line);
        self.end_line(Style::DEFAULT);
    }

    fn push_wrapped(&mut self, row: &Row, tables: &CellTables) {
        let used = row.used();
        // The first cell always counts, so that no row is without text.
        let gaps = used.iter().skip(1).rev().take_while(|cell| cell.part() == Part::Gap).count();
        self.push_cells(row, used.len() - gaps, tables);
        if used.len() < self.cols {
            self.start_run(self.text.len(), Style::DEFAULT);
            self.text.resize(self.text.len() + self.cols - used.len(), b' ');
        }
    }

    /// Appends a line's last row, which ends in blank cells. The style of the newline stands for them.
    fn push_filled(&mut self, row: &Row, tables: &CellTables) {
        let used = row.used();
        let fill = row.get(self.cols - 1);
        let fill = tables.style(if fill.is_blank() { fill.style() } else { 0 });
        let is_fill = |cell: &&Cell| cell.is_blank() && tables.style(cell.style()) == fill;
        let filled = used.iter().rev().take_while(is_fill).count();
        self.push_cells(row, used.len() - filled, tables);
        self.end_line(fill);
    }

    #[inline]
    pub fn end_line(&mut self, fill: Style) {
        self.start_run(self.text.len(), fill);
        self.text.push(b'\n');
        self.lines += 1;
    }

    /// Appends the first `count` cells of `row`.
    #[inline(always)]
    fn push_cells(&mut self, row: &Row, count: usize, tables: &CellTables) {
        let mut style = if self.last_style == Style::DEFAULT { 0 } else { NO_STYLE };
        let mut col = 0;
        while col < count {
            let block = Block::new(row, col, count);
            let start = self.text.len();
            let keeps_style = block.has_only_style(style);
            if !block.push_ascii(&mut self.text) {
                return self.push_non_ascii(row, col..count, style, tables);
            }
            if !keeps_style {
                self.start_runs(block, style, tables, |index| start + index);
            }
            style = block.last_style();
            col += BLOCK_CELLS;
        }
    }

    /// Appends `cols` of `row`, which follow a cell with `style`.
    #[inline(never)]
    fn push_non_ascii(&mut self, row: &Row, cols: Range<usize>, mut style: StyleId, tables: &CellTables) {
        let mut col = cols.start;
        let mut next = Block::new(row, col, cols.end).to_utf8();
        while col < cols.end {
            let block = Block::new(row, col, cols.end);
            let keeps_style = block.has_only_style(style);
            let utf8 = next.take();
            col += BLOCK_CELLS;
            // Encoding one block ahead lets that work overlap the scattered writes of this one.
            if col < cols.end {
                next = Block::new(row, col, cols.end).to_utf8();
            }
            if let Some(utf8) = utf8 {
                let start = self.text.len();
                utf8.push_to(&mut self.text);
                if !keeps_style {
                    let offsets = utf8.offsets;
                    self.start_runs(block, style, tables, |index| start + usize::from(offsets[index]));
                }
            } else {
                self.push_any_cells(block.cells(), tables);
            }
            style = block.last_style();
        }
    }

    /// Starts a run wherever the style changes. `start_of` says where a cell of the block is in the text.
    #[inline(never)]
    fn start_runs(
        &mut self,
        block: Block,
        previous: StyleId,
        tables: &CellTables,
        start_of: impl Fn(usize) -> usize,
    ) {
        let mut changes = block.style_changes(previous);
        while changes != 0 {
            let index = changes.trailing_zeros() as usize;
            changes &= changes - 1;
            self.start_run(start_of(index), tables.style(block.cells()[index].style()));
        }
    }

    fn push_any_cells(&mut self, cells: &[Cell], tables: &CellTables) {
        for run in cells.chunk_by(|left, right| left.style() == right.style()) {
            self.start_run(self.text.len(), tables.style(run[0].style()));
            let mut end = self.text.len();
            self.text.resize(end + 4 * run.len(), 0);
            for cell in run {
                match cell.content() {
                    CellContent::Char(_) if cell.part() == Part::WideTail => {}
                    CellContent::Char(ch) => {
                        let ch = if ch == '\0' { ' ' } else { ch };
                        end += ch.encode_utf8(&mut self.text[end..end + 4]).len()
                    }
                    CellContent::Cluster(index) => {
                        let cluster = text::spell(tables.cluster(index), cell.part(), self.cols);
                        self.text.resize(self.text.len() + cluster.len(), 0);
                        self.text[end..end + cluster.len()].copy_from_slice(cluster.as_bytes());
                        end += cluster.len();
                    }
                }
            }
            self.text.truncate(end);
        }
    }

    #[inline]
    fn start_run(&mut self, start: usize, style: Style) {
        if self.last_style != style {
            self.last_style = style;
            self.runs.push(Run { start: start as u32, style });
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::emulator::{Attrs, Color};

    const COLS: usize = 70;

    fn random_cell(rng: &mut Rng, is_ascii: bool, style: StyleId, tables: &mut CellTables) -> Cell {
        let edges = ['\0', '\t', '\x7f', '\u{80}', '\u{7ff}', '\u{800}', '\u{ffff}', '\u{10000}', char::MAX];
        let ch = match rng.u8(..4) {
            _ if is_ascii => rng.char(..'\x7f'),
            0 => edges[rng.usize(..edges.len())],
            _ => {
                let last = edges[rng.usize(2..edges.len())];
                rng.char(..=last)
            }
        };
        match rng.u8(..100) {
            0 => tables.with_marks(Cell::new(ch, Part::Whole, style), "\u{301}"),
            1 => Cell::new('\0', Part::Gap, style),
            2 | 3 => Cell::new('\0', Part::WideTail, style),
            4 | 5 => Cell::new(ch, Part::WideHead, style),
            _ => Cell::new(ch, Part::Whole, style),
        }
    }

    #[test]
    fn cells_in_blocks_equal_one_by_one() {
        let mut rng = Rng::with_seed(1);
        let mut tables = CellTables::default();
        let red = tables.intern(Style { fg: Color::indexed(1), ..Style::DEFAULT });
        let bold = tables.intern(Style { attrs: Attrs::BOLD, ..Style::DEFAULT });
        let mut in_blocks = Page::default();
        in_blocks.restart(COLS, 0, 0);
        let mut one_by_one = Page::default();
        one_by_one.restart(COLS, 0, 0);
        for _ in 0..2000 {
            let is_ascii = rng.bool();
            let mut style = 0;
            let mut row = Row::default();
            for cell in row.open(0..COLS) {
                if rng.u8(..8) == 0 {
                    style = [0, red, bold][rng.usize(..3)];
                }
                *cell = random_cell(&mut rng, is_ascii, style, &mut tables);
            }
            let count = rng.usize(..=COLS);
            in_blocks.push_cells(&row, count, &tables);
            one_by_one.push_any_cells(&row.used()[..count], &tables);
        }
        assert!(in_blocks.text == one_by_one.text);
        assert!(in_blocks.runs == one_by_one.runs);
    }
}
