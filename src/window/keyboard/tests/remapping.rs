//! Keys that become modifiers, and modifiers that become keys. `AC01` is the position of `a`.

use super::super::modifiers::{LOCK, MOD2};
use super::super::queue::{MAX_UNCLAIMED, MAX_UNHANDLED};
use super::server::{Protocol, REPEAT_RATE};
use super::{Typist, check, key};
use crate::keys::{Command, Keymap, Mods, Phase, Rule, Setup, Stage};
use crate::protocol::Input;

const SWAP: &str = "caps-lock=escape escape=caps-lock";

#[test]
fn modifier_that_became_a_key_has_its_own_name_and_no_effect() {
    check("caps-lock=escape", "CAPS AC01 +CAPS AC01 -CAPS AC01", "caps-lock a caps-lock a a");
    check("caps-lock=escape", "+LCTL +LFSH CAPS", "C-S-caps-lock");
    check("shift-r=up", "+RTSH AE01 -RTSH +LFSH AE01", "shift-r 1 !");
    check("num-lock=f1", "NMLK KP1", "num-lock kp-end");
}

#[test]
fn key_can_become_any_modifier() {
    for (modifier, expected) in [
        ("control-l", "C-a C-1"),
        ("shift-r", "A !"),
        ("alt-l", "M-a M-1"),
        ("meta-r", "M-a M-1"),
        ("super-l", "s-a s-1"),
        ("hyper-l", "H-a H-1"),
        ("C-alt-l", "C-M-a C-M-1"),
    ] {
        for (name, position) in [("caps-lock", "CAPS"), ("tab", "TAB"), (";", "AC10"), ("control-r", "RCTL")]
        {
            let script = format!("+{position} AC01 AE01 -{position} AC01");
            check(&format!("{name}={modifier}"), &script, &format!("{expected} a"));
        }
    }
    check("f1=caps-lock", "FK01 AC01 AE01 FK01 AC01", "A 1 a");
    check("f1=num-lock", "FK01 KP1 FK01 KP1", "kp-1 kp-end");
    check("f13=hyper-l", "+FK13 +LWIN AC01", "s-H-a");
}

#[test]
fn altgr_can_be_made_and_unmade() {
    let mut typist = Typist::new(Protocol::X11, "de", "caps-lock=iso-level3-shift iso-level3-shift=alt-r");
    assert_eq!(typist.keys("+CAPS AD01 -CAPS +RALT AD01 -RALT AD01"), "@ M-q q");
}

#[test]
fn entry_is_about_the_key_whatever_else_is_held() {
    // With Shift these keys are `meta-l`, `:` and `backtab`.
    for (name, position) in [("alt-l", "LALT"), (";", "AC10"), ("tab", "TAB")] {
        check(&format!("{name}=control-l"), &format!("+LFSH +{position} AC01"), "C-S-a");
    }
    check("s=control-l", "CAPS +AC02 AC01", "C-a");
}

#[test]
fn entry_for_a_chord_chooses_the_result() {
    check("caps-lock=escape S-caps-lock=caps-lock", "+LFSH CAPS -LFSH AC01 CAPS AC01", "A caps-lock A");
}

#[test]
fn swaps_translate_once() {
    check(SWAP, "CAPS AC01 ESC AC01 CAPS AC01 ESC AC01", "caps-lock a A caps-lock A a");
    let swap = "caps-lock=control-l control-l=caps-lock";
    check(swap, "+CAPS AC01 -CAPS LCTL AC01 +CAPS AC01 -CAPS +LCTL AC01 -LCTL AC01", "C-a A C-a a a");
    check("alt-l=super-l super-l=alt-l", "+LALT AC01 +LWIN AC01 -LALT AC01", "s-a M-s-a M-a");
}

#[test]
fn twin_of_a_remapped_modifier_still_works() {
    check("control-l=escape", "+RCTL AC01 +LCTL AC01 -RCTL AC01", "C-a C-control-l C-a a");
    check("control-l=escape", "leave +RCTL enter +LCTL AC01", "C-control-l C-a");
    check("caps-lock=control-l", "+CAPS LCTL AC01 +LCTL -CAPS AC01", "C-a C-a");
}

#[test]
fn real_lock_key_and_a_new_one_switch_the_same_lock() {
    check("f1=caps-lock", "FK01 AC01 CAPS AC01 CAPS AC01 FK01 AC01", "A a A a");
}

#[test]
fn new_modifier_is_reported_as_such_and_counts_for_releases_and_the_mouse() {
    for mut typist in Typist::both("caps-lock=control-r control-l=escape") {
        let inputs = typist.inputs("+CAPS AC01");
        let [Input::Modifier(caps), Input::Key(letter), Input::Release(_, Mods::CTRL)] = &inputs[..] else {
            panic!("{inputs:?}");
        };
        assert_eq!(caps.press.key, key("control-r"));
        assert!(!letter.detail.caps_lock);
        assert_eq!(typist.keyboard.modifiers(), Mods::CTRL);

        typist.inputs("-CAPS +LCTL");
        assert_eq!(typist.keyboard.modifiers(), Mods::empty());
        assert_eq!(typist.inputs("-LCTL"), [Input::Release(37, Mods::empty())]);
    }
}

#[test]
fn new_modifier_is_a_key_too_if_it_is_bound() {
    for mut typist in Typist::both("") {
        let entry = |from, to| Rule::Map(Stage::Translate, vec![key(from)], Some(vec![key(to)]));
        let binding =
            Rule::Bind(Keymap::Global, vec![key("control-l")], Some(Command::parse("copy").unwrap()));
        let rules = vec![entry("caps-lock", "control-l"), entry("control-l", "caps-lock"), binding];
        typist.pipeline.set_setup(Setup { rules, ..Setup::default() });
        assert_eq!(typist.keys("+CAPS AC01 -CAPS LCTL"), "caps-lock C-a");
    }
}

#[test]
fn repeats_of_a_new_modifier_do_nothing() {
    for mut typist in Typist::both(SWAP) {
        assert_eq!(typist.inputs("+ESC +ESC +ESC +ESC").len(), 1);
        assert_eq!(typist.keys("-ESC AC01"), "A");
    }
}

#[test]
fn modifier_that_became_a_key_repeats_until_it_is_released_or_overtaken() {
    for ending in ["-CAPS", "AC01", "leave"] {
        let mut typist = Typist::new(Protocol::Wayland, "us", "caps-lock=backspace");
        typist.inputs("+CAPS +LFSH");
        for wait in [REPEAT_RATE.delay, REPEAT_RATE.interval] {
            typist.now += wait;
            assert_eq!(typist.keyboard.repeat_at(), Some(typist.now));
            let Some(Input::Key(stroke)) = typist.keyboard.poll(&typist.pipeline, typist.now) else {
                panic!()
            };
            assert_eq!((stroke.press.key, stroke.detail.phase), (key("S-caps-lock"), Phase::Repeat));
        }
        typist.inputs(ending);
        assert_eq!(typist.keyboard.poll(&typist.pipeline, typist.now + REPEAT_RATE.delay), None);
        assert_eq!(typist.keyboard.repeat_at(), None);
    }
}

#[test]
fn other_keys_need_no_timer() {
    let mut typist = Typist::new(Protocol::X11, "us", "caps-lock=control-l");
    typist.inputs("+CAPS +LFSH +AC01");
    assert_eq!(typist.keyboard.repeat_at(), None);
}

#[test]
fn modifier_follows_its_key_across_changes_of_focus() {
    check("tab=control-l", "+TAB leave -TAB enter AC01", "a");
    check("caps-lock=control-l", "leave +CAPS enter AC01 -CAPS AC01", "C-a a");
    check(SWAP, "leave +ESC enter AC01 -ESC AC01", "a a");
}

#[test]
fn lock_from_elsewhere_counts_only_if_some_key_can_undo_it() {
    check("caps-lock=escape", "leave CAPS enter AC01 CAPS AC01", "a caps-lock a");
    check(SWAP, "leave CAPS enter AC01 CAPS AC01 ESC AC01", "A caps-lock A a");
    check("num-lock=f1", "leave NMLK enter NMLK KP1", "num-lock kp-1");
}

#[test]
fn x11_server_is_left_with_the_locks_of_the_window() {
    for (entries, script, locks) in [
        ("caps-lock=escape", "+CAPS", 0),
        ("caps-lock=escape", "CAPS CAPS CAPS", 0),
        ("caps-lock=escape", "leave CAPS enter CAPS", LOCK),
        ("caps-lock=escape", "CAPS leave CAPS enter CAPS", LOCK),
        (SWAP, "ESC CAPS NMLK", LOCK | MOD2),
    ] {
        let mut typist = Typist::new(Protocol::X11, "us", entries);
        typist.inputs(script);
        assert_eq!(typist.server_locks(), locks, "{entries}: {script}");
    }
}

#[test]
fn stray_lock_on_wayland_stays_out_of_the_window() {
    let mut typist = Typist::new(Protocol::Wayland, "us", SWAP);
    assert_eq!(typist.keys("CAPS leave enter AC01"), "caps-lock a");
    assert_eq!(typist.server_locks(), LOCK);
    assert_eq!(typist.keys("leave CAPS enter AC01 leave CAPS enter AC01"), "a A");
}

#[test]
fn held_key_stays_what_it_was_when_the_entry_comes_or_goes() {
    for mut typist in Typist::both("caps-lock=control-l") {
        typist.inputs("+CAPS +RCTL");
        typist.translate("caps-lock", "caps-lock");
        typist.translate("control-r", "shift-r");
        assert_eq!(typist.keys("-RCTL AC01 +RCTL AC01 -RCTL -CAPS AC01 CAPS AC01"), "C-a C-S-a a A");
    }
}

#[test]
fn compose_sees_what_the_keys_have_become() {
    check("caps-lock=multi-key", "CAPS AD09 AB03 AC01", "'©' a");
    let mut typist = Typist::new(Protocol::Wayland, "de", "caps-lock=shift-l control-l=escape");
    assert_eq!(typist.keys("AE12 +CAPS AD03 -CAPS AE12 LCTL AD03"), "'É' e");
}

#[test]
fn click_has_the_modifiers_of_its_moment_though_later_keys_have_arrived() {
    let mut typist = Typist::new(Protocol::X11, "us", "caps-lock=control-l");
    typist.inputs("+CAPS");
    typist.server.borrow_mut().release(66);
    typist.keyboard.poll(&typist.pipeline, typist.now);
    assert_eq!(typist.keyboard.modifiers(), Mods::CTRL);
}

#[test]
fn keys_that_winit_never_reports_still_count_and_do_not_pile_up() {
    for mut typist in Typist::both("caps-lock=control-l") {
        typist.server.borrow_mut().press(66);
        for _ in 0..MAX_UNCLAIMED {
            typist.server.borrow_mut().press(39);
            typist.server.borrow_mut().release(39);
        }
        typist.keyboard.poll(&typist.pipeline, typist.now);
        assert!(typist.keyboard.queue.len() <= MAX_UNCLAIMED + MAX_UNHANDLED);
        assert_eq!(typist.keys("AC01"), "C-a");
    }
}
