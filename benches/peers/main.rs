//! Keycap beside Alacritty and tmux, measured from outside: `cargo bench --bench peers`.
//!
//! It needs Xvfb, tmux, and Alacritty 0.13 or later on the `PATH` or in `ALACRITTY`. Arguments name the
//! measures to take. `cost` and `tty-cost` are taken only when they are named, and need an earlier build in
//! `KEYCAP_BEFORE`.

mod child;
mod desk;
#[path = "../loads/mod.rs"]
mod loads;
mod measures;
#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../tests/e2e/support/waiting/mod.rs"]
mod waiting;

use desk::{Desk, Terminal};
use loads::median;
use measures::Rows;

/// `ROUNDS` asks for more, to tell two builds apart that are close.
const DEFAULT_ROUNDS: usize = 5;

/// A name, Keycap and its peer, and what takes the measure.
type Measure = (&'static str, [Terminal; 2], fn(&Desk, Terminal) -> Rows);

const WINDOWS: [Terminal; 2] = [Terminal::Keycap, Terminal::Alacritty];
const SCALES: [Terminal; 2] = [Terminal::LargeKeycap, Terminal::Keycap];
const MEASURES: [Measure; 17] = [
    ("throughput", WINDOWS, measures::throughput),
    ("ceiling", [Terminal::Keycap, Terminal::BarePty], measures::mean_throughput),
    ("flood", WINDOWS, measures::flood),
    ("latency", WINDOWS, measures::latency),
    ("interrupt", WINDOWS, measures::interrupt),
    ("query", WINDOWS, measures::query),
    ("start", WINDOWS, measures::start),
    ("memory", WINDOWS, measures::memory),
    ("scale", SCALES, measures::scale),
    ("tty", [Terminal::KeycapTty, Terminal::Tmux], measures::throughput),
    ("attach", [Terminal::FullSession, Terminal::EmptySession], measures::attach),
    ("beside-flood", [Terminal::BesideFlood, Terminal::Alacritty], measures::latency),
    ("split-scroll", [Terminal::BesideText, Terminal::Keycap], measures::scroll),
    ("hidden-tab", [Terminal::HiddenFlood, Terminal::HiddenIdle], measures::hidden_tab),
    ("many-panes", [Terminal::HundredPanes, Terminal::Keycap], measures::many_panes),
    ("cost", [Terminal::Keycap, Terminal::Before], measures::cost),
    ("tty-cost", [Terminal::KeycapTty, Terminal::BeforeTty], measures::mean_throughput),
];

fn main() {
    let args: Vec<String> = std::env::args().skip(1).filter(|arg| arg != "--bench").collect();
    if let [flag, mode] = &args[..]
        && flag == "--child"
    {
        return child::run(mode);
    }
    let count = std::env::var("ROUNDS").map_or(DEFAULT_ROUNDS, |count| count.parse().unwrap());
    let desk = Desk::new();
    loads::all().for_each(|(name, load)| std::fs::write(desk.path(&format!("{name}.load")), load).unwrap());
    let is_wanted =
        |name: &str| if args.is_empty() { !name.ends_with("cost") } else { args.iter().any(|it| it == name) };
    for (name, pair, measure) in MEASURES.into_iter().filter(|(name, ..)| is_wanted(name)) {
        // They take turns, since the machine's speed drifts.
        let rounds: Vec<[Rows; 2]> =
            (0..count).map(|_| pair.map(|terminal| measure(&desk, terminal))).collect();
        println!(
            "\n{name:<36}{:>13}{:>13}{:>8}",
            format!("{:?}", pair[0]),
            format!("{:?}", pair[1]),
            "ratio"
        );
        for (index, (row, _)) in rounds[0][0].iter().enumerate() {
            let [ours, theirs] =
                [0, 1].map(|side| median(rounds.iter().map(|round| round[side][index].1).collect()));
            let ratio = if theirs > 0.0 { format!("{:.2}", ours / theirs) } else { String::new() };
            println!("  {row:<34}{ours:>13.2}{theirs:>13.2}{ratio:>8}");
        }
    }
}
