use super::*;

fn editing(prompt: &str, size: Size) -> Rig {
    let mut rig = Rig::configured(&["line-mode.enabled=true"], "cat -v", size);
    rig.output(prompt);
    rig
}

/// `|` marks the cursor.
#[track_caller]
fn check(text: &str, keys: &str, expected: &str) {
    let mut rig = editing("", size(40, 3));
    rig.text(text);
    rig.keys(keys);
    rig.keys("|");
    assert_eq!(rig.rows()[0], expected, "{keys}");
}

#[test]
fn emacs_keys_edit_the_line() {
    let cases = [
        ("C-a C-f C-d", "o|e two-3"),
        ("M-b M-b C-k C-a C-y", "two-3|one"),
        ("M-backspace M-backspace C-y C-y", "one two-3two-3|"),
        ("C-w C-a M-d C-y M-y", "two-3|"),
        ("C-a M-f C-space C-e M-w C-u C-y M-y", " two-3|"),
        ("C-t left C-t", "one two-3|"),
        ("C-a M-c M-u", "One TWO|-3"),
        ("C-u C-_ C-/", "one|"),
        ("C-c C-u x C-y", "xone two-3|"),
        ("home delete end backspace M-i", "ne two- |"),
    ];
    for (keys, expected) in cases {
        check("one two-3", keys, expected);
    }
}

#[test]
fn cursor_moves_by_graphemes() {
    check("ae\u{301}🇫🇷中", "backspace backspace C-b", "a|e\u{301}");
}

#[test]
fn line_is_sent_whole_and_shows_once() {
    let mut rig = editing("$ ", size(20, 3));
    rig.text("abx");
    rig.keys("backspace c");
    assert_eq!((rig.rows(), rig.cursor()), (vec!["$ abc".into(), String::new(), " line".into()], (5, 0)));
    rig.keys("return");
    rig.wait_for_top_row("$ abc^M");
}

#[test]
fn long_line_wraps_and_scrolls_into_view_above_the_mode_line() {
    let mut rig = editing("a\r\nb\r\n$ ", size(5, 3));
    assert_eq!(rig.rows(), ["b", "$", " line"]);
    rig.text("12中4567890");
    assert_eq!((rig.rows(), rig.cursor()), (vec!["中456".into(), "7890".into(), " line".into()], (4, 1)));
    rig.keys("C-a");
    assert_eq!((rig.rows()[0].as_str(), rig.cursor()), ("$ 12", (2, 0)));
}

#[test]
fn output_while_typing_damages_nothing() {
    let mut rig = editing("$ ", size(20, 4));
    rig.text("typed");
    rig.output("news\r\n$ ");
    assert_eq!(rig.rows()[..2], ["$ news", "$ typed"]);
}

#[test]
fn history_is_walked_and_searched_and_keeps_the_draft() {
    let cases = [
        ("M-p M-p", "make b"),
        ("M-p M-p M-p M-p M-n", "make b"),
        ("M-p M-n", "draft"),
        ("M-r m a return", "make b"),
        ("M-r ^ m M-r C-e !", "make a!"),
        ("M-r m C-g", "draft"),
    ];
    for (keys, expected) in cases {
        let mut rig =
            Rig::configured(&["line-mode.enabled=true"], "stty sane; echo go; cat >/dev/null", size(30, 2));
        rig.wait_until(|rig| rig.screen() == ["go", ""]);
        rig.text("make a\rmake b\rls\rdraft");
        rig.wait_until(|rig| rig.screen() == ["ls", ""]);
        rig.keys(keys);
        assert_eq!(rig.rows(), [expected, " line"], "{keys}");
    }
}

#[test]
fn control_keys_after_c_c_reach_the_child_and_a_slip_does_not() {
    let mut rig = editing("", size(40, 3));
    rig.keys("x C-c C-c C-c C-z C-c C-\\ C-c y C-d a b C-c C-k c");
    rig.wait_for_top_row("^C^Z^\\^Dabc");
    assert_eq!(rig.rows()[2], "");
}

#[test]
fn c_c_is_also_the_prefix_for_every_other_command() {
    let mut rig = editing("", size(40, 3));
    rig.keys("C-c p");
    assert!(rig.pane().is_pager_enabled());
}

#[test]
fn full_screen_program_gets_char_mode_for_its_time() {
    let mut rig = editing("", size(20, 3));
    rig.keys("a");
    rig.output("\x1b[?1049h");
    rig.keys("b C-a");
    rig.wait_until(|rig| rig.rows() == ["ab^A", "", ""]);
    rig.output("\x1b[?1049l");
    assert_eq!(rig.rows(), ["", "", " line"]);
}

#[test]
fn pasted_lines_wait_to_be_sent() {
    let mut rig = editing("", size(20, 4));
    rig.input(Input::Paste("a\r\nb\x1b".into()));
    assert_eq!(rig.rows()[..2], ["a↵", "b"]);
    rig.keys("return");
    rig.wait_for_top_row("a^Mb^M");
}

#[test]
fn tabs_are_bracketed_for_a_child_that_would_complete_them() {
    let mut rig = editing("\x1b[?2004h", size(40, 3));
    rig.keys("a M-i b return");
    rig.see("^[[200~a");
}

#[test]
fn unbound_key_does_not_overtake_the_line() {
    let mut rig = editing("", size(60, 3));
    rig.keys("f1 a escape");
    rig.see("escape does nothing here");
    rig.keys("return");
    rig.wait_for_top_row("^[OPa^M");
}

#[test]
fn line_longer_than_the_ttys_limit_arrives_whole() {
    let mut rig =
        Rig::configured(&["line-mode.enabled=true"], "stty sane; echo go; head -1 | wc -c; cat", size(99, 9));
    rig.see("go");
    rig.input(Input::Paste("x".repeat(9000)));
    rig.keys("return");
    rig.see("9001");
}

#[test]
fn password_outlasts_other_output_but_not_a_signal_or_its_answer() {
    let mut rig = editing("Password: ", size(30, 4));
    rig.frame();
    rig.output("\r\nnews\r\n");
    rig.text("secret");
    assert_eq!(rig.rows()[2], "******");
    rig.keys("C-z f g");
    rig.see("\n^Zfg\n");
}

#[test]
fn line_is_masked_in_a_frame_that_comes_before_the_next_tick() {
    let mut rig = editing("", size(30, 3));
    rig.text("ahead");
    rig.output("Password: ");
    assert_eq!(rig.compose().lines[0].text(), "Password: *****");
}

#[test]
fn password_is_masked_and_kept_nowhere() {
    for prompt in ["me@host's password: ", "Enter PIN for key:", "[sudo] Passwort für me: "] {
        let mut rig = editing(prompt, size(60, 3));
        rig.text("old");
        rig.keys("C-u");
        rig.text("secret");
        assert!(rig.rows()[0].ends_with("******"), "{prompt}");
        rig.keys("return");
        rig.see("secret^M");
        rig.output("\x1b[H\x1b[J");
        rig.keys("M-p C-y C-_ C-] l");
        assert_eq!(rig.rows(), ["", "Recent keys: q closes", "M-p C-y C-_ C-] l"]);
    }
    let mut rig = editing("mapping: ", size(20, 3));
    rig.text("open");
    assert_eq!(rig.rows()[0], "mapping: open");
}

#[test]
fn mode_line_can_have_a_row_of_its_own() {
    let mut rig = Rig::configured(&["mode-line.always=true"], "stty size; cat", size(20, 3));
    rig.wait_until(|rig| rig.rows() == ["2 20", "", " char"]);
}

/// Line mode over a link to a child that the test plays. It prints with `output`, and only when it likes.
pub struct Link {
    pub rig: Rig,
    received: tempfile::NamedTempFile,
}

impl Link {
    pub fn new(output: &str, size: Size) -> Self {
        let received = tempfile::NamedTempFile::new().unwrap();
        let child = format!("cat >{}", received.path().display());
        let mut rig = Rig::configured(&["line-mode.enabled=true"], &child, size);
        rig.output(output);
        Self { rig, received }
    }

    /// Waits until this is all that the child has been sent.
    #[track_caller]
    pub fn expect(&mut self, expected: &str) {
        let received = || std::fs::read_to_string(self.received.path()).unwrap();
        let deadline = Instant::now() + 30 * SECOND;
        while received().len() < expected.len() && Instant::now() < deadline {
            std::thread::yield_now();
        }
        assert_eq!(received(), expected);
    }

    /// The row that the cursor is in, with `|` for the cursor.
    pub fn cursor_row(&mut self) -> String {
        let (col, row) = self.rig.cursor();
        let mut text = format!("{:col$}", self.rig.rows()[row]);
        text.insert(text.char_indices().nth(col).map_or(text.len(), |(offset, _)| offset), '|');
        text
    }
}
