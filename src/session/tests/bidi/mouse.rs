//! The mouse goes by what is seen, and what comes of it is logical.

use super::*;
use crate::protocol::{Mouse, Position};

/// Each end is at the left edge of its cell.
#[track_caller]
fn check_selection(output: &str, clicks: usize, ends: [(i32, i32); 2], mods: Mods, expected: &str) {
    let mut rig = showing(size(20, 3), output);
    rig.frame();
    assert_eq!(capitals(&rig.select(clicks, ends[0], ends[1], mods).unwrap_or_default()), expected);
}

fn highlighted(rig: &mut Rig) -> Vec<Vec<usize>> {
    let cols = |line: &Line| {
        (0..line.cells.len()).filter(|&col| line.cells[col].style.bg != Color::DEFAULT).collect()
    };
    rig.frame().lines.iter().map(cols).collect()
}

#[test]
fn drag_takes_the_letters_that_it_passes_over() {
    // This is seen as "ab GF EDC hi".
    let text = "ab CDE FG hi";
    check_selection(text, 1, [(8, 0), (4, 0)], NONE, "DE F");
    check_selection(text, 1, [(4, 0), (8, 0)], NONE, "DE F");
    check_selection(text, 1, [(3, 0), (5, 0)], NONE, "FG");
    check_selection(text, 1, [(3, 0), (9, 0)], NONE, "CDE FG");
    check_selection(text, 1, [(4, 0), (4, 0)], NONE, "");
    check_selection("ABC", 1, [(0, 0), (15, 0)], NONE, "ABC");
}

#[test]
fn drag_into_a_run_takes_the_text_up_to_there() {
    check_selection("ab CDE FG hi", 1, [(0, 0), (7, 0)], NONE, "ab CD");
}

#[test]
fn drag_over_rows_takes_whole_runs_from_either_side() {
    check_selection("ABC\r\nDEF", 1, [(0, 0), (9, 1)], NONE, "ABC\nDEF");
    check_selection("ABC\r\nDEF", 1, [(3, 0), (0, 1)], NONE, "ABC\nDEF");
    check_selection("ABC\r\nDEF", 1, [(2, 0), (2, 1)], NONE, "BC\nD");
}

#[test]
fn right_half_of_a_letter_is_its_start() {
    let mut rig = showing(size(20, 3), "ab CD😀E");
    rig.frame();
    let mut at = |action, col, right_half| {
        let at = Position { col, right_half, ..Position::default() };
        rig.input(Input::Mouse(Mouse { action, at, mods: NONE }));
    };
    // The emoji is seen in columns 4 and 5.
    at(MouseAction::Press(Button::Left), 0, false);
    at(MouseAction::Move, 5, true);
    at(MouseAction::Release(Button::Left), 5, true);
    assert_eq!(capitals(&rig.copied().unwrap()), "ab CD");
}

#[test]
fn double_click_takes_the_word_that_is_seen() {
    check_selection("ab CDE FG hi", 2, [(3, 0), (3, 0)], NONE, "FG");
    check_selection("AB CD EF", 2, [(0, 0), (3, 0)], NONE, "CD EF");
}

#[test]
fn block_is_the_rectangle_that_is_seen() {
    let mut rig = showing(size(20, 3), "ab CDE\r\nFGHIJK\r\nabcdef");
    rig.frame();
    assert_eq!(capitals(&rig.select(1, (1, 0), (4, 2), Mods::META).unwrap()), "b E\nHIJ\nbcd");
    assert_eq!(highlighted(&mut rig), [[1, 2, 3]; 3]);
}

#[test]
fn child_is_told_the_logical_column_but_the_pixel_that_is_seen() {
    let mut rig = showing(size(40, 2), "ABCDE\r\n\x1b[?9;1006h");
    rig.frame();
    rig.click(Button::Left, (0, 0));
    rig.see("^[[<0;5;1M");
    rig.output("\x1b[?1016h");
    rig.click(Button::Left, (0, 0));
    rig.see("^[[<0;5;1M^[[<0;1;1M");
}

#[test]
fn link_is_found_where_it_is_seen() {
    let mut rig = Rig::new(size(40, 4), "\x1b]8;;http://a.test/אב\x07אב\x1b]8;;\x07 גדה");
    rig.frame();
    rig.mouse(MouseAction::Move, (0, 0), NONE);
    assert_eq!(seen(&mut rig), ["EDC BA"]);
    rig.mouse(MouseAction::Move, (5, 0), NONE);
    assert!(seen(&mut rig)[3].starts_with(" http://a.test/BA  "));
}

#[test]
fn scroll_bar_stays_in_the_last_column() {
    let mut rig = showing(size(4, 1), "ABCD\r\n");
    rig.click(Button::WheelUp, (0, 0));
    assert_eq!(seen(&mut rig), ["DCBA"]);
    assert_eq!(highlighted(&mut rig), [[3]]);
}
