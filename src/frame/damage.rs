//! What changed between two frames.
//!
//! It is found by comparing them. That costs far less than drawing one row, keeps all bookkeeping out
//! of the parser, and cannot miss a change, whether it came from output, a selection or an overlay.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use serde::{Deserialize, Serialize};

use super::Frame;
use crate::emulator::Line;

/// What a client has to draw to get from one frame to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Damage {
    Full,
    /// First scroll, then draw the spans, which include every row that the scroll uncovered.
    Partial {
        scroll: Option<Scroll>,
        spans: Vec<Span>,
    },
}

/// A range of rows whose content has moved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scroll {
    pub rows: Range<usize>,
    /// How far the content moves up. A negative number moves it down.
    pub up: isize,
}

/// The columns of one row that have changed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub row: usize,
    pub cols: Range<usize>,
}

impl Scroll {
    /// The old row that `row` shows after the scroll.
    pub fn source(&self, row: usize) -> Option<usize> {
        if !self.rows.contains(&row) {
            return Some(row);
        }
        row.checked_add_signed(self.up).filter(|source| self.rows.contains(source))
    }
}

impl Damage {
    pub fn between(old: &Frame, new: &Frame) -> Self {
        if old.lines.len() != new.lines.len() || old.size != new.size || old.palette != new.palette {
            return Self::Full;
        }
        let spans = changed_spans(old, new, Some);
        if spans.len() > 2
            && let Some(scroll) = likeliest_scroll(old, new, &spans)
        {
            let scrolled = changed_spans(old, new, |row| scroll.source(row));
            if scrolled.len() < spans.len() {
                return Self::Partial { scroll: Some(scroll), spans: scrolled };
            }
        }
        Self::Partial { scroll: None, spans }
    }

    #[cfg(any(test, feature = "window"))]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Partial { scroll: None, spans } if spans.is_empty())
    }
}

/// `source` gives the old row that each new row is compared with.
fn changed_spans(old: &Frame, new: &Frame, source: impl Fn(usize) -> Option<usize>) -> Vec<Span> {
    let mut spans = Vec::new();
    for row in 0..new.lines.len() {
        let cols = match source(row) {
            Some(old_row) => damaged_cols(old, old_row, new, row),
            None => Some(0..new.size.cols),
        };
        if let Some(cols) = cols {
            spans.push(Span { row, cols });
        }
    }
    spans
}

/// The whole characters whose cells or cursor differ between an old row and a new one.
fn damaged_cols(old: &Frame, old_row: usize, new: &Frame, new_row: usize) -> Option<Range<usize>> {
    let cursor_in = |frame: &Frame, row| {
        let cursor = frame.visible_cursor().filter(|cursor| cursor.row == row)?;
        Some((cursor.cols.clone(), cursor.shape, cursor.active))
    };
    let old_cursor = cursor_in(old, old_row);
    let new_cursor = cursor_in(new, new_row);
    let line = &new.lines[new_row];
    let mut changed = changed_cols(&old.lines[old_row], line);
    if old_cursor != new_cursor {
        let cursor_cols = [old_cursor, new_cursor].into_iter().flatten().map(|(cols, ..)| cols);
        changed = cursor_cols.chain(changed).reduce(union);
    }
    let cols = changed?;
    Some(union(line.char_cols(cols.start), line.char_cols(cols.end - 1)))
}

fn changed_cols(old: &Line, new: &Line) -> Option<Range<usize>> {
    if old.scale != new.scale {
        return Some(0..new.cells.len());
    }
    let marks_differ = old.marks != new.marks;
    let tiles_differ = old.tiles != new.tiles;
    let differs = |&col: &usize| {
        old.cells[col] != new.cells[col]
            || marks_differ && old.marks_at(col) != new.marks_at(col)
            || tiles_differ && old.tiles_at(col) != new.tiles_at(col)
    };
    let mut changed = (0..new.cells.len()).filter(differs);
    let first = changed.next()?;
    Some(first..changed.next_back().unwrap_or(first) + 1)
}

fn union(a: Range<usize>, b: Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}

/// Each changed row that was somewhere else before votes for that distance.
fn likeliest_scroll(old: &Frame, new: &Frame, changed: &[Span]) -> Option<Scroll> {
    let hash = |line: &Line| FxBuildHasher.hash_one((&line.cells, &line.tiles));
    let mut old_rows = FxHashMap::default();
    for span in changed {
        // A line that occurs twice, such as an empty one, says nothing about the distance.
        old_rows.entry(hash(&old.lines[span.row])).and_modify(|row| *row = None).or_insert(Some(span.row));
    }
    let mut votes: FxHashMap<isize, Votes> = FxHashMap::default();
    for &Span { row, .. } in changed {
        if let Some(&Some(source)) = old_rows.get(&hash(&new.lines[row]))
            && source != row
        {
            let rows = row.min(source)..row.max(source) + 1;
            let up = source as isize - row as isize;
            let votes = votes.entry(up).or_insert(Votes { count: 0, rows: rows.clone() });
            votes.count += 1;
            votes.rows = union(votes.rows.clone(), rows);
        }
    }
    let (up, winner) = votes.into_iter().max_by_key(|(up, votes)| (votes.count, *up))?;
    Some(Scroll { rows: winner.rows, up })
}

/// How many rows have moved by one distance, and the range that they moved within.
struct Votes {
    count: usize,
    rows: Range<usize>,
}
