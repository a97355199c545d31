//! The emulator alone, in process, beside `alacritty_terminal`: `cargo bench --bench emulator`.
//! Arguments name the loads to run.

mod loads;

use std::time::{Duration, Instant};

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::term::test::TermSize;
use alacritty_terminal::term::{Config, Term};
use alacritty_terminal::vte::ansi::Processor;
use loads::{COLS, ROWS, median};

/// The most that one read of a pty gives.
const READ_BYTES: usize = 4095;
const ROUNDS: usize = 5;

fn alacritty() -> impl FnMut(&[u8]) {
    let mut terminal = Term::new(Config::default(), &TermSize::new(COLS, ROWS), VoidListener);
    let mut parser: Processor = Processor::new();
    move |bytes| parser.advance(&mut terminal, bytes)
}

fn megabytes_per_second(feed: &mut impl FnMut(&[u8]), load: &[u8]) -> f64 {
    let (start, mut bytes) = (Instant::now(), 0);
    while start.elapsed() < Duration::from_millis(100) {
        load.chunks(READ_BYTES).for_each(&mut *feed);
        bytes += load.len();
    }
    bytes as f64 / 1e6 / start.elapsed().as_secs_f64()
}

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let mut ratios = Vec::new();
    println!("{:<12}{:>12}{:>16}{:>8}", "load", "keycap MB/s", "alacritty MB/s", "ratio");
    for (name, load) in
        loads::all().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|it| it == name))
    {
        let (mut ours, mut theirs) = (keycap::bench::emulator(COLS, ROWS), alacritty());
        let rounds = [(); ROUNDS]
            .map(|()| (megabytes_per_second(&mut ours, &load), megabytes_per_second(&mut theirs, &load)));
        let (ours, theirs) =
            (median(rounds.map(|round| round.0).into()), median(rounds.map(|round| round.1).into()));
        println!("{name:<12}{ours:>12.0}{theirs:>16.0}{:>8.2}", ours / theirs);
        ratios.push(ours / theirs);
    }
    println!(
        "{:<40}{:>8.2}",
        "geometric mean",
        ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
    );
}
