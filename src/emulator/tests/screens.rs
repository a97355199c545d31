use super::{check, fed, screen, screen_lines, size};

#[test]
fn wide_character_wraps_whole() {
    check(size(4, 2), "abc中", ["abc", "中"]);
}

#[test]
fn overwriting_half_a_wide_character_blanks_the_other_half() {
    check(size(10, 2), "中z\x1b[2Gx", [" xz"]);
    check(size(10, 2), "中z\rx", ["x z"]);
    check(size(10, 2), "中文z\x1b[2G字", [" 字 z"]);
}

#[test]
fn editing_inside_a_wide_character_leaves_no_half() {
    check(size(6, 1), "中文z\x1b[2G\x1b[P", [" 文z"]);
    check(size(4, 1), "ab中\r\x1b[@", [" ab"]);
    check(size(6, 1), "中文z\x1b[4G\x1b[K", ["中"]);
}

#[test]
fn wide_character_survives_one_column() {
    check(size(1, 3), "中a", ["中", "a"]);
}

#[test]
fn marks_join_the_character_before() {
    check(size(3, 2), "abe\u{301}z", ["abe\u{301}", "z"]);
    check(size(4, 1), "中\u{301}\u{302}z", ["中\u{301}\u{302}z"]);
    check(size(4, 1), "\u{301}a", ["a"]);
}

#[test]
fn marks_on_one_cell_are_limited() {
    let row = &screen(&mut fed(size(4, 1), format!("a{}b", "\u{301}".repeat(1000))))[0];
    assert_eq!(*row, format!("a{}b", "\u{301}".repeat(31)));
}

#[test]
fn invalid_utf8_shows_as_replacement_characters() {
    check(
        size(10, 1),
        b"a\xffb\xe4\xb8c\xed\xa0\x80\xe4\x1b[md",
        ["a\u{fffd}b\u{fffd}c\u{fffd}\u{fffd}\u{fffd}\u{fffd}d"],
    );
}

#[test]
fn c1_controls_and_delete_are_ignored() {
    check(size(10, 1), "a\u{9b}1\u{90}\x7fb", ["a1b"]);
}

#[test]
fn pending_wrap_is_cleared_by_return() {
    check(size(4, 2), "abcd\rX", ["Xbcd"]);
}

#[test]
fn without_autowrap_the_last_column_is_overwritten() {
    check(size(4, 2), "\x1b[?7labcdefg", ["abcg"]);
}

#[test]
fn cursor_moves_and_stops_at_the_edges() {
    check(size(5, 3), "\x1b[2;3Ha\x1b[Ab\x1b[9Bc\x1b[9Dd\x1b[2Ce\x1b[Hf\x08g", ["g  b", "  a", "d  ec"]);
}

#[test]
fn erasing_includes_the_cursor() {
    check(size(6, 1), "abcdef\x1b[3G\x1b[1K", ["   def"]);
    check(size(3, 3), "abcdefghi\x1b[2;2H\x1b[J", ["abc", "d"]);
    check(size(3, 3), "abcdefghi\x1b[2;2H\x1b[1J", ["", "  f", "ghi"]);
    check(size(3, 3), "abcdefghi\x1b[2;2H\x1b[2Jx", ["", " x"]);
}

#[test]
fn inserts_and_deletes_characters_and_lines() {
    check(size(10, 1), "abcdef\x1b[2G\x1b[2@\x1b[6G\x1b[P", ["a  bcef"]);
    check(size(2, 4), "a\r\nb\r\nc\r\nd\x1b[2H\x1b[L\x1b[H\x1b[M", ["", "b", "c"]);
}

#[test]
fn insert_mode_pushes_text_right() {
    check(size(5, 1), "abcd\r\x1b[4hxy\x1b[4lz", ["xyzbc"]);
}

#[test]
fn region_scrolls_by_itself() {
    check(size(10, 5), "\x1b[4Hkeep\x1b[1;2r\x1b[2Habcdefghijkl", ["abcdefghij", "kl", "", "keep"]);
    check(size(2, 3), "a\r\nb\x1b[H\x1bMc", ["c", "a", "b"]);
}

#[test]
fn origin_mode_keeps_the_cursor_in_the_region() {
    check(size(10, 5), "\x1b[2;4r\x1b[?6h\x1b[Hx\x1b[9;1Hy", ["", "x", "", "y"]);
}

#[test]
fn text_wraps_between_side_margins() {
    check(size(10, 5), "\x1b[?69h\x1b[3;6s\x1b[1;3Habcdefg", ["  abcd", "  efg"]);
}

#[test]
fn memory_lock_holds_the_rows_above() {
    check(size(2, 3), "a\r\n\x1blb\r\nc\r\nd", ["a", "c", "d"]);
    check(size(2, 3), "a\r\n\x1blb\r\nc\x1bm\r\nd", ["b", "c", "d"]);
}

#[test]
fn tabs_move_without_erasing() {
    check(size(10, 1), "abcdefghij\r\tX", ["abcdefghXj"]);
    check(size(12, 1), "\x1b[3g\x1b[4G\x1bH\r\ta\t\x08b\x1b[Zc", ["   c      b"]);
}

#[test]
fn repeats_the_last_character() {
    check(size(10, 1), "x\x1b[3b", ["xxxx"]);
    check(size(10, 1), "x\x1b[b\x1b[3by\x1b[m\x1b[b", ["xxy"]);
    check(size(7, 2), "x\x1b[1000b", ["xxxxxxx", "xxxxxxx"]);
    check(size(7, 2), "中\x1b[1000b", ["中中中", "中中"]);
}

#[test]
fn character_sets_shift_in_and_out() {
    check(size(10, 1), "\x1b(0lqk\x1b(Bq\x1b)0\x0ex\x0fx\x1b*A\x1bN##", ["┌─┐q│x£#"]);
}

#[test]
fn alternate_screen_comes_with_and_without_the_question_mark() {
    for mode in ["47", "?47", "?1047"] {
        check(size(6, 1), format!("ab\x1b[{mode}hcd"), ["  cd"]);
        check(size(6, 1), format!("ab\x1b[{mode}hcd\x1b[{mode}le"), ["ab  e"]);
    }
}

#[test]
fn leaving_the_alternate_screen_without_the_question_mark_deletes_its_text() {
    check(size(6, 1), "ab\x1b[47hcd\x1b[47l\x1b[47h", []);
    check(size(6, 1), "ab\x1b[?47hcd\x1b[?47l\x1b[?47h", ["  cd"]);
    check(size(6, 1), "ab\x1b[47l", ["ab"]);
    let mut coloured = fed(size(6, 1), "\x1b[47h\x1b[41mcd\x1b[47l\x1b[47h");
    assert!(screen_lines(&mut coloured) == screen_lines(&mut fed(size(6, 1), "")));
}

#[test]
fn each_screen_has_its_own_saved_cursor() {
    check(size(10, 5), "ab\x1b[?1049h\x1b[3;5H\x1b7\x1b[!p\x1b[?1049lc", ["abc"]);
}

#[test]
fn unknown_sequences_and_strings_print_nothing() {
    check(size(10, 1), "\x1b[>4;1m\x1b[?4m\x1bP$qm\x1b\\\x1b_é\x07no\x1b\\\x1b]777;x\x07\x1b[1?2hx", ["x"]);
}

#[test]
fn control_z_eats_no_text() {
    check(size(10, 1), "a\x1ab\x1b[1\x1ac", ["abc"]);
}

#[test]
fn output_for_the_printer_is_not_shown() {
    check(size(10, 1), "a\x1b[5ihidden\x1b[4ib\x1b[ic", ["abc"]);
    check(size(10, 1), "a\x1b[5ihidden\x1bcb", ["b"]);
}

#[test]
fn synchronized_update_shows_all_at_once() {
    check(size(6, 1), "old\x1b[?2026h\rnew", ["old"]);
    check(size(6, 1), "old\x1b[?2026h\rnew\x1b[?2026l", ["new"]);
    check(size(6, 1), "old\x1b[?2026h\rnew\x1b[?2026l\x1b[?2026h\rha", ["new"]);
}

#[test]
fn full_reset_clears_screen_and_modes() {
    check(size(4, 3), "abc\x1b[2;3r\x1b[?6h\x1b(0\x1b[?7l\x1b[?1049h\x1bcqqqqq", ["qqqq", "q"]);
}
