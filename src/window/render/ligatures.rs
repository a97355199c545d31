//! Which cells may join: punctuation in one style, which is what programming fonts have ligatures for.

use std::ops::Range;

use crate::emulator::{Line, Part};

/// A longer run is shaped in pieces.
const MAX_RUN: usize = 32;

fn may_join(line: &Line, col: usize) -> bool {
    let cell = line.cells[col];
    cell.ch.is_ascii_punctuation() && cell.part == Part::Whole && line.marks_at(col).is_empty()
}

/// `cols` and the punctuation on either side, which is all that a change in them can join or part.
pub fn reach(line: &Line, cols: Range<usize>) -> Range<usize> {
    let start = (0..cols.start).rfind(|&col| !may_join(line, col)).map_or(0, |stop| stop + 1);
    start..(cols.end..line.cells.len()).find(|&col| !may_join(line, col)).unwrap_or(line.cells.len())
}

/// The run that starts at `col`. The character under the cursor stands alone.
pub fn run(line: &Line, col: usize, cursor: Option<usize>) -> Range<usize> {
    let joins = |&next: &usize| {
        may_join(line, next) && Some(next) != cursor && line.cells[next].style == line.cells[col].style
    };
    col..col + (col..line.cells.len()).take(MAX_RUN).take_while(joins).count().max(1)
}
