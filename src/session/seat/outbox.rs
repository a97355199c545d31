//! What a seat has asked of its client and of its server, and the clipboard's texts that the client still
//! owes.

use std::collections::VecDeque;
use std::mem::discriminant;
use std::time::{Duration, Instant};

use crate::emulator::ClipboardQuery;
use crate::keys::{Key, SessionName};
use crate::protocol::{ClipboardKind, Request};
use crate::session::pane::PaneId;

/// How long typing waits for a paste whose text has not come.
const PASTE_TIMEOUT: Duration = Duration::from_secs(2);
/// A paste whose owner took longer than this to answer would land in some later command.
const STALE_PASTE: Duration = Duration::from_secs(30);
/// A client that types and never reads gets no more than these queued.
const MAX_READS: usize = 256;
/// Past this, those requests are dropped that no newer one replaces.
const MAX_REQUESTS: usize = 64;
const MAX_DRIBBLE_BYTES: usize = 1 << 20;

/// What a seat asks of the process that runs its session.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ServerRequest {
    Detach,
    Rename(SessionName),
}

/// The requests that have yet to be taken, and the reads of its clipboard that a client has yet to answer. It
/// stays small however long a client does not take them.
#[derive(Default)]
pub struct Outbox {
    requests: Vec<Request>,
    for_server: Vec<ServerRequest>,
    /// The lines for the client's dribble file, if it has one.
    dribble: Option<String>,
    /// The client answers these in order. Each is for the pane that asked, wherever the focus is by then.
    reads: VecDeque<(PaneId, ClipboardRead)>,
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

/// Whether a client that carries out `newer` has no need of `older`.
fn supersedes(newer: &Request, older: &Request) -> bool {
    match (newer, older) {
        (Request::Paste(_) | Request::ToggleFullscreen, _) => false,
        (Request::Notify(_), _) => newer == older,
        (Request::Copy(newer_kind, _), Request::Copy(older_kind, _)) => newer_kind == older_kind,
        _ => discriminant(newer) == discriminant(older),
    }
}

impl Outbox {
    pub fn new(dribbles: bool) -> Self {
        Self { dribble: dribbles.then(String::new), ..Self::default() }
    }

    pub fn push(&mut self, request: Request) {
        if self.requests.len() >= MAX_REQUESTS
            && matches!(request, Request::Notify(_) | Request::ToggleFullscreen)
        {
            return;
        }
        // A paste that lies between two copies has to find the first.
        let start = self.requests.iter().rposition(|older| matches!(older, Request::Paste(_))).unwrap_or(0);
        if let Some(index) = self.requests[start..].iter().position(|older| supersedes(&request, older)) {
            self.requests.remove(start + index);
        }
        self.requests.push(request);
    }

    pub fn take(&mut self) -> Vec<Request> {
        let lines = self.dribble.as_mut().map(std::mem::take).filter(|lines| !lines.is_empty());
        let mut requests = Vec::from_iter(lines.map(Request::Dribble));
        requests.append(&mut self.requests);
        requests
    }

    pub fn push_for_server(&mut self, request: ServerRequest) {
        self.for_server.push(request);
    }

    pub fn take_for_server(&mut self) -> Vec<ServerRequest> {
        std::mem::take(&mut self.for_server)
    }

    pub fn dribble(&mut self, key: Key) {
        if let Some(lines) = &mut self.dribble
            && lines.len() < MAX_DRIBBLE_BYTES
        {
            lines.push_str(&format!("{key}\n"));
        }
    }

    pub fn request_paste(&mut self, pane: PaneId, kind: ClipboardKind, now: Instant) {
        self.request_read(pane, kind, ClipboardRead::ForPaste { asked: now }, now);
    }

    pub fn request_answer(&mut self, pane: PaneId, query: ClipboardQuery, now: Instant) {
        let kind = if query.primary { ClipboardKind::Primary } else { ClipboardKind::Clipboard };
        self.request_read(pane, kind, ClipboardRead::ForQuery(query), now);
    }

    fn request_read(&mut self, pane: PaneId, kind: ClipboardKind, read: ClipboardRead, now: Instant) {
        if self.reads.len() >= MAX_READS {
            return;
        }
        self.paste_deadline = Some(now + PASTE_TIMEOUT);
        self.reads.push_back((pane, read));
        self.push(Request::Paste(kind));
    }

    /// Notes that a text has come. One that nobody asked for is a host's own paste.
    pub fn receive_text(&mut self, now: Instant) -> ClipboardUse {
        self.paste_deadline = None;
        match self.reads.pop_front().map(|(_, read)| read) {
            Some(ClipboardRead::ForQuery(query)) => ClipboardUse::Answer(query),
            Some(ClipboardRead::ForPaste { asked }) if now > asked + STALE_PASTE => ClipboardUse::Stale,
            Some(ClipboardRead::ForPaste { .. }) | None => ClipboardUse::Paste,
        }
    }

    /// The pane that the next text is for, if one has been asked for.
    pub fn reader(&self) -> Option<PaneId> {
        self.reads.front().map(|(pane, _)| *pane)
    }

    pub fn is_awaiting_paste(&self) -> bool {
        self.paste_deadline.is_some()
    }

    pub fn stop_awaiting_paste(&mut self) {
        self.paste_deadline = None;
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
