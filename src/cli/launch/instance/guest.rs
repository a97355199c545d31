//! A launch whose window is in another process. It stays, to pass on signals and to exit with the child's status.

use std::time::Duration;

use super::{Reply, Request};
use crate::cli::Failure;
use crate::client::{self, AttachError, Outcome, SignalBlock};
use crate::protocol::{Departure, Ending, Input, ProtocolError, ToServer};
use crate::pty;
use crate::sockets::{InstanceStream, ServerStream, StreamError};

/// An instance that takes longer hangs. One that is itself starting may have a graphics card to wake.
const READY_TIMEOUT: Duration = Duration::from_secs(5);
/// This is longer than the instance waits for the server's two answers.
const ATTACH_TIMEOUT: Duration = ServerStream::TIMEOUT.saturating_mul(3);

/// The connection to the instance that has this launch's session.
pub struct Guest {
    stream: InstanceStream,
}

impl Guest {
    /// If this fails, the instance has not got `session`.
    pub(super) fn hand_over(
        mut stream: InstanceStream,
        request: &Request,
        session: &ServerStream,
    ) -> Result<Self, StreamError> {
        // The instance may be a shell's job that has been suspended, and then waiting for it is no use.
        if pty::is_stopped(stream.pid() as i32) {
            return Err(StreamError::TimedOut(stream.pid()));
        }
        stream.send(request)?;
        let Reply::Ready = stream.receive(Some(READY_TIMEOUT))? else {
            return Err(ProtocolError::OutOfTurn.into());
        };
        stream.send_session(session)?;
        log::debug!("the window opens in process {}", stream.pid());
        Ok(Self { stream })
    }

    /// Waits until the instance has a seat in the session.
    pub fn attached(mut self) -> Result<Self, AttachError> {
        match self.stream.receive(Some(ATTACH_TIMEOUT)) {
            Ok(Reply::Attached) => Ok(self),
            Ok(Reply::NotRunning) => Err(StreamError::NotRunning.into()),
            Ok(Reply::OtherVersion(_, pid)) => Err(AttachError::OtherVersion { pid }),
            Ok(Reply::Ended(Ending::Failed(reason))) => Err(AttachError::Refused(reason)),
            Ok(Reply::Ready | Reply::Ended(_)) | Err(_) => Err(AttachError::Refused(format!(
                "process {}, which was to open the window, does not answer",
                self.stream.pid()
            ))),
        }
    }

    /// Has the seat show a problem.
    pub fn notify(&mut self, problem: String) {
        // If the instance has gone, the wait for the outcome finds that out.
        let _ = self.stream.send(&ToServer::Input(Input::Problem(problem)));
    }

    /// Waits until the window has closed. A terminating signal closes it, and ends this process.
    pub fn wait(mut self, block: Option<SignalBlock>) -> Result<Outcome, Failure> {
        let pid = self.stream.pid();
        let lost = || {
            Failure::general(format!(
                "process {pid}, which showed the window, has ended; `keycap sessions` lists what still runs"
            ))
        };
        let mut writer = self.stream.writer().map_err(|_| lost())?;
        let close = move |_| {
            // An instance that has gone has no window to close.
            let _ = writer.send(&ToServer::Leave(Departure::Close));
        };
        client::before_terminating(close).map_err(Failure::general)?;
        drop(block);
        match self.stream.receive(None) {
            Ok(Reply::Ended(ending)) => Ok(Outcome::Ended(ending)),
            Ok(Reply::OtherVersion(name, pid)) => Ok(Outcome::OtherVersion(name, pid)),
            Ok(Reply::Ready | Reply::Attached | Reply::NotRunning) | Err(_) => Err(lost()),
        }
    }
}
