//! `keycap ctl`, as a script uses it.

use std::process::Stdio;

use serde_json::json;

use crate::support::{Host, Process, Sandbox, check_failure, eventually_eq, output, run, see};

#[test]
fn script_types_waits_and_reads() {
    let sandbox = Sandbox::new();
    sandbox.write("project/.keep", "");
    let start = [
        "--session",
        "s",
        "--detached",
        "--size",
        "40x5",
        "--working-directory",
        "project",
        "-e",
        "bash",
        "--norc",
    ];
    run(sandbox.keycap(&start).env("PS1", "$ "));
    sandbox.ctl("s", &["wait-for", r"^\$$"]);
    sandbox.ctl("s", &["send-text", "echo $$ >pid; seq 8\r"]);
    sandbox.ctl("s", &["wait-for", r"^8\n\$$", "--timeout", "60"]);
    assert_eq!(sandbox.ctl("s", &["text"]), "5\n6\n7\n8\n$\n");
    assert_eq!(
        sandbox.ctl("s", &["text", "--history"]),
        "$ echo $$ >pid; seq 8\n1\n2\n3\n4\n5\n6\n7\n8\n$\n"
    );

    sandbox.ctl("s", &["send-keys", "up backspace 2", "return"]);
    sandbox.ctl("s", &["wait-for", r"seq 2\n1\n2\n\$$"]);
    let pid: u64 = sandbox.read("project/pid").trim().parse().unwrap();
    let expected = json!({
        "pane": 0, "tab": 1, "x": 0, "y": 0, "cols": 40, "rows": 5, "focused": true, "title": "",
        "directory": sandbox.path("project"), "pid": pid,
    });
    assert_eq!(sandbox.pane("s"), expected);
    let (_, server) = sandbox.only_session();
    assert_eq!(sandbox.sessions(), [json!({ "name": "s", "pid": server, "panes": 1, "clients": 0 })]);
}

#[test]
fn text_is_what_replay_prints() {
    let sandbox = Sandbox::new();
    let shown = "one\r\n\x1b[31me\u{301} 中文 and a line that wraps\x1b[m  \r\n\r\n\ttab\x1b]2;the title\x07";
    sandbox.start_session("s", &["--size", "20x3"], sandbox.recording_script(shown));
    sandbox.wait_for_file("input");
    assert_eq!(sandbox.ctl("s", &["text"]), sandbox.replay(&["--size", "20x3"], shown));
    assert_eq!(
        sandbox.ctl("s", &["text", "--history"]),
        sandbox.replay(&["--size", "20x3", "--history"], shown)
    );
    assert_eq!(sandbox.pane("s")["title"], "the title");
}

#[test]
fn long_history_is_printed_whole() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &["-o", "scrollback.lines=100000"], "seq 60000; cat");
    sandbox.ctl("s", &["wait-for", "^60000$"]);
    let expected: String = (1..=60_000).map(|number| format!("{number}\n")).collect();
    assert!(sandbox.ctl("s", &["text", "--history"]) == expected + "\n");
}

#[test]
fn waiting_finds_a_word_that_wraps_and_a_prompts_last_blank_and_gives_up_on_a_held_pane() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &["--hold", "--size", "20x4"], "printf '%017d listening\\nPassword: ' 0");
    for pattern in ["listening", "^Password: $", "^Password:$"] {
        sandbox.ctl("s", &["wait-for", pattern]);
    }
    check_failure(&mut sandbox.keycap(&["ctl", "wait-for", "never"]), 1, "has exited, with no match");
}

#[test]
fn job_that_outlives_its_session_cannot_reach_a_new_one_of_the_same_name() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "echo \"$KEYCAP_SERVER\" >server");
    see(|| sandbox.read("server"), ":s\n");
    sandbox.expect_nothing_left();
    sandbox.start_session("s", &[], "cat");
    let mut job = sandbox.keycap(&["ctl", "kill-session"]);
    check_failure(
        job.env("KEYCAP_SESSION", "s").env("KEYCAP_SERVER", sandbox.read("server").trim()),
        1,
        "cannot be found",
    );
}

#[test]
fn text_stays_text_and_keys_follow_the_childs_modes_past_every_binding() {
    use std::os::unix::ffi::OsStrExt;

    let sandbox = Sandbox::new();
    let args = ["-o", "keys.translate.a=b", "-o", "line-mode.enabled=true"];
    sandbox.start_session("s", &args, sandbox.recording_script("\x1b[?1h\x1b[?2004h"));
    sandbox.wait_for_file("input");
    sandbox.ctl("s", &["send-text", r"-n a\n $(x) C-c"]);
    run(sandbox.keycap(&["ctl", "send-text"]).arg(std::ffi::OsStr::from_bytes(b"\xff\n")));
    sandbox.ctl("s", &["send-keys", "a C-] up M-x f5"]);
    eventually_eq(
        || std::fs::read(sandbox.path("input")).unwrap(),
        b"-n a\\n $(x) C-c\xff\na\x1d\x1bOA\x1bx\x1b[15~",
    );
}

#[test]
fn every_mistake_is_one_line_and_status_1() {
    let sandbox = Sandbox::new();
    let check = |args: &[&str], message: &str| {
        let output = output(sandbox.keycap(&["ctl"]).args(args));
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), stderr.lines().count(), output.stdout.len()),
            (Some(1), 1, 0),
            "{args:?}: {stderr}"
        );
        assert!(stderr.contains(message), "{args:?}: {stderr}");
    };
    check(&["list"], "no session is running");
    sandbox.start_session("s", &[], sandbox.recording_script(""));
    sandbox.wait_for_file("input");
    for (args, message) in [
        (&[][..], "requires a subcommand"),
        (&["lsit"], "unrecognized subcommand 'lsit'"),
        (&["send-text"], "<TEXT>"),
        (&["--session", "absent", "list"], "no session is named absent"),
        (&["--session", "a/b", "list"], "cannot contain '/'"),
        (&["--pane", "7", "text"], "there is no pane 7"),
        (&["--pane", "x", "text"], "--pane"),
        (&["send-keys", "a retrun"], "return"),
        (&["send-keys", "whoami"], "send-text"),
        (&["wait-for", "--timout=1"], "--timout"),
        (&["action", "switch-session", "absent"], "no session is named absent"),
        (&["send-keys", "a shift-l"], "has no bytes"),
        (&["wait-for", "("], "unclosed group"),
        (&["wait-for", "never", "--timeout", "0.05"], "timed out"),
        (&["wait-for", "never", "--timeout", "soon"], "a number of seconds"),
        (&["action", "detahc"], "detach"),
        (&["action", "rename-session", "a/b"], "cannot contain '/'"),
        (&["action", "copy-mode"], "no client attached"),
    ] {
        check(args, message);
    }
    sandbox.ctl("s", &["send-text", "only this"]);
    sandbox.expect_file("input", "only this");
    sandbox.start_session("t", &[], "cat");
    check(&["kill-session"], "choose a session with --session");
}

#[test]
fn waiting_sees_a_childs_last_words_and_fails_when_the_session_ends_without_them() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "read go; echo last words");
    let (_, server) = sandbox.only_session();
    let descriptors = || std::fs::read_dir(format!("/proc/{server}/fd")).unwrap().count();
    eventually_eq(|| crate::support::is_at_rest(&[server]), true);
    let before = descriptors();
    let wait = |pattern| {
        Process::spawn(sandbox.keycap(&["ctl", "--session", "s", "wait-for", pattern]).stderr(Stdio::piped()))
    };
    let [matching, hopeless] = ["last words", "never"].map(wait);
    eventually_eq(descriptors, before + 2);
    eventually_eq(|| crate::support::is_at_rest(&[server, matching.id(), hopeless.id()]), true);

    sandbox.ctl("s", &["send-keys", "return"]);
    assert!(matching.finish().status.success());
    let output = hopeless.finish();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "keycap: the program in this pane has exited, with no match for `never`\n"
    );
}

#[test]
fn child_finds_its_own_session_and_pane_even_after_a_rename_gives_the_name_to_another() {
    let mut sandbox = Sandbox::new();
    sandbox.install_keycap();
    sandbox.start_session(
        "first",
        &[],
        "echo $KEYCAP_SESSION/$KEYCAP_PANE; cd /; while read x; do keycap ctl text >$HOME/$x; done",
    );
    sandbox.ctl("first", &["wait-for", "^first/0$"]);
    sandbox.ctl("first", &["action", "rename-session", "second"]);
    sandbox.start_session("first", &[], "echo impostor; cat");
    sandbox.ctl("second", &["send-text", "seen\r"]);
    see(|| sandbox.read("seen"), "first/0\nseen\n");
}

#[test]
fn action_runs_on_the_client_in_use_or_on_the_pane_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "the first line\n");
    sandbox.start_session("s", &[], "echo ready; cat");
    sandbox.ctl("s", &["action", "source-open", "notes.txt", "1"]);
    sandbox.expect_layout("s", "1:80x11+0+0 1:80x12+0+12*");
    assert_eq!(sandbox.pane("s")["view"], json!("source"));
    sandbox.ctl("s", &["--pane", "1", "wait-for", "^ >   1 the first line$", "--timeout", "60"]);
    assert!(sandbox.ctl("s", &["--pane", "1", "text"]).contains("notes.txt:1\n >   1 the first line\n"));
    check_failure(
        &mut sandbox.keycap(&["ctl", "--pane", "1", "send-text", "x"]),
        1,
        "its program is in pane 0",
    );

    let mut host = sandbox.attach_tty(&[]);
    host.see("the first line");
    check_failure(&mut sandbox.keycap(&["ctl", "action", "enable-set", "absent"]), 1, "has no set `absent`");
    sandbox.ctl("s", &["action", "copy-mode"]);
    host.see("v selects, y copies");
    sandbox.ctl("s", &["action", "detach"]);
    assert_eq!(host.process.exit_code(), Some(0));
}

#[test]
fn output_cannot_call_what_a_script_can() {
    let sandbox = Sandbox::new();
    let calls =
        ["(detach)", "(rename-session \"x\")", "(kill-session)", "(send-text \"typed\")", "ctl kill-session"];
    let hooks: String = calls.iter().map(|call| format!("\x1a!{call}\n")).collect();
    let shown = format!("{hooks}\x1bP@kitty-cmd{{\"cmd\":\"close-window\"}}\x1b\\\x1bP1000p\x1b\\ready");
    let host = Host::open_recording(&sandbox, "xterm-256color", &["--session", "s"], &shown);
    host.see("ready");
    host.send("x");
    sandbox.expect_file("input", "x");
    sandbox.expect_sessions(&[("s", 1)]);
}

#[test]
fn man_page_has_each_command() {
    let page = run(&mut Sandbox::new().keycap(&["man"]));
    for command in [
        "attach",
        "sessions",
        "ctl",
        "ctl list",
        "ctl text",
        "ctl send-text",
        "ctl send-keys",
        "ctl wait-for",
        "ctl action",
        "ctl kill-session",
    ] {
        assert!(page.contains(&format!(".SH \"keycap {command}\"")), "{command}");
    }
}
