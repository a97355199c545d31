//! A private X server.

use std::ops::{Deref, DerefMut};
use std::process::{Command, Stdio};

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, MapState};

use super::waiting::{XConnection, connect_to_xvfb};
use super::{Process, Sandbox, Window, eventually, output, run};

pub struct Desk {
    pub x: XConnection,
    manager: Option<Process>,
    server: Process,
    sandbox: Sandbox,
}

impl Desk {
    pub fn new() -> Self {
        Self::with_screen("1280x800x24")
    }

    pub fn with_screen(screen: &str) -> Self {
        let mut sandbox = Sandbox::new();
        let args =
            ["-displayfd", "1", "-screen", "0", screen, "-dpi", "96", "-nolisten", "tcp", "-noreset", "-r"];
        let mut server =
            Process::spawn(sandbox.command("Xvfb").args(args).stdout(Stdio::piped()).stderr(Stdio::null()));
        let (x, display) = connect_to_xvfb(&mut server);
        sandbox.set("DISPLAY", &display);
        Self { x, manager: None, server, sandbox }
    }

    /// A desk with openbox on it.
    pub fn managed() -> Self {
        let mut desk = Self::new();
        let mut openbox = desk.command("openbox");
        desk.manager =
            Some(Process::spawn(openbox.args(["--startup", "touch managed"]).stderr(Stdio::null())));
        desk.wait_for_file("managed");
        desk
    }

    pub fn root(&self) -> u32 {
        self.x.setup().roots[0].root
    }

    pub fn atom(&self, name: &str) -> u32 {
        self.x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    /// A property that is a list of numbers, windows or atoms. It is empty if the window lacks it.
    pub fn numbers(&self, window: u32, name: &str) -> Vec<u32> {
        let request = self.x.get_property(false, window, self.atom(name), AtomEnum::ANY, 0, 4096);
        request.unwrap().reply().unwrap().value32().into_iter().flatten().collect()
    }

    /// Ends the X server as a crash would, but for its socket, which it takes along.
    pub fn lose_display(&self) {
        super::send_signal(self.server.id(), rustix::process::Signal::TERM);
    }

    /// Starts a terminal, and gives its window the focus.
    pub fn launch(&self, command: &mut Command) -> Window<'_> {
        self.adopt(Process::spawn(command))
    }

    /// The windows that are on the screen, from the lowest.
    pub fn windows(&self) -> Vec<u32> {
        let mut windows = match self.manager {
            Some(_) => self.numbers(self.root(), "_NET_CLIENT_LIST_STACKING"),
            None => self.x.query_tree(self.root()).unwrap().reply().unwrap().children,
        };
        windows.retain(|&id| {
            self.x
                .get_window_attributes(id)
                .unwrap()
                .reply()
                .is_ok_and(|it| it.map_state == MapState::VIEWABLE)
        });
        windows
    }

    pub fn wait_for_window_besides(&self, known: &[u32]) -> u32 {
        eventually(|| self.windows().into_iter().find(|id| !known.contains(id)).ok_or("no new window".into()))
    }

    pub fn adopt(&self, process: Process) -> Window<'_> {
        let id = self.wait_for_window_besides(&[]);
        let window = Window { desk: self, id, process };
        window.focus();
        window
    }

    /// Keycap running a shell script.
    pub fn open(&self, args: &[&str], script: &str) -> Window<'_> {
        self.launch(self.keycap(args).args(["-e", "sh", "-c", script]))
    }

    /// Keycap showing `output`, with everything that it sends going to the file `input`.
    pub fn open_recording(&self, args: &[&str], output: &str) -> Window<'_> {
        self.launch_recording(&mut self.keycap(args), output)
    }

    pub fn launch_recording(&self, terminal: &mut Command, output: &str) -> Window<'_> {
        let script = self.recording_script(output);
        let window = self.launch(terminal.args(["-e", "sh", "-c", script]));
        self.wait_for_file("input");
        window
    }

    /// xterm with the settings that Keycap's defaults follow, whatever the system's resources say.
    pub fn xterm(&self, size: &str) -> Command {
        let mut command = self.command("xterm");
        command.args(["-class", "Oracle", "-u8", "-geometry", size]);
        for resource in [
            "metaSendsEscape: true",
            "backarrowKey: false",
            "deleteIsDEL: false",
            "shiftFonts: false",
            "fullscreen: never",
        ] {
            command.args(["-xrm", &format!("*{resource}")]);
        }
        command
    }

    /// xterm in which Pause prints the screen, for [`Self::print_xterm`].
    pub fn printing_xterm(&self, size: &str) -> Command {
        let mut xterm = self.xterm(size);
        let printer = [
            "printerCommand: cat >printing && mv printing printed",
            "printAttributes: 0",
            "printerAutoClose: true",
            "printerExtent: true",
        ];
        for resource in printer.into_iter().chain(["VT100.translations: #override <Key>Pause: print()"]) {
            xterm.args(["-xrm", &format!("*{resource}")]);
        }
        xterm
    }

    /// The screen as of this call or the one before, a line a row.
    pub fn print_xterm(&self) -> String {
        self.press("Pause");
        printed_lines(&self.read("printed")).concat()
    }

    /// The text on xterm's screen after each output, a line a row.
    pub fn xterm_screens(&self, cols: usize, rows: usize, outputs: &[Vec<u8>]) -> Vec<String> {
        // A reset leaves the alternate screen's text and saved cursor.
        let reset = b"\x1bc\x1b[?1049h\x1b7\x1b[?1049l";
        let print_whole_screen = b"\x18\x1b[?19h\x1b[i";
        for (index, output) in outputs.iter().enumerate() {
            self.write(&format!("cases/{index:05}"), [reset, &output[..], print_whole_screen].concat());
        }
        let mut xterm = self.xterm(&format!("{cols}x{rows}"));
        // A printer that misses its reader would wait at the FIFO for ever, and keep the test's output open.
        let printer = "printerCommand: timeout 10 dd status=none of=printer";
        for resource in [printer, "printAttributes: 0", "printerAutoClose: true"] {
            xterm.args(["-xrm", &format!("*{resource}")]);
        }
        // About one print in ten thousand never arrives. Then xterm starts again from that case.
        let script = "rm -f printer; mkfifo printer; stty raw -echo; for case in cases/*; do \
            cat $case; timeout 5 cat printer >screen || exit; cat screen >>printed; rm $case; done";
        xterm.args(["-e", "sh", "-c", script]);
        let is_complete = || self.read("printed").matches('\n').count() == rows * outputs.len();
        let attempt = |_| {
            let (mut process, mut printed) = (Process::spawn(&mut xterm), 0);
            // Each case has its own deadline.
            while process.child.try_wait().unwrap().is_none() {
                printed = eventually(|| match self.path("printed").metadata().map_or(0, |it| it.len()) {
                    length if length > printed || process.child.try_wait().unwrap().is_some() => Ok(length),
                    _ => Err("xterm has stopped printing".into()),
                });
            }
            is_complete()
        };
        assert!((0..3).any(attempt), "xterm did not print");
        printed_lines(&self.read("printed")).chunks(rows).map(<[String]>::concat).collect()
    }

    pub fn xdotool(&self, args: &str) {
        run(self.command("xdotool").args(args.split_whitespace()));
    }

    /// Presses keys by keysym or by keycode, with spaces between.
    pub fn press(&self, keys: &str) {
        self.xdotool(&format!("key {keys}"));
    }

    /// Puts the keysyms on keys of their own, and returns the keycodes. xdotool would map each for only a
    /// moment.
    pub fn map_keysyms(&self, keysyms: &[impl std::fmt::Display]) -> Vec<String> {
        // The stock modifiers are all before the first, or in the gap.
        let keycodes = (136..203).chain(208..256).take(keysyms.len());
        self.press("Shift_L");
        let lines = keycodes.clone().zip(keysyms).map(|(code, name)| format!("keycode {code} = {name}\n"));
        self.write("keymap", lines.collect::<String>());
        run(self.command("xmodmap").arg("keymap"));
        keycodes.map(|code: u16| code.to_string()).collect()
    }

    pub fn type_text(&self, text: &str) {
        run(self.command("xdotool").args(["type", "--", &text.replace('\n', "\r")]));
    }

    /// `selection` is `clipboard` or `primary`. It is on offer while the process lives.
    pub fn offer(&self, selection: &str, text: &str) -> Process {
        self.write("offered", text);
        let mut xclip = self.command("xclip");
        let owner =
            Process::spawn(xclip.args(["-quiet", "-selection", selection, "offered"]).stderr(Stdio::null()));
        eventually(|| {
            (self.selection(selection) == text).then_some(()).ok_or("xclip has not taken it".into())
        });
        owner
    }

    pub fn selection(&self, selection: &str) -> String {
        let output = output(self.command("timeout").args(["60", "xclip", "-out", "-selection", selection]));
        assert_ne!(output.status.code(), Some(124), "the owner of the selection never answered");
        // When nobody owns the selection, xclip asks again for Latin-1, which a new owner can answer.
        // That reading must not fail a test that is polling.
        String::from_utf8_lossy(&output.stdout).into_owned()
    }
}

/// xterm prints U+FFFF for the second half of a wide character.
fn printed_lines(printed: &str) -> Vec<String> {
    printed
        .replace('\u{ffff}', "")
        .lines()
        .map(|line| format!("{}\n", line.trim_end_matches([' ', '\r'])))
        .collect()
}

impl Sandbox {
    /// Keycap with its client's log going to the file `log`.
    pub fn logging_keycap(&self, args: &[&str]) -> Command {
        let mut keycap = self.keycap(args);
        keycap.env("KEYCAP_LOG", "debug").stderr(std::fs::File::create(self.path("log")).unwrap());
        keycap
    }
}

impl Deref for Desk {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.sandbox
    }
}

impl DerefMut for Desk {
    fn deref_mut(&mut self) -> &mut Sandbox {
        &mut self.sandbox
    }
}
