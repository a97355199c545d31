use super::line::Link;
use super::*;

/// What closes the child's menu, and what also erases its line.
const SETTLE: &str = "x\x7f";
const ERASE: &str = "x\x7f\x15";

fn after_tab(typed: &str) -> Link {
    let mut link = Link::new("$ ", size(30, 6));
    link.rig.text(typed);
    link.rig.keys("tab");
    link
}

#[test]
fn line_shows_once_at_each_stage_of_a_slow_answer() {
    let mut link = after_tab("ls fi");
    link.expect("ls fi\t");
    link.rig.text("-l");
    for (output, shown) in
        [("", "$ ls fi-l|"), ("ls", "$ ls fi-l|"), (" fi", "$ ls fi-l|"), ("le ", "$ ls file -l|")]
    {
        link.rig.output(output);
        assert_eq!(link.cursor_row(), shown);
    }
    link.rig.keys("return");
    link.expect(&format!("ls fi\t{SETTLE}-l\r"));
}

#[test]
fn return_ahead_of_the_answers_sends_nothing_twice_and_the_history_has_what_ran() {
    let mut link = after_tab("cd /us");
    link.rig.text("lo\tb\r");
    link.expect("cd /us\tlo\tb\r");
    link.rig.output("cd /usr/local/b\r\n$ ");
    link.rig.keys("up");
    assert_eq!(link.cursor_row(), "$ cd /usr/local/b|");
}

#[test]
fn edit_of_the_completed_text_takes_it_back() {
    let mut link = after_tab("ls fi");
    link.rig.output("ls file ");
    link.rig.keys("C-a M-d w c C-e backspace backspace");
    assert_eq!(link.cursor_row(), "$ wc fil|");
    // The child still shows its old line when the next Tab goes out.
    link.rig.keys("tab");
    assert_eq!(link.cursor_row(), "$ wc fil|");
    link.rig.output("\r$ \x1b[Kwc film ");
    assert_eq!(link.cursor_row(), "$ wc film |");
    link.expect(&format!("ls fi\t{ERASE}wc fil\t"));
}

#[test]
fn text_after_the_cursor_stays_here_through_a_list_and_a_question() {
    let mut link = Link::new("$ ", size(40, 6));
    link.rig.text("ls f end");
    link.rig.keys("M-b C-b tab tab");
    link.rig.output("ls f\r\nDisplay all 2 possibilities? (y or n)");
    assert_eq!(link.cursor_row(), "Display all 2 possibilities? (y or n)|");
    link.rig.keys("y");
    link.rig.output("\r\nfa  fb\r\n$ ls f");
    link.rig.keys("a");
    assert_eq!(link.cursor_row(), "$ ls fa| end");
    link.rig.keys("return");
    link.expect("ls f\t\tya end\r");
}

#[test]
fn prompt_that_comes_after_the_tab_is_not_taken_for_text() {
    let mut link = Link::new("", size(30, 6));
    link.rig.text("ls fi\t");
    link.rig.output("$ ls file ");
    link.rig.keys("C-a # return");
    link.expect(&format!("ls fi\t{ERASE}#ls file \r"));
}

#[test]
fn child_is_left_with_the_line_that_shows_by_char_mode_and_with_none_by_a_signal() {
    for (keys, sent) in [("a C-c C-k", format!("{SETTLE}a")), ("C-z a return", format!("{ERASE}\x1aa\r"))] {
        let mut link = after_tab("ls fi");
        link.rig.output("ls file ");
        link.rig.keys(keys);
        link.expect(&format!("ls fi\t{sent}"));
    }
}

#[test]
fn tab_is_text_for_a_canonical_tty_a_password_and_several_lines() {
    let mut rig = Rig::configured(&["line-mode.enabled=true"], "stty sane; echo go; cat -T", size(30, 6));
    rig.see("go");
    rig.keys("a tab b C-a c return");
    rig.see("ca^Ib");

    let mut link = Link::new("Password: ", size(30, 6));
    link.rig.keys("a tab C-a b return");
    link.rig.output("\r\n$ ");
    link.rig.input(Input::Paste("c\nd".into()));
    link.rig.keys("tab C-a e return");
    link.expect("ba\t\rec\rd\t\r");
}

#[test]
fn output_of_a_running_command_never_joins_a_line_that_was_typed_ahead() {
    let cases: [&[&str]; 2] =
        [&["ls fi   ", "ok> ", "ls file "], &["ls fi   ", "done\r\n", "more", "\r\nok> ", "ls file "]];
    for outputs in cases {
        let mut link = Link::new("", size(40, 6));
        link.rig.text("ls fi\t");
        for output in outputs {
            link.rig.output(output);
            link.rig.frame();
        }
        link.rig.keys("backspace return");
        link.expect(&format!("ls fi\t{ERASE}ls file\r"));
    }
}

#[test]
fn output_that_comes_after_the_completion_is_neither_run_nor_remembered() {
    let mut link = after_tab("ls fi");
    link.rig.output("ls file ");
    link.rig.frame();
    link.rig.now += SECOND;
    link.rig.output("; touch oops");
    assert_eq!(link.cursor_row(), "$ ls file |");
    link.rig.keys("return");
    link.rig.output("\r\n$ ");
    link.rig.keys("up");
    assert_eq!(link.cursor_row(), "$ ls file |");
}

#[test]
fn line_that_is_drawn_again_slowly_after_a_list_is_not_cut_short() {
    let mut link = after_tab("ls fi");
    for output in ["ls fi", "\r\nfile1 file2\r\n$ ", "ls", " fi", "le"] {
        link.rig.output(output);
        link.rig.frame();
        link.rig.now += SECOND;
    }
    assert_eq!(link.cursor_row(), "$ ls file|");
}

#[test]
fn tab_that_a_far_tty_echoes_as_blanks_stays_a_tab() {
    let mut link = after_tab("ab");
    link.rig.output("ab\t");
    link.rig.keys("c C-a d return");
    link.expect(&format!("ab\t{ERASE}dab\tc\r"));
}

#[test]
fn tab_that_was_typed_ahead_does_not_unmask_a_password() {
    let mut link = Link::new("", size(30, 6));
    link.rig.keys("tab");
    link.rig.output("\tPassword: ");
    link.rig.text("abc");
    assert_eq!(link.cursor_row().trim_start(), "Password: ***|");
}

#[test]
fn question_that_comes_after_return_still_gets_its_key() {
    let mut link = Link::new("$ ", size(50, 6));
    link.rig.text("ls f\t\t\r");
    link.rig.output("ls f\r\nDisplay all 150 possibilities? (y or n)");
    link.rig.keys("n");
    link.expect("ls f\t\t\rn");
}
