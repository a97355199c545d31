use super::{check, fed, history, screen, size};

const ON: &str = "\x1b[?2027h";

#[test]
fn a_cluster_is_one_character_only_in_its_mode() {
    let cases = [
        ("👨‍👩‍👧", 6, 2),
        ("🇯🇵", 2, 2),
        ("🇯🇵🇫", 3, 3),
        ("❤\u{fe0f}", 1, 2),
        ("⌚\u{fe0e}", 2, 1),
        ("👍🏽", 4, 2),
        ("e\u{301}", 1, 1),
    ];
    for (text, plain, clustered) in cases {
        let mut both = ["", ON].map(|mode| fed(size(10, 2), format!("{mode}{text}")));
        assert_eq!(both.each_ref().map(|emulator| emulator.cursor().col), [plain, clustered], "{text}");
        assert_eq!(screen(&mut both[1]), [text]);
    }
}

#[test]
fn cluster_that_widens_in_the_last_column_wraps_whole() {
    check(size(3, 2), format!("{ON}ab❤\u{fe0f}c"), ["ab", "❤\u{fe0f}c"]);
    check(size(3, 2), format!("{ON}\x1b[?7lab❤\u{fe0f}"), ["ab❤\u{fe0f}"]);
    check(size(5, 1), format!("{ON}abc\r\x1b[4h❤\u{fe0f}"), ["❤\u{fe0f}abc"]);
}

#[test]
fn moving_the_cursor_ends_a_cluster() {
    assert_eq!(fed(size(9, 1), format!("{ON}👍\x1b[3G🏽")).cursor().col, 4);
}

#[test]
fn clusters_keep_their_widths_in_the_history() {
    let mut emulator = fed(size(6, 1), format!("{ON}👩‍🔬❤\u{fe0f}🇯🇵\x1b[?2027l\r\n"));
    emulator.resize(size(4, 1), &mut []);
    assert_eq!(history(&mut emulator), ["👩‍🔬❤\u{fe0f}", "🇯🇵"]);
}
