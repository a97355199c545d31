//! Typing ahead while the client lists sessions, or attaches to another. Those keys are not for this child.

use std::time::{Duration, Instant};

use super::Seat;
use crate::protocol::{Input, Request};

/// A client gives up on other servers sooner than this.
const ANSWER_TIMEOUT: Duration = Duration::from_secs(30);
/// Input past these limits is dropped.
const MAX_HELD_INPUTS: usize = 4096;
const MAX_HELD_BYTES: usize = 1 << 20;

/// A seat's wait for its client. It owns what has been typed meanwhile.
pub struct Switching {
    deadline: Instant,
    held: Vec<Input>,
    held_bytes: usize,
}

impl Switching {
    pub fn deadline(&self) -> Instant {
        self.deadline
    }
}

impl Seat {
    pub(super) fn begin_switching(&mut self, request: Request, now: Instant) {
        let deadline = now + ANSWER_TIMEOUT;
        self.switching.get_or_insert(Switching { deadline, held: Vec::new(), held_bytes: 0 });
        self.request(request);
    }

    /// Gives the input back, unless it has to wait.
    pub(in crate::session) fn hold_while_switching(&mut self, input: Input) -> Option<Input> {
        let Some(switching) = &mut self.switching else { return Some(input) };
        switching.held_bytes += match &input {
            Input::Key(stroke) => stroke.host_bytes.len(),
            Input::Release(..) => 0,
            Input::Text(text) => text.len(),
            Input::Paste(text) if self.outbox.reader().is_none() => text.len(),
            _ => return Some(input),
        };
        if switching.held.len() < MAX_HELD_INPUTS && switching.held_bytes <= MAX_HELD_BYTES {
            switching.held.push(input);
        }
        None
    }

    /// Ends the wait, and returns what has been typed during it.
    pub fn end_switching(&mut self) -> Vec<Input> {
        self.switching.take().map(|switching| switching.held).unwrap_or_default()
    }

    /// What has been typed was meant for another session, and so is dropped.
    pub(super) fn fail_switching(&mut self, problem: &str) {
        self.end_switching();
        self.keys.pipeline_mut().discard_typed();
        self.overlays.clear_message();
        self.notify(problem);
    }

    pub(super) fn end_switching_if_due(&mut self, now: Instant) {
        if self.switching.as_ref().is_some_and(|switching| switching.deadline <= now) {
            self.fail_switching("no other session has answered");
        }
    }
}
