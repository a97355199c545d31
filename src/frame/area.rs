//! A rectangle of cells.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::emulator::Size;

/// A rectangle of cells, as its top left cell and its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    pub col: usize,
    pub row: usize,
    pub size: Size,
}

impl Area {
    pub fn whole(size: Size) -> Self {
        Self { col: 0, row: 0, size }
    }

    pub fn cols(self) -> Range<usize> {
        self.col..self.col + self.size.cols
    }

    pub fn rows(self) -> Range<usize> {
        self.row..self.row + self.size.rows
    }

    pub fn contains(self, col: usize, row: usize) -> bool {
        self.cols().contains(&col) && self.rows().contains(&row)
    }

    pub fn overlaps(self, other: Self) -> bool {
        overlap(self.cols(), other.cols()) > 0 && overlap(self.rows(), other.rows()) > 0
    }
}

/// How many numbers are in both ranges.
pub fn overlap(first: Range<usize>, second: Range<usize>) -> usize {
    first.end.min(second.end).saturating_sub(first.start.max(second.start))
}
