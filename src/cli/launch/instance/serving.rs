//! The instance's side: accepting guests, and opening a window for each.

use std::io;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::{Reply, Request};
use crate::cli::launch::further::FurtherSessions;
use crate::client::{AttachError, Connection, Outcome, Relay};
use crate::keys::SessionName;
use crate::protocol::Ending;
use crate::sockets::{InstanceFile, InstanceListener, InstanceStream, ServerStream, StreamError};
use crate::window::{GuestWindow, WindowOpener};

/// A listener stays readable while descriptors are short.
const ACCEPT_RETRY_DELAY: Duration = Duration::from_millis(100);

/// This process's claim to be the instance. Dropping it removes the socket.
pub struct Serving {
    listener: Arc<InstanceListener>,
    file: InstanceFile,
}

impl Serving {
    pub(super) fn new(listener: InstanceListener, file: InstanceFile) -> Self {
        Self { listener: Arc::new(listener), file }
    }

    /// Starts the thread that accepts guests, which lasts as long as the process.
    pub fn start(&self, opener: WindowOpener) -> io::Result<()> {
        let listener = self.listener.clone();
        let accept_all = move || {
            loop {
                if let Err(error) = accept(&listener, opener.clone()) {
                    log::warn!("a launch was turned away: {error:?}");
                    thread::sleep(ACCEPT_RETRY_DELAY);
                }
            }
        };
        thread::Builder::new().name("instance".into()).spawn(accept_all)?;
        Ok(())
    }
}

impl Drop for Serving {
    fn drop(&mut self) {
        self.file.remove();
    }
}

/// Each guest has a thread, so that one that is stopped holds up no other.
fn accept(listener: &InstanceListener, opener: WindowOpener) -> Result<(), StreamError> {
    let stream = listener.accept()?;
    thread::Builder::new().name("guest".into()).spawn(move || {
        if let Err(error) = serve(stream, &opener) {
            log::info!("a launch has got no window: {error:?}");
        }
    })?;
    Ok(())
}

/// Returns when the guest has gone. If it was killed, its window stays open.
fn serve(mut stream: InstanceStream, opener: &WindowOpener) -> Result<(), StreamError> {
    let Request { session: name, attach, options, origin } = stream.receive(Some(ServerStream::TIMEOUT))?;
    let mut writer = stream.writer()?;
    let Some(reservation) = opener.reserve() else { return Ok(()) };
    stream.send(&Reply::Ready)?;

    let session = stream.receive_session()?;
    let connection = match Connection::attach(session, attach, opener.waker()) {
        Ok(connection) => connection,
        Err(error) => return stream.send(&refusal(name, error)),
    };
    // The session gets its window whether or not the guest still listens.
    let _ = stream.send(&Reply::Attached);

    let relay = Relay::new(&connection);
    let on_close = Box::new(move |outcome| {
        let _ = writer.send(&last_reply(outcome));
    });
    let sessions = Arc::new(FurtherSessions::new(origin, None));
    reservation.open(GuestWindow { connection, options, sessions, on_close });
    while let Ok(message) = stream.receive(None) {
        relay.send(&message);
    }
    Ok(())
}

fn refusal(name: SessionName, error: AttachError) -> Reply {
    match error {
        AttachError::Stream(StreamError::NotRunning) => Reply::NotRunning,
        AttachError::OtherVersion { pid } => Reply::OtherVersion(name, pid),
        error => Reply::Ended(Ending::Failed(error.about(&name))),
    }
}

fn last_reply(outcome: Outcome) -> Reply {
    match outcome {
        Outcome::Ended(ending) => Reply::Ended(ending),
        Outcome::OtherVersion(name, pid) => Reply::OtherVersion(name, pid),
        Outcome::Interrupted(status) => Reply::Ended(Ending::Exited(status)),
        Outcome::Lost(..) => Reply::Ended(Ending::Failed(outcome.problem().unwrap_or_default())),
    }
}
