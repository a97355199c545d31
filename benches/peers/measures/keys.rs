//! The time from a key to the pixels that answer it.

use std::thread::sleep;
use std::time::{Duration, Instant};

use super::{GREEN, HISTORY, Rows, alternate, is_green, rows, run, this_program, wait_for_child};
use crate::desk::{Desk, Window, until};
use crate::keycodes::{A, C, CTRL, ENTER};
use crate::statistics::{quantile, trimmed_mean};
use crate::terminal::Terminal;
use crate::usage::{load_of, thread_milliseconds};
use crate::waiting::Process;

const KEYS: u32 = 40;
/// It takes this many in each round to bring a ratio within a few hundredths.
const PAIRED_KEYS: u32 = 80;
const INTERRUPTS: u32 = 30;
/// Xvfb, and so sway, refreshes at 60 Hz.
const FRAME: Duration = Duration::from_micros(16_666);
/// By then a terminal has finished drawing the last key or a change of focus.
const REST: Duration = Duration::from_millis(60);
const FLOOD_TIME: Duration = Duration::from_millis(200);

/// Spreads samples evenly over the display's frame. A key's wait for the next frame depends on when it is
/// pressed, and moments chosen at random would take far more samples to even out.
struct Phases {
    epoch: Instant,
    count: u32,
}

impl Phases {
    fn new(count: u32) -> Self {
        Self { epoch: Instant::now(), count }
    }

    fn wait_for(&self, sample: u32) {
        let wanted = (FRAME * sample / self.count).as_micros();
        let frame = FRAME.as_micros();
        let now = self.epoch.elapsed().as_micros() % frame;
        sleep(Duration::from_micros(((wanted + frame - now) % frame) as u64));
    }
}

fn open_side_by_side(desk: &Desk, pair: [Terminal; 2], program: &[&str]) -> [(Process, Window); 2] {
    desk.wait_until_empty();
    // The first makes way for the second.
    let windows = [(pair[0], 1), (pair[1], 0)].map(|(terminal, slot)| {
        let mut process = desk.launch(terminal, HISTORY, program);
        wait_for_child(desk, &mut process);
        (process, desk.move_to_slot(slot))
    });
    sleep(Duration::from_millis(300));
    windows
}

/// The child answers a key by changing the colour of its top left cells.
fn time_key(desk: &Desk, terminal: Terminal, window: Window) -> f64 {
    let (x, y) = window.origin;
    let top_row = if terminal.has_tab_bar() { 32 } else { 14 };
    let pixel = || desk.pixels((x + 30, y + top_row), (1, 1));
    let before = pixel();
    let began = Instant::now();
    desk.press(&[A]);
    until(began, || pixel() != before)
}

fn latency_rows(times: &[f64]) -> Rows {
    rows([
        ("key to pixel, ms", quantile(times, 0.5)),
        ("key to pixel, 90th percentile, ms", quantile(times, 0.9)),
    ])
}

pub fn latency(desk: &Desk, pair: [Terminal; 2]) -> [Rows; 2] {
    let sides = open_side_by_side(desk, pair, &[&this_program(), "--child", "300"]);
    let phases = Phases::new(PAIRED_KEYS);
    let times = alternate(PAIRED_KEYS, |side, number| {
        let (_, window) = sides[side];
        desk.focus(window);
        sleep(REST);
        phases.wait_for(number);
        time_key(desk, pair[side], window)
    });
    times.map(|times| latency_rows(&times))
}

/// For a terminal whose other panes would slow down a peer beside it.
pub fn latency_alone(desk: &Desk, terminal: Terminal) -> Rows {
    let _running = run(desk, terminal, HISTORY, "300");
    key_to_pixel(desk, terminal)
}

/// Types in the only window.
pub fn key_to_pixel(desk: &Desk, terminal: Terminal) -> Rows {
    let window = desk.newest_window();
    desk.focus(window);
    let phases = Phases::new(KEYS);
    let time = |number| {
        sleep(REST);
        phases.wait_for(number);
        time_key(desk, terminal, window)
    };
    latency_rows(&(0..KEYS).map(time).collect::<Vec<_>>())
}

pub fn hidden_tab(desk: &Desk, terminal: Terminal) -> Rows {
    let (process, _) = run(desk, terminal, HISTORY, "300");
    sleep(Duration::from_secs(1));
    let server_main_thread = desk.processes([&process])[1];
    let before = thread_milliseconds(&format!("/proc/{server_main_thread}/schedstat"));
    let window = load_of(&[process.id()]);
    let ticks = (thread_milliseconds(&format!("/proc/{server_main_thread}/schedstat")) - before) / 2.0;
    let loads = rows([("the window's CPU, ms a second", window), ("the server's ticks, ms a second", ticks)]);
    [loads, key_to_pixel(desk, terminal)].concat()
}

/// Enter starts each flood, so only one of the two terminals is busy at a time.
pub fn interrupt(desk: &Desk, pair: [Terminal; 2]) -> [Rows; 2] {
    let script = format!(
        r#"trap 'stopped=yes' INT; sleep 1; touch done
        while read -r line; do
            stopped=; printf '\033[m\033[2J'
            until [ "$stopped" ]; do cat text.load; done
            {GREEN}
        done"#
    );
    let sides = open_side_by_side(desk, pair, &["sh", "-c", &script]);
    let phases = Phases::new(INTERRUPTS);
    let times = alternate(INTERRUPTS, |side, number| {
        let (_, window) = sides[side];
        desk.focus(window);
        // The peer may still be drawing the end of its own flood.
        sleep(2 * REST);
        desk.press(&[ENTER]);
        sleep(FLOOD_TIME);
        until(Instant::now(), || !is_green(desk, window.origin));
        // A terminal may draw a flood only every few frames, so the key must not always meet the same one.
        sleep(FRAME * (number % 5));
        phases.wait_for(number);
        let began = Instant::now();
        desk.press(&[CTRL, C]);
        until(began, || is_green(desk, window.origin))
    });
    times.map(|times| rows([("C-c in a flood to pixel, ms", trimmed_mean(&times))]))
}
