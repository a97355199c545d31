//! Right-to-left text, with real programs and a real pointer. tmux is the host for reading the screen back,
//! since it leaves the order alone.

use crate::support::{Desk, Host, Sandbox, Tmux, check_lacks, eventually_eq, expect_picture, run, see};

const FIRST: &str = "שלום";
const SECOND: &str = "עולם";

fn reversed(text: &str) -> String {
    text.chars().rev().collect()
}

fn logical() -> String {
    format!("{FIRST} {SECOND}")
}

/// The two words as they are seen, from left to right.
fn visual() -> String {
    reversed(&logical())
}

fn sandbox_with_text() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("text", format!("abc {} def\n{}\n", logical(), logical()));
    sandbox
}

#[test]
fn vim_reads_rightly_plain_mirrored_and_both_side_by_side() {
    let sandbox = sandbox_with_text();
    let tmux = Tmux::start(&sandbox, "$KEYCAP --tty -e vim --clean -c 'set number' text");
    let visual = visual();
    tmux.see(&format!("  1 abc {visual} def\n  2 {visual}\n"));
    tmux.press(":vsplit Enter");
    tmux.see(&format!("\n  2 {visual:36}|  2 {visual}\n"));
    tmux.press(":set Space rightleft Enter");
    tmux.see(&format!("\n{visual:>36} 2  |  2 {visual}\n"));
    tmux.press(":only Enter");
    tmux.see(&format!("\n{visual:>76} 2\n"));
    tmux.press(":split Enter :set Space norightleft Enter");
    let screen = tmux.see(&format!("\n  2 {visual}\n"));
    tmux.see(&format!("\n{visual:>76} 2\n"));
    check_lacks(&screen, FIRST);
}

#[test]
fn emacs_is_left_alone_and_the_shell_is_not() {
    let sandbox = sandbox_with_text();
    let tmux = Tmux::start(&sandbox, "PS1='ok> ' $KEYCAP --tty -e bash --norc");
    let rows = format!("abc {} def\n{}\n", visual(), visual());
    tmux.see("ok>");
    tmux.press("cat Space text Enter");
    tmux.see(&format!("{rows}ok>"));
    tmux.press("emacs Space -nw Space -Q Space text Enter");
    tmux.see("(Fundamental)");
    tmux.see(&format!("Help\n{rows}"));
    tmux.press("C-x C-c");
    tmux.see(&format!("{rows}ok> emacs -nw -Q text\nok>"));

    // readline edits in logical order, and the cursor is shown on the letter that it is at.
    tmux.press(&format!("{FIRST} Space {SECOND} C-a"));
    tmux.see(&format!("ok> {}", visual()));
    eventually_eq(|| tmux.command(&["display", "-p", "#{cursor_x}"]), "12\n");
}

#[test]
fn emacs_that_keycap_cannot_see_reads_rightly_with_the_manuals_line() {
    let sandbox = sandbox_with_text();
    let (_, from_line) = include_str!("../../docs/bidi.md").split_once("```elisp\n").unwrap();
    sandbox.write("init.el", from_line.split("```").next().unwrap());
    // `script` gives Emacs another pty, as ssh does.
    let tmux = Tmux::start(&sandbox, "$KEYCAP --tty -e script -qc 'emacs -nw -Q -l init.el text' /dev/null");
    tmux.see("(Fundamental)");
    tmux.see(&format!("Help\nabc {} def\n{}\n", visual(), visual()));
}

#[test]
fn panes_of_tmux_keep_their_sides_with_less_in_them() {
    let sandbox = sandbox_with_text();
    sandbox.write("other", format!("  1 {FIRST}\n  2 {FIRST}\n"));
    sandbox.write("inner.conf", "set -g destroy-unattached on");
    let inner = "tmux -L inner -f inner.conf new-session 'less text' ';' split-window -h 'less other'";
    let tmux = Tmux::start(&sandbox, &format!("$KEYCAP --tty -e {inner}"));
    tmux.see(&format!("\n{:40}│  2 {}\n", visual(), reversed(FIRST)));
    run(sandbox.command("tmux").args(["-L", "inner", "kill-server"]));
}

#[test]
fn rows_are_as_fribidi_orders_them() {
    let sandbox = Sandbox::new();
    let lines = [
        format!("{FIRST} (abc) {SECOND} [1-2] 3.5%, {FIRST}!"),
        format!("x = {FIRST} < {SECOND}; {{{FIRST}}} 12:30 y"),
        "سعر ١٢٣,٤٥ و 10-20 (درهم) ok".into(),
    ];
    sandbox.write("text", lines.join("\n") + "\n");
    let mut fribidi = sandbox.command("fribidi");
    // It would also shape Arabic, so the shapes are taken apart again.
    let ordered = run(fribidi.args(["--ltr", "--nopad", "--nobreak", "text"]));
    let ordered: String = unicode_normalization::UnicodeNormalization::nfkc(ordered.as_str()).collect();
    Tmux::start(&sandbox, "$KEYCAP --tty -e sh -c 'cat text; cat'").see(&ordered);
}

#[test]
fn keycap_inside_keycap_orders_once() {
    let sandbox = sandbox_with_text();
    let tmux = Tmux::start(&sandbox, "$KEYCAP --tty -e $KEYCAP --tty -e sh -c 'cat text; echo end; cat'");
    assert!(tmux.see("end").starts_with(&format!("abc {} def\n", visual())));
}

#[test]
fn host_is_told_to_leave_the_order_alone_unless_it_will_not_or_cannot() {
    let sandbox = sandbox_with_text();
    let hosts: [(&str, &[&str], String, bool); 3] = [
        ("xterm-256color", &[], visual(), true),
        ("xterm-256color", &["-o", "tty.reorders=true"], logical(), false),
        ("vt100", &[], visual(), false),
    ];
    for (term, args, shown, is_told) in hosts {
        let mut host = Host::open(&sandbox, term, args, "cat text; read line; echo the end");
        host.see(&format!("abc {shown} def"));
        assert_eq!(host.output().contains("\x1b[8l"), is_told, "{term} {args:?}");
        host.send("\r");
        assert_eq!(host.process.exit_code(), Some(0));
        if is_told {
            host.expect_output("\x1b[8h");
        }
    }
}

#[test]
fn window_shows_visual_order_and_a_drag_copies_logical_order() {
    let desk = Desk::new();
    let window = desk.open_recording(&["--size", "30x3"], &format!("\x1b[?25labc {} def", logical()));
    let unordered = ["--size", "30x3", "-o", "unicode.bidi=false"];
    expect_picture(
        || window.screenshot(),
        &desk.render(&unordered, format!("\x1b[?25labc {} def", visual())),
    );
    window.point(8, 0, "mousedown 1");
    window.point(4, 0, "mouseup 1");
    eventually_eq(|| desk.selection("primary"), SECOND);
    window.point(0, 0, "mousedown 1");
    window.point(9, 0, "mouseup 1");
    eventually_eq(|| desk.selection("primary"), format!("abc {FIRST}"));
}

#[test]
fn click_puts_vims_cursor_on_the_letter_that_is_seen() {
    let desk = Desk::new();
    desk.write("text", format!("{}\n", logical()));
    let window = desk.open(&["--size", "80x24"], "vim --clean -c 'set mouse=a' text");
    see(|| window.read_text(), "All");
    // The rightmost letter is the first, and the one before it is the second.
    window.point(7, 0, "click 1");
    desk.type_text("D:wq\n");
    desk.expect_file("text", &format!("{}\n", FIRST.chars().next().unwrap()));
}
