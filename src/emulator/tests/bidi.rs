//! BDSM, which marks the text that a program has put in order itself.

use super::*;
use crate::emulator::Attrs;

/// The letters that were written in explicit mode, in the history and on the screen.
fn explicit(emulator: &mut Emulator) -> String {
    let cells = all_lines(emulator).into_iter().flat_map(|line| line.cells);
    cells.filter(|cell| cell.style.attrs.contains(Attrs::ORDERED)).map(|cell| cell.ch).collect()
}

#[track_caller]
fn check_explicit(input: &str, expected: &str) {
    assert_eq!(explicit(&mut fed(size(10, 2), input)), expected);
}

#[test]
fn mode_belongs_to_the_text_that_is_written_under_it() {
    check_explicit("a\x1b[8lbא\x1b[8hc", "bא");
    check_explicit("\x1b[8lab\x1b[8h\rc", "b");
}

#[test]
fn neither_the_pen_nor_the_saved_cursor_carries_the_mode() {
    check_explicit("\x1b[8l\x1b[1ma\x1b[mb", "ab");
    check_explicit("\x1b7\x1b[8l\x1b8a", "a");
    check_explicit("\x1b[8l\x1b7\x1b[8h\x1b8a", "");
    check_explicit("\x1b[8l\x1b[41m\x1b[2J", "");
}

#[test]
fn mode_is_reported_and_both_resets_set_it() {
    let mut emulator = fed(size(10, 2), "\x1b[8$p\x1b[8l\x1b[8$p\x1b[!p\x1b[8$pa\x1b[8l\x1bc\x1b[8$pb");
    assert_eq!(replies(&mut emulator), "\x1b[8;1$y\x1b[8;2$y\x1b[8;1$y\x1b[8;1$y");
    check_explicit("\x1b[8l\x1b[!pa", "");
    check_explicit("\x1b[8l\x1bca", "");
}

#[test]
fn mark_outlasts_the_history_and_a_resize_beside_a_link() {
    let mut emulator = fed(size(4, 2), "ab\x1b[8l\x1b]8;;http://a\x07cdef\x1b]8;;\x07\x1b[8hg\r\n\n\n");
    emulator.resize(size(3, 2), &mut []);
    assert_eq!(explicit(&mut emulator), "cdef");
    let style = all_lines(&mut emulator)[0].cells[2].style;
    assert_eq!(emulator.link(style), Some("http://a"));
}
