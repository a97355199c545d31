use super::{fed, screen_lines, size};
use crate::emulator::{Attrs, Color, Style};

const PLAIN: Style = Style::DEFAULT;

#[track_caller]
fn check_pen(params: &str, expected: Style) {
    assert_eq!(screen_lines(&mut fed(size(2, 1), format!("\x1b[{params}mx")))[0].cells[0].style, expected);
}

#[test]
fn colours_come_in_every_form() {
    for params in ["38;2;1;2;3", "38:2:1:2:3", "38:2::1:2:3", "31;38:2:9:1:2:3:0"] {
        check_pen(params, Style { fg: Color::rgb([1, 2, 3]), ..PLAIN });
    }
    check_pen("48;5;200;91", Style { fg: Color::indexed(9), bg: Color::indexed(200), ..PLAIN });
    check_pen("58:5:3;107", Style { underline: Color::indexed(3), bg: Color::indexed(15), ..PLAIN });
    check_pen("31;41;58;5;1;39;49;59", PLAIN);
}

#[test]
fn bad_colour_changes_nothing_and_its_numbers_are_not_attributes() {
    check_pen("31;38;2;1;300;3;1", Style { fg: Color::indexed(1), attrs: Attrs::BOLD, ..PLAIN });
    check_pen("38;2;1", PLAIN);
    check_pen("38;5;256", PLAIN);
}

#[test]
fn one_underline_replaces_another() {
    check_pen("4;4:3", Style { attrs: Attrs::CURLY_UNDERLINE, ..PLAIN });
    check_pen("4:4;21", Style { attrs: Attrs::DOUBLE_UNDERLINE, ..PLAIN });
    check_pen("4;3", Style { attrs: Attrs::UNDERLINE | Attrs::ITALIC, ..PLAIN });
    check_pen("4:5;4:0", PLAIN);
}

#[test]
fn attributes_turn_on_and_off() {
    check_pen(
        "1;2;3;5;7;8;9;53",
        Style { attrs: Attrs::all() - Attrs::ANY_UNDERLINE - Attrs::PROTECTED - Attrs::ORDERED, ..PLAIN },
    );
    check_pen("1;2;3;4;5;7;8;9;53;22;23;24;25;27;28;29;55", PLAIN);
    check_pen("1;31;", PLAIN);
}

#[test]
fn erasing_leaves_the_background_colour_alone() {
    for erase in ["\x1b[K", "\x1b[2J", "\x1b[3X", "\x1b[3@", "\x1b[3P", "\x1b[L", "\x1b[M", "\n", "\x1bM"] {
        let line = &screen_lines(&mut fed(size(3, 1), format!("abc\r\x1b[1;4;7;31;42m{erase}")))[0];
        let blank = Style { bg: Color::indexed(2), ..PLAIN };
        assert!(line.cells.iter().all(|cell| cell.style == blank && cell.ch == '\0'), "{erase:?}");
    }
}

#[test]
fn truecolour_video_does_not_exhaust_the_tables() {
    let mut emulator = fed(size(4, 2), "\x1b[2H\x1b[32mx\u{302}\x1b[?1049h");
    for color in 0..50_000u32 {
        let [red, green, ..] = color.to_le_bytes();
        emulator.feed(format!("\x1b[H\x1b[48;2;{red};{green};0me\u{301}").as_bytes());
        assert!(emulator.table_entries() < 5000);
    }
    assert_eq!(screen_lines(&mut emulator)[0].cells[0].style.bg, Color::rgb([0x4f, 0xc3, 0]));
    emulator.feed(b"\x1b[?1049l");
    let kept = &screen_lines(&mut emulator)[1];
    assert_eq!((kept.text().as_str(), kept.cells[0].style.fg), ("x\u{302}", Color::indexed(2)));
}

#[test]
fn synchronized_update_keeps_its_picture_while_the_tables_are_rebuilt() {
    let mut emulator = fed(size(4, 2), "\x1b[31m\x1b[32mx\u{302}");
    let before = screen_lines(&mut emulator);
    emulator.feed(b"\x1b[?2026h");
    for color in 0..20_000 {
        emulator.feed(format!("\x1b[H\x1b[48;2;{};{};0me\u{301}", color / 256, color % 256).as_bytes());
    }
    assert_eq!(screen_lines(&mut emulator), before);
}
