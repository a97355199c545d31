//! What a long history, a large grid and many panes cost.

use std::thread::sleep;
use std::time::{Duration, Instant};

use super::keys::key_to_pixel;
use super::{HISTORY, Rows, rows, run};
use crate::desk::{Desk, until};
use crate::keycodes::{CTRL, F, N, SHIFT};
use crate::terminal::Terminal;
use crate::usage::{load_of, private_megabytes};
use crate::waiting::Process;

/// The terminal with `lines` of history, its private MB, and the child's figures.
fn filled(desk: &Desk, terminal: Terminal, limit: usize, lines: usize) -> (Process, f64, Rows) {
    let (process, figures) = run(desk, terminal, limit, &lines.to_string());
    sleep(Duration::from_secs(1));
    let megabytes = private_megabytes(&desk.processes([&process]));
    (process, megabytes, figures)
}

pub fn memory(desk: &Desk, terminal: Terminal) -> Rows {
    let idle = filled(desk, terminal, 100_000, 300).1;
    let (process, full, _) = filled(desk, terminal, 100_000, 100_000);
    rows([
        ("private when idle, MB", idle),
        ("100,000 lines, MB", full - idle),
        ("CPU when idle, ms a second", load_of(&desk.processes([&process]))),
    ])
}

pub fn many_panes(desk: &Desk, terminal: Terminal) -> Rows {
    let (process, megabytes, _) = filled(desk, terminal, HISTORY, 300);
    let idle = rows([
        ("private when idle, MB", megabytes),
        ("CPU when idle, ms a second", load_of(&desk.processes([&process]))),
    ]);
    let latency = key_to_pixel(desk, terminal);
    let window = desk.newest_window();
    let right_edge = || desk.pixels((1180, 14), (1, 1));
    let before = right_edge();
    let began = Instant::now();
    desk.set_width(window, 1200);
    let resize = until(began, || right_edge() != before);
    [idle, latency, rows([("resize to pixel, ms", resize)])].concat()
}

/// The large one also has ten times the history.
pub fn scale(desk: &Desk, terminal: Terminal) -> Rows {
    let lines = if terminal == Terminal::LargeKeycap { 1_000_000 } else { 100_000 };
    let idle = filled(desk, terminal, lines + 200, 300).1;
    let (_running, full, figures) = filled(desk, terminal, lines + 200, lines);
    let window = desk.newest_window();
    desk.focus(window);
    sleep(Duration::from_millis(300));
    let text = || desk.pixels((0, 0), (300, 100));
    let (before, began) = (text(), Instant::now());
    // Narrow enough to wrap most lines, so that the text moves.
    desk.set_width(window, 400);
    let resize = until(began, || text() != before && text().iter().any(|&byte| byte > 100));
    sleep(Duration::from_millis(500));
    // The only capital is in the oldest line, where the match gets a yellow ground.
    let began = Instant::now();
    desk.press(&[CTRL, SHIFT, F]);
    desk.press(&[SHIFT, N]);
    let search = until(began, || matches!(desk.pixels((5, 5), (1, 1))[..], [_, _, 200..=255, _]));
    [
        figures,
        rows([
            ("private when idle, MB", idle),
            ("the history, MB", full - idle),
            ("resize to pixel, ms", resize),
            ("search to the oldest line, ms", search),
        ]),
    ]
    .concat()
}
