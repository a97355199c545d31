//! How the child starts and ends, and what the window says about itself.

use std::os::unix::fs::PermissionsExt;

use x11rb::connection::Connection;
use x11rb::protocol::{Event, xkb};

use crate::support::{Desk, Process, check_failure, eventually, eventually_eq, see};

#[test]
fn exit_status_is_the_childs() {
    let desk = Desk::new();
    for (script, status) in [("exit 0", 0), ("exit 42", 42), ("kill -KILL $$", 137)] {
        assert_eq!(Process::spawn(&mut desk.keycap(&["-e", "sh", "-c", script])).exit_code(), Some(status));
    }
}

#[test]
fn program_that_cannot_start_gives_127() {
    let desk = Desk::new();
    desk.write("script", "#!/absent/interpreter\n");
    check_failure(&mut desk.keycap(&["-e", "./script"]), 127, "cannot start ./script: Permission denied");
    std::fs::set_permissions(desk.path("script"), PermissionsExt::from_mode(0o755)).unwrap();
    check_failure(&mut desk.keycap(&["-e", "./script"]), 127, "cannot start ./script: No such file");
    check_failure(&mut desk.keycap(&["-e", "no such; program"]), 127, "cannot start no such; program");
}

#[test]
fn shell_starts_in_the_current_directory_at_the_given_size() {
    let desk = Desk::new();
    desk.write("here/.keep", "");
    let window = desk.launch(desk.keycap(&["--size", "50x7"]).current_dir(desk.path("here")));
    desk.type_text("echo $0 $TERM $COLORTERM $(stty size) >facts\n");
    desk.expect_file("here/facts", "/bin/sh xterm-256color truecolor 7 50\n");
    assert_eq!(window.pixels(), (458, 134));
}

#[test]
fn arguments_after_the_program_reach_it_untouched() {
    let desk = Desk::new();
    desk.write("there/.keep", "");
    let args = [
        "--working-directory",
        "there",
        "-e",
        "sh",
        "-c",
        "printf '%s|' \"$@\" >args",
        "sh",
        "--hold",
        "a $b",
        "--",
        "check",
    ];
    assert_eq!(Process::spawn(&mut desk.keycap(&args)).exit_code(), Some(0));
    assert_eq!(desk.read("there/args"), "--hold|a $b|--|check|");
}

/// The process whose id is in the file `pid`. A zombie would keep its entry.
#[track_caller]
fn wait_until_reaped(desk: &Desk) {
    eventually_eq(|| std::path::Path::new("/proc").join(desk.read("pid").trim()).exists(), false);
}

#[test]
fn hold_shows_the_last_output_and_leaves_no_zombie() {
    let desk = Desk::new();
    let mut window =
        desk.open(&["--hold", "--size", "40x3"], "echo $$ >pid; seq 100000; printf '\\033[?25lend'; exit 3");
    see(|| window.read_text(), "100000\nend\n exited with status 3");
    wait_until_reaped(&desk);
    window.close();
    assert_eq!(window.process.exit_code(), Some(3));
}

#[test]
fn held_window_ignores_typing_and_still_scrolls() {
    let desk = Desk::new();
    let window = desk.open(
        &["--hold", "--size", "9x3", "-o", "scrollback.indicator=false"],
        "printf '\\033[?25l1\\n2\\n3'; echo $$ >pid",
    );
    see(|| window.read_text(), "2\n3\n exited");
    wait_until_reaped(&desk);
    desk.press("x shift+Prior");
    see(|| window.read_text(), "1\n2\n exited");
}

#[test]
fn child_inherits_no_blocked_or_ignored_signal() {
    let desk = Desk::new();
    let mut launcher = desk.command("env");
    launcher.args(["--block-signal=INT", "--ignore-signal=HUP,CHLD", env!("CARGO_BIN_EXE_keycap")]);
    assert_eq!(
        Process::spawn(launcher.args(["-e", "cp", "/proc/self/status", "status"])).exit_code(),
        Some(0)
    );
    let status = desk.read("status");
    let standard_signals = |field| {
        let mask = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
        u64::from_str_radix(mask, 16).unwrap() & 0x7fff_ffff
    };
    assert_eq!(["SigBlk:\t", "SigIgn:\t"].map(standard_signals), [0, 0]);
}

#[test]
fn wayland_display_that_is_gone_gives_way_to_x11() {
    let desk = Desk::new();
    let mut keycap = desk.keycap(&["--size", "9x1"]);
    desk.launch_recording(keycap.env("WAYLAND_DISPLAY", "wayland-9"), "here").expect_screen("9x1", "here");
}

#[test]
fn closing_sends_a_hangup_and_no_input() {
    let desk = Desk::new();
    let script = "trap 'echo hangup >signal' HUP; (trap '' HUP; echo ready; exec cat >input); : >done";
    let mut window = desk.open(&["--size", "12x2"], script);
    window.expect_screen("12x2", "ready\r\n");
    desk.type_text("half typed");
    window.expect_screen("12x2", "ready\r\nhalf typed");
    window.close();
    assert!(window.process.exit_code().is_some());
    desk.wait_for_file("done");
    assert_eq!((desk.read("signal").as_str(), desk.read("input").as_str()), ("hangup\n", ""));
}

#[test]
fn title_and_class_reach_the_window_as_text() {
    let desk = Desk::new();
    let script = "read go; printf '\\033[22t\\033]2;$(é); x\\007'; read go; printf '\\033[23t'; cat";
    let window = desk.open(&["--title", "First", "--class", "mine"], script);
    assert_eq!(window.property("WM_CLASS"), b"mine\0mine\0");
    for title in ["First", "$(é); x", "First"] {
        eventually_eq(|| String::from_utf8(window.property("_NET_WM_NAME")).unwrap(), title);
        desk.press("Return");
    }
}

#[test]
fn bell_beeps_and_marks_an_unfocused_window_urgent_until_it_is_focused() {
    let desk = Desk::new();
    let (keyboard, no_parts) = (xkb::ID::USE_CORE_KBD.into(), 0u16.into());
    xkb::use_extension(&desk.x, 1, 0).unwrap().reply().unwrap();
    xkb::select_events(
        &desk.x,
        keyboard,
        0u16.into(),
        xkb::EventType::BELL_NOTIFY,
        no_parts,
        no_parts,
        &Default::default(),
    )
    .unwrap();
    let window = desk.open(&["--size", "5x1"], "mkfifo bell; cat bell; cat");
    let is_urgent = || window.property("WM_HINTS").get(1).is_some_and(|flags| flags & 1 == 1);
    window.expect_screen("5x1", "");
    let focused = window.screenshot();
    window.unfocus();
    eventually(|| (window.screenshot() != focused).then_some(()).ok_or("it still looks focused".into()));
    desk.wait_for_file("bell");
    desk.write("bell", "\x07");
    eventually_eq(is_urgent, true);
    eventually_eq(|| matches!(desk.x.poll_for_event(), Ok(Some(Event::XkbBellNotify(_)))), true);
    window.focus();
    eventually_eq(is_urgent, false);
}
