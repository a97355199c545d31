//! What moves, and what moves with it.

use fastrand::Rng;

use super::*;
use crate::emulator::Part;
use crate::emulator::tests::random;

const ROW: Size = Size { cols: 30, rows: 1 };

#[test]
fn words_run_from_the_right_and_numbers_from_the_left() {
    check(ROW, "ab CDE FG hi", ["ab GF EDC hi"]);
    check(ROW, "AB 123 CD!", ["DC 123 BA!"]);
    check(ROW, "\u{645}\u{62d} \u{661}\u{662}", ["\u{661}\u{662} \u{62d}\u{645}"]);
}

#[test]
fn brackets_are_mirrored_only_in_right_to_left_text() {
    check(ROW, "A (B) C < D e (f)", ["D > C (B) A e (f)"]);
}

#[test]
fn marks_styles_and_the_cursor_move_with_their_cells() {
    let frame = still(ROW, "\x1b[1mA\u{5b8}\x1b[mBC\u{5b4}\r");
    assert_eq!(seen_in(&frame), ["C\u{5b4}BA\u{5b8}"]);
    assert_eq!([0, 2].map(|col| frame.lines[0].cells[col].style.attrs), [Attrs::empty(), Attrs::BOLD]);
    assert_eq!(frame.cursor.unwrap().cols, 2..3);
    assert_eq!(still(ROW, "AB😀C\x1b[4G").cursor.unwrap().cols, 1..3);
}

#[test]
fn cells_of_one_cluster_keep_their_order() {
    for cluster in ["😀", "👍🏽", "👨\u{200d}👩\u{200d}👧", "🇯🇵", "कि"] {
        for mode in ["", "\x1b[?2027h"] {
            check(ROW, &format!("{mode}x\u{202e}a{cluster}b"), [&format!("x\u{202e}b{cluster}a")]);
        }
    }
    check(ROW, "A👍🏽😀B", ["B😀👍🏽A"]);
    check(ROW, "x\u{202e}🇯🇵🇫🇷", ["x\u{202e}🇫🇷🇯🇵"]);
}

#[test]
fn direction_controls_count() {
    check(ROW, "x \u{2067}AB!\u{2069} y", ["x \u{2067}!\u{2069}BA y"]);
    check(ROW, "AB \u{200e}CD", ["BA \u{200e}DC"]);
    check(ROW, "x│\u{2067}AB!", ["x│\u{2067}!BA"]);
}

#[test]
fn wrapped_rows_are_resolved_together_and_ordered_apart() {
    check(size(5, 3), "ABCD.1 2 ef", [".DCBA", "2 1 e", "f"]);
    check(size(5, 3), "ABCD.\r\n1 2 E", ["DCBA.", "1 2 E"]);
    // The start of the line is in the history.
    check(size(5, 1), "ABCD.1 2 E", ["E 2 1"]);
    check(size(4, 2), "ABC😀D", ["CBA", "D😀"]);
}

#[test]
fn line_that_goes_on_below_the_view_is_followed() {
    let mut rig = showing(size(5, 1), "ABCD.E");
    rig.click(Button::WheelUp, (0, 0));
    assert_eq!(seen(&mut rig), [".DCBA"]);
}

#[test]
fn double_size_row_is_ordered_by_its_characters() {
    let frame = still(size(9, 1), "\x1b#6aBC\u{5b8}D\x1b[2G");
    assert_eq!(seen_in(&frame), ["aDC\u{5b8}B"]);
    assert_eq!(frame.cursor.unwrap().cols, 6..8);
}

#[test]
fn explicit_text_is_left_alone_in_the_history_and_after_a_resize() {
    let mut rig = showing(size(12, 2), "AB \x1b[8lCD (\x1b[8h EF");
    assert_eq!(seen(&mut rig), ["BA CD ( FE"]);
    rig.output("\r\n\r\n");
    rig.resize(size(14, 2));
    rig.click(Button::WheelUp, (0, 0));
    assert_eq!(seen(&mut rig), ["BA CD ( FE"]);
    let mut cells = rig.frame().lines.into_iter().flat_map(|line| line.cells);
    assert!(cells.all(|cell| !cell.style.attrs.contains(Attrs::ORDERED)));
}

#[test]
fn setting_and_a_host_that_reorders_leave_frames_logical() {
    let mut rig = showing(size(20, 3), "ABC");
    rig.session.notify(&hebrew("DE"));
    rig.reconfigure(|config| config.unicode.bidi = false);
    assert_eq!(seen(&mut rig), ["ABC", "", "keycap: DE"]);
    rig.attach(Some("xterm"));
    assert_eq!(seen(&mut rig)[0], "CBA");
    rig.input(Input::HostReorders(true));
    assert_eq!(seen(&mut rig)[0], "ABC");
}

#[test]
fn scripts_and_cursor_reports_stay_logical() {
    let mut rig = showing(size(20, 2), "ABC\x1b[1G\x1b[6n");
    assert_eq!(rig.cursor(), (2, 0));
    assert_eq!(rig.pane().terminal().take_replies(), b"\x1b[1;1R");
    let mut cursor = rig.session.text_cursor(rig.pane().id(), false);
    assert_eq!(capitals(rig.session.read_text(&mut cursor).unwrap().trim_end()), "ABC");
}

#[test]
fn any_output_is_only_moved_within_its_rows_and_keeps_wide_characters_whole() {
    let mut logical = Config::default();
    logical.unicode.bidi = false;
    let sorted = |line: &Line| {
        let unmirrored = |ch: char| unicode_bidi_mirroring::get_mirrored(ch).unwrap_or(ch).min(ch);
        let cells = line.cells.iter().enumerate();
        let mut cells: Vec<_> =
            cells.map(|(col, cell)| (unmirrored(cell.ch), line.marks_at(col).to_owned())).collect();
        cells.sort();
        cells
    };
    let mut reordered_rows = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let mut emulator = fed(random::size(rng), "");
        for _ in 0..10 {
            emulator.feed(random::rich_output(rng, 12).as_bytes());
            let before = still_frame(&mut emulator, &logical);
            let after = still_frame(&mut emulator, &Config::default());
            for (before, after) in before.lines.iter().zip(&after.lines) {
                let heads = after.cells.iter().map(|cell| cell.part == Part::WideHead);
                let tails = after.cells.iter().map(|cell| cell.part == Part::WideTail);
                assert!([false].into_iter().chain(heads).eq(tails.chain([false])), "seed {seed}");
                assert_eq!(sorted(before), sorted(after), "seed {seed}");
                assert!(before.tiles == after.tiles, "seed {seed}");
                reordered_rows += usize::from(before != after);
            }
        }
    }
    assert!(reordered_rows > 200, "the output has too little right-to-left text: {reordered_rows}");
}

#[test]
fn row_looks_the_same_once_it_is_in_the_history() {
    for output in ["AB\x1b[3CCD\x1b[CE", "AB\tCD 1\t2", "ABCDEFGHIJ\x1b[1;4H\x1b[2X", "AB  \x1b[41m\x1b[K"] {
        let mut rig = showing(size(20, 2), output);
        let on_screen = seen(&mut rig);
        rig.output("\r\n\r\n");
        rig.click(Button::WheelUp, (0, 0));
        assert_eq!(seen(&mut rig), on_screen, "{output:?}");
    }
}
