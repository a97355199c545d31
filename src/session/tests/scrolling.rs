use super::*;

fn numbered() -> Rig {
    let lines: String = (1..=100).map(|number| format!("\r\n{number}")).collect();
    Rig::new(size(30, 10), &lines[2..])
}

#[test]
fn touchpad_scrolls_by_rows_and_reports_by_notches() {
    let mut rig = numbered();
    let swipe = |rig: &mut Rig, button, rows| {
        for _ in 0..rows {
            rig.mouse(MouseAction::Scroll(button), (0, 0), NONE);
        }
    };
    swipe(&mut rig, Button::WheelUp, 2);
    assert_eq!(rig.rows()[0], "89");
    swipe(&mut rig, Button::WheelDown, 2);

    rig.output("\x1b[?1049h\x1b[H");
    swipe(&mut rig, Button::WheelUp, 1);
    rig.output("\x1b[?1000;1006h");
    swipe(&mut rig, Button::WheelUp, 5);
    swipe(&mut rig, Button::WheelDown, 2);
    rig.keys("x");
    rig.wait_for_top_row("^[[A^[[<64;1;1Mx");
}

#[test]
fn indicator_can_be_dragged_through_the_whole_history() {
    let mut rig = numbered();
    rig.keys("C-S-k");
    rig.mouse(MouseAction::Press(Button::Left), (29, 9), NONE);
    assert_eq!(rig.rows()[0], "90");
    for (at, expected) in [((29, 5), "50"), ((3, -7), "1"), ((40, 30), "91"), ((29, 8), "80")] {
        rig.mouse(MouseAction::Move, at, NONE);
        assert_eq!(rig.rows()[0], expected);
    }
    rig.mouse(MouseAction::Release(Button::Left), (29, 8), NONE);
    rig.mouse(MouseAction::Move, (29, 2), NONE);
    assert_eq!((rig.rows().remove(0), rig.copied()), ("80".into(), None));

    rig.click(Button::Left, (29, 0));
    assert_eq!(rig.rows()[0], "1");

    // With no indicator, the last column is text.
    rig.keys("C-S-end");
    assert_eq!(rig.select(1, (29, 0), (0, 0), NONE).as_deref(), Some("91"));
}
