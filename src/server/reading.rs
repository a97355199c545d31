//! The commands of `keycap ctl` that read a pane and take time: `wait-for`, and `text` with a long history.

use std::time::{Duration, Instant};

use regex::{Regex, RegexBuilder};

use super::Server;
use super::control::Mistake;
use super::peer::Role;
use crate::protocol::{Ending, ToClient};
use crate::session::PaneId;

/// The rest of the server's connections stay free for clients, and for `kill-session`.
const MAX_READERS: usize = super::MAX_PEERS * 3 / 4;

/// A script that waits for a pane's screen to match.
pub struct Waiter {
    pane: PaneId,
    pattern: Regex,
    pub deadline: Option<Instant>,
}

impl Server {
    pub(super) fn start_waiting(
        &mut self,
        index: usize,
        pane: PaneId,
        pattern: &str,
        timeout: Option<Duration>,
        now: Instant,
    ) -> Result<(), Mistake> {
        let pattern = RegexBuilder::new(pattern).multi_line(true).build()?;
        let deadline = timeout.and_then(|timeout| now.checked_add(timeout));
        self.start_reading(index, Role::Waiter(Waiter { pane, pattern, deadline }))?;
        self.answer_waiter(index, true, now);
        Ok(())
    }

    pub(super) fn start_printing(
        &mut self,
        index: usize,
        pane: PaneId,
        history: bool,
    ) -> Result<(), Mistake> {
        let cursor = self.session.text_cursor(pane, history);
        self.start_reading(index, Role::Printer(cursor))?;
        self.print_more(index);
        Ok(())
    }

    fn start_reading(&mut self, index: usize, role: Role) -> Result<(), Mistake> {
        let readers =
            self.peers.iter().filter(|peer| matches!(peer.role, Role::Waiter(_) | Role::Printer(_)));
        if readers.count() >= MAX_READERS {
            return Err(Mistake::TooManyReaders);
        }
        self.peers[index].role = role;
        Ok(())
    }

    /// Screens are looked at only if they `may_have_changed`, or at the last moment.
    pub(super) fn serve_readers(&mut self, may_have_changed: bool, now: Instant) {
        for index in 0..self.peers.len() {
            self.contain(index, now, |server| {
                server.answer_waiter(index, may_have_changed, now);
                server.print_more(index);
            });
        }
    }

    fn answer_waiter(&mut self, index: usize, may_have_changed: bool, now: Instant) {
        let Role::Waiter(waiter) = &self.peers[index].role else { return };
        let is_overdue = waiter.deadline.is_some_and(|deadline| deadline <= now);
        if !may_have_changed && !is_overdue {
            return;
        }
        // The exit is looked at first, so that nothing that came before it is missed.
        let final_reason = self.session.final_reason(waiter.pane);
        let ending = if self.session.screen_matches(waiter.pane, &waiter.pattern) {
            Ending::Done
        } else if let Some(reason) = final_reason {
            Ending::Failed(format!("{reason}, with no match for `{}`", waiter.pattern))
        } else if is_overdue {
            Ending::Failed(format!("timed out waiting for `{}`", waiter.pattern))
        } else {
            return;
        };
        self.peers[index].finish(ending);
    }

    /// Sends one slice of the text, so that a long history keeps nobody waiting.
    fn print_more(&mut self, index: usize) {
        let peer = &mut self.peers[index];
        if peer.is_backed_up() {
            return;
        }
        let Role::Printer(cursor) = &mut peer.role else { return };
        match self.session.read_text(cursor) {
            Ok(text) => {
                let is_done = cursor.is_at_end();
                peer.send(&ToClient::Output(text));
                if is_done {
                    peer.finish(Ending::Done);
                }
            }
            Err(error) => {
                peer.finish(Ending::Failed(error.to_string()));
            }
        }
    }
}
