use super::*;

fn configured(settings: &[&str], child: &str) -> Rig {
    Rig::configured(settings, child, size(60, 16))
}

#[test]
fn bindings_send_text_and_keys_in_order_with_typing() {
    let mut rig = configured(&["bind.global.f1={send='é'}", "bind.global.f2={keys='up prefix'}"], "cat -v");
    rig.output("\x1b[?1h");
    rig.keys("a f1 f2 C-] C-] C-] y");
    rig.wait_for_top_row("aM-CM-)^[OA^]^]^]y");
}

#[test]
fn composed_text_goes_through_the_tables_and_a_paste_does_not() {
    let mut rig = configured(&["keys.translate.é=e", "keys.key-translation.'a b'=c"], "cat");
    rig.input(Input::Text("éa".into()));
    rig.input(Input::Paste("béab".into()));
    rig.wait_for_top_row("eabéab");
}

#[test]
fn pending_prefix_shows_what_may_follow_after_a_pause() {
    let mut rig = Rig::running("cat", size(80, 24));
    rig.keys("C-] 0");
    assert_eq!(rig.deadline(), None);
    rig.keys("C-]");
    assert_eq!(rig.rows().concat(), "");
    rig.now = rig.deadline().unwrap();
    let screen = rig.rows().join("\n");
    assert!(screen.contains("\nC-] ...") && screen.contains("? help"), "{screen}");
    assert!(screen.contains("x list-actions"), "{screen}");
    assert_eq!(rig.deadline(), None);
    rig.keys("0");
    assert_eq!(rig.rows().concat(), "");
}

#[test]
fn help_lists_the_live_tables_and_lets_other_keys_through() {
    let mut rig = configured(&["bind.global.f9=translate a b"], "cat");
    rig.keys("f9 C-] ?");
    let rows: Vec<String> =
        rig.rows().iter().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows[1..6], ["your bindings", "f9 translate a b", "translate", "a b", "global"]);
    rig.keys("space space space space space space");
    assert!(rig.rows()[13].ends_with("zoom-reset") && rig.rows()[15].ends_with("the same as C-]"));
    rig.keys("q C-] ? x");
    rig.wait_for_top_row("x");
}

#[test]
fn described_keys_are_not_obeyed() {
    let mut rig = configured(&["keys.function-keys.kp-add=?"], "cat");
    rig.keys("C-] k C-] kp-add");
    assert_eq!(
        rig.rows()[13..],
        [
            "function-keys    C-] ?",
            "key-translation  C-] ?",
            "result           C-] ? runs help (bind.global)"
        ]
    );
    rig.keys("C-] k a b");
    rig.wait_for_top_row("b");
}

#[test]
fn recent_keys_are_after_translate_and_leave_passwords_out() {
    let child = "sh -c 'stty icanon icrnl; echo 1; read x; stty raw; echo 2; exec cat'";
    let mut rig = configured(&["keys.translate.a=b", "keys.function-keys.b=c"], child);
    rig.wait_for_top_row("1");
    rig.output("\x1b[H");
    rig.keys("s e c r e t return");
    rig.wait_for_top_row("2");
    rig.keys("a C-] l");
    assert_eq!(rig.rows()[15], "b C-] l");
}

#[test]
fn unbound_key_that_x_lacks_sends_the_hosts_bytes_or_says_that_it_has_none() {
    let mut rig = configured(&["keys.translate.f1=pf2"], "cat -v");
    rig.input(Input::Key(Stroke { host_bytes: b"\x1b[x".into(), .."pf1".parse::<Key>().unwrap().into() }));
    rig.keys("f1");
    rig.wait_for_top_row("^[[x");
    assert_eq!(rig.rows()[15], "pf2 is unbound, and has no bytes of its own");
}

#[test]
fn program_that_cannot_start_gives_a_notice() {
    let mut rig = configured(&["bind.global.f1={run=['/absent']}"], "cat");
    rig.keys("f1");
    assert!(rig.rows()[14].starts_with("keycap: cannot start /absent"));
}

#[test]
fn prefix_twice_sends_that_very_prefix() {
    let mut rig = configured(&["keys.prefix=['C-a', 'C-b']"], "cat -v");
    rig.keys("C-b C-b C-a C-a");
    rig.wait_for_top_row("^B^A");
}

#[test]
fn built_in_set_keeps_its_entries_when_it_is_given_programs() {
    let mut rig = configured(&["sets.flow-control.programs=['sh', 'cat']"], "cat -v");
    rig.keys("C-s");
    rig.wait_for_top_row("^\\");
}
