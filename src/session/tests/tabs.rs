//! Tabs and their bar.

use super::*;

/// Tabs that are named by the letters, of 12 columns each. The last has the focus.
fn named(names: &str, cols: usize) -> Rig {
    let mut rig = Rig::running("cat", size(cols, 6));
    for (index, name) in names.chars().enumerate() {
        if index > 0 {
            rig.open(NEW_TAB, "cat");
        }
        rig.command(&format!("rename-tab {name}")).unwrap();
    }
    rig
}

/// The bar's words, with the current tab in brackets.
fn bar(rig: &mut Rig) -> String {
    let text = rig.rows()[0].replace('\u{e0b6}', " [").replace('\u{e0b4}', " ] ").replace('│', " ");
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace(" ]", "]")
}

#[test]
fn bar_shows_only_with_two_tabs_and_takes_a_row_from_each() {
    let mut rig = named("a", 24);
    assert_eq!((bar(&mut rig), rig.pane().size()), ("".into(), size(24, 6)));
    rig.open(NEW_TAB, "cat");
    assert_eq!((bar(&mut rig), rig.numbered(0).size()), ("1 a [2 ready]".into(), size(24, 5)));
    rig.resize(size(24, 1));
    assert_eq!((bar(&mut rig), rig.numbered(0).size()), ("".into(), size(24, 1)));
    rig.resize(size(24, 6));
    rig.keys("C-S-w");
    assert_eq!((bar(&mut rig), rig.pane().size()), ("".into(), size(24, 6)));
}

#[test]
fn keys_select_and_move_tabs_and_wrap_around() {
    let mut rig = named("abc", 36);
    for (keys, expected) in [
        ("C-tab", "[1 a] 2 b 3 c"),
        ("C-prior", "1 a 2 b [3 c]"),
        ("C-] (", "1 a [2 b] 3 c"),
        ("C-S-prior", "[1 b] 2 a 3 c"),
        ("C-] {", "1 a 2 c [3 b]"),
        ("M-2", "1 a [2 c] 3 b"),
    ] {
        rig.keys(keys);
        assert_eq!(bar(&mut rig), expected, "{keys}");
    }
}

#[test]
fn mouse_selects_reorders_and_closes_tabs() {
    let mut rig = named("abc", 36);
    rig.click(Button::Left, (14, 0));
    assert_eq!(bar(&mut rig), "1 a [2 b] 3 c");
    rig.select(1, (2, 0), (99, 3), NONE);
    assert_eq!(bar(&mut rig), "1 b 2 c [3 a]");
    rig.click(Button::WheelUp, (2, 0));
    rig.click(Button::Middle, (2, 0));
    assert_eq!(bar(&mut rig), "[1 c] 2 a");
    assert!(!rig.requests().iter().any(|request| matches!(request, Request::Paste(_))));
}

#[test]
fn closing_returns_to_the_tab_last_used() {
    let mut rig = named("abcd", 48);
    rig.keys("M-1 M-3 C-] W");
    assert_eq!(bar(&mut rig), "[1 a] 2 b 3 d");
    rig.keys("C-S-w");
    assert_eq!(bar(&mut rig), "1 b [2 d]");
}

#[test]
fn title_is_the_name_or_else_the_programs_title_or_else_the_program() {
    let mut rig = named("a", 48);
    rig.try_open(NEW_TAB, &["sh", "-ic", "read go; sleep 99; :"]).unwrap();
    assert_eq!(bar(&mut rig), "1 a [2 sh]");
    rig.keys("return");
    // No output says when the shell has started its command, so this goes by the timer.
    let deadline = Instant::now() + 30 * SECOND;
    while bar(&mut rig) != "1 a [2 sleep]" {
        assert!(Instant::now() < deadline);
        rig.keys("space");
        rig.now += SECOND;
    }
    rig.output("\x1b]2;me@desk: ~/a/very/long/path/to/src\x07");
    assert_eq!(bar(&mut rig), "1 a [2 …ry/long/path/to/src]");
    assert_eq!(rig.deadline(), None);

    rig.keys("C-] ,");
    rig.text("a long name of my very own");
    rig.keys("return");
    assert_eq!(bar(&mut rig), "1 a [2 a long name of my v…]");
    rig.keys("C-] , C-u return");
    assert_eq!(bar(&mut rig), "1 a [2 …ry/long/path/to/src]");
}

#[test]
fn name_stays_text() {
    let mut rig = named("ab", 48);
    rig.command("rename-tab x\x1b[2J\u{202e}").unwrap();
    assert_eq!(bar(&mut rig), "1 a [2 x\u{fffd}[2J\u{fffd}]");
}

#[test]
fn hidden_tab_is_marked_for_output_and_for_a_bell_until_it_is_shown() {
    let mut rig = named("abc", 36);
    // A shell redraws its prompt when the bar takes a row, and that is no news.
    rig.session.send_bytes(PaneId::FIRST, b"\rprompt").unwrap();
    rig.wait_for_pane(0, "prompt");
    assert_eq!(bar(&mut rig), "1 a 2 b [3 c]");

    rig.now += 2 * SECOND;
    rig.session.send_bytes(PaneId::FIRST, b".").unwrap();
    rig.wait_until(|rig| bar(rig) == "1 ● a 2 b [3 c]");
    rig.numbered(1).terminal().feed(b"\x07\n");
    rig.output("\x07\n");
    assert_eq!(bar(&mut rig), "1 ● a 2 ! b [3 c]");
    rig.keys("M-2 M-3");
    assert_eq!(bar(&mut rig), "1 ● a 2 b [3 c]");
}

#[test]
fn output_in_a_hidden_tab_changes_nothing_but_its_mark() {
    let mut rig = named("ab", 36);
    rig.numbered(0).terminal().feed(b"\n");
    rig.tick();
    let before = rig.regions();
    rig.numbered(0).terminal().feed(b"\x1b]11;red\x07\x1b[5mmore\r\nand more\r\n");
    rig.tick();
    assert_eq!(rig.regions(), before);
}

#[test]
fn fifty_tabs_scroll_with_counters_and_the_action_list_finds_one() {
    let mut rig = named("a", 50);
    for number in 2..=50 {
        rig.try_open(NEW_TAB, &["cat"]).unwrap();
        rig.command(&format!("rename-tab {}", if number == 17 { "Build Log" } else { "t" })).unwrap();
    }
    assert_eq!(bar(&mut rig), "‹47 48 t 49 t [50 t]");
    rig.click(Button::Left, (1, 0));
    assert_eq!(bar(&mut rig), "‹46 [47 t] 48 t 49 t 1›");

    rig.keys("C-] x");
    rig.text("build log");
    rig.keys("return");
    rig.numbered(0).terminal().feed(b"\x07");
    assert_eq!(bar(&mut rig), "‹16! [17 Build …] 18 t 19 t 31›");
}

#[test]
fn seats_in_different_tabs_each_give_theirs_its_size() {
    let mut rig = named("abc", 36);
    rig.resize(size(36, 6));
    rig.attach(Some("vt100"));
    rig.resize(size(30, 4));
    rig.keys("M-1");
    let sizes = [0, 1, 2].map(|number| rig.numbered(number).size());
    assert_eq!(sizes, [size(30, 3), size(30, 3), size(36, 5)]);
}
