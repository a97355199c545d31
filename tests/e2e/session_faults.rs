//! What can go wrong with a session's name, its folder, its socket and its server.

use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::net::UnixStream;
use std::process::Stdio;

use rustix::process::Signal;

use crate::support::{
    Desk, Front, Host, Process, Sandbox, cell_color, check_failure, check_lacks, eventually_eq, is_running,
    run, see, send_signal, servers_under, wait_for,
};

#[test]
fn eight_starts_of_one_name_at_once_make_one_session_even_over_a_dead_one() {
    let sandbox = Sandbox::new();
    for round in 1..=3 {
        let args = ["--session", "one", "--detached", "-e", "sh", "-c", "echo $$ >>started; echo ready; cat"];
        let starts = [(); 8].map(|()| Process::spawn(sandbox.keycap(&args).stderr(Stdio::piped())));
        for start in starts {
            let output = start.finish();
            assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        }
        sandbox.ctl("one", &["wait-for", "ready"]);
        let (_, server) = sandbox.only_session();
        assert_eq!(servers_under(&sandbox.path("")), [server]);
        assert_eq!(sandbox.read("started").lines().count(), round);
        send_signal(server, Signal::KILL);
        eventually_eq(|| is_running(server), false);
    }
    assert!(sandbox.sessions().is_empty());
    sandbox.expect_nothing_left();
}

#[test]
fn clients_of_a_dead_server_say_so_and_restore_their_host() {
    Front::each(
        &["--session", "s"],
        |_| {},
        "printf '\\033[?1000hready'; cat",
        |front, sandbox| {
            front.see("ready");
            send_signal(sandbox.only_session().1, Signal::KILL);
            if let Front::Tty(host) = front {
                check_lacks(&host.see("session s has ended unexpectedly"), "ready");
                assert_eq!(host.termios(), host.first_termios);
            }
            assert_eq!(front.process().exit_code(), Some(1));
            sandbox.start_session("s", &[], "cat");
        },
    );
}

#[test]
fn stopped_server_is_listed_as_silent_and_its_client_can_still_be_ended() {
    let sandbox = Sandbox::new();
    sandbox.start_session("fine", &[], "cat");
    let host = Host::open(&sandbox, "xterm-256color", &["--session", "stuck"], "echo ready; cat");
    host.see("ready");
    send_signal(sandbox.sessions()[1]["pid"].as_u64().unwrap() as u32, Signal::STOP);
    let list = run(&mut sandbox.keycap(&["sessions"]));
    assert!(list.contains("fine   detached") && list.contains("stuck  no answer"), "{list}");

    host.send("x".repeat(100_000));
    host.signal(Signal::TERM);
    eventually_eq(|| host.termios(), host.first_termios.clone());
}

#[test]
fn bad_name_and_missing_session_get_clear_errors() {
    let sandbox = Sandbox::new();
    check_failure(&mut sandbox.keycap(&["attach"]), 1, "no session is running");
    for (name, message) in [
        ("", "cannot be empty"),
        ("../x", "cannot contain '/'"),
        (".x", "cannot start with"),
        (&"x".repeat(200), "at most 64"),
    ] {
        check_failure(&mut sandbox.keycap(&["--session", name, "--detached"]), 2, message);
        check_failure(&mut sandbox.keycap(&["attach", name]), 2, message);
    }
    check_failure(&mut sandbox.keycap(&["--detached"]), 2, "--session");
    check_failure(
        &mut sandbox.keycap(&["--session", "s", "--detached", "-e", "absent"]),
        127,
        "cannot start absent",
    );
    sandbox.expect_nothing_left();

    sandbox.start_session("my work", &[], "cat");
    check_failure(
        &mut sandbox.keycap(&["attach", "wrok"]),
        1,
        "no session is named wrok; those that are running are 'my work'",
    );
}

#[test]
fn with_no_usable_folder_a_terminal_opens_and_says_that_it_cannot_be_attached() {
    let prepare = |sandbox: &Sandbox| {
        std::fs::create_dir(sandbox.sockets()).unwrap();
        std::fs::set_permissions(sandbox.sockets(), PermissionsExt::from_mode(0o777)).unwrap();
    };
    Front::each(&["--session", "s"], prepare, "trap 'touch hung-up' HUP; cat", |front, sandbox| {
        front.see("this session cannot be attached");
        front.press("\x1dd");
        front.see("not detached");
        front.press("typed");
        front.see("typed");
        for args in [&["sessions"][..], &["attach"], &["--session", "t", "--detached"]] {
            check_failure(&mut sandbox.keycap(args), 1, "its mode is 0777, and must be 0700");
        }
        send_signal(front.process().id(), Signal::KILL);
        sandbox.wait_for_file("hung-up");
        sandbox.expect_nothing_left();
    });
}

#[test]
fn socket_that_has_been_removed_comes_back_at_a_detach_or_a_signal() {
    let sandbox = Sandbox::new();
    let mut host = Host::open(&sandbox, "xterm-256color", &["--session", "s"], "echo ready; cat");
    host.see("ready");
    let (_, server) = sandbox.only_session();
    std::fs::remove_dir_all(sandbox.sockets()).unwrap();
    host.send("\x1dd");
    assert_eq!(host.process.exit_code(), Some(0));
    sandbox.expect_sessions(&[("s", 0)]);

    std::fs::remove_dir_all(sandbox.sockets()).unwrap();
    send_signal(server, Signal::USR1);
    sandbox.expect_sessions(&[("s", 0)]);
}

#[test]
fn garbage_on_the_socket_ends_that_connection_alone() {
    let sandbox = Sandbox::new();
    let host = Host::open(&sandbox, "xterm-256color", &["--session", "s"], "echo ready; cat");
    host.see("ready");
    let mut rng = fastrand::Rng::with_seed(1);
    for length in [0, 1, 7, 300, 5000, u32::MAX] {
        let mut stream = UnixStream::connect(sandbox.sockets().join("s.sock")).unwrap();
        let body: Vec<u8> = (0..length.min(5000)).map(|_| rng.u8(2..)).collect();
        stream.write_all(&[&length.to_le_bytes()[..], &body].concat()).unwrap();
        let answer = wait_for("the server to hang up", move || {
            let mut answer = Vec::new();
            let _ = stream.read_to_end(&mut answer);
            answer
        });
        assert!(String::from_utf8_lossy(&answer).contains("has refused this client"));
    }
    host.send("typed");
    host.see("ready\ntyped");
}

/// Only root can become another user. Anybody else tests the folder's mode, which is the first guard.
#[test]
fn another_user_gets_nothing_from_the_socket() {
    use std::os::unix::process::CommandExt;

    let sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "cat");
    assert_eq!(sandbox.sockets().metadata().unwrap().permissions().mode() & 0o777, 0o700);
    let script =
        "import socket; s = socket.socket(socket.AF_UNIX); s.connect('.sockets/s.sock'); print(s.recv(11))";
    let mut reader = sandbox.command("/usr/bin/python3");
    reader.args(["-c", script]);
    assert_eq!(run(&mut reader), "b'{\"version\":'\n");

    if rustix::process::geteuid().is_root() {
        reader.uid(65534).gid(65534);
        run(sandbox.command("chmod").args(["755", "."]));
        check_failure(&mut reader, 1, "Permission denied");
        run(sandbox.command("chmod").args(["777", ".sockets", ".sockets/s.sock"]));
        assert_eq!(run(&mut reader), "b''\n");
    }
}

#[test]
fn window_shows_why_its_session_is_gone() {
    let desk = Desk::new();
    let window = desk.open(&["--session", "s"], "echo; echo ready; cat");
    see(|| window.read_text(), "ready");
    let last_cell = || cell_color(&window.screenshot(), 79, 0);
    let background = last_cell();
    send_signal(desk.only_session().1, Signal::KILL);
    // The window stays for only a moment, so it is stopped as soon as it has changed.
    eventually_eq(|| last_cell() == background, false);
    send_signal(window.process.id(), Signal::STOP);
    let text = window.read_text();
    send_signal(window.process.id(), Signal::CONT);
    assert!(text.contains("session s has ended unexpectedly") && text.contains("ready"), "{text}");
}
