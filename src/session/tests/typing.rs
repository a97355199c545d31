use super::*;

#[test]
fn view_stays_put_under_output_and_returns_on_a_key() {
    let mut rig = Rig::new(size(5, 2), "a\r\nb\r\nc\r\nd");
    rig.key(Keysym::Prior, Mods::SHIFT);
    rig.output("\r\ne");
    assert_eq!(rig.rows(), ["b", "c"]);
    rig.key(Keysym::Home, Mods::CTRL | Mods::SHIFT);
    assert_eq!((rig.rows()[0].as_str(), rig.frame().cursor), ("a", None));
    rig.key('x', NONE);
    assert_eq!(rig.rows()[0], "d");
}

#[test]
fn scroll_keys_go_to_a_full_screen_program() {
    let mut rig = Rig::new(size(20, 2), "\x1b[?1049h");
    rig.key(Keysym::Prior, Mods::SHIFT);
    rig.wait_for_top_row("^[[5;2~");
}

#[test]
fn typing_does_not_overtake_a_paste() {
    let mut rig = Rig::new(size(30, 2), "\x1b[?2004h");
    rig.key('v', Mods::CTRL | Mods::SHIFT);
    rig.key(Keysym::Return, NONE);
    assert_eq!(rig.requests(), [Request::Paste(ClipboardKind::Clipboard)]);
    rig.input(Input::Paste("ls".into()));
    rig.wait_for_top_row("^[[200~ls^[[201~^M");
}

#[test]
fn typing_goes_on_if_the_paste_never_comes() {
    let mut rig = Rig::new(size(30, 2), "");
    rig.key(Keysym::Insert, Mods::SHIFT);
    rig.key('a', NONE);
    rig.now = rig.deadline().unwrap();
    rig.wait_for_top_row("a");
}

#[test]
fn synchronized_update_times_out() {
    let mut rig = Rig::new(size(5, 1), "old\x1b[?2026h\rnew");
    assert_eq!(rig.rows(), ["old"]);
    rig.now = rig.deadline().unwrap();
    assert_eq!((rig.rows()[0].as_str(), rig.deadline()), ("new", None));
}

#[test]
fn blinking_sets_a_timer_only_while_it_lasts() {
    let mut rig = Rig::new(size(5, 1), "a");
    rig.frame();
    assert_eq!(rig.deadline(), None);
    rig.output("\x1b[1 q\x1b[5mb");
    let mut lit = Vec::new();
    loop {
        let frame = rig.frame();
        assert_eq!(
            frame.visible_cursor().is_none(),
            frame.lines[0].cells[1].style.attrs.contains(Attrs::INVISIBLE)
        );
        lit.push(frame.visible_cursor().is_some());
        let Some(deadline) = rig.deadline() else { break };
        rig.now = deadline;
    }
    assert_eq!((&lit[..3], lit.len(), lit.last()), (&[true, false, true][..], 31, Some(&true)));
}

#[test]
fn preedit_shows_at_the_cursor_and_stays_inside_the_row() {
    let mut rig = Rig::new(size(7, 1), "abcd");
    for (preedit, row, cursor) in
        [("x", "abcdx", 5), ("にほ", "abにほ", 6), ("にほんご", "ほんご", 6), ("", "abcd", 4)]
    {
        rig.input(Input::Preedit(preedit.into()));
        assert_eq!((rig.rows()[0].as_str(), rig.frame().cursor.unwrap().cols.start), (row, cursor));
    }
}

#[test]
fn notice_is_inert_text_that_lasts_until_a_key() {
    let mut rig = Rig::new(size(14, 4), "$");
    rig.session.notify("bad \x1b[2J value");
    assert_eq!(rig.rows(), ["$", "", "keycap: bad", "\u{fffd}[2J value"]);
    rig.key('x', NONE);
    rig.wait_for_top_row("$x");
    assert_eq!(rig.rows()[3], "");
}

#[test]
fn programs_write_the_clipboard_only_if_allowed() {
    let mut rig = Rig::new(size(5, 1), "\x1b]52;c;aGk=\x07");
    assert_eq!(rig.copied().as_deref(), Some("hi"));
    rig.reconfigure(|config| config.clipboard.program_write = false);
    rig.output("\x1b]52;c;aGk=\x07");
    assert_eq!(rig.copied(), None);
}

#[test]
fn bold_is_bright_unless_switched_off() {
    let mut rig = Rig::new(size(5, 1), "\x1b[1;30ma");
    assert_eq!(rig.frame().lines[0].cells[0].style.fg, Color::indexed(8));
    rig.reconfigure(|config| config.colors.bold_is_bright = false);
    assert_eq!(rig.frame().lines[0].cells[0].style.fg, Color::indexed(0));
}

#[test]
fn late_text_from_the_clipboard_is_never_typed() {
    let mut rig = Rig::configured(&["security.allow=['clipboard-read']"], "cat -v", size(60, 2));
    rig.output("\x1b]52;c;?\x07");
    assert_eq!(rig.requests(), [Request::Paste(ClipboardKind::Clipboard)]);
    rig.now += 3 * SECOND;
    rig.requests();
    rig.keys("C-S-v");
    rig.input(Input::Paste("a".into()));
    rig.now += 60 * SECOND;
    rig.input(Input::Paste("b".into()));
    rig.keys("c");
    rig.wait_for_top_row("^[]52;c;YQ==^Gc");
}
