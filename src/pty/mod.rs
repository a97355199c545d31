//! The child process and its non-blocking reads and writes.

mod child;
mod environment;
mod io_loop;
mod processes;
mod program;
mod scheduling;
mod termios;
#[cfg(test)]
mod tests;

use std::io;
use std::os::fd::BorrowedFd;
use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use portable_pty::{MasterPty, PtySize};
use rustix::fs::{Mode, OFlags};
use rustix::termios::LocalModes;

use child::Child;
use io_loop::IoLoop;
#[cfg(any(test, feature = "window"))]
pub use processes::is_stopped;
pub use processes::{Jobs, Process, directory_of};
pub use program::{Program, check_directory, detach_from_launcher, locate};
pub use termios::Control;

/// Hanging up waits this long for the child's own exit status.
const HANGUP_GRACE: Duration = Duration::from_millis(500);
const CANNOT_START_STATUS: u8 = 127;

/// A sink takes the child's output, on the pty's own thread.
pub trait Sink: Send + 'static {
    /// `reply` never blocks, so it can be called under a lock.
    fn output(&mut self, bytes: &[u8], reply: impl FnOnce(&[u8]));
    /// While this is false the pty is not read. [`Pty::resume`] says that it has changed.
    fn is_ready(&self) -> bool {
        true
    }
    /// This is called once, after the last of the child's own output.
    fn exited(&mut self, status: u8);
}

/// The size that the child is told, in cells and in pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WindowSize {
    pub cols: u16,
    pub rows: u16,
    pub pixel_width: u16,
    pub pixel_height: u16,
}

impl From<WindowSize> for PtySize {
    fn from(WindowSize { cols, rows, pixel_width, pixel_height }: WindowSize) -> Self {
        Self { cols, rows, pixel_width, pixel_height }
    }
}

/// A pseudoterminal with a child on it. It owns the child and two threads: `pty` moves the bytes, and
/// `child` waits for the exit.
pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    io_loop: Arc<IoLoop>,
    /// This is `None` until [`Self::start`].
    child: Option<Arc<Child>>,
    device: u64,
}

impl Pty {
    pub fn open(size: WindowSize, sink: impl Sink) -> io::Result<Self> {
        let master = portable_pty::native_pty_system().openpty(size.into()).map_err(io::Error::other)?.master;
        let (Some(fd), Some(name)) = (master.as_raw_fd(), master.tty_name()) else {
            return Err(io::Error::other("the new pty has no name"));
        };
        // portable-pty's reader and writer block, and dropping its writer types a newline and EOF.
        // SAFETY: `master` owns the descriptor and outlives this borrow.
        let fd = unsafe { BorrowedFd::borrow_raw(fd) }.try_clone_to_owned()?;
        let slave = rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;

        termios::enable_utf8(&slave)?;
        let device = rustix::fs::fstat(&slave)?.st_rdev;

        let io_loop = Arc::new(IoLoop::new(fd, slave)?);
        spawn_io_thread(Arc::clone(&io_loop), sink)?;
        Ok(Self { master, io_loop, child: None, device })
    }

    /// Starts the child. After an error, the sink hears of an exit with the status that a shell would give.
    pub fn start(&mut self, program: &Program, term: &str) -> io::Result<()> {
        let child = Child::spawn(program, term, self.io_loop.slave());
        let child = Arc::new(child.inspect_err(|_| self.io_loop.child_exited(CANNOT_START_STATUS))?);
        log::debug!("child {} started", child.id());
        spawn_child_thread(Arc::clone(&child), Arc::downgrade(&self.io_loop))?;
        self.child = Some(child);
        Ok(())
    }

    /// The name of the signal that has ended the child, if one has.
    pub fn fatal_signal(&self) -> Option<String> {
        let signal = self.child.as_ref()?.fatal_signal()?;
        Some(signal_hook::low_level::signal_name(signal).map_or(format!("signal {signal}"), Into::into))
    }

    /// The device number of the child's terminal.
    pub fn device(&self) -> u64 {
        self.device
    }

    /// Sends input to the child. This never blocks: what the child is not ready for waits in a queue.
    pub fn write(&self, bytes: &[u8]) {
        self.io_loop.write(bytes);
    }

    /// Answers a query, unless the child has left too many answers unread.
    pub fn reply(&self, bytes: &[u8]) {
        self.io_loop.reply(bytes);
    }

    /// Says that the sink is ready again.
    pub fn resume(&self) {
        self.io_loop.wake();
    }

    /// Returns the character that the child's tty has for `control`.
    pub fn control(&self, control: Control) -> u8 {
        self.io_loop.control(control)
    }

    /// Interrupts the child while the sink is not ready. Returns the output that this took from the pty,
    /// and whether no more from before the interrupt can follow.
    pub fn discard_and_interrupt(&self) -> (Vec<u8>, bool) {
        self.io_loop.discard_and_interrupt()
    }

    pub fn jobs(&self) -> Jobs {
        Jobs {
            child: self.child.as_ref().map_or(0, |child| child.id()),
            foreground: self.master.process_group_leader(),
        }
    }

    /// Whether the tty is in canonical mode, where the child takes whole lines.
    pub fn edits_lines(&self) -> bool {
        self.io_loop.local_modes().is_some_and(|modes| modes.contains(LocalModes::ICANON))
    }

    /// Whether the child takes whole lines without echoing them.
    pub fn is_reading_password(&self) -> bool {
        self.io_loop
            .local_modes()
            .is_some_and(|modes| modes.contains(LocalModes::ICANON) && !modes.contains(LocalModes::ECHO))
    }

    /// Returns the directory of the job in the foreground, or else the child's. It need not exist any more.
    pub fn directory(&self) -> Option<PathBuf> {
        let Jobs { child, foreground } = self.jobs();
        foreground.into_iter().chain([child]).find_map(directory_of)
    }

    pub fn resize(&self, size: WindowSize) {
        // It fails only on a pty that has been hung up, where nobody is left to tell.
        let _ = self.master.resize(size.into());
    }

    /// Sends SIGHUP, and no input. It waits for nothing: the pty closes when its thread has seen this.
    pub fn hang_up(self) -> Hangup {
        if let Some(child) = &self.child {
            log::debug!("hanging up on child {}", child.id());
            // Closing the pty signals too, but only after waking readers with an error.
            child.hang_up(self.master.process_group_leader());
        }
        self.io_loop.close();
        Hangup(self.child)
    }
}

/// A child that has been hung up on. It is reaped whether or not anyone waits for it.
pub struct Hangup(Option<Arc<Child>>);

impl Hangup {
    /// Waits a moment for the child's own exit status.
    pub fn status(self) -> u8 {
        self.0.map_or(CANNOT_START_STATUS, |child| child.status_within(HANGUP_GRACE))
    }
}

/// The thread holds the loop weakly, so that a child that outlives the hangup does not keep the pty open.
fn spawn_child_thread(child: Arc<Child>, io_loop: Weak<IoLoop>) -> io::Result<()> {
    thread::Builder::new().name("child".into()).spawn(move || {
        let status = child.wait();
        log::debug!("child {} exited with status {status}", child.id());
        if let Some(io_loop) = io_loop.upgrade() {
            io_loop.child_exited(status);
        }
    })?;
    Ok(())
}

fn spawn_io_thread(io_loop: Arc<IoLoop>, sink: impl Sink) -> io::Result<()> {
    thread::Builder::new().name("pty".into()).spawn(move || {
        scheduling::request_short_time_slice();
        io_loop.run(sink);
    })?;
    Ok(())
}
