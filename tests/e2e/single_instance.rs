//! `--single-instance`: launches whose windows open in one process.

use std::process::{Command, Stdio};

use rustix::process::Signal;
use x11rb::protocol::xproto::ConnectionExt;

use crate::support::{
    Desk, Host, Process, Sandbox, Window, check_failure, eventually_eq, is_stopped, output, run, see,
    send_signal,
};

/// A small window is quick to draw and to read.
const FLAGS: [&str; 3] = ["--single-instance", "--size", "40x5"];
const READY: &str = "echo ready; read status; exit $status";

fn keycap(sandbox: &Sandbox, args: &[&str], script: &str) -> Command {
    let mut command = sandbox.keycap(&FLAGS);
    command.args(args).args(["-e", "sh", "-c", script]);
    command
}

/// Starts a launch beside the windows that there are, and gives its own the focus.
fn launch<'a>(desk: &'a Desk, command: &mut Command) -> Window<'a> {
    let known = desk.windows();
    let process = Process::spawn(command);
    let window = Window { desk, id: desk.wait_for_window_besides(&known), process };
    window.focus();
    window
}

/// Returns once the child runs. It exits with the status that is typed.
fn open<'a>(desk: &'a Desk, args: &[&str]) -> Window<'a> {
    let window = launch(desk, &mut keycap(desk, args, READY));
    see(|| window.read_text(), "ready");
    window
}

/// The process that shows a window.
fn owner(desk: &Desk, window: u32) -> u32 {
    desk.numbers(window, "_NET_WM_PID")[0]
}

#[test]
fn guest_has_its_own_directory_environment_settings_and_options_and_so_has_its_new_window() {
    let desk = Desk::new();
    let first = launch(&desk, keycap(&desk, &["-o", "child.term=vt220"], READY).env("FIRST", "leaked"));
    let script = "echo ${PWD##*/} $TERM $WHO$FIRST $SSH_AUTH_SOCK $(stty size); exec cat";
    desk.write("there/shell", format!("#!/bin/sh\n{script}"));
    run(desk.command("chmod").args(["+x", "there/shell"]));
    desk.write("there/own.toml", "font.family = 'DejaVu Sans Mono'\nchild.term = 'vt100'");

    let mut command = desk.keycap(&["--single-instance", "--config", "own.toml", "-o", "window.rows=6"]);
    command.args(["--title", "Logs", "--class", "Pad,one", "--geometry", "40x5+30+200"]);
    command.current_dir(desk.path("there")).env("SHELL", desk.path("there/shell"));
    command.envs([("WHO", "guest"), ("SSH_AUTH_SOCK", "agent"), ("DESKTOP_STARTUP_ID", "second_TIME1")]);
    let mut guest = launch(&desk, &mut command);
    see(|| guest.read_text(), "there vt100 guest agent 5 40");
    assert_eq!(owner(&desk, guest.id), first.process.id());
    assert_eq!(guest.property("_NET_WM_NAME"), b"Logs");
    assert_eq!(guest.property("WM_CLASS"), b"one\0Pad\0");
    assert_eq!(guest.property("_NET_STARTUP_ID"), b"second_TIME1");
    let place = desk.x.get_geometry(guest.id).unwrap().reply().unwrap();
    assert_eq!((place.x, place.y), (30, 200));

    desk.press("ctrl+shift+n");
    guest.id = desk.wait_for_window_besides(&[first.id, guest.id]);
    see(|| guest.read_text(), "there vt100 guest agent 6 80");
    assert_eq!(guest.property("_NET_STARTUP_ID"), b"");
}

#[test]
fn each_launch_has_its_own_status_and_messages_and_the_instance_lasts_until_the_last_window() {
    let desk = Desk::new();
    let mut first = open(&desk, &[]);
    assert_eq!(output(&mut keycap(&desk, &[], "exit 5")).status.code(), Some(5));
    check_failure(desk.keycap(&FLAGS).args(["-e", "absent"]), 127, "cannot start absent");

    let guest = launch(&desk, keycap(&desk, &["--session", "work"], READY).stderr(Stdio::piped()));
    see(|| guest.read_text(), "ready");
    desk.expect_sessions(&[(&first.process.id().to_string(), 1), ("work", 1)]);
    guest.close();
    let ended = guest.process.finish();
    assert!(ended.status.success());
    assert!(String::from_utf8_lossy(&ended.stderr).contains("`keycap attach work` returns"));

    let mut guest = launch(&desk, desk.keycap(&["attach", "work"]).args(FLAGS));
    first.focus();
    desk.type_text("7\r");
    eventually_eq(|| desk.windows(), [guest.id]);
    assert_eq!(owner(&desk, guest.id), first.process.id());
    guest.focus();
    desk.type_text("9\r");
    assert_eq!(guest.process.exit_code(), Some(9));
    assert_eq!(first.process.exit_code(), Some(7));
    desk.expect_nothing_left();
}

#[test]
fn signal_to_a_guest_closes_its_window_and_one_to_the_instance_spares_the_guests_sessions() {
    let desk = Desk::new();
    let first = open(&desk, &[]);
    let mut closed = open(&desk, &[]);
    send_signal(closed.process.id(), Signal::INT);
    assert_eq!(closed.process.exit_code(), None);
    eventually_eq(|| desk.windows(), [first.id]);
    desk.expect_sessions(&[(&first.process.id().to_string(), 1)]);

    let guest = launch(&desk, keycap(&desk, &[], READY).stderr(Stdio::piped()));
    see(|| guest.read_text(), "ready");
    let name = guest.process.id().to_string();
    send_signal(first.process.id(), Signal::TERM);
    let ended = guest.process.finish();
    assert_eq!(ended.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("which showed the window, has ended"));
    desk.expect_sessions(&[(&name, 0)]);

    // The instance has left its socket behind.
    eventually_eq(|| desk.windows().len(), 0);
    let next = launch(&desk, desk.keycap(&["attach", &name]).args(FLAGS));
    see(|| next.read_text(), "ready");
    assert_eq!(owner(&desk, open(&desk, &[]).id), next.process.id());
}

#[test]
fn launches_at_once_share_a_process_and_each_child_runs_once() {
    let desk = Desk::new();
    let _launches = [(); 3].map(|()| Process::spawn(&mut keycap(&desk, &[], "echo >>runs; exec cat")));
    eventually_eq(|| desk.windows().len(), 3);
    desk.expect_file("runs", "\n\n\n");
    let owners: Vec<_> = desk.windows().into_iter().map(|window| owner(&desk, window)).collect();
    assert_eq!(owners, [owners[0]; 3]);
}

#[test]
fn stopped_instance_is_replaced_and_leaves_its_successor_alone() {
    let desk = Desk::new();
    let mut stopped = open(&desk, &[]);
    send_signal(stopped.process.id(), Signal::STOP);
    eventually_eq(|| is_stopped(stopped.process.id()), true);
    let second = open(&desk, &[]);
    assert_eq!(owner(&desk, second.id), second.process.id());

    send_signal(stopped.process.id(), Signal::CONT);
    stopped.focus();
    desk.type_text("0\r");
    assert_eq!(stopped.process.exit_code(), Some(0));
    eventually_eq(|| desk.windows(), [second.id]);
    assert_eq!(owner(&desk, open(&desk, &[]).id), second.process.id());
}

#[test]
fn instance_serves_only_launches_with_the_flag_of_its_own_binary_display_and_card() {
    let desk = Desk::new();
    let plain = desk.open(&["--size", "40x5"], READY);
    let instance = open(&desk, &[]);
    let later_plain = launch(&desk, &mut desk.keycap(&["--size", "40x5"]));
    run(desk.command("cp").args([env!("CARGO_BIN_EXE_keycap"), "upgraded"]));
    let upgraded = launch(&desk, desk.command(desk.path("upgraded")).args(FLAGS));
    let on_other_card = launch(&desk, desk.keycap(&FLAGS).env("WGPU_POWER_PREF", "low"));
    let other_desk = Desk::new();
    let elsewhere = launch(&other_desk, other_desk.keycap(&FLAGS).env("KEYCAP_SOCKET_DIR", desk.sockets()));
    for window in [&plain, &instance, &later_plain, &upgraded, &on_other_card, &elsewhere] {
        assert_eq!(owner(window.desk, window.id), window.process.id());
    }
}

#[test]
fn flag_changes_nothing_where_no_window_opens() {
    let sandbox = Sandbox::new();
    sandbox.start_session("work", &["--single-instance"], "echo ready; exec cat");
    let host = Host::open(&sandbox, "xterm", &["--single-instance", "--session", "work"], "");
    host.see("ready");
}
