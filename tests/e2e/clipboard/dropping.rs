//! Files and text that are dragged to a window on Wayland.

use std::io::Write;

use super::wayland::Terminal;
use super::wayland_peer::Peer;
use crate::support::{eventually_eq, run};

const FILES: [&str; 2] = ["text/plain", "text/uri-list"];

#[test]
fn dropped_files_and_text_are_typed() {
    let terminal = Terminal::open();
    let mut peer = Peer::new(&terminal.sandbox);
    let mut dragger = peer.prepare_to_drag();
    let mut check = |mime_types: &[&str], bytes: &[u8], is_taken| {
        dragger.drag(mime_types, &[(100, 100)]);
        let (mime_type, mut pipe) = dragger.drop_when_accepted();
        assert_eq!(mime_type, *mime_types.last().unwrap());
        assert_eq!(pipe.write_all(bytes).is_ok(), is_taken);
        drop(pipe);
        assert_eq!(dragger.was_taken(), is_taken);
    };
    check(&FILES, b"file:///tmp/a%20b\r\nfile://localhost/%C3%A9\r\n", true);
    check(&FILES, &b"file:///a\r\n".repeat(300_000), false);
    check(&["text/html", "text/plain;charset=utf-8"], "ж x".as_bytes(), true);
    dragger.drag(&["image/png"], &[(100, 100)]);
    dragger.let_go();
    assert!(!dragger.was_taken());
    terminal.wtype("z");
    terminal.sandbox.expect_file("input", "'/tmp/a b' /é ж xz");
}

#[test]
fn drop_goes_to_the_pane_under_the_pointer() {
    let terminal = Terminal::open();
    let sandbox = &terminal.sandbox;
    let (session, _) = sandbox.only_session();
    let split = ["ctl", "--session", &session, "split", "right", "-e", "sh", "-c", "stty raw; cat >right"];
    run(&mut sandbox.keycap(&split));
    sandbox.wait_for_file("right");
    let mut peer = Peer::new(sandbox);
    let mut dragger = peer.prepare_to_drag();
    for (path, list) in
        [([(500, 100), (100, 100)], "file:///left"), ([(100, 100), (500, 100)], "file:///right")]
    {
        dragger.drag(&FILES, &path);
        dragger.drop_when_accepted().1.write_all(list.as_bytes()).unwrap();
        assert!(dragger.was_taken());
    }
    eventually_eq(|| [sandbox.read("input"), sandbox.read("right")], ["/left ", "/right "]);
}
