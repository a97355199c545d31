//! Telling the server of each window that a signal ends the process, so that none takes that for a crash.

use std::io;
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::sender::Sender;
use super::{Connection, signals};
use crate::protocol::{Departure, ToServer};

/// A connection's way to its server, which changes when it switches sessions.
type CurrentSender = Mutex<Arc<Sender>>;

/// The connections for which a terminating signal counts as closing.
pub struct SignalFarewell {
    further: Arc<Mutex<Vec<Weak<CurrentSender>>>>,
}

impl SignalFarewell {
    /// Starts the thread that waits for a signal. Any of them closes the `first` connection.
    pub fn start(first: &Connection) -> io::Result<Self> {
        let further = Arc::<Mutex<Vec<_>>>::default();
        let farewell = Self { further: further.clone() };
        let mut closed = vec![Arc::downgrade(&first.current_sender)];
        signals::before_terminating(move |signal| {
            // The other signals come from the terminal that launched the first window. They say nothing of
            // what the user has opened since, so those sessions wait for another client.
            if signal == libc::SIGTERM {
                closed.append(&mut further.lock());
            }
            for current in closed.iter().filter_map(Weak::upgrade) {
                let sender = current.lock().clone();
                sender.send(&ToServer::Leave(Departure::Close));
                sender.wait_until_sent();
            }
        })?;
        Ok(farewell)
    }

    /// Adds the connection of a further window, which only SIGTERM closes.
    pub fn add(&self, connection: &Connection) {
        let mut further = self.further.lock();
        further.retain(|sender| sender.strong_count() > 0);
        further.push(Arc::downgrade(&connection.current_sender));
    }
}
