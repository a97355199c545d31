//! Things that go wrong, and the shell that outlives them.

use crate::support::{Desk, Window, cell_color, check_failure, eventually_eq};

const NOTICE: [u8; 3] = [150, 32, 40];
const ECHO: &str = "stty raw -echo; printf ready; exec cat";

fn check_recovery_from(fault: &str) {
    let mut desk = Desk::new();
    desk.use_faulty_vulkan();
    let window = desk.open(&["--size", "20x2"], ECHO);
    window.expect_screen("20x2", "ready");

    for (key, screen) in [("a", "readya"), ("b", "readyab")] {
        desk.write(fault, "");
        desk.press(key);
        // The second failure comes from an attempt to recover.
        for _ in 0..2 {
            desk.wait_for_file("failed");
            std::fs::remove_file(desk.path("failed")).unwrap();
        }
        std::fs::remove_file(desk.path(fault)).unwrap();
        window.expect_screen("20x2", screen);
        let _ = std::fs::remove_file(desk.path("failed"));
    }
}

#[test]
fn lost_device_is_replaced() {
    check_recovery_from("lose-device");
}

#[test]
fn lost_surface_is_replaced() {
    check_recovery_from("lose-surface");
}

#[test]
fn without_vulkan_gl_is_used_and_without_either_the_packages_are_named() {
    let mut desk = Desk::new();
    desk.set("VK_ICD_FILENAMES", "/absent.json");
    desk.open(&["--size", "9x1"], ECHO).expect_screen("9x1", "ready");
    desk.set("__EGL_VENDOR_LIBRARY_FILENAMES", "/absent.json");
    check_failure(&mut desk.keycap(&["-e", "cat"]), 1, "install mesa-vulkan-drivers");
    check_failure(
        &mut desk.keycap(&["replay", "/dev/null", "--png", "a.png"]),
        1,
        "install mesa-vulkan-drivers",
    );
}

#[test]
fn tiny_and_huge_windows_keep_the_text() {
    for backend in ["vulkan", "gl"] {
        let mut desk = Desk::with_screen("5100x700x24");
        desk.set("WGPU_BACKEND", backend);
        let window = desk.open(&["--size", "20x3"], &format!("printf '中文 '; {ECHO}"));
        window.expect_screen("20x3", "中文 ready");
        window.set_cells(1, 1);
        window.expect_screen("1x1", "y");
        window.set_pixels(1, 1);
        eventually_eq(|| window.screenshot().into_raw(), [0xf0, 0xc6, 0x74]);

        window.set_cells(556, 2);
        window.expect_screen("556x2", "中文 ready");
        window.set_cells(20, 3);
        desk.press("x");
        window.expect_screen("20x3", "中文 readyx");
    }
}

/// The notice must be on the bottom row, and gone with the first key.
fn check_notice(window: &Window) {
    eventually_eq(|| cell_color(&window.screenshot(), 0, 5), NOTICE);
    window.desk.wait_for_file("input");
    window.desk.press("x");
    window.desk.expect_file("input", "x");
    eventually_eq(|| cell_color(&window.screenshot(), 0, 5), [0x16, 0x18, 0x1d]);
}

#[test]
fn missing_font_gives_a_notice_and_another_font() {
    let family = "font.family=No Such Font";
    let desk = Desk::new();
    check_notice(&desk.open_recording(&["--size", "60x6", "-o", family], ""));
    assert_ne!(desk.render(&["-o", family], "\x1b[?25lx"), desk.render(&["-o", family], "\x1b[?25l"));
}

#[test]
fn bad_config_gives_a_notice_and_the_defaults() {
    let desk = Desk::new();
    desk.write("bad.toml", "colors.background = '#ffffff'\nfont.sise = 30");
    check_notice(&desk.open_recording(&["--size", "60x6", "--config", "bad.toml"], ""));
}

#[test]
fn with_no_fonts_at_all_the_embedded_one_is_used() {
    let desk = Desk::new();
    desk.write("fonts.conf", "<fontconfig></fontconfig>");
    let mut keycap = desk.keycap(&["--size", "20x2", "-o", "font.family=monospace"]);
    let output = "plain \x1b[1mbold";
    desk.launch_recording(keycap.env("FONTCONFIG_FILE", desk.path("fonts.conf")), output)
        .expect_screen("20x2", output);
}
