//! Tests as data: bytes in, and the screen, styles or replies that should come out.

mod animations;
mod bidi;
mod bulk;
mod graphemes;
mod history;
mod hooks;
mod images;
mod kept_text;
mod notifications;
mod prompts;
mod properties;
pub mod random;
mod reflow;
mod reports;
mod screens;
mod skipping;
mod styles;
mod vt420;

use super::{Emulator, Line, Palette, Permissions, RowNumber, Settings, Size};

pub fn size(cols: usize, rows: usize) -> Size {
    Size::new(cols, rows)
}

pub fn emulator(size: Size, history_lines: usize) -> Emulator {
    let ansi = std::array::from_fn(|index| [index as u8 * 16, 200 - index as u8 * 8, 77]);
    let mut emulator =
        Emulator::new(size, history_lines, Palette::new(ansi, [0xee; 3], [0x11; 3], [0xff, 0xcc, 0]));
    emulator.configure(Settings { image_bytes: 1 << 20, ..Settings::default() }, history_lines);
    emulator
}

pub fn fed(size: Size, input: impl AsRef<[u8]>) -> Emulator {
    let mut emulator = emulator(size, 1_000_000);
    emulator.feed(input.as_ref());
    emulator
}

/// With every permission.
fn trusting(size: Size, input: &str) -> Emulator {
    let mut emulator = emulator(size, 100);
    emulator.configure(Settings { permissions: Permissions::all(), ..Settings::default() }, 100);
    emulator.feed(input.as_bytes());
    emulator
}

fn replies(emulator: &mut Emulator) -> String {
    String::from_utf8(emulator.take_replies()).unwrap()
}

fn lines(emulator: &mut Emulator, rows: std::ops::Range<RowNumber>) -> Vec<Line> {
    let read = |row| {
        let mut line = Line::default();
        emulator.read_row(row, &mut line);
        line
    };
    rows.map(read).collect()
}

fn screen_lines(emulator: &mut Emulator) -> Vec<Line> {
    lines(emulator, emulator.screen_rows())
}

/// The history, then the screen.
fn all_lines(emulator: &mut Emulator) -> Vec<Line> {
    let rows = emulator.reach(RowNumber::MIN)..emulator.screen_rows().end;
    lines(emulator, rows)
}

/// With empty rows at the end left out.
fn screen(emulator: &mut Emulator) -> Vec<String> {
    let mut rows: Vec<String> = screen_lines(emulator).iter().map(Line::text).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows
}

fn history(emulator: &mut Emulator) -> Vec<String> {
    let rows = emulator.reach(RowNumber::MIN)..emulator.screen_rows().start;
    lines(emulator, rows).iter().map(Line::text).collect()
}

#[track_caller]
fn check<const N: usize>(size: Size, input: impl AsRef<[u8]>, expected: [&str; N]) {
    assert_eq!(screen(&mut fed(size, input)), expected);
}
