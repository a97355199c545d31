//! One session seen from several places: windows, ttys and a real ssh login.

use rustix::process::Signal;

use crate::support::{
    Desk, Front, Host, Sandbox, Sshd, check_lacks, eventually_eq, expect_picture, run, see, send_signal,
};

const KEYCAP: &str = env!("CARGO_BIN_EXE_keycap");

#[test]
fn work_begun_in_a_window_goes_on_over_ssh_when_x_dies_and_comes_back_whole_in_a_new_window() {
    let sshd = Sshd::start();
    let home = sshd.home();
    let config =
        "font.family = 'DejaVu Sans Mono'\nbind.global.C-f5 = { send = \"\\u001bobound\\u001b:w\\r\" }";
    home.write(".config/keycap/keycap.toml", config);
    let on = |desk: &Desk, args: &[&str]| {
        let display = run(desk.command("printenv").arg("DISPLAY"));
        let mut keycap = home.keycap(args);
        keycap.env("DISPLAY", display.trim());
        keycap
    };

    let desk = Desk::new();
    let mut window = desk.launch(&mut on(&desk, &[]));
    desk.type_text("seq 3000; vim --clean notes; echo vim has ended\n");
    see(|| window.read_text(), "\"notes\" [New]");
    desk.type_text("ifrom the window");
    desk.press("ctrl+F5");
    home.expect_file("notes", "from the window\nbound\n");

    let laptop = Sandbox::new();
    let login = sshd.command(&format!("{KEYCAP} attach"));
    let mut remote = Host::launch(&laptop, "xterm-256color", laptop.command("sh").args(["-c", &login]));
    remote.see("from the window\nbound\n");

    desk.lose_display();
    assert_ne!(window.process.exit_code(), Some(0));
    remote.send("oover ssh\x1b[15;5~");
    home.expect_file("notes", "from the window\nbound\nover ssh\nbound\n");

    let desk = Desk::new();
    let mut window = desk.launch(&mut on(&desk, &["attach"]));
    see(|| window.read_text(), "over ssh\nbound\n");
    desk.type_text(":q\n");
    see(|| window.read_text(), "vim has ended");
    remote.see("vim has ended");
    desk.press("ctrl+shift+Home");
    see(|| window.read_text(), "seq 3000; vim --clean notes; echo vim has ended");
    let history = home.ctl(&home.only_session().0, &["text", "--history"]);
    assert!(history.contains(&(1..=3000).map(|number| format!("{number}\n")).collect::<String>()));

    desk.type_text("exit 7\n");
    assert_eq!(window.process.exit_code(), Some(7));
    remote.process.exit_code();
    home.expect_nothing_left();
}

#[test]
fn session_started_over_ssh_lets_the_login_end_and_outlives_it() {
    let sshd = Sshd::start();
    let laptop = Sandbox::new();
    let login =
        sshd.command(&format!("said=$({KEYCAP} --session far --detached -e cat 2>&1 3>&1); echo back$said"));
    let mut remote = Host::launch(&laptop, "xterm-256color", laptop.command("sh").args(["-c", &login]));
    remote.see("back\n");
    remote.process.exit_code();
    sshd.home().ctl("far", &["send-text", "alive"]);
    sshd.home().ctl("far", &["wait-for", "^alive"]);
}

#[test]
fn each_client_has_its_own_keys_colours_and_place_and_the_last_to_type_sets_the_size() {
    let desk = Desk::new();
    desk.start_session("s", &[], "seq 100; while read line; do echo \"$line $(stty size)\"; done");
    let own = ["-o", "colors.background=#102030", "-o", "bind.global.f1={ send = 'window' }"];
    let window = desk.launch(desk.keycap(&["attach", "--size", "100x30"]).args(own));
    desk.press("F1 Return");
    see(|| window.read_text(), "window 30 100");
    assert_eq!(window.screenshot().get_pixel(0, 0).0, [0x10, 0x20, 0x30]);

    let host = desk.attach_tty(&["-o", "bind.global.f1={ send = 'tty' }"]);
    let screen = host.see("Part of 100x30, the size of another client");
    assert!(screen.contains("window 30 100"), "{screen}");
    host.send("\x1bOP\r");
    check_lacks(&host.see("tty 24 80"), "another client");
    see(|| window.read_text(), "Another client has set the size to 80x24");

    host.send("\x1d<");
    assert!(host.see("1\n2\n3\n").starts_with("1"));
    desk.type_text("again\n");
    see(|| window.read_text(), "again 30 100");
    assert!(host.see("another client").contains("\n9\n10\n"));
}

#[test]
fn stopped_client_stalls_neither_the_child_nor_another_client_and_catches_up() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "echo ready; read go; seq 300000; echo finished; cat");
    let [stopped, running] = [(); 2].map(|()| sandbox.attach_tty(&[]));
    stopped.see("ready");
    stopped.signal(Signal::STOP);
    running.see("ready");
    running.send("\r");
    running.see("300000\nfinished");
    stopped.signal(Signal::CONT);
    stopped.see("300000\nfinished");
}

#[test]
fn window_that_attaches_later_has_the_very_pixels_with_images() {
    let desk = Desk::new();
    let output = "\x1b[1;32mtext 中\x1b[m\r\n\x1bPq#1;2;100;0;0#1!20~-!20~\x1b\\\r\n\x1b#6wide";
    desk.write("output", output);
    let args = ["--session", "s", "--size", "20x5"];
    let mut first = desk.open(&args, "stty raw; cat output; cat");
    let expected = desk.render(&["--size", "20x5"], output);
    expect_picture(|| first.screenshot(), &expected);
    first.close();
    assert_eq!(first.process.exit_code(), Some(0));

    let second = desk.launch(&mut desk.keycap(&args));
    expect_picture(|| second.screenshot(), &expected);
}

#[test]
fn list_of_sessions_switches_in_place_with_the_clients_size_and_bindings() {
    let prepare = |sandbox: &Sandbox| {
        sandbox.start_session(
            "mail box",
            &["--size", "30x5"],
            "printf '\\033]2;inbox\\007'; while read x; do echo mail $x $(stty size); done",
        );
        sandbox.start_session("other", &[], "cat");
    };
    let args = [
        "--session",
        "here",
        "-o",
        "bind.global.C-t={ send = \"bound\\r\" }",
        "-o",
        "bind.global.C-y=translate a b",
    ];
    Front::each(&args, prepare, "echo first; cat >typed", |front, sandbox| {
        front.see("first");
        front.press("\x19\x1ds");
        let list = front.see("this one");
        assert!(list.contains("mail box") && list.contains("inbox") && list.contains("other"), "{list}");
        front.press("il\rqa\r");
        front.see("mail qb 24 80");
        sandbox.expect_sessions(&[("here", 0), ("mail box", 1), ("other", 0)]);
        front.see_no("first");
        front.press("\x14");
        front.see("mail bound 24 80");

        // A session that has ended since it was listed leaves the client where it is.
        front.press("\x1dsoth");
        front.see(">other");
        sandbox.ctl("other", &["kill-session"]);
        front.press("\r");
        front.see("session other is not running");
        front.press("\x1dshere\r");
        front.see("first");
        assert_eq!(sandbox.read("typed"), "");
    });
}

#[test]
fn keys_typed_for_a_session_that_does_not_answer_never_reach_the_one_on_show() {
    let sandbox = Sandbox::new();
    sandbox.start_session("stuck", &[], "cat");
    let (_, stuck) = sandbox.only_session();
    let host = Host::open_recording(&sandbox, "xterm-256color", &["--session", "here"], "");
    send_signal(stuck, Signal::STOP);
    host.send("\x1dxswitch-session stuck\rrm -r\r\x1b[200~pasted\x1b[201~");
    host.see("Switching to stuck");
    eventually_eq(|| crate::support::is_at_rest(&[host.process.id()]), true);
    send_signal(stuck, Signal::KILL);
    host.see("keycap: session stuck");
    host.send("x");
    sandbox.expect_file("input", "x");
}

#[test]
fn switching_keeps_an_unnamed_session_unless_its_shell_was_never_used() {
    for (typed, sessions) in [("", 1), ("true\r", 2)] {
        let sandbox = Sandbox::new();
        sandbox.start_session("work", &[], "echo at work; cat");
        let host = Host::launch(&sandbox, "xterm-256color", sandbox.keycap(&["--tty"]).env("PS1", "ok>"));
        host.see("ok>");
        host.send(format!("{typed}\x1dswork\r"));
        host.see("at work");
        eventually_eq(|| sandbox.sessions().len(), sessions);
        check_lacks(&run(&mut sandbox.keycap(&["sessions"])), "waiting");
    }
}

#[test]
fn attach_takes_the_session_last_used_and_never_the_one_that_it_runs_in() {
    let mut sandbox = Sandbox::new();
    sandbox.install_keycap();
    for name in ["a", "b", "c"] {
        sandbox.start_session(name, &[], &format!("echo in {name}; exec sh"));
    }
    let first = sandbox.attach_tty(&["b"]);
    first.see("in b");
    let second = sandbox.attach_tty(&[]);
    second.see("in b");

    second.send("keycap attach b; echo status $?\r");
    assert!(second.see("status 1").contains("inside session b, which cannot show itself"));
    second.send("keycap attach\r");
    second.see("in c");
    send_signal(first.process.id(), Signal::TERM);
    sandbox.expect_sessions(&[("a", 0), ("b", 1), ("c", 1)]);
}

#[test]
fn paste_larger_than_the_socket_arrives_whole_and_in_order() {
    let sandbox = Sandbox::new();
    let text = "0123456789abcde\r".repeat(200_000);
    let host = Host::open_recording(&sandbox, "xterm-256color", &["-o", "clipboard.confirm-paste=false"], "");
    host.send(format!("\x1b[200~{text}\x1b[201~after"));
    eventually_eq(|| sandbox.read("input").len(), text.len() + 5);
    assert!(sandbox.read("input") == text + "after");
}
