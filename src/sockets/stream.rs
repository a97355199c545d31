//! The near end of a connection to a server.

use std::io::{self, ErrorKind, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::time::{Duration, Instant};

use super::SocketFolder;
use crate::keys::SessionName;
use crate::protocol::{self, Greeting, Message, MessageReader, ProtocolError, ToClient, ToServer};

/// Why a server cannot be talked to. Each message follows the words "session NAME".
#[derive(Debug, thiserror::Error)]
pub enum StreamError {
    #[error("is not running")]
    NotRunning,
    #[error("has ended unexpectedly: its server died")]
    Closed,
    #[error("does not answer; its server is process {0}")]
    TimedOut(u32),
    #[error("has sent what this Keycap cannot read: {0}")]
    Protocol(#[from] ProtocolError),
    #[error("cannot be reached: {0}")]
    Io(io::Error),
}

impl From<io::Error> for StreamError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe | ErrorKind::ConnectionReset => Self::Closed,
            _ => Self::Io(error),
        }
    }
}

/// Returns the id of the process at the other end, which must be this user's. The id is 0 for a process in
/// another namespace, which rustix's own call has no value for.
pub(super) fn peer_of(stream: &UnixStream) -> io::Result<u32> {
    let mut peer = libc::ucred { pid: 0, uid: libc::uid_t::MAX, gid: 0 };
    let mut length = size_of::<libc::ucred>() as libc::socklen_t;
    // SAFETY: the call writes at most `length` bytes to `peer`, and both live through it.
    let result = unsafe {
        libc::getsockopt(
            stream.as_raw_fd(),
            libc::SOL_SOCKET,
            libc::SO_PEERCRED,
            (&raw mut peer).cast(),
            &raw mut length,
        )
    };
    if result != 0 {
        return Err(io::Error::last_os_error());
    }
    if peer.uid != rustix::process::geteuid().as_raw() {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the other end is another user's"));
    }
    Ok(peer.pid.unsigned_abs())
}

/// A connection to a server, whose calls block. It owns the socket and what has been read from that.
pub struct ServerStream {
    socket: UnixStream,
    reader: MessageReader,
    pid: u32,
}

impl ServerStream {
    /// A server that has not answered by now is stopped, or hangs.
    pub const TIMEOUT: Duration = Duration::from_secs(10);

    pub fn connect(folder: &SocketFolder, name: &SessionName) -> Result<Self, StreamError> {
        Self::new(folder.connect(name)?.ok_or(StreamError::NotRunning)?)
    }

    pub fn new(socket: UnixStream) -> Result<Self, StreamError> {
        let pid = peer_of(&socket)?;
        socket.set_nonblocking(false)?;
        socket.set_write_timeout(Some(Self::TIMEOUT))?;
        Ok(Self { socket, reader: MessageReader::default(), pid })
    }

    /// The process that listens on the socket, as the kernel tells it.
    pub fn pid(&self) -> u32 {
        self.pid
    }

    /// Another handle on the socket, to write to while this one is read.
    pub fn writer(&self) -> io::Result<UnixStream> {
        self.socket.try_clone()
    }

    /// This has to be read first. A server that closes before its greeting was on its way out.
    pub fn greeting(&mut self, timeout: Duration) -> Result<Greeting, StreamError> {
        match self.read(Some(timeout), MessageReader::greeting) {
            Err(StreamError::Closed) => Err(StreamError::NotRunning),
            outcome => outcome,
        }
    }

    pub fn send(&mut self, message: &ToServer) -> Result<(), StreamError> {
        self.send_any(message)
    }

    pub(super) fn send_any(&mut self, message: &impl Message) -> Result<(), StreamError> {
        let mut bytes = Vec::new();
        protocol::encode(message, &mut bytes);
        Ok(self.socket.write_all(&bytes)?)
    }

    pub fn receive(&mut self, timeout: Option<Duration>) -> Result<ToClient, StreamError> {
        self.receive_any(timeout)
    }

    pub(super) fn receive_any<M: Message>(&mut self, timeout: Option<Duration>) -> Result<M, StreamError> {
        self.read(timeout, MessageReader::message)
    }

    fn read<T>(
        &mut self,
        timeout: Option<Duration>,
        take: impl Fn(&mut MessageReader) -> Result<Option<T>, ProtocolError>,
    ) -> Result<T, StreamError> {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        loop {
            if let Some(item) = take(&mut self.reader)? {
                return Ok(item);
            }
            if let Some(deadline) = deadline {
                self.wait_until_readable(deadline)?;
            }
            match self.reader.fill(&self.socket) {
                Ok(0) => return Err(StreamError::Closed),
                Err(error) if error.kind() != ErrorKind::Interrupted => return Err(error.into()),
                _ => {}
            }
        }
    }

    fn wait_until_readable(&self, deadline: Instant) -> Result<(), StreamError> {
        use rustix::event::{PollFd, PollFlags, poll};

        let wait = || {
            let remaining = deadline.saturating_duration_since(Instant::now()).try_into().ok();
            poll(&mut [PollFd::new(&self.socket, PollFlags::IN)], remaining.as_ref())
        };
        match rustix::io::retry_on_intr(wait).map_err(io::Error::from)? {
            0 => Err(StreamError::TimedOut(self.pid)),
            _ => Ok(()),
        }
    }
}

impl AsFd for ServerStream {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.socket.as_fd()
    }
}
