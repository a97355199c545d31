//! The renderer with no window: `cargo bench --bench renderer`. Each kind of frame is beside a full one of
//! Latin text.

mod loads;

use std::error::Error;
use std::time::Instant;

use fastrand::Rng;
use loads::{COLS, ROWS, median};

const FRAMES: usize = 100;
/// How many different words a script's load has, about as many as a book.
const VOCABULARY: usize = 10_000;

const EMOJI: [&str; 8] = ["😀", "🚀", "❤\u{fe0f}", "👍🏽", "🇯🇵", "👩\u{200d}🔬", "1\u{fe0f}\u{20e3}", "✅"];

type MakeWord = fn(&mut Rng) -> String;

fn arabic_word(rng: &mut Rng) -> String {
    let letter = |rng: &mut Rng| if rng.bool() { rng.char('ا'..='غ') } else { rng.char('ف'..='ي') };
    (0..rng.usize(2..=8)).map(|_| letter(rng)).collect()
}

/// Consonants, each with a vowel sign, a virama or nothing.
fn hindi_word(rng: &mut Rng) -> String {
    let signs = ["", "", "\u{93e}", "\u{93f}", "\u{940}", "\u{941}", "\u{947}", "\u{94b}", "\u{94d}"];
    let syllable = |rng: &mut Rng| format!("{}{}", rng.char('क'..='ह'), signs[rng.usize(..signs.len())]);
    (0..rng.usize(2..=5)).map(|_| syllable(rng)).collect()
}

fn emoji_word(rng: &mut Rng) -> String {
    let emoji = |rng: &mut Rng| match rng.bool() {
        true => EMOJI[rng.usize(..EMOJI.len())].into(),
        false => rng.char('🐀'..='🐼').to_string(),
    };
    (0..rng.usize(1..=3)).map(|_| emoji(rng)).collect()
}

/// Lines of words. They come from a vocabulary in which the nth word is used 1/n as often as the first, as in
/// real text. With `are_all_new`, each is made afresh, so no cache helps.
fn prose(make_word: MakeWord, are_all_new: bool) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let vocabulary: Vec<String> = (0..VOCABULARY).map(|_| make_word(&mut rng)).collect();
    let mut text = String::new();
    for _ in 0..FRAMES * ROWS {
        for _ in 0..rng.usize(3..=16) {
            let rank = (VOCABULARY as f64).powf(rng.f64()) as usize;
            text += &if are_all_new { make_word(&mut rng) } else { vocabulary[rank - 1].clone() };
            text.push(' ');
        }
        text += "\r\n";
    }
    text.into()
}

/// The median milliseconds of a full frame, of a scroll by one line, and of a change to one row.
fn measure(text: &[u8], cols: usize, rows: usize) -> Result<[f64; 3], Box<dyn Error>> {
    let mut draw = keycap::bench::renderer(cols, rows)?;
    let mut lines = text.split_inclusive(|&byte| byte == b'\n').cycle();
    Ok([rows, 1, 0].map(|count| {
        let time = |frame: usize| {
            let output = match count {
                0 => format!("\r{frame}").into(),
                _ => lines.by_ref().take(count).collect::<Vec<_>>().concat(),
            };
            let began = Instant::now();
            draw(&output);
            began.elapsed().as_secs_f64() * 1e3
        };
        median((0..FRAMES).map(time).collect())
    }))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (_, latin) = loads::all().next().ok_or("no load")?;
    let texts = [
        ("latin", latin),
        ("arabic", prose(arabic_word, false)),
        ("hindi", prose(hindi_word, false)),
        ("emoji", prose(emoji_word, false)),
        ("new arabic", prose(arabic_word, true)),
        ("new hindi", prose(hindi_word, true)),
    ];
    println!("{:<10}{:<12}{:<10}{:>8}{:>8}", "grid", "load", "frame", "ms", "ratio");
    for (cols, rows, loads) in [(COLS, ROWS, &texts[..]), (400, 120, &texts[..1])] {
        let grid = format!("{cols}x{rows}");
        let mut full_latin = None;
        for (load, text) in loads {
            for (frame, time) in ["full", "scroll", "one row"].into_iter().zip(measure(text, cols, rows)?) {
                let ratio = time / *full_latin.get_or_insert(time);
                println!("{grid:<10}{load:<12}{frame:<10}{time:>8.2}{ratio:>8.2}");
            }
        }
    }
    Ok(())
}
