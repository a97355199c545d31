//! The user's program that gets every hook line on its standard input.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::{ChildStdin, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use crate::protocol::Variables;
use crate::pty::Program;
use crate::session::waker::Waker;

/// Lines past this, which the program has not read, are dropped.
const MAX_UNREAD_BYTES: usize = 4 << 20;
/// How long closing waits for the program to take the last lines.
const CLOSE_TIMEOUT: Duration = Duration::from_millis(500);

#[derive(Debug, thiserror::Error)]
pub enum HookError {
    #[error("cannot start the hook program {}: {source}", .name.display())]
    Start { name: OsString, source: io::Error },
}

/// The session's end of the thread that writes to the hook program. That thread starts the program at the
/// first line, and again if it has ended.
pub struct HookProgram {
    words: Vec<String>,
    lines: Sender<Vec<u8>>,
    unread_bytes: Arc<AtomicUsize>,
    errors: Receiver<HookError>,
}

impl HookProgram {
    pub fn new(words: &[String], variables: Variables, waker: Waker) -> io::Result<Self> {
        let (lines, batches) = mpsc::channel();
        let (error_sender, errors) = mpsc::channel();
        let unread_bytes = Arc::new(AtomicUsize::new(0));
        let writer = HookWriter {
            program: Program { variables, ..Program::from_words(words, None) },
            pipe: None,
            unread_bytes: unread_bytes.clone(),
            errors: error_sender,
            waker,
        };
        std::thread::Builder::new().name("hook".into()).spawn(move || writer.run(batches))?;
        Ok(Self { words: words.into(), lines, unread_bytes, errors })
    }

    /// The program's name and its arguments.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    pub fn send(&self, lines: Vec<u8>) {
        if self.unread_bytes.load(Ordering::Acquire) < MAX_UNREAD_BYTES {
            self.unread_bytes.fetch_add(lines.len(), Ordering::AcqRel);
            // The thread lasts as long as this sender.
            let _ = self.lines.send(lines);
        }
    }

    pub fn take_error(&self) -> Option<HookError> {
        self.errors.try_iter().last()
    }

    /// The thread's end of the errors closes once it has written everything.
    pub fn close(self) {
        drop(self.lines);
        while self.errors.recv_timeout(CLOSE_TIMEOUT).is_ok() {}
    }
}

/// The thread's own state.
struct HookWriter {
    program: Program,
    pipe: Option<ChildStdin>,
    unread_bytes: Arc<AtomicUsize>,
    errors: Sender<HookError>,
    waker: Waker,
}

impl HookWriter {
    fn run(mut self, batches: Receiver<Vec<u8>>) {
        for batch in batches {
            let was_written = self.write(&batch);
            if !was_written {
                self.start_program();
                self.write(&batch);
            }
            self.unread_bytes.fetch_sub(batch.len(), Ordering::AcqRel);
        }
    }

    /// Returns false if no program is there to read the batch.
    fn write(&mut self, batch: &[u8]) -> bool {
        let Some(pipe) = &mut self.pipe else { return false };
        if let Err(error) = pipe.write_all(batch) {
            log::info!("the hook program has gone, and will be started again: {error}");
            self.pipe = None;
        }
        self.pipe.is_some()
    }

    fn start_program(&mut self) {
        match self.program.start_reading(Stdio::piped()) {
            Ok(pipe) => self.pipe = pipe,
            Err(source) => {
                // A session that is closing takes no more errors.
                let _ = self.errors.send(HookError::Start { name: self.program.name.clone(), source });
                (self.waker)();
            }
        }
    }
}
