//! Entries that spell out a host's bytes.

use super::*;

/// The keys of an entry, with each run of bytes in brackets.
fn read(text: &str, runs: ByteRuns) -> String {
    let word = |key: Key| if key.host_bytes().is_some() { format!("[{key}]") } else { key.to_string() };
    parse_entry_keys(text, runs).unwrap().into_iter().map(word).collect::<Vec<_>>().join(" ")
}

#[test]
fn control_sequence_is_one_key_in_any_table() {
    let cases = [
        ("ESC O P", "[ESC O P]"),
        ("C-c escape O P x", "C-c [ESC O P] x"),
        ("ESC [ 1 ; 5 A ESC [ [ A", "[ESC [ 1 ; 5 A] [ESC [ [ A]"),
        ("ESC ESC [ 2 $", "[ESC ESC [ 2 $]"),
        ("escape [", "escape ["),
        ("escape O f1", "escape O f1"),
        ("ESC ESC", "escape escape"),
        ("escape j", "escape j"),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text, ByteRuns::ControlSequences), expected);
        assert_eq!(read(text, ByteRuns::AnyEscape), expected);
    }
}

#[test]
fn function_keys_also_take_other_escapes_as_bytes() {
    let cases = [
        ("ESC p RET", "[ESC p return]", "escape p return"),
        ("ESC _ c", "[ESC _ c]", "escape _ c"),
        ("M-x y", "M-x y", "M-x y"),
    ];
    for (text, in_function_keys, elsewhere) in cases {
        assert_eq!(read(text, ByteRuns::AnyEscape), in_function_keys);
        assert_eq!(read(text, ByteRuns::ControlSequences), elsewhere);
    }
}

/// What comes of F1 from a host that sends `ESC O P` for it.
fn f1_under(lines: &[&str]) -> String {
    let mut pipeline = Pipeline::new(setup(lines));
    let spelled = parse_entry_keys("ESC O P", ByteRuns::ControlSequences).unwrap();
    pipeline.push(Press::from(keys("f1")[0]).or(spelled));
    drain(&mut pipeline, false).join(" ")
}

#[test]
fn entry_for_the_bytes_wins_over_one_for_the_name_except_in_function_keys() {
    let by_name = "global: f1 = help";
    assert_eq!(f1_under(&["function-keys: ESC O P = a"]), "a");
    assert_eq!(f1_under(&["function-keys: ESC O P = a", by_name]), "[help]");
    assert_eq!(f1_under(&["key-translation: ESC O P = a", by_name]), "a");
    assert_eq!(f1_under(&["global: ESC O P = copy", by_name]), "[copy]");
    assert_eq!(f1_under(&["global: C-c ESC O P = copy"]), "f1");
}

#[test]
fn meta_form_fires_for_the_bytes_and_by_hand() {
    let entry = ["function-keys: M-O P = a"];
    assert_eq!(f1_under(&entry), "a");
    check(&entry, "M-O P escape", "a escape");
}

#[test]
fn other_escape_is_bytes_in_any_table_where_the_hosts_profile_knows_it() {
    let mut setup = setup(&["global: C-c ESC P = help", "key-translation: ESC P x = a"]);
    assert_eq!(typing(&mut Pipeline::new(setup.clone()), "escape P x"), "a");

    setup.rules.push(Rule::Decode(b"\x1bP".into(), keys("f1")));
    let mut pipeline = Pipeline::new(setup);
    assert_eq!(typing(&mut pipeline, "escape C-c"), "escape");
    let spelled = Key::plain(Symbol::Bytes(pipeline.tables().spelled[0]));
    pipeline.push(Press::from(keys("f1")[0]).or([spelled]));
    assert_eq!(typing(&mut pipeline, "z"), "[help] z");
}
