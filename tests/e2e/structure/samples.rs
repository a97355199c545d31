//! The checker's own tests: each kind of violation is reported, and what only looks like one is not.

use super::BANS;
use super::check::{Rules, SourceFile, cycles, forbidden_uses, gaps_in_rules};

const RULES: Rules = Rules {
    may_use: &[
        ("lib", "window"),
        ("main", "lib"),
        ("emulator", ""),
        ("keys", ""),
        ("config", "keys"),
        ("session", "emulator keys config"),
        ("window", "session"),
        ("session/mod", "pane seat"),
        ("session/pane", ""),
        ("session/seat", "pane"),
    ],
    bans: BANS,
    acyclic: &["config"],
};

/// A small crate that keeps to [`RULES`].
const CRATE: &[(&str, &str)] = &[
    (
        "lib.rs",
        "mod config; mod emulator; mod keys; mod session; mod window; pub fn run() { window::open() }",
    ),
    ("main.rs", "fn main() { keycap::run() }"),
    ("emulator/mod.rs", "pub struct Line;"),
    ("keys/mod.rs", "pub struct Key;"),
    ("config/mod.rs", ""),
    ("window/mod.rs", "pub fn open() {}"),
    (
        "session/mod.rs",
        "mod pane; mod seat; #[cfg(test)] mod tests; pub struct Session; \
         pub use {crate::emulator::Line, crate::keys::Key, pane::Pane, seat::Seat};",
    ),
    ("session/layout.rs", "pub struct Layout;"),
    ("session/pane/mod.rs", "pub struct Pane;"),
    ("session/seat/mod.rs", "pub struct Seat(super::Pane);"),
    ("session/tests/mod.rs", "use super::*;"),
];

/// Returns [`CRATE`] with these files added or replaced.
fn crate_with(changes: &[(&str, &str)]) -> Vec<SourceFile> {
    let kept = CRATE.iter().filter(|(name, _)| changes.iter().all(|(changed, _)| changed != name));
    kept.chain(changes).map(|&(name, text)| SourceFile { name: name.into(), text: text.into() }).collect()
}

/// Each sample is the text of `file`, with what a report must say of it.
#[track_caller]
fn expect_reported(file: &str, samples: &[(&str, &str)]) {
    for (text, complaint) in samples {
        let reports = forbidden_uses(&RULES, &crate_with(&[(file, text)]));
        let is_reported = reports.iter().any(|report| report.starts_with(file) && report.contains(complaint));
        assert!(is_reported, "{text}\nshould give {complaint:?}, but gives {reports:#?}");
    }
}

#[track_caller]
fn expect_allowed(file: &str, samples: &[&str]) {
    for text in samples {
        let reports = forbidden_uses(&RULES, &crate_with(&[(file, text)]));
        assert!(reports.is_empty(), "{text}\ngives {reports:#?}");
    }
}

#[test]
fn sample_crate_keeps_to_its_rules() {
    for check in [gaps_in_rules, forbidden_uses, cycles] {
        assert_eq!(check(&RULES, &crate_with(&[])), [""; 0]);
    }
}

#[test]
fn report_gives_the_file_the_line_and_the_reason() {
    let files = crate_with(&[("keys/a.rs", "use std::{\n    fmt,\n    fs,\n    thread,\n};")]);
    let expected = [
        "keys/a.rs:3: uses std::fs, but this folder is pure",
        "keys/a.rs:4: uses std::thread, but this folder is pure",
    ];
    assert_eq!(forbidden_uses(&RULES, &files), expected);
}

#[test]
fn every_form_of_import_is_seen() {
    expect_reported(
        "emulator/a.rs",
        &[
            ("use std::{fmt, os::{fd::{OwnedFd}}};", "std::os::fd::OwnedFd"),
            ("use {std::{io::{self}}};", "std::io,"),
            ("use std::io::{Cursor, Write};", "std::io::Write"),
            ("use ::std::net;", "std::net"),
            ("use core::time::TryFromFloatSecsError;", "std::time::TryFromFloatSecsError"),
            ("use std::r#fs;", "std::fs"),
            ("use std::process::*;", "std::process"),
            ("use std::*; fn f() { fs::read(0); }", "std::fs::read"),
            ("use std::*; use thread::*;", "std::thread"),
            ("use s::env; use std as s;", "std::env"),
            ("use std::{self as s}; fn f() { s::env::args(); }", "std::env::args"),
            ("fn f() { use std as s; { s::fs::read(0); } }", "std::fs::read"),
            ("use std as s; mod m { use super::s::fs; }", "std::fs"),
            ("use std as s; mod m { use super::*; use s::fs; }", "std::fs"),
            ("use libc;", "libc"),
            ("extern crate libc;", "libc"),
            ("extern crate std as s; use s::fs;", "std::fs"),
            ("#[cfg(test)] mod tests { use std::fs; }", "std::fs"),
        ],
    );
}

#[test]
fn name_given_in_another_file_is_followed() {
    let files = crate_with(&[
        ("lib.rs", "extern crate std as s;"),
        ("keys/mod.rs", "pub use std as t;"),
        ("keys/a.rs", "use s::fs;\nuse super::t::env;"),
    ]);
    let expected = [
        "keys/a.rs:1: uses std::fs, but this folder is pure",
        "keys/a.rs:2: uses std::env, but this folder is pure",
    ];
    assert_eq!(forbidden_uses(&RULES, &files), expected);
}

#[test]
fn paths_in_code_are_seen() {
    expect_reported(
        "keys/a.rs",
        &[
            ("fn f() { ::std::fs::read(0); }", "std::fs::read"),
            ("fn f() { std :: /* gap */ fs :: read(0); }", "std::fs::read"),
            ("struct S(Vec<Option<std::fs::File>>);", "std::fs::File"),
            ("impl std::io::Write for S {}", "std::io::Write"),
            ("fn f() { <S as std::io::Read>::read(); }", "std::io::Read"),
            ("fn f() { let libc::EINTR = 0; }", "libc::EINTR"),
            ("fn libc() { libc::fork(); }", "libc::fork"),
            ("#[derive(Clone, rustix::Thing)] struct S;", "rustix::Thing"),
        ],
    );
}

#[test]
fn paths_in_macros_are_seen() {
    expect_reported(
        "keys/a.rs",
        &[
            ("fn f() { assert!(g(vec![std::fs::read(0)])); }", "std::fs::read"),
            ("use std as s; m! { not rust => s::env::args }", "std::env::args"),
            ("m! { return ::std::env::args() }", "std::env::args"),
            ("m! { S { field: ::libc::EINTR } }", "libc::EINTR"),
            ("m! { 0..libc::EINTR }", "libc::EINTR"),
            ("macro_rules! m { () => { use std::{fmt, fs}; } }", "std::fs"),
            ("macro_rules! m { () => { $crate::window::open() } }", "keys may not use window"),
            ("macro_rules! m { () => { use $crate::{window}; } }", "keys may not use window"),
        ],
    );
}

#[test]
fn pure_code_may_not_print() {
    expect_reported(
        "emulator/a.rs",
        &[
            ("fn f() { println!(); }", "std::println!"),
            ("fn print() { print!(\"\"); }", "std::print!"),
            ("fn f() { std::eprintln!(); }", "std::eprintln!"),
            ("fn f() { assert!(dbg!(true)); }", "std::dbg!"),
            ("use std::eprint as say;", "std::eprint"),
            ("fn f() { log::debug!(\"\"); }", "log::debug!"),
        ],
    );
}

#[test]
fn comments_strings_and_namesakes_are_not_uses() {
    expect_allowed(
        "emulator/a.rs",
        &[
            "// use std::fs;\n/* crate::window */ /// [`std::thread`]\nfn f() {}",
            r##"fn f() { g("std::fs"); format!(r#"crate::window "{}" println!()"#); }"##,
            "fn f(libc: u8, log: S) { g(libc); m!(libc, log.libc, print != 0); }",
            "fn print() { print(); s.print(); }",
            "mod log { pub fn f() {} } fn g() { log::f(); }",
            "fn f() { env!(\"A\"); }",
            "use std::io::Cursor; fn f() { Cursor::new(0); }",
            "use std::{fmt::*, iter}; use super::*; pub(in crate::emulator) fn f(line: Line) {}",
            "fn f() { use std as s; } fn g() { s::fs::read(0); }",
        ],
    );
}

#[test]
fn folder_may_use_only_those_in_its_row() {
    let complaint = "keys may not use window";
    expect_reported(
        "keys/a.rs",
        &[
            ("use crate::{keys::Key, window::{open}};", complaint),
            ("use crate::window::*;", complaint),
            ("use super::super::window;", complaint),
            ("use self::super::{super::window};", complaint),
            ("mod a { mod b { use super::super::super::super::window; } }", complaint),
            ("use crate as c; fn f() { c::window::open(); }", complaint),
            ("use crate::*; fn f() { window::open(); }", complaint),
            ("extern crate self as c; use c::window;", complaint),
            ("fn f() { crate::run(); }", "keys may not use lib"),
            ("use crate::session::Key;", "keys may not use session"),
        ],
    );
    expect_reported("keys/mod.rs", &[("use super::window;", complaint)]);
    expect_reported("window/a.rs", &[("use crate::session::Line;", "window may not use emulator")]);
    expect_reported("main.rs", &[("use keycap::window;", "main may not use window")]);
    expect_reported("lib.rs", &[("pub use keys::Key;", "lib may not use keys")]);
    expect_allowed("keys/a.rs", &["mod a { mod b { use super::super::super::Key; } }"]);
    expect_allowed("config/a.rs", &["use crate::{config, keys::{self, Key}};"]);
}

#[test]
fn subfolder_may_use_only_the_siblings_in_its_row() {
    let complaint = "session/pane may not use session/seat";
    expect_reported(
        "session/pane/a.rs",
        &[
            ("use crate::session::seat::Seat;", complaint),
            ("use super::super::seat;", complaint),
            ("use crate::session::Seat;", complaint),
            ("use crate::session::*; fn f(seat: Seat) {}", complaint),
            ("use crate::session::Session;", "session/pane may not use session/mod"),
            ("use crate::window;", "session may not use window"),
        ],
    );
    expect_allowed("session/pane/a.rs", &["use crate::session::{Key, Pane, layout::Layout};"]);
    expect_allowed("session/seat/a.rs", &["use crate::session::pane::Pane;"]);
    expect_allowed("session/tests/a.rs", &["use crate::session::{Pane, Seat, Session};"]);
    expect_allowed("window/a.rs", &["use crate::session::Seat;"]);
}

#[test]
fn graphics_crates_stay_in_the_window() {
    expect_reported("session/a.rs", &[("use {winit as w};", "winit"), ("fn f(_: wgpu::Device) {}", "wgpu")]);
    expect_reported("main.rs", &[("extern crate x11rb;", "x11rb")]);
    expect_allowed("window/a.rs", &["use {winit, wgpu::Device};"]);
}

#[test]
fn session_reads_the_clock_only_in_tests() {
    let now = "std::time::Instant::now";
    expect_reported(
        "session/a.rs",
        &[
            ("use std::time::Instant as I; fn f() { I::now(); }", now),
            ("use std::time::*; fn f() { g(Instant::now); }", now),
            ("use std::time::Instant; fn f() { <Instant>::now(); }", now),
            ("use std::time::Instant; m!(<Instant>::now());", now),
            ("type Time = std::time::Instant; fn f() { Time::now(); }", now),
            ("fn f() { start.elapsed(); }", ".elapsed()"),
            ("fn f() { assert!(self.0.elapsed() > limit); }", ".elapsed()"),
            ("use std::time::{Duration, SystemTime};", "std::time::SystemTime"),
            ("#[cfg(test)] mod tests {} fn f() { start.elapsed(); }", ".elapsed()"),
            ("#[cfg(not(test))] fn f() { start.elapsed(); }", ".elapsed()"),
            ("#[cfg(any(test, feature = \"window\"))] fn f() { start.elapsed(); }", ".elapsed()"),
        ],
    );
    expect_reported("session/contests.rs", &[("fn f() { start.elapsed(); }", ".elapsed()")]);
    expect_allowed(
        "session/a.rs",
        &[
            "use std::time::{Duration, Instant}; fn f(now: Instant) { m!(now - start, self.elapsed); }",
            "#[cfg(test)] mod tests { fn f() { std::time::Instant::now(); } }",
            "impl S { #[cfg(all(test, unix))] fn f() { start.elapsed(); } }",
        ],
    );
    expect_allowed("session/tests/a.rs", &["fn f() { std::time::Instant::now(); }"]);
}

#[test]
fn new_part_needs_a_rule() {
    let files = crate_with(&[
        ("server/mod.rs", ""),
        ("util.rs", ""),
        ("session/tab/mod.rs", ""),
        ("keys/a/mod.rs", ""),
    ]);
    assert_eq!(
        gaps_in_rules(&RULES, &files),
        ["server has no rule", "session/tab has no rule", "util has no rule"]
    );
}

#[test]
fn rule_must_name_parts_that_exist() {
    let may_use = [RULES.may_use, &[("session/layout", "pain"), ("app", "")]].concat();
    let rules = Rules { may_use: &may_use, acyclic: &["konfig"], ..RULES };
    let expected =
        ["app", "konfig", "session/pain"].map(|part| format!("a rule names {part}, which does not exist"));
    assert_eq!(gaps_in_rules(&rules, &crate_with(&[])), expected);
}

/// `a.rs` always uses `b.rs`, and `mod.rs` always re-exports from `a.rs`.
fn cycles_when_b_is(text: &str) -> Vec<String> {
    let files = crate_with(&[
        ("config/mod.rs", "mod a; mod b; mod c; pub use a::{A, Generated}; pub fn load() {}"),
        ("config/a.rs", "pub struct A(super::b::B); generate!(Generated);"),
        ("config/b.rs", text),
        ("config/c.rs", "use super::A;"),
    ]);
    cycles(&RULES, &files)
}

#[test]
fn import_cycle_is_reported() {
    for text in [
        "use super::a::A;",
        "use super::A;",
        "use super::Generated;",
        "use crate::config::{A as Renamed};",
        "use super::*; fn f(a: A) {}",
        "fn f() { m!(super::A); }",
    ] {
        assert_eq!(
            cycles_when_b_is(text),
            ["a cycle: config/a.rs:1 -> config/b.rs:1 -> config/a.rs"],
            "{text}"
        );
    }
    for (text, third) in [("use super::c;", "c"), ("use super::load;", "mod")] {
        let expected =
            format!("a cycle: config/a.rs:1 -> config/b.rs:1 -> config/{third}.rs:1 -> config/a.rs");
        assert_eq!(cycles_when_b_is(text), [expected]);
    }
}

#[test]
fn tests_and_namesakes_make_no_cycle() {
    for text in [
        "pub struct B;",
        "#[cfg(test)] mod tests { use crate::config::A; }",
        "use super::*; fn f(a: u8) { g(a); }",
    ] {
        assert_eq!(cycles_when_b_is(text), [""; 0], "{text}");
    }
}
