//! Which cells may join: punctuation in one style, which is what programming fonts have ligatures for.

use std::ops::Range;

use crate::emulator::{Line, Part};

/// A longer run is shaped in pieces.
const MAX_RUN: usize = 32;

fn may_join(line: &Line, col: usize) -> bool {
    let cell = line.cells[col];
    cell.ch.is_ascii_punctuation() && cell.part == Part::Whole && line.marks_at(col).is_empty()
}

/// Extends `cols` over the punctuation on either side, which is all that a change in them can join or part.
pub fn extend_to_runs(line: &Line, cols: Range<usize>) -> Range<usize> {
    let width = line.cells.len();
    let start = (0..cols.start).rfind(|&col| !may_join(line, col)).map_or(0, |stop| stop + 1);
    let end = (cols.end..width).find(|&col| !may_join(line, col)).unwrap_or(width);
    start..end
}

/// The run that starts at `col`. The character under the cursor stands alone.
pub fn run(line: &Line, col: usize, cursor: Option<usize>) -> Range<usize> {
    let joins = |&next: &usize| {
        may_join(line, next) && Some(next) != cursor && line.cells[next].style == line.cells[col].style
    };
    let length = (col..line.cells.len()).take(MAX_RUN).take_while(joins).count();
    col..col + length.max(1)
}
