//! Prompts through a resize. The real shells are in the end-to-end tests.

use super::{fed, history, screen, size};

const START: &str = "\x1b]133;A;redraw=1\x07";

/// The cursor's row after a resize from 8 columns.
fn cursor_row(output: &str, cols: usize) -> usize {
    let mut emulator = fed(size(8, 9), output);
    emulator.resize(size(cols, 9), &mut []);
    emulator.cursor().row
}

#[test]
fn cursor_keeps_its_distance_from_the_start_of_the_prompt() {
    let output = format!("out\r\n{START}0123456789$ ");
    assert_eq!([4, 8, 20].map(|cols| cursor_row(&output, cols)), [2; 3]);

    // Readline draws only the last line again, so the first may reflow.
    let output = "\x1b]133;A;redraw=last\x07first line\r\n0123456789$ \x1b]133;B\x07";
    assert_eq!([4, 8, 20].map(|cols| cursor_row(output, cols)), [4, 3, 2]);
}

#[test]
fn cursor_follows_the_text_where_no_shell_will_draw_again() {
    for output in [
        format!("{START}$ \x1b]133;C\x07456789"),
        "\x1b]133;A;redraw=0\x07$ 23456789".into(),
        "$ 23456789".into(),
    ] {
        assert_eq!(cursor_row(&format!("{output}abc"), 20), 0, "{output:?}");
    }
    assert_eq!(cursor_row(&format!("{START}$ job's output\r\n"), 4), 4);
    // This shell marks no commands, and is running one.
    assert_eq!(cursor_row("\x1b]133;A\x07$ cat\r\n0123456789", 20), 1);
}

#[test]
fn several_resizes_before_the_shell_answers_lose_nothing() {
    let mut emulator = fed(size(8, 4), format!("one\r\ntwo\r\n{START}0123456789$ "));
    for cols in [20, 5, 30, 7, 20] {
        emulator.resize(size(cols, 4), &mut []);
    }
    emulator.feed(format!("\r\x1b[K\x1b[A\x1b[K{START}0123456789$ ").as_bytes());
    assert_eq!([history(&mut emulator), screen(&mut emulator)].concat(), ["one", "two", "0123456789$"]);
}

#[test]
fn prompt_that_was_drawn_for_another_width_is_replaced_whole() {
    let prompt = |cols| format!("{START}{}\r\n$ \x1b]133;B\x07", "-".repeat(cols));
    let mut emulator = fed(size(8, 9), format!("out\r\n{}", prompt(10)));
    emulator.resize(size(9, 9), &mut []);
    emulator.feed(format!("\r\x1b[A\x1b[J{}", prompt(8)).as_bytes());
    assert_eq!(screen(&mut emulator), ["out", "--------", "$"]);

    // A prompt under the old one is a new one, as after a list of completions.
    emulator.feed(format!("\r\n{}", prompt(8)).as_bytes());
    assert_eq!(screen(&mut emulator), ["out", "--------", "$", "--------", "$"]);
}

#[test]
fn cursor_is_back_on_its_character_if_the_width_comes_back_before_the_shell_answers() {
    let mut emulator = fed(size(8, 4), format!("1\r\n2\r\n{START}$ 2345678901"));
    for cols in [3, 30, 6, 8] {
        emulator.resize(size(cols, 4), &mut []);
    }
    emulator.feed(b"X");
    assert_eq!([history(&mut emulator), screen(&mut emulator)].concat(), ["1", "2", "$ 234567", "8901X"]);
}

#[test]
fn typing_after_a_jobs_output_or_a_resize_lets_nothing_be_erased() {
    let mut emulator = fed(size(8, 9), format!("{START}$ job's\r\noutput\r\n"));
    emulator.note_input_at_prompt();
    emulator.feed(b"ls");
    emulator.resize(size(4, 9), &mut []);
    emulator.feed(format!("\r\x1b[K{START}$ ls").as_bytes());
    assert_eq!(screen(&mut emulator), ["$ jo", "b's", "outp", "ut", "$ ls"]);

    let mut emulator = fed(size(8, 9), format!("{START}$ 23456789"));
    emulator.resize(size(20, 9), &mut []);
    emulator.feed(b"\r\x1b[A\x1b[J$ 23456789");
    emulator.note_input_at_prompt();
    emulator.feed(b"\r\n\x1b]133;A;k=s\x07>");
    assert_eq!(screen(&mut emulator), ["$ 23456789", ">"]);
}
