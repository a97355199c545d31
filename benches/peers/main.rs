//! Keycap beside other terminals, measured from outside: `cargo bench --bench peers`.
//!
//! Arguments name the measures to take. They need Xvfb and their peers: Alacritty 0.13 or later, xterm, tmux,
//! and foot with sway. `ALACRITTY`, `XTERM` and `FOOT` name a peer that is not on the `PATH`, and `KEYCAP`
//! names a build to measure in place of cargo's.
//!
//! `cost` and `tty-cost` are taken only when they are named, and need an earlier build in `KEYCAP_BEFORE`.
//! `--before` makes that build the peer in every measure of a plain window.

mod child;
mod desk;
mod keycodes;
#[path = "../loads/mod.rs"]
mod loads;
mod measures;
mod report;
mod statistics;
mod sway;
mod terminal;
mod usage;
#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/e2e/support/waiting/mod.rs"]
mod waiting;

use std::process::ExitCode;

use desk::Display::{Wayland, X11};
use desk::{Desk, Display};
use measures::Method::{Alone, Paired};
use measures::{Method, Rows, keys, opening, output, size};
use terminal::{Terminal, find_program};

/// It is even, so that each side goes first as often as the other. `ROUNDS` asks for more, to tell two
/// builds apart that are close.
const DEFAULT_ROUNDS: usize = 4;

/// A display, with Keycap and its peer.
type Setting = (Display, [Terminal; 2]);
/// A name, a setting, and the methods that give the rows.
type Measure = (&'static str, Setting, &'static [Method]);

const ALACRITTY: Setting = (X11, [Terminal::Keycap, Terminal::Alacritty]);
const FOOT: Setting = (Wayland, [Terminal::Keycap, Terminal::Foot]);

/// What a user would notice of a change to Keycap.
const COST: &[Method] =
    &[Paired(keys::latency), Alone(output::mean_throughput), Paired(opening::start), Alone(size::memory)];

const MEASURES: &[Measure] = &[
    ("throughput", ALACRITTY, &[Alone(output::throughput)]),
    ("ceiling", (X11, [Terminal::Keycap, Terminal::BarePty]), &[Alone(output::mean_throughput)]),
    ("flood", ALACRITTY, &[Alone(output::flood)]),
    ("latency", ALACRITTY, &[Paired(keys::latency)]),
    ("interrupt", ALACRITTY, &[Paired(keys::interrupt)]),
    ("query", ALACRITTY, &[Alone(output::query)]),
    ("start", ALACRITTY, &[Paired(opening::start)]),
    ("memory", ALACRITTY, &[Alone(size::memory)]),
    ("foot-throughput", FOOT, &[Alone(output::throughput)]),
    ("foot-flood", FOOT, &[Alone(output::flood)]),
    ("foot-ceiling", (Wayland, [Terminal::BarePty, Terminal::Foot]), &[Alone(output::mean_throughput)]),
    ("foot-redraw", FOOT, &[Alone(output::redraw)]),
    ("foot-latency", FOOT, &[Paired(keys::latency)]),
    ("foot-small-latency", (Wayland, [Terminal::SmallKeycap, Terminal::SmallFoot]), &[Paired(keys::latency)]),
    ("foot-interrupt", FOOT, &[Paired(keys::interrupt)]),
    ("foot-start", FOOT, &[Paired(opening::start)]),
    ("foot-memory", FOOT, &[Alone(size::memory)]),
    ("further-window", (X11, [Terminal::SingleInstance, Terminal::Xterm]), &[Alone(opening::further_window)]),
    ("scale", (X11, [Terminal::LargeKeycap, Terminal::Keycap]), &[Alone(size::scale)]),
    ("tty", (X11, [Terminal::KeycapTty, Terminal::Tmux]), &[Alone(output::throughput)]),
    ("attach", (X11, [Terminal::FullSession, Terminal::EmptySession]), &[Alone(opening::attach)]),
    ("beside-flood", (X11, [Terminal::BesideFlood, Terminal::Alacritty]), &[Alone(keys::latency_alone)]),
    ("split-scroll", (X11, [Terminal::BesideText, Terminal::Keycap]), &[Alone(output::scroll)]),
    ("hidden-tab", (X11, [Terminal::HiddenFlood, Terminal::HiddenIdle]), &[Alone(keys::hidden_tab)]),
    ("many-panes", (X11, [Terminal::HundredPanes, Terminal::Keycap]), &[Alone(size::many_panes)]),
    ("cost", (X11, [Terminal::Keycap, Terminal::Before]), COST),
    ("tty-cost", (X11, [Terminal::KeycapTty, Terminal::BeforeTty]), &[Alone(output::mean_throughput)]),
];

/// The measures that the arguments ask for. A missing program is reported before any of them is taken.
fn choose(args: &[String]) -> Result<Vec<Measure>, String> {
    let find = |name: &String| {
        MEASURES.iter().copied().find(|measure| measure.0 == name).ok_or(format!("{name} is not a measure"))
    };
    let mut chosen = args.iter().filter(|arg| *arg != "--before").map(find).collect::<Result<Vec<_>, _>>()?;
    if chosen.is_empty() {
        chosen.extend(MEASURES.iter().filter(|(name, ..)| !name.ends_with("cost")));
    }
    for (name, (display, pair), _) in &mut chosen {
        if pair[0] == Terminal::Keycap && args.iter().any(|arg| arg == "--before") {
            pair[1] = Terminal::Before;
        }
        find_programs((*display, *pair)).map_err(|error| format!("{name}: {error}"))?;
    }
    Ok(chosen)
}

fn find_programs((display, pair): Setting) -> Result<(), String> {
    find_program("Xvfb")?;
    if display == Wayland {
        find_program("sway")?;
    }
    pair.into_iter().try_for_each(|terminal| terminal.binary().map(drop))
}

/// The sides swap places in every other round, so that neither gains from going first.
fn take_round(desk: &Desk, pair: [Terminal; 2], methods: &[Method], round: usize) -> [Rows; 2] {
    let order = if round.is_multiple_of(2) { [0, 1] } else { [1, 0] };
    let mut sides = [Rows::new(), Rows::new()];
    for method in methods {
        let taken = method.take(desk, order.map(|side| pair[side]));
        for (side, rows) in order.into_iter().zip(taken) {
            sides[side].extend(rows);
        }
    }
    sides
}

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if let [flag, mode] = &args[..]
        && flag == "--child"
    {
        child::run(mode);
        return ExitCode::SUCCESS;
    }
    let measures = match choose(&args) {
        Ok(measures) => measures,
        Err(error) => {
            eprintln!("{error}");
            return ExitCode::FAILURE;
        }
    };
    let count = std::env::var("ROUNDS").map_or(DEFAULT_ROUNDS, |count| count.parse().unwrap());
    for (name, (display, pair), methods) in measures {
        let desk = Desk::new(display);
        let rounds: Vec<_> = (0..count).map(|round| take_round(&desk, pair, methods, round)).collect();
        report::print(name, pair, &rounds);
        desk.wait_until_empty();
    }
    ExitCode::SUCCESS
}
