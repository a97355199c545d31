use super::line::Link;
use super::*;

/// What `up` recalls after a line has been sent at a prompt and answered with each piece of output in turn.
fn recalled(prompt: &str, line: &str, outputs: &[&str]) -> String {
    let mut link = Link::new(prompt, size(30, 5));
    link.rig.input(Input::Paste(line.into()));
    link.rig.keys("return");
    for output in outputs {
        link.rig.output(output);
        link.rig.frame();
    }
    link.rig.output("\r\n= ");
    link.rig.keys("up C-a");
    link.cursor_row().replace("= |", "")
}

#[test]
fn line_that_is_echoed_in_any_manner_enters_the_history() {
    let flood = format!("make all\r\n{}", "x\r\n".repeat(20_000));
    let cases: [&[&str]; 9] = [
        &["make all\r\n"],
        &["", "ma", "ke a", "ll"],
        &["\x1b[1;32mmake\x1b[m\x1b[Call\r\n"],
        &["\r\x1b[K", "→ make all\r\n"],
        &["news\r\nmore\r\n", "me$ make all\r\n"],
        &["make all\x1b[26G12:00\r\n"],
        &["make all\r\n\x1b[H\x1b[2J\x1b[3J"],
        &["make all\r\n\x1b[?1049h", "\x1b[?1049l"],
        &[&flood],
    ];
    for (index, outputs) in cases.into_iter().enumerate() {
        assert_eq!(recalled("\r\nme$ ", "make all", outputs), "make all", "{index}");
    }
    for output in [&flood, "m\x08\x1b[1mmake\x1b[m all\r\n\x1bc"] {
        assert_eq!(recalled("\r\n(gdb) ", "make all", &[output]), "make all");
    }
    assert_eq!(recalled("$ ", "a\nb", &["a\r\n1\r\n$ b\r\n"]), "a↵");
}

#[test]
fn line_that_is_never_echoed_stays_out() {
    let cases: [&[&str]; 5] =
        [&[], &["\r\n"], &["***\r\n$ "], &["accepted\r\nit was acc\r\n"], &["\x1b[H\x1b[2J\x1b[3J"]];
    for outputs in cases {
        assert_eq!(recalled("\r\nToken> ", "acc", outputs), "", "{outputs:?}");
    }
    let cases = [
        ("> ", "\r\x1b[K"),
        ("$ ", "\r\n$ \x1b[H\x1b[2J\x1b[3J"),
        ("", "\r\ngot (3 letters) acc\r\n"),
        ("Token> ", "acc-ok\r\n"),
        ("Token> ", "accepted\r\n\x1b[H\x1b[2J\x1b[3J"),
    ];
    for (prompt, output) in cases {
        assert_eq!(recalled(&format!("\r\n{prompt}"), "acc", &[output]), "", "{output:?}");
    }
    assert_eq!(recalled("$ ", "read -s t\nsecret", &["read -s t\r\n\r\n$ "]), "");
}

#[test]
fn lines_typed_ahead_keep_their_order_around_a_secret_and_through_a_resize() {
    let mut link = Link::new(&format!("{}\r\n$ ", "long ".repeat(12)), size(30, 9));
    link.rig.text("read -s t\rsecret\recho $t\r");
    link.rig.resize(size(20, 9));
    link.rig.output("read -s t\r\n$ echo $t\r\n$ secret\r\n$ ");
    for shown in ["$ echo $t|", "$ read -s t|", "$ read -s t|"] {
        link.rig.keys("up");
        assert_eq!(link.cursor_row(), shown);
    }
}

#[test]
fn line_at_a_familiar_prompt_can_be_recalled_only_until_the_child_passes_over_it() {
    for (prompt, before_answer) in [("$ ", "$ one|"), ("Token> ", "Token> |")] {
        let mut link = Link::new(prompt, size(30, 9));
        link.rig.text("one\r");
        link.rig.keys("up");
        assert_eq!(link.cursor_row(), before_answer);
        link.rig.keys("down");
        link.rig.output("\r\n$ ");
        link.rig.keys("up");
        assert_eq!(link.cursor_row(), "$ |");
    }
}

#[test]
fn late_echo_does_not_change_the_recalled_line() {
    let mut link = Link::new("$ ", size(30, 9));
    link.rig.text("a\rb\rc\r");
    link.rig.output("a\r\n$ b\r\n$ ");
    link.rig.keys("up");
    link.rig.output("c\r\n$ ");
    link.rig.keys("up");
    assert_eq!(link.cursor_row(), "$ a|");
}

#[test]
fn what_was_killed_from_a_line_shares_its_fate() {
    for ending in ["C-u s return", "C-u return", "C-c C-c"] {
        let mut link = Link::new("$ ", size(30, 9));
        link.rig.keys("k C-u r return");
        link.rig.output("r\r\nToken> ");
        link.rig.text("secret");
        link.rig.keys(ending);
        link.rig.output("\r\n$ ");
        link.rig.keys("C-y space C-y M-y");
        assert_eq!(link.cursor_row(), "$ k k|", "{ending}");
    }
}

#[test]
fn prompt_that_was_answered_in_char_mode_is_not_known_to_echo() {
    let mut link = Link::new("Token> ", size(30, 9));
    link.rig.keys("C-c C-k a return C-] C-j");
    link.rig.output("\r\nToken> ");
    link.rig.text("secret\r");
    link.rig.keys("up");
    assert_eq!(link.cursor_row(), "Token> |");
}
