//! Making the server's process, and cutting it loose from whatever started Keycap.
//!
//! The server is a fork with no exec. So it starts in a fraction of a millisecond, shares the client's memory
//! until either writes to it, and is always the very release that its first client is. A client that has
//! threads cannot fork, so for a further window it runs its own binary, which calls [`serve`].

use std::fs::File;
use std::io::{self, PipeWriter, Read, Write};
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};

use rustix::io::FdFlags;
use rustix::process::{Pid, WaitOptions};

use super::wakeup::Wakeup;
use super::{Server, ServerOptions, scope};
use crate::pty::detach_from_launcher;

/// Why there is no session.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error("cannot start a server: {0}")]
    Server(#[from] io::Error),
    #[error("cannot start {program}: {reason}")]
    Child { program: String, reason: String },
}

/// A server that this process has started, and so has to collect when it exits.
pub struct ServerProcess(Pid);

impl ServerProcess {
    /// Collects the server on a thread, whenever it exits. The receiver hears of that.
    pub fn collect(self) -> Receiver<()> {
        let (exited, receiver) = mpsc::channel();
        let collect = move || {
            self.wait();
            // A client that has stopped waiting need not be told.
            let _ = exited.send(());
        };
        if let Err(error) = std::thread::Builder::new().name("reaper".into()).spawn(collect) {
            log::warn!("no thread to collect the server with: {error}");
        }
        receiver
    }

    /// Blocks until the server has exited.
    fn wait(self) {
        // This fails only if the launcher has had the kernel collect children by itself.
        let _ = rustix::io::retry_on_intr(|| rustix::process::waitpid(Some(self.0), WaitOptions::empty()));
    }
}

/// Starts a server, and returns once its child runs or only waits for the window. Call this before any thread has been started.
pub fn start(options: ServerOptions) -> Result<(UnixStream, ServerProcess), StartError> {
    let (near_end, far_end) = UnixStream::pair()?;
    let (mut report, reporter) = io::pipe()?;
    let program = options.launch.program.name.display().to_string();

    // SAFETY: no other thread exists, so no lock is held in the copy. The copy never returns to the caller.
    let pid = unsafe { libc::fork() };
    if pid < 0 {
        return Err(io::Error::last_os_error().into());
    }
    let Some(pid) = Pid::from_raw(pid) else {
        let outcome = catch_unwind(AssertUnwindSafe(|| serve(options, far_end, reporter)));
        // SAFETY: this ends the process, and skips only the exit handlers that belong to the client.
        unsafe { libc::_exit(i32::from(outcome.is_err())) }
    };
    drop((options, far_end, reporter));

    let process = ServerProcess(pid);
    let mut reason = String::new();
    report.read_to_string(&mut reason)?;
    if reason.is_empty() {
        return Ok((near_end, process));
    }
    process.wait();
    Err(StartError::Child { program, reason })
}

/// The whole life of the server. If the child cannot be started, the reason goes to `reporter`.
pub fn serve(options: ServerOptions, founder: UnixStream, mut reporter: PipeWriter) {
    let mut own = vec![founder.as_raw_fd(), reporter.as_raw_fd()];
    own.extend(options.listener.iter().flat_map(|listener| listener.descriptors()));
    match set_up(options, founder, &own) {
        Ok(server) => {
            drop(reporter);
            server.run();
        }
        Err(error) => {
            // A client that has gone needs no reason.
            let _ = write!(reporter, "{error}");
        }
    }
}

fn set_up(options: ServerOptions, founder: UnixStream, own: &[RawFd]) -> io::Result<Server> {
    let mut foreign = foreign_descriptors(own);
    detach_from_launcher()?;
    // SAFETY: ignoring a signal runs no code. The hook program may close its pipe at any time.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
    // The name only helps those who read a list of processes.
    let _ = rustix::thread::set_name(c"keycap-server");
    replace_standard_streams(&options)?;
    std::panic::set_hook(Box::new(log_panic));

    if let Ok(listener) = &options.listener {
        listener.adopt()?;
    }
    // A child inherits what the launcher has opened for it, unless it could keep that open for weeks.
    if options.is_named {
        drop(take_over(std::mem::take(&mut foreign)));
        scope::enter_own(&[]);
    }
    let wakeup = Wakeup::new()?;
    wakeup.catch_signals()?;
    let server = Server::new(options, founder, wakeup);
    let mut foreign = take_over(foreign);
    let mut server = server?;
    if !server.session.has_started() {
        foreign.retain(|fd| rustix::io::fcntl_getfd(fd).is_ok_and(|flags| !flags.contains(FdFlags::CLOEXEC)));
        server.inherited = foreign;
    }
    Ok(server)
}

/// A server that kept its launcher's streams would hang `$(keycap ...)` and `ssh host keycap ...`.
fn replace_standard_streams(options: &ServerOptions) -> io::Result<()> {
    let null = File::options().read(true).write(true).open("/dev/null")?;
    let is_logging = log::max_level() != log::LevelFilter::Off;
    let log = match &options.listener {
        Ok(listener) if is_logging => listener.folder().append_to(&format!("{}.log", options.name)).ok(),
        _ => None,
    };
    rustix::stdio::dup2_stdin(&null)?;
    rustix::stdio::dup2_stdout(&null)?;
    rustix::stdio::dup2_stderr(log.as_ref().unwrap_or(&null))?;
    log::info!("the server of Keycap {} is process {}", env!("CARGO_PKG_VERSION"), std::process::id());
    Ok(())
}

/// A panic's message can quote what was typed or shown, so only its place is logged.
fn log_panic(panic: &std::panic::PanicHookInfo) {
    if let Some(location) = panic.location() {
        log::error!("a panic at {location}");
    }
}

/// The open descriptors that are the client's or its launcher's, but for the standard streams.
fn foreign_descriptors(own: &[RawFd]) -> Vec<RawFd> {
    let listed: Vec<RawFd> = match std::fs::read_dir("/proc/self/fd") {
        Ok(entries) => {
            entries.flatten().filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect()
        }
        Err(_) => (0..1024).collect(),
    };
    // SAFETY: asking for a descriptor's flags changes nothing. It leaves out the one that read the list.
    let is_open = |&fd: &RawFd| unsafe { libc::fcntl(fd, libc::F_GETFD) } >= 0;
    listed.into_iter().filter(|fd| *fd > libc::STDERR_FILENO && !own.contains(fd)).filter(is_open).collect()
}

fn take_over(foreign: Vec<RawFd>) -> Vec<OwnedFd> {
    // SAFETY: each descriptor is open, and whatever owns it is in the client's frames of the stack, which never
    // run again.
    foreign.into_iter().map(|fd| unsafe { OwnedFd::from_raw_fd(fd) }).collect()
}
