//! Hook lines, directories, links and prompts.

use super::*;
use crate::emulator::hook::MAX_HOOK_BYTES;
use crate::emulator::{DebuggerLine, Events, HookPolicy, Lead, Marker, Tag};

pub fn last_marker(events: &mut Events) -> Option<Marker> {
    match std::iter::from_fn(|| events.debugger.pop()).last()? {
        DebuggerLine::Marker(marker) => Some(marker),
        DebuggerLine::Report(_) => None,
    }
}

fn marker(line: &str) -> Option<(String, usize)> {
    let mut emulator = emulator(size(60, 2), 0);
    for byte in format!("a\x1a\x1a{line}\r\nb").bytes() {
        emulator.feed(&[byte]);
    }
    let marker = last_marker(&mut emulator.take_events());
    assert_eq!(screen(&mut emulator).join("|"), if marker.is_some() { "a|b" } else { "ab" });
    marker.map(|marker| (String::from_utf8(marker.file).unwrap(), marker.line))
}

#[test]
fn marker_is_split_from_the_right_and_leaves_no_text() {
    let cases = [
        ("/a b/c:1/d.c:12:345:beg:0x401136", "/a b/c:1/d.c"),
        ("/a:7:12:0:middle:0x1", "/a:7"),
        ("source /é.c:12:0:beg:0x1", "/é.c"),
        ("source code.c:12:x", "source code.c"),
        ("a:b.c:12:", "a:b.c"),
        ("a.c:12:34", "a.c"),
        ("a.c:12:x:y", "a.c"),
        ("\x1aa.c:12", "a.c"),
    ];
    for (line, file) in cases {
        assert_eq!(marker(line), Some((file.into(), 12)), "{line}");
    }
    assert_eq!([marker("pre-prompt"), marker("frame-begin 0 0x1")], [None, None]);
}

#[test]
fn marker_ends_a_line_that_has_text_and_no_other() {
    check(size(9, 4), "ans=42\x1a\x1aa.c:1:\r\n\r(gdb)", ["ans=42", "(gdb)"]);
    check(size(9, 4), "123456789\x1a\x1aa.c:1:\r\n\r(gdb)", ["123456789", "(gdb)"]);
    check(size(9, 4), "n\r\n\x1a\x1aa.c:1:\r\n\x1a\x1aa.c:2:\r\n(gdb)", ["n", "(gdb)"]);
}

#[test]
fn text_before_a_marker_tells_a_stop_from_an_answer_at_any_width() {
    let cases = [
        ("main () at /a b/x.c:7\r\n", Lead::Frame),
        ("Line 7 of x.c starts at address 0x1 <f>\r\n   and ends at 0x9 <f+8>.\r\n", Lead::LineInfo),
        ("Line 7 of x.c is at address 0x1 <f> but contains no code.\r\n", Lead::LineInfo),
        ("the tag is <b>.", Lead::Nothing),
    ];
    for (text, lead) in cases {
        for cols in [15, 33, 80] {
            let mut events = fed(size(cols, 9), format!("{text}\x1a\x1ax.c:7:0:beg:0x1\r\n")).take_events();
            assert_eq!(last_marker(&mut events).unwrap().lead, lead, "{text} in {cols}");
        }
    }
}

#[test]
fn report_comes_in_parts_leaves_no_text_and_has_a_limit() {
    let mut emulator = fed(size(9, 2), "a\x1a!gdb+{\r\nb\x1a!gdb=}\r\nc");
    assert_eq!(screen(&mut emulator), ["abc"]);
    let mut events = emulator.take_events();
    assert_eq!(events.debugger.pop(), Some(DebuggerLine::Report(b"{}".into())));
    assert_eq!(events.call, None);

    let part = "x".repeat(8000);
    emulator.feed(format!("\x1a!gdb+{part}\n").repeat(400).as_bytes());
    emulator.feed(format!("\x1a!gdb={part}\n").repeat(400).as_bytes());
    let mut events = emulator.take_events();
    assert_eq!(std::iter::from_fn(|| events.debugger.pop()).count(), 256);
}

#[test]
fn any_other_c_z_eats_no_text() {
    check(size(9, 3), "a\x1ab\r\n\x1a\x1aerrors\r\n\x1a\x1a:3:x", ["ab", "errors"]);
    check(size(9, 3), "\x1a/é\x1b[Cb\r\n\x1a!a\rb", ["/é b", "ba"]);
    let long = format!("\x1a\x1a{}:1:x\r\n", "a".repeat(MAX_HOOK_BYTES));
    let mut emulator = fed(size(4096, 4), long);
    assert_eq!(
        (screen(&mut emulator).concat().len(), last_marker(&mut emulator.take_events())),
        (MAX_HOOK_BYTES + 4, None)
    );
}

#[test]
fn line_that_never_ends_can_be_shown_after_all() {
    let mut emulator = fed(size(9, 1), "\x1a/$ ");
    assert_eq!(emulator.partial_hook(), Some(3));
    emulator.give_up_hook();
    assert_eq!(screen(&mut emulator), ["/$"]);
}

#[test]
fn policy_decides_which_lines_are_taken() {
    let output = b"\x1aown \x1b line\r\n\x1a\x1aa.c:1:x\r\n";
    let mut emulator = emulator(size(9, 3), 0);
    emulator.set_hook_policy(HookPolicy { markers: true, all_lines: true });
    emulator.feed(&[b"\x1bc", &output[..]].concat());
    let events = emulator.take_events();
    assert_eq!(
        (&events.hook_lines[..], !events.debugger.is_empty()),
        (&b"own \x1b line\n\x1aa.c:1:x\n"[..], true)
    );
    emulator.set_hook_policy(HookPolicy { markers: false, all_lines: false });
    emulator.feed(b"\x1a\x1aa.c:1:x\r\n");
    assert_eq!(screen(&mut emulator), ["a.c:1:x"]);
}

#[test]
fn directory_is_reported_in_order_with_the_marker() {
    let mut events = fed(size(9, 1), "\x1a//a\r\n\x1a\x1ax:1:\n\x1b]7;file://host/b%20c\x07").take_events();
    assert_eq!(
        [last_marker(&mut events).unwrap().directory, events.directory].map(|it| it.map(|it| it.path)),
        [Some(b"/a".into()), Some(b"/b c".into())]
    );
}

#[test]
fn link_stays_with_its_text_through_the_history_and_a_resize() {
    let mut emulator = fed(size(4, 1), "a\x1b]8;id=1;http://x;y\x07\x1b[1mb\x1b[mc\x1b]8;;\x07d\r\n");
    emulator.resize(size(2, 1), &mut []);
    let cells: Vec<_> = all_lines(&mut emulator).iter().flat_map(|line| line.cells.clone()).collect();
    let links: Vec<_> = cells[..4].iter().map(|cell| emulator.link(cell.style)).collect();
    assert_eq!(links, [None, Some("http://x;y"), Some("http://x;y"), None]);
    for number in 0..70_000 {
        emulator.feed(format!("\x1b]8;;{number}\x07").as_bytes());
    }
    assert_eq!(emulator.link(cells[1].style), None);
}

#[test]
fn prompt_ends_with_its_line_unless_the_shell_says_where() {
    let tagged = |output: &str| {
        let mut emulator =
            fed(size(9, 6), output.replace('<', "\x1b]133;").replace('>', "\x07").replace('|', "\r\n"));
        let tags = screen_lines(&mut emulator).into_iter().map(|line| line.cells[0].style.tag());
        tags.map(|tag| if tag == Tag::NONE { '-' } else { 'p' }).collect::<String>()
    };
    assert_eq!(tagged("<A>$ a|out|<A>$ b|out"), "p-p---");
    assert_eq!(tagged("<A>$ <B>a|out|<A>one|two<B>|out"), "p-pp--");
    assert_eq!(tagged("<A>$ a|<C>out|<A>$ b|more|<C>out"), "p-pp--");
    assert_eq!(tagged("<A>$ <B>ssh<C>|<A>$ a|out|<A>$ b|out"), "pppp--");
    assert_eq!(tagged("<A>$ <B>a<C>\x1bc<A>$ b|out"), "p-----");
}
