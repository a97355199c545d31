//! Holding output back: until the window is there, for the pager, and until a resize or an action
//! that it asked for is done.

use crate::emulator::{Emulator, RowNumber};

const SUB: u8 = 0x1a;
/// On the alternate screen, how much is fed before looking whether that screen has been left.
const ALTERNATE_PIECE: usize = 256;

#[derive(Default)]
pub struct Gate {
    /// Replies and images depend on the size of a cell and on the colours, which come with the window.
    pub awaits_window: bool,
    pub paging: bool,
    pub waits_for_calls: bool,
    /// Whether a mode line will hide a row when the output ends, as it does after any page.
    pub has_mode_line: bool,
    has_paged: bool,
    /// The row that must not scroll off the screen, or `None` to let everything through.
    unseen: Option<RowNumber>,
    /// Where the output since the last input began.
    start: RowNumber,
    last_cursor: RowNumber,
    /// The rest of one read. The pty is not read while there is any.
    held: Vec<u8>,
    paused: bool,
}

fn cursor_row(emulator: &Emulator) -> RowNumber {
    emulator.screen_rows().start + emulator.cursor().row as RowNumber
}

impl Gate {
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
        self.start = cursor_row(emulator);
        (self.unseen, self.last_cursor, self.has_paged) = (Some(self.start), self.start, false);
    }

    /// The rows that a resize has to follow.
    pub fn watched(&self) -> Option<[RowNumber; 2]> {
        self.paging.then_some([self.start, self.unseen.unwrap_or(self.start)])
    }

    /// With `keeps_unseen`, it pauses for rows that the resize has pushed off the screen.
    pub fn renumber(&mut self, emulator: &Emulator, [start, unseen]: [RowNumber; 2], keeps_unseen: bool) {
        let top = emulator.screen_rows().start;
        self.paused |= self.paging && keeps_unseen && self.unseen.is_some() && unseen < top;
        self.unseen = self.unseen.map(|_| if self.paused { unseen } else { unseen.max(top) });
        (self.start, self.last_cursor) = (start, cursor_row(emulator));
    }

    /// Lets `row` reach the top of the screen, or with `None` lets all through until the next input.
    pub fn allow(&mut self, row: Option<RowNumber>) {
        self.unseen = self.unseen.zip(row).map(|(old, new)| old.max(new));
        self.has_paged = true;
    }

    pub fn discard(&mut self) -> Vec<u8> {
        self.paused = false;
        std::mem::take(&mut self.held)
    }

    pub fn release(&mut self, emulator: &mut Emulator) {
        let held = std::mem::take(&mut self.held);
        self.feed(emulator, &held);
    }

    pub fn feed(&mut self, emulator: &mut Emulator, mut bytes: &[u8]) {
        self.paused &= self.paging && self.unseen.is_some_and(|unseen| unseen < emulator.screen_rows().start);
        while let length @ 1.. = self.allowance(emulator, bytes) {
            bytes = &bytes[emulator.feed_until_resize(&bytes[..length])..];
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
        let line = || memchr::memchr(b'\n', bytes).map_or(bytes.len(), |end| end.max(1));
        let Some(unseen) = self.unseen.as_mut().filter(|_| self.paging) else {
            return match self.waits_for_calls {
                true if bytes[0] == SUB || emulator.partial_hook().is_some() => line(),
                true => memchr::memchr(SUB, bytes).unwrap_or(bytes.len()),
                false => bytes.len(),
            };
        };
        if emulator.on_alternate_screen() {
            return line().min(ALTERNATE_PIECE);
        }
        // After the screen is cleared, new text starts above the row of the input.
        let (screen, cursor) = (emulator.screen_rows(), cursor_row(emulator));
        if cursor < std::mem::replace(&mut self.last_cursor, cursor) {
            (*unseen, self.start) = (cursor.min(*unseen), cursor.min(self.start));
        }
        let spare = *unseen - screen.start;
        let is_covered =
            (self.has_mode_line || self.has_paged) && cursor + 1 == screen.end && cursor > *unseen;
        self.paused = spare < 0 || spare == 0 && (is_covered || emulator.would_scroll(bytes[0]));
        let rows_left = (spare + screen.end - cursor - 3).max(0) as usize;
        if self.paused { 0 } else { line().min(rows_left.saturating_mul(emulator.size().cols)).max(1) }
    }
}
