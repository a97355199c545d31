//! Inserting and deleting characters, where that beats writing the rest of a row again.

use super::Painter;
use super::output::Output;
use super::reduce::BLANK;
use crate::emulator::{Attrs, Line, LineCell, Part, Style};

const MAX_SHIFT: usize = 32;
/// So many characters must have moved before a shift is worth weighing.
const EVIDENCE: usize = 4;

impl Output {
    pub fn can_insert(&self) -> bool {
        let has = |name| self.description.has(name);
        has("ich1") || has("ich") || has("smir") && has("rmir")
    }

    pub fn set_inserting(&mut self, on: bool) {
        if std::mem::replace(&mut self.inserting, on) != on {
            self.cap(if on { "smir" } else { "rmir" }, &[]);
        }
    }

    /// What opens room for `count` characters at once, what comes before each, and whether insert mode is
    /// needed. In terminfo a mode and `ich1` are two ways to insert. In a description file both are needed.
    fn insertion(&self, count: usize) -> (Vec<u8>, Vec<u8>, bool) {
        let description = &self.description;
        let by_mode = description.has("smir") && description.has("rmir");
        match description.expand_affecting("ich", &[count], count) {
            Some(all) => (all, Vec::new(), false),
            None => (
                Vec::new(),
                description
                    .expand("ich1", &[])
                    .filter(|_| description.is_file() || !by_mode)
                    .unwrap_or_default(),
                by_mode,
            ),
        }
    }

    fn insertion_cost(&self, count: usize) -> usize {
        let length = |name| self.description.expand(name, &[]).map_or(0, |bytes| bytes.len());
        let (all, each, by_mode) = self.insertion(count);
        all.len()
            + count * (each.len() + 1 + length("ip"))
            + if by_mode && !self.inserting { length("smir") + length("rmir") } else { 0 }
    }

    /// Inserts the line's characters from `col`, where the cursor is.
    pub fn insert(&mut self, line: &Line, col: usize, count: usize) {
        let (all, each, by_mode) = self.insertion(count);
        self.set_inserting(by_mode);
        self.push(&all);
        for col in col..col + count {
            self.push(&each);
            self.put_in_any_mode(line, col);
            self.cap("ip", &[]);
        }
    }

    fn deletion(&self, col: usize, count: usize) -> Option<Vec<u8>> {
        self.repeated("dch1", "dch", count, self.size.cols - col).filter(|_| !self.description.has("smdc"))
    }

    fn delete(&mut self, col: usize, count: usize) {
        self.set_pen(Style::DEFAULT);
        match self.description.number("dm") {
            Some(mode) => self.set_inserting(mode == 1),
            None if !self.description.is_file() => self.set_inserting(false),
            None => {}
        }
        self.push(&self.deletion(col, count).unwrap_or_default());
    }
}

fn differences(a: impl Iterator<Item = LineCell>, b: &[LineCell]) -> usize {
    a.zip(b).filter(|(a, b)| a != *b).count()
}

impl Painter {
    pub(super) fn shift_row(&mut self, row: usize) {
        let (old, new, output) = (&self.shown.lines[row], &self.wanted.lines[row], &self.output);
        let cols = output.size.cols;
        let Some(col) = (0..cols).find(|&col| old.cells[col] != new.cells[col]) else { return };
        let (from, to) = (&old.cells[col..], &new.cells[col..]);
        let stays_put = |cell: &LineCell| {
            cell.part != Part::Whole
                || output.description.is_file() && cell.style.attrs.contains(Attrs::UNDERLINE)
        };
        // With `in`, a shift runs on through the rows below, as far as they have ever been written.
        if output.description.flag("in")
            || !old.marks.is_empty()
            || !new.marks.is_empty()
            || from.iter().chain(to).any(stays_put)
        {
            return;
        }
        let has_moved = |a: &[LineCell], b: &[LineCell]| {
            a.get(..EVIDENCE).is_some_and(|start| b.starts_with(start) && start != [BLANK; EVIDENCE])
        };
        let counts = 1..=MAX_SHIFT.min(from.len() - 1);
        let inserts = counts.clone().filter(|&count| output.can_insert() && has_moved(from, &to[count..]));
        let inserts = inserts.map(|count| {
            (output.insertion_cost(count) + differences(from.iter().copied(), &to[count..]), count as isize)
        });
        let deletes = counts.filter(|&count| has_moved(&from[count..], to)).filter_map(|count| {
            let after = from[count..].iter().copied().chain(std::iter::repeat(BLANK));
            Some((output.deletion(col, count)?.len() + differences(after, to), -(count as isize)))
        });
        let Some((_, count)) =
            inserts.chain(deletes).min().filter(|(cost, _)| *cost < differences(from.iter().copied(), to))
        else {
            return;
        };

        self.move_to(row, col);
        let (cells, new, length) =
            (&mut self.shown.lines[row].cells, &self.wanted.lines[row], count.unsigned_abs());
        if count > 0 {
            self.output.insert(new, col, length);
            cells.splice(col..col, new.cells[col..col + length].iter().copied());
        } else {
            self.output.delete(col, length);
            cells.drain(col..col + length);
        }
        cells.resize(cols, BLANK);
    }
}
