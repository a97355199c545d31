//! The clipboard's thread, and what it needs from a display server.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::io::Errno;
use winit::window::WindowId;

use super::Delivery;
use super::error::ClipboardError;
use super::inbox::{Inbox, ReadId};
use crate::protocol::ClipboardKind;

/// How long the process stays for programs that are still taking what was copied.
const EXIT_TIMEOUT: Duration = Duration::from_secs(2);
/// A reader may pause for any time, as a pager does. With more than this many, the longest idle is cut off.
pub const MAX_SENDS: usize = 64;

/// What a window asks of the clipboard's thread.
pub enum ClipboardRequest {
    Store(ClipboardKind, String),
    Load(ClipboardKind, WindowId),
    Exit,
}

/// The selections of one display server. No method waits for another client, except in [`Wait::poll`].
pub trait Backend: Send {
    fn store(&mut self, kind: ClipboardKind, text: String) -> Result<(), ClipboardError>;

    /// Starts to read a selection. The text goes to `inbox`, now or in a later turn.
    fn load(&mut self, kind: ClipboardKind, id: ReadId, inbox: &mut Inbox) -> Result<(), ClipboardError>;

    /// Waits for news, and takes each transfer a step further. An error means that the display has gone.
    fn turn(&mut self, wait: Wait, inbox: &mut Inbox) -> Result<(), ClipboardError>;

    /// Gives a clipboard manager its chance to keep what was copied.
    fn hand_over(&mut self) -> Result<(), ClipboardError>;

    /// Whether some program is still taking what was copied.
    fn is_sending(&self) -> bool;
}

/// What ends a backend's wait, besides its own descriptors.
pub struct Wait<'a> {
    waker: BorrowedFd<'a>,
    pub deadline: Option<Instant>,
}

impl<'a> Wait<'a> {
    /// Returns whether each of `fds` is ready.
    pub fn poll(&self, mut fds: Vec<PollFd<'a>>) -> Result<Vec<bool>, ClipboardError> {
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let timeout = left.and_then(|left| Timespec::try_from(left).ok());
        fds.push(PollFd::from_borrowed_fd(self.waker, PollFlags::IN));
        match rustix::event::poll(&mut fds, timeout.as_ref()) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(errno) => return Err(errno.into()),
        }
        fds.pop();
        Ok(fds.iter().map(|fd| !fd.revents().is_empty()).collect())
    }
}

type Connect = fn() -> Result<Box<dyn Backend>, ClipboardError>;

/// Carries out the windows' requests. It owns the backend, and the reads that the windows wait for.
pub struct Worker {
    requests: Receiver<ClipboardRequest>,
    waker: Arc<OwnedFd>,
    deliver: Box<dyn Fn(WindowId, Delivery) + Send>,
    backend: Option<Box<dyn Backend>>,
    connect: Option<Connect>,
    inbox: Inbox,
    exit_at: Option<Instant>,
}

impl Worker {
    pub fn new(
        requests: Receiver<ClipboardRequest>,
        waker: Arc<OwnedFd>,
        deliver: Box<dyn Fn(WindowId, Delivery) + Send>,
    ) -> Self {
        Self {
            requests,
            waker,
            deliver,
            backend: None,
            connect: None,
            inbox: Inbox::default(),
            exit_at: None,
        }
    }

    pub fn use_backend(&mut self, backend: Box<dyn Backend>) {
        self.backend = Some(backend);
    }

    /// `connect` is called at each copy or paste that finds no backend.
    pub fn connect_on_demand(&mut self, connect: Connect) {
        self.connect = Some(connect);
    }

    pub fn run(mut self) {
        while !self.is_done() {
            if let Err(error) = self.turn() {
                log::warn!("the clipboard has lost its display: {error}");
                self.backend = None;
            }
            // The counter is reset first, so that a request which comes meanwhile wakes the next turn.
            let _ = rustix::io::read(&*self.waker, &mut [0; 8]);
            while let Ok(request) = self.requests.try_recv() {
                self.handle(request);
            }
            for (window, delivery) in self.inbox.take_due(Instant::now()) {
                (self.deliver)(window, delivery);
            }
        }
    }

    fn is_done(&self) -> bool {
        let is_sending = self.backend.as_ref().is_some_and(|backend| backend.is_sending());
        self.exit_at.is_some_and(|exit_at| !is_sending || exit_at <= Instant::now())
    }

    fn turn(&mut self) -> Result<(), ClipboardError> {
        let deadline = self.inbox.deadline().into_iter().chain(self.exit_at).min();
        let wait = Wait { waker: self.waker.as_fd(), deadline };
        match &mut self.backend {
            Some(backend) => backend.turn(wait, &mut self.inbox),
            None => wait.poll(Vec::new()).map(drop),
        }
    }

    fn handle(&mut self, request: ClipboardRequest) {
        match request {
            ClipboardRequest::Store(kind, text) => self.store(kind, text),
            ClipboardRequest::Load(kind, window) => self.load(kind, window),
            ClipboardRequest::Exit => {
                self.exit_at = Some(Instant::now() + EXIT_TIMEOUT);
                if let Some(backend) = &mut self.backend
                    && let Err(error) = backend.hand_over()
                {
                    log::warn!("cannot hand the clipboard over: {error}");
                }
            }
        }
    }

    fn store(&mut self, kind: ClipboardKind, text: String) {
        self.connect_if_needed();
        let Some(backend) = &mut self.backend else { return };
        match backend.store(kind, text) {
            Ok(()) => {}
            // Each selection with the mouse would warn of this.
            Err(error @ ClipboardError::Unsupported) => log::debug!("no {kind:?} selection: {error}"),
            Err(error) => log::warn!("cannot copy to the {kind:?} selection: {error}"),
        }
    }

    fn load(&mut self, kind: ClipboardKind, window: WindowId) {
        self.connect_if_needed();
        let id = self.inbox.begin_paste(window, Instant::now());
        let Some(backend) = &mut self.backend else { return self.inbox.give_up(id) };
        if let Err(error) = backend.load(kind, id, &mut self.inbox) {
            log::warn!("cannot paste from the {kind:?} selection: {error}");
            self.inbox.give_up(id);
        }
    }

    fn connect_if_needed(&mut self) {
        if self.backend.is_none()
            && let Some(connect) = self.connect
        {
            match connect() {
                Ok(backend) => self.backend = Some(backend),
                Err(error) => log::warn!("cannot reach the display's selections: {error}"),
            }
        }
    }
}
