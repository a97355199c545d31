//! Writing to a server without waiting for it, so that a client can always be closed.

use std::collections::VecDeque;
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::{Condvar, Mutex};
use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;
use rustix::net::SendFlags;

use crate::protocol::{self, ToServer};

/// A server that reads at all takes the longest paste in less time.
const SEND_TIMEOUT: Duration = Duration::from_secs(2);

/// The writing end of a connection. It owns the bytes that the socket has had no room for.
pub struct Sender {
    socket: UnixStream,
    /// While this is not empty, a thread is at work on it.
    backlog: Mutex<VecDeque<u8>>,
    emptied: Condvar,
}

impl Sender {
    pub fn new(socket: UnixStream) -> Self {
        Self { socket, backlog: Mutex::default(), emptied: Condvar::new() }
    }

    /// Errors are ignored, since the reading thread learns of them too.
    pub fn send(self: &Arc<Self>, message: &ToServer) {
        let mut bytes = Vec::new();
        protocol::encode(message, &mut bytes);
        let mut backlog = self.backlog.lock();
        if !backlog.is_empty() {
            backlog.extend(bytes);
            return;
        }
        *backlog = bytes.into();
        self.write(&mut backlog);
        if backlog.is_empty() {
            return;
        }
        let sender = self.clone();
        if let Err(error) =
            std::thread::Builder::new().name("backlog".into()).spawn(move || sender.write_backlog())
        {
            log::warn!("no thread to write to the server: {error}");
            self.shut_down();
        }
    }

    pub fn wait_until_sent(&self) {
        self.emptied.wait_while_for(&mut self.backlog.lock(), |backlog| !backlog.is_empty(), SEND_TIMEOUT);
    }

    /// Ends the connection, and with it the threads that use it.
    pub fn shut_down(&self) {
        // It fails only if the connection has ended already.
        let _ = self.socket.shutdown(Shutdown::Both);
    }

    fn write_backlog(&self) {
        loop {
            let _ = rustix::event::poll(&mut [PollFd::new(&self.socket, PollFlags::OUT)], None);
            let mut backlog = self.backlog.lock();
            self.write(&mut backlog);
            if backlog.is_empty() {
                self.emptied.notify_all();
                return;
            }
        }
    }

    /// Writes as much as the socket takes now.
    fn write(&self, backlog: &mut VecDeque<u8>) {
        while !backlog.is_empty() {
            let (front, _) = backlog.as_slices();
            match rustix::net::send(&self.socket, front, SendFlags::DONTWAIT | SendFlags::NOSIGNAL) {
                Ok(length) => {
                    backlog.drain(..length);
                }
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => return,
                Err(_) => break,
            }
        }
        *backlog = VecDeque::new();
    }
}
