//! The processes behind a debugger. It says nothing when it goes, so its process is watched.

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use crate::pty::{Jobs, Process};
use crate::session::waker::Waker;

/// A job that ends sooner than this after a marker only printed the marker. Likewise, a marker that is read
/// sooner than this after the debugger ended was that debugger's last.
const MARKER_DELAY: Duration = Duration::from_millis(500);

/// How the names of other debuggers' processes start, and that of the usual relay.
const OTHER_SENDERS: [&str; 4] = ["lldb", "perl", "python", "ssh"];

/// The programs through which a gdb can be reached that is not in the foreground itself.
const RELAYS: &str = "adb doas docker et incus kubectl lxc machinectl mosh-client multipass nerdctl nsenter \
    picocom podman run0 script socat ssh su sudo telnet tio tsh";

/// What a background thread has found out. The numbers are process ids.
enum ProcessEvent {
    Found {
        process: Option<Process>,
        has_only_shells: bool,
    },
    Ended(i32),
    /// The process ended too soon to have been a debugger.
    WasBrief(i32),
}

/// The watch on the process that sends a pane's markers. It owns the threads that find and wait for it.
pub struct ProcessWatch {
    waker: Waker,
    sender: Sender<ProcessEvent>,
    events: Receiver<ProcessEvent>,
    is_looking: bool,
    /// This is gdb, or else the job that passes its output on, such as ssh.
    watched: Option<Process>,
    /// Whether the foreground had nothing but shells when it was last looked at.
    has_only_shells: bool,
    ended_at: Option<Instant>,
}

fn is_gdb(process: &Process) -> bool {
    process.name.contains("gdb")
}

/// Whether typed keys go to a gdb, or to a program that may pass them on to one.
pub fn leads_to_gdb(jobs: Jobs) -> bool {
    let programs = jobs.foreground_programs();
    let is_gdb = |name: &str| name.split(['-', '.']).any(|word| word == "gdb");
    programs.iter().any(is_gdb) || RELAYS.split_whitespace().any(|relay| programs.include(relay))
}

/// Whether gdb has the foreground, and none of its arguments asks for markers.
pub fn is_gdb_without_markers(jobs: Jobs) -> bool {
    let Some(process) = jobs.foreground.and_then(Process::with_id).filter(is_gdb) else { return false };
    // gdb takes any start of an option's name, after one hyphen or two.
    let asks_for_markers = |argument: &String| {
        let option = argument.trim_start_matches('-');
        argument.starts_with("-") && !option.is_empty() && "fullname".starts_with(option)
            || argument.contains("annotate")
    };
    !process.arguments().iter().any(asks_for_markers)
}

/// A script that starts gdb may be named after it, but its file is a shell's.
fn is_gdb_itself(process: &Process) -> bool {
    is_gdb(process) && process.file_name().is_none_or(|name| name.contains("gdb"))
}

/// While the program that is debugged runs, the foreground is that program's, and gdb is its parent.
fn find(Jobs { child, foreground }: Jobs) -> ProcessEvent {
    let all = Process::in_session(child);
    let with_id = |id| all.iter().find(|process| process.id == id);
    let ancestors = |process: &Process| {
        std::iter::successors(with_id(process.parent), |parent| with_id(parent.parent)).take(all.len())
    };
    let first_in_job = foreground.and_then(with_id);
    let in_job = all.iter().rev().filter(|process| Some(process.group) == foreground);
    let has_only_shells = in_job.clone().all(Process::is_shell);
    let mut candidates = in_job.clone().chain(first_in_job.into_iter().flat_map(ancestors));
    // What gdb has started can have its name: a fork keeps that until it runs another program.
    let gdb = candidates.find(|process| is_gdb(process) && !ancestors(process).any(is_gdb_itself));
    // A script that has started one of these may go on after it.
    let is_known = |process: &&Process| OTHER_SENDERS.iter().any(|name| process.name.starts_with(name));
    let process = gdb.or_else(|| in_job.rev().find(is_known)).or(first_in_job).cloned();
    ProcessEvent::Found { process, has_only_shells }
}

fn wait_for_end(process: &Process) -> Option<ProcessEvent> {
    if !is_gdb(process) && process.wait(Some(MARKER_DELAY)).ok()? {
        return Some(ProcessEvent::WasBrief(process.id));
    }
    process.wait(None).ok()?;
    Some(ProcessEvent::Ended(process.id))
}

impl ProcessWatch {
    pub fn new(waker: Waker) -> Self {
        let (sender, events) = mpsc::channel();
        Self {
            waker,
            sender,
            events,
            is_looking: false,
            watched: None,
            has_only_shells: false,
            ended_at: None,
        }
    }

    pub fn look_for(&mut self, jobs: Jobs) {
        if !self.is_looking {
            self.is_looking = self.in_background(move || Some(find(jobs)));
        }
    }

    /// Whether a thread may yet report.
    pub fn is_active(&self) -> bool {
        self.is_looking || self.watched.is_some()
    }

    /// Whether gdb runs on this machine, or that is not known yet.
    pub fn may_have_gdb(&self) -> bool {
        self.is_looking || self.watched.as_ref().is_some_and(is_gdb)
    }

    pub fn has_only_shells(&self) -> bool {
        self.has_only_shells
    }

    /// Returns whether the thread has started.
    fn in_background(&self, work: impl FnOnce() -> Option<ProcessEvent> + Send + 'static) -> bool {
        let sender = self.sender.clone();
        let waker = self.waker.clone();
        let report = move || {
            if let Some(event) = work()
                && sender.send(event).is_ok()
            {
                waker();
            }
        };
        std::thread::Builder::new().name("debugger".into()).spawn(report).is_ok()
    }

    /// Returns whether the debugger has ended. Behind ssh, a sign of that is that the shell has `prompted`.
    /// If the debugger `is_real`, even a brief job was one.
    pub fn tick(&mut self, is_real: bool, prompted: bool, now: Instant) -> bool {
        let mut has_ended = prompted && self.watched.as_ref().is_some_and(|process| !is_gdb(process));
        while let Ok(event) = self.events.try_recv() {
            match event {
                ProcessEvent::Found { process: found, has_only_shells } => {
                    self.has_only_shells = has_only_shells;
                    self.is_looking = false;
                    let has_just_ended = self.ended_at.is_some_and(|then| now - then < MARKER_DELAY);
                    has_ended = (has_ended || has_just_ended) && !found.as_ref().is_some_and(is_gdb);
                    if let Some(process) = found {
                        self.watch(process);
                    }
                }
                ProcessEvent::Ended(id) if self.is_watching(id) => {
                    self.watched = None;
                    self.ended_at = Some(now);
                    has_ended = true;
                }
                ProcessEvent::WasBrief(id) if self.is_watching(id) => {
                    self.watched = None;
                    has_ended |= is_real;
                }
                ProcessEvent::Ended(_) | ProcessEvent::WasBrief(_) => {}
            }
        }
        has_ended
    }

    fn is_watching(&self, id: i32) -> bool {
        self.watched.as_ref().is_some_and(|process| process.id == id)
    }

    /// A gdb that is being watched gives way only to another gdb.
    fn watch(&mut self, process: Process) {
        let is_watching_gdb = self.watched.as_ref().is_some_and(is_gdb);
        if self.is_watching(process.id) || is_watching_gdb && !is_gdb(&process) {
            return;
        }
        self.watched = Some(process.clone());
        self.in_background(move || wait_for_end(&process));
    }
}
