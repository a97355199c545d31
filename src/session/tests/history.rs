//! The actions on the whole history.

use super::*;

#[test]
fn select_all_copies_the_history_with_its_tabs() {
    let mut rig = Rig::new(size(12, 3), "one\ttwo\r\na line that wraps\r\n3\r\n4\r\n");
    rig.keys("C-] a C-S-c");
    assert_eq!(rig.copied().as_deref(), Some("one\ttwo\na line that wraps\n3\n4"));
    rig.keys("C-] C C-] a C-S-c");
    assert_eq!(rig.copied().as_deref(), Some("3\n4"));
}

#[test]
fn a_rectangle_copies_tabs_as_spaces_and_search_finds_them_so() {
    let mut rig = Rig::new(size(12, 4), "a\tb\r\n");
    assert_eq!(rig.select(1, (0, 0), (9, 0), Mods::META).as_deref(), Some("a       b"));
    assert_eq!(rig.select(1, (0, 0), (9, 0), NONE).as_deref(), Some("a\tb"));
    assert_eq!(rig.select(1, (3, 0), (9, 0), NONE).as_deref(), Some("\tb"));
    rig.output(&"filler\r\n".repeat(9_500));
    rig.keys("C-S-f");
    rig.text("a       b");
    while rig.deadline().is_some() {
        rig.tick();
    }
    assert!(rig.rows().contains(&"a       b".into()), "{:?}", rig.rows());
}

#[test]
fn keys_scroll_by_a_line() {
    let mut rig = Rig::new(size(9, 2), "1\r\n2\r\n3\r\n4");
    rig.keys("C-S-k C-] C-y");
    assert_eq!(rig.rows(), ["1", "2"]);
    rig.keys("C-S-j");
    assert_eq!(rig.rows(), ["2", "3"]);
}

#[test]
fn history_opens_in_the_editor_or_the_pager_at_the_line_in_view() {
    let show = r#"sh -c 'echo "$0 $1"; cat "$2"; exec cat' "#;
    for (variables, keys, expected) in [
        (format!(r#"VISUAL="",EDITOR='''{show}editor''',PAGER="false""#), "C-] e", "editor +2"),
        (format!(r#"VISUAL="",EDITOR="",PAGER='''{show}pager'''"#), "C-] e", "pager +2"),
        (format!(r#"VISUAL="false",PAGER='''{show}pager'''"#), "C-] h", "pager +2"),
    ] {
        let mut rig = Rig::configured(&[&format!("child.env={{{variables}}}")], "cat", size(12, 9));
        rig.output("a\tb\r\na line that wraps\r\n\r\n\r\n\r\n\r\n\r\n\r\n\r\nend");
        rig.keys(keys);
        rig.wait_until(|rig| {
            rig.tick();
            let mut terminal = rig.pane().terminal();
            let rows = rows_to_print(&mut terminal, true);
            let text: Vec<String> = plain_rows(&mut terminal, rows).filter(|row| !row.is_empty()).collect();
            text == [expected, "a       b", "a line that", "wraps", "end"]
        });
    }
}

#[test]
fn clearing_the_screen_does_not_stop_the_pager() {
    let mut rig = Rig::configured(
        &["pager.enabled=true"],
        r"head -c1 >/dev/null; printf 'a\r\nb\033[H\033[2Jclean'; cat",
        size(30, 5),
    );
    rig.keys("x");
    rig.wait_for_top_row("clean");
    assert_eq!(rig.pane().paging(), None);
}
