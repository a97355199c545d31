use super::*;

/// The cell at which an item starts.
fn item(rig: &mut Rig, label: &str) -> Option<(i32, i32)> {
    rig.rows().iter().zip(0..).find_map(|(text, row)| Some((text.find(label)? as i32, row)))
}

#[test]
fn right_click_opens_a_menu_that_keeps_the_selection() {
    let mut rig = Rig::configured(&["bind.global.mouse-3=menu"], "cat -v", size(50, 20));
    rig.output("word http://a.test");
    rig.select(2, (1, 0), (1, 0), NONE);
    rig.click(Button::Right, (1, 0));
    assert_eq!(item(&mut rig, "Copy link"), None);
    assert_eq!(rig.rows()[1], "   Copy          C-S-c");
    rig.click(Button::Left, (3, 1));
    assert_eq!((rig.copied().as_deref(), item(&mut rig, "Paste")), (Some("word"), None));

    // A drag from the opening press chooses too.
    rig.mouse(MouseAction::Press(Button::Right), (9, 0), NONE);
    let at = item(&mut rig, "Copy link").unwrap();
    rig.mouse(MouseAction::Move, at, NONE);
    rig.mouse(MouseAction::Release(Button::Right), at, NONE);
    assert_eq!(rig.copied().as_deref(), Some("http://a.test"));

    // A click beside it, or another key, only closes it.
    rig.click(Button::Right, (49, 19));
    assert!(item(&mut rig, "All actions").is_some());
    rig.click(Button::Left, (0, 0));
    rig.keys("C-] m x y");
    rig.wait_for_top_row("word http://a.testy");
}

#[test]
fn menu_works_from_the_keyboard_at_any_size() {
    for (cols, rows) in [(40, 20), (9, 3), (1, 1)] {
        let mut rig = Rig::new(size(cols, rows), "a");
        rig.keys("C-] m up");
        assert_eq!(item(&mut rig, "All").is_some(), cols > 1);
        rig.keys("down down j return C-S-c");
        assert_eq!(rig.copied().as_deref(), Some("a"));
    }
}

#[test]
fn menu_stays_inside_any_frame_wherever_it_opens() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut rig = Rig::new(size(9, 3), "中文 http://a.test");
    for _ in 0..300 {
        rig.resize(size(rng.usize(1..40), rng.usize(1..16)));
        rig.mouse(MouseAction::Move, (rng.i32(-2..45), rng.i32(-2..20)), NONE);
        if rng.bool() {
            rig.command("menu").unwrap();
        }
        assert!(properties::is_whole(&rig.frame()));
    }
}
