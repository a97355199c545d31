//! Copy mode: a cursor of its own in the history, to select and search with the keyboard.

mod motion;
mod search;

pub use search::{Search, delete_last_char, pattern};

use crate::emulator::{RowNumber, Terminal};
use crate::frame::Frame;
use crate::keys::Action;
use crate::session::draw::{UiStyles, cells};
use crate::session::text::{Endpoint, Point, Selection, Unit, Viewport, existing_row, prompts};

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

/// Copy mode in one seat's view of a pane. It owns its cursor, its mark and its search, and moves the
/// viewport to follow them.
pub struct CopyMode {
    cursor: Point,
    mark: Option<Mark>,
    search: Option<Search>,
    /// The search from the last time in copy mode, which can be repeated.
    earlier_search: Option<Search>,
}

/// What copy mode has made of an action.
pub enum CopyOutcome {
    Ignored,
    Handled,
    /// Copy mode is over. The text is to be copied, unless it is empty.
    Exit(String),
}

impl CopyMode {
    pub fn new(terminal: &mut Terminal, viewport: &mut Viewport, earlier_search: Option<Search>) -> Self {
        let at = Point::at_cursor(terminal);
        let top = viewport.top(terminal);
        let size = terminal.size();
        let cursor = Point {
            row: at.row.clamp(top, top + size.rows as RowNumber - 1),
            col: at.col.min(size.cols - 1),
        };
        Self { cursor, mark: None, search: None, earlier_search }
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
        std::iter::once(&mut self.cursor.row).chain(mark)
    }

    pub fn resized(&mut self, terminal: &mut Terminal, viewport: &mut Viewport) {
        self.cursor = motion::nearest_cell(self.cursor, terminal);
        if let Some(mark) = &mut self.mark {
            mark.at = motion::nearest_cell(mark.at, terminal);
        }
        if let Some(search) = &mut self.search {
            search.move_origin(self.cursor);
        }
        self.reveal_cursor(terminal, viewport);
    }

    /// Takes the cursor along when something else has scrolled the viewport.
    pub fn follow_viewport(&mut self, terminal: &mut Terminal, viewport: &mut Viewport) {
        let rows = viewport.uncovered_rows(terminal);
        let row = existing_row(terminal, self.cursor.row.clamp(rows.start, rows.end - 1));
        if row != self.cursor.row {
            self.cursor.row = row;
            self.update_selection(terminal, viewport);
        }
    }

    /// Whether a pattern is being typed.
    pub fn is_typing(&self) -> bool {
        self.search.as_ref().is_some_and(Search::is_typing)
    }

    pub fn type_text(&mut self, text: &str, terminal: &mut Terminal, viewport: &mut Viewport) {
        self.change_query(|query| query.push_str(text), terminal, viewport);
    }

    fn change_query(
        &mut self,
        change: impl FnOnce(&mut String),
        terminal: &mut Terminal,
        viewport: &mut Viewport,
    ) {
        if let Some(search) = &mut self.search {
            search.change_query(change);
            self.cursor = search.origin();
            self.advance_search(terminal, viewport);
            self.reveal_cursor(terminal, viewport);
        }
    }

    /// A search through a long history goes on in slices, and this does the next one.
    pub fn advance_search(&mut self, terminal: &mut Terminal, viewport: &mut Viewport) {
        if let Some(search) = &mut self.search
            && let Some(found) = search.advance(terminal)
        {
            self.cursor = found;
            self.reveal_cursor(terminal, viewport);
        }
    }

    pub fn act(
        &mut self,
        action: Action,
        count: usize,
        terminal: &mut Terminal,
        viewport: &mut Viewport,
    ) -> CopyOutcome {
        match action {
            Action::Cancel if self.is_typing() => self.abandon_search(),
            Action::Accept => {
                if let Some(search) = &mut self.search {
                    search.finish_typing();
                }
            }
            Action::BackwardDeleteChar if self.is_typing() => {
                self.change_query(delete_last_char, terminal, viewport);
            }
            Action::BackwardKillLine if self.is_typing() => {
                self.change_query(String::clear, terminal, viewport)
            }
            Action::Search | Action::SearchBackward => self.start_search(false),
            Action::SearchForward => self.start_search(true),
            Action::SearchAgain => self.repeat_search(false, count, terminal, viewport),
            Action::SearchReverse => self.repeat_search(true, count, terminal, viewport),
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
            Action::CopyRegion => return CopyOutcome::Exit(self.text_to_copy(terminal, viewport)),
            Action::CopyOutput => {
                return prompts::output(terminal, self.cursor.row)
                    .map_or(CopyOutcome::Ignored, CopyOutcome::Exit);
            }
            _ => {
                let rows = viewport.uncovered_rows(terminal);
                let Some(motion) = motion::apply(action, count, self.cursor, rows, terminal) else {
                    return CopyOutcome::Ignored;
                };
                viewport.scroll(terminal, motion.scroll);
                self.cursor = motion.cursor;
                if let Some(search) = &mut self.search {
                    search.stop();
                }
            }
        }
        self.advance_search(terminal, viewport);
        self.reveal_cursor(terminal, viewport);
        CopyOutcome::Handled
    }

    /// While a pattern is being typed, this looks for its next match instead.
    fn start_search(&mut self, forward: bool) {
        match &mut self.search {
            Some(search) if search.is_typing() => search.again(self.cursor, forward),
            _ => {
                let earlier = self.take_search();
                self.search = Some(Search::new(self.cursor, forward, earlier));
            }
        }
    }

    fn abandon_search(&mut self) {
        if let Some(search) = self.search.take() {
            self.cursor = search.origin();
        }
    }

    fn repeat_search(
        &mut self,
        reversed: bool,
        count: usize,
        terminal: &mut Terminal,
        viewport: &mut Viewport,
    ) {
        self.search = self.take_search();
        for _ in 0..count.min(MAX_REPEATS) {
            let Some(search) = &mut self.search else { break };
            search.repeat(self.cursor, reversed);
            self.advance_search(terminal, viewport);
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
    fn text_to_copy(&self, terminal: &mut Terminal, viewport: &mut Viewport) -> String {
        self.update_selection(terminal, viewport);
        if let Some(selection) = viewport.selection() {
            return selection.text(terminal);
        }
        match self.search.as_ref().and_then(Search::found) {
            Some(found) if found.start == self.cursor => Selection::exactly(terminal, found).text(terminal),
            _ => String::new(),
        }
    }

    /// A step scrolls as little as it can, and a jump puts the cursor in the middle.
    fn reveal_cursor(&mut self, terminal: &mut Terminal, viewport: &mut Viewport) {
        let rows = viewport.uncovered_rows(terminal);
        let outside = self.cursor.row - self.cursor.row.clamp(rows.start, rows.end - 1);
        let distance =
            if outside.abs() > 1 { self.cursor.row - rows.start.midpoint(rows.end) } else { outside };
        viewport.scroll(terminal, distance);
        self.update_selection(terminal, viewport);
    }

    fn update_selection(&self, terminal: &mut Terminal, viewport: &mut Viewport) {
        let Some(mark) = self.mark else { return };
        let first = mark.at.min(self.cursor);
        let last = mark.at.max(self.cursor);
        let selection = match mark.extent {
            Extent::Exclusive => Selection::exactly(terminal, first..last),
            Extent::Inclusive(unit) => {
                let first_is_right = unit == Unit::Block && first.col > last.col;
                let start = Endpoint { cell: first, right_half: first_is_right };
                let end = Endpoint { cell: last, right_half: !first_is_right };
                let mut selection = Selection::new(terminal, unit, start, "");
                selection.drag_to(terminal, end, "");
                selection
            }
        };
        viewport.select(selection);
    }

    /// `top` is the number of the frame's first row.
    pub fn draw_matches(
        &self,
        terminal: &mut Terminal,
        frame: &mut Frame,
        top: RowNumber,
        styles: &UiStyles,
    ) {
        let Some(search) = &self.search else { return };
        for points in search.matches(terminal, top..top + frame.size.rows as RowNumber) {
            let style = if points.start == self.cursor { styles.mark } else { styles.panel };
            cells::restyle(frame, top, &points, |old| *old = style);
        }
    }
}
