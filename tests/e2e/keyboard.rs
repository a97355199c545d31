//! Layouts, composing and input methods.

use std::process::Stdio;

use crate::support::{Desk, Process, eventually, run};

pub fn set_layout(desk: &Desk, args: &str) {
    // Xvfb's test keyboard has a keymap of its own, which the first press replaces.
    desk.press("Shift_L");
    run(desk.command("setxkbmap").args(args.split(' ')));
}

#[track_caller]
fn check_typing(layout: &str, keys: &str, expected: &str) {
    let desk = Desk::new();
    set_layout(&desk, layout);
    let _window = desk.open_recording(&[], "");
    desk.press(keys);
    desk.expect_file("input", expected);
}

#[test]
fn dead_keys_and_altgr_type_their_characters() {
    // The acute accent then e, E and AltGr-E; AltGr-Q; the circumflex then space.
    check_typing("de", "21 26 50+26 108+26 108+24 49 65", "éE€@^");
}

#[test]
fn compose_sequence_types_one_character() {
    check_typing("us -option compose:menu", "135 o c 135 s s x", "©ßx");
}

#[test]
fn composing_works_in_a_locale_that_x_does_not_know() {
    let desk = Desk::new();
    set_layout(&desk, "de");
    let _window = desk.launch_recording(desk.keycap(&[]).env("LANG", "xx_XX.UTF-8"), "");
    desk.press("21 26 26");
    desk.expect_file("input", "ée");
}

#[test]
fn control_chords_work_in_cyrillic_and_greek() {
    check_typing("gr", "54 37+54", "ψ\x03");
    check_typing("ru", "54 37+54 37+34", "с\x03\x1b");
}

#[test]
fn caps_lock_does_not_turn_interrupt_into_copy() {
    check_typing("us", "66 54 37+54 66", "C\x03");
}

#[test]
fn layout_change_applies_to_the_next_key() {
    let desk = Desk::new();
    let _window = desk.open_recording(&[], "");
    desk.press("29");
    desk.expect_file("input", "y");
    set_layout(&desk, "de -option caps:escape");
    desk.press("29 66");
    desk.expect_file("input", "yz\x1b");
}

#[test]
fn keysyms_that_winit_folds_together_stay_apart() {
    let desk = Desk::new();
    let keycodes = desk.map_keysyms(&["F35", "KP_Tab", "Begin", "U4E2D"]);
    let _window = desk.open_recording(&[], "\x1b=");
    desk.press(&keycodes.join(" "));
    desk.expect_file("input", "\x1b[56~\x1bOI\x1b[E中");
}

#[test]
fn key_held_while_the_focus_comes_types_nothing() {
    let desk = Desk::new();
    let window = desk.open_recording(&[], "");
    window.unfocus();
    desk.xdotool("keydown a");
    window.focus();
    desk.xdotool("keyup a key b");
    desk.expect_file("input", "b");
}

/// Starts uim with its Korean engine, for the windows that open after it.
pub fn start_input_method(desk: &mut Desk) -> Process {
    desk.set("XMODIFIERS", "@im=uim");
    // uim serves only a language's locale, and a new machine has none.
    run(desk.command("localedef").args(["-i", "en_US", "-f", "UTF-8", "./en_US.UTF-8"]));
    let home = desk.path("");
    desk.set("LOCPATH", home.to_str().unwrap());
    desk.set("LANG", "en_US.UTF-8");
    let server = Process::spawn(desk.command("uim-xim").arg("--engine=byeoru").stdout(Stdio::null()));
    eventually(|| {
        let servers = run(desk.command("xprop").args(["-root", "XIM_SERVERS"]));
        servers.contains("uim").then_some(()).ok_or(servers)
    });
    server
}

#[test]
fn input_method_shows_its_preedit_and_commits() {
    let mut desk = Desk::new();
    let _server = start_input_method(&mut desk);
    let window = desk.open_recording(&["--size", "10x2"], "");
    window.expect_screen("10x2", "");
    // Shift-space switches to Hangul, where g, k and s spell one syllable.
    desk.press("shift+space g k s");
    window.expect_screen("10x2", "\x1b[4m한");
    // With no release after it, nothing would bring out a preedit that had been held back.
    desk.xdotool("key BackSpace keydown r");
    window.expect_screen("10x2", "\x1b[4m학");
    desk.xdotool("keyup r key shift+space G ctrl+k");
    desk.expect_file("input", "학G\x0b");
}
