use super::{all_lines, emulator, fed, history, screen_lines, size};

#[test]
fn rows_that_leave_the_top_are_kept() {
    assert_eq!(history(&mut fed(size(3, 2), "a\r\nbcd中\r\n\r\ne")), ["a", "bcd", "中"]);
    assert_eq!(history(&mut fed(size(3, 3), "\x1b[1;2ra\r\nb\r\nc")), ["a"]);
}

#[test]
fn other_scrolling_adds_nothing() {
    for start in ["\x1b[?1049h", "\x1b[2;3r", "\x1b[?69h\x1b[1;2s"] {
        assert!(history(&mut fed(size(3, 3), format!("{start}a\n\n\n\n\n"))).is_empty(), "{start:?}");
    }
}

#[test]
fn row_looks_the_same_in_the_history() {
    let mut emulator = fed(size(9, 1), "\x1b[1;31ma\x1b[4:3;44m中x\u{302}\x1b[m.\x1b[42m\x1b[K\x1b[m");
    let before = screen_lines(&mut emulator);
    emulator.feed(b"\n");
    assert_eq!(all_lines(&mut emulator)[0], before[0]);
}

#[test]
fn limit_is_exact_across_pages() {
    for limit in [0, 1, 3, 20_000] {
        let mut emulator = emulator(size(8, 1), limit);
        emulator.feed((0..50_000).map(|n| format!("{n}\r\n")).collect::<String>().as_bytes());
        assert_eq!(
            history(&mut emulator),
            (50_000 - limit..50_000).map(|n| n.to_string()).collect::<Vec<_>>()
        );
    }
}

#[test]
fn wrapped_line_counts_once() {
    let mut emulator = emulator(size(2, 1), 2);
    emulator.feed(b"gone\r\nabcde\r\nf\r\n");
    assert_eq!(history(&mut emulator), ["ab", "cd", "e", "f"]);
}

#[test]
fn endless_line_keeps_only_its_end() {
    let mut emulator = emulator(size(1000, 1), 10);
    for _ in 0..80 {
        emulator.feed(&[b'x'; 100_000]);
    }
    let rows = emulator.screen_rows().start - emulator.reach(i64::MIN);
    assert!((500..2000).contains(&rows), "{rows} rows");
}

#[test]
fn only_its_own_escape_erases_it() {
    assert_eq!(history(&mut fed(size(3, 1), "a\r\nb\x1b[2J\x1bc")), ["a", "b"]);
    assert_eq!(history(&mut fed(size(3, 1), "a\r\nb\x1b[3J\r\n")), ["b"]);
}
