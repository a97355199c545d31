//! Ending the front end's wait from another thread.

use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::event::EventfdFlags;

use crate::client::Waker;

/// Lets other threads interrupt the console's `poll`. It owns the eventfd that they write to, and the flags
/// that say why they did.
pub struct Wakeup {
    eventfd: OwnedFd,
    session_changed: AtomicBool,
    panicked: AtomicBool,
}

impl Wakeup {
    pub fn new() -> io::Result<Arc<Self>> {
        let eventfd = rustix::event::eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?;
        Ok(Arc::new(Self { eventfd, session_changed: false.into(), panicked: false.into() }))
    }

    /// The callback with which the connection reports that it has an event.
    pub fn waker(self: &Arc<Self>) -> Waker {
        let wakeup = Arc::clone(self);
        Arc::new(move || {
            wakeup.session_changed.store(true, Ordering::Release);
            wakeup.wake();
        })
    }

    /// Ends the wait, and sets no flag.
    pub(super) fn wake(&self) {
        // The write fails only when the counter is full, and then the wait has ended already.
        let _ = rustix::io::write(&self.eventfd, &1u64.to_ne_bytes());
    }

    pub(super) fn report_panic(&self) {
        self.panicked.store(true, Ordering::Release);
        self.wake();
    }

    /// The descriptor to poll. It is readable from a wake until the next [`Self::reset`].
    pub(super) fn fd(&self) -> BorrowedFd<'_> {
        self.eventfd.as_fd()
    }

    pub(super) fn reset(&self) {
        let _ = rustix::io::read(&self.eventfd, &mut [0; 8]);
    }

    /// Returns whether the session has changed since the last call.
    pub(super) fn take_session_changed(&self) -> bool {
        self.session_changed.swap(false, Ordering::AcqRel)
    }

    /// Whether any thread has panicked.
    pub(super) fn has_panicked(&self) -> bool {
        self.panicked.load(Ordering::Acquire)
    }
}
