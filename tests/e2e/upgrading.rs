//! Sessions whose server speaks another version of the protocol.

use crate::support::{Desk, Front, Host, Process, Sandbox, eventually_eq, run, see};

/// Starts the session `old` with a copy of Keycap that has another version, and then removes that copy, as an
/// upgrade does.
fn start_old_session(sandbox: &Sandbox) {
    let script = r#"set -e
        LC_ALL=C sed 's/keycap protocol version [0-9]\{4\}/keycap protocol version 0000/' "$0" >old-keycap
        chmod +x old-keycap
        ./old-keycap --session old --detached -e sh -c 'echo from before; cat'
        rm old-keycap"#;
    run(sandbox.command("sh").args(["-c", script, env!("CARGO_BIN_EXE_keycap")]));
}

fn is_old_binary(process: u32) -> bool {
    std::fs::read_link(format!("/proc/{process}/exe")).unwrap().ends_with("old-keycap (deleted)")
}

#[test]
fn session_of_another_version_is_listed_scripted_and_attached() {
    let sandbox = Sandbox::new();
    start_old_session(&sandbox);
    sandbox.start_session("new", &[], "cat");
    sandbox.expect_sessions(&[("new", 0), ("old", 0)]);
    sandbox.ctl("old", &["wait-for", "from before"]);

    let attached = sandbox.attach_tty(&["old", "-o", "bind.global.a={ send = 'bound' }"]);
    attached.see("from before");
    attached.send("a");
    attached.see("bound");
    let launched = Host::open(&sandbox, "xterm-256color", &["--session", "old"], "echo not run");
    launched.see("bound");
    assert!(is_old_binary(attached.process.id()) && is_old_binary(launched.process.id()));

    sandbox.ctl("old", &["kill-session"]);
    sandbox.expect_sessions(&[("new", 0)]);
}

#[test]
fn client_switches_to_a_session_of_another_version_and_back() {
    Front::each(&["--session", "new"], start_old_session, "echo from today; cat", |front, sandbox| {
        front.see("from today");
        front.press("\x1dsold\r");
        sandbox.expect_sessions(&[("new", 0), ("old", 1)]);
        assert!(is_old_binary(front.process().id()));

        sandbox.ctl("old", &["action", "switch-session", "new"]);
        sandbox.expect_sessions(&[("new", 1), ("old", 0)]);
        assert!(!is_old_binary(front.process().id()));
    });
}

#[test]
fn one_of_several_windows_switches_to_another_version_in_a_process_of_its_own() {
    let desk = Desk::new();
    start_old_session(&desk);
    let mut window = desk.open(&["--single-instance", "--session", "new"], "echo from today; cat");
    see(|| window.read_text(), "from today");
    let first = window.id;
    desk.press("ctrl+shift+n");
    let further = desk.wait_for_window_besides(&[first]);

    desk.ctl("new", &["action", "switch-session", "old"]);
    window.id = desk.wait_for_window_besides(&[first, further]);
    see(|| window.read_text(), "from before");
    eventually_eq(|| [first, further].map(|id| desk.windows().contains(&id)), [false, true]);
    assert!(!is_old_binary(window.process.id()));

    // A guest runs the old binary itself.
    let guest = Process::spawn(&mut desk.keycap(&["--single-instance", "attach", "old"]));
    eventually_eq(|| desk.windows().len(), 3);
    assert!(is_old_binary(guest.id()));
}
