//! How long a session lives: what the going of a client means for it, and how it ends.

use std::time::{Duration, Instant, SystemTime};

use rustix::event::Timespec;

use super::peer::{Peer, Role};
use super::{Server, scope};
use crate::keys::SessionName;
use crate::protocol::{Departure, Ending, ToClient};
use crate::sockets::ClaimError;

/// An ending server waits this long for clients that have stopped reading.
const FAREWELL_TIMEOUT: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lifetime {
    /// The session lasts until its panes exit or it is killed.
    Named,
    /// It also ends when its last client is closed.
    Unnamed,
    /// It has no name and has lost its last client. It ends at this time unless another has attached.
    Waiting(Instant),
}

impl Lifetime {
    pub fn deadline(self) -> Option<Instant> {
        match self {
            Self::Waiting(deadline) => Some(deadline),
            Self::Named | Self::Unnamed => None,
        }
    }
}

/// Why a session ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Its panes have exited, or its last client has gone.
    Finished,
    Killed,
}

/// Why a session cannot be left running.
#[derive(Debug, thiserror::Error)]
pub enum KeepError {
    #[error("not detached, since nothing could attach again: {0}")]
    Detach(ClaimError),
    #[error("not renamed: {0}")]
    Rename(ClaimError),
}

impl Server {
    /// Makes the session a named one, and sends a client away.
    pub(super) fn detach(&mut self, client: Option<usize>, now: Instant) -> Result<(), KeepError> {
        self.make_reachable().map_err(KeepError::Detach)?;
        self.become_named();
        if let Some(index) = client {
            self.dismiss(index, Ending::Detached(self.session.name().clone()), Some(Departure::Close), now);
        }
        Ok(())
    }

    pub(super) fn rename(&mut self, name: SessionName) -> Result<(), KeepError> {
        self.take_name(name).map_err(KeepError::Rename)?;
        self.become_named();
        Ok(())
    }

    /// Makes the socket again if it has been removed. If another session has the name by now, this one goes by
    /// its process id.
    pub(super) fn make_reachable(&mut self) -> Result<(), ClaimError> {
        match self.address.restore() {
            Err(ClaimError::Taken(_)) => self.take_name(std::process::id().into()),
            outcome => outcome,
        }
    }

    fn take_name(&mut self, name: SessionName) -> Result<(), ClaimError> {
        self.address.rename(&name)?;
        self.session.rename(name.clone(), self.address.variables());
        for peer in &mut self.peers {
            if let Some(seat) = peer.seat().filter(|&seat| self.session.has_seat(seat)) {
                self.session.seat_mut(seat).say(&format!("The session is now named {name}"));
                peer.send(&ToClient::Renamed(name.clone()));
            }
        }
        self.pacer.want();
        Ok(())
    }

    fn become_named(&mut self) {
        self.stop_waiting();
        if self.lifetime != Lifetime::Named {
            self.lifetime = Lifetime::Named;
            scope::enter_own(&self.session.children());
        }
    }

    pub(super) fn stop_waiting(&mut self) {
        if matches!(self.lifetime, Lifetime::Waiting(_)) {
            self.lifetime = Lifetime::Unnamed;
            self.address.set_waiting(false);
        }
    }

    /// Whether closing a client would end the session.
    pub(super) fn ends_with_its_client(&self) -> bool {
        self.session.seat_count() == 1 && self.lifetime == Lifetime::Unnamed
    }

    /// A client that ends the session by leaving stays until then, to hear the child's status.
    pub(super) fn leave(&mut self, index: usize, departure: Departure, now: Instant) {
        if departure == Departure::Switch
            && let Some(seat) = self.peers[index].seat()
        {
            let typed_ahead = self.session.seat_mut(seat).end_switching();
            self.peers[index].send(&ToClient::TypedAhead(typed_ahead));
        }
        if departure == Departure::Close && self.ends_with_its_client() {
            self.end = Some(Cause::Finished);
        } else {
            self.dismiss(index, Ending::Detached(self.session.name().clone()), Some(departure), now);
        }
    }

    /// Ends a connection. A client that goes with no `departure` has crashed, or has lost its display.
    pub(super) fn dismiss(
        &mut self,
        index: usize,
        ending: Ending,
        departure: Option<Departure>,
        now: Instant,
    ) {
        if departure.is_some() {
            self.send_requests(index);
        }
        let departure = match self.peers[index].finish(ending) {
            Role::Client(client) => {
                log::info!("a client has gone: {departure:?}");
                self.session.detach(client.seat);
                self.last_used = SystemTime::now();
                departure
            }
            // It has started the session with `--detached`, or has failed before it could attach.
            Role::Founder => {
                self.awaits_founder = false;
                self.session.update_attendance();
                Some(Departure::Close)
            }
            Role::Unknown
            | Role::Deferred(_)
            | Role::Waiter(_)
            | Role::Printer(_)
            | Role::Killer
            | Role::Finished => return,
        };
        self.pacer.want();
        if self.session.seat_count() == 0 && !self.awaits_founder && self.end.is_none() {
            self.go_on_alone(departure, now);
        }
    }

    /// Decides what becomes of a session whose last client has gone.
    fn go_on_alone(&mut self, departure: Option<Departure>, now: Instant) {
        let grace = Duration::from_secs(self.session.config().session.grace as u64);
        let is_wanted = match departure {
            _ if self.lifetime == Lifetime::Named => true,
            Some(Departure::Close) => false,
            // A window that was opened only to pick another session would leave a shell behind each time.
            Some(Departure::Switch) => self.session.is_worth_keeping(),
            None => !grace.is_zero(),
        };
        let is_reachable = is_wanted && self.make_reachable().is_ok();
        if self.lifetime == Lifetime::Named {
            return;
        }
        if !is_reachable {
            self.end = Some(Cause::Finished);
        } else if departure.is_some() {
            self.become_named();
        } else {
            log::info!("waiting {grace:?} for another client");
            self.lifetime = Lifetime::Waiting(now + grace);
            self.address.set_waiting(true);
            scope::enter_own(&self.session.children());
        }
    }

    pub(super) fn end_if_due(&mut self, now: Instant) {
        let is_overdue = self.lifetime.deadline().is_some_and(|deadline| deadline <= now);
        if self.end.is_none() && (is_overdue || self.session.is_over()) {
            self.end = Some(Cause::Finished);
        }
    }

    /// Frees the name, hangs up on the children, and tells every peer.
    pub(super) fn close(mut self, cause: Cause) {
        log::info!("the session ends: {cause:?}");
        let now = Instant::now();
        self.address.remove();
        self.end_echo();
        self.serve_readers(true, now);
        // A host that has no alternate screen keeps the last frame in sight.
        for index in 0..self.peers.len() {
            self.contain(index, now, |server| {
                server.send_requests(index);
                server.send_frame(index, now);
            });
        }

        let name = self.session.name().clone();
        let status = self.session.close();
        for peer in &mut self.peers {
            let ending = match (&peer.role, cause) {
                (Role::Killer, _) => Ending::Done,
                (Role::Waiter(_), _) => Ending::Failed(format!("session {name} has ended with no match")),
                (Role::Printer(_), _) => {
                    Ending::Failed(format!("session {name} has ended while its text was read"))
                }
                (_, Cause::Finished) => Ending::Exited(status),
                (_, Cause::Killed) => Ending::Killed(name.clone(), status),
            };
            peer.finish(ending);
        }
        say_farewell(&mut self.peers);
        // The sockets close with the process, so whoever waits for that finds the server gone.
        std::mem::forget(self.peers);
    }
}

fn say_farewell(peers: &mut [Peer]) {
    let deadline = Instant::now() + FAREWELL_TIMEOUT;
    loop {
        for peer in peers.iter_mut() {
            peer.flush();
        }
        let mut fds: Vec<_> = peers.iter().filter(|peer| peer.has_output()).map(Peer::poll_fd).collect();
        let remaining = deadline.saturating_duration_since(Instant::now());
        if fds.is_empty() || remaining.is_zero() {
            return;
        }
        let _ = rustix::event::poll(&mut fds, Timespec::try_from(remaining).ok().as_ref());
    }
}
