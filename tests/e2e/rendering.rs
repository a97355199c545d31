//! What the window shows.

use x11rb::protocol::xproto::ConnectionExt;

use crate::support::{Desk, cell_color, eventually, expect_corner};

pub const SAMPLE: &str =
    "\x1b[48;2;1;128;254m \x1b[m plain \x1b[1mbold \x1b[0;3mitalic\x1b[m\r\n中文 😀 ┌─┐ \x1b[4:3mcurl\x1b[m";

#[test]
fn window_equals_the_offscreen_picture_while_scrolling_on_either_backend() {
    for backend in ["vulkan", "gl"] {
        let mut desk = Desk::new();
        desk.set("WGPU_BACKEND", backend);
        let mut output = format!("\r\n\r\n1\r\n2\r\n3\r\n{SAMPLE}");
        desk.write("output", &output);
        let window = desk.open(&["--size", "20x6"], "cat output; exec cat >/dev/null");
        window.expect_screen("20x6", &output);
        assert_eq!(cell_color(&window.screenshot(), 0, 4), [1, 128, 254]);
        for line in ["a", "b"] {
            desk.type_text(&format!("\n{line}"));
            output += &format!("\r\n{line}");
            window.expect_screen("20x6", &output);
        }
    }
}

#[test]
fn scale_enlarges_the_font_and_the_padding_and_keeps_the_grid() {
    for (scale, points, padding) in [("2", "22", "8"), ("1.5", "16.5", "6"), ("1.25", "13.75", "5")] {
        let mut desk = Desk::new();
        desk.set("WINIT_X11_SCALE_FACTOR", scale);
        let window = desk.open_recording(&["--size", "20x3"], SAMPLE);
        let (font, padding) = (format!("font.size={points}"), format!("window.padding={padding}"));
        expect_corner(
            || window.screenshot(),
            &desk.render(&["--size", "20x3", "-o", &font, "-o", &padding], SAMPLE),
        );
    }
}

#[test]
fn zoom_changes_the_grid_and_comes_back() {
    let desk = Desk::new();
    let script = "trap 'stty size >size' WINCH; echo text; : >ready; while :; do sleep 1000 & wait; done";
    let window = desk.open(&["--size", "40x10"], script);
    desk.wait_for_file("ready");
    for (keys, size) in [("ctrl+plus", "9 36\n"), ("ctrl+minus ctrl+minus", "10 45\n"), ("ctrl+0", "10 40\n")]
    {
        desk.press(keys);
        desk.expect_file("size", size);
    }
    window.expect_screen("40x10", "text\r\n");
}

#[test]
fn resizing_reflows_the_text() {
    let desk = Desk::new();
    let text = "a line that is long enough to wrap 中文\r\n$ ";
    let window = desk.open_recording(&["--size", "50x4"], text);
    window.expect_screen("50x4", text);
    for (cols, rows) in [(12, 3), (30, 6), (50, 4)] {
        window.set_cells(cols, rows);
        window.expect_screen(&format!("{cols}x{rows}"), text);
    }
}

#[test]
fn exposed_window_is_drawn_again() {
    let desk = Desk::new();
    let window = desk.open_recording(&["--size", "9x2"], "text\x1b[?25l");
    window.expect_screen("9x2", "text\x1b[?25l");
    desk.x.unmap_window(window.id).unwrap().check().unwrap();
    desk.x.map_window(window.id).unwrap().check().unwrap();
    window.expect_screen("9x2", "text\x1b[?25l");
}

#[test]
fn update_that_is_never_finished_shows_after_the_timeout() {
    let desk = Desk::new();
    desk.open_recording(&["--size", "9x2"], "\x1b[?2026hlate").expect_screen("9x2", "late");
}

#[test]
fn idle_window_never_wakes() {
    let desk = Desk::new();
    let window = desk.open_recording(&["--size", "9x2"], "idle");
    window.expect_screen("9x2", "idle");
    window.expect_rest();
}

#[test]
fn flood_still_shows_frames_and_takes_keys() {
    let desk = Desk::new();
    let mut window = desk.open(&["--size", "20x5"], "exec seq inf");
    let mut seen = Vec::new();
    eventually(|| {
        seen.push(window.screenshot());
        seen.dedup();
        (seen.len() > 5).then_some(()).ok_or("the picture stands still".into())
    });
    desk.press("ctrl+c");
    assert_eq!(window.process.exit_code(), Some(130));
}
