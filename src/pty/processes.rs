//! Other processes on the child's terminal.

use std::io;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::process::{Pid, PidfdFlags};

use super::Program;

/// `/etc/shells` will not do, since it lists tmux and screen.
const SHELLS: [&str; 20] = [
    "ash", "bash", "csh", "dash", "elvish", "es", "fish", "ion", "ksh", "ksh93", "mksh", "nu", "oksh", "osh",
    "pwsh", "sh", "tcsh", "xonsh", "yash", "zsh",
];

/// The process ids of the two jobs that matter on a pty.
#[derive(Clone, Copy, Debug)]
pub struct Jobs {
    /// The child, which leads the POSIX session. It is 0 until the child has started.
    pub child: i32,
    pub foreground: Option<i32>,
}

impl Jobs {
    /// The name of the program in the foreground, unless it and the child have ended.
    pub fn program_name(self) -> Option<String> {
        let process = self.foreground.into_iter().chain([self.child]).find_map(Process::with_id);
        process.map(|process| process.name)
    }

    /// The names of the programs other than shells that a hangup would end, in the foreground or not. If the
    /// user `has_named_child`, that program and its own processes do not count.
    pub fn programs_at_risk(self, has_named_child: bool) -> Vec<String> {
        let all = Process::in_session(self.child);
        let Some(child) = all.iter().find(|process| process.id == self.child) else { return Vec::new() };
        if has_named_child && !child.is_shell() {
            return Vec::new();
        }
        // A prompt's helper that has been disowned is no descendant of the child, and so is left out.
        let mut unseen = vec![child];
        let mut names = Vec::new();
        while let Some(process) = unseen.pop() {
            if process.is_shell() || has_named_child && process.group == child.group {
                unseen.extend(all.iter().filter(|other| other.parent == process.id));
            } else {
                names.push(process.name.clone());
            }
        }
        names
    }

    /// Every process of the job in the foreground counts, since `git commit` leads the job in which its editor
    /// runs.
    pub fn foreground_programs(self) -> ProgramNames {
        let mut names = Vec::new();
        for id in process_ids().filter(|&id| self.foreground.is_some() && group_of(id) == self.foreground) {
            let Some(process) = Process::with_id(id) else { continue };
            names.push(process.name);
            // Through links such as Debian's, `vi` and `editor` are `vim.basic`.
            if let Some(file) = file_name_of(id) {
                names.extend(Path::new(&file).file_prefix().map(|stem| stem.to_string_lossy().into_owned()));
                names.push(file);
            }
        }
        ProgramNames(names)
    }
}

/// The names that some processes go by: those that they were started as, and those of their files.
pub struct ProgramNames(Vec<String>);

impl ProgramNames {
    /// The kernel cuts the name that a process was started as to this many bytes.
    const CUT_LENGTH: usize = 15;

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        let Self(names) = self;
        names.iter().map(String::as_str)
    }

    pub fn include(&self, wanted: &str) -> bool {
        let Self(names) = self;
        names.iter().any(|name| name == wanted || name.len() == Self::CUT_LENGTH && wanted.starts_with(name))
    }
}

fn file_name_of(id: i32) -> Option<String> {
    let path = std::fs::read_link(format!("/proc/{id}/exe")).ok()?;
    Some(path.file_name()?.to_string_lossy().into_owned())
}

/// A name that the kernel has cut is completed from the program's file, as for `arm-none-eabi-gdb`.
fn whole_name(id: i32, name: &str) -> String {
    let whole = if name.len() == ProgramNames::CUT_LENGTH { file_name_of(id) } else { None };
    whole.filter(|whole| whole.starts_with(name)).unwrap_or(name.into())
}

fn process_ids() -> impl Iterator<Item = i32> {
    let entries = std::fs::read_dir("/proc").into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok())
}

/// This costs far less than reading a process's file. rustix's own call asserts that the group is not 0,
/// which it is for the kernel's threads.
fn group_of(id: i32) -> Option<i32> {
    // SAFETY: the call takes a number and touches no memory.
    let group = unsafe { libc::getpgid(id) };
    (group > 0).then_some(group)
}

fn session_of(id: i32) -> i32 {
    // SAFETY: the call takes a number and touches no memory.
    unsafe { libc::getsid(id) }
}

/// The directory of a process, if this user may know it. It need not exist any more.
pub fn directory_of(id: i32) -> Option<PathBuf> {
    std::fs::read_link(format!("/proc/{id}/cwd")).ok()
}

/// A process's name, and the fields that follow it in its `stat` file. The first of those is its state.
fn stat_of(id: i32) -> Option<(String, String)> {
    let stat = std::fs::read(format!("/proc/{id}/stat")).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    // The name is in parentheses, and may hold parentheses and spaces itself.
    let (_, from_name) = stat.split_once('(')?;
    let (name, after_name) = from_name.rsplit_once(") ")?;
    Some((name.into(), after_name.into()))
}

/// Whether a signal has stopped the process, as one does a shell's job that is suspended.
#[cfg(any(test, feature = "window"))]
pub fn is_stopped(id: i32) -> bool {
    stat_of(id).is_some_and(|(_, fields)| fields.starts_with('T'))
}

/// What `/proc` said of a process at one moment. It holds no handle on the process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Process {
    pub id: i32,
    pub name: String,
    pub parent: i32,
    pub group: i32,
}

impl Process {
    /// Returns `None` once the process has ended.
    pub fn with_id(id: i32) -> Option<Self> {
        let (name, after_name) = stat_of(id)?;
        let mut fields = after_name.split(' ');
        let state = fields.next()?;
        if state == "Z" {
            return None;
        }
        let parent = fields.next()?.parse().ok()?;
        let group = fields.next()?.parse().ok()?;
        Some(Self { id, name: whole_name(id, &name), parent, group })
    }

    pub fn is_shell(&self) -> bool {
        SHELLS.contains(&self.name.as_str()) || Path::new(&Program::user_shell()).ends_with(&self.name)
    }

    /// The name of the file that it runs, if this user may know it. For a script, that is the interpreter.
    pub fn file_name(&self) -> Option<String> {
        file_name_of(self.id)
    }

    /// The words that it was started with after its name, or none once it has ended.
    pub fn arguments(&self) -> Vec<String> {
        let line = std::fs::read(format!("/proc/{}/cmdline", self.id)).unwrap_or_default();
        line.split(|&byte| byte == 0).skip(1).map(|word| String::from_utf8_lossy(word).into()).collect()
    }

    /// Returns the processes in the POSIX session that `leader` leads.
    pub fn in_session(leader: i32) -> Vec<Self> {
        process_ids().filter(|&id| session_of(id) == leader).filter_map(Self::with_id).collect()
    }

    /// Returns whether the process ended within the time.
    pub fn wait(&self, timeout: Option<Duration>) -> io::Result<bool> {
        let pid = Pid::from_raw(self.id).ok_or(io::ErrorKind::InvalidInput)?;
        let handle: OwnedFd = match rustix::process::pidfd_open(pid, PidfdFlags::empty()) {
            Err(rustix::io::Errno::SRCH) => return Ok(true),
            handle => handle?,
        };
        let timeout = timeout.and_then(|timeout| Timespec::try_from(timeout).ok());
        let poll = || rustix::event::poll(&mut [PollFd::new(&handle, PollFlags::IN)], timeout.as_ref());
        let ready = rustix::io::retry_on_intr(poll)?;
        Ok(ready > 0)
    }
}
