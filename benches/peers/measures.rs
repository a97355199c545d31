//! One round of each measure, for one terminal.

use std::collections::HashSet;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::child::SCROLL_INTERVAL;
use crate::desk::{Desk, Terminal, until};
use crate::loads::{ROWS, median};
use crate::waiting::Process;

pub type Rows = Vec<(String, f64)>;

const HISTORY: usize = 10_000;
const GREEN: &str = r"printf '\033[48;2;0;200;0m\033[2J'";
/// X's keycodes.
const CTRL: u8 = 37;
const SHIFT: u8 = 50;
const A: u8 = 38;
const C: u8 = 54;
const F: u8 = 41;
const N: u8 = 57;

fn rows<const N: usize>(rows: [(&str, f64); N]) -> Rows {
    rows.map(|(name, value)| (name.into(), value)).into()
}

fn this_program() -> String {
    std::env::current_exe().unwrap().to_str().unwrap().into()
}

fn figures(desk: &Desk) -> Rows {
    until(Instant::now(), || desk.path("done").exists());
    let row = |line: &str| line.split_once('=').map(|(name, value)| (name.into(), value.parse().unwrap()));
    std::fs::read_to_string(desk.path("done")).unwrap().lines().filter_map(row).collect()
}

/// Returns when the child has done what `mode` says.
fn run(desk: &Desk, terminal: Terminal, history: usize, mode: &str) -> (Process, Rows) {
    (desk.open(terminal, history, &[&this_program(), "--child", mode]), figures(desk))
}

fn is_green(desk: &Desk) -> bool {
    matches!(desk.pixels((40, 25), (1, 1))[..], [0..50, 150..=255, 0..50, _])
}

pub fn throughput(desk: &Desk, terminal: Terminal) -> Rows {
    let mut rates = match terminal {
        Terminal::KeycapTty | Terminal::BeforeTty | Terminal::Tmux | Terminal::BarePty => {
            desk.run_on_pty(terminal, &[&this_program(), "--child", "throughput"]);
            figures(desk)
        }
        _ => run(desk, terminal, HISTORY, "throughput").1,
    };
    let mean = rates.iter().map(|(_, rate)| rate).product::<f64>().powf(1.0 / rates.len() as f64);
    rates.push(("geometric mean, MB/s".into(), mean));
    rates
}

pub fn mean_throughput(desk: &Desk, terminal: Terminal) -> Rows {
    throughput(desk, terminal).pop().into_iter().collect()
}

pub fn flood(desk: &Desk, terminal: Terminal) -> Rows {
    let _running = run(desk, terminal, HISTORY, "flood");
    sleep(Duration::from_millis(500));
    let (began, mut seen) = (Instant::now(), HashSet::new());
    while began.elapsed() < Duration::from_secs(2) {
        seen.insert(desk.pixels((0, 100), (200, 12)));
        sleep(Duration::from_millis(4));
    }
    rows([("pictures a second", seen.len() as f64 / 2.0)])
}

pub fn latency(desk: &Desk, terminal: Terminal) -> Rows {
    let _running = run(desk, terminal, HISTORY, "300");
    key_to_pixel(desk, terminal)
}

fn key_to_pixel(desk: &Desk, terminal: Terminal) -> Rows {
    desk.focus();
    let pixel = || desk.pixels((30, if terminal.has_tab_bar() { 32 } else { 14 }), (1, 1));
    let time = |_| {
        sleep(Duration::from_millis(fastrand::u64(40..80)));
        let before = pixel();
        let began = Instant::now();
        desk.press(&[A]);
        until(began, || pixel() != before)
    };
    let mut times: Vec<f64> = (0..40).map(time).collect();
    times.sort_by(f64::total_cmp);
    let ninth_decile = times[times.len() * 9 / 10];
    rows([("key to pixel, ms", median(times)), ("key to pixel, 90th percentile, ms", ninth_decile)])
}

/// The processor time that the processes take in a second, in milliseconds.
fn load_of(processes: &[u32]) -> f64 {
    let before = cpu_milliseconds(processes);
    let began = Instant::now();
    sleep(Duration::from_secs(2));
    (cpu_milliseconds(processes) - before) / began.elapsed().as_secs_f64()
}

pub fn scroll(desk: &Desk, terminal: Terminal) -> Rows {
    let (process, _) = run(desk, terminal, HISTORY, "scroll");
    // By then the text has reached the bottom.
    sleep(SCROLL_INTERVAL * 2 * ROWS as u32);
    rows([(
        "CPU for a scrolled line, ms",
        load_of(&desk.processes(&process)) * SCROLL_INTERVAL.as_secs_f64(),
    )])
}

pub fn hidden_tab(desk: &Desk, terminal: Terminal) -> Rows {
    let (process, _) = run(desk, terminal, HISTORY, "300");
    sleep(Duration::from_secs(1));
    let server_main_thread = desk.processes(&process)[1];
    let before = thread_milliseconds(&format!("/proc/{server_main_thread}/schedstat"));
    let window = load_of(&[process.id()]);
    let ticks = (thread_milliseconds(&format!("/proc/{server_main_thread}/schedstat")) - before) / 2.0;
    let loads = rows([("the window's CPU, ms a second", window), ("the server's ticks, ms a second", ticks)]);
    [loads, key_to_pixel(desk, terminal)].concat()
}

pub fn many_panes(desk: &Desk, terminal: Terminal) -> Rows {
    let (process, megabytes, _) = filled(desk, terminal, HISTORY, 300);
    let idle = rows([
        ("private when idle, MB", megabytes),
        ("CPU when idle, ms a second", load_of(&desk.processes(&process))),
    ]);
    let latency = key_to_pixel(desk, terminal);
    let right_edge = || desk.pixels((1180, 14), (1, 1));
    let before = right_edge();
    let began = Instant::now();
    desk.set_width(1200);
    let resize = until(began, || right_edge() != before);
    [idle, latency, rows([("resize to pixel, ms", resize)])].concat()
}

pub fn interrupt(desk: &Desk, terminal: Terminal) -> Rows {
    let script =
        format!("trap \"{GREEN}; exec sleep 9\" INT; sleep 1; touch done; while :; do cat text.load; done");
    let _running = desk.open(terminal, HISTORY, &["sh", "-c", &script]);
    figures(desk);
    desk.focus();
    let began = Instant::now();
    desk.press(&[CTRL, C]);
    rows([("C-c in a flood to pixel, ms", until(began, || is_green(desk)))])
}

pub fn query(desk: &Desk, terminal: Terminal) -> Rows {
    run(desk, terminal, HISTORY, "query").1
}

pub fn start(desk: &Desk, terminal: Terminal) -> Rows {
    until(Instant::now(), || !is_green(desk));
    let began = Instant::now();
    let _running = desk.open(terminal, HISTORY, &["sh", "-c", &format!("{GREEN}; sleep 9")]);
    rows([("start to first output, ms", until(began, || is_green(desk)))])
}

fn private_megabytes(desk: &Desk, terminal: &Process) -> f64 {
    let kilobytes = |id: u32| {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        status
            .lines()
            .find_map(|line| line.strip_prefix("RssAnon:")?.split_whitespace().next()?.parse::<f64>().ok())
    };
    desk.processes(terminal).into_iter().map(|id| kilobytes(id).unwrap()).sum::<f64>() / 1024.0
}

/// A thread that has ended counts as nothing.
fn thread_milliseconds(schedstat: &str) -> f64 {
    let times = std::fs::read_to_string(schedstat).unwrap_or_default();
    times.split(' ').next().and_then(|nanoseconds| nanoseconds.parse().ok()).unwrap_or(0.0) / 1e6
}

fn cpu_milliseconds(processes: &[u32]) -> f64 {
    let threads =
        processes.iter().flat_map(|id| std::fs::read_dir(format!("/proc/{id}/task")).unwrap().flatten());
    threads.map(|thread| thread_milliseconds(&format!("{}/schedstat", thread.path().display()))).sum()
}

/// The terminal with `lines` of history, its private MB, and the child's figures.
fn filled(desk: &Desk, terminal: Terminal, limit: usize, lines: usize) -> (Process, f64, Rows) {
    let (process, figures) = run(desk, terminal, limit, &lines.to_string());
    sleep(Duration::from_secs(1));
    let megabytes = private_megabytes(desk, &process);
    (process, megabytes, figures)
}

pub fn memory(desk: &Desk, terminal: Terminal) -> Rows {
    let idle = filled(desk, terminal, 100_000, 300).1;
    let (process, full, _) = filled(desk, terminal, 100_000, 100_000);
    rows([
        ("private when idle, MB", idle),
        ("100,000 lines, MB", full - idle),
        ("CPU when idle, ms a second", load_of(&desk.processes(&process))),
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
    figures(desk);
    sleep(Duration::from_secs(1));

    let attach = |columns: usize| {
        until(Instant::now(), || !is_green(desk));
        let began = Instant::now();
        let _window = desk.open(terminal, lines + 200, &["-o", &format!("window.columns={columns}")]);
        until(began, || is_green(desk))
    };
    let milliseconds = median([120, 110, 100, 90, 80].map(attach).into());
    desk.end_sessions();
    rows([("attach to pixel, ms", milliseconds)])
}

/// What a user would notice of a change to Keycap, to compare it with an earlier build.
pub fn cost(desk: &Desk, terminal: Terminal) -> Rows {
    let starts = (0..5).map(|_| start(desk, terminal)[0].1).collect();
    let start = rows([("start to first output, ms", median(starts))]);
    [latency(desk, terminal), mean_throughput(desk, terminal), start, memory(desk, terminal)].concat()
}

/// The large one also has ten times the history.
pub fn scale(desk: &Desk, terminal: Terminal) -> Rows {
    let lines = if terminal == Terminal::LargeKeycap { 1_000_000 } else { 100_000 };
    let idle = filled(desk, terminal, lines + 200, 300).1;
    let (_running, full, figures) = filled(desk, terminal, lines + 200, lines);
    desk.focus();
    let text = || desk.pixels((0, 0), (300, 100));
    let (before, began) = (text(), Instant::now());
    // Narrow enough to wrap most lines, so that the text moves.
    desk.set_width(400);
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
