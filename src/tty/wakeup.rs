//! Ending the front end's wait from another thread.

use std::io;
use std::os::fd::OwnedFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::event::EventfdFlags;

use crate::session::Waker;

pub struct Wakeup {
    pub(super) fd: OwnedFd,
    pub(super) by_app: AtomicBool,
    pub(super) by_panic: AtomicBool,
}

impl Wakeup {
    pub fn new() -> io::Result<Arc<Self>> {
        let fd = rustix::event::eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?;
        Ok(Arc::new(Self { fd, by_app: false.into(), by_panic: false.into() }))
    }

    pub fn waker(self: &Arc<Self>) -> Waker {
        self.raising(|wakeup| wakeup.by_app.store(true, Ordering::Release))
    }

    pub(super) fn raising(self: &Arc<Self>, flag: fn(&Self)) -> Waker {
        let wakeup = self.clone();
        Arc::new(move || {
            flag(&wakeup);
            // It fails only when the counter is full, and then the wait has ended already.
            let _ = rustix::io::write(&wakeup.fd, &1u64.to_ne_bytes());
        })
    }
}
