//! Being read aloud: by a plain client of AT-SPI, and by Orca.

mod client;
mod orca;

use std::fs::File;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::desktop::start_bus;
use crate::support::{Desk, Process, eventually, output, run, see};

const HELPER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/e2e/support/screen_reader.py");

/// A window's terminal, or null. Its panel can come after messages.
fn terminal_of(window: &Value) -> &Value {
    let panel = window["children"].as_array().into_iter().flatten().find(|child| child["role"] == "panel");
    &panel.unwrap_or(&Value::Null)["children"][0]
}

/// A desk with a session bus. It owns the processes of both buses.
struct Desktop {
    launcher: Option<Process>,
    _session_bus: Process,
    desk: Desk,
}

impl Desktop {
    fn without_launcher() -> Self {
        let mut desk = Desk::new();
        desk.set("GSETTINGS_BACKEND", "memory");
        let (session_bus, _) = start_bus(&mut desk);
        Self { launcher: None, _session_bus: session_bus, desk }
    }

    fn new() -> Self {
        let mut desktop = Self::without_launcher();
        desktop.launcher = Some(desktop.start_launcher());
        desktop
    }

    /// From here on, a call that would have the bus start a launcher makes the file `started`.
    fn make_launcher_startable(&self) {
        let desk = &self.desk;
        let touch = format!("/usr/bin/touch {}", desk.path("started").display());
        desk.write(
            "services/org.a11y.Bus.service",
            format!("[D-BUS Service]\nName=org.a11y.Bus\nExec={touch}\n"),
        );
        let folder = format!("<busconfig><servicedir>{}</servicedir>", desk.path("services").display());
        desk.write("bus.conf", desk.read("bus.conf").replace("<busconfig>", &folder));
        let bus = ["call", "--session", "--dest=org.freedesktop.DBus", "--object-path=/", "--method"];
        run(desk.command("gdbus").args(bus).arg("org.freedesktop.DBus.ReloadConfig"));
        let names = run(desk.command("gdbus").args(bus).arg("org.freedesktop.DBus.ListActivatableNames"));
        assert!(names.contains("org.a11y.Bus"), "{names}");
    }

    fn start_launcher(&self) -> Process {
        let mut launcher = self.desk.command("/usr/libexec/at-spi-bus-launcher");
        let launcher =
            Process::spawn(launcher.arg("--launch-immediately").stdout(Stdio::null()).stderr(Stdio::null()));
        eventually(|| match output(&mut self.call_launcher("org.a11y.Bus.GetAddress")) {
            answer if answer.status.success() => Ok(()),
            answer => Err(String::from_utf8_lossy(&answer.stderr).into_owned()),
        });
        launcher
    }

    fn call_launcher(&self, method: &str) -> Command {
        let mut call = self.desk.command("gdbus");
        call.args([
            "call",
            "--session",
            "--dest=org.a11y.Bus",
            "--object-path=/org/a11y/bus",
            "--method",
            method,
        ]);
        call
    }

    fn switch_reader(&self, is_on: bool) {
        let args = ["org.a11y.Status", "IsEnabled", &format!("<{is_on}>")];
        run(self.call_launcher("org.freedesktop.DBus.Properties.Set").args(args));
    }

    /// Debian's own Python is the one that has the modules.
    fn helper(&self, args: &[&str]) -> Command {
        let mut helper = self.desk.command("/usr/bin/python3");
        helper.arg(HELPER).args(args);
        helper
    }

    /// Switches the reader on, and starts a client whose events go to [`Self::events`].
    fn listen(&self) -> Process {
        self.switch_reader(true);
        let listener =
            Process::spawn(self.helper(&["listen"]).stdout(File::create(self.desk.path("events")).unwrap()));
        self.see_event("listening");
        listener
    }

    fn events(&self) -> String {
        self.desk.read("events")
    }

    #[track_caller]
    fn see_event(&self, text: &str) -> String {
        see(|| self.events(), text)
    }

    /// Keycap's objects as a new client finds them, or null.
    fn application(&self) -> Value {
        serde_json::from_str(&run(&mut self.helper(&["describe"]))).unwrap()
    }

    /// Waits for the first window's terminal to have this text, and returns that terminal.
    #[track_caller]
    fn expect_text(&self, expected: &str) -> Value {
        eventually(|| {
            let application = self.application();
            let terminal = terminal_of(&application["children"][0]);
            match terminal["text"]["all"] == expected {
                true => Ok(terminal.clone()),
                false => Err(format!("expected {expected:?} in {application:#}")),
            }
        })
    }
}
