//! The process that runs a session: its socket, its clients, and how long it lives.

mod address;
mod clients;
mod control;
mod echo;
mod environment;
mod lifetime;
mod peer;
mod process;
mod reading;
mod redraw;
mod scope;
#[cfg(test)]
mod tests;
mod wakeup;

use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use rustix::event::{PollFd, PollFlags, Timespec};

use address::Address;
use echo::Echo;
use lifetime::{Cause, Lifetime};
use peer::{Peer, Role};
pub use process::{ServerProcess, StartError, serve, start};
use redraw::RedrawWait;
use wakeup::Wakeup;

use crate::config::{Config, ConfigSource};
use crate::emulator::Size;
use crate::frame::Pacer;
use crate::keys::SessionName;
use crate::protocol::{self, Ending, Greeting, ProtocolError, Summary, ToServer};
use crate::session::{Launch, Session};
use crate::sockets::{ClaimError, Listener};

/// More connections than this would use up the descriptors that panes need.
const MAX_PEERS: usize = 256;
const ACCEPT_RETRY_DELAY: Duration = Duration::from_millis(100);

/// All that a server starts from.
pub struct ServerOptions {
    pub name: SessionName,
    /// Whether the user gave the name, so that the session outlasts its clients.
    pub is_named: bool,
    pub folder: PathBuf,
    /// A session that has no socket still serves the client that started it.
    pub listener: Result<Listener, ClaimError>,
    /// `config` is what `source` has given.
    pub config: Config,
    pub source: ConfigSource,
    pub launch: Launch,
    pub size: Size,
}

/// One session and the connections to it. The server owns both, and never waits for any one connection.
struct Server {
    session: Session,
    address: Address,
    peers: Vec<Peer>,
    lifetime: Lifetime,
    /// The session does not tick until the client that started it has attached or gone, so that this client
    /// misses nothing of a child that ends at once.
    awaits_founder: bool,
    /// What the launcher has opened for the first child, until that has started.
    inherited: Vec<OwnedFd>,
    pacer: Pacer,
    /// When to tick for the last key, unless its echo comes first.
    key_tick_at: Option<Instant>,
    echo: Option<Echo>,
    redraw_wait: RedrawWait,
    wakeup: Wakeup,
    last_used: SystemTime,
    /// A listener stays readable while descriptors are short, so it is left alone until this time.
    accepts_again_at: Option<Instant>,
    /// This is set when the session is to end.
    end: Option<Cause>,
}

impl Server {
    /// Starts the child. `founder` leads to the client that has started the server.
    fn new(options: ServerOptions, founder: UnixStream, wakeup: Wakeup) -> io::Result<Self> {
        let ServerOptions { name, is_named, folder, listener, config, source, mut launch, size } = options;
        let problem =
            listener.as_ref().err().map(|error| format!("this session cannot be attached: {error}"));
        let mut address = Address::new(name.clone(), folder, listener.ok());
        launch.program.variables = address.variables();
        let mut session =
            match Session::start(name, config, source, launch, size, address.files(), wakeup.waker()) {
                Ok(session) => session,
                Err(error) => {
                    address.remove();
                    return Err(error);
                }
            };
        session.watch_config();
        if let Some(problem) = &problem {
            session.notify(problem);
        }
        let mut server = Self {
            session,
            address,
            peers: Vec::new(),
            lifetime: if is_named && problem.is_none() { Lifetime::Named } else { Lifetime::Unnamed },
            awaits_founder: true,
            inherited: Vec::new(),
            pacer: Pacer::new(Instant::now()),
            key_tick_at: None,
            echo: None,
            redraw_wait: RedrawWait::default(),
            wakeup,
            last_used: SystemTime::now(),
            accepts_again_at: None,
            end: None,
        };
        server.greet(founder, Role::Founder);
        Ok(server)
    }

    fn run(mut self) {
        loop {
            self.turn();
            if let Some(cause) = self.end {
                return self.close(cause);
            }
        }
    }

    /// Waits until there is something to do, and does it.
    fn turn(&mut self) {
        let ready = self.wait();
        let now = Instant::now();
        if ready.is_woken {
            self.handle_wakeup();
        }
        for index in ready.peers {
            self.contain(index, now, |server| server.read(index, now));
        }
        if self.session.has_started() {
            self.inherited.clear();
        }
        self.run_deferred(now);
        self.accepts_again_at.take_if(|again_at| *again_at <= now);
        if ready.has_connection {
            self.accept(now);
        }

        let has_ticked = self.tick_if_due(now);
        let has_sent = self.serve_clients(now);
        // A flood in a hidden tab changes no frame. A skip would only bring the next look closer.
        let may_have_skipped = has_ticked && !self.session.has_hidden_output();
        if has_sent {
            self.pacer.drew(now, Instant::now());
        } else if may_have_skipped && self.peers.iter().any(Peer::wants_frame) {
            self.pacer.skipped(now, Instant::now());
        }
        self.serve_readers(has_ticked || self.session.has_closed_panes(), now);
        self.session.hang_up_closed_panes();
        self.flush_peers(now);
        self.address.publish(self.session.variables());
        self.end_if_due(now);
    }

    fn deadline(&self, now: Instant) -> Option<Instant> {
        let tick = self.redraw_wait.deadline().or(self.pacer.due(now)).or(self.tick_deadline(now));
        let readers = self.peers.iter().filter_map(|peer| peer.deadline(now));
        readers
            .chain(tick.filter(|_| !self.awaits_founder))
            .chain(self.echo.map(|echo| echo.until))
            .chain(self.lifetime.deadline())
            .chain(self.accepts_again_at)
            .min()
    }

    fn tick_deadline(&self, now: Instant) -> Option<Instant> {
        self.session.deadline(now).into_iter().chain(self.key_tick_at).min()
    }

    fn wait(&self) -> Readiness {
        let now = Instant::now();
        let timeout = self
            .deadline(now)
            .and_then(|deadline| Timespec::try_from(deadline.saturating_duration_since(now)).ok());
        let mut fds: Vec<PollFd> = self.peers.iter().map(Peer::poll_fd).collect();
        fds.push(PollFd::new(&self.wakeup, PollFlags::IN));
        let listener = self.address.listener().filter(|_| self.accepts_again_at.is_none());
        fds.extend(listener.map(|listener| PollFd::new(listener, PollFlags::IN)));
        // A signal interrupts the call, and the next one finds the wakeup.
        let _ = rustix::event::poll(&mut fds, timeout.as_ref());

        // An error or a hangup counts too, since a read then reports it.
        let is_readable =
            |index: usize| fds.get(index).is_some_and(|fd| !(fd.revents() - PollFlags::OUT).is_empty());
        let count = self.peers.len();
        Readiness {
            peers: (0..count).filter(|&index| is_readable(index)).collect(),
            is_woken: is_readable(count),
            has_connection: is_readable(count + 1),
        }
    }

    fn handle_wakeup(&mut self) {
        let signals = self.wakeup.reset();
        self.pacer.want();
        if signals.restore_socket
            && let Err(error) = self.make_reachable()
        {
            log::warn!("the socket could not be made again: {error}");
        }
        if signals.terminate {
            self.end = Some(Cause::Killed);
        }
    }

    fn tick_if_due(&mut self, now: Instant) -> bool {
        self.end_echo_if_due(now);
        if self.tick_deadline(now).is_some_and(|deadline| deadline <= now) {
            self.pacer.want();
        }
        let is_due = self.redraw_wait.is_waiting() || self.pacer.due(now).is_some_and(|due| due <= now);
        is_due && !self.awaits_rest_of_redraw(now) && self.tick(now)
    }

    /// Returns whether the session has ticked.
    fn tick(&mut self, now: Instant) -> bool {
        self.redraw_wait = RedrawWait::default();
        if self.awaits_founder {
            return false;
        }
        self.pacer.looked(now);
        self.key_tick_at = None;
        match self.echo {
            Some(echo) => self.session.tick_focused(echo.seat, now),
            None => self.session.tick(now),
        }
        for client in self.peers.iter_mut().filter_map(Peer::client) {
            client.is_stale = true;
            client.is_unread = true;
        }
        true
    }

    /// After a key, only the panes that have a keyboard are waited for, so that a busy split does not hold the echo up.
    fn awaits_rest_of_redraw(&mut self, now: Instant) -> bool {
        let follows_key = self.pacer.expects_echo(now);
        let bytes =
            if follows_key { self.session.new_bytes_in_focus() } else { self.session.new_bytes_in_sight() };
        self.redraw_wait.holds(bytes, follows_key, now)
    }

    fn accept(&mut self, now: Instant) {
        let stream = match self.address.listener().map(Listener::accept) {
            Some(Ok(Some(stream))) => stream,
            Some(Ok(None)) | None => return,
            Some(Err(error)) => {
                log::warn!("cannot accept a connection: {error}");
                self.accepts_again_at = Some(now + ACCEPT_RETRY_DELAY);
                return;
            }
        };
        if self.peers.len() >= MAX_PEERS {
            // Connections that say nothing must not keep a user out.
            let idle = self.peers.iter().position(|peer| matches!(peer.role, Role::Unknown | Role::Finished));
            let Some(idle) = idle else {
                log::warn!("refused a connection, since there are {MAX_PEERS} already");
                return;
            };
            self.peers.remove(idle);
        }
        self.greet(stream, Role::Unknown);
    }

    fn greet(&mut self, stream: UnixStream, role: Role) {
        let since_1970 = self.last_used.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let session = Summary {
            name: self.session.name().clone(),
            pid: std::process::id(),
            panes: self.session.pane_count(),
            clients: self.session.seat_count(),
            is_named: self.lifetime == Lifetime::Named,
            last_used: since_1970.as_millis() as u64,
            title: self.session.title(),
        };
        self.peers.push(Peer::new(stream, role, &Greeting { version: protocol::version(), session }));
    }

    /// Does some work for one peer. A panic in that ends only this peer.
    fn contain(&mut self, index: usize, now: Instant, work: impl FnOnce(&mut Self)) {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self)));
        if outcome.is_err() {
            self.dismiss(index, self.internal_error(), None, now);
        }
    }

    fn internal_error(&self) -> Ending {
        let name = self.session.name().quoted();
        Ending::Failed(format!(
            "an internal error has ended this client; `keycap attach {name}` returns to the session"
        ))
    }

    /// Reads once, so that no peer can keep the others waiting.
    fn read(&mut self, index: usize, now: Instant) {
        let is_open = self.peers[index].fill();
        if let Err(error) = self.handle_messages(index, now) {
            log::warn!("dropping a connection: {error}");
            self.dismiss(
                index,
                Ending::Failed(format!("the server has refused this client: {error}")),
                None,
                now,
            );
        }
        if !is_open {
            self.lose(index, now);
        }
    }

    fn handle_messages(&mut self, index: usize, now: Instant) -> Result<(), ProtocolError> {
        while self.end.is_none()
            && let Some(message) = self.peers[index].next_message()?
        {
            match (&self.peers[index].role, message) {
                (Role::Founder | Role::Unknown, ToServer::Attach(attach)) => self.attach(index, *attach, now),
                (Role::Unknown, ToServer::Control(control)) => self.control(index, control, now),
                (Role::Client(_), message) => self.handle_client_message(index, message, now)?,
                _ => return Err(ProtocolError::OutOfTurn),
            }
        }
        Ok(())
    }

    fn flush_peers(&mut self, now: Instant) {
        for index in 0..self.peers.len() {
            self.peers[index].flush();
            // The seat's requests and frames were held back while the socket was full.
            if self.peers[index].take_drained() {
                self.pacer.want();
                self.pacer.allow(now);
            }
        }
        self.peers.retain(|peer| !peer.is_done());
    }
}

/// What [`Server::wait`] has found.
struct Readiness {
    /// The indices of the peers that can be read.
    peers: Vec<usize>,
    is_woken: bool,
    has_connection: bool,
}
