//! Bringing one row of the host up to date.

use super::Painter;
use super::reduce::BLANK;
use crate::emulator::{Color, Line, LineCell, Part, Style};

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

    pub(super) fn paint_row(&mut self, row: usize) {
        let (new, cols) = (std::mem::take(&mut self.wanted.lines[row]), self.output.size.cols);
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
            true => (description.bytes("el", &[])?, 0),
            // The cursor stays, and moving it on costs about as much again.
            false => description.bytes("ech", &[count]).map(|bytes| (bytes.clone(), bytes.len()))?,
        };
        if bytes.len() + onward >= count && col + count < cols {
            return None;
        }
        self.move_to(row, col);
        if !self.output.pen_suits(new.cells[col]) {
            self.output.set_pen(new.cells[col].style);
        }
        self.output.push(&bytes);
        Some(end)
    }

    fn write(&mut self, row: usize, col: usize, new: &Line) -> usize {
        let (size, description) = (self.output.size, &self.output.description);
        let end = new.char_cols(col).end;
        if (row + 1, end) == (size.rows, size.cols)
            && description.flag("am")
            && !(description.flag("xenl") && description.has("cup"))
        {
            self.write_corner(row, col, new);
        } else {
            self.move_to(row, col);
            self.output.put(new, col);
        }
        end
    }

    /// Writing the last cell would scroll the screen. So the margin is switched off, or the character is
    /// pushed there by an insertion. A host that can do neither is left without it.
    fn write_corner(&mut self, row: usize, col: usize, new: &Line) {
        let description = &self.output.description;
        let is_narrow = |col: usize| new.cells[col].part == Part::Whole;
        if description.has("rmam") && description.has("smam") {
            self.move_to(row, col);
            self.output.cap("rmam", &[]);
            self.output.put(new, col);
            self.output.cap("smam", &[]);
            self.output.at = self.output.at.map(|_| (row, self.output.size.cols - 1));
        } else if col > 0 && is_narrow(col) && is_narrow(col - 1) && self.can_insert() {
            self.move_to(row, col - 1);
            self.output.put(new, col);
            self.move_to(row, col - 1);
            self.insert(new, col - 1);
        }
    }

    fn can_insert(&self) -> bool {
        let has = |name| self.output.description.has(name);
        has("ich1") || has("ich") || has("smir") && has("rmir")
    }

    fn insert(&mut self, line: &Line, col: usize) {
        let opening = self.output.repeated("ich1", "ich", 1, 1);
        self.output.push(&opening.clone().or(self.output.description.bytes("smir", &[])).unwrap_or_default());
        self.output.put(line, col);
        if opening.is_none() {
            self.output.cap("rmir", &[]);
        }
    }
}
