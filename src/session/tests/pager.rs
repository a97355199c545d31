use fastrand::Rng;

use super::*;
use crate::emulator::Modes;
use crate::emulator::tests::random;
use crate::session::pane::Gate;

fn paging(command: &str) -> Rig {
    let mut rig = Rig::configured(&["pager.enabled=true"], &format!("stty sane; {command}"), size(50, 5));
    rig.see("**MORE**");
    rig
}

#[track_caller]
fn expect_page(rig: &mut Rig, keys: &str, first: usize) {
    rig.keys(keys);
    let page: Vec<String> = (first..first + 4).map(|number| number.to_string()).collect();
    rig.wait_until(|rig| matches!(&rig.rows()[..], [text @ .., mode] if text == page && mode.contains("**")));
}

#[test]
fn keys_move_by_pages_and_lines_with_a_count() {
    let mut rig = paging("seq 20000; cat");
    for (keys, first) in [
        ("b", 1),
        ("x space", 5),
        ("return", 6),
        ("b", 2),
        ("backspace", 1),
        ("space space", 9),
        ("1 0 return", 19),
        ("2 b", 11),
        ("<", 1),
        ("1 0 0 0 space space", 4005),
    ] {
        expect_page(&mut rig, keys, first);
    }
    rig.keys(">");
    rig.wait_until(|rig| rig.rows() == ["19997", "19998", "19999", "20000", ""]);
}

#[test]
fn last_page_waits_when_the_child_has_exited() {
    let mut rig = paging("seq 10");
    expect_page(&mut rig, "space", 5);
    rig.keys("space");
    rig.see("10\n **END**");
    assert!(!rig.is_over());
    rig.keys("space");
    assert!(rig.is_over());
}

#[test]
fn q_discards_and_interrupts_but_first_closes_the_help() {
    let mut rig = paging("trap 'echo interrupted' INT; seq 9999999; cat");
    rig.keys("h");
    rig.see("pager-back-line");
    expect_page(&mut rig, "q", 1);
    rig.keys("q");
    rig.wait_until(|rig| rig.rows() == ["3", "4", "5", "interrupted", ""]);
}

#[test]
fn d_lets_everything_through() {
    let mut rig = paging("seq 100; read x; seq 200; cat");
    rig.keys("D");
    rig.see("100");
    rig.keys("return");
    rig.see("200");
}

#[test]
fn screenful_counts_from_the_last_input_and_never_on_the_alternate_screen() {
    let child = "stty sane; seq 3; read x; printf '\\033[?1049h'; seq 99; printf '\\033[?1049l'; seq 11 99";
    let mut rig = Rig::configured(&["pager.enabled=true"], child, size(50, 5));
    rig.see("3");
    rig.keys("x return");
    rig.see("x\n11\n12\n13\n **MORE**");
}

#[test]
fn key_on_the_alternate_screen_does_not_make_old_rows_unseen() {
    let child = r"stty opost; seq 4; printf '\033[?1049h\033[Hvim'; head -c 1
                  printf '\033[?1049l'; seq 5 7; cat";
    let mut rig = Rig::configured(&["pager.enabled=true"], child, size(50, 5));
    rig.see("vim");
    rig.keys("x");
    rig.wait_until(|rig| rig.rows() == ["4", "5", "6", "7", ""]);
}

#[test]
fn paging_changes_nothing_but_the_time_and_hides_no_row() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let plain = |rng: &mut Rng| random::text(rng) + rng.choice(["", "\r\n"]).unwrap();
        let output: String =
            if seed % 2 == 0 { (0..60).map(|_| plain(rng)).collect() } else { random::output(rng, 120) };
        let (size, mut gate) = (random::size(rng), Gate::default());
        let mut paged = fed(size, "");
        gate.set_paging(true);
        gate.restart(&paged);
        for chunk in output.as_bytes().chunks(rng.usize(1..200)) {
            gate.feed(&mut paged, chunk);
            while let Some(unseen) = gate.paused_at() {
                // Only a wide character that does not fit can wrap unforeseen.
                assert!(seed % 2 == 1 || paged.screen_rows().start <= unseen + 1, "seed {seed}");
                gate.allow(Some(unseen + rng.i64(1..5)));
                gate.release(&mut paged);
            }
        }
        let (mut whole, config) = (fed(size, &output), Config::default());
        assert_eq!(paged.screen_rows(), whole.screen_rows(), "seed {seed}");
        assert!(still_frame(&mut paged, &config) == still_frame(&mut whole, &config), "seed {seed}");
    }
}

#[test]
fn no_row_hides_behind_the_mode_line_on_the_last_page() {
    for (settings, ending) in [
        ("line-mode.enabled=false", ""),
        ("line-mode.enabled=false", "printf 9"),
        ("line-mode.enabled=true", "printf 9; cat"),
    ] {
        let mut rig = Rig::configured(
            &["pager.enabled=true", settings],
            &format!("stty sane; seq 8; {ending}"),
            size(50, 5),
        );
        rig.see("**MORE**");
        expect_page(&mut rig, "space", 5);
    }
}

#[test]
fn c_c_stays_a_prefix_in_line_mode() {
    let mut rig = paging("seq 99; cat");
    rig.keys("C-] C-j C-c D");
    rig.see("99");
}

#[test]
fn resize_keeps_the_start_and_a_source_view_takes_no_output_past_the_pager() {
    let mut rig = paging("seq 99; cat");
    expect_page(&mut rig, "3 space", 13);
    rig.resize(size(40, 5));
    expect_page(&mut rig, "<", 1);

    let mut rig = Rig::configured(
        &["pager.enabled=true"],
        r"stty sane; seq 8; printf '\032\032a:1:\n'; cat",
        size(50, 10),
    );
    rig.see("\n1\n2\n3\n4\n **MORE**");
    rig.keys("space");
    rig.wait_until(|rig| rig.rows()[5..] == ["5", "6", "7", "8", ""]);
}

#[test]
fn discarding_keeps_the_cursor_and_the_debuggers_place() {
    let mut rig = paging(r"trap '' INT; printf '\033[?25l1\n2\n3\n4\n5\n6\n\033[?25h\032\032a.c:7:\n'; cat");
    rig.keys("q");
    rig.see("a.c:7");
    assert!(rig.frame().visible_cursor().is_some());
}

/// A child that stands for ssh: its tty is raw, so the interrupt is a byte that it reads. The script `far`
/// runs after that. The pager has been quit, and the clock has not moved since.
fn discarding(far: &str) -> Rig {
    let child = format!("stty opost; echo precious; seq 50000; head -c 1 >/dev/null; {far}");
    let mut rig = Rig::configured(&["pager.enabled=true"], &child, size(50, 8));
    rig.see("6\n **MORE**");
    rig.keys("q");
    rig
}

/// Waits until the stream ends in an answer, which is when the discard expects to end soon.
#[track_caller]
fn wait_for_answer(rig: &mut Rig) {
    rig.wait_until(|rig| {
        rig.frame();
        rig.pane().deadline().is_some_and(|deadline| deadline < rig.now + SECOND)
    });
}

/// Waits until the discard has taken the numbers of [`discarding`], and `more` bytes.
#[track_caller]
fn wait_for_discarded(rig: &mut Rig, more: usize) {
    let numbers: usize = (7..=50_000).map(|number| format!("{number}\r\n").len()).sum();
    // The pager stopped at the line feed after the 7.
    let expected = (numbers - "7\r".len() + more) as u64;
    rig.wait_until(|rig| {
        rig.frame();
        rig.pane().discarded_bytes() >= Some(expected)
    });
    rig.frame();
}

/// Lets the time pass that ends the discard, and returns the rows after the last one that was paged.
fn rows_after_quiet(rig: &mut Rig) -> Vec<String> {
    rig.now = rig.pane().deadline().unwrap();
    let rows = rig.rows();
    assert_eq!(rig.pane().deadline(), None);
    rows.into_iter().skip_while(|row| row != "7").skip(1).collect()
}

#[test]
fn discard_keeps_the_whole_prompt_and_nothing_before_it() {
    for (answer, expected) in [
        ("12^C\none\n\x1b[31mtwo>", &["^C", "one", "two>"][..]),
        ("\x1b]8;;cut^C\n$", &["^C", "$"]),
        ("\x1b[?2004hone\ntwo>", &["one", "two>"]),
        ("12\x1b]133;A\x07one\ntwo>\x1b[?2004h", &["one", "two>"]),
        ("old>\x1b[?2004h\x1b[?2004l\none\ntwo>\x1b[?2004h", &["", "one", "two>"]),
        ("^C\n1\n2\n3\n4\n5\n6\n7\n8\n$", &["$"]),
        ("$", &["$"]),
    ] {
        let mut rig = discarding(&format!("printf %s '{answer}'; cat"));
        wait_for_discarded(&mut rig, answer.replace('\n', "\r\n").len());
        assert_eq!(rows_after_quiet(&mut rig), expected, "{answer:?}");
        assert_eq!(rig.pane().modes().contains(Modes::BRACKETED_PASTE), answer.contains("2004"));
    }
}

#[test]
fn silence_before_the_answer_does_not_end_the_discard() {
    let folder = tempfile::tempdir().unwrap();
    let fifo = folder.path().join("link");
    let make = format!("mkfifo '{0}'; printf .; cat '{0}'", fifo.display());
    let mut rig = discarding(&format!("{make}; seq 50000; printf '^C\\n$'; cat"));
    wait_for_discarded(&mut rig, 1);
    rig.now += 2 * SECOND;
    rig.see("\n7\n\n discarding  338 kB so far");
    std::fs::write(&fifo, "").unwrap();
    wait_for_answer(&mut rig);
    rig.now += SECOND;
    rig.see("\n7\n^C\n$");
}

#[test]
fn flood_that_ignores_the_interrupt_comes_back_to_the_pager() {
    for far in ["printf ^C; yes", "yes"] {
        let mut rig = discarding(far);
        wait_for_discarded(&mut rig, 1 << 20);
        rig.now += Duration::from_secs(if far == "yes" { 30 } else { 2 });
        rig.see("y\n **MORE**");
        assert!(rig.pane().terminal().history_rows() < 12);
    }
}

#[test]
fn fast_flood_that_never_answers_comes_back_to_the_pager_with_no_wait() {
    let mut rig = discarding("stty -opost; yes");
    rig.see("y\n **MORE**");
}

#[test]
fn command_that_is_typed_during_the_discard_runs_and_is_paged() {
    let mut rig = discarding(r#"word=$(head -c 2); printf '^C\n%s\n' "$word"; seq 101 199; cat"#);
    rig.keys("q b");
    rig.see("^C\nqb\n101\n");
    rig.see("**MORE**");
}

#[test]
fn typing_at_a_prompt_that_came_with_no_sign_of_the_interrupt_ends_the_discard() {
    let mut rig = discarding(r"printf '\nKeyboardInterrupt\n>>> '; cat");
    wait_for_discarded(&mut rig, 23);
    rig.keys("6 * 7");
    rig.see("\n>>> 6*7");
}

#[test]
fn only_a_query_that_is_still_waited_for_is_answered() {
    let mut rig = discarding(r"printf '\033[5n\n^C'; head -c 4 | cat -v; cat");
    wait_for_discarded(&mut rig, 8);
    rig.now = rig.pane().deadline().unwrap();
    rig.see("^[[0n");

    let mut rig = discarding(r"printf '\033[c^C\n$ \033[5n'; cat -v");
    wait_for_discarded(&mut rig, 13);
    rig.now = rig.pane().deadline().unwrap();
    rig.see("\n$ ^[[0n");
}

#[test]
fn discard_ends_with_the_child_and_with_the_pager() {
    let mut rig = discarding("printf closed");
    rig.see("\n7\nclosed");
    rig.wait_until(|rig| rig.is_over());

    let mut rig = discarding("printf '$'; cat");
    wait_for_discarded(&mut rig, 1);
    rig.keys("C-] D");
    rig.see("\n7\n$");
}

#[test]
fn local_discard_keeps_the_modes_and_a_program_that_took_the_screen() {
    let mut rig = paging(r"trap '' INT; printf '1\n2\n3\n4\n5\n6\n\033[?1h\033[?1049h\033[Hless'; cat");
    rig.keys("q");
    rig.wait_for_top_row("less");
    assert!(rig.pane().modes().contains(Modes::APP_CURSOR));
}
