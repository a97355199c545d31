use super::*;
use crate::session::modes::{Mode, Paging};

pub fn mode(rig: &mut Rig) -> Mode {
    let seat = rig.session.leader.unwrap();
    rig.session.with_seat(seat, rig.now, |seat, context| seat.mode(context))
}

#[test]
fn each_mode_takes_the_keyboard_and_gives_it_back_to_the_one_below() {
    let child = "head -c 1 >/dev/null; stty sane; echo; echo a.c:1; seq 99; cat";
    let mut rig = Rig::configured(&["pager.enabled=true"], child, size(40, 5));
    for (keys, expected) in
        [("C-]", Mode::Char), ("C-j", Mode::Line), ("M-r", Mode::LineSearch), ("C-g", Mode::Line)]
    {
        rig.keys(keys);
        assert_eq!(mode(&mut rig), expected, "{keys}");
    }

    rig.keys("return");
    rig.see("**MORE**");
    let steps = [
        ("C-] [", Mode::Copy),
        ("/", Mode::CopySearch),
        ("escape", Mode::Copy),
        ("C-] f", Mode::Hints),
        ("escape", Mode::Copy),
        ("C-] x", Mode::ActionList),
        ("escape", Mode::Copy),
        ("q", Mode::Pager(Paging::More)),
        ("C-] C-q", Mode::Line),
    ];
    for (keys, expected) in steps {
        rig.keys(keys);
        assert_eq!(mode(&mut rig), expected, "{keys}");
    }
}
