//! The child process and its non-blocking reads and writes.

mod child;
mod link;
mod processes;
mod scheduling;
#[cfg(test)]
mod tests;

use std::io;
use std::os::fd::BorrowedFd;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use portable_pty::{MasterPty, PtySize};
use rustix::fs::{Mode, OFlags};
use rustix::termios::{InputModes, LocalModes, OptionalActions};

use child::Child;
pub use child::Program;
pub use link::Control;
use link::Link;
pub use processes::Process;

/// How long closing waits for the child's own exit status.
const HANGUP_GRACE: Duration = Duration::from_millis(500);

/// Takes the child's output, on the pty's own thread.
pub trait Sink: Send + 'static {
    /// `reply` never blocks, so it can be called under a lock.
    fn output(&mut self, bytes: &[u8], reply: impl FnOnce(&[u8]));
    /// While this is false the pty is not read. [`Pty::resume`] says that it has changed.
    fn is_ready(&self) -> bool {
        true
    }
    /// Called once, after the last of the child's own output.
    fn exited(&mut self, status: u8);
}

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

pub struct Pty {
    master: Box<dyn MasterPty + Send>,
    link: Arc<Link>,
    child: Arc<Child>,
    reader: JoinHandle<()>,
}

impl Pty {
    pub fn spawn(program: &Program, term: &str, size: WindowSize, sink: impl Sink) -> io::Result<Self> {
        let master = portable_pty::native_pty_system().openpty(size.into()).map_err(io::Error::other)?.master;
        let (Some(fd), Some(name)) = (master.as_raw_fd(), master.tty_name()) else {
            return Err(io::Error::other("the new pty has no name"));
        };
        // portable-pty's reader and writer block, and dropping its writer types a newline and EOF.
        // SAFETY: `master` owns the descriptor and outlives this borrow.
        let fd = unsafe { BorrowedFd::borrow_raw(fd) }.try_clone_to_owned()?;
        let slave = rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty())?;

        // Without this, Backspace in `cat` erases one byte of a character.
        let mut termios = rustix::termios::tcgetattr(&slave)?;
        termios.input_modes.insert(InputModes::IUTF8);
        rustix::termios::tcsetattr(&slave, OptionalActions::Now, &termios)?;

        let child = Arc::new(Child::spawn(program, term, &slave)?);
        let link = Arc::new(Link::new(fd, slave)?);
        let (waited, told) = (child.clone(), Arc::downgrade(&link));
        thread::Builder::new().name("child".into()).spawn(move || {
            let status = waited.wait();
            told.upgrade().inspect(|link| link.child_exited(status));
        })?;
        let served = link.clone();
        let reader = thread::Builder::new().name("pty".into()).spawn(move || {
            scheduling::ask_for_short_turns();
            served.serve(sink)
        })?;
        Ok(Self { master, link, child, reader })
    }

    /// Never blocks: what the child is not ready for waits in a queue.
    pub fn write(&self, bytes: &[u8]) {
        self.link.write(bytes);
    }

    /// Answers a query, unless the child has left too many answers unread.
    pub fn reply(&self, bytes: &[u8]) {
        self.link.reply(bytes);
    }

    pub fn resume(&self) {
        self.link.wake();
    }

    /// The character that the child's tty has for it.
    pub fn control(&self, control: Control) -> u8 {
        self.link.control(control)
    }

    /// Interrupts, for a sink that is not ready. Returns the output that had not been read, and whether no
    /// more from before the interrupt can follow.
    pub fn discard_and_interrupt(&self) -> (Vec<u8>, bool) {
        self.link.discard_and_interrupt()
    }

    /// The child, which leads the session, and the job in the foreground.
    pub fn leaders(&self) -> (i32, Option<i32>) {
        (self.child.id(), self.master.process_group_leader())
    }

    pub fn edits_lines(&self) -> bool {
        self.link.local_modes().is_some_and(|modes| modes.contains(LocalModes::ICANON))
    }

    /// Whether the child takes whole lines without echoing them.
    pub fn is_reading_password(&self) -> bool {
        self.link
            .local_modes()
            .is_some_and(|modes| modes & (LocalModes::ECHO | LocalModes::ICANON) == LocalModes::ICANON)
    }

    /// That of the job in the foreground, or else the child's. It need not exist any more.
    pub fn directory(&self) -> Option<PathBuf> {
        let (child, foreground) = self.leaders();
        foreground
            .into_iter()
            .chain([child])
            .find_map(|id| std::fs::read_link(format!("/proc/{id}/cwd")).ok())
    }

    pub fn resize(&self, size: WindowSize) {
        // It fails only on a pty that has been hung up, where nobody is left to tell.
        let _ = self.master.resize(size.into());
    }

    /// Sends SIGHUP, and no input. Returns the child's exit status.
    pub fn hang_up(self) -> u8 {
        // Closing the pty signals too, but only after waking readers with an error.
        self.child.hang_up(self.master.process_group_leader());
        self.link.close();
        let _ = self.reader.join();
        drop((self.master, self.link));
        self.child.status_within(HANGUP_GRACE)
    }
}
