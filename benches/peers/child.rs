//! The program inside the terminal. It runs where the loads are, and leaves its figures in `done`.
//!
//! Its reads and writes block, as those of a real program do. The benchmark keeps the deadline, and ends
//! this program by closing its terminal.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

use rustix::stdio::{stdin, stdout};
use rustix::termios::{LocalModes, OptionalActions, OutputModes, Termios};

use crate::loads::{ROWS, median};

pub const QUERY: &[u8] = b"\x1b[6n";
pub const SCROLL_INTERVAL: Duration = Duration::from_millis(25);
const SCROLLED_COLS: usize = 58;
const LOAD_TIME: Duration = Duration::from_millis(400);
const FLOOD_WARM_UP: Duration = Duration::from_millis(500);
const FLOOD_TIME: Duration = Duration::from_secs(2);
pub const REDRAWS: usize = 60;
/// This is long enough for any terminal to finish drawing, and is no multiple of the display's frame.
const REDRAW_INTERVAL: Duration = Duration::from_millis(57);

struct Tty(File);

impl Tty {
    fn put(&mut self, bytes: &[u8]) {
        bytes.chunks(64 << 10).for_each(|chunk| self.0.write_all(chunk).unwrap());
    }

    /// Returns once the terminal has taken in all that came before.
    fn settle(&mut self) {
        self.put(QUERY);
        let mut reply = [0; 64];
        while let Ok(length @ 1..) = self.0.read(&mut reply)
            && reply[length - 1] != b'R'
        {}
    }

    /// Writes the load over and over for at least `time`, and returns the megabytes written.
    fn repeat(&mut self, load: &[u8], time: Duration) -> f64 {
        let began = Instant::now();
        let mut bytes = 0;
        while began.elapsed() < time {
            self.put(load);
            bytes += load.len();
        }
        bytes as f64 / 1e6
    }

    /// In MB/s.
    fn rate(&mut self, load: &[u8]) -> f64 {
        self.put(b"\x1b[r\x1b[m\x1b[?1049l");
        self.settle();
        let began = Instant::now();
        let megabytes = self.repeat(load, LOAD_TIME);
        self.settle();
        megabytes / began.elapsed().as_secs_f64()
    }
}

fn change_modes(change: impl FnOnce(&mut Termios)) {
    let mut termios = rustix::termios::tcgetattr(stdin()).unwrap();
    change(&mut termios);
    rustix::termios::tcsetattr(stdin(), OptionalActions::Now, &termios).unwrap();
}

/// The tty turns each LF into CR LF, as it does for real programs.
fn load(name: &str) -> Vec<u8> {
    std::fs::read(format!("{name}.load")).unwrap().into_iter().filter(|&byte| byte != b'\r').collect()
}

fn throughput(tty: &mut Tty) -> String {
    let names: BTreeSet<String> = std::fs::read_dir(".")
        .unwrap()
        .filter_map(|file| Some(file.ok()?.file_name().to_str()?.strip_suffix(".load")?.to_owned()))
        .collect();
    let mut rates: Vec<(&str, f64)> = names.iter().map(|name| (&**name, tty.rate(&load(name)))).collect();
    let product: f64 = rates.iter().map(|(_, rate)| rate).product();
    rates.push(("geometric mean", product.powf(1.0 / names.len() as f64)));

    // Full-screen programs, ssh and tmux write like this. The kernel then does not split a write at each LF.
    change_modes(|termios| termios.output_modes -= OutputModes::OPOST);
    rates.push(("text in raw mode", tty.rate(&std::fs::read("text.load").unwrap())));
    rates.iter().map(|(name, rate)| format!("{name}, MB/s={rate}\n")).collect()
}

/// The benchmark counts pictures from when `began` appears until `done` does.
fn flood(tty: &mut Tty, text: &[u8]) -> String {
    tty.repeat(text, FLOOD_WARM_UP);
    File::create("began").unwrap();
    let began = Instant::now();
    let megabytes = tty.repeat(text, FLOOD_TIME);
    format!("throughput meanwhile, MB/s={}", megabytes / began.elapsed().as_secs_f64())
}

/// Fills the screen in one colour after another, with a write for each row and no synchronized update.
fn redraw(tty: &mut Tty, text: &[u8]) {
    File::create("began").unwrap();
    let mut lines = text.split(|&byte| byte == b'\n').cycle();
    for red in [200, 0].into_iter().cycle().take(REDRAWS) {
        std::thread::sleep(REDRAW_INTERVAL);
        for (row, line) in (1..=ROWS).zip(&mut lines) {
            let start = format!("\x1b[{row}H\x1b[48;2;{red};0;200m\x1b[K    ");
            tty.put(&[start.as_bytes(), &line[..line.len().min(SCROLLED_COLS)]].concat());
        }
    }
}

pub fn run(mode: &str) {
    change_modes(|termios| termios.local_modes -= LocalModes::ICANON | LocalModes::ECHO);
    let (mut tty, text) = (Tty(stdout().try_clone_to_owned().unwrap().into()), load("text"));
    // The window is still opening.
    std::thread::sleep(Duration::from_millis(700));
    let mut figures = String::new();
    match mode {
        "throughput" => figures = throughput(&mut tty),
        "flood" => figures = flood(&mut tty, &text),
        "redraw" => redraw(&mut tty, &text),
        "query" => {
            let round_trip = |_| {
                let began = Instant::now();
                tty.settle();
                began.elapsed().as_secs_f64() * 1e6
            };
            figures = format!("round trip, µs={}", median((0..2000).map(round_trip).collect()));
        }
        _ if let Ok(lines) = mode.parse::<usize>() => {
            let all =
                text.split_inclusive(|&byte| byte == b'\n').cycle().take(lines).collect::<Vec<_>>().concat();
            let began = Instant::now();
            tty.put(b"NEEDLE\n");
            tty.put(&all);
            tty.put(b"\x1b[?25l");
            tty.settle();
            figures = format!("filling the history, ms={}", began.elapsed().as_secs_f64() * 1e3);
        }
        _ => {}
    }
    std::fs::write("part", figures).and_then(|()| std::fs::rename("part", "done")).unwrap();
    if mode == "scroll" {
        // The lines fit half of the window, so that either side of the measure prints the same.
        for line in text.split(|&byte| byte == b'\n').cycle() {
            tty.put(&[b"\n", &line[..line.len().min(SCROLLED_COLS)]].concat());
            std::thread::sleep(SCROLL_INTERVAL);
        }
    }
    // Each key changes the colour of the top left cells.
    for red in [200, 0].into_iter().cycle() {
        if mode == "throughput" || tty.0.read(&mut [0]).is_ok_and(|length| length == 0) {
            break;
        }
        tty.put(format!("\x1b[H\x1b[48;2;{red};0;200m      \x1b[m").as_bytes());
    }
}
