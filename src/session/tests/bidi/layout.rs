//! Columns, windows and images, and programs that put text in order themselves.

use super::*;

const ALTERNATE: &str = "\x1b[?1049h";

#[test]
fn columns_never_swap() {
    check(size(20, 1), "AB\tCD", ["BA      DC"]);
    check(size(20, 1), "AB │  1 CD", ["BA │  1 DC"]);
    check(size(20, 2), "AB |  1 CD\r\nEF |", ["BA |  1 DC", "FE |"]);
}

#[test]
fn bar_by_itself_is_text() {
    check(size(20, 2), "AB | CD\r\n|", ["DC | BA", "|"]);
}

#[test]
fn bar_is_matched_by_one_that_is_out_of_sight() {
    check(size(20, 1), "   |\r\nAB | CD", ["BA | DC"]);
}

#[test]
fn gutter_of_a_wrapped_row_stays() {
    check(size(7, 2), "  1 ABC    DE", ["  1 CBA", "    ED"]);
}

#[test]
fn text_goes_round_an_image_unless_that_is_behind_it() {
    let image = |z: i32| format!("\x1b_Ga=T,f=24,s=1,v=1,c=1,r=1,C=1,z={z};AAAA\x1b\\");
    for (z, expected) in [(0, "A DCB"), (-1, "DCB A")] {
        let frame = still_frame(&mut fed(size(9, 1), format!("א{} בגד", image(z))), &Config::default());
        assert_eq!(seen_in(&frame), [expected]);
        assert_eq!(frame.lines[0].tiles.iter().map(|(col, _)| *col).collect::<Vec<_>>(), [1]);
    }
}

fn screen(rows: &[String]) -> String {
    format!("{ALTERNATE}{}", rows.join("\r\n"))
}

#[test]
fn screen_that_is_filled_from_the_right_is_left_alone() {
    let rows = ["CBA", "ED", "~"].map(|text| format!("{text:>20}"));
    check(size(20, 4), &screen(&rows), [&rows[0], &rows[1], &rows[2]]);
    // A shell's output is no such layout.
    assert_eq!(seen_in(&still(size(20, 4), &rows.join("\r\n")))[0].trim(), "ABC");
}

#[test]
fn each_window_is_judged_by_itself() {
    let beside = ["AB", "CD", "~"].map(|text| format!("{text:<15}|{text:>15}"));
    assert_eq!(seen_in(&still(size(31, 4), &screen(&beside)))[0], format!("{:<15}|{:>15}", "BA", "AB"));

    let status = format!("\x1b[7m{:<20}\x1b[m", "EF");
    let above =
        [format!("{:>20}", "AB"), format!("{:>20}", "~"), status, "CD".into(), "~".into(), "~".into()];
    check(size(20, 7), &screen(&above), [&above[0], &above[1], "FE", "DC", "~", "~"]);
}

#[test]
fn full_rows_behind_a_gutter_are_no_sign_of_that() {
    let rows = ["  1 ABCDEFGHIJKLMNOP", "    ABCDEFGHIJKLMNOP", "    ABCDEFGHIJKLMNOP"].map(String::from);
    assert_eq!(seen_in(&still(size(20, 4), &screen(&rows)))[0], "  1 PONMLKJIHGFEDCBA");
}

#[test]
fn selection_does_not_change_the_order() {
    // A tty shows a selection in reverse video, as a status line is.
    let rows = ["CBA", "ED", "~"].map(|text| format!("{text:>20}"));
    let mut rig = showing(size(20, 4), &screen(&rows));
    rig.attach(Some("xterm"));
    rig.select(1, (0, 0), (5, 3), NONE);
    assert_eq!(seen(&mut rig), rows);
}

#[test]
fn exempt_program_has_the_screen_but_not_the_history() {
    let mut rig = Rig::configured(&["unicode.bidi-exempt=['sh', 'cat']"], "cat", size(20, 2));
    rig.output(&hebrew("AB\r\nCD\r\n"));
    assert_eq!(seen(&mut rig), ["CD"]);
    rig.click(Button::WheelUp, (0, 0));
    assert_eq!(seen(&mut rig), ["BA", "CD"]);
    rig.reconfigure(|config| config.unicode.bidi_exempt = vec!["s".into()]);
    assert_eq!(seen(&mut rig), ["BA", "DC"]);
}

#[test]
fn exempt_program_that_has_not_taken_the_tty_changes_nothing() {
    let child = "stty icanon; echo cooked; cat";
    let mut rig = Rig::configured(&["unicode.bidi-exempt=['sh', 'cat']"], child, size(20, 2));
    rig.see("cooked");
    rig.output(&hebrew("\rAB"));
    assert_eq!(seen(&mut rig)[1], "BA");
    rig.output(&hebrew("\x1b[?1049h\x1b[HAB"));
    assert_eq!(seen(&mut rig), ["AB"]);
}
