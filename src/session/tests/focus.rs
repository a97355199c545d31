//! Input reaches the right child across a change of focus.

use super::*;
use crate::keys::Detail;

const LEFT_PANE: (i32, i32) = (2, 1);
const RIGHT_PANE: (i32, i32) = (45, 1);

/// Two children that show what they are sent, after they have set `modes`. The right one has the focus.
fn pair(modes: &str) -> Rig {
    let mut rig = Rig::running("cat -v", size(81, 4));
    rig.open(RIGHT, "cat -v");
    for number in [0, 1] {
        rig.numbered(number).terminal().feed(modes.as_bytes());
    }
    rig
}

/// Types a dot into both panes, so that what came before it is known to be all.
#[track_caller]
fn expect_sent(rig: &mut Rig, expected: [&str; 2]) {
    for (number, text) in (0..).zip(expected) {
        rig.session.send_bytes(rig.numbered(number).id(), b".").unwrap();
        rig.wait_for_pane(number, &format!("{text}."));
    }
}

#[test]
fn keys_typed_at_once_go_to_the_pane_that_has_the_focus_by_then() {
    let mut rig = pair("");
    rig.text("a\x1dHb\x1dLc");
    expect_sent(&mut rig, ["b", "ac"]);
}

#[test]
fn release_goes_to_the_child_that_had_the_press() {
    let mut rig = pair("\x1b[=11u");
    let detail = Detail { code: Some(38), ..Detail::default() };
    rig.input(Input::Key(Stroke { detail, ..Key::plain('a').into() }));
    rig.click(Button::Left, LEFT_PANE);
    rig.input(Input::Release(38, NONE));
    expect_sent(&mut rig, ["", "^[[97u^[[97;1:3u"]);
}

#[test]
fn focus_reports_follow_the_keyboard_and_the_client() {
    let mut rig = pair("\x1b[?1004h");
    rig.keys("C-S-left");
    rig.input(Input::Focus(false));
    rig.keys("C-S-right");
    rig.input(Input::Focus(true));
    rig.open(NEW_TAB, "cat");
    rig.keys("C-S-w");
    expect_sent(&mut rig, ["^[[I^[[O", "^[[O^[[I^[[O^[[I"]);
}

#[test]
fn late_paste_goes_to_the_pane_that_asked_and_so_do_the_keys_typed_after_it() {
    let mut rig = pair("");
    rig.keys("C-S-v a C-S-left b");
    rig.input(Input::Paste("one".into()));
    rig.keys("C-S-v c");
    rig.click(Button::Left, RIGHT_PANE);
    rig.keys("d");
    rig.input(Input::Paste("two".into()));
    expect_sent(&mut rig, ["bctwo", "onead"]);
}

#[test]
fn paste_for_a_pane_that_has_closed_goes_nowhere() {
    let mut rig = pair("");
    rig.keys("C-S-v");
    rig.command("close-pane").unwrap();
    rig.input(Input::Paste("rm -r".into()));
    rig.see("nothing was pasted");
    rig.keys("x");
    rig.wait_for_pane(0, "x");
}

#[test]
fn middle_click_pastes_into_the_pane_under_it() {
    let mut rig = pair("");
    rig.click(Button::Middle, LEFT_PANE);
    rig.input(Input::Paste("here".into()));
    expect_sent(&mut rig, ["here", ""]);
}

#[test]
fn clipboard_is_read_out_to_the_pane_that_asked() {
    let mut rig = Rig::configured(&["security.allow=['clipboard-read']"], "cat -v", size(81, 4));
    rig.open(RIGHT, "cat -v");
    rig.numbered(0).terminal().feed(b"\x1b]52;c;?\x07");
    rig.tick();
    rig.input(Input::Paste("hi".into()));
    expect_sent(&mut rig, ["^[]52;c;aGk=^G", ""]);
}

#[test]
fn drag_is_reported_within_its_own_pane_to_the_end() {
    let mut rig = pair("\x1b[?1002h\x1b[?1006h");
    rig.select(1, LEFT_PANE, RIGHT_PANE, NONE);
    rig.click(Button::Left, RIGHT_PANE);
    expect_sent(&mut rig, ["^[[<0;3;2M^[[<32;40;2M^[[<0;40;2m", "^[[<0;5;2M^[[<0;5;2m"]);
}

#[test]
fn button_that_is_down_is_released_in_the_pane_that_loses_the_focus() {
    let mut rig = pair("\x1b[?1002h\x1b[?1006h");
    rig.mouse(MouseAction::Press(Button::Left), RIGHT_PANE, NONE);
    rig.keys("C-S-left");
    rig.mouse(MouseAction::Release(Button::Left), LEFT_PANE, NONE);
    expect_sent(&mut rig, ["", "^[[<0;5;2M^[[<0;5;2m"]);
}

#[test]
fn wheel_works_the_pane_under_it_and_leaves_the_focus() {
    let mut rig = pair("\x1b[?1000h\x1b[?1006h");
    rig.click(Button::WheelUp, LEFT_PANE);
    expect_sent(&mut rig, ["^[[<64;3;2M", ""]);

    rig.numbered(0).terminal().feed(b"\x1b[?1000l\r\n\n\n\n");
    assert!(!rig.rows()[0].contains("64"));
    rig.click(Button::WheelUp, LEFT_PANE);
    assert!(rig.rows()[0].contains("64"));
    assert_eq!(rig.focused(), 1);
}

#[test]
fn selection_stops_at_the_divider_and_each_pane_keeps_its_own() {
    let mut rig = pair("");
    rig.numbered(0).terminal().feed(b"left one\r\nleft two");
    rig.numbered(1).terminal().feed(b"right one\r\nright two");
    assert_eq!(rig.select(1, (5, 0), (47, 1), NONE).as_deref(), Some("one\nleft two"));
    assert_eq!(rig.select(1, (46, 1), (2, 0), NONE).as_deref(), Some("right one\nright"));
    rig.keys("C-S-left C-S-c");
    assert_eq!(rig.copied().as_deref(), Some("one\nleft two"));
}

#[test]
fn clients_title_is_that_of_the_focused_pane() {
    let mut rig = pair("");
    rig.requests();
    rig.numbered(0).terminal().feed(b"\x1b]2;elsewhere\x07");
    assert_eq!(rig.requests(), []);
    rig.keys("C-S-left");
    assert_eq!(rig.requests(), [Request::Title("elsewhere".into())]);
}

#[test]
fn each_seat_has_its_own_focus_and_the_last_one_leaves_it_to_the_next() {
    let mut rig = pair("");
    let first = rig.session.leader().unwrap();
    let second = rig.attach(Some("vt100"));
    rig.keys("C-] H a");
    rig.on(first).keys("b");
    expect_sent(&mut rig, ["a", "b"]);

    rig.session.detach(first);
    rig.session.detach(second);
    rig.attach(None);
    assert_eq!(rig.focused(), 0);
}
