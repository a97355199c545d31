//! Subcommands and usage errors, with no display.

use std::io::Write;
use std::process::Stdio;

use crate::support::{Process, Sandbox, cell_color, check_failure, run, wait_for};

#[test]
fn replay_prints_every_row_and_the_history_on_request() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.replay(&["--size", "4x3"], "a  \r\n中b"), "a\n中b\n\n");
    assert_eq!(sandbox.replay(&["--size", "4x1", "--history"], "a\r\nb\r\nc"), "a\nb\nc\n");
    assert_eq!(sandbox.replay(&[], "\x1b[?2026hx"), format!("x{}", "\n".repeat(24)));
}

#[test]
fn replay_streams_its_input() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.keycap(&["replay", "-", "--size", "9x1"]);
    let mut replay = Process::spawn(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
    let mut stdin = replay.child.stdin.take().unwrap();
    let status_file = format!("/proc/{}/status", replay.id());
    let status = wait_for("replay to read its input", move || {
        stdin.write_all(b"\x1b]2;").unwrap();
        for _ in 0..100 {
            stdin.write_all(&vec![b'x'; 1 << 20]).unwrap();
        }
        let status = std::fs::read_to_string(status_file).unwrap();
        stdin.write_all(b"\x07done").unwrap();
        status
    });
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u32>().ok());
    assert_eq!(replay.finish().stdout, b"done\n");
    assert!(peak.unwrap() < 50_000, "it held {peak:?} kB of 100 MB");
}

#[test]
fn settings_may_come_before_and_after_a_subcommand() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.toml", "window.columns = 2\nwindow.rows = 9");
    sandbox.write("text", "abc\r\nd\r\ne");
    let args = [
        "--config",
        "mine.toml",
        "-o",
        "window.rows=1",
        "replay",
        "text",
        "--history",
        "-o",
        "scrollback.lines=1",
    ];
    assert_eq!(run(&mut sandbox.keycap(&args)), "d\ne\n");
}

#[test]
fn png_is_drawn_with_the_configured_colours_on_either_backend() {
    for backend in ["vulkan", "gl"] {
        let mut sandbox = Sandbox::new();
        sandbox.set("WGPU_BACKEND", backend);
        let picture =
            sandbox.render(&["--size", "3x1", "-o", "colors.background=#010203"], "\x1b[48;5;208m \x1b[m ");
        assert_eq!(picture.dimensions(), (35, 26));
        assert_eq!(
            [0, 1, 2].map(|col| cell_color(&picture, col, 0)),
            [[255, 135, 0], [1, 2, 3], [0xf0, 0xc6, 0x74]]
        );
    }
}

#[test]
fn check_exits_1_for_a_bad_config() {
    let sandbox = Sandbox::new();
    run(&mut sandbox.keycap(&["check"]));
    check_failure(&mut sandbox.keycap(&["check", "--config", "absent.toml"]), 1, "absent.toml: No such file");
    check_failure(&mut sandbox.keycap(&["check", "--config", "/dev/zero"]), 1, "too large");
    sandbox.write(".config/keycap/keycap.toml", "\n[font]\nsise = 9");
    check_failure(&mut sandbox.keycap(&["check"]), 1, "keycap.toml:3: unknown option `font.sise`");
}

#[test]
fn usage_errors_exit_2() {
    let cases: [(&[&str], &str); 6] = [
        (&["--size", "0x5"], "expected COLSxROWS"),
        (&["replay", "-", "--size", "99999x1"], "from 1 to 4096"),
        (&["-o", "font.size"], "expected KEY=VALUE"),
        (&["--working-directory", "absent"], "absent: No such file"),
        (&["-e"], "a value is required"),
        (&["--colour"], "unexpected argument"),
    ];
    for (args, message) in cases {
        check_failure(&mut Sandbox::new().keycap(args), 2, message);
    }
}

#[test]
fn other_failures_say_what_is_wrong() {
    let sandbox = Sandbox::new();
    check_failure(&mut sandbox.keycap(&[]), 1, "no display");
    check_failure(&mut sandbox.keycap(&["replay", "absent"]), 1, "absent: No such file");
    check_failure(&mut sandbox.keycap(&["replay", "/dev/null", "--png", "absent/a.png"]), 1, "absent/a.png");
    let huge = ["replay", "/dev/null", "--size", "4096x1", "-o", "font.size=99", "--png", "a.png"];
    check_failure(&mut sandbox.keycap(&huge), 1, "too large");
}
