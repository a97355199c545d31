//! Bringing one row of the host up to date.

use super::reduce::BLANK;
use super::{Painter, blank_line};
use crate::emulator::{Attrs, Color, Line, LineCell, Size, Style};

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
        if !self.output.description.underline_stays() {
            return None;
        }
        let is_underlined = |cell: &LineCell| cell.style.attrs.contains(Attrs::UNDERLINE);
        let mut pairs = self.shown.lines[row].cells.iter().zip(&new.cells);
        pairs.position(|(old, new)| is_underlined(old) && !is_underlined(new))
    }

    /// Whether the row can be brought up to date without clearing the screen.
    pub(super) fn can_paint(&self, row: usize) -> bool {
        if self.output.description.has("el") {
            return true;
        }
        let Size { cols, rows } = self.output.size;
        let old = &self.shown.lines[row];
        let new = &self.wanted.lines[row];
        let has_stale_corner = row + 1 == rows && !self.can_write_corner(new) && differs(old, new, cols - 1);
        !has_stale_corner && self.stale_underline(row, new).is_none()
    }

    /// Erases to the end of the screen, if that is cheaper than erasing the last rows one by one.
    pub(super) fn erase_below(&mut self) {
        let Size { cols, rows } = self.output.size;
        let blank = blank_line(cols);
        let wanted_blank = (0..rows).rev().take_while(|&row| self.wanted.lines[row] == blank);
        let stale: Vec<usize> = wanted_blank.filter(|&row| self.shown.lines[row] != blank).collect();
        // The rows are listed from the bottom up, and a single one is left to `paint_row`.
        let [_, .., top] = stale[..] else { return };
        let Some(bytes) = self.output.description.expand_affecting("ed", &[], rows - top) else { return };
        let cost_by_rows: usize =
            stale.iter().map(|&row| self.row_cost(&self.shown.lines[row], &blank)).sum();
        if bytes.len() < cost_by_rows {
            self.move_to(top, 0);
            self.output.reset_modes();
            self.output.push(&bytes);
            self.shown.lines[top..].fill(blank);
        }
    }

    pub(super) fn paint_row(&mut self, row: usize) {
        let cols = self.output.size.cols;
        // The line is taken out while it is painted, so that the painter can be borrowed mutably.
        let new = std::mem::take(&mut self.wanted.lines[row]);
        if let Some(col) = self.stale_underline(row, &new) {
            self.move_to(row, col);
            self.output.reset_modes();
            self.output.push_cap_affecting("el", &[], cols - col);
            self.shown.lines[row].truncate(col);
            self.shown.lines[row].cells.resize(cols, BLANK);
        }
        // A move may write the row's text again, and must then find the new text.
        let old = std::mem::replace(&mut self.shown.lines[row], new.clone());
        let mut col = 0;
        while let Some(changed) = (col..cols).find(|&col| differs(&old, &new, col)) {
            let start = new.char_cols(changed).start;
            col = match self.erase_run(row, start, &old, &new) {
                Some(end) => end,
                None => self.write_sequence(row, start, &new),
            };
        }
        self.wanted.lines[row] = new;
    }

    /// Erases the run of blanks at `col` if that is cheaper than spaces, and returns its end.
    fn erase_run(&mut self, row: usize, col: usize, old: &Line, new: &Line) -> Option<usize> {
        let Size { cols, rows } = self.output.size;
        let description = &self.output.description;
        let is_in_run = |at: &usize| new.cells[*at] == new.cells[col] && self.is_erased(new, *at);
        let end = (col..cols).take_while(is_in_run).last()? + 1;
        let last_changed = (col..end).rfind(|&at| differs(old, new, at))?;
        let count = last_changed + 1 - col;

        let erases_to_edge = end == cols && description.has("el");
        let bytes = if erases_to_edge {
            description.expand_affecting("el", &[], cols - col)?
        } else {
            description.expand("ech", &[count])?
        };
        // `ech` leaves the cursor where it is, and moving it on costs about as much again.
        let cost = if erases_to_edge { bytes.len() } else { 2 * bytes.len() };
        let includes_corner = row + 1 == rows && col + count == cols;
        if cost >= count && !includes_corner {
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

    /// Writes the emoji sequence or the character that covers `col`, and returns the column after it. A host makes
    /// one picture of a sequence only if nothing comes between its parts.
    fn write_sequence(&mut self, row: usize, col: usize, new: &Line) -> usize {
        let cols = new.sequence_cols(col);
        // At the margin, a host that counts more cells would wrap.
        if cols == new.char_cols(col)
            || cols.end + 1 >= self.output.size.cols
            || !self.output.description.has("cup")
        {
            return self.write_character(row, col, new);
        }
        // A host that counts fewer cells must not keep the old text in the rest.
        let mut blanks = blank_line(cols.end);
        self.move_to(row, cols.start);
        for col in cols.clone() {
            blanks.cells[col].style = new.cells[col].style;
            self.output.put(&blanks, col);
        }
        self.move_to(row, cols.start);
        let mut next = cols.start;
        while next < cols.end {
            next = self.output.put(new, next);
        }
        self.output.cursor = None;
        cols.end
    }

    /// Writes the character that starts at `col`, and returns the column after it.
    fn write_character(&mut self, row: usize, col: usize, new: &Line) -> usize {
        let Size { cols, rows } = self.output.size;
        let end = new.char_cols(col).end;
        if row + 1 == rows && end == cols && self.corner_scrolls() {
            self.write_corner(row, col, new);
        } else {
            self.move_to(row, col);
            self.output.put(new, col);
        }
        end
    }

    /// Whether writing the bottom right cell would scroll the screen.
    fn corner_scrolls(&self) -> bool {
        let description = &self.output.description;
        description.flag("am") && !(description.flag("xenl") && description.has("cup"))
    }

    fn can_switch_wrapping(&self) -> bool {
        self.output.description.has("rmam") && self.output.description.has("smam")
    }

    fn can_write_corner(&self, line: &Line) -> bool {
        let can_be_pushed = self.output.can_insert()
            && line
                .cells
                .last_chunk::<2>()
                .is_some_and(|pair| pair.iter().all(|cell| self.output.can_shift(cell)));
        !self.corner_scrolls() || self.can_switch_wrapping() || can_be_pushed
    }

    /// A host that cannot write its last cell without scrolling is left without that character.
    pub(super) fn drop_unwritable_corner(&mut self) {
        let Size { cols, rows } = self.output.size;
        if !self.can_write_corner(&self.wanted.lines[rows - 1]) {
            let line = &mut self.wanted.lines[rows - 1];
            line.truncate(line.char_cols(cols - 1).start);
            line.cells.resize(cols, BLANK);
        }
    }

    /// Writes the bottom right cell without scrolling. Either wrapping is switched off meanwhile, or the
    /// character is written one cell to the left and pushed into place by an insertion.
    fn write_corner(&mut self, row: usize, col: usize, new: &Line) {
        if self.can_switch_wrapping() {
            self.move_to(row, col);
            self.output.push_cap("rmam", &[]);
            self.output.put(new, col);
            self.output.push_cap("smam", &[]);
            if self.output.cursor.is_some() {
                self.output.cursor = Some((row, self.output.size.cols - 1));
            }
        } else if self.can_write_corner(new) {
            self.move_to(row, col - 1);
            self.output.put(new, col);
            self.move_to(row, col - 1);
            self.output.insert(new, col - 1, 1);
        }
    }
}
