//! Sessions with no seat, and with two.

use std::path::Path;

use super::properties::ONE_PANE;
use super::rig::overriding;
use super::*;

const TTY_PREFIX: &str = "init.vt100.keys.prefix=C-a";
const HISTORY: &str = "one\r\ntwo\r\nthree\r\nfour\r\nfive\r\nsix";

/// A window whose prefix is C-], and a vt100 whose prefix is C-a. The tty has attached last.
pub fn two_seats(settings: &[&str], child: &str, size: Size) -> (Rig, SeatId, SeatId) {
    let rig = Rig::unattended(overriding(&[&[TTY_PREFIX], settings].concat()), child, size);
    attach_both(rig, size)
}

fn attach_both(mut rig: Rig, size: Size) -> (Rig, SeatId, SeatId) {
    rig.wait_until(|rig| {
        rig.screen();
        rig.pane().title() == "ready"
    });
    let window = rig.attach(None);
    rig.resize(size);
    rig.requests();
    let tty = rig.attach(Some("vt100"));
    rig.resize(size);
    rig.requests();
    (rig, window, tty)
}

fn from_file(path: &Path) -> ConfigSource {
    ConfigSource { path: Some(path.into()), ..overriding(&[]) }
}

#[track_caller]
fn wait_for_screen(rig: &mut Rig, text: &str) {
    rig.wait_until(|rig| rig.screen().join("\n").contains(text));
}

#[test]
fn with_no_seat_the_child_runs_on_and_its_queries_are_answered() {
    let child = r"seq 5000; printf '\033[2J\033[H\033[6n\033]11;?\007'; cat -v";
    let mut rig = Rig::unattended(overriding(&["colors.background=#102030"]), child, size(60, 3));
    wait_for_screen(&mut rig, "^[[1;1R^[]11;rgb:1010/2020/3030^G");
}

#[test]
fn with_no_seat_timers_run_and_output_that_waits_for_the_session_goes_on() {
    let settings = ["security.allow=['resize']", "hook.allow=['line-mode', 'help']"];
    let child = r"printf '\032!(help)\n\032!(line-mode)\n\033[8;4;30t'; stty size >/dev/null; printf 'on\033[?2026h!'; cat";
    let mut rig = Rig::unattended(overriding(&settings), child, size(20, 3));
    rig.wait_until(|rig| rig.screen()[0] == "on" && rig.pane().terminal().update_in_progress().is_some());
    assert!(rig.pane().line().is_enabled());
    assert_eq!(rig.pane().size(), size(30, 4));

    rig.screen();
    rig.now = rig.deadline().unwrap();
    wait_for_screen(&mut rig, "on!");
    assert_eq!((rig.pane().size(), rig.deadline()), (size(20, 3), None));
}

#[test]
fn with_no_seat_the_hook_program_gets_its_lines() {
    let directory = tempfile::tempdir().unwrap();
    let pipe = directory.path().join("pipe");
    rustix::fs::mkfifoat(rustix::fs::CWD, &pipe, rustix::fs::Mode::RWXU).unwrap();
    let setting = format!("hook.program=['sh', '-c', 'head -n 1 >{}']", pipe.display());
    let child = format!(r"printf '\032/there\n'; printf 'got '; cat {}; cat", pipe.display());
    let mut rig = Rig::unattended(overriding(&[&setting]), &child, size(20, 3));
    wait_for_screen(&mut rig, "got /there");
}

#[test]
fn seat_that_comes_later_finds_the_title_the_source_and_the_notices() {
    let mut rig = Rig::unattended(overriding(&[]), r"printf 'earlier\032\032/absent:7:\n'; cat", size(60, 8));
    rig.session.notify("a problem");
    rig.wait_until(|rig| rig.screen().len() == 4);
    rig.attach(None);
    assert_eq!(rig.requests(), [Request::Title("ready".into())]);
    for text in ["earlier", "Cannot show /absent:7", "keycap: a problem"] {
        rig.see(text);
    }
}

#[test]
fn each_seat_has_its_own_prefix_and_the_others_is_an_ordinary_key() {
    let (mut rig, window, tty) = two_seats(&[], "cat -v", size(60, 16));
    rig.on(window).keys("C-a");
    rig.on(tty).keys("C-]");
    rig.wait_for_top_row("^A^]");

    // An unfinished sequence on one seat does not take the other's keys.
    rig.on(window).keys("C-]");
    rig.on(tty).keys("x C-a");
    rig.wait_for_top_row("^A^]x");
    rig.now += SECOND;
    assert!(rig.on(window).rows().join("\n").contains("\nC-] ..."));
    assert!(rig.on(tty).rows().join("\n").contains("\nC-a ..."));

    rig.on(window).keys("x");
    rig.on(tty).keys("[");
    assert!(rig.on(window).rows()[0].starts_with(" Action:"));
    assert!(rig.on(tty).rows()[15].starts_with(" copy"));
    assert_eq!(rig.rows()[0], "^A^]x");
}

#[test]
fn seat_has_its_hosts_profile() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::create_dir(directory.path().join("term")).unwrap();
    std::fs::write(directory.path().join("keycap.toml"), "").unwrap();
    std::fs::write(directory.path().join("term/vt100.toml"), "[keys.translate]\na = 'b'").unwrap();
    let rig = Rig::unattended(from_file(&directory.path().join("keycap.toml")), "cat", size(9, 2));
    let (mut rig, window, tty) = attach_both(rig, size(9, 2));
    rig.on(window).keys("a");
    rig.on(tty).keys("a");
    rig.wait_for_top_row("ab");
}

#[test]
fn every_seat_hears_every_event_whichever_looks_first() {
    let (mut rig, window, tty) =
        two_seats(&["security.allow=['resize']"], "head -c 1 >/dev/null", size(9, 2));
    rig.output("\x1b]2;news\x07\x07\x1b]52;c;aGk=\x07");
    let expected =
        [Request::Bell, Request::Copy(ClipboardKind::Clipboard, "hi".into()), Request::Title("news".into())];
    assert_eq!(rig.on(tty).requests(), expected);
    assert_eq!(rig.on(window).requests(), expected);

    rig.pane().terminal().feed_until_resize(b"\x1b[8;3;10t");
    assert_eq!(rig.on(window).requests(), [Request::Resize(size(10, 3))]);
    assert_eq!(rig.on(tty).requests(), [Request::Resize(size(10, 3))]);

    rig.keys("x");
    rig.wait_until(|rig| rig.is_over());
}

#[test]
fn what_the_output_expects_once_goes_to_the_seat_that_typed_last() {
    let settings = ["security.allow=['clipboard-read']", "hook.allow=['zoom-in']"];
    let (mut rig, window, tty) = two_seats(&settings, "cat >/dev/null", size(9, 2));
    rig.on(window).keys("a");
    rig.output("\x1a!(zoom-in)\n\x1b]52;c;?\x07");
    assert_eq!(rig.on(tty).requests(), []);
    assert_eq!(
        rig.on(window).requests(),
        [Request::FontSize(12.0), Request::Paste(ClipboardKind::Clipboard)]
    );
}

#[test]
fn saved_config_reaches_every_seat_with_its_own_init() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("keycap.toml");
    std::fs::write(&path, "").unwrap();
    let mut rig = Rig::unattended(from_file(&path), "cat", size(70, 6));
    rig.session.watch_config();
    std::fs::write(&path, "pager.enabled = true").unwrap();
    rig.wait_until(|rig| {
        rig.screen();
        rig.pane().is_pager_enabled()
    });

    let (mut rig, window, tty) = attach_both(rig, size(70, 16));
    std::fs::write(&path, "keys.prefix = 'C-b'\ninit.vt100.keys.prefix = 'C-t'").unwrap();
    rig.wait_until(|rig| {
        rig.screen();
        !rig.pane().is_pager_enabled()
    });
    for (seat, prefix) in [(window, "C-b"), (tty, "C-t")] {
        assert!(rig.on(seat).requests().iter().any(|request| matches!(request, Request::Configure(_))));
        assert_eq!(rig.session.seat(seat).pipeline().tables().prefixes[0].to_string(), prefix);
    }

    std::fs::write(&path, "pager.enabled = true\nnonsense = 1").unwrap();
    rig.on(window).see("the last good config stays in force");
    rig.on(tty).see("the last good config stays in force");
    assert!(!rig.pane().is_pager_enabled());
}

#[test]
fn each_seat_has_its_own_colours_under_those_that_a_program_sets() {
    let (mut rig, window, tty) = two_seats(&[], "cat -v", size(70, 2));
    let dark = rig.session.config.theme(Scheme::Dark);
    let light = rig.session.config.theme(Scheme::Light);
    rig.on(tty).input(Input::Background([255, 255, 240]));
    rig.output("\x1b]4;1;#123456\x07");
    for (seat, background, green) in
        [(window, dark.background, dark.palette[2]), (tty, [255, 255, 240], light.palette[2])]
    {
        let palette = rig.on(seat).frame().palette;
        assert_eq!((palette.background, palette.indexed[2]), (background, green));
        assert_eq!(palette.indexed[1], [0x12, 0x34, 0x56]);
    }

    assert_eq!(rig.pane().terminal().palette().background, [255, 255, 240]);
    rig.on(window).keys("a");
    assert_eq!(rig.pane().terminal().palette().background, dark.background);
    assert_eq!(rig.on(tty).frame().palette.background, [255, 255, 240]);
}

#[test]
fn each_seat_scrolls_and_selects_by_itself() {
    let (mut rig, window, tty) = two_seats(&[], "cat", size(9, 2));
    rig.output(HISTORY);
    rig.on(window).keys("C-S-home");
    assert_eq!(rig.select(2, (0, 1), (0, 1), NONE).as_deref(), Some("two"));

    rig.on(tty).keys("! C-S-c");
    rig.wait_until(|rig| rig.rows() == ["five", "six!"]);
    assert_eq!(rig.copied(), None);
    rig.on(window).keys("C-S-c");
    assert_eq!((rig.rows(), rig.copied().as_deref()), (vec!["one".into(), "two".into()], Some("two")));
}

#[test]
fn each_seat_scrolls_the_source_view_by_itself_until_the_next_stop() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("a.txt");
    std::fs::write(&path, (1..=50).map(|number| format!("line {number}\n")).collect::<String>()).unwrap();
    let (mut rig, window, tty) = two_seats(&[], "cat", size(20, 10));
    rig.output(&format!("\x1a\x1a{}:20:\n", path.display()));
    rig.on(window).see("=>");
    rig.keys("C-] up");
    assert_eq!(rig.on(window).rows()[1], "    17 line 17");
    assert_eq!(rig.on(tty).rows()[1], "    19 line 19");

    rig.output(&format!("\x1a\x1a{}:40:\n", path.display()));
    for seat in [window, tty] {
        assert_eq!(rig.on(seat).rows()[2], "=>  40 line 40");
    }
}

#[test]
fn seat_that_typed_last_sets_the_size_and_every_view_keeps_its_place() {
    let (mut rig, window, tty) = two_seats(&[], "cat >/dev/null", size(12, 3));
    rig.output(&format!("a long first\r\n{HISTORY}"));
    rig.on(window).keys("C-S-home S-next");
    assert_eq!(rig.rows()[0], "two");

    rig.on(tty).resize(size(6, 2));
    assert_eq!(rig.pane().size(), size(12, 3));
    assert_eq!(rig.frame().size, size(6, 2));
    rig.keys("x");
    assert_eq!(rig.pane().size(), size(6, 2));
    assert_eq!(rig.on(window).rows(), ["two", "three", " Another cli"]);

    rig.keys("C-S-c");
    assert_eq!(rig.rows(), ["two", "three", "four"]);
}

#[test]
fn seat_that_skips_frames_follows_the_pages_that_another_turns() {
    let child = "head -c 1 >/dev/null; stty sane; seq 99; cat";
    let (mut rig, window, tty) = two_seats(&["pager.enabled=true"], child, size(50, 5));
    rig.on(window).keys("return");
    rig.see("4\n **MORE**");
    rig.keys("space");
    rig.see("8\n **MORE**");
    assert_eq!(rig.on(tty).rows()[..4], ["5", "6", "7", "8"]);
}

#[test]
fn copy_mode_on_any_seat_outlasts_the_child() {
    let (mut rig, window, tty) = two_seats(&[], "head -c 1 >/dev/null", size(9, 2));
    rig.on(tty).keys("C-a [");
    rig.on(window).keys("x");
    rig.wait_until(|rig| rig.pane().has_exited());
    assert!(!rig.is_over());
    rig.on(tty).keys("q");
    assert!(rig.is_over());
}

#[test]
fn composing_for_one_seat_changes_nothing_that_another_sees() {
    for seed in 0..12 {
        // The two sessions take the same steps, but only one of them composes for its tty.
        let mut runs = [true, false].map(|composes_for_tty| {
            let settings = [&["links.opener=true", "source.enabled=false"][..], &ONE_PANE].concat();
            let rig = two_seats(&settings, "cat >/dev/null", size(20, 6));
            (rig, fastrand::Rng::with_seed(seed), composes_for_tty)
        });
        for step in 0..200 {
            let frames = runs.each_mut().map(|((rig, window, tty), rng, composes_for_tty)| {
                super::properties::random_step(rig.on(*window), rng);
                if *composes_for_tty {
                    rig.on(*tty).compose();
                }
                // Images are left out, since each session has its own copies.
                let Frame { lines, cursor, palette, .. } = rig.on(*window).frame();
                (lines.into_iter().map(|line| line.cells).collect::<Vec<_>>(), cursor, palette)
            });
            assert!(frames[0] == frames[1], "seed {seed}, step {step}");
        }
    }
}

#[test]
fn any_mix_of_two_seats_gives_each_a_whole_frame() {
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let settings = [&["links.opener=true", "init.vt100.keys.prefix=C-]"][..], &ONE_PANE].concat();
        let (mut rig, window, tty) = two_seats(&settings, "cat >/dev/null", size(20, 6));
        for step in 0..300 {
            super::properties::random_step(rig.on(if rng.bool() { window } else { tty }), &mut rng);
            // A seat may go for long without a frame, as a slow client does.
            let frame = rig.on(if rng.u8(..8) == 0 { tty } else { window }).frame();
            assert!(super::properties::is_whole(&frame), "seed {seed}, step {step}");
        }
    }
}
