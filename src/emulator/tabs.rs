//! Tab stops.

use super::Size;

const WORDS: usize = Size::MAX_SIDE / 64;

/// A bit for every column that a grid can have, so that a resize keeps the stops as they are.
pub struct TabStops([u64; WORDS]);

impl Default for TabStops {
    fn default() -> Self {
        Self([0x0101_0101_0101_0101; WORDS])
    }
}

impl TabStops {
    pub fn set(&mut self, col: usize) {
        self.0[col / 64] |= 1 << (col % 64);
    }

    pub fn clear(&mut self, col: usize) {
        self.0[col / 64] &= !(1 << (col % 64));
    }

    pub fn clear_all(&mut self) {
        self.0 = [0; WORDS];
    }

    fn is_set(&self, col: usize) -> bool {
        self.0[col / 64] >> (col % 64) & 1 == 1
    }

    /// The column `count` stops after `col`, or `last` if that comes first.
    pub fn after(&self, col: usize, count: usize, last: usize) -> usize {
        (col + 1..last).filter(|&col| self.is_set(col)).nth(count - 1).unwrap_or(last)
    }

    /// The column `count` stops before `col`, or `first` if that comes first.
    pub fn before(&self, col: usize, count: usize, first: usize) -> usize {
        (first..col).rev().filter(|&col| self.is_set(col)).nth(count - 1).unwrap_or(first)
    }
}
