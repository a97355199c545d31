//! Copy mode: a cursor of its own in the history, to select and search with the keyboard.

mod motion;
mod search;
mod tally;

pub use search::{Search, delete_last_char, pattern};

use crate::emulator::RowNumber;
use crate::frame::Frame;
use crate::keys::Action;
use crate::session::draw::{UiStyles, cells};
use crate::session::text::{Endpoint, Point, Rows, Selection, Unit, Viewport, existing_row, prompts};

/// A count repeats a search at most this often.
const MAX_REPEATS: usize = 100;

/// How far a selection reaches from the mark.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// As in Emacs, it stops before the cursor.
    Exclusive,
    /// As in vi, it takes in the character under the cursor.
    Inclusive(Unit),
}

/// The end of a selection that stays put while the cursor moves.
#[derive(Clone, Copy)]
struct Mark {
    at: Point,
    extent: Extent,
}

/// Whose keys work the cursor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Copy,
    /// Line mode has borrowed the cursor to go up into the output.
    Line,
}

/// The cursor and the scroll position when a search began.
#[derive(Clone, Copy)]
struct Origin {
    cursor: Point,
    scrolled_to: Option<RowNumber>,
}

/// Copy mode in one seat's view of a pane. It owns its cursor, its mark and its search, and moves the
/// viewport to follow them.
pub struct CopyMode {
    purpose: Purpose,
    cursor: Point,
    mark: Option<Mark>,
    search: Option<Search>,
    /// The search before that, which can be repeated. It may be from the last time in copy mode.
    earlier_search: Option<Search>,
    /// Where the pattern that is being typed is looked for from.
    search_origin: Origin,
    /// Where the view was, if it was a search that began copy mode.
    entry: Option<Origin>,
    /// Whether that search has yet to be accepted.
    is_first_search: bool,
}

/// What copy mode has made of an action.
pub enum CopyOutcome {
    Ignored,
    Handled,
    /// Copy mode is over. The text is to be copied, unless it is empty.
    Exit(String),
    /// The search that began copy mode has been cancelled, and the view is as it was before.
    Back,
}

impl CopyMode {
    /// With `is_for_search`, cancelling the search ends copy mode too.
    pub fn new(
        purpose: Purpose,
        is_for_search: bool,
        content: &mut dyn Rows,
        viewport: &mut Viewport,
        earlier_search: Option<Search>,
    ) -> Self {
        let at = content.end_point();
        let top = viewport.top(content);
        let size = content.size();
        let cursor = Point {
            row: at.row.clamp(top, top + size.rows as RowNumber - 1),
            col: at.col.min(size.cols - 1),
        };
        let origin = Origin { cursor, scrolled_to: viewport.scrolled_to() };
        Self {
            purpose,
            cursor,
            mark: None,
            search: None,
            earlier_search,
            search_origin: origin,
            entry: is_for_search.then_some(origin),
            is_first_search: is_for_search,
        }
    }

    pub fn purpose(&self) -> Purpose {
        self.purpose
    }

    pub fn set_purpose(&mut self, purpose: Purpose) {
        self.purpose = purpose;
    }

    pub fn move_to(&mut self, point: Point, content: &mut dyn Rows, viewport: &mut Viewport) {
        self.cursor = motion::nearest_cell(point, content);
        if let Some(search) = &mut self.search {
            search.stop();
        }
        self.reveal_cursor(content, viewport);
    }

    pub fn cursor(&self) -> Point {
        self.cursor
    }

    pub fn search(&self) -> Option<&Search> {
        self.search.as_ref()
    }

    /// Takes the latest search, whether it is from this time in copy mode or the last.
    pub fn take_search(&mut self) -> Option<Search> {
        let earlier = self.earlier_search.take();
        self.search.take().or(earlier)
    }

    /// The rows that a resize has to renumber. Call [`Self::resized`] afterwards.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut RowNumber> {
        let mark = self.mark.as_mut().map(|mark| &mut mark.at.row);
        let entry = self.entry.as_mut().and_then(|entry| entry.scrolled_to.as_mut());
        let Origin { cursor, scrolled_to } = &mut self.search_origin;
        [&mut self.cursor.row, &mut cursor.row].into_iter().chain(scrolled_to).chain(mark).chain(entry)
    }

    pub fn resized(&mut self, content: &mut dyn Rows, viewport: &mut Viewport) {
        self.cursor = motion::nearest_cell(self.cursor, content);
        if let Some(mark) = &mut self.mark {
            mark.at = motion::nearest_cell(mark.at, content);
        }
        if let Some(search) = &mut self.earlier_search {
            search.forget_rows();
        }
        if let Some(search) = &mut self.search {
            search.count_again(self.cursor, content);
        }
        self.reveal_cursor(content, viewport);
    }

    /// Takes the cursor along when something else has scrolled the viewport.
    pub fn follow_viewport(&mut self, content: &mut dyn Rows, viewport: &mut Viewport) {
        let rows = viewport.uncovered_rows(content);
        let row = existing_row(content, self.cursor.row.clamp(rows.start, rows.end - 1));
        if row != self.cursor.row {
            self.cursor.row = row;
            self.update_selection(content, viewport);
        }
    }

    /// Whether a pattern is being typed.
    pub fn is_typing(&self) -> bool {
        self.search.as_ref().is_some_and(Search::is_typing)
    }

    pub fn type_text(&mut self, text: &str, content: &mut dyn Rows, viewport: &mut Viewport) {
        self.change_query(|query| query.push_str(text), content, viewport);
    }

    fn change_query(
        &mut self,
        change: impl FnOnce(&mut String),
        content: &mut dyn Rows,
        viewport: &mut Viewport,
    ) {
        if let Some(search) = &mut self.search {
            search.change_query(self.search_origin.cursor, change);
            self.return_to_origin(content, viewport);
            self.advance_search(content, viewport);
            self.reveal_cursor(content, viewport);
        }
    }

    fn return_to_origin(&mut self, content: &mut dyn Rows, viewport: &mut Viewport) {
        self.cursor = motion::nearest_cell(self.search_origin.cursor, content);
        viewport.restore(self.search_origin.scrolled_to);
    }

    /// A search through a long history goes on in slices, and this does the next one.
    pub fn advance_search(&mut self, content: &mut dyn Rows, viewport: &mut Viewport) {
        self.find_match(content, viewport);
        if let Some(search) = &mut self.search {
            search.count(content);
        }
    }

    fn find_match(&mut self, content: &mut dyn Rows, viewport: &mut Viewport) {
        if let Some(search) = &mut self.search
            && let Some(found) = search.advance(content)
        {
            self.cursor = found;
            self.reveal_cursor(content, viewport);
        }
    }

    pub fn act(
        &mut self,
        action: Action,
        count: usize,
        content: &mut dyn Rows,
        viewport: &mut Viewport,
    ) -> CopyOutcome {
        match action {
            Action::Cancel if self.is_typing() && !self.is_first_search => {
                self.search = None;
                self.return_to_origin(content, viewport);
            }
            Action::Cancel if let Some(entry) = self.entry.filter(|_| self.mark.is_none()) => {
                self.search.take_if(|search| search.is_typing());
                viewport.restore(entry.scrolled_to);
                return CopyOutcome::Back;
            }
            Action::Accept if self.is_typing() => {
                self.is_first_search = false;
                if let Some(search) = &mut self.search {
                    search.finish_typing();
                }
            }
            Action::Accept => {
                self.update_selection(content, viewport);
                return CopyOutcome::Exit(viewport.selected_text(content).unwrap_or_default());
            }
            Action::BackwardDeleteChar if self.is_typing() => {
                self.change_query(delete_last_char, content, viewport);
            }
            Action::BackwardKillLine if self.is_typing() => {
                self.change_query(String::clear, content, viewport)
            }
            Action::Search | Action::SearchBackward | Action::SearchOutput => {
                self.start_search(false, viewport)
            }
            Action::SearchForward => self.start_search(true, viewport),
            Action::SearchAgain => self.repeat_search(false, count, content, viewport),
            Action::SearchReverse => self.repeat_search(true, count, content, viewport),
            Action::SetMark => self.mark = Some(Mark { at: self.cursor, extent: Extent::Exclusive }),
            Action::SelectChars => self.toggle_selection(Unit::Char, viewport),
            Action::SelectLines => self.toggle_selection(Unit::Line, viewport),
            Action::SelectBlock => self.toggle_selection(Unit::Block, viewport),
            Action::ExchangePointAndMark => {
                if let Some(mark) = &mut self.mark {
                    std::mem::swap(&mut mark.at, &mut self.cursor);
                }
            }
            Action::Cancel if self.mark.is_some() => {
                self.mark = None;
                viewport.clear_selection();
            }
            Action::Cancel | Action::CopyModeExit => return CopyOutcome::Exit(String::new()),
            Action::CopyRegion => return CopyOutcome::Exit(self.text_to_copy(content, viewport)),
            Action::CopyOutput => {
                return prompts::output(content, self.cursor.row)
                    .map_or(CopyOutcome::Ignored, CopyOutcome::Exit);
            }
            _ => {
                let rows = viewport.uncovered_rows(content);
                let Some(motion) = motion::apply(action, count, self.cursor, rows, content) else {
                    return CopyOutcome::Ignored;
                };
                viewport.scroll(content, motion.scroll);
                self.cursor = motion.cursor;
                if let Some(search) = &mut self.search {
                    search.stop();
                }
            }
        }
        self.advance_search(content, viewport);
        self.reveal_cursor(content, viewport);
        CopyOutcome::Handled
    }

    /// While a pattern is being typed, this looks for its next match instead.
    fn start_search(&mut self, forward: bool, viewport: &Viewport) {
        match &mut self.search {
            Some(search) if search.is_typing() => search.again(self.cursor, forward),
            _ => {
                self.earlier_search = self.take_search();
                self.search = Some(Search::new(forward, self.earlier_search.as_ref()));
                self.search_origin = Origin { cursor: self.cursor, scrolled_to: viewport.scrolled_to() };
            }
        }
    }

    fn repeat_search(
        &mut self,
        reversed: bool,
        count: usize,
        content: &mut dyn Rows,
        viewport: &mut Viewport,
    ) {
        self.search = self.take_search();
        for _ in 0..count.min(MAX_REPEATS) {
            let Some(search) = &mut self.search else { break };
            search.repeat(self.cursor, reversed);
            self.find_match(content, viewport);
        }
    }

    fn toggle_selection(&mut self, unit: Unit, viewport: &mut Viewport) {
        let extent = Extent::Inclusive(unit);
        self.mark = match self.mark {
            Some(mark) if mark.extent == extent => None,
            Some(mark) => Some(Mark { extent, ..mark }),
            None => Some(Mark { at: self.cursor, extent }),
        };
        viewport.clear_selection();
    }

    /// The selection, or else the match under the cursor.
    fn text_to_copy(&self, content: &mut dyn Rows, viewport: &mut Viewport) -> String {
        self.update_selection(content, viewport);
        if let Some(selection) = viewport.selection() {
            return selection.text(content);
        }
        match self.search.as_ref().and_then(Search::found) {
            Some(found) if found.start == self.cursor => Selection::exactly(content, found).text(content),
            _ => String::new(),
        }
    }

    /// A step scrolls as little as it can, and a jump puts the cursor in the middle.
    fn reveal_cursor(&mut self, content: &mut dyn Rows, viewport: &mut Viewport) {
        let rows = viewport.uncovered_rows(content);
        let outside = self.cursor.row - self.cursor.row.clamp(rows.start, rows.end - 1);
        let distance =
            if outside.abs() > 1 { self.cursor.row - rows.start.midpoint(rows.end) } else { outside };
        viewport.scroll(content, distance);
        self.update_selection(content, viewport);
    }

    fn update_selection(&self, content: &mut dyn Rows, viewport: &mut Viewport) {
        let Some(mark) = self.mark else { return };
        let first = mark.at.min(self.cursor);
        let last = mark.at.max(self.cursor);
        let selection = match mark.extent {
            Extent::Exclusive => Selection::exactly(content, first..last),
            Extent::Inclusive(unit) => {
                let first_is_right = unit == Unit::Block && first.col > last.col;
                let start = Endpoint { cell: first, right_half: first_is_right };
                let end = Endpoint { cell: last, right_half: !first_is_right };
                let mut selection = Selection::new(content, unit, start, "");
                selection.drag_to(content, end, "");
                selection
            }
        };
        viewport.select(selection);
    }

    /// `top` is the number of the frame's first row.
    pub fn draw_matches(&self, content: &mut dyn Rows, frame: &mut Frame, top: RowNumber, styles: &UiStyles) {
        let Some(search) = &self.search else { return };
        for points in search.matches(content, top..top + frame.size.rows as RowNumber) {
            let style = if points.start == self.cursor { styles.mark } else { styles.panel };
            cells::restyle(frame, top, &points, |old| *old = style);
        }
    }
}
