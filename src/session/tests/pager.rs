use fastrand::Rng;

use super::*;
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
    assert!(!rig.requests().contains(&Request::Close));
    rig.keys("space");
    assert!(rig.requests().contains(&Request::Close));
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
