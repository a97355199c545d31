use super::*;

#[test]
fn prefix_twice_is_a_binding_and_prefix_with_an_unbound_key_sends_both() {
    check(&[], "C-] C-] C-] y C-] ?", "[send-prefix] C-] y [help]");
    for prefix in ["C-c", "C-b", "C-S-c"] {
        let mut pipeline = Pipeline::new(Setup { prefixes: Some(keys(prefix)), ..Setup::default() });
        assert_eq!(
            typing(&mut pipeline, &format!("C-] {prefix} {prefix} {prefix} ?")),
            "C-] [send-prefix] [help]"
        );
    }
}

#[test]
fn translate_swaps_without_chaining_and_follows_extra_modifiers() {
    check(&["translate: a = b", "translate: b = a"], "a b c", "b a c");
    let mut pipeline = Pipeline::new(Setup { extra_modifiers: Mods::CTRL, ..setup(&["translate: C-a = x"]) });
    assert_eq!(typing(&mut pipeline, "a b up"), "x C-b C-up");
}

#[test]
fn function_keys_match_anywhere_and_yield_to_a_binding() {
    let tables = ["function-keys: C-x O P = pf1", "global: C-c pf1 = help"];
    check(&tables, "C-c C-x O P C-x O Q", "[help] C-x O Q");
    check(&["function-keys: f1 = x", "global: f1 = help"], "f1", "[help]");
    check(&["function-keys: f1 = x", "global: f1 a = help"], "f1 a f1 b", "[help] f1 b");
    check(&["function-keys: f1 = x", "global: C-x f1 = help"], "C-x f1 f1", "[help] x");
    check(&["function-keys: a b = x", "global: a = help"], "a b", "[help] b");
    check(&["function-keys: a b = x", "global: a c = help"], "a b a c", "x [help]");
}

#[test]
fn binding_is_seen_behind_keys_that_another_table_holds() {
    let tables = ["key-translation: C-x 8 = y", "function-keys: f1 = x", "global: f1 = help"];
    check(&tables, "C-x f1", "C-x [help]");
}

#[test]
fn key_translation_takes_function_keys_result_and_overrides_bindings() {
    let tables =
        ["function-keys: f1 = a", "key-translation: a = b", "key-translation: c = d", "global: c = help"];
    check(&tables, "f1 c", "b d");
    check(&["key-translation: C-x 8 e = €", "global: C-x = help"], "C-x 8 e C-x 8 f", "€ [help] 8 f");
    check(&["key-translation: a a b = ?"], "a a a b C-] a a b", "a ? [help]");
}

#[test]
fn minor_keymap_wins_over_the_modes_and_that_over_global() {
    let tables =
        ["pager: a = copy", "line: a = paste", "line: z = paste", "global: a = help", "global: z c = help"];
    let mut pipeline = Pipeline::new(setup(&tables));
    assert_eq!(typing(&mut pipeline, "a z c"), "[help] [help]");
    pipeline.set_keymaps(&[Keymap::Global, Keymap::Line, Keymap::Pager]);
    assert_eq!(typing(&mut pipeline, "a z C-] ?"), "[copy] [paste] [help]");
}

#[test]
fn unbind_drops_a_default_or_a_whole_prefix() {
    check(&["global: S-insert = unbind", "char: prefix ? = unbind"], "S-insert C-] ?", "S-insert C-] ?");
    check(&["global: prefix = unbind"], "C-]", "C-]");
}

#[test]
fn keypad_falls_back_unless_it_is_bound_or_the_child_wants_it() {
    let tables = [
        "global: return = help",
        "global: home = copy",
        "global: kp-home = paste",
        "function-keys: f1 = kp-enter",
    ];
    check(&tables, "kp-enter kp-home kp-end C-] kp-0 f1", "[help] [paste] kp-end [zoom-reset] [help]");
    check(&["translate: home = z", "translate: 1 = y", "global: kp-1 = help"], "kp-home kp-1", "z [help]");
    let mut pipeline = Pipeline::new(setup(&tables));
    pipeline.push(keys("kp-enter")[0].into());
    assert_eq!(drain(&mut pipeline, true), ["kp-enter"]);
}

#[test]
fn of_two_readings_the_bound_one_wins() {
    check(&["global: f16 = help"], "menu|f16", "[help]");
    check(&["global: f16 = help", "global: menu = copy"], "menu|f16", "[copy]");
    check(&["global: prefix C-i = help"], "tab|C-i C-] tab|C-i", "tab [help]");
    check(&["translate: C-i = x"], "tab|C-i", "x");
}

#[test]
fn actions_change_the_tables_for_the_very_next_key() {
    check(&["global: f1 = translate a b", "global: f2 = translate a a"], "a f1 a f2 a", "a b a");
    check(&["global: f1 = toggle-set flow-control"], "f1 C-s C-\\ C-q C-^ f1 C-s", "C-\\ C-s C-^ C-q C-s");
    check(&["global: f1 = toggle-modifiers meta", "global: M-f1 = extra-modifiers"], "f1 a f1 a", "M-a a");
}

#[test]
fn what_actions_changed_outlasts_a_new_setup() {
    let mut pipeline = Pipeline::new(setup(&["global: f1 = enable-set flow-control"]));
    typing(&mut pipeline, "f1 C-]");
    pipeline.set_setup(setup(&["global: prefix = unbind"]));
    assert_eq!(typing(&mut pipeline, "C-s"), "C-] C-\\");
}

#[test]
fn pending_keys_list_what_may_follow() {
    let mut pipeline = Pipeline::new(setup(&["key-translation: C-x 8 e = €", "global: C-x k = help"]));
    typing(&mut pipeline, "C-x");
    assert_eq!(pipeline.pending(), keys("C-x"));
    assert_eq!(pipeline.choices(), [("8 e".into(), "€".into()), ("k".into(), "help".into())]);
    pipeline.flush();
    assert_eq!((drain(&mut pipeline, false), pipeline.pending()), (vec!["C-x".into()], Vec::new()));
}

#[test]
fn no_default_takes_the_bytes_that_home_shares_with_find() {
    check(&[], "home|find f15|help find help", "home f15 [search] [help]");
    check(&["global: find = redraw"], "home|find", "[redraw]");
}

#[test]
fn keys_for_tabs_and_splits_give_way_to_a_configs_own() {
    check(&[], "C-S-t C-] w M-1 C-next", "[new-tab] [close-pane] [select-tab 1] [next-tab]");
    check(&["global: C-S-t x = copy", "char: prefix w w = help"], "C-S-t x C-] w w", "[copy] [help]");
    check(&["function-keys: M-1 a = b", "key-translation: C-next = c"], "M-1 a C-next", "b c");
}
