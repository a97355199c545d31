use super::line::Link;
use super::modes::mode;
use super::*;
use crate::session::modes::Mode;

const SESSION: &str = "$ first\r\n1\r\n2\r\n3\r\n$ second one\r\n  4\r\n\r\n$ ";

#[test]
fn motions_go_up_into_the_output_and_come_back() {
    let mut link = Link::new(SESSION, size(50, 5));
    link.rig.text("draft");
    for (keys, row) in [
        ("M-v", "$ |second one"),
        ("C-e M-b", "$ second |one"),
        ("C-a", "$ |second one"),
        ("C-p up", "2 |"),
        ("M-<", "|$ first"),
        ("C-c C-n", "$ |second one"),
        ("C-n down C-n", "$ draft|"),
        ("M-up M-up", "  |4"),
        ("escape", "$ draft|"),
        ("C-c C-p C-c C-p", "$ |first"),
        ("M->", "$ draft|"),
        ("C-M-r i r return", "$ f|irst"),
        ("C-s o n C-e", "$ second one|"),
        ("C-g", "$ draft|"),
        ("prior next", "$ draft|"),
        ("prior !", "$ draft!|"),
        ("prior backspace", "$ draft|"),
    ] {
        link.rig.keys(keys);
        assert_eq!(link.cursor_row(), row, "{keys}");
    }
    link.rig.keys("return");
    link.expect("draft\r");
}

/// `keys` lead to a line, and Return follows them.
#[track_caller]
fn check(output: &str, keys: &str, sent: &str) {
    let mut link = Link::new(output, size(30, 5));
    link.rig.keys(&format!("{keys} return"));
    assert_eq!(mode(&mut link.rig), Mode::Line);
    link.rig.keys("C-d");
    link.expect(&format!("{sent}\x04"));
}

#[test]
fn return_sends_the_line_without_its_prompt() {
    check(SESSION, "M-<", "first\r");
    check(SESSION, "M-up M-up", "  4\r");
    check(SESSION, "M-up", "");
    check("$ \r\n$ ", "M-up", "");
    check("(gdb) p $x > 1\r\n$1 = 0\r\n(gdb) ", "M-<", "p $x > 1\r");
    check("me@host:~$ cd a\r\nme@host:~/a$ ", "M-up", "cd a\r");
    check("it costs 5$ each\r\nme@host:~$ ", "M-up", "it costs 5$ each\r");
    check("% ls  -l\x1b[25G12:00\r\n% \x1b[25G12:01\x1b[3G", "M-up", "ls  -l\r");
    let long = "中x".repeat(2000);
    check(&format!("$ {long}\r\n$ "), "C-c C-p", &format!("{long}\r"));
    check(&format!("$ {long}\r\n$ "), "M-up", &format!("{long}\r"));
}

#[test]
fn marks_tell_a_prompt_that_is_like_no_other() {
    let marked = "\x1b]133;A\x07~/dir\r\n[1] ❯ \x1b]133;B\x07echo a > b\r\n\x1b]133;C\x07>>> ";
    check(marked, "M-up", "echo a > b\r");
    check(marked, "M-<", "echo a > b\r");
}

#[test]
fn prompts_are_learnt_from_lines_typed_in_either_mode() {
    let mut link = Link::new("➜ dir ", size(30, 5));
    link.rig.keys("C-c C-k a return");
    link.rig.output("a\r\nsql=");
    link.rig.keys("C-] C-j b return");
    link.rig.output("b\r\n$ ");
    link.rig.keys("M-up return M-< return");
    link.expect("a\rb\rb\ra\r");
}

#[test]
fn half_typed_line_is_not_lost() {
    let mut link = Link::new(SESSION, size(50, 5));
    link.rig.text("draft ");
    link.rig.keys("M-< return");
    link.rig.see("C-y brings back");
    link.rig.keys("C-y M-< C-c return");
    assert_eq!(link.cursor_row(), "$ draft first|");
    link.rig.keys("C-c C-p C-space M-f M-w space C-y return");
    assert_eq!(link.rig.copied().as_deref(), Some("second"));
    link.expect("first\rdraft first second\r");
}

#[test]
fn scrolling_leaves_the_cursor_at_the_line_until_a_motion_takes_it_into_the_view() {
    let mut link = Link::new(SESSION, size(50, 5));
    link.rig.keys("a S-prior return");
    link.rig.mouse(MouseAction::Press(Button::WheelUp), (0, 0), NONE);
    link.rig.keys("M-up");
    assert_eq!(link.cursor_row(), "3 |");
    link.rig.keys("return");
    link.expect("a\r3\r");
}

#[test]
fn no_key_in_the_output_reaches_the_child_by_accident() {
    let mut link = Link::new(SESSION, size(50, 5));
    link.rig.keys("M-v f1 C-d M-v C-c C-c");
    assert_eq!(mode(&mut link.rig), Mode::Line);
    link.rig.keys("M-v");
    link.rig.output("\x1b[?1049h");
    link.rig.frame();
    link.rig.keys("return");
    link.expect("\x03\r");
}

#[test]
fn start_of_a_command_that_the_child_held_is_never_taken_for_a_prompt() {
    let mut link = Link::new("ok> echo touch x\r\ntouch x\r\nok> ", size(50, 9));
    link.rig.text("echo ");
    link.rig.keys("C-c C-k C-] C-j");
    link.rig.output("echo ");
    link.rig.text("hi\r");
    link.rig.output("hi\r\nhi\r\nok> ");
    link.rig.frame();
    link.rig.keys("C-c C-p C-c C-p return");
    link.expect("echo hi\recho touch x\r");
}

#[test]
fn shell_at_its_prompt_hears_of_a_drag_once_that_pauses_or_before_any_key() {
    let mut rig = Rig::new(size(20, 9), "\x1b]133;A;redraw=1\x07");
    let told_cols = |rig: &mut Rig| {
        rig.tick();
        tiling::pty_size(rig.pane())[0]
    };
    let pause = Duration::from_millis(100);
    for cols in [21, 22, 23] {
        rig.now += pause / 2;
        rig.resize(size(cols, 9));
        assert_eq!((told_cols(&mut rig), rig.deadline()), (20, Some(rig.now + pause)));
    }
    rig.now += pause;
    assert_eq!((told_cols(&mut rig), rig.deadline()), (23, None));

    rig.resize(size(24, 9));
    rig.keys("x");
    assert_eq!(told_cols(&mut rig), 24);

    rig.output("\x1b]133;C\x07");
    rig.resize(size(25, 9));
    assert_eq!(told_cols(&mut rig), 25);
}
