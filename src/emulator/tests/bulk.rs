//! The paths that take much output at once, against the plain ways to the same result.

use fastrand::Rng;

use super::properties::{for_seeds, observe};
use super::{all_lines, emulator, fed, history, random, screen_lines, size};
use crate::emulator::grid::{Direction, Grid};
use crate::emulator::parser::Escapes;
use crate::emulator::{Emulator, Size};

/// vte reads every escape, and each character is printed by itself.
fn fed_plainly(size: Size, history_lines: usize, output: &str) -> Emulator {
    let mut emulator = emulator(size, history_lines);
    let mut escapes = Escapes { terminal: &mut emulator, params: &mut Default::default() };
    vte::Parser::new().advance(&mut escapes, output.as_bytes());
    emulator.trim_history();
    emulator
}

#[track_caller]
fn check_against_plain(size: Size, history_lines: usize, output: &str) {
    let mut emulator = emulator(size, history_lines);
    emulator.feed(output.as_bytes());
    assert_eq!(observe(emulator), observe(fed_plainly(size, history_lines, output)), "{size:?}: {output:?}");
}

fn ascii(rng: &mut Rng, max_length: usize) -> String {
    (0..rng.usize(..=max_length)).map(|_| rng.char(' '..='~')).collect()
}

#[test]
fn text_over_other_text_equals_one_character_at_a_time() {
    for_seeds(300, |rng, _| {
        let size = size(rng.usize(1..70), rng.usize(1..4));
        let piece = |rng: &mut Rng| match rng.u8(..10) {
            0..=2 => format!("\x1b[{};{}H", rng.usize(..=size.rows), rng.usize(..=size.cols)),
            3..=5 => {
                (0..rng.usize(..30))
                    .map(|_| rng.choice(['é', 'я', '中', '😀', ' ']).unwrap())
                    .collect::<String>()
                    + ["", "\x1b[b", "\u{302}"][rng.usize(..3)]
            }
            6 | 7 => ascii(rng, 40),
            8 => random::style(rng) + ["", "\r\n", "\u{301}", "\x1b[2K\r"][rng.usize(..4)],
            _ => random::output(rng, 1),
        };
        let output: String = (0..30).map(|_| piece(rng)).collect();
        check_against_plain(size, 100, &output);
    });
}

#[test]
fn any_parameters_are_read_as_vte_reads_them() {
    for_seeds(1500, |rng, _| {
        let mut output = String::from("\x1b[");
        for _ in 0..if rng.bool() { rng.usize(..4) } else { rng.usize(..36) } {
            output += match rng.u8(..8) {
                0 => "38;5",
                1 => "48:2:",
                2 => "4",
                _ => "",
            };
            output.extend(rng.choice([';', ';', ';', ':']).filter(|_| !output.ends_with('[')));
            let most_digits = if rng.u8(..20) == 0 { 6 } else { rng.usize(..4) };
            output.extend((0..rng.usize(..=most_digits)).map(|_| rng.digit(10)));
        }
        output.extend(rng.choice(*b"mmmHCb@/<").map(char::from));
        output += "mx";
        output += &" ".repeat(rng.usize(..2) * 70);
        check_against_plain(size(200, 2), 0, &output);
    });
}

#[test]
fn numbers_of_every_length_keep_their_value() {
    for (digits, col) in [("", 0), ("7", 6), ("98", 97), ("765", 764), ("3219", 3218), ("00123", 122)] {
        assert_eq!(fed(size(4000, 1), format!("\x1b[{digits}G")).cursor().col, col);
    }
}

#[test]
fn lines_that_pass_the_screen_equal_lines_that_scroll_through_it() {
    // Each of these is a reason for a line to come out otherwise than plain.
    const STATES: &[&str] = &[
        "",
        "\x1b[31m",
        "\x1b[44m",
        "\x1b[8l",
        "\x1b(0",
        "\x1b[4h",
        "\x1b[?7l",
        "\x1b[?1049h",
        "\x1b[1;2r",
        "\x1b[2r",
        "\x1b[?69h\x1b[1;3s",
        "\x1b]133;A\x07$ \x1b]133;B\x07",
        "\x1b[99Hold text\x1b[A\r",
        "\x1b[99H\x1b#6\x1b[A",
        "\x1b[99H  ",
        "\x1b[?2026h",
    ];
    for_seeds(600, |rng, seed| {
        let size = size(rng.usize(1..20), rng.usize(1..6));
        let mut output = random::output(rng, seed as usize % 3).replace('\n', "");
        output += "\x1b[99H";
        output += STATES[rng.usize(..STATES.len())];
        output += if rng.bool() { "\x1b[99B\r\n" } else { "\n" };
        for _ in 0..rng.usize(..20) {
            output += &match rng.u8(..20) {
                0 => random::output(rng, 1),
                1 => ascii(rng, size.cols + 2),
                _ => ascii(rng, size.cols),
            };
            output += "\r\n";
        }
        check_against_plain(size, rng.usize(..30), &output);
    });
}

#[test]
fn lines_that_pass_the_screen_leave_an_image_under_the_region_in_place() {
    let output =
        "\x1b[3H\x1b_Ga=T,f=24,s=1,v=1,C=1;/wAA\x1b\\\x1b[1;2r\x1b[2H\n".to_owned() + &"ab\r\n".repeat(9);
    let mut bytewise = fed(size(4, 3), "");
    for byte in output.bytes() {
        bytewise.feed(&[byte]);
    }
    assert_eq!(observe(fed(size(4, 3), &output)), observe(bytewise));
}

#[test]
fn one_graphics_code_does_what_it_does_among_others() {
    for code in 0..110 {
        let after = |sequence: &str| observe(fed(size(4, 1), format!("\x1b[1\"q\x1b[1;4;35;42m{sequence}x")));
        assert_eq!(after(&format!("\x1b[{code}m")), after(&format!("\x1b[99;{code}m")), "{code}");
    }
}

#[test]
fn rows_look_the_same_in_the_history() {
    for_seeds(200, |rng, seed| {
        let piece = |rng: &mut Rng| match rng.u8(..4) {
            0 => random::style(rng),
            1 => ascii(rng, 20),
            _ => rng.choice(["é", "я", "中", "😀", "x\u{302}"]).unwrap().to_owned(),
        };
        let output: String = (0..rng.usize(..30)).map(|_| piece(rng)).collect();
        let mut emulator = fed(size(40, 20), output + "\x1b[K");
        let before = screen_lines(&mut emulator);
        emulator.feed("\n".repeat(40).as_bytes());
        assert_eq!(all_lines(&mut emulator)[..20], before, "seed {seed}");
    });
}

#[test]
fn history_keeps_the_newest_lines_whether_or_not_they_wrap() {
    for_seeds(100, |rng, seed| {
        let limit = rng.usize(..20);
        let longest = if rng.bool() { 4 } else { 9 };
        let lines: Vec<String> =
            (0..40).map(|_| (0..rng.usize(1..=longest)).map(|_| rng.alphabetic()).collect()).collect();
        let mut emulator = emulator(size(4, 1), limit);
        for some in lines.chunks(rng.usize(1..40)) {
            emulator.feed((some.join("\r\n") + "\r\n").as_bytes());
        }
        assert_eq!(history(&mut emulator).concat(), lines[40 - limit..].concat(), "seed {seed}");
    });
}

#[test]
fn rotating_keeps_the_rows_in_the_order_of_a_plain_list() {
    for_seeds(50, |rng, seed| {
        let height = rng.usize(1..7);
        let mut grid = Grid::new([], height);
        // A row is known by its length.
        let mut expected: Vec<usize> = (0..height).collect();
        for (length, row) in grid.iter_mut().enumerate() {
            row.open(0..length);
        }
        for _ in 0..60 {
            let start = rng.usize(..height);
            let region = if rng.bool() { 0..height } else { start..rng.usize(start + 1..=height) };
            if rng.u8(..4) == 0 {
                let count = rng.usize(..=region.len());
                expected[region.clone()].rotate_right(count);
                grid.rotate(region, count, Direction::Down);
            } else {
                expected[region.clone()].rotate_left(1);
                assert_eq!(grid.rotate_up(region.clone()).used().len(), expected[region.end - 1]);
            }
            let lengths: Vec<usize> = grid.iter_mut().map(|row| row.used().len()).collect();
            assert_eq!(lengths, expected, "seed {seed}");
        }
    });
}
