use super::*;

const TEXT: &str = "zero\r\n  one two_2 thr.ee\r\n中文 wrapped over rows\r\nlast\r\n$ ";

fn quiet(size: Size, output: &str) -> Rig {
    let mut rig = Rig::running("cat >/dev/null", size);
    rig.output(output);
    rig
}

#[track_caller]
fn check(output: &str, keys: &str, expected: &str) {
    let mut rig = quiet(size(18, 3), output);
    rig.keys(keys);
    assert_eq!((rig.copied().as_deref(), !rig.is_copying()), (Some(expected), true), "{keys}");
}

#[test]
fn vi_keys_move_and_select_through_the_history() {
    let cases = [
        ("g v e y", "zero"),
        ("g w w v 2 e y", "two_2 thr"),
        ("g j ^ v $ y", "one two_2 thr.ee"),
        ("2 k V y", "中文 wrapped over rows\n"),
        ("g 2 j v l y", "中文"),
        ("g 2 l r j l y", "ro\non"),
        ("k 1 0 k 0 v G o l y", "ero\n  one two_2 thr.ee\n中文 wrapped over rows\nlast\n$"),
    ];
    for (keys, expected) in cases {
        check(TEXT, &format!("C-] [ {keys}"), expected);
    }
}

#[test]
fn emacs_keys_select_up_to_the_cursor() {
    check(TEXT, "C-] [ M-< C-n M-f C-space M-f M-w", " two_2");
    check(TEXT, "C-] [ C-p C-a C-space C-b C-b M-w", "s\n");
}

#[test]
fn view_follows_the_cursor_and_stays_put_under_output() {
    let mut rig = quiet(size(18, 3), TEXT);
    rig.keys("C-] [");
    assert_eq!((&rig.rows()[..2], rig.cursor()), (&["last".to_owned(), "$".into()][..], (2, 1)));
    rig.output("\r\nmore\r\nmore");
    rig.keys("k k");
    assert_eq!((&rig.rows()[..2], rig.cursor()), (&["rows".to_owned(), "last".into()][..], (2, 0)));
    assert!(rig.rows()[2].starts_with(" copy"));
    rig.keys("q");
    assert_eq!(rig.rows(), ["$", "more", "more"]);
}

#[test]
fn search_is_incremental_and_crosses_wrapped_rows() {
    let mut rig = quiet(size(40, 3), "a1\r\nB2\r\na3\r\n\r\n\r\n\r\n");
    for (keys, row, prompt) in [
        ("C-] / a", "a3", "up: a  2 of 2"),
        ("1", "a1", "up: a1  1 of 1"),
        ("backspace C-r", "a1", "up: a  1 of 2"),
        ("C-r", "a3", "up: a  2 of 2  (wrapped)"),
        ("C-u b", "B2", "up: b  1 of 1"),
    ] {
        rig.keys(keys);
        let (rows, (_, cursor)) = (rig.rows(), rig.cursor());
        assert_eq!((&*rows[cursor], &*rows[2]), (row, &*format!(" copy  search {prompt}")), "{keys}");
    }
    rig.keys("C-u A");
    assert!(rig.rows()[2].ends_with("(not found)"));
    check(TEXT, "C-] / o v . * w s return y", "over rows");
    check("f(1) f(2) f(3)", "C-] / f ( return n n N v e e y", "f(2) f");
}

#[test]
fn search_of_a_long_history_goes_on_in_slices() {
    let mut rig = quiet(size(4096, 2), &format!("needle{}", "\r\n".repeat(1000)));
    rig.keys("C-] / n");
    assert!(rig.deadline().is_some_and(|deadline| deadline <= rig.now));
    while rig.deadline().is_some() {
        rig.frame();
    }
    assert_eq!(rig.rows()[0], "needle");
}

fn session(marks: &str) -> String {
    let text = "<A>$ <B>one|<C>1|<D><A>$ <B>two|<C>2a|2b<D><A>$ <B>|<A>$ <B>three|<C>3|<D><A>$ <B>";
    let mark = |text: String, mark: char| {
        text.replace(
            &format!("<{mark}>"),
            &format!("\x1b]133;{mark}\x07").repeat(marks.contains(mark).into()),
        )
    };
    "ABCD".chars().fold(text.replace('|', "\r\n"), mark)
}

#[test]
fn prompts_are_jumped_between_and_output_is_copied() {
    for marks in ["A", "AC", "ABCD"] {
        check(&session(marks), "C-] o", "3\n");
        check(&session(marks), "C-] [ 3 [ O", "2a\n2b");
        check(&session(marks), "C-] [ g ] V y", "$ two\n");
        let mut rig = quiet(size(18, 3), &session(marks));
        rig.resize(size(9, 2));
        rig.keys("C-] C-p C-] C-p C-] C-p C-] C-p C-] C-n");
        assert_eq!(rig.rows()[0], "$ two", "{marks}");
    }
}

#[test]
fn chord_ends_a_search_and_the_pattern_outlasts_the_mode() {
    check(TEXT, "C-] / t w o M-f C-space C-a M-w", "  one two_2");
    check(TEXT, "C-] / t w o return q C-] [ n y", "two");
}

#[test]
fn selection_outlasts_a_resize_and_the_childs_exit() {
    let mut rig = Rig::running("head -c 1 >/dev/null", size(18, 3));
    rig.output(TEXT);
    rig.keys("C-] [ g V j");
    rig.resize(size(9, 4));
    rig.pane().report(b"x");
    rig.wait_until(|rig| rig.pane().has_exited());
    assert!(!rig.is_over());
    rig.keys("y");
    assert_eq!(rig.copied().as_deref(), Some("zero\n  one two_2 thr.ee\n"));
}

#[test]
fn command_with_no_output_leaves_the_clipboard_alone() {
    let mut rig = quiet(size(40, 4), "\x1b]133;A\x07$ cd\r\n\x1b]133;A\x07$ ");
    rig.keys("C-] o");
    assert_eq!((rig.copied(), &*rig.rows()[3]), (None, "That command printed nothing"));
}
