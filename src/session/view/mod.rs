//! What one seat sees differently from any other: its view of each pane, the dividers, and the tab bar.

mod draw;
mod excerpt;
mod listing;
mod listing_rows;
mod output;
pub mod splits;
mod tab_bar;

use std::ops::Range;

pub use excerpt::{Excerpt, Vantage};
pub use listing::{ListingOutcome, ListingSpot, ListingView, ShownListing};
pub use listing_rows::Legend;
pub use tab_bar::{BarSpot, TabBar, TabLabel};

use super::modes::{CopyMode, CopyOutcome, Hints, Mode, Purpose, Search};
use super::pane::Pane;
use super::text::bidi::ScreenOrder;
use super::text::{Location, Point, Target, Viewport};
use crate::emulator::RowNumber;
use crate::keys::Action;

/// A seat's view of a terminal. It owns the scroll position, the selection, copy mode with its search, and
/// the hints.
#[derive(Default)]
pub struct PaneView {
    viewport: Viewport,
    copy: Option<CopyMode>,
    /// The search that copy mode had when it last ended.
    last_search: Option<Search>,
    hints: Option<Hints>,
    /// The cells of the link that the pointer is on.
    pub hovered_link: Option<Range<Point>>,
    /// The pager's pause that the viewport has been brought to.
    shown_pause: Option<RowNumber>,
}

impl PaneView {
    /// Which mode has the keyboard in this view. The seat's question and action list come before any of them.
    pub fn mode(&self, pane: &Pane) -> Mode {
        if self.hints.is_some() {
            Mode::Hints
        } else if self.is_typing_pattern() {
            Mode::CopySearch
        } else if self.is_in_output() {
            Mode::LineOutput
        } else if self.is_copying() {
            Mode::Copy
        } else if let Some(paging) = pane.paging() {
            Mode::Pager(paging)
        } else if !pane.is_editing_line() {
            Mode::Char
        } else if pane.line().is_searching() {
            Mode::LineSearch
        } else {
            Mode::Line
        }
    }

    pub fn viewport_mut(&mut self) -> &mut Viewport {
        &mut self.viewport
    }

    /// How many rows of history are above the view, if it has been scrolled back.
    pub fn rows_above(&self, pane: &Pane) -> Option<usize> {
        let top = self.viewport.scrolled_to()?;
        let terminal = pane.terminal();
        let rows_back = usize::try_from(terminal.screen_rows().start - top).ok().filter(|&rows| rows > 0)?;
        Some(terminal.history_rows().saturating_sub(rows_back))
    }

    /// Shows the first unseen row when the pager pauses, since an escape can scroll further than it foresees.
    pub fn follow_pager(&mut self, pane: &Pane) {
        let pause = pane.paused_at();
        if pause != self.shown_pause {
            self.shown_pause = pause;
            self.reveal_pause(pane);
        }
    }

    fn reveal_pause(&mut self, pane: &Pane) {
        if let Some(row) = pane.paused_at() {
            self.viewport.stop_at(&pane.terminal(), row);
        }
    }

    /// The rows that a resize has to renumber. Call [`Self::resized`] afterwards.
    pub fn rows_mut(&mut self) -> impl Iterator<Item = &mut RowNumber> {
        let copy_rows = self.copy.iter_mut().flat_map(CopyMode::rows_mut);
        self.viewport.row_mut().into_iter().chain(copy_rows)
    }

    /// Drops what depended on the old columns.
    pub fn resized(&mut self, pane: &Pane) {
        self.viewport.clear_selection();
        self.viewport.set_order(ScreenOrder::default());
        self.hints = None;
        self.reveal_pause(pane);
        if let Some(search) = &mut self.last_search {
            search.forget_rows();
        }
        if let Some(copy) = &mut self.copy {
            copy.resized(&mut pane.terminal(), &mut self.viewport);
        }
    }

    /// Whether copy mode is on, even under another mode.
    pub fn is_copying(&self) -> bool {
        self.copy.is_some()
    }

    /// Whether copy mode has an unfinished pattern, even under another mode.
    pub fn is_typing_pattern(&self) -> bool {
        self.copy.as_ref().is_some_and(CopyMode::is_typing)
    }

    /// A cursor that is in the output already stays where it is. See [`CopyMode::new`] for `is_for_search`.
    pub fn enter_copy_mode(&mut self, pane: &Pane, purpose: Purpose, is_for_search: bool) {
        match &mut self.copy {
            Some(_) if is_for_search => {}
            Some(copy) => copy.set_purpose(purpose),
            None => {
                let earlier = self.last_search.take();
                let viewport = &mut self.viewport;
                self.copy =
                    Some(CopyMode::new(purpose, is_for_search, &mut pane.terminal(), viewport, earlier));
            }
        }
    }

    fn end_copy_mode(&mut self) {
        if let Some(mut copy) = self.copy.take() {
            self.last_search = copy.take_search();
        }
    }

    /// Ends copy mode, and leaves its selection where it is.
    pub fn abandon_copy_mode(&mut self) {
        self.copy = None;
    }

    pub fn act_in_copy_mode(&mut self, action: Action, count: usize, pane: &Pane) -> CopyOutcome {
        let Some(copy) = &mut self.copy else { return CopyOutcome::Ignored };
        let outcome = copy.act(action, count, &mut pane.terminal(), &mut self.viewport);
        match outcome {
            CopyOutcome::Exit(_) => {
                self.end_copy_mode();
                self.viewport.reset();
            }
            CopyOutcome::Back => self.end_copy_mode(),
            CopyOutcome::Ignored | CopyOutcome::Handled => {}
        }
        outcome
    }

    pub fn type_in_search(&mut self, text: &str, pane: &Pane) {
        if let Some(copy) = &mut self.copy {
            copy.type_text(text, &mut pane.terminal(), &mut self.viewport);
        }
    }

    /// Whether a search has more of the history to go through.
    pub fn is_searching(&self) -> bool {
        self.copy.as_ref().and_then(CopyMode::search).is_some_and(Search::is_running)
    }

    pub fn advance_search(&mut self, pane: &Pane) {
        if let Some(copy) = &mut self.copy {
            copy.advance_search(&mut pane.terminal(), &mut self.viewport);
        }
    }

    /// Labels the targets on show that are `wanted`. Returns whether there are any.
    pub fn show_hints(&mut self, pane: &Pane, wanted: impl Fn(&Target) -> bool) -> bool {
        let search_path = pane.search_path();
        let is_file =
            |location: &Location| wanted(&Target::Source(location.clone())) && search_path.has_file(location);
        let mut terminal = pane.terminal();
        let top = self.viewport.top(&mut terminal);
        let rows = top..top + terminal.size().rows as RowNumber;
        self.hints = Hints::new(&mut terminal, rows, &is_file, &wanted);
        self.hints.is_some()
    }

    pub fn hide_hints(&mut self) {
        self.hints = None;
    }

    /// Returns the target once its label is whole, which ends the hints.
    pub fn type_hint(&mut self, ch: char) -> Option<Target> {
        let target = self.hints.as_mut()?.type_char(ch)?;
        self.hints = None;
        Some(target)
    }
}
