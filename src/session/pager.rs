//! The pager's commands.

use std::time::{Duration, Instant};

use super::App;
use crate::emulator::RowNumber;
use crate::keys::Action;

/// After a page is asked for, keys wait this long for the pager to pause again. Otherwise a second space
/// could reach the child in the moment that the output flows.
const REFILL_PATIENCE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub struct Pager {
    /// Whether pages have been asked for since the last input, so that the last one has to be seen too.
    pub reading: bool,
    pub refilling_until: Option<Instant>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Paging {
    More,
    /// The child has exited, and its last page is showing.
    End,
}

impl App {
    pub(super) fn paging(&self) -> Option<Paging> {
        match self.pane.paused_at() {
            Some(_) => Some(Paging::More),
            None => (self.pane.pager.reading && self.pane.status().is_some()).then_some(Paging::End),
        }
    }

    /// Returns whether the action is the pager's.
    pub(super) fn page(&mut self, action: Action, count: usize, now: Instant) -> bool {
        let (lines, page) =
            (count as RowNumber, count as RowNumber * (self.pane.size().rows as RowNumber - 1).max(1));
        match action {
            Action::PagerPage | Action::ScrollPageDown => self.page_forward(Some(page), now),
            Action::PagerLine => self.page_forward(Some(lines), now),
            Action::PagerEnd => self.page_forward(None, now),
            Action::PagerBackPage => self.page_back(page),
            Action::PagerBackLine => self.page_back(lines),
            Action::PagerStart => {
                let start = self.pane.with_gate(|gate, _| gate.start());
                self.pane.lock().1.scrolled_to = Some(start);
            }
            Action::PagerDiscard | Action::Interrupt => self.pane.discard_output(),
            _ => return false,
        }
        true
    }

    fn page_back(&mut self, rows: RowNumber) {
        let (mut terminal, view) = self.pane.lock();
        view.scroll(&mut terminal, -rows);
    }

    /// Through what has been seen, and then on into new output.
    fn page_forward(&mut self, rows: Option<RowNumber>, now: Instant) {
        let at_end = self.paging() == Some(Paging::End);
        let (mut terminal, view) = self.pane.lock();
        let goal = rows.map(|rows| view.top(&mut terminal).saturating_add(rows));
        let was_scrolled = view.scrolled_to.is_some();
        view.scroll(&mut terminal, rows.unwrap_or(RowNumber::MAX));
        drop(terminal);
        self.pane.with_gate(|gate, _| gate.allow(goal));
        self.pane.pager = Pager { reading: was_scrolled || !at_end, refilling_until: None };
        self.pane.pager.refilling_until = self.paging().is_none().then(|| now + REFILL_PATIENCE);
    }
}
