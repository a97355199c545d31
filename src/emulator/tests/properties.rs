use fastrand::Rng;

use super::{all_lines, emulator, fed, random, screen_lines};
use crate::emulator::checking::check_grid;
use crate::emulator::parser::Escapes;
use crate::emulator::{Emulator, Line, Style};

pub fn for_seeds(count: u64, test: impl Fn(&mut Rng, u64)) {
    for seed in 0..count {
        test(&mut Rng::with_seed(seed), seed);
    }
}

/// All that can be seen from outside, and where the next character goes.
pub fn observe(mut emulator: Emulator) -> impl PartialEq + std::fmt::Debug {
    // Tiles of two emulators are never equal, so it is their pixels that count.
    let seen = |mut line: Line| {
        let tiles: Vec<_> = line.tiles.drain(..).map(|(col, tile)| (col, tile.pixels(1, 1))).collect();
        (line, tiles)
    };
    let seen = |lines: Vec<Line>| lines.into_iter().map(seen).collect::<Vec<_>>();
    let held = (seen(screen_lines(&mut emulator)), emulator.cursor());
    emulator.end_update();
    emulator.print('|');
    (held, seen(all_lines(&mut emulator)), emulator.modes(), emulator.take_replies(), emulator.take_events())
}

#[test]
fn fast_paths_equal_vte_alone() {
    for_seeds(500, |rng, seed| {
        let (size, mut output) = (random::size(rng), random::output(rng, 40));
        // vte has no VT52 mode, and is given no DCS or APC.
        let rare = (0..40).map(|_| random::rich_output(rng, 1));
        output.extend(
            rare.filter(|piece| ["\x1b[?2l", "\x1bP", "\x1b_"].iter().all(|start| !piece.starts_with(start))),
        );
        let mut plain = emulator(size, 1_000_000);
        let mut escapes = Escapes { terminal: &mut plain, params: &mut Default::default() };
        vte::Parser::new().advance(&mut escapes, output.as_bytes());
        assert_eq!(observe(fed(size, &output)), observe(plain), "seed {seed}: {output:?}");
    });
}

#[test]
fn splitting_the_input_anywhere_changes_nothing() {
    for_seeds(60, |rng, seed| {
        let (size, limit, output) = (random::size(rng), rng.usize(..6), random::damaged_output(rng, 30));
        let in_pieces = |pieces: &mut dyn Iterator<Item = &[u8]>| {
            let mut emulator = emulator(size, limit);
            for piece in pieces {
                emulator.feed(piece);
            }
            observe(emulator)
        };
        let bytewise = in_pieces(&mut output.chunks(1));
        for at in 0..=output.len() {
            let (first, second) = output.split_at(at);
            assert_eq!(in_pieces(&mut [first, second].into_iter()), bytewise, "seed {seed}, split at {at}");
        }
    });
}

#[test]
fn no_output_or_resize_breaks_the_grid() {
    for_seeds(1000, |rng, seed| {
        let mut emulator = emulator(random::size(rng), rng.usize(..30));
        for _ in 0..10 {
            emulator.feed(&random::damaged_output(rng, 30));
            if rng.bool() {
                emulator.resize(random::size(rng), &mut []);
            }
            assert_eq!(check_grid(&mut emulator), Ok(()), "seed {seed}");
        }
    });
}

/// Every character with its marks and style, and every line end, whatever the wrapping.
fn content(emulator: &mut Emulator) -> Vec<(String, Style)> {
    let of_line = |line: &Line| {
        let text = |col: usize| format!("{}{}", line.cells[col].ch.max(' '), line.marks_at(col));
        let end = (!line.wrapped).then(|| ("\n".to_owned(), Style::DEFAULT));
        line.char_starts().map(|col| (text(col), line.cells[col].style)).chain(end).collect::<Vec<_>>()
    };
    let mut content: Vec<_> = all_lines(emulator).iter().flat_map(of_line).collect();
    while content.pop_if(|(text, _)| text == "\n").is_some() {}
    content
}

#[test]
fn reflow_loses_no_text_and_keeps_the_cursor_on_its_character() {
    for_seeds(300, |rng, seed| {
        // A few runs are long enough to fill several pages of history.
        let pieces = if seed < 2 { 20_000 } else { 40 };
        let piece = |rng: &mut Rng| {
            [random::text, random::text, random::style, |_: &mut Rng| "\r\n".into()][rng.usize(..4)](rng)
        };
        let output: String = (0..pieces).map(|_| piece(rng)).collect();
        let clusters = if seed % 2 == 0 { "" } else { "\x1b[?2027h👩‍🔬🇯🇵" };
        let mut emulator = fed(random::size(rng), format!("{clusters}{output}\x1b[m§"));
        let cursor = emulator.cursor();
        let in_last_column = screen_lines(&mut emulator)[cursor.row].cells[cursor.col].ch == '§';
        emulator.feed(if in_last_column { b"\x1b[C" } else { b"\x1b[D" });
        let before = content(&mut emulator);
        for _ in 0..4 {
            emulator.resize(random::size(rng), &mut []);
            let cursor = emulator.cursor();
            assert_eq!(screen_lines(&mut emulator)[cursor.row].cells[cursor.col].ch, '§', "seed {seed}");
        }
        assert!(content(&mut emulator) == before, "seed {seed}");
    });
}
