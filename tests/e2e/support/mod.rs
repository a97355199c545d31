//! What the tests share.

mod desk;
mod faulty_vulkan;
mod front;
mod host;
mod picture;
mod reading;
mod sandbox;
mod tmux;
mod window;

use std::fmt::Debug;
use std::process::{Child, Command, Output};
use std::time::{Duration, Instant};

pub use desk::Desk;
pub use front::Front;
pub use host::Host;
pub use picture::{CELL, PADDING, Picture, cell_color, expect_corner, expect_picture};
pub use sandbox::Sandbox;
pub use tmux::Tmux;
pub use window::Window;

fn patience() -> Duration {
    Duration::from_secs(std::env::var("TEST_PATIENCE").map_or(60, |seconds| seconds.parse().unwrap()))
}

/// Polls until `attempt` succeeds, and fails the test with its last complaint if it never does.
#[track_caller]
pub fn eventually<T>(mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let deadline = Instant::now() + patience();
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(complaint) if Instant::now() > deadline => panic!("gave up waiting: {complaint}"),
            Err(_) => std::thread::sleep(Duration::from_millis(15)),
        }
    }
}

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

/// Runs a command that must succeed, and returns what it printed.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    let Output { status, stdout, stderr } =
        command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(status.success(), "{command:?}: {status}\n{}", String::from_utf8_lossy(&stderr));
    String::from_utf8_lossy(&stdout).into_owned()
}

#[track_caller]
pub fn check_failure(command: &mut Command, status: i32, message: &str) {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && stderr.contains(message), "{}: {stderr}", output.status);
}

/// A process that ends with its test.
pub struct Process(pub Child);

impl Process {
    #[track_caller]
    pub fn spawn(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}")))
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> Option<i32> {
        eventually(|| self.0.try_wait().unwrap().ok_or("it is still running".into())).code()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // SIGTERM first, so that a display server takes its socket with it.
        if let Ok(None) = self.0.try_wait() {
            let pid = rustix::process::Pid::from_child(&self.0);
            let _ = rustix::process::kill_process(pid, rustix::process::Signal::TERM);
            let deadline = Instant::now() + Duration::from_secs(2);
            while matches!(self.0.try_wait(), Ok(None)) && Instant::now() < deadline {
                std::thread::sleep(Duration::from_millis(2));
            }
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}
