//! The pointer, the selections and scrolling.

use std::process::Stdio;

use crate::support::{Desk, Process, cell_color, eventually, eventually_eq, output};

#[test]
fn dragging_sets_the_primary_selection_and_a_chord_copies_it() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "one twö\r\nthree");
    window.point(4, 0, "mousedown 1");
    window.point(2, 1, "mouseup 1");
    eventually_eq(|| desk.selection("primary"), "twö\nth");
    eventually_eq(
        || [3, 4].map(|col| cell_color(&window.screenshot(), col, 0)),
        [[0x16, 0x18, 0x1d], [0x34, 0x45, 0x6b]],
    );
    assert_eq!(desk.selection("clipboard"), "");
    desk.press("ctrl+shift+c");
    eventually_eq(|| desk.selection("clipboard"), "twö\nth");
    assert_eq!(desk.read("input"), "");
}

#[test]
fn clicks_select_words_lines_and_blocks() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "one two\r\nthree four");
    for (col, row, clicks, expected) in [(5, 0, 2, "two"), (1, 1, 3, "three four\n")] {
        // On a busy machine a frame can come between the clicks. One elsewhere starts the count again.
        let click = || {
            window.point(20, 9, "click 1");
            window.point(col, row, &format!("click --repeat {clicks} --delay 1 1"));
            desk.selection("primary")
        };
        eventually_eq(click, expected);
    }
    window.point(1, 0, "keydown ctrl mousedown 1");
    window.point(3, 1, "mouseup 1 keyup ctrl");
    eventually_eq(|| desk.selection("primary"), "ne\nhr");
}

#[test]
fn both_selections_paste_without_their_control_characters() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "\x1b[?2004h");
    let _owners = [desk.offer("clipboard", "é\x1b[201~\x03\tb\n"), desk.offer("primary", "p")];
    desk.press("ctrl+shift+v 1 shift+Insert 2");
    window.point(1, 1, "click 2");
    let primary = "\x1b[200~p\x1b[201~";
    desk.expect_file("input", &format!("\x1b[200~é[201~\tb\r\x1b[201~1{primary}2{primary}"));
}

#[test]
fn pasting_nothing_sends_nothing() {
    let desk = Desk::new();
    let _window = desk.open_recording(&[], "\x1b[?2004h");
    desk.press("ctrl+shift+v a");
    desk.expect_file("input", "a");
}

#[test]
fn huge_paste_into_a_program_that_is_not_reading_blocks_nothing() {
    let desk = Desk::new();
    let script = "mkfifo go; stty raw -echo; : >ready; head -c 1 >first; cat go; head -c 10000000 | tail -c 2 >last; cat";
    let window = desk.open(&["--size", "20x2"], script);
    let _owner = desk.offer("clipboard", &"x".repeat(10_000_000));
    desk.wait_for_file("ready");
    desk.press("ctrl+shift+v");
    desk.expect_file("first", "x");
    desk.press("y");
    window.set_cells(10, 3);
    window.expect_screen("10x3", "");
    desk.write("go", "alive");
    window.expect_screen("10x3", "alive");
    desk.expect_file("last", "xy");
}

#[test]
fn program_can_set_the_clipboard() {
    let desk = Desk::new();
    let _window = desk.open_recording(&[], "\x1b]52;c;aMOp\x07");
    eventually_eq(|| desk.selection("clipboard"), "hé");
}

#[test]
fn program_hears_clicks_drags_and_the_wheel() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "\x1b[?1002;1006h");
    window.point(2, 1, "mousedown 1");
    window.point(4, 3, "mouseup 1 click 4 click 5 keydown ctrl click 3 keyup ctrl");
    desk.expect_file(
        "input",
        "\x1b[<0;3;2M\x1b[<32;5;4M\x1b[<0;5;4m\x1b[<64;5;4M\x1b[<65;5;4M\x1b[<18;5;4M\x1b[<18;5;4m",
    );
}

#[test]
fn program_hears_the_focus_come_and_go() {
    let desk = Desk::new();
    let window = desk.open(
        &["--size", "5x1"],
        "stty raw -echo; : >ready; head -c 1; printf '\\033[?1004h!'; exec cat >input",
    );
    desk.wait_for_file("ready");
    window.expect_screen("5x1", "");
    desk.press("a");
    window.expect_screen("5x1", "a!");
    window.unfocus();
    desk.expect_file("input", "\x1b[O");
    eventually(|| {
        (window.screenshot() != desk.render(&["--size", "5x1"], "a!"))
            .then_some(())
            .ok_or("no outline".into())
    });
    window.focus();
    desk.expect_file("input", "\x1b[O\x1b[I");
}

#[test]
fn wheel_and_keys_scroll_the_history() {
    let desk = Desk::new();
    let numbers = |first: u32, last| {
        (first..=last).map(|n| n.to_string()).collect::<Vec<_>>().join("\r\n") + "\x1b[?25l"
    };
    let window = desk.open_recording(&["--size", "9x5", "-o", "scrollback.indicator=false"], &numbers(1, 30));
    window.point(1, 1, "click 4");
    window.expect_screen("9x5", numbers(23, 27));
    for (key, top) in [("shift+Prior", 19), ("ctrl+shift+Home", 1), ("shift+Next", 5), ("a", 26)] {
        desk.press(key);
        window.expect_screen("9x5", numbers(top, top + 4));
    }
    desk.expect_file("input", "a");
}

#[test]
fn old_program_that_offers_latin_1_can_be_pasted_from() {
    let desk = Desk::new();
    let _window = desk.open_recording(&[], "");
    desk.write("latin", b"gr\xfc\xdf");
    let _owner =
        Process::spawn(desk.command("xclip").args(["-quiet", "-noutf8", "latin"]).stderr(Stdio::null()));
    eventually(|| {
        let pasted = output(desk.command("xclip").arg("-out"));
        pasted.status.success().then_some(()).ok_or("no owner".into())
    });
    desk.press("shift+Insert");
    desk.expect_file("input", "grüß");
}

#[test]
fn every_request_for_the_clipboard_is_answered() {
    let desk = Desk::new();
    let script = "stty -echo; while read -r count; do \
        printf '\\033]52;c;%s\\007' $(printf é%0${count}d 0 | base64 -w0); done";
    let _window = desk.open(&[], script);
    // The requests come while each copy is being made, and the last goes in pieces.
    for count in (1..20).chain([1_000_000]) {
        desk.type_text(&format!("{count}\r"));
        eventually(|| {
            (desk.selection("clipboard") == format!("é{}", "0".repeat(count)))
                .then_some(())
                .ok_or(format!("not {count}"))
        });
    }
    let ask =
        |target| output(desk.command("xclip").args(["-out", "-selection", "clipboard", "-target", target]));
    assert_eq!(ask("STRING").stdout[..2], *b"\xe90");
    assert_eq!(ask("image/png").status.code(), Some(1));
}
