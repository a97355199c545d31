use cursor_icon::CursorIcon;

use super::{fed, replies, size, trusting};
use crate::emulator::{Notification, Occasion, Progress};

fn notifications(output: &str) -> Vec<String> {
    let spell = |Notification { title, body, occasion }| match occasion {
        Occasion::Always => format!("{title}|{body}"),
        _ => format!("{title}|{body}|{occasion:?}"),
    };
    fed(size(9, 2), output).take_events().notifications.into_iter().map(spell).collect()
}

#[test]
fn three_escapes_give_notifications() {
    assert_eq!(notifications("\x1b]9;done; <b>\x07\x1b]9;42 tests\x07"), ["|done; <b>", "|42 tests"]);
    assert_eq!(notifications("\x1b]777;notify;make;a;b\x1b\\\x1b]777;preexec\x07"), ["make|a;b"]);
    assert_eq!(notifications("\x1b]99;;hi\x07"), ["hi|"]);
    let parts =
        "\x1b]99;i=a:d=0:o=invisible;ti\x07\x1b]99;i=a:d=0;tle\x07\x1b]99;i=a:p=body:e=1;YQobYg==\x07";
    assert_eq!(notifications(parts), ["title|a  b|Unseen"]);
    // ConEmu's commands and kitty's other requests show nothing.
    assert_eq!(notifications("\x1b]9;9;/tmp\x07\x1b]9;12\x07\x1b]9;\x07\x1b]99;i=a:p=close;\x07"), [""; 0]);
}

#[test]
fn notifications_are_limited_and_replies_hold_no_text_of_the_program() {
    let shown = notifications(&format!("\x1b]9;{}\x07", "é".repeat(2000)).repeat(100));
    assert_eq!((shown.len(), shown[0].len()), (8, 1 + Notification::MAX_BYTES));
    assert!(replies(&mut fed(size(9, 2), "\x1b]99;i=reboot:p=?;\x07")).starts_with("\x1b]99;i=0:p=?;"));
}

#[test]
fn progress_lasts_until_it_is_removed_or_its_command_ends() {
    for (output, expected) in [
        ("\x1b]9;4;1;42\x07", Some(Progress::Running(42))),
        ("\x1b]9;4;1;900\x07", Some(Progress::Running(100))),
        ("\x1b]9;4;1;42\x07\x1b]9;4;2\x07", Some(Progress::Failed(42))),
        ("\x1b]9;4;4;7\x07\x1b]9;4;x\x07", Some(Progress::Paused(7))),
        ("\x1b]9;4;3\x07", Some(Progress::Indeterminate)),
        ("\x1b]9;4;3\x07\x1b]9;4;0;\x07", None),
        ("\x1b]133;C\x07\x1b]9;4;1;42\x07\x1b]133;D;130\x07", None),
    ] {
        let mut emulator = fed(size(9, 2), output);
        assert_eq!(
            (emulator.progress(), emulator.take_events().notifications),
            (expected, vec![]),
            "{output:?}"
        );
    }
}

#[test]
fn each_screen_has_a_stack_of_pointer_shapes() {
    for (output, expected) in [
        ("\x1b]22;hand2\x07", Some(CursorIcon::Pointer)),
        ("\x1b]22;wait\x07\x1b]22;\x07", None),
        ("\x1b]22;=wait\x07\x1b]22;>move,grab\x07\x1b]22;<\x07", Some(CursorIcon::Move)),
        ("\x1b[?1049h\x1b]22;wait\x07\x1b[?1049l", None),
        ("\x1b]22;é\x07", None),
    ] {
        assert_eq!(fed(size(9, 2), output).pointer_shape(), expected, "{output:?}");
    }
    let asked = "\x1b]22;xterm\x07\x1b]22;?__current__,help,reboot\x07";
    assert_eq!(replies(&mut fed(size(9, 2), asked)), "\x1b]22;text,1,0\x07");
}

#[test]
fn every_clipboard_query_gets_an_answer() {
    assert_eq!(
        replies(&mut fed(size(9, 2), "\x1b]52;c;?\x07\x1b]52;p;?\x1b\\")),
        "\x1b]52;c;\x07\x1b]52;p;\x1b\\"
    );
    let mut emulator = trusting(size(9, 2), "\x1b]52;c;?\x07\x1b]52;p;?\x07");
    assert_eq!(replies(&mut emulator), "\x1b]52;p;\x07");
    assert!(emulator.take_events().clipboard_query.is_some_and(|query| !query.primary));
}

#[test]
fn selection_colours_are_set_reported_and_reset() {
    let mut emulator = fed(size(9, 2), "\x1b]17;#102030\x07\x1b]19;red\x07\x1b]17;?\x07\x1b]119\x07");
    assert_eq!(replies(&mut emulator), "\x1b]17;rgb:1010/2020/3030\x07");
    assert_eq!((emulator.palette().selection, emulator.palette().selection_text), (Some([16, 32, 48]), None));
}
