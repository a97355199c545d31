//! Keycap as the owner of a selection on X11.

use rustix::process::Signal;
use x11rb::protocol::xproto::ConnectionExt;

use super::x11_peer::Peer;
use super::{copy, expect_long, long_text, open_on_x11};
use crate::support::{Desk, Process, Window, eventually_eq, send_signal};

const TEXT_TARGETS: &str = "UTF8_STRING,text/plain;charset=utf-8,COMPOUND_TEXT,STRING,TEXT";

fn copy_to_clipboard(desk: &Desk, text: &str) {
    copy(desk, "c", text);
    expect_long(|| desk.selection("clipboard"), text);
}

#[test]
fn every_target_is_converted_and_every_bad_request_is_refused() {
    let desk = Desk::new();
    let _window = open_on_x11(&desk);
    copy_to_clipboard(&desk, "é한");
    let peer = Peer::new(&desk);
    let convert = |target| peer.take(&peer.ask(target, "ANSWER"));

    assert_eq!(peer.ask("TARGETS", "LIST"), "LIST");
    let targets = peer.read_atoms(peer.window, peer.atom("LIST"));
    assert_eq!(targets, format!("TARGETS,MULTIPLE,TIMESTAMP,SAVE_TARGETS,{TEXT_TARGETS}"));
    for target in targets.split(',').filter(|&target| target != "MULTIPLE") {
        assert_eq!(peer.ask(target, "ANY"), "ANY", "{target}");
    }
    assert_eq!(convert("STRING"), ("STRING".into(), b"\xe9?".into()));
    assert_eq!(convert("TEXT"), ("COMPOUND_TEXT".into(), b"\xe9\x1b%G\xed\x95\x9c\x1b%@".into()));
    assert_eq!(peer.ask("image/png", "ANSWER"), "");

    // An obsolete requestor names no property.
    assert_eq!(peer.ask("UTF8_STRING", ""), "UTF8_STRING");
    assert_eq!(peer.take("UTF8_STRING"), ("UTF8_STRING".into(), "é한".into()));

    let (type_, time) = convert("TIMESTAMP");
    assert_eq!(type_, "INTEGER");
    let time = u32::from_ne_bytes(time.try_into().unwrap());
    assert_eq!(peer.ask_at("STRING", "ANSWER", time), "ANSWER");
    assert_eq!(peer.ask_at("STRING", "ANSWER", time - 1), "");

    peer.write_pairs("PAIRS", "STRING,ONE,image/png,TWO,MULTIPLE,PAIRS,TEXT,,UTF8_STRING,THREE");
    assert_eq!(peer.ask("MULTIPLE", "PAIRS"), "PAIRS");
    assert_eq!(
        peer.read_atoms(peer.window, peer.atom("PAIRS")),
        "STRING,ONE,,TWO,,PAIRS,,,UTF8_STRING,THREE"
    );
    assert_eq!([peer.take("ONE").1, peer.take("THREE").1], [b"\xe9?", "é한".as_bytes()]);
    peer.write_pairs("ODD", "STRING");
    for list in ["", "ODD", "MISSING"] {
        assert_eq!(peer.ask("MULTIPLE", list), "", "{list}");
    }

    copy_to_clipboard(&desk, "é");
    assert_eq!(convert("TEXT"), ("STRING".into(), b"\xe9".into()));
}

#[test]
fn long_text_goes_to_several_requestors_whatever_the_others_do() {
    let desk = Desk::new();
    let window = open_on_x11(&desk);
    let text = long_text();
    copy_to_clipboard(&desk, &text);
    let [stopped, dying, slow] = [(); 3].map(|()| Peer::new(&desk));
    for peer in [&stopped, &dying] {
        assert_eq!(peer.take(&peer.ask("UTF8_STRING", "ANSWER")).0, "INCR");
    }
    slow.write_pairs("PAIRS", "UTF8_STRING,ONE,STRING,TWO");
    assert_eq!(slow.ask("MULTIPLE", "PAIRS"), "PAIRS");
    assert_eq!([slow.take("ONE").0, slow.take("TWO").0], ["INCR", "INCR"]);
    dying.die();
    expect_long(|| desk.selection("clipboard"), &text);

    // The transfers outlast the selection, and a paste is then the new owner's.
    let _owner = desk.offer("clipboard", "other");
    desk.press("ctrl+shift+v");
    desk.expect_file("input", "other");
    assert!(slow.take_pieces("TWO").into_iter().map(char::from).eq(text.chars()));
    assert!(slow.take_pieces("ONE") == text.as_bytes());
    window.expect_rest();
    assert!(stopped.take_pieces("ANSWER") == text.as_bytes());
}

#[test]
fn xterm_pastes_each_encoding() {
    let desk = Desk::new();
    let keycap = open_on_x11(&desk);
    copy_to_clipboard(&desk, "éж한");
    let keys = [("F1", "UTF8_STRING"), ("F2", "COMPOUND_TEXT"), ("F3", "TEXT"), ("F4", "STRING")];
    for (key, target) in keys {
        let mut xterm = desk.xterm("20x2");
        xterm.args(["-xrm", &format!("*utf8SelectTypes: {target}")]);
        xterm.args([
            "-xrm",
            &format!("*VT100.translations: #override <Key>{key}: insert-selection(CLIPBOARD)"),
        ]);
        let process = Process::spawn(xterm.args(["-e", "sh", "-c", &format!("stty raw; cat >{key}")]));
        let id = desk.wait_for_window_besides(&[keycap.id]);
        let xterm = Window { desk: &desk, id, process };
        desk.wait_for_file(key);
        xterm.focus();
        desk.press(key);
        desk.expect_file(key, if target == "STRING" { "é??" } else { "éж한" });
        drop(xterm);
        eventually_eq(|| desk.windows(), [keycap.id]);
    }
}

#[test]
fn clipboard_is_handed_to_a_manager_at_exit() {
    let desk = Desk::new();
    let manager = Peer::new(&desk);
    manager.own("CLIPBOARD_MANAGER");
    let mut window = open_on_x11(&desk);
    let text = long_text();
    copy_to_clipboard(&desk, &text);
    end_child(&desk);

    let request = manager.next_request();
    assert_eq!(manager.name(request.target), "SAVE_TARGETS");
    assert_ne!(request.time, x11rb::CURRENT_TIME);
    assert_eq!(manager.read_atoms(request.requestor, request.property), TEXT_TARGETS);
    assert_eq!(manager.take(&manager.ask_at("UTF8_STRING", "SAVED", request.time)).0, "INCR");
    assert!(manager.take_pieces("SAVED") == text.as_bytes());
    // This manager never says that it is done.
    assert!(window.process.exit_code().is_some());
    let owner = || desk.x.get_selection_owner(manager.atom("CLIPBOARD")).unwrap().reply().unwrap().owner;
    eventually_eq(owner, x11rb::NONE);
}

fn end_child(desk: &Desk) {
    let (session, _) = desk.only_session();
    let child = desk.pane(&session)["pid"].as_u64().unwrap();
    send_signal(child.try_into().unwrap(), Signal::TERM);
}
