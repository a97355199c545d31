//! The emulator alone, in process, beside `alacritty_terminal`: `cargo bench --bench emulator`.
//! Arguments name the loads to run.

use std::time::{Duration, Instant};

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::term::test::TermSize;
use alacritty_terminal::term::{Config, Term};
use alacritty_terminal::vte::ansi::Processor;
use fastrand::Rng;

const COLS: usize = 120;
const ROWS: usize = 40;
/// The most that one read of a pty gives.
const READ_BYTES: usize = 4095;
const ROUNDS: usize = 5;

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..=10)).map(|_| rng.lowercase()).collect()
}

fn foreign_word(rng: &mut Rng) -> String {
    let scripts = ['à'..='ö', 'а'..='я', 'α'..='ρ', '一'..='俿', 'ぁ'..='ん', '😀'..='😏'];
    let script = &scripts[rng.usize(..scripts.len())];
    (0..rng.usize(2..=6)).map(|_| rng.char(script.clone())).collect()
}

fn coloured_word(rng: &mut Rng) -> String {
    match ["1;31", "32", "1;34", "38;5;208", "4"].get(rng.usize(..12)) {
        Some(style) => format!("\x1b[{style}m{}\x1b[0m", word(rng)),
        None => word(rng),
    }
}

fn line(rng: &mut Rng, word: fn(&mut Rng) -> String) -> String {
    (0..rng.usize(3..=16)).map(|_| word(rng)).collect::<Vec<_>>().join(" ") + "\r\n"
}

fn edit(rng: &mut Rng) -> String {
    let (row, col) = (rng.usize(1..=ROWS), rng.usize(1..COLS - 12));
    format!("\x1b[{row};{col}H\x1b[3{}m{}\x1b[m\x1b[K", rng.u8(1..8), word(rng))
}

fn picture(rng: &mut Rng) -> String {
    let mut colour = || format!("2;{};{};{}", rng.u8(..), rng.u8(..), rng.u8(..));
    (0..COLS * ROWS)
        .fold("\x1b[H".into(), |cells, _| cells + &format!("\x1b[38;{};48;{}m#", colour(), colour()))
}

/// A name, what sets the screen up, and what makes each piece of the load.
type Load = (&'static str, &'static str, fn(&mut Rng) -> String);

const LOADS: [Load; 7] = [
    ("text", "", |rng| line(rng, word)),
    ("short", "", |rng| format!("{}\r\n", rng.u32(..1_000_000))),
    ("colour", "", |rng| line(rng, coloured_word)),
    ("unicode", "", |rng| line(rng, foreign_word)),
    ("region", "\x1b[?1049h\x1b[2;39r\x1b[39H", |rng| line(rng, word)),
    ("editor", "\x1b[?1049h", edit),
    ("truecolour", "\x1b[?1049h", picture),
];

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

fn median(mut values: [f64; ROUNDS]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[ROUNDS / 2]
}

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let mut ratios = Vec::new();
    println!("{:<12}{:>12}{:>16}{:>8}", "load", "keycap MB/s", "alacritty MB/s", "ratio");
    for (name, setup, piece) in
        LOADS.into_iter().filter(|(name, ..)| chosen.is_empty() || chosen.iter().any(|it| it == name))
    {
        let (mut rng, mut load) = (Rng::with_seed(1), setup.to_owned());
        while load.len() < 1 << 20 {
            load += &piece(&mut rng);
        }
        let (mut ours, mut theirs) = (keycap::bench::emulator(COLS, ROWS), alacritty());
        let rounds = [(); ROUNDS].map(|()| {
            (
                megabytes_per_second(&mut ours, load.as_bytes()),
                megabytes_per_second(&mut theirs, load.as_bytes()),
            )
        });
        let (ours, theirs) = (median(rounds.map(|round| round.0)), median(rounds.map(|round| round.1)));
        println!("{name:<12}{ours:>12.0}{theirs:>16.0}{:>8.2}", ours / theirs);
        ratios.push(ours / theirs);
    }
    println!(
        "{:<40}{:>8.2}",
        "geometric mean",
        ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
    );
}
