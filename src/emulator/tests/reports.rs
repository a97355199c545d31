use super::{check, emulator, fed, random, replies, size, trusting};
use crate::emulator::parser::MAX_STRING_BYTES;
use crate::emulator::{Attrs, CursorShape, Events, Pixels};

#[track_caller]
fn check_reply(input: &str, expected: &str) {
    assert_eq!(replies(&mut fed(size(10, 5), input)), expected);
}

fn events(input: &str) -> Events {
    fed(size(10, 5), input).take_events()
}

#[test]
fn reports_identity_status_and_size() {
    check_reply(
        "\x1b[c\x1b[>c\x1b[5n\x1b[18t",
        "\x1b[?64;1;4;6;9;21;22;28;52c\x1b[>41;379;0c\x1b[0n\x1b[8;5;10t",
    );
    check_reply("\x1b[14t\x1b[16t\x1b[?2;1S", "\x1b[4;100;100t\x1b[6;20;10t\x1b[?2;0;100;100S");
    check_reply("\x1b[>q", &format!("\x1bP>|keycap({})\x1b\\", env!("CARGO_PKG_VERSION")));
}

#[test]
fn reports_the_cursor_from_the_origin() {
    check_reply("\x1b[3;4H\x1b[6n", "\x1b[3;4R");
    check_reply("0123456789\x1b[6n", "\x1b[1;10R");
    check_reply("\x1b[2;4r\x1b[?6h\n\x1b[?6n", "\x1b[?2;1;1R");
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
    check_reply("\x1b]2;rm -rf\x07\x1b[21t\x1b[20t\x1b]52;c;?\x07\x05\x1b[1;1;1;1;1;1*y", "\x1b]52;c;\x07");
    check_reply("\x1bP$qrm\x1b\\\x1bP+q726d\x1b\\", "\x1bP0$r\x1b\\\x1bP0+r\x1b\\");
    assert_eq!(events("\x1b]52;c;?\x07"), Events::default());
}

#[test]
fn no_reply_to_any_output_can_end_a_command_line() {
    for seed in 0..300 {
        let replies =
            fed(size(10, 5), random::damaged_output(&mut fastrand::Rng::with_seed(seed), 60)).take_replies();
        assert!(replies.iter().all(|byte| matches!(byte, b' '..=b'~' | 0x07 | 0x1b)), "seed {seed}");
    }
}

#[test]
fn permissions_allow_titles_and_checksums() {
    let reply = |input| replies(&mut trusting(size(10, 5), input));
    assert_eq!(reply("\x1b]1;icon\x07\x1b]2;é\x07\x1b[20t\x1b[21t"), "\x1b]Licon\x1b\\\x1b]lé\x1b\\");
    assert_eq!(reply("\x1b[>0;1t\x1b]2;0d6869\x07\x1b[21t"), "\x1b]l6869\x1b\\");
    assert_eq!(reply("ab\x1b[7;1;1;2;1;3*y"), "\x1bP7!~0082\x1b\\");
}

#[test]
fn output_resizes_only_with_permission() {
    assert_eq!(fed(size(10, 5), "\x1b[8;3;7t\x1b[?40;3h\x1b[30t").size(), size(10, 5));
    let resized = |input| trusting(size(10, 5), input).size();
    assert_eq!(resized("\x1b[8;3;7t"), size(7, 3));
    assert_eq!(resized("\x1b[8;;7t\x1b[4;60t"), size(7, 3));
    assert_eq!(resized("\x1b[?40;3h"), size(132, 5));
    assert_eq!(resized("\x1b[?40;3h\x1bc"), size(80, 5));
    assert_eq!(resized("\x1b[8;65535;2t"), size(2, 1024));
    assert_eq!(replies(&mut trusting(size(10, 5), "\x1b[30t\x1b[18t")), "\x1b[8;30;10t");
}

#[test]
fn settings_are_reported_as_the_escapes_that_restore_them() {
    let cases = [
        ("\x1b[1;4:3;91;48;5;200;58;2;1;2;3m", "m", "0;1;4:3;91;48:5:200;58:2::1:2:3m"),
        ("\x1b[2;4r", "r", "2;4r"),
        ("\x1b[?69h\x1b[3;9s", "s", "3;9s"),
        ("\x1b[5 q", " q", "5 q"),
        ("\x1b[1\"q\x1b[m", "\"q", "1\"q"),
        ("\x1b[62\"p", "\"p", "62;1\"p"),
    ];
    for (setting, name, expected) in cases {
        check_reply(&format!("{setting}\x1bP$q{name}\x1b\\"), &format!("\x1bP1$r{expected}\x1b\\"));
    }
    check_reply("\x1bP+q436f;5463\x1b\\", "\x1bP1+r436F=323536\x1b\\\x1bP1+r5463\x1b\\");
}

#[test]
fn saved_modes_come_back() {
    check_reply(
        "\x1b[?1002h\x1b[?7;1002;1000s\x1b[?7;1002l\x1b[?7;1002;1000r\x1b[?7$p\x1b[?1002$p",
        "\x1b[?7;1$y\x1b[?1002;1$y",
    );
}

#[test]
fn each_screen_has_its_own_stack_of_key_flags() {
    check_reply(
        "\x1b[>1u\x1b[>255u\x1b[?u\x1b[=6;3u\x1b[?u\x1b[<u\x1b[?u\x1b[<9u\x1b[?u",
        "\x1b[?31u\x1b[?25u\x1b[?1u\x1b[?0u",
    );
    check_reply(
        "\x1b[>1u\x1b[?1049h\x1b[?u\x1b[>8u\x1b[?1049l\x1b[?u\x1bc\x1b[?u",
        "\x1b[?0u\x1b[?1u\x1b[?0u",
    );
    check_reply(&format!("\x1b[>2u{}\x1b[<16u\x1b[?u", "\x1b[>1u".repeat(16)), "\x1b[?0u");
    check_reply(
        "\x1b[>4;2m\x1b[?4m\x1b[>4m\x1b[?4m\x1b[>4;1m\x1b[>m\x1b[?4m",
        "\x1b[>4;2m\x1b[>4;0m\x1b[>4;0m",
    );
}

#[test]
fn scheme_and_size_are_announced_to_those_who_ask() {
    let mut light = emulator(size(1, 1), 0).palette().clone();
    std::mem::swap(&mut light.foreground, &mut light.background);
    for (asking, expected) in [
        ("", ""),
        ("\x1b[?996n\x1b[?2031;2048h", "\x1b[?997;1n\x1b[48;5;10;100;100t\x1b[?997;2n\x1b[48;5;10;35;30t"),
    ] {
        let mut emulator = fed(size(10, 5), asking);
        for _ in 0..2 {
            emulator.set_default_palette(light.clone());
        }
        emulator.set_pixels(Pixels { cell: (3, 7), display: None });
        emulator.announce_size();
        assert_eq!(replies(&mut emulator), expected);
    }
}

#[test]
fn special_colours_count_once_they_are_enabled() {
    check_reply("\x1b]5;1;#102030\x07\x1b]4;257;?\x07", "\x1b]4;257;rgb:1010/2020/3030\x07");
    assert_eq!(
        fed(size(2, 2), "\x1b]5;0;red;1;blue\x07\x1b]6;0;1\x07").attribute_colors(),
        [(Attrs::BOLD, [255, 0, 0])]
    );
}

#[test]
fn replies_that_nobody_takes_stop_growing() {
    assert!(fed(size(2, 2), "\x1b[c".repeat(100_000)).take_replies().len() < (1 << 20) + 100);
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
    let overlong = format!("\x1b]2;{}\x07ok", "a".repeat(MAX_STRING_BYTES));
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

#[test]
fn key_protocols_end_with_the_command_that_asked_for_them() {
    check_reply(
        "\x1b[>1u\x1b]133;C\x07\x1b[>4;2m\x1b[>8u\x1b]133;D\x07\x1b[?u\x1b[?4m",
        "\x1b[?1u\x1b[>4;0m",
    );
}
