//! The pager, which works the gate from the main thread.

use std::time::{Duration, Instant};

use super::Pane;
use super::gate::DiscardTimer;
use crate::emulator::RowNumber;
use crate::keys::Action;
use crate::protocol::Variables;
use crate::session::modes::Paging;
use crate::session::text::Viewport;

/// After a page is asked for, keys wait this long for the pager to pause again. Otherwise a second space
/// could reach the child in the moment that the output flows.
const REFILL_TIMEOUT: Duration = Duration::from_millis(150);

/// The part of the pager that the main thread owns. The pty's thread has the rest, in the gate.
pub struct Pager {
    /// The gate has this flag too, but takes a lock to read.
    enabled: bool,
    /// With no client to turn the pages, output flows as if the pager were off.
    is_attended: bool,
    /// Whether pages have been asked for since the last input, so that the last page has to be seen too.
    reading: bool,
    refilling_until: Option<Instant>,
    discard: Option<DiscardTimer>,
}

impl Pager {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, is_attended: true, reading: false, refilling_until: None, discard: None }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.refilling_until.into_iter().chain(self.discard.as_ref().map(DiscardTimer::deadline)).min()
    }
}

impl Pane {
    pub fn is_pager_enabled(&self) -> bool {
        self.pager.enabled
    }

    /// The first row that has not been seen, if the pager has stopped the output.
    pub fn paused_at(&self) -> Option<RowNumber> {
        if self.pager.enabled { self.connection.paused_at() } else { None }
    }

    /// Why the pager is waiting for a key, if it is.
    pub fn paging(&self) -> Option<Paging> {
        if self.paused_at().is_some() {
            Some(Paging::More)
        } else if self.pager.reading && self.has_exited() {
            Some(Paging::End)
        } else {
            None
        }
    }

    /// How much has been discarded, while the pager waits for the output to end.
    pub fn discarded_bytes(&self) -> Option<u64> {
        self.connection.discard_progress().map(|progress| progress.bytes)
    }

    /// Whether keys have to wait for the page that has been asked for.
    pub fn is_refilling(&self) -> bool {
        self.pager.refilling_until.is_some()
    }

    /// Ends a discard that is due, and that wait if the page has come or is late. Returns whether the wait
    /// ended.
    pub fn tick_pager(&mut self, now: Instant) -> bool {
        self.end_discard_if_due(now);
        let Some(deadline) = self.pager.refilling_until else { return false };
        let is_due = deadline <= now || self.has_exited() || self.paging().is_some();
        if is_due {
            self.pager.refilling_until = None;
        }
        is_due
    }

    pub(super) fn set_paging(&mut self, enabled: bool) {
        self.pager.reading &= enabled;
        if self.pager.enabled == enabled {
            return;
        }
        self.pager.enabled = enabled;
        self.reset_paging();
    }

    /// Says whether any client is attached. Output never waits for one that is not there.
    pub fn set_attended(&mut self, is_attended: bool) {
        if self.pager.is_attended == is_attended {
            return;
        }
        self.pager.is_attended = is_attended;
        self.start_deferred(Variables::new());
        self.stop_awaiting_window();
        self.reset_paging();
    }

    /// Ends any pause or discard, and tells the gate whether to page from here on.
    pub(super) fn reset_paging(&mut self) {
        let is_paging = self.pager.enabled && self.pager.is_attended;
        self.pager.reading = false;
        self.connection.update(|gate, emulator| {
            gate.set_paging(is_paging);
            gate.end_discard(emulator);
            gate.restart(emulator);
        });
    }

    /// Begins a new screenful. Each input does this.
    pub(super) fn restart_pager(&mut self) {
        self.pager.reading = false;
        if self.pager.enabled {
            self.connection.update(|gate, emulator| gate.note_input(emulator));
        }
    }

    /// Returns whether the action is the pager's. `viewport` is that of the seat that pages.
    pub fn page(&mut self, action: Action, count: usize, viewport: &mut Viewport, now: Instant) -> bool {
        let lines = count as RowNumber;
        let pages = lines * (self.size().rows as RowNumber - 1).max(1);
        match action {
            Action::PagerPage | Action::ScrollPageDown => self.page_forward(Some(pages), viewport, now),
            Action::PagerLine => self.page_forward(Some(lines), viewport, now),
            Action::PagerEnd => self.page_forward(None, viewport, now),
            Action::PagerBackPage => viewport.scroll(&mut self.terminal(), -pages),
            Action::PagerBackLine => viewport.scroll(&mut self.terminal(), -lines),
            Action::PagerStart => {
                let start = self.connection.update(|gate, _| gate.start());
                viewport.scroll_to(start);
            }
            Action::PagerDiscard | Action::Interrupt => {
                viewport.scroll_to_bottom();
                self.discard_output(now);
            }
            _ => return false,
        }
        true
    }

    /// Moves through what has been seen, and then on into new output. `None` goes to the end.
    fn page_forward(&mut self, rows: Option<RowNumber>, viewport: &mut Viewport, now: Instant) {
        let was_at_end = self.paging() == Some(Paging::End);
        let mut terminal = self.terminal();
        let top = viewport.top(&mut terminal);
        let was_scrolled = viewport.scrolled_to().is_some();
        viewport.scroll(&mut terminal, rows.unwrap_or(RowNumber::MAX));
        drop(terminal);

        let new_top = rows.map(|rows| top.saturating_add(rows));
        self.connection.update(|gate, _| gate.allow(new_top));
        self.pager.reading = was_scrolled || !was_at_end;
        self.pager.refilling_until = self.paging().is_none().then(|| now + REFILL_TIMEOUT);
    }

    /// Drops the output that the pager holds and that waits behind it, and interrupts the child.
    fn discard_output(&mut self, now: Instant) {
        self.pager = Pager { is_attended: self.pager.is_attended, ..Pager::new(self.pager.enabled) };
        if self.paused_at().is_none() {
            return;
        }
        let (unread, is_all) = self.connection.pty().discard_and_interrupt();
        // A child that has exited sends nothing more, and nothing would tell the discard to end.
        if is_all || self.has_exited() {
            self.connection.update(|gate, emulator| gate.discard(emulator, &unread));
        } else {
            self.connection.update(|gate, emulator| gate.begin_discard(emulator, &unread));
            self.pager.discard = Some(DiscardTimer::new(now));
        }
    }

    fn end_discard_if_due(&mut self, now: Instant) {
        let Some(timer) = &mut self.pager.discard else { return };
        let Some(progress) = self.connection.discard_progress() else {
            self.pager.discard = None;
            return;
        };
        timer.follow(progress, now);
        if timer.deadline() <= now {
            self.pager.discard = None;
            self.connection.update(|gate, emulator| gate.end_discard(emulator));
        }
    }
}
