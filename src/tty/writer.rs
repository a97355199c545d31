//! Writing to the host from a thread of its own, so that a slow host never holds up typing.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;
use rustix::stdio::stdout;

/// A serial line sends a start bit and a stop bit with each byte.
const BITS_PER_BYTE: u64 = 10;

/// The queue of bytes for the host. It owns the thread that writes them, which ends when this is dropped.
pub struct HostWriter {
    sender: Sender<Vec<u8>>,
    shared: Arc<WriterState>,
}

/// What the writer shares with its thread.
#[derive(Default)]
struct WriterState {
    unsent_batches: AtomicUsize,
    /// The speed to throttle to, or zero for no limit.
    baud: AtomicU32,
}

impl HostWriter {
    /// The thread calls `on_idle` whenever everything has been transmitted.
    pub fn start(on_idle: impl Fn() + Send + 'static) -> io::Result<Self> {
        let (sender, batches) = mpsc::channel::<Vec<u8>>();
        let shared = Arc::new(WriterState::default());
        let state = Arc::clone(&shared);
        std::thread::Builder::new().name("host".into()).spawn(move || {
            for batch in batches {
                transmit(&batch, &state.baud);
                let unsent = state.unsent_batches.fetch_sub(1, Ordering::AcqRel) - 1;
                if unsent == 0 {
                    on_idle();
                }
            }
        })?;
        Ok(Self { sender, shared })
    }

    pub fn throttle(&self, baud: u32) {
        self.shared.baud.store(baud, Ordering::Relaxed);
    }

    pub fn send(&self, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            self.shared.unsent_batches.fetch_add(1, Ordering::AcqRel);
            // Sending fails only if the thread has panicked, and that ends Keycap.
            let _ = self.sender.send(bytes);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.shared.unsent_batches.load(Ordering::Acquire) == 0
    }
}

/// Writes a batch, and returns when the host can have received it.
fn transmit(batch: &[u8], baud: &AtomicU32) {
    let started = Instant::now();
    write_all(batch);
    // On a serial port the kernel would queue seconds of stale frames.
    let _ = rustix::termios::tcdrain(stdout());
    // A pty, an adapter or a terminal server has a queue that the kernel does not wait for.
    let at_one_baud = Duration::from_secs(BITS_PER_BYTE * batch.len() as u64);
    if let Some(duration) = at_one_baud.checked_div(baud.load(Ordering::Relaxed)) {
        std::thread::sleep(duration.saturating_sub(started.elapsed()));
    }
}

/// Errors are ignored, since the console learns that the host is gone when it reads.
fn write_all(mut bytes: &[u8]) {
    while !bytes.is_empty() {
        match rustix::io::write(stdout(), bytes) {
            Ok(written) => bytes = &bytes[written..],
            Err(Errno::INTR) => {}
            // Another program has left the terminal non-blocking.
            Err(Errno::AGAIN) => {
                let _ = rustix::event::poll(&mut [PollFd::new(&stdout(), PollFlags::OUT)], None);
            }
            Err(_) => return,
        }
    }
}
