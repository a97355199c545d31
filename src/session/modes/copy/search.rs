//! Searching the history as the pattern is typed. A match can cross wrapped rows.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use super::tally::Tally;
use crate::emulator::RowNumber;
use crate::session::text::{LogicalLine, Point, Rows, existing_row};

/// How many cells are read before keys and frames get a turn.
pub(super) const SLICE: usize = 1 << 20;

/// About how many times faster it is to search the history's own text than to read its rows.
pub(super) const STRETCH_SPEED: RowNumber = 32;

/// Case counts only if the query has a capital. A query that is no regex, such as `main(`, stands for itself.
pub fn pattern(query: &str) -> Option<Regex> {
    if query.is_empty() {
        return None;
    }
    let has_capital =
        query.char_indices().any(|(index, ch)| ch.is_uppercase() && !query[..index].ends_with('\\'));
    let build =
        |text: &str| RegexBuilder::new(text).case_insensitive(!has_capital).multi_line(true).build().ok();
    build(query).or_else(|| build(&regex::escape(query)))
}

/// What Backspace does to a query.
pub fn delete_last_char(query: &mut String) {
    query.pop();
}

/// A pass over the rows that is under way.
struct Scan {
    row: RowNumber,
    from: Point,
    forward: bool,
    /// Whether the scan has reached one end of the output, and gone on from the other.
    wrapped: bool,
    /// The rows that may hold a match, and so have to be read one by one.
    candidates: Range<RowNumber>,
}

impl Scan {
    /// Whether the scan has wrapped and come back past its start.
    fn is_full_circle(&self) -> bool {
        self.wrapped && if self.forward { self.row > self.from.row } else { self.row < self.from.row }
    }

    fn is_ahead(&self, point: Point) -> bool {
        self.wrapped || if self.forward { point > self.from } else { point < self.from }
    }

    fn nearest_match(&self, pattern: &Regex, line: &LogicalLine) -> Option<Range<Point>> {
        let mut ahead = matches_in(pattern, line).filter(|found| self.is_ahead(found.start));
        if self.forward { ahead.next() } else { ahead.last() }
    }

    fn skip(&mut self, rows: &Range<RowNumber>) {
        self.row = if self.forward { rows.end } else { rows.start - 1 };
    }
}

/// A search in copy mode. It owns the query, the last match, the scan for the next one, and their count.
pub struct Search {
    is_typing: bool,
    found: Option<Range<Point>>,
    query: String,
    /// What asking again with an empty query looks for.
    earlier_query: String,
    pattern: Option<Regex>,
    forward: bool,
    scan: Option<Scan>,
    tally: Tally,
    note: &'static str,
}

impl Search {
    pub fn new(forward: bool, earlier: Option<&Self>) -> Self {
        let earlier_query = earlier.map(|search| search.query.clone()).unwrap_or_default();
        Self {
            is_typing: true,
            found: None,
            query: String::new(),
            earlier_query,
            pattern: None,
            forward,
            scan: None,
            tally: Tally::default(),
            note: "",
        }
    }

    /// What the mode line says.
    pub fn prompt(&self) -> String {
        let note = if self.scan.is_some() { "  (searching)" } else { self.note };
        let direction = if self.forward { "down" } else { "up" };
        format!("search {direction}: {}{}{note}", self.query, self.tally.label())
    }

    /// Forgets the match, the scan and the count, since their rows have been renumbered.
    pub fn forget_rows(&mut self) {
        self.found = None;
        self.tally = Tally::default();
        self.stop();
    }

    /// Does as [`Self::forget_rows`], and then starts a new count if there was one.
    pub fn count_again(&mut self, cursor: Point, content: &dyn Rows) {
        let had_count = self.tally.has_count();
        self.forget_rows();
        if had_count {
            self.tally.start(cursor, content);
        }
    }

    pub fn found(&self) -> Option<Range<Point>> {
        self.found.clone()
    }

    pub fn is_typing(&self) -> bool {
        self.is_typing
    }

    pub fn finish_typing(&mut self) {
        self.is_typing = false;
    }

    pub fn is_running(&self) -> bool {
        self.scan.is_some() || self.tally.is_running()
    }

    pub fn stop(&mut self) {
        self.scan = None;
    }

    /// Starts again from `origin`.
    pub fn change_query(&mut self, origin: Point, change: impl FnOnce(&mut String)) {
        change(&mut self.query);
        self.pattern = pattern(&self.query);
        self.forget_rows();
        self.repeat(origin, false);
    }

    /// Looks for the next match in a direction, which becomes the search's own.
    pub fn again(&mut self, from: Point, forward: bool) {
        self.forward = forward;
        if self.query.is_empty() {
            self.query = self.earlier_query.clone();
            self.pattern = pattern(&self.query);
        }
        self.repeat(from, false);
    }

    /// Looks for the next match in the search's own direction, or against it.
    pub fn repeat(&mut self, from: Point, reversed: bool) {
        self.note = "";
        self.tally.stop();
        self.scan = self.pattern.is_some().then_some(Scan {
            row: from.row,
            from,
            forward: self.forward != reversed,
            wrapped: false,
            candidates: 0..0,
        });
    }

    /// Scans one slice of the rows. Returns the start of the match, if this slice has it.
    pub fn advance(&mut self, content: &mut dyn Rows) -> Option<Point> {
        let mut scan = self.scan.take()?;
        let pattern = self.pattern.as_ref()?;
        let mut rows_left = (SLICE / content.size().cols) as RowNumber;
        let can_skip_stretches = self.can_skip_stretches();
        while rows_left > 0 {
            if scan.is_full_circle() || existing_row(content, scan.row) != scan.row {
                if scan.wrapped {
                    self.note = "  (not found)";
                    return None;
                }
                scan.wrapped = true;
                scan.row = existing_row(content, if scan.forward { RowNumber::MIN } else { RowNumber::MAX });
            }
            if !scan.candidates.contains(&scan.row)
                && let Some((rows, text)) = content.history_stretch(scan.row)
            {
                if can_skip_stretches && text.is_some_and(|text| !pattern.is_match(&text)) {
                    scan.skip(&rows);
                    rows_left -= 1 + (rows.end - rows.start) / STRETCH_SPEED;
                    continue;
                }
                scan.candidates = rows;
            }
            let line = LogicalLine::at(content, scan.row);
            if let Some(found) = scan.nearest_match(pattern, &line) {
                self.note = if scan.wrapped { "  (wrapped)" } else { "" };
                self.found = Some(found.clone());
                self.tally.start(found.start, content);
                return Some(found.start);
            }
            scan.skip(&line.rows);
            rows_left -= line.rows.end - line.rows.start;
        }
        self.scan = Some(scan);
        None
    }

    /// Counts the matches in one slice of the rows.
    pub fn count(&mut self, content: &mut dyn Rows) {
        if let Some(pattern) = &self.pattern {
            self.tally.advance(pattern, self.can_skip_stretches(), content);
        }
    }

    /// Some syntax means something else in a text of many lines.
    fn can_skip_stretches(&self) -> bool {
        !["\\A", "\\z", "(?"].iter().any(|syntax| self.query.contains(syntax))
    }

    /// Every match in the lines that have a part in `rows`.
    pub fn matches(&self, content: &mut dyn Rows, rows: Range<RowNumber>) -> Vec<Range<Point>> {
        let Some(pattern) = &self.pattern else { return Vec::new() };
        LogicalLine::covering(content, rows).iter().flat_map(|line| matches_in(pattern, line)).collect()
    }
}

pub(super) fn matches_in(pattern: &Regex, line: &LogicalLine) -> impl Iterator<Item = Range<Point>> {
    pattern.find_iter(&line.text).filter(|found| !found.is_empty()).map(|found| line.points(found.range()))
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
                let mut search = Search::new(forward, None);
                search.change_query(Point::at_cursor(&terminal), |old| *old = query);
                while search.is_running() {
                    search.advance(&mut terminal);
                    search.count(&mut terminal);
                }
                search.found
            };
            let found = find(query.into());
            assert_eq!((found.is_some(), &found), (query != "§4", &find(format!("(?:{query})"))), "{query}");
        }
    }
}
