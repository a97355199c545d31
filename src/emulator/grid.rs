//! The rows of one screen, with a list of their order, so that scrolling moves neither cells nor rows.

use std::ops::{Index, IndexMut, Range};

use super::cell::Cell;
use super::row::Row;

#[derive(Default)]
pub struct Grid {
    /// In no particular order.
    rows: Vec<Row>,
    /// From `top` on, the index in `rows` of each row of the screen. It has room for two screens, so that
    /// scrolling the whole screen up only has to slide `top` along.
    order: Vec<u16>,
    top: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Grid {
    /// A grid of `height` rows that starts with `rows`.
    pub fn new(rows: impl IntoIterator<Item = Row>, height: usize) -> Self {
        let mut rows: Vec<Row> = rows.into_iter().collect();
        rows.resize_with(height, Row::default);
        let mut order: Vec<u16> = (0..height).map(|index| index as u16).collect();
        order.resize(2 * height, 0);
        Self { rows, order, top: 0 }
    }

    /// From the top down.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Row> {
        let mut rows: Vec<Option<&mut Row>> = self.rows.iter_mut().map(Some).collect();
        let order = &self.order[self.top..self.top + rows.len()];
        order.iter().filter_map(move |&index| rows[usize::from(index)].take())
    }

    /// Rotates `region` by `count` rows. Returns the rows that came round, which keep their cells.
    pub fn rotate(&mut self, region: Range<usize>, count: usize, direction: Direction) -> Range<usize> {
        let order = &mut self.order[self.top..][region.clone()];
        match direction {
            Direction::Up => {
                order.rotate_left(count);
                region.end - count..region.end
            }
            Direction::Down => {
                order.rotate_right(count);
                region.start..region.start + count
            }
        }
    }

    /// Rotates `region` up by one row, as a line feed does. Returns the row that came round.
    #[inline]
    pub fn rotate_up(&mut self, region: Range<usize>) -> &mut Row {
        let height = self.rows.len();
        let index = self.order[self.top + region.start];
        if region.len() < height {
            self.order[self.top..].copy_within(region.start + 1..region.end, region.start);
        } else if self.top < height {
            self.top += 1;
        } else {
            self.order.copy_within(self.top + 1.., 0);
            self.top = 0;
        }
        self.order[self.top + region.end - 1] = index;
        &mut self.rows[usize::from(index)]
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
                moving.copy_from_slice(self[nth(index + count)].open(cols.clone()));
            } else {
                moving.fill(blank);
            }
            self[nth(index)].open(cols.clone()).copy_from_slice(&moving);
        }
    }
}

impl Index<usize> for Grid {
    type Output = Row;

    #[inline]
    fn index(&self, row: usize) -> &Row {
        &self.rows[usize::from(self.order[self.top + row])]
    }
}

impl IndexMut<usize> for Grid {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut Row {
        &mut self.rows[usize::from(self.order[self.top + row])]
    }
}
