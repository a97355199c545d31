use super::*;

fn rig(settings: &[&str]) -> Rig {
    Rig::configured(settings, "cat -v", size(71, 8))
}

#[test]
fn list_narrows_by_name_or_key_and_runs_the_choice() {
    let mut rig = rig(&[]);
    rig.keys("C-] x");
    rig.text("zoom");
    let expected =
        [" Action: zoom", ">zoom-in                          C-+, C-=, C-] +, C-kp-add, C-wheel-up"];
    assert_eq!((&rig.rows()[..2], rig.cursor()), (&expected.map(String::from)[..], (13, 0)));
    rig.keys("down C-n up return");
    assert_eq!(rig.requests(), [Request::FontSize(10.0)]);
    rig.keys("execute");
    rig.text("c-s-v");
    assert!(rig.rows()[1].starts_with(">paste "));
    rig.keys("escape a");
    rig.wait_for_top_row("a");
}

#[test]
fn every_action_is_listed_and_its_name_finds_it_first() {
    let mut rig = rig(&[]);
    rig.keys("execute");
    for name in crate::keys::Command::names() {
        rig.keys("C-u");
        rig.text(name);
        assert_eq!(rig.rows()[1].split(' ').next(), Some(&*format!(">{name}")));
    }
}

#[test]
fn users_bindings_come_first_and_arguments_follow_a_name() {
    let mut rig = rig(&["bind.global.f1={send='hi'}"]);
    rig.keys("execute return execute t r a n s l return a space b return a");
    rig.wait_for_top_row("hib");
}

#[test]
fn what_cannot_run_says_so_and_sends_nothing() {
    let mut rig = rig(&[]);
    rig.keys("execute q q return f5 tab");
    assert_eq!(rig.rows()[0], " Action: qq  (no such action)");
    rig.keys("C-u y a n k return");
    assert_eq!(rig.rows()[7], "yank does nothing here");
    rig.keys("a");
    rig.wait_for_top_row("a");
}

#[test]
fn named_keys_do_what_they_say_but_menu_is_the_childs() {
    let mut rig = rig(&[]);
    rig.output("\x1b[?1049h\x1b(0\x1b[>8u\x1b]2;unended");
    rig.keys("reset q menu");
    rig.wait_for_top_row("q^[[29~");
    rig.keys("help");
    rig.see("Keys: ");
    rig.keys("q find");
    rig.see("search up:");
    rig.keys("escape q xf86paste");
    assert!(rig.requests().contains(&Request::Paste(ClipboardKind::Clipboard)));
}

#[test]
fn choice_says_what_it_does_and_is_found_by_that() {
    let mut rig = rig(&[]);
    rig.keys("execute");
    rig.text("sigquit");
    assert!(rig.rows()[1].starts_with(">quit "));
    assert_eq!(rig.rows()[2], " Abort the running program (SIGQUIT); Keycap stays open");
}

#[test]
fn pasted_arguments_stay_in_the_query_however_the_name_is_typed() {
    let mut rig = rig(&[]);
    rig.keys("execute");
    rig.text("Toggle_Modifiers ");
    rig.keys("C-S-v");
    rig.input(Input::Paste("shift".into()));
    assert_eq!(rig.rows()[0], " Action: Toggle_Modifiers shift");
    rig.keys("return a");
    rig.wait_for_top_row("A");
}
