//! Putting a key's echo ahead of the other panes.
//!
//! A frame of a flood takes a client milliseconds to draw. So from a key until its pane changes, only that
//! pane is ticked and sent, and the echo is drawn alone.

use std::time::{Duration, Instant};

use super::Server;
use crate::session::SeatId;

/// However much is typed, the other panes go no longer than this without a frame.
const MAX_HOLD: Duration = Duration::from_millis(100);

/// The wait for the echo of a key that a seat has sent to its child.
#[derive(Clone, Copy)]
pub struct Echo {
    pub seat: SeatId,
    pub until: Instant,
}

impl Server {
    /// Holds the other panes back, if there are any and they have had a frame lately. Otherwise they are
    /// idle.
    pub(super) fn await_echo(&mut self, index: usize, now: Instant) {
        let Some(client) = self.peers[index].client() else { return };
        let until = client.whole_frame_at + MAX_HOLD;
        if self.session.pane_count() > 1 && now < until {
            self.echo = Some(Echo { seat: client.seat, until });
        }
    }

    pub(super) fn end_echo(&mut self) {
        if self.echo.take().is_some() {
            self.pacer.want();
        }
    }

    /// A timer of the session's may be that of any pane, and so ends the wait too.
    pub(super) fn end_echo_if_due(&mut self, now: Instant) {
        let Some(Echo { seat, until }) = self.echo else { return };
        let has_timer = self.session.deadline(now).is_some_and(|deadline| deadline <= now);
        if until <= now || has_timer || !self.session.has_seat(seat) {
            self.end_echo();
        }
    }
}
