//! Several prefixes, and tables that follow the program in the foreground.

use super::*;

fn with_prefixes(prefixes: &[&str], lines: &[&str]) -> Pipeline {
    Pipeline::new(Setup {
        prefixes: Some(prefixes.iter().flat_map(|key| keys(key)).collect()),
        ..setup(lines)
    })
}

fn in_window(setup: Setup, program: &str) -> Pipeline {
    let mut pipeline = Pipeline::new(setup);
    pipeline.set_has_spare_prefix(true);
    pipeline.follow_foreground(|name| name == program);
    pipeline
}

#[test]
fn each_prefix_has_the_defaults_and_the_users_entries() {
    let mut pipeline =
        with_prefixes(&["C-a", "C-b"], &["global: prefix e = copy", "global: prefix v = unbind"]);
    assert_eq!(typing(&mut pipeline, "C-a e C-b e C-b ? C-b C-b"), "[copy] [copy] [help] [send-prefix]");
    assert_eq!(typing(&mut pipeline, "C-a v C-b v C-] ?"), "C-a v C-b v C-] ?");
    check(&[], "C-S-space ? C-] ?", "[help] [help]");
}

#[test]
fn with_no_prefix_every_key_is_the_childs_and_chords_stay() {
    let mut pipeline = with_prefixes(&[], &["global: prefix e = copy", "translate: f1 = prefix"]);
    assert_eq!(typing(&mut pipeline, "C-] C-S-space f1 e C-S-c"), "C-] C-S-space f1 e [copy]");
    assert!(pipeline.pending().is_empty());
}

#[test]
fn second_default_prefix_takes_nothing_from_a_config() {
    let prefixed = "global: prefix e = paste";
    check(&["global: C-S-space = copy", prefixed], "C-S-space e C-] e", "[copy] e [paste]");
    check(&["global: C-S-space = copy", "char: prefix e = paste"], "C-S-space e", "[copy] e");
    check(&["global: C-S-space e = copy", prefixed], "C-S-space e C-S-space ?", "[copy] [help]");
    check(&["function-keys: C-S-space = x"], "C-S-space ?", "x ?");
}

#[test]
fn later_default_of_a_mode_gives_way_to_a_global_binding() {
    let yielding: Vec<_> = defaults::bindings(Keymap::Line).iter().filter(|default| default.yields).collect();
    assert!(!yielding.is_empty());
    for default in yielding {
        let keys = spell(&default.keys);
        for own in [keys.clone(), format!("{keys} z")] {
            let mut pipeline = Pipeline::new(setup(&[&format!("global: {own} = redraw")]));
            pipeline.set_keymaps(&[Keymap::Global, Keymap::Line]);
            assert_eq!(typing(&mut pipeline, &own), "[redraw]");
        }
    }
}

#[test]
fn usual_prefix_is_lent_only_while_the_spare_one_works() {
    for program in ["vim", "nvim", "telnet"] {
        let mut pipeline = in_window(Setup::default(), program);
        assert_eq!(typing(&mut pipeline, "C-] ? C-S-space ?"), "C-] ? [help]");
        pipeline.follow_foreground(|name| name == "bash");
        assert_eq!(typing(&mut pipeline, "C-] ?"), "[help]");
    }
    for taken in [
        "global: C-S-space = copy",
        "global: C-S-space = unbind",
        "translate: C-S-space = a",
        "global: C-] e = copy",
    ] {
        assert_eq!(typing(&mut in_window(setup(&[taken]), "vim"), "C-] ?"), "[help]", "{taken}");
    }
    let mut on_plain_host = in_window(Setup::default(), "vim");
    on_plain_host.set_has_spare_prefix(false);
    assert_eq!(typing(&mut on_plain_host, "C-] ?"), "[help]");
}

#[test]
fn program_that_starts_in_the_middle_of_a_sequence_does_not_break_it() {
    let mut pipeline = in_window(Setup::default(), "bash");
    typing(&mut pipeline, "C-]");
    pipeline.follow_foreground(|name| name == "vim");
    assert_eq!(typing(&mut pipeline, "?"), "[help]");
}

#[test]
fn switch_by_hand_lasts_until_the_sets_program_comes_or_goes() {
    let programs = [("flow-control".into(), vec!["emacs".into()])].into();
    let mut pipeline =
        in_window(Setup { programs, ..setup(&["global: f1 = toggle-set flow-control"]) }, "emacs");
    assert_eq!(typing(&mut pipeline, "C-s f1 C-s"), "C-\\ C-s");
    pipeline.follow_foreground(|name| ["emacs", "vim"].contains(&name));
    assert_eq!(typing(&mut pipeline, "C-s"), "C-s");
    pipeline.follow_foreground(|_| false);
    assert_eq!(typing(&mut pipeline, "C-s"), "C-s");
    pipeline.follow_foreground(|name| name == "emacs");
    assert_eq!(typing(&mut pipeline, "C-s"), "C-\\");
}

#[test]
fn binding_sends_the_same_prefix_whoever_has_the_foreground() {
    let rule = Rule::Bind(Keymap::Global, keys("f5"), Some(Command::Keys(keys("prefix"))));
    assert_eq!(
        typing(&mut in_window(Setup { rules: vec![rule], ..Setup::default() }, "vim"), "f5"),
        "[keys C-]]"
    );
}

#[test]
fn second_prefix_is_listed_only_where_the_first_has_lost_the_binding() {
    let is_listed =
        |lines| !Pipeline::new(setup(lines)).tables().bindings.get(&keys("C-S-space c")).unwrap().is_repeat;
    assert!(!is_listed(&[]) && is_listed(&["global: C-] = unbind"]));
}
