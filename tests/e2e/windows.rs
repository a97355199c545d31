//! Several windows in one process.

use std::fs::File;

use rustix::process::Signal;
use x11rb::protocol::xproto::{ConfigureWindowAux, ConnectionExt};

use crate::support::{
    CLIENT_PID, Desk, Sandbox, Window, eventually, eventually_eq, run, see, send_signal, servers_under,
};

/// Makes the user's shell a script.
fn use_shell(sandbox: &mut Sandbox, script: &str) {
    sandbox.write("shell", format!("#!/bin/sh\n{script}"));
    run(sandbox.command("chmod").args(["+x", "shell"]));
    sandbox.set("SHELL", sandbox.path("shell").to_str().unwrap());
}

/// Opens another window below the first, and makes `window` stand for it. Returns the one that it stood for.
fn open_another(window: &mut Window) -> u32 {
    let desk = window.desk;
    let before = desk.windows();
    desk.press("ctrl+shift+n");
    let id = desk.wait_for_window_besides(&before);
    desk.x.configure_window(id, &ConfigureWindowAux::new().y(300)).unwrap().check().unwrap();
    turn_to(window, id)
}

fn turn_to(window: &mut Window, id: u32) -> u32 {
    let earlier = std::mem::replace(&mut window.id, id);
    window.focus();
    earlier
}

#[test]
fn new_window_is_in_the_same_process_with_the_directory_the_settings_the_device_and_the_fonts() {
    let mut desk = Desk::new();
    use_shell(&mut desk, &format!("{CLIENT_PID} >$HOME/pid; echo \"${{PWD##*/}} $TERM\"; exec cat"));
    desk.write("sub dir/file", "");
    let script = "printf '\\032/%s\\nready' \"$PWD/sub dir\"; exec cat";
    let mut keycap = desk.keycap(&["--size", "30x5", "-o", "child.term=vt100", "-e", "sh", "-c", script]);
    let mut window =
        desk.launch(keycap.env("KEYCAP_LOG", "debug").stderr(File::create(desk.path("log")).unwrap()));
    see(|| window.read_text(), "ready");
    let first = open_another(&mut window);
    see(|| window.read_text(), "sub dir vt100");
    assert_eq!(desk.read("pid").trim(), window.process.id().to_string());
    assert_eq!(desk.read("log").matches("looking for font family").count(), 1);

    // Each window has its own keys and its own zoom.
    desk.type_text("two");
    see(|| window.read_text(), "two");
    desk.press("ctrl+plus");
    let second = turn_to(&mut window, first);
    desk.type_text("one");
    window.expect_screen("30x5", "readyone");
    turn_to(&mut window, second);
    desk.press("ctrl+0");
    window.expect_screen("80x24", "sub dir vt100\r\ntwo");
    assert_eq!(desk.read("log").matches("starting a renderer").count(), 1);
}

#[test]
fn closing_a_window_leaks_nothing_and_what_it_copied_stays() {
    let mut desk = Desk::new();
    use_shell(&mut desk, r"printf '\033]52;c;a2VwdA==\007second'; read go");
    let mut window = desk.open_recording(&["--size", "30x5"], "");
    let pid = window.process.id();
    let mut open_and_close = || {
        let first = open_another(&mut window);
        see(|| window.read_text(), "second");
        window.close();
        eventually_eq(|| (desk.windows(), servers_under(&desk.path("")).len()), (vec![first], 1));
        turn_to(&mut window, first);
        window.expect_rest();
        let count = |folder| std::fs::read_dir(format!("/proc/{pid}/{folder}")).unwrap().count();
        let children = run(desk.command("sh").args(["-c", &format!("cat /proc/{pid}/task/*/children")]));
        let x_windows = desk.x.query_tree(x11rb::connection::Connection::setup(&desk.x).roots[0].root);
        [
            count("task"),
            count("fd"),
            children.split_whitespace().count(),
            x_windows.unwrap().reply().unwrap().children.len(),
        ]
    };
    // The first use of the clipboard starts threads that stay.
    let after_first = open_and_close();
    for _ in 0..2 {
        assert_eq!(open_and_close(), after_first);
    }
    desk.press("ctrl+shift+v");
    desk.expect_file("input", "kept");
}

#[test]
fn dead_session_takes_only_its_own_window_and_the_first_gives_the_status() {
    let mut desk = Desk::new();
    use_shell(&mut desk, "echo $PPID >$HOME/server; echo further; read go");
    let mut window = desk.open(&["--size", "30x5"], "echo ready; read go; exit 7");
    see(|| window.read_text(), "ready");
    let first = open_another(&mut window);
    see(|| window.read_text(), "further");
    send_signal(desk.read("server").trim().parse().unwrap(), Signal::KILL);
    see(|| window.read_text(), "its server died");
    eventually_eq(|| desk.windows(), [first]);

    turn_to(&mut window, first);
    open_another(&mut window);
    let further = turn_to(&mut window, first);
    desk.press("Return");
    eventually_eq(|| desk.windows(), [further]);
    turn_to(&mut window, further);
    desk.type_text("alive");
    see(|| window.read_text(), "alive");
    window.close();
    assert_eq!(window.process.exit_code(), Some(7));
}

#[test]
fn sigterm_ends_the_session_of_every_window_and_a_hangup_only_that_of_the_first() {
    for (signal, sessions_left) in [(Signal::TERM, 0), (Signal::HUP, 1)] {
        let mut desk = Desk::new();
        use_shell(&mut desk, "echo further; exec cat");
        let mut window = desk.open_recording(&["--size", "30x5"], "");
        open_another(&mut window);
        see(|| window.read_text(), "further");
        send_signal(window.process.id(), signal);
        window.process.exit_code();
        eventually_eq(|| servers_under(&desk.path("")).len(), sessions_left);
        for session in desk.sessions() {
            assert!(desk.ctl(session["name"].as_str().unwrap(), &["text"]).starts_with("further"));
        }
    }
}

#[test]
fn shell_that_cannot_start_is_reported_in_the_window_that_asked() {
    let mut desk = Desk::new();
    use_shell(&mut desk, "");
    desk.write("shell", "#!/absent\n");
    let window = desk.open_recording(&[], "");
    desk.press("ctrl+shift+n");
    see(|| window.read_text(), "no new window: cannot start");
    assert_eq!(desk.windows().len(), 1);
}

#[test]
fn every_window_draws_again_after_their_device_is_lost() {
    let mut desk = Desk::new();
    desk.use_faulty_vulkan();
    use_shell(&mut desk, "printf further; exec cat");
    let mut window = desk.open(&["--size", "30x5"], "printf ready; exec cat");
    see(|| window.read_text(), "ready");
    let first = open_another(&mut window);
    see(|| window.read_text(), "further");
    desk.write("lose-device", "");
    desk.press("a");
    desk.wait_for_file("failed");
    std::fs::remove_file(desk.path("lose-device")).unwrap();
    window.expect_screen("80x24", "furthera");
    turn_to(&mut window, first);
    desk.press("b");
    window.expect_screen("30x5", "readyb");
}

#[test]
fn tty_starts_a_process_for_its_new_window() {
    let mut desk = Desk::new();
    use_shell(&mut desk, &format!("{CLIENT_PID} >$HOME/pid; exec cat"));
    let host = crate::support::Host::open_recording(&desk, "xterm", &[], "");
    host.send("\x1dn");
    eventually_eq(|| desk.windows().len(), 1);
    let pid = eventually(|| desk.read("pid").trim().parse().map_err(|_| "no shell has started".into()));
    assert_ne!(pid, host.process.id());
    send_signal(pid, Signal::TERM);
    eventually_eq(|| desk.windows().len(), 0);
}
