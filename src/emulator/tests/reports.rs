use super::{check, fed, size};
use crate::emulator::parser::MAX_OSC_BYTES;
use crate::emulator::{CursorShape, Events};

#[track_caller]
fn check_reply(input: &str, expected: &str) {
    assert_eq!(String::from_utf8_lossy(&fed(size(10, 5), input).take_replies()), expected);
}

fn events(input: &str) -> Events {
    fed(size(10, 5), input).take_events()
}

#[test]
fn reports_identity_status_and_size() {
    check_reply("\x1b[c\x1b[>c\x1b[5n\x1b[18t", "\x1b[?62;22c\x1b[>1;277;0c\x1b[0n\x1b[8;5;10t");
}

#[test]
fn reports_the_cursor_from_the_origin() {
    check_reply("\x1b[3;4H\x1b[6n", "\x1b[3;4R");
    check_reply("0123456789\x1b[6n", "\x1b[1;10R");
    check_reply("\x1b[2;4r\x1b[?6h\n\x1b[?6n", "\x1b[?2;1R");
}

#[test]
fn reports_modes() {
    check_reply("\x1b[?2026$p\x1b[?1002h\x1b[?1002$p", "\x1b[?2026;2$y\x1b[?1002;1$y");
    check_reply("\x1b[4h\x1b[4$p\x1b[?9999$p", "\x1b[4;1$y\x1b[?9999;0$y");
}

#[test]
fn colours_are_set_reported_and_reset() {
    check_reply("\x1b]4;1;rgb:f/80/123;1;?\x07", "\x1b]4;1;rgb:ffff/8080/1212\x07");
    check_reply(
        "\x1b]10;#f80;Sky Blue\x07\x1b]10;?;?\x1b\\",
        "\x1b]10;rgb:f0f0/8080/0000\x1b\\\x1b]11;rgb:8787/cece/ebeb\x1b\\",
    );
    check_reply("\x1b]12;red\x07\x1b]112\x07\x1b]12;?\x07", "\x1b]12;rgb:ffff/cccc/0000\x07");
    check_reply("\x1b]4;196;#000\x07\x1b]104\x07\x1b]4;196;?\x07", "\x1b]4;196;rgb:ffff/0000/0000\x07");
}

#[test]
fn bad_colour_is_ignored() {
    for spec in ["", "#", "#12", "#ééé", "#+1+1+1", "rgb:1/2", "rgb:1/2/3/4", "rgb:12345/0/0", "nosuch"] {
        check_reply(&format!("\x1b]11;{spec}\x07\x1b]11;?\x07"), "\x1b]11;rgb:1111/1111/1111\x07");
    }
}

#[test]
fn no_reply_holds_a_programs_or_the_users_text() {
    check_reply("\x1b]2;rm -rf\x07\x1b[21t\x1b[20t\x1b]52;c;?\x07\x05\x1bP$qrm\x1b\\", "");
}

#[test]
fn title_keeps_its_semicolons_and_loses_its_controls() {
    let title = format!("{}é", "a;".repeat(20));
    assert_eq!(events(&format!("\x1b]0;{title}\n\u{9b}\x1b\\")).title, Some(title));
}

#[test]
fn title_comes_back_from_the_stack() {
    assert_eq!(events("\x1b]2;one\x07\x1b[22;0;0t\x1b]2;two\x07\x1b[23;0;0t\x1b[23t").title.unwrap(), "one");
}

#[test]
fn cancelled_or_overlong_osc_is_dropped() {
    assert_eq!(events("\x1b]2;no\x18"), Events::default());
    let overlong = format!("\x1b]2;{}\x07ok", "a".repeat(MAX_OSC_BYTES));
    assert_eq!(events(&overlong), Events::default());
    check(size(4, 1), overlong, ["ok"]);
}

#[test]
fn bell_and_clipboard_become_events() {
    let expected =
        Events { bell: true, clipboard: Some("hé".into()), primary: Some("a".into()), ..Events::default() };
    assert_eq!(events("\x07\x1b]52;c;aMOp\x07\x1b]52;p;YQ\x07\x1b]52;c;!\x07"), expected);
}

#[test]
fn cursor_style_is_the_programs_until_it_gives_it_back() {
    let style = |input| {
        let cursor = fed(size(2, 2), input).cursor();
        (cursor.shape, cursor.blink, cursor.visible)
    };
    assert_eq!(style("\x1b[5 q"), (Some(CursorShape::Bar), Some(true), true));
    assert_eq!(style("\x1b[4 q\x1b[?25l"), (Some(CursorShape::Underline), Some(false), false));
    assert_eq!(style("\x1b[2 q\x1b[0 q"), (None, None, true));
}
