//! What changed between two frames.
//!
//! It is found by comparing them. That costs far less than drawing one row, keeps all bookkeeping out
//! of the parser, and cannot miss a change, whether it came from output, a selection or an overlay.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Frame;
use crate::emulator::Line;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Damage {
    Full,
    /// First scroll, then draw the spans, which include every row that the scroll uncovered.
    Partial {
        scroll: Option<Scroll>,
        spans: Vec<Span>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scroll {
    pub rows: Range<usize>,
    /// How far the content moves up. Negative for down.
    pub up: isize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub row: usize,
    pub cols: Range<usize>,
}

impl Scroll {
    /// The old row that `row` shows after the scroll.
    pub fn source(&self, row: usize) -> Option<usize> {
        match self.rows.contains(&row) {
            true => row.checked_add_signed(self.up).filter(|source| self.rows.contains(source)),
            false => Some(row),
        }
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

fn changed_spans(old: &Frame, new: &Frame, source: impl Fn(usize) -> Option<usize>) -> Vec<Span> {
    let span = |(row, line): (usize, &Line)| {
        let Some(source) = source(row) else { return Some(Span { row, cols: 0..new.size.cols }) };
        let cursor = |frame: &Frame, row| {
            let cursor = frame.visible_cursor().filter(|cursor| cursor.row == row)?;
            Some((cursor.cols.clone(), cursor.shape, cursor.active))
        };
        let cursors = [cursor(old, source), cursor(new, row)];
        let moved = if cursors[0] == cursors[1] { &[][..] } else { &cursors[..] };
        let cursor_cols = moved.iter().flatten().map(|(cols, ..)| cols.clone());
        let cols = changed_cols(&old.lines[source], line).into_iter().chain(cursor_cols).reduce(union)?;
        Some(Span { row, cols: union(line.char_cols(cols.start), line.char_cols(cols.end - 1)) })
    };
    new.lines.iter().enumerate().filter_map(span).collect()
}

fn changed_cols(old: &Line, new: &Line) -> Option<Range<usize>> {
    if old.scale != new.scale {
        return Some(0..new.cells.len());
    }
    let (marks_differ, tiles_differ) = (old.marks != new.marks, old.tiles != new.tiles);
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
    let mut votes: FxHashMap<isize, (usize, Range<usize>)> = FxHashMap::default();
    for &Span { row, .. } in changed {
        if let Some(&Some(source)) =
            old_rows.get(&hash(&new.lines[row])).filter(|&&source| source != Some(row))
        {
            let rows = row.min(source)..row.max(source) + 1;
            let vote = votes.entry(source as isize - row as isize).or_insert((0, rows.clone()));
            *vote = (vote.0 + 1, union(vote.1.clone(), rows));
        }
    }
    votes.into_iter().max_by_key(|(up, (count, _))| (*count, *up)).map(|(up, (_, rows))| Scroll { rows, up })
}
