//! Bringing one row of the host up to date.

use super::reduce::BLANK;
use super::{Painter, blank_line};
use crate::emulator::{Attrs, Color, Line, LineCell, Part, Size, Style};

pub fn differs(old: &Line, new: &Line, col: usize) -> bool {
    old.cells[col] != new.cells[col] || old.marks_at(col) != new.marks_at(col)
}

impl Painter {
    /// Whether erasing can make this cell.
    pub(super) fn is_erased(&self, line: &Line, col: usize) -> bool {
        let cell = line.cells[col];
        cell == LineCell { style: Style { bg: cell.style.bg, ..Style::DEFAULT }, ..BLANK }
            && line.marks_at(col).is_empty()
            && (cell.style.bg == Color::DEFAULT || self.output.description.flag("bce"))
    }

    /// The first column with an underline that writing would not take away, and that has to go.
    fn stale_underline(&self, row: usize, new: &Line) -> Option<usize> {
        let is_underlined = |cell: &LineCell| cell.style.attrs.contains(Attrs::UNDERLINE);
        let mut pairs = self.shown.lines[row].cells.iter().zip(&new.cells);
        self.output
            .description
            .underline_stays()
            .then(|| pairs.position(|(old, new)| is_underlined(old) && !is_underlined(new)))
            .flatten()
    }

    /// If not, only clearing the screen gets rid of what is there.
    pub(super) fn can_paint(&self, row: usize) -> bool {
        let (old, new, size) = (&self.shown.lines[row], &self.wanted.lines[row], self.output.size);
        let is_stuck =
            row + 1 == size.rows && !self.can_write_corner(new) && differs(old, new, size.cols - 1);
        self.output.description.has("el") || !is_stuck && self.stale_underline(row, new).is_none()
    }

    /// Erases to the end of the screen, if that is cheaper than erasing the last rows one by one.
    pub(super) fn erase_below(&mut self) {
        let (rows, blank) = (self.output.size.rows, blank_line(self.output.size.cols));
        let empty = (0..rows).rev().take_while(|&row| self.wanted.lines[row] == blank);
        let stale: Vec<usize> = empty.filter(|&row| self.shown.lines[row] != blank).collect();
        let Some(&first) = stale.last() else { return };
        let each: usize = stale.iter().map(|&row| self.row_cost(&self.shown.lines[row], &blank)).sum();
        let bytes = self.output.description.expand_affecting("ed", &[], rows - first);
        if let Some(bytes) = bytes.filter(|bytes| stale.len() > 1 && bytes.len() < each) {
            self.move_to(first, 0);
            self.output.be_plain();
            self.output.push(&bytes);
            self.shown.lines[first..].fill(blank);
        }
    }

    pub(super) fn paint_row(&mut self, row: usize) {
        let (new, cols) = (std::mem::take(&mut self.wanted.lines[row]), self.output.size.cols);
        if let Some(col) = self.stale_underline(row, &new) {
            self.move_to(row, col);
            self.output.be_plain();
            self.output.cap_affecting("el", &[], cols - col);
            self.shown.lines[row].truncate(col);
            self.shown.lines[row].cells.resize(cols, BLANK);
        }
        let old = std::mem::replace(&mut self.shown.lines[row], new.clone());
        let mut col = 0;
        while let Some(changed) = (col..cols).find(|&col| differs(&old, &new, col)) {
            col = new.char_cols(changed).start;
            col = self.erase(row, col, &old, &new).unwrap_or_else(|| self.write(row, col, &new));
        }
        self.wanted.lines[row] = new;
    }

    /// Erases the run of blanks at `col` if that is cheaper than spaces, and returns its end.
    fn erase(&mut self, row: usize, col: usize, old: &Line, new: &Line) -> Option<usize> {
        let (cols, description) = (self.output.size.cols, &self.output.description);
        let end = (col..cols)
            .take_while(|&at| new.cells[at] == new.cells[col] && self.is_erased(new, at))
            .last()?
            + 1;
        let count = (col..end).rfind(|&at| differs(old, new, at))? + 1 - col;
        let (bytes, onward) = match end == cols && description.has("el") {
            true => (description.expand_affecting("el", &[], cols - col)?, 0),
            // The cursor stays, and moving it on costs about as much again.
            false => description.expand("ech", &[count]).map(|bytes| (bytes.clone(), bytes.len()))?,
        };
        let takes_corner = (row + 1, col + count) == (self.output.size.rows, cols);
        if bytes.len() + onward >= count && !takes_corner {
            return None;
        }
        self.move_to(row, col);
        self.output.set_inserting(false);
        if !self.output.pen_suits(new.cells[col]) {
            self.output.set_pen(new.cells[col].style);
        }
        self.output.push(&bytes);
        Some(end)
    }

    fn write(&mut self, row: usize, col: usize, new: &Line) -> usize {
        let (size, end) = (self.output.size, new.char_cols(col).end);
        if (row + 1, end) == (size.rows, size.cols) && self.corner_scrolls() {
            self.write_corner(row, col, new);
        } else {
            self.move_to(row, col);
            self.output.put(new, col);
        }
        end
    }

    fn corner_scrolls(&self) -> bool {
        let description = &self.output.description;
        description.flag("am") && !(description.flag("xenl") && description.has("cup"))
    }

    fn can_switch_margin(&self) -> bool {
        self.output.description.has("rmam") && self.output.description.has("smam")
    }

    fn can_write_corner(&self, line: &Line) -> bool {
        let is_movable = |cell: &LineCell| {
            cell.part == Part::Whole
                && !(self.output.description.is_file() && cell.style.attrs.contains(Attrs::UNDERLINE))
        };
        let can_be_pushed = self.output.can_insert()
            && line.cells.last_chunk::<2>().is_some_and(|pair| pair.iter().all(is_movable));
        !self.corner_scrolls() || self.can_switch_margin() || can_be_pushed
    }

    /// A host that cannot write its last cell without scrolling is left without that character.
    pub(super) fn give_up_corner(&mut self) {
        let Size { cols, rows } = self.output.size;
        if !self.can_write_corner(&self.wanted.lines[rows - 1]) {
            let line = &mut self.wanted.lines[rows - 1];
            line.truncate(line.char_cols(cols - 1).start);
            line.cells.resize(cols, BLANK);
        }
    }

    /// The margin is switched off for it, or it is written one to the left and pushed into place.
    fn write_corner(&mut self, row: usize, col: usize, new: &Line) {
        if self.can_switch_margin() {
            self.move_to(row, col);
            self.output.cap("rmam", &[]);
            self.output.put(new, col);
            self.output.cap("smam", &[]);
            self.output.at = self.output.at.map(|_| (row, self.output.size.cols - 1));
        } else if self.can_write_corner(new) {
            self.move_to(row, col - 1);
            self.output.put(new, col);
            self.move_to(row, col - 1);
            self.output.insert(new, col - 1, 1);
        }
    }
}
