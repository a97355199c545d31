//! A connection to an X server on which every request has a deadline.

use std::io::{self, IoSlice};

use rustix::event::{PollFd, PollFlags, Timespec};
use x11rb::reexports::x11rb_protocol::parse_display::ConnectAddress;
use x11rb::rust_connection::{DefaultStream, PollMode, RustConnection, Stream};
use x11rb::utils::RawFdContainer;

use super::{Process, timeout};

pub type XConnection = RustConnection<TimedStream>;

/// The socket to an X server. x11rb blocks only in [`Stream::poll`], so the deadline is there.
pub struct TimedStream {
    socket: DefaultStream,
    timeout: Timespec,
}

/// Connects to an Xvfb that was started with `-displayfd 1`. Returns the value for `DISPLAY` too.
#[track_caller]
pub fn connect_to_xvfb(server: &mut Process) -> (XConnection, String) {
    let number = server.first_line();
    let address = ConnectAddress::Socket(format!("/tmp/.X11-unix/X{number}"));
    let (socket, _) = DefaultStream::connect(&address).unwrap();
    let stream = TimedStream { socket, timeout: timeout().try_into().unwrap() };
    (RustConnection::connect_to_stream(stream, 0).unwrap(), format!(":{number}"))
}

impl Stream for TimedStream {
    fn poll(&self, mode: PollMode) -> io::Result<()> {
        let mut interest = PollFlags::empty();
        interest.set(PollFlags::IN, mode.readable());
        interest.set(PollFlags::OUT, mode.writable());
        let mut fds = [PollFd::new(&self.socket, interest)];
        let ready = rustix::io::retry_on_intr(|| rustix::event::poll(&mut fds, Some(&self.timeout)))?;
        // An error would not do, since some tests take one to mean that a window has gone.
        assert!(ready > 0, "gave up waiting for the X server to answer");
        Ok(())
    }

    fn read(&self, buffer: &mut [u8], fds: &mut Vec<RawFdContainer>) -> io::Result<usize> {
        self.socket.read(buffer, fds)
    }

    fn write(&self, buffer: &[u8], fds: &mut Vec<RawFdContainer>) -> io::Result<usize> {
        self.socket.write(buffer, fds)
    }

    fn write_vectored(&self, buffers: &[IoSlice<'_>], fds: &mut Vec<RawFdContainer>) -> io::Result<usize> {
        self.socket.write_vectored(buffers, fds)
    }
}
