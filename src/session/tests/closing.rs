//! Panes that exit or are closed, and when the user is asked first.

use super::*;

const EXITS_AT_A_KEY: &str = "head -c 1 >/dev/null";

/// A second pane with an interactive shell that has run `line`, and in which `program` is running.
fn with_shell(settings: &[&str], line: &str, program: &str) -> Rig {
    let mut rig = Rig::configured(settings, "cat", size(81, 9));
    rig.try_open(RIGHT, &["sh", "-i"]).unwrap();
    rig.text(&format!("{line}\r"));
    let deadline = Instant::now() + 30 * SECOND;
    while !rig.pane().programs_at_risk().iter().any(|name| name == program) {
        assert!(Instant::now() < deadline, "{:?}", rig.rows());
        std::thread::yield_now();
    }
    rig
}

fn has(rig: &mut Rig, text: &str) -> bool {
    rig.rows().concat().contains(text)
}

fn wait_for_pane_count(rig: &mut Rig, count: usize) {
    rig.wait_until(|rig| {
        rig.tick();
        rig.session.pane_count() == count
    });
}

#[test]
fn running_program_is_named_and_only_a_yes_closes_it() {
    let mut rig = with_shell(&[], "sleep 99", "sleep");
    for no in ["n", "escape", "C-c", "C-]", "C-S-w"] {
        rig.keys("C-S-w");
        assert!(has(&mut rig, "Close this pane? sleep is still running."));
        rig.input(Input::Paste("y".into()));
        rig.keys(no);
        assert!(!has(&mut rig, "Close this") && rig.pane().programs_at_risk() == ["sleep"], "{no}");
    }
    rig.keys("C-] W");
    assert!(has(&mut rig, "Close this tab? sleep"));
    rig.click(Button::Left, (0, 0));
    rig.keys("C-S-w y x");
    assert_eq!(rig.session.pane_count(), 1);
    rig.wait_for_top_row("x");
}

#[test]
fn button_closes_and_jobs_in_the_background_count() {
    let mut rig = with_shell(&[], "tail -f /dev/null &", "tail");
    rig.keys("C-S-w");
    let rows = rig.rows();
    let row = rows.iter().position(|row| row.contains("Close (y)")).unwrap();
    let col = rows[row].chars().position(|ch| ch == 'C').unwrap();
    let tail = crate::pty::Process::in_session(rig.pane().jobs().child).pop().unwrap();
    rig.click(Button::Left, (col as i32, row as i32));
    assert_eq!(rig.session.pane_count(), 1);
    // sh passes no hangup on to its jobs.
    let pid = rustix::process::Pid::from_raw(tail.id).unwrap();
    let _ = rustix::process::kill_process(pid, rustix::process::Signal::KILL);
}

#[test]
fn nobody_is_asked_about_a_shell_or_a_named_program_or_by_a_script_or_with_the_setting_off() {
    let mut rig = with_shell(&["window.confirm-close=false"], "sleep 99", "sleep");
    rig.keys("C-S-w");
    assert_eq!(rig.session.pane_count(), 1);

    let mut rig = with_shell(&[], "sleep 99", "sleep");
    rig.command("close-pane").unwrap();
    for words in [
        &["sleep", "99"][..],
        &["sh", "-c", "echo on; sleep 99; :"],
        &["sh", "-ic", "sh -c 'echo on; read x'"],
    ] {
        rig.try_open(RIGHT, words).unwrap();
        if words[0] == "sh" {
            rig.see("on");
        }
        rig.keys("C-S-w");
        assert_eq!(rig.session.pane_count(), 1, "{words:?}");
    }
}

#[test]
fn window_asks_only_if_closing_it_would_end_the_session() {
    let mut rig = with_shell(&[], "sleep 99", "sleep");
    let seat = rig.session.leader().unwrap();
    rig.requests();
    rig.session.may_close_window(seat, false);
    assert_eq!(rig.requests(), [Request::Close]);
    rig.session.may_close_window(seat, true);
    assert_eq!(rig.requests(), [Request::StayOpen]);
    assert!(has(&mut rig, "Close this window? sleep"));
    rig.keys("return");
    assert_eq!(rig.requests(), [Request::Close]);
}

#[test]
fn question_goes_with_its_pane_and_fits_any_client() {
    let mut rig = with_shell(&[], "sleep 99", "sleep");
    rig.keys("C-S-w");
    for (cols, rows) in (1..14).flat_map(|cols| (1..9).map(move |rows| (cols, rows))) {
        rig.resize(size(cols, rows));
        assert!(super::properties::is_whole(&rig.frame()));
    }
    rig.command("close-pane").unwrap();
    rig.keys("y");
    rig.wait_for_top_row("y");
}

#[test]
fn zoomed_panes_exit_leaves_its_siblings() {
    let mut rig = Rig::running("cat", size(41, 9));
    rig.open(RIGHT, "cat");
    rig.open(DOWN, EXITS_AT_A_KEY);
    rig.keys("C-S-z x");
    wait_for_pane_count(&mut rig, 2);
    assert_eq!((rig.areas(), rig.focused()), (vec![[0, 0, 20, 9], [21, 0, 20, 9]], 1));
}

#[test]
fn panes_that_exit_together_all_go_and_the_last_gives_the_status() {
    let mut rig = Rig::running(EXITS_AT_A_KEY, size(41, 9));
    rig.open(RIGHT, EXITS_AT_A_KEY);
    rig.open(NEW_TAB, "head -c 1 >/dev/null; exit 7");
    rig.open(DOWN, EXITS_AT_A_KEY);
    for number in [0, 1, 3] {
        rig.session.send_bytes(rig.numbered(number).id(), b"x").unwrap();
    }
    rig.wait_until(|rig| [0, 1, 3].into_iter().all(|number| rig.numbered(number).has_exited()));
    assert!(!rig.is_over());
    assert_eq!((rig.areas(), rig.focused()), (vec![[0, 0, 41, 9]], 2));
    rig.keys("x");
    rig.wait_until(|rig| rig.is_over());
    assert_eq!(rig.session.close(), 7);
}

#[test]
fn child_that_ignores_the_hangup_is_not_waited_for() {
    let mut rig = Rig::running("cat", size(41, 9));
    rig.open(RIGHT, "trap '' HUP; printf deaf; exec sleep 99");
    rig.see("deaf");
    let child = rig.pane().jobs().child;
    rig.keys("C-S-w x");
    rig.wait_for_top_row("x");
    let pid = rustix::process::Pid::from_raw(child).unwrap();
    rustix::process::kill_process(pid, rustix::process::Signal::KILL).expect("the child still runs");
    // It is reaped all the same.
    let deadline = Instant::now() + 30 * SECOND;
    while std::fs::exists(format!("/proc/{child}")).unwrap() {
        assert!(Instant::now() < deadline);
        std::thread::yield_now();
    }
}

#[test]
fn output_may_close_its_own_pane_if_that_is_allowed() {
    let mut rig = Rig::configured(&["hook.allow=['close-pane']"], "cat", size(41, 9));
    rig.open(RIGHT, r"head -c 1 >/dev/null; printf '\032!(close-pane)\nmore'; cat");
    rig.keys("x");
    wait_for_pane_count(&mut rig, 1);
}

#[test]
fn question_and_prompt_for_a_name_end_when_the_focus_is_moved_from_under_them() {
    let mut rig = with_shell(&[], "sleep 99", "sleep");
    for (keys, text) in [("C-S-w", "Close this"), ("C-] ,", "Tab name")] {
        rig.keys(keys);
        assert!(has(&mut rig, text));
        rig.command("next-pane").unwrap();
        assert!(!has(&mut rig, text));
        rig.command("next-pane").unwrap();
    }
}
