//! Output like that of real programs, for a grid of [`COLS`] by [`ROWS`].

use fastrand::Rng;

pub const COLS: usize = 120;
pub const ROWS: usize = 40;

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
type Recipe = (&'static str, &'static str, fn(&mut Rng) -> String);

const RECIPES: [Recipe; 7] = [
    ("text", "", |rng| line(rng, word)),
    ("short", "", |rng| format!("{}\r\n", rng.u32(..1_000_000))),
    ("colour", "", |rng| line(rng, coloured_word)),
    ("unicode", "", |rng| line(rng, foreign_word)),
    ("region", "\x1b[?1049h\x1b[2;39r\x1b[39H", |rng| line(rng, word)),
    ("editor", "\x1b[?1049h", edit),
    ("truecolour", "\x1b[?1049h", picture),
];

/// Each by its name, about a megabyte long. The first is plain text.
pub fn all() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    RECIPES.into_iter().map(|(name, setup, piece)| {
        let (mut rng, mut load) = (Rng::with_seed(1), setup.to_owned());
        while load.len() < 1 << 20 {
            load += &piece(&mut rng);
        }
        (name, load.into())
    })
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
