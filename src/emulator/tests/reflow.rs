use super::{fed, history, screen, screen_lines, size};
use crate::emulator::{Color, Line, Size};

/// `|` is typed after the resize, to show where the cursor is.
#[track_caller]
fn check_resize<const N: usize>(from: Size, input: &str, to: Size, expected: [&str; N]) {
    let mut emulator = fed(from, input);
    emulator.resize(to, &mut []);
    emulator.feed(b"|");
    assert_eq!(screen(&mut emulator), expected);
}

#[test]
fn narrowing_wraps_and_widening_joins() {
    check_resize(size(8, 4), "abcdef\r\ngh", size(4, 4), ["abcd", "ef", "gh|"]);
    check_resize(size(4, 4), "abcdef\r\ngh", size(8, 4), ["abcdef", "gh|"]);
}

#[test]
fn full_row_that_did_not_wrap_is_not_joined() {
    check_resize(size(4, 4), "abcd\r\nef", size(8, 4), ["abcd", "ef|"]);
}

#[test]
fn cursor_stays_on_its_character() {
    check_resize(size(8, 4), "abcdefg\x1b[6G", size(3, 4), ["abc", "de|", "g"]);
    check_resize(size(8, 4), "中文字x\x1b[7G", size(3, 4), ["中", "文", "字|"]);
}

#[test]
fn cursor_after_the_text_stays_after_it() {
    check_resize(size(4, 3), "abcd", size(8, 3), ["abcd|"]);
    check_resize(size(8, 3), "abcd", size(4, 3), ["abcd", "|"]);
    check_resize(size(8, 3), "ab\x1b[6G", size(7, 3), ["ab   |"]);
}

#[test]
fn gap_before_a_wide_character_is_not_text() {
    check_resize(size(4, 3), "abc中", size(8, 3), ["abc中|"]);
}

#[test]
fn full_screen_refills_from_the_history_and_a_cleared_one_does_not() {
    check_resize(size(4, 2), "a\r\nb\r\nc", size(4, 4), ["a", "b", "c|"]);
    check_resize(size(4, 2), "a\r\nb\r\nc\x1b[H\x1b[2Jd", size(4, 4), ["d|"]);
}

#[test]
fn line_joins_across_the_top_of_the_screen_unless_cleared() {
    check_resize(size(2, 2), "abcdefg", size(9, 2), ["abcdefg|"]);
    check_resize(size(2, 2), "abcdefg\x1b[H\x1b[2Jx", size(9, 2), ["x|"]);
}

#[test]
fn shrinking_drops_empty_rows_before_it_scrolls() {
    check_resize(size(4, 6), "a\r\nb", size(4, 2), ["a", "b|"]);
}

#[test]
fn erased_rows_count_as_empty_and_keep_their_colour() {
    check_resize(size(4, 6), "\x1b[6H\x1b[P\x1b[Hab", size(4, 2), ["ab|"]);
    let mut emulator = fed(size(4, 6), "\x1b[44m\x1b[2Jab");
    emulator.resize(size(3, 2), &mut []);
    assert_eq!((screen(&mut emulator), emulator.cursor().col), (vec!["ab".into()], 2));
    assert_eq!(screen_lines(&mut emulator)[1].cells[2].style.bg, Color::indexed(4));
}

#[test]
fn coloured_end_of_a_row_fills_the_new_width() {
    let mut emulator = fed(size(8, 3), "a\x1b[41m\x1b[K\x1b[m\r\nb");
    emulator.resize(size(3, 3), &mut []);
    emulator.resize(size(12, 3), &mut []);
    assert_eq!(screen(&mut emulator), ["a", "b"]);
    assert_eq!(screen_lines(&mut emulator)[0].cells[11].style.bg, Color::indexed(1));
}

#[test]
fn alternate_screen_is_cropped_while_the_primary_reflows() {
    let mut emulator = fed(size(8, 3), "abcdef\x1b[?1049h\x1b[H123中5");
    emulator.resize(size(4, 3), &mut []);
    assert_eq!(screen(&mut emulator), ["123"]);
    emulator.feed(b"\x1b[?1049l|");
    assert_eq!(screen(&mut emulator), ["abcd", "ef|"]);
}

#[test]
fn watched_row_is_found_again_many_pages_back() {
    let mut emulator =
        fed(size(20, 2), (0..30_000).map(|n| format!("{n:06} and more\r\n")).collect::<String>());
    let mut rows = [1234];
    emulator.resize(size(7, 2), &mut rows);
    let mut line = Line::default();
    emulator.read_row(rows[0], &mut line);
    assert_eq!(line.text(), "001234");
    assert_eq!(history(&mut emulator).len(), 3 * 30_000 - 1);
}
