//! `KEYCAP_LOG`: what a bug report needs, and nothing that was typed or shown.

use crate::support::{Desk, Front, Host, Sandbox, output, see};

/// Every secret has this word in it. One has a character that needs a fallback font.
const SECRET: &str = "swordfish";
const OUTPUT: &str = "\x1b]2;title-swordfish\x07\x1b]52;c;c3dvcmRmaXNo\x07\x1b]7;file:///dir-swordfish\x07\
    \x1b]8;;https://link-swordfish\x07shown-swordfish\x1b]8;;\x07 中 \x1b[?9999swordfish\r\n\
    \x1a\x1a/file-swordfish:1:\n";
const CONFIG: &str = "font.family = 'DejaVu Sans Mono'\nbind.global.f1 = { send = 'bound-swordfish' }";

/// Keycap with the fullest log, which goes to the file `log`.
fn logging(sandbox: &Sandbox, front_end: &str) -> std::process::Command {
    sandbox.write("output", OUTPUT);
    sandbox.write(".config/keycap/keycap.toml", CONFIG);
    let script = format!("exec \"$0\" {front_end} -e sh -c 'cat output; exec cat' argument-swordfish 2>log");
    let mut command = sandbox.command("sh");
    command.env("KEYCAP_LOG", "trace").args(["-c", &script, env!("CARGO_BIN_EXE_keycap")]);
    command
}

/// The file beside the session's socket.
fn server_log(sandbox: &Sandbox) -> String {
    let files = sandbox.sockets().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let logs = files.filter(|path| path.extension().is_some_and(|extension| extension == "log"));
    logs.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

fn type_and_reload(front: &Front, sandbox: &Sandbox) {
    front.see("Cannot show /file-swordfish");
    front.press("typed-swordfish");
    front.see("typed-swordfish");
    sandbox.write(".config/keycap/keycap.toml", "mistake-swordfish = 'value-swordfish'");
    see(|| server_log(sandbox), "the last good one stays in force");
}

#[track_caller]
fn check_log(sandbox: &Sandbox, expected: &[&str]) {
    let config = sandbox.path(".config/keycap/keycap.toml").display().to_string();
    for text in expected.iter().chain([&config.as_str()]) {
        see(|| sandbox.read("log"), text);
    }
    let log = sandbox.read("log") + &server_log(sandbox);
    assert!(!log.contains(SECRET) && !log.contains('中'), "{log}");
}

#[test]
fn window_logs_its_adapter_fonts_config_and_recovery() {
    let mut desk = Desk::new();
    desk.use_faulty_vulkan();
    let front = Front::Window(desk.launch(&mut logging(&desk, "")));
    type_and_reload(&front, &desk);

    desk.write("lose-device", "");
    front.press(" after");
    desk.wait_for_file("failed");
    std::fs::remove_file(desk.path("lose-device")).unwrap();
    front.see("after");
    check_log(&desk, &["llvmpipe", "DejaVuSansMono.ttf", "wqy-microhei", "device lost", "the retry worked"]);
}

#[test]
fn tty_logs_its_host_and_config() {
    let sandbox = Sandbox::new();
    let front = Front::Tty(Host::launch(&sandbox, "xterm-256color", &mut logging(&sandbox, "--tty")));
    type_and_reload(&front, &sandbox);
    check_log(&sandbox, &["xterm-256color", "term/xterm.toml"]);
}

#[test]
fn log_is_off_unless_a_level_is_named() {
    let sandbox = Sandbox::new();
    let stderr = |level: &str| {
        let output = output(sandbox.keycap(&["check"]).env("KEYCAP_LOG", level));
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    assert_eq!([stderr(""), stderr("off"), stderr("warn")], ["", "", ""]);
    assert!(stderr("DEBUG").contains("keycap.toml"));
    assert_eq!(
        stderr("winit=trace"),
        "keycap: KEYCAP_LOG is `winit=trace`, but must be off, error, warn, info, debug or trace\n"
    );
}
