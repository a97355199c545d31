use super::*;
use crate::session::hook::allowed_call;

#[test]
fn call_is_a_listed_name_with_plain_arguments_and_nothing_else() {
    let call = |text: &str| {
        allowed_call(text.as_bytes(), &["source-open".into(), "help".into()]).map(|it| it.to_string())
    };
    assert_eq!(call(r#" (source-open "a \"b\".c" 12) "#).as_deref(), Some("source-open a \"b\".c 12"));
    assert_eq!(call("(help)").as_deref(), Some("help"));
    for refused in [
        "(paste)",
        "help",
        "(help",
        "(help) (paste)",
        "(help \"x\")",
        "(source-open (paste))",
        "(source-open x)",
        "(source-open \"a)",
        "()",
    ] {
        assert_eq!(call(refused), None, "{refused}");
    }
}

#[test]
fn call_runs_before_the_output_after_it_and_only_if_allowed() {
    let child =
        r"head -c 1 >/dev/null; stty sane; printf '\032!(line-mode)\n\032! (pager-enable)\n'; seq 99; cat";
    let mut rig = Rig::configured(&["hook.allow=pager-enable"], child, size(20, 5));
    rig.keys("return");
    rig.see("**MORE**");
    assert_eq!((rig.screen()[0].as_str(), rig.pane().line().is_enabled()), ("1", false));
}

#[test]
fn call_that_is_not_allowed_leads_to_the_setting() {
    let mut rig = Rig::new(size(100, 3), "\x1a!(message \"hi\")\n");
    rig.see("only call an action that hook.allow lists");
}

#[test]
fn hook_line_that_never_ends_shows_after_a_while() {
    let mut rig = Rig::new(size(20, 2), "\x1a/$ ");
    assert_eq!(rig.rows()[0], "");
    rig.now = rig.deadline().unwrap();
    assert_eq!(rig.rows()[0], "/$");
}
