//! The VT420's operations on rectangles and columns.

use std::ops::Range;

use super::edit::Protection;
use super::{Terminal, sgr};
use crate::emulator::cell::{Cell, CellContent};
use crate::emulator::params::Params;
use crate::emulator::{Attrs, Part, Permissions, Style, char_width};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Terminal {
    /// The rows and columns of the top, left, bottom and right that start at parameter `first`.
    fn rectangle(&self, params: &Params, first: usize) -> (Range<usize>, Range<usize>) {
        let span = |bounds: Range<usize>, index| {
            let end = match params.get(index + 2) {
                0 => bounds.end,
                last => bounds.end.min(bounds.start + usize::from(last)),
            };
            (bounds.start + params.count(index) - 1).min(bounds.end - 1)..end
        };
        let (rows, cols) = self.addressable();
        (span(rows, first), span(cols, first + 1))
    }

    /// The columns of each row of that rectangle, if it has any.
    fn strips(&self, params: &Params, first: usize) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
        let (rows, cols) = self.rectangle(params, first);
        rows.map(move |row| (row, cols.clone())).filter(|(_, cols)| !cols.is_empty())
    }

    pub(super) fn copy_rectangle(&mut self, params: &Params) {
        let (rows, cols) = self.addressable();
        let (top, left) = (
            (rows.start + params.count(5)).min(rows.end) - 1,
            (cols.start + params.count(6)).min(cols.end) - 1,
        );
        let copy = |(row, from): (usize, Range<usize>)| {
            self.screen.grid[row].copy(from.start..from.end.min(from.start + cols.end - left))
        };
        let copies: Vec<Vec<Cell>> = self.strips(params, 0).map(copy).collect();
        for (row, cells) in (top..rows.end).zip(copies) {
            self.screen.grid[row].open(left..left + cells.len()).copy_from_slice(&cells);
        }
    }

    pub(super) fn fill_rectangle(&mut self, params: &Params) {
        let Some(ch) =
            char::from_u32(params.get(0).into()).filter(|&ch| !ch.is_control() && char_width(ch) == 1)
        else {
            return;
        };
        let cell = Cell::new(self.charsets.translate(ch), Part::Whole, self.pen_id);
        for (row, cols) in self.strips(params, 1) {
            self.screen.grid[row].open(cols).fill(cell);
        }
    }

    pub(super) fn erase_rectangle(&mut self, params: &Params, selective: bool) {
        let blank = self.blank();
        for (row, cols) in self.strips(params, 0) {
            match selective && self.protection == Protection::Selective {
                true => self.erase_unprotected(row, cols),
                false => self.screen.grid[row].erase(cols, blank),
            }
        }
    }

    /// DECCARA, or with `reverses` DECRARA.
    pub(super) fn change_attributes(&mut self, params: &Params, reverses: bool) {
        const CHANGEABLE: Attrs =
            Attrs::BOLD.union(Attrs::UNDERLINE).union(Attrs::BLINK).union(Attrs::REVERSE);
        let after = |attrs, code| {
            let mut style = Style { attrs, ..Style::DEFAULT };
            sgr::apply(&mut style, code, &[]);
            style.attrs & CHANGEABLE
        };
        let (mut kept, mut toggled) = (CHANGEABLE, Attrs::empty());
        for &code in params.all().get(4..).filter(|codes| !codes.is_empty()).unwrap_or(&[0]) {
            let (set, cleared) = (after(Attrs::empty(), code), CHANGEABLE - after(CHANGEABLE, code));
            if reverses {
                toggled ^= if code == 0 { CHANGEABLE } else { set };
            } else {
                kept = kept - set - cleared;
                toggled = (toggled - cleared) | set;
            }
        }

        self.reclaim_tables();
        let ((rows, cols), (_, bounds)) = (self.rectangle(params, 0), self.addressable());
        for row in rows.clone() {
            let start = if self.exact_extent || row == rows.start { cols.start } else { bounds.start };
            let end = if self.exact_extent || row + 1 == rows.end { cols.end } else { bounds.end };
            for cell in self.screen.grid[row].whole_characters(start..end) {
                let mut style = self.tables.style(cell.style());
                style.attrs.remove(CHANGEABLE - kept);
                style.attrs.toggle(toggled);
                *cell = cell.with_style(self.tables.intern(style));
            }
        }
    }

    /// DECRQCRA: the sum of the characters' codes, with a space for an empty cell.
    pub(super) fn report_checksum(&mut self, params: &Params) {
        if !self.settings.permissions.contains(Permissions::CHECKSUM) {
            return;
        }
        let code = |cell: Cell| match cell.content() {
            _ if cell.part() == Part::WideTail => 0,
            CellContent::Char(ch) => ch.max(' ') as u16,
            CellContent::Cluster(index) => {
                self.tables.cluster(index).chars().fold(0, |sum, ch| (ch as u16).wrapping_add(sum))
            }
        };
        let grid = &self.screen.grid;
        let cells = self.strips(params, 2).flat_map(|(row, cols)| cols.map(move |col| grid[row].get(col)));
        let sum = cells.map(code).fold(0, u16::wrapping_add);
        self.reply(format!("\x1bP{}!~{sum:04X}\x1b\\", params.get(0)));
    }

    /// Moves what lies between the margins from column `start` on, if the cursor is between them.
    pub(super) fn shift_columns(&mut self, start: usize, count: usize, towards: Side) {
        if !self.region.contains(&self.cursor.row) || !self.margins.contains(&self.cursor.col) {
            return;
        }
        let (cols, blank) = (start..self.margins.end, self.blank());
        for row in self.region.clone() {
            match towards {
                Side::Left => self.screen.grid[row].shift_left(cols.clone(), count, blank),
                Side::Right => self.screen.grid[row].shift_right(cols.clone(), count, blank),
            }
        }
    }

    pub(super) fn back_index(&mut self) {
        match self.cursor.col == self.margins.start {
            true => self.shift_columns(self.margins.start, 1, Side::Right),
            false => self.place(self.cursor.row, self.cursor.col.saturating_sub(1)),
        }
    }

    pub(super) fn forward_index(&mut self) {
        match self.cursor.col + 1 == self.margins.end {
            true => self.shift_columns(self.margins.start, 1, Side::Left),
            false => self.move_right(1),
        }
    }
}
