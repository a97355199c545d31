//! A pty that the test holds the terminal's end of.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::sync::{Arc, Mutex};

use portable_pty::{MasterPty, PtySize};
use rustix::fs::{Mode, OFlags};
use rustix::process::{Pid, Signal};

use super::{Process, Sandbox, eventually, wait_for};

pub struct Host<'a> {
    pub process: Process,
    sandbox: &'a Sandbox,
    master: Box<dyn MasterPty + Send>,
    keyboard: File,
    line: OwnedFd,
    received: Arc<Mutex<Vec<u8>>>,
    pub first_termios: String,
}

impl<'a> Host<'a> {
    /// Runs `command` in a session of its own, on a terminal of 80 by 24.
    pub fn launch(sandbox: &'a Sandbox, term: &str, command: &mut Command) -> Self {
        let master = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap().master;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let line = rustix::fs::open(master.tty_name().unwrap(), flags, Mode::empty()).unwrap();
        // SAFETY: `master` owns the descriptor and outlives this borrow.
        let keyboard = File::from(
            unsafe { std::os::fd::BorrowedFd::borrow_raw(master.as_raw_fd().unwrap()) }
                .try_clone_to_owned()
                .unwrap(),
        );
        let copy = || line.try_clone().unwrap();
        command.env("TERM", term).stdin(copy()).stdout(copy()).stderr(copy());
        let take_terminal = || {
            Ok(rustix::process::setsid()
                .and_then(|_| rustix::process::ioctl_tiocsctty(rustix::stdio::stdin()))?)
        };
        let first_termios = termios(&line);
        // SAFETY: those two system calls are safe between fork and exec.
        let process = Process::spawn(unsafe { command.pre_exec(take_terminal) });
        let (received, mut screen) = (Arc::<Mutex<Vec<u8>>>::default(), keyboard.try_clone().unwrap());
        let store = received.clone();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = screen.read(&mut buffer) {
                store.lock().unwrap().extend(&buffer[..length]);
            }
        });
        Self { process, sandbox, master, keyboard, line, received, first_termios }
    }

    /// Keycap running a shell script, once it has taken the terminal.
    pub fn open(sandbox: &'a Sandbox, term: &str, args: &[&str], script: &str) -> Self {
        let host =
            Self::launch(sandbox, term, sandbox.keycap(args).args(["--tty", "-e", "sh", "-c", script]));
        eventually(|| (host.termios() != host.first_termios).then_some(()).ok_or(host.output()));
        host
    }

    /// Keycap showing `output`, with everything that it sends going to the file `input`.
    pub fn open_recording(sandbox: &'a Sandbox, term: &str, args: &[&str], output: &str) -> Self {
        let script = sandbox.recording_script(output);
        let host = Self::open(sandbox, term, args, script);
        sandbox.wait_for_file("input");
        host
    }

    #[track_caller]
    pub fn send(&self, bytes: impl AsRef<[u8]>) {
        let mut keyboard = self.keyboard.try_clone().unwrap();
        let bytes = bytes.as_ref().to_vec();
        wait_for("the program to read its input", move || keyboard.write_all(&bytes)).unwrap();
    }

    pub fn resize(&self, cols: u16, rows: u16) {
        self.master.resize(PtySize { cols, rows, ..PtySize::default() }).unwrap();
    }

    pub fn signal(&self, signal: Signal) {
        rustix::process::kill_process(Pid::from_child(&self.process.child), signal).unwrap();
    }

    pub fn termios(&self) -> String {
        termios(&self.line)
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.received.lock().unwrap().clone()
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&self.bytes()).into()
    }

    /// What an xterm-like host would show by now.
    pub fn screen(&self) -> String {
        let size = self.master.get_size().unwrap();
        self.sandbox.replay(
            &["--size", &format!("{}x{}", size.cols, size.rows), "--config", "/dev/null"],
            self.bytes(),
        )
    }

    #[track_caller]
    pub fn expect_output(&self, text: &str) {
        eventually(|| {
            self.output()
                .contains(text)
                .then_some(())
                .ok_or(format!("{text:?} is not in {:?}", self.output()))
        });
    }

    #[track_caller]
    pub fn see(&self, text: &str) -> String {
        super::see(|| self.screen(), text)
    }
}

fn termios(line: &OwnedFd) -> String {
    format!("{:?}", rustix::termios::tcgetattr(line).unwrap())
}
