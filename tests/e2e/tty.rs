//! The tty front end, on a pty that the test holds.

use rustix::process::Signal;

use crate::support::{
    CLIENT_PID, Host, Sandbox, check_failure, eventually, eventually_eq, run, see, servers_under,
};

const XTERM: &str = "xterm-256color";

/// Waits for the termios to be as it was, and for each mode that was set to have been reset since.
#[track_caller]
fn expect_restored(host: &Host) {
    eventually_eq(|| host.termios(), host.first_termios.clone());
    let modes = ["?1049", "?1", "?1000", "?1002", "?1006", "?1004", "?2004"]
        .map(|mode| (format!("[{mode}h"), format!("[{mode}l")));
    for (on, off) in modes
        .into_iter()
        .chain([("[>5u", "[<u"), ("[>4;2m", "[>4m")].map(|(on, off)| (on.into(), off.into())))
    {
        eventually(|| {
            let output = host.output();
            output
                .rfind(&on)
                .filter(|&at| output[at..].contains(&off))
                .ok_or(format!("{on} is not undone in {output:?}"))
        });
    }
}

#[test]
fn with_no_display_it_runs_in_the_terminal_and_exits_as_the_child_does() {
    let sandbox = Sandbox::new();
    let mut host = Host::launch(
        &sandbox,
        XTERM,
        &mut sandbox.keycap(&["-e", "sh", "-c", "stty size; echo $TERM; read x; exit 7"]),
    );
    host.see("24 80\nxterm-256color\n");
    host.send("\r");
    assert_eq!(host.process.exit_code(), Some(7));
    expect_restored(&host);
}

#[test]
fn last_output_stays_on_a_host_with_one_screen_which_gets_no_escape_that_it_lacks() {
    let sandbox = Sandbox::new();
    let mut host =
        Host::launch(&sandbox, "vt100", &mut sandbox.keycap(&["-e", "printf", "\\033]2;t\\007\\033[31mbye"]));
    assert_eq!(host.process.exit_code(), Some(0));
    host.expect_output("\x1b[?1l\x1b>");
    assert_eq!(host.output(), "\x1b[?1h\x1b=\x1b>\x1b[m\x0f\x1b[H\x1b[Jbye\r\n\x1b[m\x0f\x1b[?1l\x1b>");
}

#[test]
fn host_is_restored_on_any_signal_that_ends_keycap() {
    for signal in [Signal::TERM, Signal::HUP, Signal::INT, Signal::QUIT, Signal::USR1, Signal::ABORT] {
        let sandbox = Sandbox::new();
        let mut host =
            Host::open(&sandbox, XTERM, &[], "trap 'touch hung-up; exit' HUP; echo ready; read x; sleep 9");
        host.see("ready");
        host.signal(signal);
        assert_eq!(host.process.exit_code(), (signal != Signal::ABORT).then_some(128 + signal.as_raw()));
        expect_restored(&host);
        if signal == Signal::ABORT {
            see(|| run(&mut sandbox.keycap(&["sessions"])), "waiting");
        } else {
            sandbox.wait_for_file("hung-up");
        }
    }
}

#[test]
fn suspending_gives_the_shell_its_terminal_and_resuming_paints_again() {
    let sandbox = Sandbox::new();
    let host =
        Host::launch(&sandbox, XTERM, sandbox.command("sh").env("K", env!("CARGO_BIN_EXE_keycap")).arg("-i"));
    host.send(format!("$K -e sh -c '{CLIENT_PID} >pid; echo in$((6*7)); exec cat'\r"));
    host.see("in42");
    let pid = rustix::process::Pid::from_raw(sandbox.read("pid").trim().parse().unwrap()).unwrap();
    let ways: [&dyn Fn(); 2] =
        [&|| host.send("\x1d\x1a"), &|| rustix::process::kill_process(pid, Signal::TSTP).unwrap()];
    for (index, suspend) in ways.iter().enumerate() {
        suspend();
        eventually_eq(|| host.screen().matches("Stopped").count(), index + 1);
        expect_restored(&host);
        host.send("fg\r");
        host.see("in42");
        host.send(format!("again{index}"));
        host.see(&format!("again{index}"));
    }
}

#[test]
fn job_in_the_background_keeps_the_right_termios_and_can_be_killed() {
    let sandbox = Sandbox::new();
    let mut bash = sandbox.command("bash");
    let host = Host::launch(
        &sandbox,
        XTERM,
        bash.env("K", env!("CARGO_BIN_EXE_keycap")).env("PS1", "ok> ").args(["--norc", "-b"]),
    );
    let start_and_suspend = |command: &str, stops: usize| {
        host.send(format!("{command} -e sh -c '{CLIENT_PID} >pid; echo in$((41+{stops})); exec cat'\r"));
        host.see(&format!("in{}", 41 + stops));
        host.send("\x1d\x1a");
        eventually_eq(|| host.screen().matches("Stopped").count(), stops);
    };
    sandbox.write("wrapper", "stty -g >before; \"$K\" \"$@\"; stty -g >after");
    start_and_suspend("sh wrapper", 1);
    host.send("bg\r");
    eventually_eq(|| host.screen().matches("Stopped").count(), 2);
    host.send("fg\r");
    host.see("in42");
    host.send("\x04");
    sandbox.expect_file("after", &sandbox.read("before"));

    start_and_suspend("$K", 3);
    host.send("kill %1\r");
    let process = format!("/proc/{}", sandbox.read("pid").trim());
    eventually_eq(|| std::fs::exists(&process).unwrap(), false);
    // A stopped client dies with no last word, and that still counts as closing it.
    eventually_eq(|| servers_under(&sandbox.path("")), [0_u32; 0]);
}

#[test]
fn held_session_ends_on_c_c_and_shows_its_notices_in_a_host_that_is_too_small() {
    let sandbox = Sandbox::new();
    let mut host = Host::open(&sandbox, XTERM, &["--hold", "--size", "99x50"], "exit 4");
    eventually(|| {
        host.send("x");
        host.screen().contains("Return closes").then_some(()).ok_or(host.screen())
    });
    host.send("\x03");
    assert_eq!(host.process.exit_code(), Some(4));
}

#[test]
fn hosts_keypad_follows_the_child() {
    let sandbox = Sandbox::new();
    let host = Host::open(&sandbox, "rxvt", &[], "echo ready; read x; printf '\\033='; echo asked; read x");
    let is_application = || host.output().rfind("\x1b=") > host.output().rfind("\x1b>");
    host.see("ready");
    assert!(!is_application());
    host.send("\r");
    host.see("asked");
    assert!(is_application());
}

#[test]
fn resize_reaches_the_child_unless_the_size_is_fixed() {
    let sandbox = Sandbox::new();
    for (args, expected) in [(&[][..], "10 30"), (&["--size", "50x5"], "5 50")] {
        let host = Host::open(&sandbox, XTERM, args, "while read x; do stty size; done");
        host.resize(30, 10);
        eventually(|| {
            host.send("\r");
            host.screen().contains(expected).then_some(()).ok_or(host.screen())
        });
    }
}

#[test]
fn mouse_paste_and_focus_reach_a_child_that_asks() {
    let sandbox = Sandbox::new();
    let host = Host::open_recording(&sandbox, XTERM, &[], "\x1b[?1003h\x1b[?1004h\x1b[?2004h");
    host.expect_output("\x1b[?1003h");
    host.send("\x1b[<0;3;2M\x1b[<0;3;2m\x1b[O\x1b[I\x1b[200~a\x1d?\nb\x1b[201~");
    sandbox.expect_file("input", "\x1b[M #\"\x1b[M##\"\x1b[O\x1b[I\x1b[200~a?\rb\x1b[201~");
}

#[test]
fn title_bell_clipboard_and_cursor_shape_reach_the_host() {
    let sandbox = Sandbox::new();
    let host = Host::open_recording(
        &sandbox,
        XTERM,
        &["--title", "a\x1b\x07b"],
        "word\x1b]2;né\x07\x07\x1b]52;c;aGk=\x07\x1b[5 q",
    );
    for text in ["\x1b]2;ab\x07", "\x1b]2;né\x07", "\x07\x07", "\x1b]52;c;aGk=\x07", "\x1b[5 q"] {
        host.expect_output(text);
    }
    host.send("\x1b[<0;1;1M\x1b[<32;5;1M\x1b[<0;5;1m\x1dc\x1dv!");
    host.expect_output("\x1b]52;c;d29yZA==\x07");
    sandbox.expect_file("input", "word!");
}

#[test]
fn child_is_told_the_hosts_background() {
    let sandbox = Sandbox::new();
    let host =
        Host::open(&sandbox, XTERM, &[], "read x; stty raw -echo; printf '\\033]11;?\\007'; exec cat >input");
    host.expect_output("\x1b]11;?");
    host.send("\x1b]11;rgb:ffff/eeee/dddd\x1b\\\r");
    sandbox.expect_file("input", "\x1b]11;rgb:ffff/eeee/dddd\x07");
}

#[test]
fn sequence_that_is_split_within_the_timeout_stays_whole() {
    let sandbox = Sandbox::new();
    let host = Host::open_recording(
        &sandbox,
        XTERM,
        &["-o", "tty.escape-timeout=10000", "-o", "bind.global.f1={send='!'}"],
        "",
    );
    host.send("a\x1b");
    sandbox.expect_file("input", "a");
    host.expect_output("\x1b[2J");
    // Painting anew takes Keycap round its loop, well after the ESC was read.
    host.resize(40, 10);
    eventually_eq(|| host.output().matches("\x1b[2J").count(), 2);
    host.send("OP");
    sandbox.expect_file("input", "a!");
}

#[test]
fn typing_goes_on_while_the_host_takes_no_output() {
    let sandbox = Sandbox::new();
    let mut host = Host::open(
        &sandbox,
        XTERM,
        &["-o", "tty.flow-control=true"],
        "stty raw -echo; seq 9999999 & exec cat >input",
    );
    sandbox.wait_for_file("input");
    host.send("\x13typed");
    sandbox.expect_file("input", "typed");
    host.signal(Signal::TERM);
    assert_eq!((host.process.exit_code(), host.termios()), (Some(143), host.first_termios.clone()));
}

#[test]
fn dribble_file_is_private_and_has_no_password() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::new();
    let host = Host::open(
        &sandbox,
        XTERM,
        &["--dribble", "keys"],
        "read a; stty -echo; echo password; read b; stty echo; echo $b; read c; read d",
    );
    host.send("a\r");
    host.see("password");
    host.send("secret\r");
    host.see("secret");
    host.send("c\r");
    sandbox.expect_file("keys", "a\nreturn\nc\nreturn\n");
    assert_eq!(sandbox.path("keys").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn profile_names_keys_offers_a_set_and_reloads() {
    let sandbox = Sandbox::new();
    let profile = "[decode]\n\"\\u001b_c\" = 'cokebottle'\n[sets.arrows.decode]\n\"\\u000b\" = 'up'";
    sandbox.write(".config/keycap/term/homebrew.toml", profile);
    sandbox.write(".config/keycap/keycap.toml", "bind.global.cokebottle = 'toggle-set arrows'");
    let host = Host::open_recording(&sandbox, "homebrew-48-foo", &[], "");
    host.send("\x0b\x1b_c\x0b");
    sandbox.expect_file("input", "\x0b\x1b[A");
    sandbox.write(".config/keycap/term/homebrew.toml", profile.replace("'up'", "'u p'"));
    host.see("homebrew.toml:4: `u p` is not a key");
    host.see("the last good config stays in force");
    sandbox.write(".config/keycap/term/homebrew.toml", profile.replace("'up'", "'down'"));
    eventually_eq(|| host.screen().contains("keycap:"), false);
    host.send("\x0b");
    sandbox.expect_file("input", "\x0b\x1b[A\x1b[B");
}

#[test]
fn unusable_terminal_is_refused_before_the_child_starts() {
    let sandbox = Sandbox::new();
    check_failure(&mut sandbox.keycap(&["--tty"]), 1, "must be a terminal");
    for (term, message) in
        [("", "TERM is not set"), ("dumb", "cannot clear"), ("no-such", "no terminfo entry")]
    {
        let mut host = Host::launch(&sandbox, term, &mut sandbox.keycap(&["-e", "touch", "started"]));
        assert_eq!(host.process.exit_code(), Some(1));
        host.expect_output(message);
    }
    assert!(!sandbox.path("started").exists());
}
