//! What the build with no window has to do as well as the full one. `scripts/test` runs this in both.

use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc;
use std::time::Duration;

use portable_pty::{CommandBuilder, PtySize};

const KEYCAP: &str = env!("CARGO_BIN_EXE_keycap");

/// A home with a session in it, which ends when this is dropped.
struct Home(tempfile::TempDir);

impl Home {
    fn variables(&self) -> [(&str, std::path::PathBuf); 3] {
        let Self(home) = self;
        [
            ("HOME", home.path().into()),
            ("KEYCAP_SOCKET_DIR", home.path().join("sockets")),
            ("PATH", Path::new("/usr/bin:/bin").into()),
        ]
    }

    fn run(&self, args: &[&str]) -> bool {
        Command::new(KEYCAP).env_clear().envs(self.variables()).args(args).status().unwrap().success()
    }
}

impl Drop for Home {
    fn drop(&mut self) {
        self.run(&["ctl", "kill-session"]);
    }
}

#[test]
fn session_is_served_attached_and_detached() {
    let home = Home(tempfile::tempdir().unwrap());
    assert!(home.run(&["--session", "s", "--detached", "-e", "sh", "-c", "echo served; cat"]));

    let pty = portable_pty::native_pty_system().openpty(PtySize::default()).unwrap();
    let mut attach = CommandBuilder::from_argv(vec![KEYCAP.into(), "attach".into()]);
    attach.env_clear();
    attach.env("TERM", "xterm-256color");
    for (name, value) in home.variables() {
        attach.env(name, value);
    }
    let mut client = pty.slave.spawn_command(attach).unwrap();
    let mut screen = pty.master.try_clone_reader().unwrap();
    let (sender, reads) = mpsc::channel();
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(length @ 1..) = screen.read(&mut buffer)
            && sender.send(buffer[..length].to_vec()).is_ok()
        {}
    });
    let mut output = Vec::new();
    let mut see = |text: &str| {
        while !String::from_utf8_lossy(&output).contains(text) {
            output.extend(reads.recv_timeout(Duration::from_secs(60)).expect(text));
        }
    };

    see("served");
    let mut keyboard = pty.master.take_writer().unwrap();
    keyboard.write_all(b"typed\x1dd").unwrap();
    see("`keycap attach s` returns");
    assert!(client.wait().unwrap().success());
    assert!(home.run(&["ctl", "wait-for", "^typed$", "--timeout", "60"]));
}
