//! What it takes to open a window.

use std::thread::sleep;
use std::time::{Duration, Instant};

use super::{GREEN, HISTORY, Rows, alternate, is_green, rows};
use crate::desk::{Desk, until};
use crate::loads::median;
use crate::statistics::quantile;
use crate::terminal::Terminal;
use crate::usage::private_megabytes;
use crate::waiting::Process;

const STARTS: u32 = 5;
const FURTHER_WINDOWS: i16 = 4;
const MEGABYTE: f64 = 1024.0 * 1024.0;

/// The terminal, and the milliseconds from its launch until it is green.
fn time_launch(desk: &Desk, terminal: Terminal, history: usize, args: &[&str]) -> (Process, f64) {
    let is_shown = || is_green(desk, (0, 0));
    until(Instant::now(), || !is_shown());
    let began = Instant::now();
    let mut process = desk.launch(terminal, history, args);
    let milliseconds = desk.watch(&mut process, began, is_shown);
    (process, milliseconds)
}

pub fn start(desk: &Desk, pair: [Terminal; 2]) -> [Rows; 2] {
    let script = format!("{GREEN}; sleep 9");
    let times = alternate(STARTS, |side, _| {
        desk.wait_until_empty();
        time_launch(desk, pair[side], HISTORY, &["sh", "-c", &script]).1
    });
    times.map(|times| rows([("start to first output, ms", quantile(&times, 0.5))]))
}

/// The windows all stay open and in view, so that none is spared its pixels.
pub fn further_window(desk: &Desk, terminal: Terminal) -> Rows {
    // The text comes after the timing, so that the memory includes what glyphs take.
    let script = format!(r"{GREEN}; sleep 0.3; printf '\033[5H'; head -n 25 text.load; exec sleep 99");
    let open = |slot| {
        let opened = time_launch(desk, terminal, HISTORY, &["sh", "-c", &script]);
        desk.move_to_slot(slot);
        // A terminal may go on starting after its first picture.
        sleep(Duration::from_millis(800));
        opened
    };
    desk.wait_until_empty();
    let (first, _) = open(1);
    let before = private_megabytes(&desk.processes([&first]));
    let (further, times): (Vec<_>, Vec<_>) = (2..2 + FURTHER_WINDOWS).map(open).unzip();
    let after = private_megabytes(&desk.processes(further.iter().chain([&first])));
    rows([
        ("launch to first output, ms", quantile(&times, 0.5)),
        ("private for each window, MB", (after - before) / f64::from(FURTHER_WINDOWS)),
        ("one buffer of its pixels, MB", f64::from(desk.area(desk.newest_window()) * 4) / MEGABYTE),
    ])
}

/// Each window is narrower than the session was, so attaching also reflows it.
pub fn attach(desk: &Desk, terminal: Terminal) -> Rows {
    let lines = if terminal == Terminal::FullSession { 1_000_000 } else { 0 };
    let script = format!(
        "stty -echo; yes \"$(head -n 500 text.load)\" | head -n {lines}; {GREEN}; touch done; exec sleep 99"
    );
    let args = ["-o", "window.columns=150", "--detached", "-e", "sh", "-c", &script];
    assert_eq!(desk.open(terminal, lines + 200, &args).exit_code(), Some(0));
    until(Instant::now(), || desk.path("done").exists());
    sleep(Duration::from_secs(1));

    let attach = |columns: usize| {
        desk.wait_for_windows_to_close();
        time_launch(desk, terminal, lines + 200, &["-o", &format!("window.columns={columns}")]).1
    };
    let milliseconds = median([120, 110, 100, 90, 80].map(attach).into());
    desk.end_sessions();
    rows([("attach to pixel, ms", milliseconds)])
}
