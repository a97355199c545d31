//! What a client of the accessibility bus is told.

use rustix::process::Signal;
use serde_json::{Value, json};

use super::{Desktop, terminal_of};
use crate::support::{CELL, PADDING, Process, Window, check_lacks, eventually_eq, run, see, send_signal};
use crate::wayland::start_sway;

/// This shows whatever is written to the file `more`.
const RELAY: &str = "mkfifo more; printf ready; while :; do cat more; done";

fn thread_names(window: &Window) -> Vec<String> {
    let threads = std::fs::read_dir(format!("/proc/{}/task", window.process.id())).unwrap();
    threads.filter_map(|thread| std::fs::read_to_string(thread.ok()?.path().join("comm")).ok()).collect()
}

/// How many threads serve the reader, and how many zbus has for its connections.
fn bus_threads(window: &Window) -> [usize; 2] {
    let names = thread_names(window);
    ["reader-", "zbus"].map(|prefix| names.iter().filter(|name| name.starts_with(prefix)).count())
}

/// All the text that has been inserted.
fn insertions(events: &str) -> String {
    let events = events.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let inserts = events.filter(|event| event[0] == "object:text-changed:insert");
    inserts.map(|event| event[2].as_str().unwrap().to_string()).collect()
}

#[test]
fn nothing_runs_until_a_reader_is_on_and_all_of_it_ends_with_the_reader() {
    let desktop = Desktop::without_launcher();
    desktop.make_launcher_startable();
    let window = desktop.desk.open(&[], RELAY);
    see(|| window.read_text(), "ready");
    window.expect_rest();
    assert!(!desktop.desk.path("started").exists());

    let launcher = desktop.start_launcher();
    assert_eq!(desktop.application(), Value::Null);
    assert_eq!(bus_threads(&window), [0, 1]);

    desktop.switch_reader(true);
    desktop.expect_text("ready");
    assert_eq!(bus_threads(&window), [2, 2]);
    window.expect_rest();

    desktop.switch_reader(false);
    eventually_eq(|| bus_threads(&window), [0, 1]);
    desktop.desk.write("more", " again");
    desktop.switch_reader(true);
    desktop.expect_text("ready again");

    drop(launcher);
    eventually_eq(|| bus_threads(&window), [0, 1]);
    let _launcher = desktop.start_launcher();
    desktop.switch_reader(true);
    desktop.expect_text("ready again");
}

#[test]
fn window_on_wayland_is_read_and_forwards_keys() {
    let mut desktop = Desktop::new();
    let _compositor = start_sway(&mut desktop.desk, "headless", "");
    let desk = &desktop.desk;
    let _listener = desktop.listen();
    // Windows have a focus only while some `wtype` runs.
    let _keyboard = Process::spawn(desk.command("wtype").args(["-k", "Shift_L", "-s", "600000"]));
    let _window = Process::spawn(desk.keycap(&["-e", "sh", "-c", "printf ready; cat"]).env_remove("DISPLAY"));
    desktop.see_event(r#"["object:state-changed:focused",1"#);
    desktop.expect_text("ready");
    run(desk.command("wtype").args(["-k", "F9", "-k", "x"]));
    desktop.see_event(r#"["press","x"]"#);
    desktop.expect_text("readyx");
}

#[test]
fn terminal_has_text_lines_a_caret_and_a_selection_and_tells_of_output_once() {
    let desktop = Desktop::new();
    let _listener = desktop.listen();
    let window = desktop.desk.open(&["--size", "20x4"], RELAY);
    desktop.see_event(r#"["object:state-changed:focused",1"#);
    desktop.desk.write("more", "\n中 two \x1b[8mhidden\x1b[m.\x1b[5G");
    let terminal = desktop.expect_text("ready\n中 two       .");
    assert_eq!((&terminal["role"], &terminal["is_focused"]), (&json!("terminal"), &json!(true)));
    let text = &terminal["text"];
    assert_eq!([&text["caret"], &text["offset_there"]], [9, 9]);
    assert_eq!([&text["line"], &text["word"]], ["中 two       .", "two       "]);
    assert_eq!(text["extents"], json!([PADDING + 4 * CELL.0, PADDING + CELL.1, CELL.0, CELL.1]));

    window.point(4, 1, "click --repeat 2 --delay 1 1");
    desktop.see_event("object:text-selection-changed");
    assert_eq!(desktop.expect_text("ready\n中 two       .")["text"]["selected"], json!(["two"]));

    for (burst, lines) in [2, 9, 3].into_iter().enumerate() {
        desktop.desk.write("more", format!("{}\nend{burst}", "\nsame".repeat(lines)));
        desktop.see_event(&format!("end{burst}"));
    }
    let inserted = insertions(&desktop.events());
    assert_eq!([inserted.matches("same").count(), inserted.matches("end").count()], [14, 3], "{inserted}");
    check_lacks(&desktop.events(), "hidden");
}

#[test]
fn reader_hears_keys_and_takes_its_own_and_hears_nothing_of_a_password() {
    let desktop = Desktop::new();
    let desk = &desktop.desk;
    let _listener = desktop.listen();
    // No output says that a password is wanted.
    let script = "head -n 1 >first; stty -echo; touch asked; head -n 1 >second; stty echo; cat";
    let _window = desk.open(&[], script);
    desktop.see_event(r#"["object:state-changed:focused",1"#);
    desk.press("x F9 y Return");
    desk.expect_file("first", "xy\n");
    desktop.see_event("[\"press\",\"x\"]\n");
    desktop.see_event(r#"["release","Return"]"#);

    desk.wait_for_file("asked");
    desk.type_text("Q7 Z\n");
    desk.expect_file("second", "Q7 Z\n");
    desk.press("F5");
    let events = desktop.see_event(r#"["release","F5"]"#);
    for secret in ["Q", "Z", r#""q""#, r#""z""#, r#""7""#, "space", "Shift"] {
        check_lacks(&events, secret);
    }
}

#[test]
fn reader_that_has_stalled_stops_neither_keys_nor_a_flood() {
    let desktop = Desktop::new();
    let desk = &desktop.desk;
    let listener = desktop.listen();
    let window = desk.open(&[], "head -n 1 >typed; seq 100000; echo over; cat");
    desktop.see_event(r#"["object:state-changed:focused",1"#);
    send_signal(listener.id(), Signal::STOP);
    // To wait for the reader at each of these would outlast the test's patience.
    let line = format!("{}\n", "a".repeat(150));
    desk.type_text(&line);
    desk.expect_file("typed", &line);
    see(|| window.read_text(), "over");
    send_signal(listener.id(), Signal::CONT);
    desktop.see_event("over");
}

#[test]
fn each_window_is_a_frame_and_another_session_is_read_after_a_switch() {
    let desktop = Desktop::new();
    let desk = &desktop.desk;
    desktop.switch_reader(true);
    desk.start_session("other", &[], "printf elsewhere; cat");
    let bindings = ["-o", "bind.global.f2=switch-session other", "-o", "bind.global.f3=new-window"];
    let _window = desk.open(&[&bindings[..], &["--session", "first"]].concat(), RELAY);
    desktop.expect_text("ready");
    desk.press("F2");
    desktop.expect_text("elsewhere");

    desk.press("F3");
    let roles = || {
        let windows = desktop.application()["children"].as_array().cloned().unwrap_or_default();
        windows.iter().map(|window| json!([window["role"], terminal_of(window)["role"]])).collect::<Value>()
    };
    eventually_eq(roles, json!([["frame", "terminal"], ["frame", "terminal"]]));
}
