//! Keys that an input method makes up.

use x11rb::protocol::xproto::{
    ConnectionExt, EventMask, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, KeyButMask, KeyPressEvent,
};

use crate::keyboard::{set_layout, start_input_method};
use crate::support::{Desk, Window};

const BACKSPACE: u8 = 22;
const LEFT: u8 = 113;
const SPACE: u8 = 65;
const E: u8 = 26;

/// With no event mask, a key goes only to the connection that has made the window. So does one that Xlib
/// takes from an input method.
fn send(window: &Window, response_type: u8, keycode: u8, state: KeyButMask) {
    let event =
        KeyPressEvent { response_type, detail: keycode, event: window.id, state, ..Default::default() };
    window.desk.x.send_event(false, window.id, EventMask::NO_EVENT, event).unwrap().check().unwrap();
}

fn make_up(window: &Window, keycode: u8, state: KeyButMask) {
    send(window, KEY_PRESS_EVENT, keycode, state);
    send(window, KEY_RELEASE_EVENT, keycode, state);
}

#[test]
fn made_up_key_is_sent_as_the_real_one_is() {
    let desk = Desk::new();
    set_layout(&desk, "de");
    let window = desk.open_recording(&[], "");
    let none = KeyButMask::default();
    make_up(&window, BACKSPACE, none);
    make_up(&window, LEFT, none);
    make_up(&window, LEFT, KeyButMask::CONTROL);
    for state in
        [none, KeyButMask::SHIFT, KeyButMask::LOCK, KeyButMask::MOD5, KeyButMask::CONTROL, KeyButMask::MOD1]
    {
        make_up(&window, E, state);
    }
    desk.press("a");
    let mut expected = String::from("\x7f\x1b[D\x1b[1;5DeEE€\x05\x1bea");
    desk.expect_file("input", &expected);

    // The modifiers are the event's own, and not those that the user holds.
    desk.xdotool("keydown shift");
    make_up(&window, LEFT, none);
    desk.xdotool("key a keyup shift");
    expected += "\x1b[DA";
    desk.expect_file("input", &expected);

    // If each of these waited for the other listener, they would outlast the test's patience.
    for _ in 0..400 {
        make_up(&window, BACKSPACE, none);
    }
    expected += &"\x7f".repeat(400);
    desk.expect_file("input", &expected);
}

#[test]
fn made_up_key_with_no_release_is_no_repeat() {
    let desk = Desk::new();
    // The kitty protocol tells presses, repeats and releases apart.
    let window = desk.open_recording(&[], "\x1b[>10u");
    for _ in 0..2 {
        send(&window, KEY_PRESS_EVENT, BACKSPACE, KeyButMask::default());
    }
    desk.press("BackSpace");
    desk.expect_file("input", "\x1b[127u\x1b[127u\x1b[127u\x1b[127;1:3u");
}

#[test]
fn made_up_key_is_not_mistaken_for_one_that_the_input_method_took() {
    let mut desk = Desk::new();
    let _server = start_input_method(&mut desk);
    let window = desk.open_recording(&["--size", "10x2"], "");
    window.expect_screen("10x2", "");
    // The input method takes Shift-space, which switches to Hangul and back.
    desk.press("shift+space g k");
    window.expect_screen("10x2", "\x1b[4m하");
    desk.press("shift+space");
    desk.expect_file("input", "하");
    make_up(&window, SPACE, KeyButMask::CONTROL);
    desk.expect_file("input", "하\0");
}
