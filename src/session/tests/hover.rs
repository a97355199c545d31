use cursor_icon::CursorIcon;

use super::*;

/// The shape that the client is asked for, if that has changed.
fn shape(rig: &mut Rig) -> Option<CursorIcon> {
    rig.requests().into_iter().find_map(|request| match request {
        Request::Pointer(shape) => Some(shape),
        _ => None,
    })
}

fn underlined(rig: &mut Rig) -> String {
    let cells = rig.frame().lines.into_iter().flat_map(|line| line.cells);
    cells.filter(|cell| cell.style.attrs.contains(Attrs::UNDERLINE)).map(|cell| cell.ch).collect()
}

#[test]
fn hovering_shows_a_link_and_where_it_really_leads() {
    let link = "\x1b]8;;https://bank.test:pad@evil.test/x\x07https://bank.test\x1b]8;;\x07";
    let mut rig = Rig::new(size(50, 6), &format!("{link}\r\n(http://a.test/x).\r\n\r\n\r\n\r\nftp://b"));
    rig.mouse(MouseAction::Move, (3, 0), NONE);
    assert_eq!(
        (shape(&mut rig), underlined(&mut rig)),
        (Some(CursorIcon::Pointer), "https://bank.test".into())
    );
    assert_eq!(rig.rows()[5], " https://…@evil.test/x  C-mouse-1 opens");

    rig.mouse(MouseAction::Move, (3, 1), NONE);
    assert_eq!((shape(&mut rig), underlined(&mut rig)), (None, "http://a.test/x".into()));

    // The label keeps away from the pointer, and offers only what can be done.
    rig.mouse(MouseAction::Move, (3, 5), NONE);
    assert_eq!(shape(&mut rig), Some(CursorIcon::Text));
    assert!(rig.rows()[0].starts_with(" ftp://b "));

    // Output moves the link from under the pointer, typing hides the pointer, and then that leaves.
    rig.output("\r\n");
    assert_eq!(underlined(&mut rig), "");
    rig.mouse(MouseAction::Move, (3, 0), NONE);
    rig.keys("x");
    assert_eq!(underlined(&mut rig), "");
    rig.mouse(MouseAction::Move, (4, 0), NONE);
    assert_eq!(underlined(&mut rig), "http://a.test/x");
    rig.mouse(MouseAction::Move, (-1, -1), NONE);
    assert_eq!(underlined(&mut rig), "");
}

#[test]
fn pointer_follows_the_program_without_moving() {
    let mut rig = Rig::new(size(20, 3), "http://a");
    rig.mouse(MouseAction::Move, (1, 0), NONE);
    assert_eq!(shape(&mut rig), Some(CursorIcon::Pointer));
    rig.output("\x1b[?1000h");
    assert_eq!((shape(&mut rig), underlined(&mut rig)), (Some(CursorIcon::Default), String::new()));
    rig.output("\x1b]22;crosshair\x07");
    assert_eq!(shape(&mut rig), Some(CursorIcon::Crosshair));
    rig.mouse(MouseAction::Move, (1, 0), Mods::SHIFT);
    assert_eq!(shape(&mut rig), Some(CursorIcon::Pointer));
    rig.mouse(MouseAction::Move, (1, 1), Mods::SHIFT);
    assert_eq!(shape(&mut rig), Some(CursorIcon::Text));
}

#[test]
fn double_click_takes_a_whole_link() {
    let output = "{url: https://a.test/x_(y);z}\r\n\x1b]8;;file:///a\x07my file\x1b]8;;\x07 next";
    let mut rig = Rig::new(size(20, 4), output);
    assert_eq!(rig.select(2, (2, 1), (2, 1), NONE).as_deref(), Some("https://a.test/x_(y);z"));
    assert_eq!(rig.select(2, (2, 0), (2, 0), NONE).as_deref(), Some("url"));
    assert_eq!(rig.select(2, (1, 2), (1, 2), NONE).as_deref(), Some("my file"));
}

#[test]
fn a_tty_is_told_where_the_links_of_each_pane_lead() {
    let mut rig = Rig::new(size(21, 3), "\x1b]8;;http://left\x07a\x1b]8;;\x07");
    rig.open(RIGHT, "cat");
    rig.output("\x1b]8;;http://right\x07b\x1b]8;;\x07");
    assert_eq!(rig.regions().links.len(), 0);

    rig.attach(Some("xterm"));
    let screen = rig.regions();
    assert_eq!(rig.regions(), screen);
    let links = screen.links.clone();
    let cells = screen.flatten().lines.remove(0).cells;
    let linked: Vec<_> =
        cells.iter().filter_map(|cell| Some((cell.ch, &**links.get(&cell.style.tag())?))).collect();
    assert_eq!(linked, [('a', "http://left"), ('b', "http://right")]);
}
