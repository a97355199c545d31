use std::sync::mpsc::{self, Receiver, Sender};

use super::*;

const PATIENCE: Duration = Duration::from_secs(30);

enum Heard {
    Output(Vec<u8>),
    Exit(u8),
}

impl Sink for Sender<Heard> {
    fn output(&mut self, bytes: &[u8], _: impl FnOnce(&[u8])) {
        let _ = self.send(Heard::Output(bytes.into()));
    }

    fn exited(&mut self, status: u8) {
        let _ = self.send(Heard::Exit(status));
    }
}

struct Shell {
    pty: Pty,
    heard: Receiver<Heard>,
    output: Vec<u8>,
}

impl Shell {
    fn run(script: &str) -> Self {
        let program = Program { name: "sh".into(), args: vec!["-c".into(), script.into()], directory: None };
        let (sender, heard) = mpsc::channel();
        let size = WindowSize { cols: 33, rows: 7, ..WindowSize::default() };
        Self { pty: Pty::spawn(&program, "xterm-256color", size, sender).unwrap(), heard, output: Vec::new() }
    }

    /// The exit status, if that is what came.
    fn listen(&mut self) -> Option<u8> {
        match self.heard.recv_timeout(PATIENCE).expect("the child went silent") {
            Heard::Output(bytes) => self.output.extend(bytes),
            Heard::Exit(status) => return Some(status),
        }
        None
    }

    fn wait_for_line(&mut self) -> String {
        while !self.output.ends_with(b"\n") {
            assert_eq!(self.listen(), None);
        }
        String::from_utf8(std::mem::take(&mut self.output)).unwrap().trim().into()
    }

    fn finish(mut self) -> (u8, String) {
        let status = std::iter::repeat_with(|| self.listen()).flatten().next().unwrap();
        (status, String::from_utf8(self.output).unwrap())
    }
}

fn resume_once_stopped(pid: &str) {
    let resume = "while ! grep -q 'State:.T' /proc/$0/status; do :; done; kill -CONT $0";
    assert!(std::process::Command::new("sh").args(["-c", resume, pid]).status().unwrap().success());
}

#[test]
fn child_gets_a_controlling_terminal_and_its_environment() {
    let shell =
        Shell::run("echo $TERM $COLORTERM $(stty size </dev/tty) $(stty -a | grep -o '.iutf8'); exit 3");
    assert_eq!(shell.finish(), (3, "xterm-256color truecolor 7 33 iutf8\r\n".into()));
}

#[test]
fn signal_gives_128_plus_its_number() {
    assert_eq!(Shell::run("kill -TERM $$").finish().0, 143);
}

#[test]
fn last_output_comes_before_the_exit() {
    for _ in 0..20 {
        let (_, output) = Shell::run("exec seq 20000").finish();
        assert_eq!((output.lines().count(), output.lines().last()), (20_000, Some("20000")));
    }
}

#[test]
fn process_left_behind_does_not_delay_the_exit() {
    let mut shell = Shell::run("trap '' HUP; yes & exit 5");
    assert_eq!(std::iter::repeat_with(|| shell.listen()).flatten().next(), Some(5));
    assert_eq!(shell.pty.hang_up(), 5);
}

#[test]
fn child_may_close_the_terminal_and_open_it_again() {
    let shell = Shell::run("exec <&- >&- 2>&-; sh -c :; echo back >/dev/tty");
    assert_eq!(shell.finish(), (0, "back\r\n".into()));
}

#[test]
fn large_input_waits_for_the_child_and_arrives_whole() {
    let mut shell = Shell::run("stty raw -echo; echo $$; kill -STOP $$; head -c 10000003 | tail -c 4");
    let pid = shell.wait_for_line();
    shell.pty.write(&vec![b'x'; 10_000_000]);
    shell.pty.write(b"end");
    resume_once_stopped(&pid);
    assert_eq!(shell.finish(), (0, "xend".into()));
}

#[test]
fn large_reply_from_another_thread_arrives_whole() {
    let mut shell = Shell::run("stty raw -echo; echo $$; kill -STOP $$; head -c 900000 | wc -c");
    let pid = shell.wait_for_line();
    shell.pty.reply(&vec![b'x'; 900_000]);
    resume_once_stopped(&pid);
    assert_eq!(shell.finish(), (0, "900000\n".into()));
}

#[test]
fn interrupt_overtakes_input_that_nobody_reads() {
    let mut shell = Shell::run("stty -echo; echo ready; exec sleep 1000");
    shell.wait_for_line();
    shell.pty.write("a line\r".repeat(1_000_000).as_bytes());
    shell.pty.write(b"\x03");
    assert_eq!(shell.finish().0, 130);
}

#[test]
fn hanging_up_signals_and_reaps_the_child() {
    let mut shell = Shell::run("echo $$; exec sleep 1000");
    let pid = shell.wait_for_line();
    let child = shell.pty.child.clone();
    assert_eq!(shell.pty.hang_up(), 129);
    assert_eq!(child.status_within(PATIENCE), 129);
    assert!(!std::path::Path::new("/proc").join(pid).exists());
}
