//! vim under `keycap --tty` inside real terminals. At each step the host must show what vim's own output
//! makes of a screen.

use crate::support::{Desk, Sandbox, Tmux, eventually};

const VIM: &str = "--tty -e script -qefc \"vim --clean -c 'set number mouse=a' text\" recording";

fn write_text(sandbox: &Sandbox) {
    sandbox.write("text", (1..=200).map(|n| format!("line {n}\té 中文\n")).collect::<String>());
}

#[track_caller]
fn see(sandbox: &Sandbox, text: &str, host_screen: impl Fn() -> String) {
    eventually(|| {
        let (expected, shown) = (sandbox.replay(&[], sandbox.recording("recording")), host_screen());
        (expected.contains(text) && shown == expected)
            .then_some(())
            .ok_or(format!("{text:?}: the host shows\n{shown}\nfor\n{expected}"))
    });
}

#[test]
fn vim_runs_inside_tmux() {
    let sandbox = Sandbox::new();
    write_text(&sandbox);
    let tmux = Tmux::start(&sandbox, &format!("echo before; $KEYCAP {VIM}; echo after $?; cat"));
    let steps = [
        ("g", "line 23"),
        ("g NPage C-e C-e", "line 46"),
        ("C-y :split Enter C-e Down C-Right i X", "X"),
        ("Escape", "text [+]"),
    ];
    for (keys, text) in steps {
        see(&sandbox, "line", || tmux.screen());
        tmux.press(keys);
        see(&sandbox, text, || tmux.screen());
    }
    tmux.press(":wqa Enter");
    tmux.see("before\nafter 0\n");
    assert!(sandbox.read("text").contains("\nline X"));
}

#[test]
fn vim_runs_inside_xterm() {
    let desk = Desk::new();
    write_text(&desk);
    let mut xterm = desk.printing_xterm("80x24");
    let mut window =
        desk.launch(xterm.args(["-e", "sh", "-c", &format!("{} {VIM}", env!("CARGO_BIN_EXE_keycap"))]));
    let see = |text| see(&desk, text, || desk.print_xterm());
    see("line 23");
    desk.press("Next ctrl+e ctrl+e");
    see("line 46");
    desk.type_text(":vsplit\ngg");
    see("  1 line 1 ");
    // xterm's own font has cells of 6 by 13.
    desk.xdotool("mousemove 59 34 click 1");
    desk.type_text("iX");
    see("line X3");
    desk.press("Escape");
    desk.type_text(":wqa\n");
    assert_eq!(window.process.exit_code(), Some(0));
    assert!(desk.read("text").contains("\nline X3\t"));
}

#[test]
fn vim_runs_through_the_vt52_description_on_xterm_in_vt52_mode() {
    let desk = Desk::new();
    desk.write("text", (1..=200).map(|n| format!("line {n}\tof text\n")).collect::<String>());
    let description = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/terminals/vt52");
    let script = format!("printf '\\033[?2l'; TERM={description} {} {VIM}", env!("CARGO_BIN_EXE_keycap"));
    let mut window = desk.launch(desk.printing_xterm("80x24").args(["-e", "sh", "-c", &script]));
    let see = |text| see(&desk, text, || desk.print_xterm());
    see("line 23");
    desk.press("ctrl+f ctrl+e ctrl+e");
    see("line 46");
    desk.press("ctrl+y ctrl+y ctrl+y");
    see(" 21 line 21");
    desk.type_text(":vsplit\ngg");
    see("  1 line 1 ");
    desk.press("Down Down Right Right i X");
    see("liXne 3");
    desk.press("Escape");
    desk.type_text(":wqa\n");
    assert_eq!(window.process.exit_code(), Some(0));
    assert!(desk.read("text").contains("\nliXne 3\t"));
}
