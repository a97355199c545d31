//! Keys that match the entries of other keys.

use super::*;

#[test]
fn no_chord_slips_past_the_entry_for_the_byte_that_it_sends() {
    let symbols = (' '..='~').map(Symbol::from);
    let named = [Keysym::Return, Keysym::Tab, Keysym::Escape, Keysym::BackSpace].map(Symbol::from);
    for symbol in symbols.chain(named) {
        for mods in [Mods::CTRL, Mods::CTRL | Mods::SHIFT, Mods::SHIFT, Mods::SUPER] {
            let chord = Key::new(symbol, mods);
            let [byte] = *encode_key(chord, KeyModes::default()).as_bytes() else { continue };
            let entry = Rule::Map(Stage::Translate, vec![Key::typing(byte.into())], Some(keys("f9")));
            let mut pipeline = Pipeline::new(Setup { rules: vec![entry], ..Setup::default() });
            pipeline.set_keymaps(&[Keymap::Char]);
            pipeline.push(chord.into());
            assert_eq!(drain(&mut pipeline, false), ["f9"], "{chord}");
        }
    }
}

#[test]
fn chord_matches_in_every_table_unless_it_has_its_own_entry() {
    check(&["key-translation: C-x C-^ = a", "function-keys: C-M-_ = b"], "C-x C-6 C-M-7", "a b");
    check(&["global: C-@ = help", "global: C-/ = copy"], "C-2 C-space C-7", "[help] [help] [copy]");
    check(
        &["global: tab = help", "global: C-i = copy", "global: C-tab = unbind"],
        "tab C-i C-tab",
        "[help] [copy] [help]",
    );
    check(
        &["global: C-i = copy", "global: C-3 = help", "global: C-backspace = help"],
        "tab escape C-h",
        "tab escape C-h",
    );
}

#[test]
fn chord_stays_itself_for_a_child_that_can_tell_it_apart() {
    let mut pipeline = Pipeline::new(setup(&["translate: C-b = b"]));
    let kitty = KeyModes { kitty: KittyFlags::DISAMBIGUATE, ..KeyModes::default() };
    for modes in [kitty, KeyModes { other_keys: 2, ..KeyModes::default() }] {
        assert_eq!(pipeline.try_alone(keys("C-S-b")[0].into(), modes), Some(Step::Unbound(keys("C-S-b"))));
    }
}

#[test]
fn remapped_modifier_keeps_the_modifiers_that_are_held_with_it() {
    check(&["translate: caps-lock = escape"], "caps-lock C-caps-lock", "escape C-escape");
    check(&["translate: a = b"], "M-a", "M-a");
    // Only a window can make a modifier of a key, and it does so before the pipeline.
    check(&["translate: escape = caps-lock"], "escape C-[", "escape C-[");
    check(&["translate: f1 = control-r", "global: control-r = help"], "f1", "[help]");
}

#[test]
fn click_matches_the_entry_for_a_plainer_one() {
    let tables = ["global: mouse-3 = paste", "global: C-mouse-3 = copy", "global: triple-mouse-3 = help"];
    check(&tables, "S-mouse-3 C-S-mouse-3 M-mouse-3", "[paste] [copy] [paste]");
    check(&tables, "double-mouse-3 C-double-mouse-3 C-triple-mouse-3", "[paste] [copy] [help]");
    check(&["translate: mouse-1 = mouse-3"], "M-double-mouse-1", "[mouse-extend]");
    check(&["translate: mouse-4 = mouse-5"], "wheel-up C-wheel-up", "[scroll-down] [zoom-out]");
}

#[test]
fn lock_makes_capitals_and_leaves_other_keys_and_the_mouse_alone() {
    let mut pipeline =
        Pipeline::new(setup(&["global: f1 = toggle-modifiers lock", "global: f2 = toggle-modifiers ctrl"]));
    assert_eq!(typing(&mut pipeline, "f1 a é 1 up C-a M-a f1 a"), "A É 1 up C-a M-S-a a");
    assert_eq!(typing(&mut pipeline, "f2 wheel-up"), "[scroll-up]");
    assert_eq!(spell(&keys("lock-screen")), "lock-screen");
}
