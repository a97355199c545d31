//! The rows of one screen, in a ring, so that scrolling moves no cells.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut, Range};

use super::cell::Cell;
use super::row::Row;

#[derive(Default)]
pub struct Grid {
    rows: VecDeque<Row>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Grid {
    /// A grid of `height` rows that starts with `rows`.
    pub fn new(rows: impl IntoIterator<Item = Row>, height: usize) -> Self {
        let mut rows: VecDeque<Row> = rows.into_iter().collect();
        rows.resize_with(height, Row::default);
        Self { rows }
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Row> {
        self.rows.iter_mut()
    }

    /// Rotates `region` by `count` rows. Returns the rows that came round, which keep their cells.
    #[inline]
    pub fn rotate(&mut self, region: Range<usize>, count: usize, direction: Direction) -> Range<usize> {
        let (first, last) = (region.start, region.end - 1);
        match direction {
            Direction::Up if region.len() == self.rows.len() => self.rows.rotate_left(count),
            Direction::Down if region.len() == self.rows.len() => self.rows.rotate_right(count),
            // The ring moves only the rows outside the region, and those are usually one or two.
            Direction::Up if count == 1 => self.move_row(first, last),
            Direction::Down if count == 1 => self.move_row(last, first),
            Direction::Up => self.rows.make_contiguous()[first..=last].rotate_left(count),
            Direction::Down => self.rows.make_contiguous()[first..=last].rotate_right(count),
        }
        match direction {
            Direction::Up => region.end - count..region.end,
            Direction::Down => first..first + count,
        }
    }

    fn move_row(&mut self, from: usize, to: usize) {
        if let Some(row) = self.rows.remove(from) {
            self.rows.insert(to, row);
        }
    }

    /// Scrolls a rectangle that is narrower than the grid, which has to copy cells.
    pub fn scroll_columns(
        &mut self,
        region: Range<usize>,
        cols: Range<usize>,
        count: usize,
        direction: Direction,
        blank: Cell,
    ) {
        let nth = |index: usize| match direction {
            Direction::Up => region.start + index,
            Direction::Down => region.end - 1 - index,
        };
        let mut moving = vec![blank; cols.len()];
        for index in 0..region.len() {
            if index + count < region.len() {
                moving.copy_from_slice(self.rows[nth(index + count)].open(cols.clone()));
            } else {
                moving.fill(blank);
            }
            self.rows[nth(index)].open(cols.clone()).copy_from_slice(&moving);
        }
    }
}

impl Index<usize> for Grid {
    type Output = Row;

    #[inline]
    fn index(&self, row: usize) -> &Row {
        &self.rows[row]
    }
}

impl IndexMut<usize> for Grid {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut Row {
        &mut self.rows[row]
    }
}
