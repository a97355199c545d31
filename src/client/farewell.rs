//! Telling the server of each window that a signal ends the process, so that none takes that for a crash.

use std::io;
use std::sync::Arc;

use parking_lot::Mutex;

use super::{Connection, Relay, signals};
use crate::protocol::{Departure, ToServer};

/// The connections for which a terminating signal counts as closing.
pub struct SignalFarewell {
    further: Arc<Mutex<Vec<Relay>>>,
}

impl SignalFarewell {
    /// Starts the thread that waits for a signal. Any of them closes the `first` connection.
    pub fn start(first: &Connection) -> io::Result<Self> {
        let further = Arc::<Mutex<Vec<_>>>::default();
        let farewell = Self { further: further.clone() };
        let mut closed = vec![Relay::new(first)];
        signals::before_terminating(move |signal| {
            // The other signals come from the terminal that launched the first window. They say nothing of
            // what the user has opened since, so those sessions wait for another client.
            if signal == libc::SIGTERM {
                closed.append(&mut further.lock());
            }
            for relay in closed {
                relay.send(&ToServer::Leave(Departure::Close));
            }
        })?;
        Ok(farewell)
    }

    /// Adds the connection of a further window, which only SIGTERM closes.
    pub fn add(&self, connection: &Connection) {
        let mut further = self.further.lock();
        further.retain(Relay::is_open);
        further.push(Relay::new(connection));
    }
}
