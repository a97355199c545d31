//! Telling the server of each window that a signal ends the process, so that none takes that for a crash.

use std::io;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::sender::Sender;
use super::{Connection, signals};
use crate::protocol::{Departure, ToServer};

/// A connection's way to its server, which changes when it switches sessions.
type CurrentSender = Mutex<Arc<Sender>>;

/// The connections for which a terminating signal counts as closing. Clones share the list.
#[derive(Clone, Default)]
pub struct SignalFarewell {
    senders: Arc<Mutex<Vec<Weak<CurrentSender>>>>,
}

impl SignalFarewell {
    /// Starts the thread that waits for a signal.
    pub fn start() -> io::Result<Self> {
        let farewell = Self::default();
        let senders = farewell.senders.clone();
        signals::before_terminating(move || {
            for current in senders.lock().iter().filter_map(Weak::upgrade) {
                let sender = current.lock().clone();
                sender.send(&ToServer::Leave(Departure::Close));
                sender.wait_until_sent();
            }
        })?;
        Ok(farewell)
    }

    pub fn add(&self, connection: &Connection) {
        let mut senders = self.senders.lock();
        senders.retain(|sender| sender.strong_count() > 0);
        senders.push(Arc::downgrade(&connection.current_sender));
    }
}
