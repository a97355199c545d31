//! The servers that a test has started through Keycap, which are no children of its own.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal};

/// A server gets this long to hang up on its child, before it is killed.
const TERMINATION_GRACE: Duration = Duration::from_secs(5);

/// The letter by which the kernel says what a process is doing, if that exists.
fn state(id: u32) -> Option<char> {
    let stat = std::fs::read_to_string(format!("/proc/{id}/stat")).ok()?;
    stat.rsplit_once(") ")?.1.chars().next()
}

/// Whether the process exists, and is more than an exit status that nobody has collected.
pub fn is_running(id: u32) -> bool {
    state(id).is_some_and(|state| state != 'Z')
}

pub fn is_stopped(id: u32) -> bool {
    state(id) == Some('T')
}

/// The servers whose folder of sockets is in `home`, which only one test knows of. They are found by their
/// environment rather than by their sockets, so that one which has lost its socket is found too.
pub fn servers_under(home: &Path) -> Vec<u32> {
    let is_ours = |id: &u32| {
        let read = |file| std::fs::read(format!("/proc/{id}/{file}")).unwrap_or_default();
        let is_in_home = |variable: &[u8]| {
            let folder = variable.strip_prefix(b"KEYCAP_SOCKET_DIR=");
            folder.is_some_and(|folder| Path::new(OsStr::from_bytes(folder)).starts_with(home))
        };
        read("comm") == b"keycap-server\n" && read("environ").split(|&byte| byte == 0).any(is_in_home)
    };
    let processes = std::fs::read_dir("/proc").unwrap().flatten();
    processes.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).filter(is_ours).collect()
}

pub fn end_servers(home: &Path) {
    for id in servers_under(home) {
        // A server that has ended meanwhile needs no signal.
        let signal = |signal| Pid::from_raw(id as i32).map(|pid| rustix::process::kill_process(pid, signal));
        signal(Signal::TERM);
        signal(Signal::CONT);
        let deadline = Instant::now() + TERMINATION_GRACE;
        while is_running(id) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(1));
        }
        if is_running(id) {
            signal(Signal::KILL);
        }
    }
}
