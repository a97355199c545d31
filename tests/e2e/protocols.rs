//! What programs can ask for beyond xterm's defaults: keys, the mouse, sizes and the clipboard.

use crate::support::{Desk, Front, Host, PADDING, Sandbox, eventually_eq};

const KEYCAP: &str = env!("CARGO_BIN_EXE_keycap");

/// Straight in a window, and in a Keycap inside it. ESC is left out of `expected`.
fn check_kitty_keys(flags: u8, commands: &str, expected: &str) {
    for is_nested in [false, true] {
        let desk = Desk::new();
        let f35 = desk.map_keysyms(&["F35"]).concat();
        desk.write("child", format!("stty raw -echo; printf '\\033[>{flags}uready'; exec cat >input"));
        // `script` ignores a hang-up, and would outlive the window.
        let inner =
            format!("exec setpriv --pdeathsig KILL script -qefc '{KEYCAP} --tty -e sh child' -I from-host");
        let window = desk.open(&[], if is_nested { &inner } else { "exec sh child" });
        crate::support::see(|| window.read_text(), "ready");
        desk.wait_for_file("input");
        // Until its host has answered, the inner one makes up the releases.
        eventually_eq(|| desk.read("from-host").contains("\x1b[?"), is_nested);
        desk.xdotool(&commands.replace("F35", &f35));
        eventually_eq(|| desk.read("input").replace('\x1b', ""), expected);
    }
}

#[test]
fn kitty_protocol_tells_chords_apart() {
    check_kitty_keys(
        1,
        "key a Escape ctrl+i Tab shift+Return alt+shift+b super+Up F35 104",
        "a[27u[105;5u\t[13;2u[98;4u[1;9A[57398u[57414u",
    );
}

#[test]
fn kitty_protocol_reports_the_keypad_and_the_modifiers_themselves() {
    check_kitty_keys(
        8 | 4 | 16,
        "key 10 50+10 Num_Lock 87",
        "[49;;49u[57441;2u[49:33;2;33u[57360u[57400;129;49u",
    );
}

#[test]
fn kitty_protocol_reports_releases_of_all_keys_but_bound_ones() {
    let commands = "keydown 38 keydown 56 keyup 38 keyup 56 keydown 37 key 35 keyup 37 key 10 key 111";
    check_kitty_keys(3, commands, "ab[97;1:3u[98;1:3u[A[1;1:3A");
}

#[test]
fn held_keys_are_released_when_the_focus_goes() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "\x1b[>3u");
    desk.xdotool("keydown 111");
    desk.expect_file("input", "\x1b[A");
    window.unfocus();
    desk.expect_file("input", "\x1b[A\x1b[1;1:3A");
}

#[test]
fn host_without_the_protocol_still_gives_releases_and_a_hasty_escape() {
    let sandbox = Sandbox::new();
    let host = Host::open_recording(&sandbox, "xterm-256color", &[], "\x1b[>3u");
    host.send("\x1b[A\x1b:");
    sandbox.expect_file("input", "\x1b[A\x1b[1;1:3A\x1b:");
}

#[test]
fn mouse_can_be_reported_in_pixels() {
    let desk = Desk::new();
    let _window = desk.open_recording(&[], "\x1b[?1002;1016h");
    let at = |x, y| format!("mousemove {} {}", PADDING + x, PADDING + y);
    desk.xdotool(&format!("{} mousedown 1 {} mouseup 1", at(20, 30), at(21, 32)));
    desk.expect_file("input", "\x1b[<0;21;31M\x1b[<32;22;33M\x1b[<0;22;33m");
}

#[test]
fn size_and_scheme_are_announced() {
    let desk = Desk::new();
    let window =
        desk.open(&[], "stty raw -echo; head -c 1 >/dev/null; printf '\\033[?2031;2048h'; exec cat >input");
    desk.press("x");
    let first = "\x1b[48;24;80;432;720t";
    desk.expect_file("input", first);
    window.set_cells(30, 10);
    desk.expect_file("input", &format!("{first}\x1b[48;10;30;180;270t"));
    desk.write(
        ".config/keycap/keycap.toml",
        "font.family = 'DejaVu Sans Mono'\ncolors.background = '#ffffff'",
    );
    desk.expect_file("input", &format!("{first}\x1b[48;10;30;180;270t\x1b[?997;2n"));
}

#[test]
fn output_resizes_the_window_if_allowed() {
    let desk = Desk::new();
    let script = "stty raw -echo; printf '\\033[8;5;20t\\033[99;99Hx\\033[6n'; head -c 7 >input; stty size >>input; cat";
    let window = desk.open(&["-o", "security.allow=resize"], script);
    desk.expect_file("input", "\x1b[5;20R5 20\n");
    window.expect_screen("20x5", "\x1b[99;99Hx");
}

#[test]
fn size_goes_back_when_the_host_does_not_follow() {
    let sandbox = Sandbox::new();
    let script = "stty raw -echo; printf '\\033[?2048h\\033[8;5;20t'; exec cat >input";
    let host = Host::open(&sandbox, "xterm-256color", &["-o", "security.allow=resize"], script);
    host.expect_output("\x1b[8;5;20t");
    sandbox.expect_file("input", "\x1b[48;24;80;480;800t\x1b[48;5;20;100;200t\x1b[48;24;80;480;800t");
}

#[test]
fn clipboard_is_read_only_if_allowed() {
    let script = "stty raw -echo; printf '\\033]52;c;aGk=\\007\\033]52;c;?\\007ready'; exec cat >input";
    for (allow, answer) in [("[]", "\x1b]52;c;\x07"), ("clipboard-read", "\x1b]52;c;aGk=\x07")] {
        Front::each(
            &["-o", &format!("security.allow={allow}")],
            |_| {},
            script,
            |front, sandbox| {
                front.see("ready");
                front.expect_clipboard("hi");
                front.press("x");
                sandbox.expect_file("input", &format!("{answer}x"));
            },
        );
    }
}
