//! Inserting and deleting characters, where that beats writing the rest of a row again.

use super::Painter;
use super::output::HostOutput;
use super::reduce::BLANK;
use crate::emulator::{Attrs, Line, LineCell, Part, Style};

const MAX_SHIFT: usize = 32;
/// So many characters must have moved before a shift is worth weighing.
const MIN_MOVED: usize = 4;

/// How a host inserts some characters.
struct Insertion {
    /// These bytes open room for all the characters at once.
    before_all: Vec<u8>,
    before_each: Vec<u8>,
    needs_mode: bool,
}

/// A way to move the rest of a row sideways.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RowShift {
    /// About how many bytes the row then takes in all. This comes first, so the least shift is the cheapest.
    cost: usize,
    /// How many characters are inserted, or deleted if it is negative.
    inserted: isize,
}

impl HostOutput {
    pub fn can_insert(&self) -> bool {
        let has = |name| self.description.has(name);
        has("ich1") || has("ich") || has("smir") && has("rmir")
    }

    /// Whether inserting or deleting before a cell carries it along whole. A description file does not say
    /// whether an underline moves with its character.
    pub fn can_shift(&self, cell: &LineCell) -> bool {
        cell.part == Part::Whole
            && !(self.description.is_file() && cell.style.attrs.contains(Attrs::UNDERLINE))
    }

    pub fn set_inserting(&mut self, on: bool) {
        if self.inserting != on {
            self.inserting = on;
            self.push_cap(if on { "smir" } else { "rmir" }, &[]);
        }
    }

    fn insertion(&self, count: usize) -> Insertion {
        let description = &self.description;
        if let Some(before_all) = description.expand_affecting("ich", &[count], count) {
            return Insertion { before_all, before_each: Vec::new(), needs_mode: false };
        }
        // In terminfo, a mode and `ich1` are two ways to insert. In a description file both are needed.
        let needs_mode = description.has("smir") && description.has("rmir");
        let before_each = if description.is_file() || !needs_mode {
            description.expand_or_empty("ich1")
        } else {
            Vec::new()
        };
        Insertion { before_all: Vec::new(), before_each, needs_mode }
    }

    fn insertion_cost(&self, count: usize) -> usize {
        let length = |name| self.description.expand_or_empty(name).len();
        let Insertion { before_all, before_each, needs_mode } = self.insertion(count);
        let mode_cost = if needs_mode && !self.inserting { length("smir") + length("rmir") } else { 0 };
        before_all.len() + count * (before_each.len() + 1 + length("ip")) + mode_cost
    }

    /// Inserts the line's characters from `col`, where the cursor is.
    pub fn insert(&mut self, line: &Line, col: usize, count: usize) {
        let insertion = self.insertion(count);
        self.set_inserting(insertion.needs_mode);
        self.push(&insertion.before_all);
        for col in col..col + count {
            self.push(&insertion.before_each);
            self.put_in_any_mode(line, col);
            self.push_cap("ip", &[]);
        }
    }

    fn deletion(&self, col: usize, count: usize) -> Option<Vec<u8>> {
        // Keycap does not use a delete mode.
        if self.description.has("smdc") {
            return None;
        }
        self.repeated("dch1", "dch", count, self.size.cols - col)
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

fn count_differences(old: impl Iterator<Item = LineCell>, new: &[LineCell]) -> usize {
    old.zip(new).filter(|(old, new)| old != *new).count()
}

/// Whether two runs of cells start with the same text, which is not all blank.
fn start_alike(old: &[LineCell], new: &[LineCell]) -> bool {
    old.get(..MIN_MOVED).is_some_and(|start| new.starts_with(start) && start != [BLANK; MIN_MOVED])
}

impl Painter {
    /// Inserts or deletes at the row's first change, if that leaves less to paint.
    pub(super) fn shift_row(&mut self, row: usize) {
        let cols = self.output.size.cols;
        let old = &self.shown.lines[row];
        let new = &self.wanted.lines[row];
        let Some(col) = (0..cols).find(|&col| old.cells[col] != new.cells[col]) else { return };
        // With `in`, a shift runs on through the rows below, as far as they have ever been written.
        if self.output.description.flag("in") || !old.marks.is_empty() || !new.marks.is_empty() {
            return;
        }
        let Some(shift) = self.cheapest_shift(col, &old.cells[col..], &new.cells[col..]) else { return };

        self.move_to(row, col);
        let count = shift.inserted.unsigned_abs();
        let new = &self.wanted.lines[row];
        let cells = &mut self.shown.lines[row].cells;
        if shift.inserted > 0 {
            self.output.insert(new, col, count);
            cells.splice(col..col, new.cells[col..col + count].iter().copied());
        } else {
            self.output.delete(col, count);
            cells.drain(col..col + count);
        }
        cells.resize(cols, BLANK);
    }

    /// `old` and `new` are the row's cells from `col` on. Returns `None` if no shift beats writing them.
    fn cheapest_shift(&self, col: usize, old: &[LineCell], new: &[LineCell]) -> Option<RowShift> {
        let output = &self.output;
        if !old.iter().chain(new).all(|cell| output.can_shift(cell)) {
            return None;
        }
        let by_inserting = |count: usize| {
            if !start_alike(old, &new[count..]) || !output.can_insert() {
                return None;
            }
            let cost = output.insertion_cost(count) + count_differences(old.iter().copied(), &new[count..]);
            Some(RowShift { cost, inserted: count as isize })
        };
        let by_deleting = |count: usize| {
            if !start_alike(&old[count..], new) {
                return None;
            }
            let shifted = old[count..].iter().copied().chain(std::iter::repeat(BLANK));
            let cost = output.deletion(col, count)?.len() + count_differences(shifted, new);
            Some(RowShift { cost, inserted: -(count as isize) })
        };
        let counts = 1..=MAX_SHIFT.min(old.len() - 1);
        let cheapest = counts.clone().filter_map(by_inserting).chain(counts.filter_map(by_deleting)).min()?;
        (cheapest.cost < count_differences(old.iter().copied(), new)).then_some(cheapest)
    }
}
