//! How many bytes `keycap --tty` and tmux send an xterm-256color host for the same output:
//! `cargo bench --bench host_bytes`. It needs vim and tmux.
//!
//! Each load is a list of bursts. This program runs again as the child, and writes them with pauses that
//! let each be painted.

#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../tests/e2e/support/waiting/mod.rs"]
mod waiting;

use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::term::test::TermSize;
use alacritty_terminal::term::{Config, Term};
use alacritty_terminal::vte::ansi::Processor;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use waiting::{Process, wait_for};

const COLS: u16 = 100;
const ROWS: u16 = 30;
const PAUSE: Duration = Duration::from_millis(40);
/// No burst has this byte.
const SEPARATOR: u8 = 0xff;
const SOURCE: &str = include_str!("../src/emulator/history/page.rs");

/// A program on a pty that nobody answers queries on.
struct Hosted {
    child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    output: Receiver<Vec<u8>>,
}

impl Hosted {
    fn start(words: &[&str], home: &Path) -> Self {
        let size = PtySize { cols: COLS, rows: ROWS, ..PtySize::default() };
        let pair = portable_pty::native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::from_argv(words.iter().map(Into::into).collect());
        command.env_clear();
        command.cwd(home);
        for (name, value) in
            [("TERM", "xterm-256color"), ("LANG", "C.UTF-8"), ("PATH", &std::env::var("PATH").unwrap())]
        {
            command.env(name, value);
        }
        ["HOME", "TMUX_TMPDIR"].into_iter().for_each(|name| command.env(name, home));
        command.env("KEYCAP_SOCKET_DIR", home.join("sockets"));
        let child = pair.slave.spawn_command(command).unwrap_or_else(|error| panic!("{}: {error}", words[0]));
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self { child, master: pair.master, output }
    }

    fn until_quiet(&self, quiet: Duration) -> Vec<u8> {
        std::iter::from_fn(|| self.output.recv_timeout(quiet).ok()).flatten().collect()
    }
}

fn record_vim(keys: &[&'static str], home: &Path) -> Vec<Vec<u8>> {
    std::fs::write(home.join("text.rs"), SOURCE).unwrap();
    let mut vim = Hosted::start(&["vim", "--clean", "-n", "-c", "set number", "text.rs"], home);
    let keys = keys.to_vec();
    wait_for("vim to take the keys and fall quiet", move || {
        let mut keyboard = vim.master.take_writer().unwrap();
        let mut bursts = vec![vim.until_quiet(25 * PAUSE)];
        for key in keys {
            keyboard.write_all(key.as_bytes()).unwrap();
            bursts.push(vim.until_quiet(PAUSE));
        }
        vim.child.kill().unwrap();
        bursts
    })
}

fn loads(home: &Path) -> Vec<(&'static str, Vec<Vec<u8>>)> {
    let moving = [
        vec!["j"; 60],
        vec!["\x05"; 30],
        vec!["\x19"; 20],
        vec!["\x06"; 5],
        vec!["\x15"; 5],
        vec!["/self\r", "n", "n", "gg"],
    ];
    let typed = |text: &'static str| text.split_inclusive(|_| true).collect::<Vec<_>>();
    let editing = [
        vec!["52G", "w"],
        typed("ia few more words \x03"),
        vec!["x"; 10],
        typed("olet total = first + second;\x03"),
        vec!["dd"; 8],
        vec!["u"; 8],
        vec![":vsplit\r"],
        vec!["\x05"; 10],
    ];
    let lines = |per_burst: usize, paint: fn(usize, &str) -> String| {
        let lines: Vec<String> =
            SOURCE.lines().enumerate().map(|(index, line)| paint(index, line) + "\r\n").collect();
        lines.chunks(per_burst).take(100).map(|burst| burst.concat().into_bytes()).collect()
    };
    vec![
        ("vim, moving", record_vim(&moving.concat(), home)),
        ("vim, editing", record_vim(&editing.concat(), home)),
        ("scrolling, by 1", lines(1, |_, line| line.into())),
        ("scrolling, by 8", lines(8, |_, line| line.into())),
        (
            "scrolling, colour",
            lines(3, |index, line| {
                format!("\x1b[32m{index}\x1b[36m:\x1b[m{}", line.replace("self", "\x1b[1;31mself\x1b[m"))
            }),
        ),
    ]
}

fn screen(bytes: &[u8]) -> String {
    let mut term = Term::new(Config::default(), &TermSize::new(COLS.into(), ROWS.into()), VoidListener);
    <Processor>::new().advance(&mut term, bytes);
    term.grid().display_iter().map(|cell| cell.c).collect()
}

/// All that it sends from its start to the last burst, which must leave the right text on the host.
fn bytes_sent(words: &[&str], bursts: &[Vec<u8>], home: &Path) -> usize {
    std::fs::write(home.join("bursts"), bursts.join(&SEPARATOR)).unwrap();
    let done = home.join("done");
    let _ = std::fs::remove_file(&done);
    let this = std::env::current_exe().unwrap();
    let hosted = Hosted::start(&[words, &[this.to_str().unwrap(), "--child"]].concat(), home);
    let (mut hosted, sent) = wait_for(&format!("{} to send every burst", words[0]), move || {
        let mut sent = Vec::new();
        while !done.exists() {
            sent.extend(hosted.until_quiet(10 * PAUSE));
        }
        (hosted, sent)
    });
    assert!(screen(&sent) == screen(&bursts.concat()), "{} shows other text", words[0]);
    wait_for(&format!("{} to exit", words[0]), move || {
        hosted.master.take_writer().unwrap().write_all(b"\r\n").unwrap();
        hosted.child.wait().unwrap();
    });
    sent.len()
}

fn be_child() {
    Process::spawn(std::process::Command::new("stty").args(["raw", "-echo"])).finish();
    for burst in std::fs::read("bursts").unwrap().split(|&byte| byte == SEPARATOR) {
        rustix::io::write(rustix::stdio::stdout(), burst).unwrap();
        std::thread::sleep(PAUSE);
    }
    std::fs::write("done", "").unwrap();
    // Answers to vim's queries come before the Return that ends this.
    std::io::stdin().lock().bytes().find(|byte| byte.as_ref().is_ok_and(|&byte| byte == b'\r'));
}

fn main() {
    if std::env::args().any(|arg| arg == "--child") {
        // Under tmux the child would outlive a benchmark that has given up, so it has its own deadline.
        return wait_for("the host to take the bursts and send Return", be_child);
    }
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("tmux.conf"), "set -g status off\nset -g default-terminal tmux-256color")
        .unwrap();
    println!("{:20} {:>8} {:>8} {:>8} {:>7}", "load", "child", "keycap", "tmux", "ratio");
    for (name, bursts) in loads(home.path()) {
        let hosts = [
            &[env!("CARGO_BIN_EXE_keycap"), "--tty", "-e"][..],
            &["tmux", "-L", &name.replace(' ', ""), "-f", "tmux.conf", "new-session"],
        ];
        let [keycap, tmux] = hosts.map(|words| bytes_sent(words, &bursts, home.path()));
        println!(
            "{name:20} {:8} {keycap:8} {tmux:8} {:7.2}",
            bursts.concat().len(),
            keycap as f64 / tmux as f64
        );
    }
}
