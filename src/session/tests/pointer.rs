use super::*;

const TEXT: &str = "ls (a/b.rs) wrapping\r\n中文 x   \r\nlast";

#[track_caller]
fn check_selection(clicks: usize, from: (i32, i32), to: (i32, i32), mods: Mods, expected: &str) {
    assert_eq!(Rig::new(size(15, 4), TEXT).select(clicks, from, to, mods).as_deref(), Some(expected));
}

#[test]
fn drag_selects_characters_in_either_direction() {
    check_selection(1, (1, 0), (5, 0), NONE, "s (a");
    check_selection(1, (2, 3), (12, 0), NONE, "wrapping\n中文 x\nla");
}

#[test]
fn half_a_wide_character_selects_all_of_it() {
    check_selection(1, (1, 2), (3, 2), NONE, "中文");
}

#[test]
fn double_click_selects_words_across_a_wrap() {
    check_selection(2, (6, 0), (6, 0), NONE, "a/b.rs");
    check_selection(2, (1, 1), (1, 1), NONE, "wrapping");
    check_selection(2, (1, 0), (5, 0), NONE, "ls (a/b.rs");
    check_selection(2, (3, 2), (3, 2), NONE, "中文");
}

#[test]
fn triple_click_selects_the_whole_line() {
    check_selection(3, (0, 1), (0, 1), NONE, "ls (a/b.rs) wrapping\n");
}

#[test]
fn control_or_meta_selects_a_block() {
    check_selection(1, (4, 0), (2, 3), Mods::CTRL, " (\nin\n文\nst");
    check_selection(1, (0, 0), (2, 1), Mods::META, "ls\npp");
}

#[test]
fn click_selects_nothing_and_right_click_moves_the_nearer_end() {
    let mut rig = Rig::new(size(15, 4), "0123456789");
    assert_eq!(rig.select(1, (3, 0), (3, 0), NONE), None);
    rig.select(1, (3, 0), (7, 0), NONE);
    rig.mouse(MouseAction::Press(Button::Right), (1, 0), NONE);
    rig.mouse(MouseAction::Release(Button::Right), (1, 0), NONE);
    assert_eq!(rig.copied().unwrap(), "123456");
}

#[test]
fn selection_follows_its_text_and_goes_when_that_changes() {
    let mut rig = Rig::new(size(5, 2), "\r\nab");
    let selected =
        |rig: &mut Rig| rig.frame().lines.iter().position(|line| line.cells[0].style.bg != Color::DEFAULT);
    rig.select(2, (0, 1), (0, 1), NONE);
    rig.output("\r\ncd");
    assert_eq!(selected(&mut rig), Some(0));
    rig.output("\x1b[HX");
    assert_eq!(selected(&mut rig), None);
}

#[test]
fn drag_held_above_the_window_scrolls_the_history() {
    let mut rig = Rig::new(size(5, 2), "a\r\nb\r\nc\r\nd");
    rig.mouse(MouseAction::Press(Button::Left), (1, 1), NONE);
    rig.mouse(MouseAction::Move, (0, -1), NONE);
    for top in ["b", "a"] {
        rig.now = rig.deadline().unwrap();
        assert_eq!(rig.rows()[0], top);
    }
    rig.mouse(MouseAction::Release(Button::Left), (0, -1), NONE);
    assert_eq!((rig.copied().unwrap().as_str(), rig.deadline()), ("a\nb\nc\nd", None));
}

#[test]
fn each_tracking_mode_reports_its_own_events() {
    let modes = [
        (9, "^[[<0;2;1M"),
        (1000, "^[[<16;2;1M^[[<16;3;1m"),
        (1002, "^[[<16;2;1M^[[<48;3;1M^[[<16;3;1m"),
        (1003, "^[[<35;2;1M^[[<16;2;1M^[[<48;3;1M^[[<16;3;1m"),
    ];
    for (mode, expected) in modes {
        let mut rig = Rig::new(size(60, 2), &format!("\x1b[?{mode};1006h"));
        rig.mouse(MouseAction::Move, (1, 0), NONE);
        assert_eq!(rig.select(1, (1, 0), (2, 0), Mods::CTRL), None);
        rig.key('.', NONE);
        rig.wait_for_top_row(&format!("{expected}."));
    }
}

#[test]
fn shift_selects_while_the_child_has_the_mouse() {
    assert_eq!(Rig::new(size(9, 2), "abc\x1b[?1000h").select(1, (0, 0), (2, 0), Mods::SHIFT).unwrap(), "ab");
}

#[test]
fn wheel_presses_arrows_on_the_alternate_screen() {
    let mut rig = Rig::new(size(20, 2), "\x1b[?1049h\x1b[?1h");
    rig.mouse(MouseAction::Press(Button::WheelDown), (0, 0), NONE);
    rig.wait_for_top_row("^[OB^[OB^[OB");
}

#[test]
fn word_on_the_alternate_screen_does_not_run_into_the_history() {
    let mut rig = Rig::new(size(3, 1), "abcd\x1b[?1049h\x1b[Hx");
    assert_eq!(rig.select(2, (0, 0), (0, 0), NONE).unwrap(), "x");
}

fn click(rig: &mut Rig, button: Button, mods: Mods) {
    rig.mouse(MouseAction::Press(button), (0, 0), mods);
    rig.mouse(MouseAction::Release(button), (0, 0), mods);
}

#[test]
fn program_with_the_mouse_gets_a_bound_click_unless_shift_is_held() {
    let mut rig = Rig::configured(&["bind.global.mouse-3={send='R'}"], "cat -v", size(60, 2));
    click(&mut rig, Button::Right, NONE);
    rig.wait_for_top_row("R");
    rig.output("\x1b[?1000;1006h");
    click(&mut rig, Button::Right, NONE);
    click(&mut rig, Button::Right, Mods::SHIFT);
    rig.wait_for_top_row("R^[[<2;1;1M^[[<2;1;1mR");
}

#[test]
fn translated_button_is_pressed_and_released_as_the_other_one() {
    let settings = ["keys.translate.mouse-3=mouse-1", "keys.translate.mouse-8=a"];
    let mut rig = Rig::configured(&settings, "cat -v", size(60, 2));
    rig.output("\r\nword\x1b[H");
    rig.mouse(MouseAction::Press(Button::Right), (0, 1), NONE);
    rig.mouse(MouseAction::Move, (3, 1), NONE);
    rig.mouse(MouseAction::Release(Button::Right), (3, 1), NONE);
    assert_eq!(rig.copied().unwrap(), "wor");
    rig.output("\x1b[?1000;1006h");
    click(&mut rig, Button::Right, Mods::CTRL);
    click(&mut rig, Button::Back, NONE);
    rig.wait_for_top_row("^[[<16;1;1M^[[<16;1;1ma");
}

#[test]
fn selecting_leaves_a_prefix_waiting_and_any_other_click_sends_it_first() {
    let mut rig = Rig::configured(&["bind.global.mouse-3={send='R'}"], "cat -v", size(60, 2));
    rig.output("\r\nword\x1b[H");
    rig.keys("C-]");
    rig.select(2, (0, 1), (0, 1), NONE);
    rig.keys("c");
    assert_eq!(rig.requests(), [Request::Copy(ClipboardKind::Clipboard, "word".into())]);
    rig.keys("C-]");
    click(&mut rig, Button::Right, NONE);
    rig.wait_for_top_row("^]R");
}

#[test]
fn ctrl_wheel_zooms_and_a_click_can_be_described() {
    let mut rig = Rig::new(size(60, 8), "");
    rig.mouse(MouseAction::Press(Button::WheelUp), (0, 0), Mods::CTRL);
    assert_eq!(rig.requests(), [Request::FontSize(12.0)]);
    rig.keys("C-] k");
    click(&mut rig, Button::Middle, NONE);
    assert_eq!(rig.rows()[7], "result           mouse-2 runs paste-primary (bind.global)");
    assert_eq!(rig.requests(), [Request::Pointer(cursor_icon::CursorIcon::Default)]);
}
