//! Child processes that cannot hold a test up for ever.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal};

use super::{timeout, wait_for};

/// A process gets this long to end after SIGTERM, before it is killed.
const TERMINATION_GRACE: Duration = Duration::from_secs(2);
const EXIT_POLL_INTERVAL: Duration = Duration::from_millis(1);

/// A process that ends with its test. It owns the child, and kills it when dropped.
pub struct Process {
    pub child: Child,
    /// Failures name the process by this.
    name: String,
}

impl Process {
    #[track_caller]
    pub fn spawn(command: &mut Command) -> Self {
        let child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let name = format!("{:?} {:?}", command.get_program(), command.get_args().collect::<Vec<_>>());
        Self { child, name }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Reads the first line of standard output, which must be a pipe.
    #[track_caller]
    pub fn first_line(&mut self) -> String {
        let stdout = BufReader::new(self.child.stdout.take().unwrap());
        let line = wait_for(&format!("a line from {}", self.name), move || stdout.lines().next());
        line.unwrap_or_else(|| panic!("{} printed nothing", self.name)).unwrap()
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> Option<i32> {
        self.exit_status().code()
    }

    #[track_caller]
    fn exit_status(&mut self) -> ExitStatus {
        match self.status_within(timeout()) {
            Some(status) => status,
            None => panic!("gave up waiting for {} to exit", self.name),
        }
    }

    /// Reads whichever of standard output and standard error are pipes, and waits for the exit.
    #[track_caller]
    pub fn finish(mut self) -> Output {
        let stdout = self.child.stdout.take();
        let stderr = self.child.stderr.take();
        let (stdout, stderr) = wait_for(&format!("the output of {} to end", self.name), move || {
            // Both are read at once, since the process stops when either pipe is full.
            let stderr = thread::spawn(move || read_to_end(stderr));
            (read_to_end(stdout), stderr.join().unwrap())
        });
        Output { status: self.exit_status(), stdout, stderr }
    }

    /// Waits for the exit from within a `Drop`. A test that is failing already only gets a message, since
    /// a second panic would abort every test.
    pub fn wait_in_drop(&mut self) {
        if self.status_within(timeout()).is_some() {
            return;
        }
        let complaint = format!("gave up waiting for {} to exit", self.name);
        assert!(thread::panicking(), "{complaint}");
        eprintln!("{complaint}");
    }

    fn status_within(&mut self, limit: Duration) -> Option<ExitStatus> {
        let deadline = Instant::now() + limit;
        loop {
            let status = self.child.try_wait().ok()?;
            if status.is_some() || Instant::now() > deadline {
                return status;
            }
            thread::sleep(EXIT_POLL_INTERVAL);
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if !matches!(self.child.try_wait(), Ok(None)) {
            return;
        }
        // SIGTERM comes first, so that a display server takes its socket with it.
        let _ = rustix::process::kill_process(Pid::from_child(&self.child), Signal::TERM);
        if self.status_within(TERMINATION_GRACE).is_none() {
            let _ = self.child.kill();
            self.wait_in_drop();
        }
    }
}

/// Runs a command to its end, and captures what it prints.
#[track_caller]
pub fn output(command: &mut Command) -> Output {
    Process::spawn(command.stdout(Stdio::piped()).stderr(Stdio::piped())).finish()
}

fn read_to_end(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    if let Some(mut pipe) = pipe {
        pipe.read_to_end(&mut bytes).unwrap();
    }
    bytes
}
