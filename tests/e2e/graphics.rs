//! Choosing a graphics adapter, and drivers that let the window down.

use crate::support::{Desk, Process, check_lacks, eventually_eq, expect_picture, see};

const ECHO: [&str; 6] = ["--size", "20x2", "-e", "sh", "-c", "stty raw -echo; printf ready; exec cat"];

fn last_choice(desk: &Desk) -> String {
    desk.read("log").lines().rfind(|line| line.contains("chose adapter")).unwrap_or_default().into()
}

#[test]
fn adapter_that_cannot_present_is_left_for_the_next() {
    let mut desk = Desk::new();
    desk.use_faulty_vulkan();
    desk.set("WGPU_BACKEND", "vulkan,gl");
    for fault in ["refuse-swapchain", "lose-surface"] {
        desk.write(fault, "");
        let window = desk.launch(&mut desk.logging_keycap(&ECHO));
        window.expect_screen("20x2", "ready");
        assert!(last_choice(&desk).contains("on Gl"), "{}", desk.read("log"));
        std::fs::remove_file(desk.path("failed")).unwrap();
        std::fs::remove_file(desk.path(fault)).unwrap();
        drop(window);
        eventually_eq(|| desk.windows().len(), 0);
    }
}

#[test]
fn adapter_that_has_worked_is_waited_for_and_left_only_if_it_stays_away() {
    let mut desk = Desk::new();
    desk.use_faulty_vulkan();
    desk.set("WGPU_BACKEND", "vulkan,gl");
    let window = desk.launch(&mut desk.logging_keycap(&["--size", "40x2", "-e", "sh", "-c", ECHO[5]]));
    let mut shown = "ready".to_owned();
    window.expect_screen("40x2", &shown);
    let absences = || desk.read("log").matches("did not restart").count();
    for (fault, comes_back) in [("refuse-device", true), ("hide-adapters", true), ("hide-adapters", false)] {
        // These frames are the proof that the adapter works.
        for _ in 0..8 {
            desk.press("a");
            shown += "a";
            window.expect_screen("40x2", &shown);
        }
        let earlier = absences();
        desk.write(fault, "");
        desk.write("lose-device", "");
        desk.press("b");
        shown += "b";
        eventually_eq(|| absences() > earlier, true);
        std::fs::remove_file(desk.path("lose-device")).unwrap();
        if comes_back {
            std::fs::remove_file(desk.path(fault)).unwrap();
        }
        window.expect_screen("40x2", &shown);
        let backend = if comes_back { "on Vulkan" } else { "on Gl" };
        assert!(last_choice(&desk).contains(backend), "{}", desk.read("log"));
    }
}

#[test]
fn first_child_knows_the_window_that_replaces_a_translucent_one() {
    let mut desk = Desk::new();
    desk.set("WGPU_BACKEND", "vulkan");
    desk.set("VK_ICD_FILENAMES", format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH));
    let script = "echo $WINDOWID $(stty size) >first; exec cat";
    let args = ["--size", "30x5", "-o", "window.opacity=0.6", "-e", "sh", "-c", script];
    let _process = Process::spawn(&mut desk.logging_keycap(&args));
    see(|| desk.read("log"), "install libegl1");
    eventually_eq(|| desk.windows().len(), 1);
    desk.expect_file("first", &format!("{} 5 30\n", desk.windows()[0]));
}

#[test]
fn redraw_mends_textures_that_were_lost_without_an_error() {
    let mut desk = Desk::new();
    desk.use_faulty_vulkan();
    let window = desk.launch(&mut desk.keycap(&ECHO));
    window.expect_screen("20x2", "ready");
    let without_glyph = desk.render(&["--size", "20x2"], "ready ");
    desk.write("lose-uploads", "");
    desk.press("x");
    expect_picture(|| window.screenshot(), &without_glyph);
    std::fs::remove_file(desk.path("lose-uploads")).unwrap();
    let (session, _) = desk.only_session();
    desk.ctl(&session, &["action", "redraw"]);
    window.expect_screen("20x2", "readyx");
}

#[test]
fn adapter_is_chosen_by_name_and_an_unknown_name_gets_a_notice() {
    let desk = Desk::new();
    let window = desk.launch(desk.logging_keycap(&ECHO).env("WGPU_ADAPTER_NAME", "LLVMpipe"));
    window.expect_screen("20x2", "ready");
    assert!(last_choice(&desk).contains("llvmpipe"));
    check_lacks(&desk.read("log"), "WGPU_ADAPTER_NAME");
    drop(window);
    eventually_eq(|| desk.windows().len(), 0);

    let window = desk.launch(desk.keycap(&["-e", "cat"]).env("WGPU_ADAPTER_NAME", "Voodoo"));
    see(|| window.read_text(), "no usable adapter is named \"voodoo\"");
}
