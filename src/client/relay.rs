//! Writing to a connection's server from another thread.

use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::Connection;
use super::sender::Sender;
use crate::protocol::ToServer;

/// The way to whichever server a connection has at the moment. It does not keep the connection open.
pub struct Relay(Weak<Mutex<Arc<Sender>>>);

impl Relay {
    pub fn new(connection: &Connection) -> Self {
        Self(Arc::downgrade(&connection.current_sender))
    }

    pub(super) fn is_open(&self) -> bool {
        self.0.strong_count() > 0
    }

    /// Returns once the server can read the message, so the process may end then.
    pub fn send(&self, message: &ToServer) {
        let Some(current) = self.0.upgrade() else { return };
        let sender = current.lock().clone();
        sender.send(message);
        sender.wait_until_sent();
    }
}
