//! The rules in docs/architecture.md about what may use what.
//!
//! A part is a folder or a file of `src/`, named by its path without `.rs`. Lists have spaces between
//! their entries. The checker reads source text, so it follows neither `#[path]` nor `include!`.

mod check;
mod resolve;
mod samples;
mod scan;
mod tokens;
mod wire;

use std::path::Path;

use check::{Ban, Rules, SourceFile};

/// Each folder and top-level file of `src/`, and the others that it may use.
const MAY_USE: &[(&str, &str)] = &[
    ("emulator", ""),
    ("keys", ""),
    ("pty", ""),
    ("diagnostics", ""),
    ("config", "keys"),
    ("frame", "emulator"),
    ("protocol", "emulator keys config frame"),
    ("sockets", "keys protocol"),
    ("session", "emulator keys pty config frame protocol"),
    ("server", "emulator keys pty config frame protocol sockets session"),
    ("client", "keys config protocol sockets"),
    ("window", "emulator keys config frame protocol client diagnostics fixtures"),
    ("tty", "emulator keys config frame protocol client diagnostics fixtures"),
    ("cli", "emulator keys pty config frame protocol sockets session server client diagnostics window tty"),
    ("fixtures", "emulator config frame session"),
    ("bench", "emulator keys config frame protocol session window"),
    ("fuzz", "emulator keys pty config frame protocol session tty"),
    ("lib", "diagnostics cli"),
    ("main", "lib"),
];

/// Each subfolder of `session/`, and the siblings that it may use. `session/mod` stands for what `mod.rs`
/// defines, and no subfolder may use that. The other files there have no row, and so are free.
const SESSION_MAY_USE: &[(&str, &str)] = &[
    ("session/text", ""),
    ("session/hook", ""),
    ("session/draw", "text"),
    ("session/modes", "text draw"),
    ("session/source", "text draw"),
    ("session/pane", "text modes source"),
    ("session/tab", "source pane"),
    ("session/view", "text draw modes source pane tab"),
    ("session/seat", "text draw modes source pane tab view"),
    ("session/mod", "text draw hook pane tab seat"),
];

const BANS: &[Ban] = &[
    Ban {
        reason: "this folder is pure",
        within: "emulator keys",
        paths: "std::env std::fs std::io std::net std::os std::process std::thread std::time libc rustix \
                std::print! std::println! std::eprint! std::eprintln! std::dbg! log",
        // The image decoders read a slice through the first. Animations are told the time in the others.
        except_paths: "std::io::Cursor std::time::Duration std::time::Instant",
        ..Ban::EVERYWHERE
    },
    Ban {
        reason: "graphics crates belong in window/",
        except_within: "window",
        paths: "winit wgpu glyphon xkbcommon x11rb wayland_client wayland_backend smithay_client_toolkit",
        ..Ban::EVERYWHERE
    },
    Ban {
        reason: "this folder is told the time, and never reads the clock",
        within: "emulator keys session",
        paths: "std::time::Instant::now std::time::Instant::elapsed std::time::SystemTime \
                std::time::UNIX_EPOCH rustix::time libc::clock_gettime libc::gettimeofday libc::time",
        methods: "elapsed",
        covers_tests: false,
        ..Ban::EVERYWHERE
    },
];

/// The files of each of these folders form no import cycle, tests aside.
const ACYCLIC: &[&str] = &["config"];

fn read_sources(root: &Path, directory: &Path) -> Vec<SourceFile> {
    let mut files = Vec::new();
    for entry in directory.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(read_sources(root, &path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = path.strip_prefix(root).unwrap().to_str().unwrap().into();
            files.push(SourceFile { name, text: std::fs::read_to_string(&path).unwrap() });
        }
    }
    files
}

#[track_caller]
fn expect_none(violations: impl FnOnce(&Rules, &[SourceFile]) -> Vec<String>) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let rules = Rules { may_use: &[MAY_USE, SESSION_MAY_USE].concat(), bans: BANS, acyclic: ACYCLIC };
    let violations = violations(&rules, &read_sources(&root, &root));
    assert!(violations.is_empty(), "src/ breaks its rules:\n{}", violations.join("\n"));
}

#[test]
fn every_folder_has_a_rule() {
    expect_none(check::gaps_in_rules);
}

#[test]
fn each_folder_uses_only_what_it_may() {
    expect_none(check::forbidden_uses);
}

#[test]
fn imports_go_in_one_direction() {
    expect_none(check::cycles);
}
