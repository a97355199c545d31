//! Keycap as the requestor of a selection on X11.

use super::x11_peer::Peer;
use super::{copy, expect_long, long_text, open_on_x11};
use crate::support::{Desk, eventually_eq};

#[test]
fn paste_falls_back_to_the_targets_of_older_programs() {
    let desk = Desk::new();
    let _window = open_on_x11(&desk);
    let owner = Peer::new(&desk);
    owner.own("CLIPBOARD");
    let paste = |target| {
        desk.press("ctrl+shift+v");
        owner.request_for(target)
    };

    let request = paste("COMPOUND_TEXT");
    assert!(request.time != x11rb::CURRENT_TIME && request.property != x11rb::NONE);
    owner.answer(&request, "COMPOUND_TEXT", b"\xe9\x1b%G\xd0\xb6\x1b%@");
    owner.answer(&paste("TEXT"), "STRING", b"\xfc");
    owner.answer(&paste("UTF8_STRING"), "image/png", b"picture");
    owner.notify(&paste("TEXT"), x11rb::NONE);
    // This is in ISO 8859-5, which Keycap does not read.
    owner.answer(&paste("COMPOUND_TEXT"), "COMPOUND_TEXT", b"a\x1b-L\xd6");
    owner.answer(&owner.request_for("STRING"), "STRING", b"a?");
    // The primary selection has no owner.
    desk.press("shift+Insert z");
    desk.expect_file("input", "éжüa?z");
}

#[test]
fn long_text_is_pasted_in_pieces_or_from_one_property() {
    let desk = Desk::new();
    let _window = open_on_x11(&desk);
    let text = long_text().repeat(4);
    let xclip = desk.offer("clipboard", &text);
    desk.press("ctrl+shift+v");
    expect_long(|| desk.read("input"), &text);
    drop(xclip);

    let owner = Peer::new(&desk);
    owner.own("CLIPBOARD");
    desk.press("ctrl+shift+v");
    owner.answer(&owner.next_request(), "UTF8_STRING", text.as_bytes());
    expect_long(|| desk.read("input"), &text.repeat(2));
}

#[test]
fn stopped_owner_holds_nothing_up_and_its_late_answer_is_ignored() {
    let desk = Desk::new();
    let _window = open_on_x11(&desk);
    let [stopped, working] = [(); 2].map(|()| Peer::new(&desk));
    stopped.own("CLIPBOARD");
    desk.press("ctrl+shift+v");
    let abandoned = stopped.next_request();
    stopped.announce_pieces(&abandoned);
    stopped.send_piece(&abandoned, b"half");

    copy(&desk, "p", "ours");
    eventually_eq(|| desk.selection("primary"), "ours");
    desk.press("shift+Insert");
    desk.expect_file("input", "ours");

    // The owner goes on in the middle of another paste, and may finish.
    working.own("CLIPBOARD");
    desk.press("ctrl+shift+v");
    let request = working.next_request();
    stopped.notify(&abandoned, abandoned.property);
    working.announce_pieces(&request);
    for (late, piece) in [(&b"late"[..], &b"\xc3"[..]), (b"later", b"\xa9"), (b"", b"")] {
        stopped.send_piece(&abandoned, late);
        working.send_piece(&request, piece);
    }
    stopped.expect_taken(&abandoned);
    desk.expect_file("input", "oursé");
}
