//! `keycap replay` on output that is meant to hurt: `cargo bench --bench hostile`. Each load is timed
//! beside ordinary text of the same length.

#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../tests/e2e/support/waiting/mod.rs"]
mod waiting;

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use fastrand::Rng;

use waiting::{Process, wait_for};

const MEGABYTE: usize = 1_000_000;

/// A name, its megabytes, what it starts with, and what makes the bytes that are repeated.
type Load = (&'static str, usize, &'static str, fn(&mut Rng) -> Vec<u8>);

const LOADS: [Load; 12] = [
    ("unterminated OSC", 120, "\x1b]2;", |_| b"x".into()),
    ("unterminated OSC 1337", 120, "\x1b]1337;File=inline=1:", |_| b"A".into()),
    ("unterminated DCS", 120, "\x1bPq", |_| b"~".into()),
    ("unterminated APC", 120, "\x1b_G;", |_| b"A".into()),
    ("unterminated CSI", 120, "\x1b[", |_| b"1;".into()),
    ("unterminated hook line", 120, "\x1a\x1a", |_| b"x".into()),
    ("endless kitty upload", 120, "", |_| format!("\x1b_Gm=1;{}\x1b\\", "A".repeat(4096)).into()),
    ("one endless line", 120, "", |_| b"x".into()),
    ("random bytes", 20, "", |rng| (0..20 * MEGABYTE).map(|_| rng.u8(..)).collect()),
    ("invalid UTF-8", 20, "", |rng| (0..MEGABYTE).map(|_| rng.u8(0x80..)).collect()),
    ("endless marks", 20, "x", |_| "\u{301}".into()),
    ("a new link for each word", 20, "", |rng| {
        (0..99_999).flat_map(|_| format!("\x1b]8;;http://{}\x07a ", rng.u64(..)).into_bytes()).collect()
    }),
];

/// The seconds, and the peak of resident memory in MB.
fn replay(start: &'static str, repeated: &[u8], megabytes: usize) -> (f64, f64) {
    let block = repeated.repeat(MEGABYTE.div_ceil(repeated.len()));
    let began = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_keycap"));
    command.args(["replay", "-", "--config", "/dev/null"]).stdin(Stdio::piped()).stdout(Stdio::null());
    let mut replay = Process::spawn(&mut command);
    let mut input = replay.child.stdin.take().unwrap();
    let status_file = format!("/proc/{}/status", replay.id());
    let status = wait_for("replay to read its input", move || {
        input.write_all(start.as_bytes()).unwrap();
        for _ in 0..(megabytes * MEGABYTE).div_ceil(block.len()) {
            input.write_all(&block).unwrap();
        }
        // All but a pipeful has been taken in by now.
        std::fs::read_to_string(status_file).unwrap()
    });
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<f64>().ok());
    assert!(replay.finish().status.success());
    (began.elapsed().as_secs_f64(), peak.unwrap() * 1024.0 / MEGABYTE as f64)
}

fn main() {
    println!("{:<28}{:>5}{:>9}{:>9}{:>9}", "load", "MB", "seconds", "x text", "peak MB");
    for (name, megabytes, start, repeated) in LOADS {
        let (text, _) = replay("", b"an ordinary line of some ordinary words\r\n", megabytes);
        let (seconds, peak) = replay(start, &repeated(&mut Rng::with_seed(1)), megabytes);
        println!("{name:<28}{megabytes:>5}{seconds:>9.2}{:>9.1}{peak:>9.0}", seconds / text);
    }
}
