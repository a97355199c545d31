//! How long a session lives, with a name and without one.

use std::process::Stdio;

use rustix::process::Signal;

use crate::support::{
    Desk, Front, Host, Process, Sandbox, check_lacks, eventually_eq, run, see, send_signal,
};

/// It leaves the file `hung-up` when it is hung up.
const CHILD: &str = "trap 'touch hung-up; exit 9' HUP; echo ready; cat";

#[test]
fn closing_a_named_session_detaches_and_it_lasts_until_its_child_exits() {
    let desk = Desk::new();
    let mut window = desk.open(&["--session", "work"], "echo ready; read x; exit 5");
    see(|| window.read_text(), "ready");
    window.close();
    assert_eq!(window.process.exit_code(), Some(0));
    desk.expect_sessions(&[("work", 0)]);

    // `-e` counts only for a session that has to be started.
    for signal in [Signal::HUP, Signal::KILL] {
        let host = Host::open(
            &desk,
            "xterm-256color",
            &["--session", "work", "-o", "session.grace=0"],
            "echo second",
        );
        host.see("ready");
        host.signal(signal);
        desk.expect_sessions(&[("work", 0)]);
    }
    let mut host = desk.attach_tty(&[]);
    host.see("ready");
    host.send("\r");
    assert_eq!(host.process.exit_code(), Some(5));
    desk.expect_nothing_left();
}

#[test]
fn with_no_client_programs_run_on_and_their_queries_are_answered() {
    let sandbox = Sandbox::new();
    let script = r"seq 50000; stty raw -echo; printf '\033[2;3H\033[6n'; head -c 6 >answer; cat";
    sandbox.start_session("s", &["-o", "pager.enabled=true"], script);
    sandbox.expect_file("answer", "\x1b[2;3R");
}

#[test]
fn signal_that_a_window_can_catch_hangs_up_an_unnamed_session_however_early() {
    use std::os::unix::process::ExitStatusExt;

    for signal in [Signal::TERM, Signal::HUP, Signal::INT] {
        let desk = Desk::new();
        let script = "trap 'touch hung-up; exit' HUP; touch started; cat";
        let mut process = Process::spawn(&mut desk.keycap(&["-e", "sh", "-c", script]));
        desk.wait_for_file("started");
        send_signal(process.id(), signal);
        assert_eq!(process.exit_code(), None);
        assert_eq!(process.child.wait().unwrap().signal(), Some(signal.as_raw()));
        desk.wait_for_file("hung-up");
        desk.expect_nothing_left();
    }
}

#[test]
fn unnamed_session_waits_for_a_crashed_client_and_the_next_keycap_says_how_to_get_it_back() {
    let prepare = |_: &Sandbox| {};
    Front::each(&[], prepare, CHILD, |front, sandbox| {
        front.see("ready");
        let (name, _) = sandbox.only_session();
        send_signal(front.process().id(), Signal::KILL);
        see(|| run(&mut sandbox.keycap(&["sessions"])), "waiting");

        let mut next = Host::open(sandbox, "xterm-256color", &[], "read x");
        next.see(&format!("`keycap attach {name}` gets it back"));
        next.send("\r");
        assert_eq!(next.process.exit_code(), Some(0));

        // It is still unnamed, so closing it ends it.
        let mut host = sandbox.attach_tty(&[&name]);
        check_lacks(&host.see("ready"), "gets it back");
        assert!(!sandbox.path("hung-up").exists());
        host.signal(Signal::TERM);
        host.process.exit_code();
        sandbox.wait_for_file("hung-up");
        sandbox.expect_nothing_left();
    });
}

#[test]
fn session_outlives_its_x_server_and_a_client_that_cannot_open_a_window() {
    let desk = Desk::new();
    let mut window = desk.open(&[], CHILD);
    see(|| window.read_text(), "ready");
    desk.lose_display();
    assert_ne!(window.process.exit_code(), Some(0));

    let mut attach = desk.keycap(&["attach"]);
    attach.env_remove("DISPLAY").env("WAYLAND_DISPLAY", "absent");
    crate::support::check_failure(&mut attach, 1, "cannot open the display");
    desk.attach_tty(&[]).see("ready");
}

#[test]
fn session_outlives_its_wayland_compositor() {
    let mut sandbox = Sandbox::new();
    let compositor = crate::wayland::start_sway(&mut sandbox, "headless", "");
    // The answer comes only once the window is open.
    let script = format!("stty -icanon; printf '\\033[5n'; head -c 4 >answer; {CHILD}");
    let mut window = Process::spawn(sandbox.keycap(&["-e", "sh", "-c", &script]).stderr(Stdio::null()));
    sandbox.expect_file("answer", "\x1b[0n");
    send_signal(compositor.id(), Signal::KILL);
    assert_ne!(window.exit_code(), Some(0));
    sandbox.attach_tty(&[]).see("ready");
}

#[test]
fn grace_runs_out_and_then_the_child_is_hung_up() {
    for grace in ["session.grace=0", "session.grace=1"] {
        let sandbox = Sandbox::new();
        let host = Host::open(&sandbox, "xterm-256color", &["-o", grace], CHILD);
        host.see("ready");
        host.signal(Signal::KILL);
        sandbox.wait_for_file("hung-up");
        sandbox.expect_nothing_left();
    }
}

#[test]
fn unnamed_session_ends_only_with_its_last_client() {
    let sandbox = Sandbox::new();
    let mut first = Host::open(&sandbox, "xterm-256color", &[], CHILD);
    let second = sandbox.attach_tty(&[]);
    second.see("ready");
    first.signal(Signal::HUP);
    first.process.exit_code();
    second.send("typed");
    second.see("typed");

    // To a client that came later, a hangup is a link that has dropped.
    second.signal(Signal::HUP);
    see(|| run(&mut sandbox.keycap(&["sessions"])), "waiting");
    let third = sandbox.attach_tty(&[]);
    third.see("typed");
    third.signal(Signal::TERM);
    sandbox.wait_for_file("hung-up");
}

#[test]
fn detach_and_rename_make_a_session_a_named_one() {
    Front::each(
        &["-o", "session.grace=0"],
        |_| {},
        CHILD,
        |front, sandbox| {
            front.see("ready");
            front.press("\x1dd");
            assert_eq!(front.process().exit_code(), Some(0));
            let (name, _) = sandbox.only_session();
            if let Front::Tty(host) = front {
                host.see(&format!("`keycap attach {name}` returns"));
                assert_eq!(host.termios(), host.first_termios);
            }
            let mut host = sandbox.attach_tty(&[]);
            host.see("ready");
            host.signal(Signal::TERM);
            host.process.exit_code();
            sandbox.expect_sessions(&[(&name, 0)]);
        },
    );

    let prepare = |sandbox: &Sandbox| sandbox.start_session("taken", &[], "cat");
    Front::each(&[], prepare, CHILD, |front, sandbox| {
        front.see("ready");
        front.press("\x1dxrename-session taken\r");
        front.see("a session named taken is running already");
        front.press("\x1dxrename-session mine\r");
        front.see("now named mine");
        send_signal(front.process().id(), Signal::TERM);
        sandbox.expect_sessions(&[("mine", 0), ("taken", 0)]);
        assert!(!sandbox.path("hung-up").exists());
    });
}

#[test]
fn killing_a_session_hangs_up_its_child_and_tells_its_clients() {
    for by_signal in [false, true] {
        let sandbox = Sandbox::new();
        let mut host = Host::open(&sandbox, "xterm-256color", &["--session", "s"], CHILD);
        host.see("ready");
        if by_signal {
            send_signal(sandbox.only_session().1, Signal::TERM);
        } else {
            sandbox.ctl("s", &["kill-session"]);
            assert!(sandbox.sessions().is_empty());
        }
        assert_ne!(host.process.exit_code(), Some(0));
        host.see("session s was killed");
        sandbox.wait_for_file("hung-up");
        sandbox.expect_nothing_left();
    }
}

#[test]
fn child_of_an_unnamed_session_still_inherits_descriptors_and_a_config_may_be_a_pipe() {
    let sandbox = Sandbox::new();
    let script = r#""$0" --tty --config <(echo 'bind.global.a = { send = "piped\r" }') -e sh -c 'echo ready; read x; echo $x >&3' 3>out"#;
    let host = Host::launch(
        &sandbox,
        "xterm-256color",
        sandbox.command("bash").args(["-c", script, env!("CARGO_BIN_EXE_keycap")]),
    );
    host.see("ready");
    host.send("a");
    sandbox.expect_file("out", "piped\n");
}

#[test]
fn idle_server_does_not_wake() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "echo ready; cat");
    sandbox.ctl("s", &["wait-for", "ready"]);
    let (_, server) = sandbox.only_session();
    eventually_eq(|| crate::support::is_at_rest(&[server]), true);
}
