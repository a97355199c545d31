//! Keeping placed images with the text around them.

use std::ops::Range;

use super::Terminal;
use crate::emulator::RowNumber;
use crate::emulator::grid::Direction;
use crate::emulator::images::{Anchor, Placement};

impl Placement {
    /// The rows and columns that it covers on the screen whose first cell is `corner`. Either may be empty.
    pub(super) fn area(&self, corner: Anchor) -> Option<(Range<usize>, Range<usize>)> {
        let anchor = self.anchor.filter(|anchor| anchor.alternate == corner.alternate)?;
        let top = anchor.row - corner.row;
        let rows =
            top.max(0) as usize..top.saturating_add(self.picture.down.cells as RowNumber).max(0) as usize;
        Some((rows, anchor.col..anchor.col + self.picture.across.cells))
    }

    pub(super) fn is_on_screen(&self, corner: Anchor) -> bool {
        self.area(corner).is_some_and(|(rows, _)| !rows.is_empty())
    }
}

impl Terminal {
    pub(super) fn anchor(&self, row: usize, col: usize) -> Anchor {
        let top = if self.on_alternate { 0 } else { self.history.end_row() };
        Anchor { alternate: self.on_alternate, row: top + row as RowNumber, col }
    }

    pub(super) fn clear_placements(&mut self) {
        let corner = self.anchor(0, 0);
        self.images.placements.retain(|placement| !placement.is_on_screen(corner));
    }

    /// Due before the rows from `top` scroll. With `is_kept` they go to the history, and keep their numbers.
    #[cold]
    pub(super) fn scroll_placements(
        &mut self,
        top: usize,
        count: usize,
        direction: Direction,
        is_kept: bool,
    ) {
        if is_kept && self.region.end == self.size.rows {
            return;
        }
        let (corner, margins) = (self.anchor(0, 0), self.margins.clone());
        let (start, end) = (self.anchor(top, 0).row, self.anchor(self.region.end, 0).row);
        let count = (count as RowNumber).min(end - start);
        // The alternate screen's top edge cuts an image off. Elsewhere one goes when its top leaves.
        let is_open_above = corner.alternate && top == 0;
        self.images.placements.retain_mut(|Placement { anchor, picture, .. }| {
            let Some(anchor) =
                anchor.as_mut().filter(|it| it.alternate == corner.alternate && margins.contains(&it.col))
            else {
                return true;
            };
            if is_kept {
                anchor.row += if anchor.row >= end { count } else { 0 };
            } else if anchor.row < end && (anchor.row >= start || is_open_above) {
                anchor.row += if direction == Direction::Up { -count } else { count };
                let above = if is_open_above { picture.down.cells as RowNumber - 1 } else { 0 };
                return (start - above..end).contains(&anchor.row);
            }
            true
        });
    }
}
