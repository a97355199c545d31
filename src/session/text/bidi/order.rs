//! Which cell shows in which column.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use crate::emulator::{Line, RowNumber};
use crate::session::text::{Endpoint, Point};

/// What shows in one visual column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub logical: usize,
    /// The column that the pointer selects by. The cells of a cluster keep their order in right-to-left text,
    /// where its left edge is still its end, so this counts them from the other side.
    pub pointed: usize,
    pub is_rtl: bool,
}

impl Place {
    pub fn unmoved(col: usize) -> Self {
        Self { logical: col, pointed: col, is_rtl: false }
    }
}

/// A permutation of some columns of a row. The others stay where they are. A clone shares the tables.
#[derive(Clone, Debug)]
pub struct RowOrder {
    /// The column that the tables count from.
    start: usize,
    /// There is one for each visual column.
    places: Rc<[Place]>,
    /// The visual column for each logical one.
    visual: Rc<[usize]>,
}

impl RowOrder {
    /// Returns `None` if the places change nothing.
    pub(super) fn new(places: Vec<Place>) -> Option<Self> {
        if places.iter().enumerate().all(|(col, place)| *place == Place::unmoved(col)) {
            return None;
        }
        let mut visual = vec![0; places.len()];
        for (col, place) in places.iter().enumerate() {
            visual[place.logical] = col;
        }
        Some(Self { start: 0, places: places.into(), visual: visual.into() })
    }

    /// The same order for text that starts in another column.
    pub fn starting_at(&self, start: usize) -> Self {
        Self { start, ..self.clone() }
    }

    /// The columns that may have moved.
    pub fn cols(&self) -> Range<usize> {
        self.start..self.start + self.places.len()
    }

    fn place(&self, visual: usize) -> Place {
        if !self.cols().contains(&visual) {
            return Place::unmoved(visual);
        }
        let place = self.places[visual - self.start];
        Place { logical: self.start + place.logical, pointed: self.start + place.pointed, ..place }
    }

    pub fn logical(&self, visual: usize) -> usize {
        self.place(visual).logical
    }

    pub fn visual(&self, logical: usize) -> usize {
        if self.cols().contains(&logical) { self.start + self.visual[logical - self.start] } else { logical }
    }

    /// Whether a visual column has text that runs from right to left.
    pub fn is_rtl(&self, visual: usize) -> bool {
        self.place(visual).is_rtl
    }

    pub fn logical_endpoint(&self, seen: Endpoint) -> Endpoint {
        let place = self.place(seen.cell.col);
        Endpoint {
            cell: Point { col: place.pointed, ..seen.cell },
            right_half: seen.right_half != place.is_rtl,
        }
    }

    /// The first and the last logical edge that the left edge of a visual column may mean. They differ where the
    /// direction changes.
    pub fn logical_edges(&self, visual: usize) -> RangeInclusive<usize> {
        let right = self.place(visual);
        let of_right = right.pointed + usize::from(right.is_rtl);
        let left = visual.checked_sub(1).map(|col| self.place(col));
        let of_left = left.map_or(0, |left| left.pointed + usize::from(!left.is_rtl));
        of_left.min(of_right)..=of_left.max(of_right)
    }

    /// The logical columns of some visual ones, if they are all in one stretch.
    pub fn logical_stretch(&self, visual: Range<usize>) -> Option<Range<usize>> {
        let cols = visual.clone().map(|col| self.place(col).pointed);
        match (cols.clone().min(), cols.max()) {
            (Some(first), Some(last)) => Some(first..last + 1).filter(|cols| cols.len() == visual.len()),
            _ => Some(visual),
        }
    }

    /// The whole characters of `line` that show in some visual columns, in logical order.
    pub fn logical_ranges(&self, visual: Range<usize>, line: &Line) -> Vec<Range<usize>> {
        let mut chars: Vec<_> = visual.map(|col| line.char_cols(self.logical(col))).collect();
        chars.sort_by_key(|cols| cols.start);
        let mut ranges: Vec<Range<usize>> = Vec::new();
        for cols in chars {
            match ranges.last_mut() {
                Some(last) if cols.start <= last.end => last.end = cols.end,
                _ => ranges.push(cols),
            }
        }
        ranges
    }
}

/// The orders of the rows on show. It is empty where there is no right-to-left text.
#[derive(Default)]
pub struct ScreenOrder {
    top: RowNumber,
    rows: Vec<Option<RowOrder>>,
}

impl ScreenOrder {
    pub fn new(top: RowNumber, rows: Vec<Option<RowOrder>>) -> Self {
        Self { top, rows }
    }

    /// The number of the first row on show.
    pub fn top(&self) -> RowNumber {
        self.top
    }

    /// Returns `None` for a row that is seen as it is stored.
    pub fn of(&self, row: RowNumber) -> Option<&RowOrder> {
        self.rows.get(usize::try_from(row - self.top).ok()?)?.as_ref()
    }

    pub fn logical(&self, visual: Point) -> Point {
        Point { col: self.of(visual.row).map_or(visual.col, |order| order.logical(visual.col)), ..visual }
    }

    pub fn visual(&self, logical: Point) -> Point {
        Point { col: self.of(logical.row).map_or(logical.col, |order| order.visual(logical.col)), ..logical }
    }
}
