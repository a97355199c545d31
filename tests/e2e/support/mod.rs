//! What the tests share.

mod desk;
mod faulty_vulkan;
mod front;
mod host;
mod link;
mod picture;
mod reading;
mod sandbox;
mod sessions;
mod sshd;
mod tmux;
mod waiting;
mod window;

use std::fmt::Debug;
use std::process::{Command, Output};

pub use desk::Desk;
pub use front::Front;
pub use host::Host;
pub use link::Link;
pub use picture::{CELL, PADDING, Picture, cell_color, expect_corner, expect_picture};
pub use sandbox::Sandbox;
pub use sessions::send_signal;
pub use sshd::Sshd;
pub use tmux::Tmux;
pub use waiting::{Process, eventually, is_running, is_stopped, output, servers_under, spawn_sway, wait_for};
pub use window::Window;

/// In the child, this prints the process id of the client that started its server.
pub const CLIENT_PID: &str = r#"cut -d" " -f4 /proc/$PPID/stat"#;

#[track_caller]
pub fn eventually_eq<T: PartialEq<U> + Debug, U: Debug>(mut actual: impl FnMut() -> T, expected: U) {
    eventually(|| match actual() {
        actual if actual == expected => Ok(()),
        actual => Err(format!("expected {expected:?}\n  but it is {actual:?}")),
    });
}

/// Waits for `text` to be on a screen, and returns that screen.
#[track_caller]
pub fn see(screen: impl Fn() -> String, text: &str) -> String {
    eventually(|| match screen() {
        screen if screen.contains(text) => Ok(screen),
        screen => Err(format!("{text:?} is not in\n{screen}")),
    })
}

/// A failure shows the whole screen, since it may never come again.
#[track_caller]
pub fn check_lacks(screen: &str, text: &str) {
    assert!(!screen.contains(text), "{text:?} is in\n{screen}");
}

/// Runs a command that must succeed, and returns what it printed.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = output(command);
    assert!(status.success(), "{command:?}: {status}\n{}", String::from_utf8_lossy(&stderr));
    String::from_utf8_lossy(&stdout).into_owned()
}

#[track_caller]
pub fn check_failure(command: &mut Command, status: i32, message: &str) {
    let output = output(command);
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && stderr.contains(message), "{}: {stderr}", output.status);
}

/// Whether no thread of the processes wakes. Only a stretch of time can show that, and this one outlasts a
/// blink.
pub fn is_at_rest(processes: &[u32]) -> bool {
    let switches = || -> Vec<String> {
        let threads = processes.iter().flat_map(|id| std::fs::read_dir(format!("/proc/{id}/task")).unwrap());
        let status =
            threads.filter_map(|thread| std::fs::read_to_string(thread.ok()?.path().join("status")).ok());
        status.map(|status| status.lines().filter(|line| line.contains("ctxt_switches")).collect()).collect()
    };
    let before = switches();
    std::thread::sleep(std::time::Duration::from_millis(1200));
    switches() == before
}
