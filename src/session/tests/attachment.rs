//! Seats that come and go, and seats of different sizes.

use super::rig::overriding;
use super::seats::two_seats;
use super::*;
use crate::protocol::{Attach, samples};

fn numbered_rows(count: usize) -> String {
    (1..=count).map(|number| format!("row {number}")).collect::<Vec<_>>().join("\r\n")
}

#[test]
fn seat_that_only_looks_leaves_the_size_to_the_one_that_typed_until_that_one_goes() {
    let mut rig = Rig::running("cat", size(40, 10));
    let first = rig.session.leader.unwrap();
    rig.resize(size(40, 10));
    rig.keys("a");
    rig.attach(Some("vt100"));
    rig.resize(size(30, 5));
    assert_eq!(rig.pane().size(), size(40, 10));
    rig.session.detach(first);
    assert_eq!(rig.pane().size(), size(30, 5));
}

#[test]
fn smaller_seat_follows_the_cursor_and_says_so() {
    let (mut rig, window, tty) = two_seats(&[], "cat >/dev/null", size(100, 20));
    rig.on(window).keys("a");
    rig.on(tty).resize(size(70, 4));
    rig.output(&numbered_rows(20));
    let note = " Part of 100x20, the size of another client; type to take over";
    assert_eq!(rig.rows(), ["row 18", "row 19", "row 20", note]);
    assert_eq!(rig.cursor(), (6, 2));

    // The text stays put while the cursor is in sight.
    rig.output("\x1b[18;1H");
    assert_eq!(rig.rows()[0], "row 18");
    rig.output("\x1b[9;1H");
    assert_eq!(rig.rows()[..3], ["row 8", "row 9", "row 10"]);
    assert_eq!(rig.select(2, (4, 2), (4, 2), NONE).as_deref(), Some("10"));

    rig.output("\x1b[9;30H中\x1b[9;95Hfar");
    assert_eq!(rig.rows()[1], format!("{:64}far", ""));
    assert_eq!(rig.cursor(), (67, 1));

    rig.keys("x");
    assert_eq!(rig.pane().size(), size(70, 4));
    assert!(!rig.rows().concat().contains("take over"));
    let larger = rig.on(window).frame();
    assert_eq!(larger.size, size(100, 20));
    assert_eq!(larger.lines[19].text(), " Another client has set the size to 70x4; type to take over");
}

#[test]
fn smaller_seat_can_scroll_to_every_row_and_its_note_takes_no_click() {
    let (mut rig, window, tty) = two_seats(&["scrollback.indicator=false"], "cat >/dev/null", size(30, 20));
    rig.on(window).keys("a");
    rig.on(tty).resize(size(20, 8));
    rig.output(&numbered_rows(60));
    assert_eq!(rig.rows()[6], "row 60");
    assert_eq!(rig.select(2, (1, 7), (1, 7), NONE), None);

    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..20 {
        seen.extend(rig.rows().into_iter().filter(|row| row.starts_with("row")));
        rig.mouse(MouseAction::Press(Button::WheelUp), (0, 0), NONE);
    }
    assert_eq!(seen.len(), 60);
}

#[test]
fn child_keeps_the_focus_while_it_passes_from_one_window_to_another() {
    let mut rig = Rig::new(size(70, 2), "\x1b[?1004h");
    let first = rig.session.leader.unwrap();
    let second = rig.attach(None);
    rig.input(Input::Focus(true));
    rig.on(first).input(Input::Focus(false));
    rig.keys("a");
    rig.on(second).input(Input::Focus(false));
    rig.wait_for_top_row("a^[[O");
}

#[test]
fn pager_lets_output_through_while_no_seat_is_there_and_pages_again_for_the_next() {
    let child = "head -c 1 >/dev/null; stty sane; seq 500; read go; seq 1000 1500; cat";
    let mut rig = Rig::configured(&["pager.enabled=true"], child, size(50, 5));
    rig.keys("a");
    rig.see("**MORE**");
    rig.session.detach(rig.session.leader.unwrap());
    rig.wait_until(|rig| rig.screen().contains(&"500".into()));

    rig.attach(None);
    rig.keys("return");
    rig.see("**MORE**");
    assert!(rig.rows().contains(&"1000".into()));
}

#[test]
fn with_no_seat_a_query_of_the_clipboard_gets_an_empty_answer() {
    let child = r"printf '\033]52;c;?\007'; cat -v";
    let mut rig = Rig::unattended(overriding(&["security.allow=['clipboard-read']"]), child, size(40, 2));
    rig.wait_until(|rig| rig.screen()[0].starts_with("^[]52;c;^"));
}

#[test]
fn child_hears_of_the_focus_and_of_a_held_button_when_seats_come_and_go() {
    let mut rig = Rig::new(size(70, 2), "\x1b[?1004h\x1b[?1000h\x1b[?1006h");
    rig.mouse(MouseAction::Press(Button::Left), (0, 0), NONE);
    rig.session.detach(rig.session.leader.unwrap());
    rig.attach(Some("vt100"));
    rig.wait_for_top_row("^[[<0;1;1M^[[<0;1;1m^[[O^[[I");
}

#[test]
fn program_that_a_seat_starts_has_that_seats_display_and_the_session_has_the_last_typists() {
    let directory = tempfile::tempdir().unwrap();
    let pipe = directory.path().join("pipe");
    rustix::fs::mkfifoat(rustix::fs::CWD, &pipe, rustix::fs::Mode::RWXU).unwrap();
    let binding = format!(
        "bind.global.f1={{ run = ['sh', '-c', 'echo on $DISPLAY in $KEYCAP_PANE >{}'] }}",
        pipe.display()
    );
    let mut rig = Rig::unattended(overriding(&[]), &format!("cat {}; cat", pipe.display()), size(30, 2));
    let [first, _] = [":1", ":2"].map(|display| {
        let variables = Variables::from([("DISPLAY".into(), Some(display.into()))]);
        rig.attach_as(Attach { source: overriding(&[&binding]), variables, ..samples::plain_attach() })
    });
    let display = |rig: &Rig| {
        let set = rig.session.variables().filter(|(_, value)| value.is_some());
        set.map(|(name, value)| format!("{name}={value:?}")).collect::<String>()
    };
    assert_eq!(display(&rig), r#"DISPLAY=Some(":2")"#);
    rig.on(first).keys("f1");
    rig.see("on :1 in 0");
    assert_eq!(display(&rig), r#"DISPLAY=Some(":1")"#);
}

#[test]
fn seat_with_a_config_file_of_its_own_follows_that_file() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("other.toml");
    std::fs::write(&path, "").unwrap();
    let mut rig = Rig::running("cat", size(9, 2));
    let first = rig.session.leader.unwrap();
    let source = ConfigSource { path: Some(path.clone()), ..ConfigSource::default() };
    rig.attach_as(Attach { source, ..samples::plain_attach() });
    std::fs::write(&path, "keys.translate.a = 'b'").unwrap();
    rig.wait_until(|rig| rig.requests().iter().any(|request| matches!(request, Request::Configure(_))));
    rig.keys("a");
    rig.on(first).keys("a");
    rig.wait_for_top_row("ba");
}

#[test]
fn keys_typed_ahead_of_the_list_of_sessions_go_to_that_list_and_never_to_the_child() {
    let mut rig = Rig::new(size(70, 8), "");
    rig.keys("C-] s m y _ return x");
    assert_eq!(rig.requests(), [Request::ListSessions]);
    rig.input(Input::Sessions(["test", "mail", "My_work"].map(samples::summary).into()));
    assert_eq!(rig.requests(), [Request::Switch("My_work".parse().unwrap())]);

    rig.input(Input::Paste("pasted".into()));
    rig.input(Input::SwitchFailed("it has gone".into()));
    rig.see("keycap: it has gone");
    rig.keys("y");
    rig.wait_for_top_row("y");
}

#[test]
fn entry_that_a_config_had_for_the_keys_of_sessions_still_wins() {
    for (settings, typed) in [
        (&["bind.global.prefix s={ send = 'y' }"][..], "C-] s"),
        (&["bind.global.prefix d x={ send = 'y' }"], "C-] d x"),
        (&["keys.function-keys.C-] s=y"], "C-] s"),
        (&["bind.global.C-c s={ send = 'y' }", "line-mode.enabled=true"], "C-c s"),
    ] {
        assert_eq!(overriding(settings).load().warnings, [""; 0]);
        let mut rig = Rig::configured(settings, "cat", size(20, 3));
        rig.keys(typed);
        rig.wait_for_top_row("y");
    }
}
