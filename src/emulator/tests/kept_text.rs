//! Text that xterm loses and Keycap keeps.

use super::{all_lines, check, fed, history, screen, size};
use crate::emulator::Emulator;

#[test]
fn erasing_after_a_full_row_spares_its_last_character() {
    check(size(4, 3), "abcZ\x1b[01;31m\x1b[Kmat\x1b[m\x1b[K", ["abcZ", "mat"]);
    check(size(4, 3), "ab中\x1b[K\r\nx", ["ab中", "x"]);
    // Only a wrap that is pending spares it.
    check(size(4, 3), "abcZ\x1b[4G\x1b[K", ["abc"]);
    check(size(4, 3), "\x1b[?7labcZ\x1b[K", ["abc"]);
    check(size(6, 3), "012345\x1b[?69h\x1b[1;3sabZ\x1b[Kx", ["abZ", "x"]);

    let mut emulator = fed(size(4, 3), "abcZ\x1b[Kmat");
    emulator.resize(size(9, 3), &mut []);
    assert_eq!(screen(&mut emulator), ["abcZmat"]);
}

#[test]
fn clearing_the_screen_keeps_it_in_the_history() {
    let mut emulator = fed(size(4, 5), "one\r\n\r\nwraps\x1b[H\x1b[2J$\x1b[H\x1b[2J\x1b[2J>");
    assert_eq!(history(&mut emulator), ["one", "", "wrap", "s", "$"]);
    emulator.resize(size(9, 5), &mut []);
    assert_eq!(screen(&mut emulator), [">"]);

    // `clear` asks for the history to go too, and the alternate screen has none.
    assert_eq!(history(&mut fed(size(4, 5), "one\x1b[H\x1b[2J\x1b[3J")), [""; 0]);
    assert_eq!(history(&mut fed(size(4, 5), "\x1b[?1049hone\x1b[2J\x1b[?1049l")), [""; 0]);
}

fn copied(emulator: &mut Emulator) -> String {
    let mut text = String::new();
    for line in all_lines(emulator) {
        line.push_text_with_tabs(0..line.cells.len(), &mut text);
        text.extend((!line.wrapped).then_some('\n'));
    }
    text.trim_end().into()
}

#[test]
fn tabs_stay_tabs_in_the_history_and_at_any_width() {
    let text = "\ta\t\tb \t c\n中\té\n1234567\t8\n\n\n\nend\tx";
    let mut emulator = fed(size(40, 4), text.replace('\n', "\r\n"));
    for cols in [40, 5, 13, 1, 8, 80] {
        emulator.resize(size(cols, 4), &mut []);
        assert_eq!(copied(&mut emulator), text, "at {cols} columns");
    }
    assert_eq!(history(&mut emulator)[0], "        a               b        c");
}

#[test]
fn a_tab_that_is_written_over_copies_as_what_shows() {
    for (output, expected) in [
        ("a\tb\rabc", "abc\tb"),
        ("a\t\x08x", "a      x"),
        ("a\tb\x1b[4Gx", "a  x\tb"),
        ("abc\r\tx", "abc     x"),
        ("a\t\u{301}", "a       \u{301}"),
        ("\x1b[?1049ha\tb", "a       b"),
    ] {
        assert_eq!(copied(&mut fed(size(20, 1), output)), expected, "{output:?}");
    }
}
