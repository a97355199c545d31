//! Writing to the host from a thread of its own, so that a slow line never holds up typing.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Sender};

use rustix::event::{PollFd, PollFlags};
use rustix::io::Errno;
use rustix::stdio::stdout;

use crate::app::Waker;

pub struct Writer {
    sender: Sender<Vec<u8>>,
    unsent: Arc<AtomicUsize>,
}

impl Writer {
    /// `idle` is called whenever all has gone down the line.
    pub fn start(idle: Waker) -> io::Result<Self> {
        let (sender, batches) = mpsc::channel::<Vec<u8>>();
        let unsent = Arc::new(AtomicUsize::new(0));
        let left = unsent.clone();
        std::thread::Builder::new().name("host".into()).spawn(move || {
            for batch in batches {
                write_all(&batch);
                // On a serial line the kernel would queue seconds of stale frames.
                let _ = rustix::termios::tcdrain(stdout());
                if left.fetch_sub(1, Ordering::AcqRel) == 1 {
                    idle();
                }
            }
        })?;
        Ok(Self { sender, unsent })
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
