//! Splitting, moving among the panes, resizing and zooming.

use cursor_icon::CursorIcon;

use super::*;

/// Panes 0 and 3 are on the left, and 1 and 2 on the right. Pane 3 has the focus.
fn grid() -> Rig {
    let mut rig = Rig::running("cat -v", size(21, 11));
    rig.open(RIGHT, "cat -v");
    rig.open(DOWN, "cat -v");
    rig.keys("C-S-left");
    rig.open(DOWN, "cat -v");
    rig
}

fn drag(rig: &mut Rig, from: (i32, i32), to: (i32, i32)) {
    assert_eq!(rig.select(1, from, to, NONE), None);
}

#[test]
fn dividers_join_and_on_a_tty_point_at_the_focused_pane() {
    let mut rig = grid();
    let window = rig.rows();
    assert_eq!(window[4..7], ["          │", "──────────┼──────────", "          │"]);
    rig.attach(Some("vt100"));
    let tty = rig.frame();
    assert_eq!(tty.lines[5].text(), "────▼─────┼──────────");
    assert_eq!(tty.lines[8].text(), "          ◀");
    let is_bold = |col: usize, row: usize| tty.lines[row].cells[col].style.attrs.contains(Attrs::BOLD);
    assert_eq!([is_bold(0, 5), is_bold(10, 10), is_bold(11, 5), is_bold(10, 4)], [true, true, false, false]);
}

#[test]
fn only_the_focused_pane_has_the_cursor_and_its_full_colours() {
    let mut rig = Rig::new(size(21, 3), "\x1b[38;2;200;200;200mx");
    let full = rig.frame().palette;
    rig.open(RIGHT, "cat");
    let regions = rig.regions().composite.regions;
    assert!(regions[0].frame.cursor.is_none() && regions[1].frame.cursor.is_some());
    assert!(regions[0].frame.palette.foreground < full.foreground && regions[1].frame.palette == full);
    assert_ne!(regions[0].frame.lines[0].cells[0].style.fg, Color::rgb([200; 3]));

    rig.reconfigure(|config| config.splits.fade = 0.0);
    assert_eq!(rig.regions().composite.regions[0].frame.palette, full);
    assert_eq!(rig.rows()[1], "          ▶");
}

#[test]
fn focus_goes_by_geometry_whichever_pane_was_used_last() {
    let mut rig = grid();
    for (keys, pane) in [("C-S-right", 2), ("C-S-up", 1), ("C-S-left", 0), ("C-] J", 3), ("C-] L", 2)] {
        rig.keys(keys);
        assert_eq!(rig.focused(), pane, "{keys}");
    }
    // The bottom left now reaches a little way up beside the top right, and was used later than the top left.
    rig.keys("M-S-down C-S-left C-S-right C-S-up C-S-left");
    assert_eq!(rig.focused(), 0);
}

#[test]
fn among_panes_that_face_it_focus_returns_to_the_one_last_used() {
    let mut rig = Rig::running("cat", size(21, 11));
    rig.open(RIGHT, "cat");
    rig.open(DOWN, "cat");
    rig.keys("C-S-left C-S-right");
    assert_eq!(rig.focused(), 2);
    rig.keys("C-S-up C-S-left C-S-right");
    assert_eq!(rig.focused(), 1);
    for pane in [2, 0, 1] {
        rig.keys("C-] tab");
        assert_eq!(rig.focused(), pane);
    }
}

#[test]
fn chord_with_nothing_to_do_goes_to_the_child() {
    let mut rig = Rig::running("cat -v", size(60, 3));
    rig.keys("C-next C-S-left M-1 M-S-up C-S-z C-S-next");
    rig.wait_for_top_row("^[[6;5~^[[1;6D^[1^[[1;4A^Z^[[6;6~");
    rig.open(NEW_TAB, "cat -v");
    rig.keys("M-3 C-] z C-] H x");
    rig.wait_for_pane(1, "^[3x");
}

#[test]
fn split_that_cannot_fit_is_refused_and_changes_nothing() {
    let mut rig = Rig::running("cat", size(50, 4));
    rig.keys("C-S-e");
    rig.see("there is no room to split this pane");
    assert!(matches!(rig.command("split down"), Err(ControlError::Open(OpenError::NoRoom))));
    assert!(matches!(rig.try_open(RIGHT, &["/absent"]), Err(OpenError::Child { .. })));
    assert_eq!((rig.areas(), rig.pane().size()), (vec![[0, 0, 50, 4]], size(50, 4)));
}

#[test]
fn divider_moves_alone_and_stops_where_a_pane_would_be_too_small() {
    let mut rig = Rig::running("cat", size(41, 5));
    rig.open(RIGHT, "cat");
    rig.open(RIGHT, "cat");
    let widths = |rig: &Rig| rig.areas().iter().map(|area| area[2]).collect::<Vec<_>>();
    assert_eq!(widths(&rig), [20, 10, 9]);
    rig.keys("M-S-left");
    assert_eq!(widths(&rig), [20, 8, 11]);
    drag(&mut rig, (20, 2), (5, 4));
    assert_eq!((widths(&rig), rig.focused()), (vec![5, 23, 11], 2));
    drag(&mut rig, (5, 2), (999, 0));
    assert_eq!(widths(&rig), [26, 2, 11]);
    rig.command("resize-pane right 99999999999999").unwrap();
    assert_eq!(widths(&rig), [26, 11, 2]);
    rig.keys("C-] =");
    assert_eq!(widths(&rig), [13, 13, 13]);
}

#[test]
fn divider_is_dragged_to_the_pointers_row_under_a_tab_bar() {
    let mut rig = Rig::running("cat", size(20, 12));
    rig.open(NEW_TAB, "cat");
    rig.open(DOWN, "cat");
    rig.requests();
    rig.mouse(MouseAction::Move, (3, 6), NONE);
    assert_eq!(rig.requests(), [Request::Pointer(CursorIcon::RowResize)]);
    drag(&mut rig, (3, 6), (9, 9));
    assert!(rig.rows()[9].starts_with("────"));
}

#[test]
fn balance_counts_the_panes_inside_a_split() {
    let mut rig = Rig::running("cat", size(32, 9));
    rig.open(RIGHT, "cat");
    rig.open(DOWN, "cat");
    rig.open(RIGHT, "cat");
    rig.keys("C-] =");
    assert_eq!(rig.areas(), [[0, 0, 10, 9], [11, 0, 21, 4], [11, 5, 10, 4], [22, 5, 10, 4]]);
}

#[test]
fn closed_pane_gives_its_cells_back_and_the_focus_stays_in_the_tab() {
    let mut rig = Rig::running("cat", size(41, 5));
    rig.open(RIGHT, "cat");
    let before = rig.areas();
    rig.open(RIGHT, "cat");
    rig.open(NEW_TAB, "cat");
    rig.keys("M-1 C-S-w");
    assert_eq!(rig.focused(), 1);
    rig.keys("M-2 C-S-w");
    assert_eq!((rig.areas(), rig.focused()), (before, 1));
}

#[test]
fn client_too_small_for_the_splits_shows_a_part_and_growing_restores_them() {
    let mut rig = grid();
    drag(&mut rig, (10, 1), (4, 1));
    let before = rig.areas();
    for small in [size(1, 1), size(2, 2), size(40, 2)] {
        rig.resize(small);
        assert_eq!(rig.frame().size, small);
    }
    assert_eq!(rig.rows()[1], " Part of 40x3, which these panes need");
    rig.resize(size(21, 11));
    assert_eq!(rig.areas(), before);
}

#[test]
fn zoom_fills_the_tab_and_leaves_the_other_panes_their_size() {
    let mut rig = grid();
    let before = rig.areas();
    rig.keys("C-S-z");
    assert_eq!((rig.pane().size(), rig.numbered(0).size()), (size(21, 11), size(10, 5)));
    assert_eq!(rig.rows()[0], "              zoomed");
    rig.output("a line that is long");
    assert_eq!(rig.rows()[0], "a line that is long");
    rig.keys("C-] z");
    assert_eq!(rig.areas(), before);
    rig.keys("C-S-z C-S-up");
    assert_eq!((rig.areas(), rig.focused()), (before, 0));
}

#[test]
fn split_while_zoomed_shows_the_new_pane() {
    let mut rig = grid();
    rig.keys("C-S-z");
    rig.open(RIGHT, "printf new; cat");
    rig.see("new");
    assert_eq!((rig.areas().len(), rig.focused()), (5, 4));
}

#[test]
fn zoom_takes_every_seat_of_its_tab_along() {
    let mut rig = grid();
    let first = rig.session.leader().unwrap();
    rig.attach(None);
    rig.keys("C-S-up C-S-z");
    assert_eq!(rig.on(first).focused(), 0);
}

#[test]
fn scrolling_one_pane_damages_one_row_of_it() {
    let mut rig = Rig::running("cat", size(21, 6));
    rig.output("1\r\n2\r\n3\r\n4\r\n5\r\n6");
    rig.open(RIGHT, "cat");
    rig.output("\x1b[?25la\r\nb\r\nc\r\nd\r\ne\r\nf");
    let before = rig.regions().composite;
    rig.output("\r\ng");
    let damage = rig.regions().composite.damage_since(&before);
    let spans = vec![Span { row: 5, cols: 0..10 }];
    assert_eq!(damage[1], Damage::Partial { scroll: Some(Scroll { rows: 0..6, up: 1 }), spans });
    assert!(damage[0].is_empty() && damage[2].is_empty());
}

#[test]
fn each_pane_has_its_own_palette_images_history_and_modes() {
    let mut rig = Rig::configured(&["splits.fade=0"], "cat -v", size(61, 3));
    let plain = rig.frame().palette;
    rig.output("old\r\n\n\n\x1b]11;#102030\x07\x1b[?1h");
    rig.open(RIGHT, "cat -v");
    rig.output("\x1b_Ga=T,f=24,s=1,v=1,c=1,r=1,C=1,q=2;AQID\x1b\\");
    let regions = rig.regions().composite.regions;
    assert_eq!(
        [regions[0].frame.palette.background, regions[1].frame.palette.background],
        [[16, 32, 48], plain.background]
    );
    let flat = rig.frame();
    assert_eq!(
        [flat.lines[0].cells[0].style.bg, flat.lines[0].cells[31].style.bg],
        [Color::rgb([16, 32, 48]), Color::DEFAULT]
    );
    assert_eq!(flat.lines[0].tiles.iter().map(|(col, _)| *col).collect::<Vec<_>>(), [31]);

    rig.keys("up C-] C-j t y p e d C-S-left up");
    rig.see("^[OA");
    rig.see("^[[Atyped");
    rig.keys("C-] [ g");
    let rows = rig.rows();
    assert!(
        rows[0].starts_with("old") && rows[2].starts_with(" copy") && rows[2].ends_with("│ line"),
        "{rows:#?}"
    );
}

#[test]
fn pager_holds_back_its_own_pane_alone() {
    let mut rig = Rig::running("cat", size(101, 4));
    rig.open(RIGHT, "head -c 1 >/dev/null; stty sane; seq 99; cat");
    rig.keys("C-] p x");
    rig.see("**MORE**");
    rig.keys("C-S-left q space q");
    rig.wait_for_pane(0, "q q");
    assert!(rig.numbered(1).paused_at().is_some() && !rig.numbered(0).is_pager_enabled());
}

#[test]
fn output_cannot_resize_a_client_that_has_other_panes() {
    let mut rig = Rig::configured(&["security.allow=['resize']"], "cat", size(41, 5));
    rig.open(RIGHT, r"printf '\033[8;9;90tafter'; cat");
    rig.see("after");
    assert!(!rig.requests().iter().any(|request| matches!(request, Request::Resize(_))));
    assert_eq!(rig.pane().size(), size(20, 5));
}

#[test]
fn panic_clears_one_pane_and_no_other() {
    let mut rig = Rig::new(size(121, 4), "kept");
    rig.open(RIGHT, "printf lost; head -c 1 >/dev/null; printf 'panic in pty'; cat");
    rig.see("lost");
    rig.expects_panic = true;
    rig.keys("x");
    rig.see("cleared after an internal error");
    rig.keys("y");
    rig.wait_for_pane(1, "y");
    rig.wait_for_pane(0, "kept");
}
