//! Keycap's hold on the host: its raw mode, its input, and the signals that come with it.

use std::collections::VecDeque;
use std::io;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use libc::{SIGCONT, SIGHUP, SIGTSTP, SIGWINCH};
use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::io::Errno;
use rustix::stdio::{stdin, stdout};
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

use super::job::{ENDING_SIGNALS, Job};
use super::restore::{PanicHook, RawMode};
use super::writer::Writer;
use super::{Decoder, Modes, Wakeup, line};
use crate::protocol::Input;

/// Once told to end, Keycap waits this long for a host that has stopped reading.
const LAST_WORDS: Duration = Duration::from_secs(1);
/// Answers would reach the user's shell, so Keycap does not leave sooner than this after asking.
const ROUND_TRIP: Duration = Duration::from_millis(300);
/// Rust's own for a panic.
const PANIC_STATUS: u8 = 101;

pub enum Event {
    Input(Input),
    /// The app has news.
    Woken,
    Resized,
    /// SIGTSTP has come. The caller tidies its screen and calls [`Console::suspend`].
    Stopping,
    /// Others have had the screen.
    Resumed,
    /// With the status to exit with.
    Ended(u8),
}

pub struct Console {
    pub decoder: Decoder,
    escape_timeout: Duration,
    flow_control: bool,
    modes: Modes,
    raw: Option<RawMode>,
    hook: PanicHook,
    writer: Writer,
    wakeup: Arc<Wakeup>,
    signals: SignalDelivery<UnixStream, SignalOnly>,
    events: VecDeque<Event>,
    last_read: Instant,
    answers_due: Option<Instant>,
    ended: Option<Instant>,
}

impl Console {
    /// The host is not touched until [`Self::configure`].
    pub fn new(decoder: Decoder, wakeup: Arc<Wakeup>) -> io::Result<Self> {
        let (read, write) = UnixStream::pair()?;
        let signals = [SIGWINCH, SIGTSTP, SIGCONT].into_iter().chain(ENDING_SIGNALS);
        let panicked = wakeup.raising(|wakeup| wakeup.by_panic.store(true, Ordering::Release));
        Ok(Self {
            decoder,
            escape_timeout: Duration::ZERO,
            flow_control: false,
            modes: Modes::default(),
            raw: None,
            hook: PanicHook::install(move || panicked()),
            writer: Writer::start(wakeup.raising(|_| {}))?,
            wakeup,
            signals: SignalDelivery::with_pipe(read, write, SignalOnly, signals)?,
            events: VecDeque::new(),
            last_read: Instant::now(),
            answers_due: None,
            ended: None,
        })
    }

    /// Returns whether the host was taken anew, which loses its screen.
    pub fn configure(&mut self, modes: Modes, tty: &crate::config::Tty) -> io::Result<bool> {
        self.escape_timeout = Duration::from_millis(tty.escape_timeout as u64);
        let differs = self.raw.is_none() || modes != self.modes || tty.flow_control != self.flow_control;
        if differs {
            self.leave();
            (self.modes, self.flow_control) = (modes, tty.flow_control);
            self.enter(|_| {})?;
        }
        Ok(differs)
    }

    pub fn modes(&self) -> &Modes {
        &self.modes
    }

    /// Takes the host, after `first`, and once Keycap is in the foreground.
    fn enter(&mut self, first: impl FnOnce(&Job)) -> io::Result<()> {
        let job = Job::without_handlers();
        self.take_signals(false);
        if self.ended.is_some() {
            return Ok(());
        }
        first(&job);
        job.wait_for_foreground();
        drop(job);
        self.take_signals(false);
        self.decoder.ignores_num_lock = !self.modes.keypad_follows_child;
        let (input, output) = (stdin().try_clone_to_owned()?, stdout().try_clone_to_owned()?);
        self.raw = Some(RawMode::enter(input, output, &self.modes.leave, self.flow_control, &self.hook)?);
        self.writer.send(self.modes.enter.clone());
        Ok(())
    }

    fn leave(&mut self) {
        // After a panic the hook has done it.
        let Some(raw) = self.raw.take().filter(|_| !self.wakeup.by_panic.load(Ordering::Acquire)) else {
            return;
        };
        self.writer.send(self.modes.leave.clone());
        while let Some(deadline) = self
            .answers_due
            .filter(|&due| self.decoder.awaits_answers && self.ended.is_none() && Instant::now() < due)
        {
            self.poll(true, Some(deadline));
            self.events.extend(std::iter::from_fn(|| self.decoder.next(false)).map(Event::Input));
        }
        while !self.writer.is_idle() && self.ended.is_none_or(|ended| ended.elapsed() < LAST_WORDS) {
            self.poll(false, self.ended.map(|ended| ended + LAST_WORDS));
        }
        raw.finish();
    }

    /// Stops Keycap, and returns when it is continued.
    pub fn suspend(&mut self, whole_job: bool) -> io::Result<()> {
        self.leave();
        self.enter(|job| job.stop(whole_job))?;
        self.events.push_back(Event::Resumed);
        Ok(())
    }

    pub fn ask(&mut self, queries: &[u8]) {
        (self.decoder.awaits_answers, self.answers_due) = (true, Some(Instant::now() + ROUND_TRIP));
        self.send(queries.into());
    }

    pub fn send(&self, bytes: Vec<u8>) {
        self.writer.send(bytes);
    }

    /// Whether all that was sent has gone down the line.
    pub fn is_idle(&self) -> bool {
        self.writer.is_idle()
    }

    /// From now on, the line counts as busy until it can have carried what was sent at this speed.
    pub fn pace(&self, baud: u32) {
        self.writer.pace(baud);
    }

    /// An event that has come already.
    pub fn next_event(&mut self) -> Option<Event> {
        // The rest of a sequence may have come in time while Keycap was busy.
        let timed_out =
            self.escape_deadline().is_some_and(|deadline| deadline <= Instant::now()) && !line::has_input();
        self.events.pop_front().or_else(|| self.decoder.next(timed_out).map(Event::Input))
    }

    /// Returns when there may be an event, when the line has become idle, or at the deadline.
    pub fn wait(&mut self, deadline: Option<Instant>) {
        self.poll(true, deadline.into_iter().chain(self.escape_deadline()).min());
    }

    fn escape_deadline(&self) -> Option<Instant> {
        self.decoder.patience(self.escape_timeout).map(|patience| self.last_read + patience)
    }

    fn poll(&mut self, reading: bool, deadline: Option<Instant>) {
        let timeout =
            deadline.and_then(|it| Timespec::try_from(it.saturating_duration_since(Instant::now())).ok());
        let input = stdin();
        let mut fds = [
            PollFd::new(&self.wakeup.fd, PollFlags::IN),
            PollFd::new(self.signals.get_read(), PollFlags::IN),
            PollFd::new(&input, PollFlags::IN),
        ];
        let _ = rustix::event::poll(&mut fds[..2 + usize::from(reading)], timeout.as_ref());
        let [woken, signalled, readable] = fds.map(|fd| !fd.revents().is_empty());
        if woken {
            let _ = rustix::io::read(&self.wakeup.fd, &mut [0; 8]);
            self.events.extend(self.wakeup.by_app.swap(false, Ordering::AcqRel).then_some(Event::Woken));
            if self.wakeup.by_panic.load(Ordering::Acquire) {
                self.end(PANIC_STATUS);
            }
        }
        if signalled {
            self.take_signals(true);
        }
        if readable {
            self.read();
        }
    }

    fn take_signals(&mut self, heed_continue: bool) {
        for signal in self.signals.pending() {
            match signal {
                SIGWINCH => self.events.push_back(Event::Resized),
                SIGTSTP => self.events.push_back(Event::Stopping),
                // SIGSTOP gave no chance to leave, and the modes are left first because some of them stack.
                SIGCONT if heed_continue && self.raw.as_ref().is_some_and(|raw| raw.renew().is_ok()) => {
                    self.writer.send([&self.modes.leave[..], &self.modes.enter].concat());
                    self.events.push_back(Event::Resumed);
                }
                SIGCONT => {}
                _ => self.end(128 + signal as u8),
            }
        }
    }

    fn read(&mut self) {
        let mut buffer = [0; 4096];
        match rustix::io::read(stdin(), &mut buffer) {
            Ok(length @ 1..) => {
                self.decoder.feed(&buffer[..length]);
                self.last_read = Instant::now();
            }
            Err(Errno::INTR | Errno::AGAIN) => {}
            Ok(0) | Err(_) => self.end(128 + SIGHUP as u8),
        }
    }

    fn end(&mut self, status: u8) {
        self.ended.get_or_insert(Instant::now());
        self.events.push_back(Event::Ended(status));
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.leave();
    }
}
