//! Ending the server's wait from another thread, or from a signal.

use std::io::{self, Read};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
use rustix::net::SendFlags;

use crate::session::Waker;

/// The signals that have come since the last look.
pub struct Signals {
    pub terminate: bool,
    pub restore_socket: bool,
}

/// A pair of sockets. A byte written to one makes the other readable, which is all that a signal's handler
/// can do.
pub struct Wakeup {
    read_end: UnixStream,
    write_end: Arc<UnixStream>,
    terminate: Arc<AtomicBool>,
    restore_socket: Arc<AtomicBool>,
}

impl Wakeup {
    pub fn new() -> io::Result<Self> {
        let (read_end, write_end) = UnixStream::pair()?;
        read_end.set_nonblocking(true)?;
        write_end.set_nonblocking(true)?;
        Ok(Self {
            read_end,
            write_end: Arc::new(write_end),
            terminate: Arc::default(),
            restore_socket: Arc::default(),
        })
    }

    pub fn catch_signals(&self) -> io::Result<()> {
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2] {
            let flag = if signal == SIGUSR1 { &self.restore_socket } else { &self.terminate };
            signal_hook::flag::register(signal, flag.clone())?;
            signal_hook::low_level::pipe::register(signal, self.write_end.try_clone()?)?;
        }
        Ok(())
    }

    pub fn waker(&self) -> Waker {
        let write_end = self.write_end.clone();
        Arc::new(move || {
            // The write fails only when the socket is full, and then the wait has ended already.
            let _ = rustix::net::send(&write_end, &[0], SendFlags::NOSIGNAL);
        })
    }

    pub fn reset(&self) -> Signals {
        // Whatever is left over ends the next wait, and is read then.
        let _ = (&self.read_end).read(&mut [0; 256]);
        Signals {
            terminate: self.terminate.swap(false, Ordering::AcqRel),
            restore_socket: self.restore_socket.swap(false, Ordering::AcqRel),
        }
    }
}

impl AsFd for Wakeup {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.read_end.as_fd()
    }
}
