//! The pager, which works the gate from the main thread.

use std::time::{Duration, Instant};

use super::Pane;
use crate::emulator::{Emulator, Line, RowNumber};
use crate::keys::Action;
use crate::session::modes::Paging;
use crate::session::text::{Point, Viewport};

/// After a page is asked for, keys wait this long for the pager to pause again. Otherwise a second space
/// could reach the child in the moment that the output flows.
const REFILL_TIMEOUT: Duration = Duration::from_millis(150);

/// The part of the pager that the main thread owns. The pty's thread has the rest, in the gate.
pub struct Pager {
    /// The gate has this flag too, but takes a lock to read.
    enabled: bool,
    /// Whether pages have been asked for since the last input, so that the last page has to be seen too.
    reading: bool,
    refilling_until: Option<Instant>,
}

impl Pager {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, reading: false, refilling_until: None }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.refilling_until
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

    /// Whether keys have to wait for the page that has been asked for.
    pub fn is_refilling(&self) -> bool {
        self.pager.refilling_until.is_some()
    }

    /// Ends that wait if the page has come or is late. Returns whether it ended.
    pub fn end_refill_if_due(&mut self, now: Instant) -> bool {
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
        self.connection.update(|gate, emulator| {
            gate.set_paging(enabled);
            gate.restart(emulator);
        });
    }

    /// Begins a new screenful. Each input does this.
    pub(super) fn restart_pager(&mut self) {
        self.pager.reading = false;
        if self.pager.enabled {
            self.connection.update(|gate, emulator| gate.restart(emulator));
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
                self.discard_output();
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
    fn discard_output(&mut self) {
        self.pager = Pager::new(self.pager.enabled);
        if self.paused_at().is_none() {
            return;
        }
        let (unread, is_all) = self.connection.pty().discard_and_interrupt();
        self.connection.update(|gate, emulator| {
            let mut discarded = gate.discard();
            discarded.extend(unread);
            start_clean_line(emulator);
            // Where the debugger has stopped is still news.
            if let Some(marker) = last_marker(&discarded) {
                emulator.feed(marker);
            }
            gate.restart(emulator);
            // What is on its way over ssh cannot be told from the prompt after it.
            if !is_all {
                gate.allow(None);
            }
        });
    }
}

/// The cut may have fallen inside an escape or a coloured line, or before the cursor shows again.
fn start_clean_line(emulator: &mut Emulator) {
    emulator.feed(b"\x18\x1b[m\x1b[?25h");
    let row = Point::at_cursor(emulator).row;
    let mut line = Line::default();
    emulator.read_row(row, &mut line);
    emulator.feed(if line.text_end() > 0 { b"\r\n" } else { b"\r" });
}

/// The last of gdb's markers in the output, with its line end.
fn last_marker(output: &[u8]) -> Option<&[u8]> {
    let start = memchr::memmem::rfind(output, b"\x1a\x1a")?;
    let length = memchr::memchr(b'\n', &output[start..])?;
    Some(&output[start..=start + length])
}
