//! Counting a search's matches, a slice at a time.

use std::collections::BTreeMap;
use std::ops::Range;

use regex::Regex;

use super::search::{self, STRETCH_SPEED, matches_in};
use crate::emulator::RowNumber;
use crate::session::text::{LogicalLine, Point, Rows, existing_row};

/// Nobody waits for the count as for a match, so keys and frames get their turn sooner.
const SLICE: usize = search::SLICE / 8;
/// Finding a match takes about as long as reading this many cells.
const MATCH_COST: usize = 8;

/// Which match of how many a search is at. It owns the count in progress, and what is known of the history.
///
/// A count goes from the newest row to the oldest, so it ends even in a flood.
#[derive(Default)]
pub struct Tally {
    /// The stretches of the history that have been counted, by the row after each. Their text never changes.
    known: BTreeMap<RowNumber, Counted>,
    pass: Option<Pass>,
}

struct Counted {
    first_row: RowNumber,
    matches: usize,
}

/// One count of all the rows.
struct Pass {
    /// The start of the match whose place is wanted.
    current: Point,
    /// The lowest row that has yet to be counted, or `None` once all have been.
    row: Option<RowNumber>,
    /// The rows that have to be read one by one.
    slow_rows: Range<RowNumber>,
    total: usize,
    /// How many matches come after the current one. Output can remove that one before it is reached.
    after_current: Option<usize>,
}

impl Tally {
    pub fn start(&mut self, current: Point, content: &dyn Rows) {
        let row = Some(content.screen_rows().end - 1);
        self.pass = Some(Pass { current, row, slow_rows: 0..0, total: 0, after_current: None });
    }

    /// Forgets the count, and keeps what is known of the history.
    pub fn stop(&mut self) {
        self.pass = None;
    }

    pub fn has_count(&self) -> bool {
        self.pass.is_some()
    }

    pub fn is_running(&self) -> bool {
        self.pass.as_ref().is_some_and(|pass| pass.row.is_some())
    }

    /// What the mode line says of the count. The oldest match is the first.
    pub fn label(&self) -> String {
        match &self.pass {
            None => String::new(),
            Some(Pass { row: Some(_), .. }) => "  counting".into(),
            Some(Pass { total, after_current: Some(after), .. }) => format!("  {} of {total}", total - after),
            Some(Pass { total, .. }) => format!("  {total} in all"),
        }
    }

    /// Counts one slice of the rows. `can_skip` is whether a text of many lines can rule each of them out.
    pub fn advance(&mut self, pattern: &Regex, can_skip: bool, content: &mut dyn Rows) {
        let Some(pass) = &mut self.pass else { return };
        let cols = content.size().cols;
        let mut cost = 0;
        while cost < SLICE
            && let Some(row) = pass.row
        {
            if existing_row(content, row) != row {
                pass.row = None;
                self.known = self.known.split_off(&row);
                return;
            }
            if !pass.slow_rows.contains(&row)
                && let Some((rows, text)) = content.history_stretch(row)
            {
                if let Some(text) = text.filter(|_| rows.end == row + 1 && !rows.contains(&pass.current.row))
                {
                    if self.known.get(&rows.end).is_none_or(|counted| counted.first_row != rows.start) {
                        let matches = count_in(&text, pattern, can_skip);
                        self.known.insert(rows.end, Counted { first_row: rows.start, matches });
                        cost += matches * MATCH_COST;
                    }
                    cost += cols * (1 + (rows.end - rows.start) / STRETCH_SPEED) as usize;
                    pass.total += self.known[&rows.end].matches;
                    pass.row = Some(rows.start - 1);
                    continue;
                }
                pass.slow_rows = rows;
            }
            let line = LogicalLine::at(content, row);
            let matches = pass.count_line(&line, row, pattern);
            cost += cols * (line.rows.end - line.rows.start) as usize + matches * MATCH_COST;
        }
    }
}

impl Pass {
    /// Counts the matches that start in `row` or above it, since an endless line is read in parts that
    /// overlap. Returns how many there are.
    fn count_line(&mut self, line: &LogicalLine, row: RowNumber, pattern: &Regex) -> usize {
        let starts: Vec<Point> =
            matches_in(pattern, line).map(|found| found.start).filter(|start| start.row <= row).collect();
        if let Some(after) = starts.iter().rev().position(|&start| start == self.current) {
            self.after_current = Some(self.total + after);
        }
        self.total += starts.len();
        self.row = Some(line.rows.start - 1);
        starts.len()
    }
}

/// Each line is searched by itself, since a pattern such as `\s` would match the line ends.
fn count_in(text: &str, pattern: &Regex, can_skip: bool) -> usize {
    if can_skip && !pattern.is_match(text) {
        return 0;
    }
    text.lines().flat_map(|line| pattern.find_iter(line)).filter(|found| !found.is_empty()).count()
}
