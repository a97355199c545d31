//! Writing to the host from a thread of its own, so that a slow line never holds up typing.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;
use rustix::stdio::stdout;

use crate::session::Waker;

pub struct Writer {
    sender: Sender<Vec<u8>>,
    unsent: Arc<AtomicUsize>,
    baud: Arc<AtomicU32>,
}

impl Writer {
    /// `idle` is called whenever all has gone down the line.
    pub fn start(idle: Waker) -> io::Result<Self> {
        let (sender, batches) = mpsc::channel::<Vec<u8>>();
        let unsent = Arc::new(AtomicUsize::new(0));
        let baud = Arc::new(AtomicU32::new(0));
        let (left, speed) = (unsent.clone(), baud.clone());
        std::thread::Builder::new().name("host".into()).spawn(move || {
            for batch in batches {
                let began = Instant::now();
                write_all(&batch);
                // On a serial line the kernel would queue seconds of stale frames.
                let _ = rustix::termios::tcdrain(stdout());
                // A pty, an adapter or a terminal server has a queue that the kernel does not wait for.
                let on_line =
                    Duration::from_secs(10 * batch.len() as u64).checked_div(speed.load(Ordering::Relaxed));
                std::thread::sleep(on_line.unwrap_or_default().saturating_sub(began.elapsed()));
                if left.fetch_sub(1, Ordering::AcqRel) == 1 {
                    idle();
                }
            }
        })?;
        Ok(Self { sender, unsent, baud })
    }

    pub fn pace(&self, baud: u32) {
        self.baud.store(baud, Ordering::Relaxed);
    }

    pub fn send(&self, bytes: Vec<u8>) {
        if !bytes.is_empty() {
            self.unsent.fetch_add(1, Ordering::AcqRel);
            let _ = self.sender.send(bytes);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.unsent.load(Ordering::Acquire) == 0
    }
}

/// A host that is gone shows as the end of the input.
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
