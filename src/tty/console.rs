//! Reading from and writing to the host: its raw mode, its input, and the signals that come with it.

use std::collections::VecDeque;
use std::io;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::time::{Duration, Instant};

use libc::{SIGCONT, SIGHUP, SIGTSTP, SIGWINCH};
use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::io::Errno;
use rustix::stdio::{stdin, stdout};
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

use super::job::JobControl;
use super::restore::{PanicHook, RawMode};
use super::writer::HostWriter;
use super::{Decoder, HostModes, Wakeup, device};
use crate::client::TERMINATING_SIGNALS;
use crate::config::Tty;
use crate::protocol::Input;

/// Once told to end, Keycap waits this long for a host that has stopped reading.
const EXIT_FLUSH_TIMEOUT: Duration = Duration::from_secs(1);
/// Before it leaves the host, Keycap waits until this long after its queries for their replies. They would
/// otherwise reach the user's shell.
const REPLY_TIMEOUT: Duration = Duration::from_millis(300);
/// Rust exits with this status after a panic.
pub const PANIC_STATUS: u8 = 101;
pub const HANGUP_STATUS: u8 = 128 + SIGHUP as u8;

/// Something that the console's owner has to act on.
pub enum ConsoleEvent {
    Input(Input),
    /// The connection to the session has an event.
    Woken,
    Resized,
    /// SIGTSTP has come. The caller tidies its screen and calls [`Console::suspend`].
    Stopping,
    /// Keycap has been continued, and other programs may have drawn on the host meanwhile.
    Resumed,
    /// Keycap must exit with this status.
    Ended(u8),
}

/// The connection to the host on standard input and output. It owns the raw mode, the decoder, the writer
/// and the signal handlers, and it restores the host when it is dropped.
///
/// To enter the host is to make it raw and switch on the [`HostModes`]. To leave it is to undo both.
pub struct Console {
    pub decoder: Decoder,
    escape_timeout: Duration,
    flow_control: bool,
    modes: HostModes,
    /// This is `Some` between entering and leaving.
    raw_mode: Option<RawMode>,
    panic_hook: PanicHook,
    writer: HostWriter,
    wakeup: Arc<Wakeup>,
    signals: SignalDelivery<UnixStream, SignalOnly>,
    events: VecDeque<ConsoleEvent>,
    last_read: Instant,
    reply_deadline: Option<Instant>,
    /// When Keycap was first told to end.
    ended_at: Option<Instant>,
}

impl Console {
    /// The host is not touched until [`Self::configure`].
    pub fn new(decoder: Decoder, wakeup: Arc<Wakeup>) -> io::Result<Self> {
        let (read_end, write_end) = UnixStream::pair()?;
        let signals = [SIGWINCH, SIGTSTP, SIGCONT].into_iter().chain(TERMINATING_SIGNALS);
        let panic_wakeup = Arc::clone(&wakeup);
        let idle_wakeup = Arc::clone(&wakeup);
        Ok(Self {
            decoder,
            escape_timeout: Duration::ZERO,
            flow_control: false,
            modes: HostModes::default(),
            raw_mode: None,
            panic_hook: PanicHook::install(move || panic_wakeup.report_panic()),
            writer: HostWriter::start(move || idle_wakeup.wake())?,
            wakeup,
            signals: SignalDelivery::with_pipe(read_end, write_end, SignalOnly, signals)?,
            events: VecDeque::new(),
            last_read: Instant::now(),
            reply_deadline: None,
            ended_at: None,
        })
    }

    /// Returns whether the host had to be entered, which loses what was on its screen.
    pub fn configure(&mut self, modes: HostModes, tty: &Tty) -> io::Result<bool> {
        self.escape_timeout = Duration::from_millis(tty.escape_timeout as u64);
        if self.raw_mode.is_some() && modes == self.modes && tty.flow_control == self.flow_control {
            return Ok(false);
        }
        self.leave();
        self.modes = modes;
        self.flow_control = tty.flow_control;
        self.enter(|_| {})?;
        Ok(true)
    }

    pub fn modes(&self) -> &HostModes {
        &self.modes
    }

    /// Calls `before_entering`, waits for the foreground, and enters the host. It does none of that if Keycap
    /// has been told to end.
    fn enter(&mut self, before_entering: impl FnOnce(&JobControl)) -> io::Result<()> {
        let job_control = JobControl::remove_handlers();
        self.handle_signals();
        if self.ended_at.is_some() {
            return Ok(());
        }
        before_entering(&job_control);
        job_control.wait_for_foreground();
        drop(job_control);
        // This uses up the SIGCONT that ended the stop, which would otherwise enter the host a second time.
        self.handle_signals();

        self.decoder.ignores_num_lock = !self.modes.keypad_follows_child;
        let input = stdin().try_clone_to_owned()?;
        let output = stdout().try_clone_to_owned()?;
        let raw_mode = RawMode::enter(input, output, &self.modes.leave, self.flow_control, &self.panic_hook)?;
        self.raw_mode = Some(raw_mode);
        self.writer.send(self.modes.enter.clone());
        Ok(())
    }

    /// The next [`Self::configure`] enters the host again.
    pub fn leave(&mut self) {
        let Some(raw_mode) = self.raw_mode.take() else { return };
        // After a panic, the hook has restored the host already.
        if self.wakeup.has_panicked() {
            return;
        }
        self.writer.send(self.modes.leave.clone());
        self.wait_for_replies();
        self.flush();
        raw_mode.finish();
    }

    fn wait_for_replies(&mut self) {
        let Some(deadline) = self.reply_deadline else { return };
        while self.decoder.awaits_replies && self.ended_at.is_none() && Instant::now() < deadline {
            self.poll(true, Some(deadline));
            while let Some(input) = self.decoder.next(false) {
                self.events.push_back(ConsoleEvent::Input(input));
            }
        }
        if self.decoder.awaits_replies && Instant::now() >= deadline {
            log::warn!("the host never answered the queries; leaving it without the replies");
        }
    }

    /// Waits for the writer. The wait has a limit only once Keycap has been told to end.
    fn flush(&mut self) {
        while !self.writer.is_idle() {
            let deadline = self.ended_at.map(|ended_at| ended_at + EXIT_FLUSH_TIMEOUT);
            if deadline.is_some_and(|deadline| deadline <= Instant::now()) {
                return;
            }
            self.poll(false, deadline);
        }
    }

    /// Stops Keycap, and returns when it is continued.
    pub fn suspend(&mut self, whole_job: bool) -> io::Result<()> {
        self.leave();
        log::debug!("left the host in order to stop");
        self.enter(|job_control| job_control.stop(whole_job))?;
        if self.raw_mode.is_some() {
            log::info!("continued after a stop, and entered the host again");
        }
        self.events.push_back(ConsoleEvent::Resumed);
        Ok(())
    }

    /// Sends queries whose replies must be read before the host is left.
    pub fn send_queries(&mut self, queries: &[u8]) {
        self.decoder.awaits_replies = true;
        self.reply_deadline = Some(Instant::now() + REPLY_TIMEOUT);
        self.send(queries.into());
    }

    pub fn send(&self, bytes: Vec<u8>) {
        self.writer.send(bytes);
    }

    /// Whether everything that was sent has been transmitted.
    pub fn is_idle(&self) -> bool {
        self.writer.is_idle()
    }

    /// From now on, the console is not idle until what was sent can have been transmitted at this speed.
    pub fn throttle(&self, baud: u32) {
        self.writer.throttle(baud);
    }

    /// Whether [`Self::next_event`] has something other than input that is still being decoded.
    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    /// Returns an event that has come already, without waiting.
    pub fn next_event(&mut self) -> Option<ConsoleEvent> {
        if let Some(event) = self.events.pop_front() {
            return Some(event);
        }
        // The rest of a sequence may have come in time while Keycap was busy.
        let timed_out =
            self.escape_deadline().is_some_and(|deadline| deadline <= Instant::now()) && !device::has_input();
        self.decoder.next(timed_out).map(ConsoleEvent::Input)
    }

    /// Returns when there may be an event, when the console has become idle, or at the deadline.
    pub fn wait(&mut self, deadline: Option<Instant>) {
        self.poll(true, deadline.into_iter().chain(self.escape_deadline()).min());
    }

    /// When the decoder stops waiting for the rest of a sequence, if it has the start of one.
    fn escape_deadline(&self) -> Option<Instant> {
        self.decoder.timeout(self.escape_timeout).map(|timeout| self.last_read + timeout)
    }

    /// Waits for a wakeup, a signal or, with `reads_input`, the host's input, and handles what has come.
    fn poll(&mut self, reads_input: bool, deadline: Option<Instant>) {
        let remaining = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let timeout = remaining.and_then(|remaining| Timespec::try_from(remaining).ok());
        let mut fds = [
            PollFd::from_borrowed_fd(self.wakeup.fd(), PollFlags::IN),
            PollFd::new(self.signals.get_read(), PollFlags::IN),
            PollFd::from_borrowed_fd(stdin(), PollFlags::IN),
        ];
        let watched = if reads_input { &mut fds[..] } else { &mut fds[..2] };
        // A signal interrupts the call, and the caller's next one finds it in the pipe.
        let _ = rustix::event::poll(watched, timeout.as_ref());
        let [woken, signalled, readable] = fds.map(|fd| !fd.revents().is_empty());
        if woken {
            self.handle_wakeup();
        }
        if signalled {
            self.handle_signals();
        }
        if readable {
            self.read();
        }
    }

    fn handle_wakeup(&mut self) {
        self.wakeup.reset();
        if self.wakeup.take_session_changed() {
            self.events.push_back(ConsoleEvent::Woken);
        }
        if self.wakeup.has_panicked() {
            self.end(PANIC_STATUS);
        }
    }

    fn handle_signals(&mut self) {
        for signal in self.signals.pending() {
            match signal {
                SIGWINCH => self.events.push_back(ConsoleEvent::Resized),
                SIGTSTP => self.events.push_back(ConsoleEvent::Stopping),
                SIGCONT => self.reenter(),
                _ => {
                    let name = signal_hook::low_level::signal_name(signal).unwrap_or("a signal");
                    log::info!("ending because of {name}");
                    self.end(128 + signal as u8);
                }
            }
        }
    }

    /// Enters the host again after a SIGSTOP, which gave Keycap no chance to leave it.
    fn reenter(&mut self) {
        let Some(raw_mode) = &self.raw_mode else { return };
        if let Err(error) = raw_mode.apply() {
            log::warn!("cannot make the host raw again after SIGCONT: {error}");
            return;
        }
        log::info!("entered the host again after SIGCONT");
        // The modes are left first because some of them stack.
        self.writer.send([&self.modes.leave[..], &self.modes.enter].concat());
        self.events.push_back(ConsoleEvent::Resumed);
    }

    fn read(&mut self) {
        let mut buffer = [0; 4096];
        match rustix::io::read(stdin(), &mut buffer) {
            Ok(0) => self.hang_up("its input has ended"),
            Ok(length) => {
                self.decoder.feed(&buffer[..length]);
                self.last_read = Instant::now();
            }
            Err(Errno::INTR | Errno::AGAIN) => {}
            Err(error) => self.hang_up(error),
        }
    }

    /// A host that is gone ends Keycap as SIGHUP would.
    fn hang_up(&mut self, cause: impl std::fmt::Display) {
        log::info!("ending because the host is gone: {cause}");
        self.end(HANGUP_STATUS);
    }

    fn end(&mut self, status: u8) {
        if self.ended_at.is_none() {
            self.ended_at = Some(Instant::now());
        }
        self.events.push_back(ConsoleEvent::Ended(status));
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.leave();
    }
}
