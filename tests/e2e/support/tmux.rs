//! A private tmux server, as a real host terminal.

use std::process::Stdio;

use super::{Process, Sandbox, run, see};

pub struct Tmux<'a>(&'a Sandbox);

impl<'a> Tmux<'a> {
    /// Runs a shell command, in which `$KEYCAP` is the program, in a pane of 80 by 24.
    pub fn start(sandbox: &'a Sandbox, command: &str) -> Self {
        sandbox.write(
            "tmux.conf",
            "set -g default-terminal tmux-256color\nset -s extended-keys on\nset -s set-clipboard on",
        );
        let args = ["-f", "tmux.conf", "new-session", "-d", "-x", "80", "-y", "24", command];
        run(sandbox.command("tmux").env("KEYCAP", env!("CARGO_BIN_EXE_keycap")).args(args));
        Self(sandbox)
    }

    pub fn command(&self, args: &[&str]) -> String {
        run(self.0.command("tmux").args(args))
    }

    /// By tmux's names, with spaces between.
    pub fn press(&self, keys: &str) {
        self.command(&[&["send-keys"], &keys.split(' ').collect::<Vec<_>>()[..]].concat());
    }

    pub fn screen(&self) -> String {
        self.command(&["capture-pane", "-p"])
    }

    #[track_caller]
    pub fn see(&self, text: &str) -> String {
        see(|| self.screen(), text)
    }
}

impl Drop for Tmux<'_> {
    fn drop(&mut self) {
        let mut tmux = self.0.command("tmux");
        // The server may have ended already, and tmux then complains.
        Process::spawn(tmux.arg("kill-server").stderr(Stdio::null())).wait_in_drop();
    }
}
