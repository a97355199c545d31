//! Keycap's own text is put in order once, and leaves the order of what it covers alone.

use super::super::source::{among, stop};
use super::*;

#[test]
fn edited_line_is_ordered_with_its_prompt_across_rows() {
    let mut rig = Rig::configured(&["line-mode.enabled=true"], "cat", size(8, 4));
    rig.output(&hebrew("A> "));
    rig.text(&hebrew("BCDE.1 2"));
    assert_eq!(seen(&mut rig)[..2], [".EDCB <A", "2 1"]);
    rig.keys("C-a");
    assert_eq!(rig.cursor(), (4, 0));
}

#[test]
fn preedit_is_ordered_by_itself() {
    let mut rig = showing(size(20, 2), "AB ");
    rig.input(Input::Preedit(hebrew("CD")));
    assert_eq!(seen(&mut rig), ["BA DC"]);
    assert_eq!(rig.cursor(), (5, 0));
}

#[test]
fn search_finds_logical_text_and_its_count_stays_at_the_end() {
    let mut rig = showing(size(40, 3), "ABC DE");
    rig.keys("C-] /");
    rig.text(&hebrew("AB"));
    rig.see("1 of 1");
    assert_eq!(seen(&mut rig), ["ED CBA", "", " copy  search up: BA  1 of 1"]);
    assert_eq!(rig.cursor(), (5, 0));
}

#[test]
fn message_and_the_pane_under_it_are_each_ordered_once() {
    let mut rig = showing(size(20, 3), "ABC");
    rig.session.notify(&hebrew("DE FG"));
    let frame = rig.frame();
    assert_eq!(seen_in(&frame), ["CBA", "", "keycap: GF ED"]);
    assert!(frame.lines[0].cells.iter().all(|cell| cell.style.attrs.is_empty()));
}

#[test]
fn tabs_keep_their_places() {
    let mut rig = Rig::new(size(30, 3), "\x1b]2;אב\x07");
    rig.attach(Some("xterm"));
    rig.open(NEW_TAB, "cat");
    rig.output("\x1b]2;גד\x07");
    assert_eq!(seen(&mut rig)[0].split_whitespace().collect::<Vec<_>>(), ["1", "BA", "2", "DC"]);
}

#[test]
fn label_of_a_hint_reads_from_the_left() {
    let link = |index| format!("\x1b]8;;http://a.test/{index}\x07אבג\x1b]8;;\x07\r\n");
    let mut rig = Rig::new(size(20, 30), &(0..27).map(link).collect::<String>());
    rig.keys("C-] u");
    assert_eq!(seen(&mut rig)[25], "Cas");
}

#[test]
fn source_view_orders_its_text_beside_the_gutter() {
    let source = hebrew("AB CDE\nx\n");
    let (mut rig, _directory) = among(&[("a.txt", source.as_bytes())], &[], size(40, 24));
    stop(&mut rig, "a.txt:2");
    rig.see("=>   2 x");
    assert_eq!(seen(&mut rig)[1], "     1 EDC BA");
    assert_eq!(capitals(&rig.select(1, (7, 1), (9, 1), NONE).unwrap()), "DE");
    assert_eq!(rig.cursor(), (7, 1));

    let (companion, _) = rig.session.tabs[0].shown_panes().next().unwrap();
    assert!(rig.session.screen_matches(companion, &regex::Regex::new(&hebrew("1 AB CDE")).unwrap()));
}
