use fastrand::Rng;

use super::{Emulator, all_lines, fed, history, random, replies, screen, size};
use crate::emulator::{Modes, MouseTracking};

/// Shows `before`, skips `skipped`, and shows `after`.
fn cut(before: &[u8], skipped: &[u8], after: &str) -> Emulator {
    let mut emulator = fed(size(10, 4), before);
    emulator.skip(skipped);
    emulator.end_skip();
    emulator.feed(after.as_bytes());
    emulator
}

#[test]
fn skipped_output_switches_modes_and_gets_replies() {
    let skipped = b"2004hx\x1b[?1;1000h\x1b=\x1b[>1u\x1b]2;title\x07\x1b[5n\x1a\x1aa.c:7:\r\n";
    let mut emulator = cut(b"\x1b[?", skipped, "");
    assert!(emulator.modes().contains(Modes::BRACKETED_PASTE | Modes::APP_CURSOR | Modes::APP_KEYPAD));
    assert_eq!(emulator.mouse_tracking(), MouseTracking::Clicks);
    assert_eq!(emulator.key_flags(), 1);
    assert_eq!(replies(&mut emulator), "\x1b[0n");
    let mut events = emulator.take_events();
    assert_eq!(events.title.as_deref(), Some("title"));
    assert_eq!(super::hooks::last_marker(&mut events).map(|marker| marker.line), Some(7));
}

#[test]
fn skipped_output_neither_rings_nor_copies_nor_calls() {
    let mut emulator = cut(b"", b"\x07\x1b]52;c;eA==\x07\x1a!(help)\n", "");
    assert_eq!(emulator.take_events(), Default::default());
}

#[test]
fn cut_may_fall_inside_anything() {
    let unfinished: [&[u8]; 8] =
        [b"\x1b", b"\x1b[3", b"\x1b]8;;http", b"\x1bPq#", b"\xe4\xb8", b"\x1a\x1aa", b"\x1b(0", b"\x1b[5i"];
    for start in unfinished {
        assert_eq!(screen(&mut cut(&[b"a", start].concat(), b"", "ok")), ["a", "ok"], "{start:?}");
        assert_eq!(screen(&mut cut(b"a", start, "ok")), ["a", "ok"], "{start:?}");
    }
}

#[test]
fn only_the_alternate_screen_is_drawn() {
    assert_eq!(screen(&mut cut(b"a\r\n", b"b\x1b[?1049h\x1b[Hvim", "!")), ["vim!"]);
    assert_eq!(screen(&mut cut(b"a\r\n", b"b\x1b[?1049hvim\x1b[?1049lc\x1b[47hd\x1b[47le", "")), ["a"]);
}

#[test]
fn scroll_region_ends_without_moving_the_cursor() {
    let mut emulator = cut(b"\x1b[1;2ra\r\n", b"\x1b7\x1b[r\x1b8", "b\r\nc\r\nd");
    assert_eq!(screen(&mut emulator), ["a", "b", "c", "d"]);
    assert_eq!(history(&mut emulator), [""; 0]);
}

#[test]
fn no_skipped_output_changes_the_primary_screen_or_the_history() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut emulator = fed(random::size(rng), "kept\r\n".repeat(30));
        let before = all_lines(&mut emulator);
        let output = random::output(rng, 120);
        // On the alternate screen these two work as always, and reach beyond it.
        let output = output.replace("\x1bc", "").replace("\x1b[3J", "");
        for chunk in output.as_bytes().chunks(rng.usize(1..200)) {
            emulator.skip(chunk);
        }
        emulator.skip(b"\x18\x1b[?47l\x1b[?2026l");
        assert!(all_lines(&mut emulator) == before, "seed {seed}");
    }
}
