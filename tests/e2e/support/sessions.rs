//! Starting, asking and watching the sessions of a [`Sandbox`].

use rustix::process::{Pid, Signal};
use serde_json::Value;

use super::{Host, Sandbox, eventually_eq, run, servers_under};

#[track_caller]
pub fn send_signal(id: u32, signal: Signal) {
    rustix::process::kill_process(Pid::from_raw(id as i32).unwrap(), signal).unwrap();
}

impl Sandbox {
    /// Starts a session with no client, which runs a shell script.
    #[track_caller]
    pub fn start_session(&self, name: &str, args: &[&str], script: &str) {
        run(self.keycap(args).args(["--session", name, "--detached", "-e", "sh", "-c", script]));
    }

    /// Attaches a tty of 80 by 24.
    pub fn attach_tty(&self, args: &[&str]) -> Host<'_> {
        Host::launch(self, "xterm-256color", self.keycap(&["attach", "--tty"]).args(args))
    }

    /// Runs a command of `keycap ctl` that must succeed, and returns what it printed.
    #[track_caller]
    pub fn ctl(&self, session: &str, args: &[&str]) -> String {
        run(self.keycap(&["ctl", "--session", session]).args(args))
    }

    /// What `keycap ctl list` says of a session's first pane.
    #[track_caller]
    pub fn pane(&self, session: &str) -> Value {
        self.panes(session).remove(0)
    }

    #[track_caller]
    pub fn panes(&self, session: &str) -> Vec<Value> {
        serde_json::from_str(&self.ctl(session, &["list"])).unwrap()
    }

    /// Waits for the panes to be these, each as `TAB:COLSxROWS+X+Y` with a star if it has the focus.
    #[track_caller]
    pub fn expect_layout(&self, session: &str, expected: &str) {
        let describe = |pane: Value| {
            let star = if pane["focused"] == true { "*" } else { "" };
            format!("{}:{}x{}+{}+{}{star}", pane["tab"], pane["cols"], pane["rows"], pane["x"], pane["y"])
        };
        eventually_eq(
            || self.panes(session).into_iter().map(describe).collect::<Vec<_>>().join(" "),
            expected,
        );
    }

    #[track_caller]
    pub fn sessions(&self) -> Vec<Value> {
        serde_json::from_str(&run(&mut self.keycap(&["sessions", "--json"]))).unwrap()
    }

    /// Waits for the sessions to be these, each with its number of clients.
    #[track_caller]
    pub fn expect_sessions(&self, expected: &[(&str, u64)]) {
        let entry = |session: Value| {
            (session["name"].as_str().unwrap().to_owned(), session["clients"].as_u64().unwrap())
        };
        let expected: Vec<_> = expected.iter().map(|&(name, clients)| (name.to_owned(), clients)).collect();
        eventually_eq(|| self.sessions().into_iter().map(entry).collect::<Vec<_>>(), expected);
    }

    /// The name and the server's process id of the one session that there is.
    #[track_caller]
    pub fn only_session(&self) -> (String, u32) {
        let [session] = &self.sessions()[..] else { panic!("{:?}", self.sessions()) };
        (session["name"].as_str().unwrap().into(), session["pid"].as_u64().unwrap() as u32)
    }

    /// Waits until no server runs, and none has left a file.
    #[track_caller]
    pub fn expect_nothing_left(&self) {
        eventually_eq(|| servers_under(&self.path("")), [0_u32; 0]);
        let files: Vec<_> =
            self.sockets().read_dir().unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert!(files.is_empty(), "{files:?}");
    }
}
