//! Seeded random output, for property tests.

use fastrand::Rng;

use crate::emulator::Size;
use crate::emulator::checking::TEMPLATES;

pub fn size(rng: &mut Rng) -> Size {
    Size::new(rng.usize(1..24), rng.usize(1..9))
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

pub fn text(rng: &mut Rng) -> String {
    match rng.u8(..5) {
        4 => pick(rng, &["שלום", "א (ב) 12 ", "مُحَمَّد ٣٤", "א中ב", " \u{202e}", " \u{2067}", " \u{2069}", "|"])
            .into(),
        0 => pick(
            rng,
            &[
                "中",
                "文字",
                "é",
                "x\u{302}",
                "😀",
                "привет",
                "─┼╮",
                "⣿",
                "❤\u{fe0f}",
                "\u{e0b0}",
                "➜",
                "🇯🇵",
                "👩🏽\u{200d}🔬",
                "किताब",
            ],
        )
        .into(),
        1 => (0..rng.usize(1..50)).map(|_| rng.char(' '..='~')).collect(),
        _ => (0..rng.usize(1..7)).map(|_| rng.alphabetic()).collect(),
    }
}

pub fn style(rng: &mut Rng) -> String {
    match rng.u8(..6) {
        0 => {
            format!("\x1b[{};2;{};{};{}m", pick(rng, &["38", "48", "58"]), rng.u8(..), rng.u8(..), rng.u8(..))
        }
        1 => format!("\x1b[4:{}m", rng.u8(..6)),
        2 => "\x1b[m".into(),
        _ => format!(
            "\x1b[{}m",
            pick(rng, &["1", "2", "3", "1;3", "7", "8", "9", "31", "42", "49", "53", "38;5;99"])
        ),
    }
}

/// Valid UTF-8, with every kind of control, escape and string.
pub fn output(rng: &mut Rng, pieces: usize) -> String {
    let number = |rng: &mut Rng| match rng.u8(..12) {
        0 => String::new(),
        1 => rng.u32(..).to_string(),
        _ => rng.u8(..12).to_string(),
    };
    let piece = |rng: &mut Rng| match rng.u8(..20) {
        0..=6 => text(rng),
        7..=9 => {
            pick(rng, &["\r\n", "\r\n", "\n", "\r", "\t", "\x08", "\x0e", "\x0f", "\u{301}", "\x07", "\x1ax"])
                .into()
        }
        10 | 11 => style(rng),
        12..=14 => {
            format!("\x1b[{}{}", number(rng), char::from(rng.choice(*b"@ABCDEFGIJKLMPSTXZabdegnsu").unwrap()))
        }
        15 => format!("\x1b[{};{}{}", number(rng), number(rng), pick(rng, &["H", "H", "r", "s"])),
        16 => {
            let mode =
                pick(rng, &["4", "8", "20", "47", "?5", "?6", "?7", "?25", "?69", "?1047", "?1049", "?2026"]);
            format!("\x1b[{mode}{}", pick(rng, &["h", "l", "l"]))
        }
        17 => format!(
            "\x1b{}",
            pick(rng, &["7", "8", "D", "E", "H", "M", "N", "l", "m", "(0", "(B", ")0", "[5 q", "[2 q"])
        ),
        18 => {
            pick(rng, &["\x1b[", "\x1b", "\x1b[1;", "\x1b[1?2", "\x1b[1 ", "\x1b(", "\x1b[!p", "\x1b[3:1H"])
                .to_owned()
                + "\x18"
        }
        _ => pick(
            rng,
            &[
                "\x1b]1;é\x07",
                "\x1b]1;t\x1b\\",
                "\x1b]8;;http://a\x07",
                "\x1b]8;;\x07",
                "\x1b]133;A\x07",
                "\x1b]133;C\x07",
                "\x1bPq#0\x1b\\",
                "\x1b_G\x1b\\",
                "\x1b[1?2hx",
                "\x1b[1\n;2H",
            ],
        )
        .into(),
    };
    (0..pieces).map(|_| piece(rng)).collect()
}

/// [`output`] with the rarer escapes, graphemes and images among it.
pub fn rich_output(rng: &mut Rng, pieces: usize) -> String {
    let piece = |rng: &mut Rng| match rng.u8(..3) {
        0 => pick(rng, TEMPLATES).chars().map(|ch| if ch == '¤' { rng.digit(10) } else { ch }).collect(),
        _ => output(rng, 1),
    };
    (0..pieces).map(|_| piece(rng)).collect()
}

/// [`rich_output`] with some bytes changed and some left out.
pub fn damaged_output(rng: &mut Rng, pieces: usize) -> Vec<u8> {
    let bytes = rich_output(rng, pieces).into_bytes();
    let damage = |byte| match rng.u8(..50) {
        0 => None,
        1 => Some(rng.u8(..)),
        2 => rng.choice(*b"\x1a\x1a/!"),
        _ => Some(byte),
    };
    bytes.into_iter().filter_map(damage).collect()
}
