//! Moving bytes to and from the pty without ever blocking on the child.

use std::collections::VecDeque;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use rustix::event::{EventfdFlags, PollFd, PollFlags};
use rustix::io::Errno;
use rustix::termios::{Action, LocalModes, QueueSelector};

use super::Sink;
use super::termios::{self, Control};

/// A child that sends queries and never reads the replies gets no more than this queued.
const MAX_QUEUED_REPLIES: usize = 1 << 20;
/// This is more than the kernel buffers for a pty. So it covers all that the child wrote, but not all
/// that a process it left behind may go on writing.
const MAX_OUTPUT_AFTER_EXIT: usize = 1 << 20;
/// This much is read before queued input gets its turn.
const READ_TURN: usize = 64 << 10;
/// An empty queue keeps no more memory than this, however large the last paste was.
const IDLE_QUEUE_CAPACITY: usize = 4096;

/// Why reading stopped.
#[derive(PartialEq, Eq)]
enum ReadOutcome {
    /// Nothing more is waiting, or the budget is spent.
    NoMoreForNow,
    /// The sink is not ready.
    Paused,
    Closed,
}

/// The bytes that the child has not taken yet.
#[derive(Default)]
struct InputQueue {
    bytes: VecDeque<u8>,
    /// This many bytes of replies have been queued since the queue was last empty.
    reply_bytes: usize,
}

/// What [`IoLoop::poll`] found ready.
struct Readiness {
    woken: bool,
    writable: bool,
    /// An error or a hangup counts too, since a read then reports it.
    readable: bool,
}

/// The loop that the pty's thread runs, and that other threads write to. It owns both ends of the pty
/// and the queue of input for the child.
pub struct IoLoop {
    master: OwnedFd,
    /// The slave is held open so that reads go on working while the child has its end closed.
    slave: OwnedFd,
    /// A write to this eventfd ends the loop's wait.
    wakeup: OwnedFd,
    queue: Mutex<InputQueue>,
    exit_status: OnceLock<u8>,
    closed: AtomicBool,
}

impl IoLoop {
    pub fn new(master: OwnedFd, slave: OwnedFd) -> io::Result<Self> {
        rustix::io::ioctl_fionbio(&master, true)?;
        let wakeup = rustix::event::eventfd(0, EventfdFlags::CLOEXEC | EventfdFlags::NONBLOCK)?;
        Ok(Self {
            master,
            slave,
            wakeup,
            queue: Mutex::default(),
            exit_status: OnceLock::new(),
            closed: AtomicBool::new(false),
        })
    }

    pub fn slave(&self) -> &OwnedFd {
        &self.slave
    }

    pub fn write(&self, bytes: &[u8]) {
        // The tty would go on echoing input over the child's last output.
        if self.exit_status.get().is_some() {
            return;
        }
        let mut queue = self.queue.lock();
        // Ctrl-C would wait behind a paste that nobody reads. The tty discards input at a signal
        // anyway, so doing that here first changes nothing else.
        if let &[byte] = bytes
            && !queue.bytes.is_empty()
            && termios::discards_input(&self.master, byte)
        {
            *queue = InputQueue::default();
            let _ = rustix::termios::tcflush(&self.slave, QueueSelector::IFlush);
        }
        self.send(&mut queue, bytes);
    }

    /// What the child does not take at once is left to the pty's thread.
    fn send(&self, queue: &mut InputQueue, bytes: &[u8]) {
        queue.bytes.extend(bytes);
        self.flush(queue);
        if !queue.bytes.is_empty() {
            self.wake();
        }
    }

    pub fn local_modes(&self) -> Option<LocalModes> {
        termios::local_modes(&self.master)
    }

    pub fn control(&self, control: Control) -> u8 {
        termios::control_character(&self.master, control)
    }

    /// A child that has turned signals off expects the character, and goes on writing until it acts on that.
    /// Its writes are not stopped, since Linux can drop a line end from a write that is stopped midway.
    pub fn discard_and_interrupt(&self) -> (Vec<u8>, bool) {
        let takes_signals = self.local_modes().is_some_and(|modes| modes.contains(LocalModes::ISIG));
        let (unread, signalled) = if takes_signals { self.discard_and_signal() } else { (Vec::new(), false) };
        if !signalled {
            self.write(&[self.control(Control::Interrupt)]);
        }
        (unread, signalled)
    }

    /// The child's writes are stopped meanwhile, and the signal is sent at once rather than typed. So all
    /// that comes afterwards, such as the shell's prompt, was written after the interrupt.
    fn discard_and_signal(&self) -> (Vec<u8>, bool) {
        let _ = rustix::termios::tcflow(&self.slave, Action::OOff);
        let unread = self.take_unread_output();
        let signalled = self.send_interrupt_signal();
        let _ = rustix::termios::tcflow(&self.slave, Action::OOn);
        (unread, signalled)
    }

    fn take_unread_output(&self) -> Vec<u8> {
        let mut unread = Vec::new();
        let mut buffer = [0; 4096];
        while unread.len() < MAX_OUTPUT_AFTER_EXIT {
            let Ok(length @ 1..) = rustix::io::read(&self.master, &mut buffer) else {
                break;
            };
            unread.extend(&buffer[..length]);
        }
        unread
    }

    /// Returns whether SIGINT was sent.
    fn send_interrupt_signal(&self) -> bool {
        // SAFETY: the descriptor is open, and this request takes a number, not a pointer.
        let result = unsafe { libc::ioctl(self.master.as_raw_fd(), libc::TIOCSIG, libc::SIGINT) };
        result == 0
    }

    pub fn reply(&self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let mut queue = self.queue.lock();
        if queue.reply_bytes + bytes.len() <= MAX_QUEUED_REPLIES {
            queue.reply_bytes += bytes.len();
            self.send(&mut queue, bytes);
        }
    }

    fn flush(&self, queue: &mut InputQueue) {
        while !queue.bytes.is_empty() {
            let (front, _) = queue.bytes.as_slices();
            match rustix::io::write(&self.master, front) {
                Ok(0) | Err(Errno::AGAIN) => return,
                Ok(written) => {
                    queue.bytes.drain(..written);
                }
                Err(Errno::INTR) => {}
                Err(_) => break,
            }
        }
        queue.bytes.clear();
        queue.bytes.shrink_to(IDLE_QUEUE_CAPACITY);
        queue.reply_bytes = 0;
    }

    pub fn child_exited(&self, status: u8) {
        self.exit_status.get_or_init(|| status);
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
    pub fn run(&self, mut sink: impl Sink) {
        let mut buffer = vec![0; READ_TURN];
        let mut master_is_open = true;
        let mut exit_reported = false;
        let mut budget_after_exit = MAX_OUTPUT_AFTER_EXIT;
        while !self.closed.load(Ordering::Acquire) {
            if !exit_reported && let Some(&status) = self.exit_status.get() {
                let outcome = self.read(&mut buffer, &mut budget_after_exit, &mut sink);
                if outcome != ReadOutcome::Paused {
                    sink.exited(status);
                    exit_reported = true;
                }
            }
            let Ok(ready) = self.poll(master_is_open, sink.is_ready()) else {
                continue;
            };
            if ready.woken {
                let _ = rustix::io::read(&self.wakeup, &mut [0; 8]);
            }
            if ready.writable {
                self.flush(&mut self.queue.lock());
            }
            if ready.readable {
                let mut budget = READ_TURN;
                let outcome = self.read(&mut buffer, &mut budget, &mut sink);
                master_is_open = outcome != ReadOutcome::Closed;
            }
        }
    }

    /// Blocks until there is something to do.
    fn poll(&self, master_is_open: bool, wants_output: bool) -> io::Result<Readiness> {
        let has_input = !self.queue.lock().bytes.is_empty();
        let mut interest = PollFlags::empty();
        interest.set(PollFlags::IN, wants_output);
        interest.set(PollFlags::OUT, has_input);
        let mut fds = [PollFd::new(&self.wakeup, PollFlags::IN), PollFd::new(&self.master, interest)];
        // A closed master is always ready, so watching it would make the loop spin.
        let watched = if master_is_open { &mut fds[..] } else { &mut fds[..1] };
        rustix::event::poll(watched, None)?;
        let [wakeup, master] = fds.map(|fd| fd.revents());
        Ok(Readiness {
            woken: !wakeup.is_empty(),
            writable: master.contains(PollFlags::OUT),
            readable: !master.difference(PollFlags::OUT).is_empty(),
        })
    }

    /// Reads what is waiting, until about `budget` bytes are spent.
    fn read(&self, buffer: &mut [u8], budget: &mut usize, sink: &mut impl Sink) -> ReadOutcome {
        while sink.is_ready() {
            if *budget == 0 {
                return ReadOutcome::NoMoreForNow;
            }
            match rustix::io::read(&self.master, &mut *buffer) {
                Ok(length @ 1..) => {
                    *budget = budget.saturating_sub(length);
                    sink.output(&buffer[..length], |replies| self.reply(replies));
                }
                Err(Errno::INTR) => {}
                Err(Errno::AGAIN) => return ReadOutcome::NoMoreForNow,
                Ok(0) | Err(_) => return ReadOutcome::Closed,
            }
        }
        ReadOutcome::Paused
    }
}
