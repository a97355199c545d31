//! Opening the window of another launch, from a thread other than the event loop's.

use std::sync::mpsc;
use std::sync::{Arc, OnceLock};

use winit::event_loop::EventLoopProxy;

use super::{Sessions, UserEvent, WindowOptions};
use crate::client::{Connection, Outcome, Waker};

/// Takes a window's outcome, or the reason that it could not open. It may block.
pub type OnClose = Box<dyn FnOnce(Outcome) + Send>;

/// A window that another launch has asked for.
pub struct GuestWindow {
    pub connection: Connection,
    pub options: WindowOptions,
    /// These are for the windows that are opened from this one.
    pub sessions: Arc<dyn Sessions>,
    pub on_close: OnClose,
}

/// The way to the event loop, which need not exist yet.
#[derive(Clone, Default)]
pub struct WindowOpener {
    pub(super) proxy: Arc<OnceLock<EventLoopProxy<UserEvent>>>,
}

impl WindowOpener {
    /// Wakes before the loop exists are dropped, since a window starts by catching up.
    pub fn waker(&self) -> Waker {
        let proxy = self.proxy.clone();
        Arc::new(move || {
            if let Some(proxy) = proxy.get() {
                UserEvent::Wake.send(proxy);
            }
        })
    }

    /// Waits for the event loop to answer, which shows that it does not hang. Returns `None` if it is ending.
    pub fn reserve(&self) -> Option<Reservation> {
        let (reply, reservation) = mpsc::channel();
        UserEvent::Reserve(reply).send(self.proxy.wait());
        reservation.recv().ok()
    }
}

/// Keeps the event loop running for a window that is to come, even if the last one closes meanwhile.
pub struct Reservation {
    pub(super) proxy: EventLoopProxy<UserEvent>,
}

impl Reservation {
    pub fn open(self, window: GuestWindow) {
        UserEvent::Guest(Box::new(window)).send(&self.proxy);
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        UserEvent::Released.send(&self.proxy);
    }
}
