//! Waits that have a deadline, so that a hang is a failure that says what was awaited. The benchmarks
//! use this module too.

mod process;
mod servers;
mod sway;
mod x_server;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

pub use process::{Process, output};
pub use servers::{end_servers, is_running, is_stopped, servers_under};
pub use sway::spawn_sway;
pub use x_server::{XConnection, connect_to_xvfb};

/// Every wait lasts at most this long: a minute, or `TEST_PATIENCE` seconds.
fn timeout() -> Duration {
    Duration::from_secs(std::env::var("TEST_PATIENCE").map_or(60, |seconds| seconds.parse().unwrap()))
}

/// Polls until `attempt` succeeds, and fails the test with its last complaint if it never does.
#[track_caller]
pub fn eventually<T>(mut attempt: impl FnMut() -> Result<T, String>) -> T {
    let deadline = Instant::now() + timeout();
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(complaint) if Instant::now() > deadline => panic!("gave up waiting: {complaint}"),
            Err(_) => thread::sleep(Duration::from_millis(15)),
        }
    }
}

/// Makes a call that may block, and fails the test if it does not return. The call runs on a thread of
/// its own, which is then left behind. `awaited` completes the sentence "gave up waiting for".
#[track_caller]
pub fn wait_for<T: Send + 'static>(awaited: &str, call: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(call()));
    match receiver.recv_timeout(timeout()) {
        Ok(value) => value,
        Err(RecvTimeoutError::Timeout) => panic!("gave up waiting for {awaited}"),
        Err(RecvTimeoutError::Disconnected) => panic!("the thread that waited for {awaited} panicked"),
    }
}
