//! Copy mode: a cursor of its own in the history, to select and search with the keyboard.

mod motion;
mod search;

use std::ops::Range;

pub use search::{Search, pattern};

use super::paragraph::{self, existing_row};
use super::point::Point;
use super::prompts;
use super::selection::{Selection, Spot, Unit};
use super::view::View;
use crate::emulator::{RowNumber, Style, Terminal};
use crate::frame::Frame;
use crate::keys::Action;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Marking {
    /// As in Emacs, up to the cursor.
    Between,
    /// As in vi, with the character under it.
    Whole(Unit),
}

pub struct CopyMode {
    pub cursor: Point,
    anchor: Option<(Point, Marking)>,
    pub search: Option<Search>,
    earlier_search: Option<Search>,
}

pub enum Outcome {
    NotOurs,
    Done,
    /// With the text to copy, if any.
    Leave(String),
}

/// The rows that the mode line leaves.
fn shown_rows(terminal: &mut Terminal, view: &mut View) -> Range<RowNumber> {
    let top = view.top(terminal);
    top..top + (terminal.size().rows - view.covered).max(1) as RowNumber
}

impl CopyMode {
    pub fn new(terminal: &mut Terminal, view: &mut View, earlier_search: Option<Search>) -> Self {
        let (at, top, size) = (Point::at_cursor(terminal), view.top(terminal), terminal.size());
        let cursor = Point {
            row: at.row.clamp(top, top + size.rows as RowNumber - 1),
            col: at.col.min(size.cols - 1),
        };
        Self { cursor, anchor: None, search: None, earlier_search }
    }

    pub fn take_search(&mut self) -> Option<Search> {
        self.search.take().or(self.earlier_search.take())
    }

    /// The rows that a resize has to follow.
    pub fn watched(&self) -> [RowNumber; 2] {
        [self.cursor.row, self.anchor.map_or(self.cursor, |(anchor, _)| anchor).row]
    }

    pub fn renumber(&mut self, rows: [RowNumber; 2], terminal: &mut Terminal, view: &mut View) {
        for (point, row) in
            [&mut self.cursor].into_iter().chain(self.anchor.as_mut().map(|(anchor, _)| anchor)).zip(rows)
        {
            *point = Point { row: existing_row(terminal, row), col: point.col.min(terminal.size().cols - 1) };
        }
        if let Some(search) = &mut self.search {
            (search.origin, search.found) = (self.cursor, None);
            search.stop();
        }
        self.moved(terminal, view);
    }

    /// The cursor goes along when the view is scrolled.
    pub fn follow_view(&mut self, terminal: &mut Terminal, view: &mut View) {
        let rows = shown_rows(terminal, view);
        let row = existing_row(terminal, self.cursor.row.clamp(rows.start, rows.end - 1));
        if row != std::mem::replace(&mut self.cursor.row, row) {
            self.select(terminal, view);
        }
    }

    pub fn is_typing(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.is_typing)
    }

    pub fn type_text(&mut self, text: &str, terminal: &mut Terminal, view: &mut View) {
        self.change_query(|query| query.push_str(text), terminal, view);
    }

    fn change_query(&mut self, change: impl FnOnce(&mut String), terminal: &mut Terminal, view: &mut View) {
        if let Some(search) = &mut self.search {
            self.cursor = search.change_query(change);
            self.advance_search(terminal, view);
            self.moved(terminal, view);
        }
    }

    /// A search through a long history goes on in slices.
    pub fn advance_search(&mut self, terminal: &mut Terminal, view: &mut View) {
        if let Some(found) = self.search.as_mut().and_then(|search| search.advance(terminal)) {
            self.cursor = found;
            self.moved(terminal, view);
        }
    }

    pub fn act(
        &mut self,
        action: Action,
        count: Option<usize>,
        terminal: &mut Terminal,
        view: &mut View,
    ) -> Outcome {
        match action {
            Action::Cancel if self.is_typing() => {
                self.cursor = self.search.take().map_or(self.cursor, |search| search.origin)
            }
            Action::Accept => self.search.iter_mut().for_each(|search| search.is_typing = false),
            Action::BackwardDeleteChar if self.is_typing() => {
                self.change_query(|query| _ = query.pop(), terminal, view)
            }
            Action::BackwardKillLine if self.is_typing() => self.change_query(String::clear, terminal, view),
            Action::Search | Action::SearchBackward | Action::SearchForward => {
                let forward = action == Action::SearchForward;
                match self.search.as_mut().filter(|search| search.is_typing) {
                    Some(search) => search.again(self.cursor, forward),
                    None => self.search = Some(Search::new(self.cursor, forward, self.take_search())),
                }
            }
            Action::SearchAgain | Action::SearchReverse => {
                self.search = self.take_search();
                for _ in 0..count.unwrap_or(1).min(100) {
                    let Some(search) = &mut self.search else { break };
                    search.repeat(self.cursor, action == Action::SearchReverse);
                    self.advance_search(terminal, view);
                }
            }
            Action::SetMark => self.anchor = Some((self.cursor, Marking::Between)),
            Action::SelectChars => self.toggle(Unit::Char, view),
            Action::SelectLines => self.toggle(Unit::Line, view),
            Action::SelectBlock => self.toggle(Unit::Block, view),
            Action::ExchangePointAndMark => {
                self.anchor.iter_mut().for_each(|(anchor, _)| std::mem::swap(anchor, &mut self.cursor))
            }
            Action::Cancel if self.anchor.take().is_some() => view.selection = None,
            Action::Cancel | Action::CopyModeExit => return Outcome::Leave(String::new()),
            Action::CopyRegion => return Outcome::Leave(self.selected_text(terminal, view)),
            Action::CopyOutput => {
                return prompts::output(terminal, self.cursor.row).map_or(Outcome::NotOurs, Outcome::Leave);
            }
            _ => {
                let rows = shown_rows(terminal, view);
                let Some((cursor, scroll)) =
                    motion::apply(action, count.unwrap_or(1), self.cursor, rows, terminal)
                else {
                    return Outcome::NotOurs;
                };
                view.scroll(terminal, scroll);
                self.cursor = cursor;
                self.search.iter_mut().for_each(Search::stop);
            }
        }
        self.advance_search(terminal, view);
        self.moved(terminal, view);
        Outcome::Done
    }

    fn toggle(&mut self, unit: Unit, view: &mut View) {
        let start = self.anchor.map_or(self.cursor, |(anchor, _)| anchor);
        let is_on = self.anchor.is_some_and(|(_, marking)| marking == Marking::Whole(unit));
        (self.anchor, view.selection) = ((!is_on).then_some((start, Marking::Whole(unit))), None);
    }

    /// With nothing selected, the match under the cursor.
    fn selected_text(&self, terminal: &mut Terminal, view: &mut View) -> String {
        self.select(terminal, view);
        let found = self
            .search
            .as_ref()
            .and_then(|search| search.found.clone())
            .filter(|found| found.start == self.cursor);
        let found = found.map(|found| Selection::exactly(terminal, found));
        view.selection.as_ref().or(found.as_ref()).map_or(String::new(), |selection| selection.text(terminal))
    }

    /// A step scrolls as little as it can, and a jump puts the cursor in the middle.
    fn moved(&mut self, terminal: &mut Terminal, view: &mut View) {
        let rows = shown_rows(terminal, view);
        let outside = self.cursor.row - self.cursor.row.clamp(rows.start, rows.end - 1);
        view.scroll(
            terminal,
            if outside.abs() > 1 { self.cursor.row - rows.start.midpoint(rows.end) } else { outside },
        );
        self.select(terminal, view);
    }

    fn select(&self, terminal: &mut Terminal, view: &mut View) {
        let Some((anchor, marking)) = self.anchor else { return };
        let (first, last) = (anchor.min(self.cursor), anchor.max(self.cursor));
        view.selection = Some(match marking {
            Marking::Between => Selection::exactly(terminal, first..last),
            Marking::Whole(unit) => {
                let first_is_right = unit == Unit::Block && first.col > last.col;
                let mut selection =
                    Selection::new(terminal, unit, Spot { cell: first, right_half: first_is_right }, "");
                selection.drag_to(terminal, Spot { cell: last, right_half: !first_is_right }, "");
                selection
            }
        });
    }

    pub fn draw_matches(
        &self,
        terminal: &mut Terminal,
        frame: &mut Frame,
        top: RowNumber,
        styles: [Style; 2],
    ) {
        let Some(search) = &self.search else { return };
        for points in search.matches(terminal, top..top + frame.size.rows as RowNumber) {
            let style = styles[usize::from(points.start == self.cursor)];
            paragraph::restyle(&mut frame.lines, top, &points, |old| *old = style);
        }
    }
}
