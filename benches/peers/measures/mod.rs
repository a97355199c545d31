//! One round of each measure, and what the measures share.

pub mod keys;
pub mod opening;
pub mod output;
pub mod size;

use std::time::Instant;

use crate::desk::Desk;
use crate::terminal::Terminal;
use crate::waiting::Process;

pub type Rows = Vec<(String, f64)>;

const HISTORY: usize = 10_000;
const GREEN: &str = r"printf '\033[48;2;0;200;0m\033[2J'";

pub enum Method {
    /// Measures one terminal, which has the machine to itself.
    Alone(fn(&Desk, Terminal) -> Rows),
    /// Measures both terminals, which take turns sample by sample.
    Paired(fn(&Desk, [Terminal; 2]) -> [Rows; 2]),
}

impl Method {
    pub fn take(&self, desk: &Desk, pair: [Terminal; 2]) -> [Rows; 2] {
        match self {
            Self::Alone(measure) => pair.map(|terminal| measure(desk, terminal)),
            Self::Paired(measure) => measure(desk, pair),
        }
    }
}

/// Takes `count` samples of each side in turn. `sample` gets the side and the number of the sample.
fn alternate(count: u32, mut sample: impl FnMut(usize, u32) -> f64) -> [Vec<f64>; 2] {
    let mut samples = [Vec::new(), Vec::new()];
    for number in 0..count {
        for (side, samples) in samples.iter_mut().enumerate() {
            samples.push(sample(side, number));
        }
    }
    samples
}

fn rows<const N: usize>(rows: [(&str, f64); N]) -> Rows {
    rows.map(|(name, value)| (name.into(), value)).into()
}

fn this_program() -> String {
    std::env::current_exe().unwrap().to_str().unwrap().into()
}

/// What the child has left in `done`.
fn figures(desk: &Desk) -> Rows {
    let row = |line: &str| line.split_once('=').map(|(name, value)| (name.into(), value.parse().unwrap()));
    std::fs::read_to_string(desk.path("done")).unwrap().lines().filter_map(row).collect()
}

fn wait_for_child(desk: &Desk, terminal: &mut Process) {
    desk.watch(terminal, Instant::now(), || desk.path("done").exists());
}

/// Returns when the child has done what `mode` says.
fn run(desk: &Desk, terminal: Terminal, history: usize, mode: &str) -> (Process, Rows) {
    let mut process = desk.open(terminal, history, &[&this_program(), "--child", mode]);
    wait_for_child(desk, &mut process);
    (process, figures(desk))
}

/// Whether the window with this top left corner shows what [`GREEN`] prints.
fn is_green(desk: &Desk, (x, y): (i16, i16)) -> bool {
    matches!(desk.pixels((x + 40, y + 25), (1, 1))[..], [0..50, 150..=255, 0..50, _])
}
