//! Keys that become modifiers, and modifiers that become keys, on X11 and Wayland.
//!
//! Keys are pressed by keycode, since xdotool would otherwise make up for the server's lock: 9 is Escape, 23 is
//! Tab, 37 and 105 are the two Ctrl keys, 38 is `a`, 50 is Shift and 66 is Caps Lock.

use x11rb::protocol::xkb::{ConnectionExt, ID};
use x11rb::protocol::xproto::ModMask;

use crate::keyboard::{set_layout, start_input_method};
use crate::support::{Desk, Process, Window, eventually_eq, run, see};
use crate::wayland::start_sway;

const CONFIG: &str = ".config/keycap/keycap.toml";
const ESCAPE: &str = "keys.translate.Caps_Lock = 'Escape'";
const CONTROL: &str = "keys.translate.Caps_Lock = 'Control_L'";
const SWAP: &str = "keys.translate = { Caps_Lock = 'Escape', Escape = 'Caps_Lock' }";

/// Keycap recording its input, on an X server or in a sway that is shown on one. XTEST reaches both.
struct Terminal<'a> {
    /// On Wayland, this is Keycap and the window is sway's.
    wayland_client: Option<Process>,
    window: Window<'a>,
}

impl Terminal<'_> {
    fn xdotool(&self, args: &str) {
        self.window.desk.xdotool(args);
    }

    #[track_caller]
    fn expect_input(&self, expected: &str) {
        self.window.desk.expect_file("input", expected);
    }

    fn swaymsg(&self, command: &str) {
        run(self.window.desk.command("swaymsg").arg(command));
    }

    fn set_focus(&self, has_focus: bool) {
        match (&self.wayland_client, has_focus) {
            (None, true) => self.window.focus(),
            (None, false) => self.window.unfocus(),
            (Some(_), true) => self.swaymsg("workspace 1"),
            (Some(_), false) => self.swaymsg("workspace 2"),
        }
    }

    fn enable_repeat(&self) {
        if self.wayland_client.is_some() {
            self.swaymsg("input * repeat_delay 100; input * repeat_rate 50");
        } else {
            run(self.window.desk.command("xset").args(["r", "on", "r", "rate", "100", "50"]));
        }
    }
}

/// Runs `test` on X11 and then on Wayland, with a window that has shown `output`.
fn on_both(config: &str, output: &str, test: impl Fn(&Terminal)) {
    let desk = Desk::new();
    desk.write(CONFIG, config);
    test(&Terminal { wayland_client: None, window: desk.open_recording(&[], output) });

    let mut desk = Desk::new();
    desk.write(CONFIG, config);
    let sway = start_sway(&mut desk, "x11", "input * repeat_rate 0");
    let window = desk.adopt(sway);
    let script = desk.recording_script(output);
    let keycap = Process::spawn(desk.keycap(&["-e", "sh", "-c", script]).env_remove("DISPLAY"));
    desk.wait_for_file("input");
    see(|| run(desk.command("swaymsg").args(["-t", "get_tree"])), "app_id");
    test(&Terminal { wayland_client: Some(keycap), window });
}

fn check(config: &str, xdotool: &str, expected: &str) {
    on_both(config, "", |terminal| {
        terminal.xdotool(xdotool);
        terminal.expect_input(expected);
    });
}

fn is_caps_locked(desk: &Desk) -> bool {
    desk.x.xkb_use_extension(1, 0).unwrap().reply().unwrap();
    let state = desk.x.xkb_get_state(ID::USE_CORE_KBD.into()).unwrap().reply().unwrap();
    state.locked_mods.contains(ModMask::LOCK)
}

#[test]
fn caps_lock_becomes_escape() {
    check(ESCAPE, "key 66 38 66 38 66 50+38 keydown 66 key 38 keyup 66 key 38", "\x1ba\x1ba\x1bA\x1baa");
}

#[test]
fn modifier_that_became_a_key_takes_the_other_modifiers() {
    let config = "keys.translate = { Caps_Lock = 'Left', Control_L = 'Up' }";
    check(config, "key 50+66 105+66 37 105+37 38", "\x1b[1;2D\x1b[1;5D\x1b[A\x1b[1;5Aa");
}

#[test]
fn set_that_follows_a_program_can_make_a_modifier() {
    on_both("sets.caps = { programs = ['cat'], translate.Caps_Lock = 'Control_L' }", "", |terminal| {
        terminal.xdotool("key 38");
        terminal.expect_input("a");
        terminal.xdotool("key 38 66+38 38");
        terminal.expect_input("aa\x01a");
    });
}

#[test]
fn caps_lock_becomes_control_also_within_a_sequence() {
    let config = format!("{CONTROL}\nbind.global.'C-a C-a' = {{ send = '!' }}");
    // The keys are C-c, a, C-a twice, and Shift with Ctrl and Up.
    check(&config, "key 66+54 38 66+38 66+38 50+66+111 38", "\x03a!\x1b[1;6Aa");
}

#[test]
fn caps_lock_swaps_with_escape() {
    check(SWAP, "key --delay 0 66 38 009 38 66 38 009 38", "\x1baA\x1bAa");
}

#[test]
fn caps_lock_swaps_with_one_control_key() {
    let config = "keys.translate = { Caps_Lock = 'Control_L', Control_L = 'Caps_Lock' }";
    check(config, "key 66+38 37 38 105+38 37 38", "\x01A\x01a");
}

#[test]
fn ordinary_keys_become_modifiers() {
    let config = "keys.translate = { tab = 'Shift_L', escape = 'Alt_L' }";
    check(config, "key 23+38 23+10 009+38 38", "A!\x1baa");
}

#[test]
fn kitty_protocol_reports_the_new_modifier_and_no_lock() {
    on_both(CONTROL, "\x1b[>11u", |terminal| {
        terminal.xdotool("keydown 66 key 38 keyup 66 key 38");
        terminal.expect_input("\x1b[57442;5u\x1b[97;5u\x1b[97;5:3u\x1b[57442;1:3u\x1b[97u\x1b[97;1:3u");
    });
}

#[test]
fn new_modifier_counts_for_the_mouse() {
    on_both(CONTROL, "\x1b[?1000h\x1b[?1006h", |terminal| {
        terminal.window.point(0, 0, "keydown 66 click 1 keyup 66 click 1");
        terminal.expect_input("\x1b[<16;1;1M\x1b[<16;1;1m\x1b[<0;1;1M\x1b[<0;1;1m");
    });
}

#[test]
fn modifier_follows_its_key_across_changes_of_focus() {
    on_both(CONTROL, "", |terminal| {
        terminal.xdotool("keydown 66 key 38");
        terminal.expect_input("\x01");
        terminal.set_focus(false);
        terminal.xdotool("keyup 66");
        terminal.set_focus(true);
        terminal.xdotool("key 38");
        terminal.expect_input("\x01a");
        terminal.set_focus(false);
        terminal.xdotool("keydown 66");
        terminal.set_focus(true);
        terminal.xdotool("key 38 keyup 66 key 38");
        terminal.expect_input("\x01a\x01a");
    });
}

#[test]
fn set_can_go_while_its_modifier_is_down() {
    let config = "keys.sets = ['caps']\nsets.caps.translate.Caps_Lock = 'Control_L'\n\
                  bind.global.C-f1 = 'toggle-set caps'";
    check(config, "keydown 66 key 67 38 keyup 66 key 38 66 38", "\x01aA");
}

#[test]
fn modifier_that_became_a_key_repeats() {
    on_both("keys.translate = { Caps_Lock = 'x', Tab = 'Caps_Lock' }", "", |terminal| {
        let input = || terminal.window.desk.read("input");
        terminal.enable_repeat();
        terminal.xdotool("keydown 66");
        see(input, "xxxx");
        // The server repeats Tab, which must lock only once.
        terminal.xdotool("keyup 66 keydown 23 sleep 0.3 keyup 23 key 38");
        see(input, "xA");
    });
}

#[test]
fn x11_keeps_its_lock_as_the_window_has_it() {
    let desk = Desk::new();
    desk.write(CONFIG, SWAP);
    desk.press("66");
    let _window = desk.open_recording(&[], "");
    for (keys, input, is_locked) in
        [("38 66 38", "A\x1bA", true), ("009 38", "a", false), ("66 38", "\x1ba", false)]
    {
        let before = desk.read("input");
        desk.press(keys);
        desk.expect_file("input", &(before + input));
        eventually_eq(|| is_caps_locked(&desk), is_locked);
    }
}

#[test]
fn dead_keys_and_altgr_go_with_a_remapped_lock() {
    let desk = Desk::new();
    desk.write(CONFIG, "keys.translate.Caps_Lock = 'ISO_Level3_Shift'");
    set_layout(&desk, "de");
    let _window = desk.open_recording(&[], "");
    desk.press("66+24");
    desk.expect_file("input", "@");
    eventually_eq(|| is_caps_locked(&desk), false);
    desk.press("21 26");
    desk.expect_file("input", "@é");
}

#[test]
fn input_method_is_not_left_in_capitals() {
    let mut desk = Desk::new();
    desk.write(CONFIG, format!("font.family = 'DejaVu Sans Mono'\n{CONTROL}"));
    let _server = start_input_method(&mut desk);
    let window = desk.open_recording(&["--size", "10x2"], "");
    window.expect_screen("10x2", "");
    desk.press("66+54 38");
    // The input method sees the server's lock, which is put back only after the window has had the keys.
    desk.expect_file("input", "\x03a");
    eventually_eq(|| is_caps_locked(&desk), false);
    desk.press("shift+space g k");
    window.expect_screen("10x2", "\x1b[4m하");
    desk.press("66");
    eventually_eq(|| is_caps_locked(&desk), false);
    // Caps Lock has ended the syllable. A capital R would be the double consonant.
    desk.press("27 shift+space 38 66+54");
    desk.expect_file("input", "\x03a하ㄱa\x03");
}
