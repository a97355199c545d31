//! Searching the history as the pattern is typed. A match can cross wrapped rows.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use crate::emulator::{RowNumber, Terminal};
use crate::session::paragraph::{Paragraph, existing_row};
use crate::session::point::Point;

/// How many cells are read before keys and frames get a turn.
const SLICE: usize = 1 << 20;

/// About how many times faster it is to search the history's own text than to read its rows.
const STRETCH_SPEED: RowNumber = 32;

/// Case counts only if the query has a capital. What is no regex, such as `main(`, stands for itself.
pub fn pattern(query: &str) -> Option<Regex> {
    let has_capital =
        query.char_indices().any(|(index, ch)| ch.is_uppercase() && !query[..index].ends_with('\\'));
    let build =
        |text: &str| RegexBuilder::new(text).case_insensitive(!has_capital).multi_line(true).build().ok();
    build(query).or_else(|| build(&regex::escape(query))).filter(|_| !query.is_empty())
}

/// A pass over the rows that is under way.
struct Pass {
    row: RowNumber,
    from: Point,
    forward: bool,
    wrapped: bool,
    /// The rows that are known to need reading one by one.
    promising: Range<RowNumber>,
}

pub struct Search {
    pub origin: Point,
    pub is_typing: bool,
    pub found: Option<Range<Point>>,
    query: String,
    /// What asking again with an empty query looks for.
    earlier_query: String,
    pattern: Option<Regex>,
    forward: bool,
    pass: Option<Pass>,
    note: &'static str,
}

impl Search {
    pub fn new(origin: Point, forward: bool, earlier: Option<Self>) -> Self {
        let earlier_query = earlier.map(|search| search.query).unwrap_or_default();
        Self {
            origin,
            is_typing: true,
            found: None,
            query: String::new(),
            earlier_query,
            pattern: None,
            forward,
            pass: None,
            note: "",
        }
    }

    pub fn prompt(&self) -> String {
        let note = if self.is_running() { "  (searching)" } else { self.note };
        format!("search {}: {}{note}", if self.forward { "down" } else { "up" }, self.query)
    }

    pub fn is_running(&self) -> bool {
        self.pass.is_some()
    }

    pub fn stop(&mut self) {
        self.pass = None;
    }

    /// Starts again from the origin, and returns that.
    pub fn change_query(&mut self, change: impl FnOnce(&mut String)) -> Point {
        change(&mut self.query);
        (self.pattern, self.found) = (pattern(&self.query), None);
        self.repeat(self.origin, false);
        self.origin
    }

    pub fn again(&mut self, from: Point, forward: bool) {
        self.forward = forward;
        if self.query.is_empty() {
            self.query = self.earlier_query.clone();
            self.pattern = pattern(&self.query);
        }
        self.repeat(from, false);
    }

    pub fn repeat(&mut self, from: Point, reversed: bool) {
        self.note = "";
        self.pass = self.pattern.is_some().then_some(Pass {
            row: from.row,
            from,
            forward: self.forward != reversed,
            wrapped: false,
            promising: 0..0,
        });
    }

    /// Returns the start of the match, if this slice has it.
    pub fn advance(&mut self, terminal: &mut Terminal) -> Option<Point> {
        let (mut pass, pattern) = (self.pass.take()?, self.pattern.as_ref()?);
        let mut rows_left = (SLICE / terminal.size().cols) as RowNumber;
        // These mean something else in a text of many lines.
        let is_by_line = !["\\A", "\\z", "(?"].iter().any(|syntax| self.query.contains(syntax));
        while rows_left > 0 {
            let has_gone_round = pass.wrapped
                && if pass.forward { pass.row > pass.from.row } else { pass.row < pass.from.row };
            if has_gone_round || existing_row(terminal, pass.row) != pass.row {
                if std::mem::replace(&mut pass.wrapped, true) {
                    self.note = "  (not found)";
                    return None;
                }
                pass.row = existing_row(terminal, if pass.forward { RowNumber::MIN } else { RowNumber::MAX });
            }
            if !pass.promising.contains(&pass.row)
                && let Some((rows, text)) = terminal.history_stretch(pass.row)
            {
                if text.is_some_and(|text| is_by_line && !pattern.is_match(text)) {
                    pass.row = if pass.forward { rows.end } else { rows.start - 1 };
                    rows_left -= 1 + (rows.end - rows.start) / STRETCH_SPEED;
                    continue;
                }
                pass.promising = rows;
            }
            let paragraph = Paragraph::at(terminal, pass.row);
            let is_ahead = |found: &Range<Point>| {
                pass.wrapped || if pass.forward { found.start > pass.from } else { found.start < pass.from }
            };
            let mut ahead = matches_in(pattern, &paragraph).filter(is_ahead);
            if let Some(found) = if pass.forward { ahead.next() } else { ahead.last() } {
                self.note = if pass.wrapped { "  (wrapped)" } else { "" };
                return Some(self.found.insert(found).start);
            }
            pass.row = if pass.forward { paragraph.rows.end } else { paragraph.rows.start - 1 };
            rows_left -= paragraph.rows.end - paragraph.rows.start;
        }
        self.pass = Some(pass);
        None
    }

    pub fn matches(&self, terminal: &mut Terminal, rows: Range<RowNumber>) -> Vec<Range<Point>> {
        let Some(pattern) = &self.pattern else { return Vec::new() };
        Paragraph::covering(terminal, rows)
            .iter()
            .flat_map(|paragraph| matches_in(pattern, paragraph))
            .collect()
    }
}

fn matches_in(pattern: &Regex, paragraph: &Paragraph) -> impl Iterator<Item = Range<Point>> {
    pattern
        .find_iter(&paragraph.text)
        .filter(|found| !found.is_empty())
        .map(|found| paragraph.points(found.range()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::tests::{fed, random, size};

    #[test]
    fn passing_over_stretches_finds_what_reading_each_row_finds() {
        let mut rng = fastrand::Rng::with_seed(1);
        let rare = ["\r\n§1\r\n", "§2", "\x1b[?2027h§👩‍🔬\x1b[?2027l", "§\u{10eeee}3"];
        let piece = |index: usize| match rare.get(index / 6000).filter(|_| index % 6000 == 3000) {
            Some(rare) => (*rare).to_owned(),
            None => random::text(&mut rng).repeat(2) + if index.is_multiple_of(3) { "\r\n" } else { "" },
        };
        let mut terminal = fed(size(30, 4), (0..24_000).map(piece).collect::<String>());
        terminal.resize(size(70, 4), &mut []);
        for (query, forward) in [("^§1$", false), ("§2", true), ("§👩", false), ("§ 3", true), ("§4", false)]
        {
            let mut find = |query: String| {
                let mut search = Search::new(Point::at_cursor(&terminal), forward, None);
                search.change_query(|old| *old = query);
                while search.is_running() {
                    search.advance(&mut terminal);
                }
                search.found
            };
            let found = find(query.into());
            assert_eq!((found.is_some(), &found), (query != "§4", &find(format!("(?:{query})"))), "{query}");
        }
    }
}
