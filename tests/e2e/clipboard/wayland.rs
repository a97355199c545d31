//! The selections on Wayland.

use std::io::{ErrorKind, Read, Write};

use rustix::process::Signal;

use super::wayland_peer::{Peer, SCREEN};
use super::{SCRIPT, copy, expect_long, long_text};
use crate::support::{
    Process, Sandbox, check_lacks, eventually_eq, is_at_rest, output, run, see, send_signal, wait_for,
};
use crate::wayland::start_sway;

/// Keycap, alone and with the focus under a headless sway.
pub struct Terminal {
    keycap: Process,
    _keyboard: Process,
    _compositor: Process,
    pub sandbox: Sandbox,
}

impl Terminal {
    pub fn open() -> Self {
        let mut sandbox = Sandbox::new();
        let compositor =
            start_sway(&mut sandbox, "headless", &format!("output * mode {}x{}", SCREEN.0, SCREEN.1));
        let keyboard = plug_in_keyboard(&sandbox);
        let keycap = Process::spawn(&mut sandbox.keycap(&["-e", "sh", "-c", SCRIPT]));
        let terminal = Self { keycap, _keyboard: keyboard, _compositor: compositor, sandbox };
        terminal.sandbox.wait_for_file("input");
        see(|| terminal.swaymsg("-t get_tree"), "app_id");
        terminal
    }

    fn swaymsg(&self, args: &str) -> String {
        run(self.sandbox.command("swaymsg").args(args.split(' ')))
    }

    pub fn wtype(&self, args: &str) {
        run(self.sandbox.command("wtype").args(args.split(' ')));
    }

    fn paste(&self) {
        self.wtype("-M ctrl -M shift v -m shift -m ctrl");
    }

    fn wl_paste(&self, args: &[&str]) -> String {
        String::from_utf8_lossy(&output(self.sandbox.command("wl-paste").arg("-n").args(args)).stdout).into()
    }

    fn wl_copy(&self, args: &[&str], text: &str) -> Process {
        let owner = Process::spawn(self.sandbox.command("wl-copy").arg("--foreground").args(args).arg(text));
        eventually_eq(|| self.wl_paste(args), text);
        owner
    }

    #[track_caller]
    fn copy(&self, text: &str) {
        copy(&self.sandbox, "c", text);
        expect_long(|| self.wl_paste(&[]), text);
    }
}

fn count_inputs(sandbox: &Sandbox) -> usize {
    run(sandbox.command("swaymsg").args(["-t", "get_inputs"])).matches("identifier").count()
}

/// A seat has a keyboard only while some `wtype` runs.
fn plug_in_keyboard(sandbox: &Sandbox) -> Process {
    let before = count_inputs(sandbox);
    let keyboard = Process::spawn(sandbox.command("wtype").args(["-k", "Shift_L", "-s", "600000"]));
    eventually_eq(|| count_inputs(sandbox), before + 1);
    keyboard
}

fn read_all(mut pipe: std::io::PipeReader) -> Vec<u8> {
    wait_for("the end of the text", move || {
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes).unwrap();
        bytes
    })
}

#[test]
fn stopped_owner_holds_up_no_later_copy_or_paste() {
    let terminal = Terminal::open();
    let owner = terminal.wl_copy(&["--type", "text/x-stopped"], "a");
    let offers = |mime_type: &str| terminal.wl_paste(&["--list-types"]).contains(mime_type);
    assert!(offers("text/x-stopped") && offers("text/plain;charset=utf-8"));
    send_signal(owner.id(), Signal::STOP);
    terminal.paste();
    terminal.wtype("b");
    terminal.sandbox.expect_file("input", "b");
    copy(&terminal.sandbox, "c", "c");
    // A read that reached the stopped owner would never end. The list of types asks no owner.
    eventually_eq(|| offers("text/x-stopped"), false);
    expect_long(|| terminal.wl_paste(&[]), "c");
    terminal.paste();
    terminal.sandbox.expect_file("input", "bc");
    send_signal(owner.id(), Signal::CONT);
    let _owner = terminal.wl_copy(&[], "d");
    terminal.paste();
    terminal.sandbox.expect_file("input", "bcd");
}

#[test]
fn long_text_goes_to_several_readers_whatever_the_others_do() {
    let terminal = Terminal::open();
    let text = long_text();
    terminal.copy(&text);
    let mut peer = Peer::new(&terminal.sandbox);
    let stopped = peer.ask("UTF8_STRING");
    drop(peer.ask("text/plain"));
    assert!(read_all(peer.ask("STRING")).into_iter().map(char::from).eq(text.chars()));
    terminal.paste();
    expect_long(|| terminal.sandbox.read("input"), &text);
    terminal.copy("next");
    eventually_eq(|| is_at_rest(&[terminal.keycap.id()]), true);
    assert!(read_all(stopped) == text.as_bytes());
}

#[test]
fn best_type_is_pasted_and_an_endless_text_is_refused() {
    let terminal = Terminal::open();
    let mut peer = Peer::new(&terminal.sandbox);
    let cases: [(&[&str], &[u8]); 2] = [
        (&["text/html", "STRING", "text/plain;charset=UTF-8"], "ж".as_bytes()),
        (&["image/png", "STRING"], b"\xe9"),
    ];
    for (mime_types, bytes) in cases {
        peer.own_clipboard(mime_types);
        terminal.paste();
        let (mime_type, mut pipe) = peer.next_request();
        assert_eq!(mime_type, *mime_types.last().unwrap());
        pipe.write_all(bytes).unwrap();
    }
    peer.own_clipboard(&["image/png"]);
    terminal.paste();
    terminal.wtype("a");
    terminal.sandbox.expect_file("input", "жéa");

    peer.own_clipboard(&["text/plain"]);
    terminal.paste();
    let (_, mut pipe) = peer.next_request();
    let error = wait_for("the pipe to close", move || {
        let block = vec![b'x'; 1 << 20];
        std::iter::repeat_with(|| pipe.write_all(&block)).find_map(Result::err).unwrap()
    });
    assert_eq!(error.kind(), ErrorKind::BrokenPipe);
    terminal.wtype("b");
    terminal.sandbox.expect_file("input", "жéab");
}

#[test]
fn program_copies_with_no_input_since_the_last_copy() {
    let terminal = Terminal::open();
    for (selection, args) in [("c", &[][..]), ("p", &["--primary"][..])] {
        let _owner = terminal.wl_copy(args, "other");
        for text in ["one", "two"] {
            copy(&terminal.sandbox, selection, text);
            eventually_eq(|| terminal.wl_paste(args), text);
        }
    }
}

#[test]
fn copy_and_paste_follow_the_seat_in_use_as_seats_come_and_go() {
    let terminal = Terminal::open();
    let _first_owner = terminal.wl_copy(&["--seat", "seat0"], "first");
    // Keys are lost until Keycap has heard of a new keyboard.
    let paste_until = |text| {
        let paste = || {
            terminal.paste();
            terminal.sandbox.read("input")
        };
        see(paste, text)
    };

    // wtype types on the newest seat.
    terminal.swaymsg("seat second fallback false");
    let keyboard = plug_in_keyboard(&terminal.sandbox);
    let _second_owner = terminal.wl_copy(&["--seat", "second"], "second");
    check_lacks(&paste_until("second"), "first");
    copy(&terminal.sandbox, "c", "ours");
    eventually_eq(|| ["seat0", "second"].map(|seat| terminal.wl_paste(&["--seat", seat])), ["first", "ours"]);

    // This copy shows that Keycap has released the keyboard, which sway needs before a seat may go.
    drop(keyboard);
    eventually_eq(|| count_inputs(&terminal.sandbox), 1);
    copy(&terminal.sandbox, "c", "no keyboard");
    eventually_eq(|| terminal.wl_paste(&["--seat", "second"]), "no keyboard");

    // Reloading removes every seat that the config does not name.
    terminal.swaymsg("reload");
    eventually_eq(|| terminal.swaymsg("-t get_seats").contains("second"), false);
    let _keyboard = plug_in_keyboard(&terminal.sandbox);
    paste_until("first");
    terminal.copy("again");
}
