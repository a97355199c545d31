//! The selections and dropped files, between Keycap and other programs.

mod dropping;
mod wayland;
mod wayland_peer;
mod x11_owner;
mod x11_peer;
mod x11_requestor;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::support::{Desk, Sandbox, Window, eventually};

/// A child that shows what is written to the FIFO `show`, and records its input in the file `input`.
const SCRIPT: &str = "stty raw -echo; mkfifo show; cat <>show & exec cat >input";

fn open_on_x11(desk: &Desk) -> Window<'_> {
    let window = desk.open(&[], SCRIPT);
    desk.wait_for_file("input");
    window
}

/// Has the child copy with OSC 52. `selection` is `c` or `p`.
fn copy(sandbox: &Sandbox, selection: &str, text: &str) {
    sandbox.write("show", format!("\x1b]52;{selection};{}\x07", BASE64_STANDARD.encode(text)));
}

/// A text that fits neither a pipe nor one piece on X11, and in which no part is like another.
fn long_text() -> String {
    (0..50_000).map(|number| format!("é{number} ")).collect()
}

/// A failure does not print the texts.
#[track_caller]
fn expect_long(mut actual: impl FnMut() -> String, expected: &str) {
    eventually(|| match actual() {
        actual if actual == expected => Ok(()),
        actual => Err(format!("these {} bytes are not the expected {}", actual.len(), expected.len())),
    });
}
