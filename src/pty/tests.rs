use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Instant;

use rustix::process::{Pid, Signal};

use super::*;

const TIMEOUT: Duration = Duration::from_secs(30);

enum SinkEvent {
    Output(Vec<u8>),
    Exit(u8),
}

impl Sink for Sender<SinkEvent> {
    fn output(&mut self, bytes: &[u8], _: impl FnOnce(&[u8])) {
        let _ = self.send(SinkEvent::Output(bytes.into()));
    }

    fn exited(&mut self, status: u8) {
        let _ = self.send(SinkEvent::Exit(status));
    }
}

/// A shell script on a pty. It owns the pty and the output so far.
struct Script {
    pty: Pty,
    events: Receiver<SinkEvent>,
    output: Vec<u8>,
    /// One deadline covers the whole script, so that endless output cannot put it off.
    deadline: Instant,
}

impl Script {
    fn run(script: &str) -> Self {
        let program = Program::from_words(&["sh", "-c", script], None);
        let (sender, events) = mpsc::channel();
        let size = WindowSize { cols: 33, rows: 7, ..WindowSize::default() };
        let mut pty = Pty::open(size, sender).unwrap();
        pty.start(&program, "xterm-256color").unwrap();
        Self { pty, events, output: Vec::new(), deadline: Instant::now() + TIMEOUT }
    }

    /// Takes one event. Returns the exit status, if that is what came.
    fn listen(&mut self, awaited: &str) -> Option<u8> {
        let left = self.deadline.checked_duration_since(Instant::now());
        match left.and_then(|left| self.events.recv_timeout(left).ok()) {
            Some(SinkEvent::Output(bytes)) => {
                self.output.extend(bytes);
                None
            }
            Some(SinkEvent::Exit(status)) => Some(status),
            None => panic!("gave up waiting for {awaited}"),
        }
    }

    fn wait_for_line(&mut self) -> String {
        while !self.output.ends_with(b"\n") {
            assert_eq!(self.listen("a line of output"), None);
        }
        String::from_utf8(std::mem::take(&mut self.output)).unwrap().trim().into()
    }

    fn wait_for_exit(&mut self) -> u8 {
        loop {
            if let Some(status) = self.listen("the child to exit") {
                return status;
            }
        }
    }

    fn finish(mut self) -> (u8, String) {
        let status = self.wait_for_exit();
        (status, String::from_utf8(self.output).unwrap())
    }

    fn hang_up(self) -> u8 {
        self.pty.hang_up().status()
    }
}

fn resume_once_stopped(pid: &str) {
    let id = pid.parse().unwrap();
    let deadline = Instant::now() + TIMEOUT;
    while !is_stopped(id) {
        assert!(Instant::now() < deadline, "gave up waiting for the child to stop");
        thread::sleep(Duration::from_millis(1));
    }
    let pid = Pid::from_raw(id).unwrap();
    rustix::process::kill_process(pid, Signal::CONT).unwrap();
}

#[test]
fn child_gets_a_controlling_terminal_and_its_environment() {
    let script =
        Script::run("echo $TERM $COLORTERM $(stty size </dev/tty) $(stty -a | grep -o '.iutf8'); exit 3");
    assert_eq!(script.finish(), (3, "xterm-256color truecolor 7 33 iutf8\r\n".into()));
}

#[test]
fn signal_gives_128_plus_its_number() {
    assert_eq!(Script::run("kill -TERM $$").finish().0, 143);
}

#[test]
fn last_output_comes_before_the_exit() {
    for _ in 0..20 {
        let (_, output) = Script::run("exec seq 20000").finish();
        assert_eq!((output.lines().count(), output.lines().last()), (20_000, Some("20000")));
    }
}

#[test]
fn process_left_behind_does_not_delay_the_exit() {
    let mut script = Script::run("trap '' HUP; yes & exit 5");
    assert_eq!(script.wait_for_exit(), 5);
    assert_eq!(script.hang_up(), 5);
}

#[test]
fn child_may_close_the_terminal_and_open_it_again() {
    let script = Script::run("exec <&- >&- 2>&-; sh -c :; echo back >/dev/tty");
    assert_eq!(script.finish(), (0, "back\r\n".into()));
}

#[test]
fn large_input_waits_for_the_child_and_arrives_whole() {
    let mut script = Script::run("stty raw -echo; echo $$; kill -STOP $$; head -c 10000003 | tail -c 4");
    let pid = script.wait_for_line();
    script.pty.write(&vec![b'x'; 10_000_000]);
    script.pty.write(b"end");
    resume_once_stopped(&pid);
    assert_eq!(script.finish(), (0, "xend".into()));
}

#[test]
fn large_reply_from_another_thread_arrives_whole() {
    let mut script = Script::run("stty raw -echo; echo $$; kill -STOP $$; head -c 900000 | wc -c");
    let pid = script.wait_for_line();
    script.pty.reply(&vec![b'x'; 900_000]);
    resume_once_stopped(&pid);
    assert_eq!(script.finish(), (0, "900000\n".into()));
}

#[test]
fn interrupt_overtakes_input_that_nobody_reads() {
    let mut script = Script::run("stty -echo; echo ready; exec sleep 1000");
    script.wait_for_line();
    script.pty.write("a line\r".repeat(1_000_000).as_bytes());
    script.pty.write(b"\x03");
    assert_eq!(script.finish().0, 130);
}

#[test]
fn hanging_up_signals_and_reaps_the_child() {
    let mut script = Script::run("echo $$; exec sleep 1000");
    let pid = script.wait_for_line();
    let child = script.pty.child.clone().unwrap();
    assert_eq!(script.hang_up(), 129);
    assert_eq!(child.status_within(TIMEOUT), 129);
    assert!(!std::path::Path::new("/proc").join(pid).exists());
}

#[test]
fn interrupting_a_raw_child_loses_none_of_its_output() {
    let mut script = Script::run("stty raw opost -echo; echo ready; head -c 1 >/dev/null; seq 50000");
    script.wait_for_line();
    let mut unread_bytes = 0;
    loop {
        let (unread, is_all) = script.pty.discard_and_interrupt();
        assert!(!is_all);
        unread_bytes += unread.len();
        if script.listen("the child to exit").is_some() {
            break;
        }
    }
    let written: usize = (1..=50_000).map(|number| format!("{number}\r\n").len()).sum();
    assert_eq!(script.output.len() + unread_bytes, written);
}
