//! A seat's view of a companion: how far it has scrolled, its cursor, its selection and its search.
//!
//! The cursor is copy mode's, which here never ends.

use std::sync::{Arc, Weak};

use crate::config::Config;
use crate::emulator::{RowNumber, Size};
use crate::keys::Action;
use crate::protocol::Position;
use crate::session::modes::{CopyMode, CopyOutcome, Purpose, Search};
use crate::session::source::{Document, Listing, Page, Subject};
use crate::session::text::{Point, Rows, Viewport, existing_row};

/// This many lines stay in sight around the arrow, where the view is high enough.
const CONTEXT_LINES: usize = 3;

/// A seat's view of the source or of a panel. It starts again at each place that the page is given.
#[derive(Default)]
pub struct ListingView {
    pub(super) viewport: Viewport,
    copy: Option<CopyMode>,
    /// The first column of the text that is shown.
    pub(super) left: usize,
    /// The rows under the lines, as of the last frame.
    pub(super) footer_rows: usize,
    /// The column after the gutter in the last frame, unless that showed no lines.
    pub(super) text_start: Option<usize>,
    /// What the position has been brought in line with.
    document: Weak<Document>,
    visit: Option<u64>,
    height: usize,
}

/// A view together with what it shows at one moment.
pub struct ShownListing<'a> {
    pub(super) view: &'a mut ListingView,
    pub page: Page,
    pub(super) listing: Listing,
    pub(super) size: Size,
}

/// What is at a cell of a companion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListingSpot {
    /// The gutter of the line with this index.
    Gutter(usize),
    Text(usize),
    Offer,
    Other,
}

/// What a listing has made of an action.
pub enum ListingOutcome {
    Ignored,
    Handled,
    Copied(String),
    /// The user is done here, and wants the terminal back.
    Left,
}

impl ListingView {
    pub fn is_typing_pattern(&self) -> bool {
        self.copy.as_ref().is_some_and(CopyMode::is_typing)
    }

    pub fn is_searching(&self) -> bool {
        self.search().is_some_and(Search::is_running)
    }

    pub(super) fn search(&self) -> Option<&Search> {
        self.copy.as_ref().and_then(CopyMode::search)
    }

    /// Catches up with the page, in a pane of `size`.
    pub fn show(&mut self, page: Page, size: Size, config: &Config) -> ShownListing<'_> {
        let height = size.rows.saturating_sub(1 + self.footer_rows).max(1);
        let listing = Listing { document: page.document.clone(), tab_width: config.source.tab_width, height };
        let mut shown = ShownListing { view: self, page, listing, size };
        shown.follow_page();
        shown
    }
}

impl ShownListing<'_> {
    fn follow_page(&mut self) {
        self.view.viewport.fit(&mut self.listing, 0, 0, true);
        if self.view.copy.is_none() {
            self.view.viewport.scroll_to(0);
            self.place_cursor(Point { row: 0, col: 0 });
        }
        let document = &self.page.document;
        // A page is empty while its file is read or its program runs, and the position outlasts that.
        if document.line_count() == 0 {
            return;
        }
        let previous = std::mem::replace(&mut self.view.document, Arc::downgrade(document));
        let is_same = previous.ptr_eq(&self.view.document);
        let is_other_file =
            !is_same && previous.upgrade().is_none_or(|previous| previous.path != document.path);
        let has_resized =
            std::mem::replace(&mut self.view.height, self.listing.height) != self.listing.height;
        match self.page.target {
            Some((index, nth)) if self.view.visit != Some(self.page.visit) => {
                self.view.visit = Some(self.page.visit);
                let is_jump = is_other_file && !matches!(self.page.subject, Subject::Stack(_));
                self.go_to(index, nth, is_jump);
            }
            _ if !is_same => {
                let cursor = self.cursor();
                self.reveal(cursor.row, 0, false);
                self.place_cursor(cursor);
            }
            _ if has_resized => self.reveal(self.cursor().row, CONTEXT_LINES, false),
            _ => {}
        }
    }

    /// Puts the cursor on a line, at its `nth` character or else its first word.
    fn go_to(&mut self, index: usize, nth: Option<usize>, is_jump: bool) {
        let row = existing_row(&mut self.listing, RowNumber::try_from(index).unwrap_or(RowNumber::MAX));
        let col = nth.and_then(|nth| self.listing.col_of(row, nth));
        self.reveal(row, CONTEXT_LINES, is_jump);
        self.place_cursor(Point { row, col: col.unwrap_or(self.listing.indentation(row)) });
        self.view.left = 0;
        if col.is_some() {
            self.reveal_column();
        }
    }

    pub fn go_to_line(&mut self, line: usize) {
        self.go_to(line.saturating_sub(1), None, false);
    }

    /// Scrolls as little as leaves `context` lines around a row. After a jump the row is in the middle.
    fn reveal(&mut self, row: RowNumber, context: usize, is_jump: bool) {
        let height = self.listing.height as RowNumber;
        let margin = (context as RowNumber).min((height - 1) / 2).min(height / 3);
        let top = self.top();
        let nearest = top.clamp(row + margin + 1 - height, row - margin);
        let is_far = is_jump || (nearest - top).abs() > height / 2;
        self.view.viewport.scroll_to(if is_far { row - (height - 1) / 2 } else { nearest });
    }

    fn reveal_column(&mut self) {
        let width = self.size.cols.saturating_sub(self.gutter_width() + 1).max(1);
        let col = self.cursor().col;
        if !(self.view.left..self.view.left + width).contains(&col) {
            self.view.left = if col < width { 0 } else { col - width / 2 };
        }
    }

    /// Moves the cursor, and drops its mark and the selection. The last search can still be repeated.
    pub fn place_cursor(&mut self, at: Point) {
        let ListingView { viewport, copy, .. } = &mut *self.view;
        let mut search = copy.take().and_then(|mut copy| copy.take_search());
        if let Some(search) = &mut search {
            search.finish_typing();
            search.forget_rows();
        }
        viewport.clear_selection();
        let copy = copy.insert(CopyMode::new(Purpose::Copy, false, &mut self.listing, viewport, search));
        copy.move_to(at, &mut self.listing, viewport);
    }

    pub fn cursor(&self) -> Point {
        self.view.copy.as_ref().map_or(Point { row: 0, col: 0 }, CopyMode::cursor)
    }

    /// The index of the cursor's line.
    pub fn cursor_line(&self) -> usize {
        self.cursor().row.max(0) as usize
    }

    pub(super) fn copy(&self) -> Option<&CopyMode> {
        self.view.copy.as_ref()
    }

    pub(super) fn top(&mut self) -> RowNumber {
        self.view.viewport.top(&mut self.listing)
    }

    pub fn height(&self) -> usize {
        self.listing.height
    }

    /// The marks and the breakpoint, then a file's line number, and a blank.
    pub(super) fn gutter_width(&self) -> usize {
        match self.page.subject {
            Subject::File(_) => self.page.document.line_count().max(100).ilog10() as usize + 5,
            Subject::Code(_) => 4,
            Subject::Stack(_) | Subject::Panel => 2,
        }
    }

    pub fn scroll(&mut self, rows: isize, cols: isize) {
        let ListingView { viewport, copy, left, .. } = &mut *self.view;
        viewport.scroll(&mut self.listing, rows as RowNumber);
        *left = left.saturating_add_signed(cols).min(self.listing.size().cols);
        if let Some(copy) = copy {
            copy.follow_viewport(&mut self.listing, viewport);
        }
    }

    /// The rows and the viewport, for the mouse to select in.
    pub fn parts(&mut self) -> (&mut dyn Rows, &mut Viewport) {
        (&mut self.listing, &mut self.view.viewport)
    }

    /// A position in the pane as a position in the text that is in view.
    pub fn in_text(&self, at: Position) -> Position {
        let shift = self.view.left as i32 - self.gutter_width() as i32;
        Position { col: at.col.saturating_add(shift), row: at.row.saturating_sub(1), ..at }
    }

    pub fn spot(&mut self, at: Position) -> ListingSpot {
        let Ok(row) = usize::try_from(at.row - 1) else { return ListingSpot::Other };
        let index = self.top().max(0) as usize + row;
        if row == self.listing.height && self.page.offer.is_some() {
            ListingSpot::Offer
        } else if row >= self.listing.height || index >= self.page.document.line_count() {
            ListingSpot::Other
        } else if at.col < self.gutter_width() as i32 - 1 {
            ListingSpot::Gutter(index)
        } else {
            ListingSpot::Text(index)
        }
    }

    pub fn selected_text(&mut self) -> Option<String> {
        self.view.viewport.selected_text(&mut self.listing)
    }

    pub fn name_at_cursor(&self) -> &str {
        self.listing.name_at(self.cursor())
    }

    /// `count` is the number that was typed before the action, if any was.
    pub fn act(&mut self, action: Action, count: Option<usize>) -> ListingOutcome {
        let action = match (action, count) {
            (Action::ScrollToTop | Action::ScrollToBottom, Some(line)) => {
                self.go_to_line(line);
                return ListingOutcome::Handled;
            }
            // Code is read downwards.
            (Action::Search, _) => Action::SearchForward,
            _ => action,
        };
        let had_selection = self.view.viewport.selection().is_some();
        let ListingView { viewport, copy: Some(copy), .. } = &mut *self.view else {
            return ListingOutcome::Ignored;
        };
        match copy.act(action, count.unwrap_or(1), &mut self.listing, viewport) {
            CopyOutcome::Ignored => ListingOutcome::Ignored,
            CopyOutcome::Handled | CopyOutcome::Back => {
                self.reveal_column();
                ListingOutcome::Handled
            }
            CopyOutcome::Exit(text) => {
                self.place_cursor(self.cursor());
                match action {
                    _ if !text.is_empty() => ListingOutcome::Copied(text),
                    Action::CopyRegion => ListingOutcome::Handled,
                    Action::Cancel if had_selection => ListingOutcome::Handled,
                    _ => ListingOutcome::Left,
                }
            }
        }
    }

    pub fn type_in_search(&mut self, text: &str) {
        if let ListingView { viewport, copy: Some(copy), .. } = &mut *self.view {
            copy.type_text(text, &mut self.listing, viewport);
            self.reveal_column();
        }
    }

    pub fn advance_search(&mut self) {
        if let ListingView { viewport, copy: Some(copy), .. } = &mut *self.view {
            copy.advance_search(&mut self.listing, viewport);
            self.reveal_column();
        }
    }
}
