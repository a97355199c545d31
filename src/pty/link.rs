//! Moving bytes to and from the pty without ever blocking on the child.

use std::collections::VecDeque;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use rustix::event::{EventfdFlags, PollFd, PollFlags};
use rustix::io::Errno;
use rustix::termios::{Action, LocalModes, QueueSelector, SpecialCodeIndex};

use super::Sink;

/// A child that sends queries and never reads the replies gets no more than this queued.
const MAX_QUEUED_REPLIES: usize = 1 << 20;
/// More than the kernel buffers for a pty, so all that the child wrote, but not all that a process it
/// left behind may go on writing.
const MAX_OUTPUT_AFTER_EXIT: usize = 1 << 20;
/// How much is read before queued input gets its turn.
const READ_TURN: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Interrupt,
    Quit,
    Stop,
    EndOfFile,
}

/// Why reading stopped.
#[derive(PartialEq, Eq)]
enum Halt {
    NoMoreForNow,
    Paused,
    Closed,
}

#[derive(Default)]
struct Queue {
    bytes: VecDeque<u8>,
    replies: usize,
}

pub struct Link {
    master: OwnedFd,
    /// Held open so that reads go on working while the child has its end closed.
    slave: OwnedFd,
    wakeup: OwnedFd,
    queue: Mutex<Queue>,
    status: OnceLock<u8>,
    closed: AtomicBool,
}

impl Link {
    pub fn new(master: OwnedFd, slave: OwnedFd) -> io::Result<Self> {
        rustix::io::ioctl_fionbio(&master, true)?;
        let wakeup = rustix::event::eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?;
        Ok(Self {
            master,
            slave,
            wakeup,
            queue: Mutex::default(),
            status: OnceLock::new(),
            closed: false.into(),
        })
    }

    pub fn write(&self, bytes: &[u8]) {
        // The tty would go on echoing it over the child's last output.
        if self.status.get().is_some() {
            return;
        }
        let mut queue = self.queue.lock();
        // Ctrl-C would wait behind a paste that nobody reads. The tty discards input at a signal
        // anyway, so doing that here first changes nothing else.
        if matches!(bytes, &[byte] if !queue.bytes.is_empty() && self.discards_input(byte)) {
            *queue = Queue::default();
            let _ = rustix::termios::tcflush(&self.slave, QueueSelector::IFlush);
        }
        self.send(&mut queue, bytes);
    }

    /// What the child does not take at once is left to the pty's thread.
    fn send(&self, queue: &mut Queue, bytes: &[u8]) {
        queue.bytes.extend(bytes);
        self.flush(queue);
        if !queue.bytes.is_empty() {
            self.wake();
        }
    }

    /// Asked of the master, since `login` hangs up every earlier descriptor of the slave.
    pub fn local_modes(&self) -> Option<LocalModes> {
        rustix::termios::tcgetattr(&self.master).ok().map(|termios| termios.local_modes)
    }

    pub fn control(&self, control: Control) -> u8 {
        let (index, usual) = match control {
            Control::Interrupt => (SpecialCodeIndex::VINTR, 0x03),
            Control::Quit => (SpecialCodeIndex::VQUIT, 0x1c),
            Control::Stop => (SpecialCodeIndex::VSUSP, 0x1a),
            Control::EndOfFile => (SpecialCodeIndex::VEOF, 0x04),
        };
        let set = rustix::termios::tcgetattr(&self.master).ok().map(|termios| termios.special_codes[index]);
        set.filter(|&byte| byte != libc::_POSIX_VDISABLE).unwrap_or(usual)
    }

    /// The child's writes are stopped meanwhile, and the signal is sent at once rather than typed. So all
    /// that comes afterwards, such as the shell's prompt, was written after the interrupt.
    pub fn discard_and_interrupt(&self) -> (Vec<u8>, bool) {
        let _ = rustix::termios::tcflow(&self.slave, Action::OOff);
        let (mut waiting, mut buffer) = (Vec::new(), [0; 4096]);
        while waiting.len() < MAX_OUTPUT_AFTER_EXIT
            && let Ok(length @ 1..) = rustix::io::read(&self.master, &mut buffer)
        {
            waiting.extend(&buffer[..length]);
        }
        let makes_signals = self.local_modes().is_some_and(|modes| modes.contains(LocalModes::ISIG));
        // SAFETY: the descriptor is open, and this request takes a number, not a pointer.
        let signalled = makes_signals
            && unsafe { libc::ioctl(self.master.as_raw_fd(), libc::TIOCSIG, libc::SIGINT) } == 0;
        let _ = rustix::termios::tcflow(&self.slave, Action::OOn);
        if !signalled {
            self.write(&[self.control(Control::Interrupt)]);
        }
        (waiting, signalled)
    }

    fn discards_input(&self, byte: u8) -> bool {
        let signals = [SpecialCodeIndex::VINTR, SpecialCodeIndex::VQUIT, SpecialCodeIndex::VSUSP];
        rustix::termios::tcgetattr(&self.master).is_ok_and(|termios| {
            termios.local_modes & (LocalModes::ISIG | LocalModes::NOFLSH) == LocalModes::ISIG
                && byte != libc::_POSIX_VDISABLE
                && signals.into_iter().any(|index| termios.special_codes[index] == byte)
        })
    }

    pub fn reply(&self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let mut queue = self.queue.lock();
        if queue.replies + bytes.len() <= MAX_QUEUED_REPLIES {
            queue.replies += bytes.len();
            self.send(&mut queue, bytes);
        }
    }

    fn flush(&self, queue: &mut Queue) {
        while !queue.bytes.is_empty() {
            match rustix::io::write(&self.master, queue.bytes.as_slices().0) {
                Ok(0) | Err(Errno::AGAIN) => return,
                Ok(written) => drop(queue.bytes.drain(..written)),
                Err(Errno::INTR) => {}
                Err(_) => break,
            }
        }
        queue.bytes.clear();
        queue.bytes.shrink_to(4096);
        queue.replies = 0;
    }

    pub fn child_exited(&self, status: u8) {
        self.status.get_or_init(|| status);
        self.wake();
    }

    pub fn close(&self) {
        self.closed.store(true, Ordering::Release);
        self.wake();
    }

    pub fn wake(&self) {
        // It fails only when the counter is full, and then the thread is waking already.
        let _ = rustix::io::write(&self.wakeup, &1u64.to_ne_bytes());
    }

    /// Runs until [`Self::close`].
    pub fn serve(&self, mut sink: impl Sink) {
        let mut buffer = vec![0; READ_TURN];
        let (mut readable, mut exit_reported, mut after_exit) = (true, false, MAX_OUTPUT_AFTER_EXIT);
        while !self.closed.load(Ordering::Acquire) {
            if !exit_reported
                && let Some(&status) = self.status.get()
                && self.read(&mut buffer, &mut after_exit, &mut sink) != Halt::Paused
            {
                sink.exited(status);
                exit_reported = true;
            }
            let reading = if sink.is_ready() { PollFlags::IN } else { PollFlags::empty() };
            let writing =
                if self.queue.lock().bytes.is_empty() { PollFlags::empty() } else { PollFlags::OUT };
            let mut fds =
                [PollFd::new(&self.wakeup, PollFlags::IN), PollFd::new(&self.master, reading | writing)];
            if rustix::event::poll(&mut fds[..1 + usize::from(readable)], None).is_err() {
                continue;
            }
            if !fds[0].revents().is_empty() {
                let _ = rustix::io::read(&self.wakeup, &mut [0; 8]);
            }
            if fds[1].revents().contains(PollFlags::OUT) {
                self.flush(&mut self.queue.lock());
            }
            if !fds[1].revents().difference(PollFlags::OUT).is_empty() {
                readable = self.read(&mut buffer, &mut { READ_TURN }, &mut sink) != Halt::Closed;
            }
        }
    }

    /// Reads what is waiting, until about `budget` bytes are spent.
    fn read(&self, buffer: &mut [u8], budget: &mut usize, sink: &mut impl Sink) -> Halt {
        while sink.is_ready() {
            if *budget == 0 {
                return Halt::NoMoreForNow;
            }
            match rustix::io::read(&self.master, &mut *buffer) {
                Ok(length @ 1..) => {
                    *budget = budget.saturating_sub(length);
                    sink.output(&buffer[..length], |replies| self.reply(replies));
                }
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => return Halt::NoMoreForNow,
                Ok(0) | Err(_) => return Halt::Closed,
            }
        }
        Halt::Paused
    }
}
