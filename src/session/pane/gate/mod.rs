//! Holding output back: until the pane's window has opened, for the pager, and until a resize or an action
//! that the output asked for is done. The gate also discards output for the pager.

mod discard;

use discard::{Discard, skip_unanswered};
pub use discard::{DiscardTimer, Progress};

use crate::emulator::{Emulator, RowNumber};

/// The byte that starts a hook line.
const SUB: u8 = 0x1a;
/// On the alternate screen, this much is fed before looking whether that screen has been left.
const ALTERNATE_PIECE: usize = 256;

/// Stands between the pty and the emulator. It owns the output that has been read but must not be fed yet.
#[derive(Default)]
pub struct Gate {
    /// Replies and images depend on the size of a cell and on the colours, which come with a window.
    awaits_window: bool,
    paging: bool,
    waits_for_calls: bool,
    /// Whether a mode line will hide a row when the output ends, as it does after any page.
    has_mode_line: bool,
    has_paged: bool,
    /// The row that must not scroll off the screen, or `None` to let everything through.
    unseen: Option<RowNumber>,
    /// Where the output since the last input began.
    start: RowNumber,
    last_cursor: RowNumber,
    /// The rest of one read. The pty is not read while there is any.
    held: Vec<u8>,
    paused: bool,
    discard: Option<Discard>,
}

fn cursor_row(emulator: &Emulator) -> RowNumber {
    emulator.screen_rows().start + emulator.cursor().row as RowNumber
}

/// The length of the text before the first line feed. A line feed that comes first is a piece by itself.
fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr(b'\n', bytes).map_or(bytes.len(), |end| end.max(1))
}

impl Gate {
    pub fn set_awaits_window(&mut self, awaits_window: bool) {
        self.awaits_window = awaits_window;
    }

    pub fn set_paging(&mut self, paging: bool) {
        self.paging = paging;
    }

    /// With this on, the output after a hook line that calls an action waits until the call has been taken.
    pub fn set_waits_for_calls(&mut self, waits_for_calls: bool) {
        self.waits_for_calls = waits_for_calls;
    }

    pub fn set_has_mode_line(&mut self, has_mode_line: bool) {
        self.has_mode_line = has_mode_line;
    }

    pub fn is_open(&self) -> bool {
        self.held.is_empty()
    }

    /// The first row that has not been seen, if the pager has stopped the output.
    pub fn paused_at(&self) -> Option<RowNumber> {
        self.unseen.filter(|_| self.paused)
    }

    pub fn start(&self) -> RowNumber {
        self.start
    }

    /// Begins a screenful at the cursor.
    pub fn restart(&mut self, emulator: &Emulator) {
        // The alternate screen's cursor says nothing of the other's. The start moves up to that on return.
        let last_row = emulator.screen_rows().end - 1;
        self.start = if emulator.on_alternate_screen() { last_row } else { cursor_row(emulator) };
        self.unseen = Some(self.start);
        self.last_cursor = self.start;
        self.has_paged = false;
    }

    /// The start and the first unseen row, for a resize to renumber. Following an old row rewraps the
    /// history back to it, so the top of the screen stands in for both while the pager is off.
    pub fn rows(&self, emulator: &Emulator) -> [RowNumber; 2] {
        if self.paging {
            [self.start, self.unseen.unwrap_or(self.start)]
        } else {
            [emulator.screen_rows().start; 2]
        }
    }

    /// Takes [`Self::rows`] back. With `keeps_unseen`, it pauses if the resize pushed rows off the screen.
    pub fn renumber(&mut self, emulator: &Emulator, [start, unseen]: [RowNumber; 2], keeps_unseen: bool) {
        let top = emulator.screen_rows().start;
        if self.unseen.is_some() {
            self.paused |= self.paging && keeps_unseen && unseen < top;
            self.unseen = Some(if self.paused { unseen } else { unseen.max(top) });
        }
        self.start = start;
        self.last_cursor = cursor_row(emulator);
    }

    /// Lets `row` reach the top of the screen, or with `None` lets all through until the next input.
    pub fn allow(&mut self, row: Option<RowNumber>) {
        self.unseen = self.unseen.zip(row).map(|(old, new)| old.max(new));
        self.has_paged = true;
    }

    /// Ends a pause by skipping the held output and `unread`, which is all that came before an interrupt.
    pub fn discard(&mut self, emulator: &mut Emulator, unread: &[u8]) {
        let held = self.end_pause(emulator);
        skip_unanswered(emulator, &held);
        skip_unanswered(emulator, unread);
        emulator.end_skip();
        self.restart(emulator);
    }

    /// Like [`Self::discard`], but more is on its way. That is skipped too, until [`Self::end_discard`].
    pub fn begin_discard(&mut self, emulator: &mut Emulator, unread: &[u8]) {
        let held = self.end_pause(emulator);
        let mut discard = Discard::new(emulator);
        discard.take(emulator, &held);
        discard.take(emulator, unread);
        self.discard = Some(discard);
    }

    /// Returns the output that was held.
    fn end_pause(&mut self, emulator: &mut Emulator) -> Vec<u8> {
        self.paused = false;
        emulator.start_clean_line();
        self.restart(emulator);
        std::mem::take(&mut self.held)
    }

    pub fn awaits_window(&self) -> bool {
        self.awaits_window
    }

    pub fn is_discarding(&self) -> bool {
        self.discard.is_some()
    }

    pub fn discard_progress(&self) -> Option<Progress> {
        self.discard.as_ref().map(Discard::progress)
    }

    /// Shows the prompt that the discarded output ended in, and begins a screenful with it.
    pub fn end_discard(&mut self, emulator: &mut Emulator) {
        let Some(discard) = self.discard.take() else { return };
        let kept = discard.finish(emulator);
        self.restart(emulator);
        self.feed(emulator, &kept);
    }

    /// Begins a screenful, because the user has typed.
    pub fn note_input(&mut self, emulator: &mut Emulator) {
        if let Some(discard) = &mut self.discard {
            discard.note_input();
            // A REPL gives no sign of the interrupt, and what is typed at its prompt must be seen.
            if discard.is_overtaken() || discard.ends_in_prompt() {
                self.end_discard(emulator);
            }
        }
        self.restart(emulator);
    }

    /// Feeds as much of the held output as may pass now.
    pub fn release(&mut self, emulator: &mut Emulator) {
        let held = std::mem::take(&mut self.held);
        self.feed(emulator, &held);
    }

    pub fn feed(&mut self, emulator: &mut Emulator, mut bytes: &[u8]) {
        if let Some(discard) = &mut self.discard {
            discard.take(emulator, bytes);
            if discard.is_overtaken() {
                self.end_discard(emulator);
            }
            return;
        }
        self.paused &= self.paging && self.unseen.is_some_and(|unseen| unseen < emulator.screen_rows().start);
        while let length @ 1.. = self.allowance(emulator, bytes) {
            let taken = emulator.feed_until_resize(&bytes[..length]);
            bytes = &bytes[taken..];
        }
        self.held.extend(bytes);
    }

    /// How many of the bytes can be fed before it is time to look again.
    fn allowance(&mut self, emulator: &Emulator, bytes: &[u8]) -> usize {
        if bytes.is_empty()
            || self.awaits_window
            || emulator.wanted_size().is_some()
            || self.waits_for_calls && emulator.has_call()
        {
            return 0;
        }
        if self.paging
            && let Some(unseen) = self.unseen
        {
            return self.pager_allowance(emulator, bytes, unseen);
        }
        if !self.waits_for_calls {
            bytes.len()
        } else if bytes[0] == SUB || emulator.partial_hook().is_some() {
            line_length(bytes)
        } else {
            memchr::memchr(SUB, bytes).unwrap_or(bytes.len())
        }
    }

    /// Pauses if the next byte could scroll `unseen` off the screen.
    fn pager_allowance(&mut self, emulator: &Emulator, bytes: &[u8], mut unseen: RowNumber) -> usize {
        if emulator.on_alternate_screen() {
            return line_length(bytes).min(ALTERNATE_PIECE);
        }
        let screen = emulator.screen_rows();
        let cursor = cursor_row(emulator);
        // What a program has cleared away is not waiting to be read.
        if unseen < emulator.cleared_at() && !self.paused {
            unseen = emulator.cleared_at();
            self.unseen = Some(unseen);
            self.start = unseen;
        }
        // After the screen is cleared, new text starts above the row of the input.
        if cursor < self.last_cursor {
            unseen = unseen.min(cursor);
            self.unseen = Some(unseen);
            self.start = self.start.min(cursor);
        }
        self.last_cursor = cursor;

        let spare = unseen - screen.start;
        let is_covered =
            (self.has_mode_line || self.has_paged) && cursor + 1 == screen.end && cursor > unseen;
        self.paused = spare < 0 || spare == 0 && (is_covered || emulator.would_scroll(bytes[0]));
        if self.paused {
            return 0;
        }
        let rows_left = (spare + screen.end - cursor - 3).max(0) as usize;
        line_length(bytes).min(rows_left.saturating_mul(emulator.size().cols)).max(1)
    }
}
