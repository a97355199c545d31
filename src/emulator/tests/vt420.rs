use super::{check, fed, replies, screen_lines, size};
use crate::emulator::{Attrs, Scale};

const TEXT: &str = "abcde\r\nfghij\r\nklmno\x1b[H";

#[track_caller]
fn check_edit<const N: usize>(escapes: &str, expected: [&str; N]) {
    check(size(5, 3), format!("{TEXT}{escapes}"), expected);
}

#[test]
fn rectangles_are_copied_filled_and_erased() {
    check_edit("\x1b[1;1;2;3;1;2;2$v", ["abcde", "fabcj", "kfgho"]);
    check_edit("\x1b[1;1;3;5;1;3;4$v", ["abcde", "fghij", "klmab"]);
    check_edit("\x1b[42;2;2;9;3$x", ["abcde", "f**ij", "k**no"]);
    check_edit("\x1b[;4;2$z", ["abc", "fgh", "klmno"]);
    check_edit("\x1b[2;3r\x1b[?6h\x1b[1;1;1;2$z", ["abcde", "  hij", "klmno"]);
}

#[test]
fn backward_rectangles_and_unprintable_fills_do_nothing() {
    check_edit("\x1b[3;1;1;5$z\x1b[1;4;3;2$z\x1b[27$x\x1b[20013$x\x1b[769$x", ["abcde", "fghij", "klmno"]);
}

#[test]
fn copy_takes_no_half_of_a_wide_character() {
    check(size(6, 2), "中文字\x1b[1;2;1;5;1;2;1$v", ["中文字", " 文"]);
}

#[test]
fn attributes_change_in_a_stream_or_a_rectangle() {
    let marked = |escapes: &str, attrs| -> Vec<String> {
        let lines = screen_lines(&mut fed(size(5, 3), format!("{TEXT}{escapes}")));
        lines
            .iter()
            .map(|line| {
                line.cells.iter().filter(|cell| cell.style.attrs == attrs).map(|cell| cell.ch).collect()
            })
            .collect()
    };
    assert_eq!(marked("\x1b[1;4;3;2;1$r", Attrs::BOLD), ["de", "fghij", "kl"]);
    assert_eq!(marked("\x1b[2*x\x1b[1;2;2;3;1;7;22$r", Attrs::REVERSE), ["bc", "gh", ""]);
    assert_eq!(marked("\x1b[2*x\x1b[1;1;1;2;4$r\x1b[1;2;1;3;4$t", Attrs::UNDERLINE), ["ac", "", ""]);
}

#[test]
fn selective_erase_spares_protected_cells() {
    let protected = |erase| format!("a\x1b[1\"q\x1b[mb中\x1b[\"qc\r{erase}");
    for erase in ["\x1b[?K", "\x1b[?2J", "\x1b[${"] {
        check(size(6, 2), protected(erase), [" b中"]);
    }
    for erase in ["\x1b[K", "\x1b[2J", "\x1b[9X", "\x1b[$z"] {
        check(size(6, 2), protected(erase), []);
    }
}

#[test]
fn guarded_cells_are_safe_from_the_ordinary_erases() {
    for erase in ["\x1b[K", "\x1b[J", "\x1b[9X"] {
        check(size(6, 2), format!("a\x1bVb\x1bWc\r{erase}"), [" b"]);
    }
}

#[test]
fn columns_move_between_the_margins() {
    check_edit("\x1b[2G\x1b[2'}", ["a  bc", "f  gh", "k  lm"]);
    check_edit("\x1b[1;2r\x1b[?69h\x1b[1;4s\x1b[2G\x1b['~", ["acd e", "fhi j", "klmno"]);
    check_edit("\x1b6#", ["#abcd", " fghi", " klmn"]);
    check_edit("\x1b[4G\x1b9\x1b9#", ["bcde#", "ghij", "lmno"]);
    check_edit("\x1b[2 @", ["cde", "hij", "mno"]);
}

#[test]
fn a_lower_level_has_no_rectangles() {
    check_edit("\x1b[62\"p\x1b[$z", ["abcde", "fghij", "klmno"]);
    check_edit("\x1b[62\"p\x1b[64\"p\x1b[$z", []);
}

#[test]
fn reverse_wrap_goes_back_through_the_rows() {
    check_edit("\x1b[?45h\x1b[2H\x08#", ["abcd#", "fghij", "klmno"]);
    check_edit("\x1b[?45h\x1b[3;2H\x1b[8D#", ["abc#e", "fghij", "klmno"]);
    check_edit("\x1b[?45h\x08#", ["abcde", "fghij", "klmn#"]);
    check_edit("\x1b[?45h12345\x08#", ["1234#", "fghij", "klmno"]);
}

#[test]
fn large_rows_have_half_the_columns() {
    check(size(8, 3), "abcdefgh\x1b#6\r\n\x1b#3\x1b[7G12", ["abcd", "   1", "2"]);
    let scales =
        |input| screen_lines(&mut fed(size(8, 2), input)).iter().map(|line| line.scale).collect::<Vec<_>>();
    assert_eq!(scales("\n\x1b#4\x1b[2K\n"), [Scale::BottomHalf, Scale::Single]);
    assert_eq!(scales("\x1b#6\x1b[2J"), [Scale::Single; 2]);
}

#[test]
fn vt52_mode_has_its_own_escapes() {
    check_edit("\x1b[?2l\x1bY!\"\x1bK\x1bA#\x1bFq\x1bGq\x1b<\x1b[3H\x1b[K", ["ab#─q", "fg"]);
    check(size(5, 1), "\x1b[?2l\x1b[1m", ["1m"]);
    assert_eq!(replies(&mut fed(size(5, 1), "\x1b[?2l\x1bZ\x1bc\x1b[5n")), "\x1b/Z\x1b[0n");
}

#[test]
fn national_sets_need_their_mode() {
    check(size(9, 1), "\x1b(K[\x1b[?42h\x1b(K[~\x1b(%5W\x1b-A\x0ei", ["[ÄßŒé"]);
}
