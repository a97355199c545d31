//! What a seat has asked of its client, and the clipboard's texts that the client still owes.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crate::emulator::ClipboardQuery;
use crate::protocol::{ClipboardKind, Request};

/// How long typing waits for a paste whose text has not come.
const PASTE_TIMEOUT: Duration = Duration::from_secs(2);
/// A paste whose owner took longer than this to answer would land in some later command.
const STALE_PASTE: Duration = Duration::from_secs(30);

/// The requests that a client has yet to take, and the reads of its clipboard that it has yet to answer.
#[derive(Default)]
pub struct Outbox {
    requests: Vec<Request>,
    /// The client answers these in order.
    reads: VecDeque<ClipboardRead>,
    /// Typing is held back until this time, so that it cannot overtake a paste.
    paste_deadline: Option<Instant>,
}

enum ClipboardRead {
    ForPaste { asked: Instant },
    ForQuery(ClipboardQuery),
}

/// What a text from the client's clipboard is for.
pub enum ClipboardUse {
    Paste,
    /// It was asked for too long ago to be pasted.
    Stale,
    Answer(ClipboardQuery),
}

impl Outbox {
    pub fn push(&mut self, request: Request) {
        self.requests.push(request);
    }

    pub fn take(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn request_paste(&mut self, kind: ClipboardKind, now: Instant) {
        self.request_read(kind, ClipboardRead::ForPaste { asked: now }, now);
    }

    /// The query is dropped while another text is due, so that output cannot pile them up.
    pub fn request_answer(&mut self, query: ClipboardQuery, now: Instant) {
        if self.reads.is_empty() {
            let kind = if query.primary { ClipboardKind::Primary } else { ClipboardKind::Clipboard };
            self.request_read(kind, ClipboardRead::ForQuery(query), now);
        }
    }

    fn request_read(&mut self, kind: ClipboardKind, read: ClipboardRead, now: Instant) {
        self.paste_deadline = Some(now + PASTE_TIMEOUT);
        self.reads.push_back(read);
        self.push(Request::Paste(kind));
    }

    /// Notes that a text has come. One that nobody asked for is a host's own paste.
    pub fn receive_text(&mut self, now: Instant) -> ClipboardUse {
        self.paste_deadline = None;
        match self.reads.pop_front() {
            Some(ClipboardRead::ForQuery(query)) => ClipboardUse::Answer(query),
            Some(ClipboardRead::ForPaste { asked }) if now > asked + STALE_PASTE => ClipboardUse::Stale,
            Some(ClipboardRead::ForPaste { .. }) | None => ClipboardUse::Paste,
        }
    }

    pub fn is_awaiting_paste(&self) -> bool {
        self.paste_deadline.is_some()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.paste_deadline
    }

    /// Returns whether the wait has ended.
    pub fn end_paste_wait_if_due(&mut self, now: Instant) -> bool {
        let is_due = self.paste_deadline.is_some_and(|deadline| deadline <= now);
        if is_due {
            log::info!("the clipboard's owner has not answered, so typing goes on");
            self.paste_deadline = None;
        }
        is_due
    }
}
