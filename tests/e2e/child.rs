//! What a child starts with, and what is said when it ends.

use crate::support::{CELL, Desk, Front, Process, Sandbox, check_failure, eventually_eq, run};

#[test]
fn first_child_knows_its_window_and_its_size_in_pixels() {
    let desk = Desk::new();
    let size = "import fcntl, struct, termios; print(*struct.unpack('4H', fcntl.ioctl(0, termios.TIOCGWINSZ, bytes(8))))";
    desk.write("size.py", size);
    let window =
        desk.open(&["--session", "s"], "echo $WINDOWID $(/usr/bin/python3 size.py) >first; exec cat");
    desk.expect_file("first", &format!("{} 24 80 {} {}\n", window.id, 80 * CELL.0, 24 * CELL.1));
    desk.ctl("s", &["new-tab", "-e", "sh", "-c", "echo $WINDOWID >second"]);
    desk.expect_file("second", &format!("{}\n", window.id));
}

#[test]
fn config_gives_every_pane_its_program_and_its_variables() {
    let mut sandbox = Sandbox::new();
    let others = [
        "KITTY_WINDOW_ID",
        "ALACRITTY_SOCKET",
        "WEZTERM_PANE",
        "KONSOLE_DBUS_SESSION",
        "XTERM_VERSION",
        "WINDOWID",
    ];
    for name in others.into_iter().chain(["KITTY_CONFIG_DIRECTORY"]) {
        sandbox.set(name, "1");
    }
    let config = r#"[child]
        program = ["sh", "-c", "env >draft$KEYCAP_PANE; mv draft$KEYCAP_PANE env$KEYCAP_PANE; exec cat"]
        env = { EDITOR = "$(not run)", COLORTERM = "mine", my_name = "é" }"#;
    sandbox.write(".config/keycap/keycap.toml", config);
    run(&mut sandbox.keycap(&["--session", "s", "--detached"]));
    sandbox.ctl("s", &["split", "right"]);
    for file in ["env0", "env1"] {
        sandbox.wait_for_file(file);
        let text = sandbox.read(file);
        for line in ["EDITOR=$(not run)", "COLORTERM=mine", "my_name=é", "KITTY_CONFIG_DIRECTORY=1"] {
            assert!(text.lines().any(|found| found == line), "{line} is not in {text}");
        }
        assert!(!others.iter().any(|name| text.contains(name)), "{text}");
    }
}

#[test]
fn program_that_cannot_start_is_an_error_before_any_window_or_in_it() {
    use std::os::unix::fs::PermissionsExt;

    let desk = Desk::new();
    for (name, content) in [("orphan", "#!/absent\n"), ("grandchild", "#!./orphan\n")] {
        desk.write(name, content);
        std::fs::set_permissions(desk.path(name), std::fs::Permissions::from_mode(0o755)).unwrap();
    }
    check_failure(&mut desk.keycap(&["-o", "child.program=absent"]), 127, "cannot start absent");
    check_failure(&mut desk.keycap(&["-e", "./orphan"]), 127, "cannot start ./orphan");

    let mut front = Front::Window(desk.launch(&mut desk.keycap(&["-e", "./grandchild"])));
    front.see("cannot start ./grandchild");
    front.press("\r");
    assert_eq!(front.process().exit_code(), Some(127));
}

#[test]
fn child_inherits_what_its_launcher_has_opened() {
    let desk = Desk::new();
    let mut launcher = desk.command("sh");
    launcher.args(["-c", "exec \"$0\" -e sh -c 'echo hello >&5' 5>inherited", env!("CARGO_BIN_EXE_keycap")]);
    assert_eq!(Process::spawn(&mut launcher).exit_code(), Some(0));
    assert_eq!(desk.read("inherited"), "hello\n");
}

#[test]
fn held_pane_says_how_its_child_ended_and_return_closes_it() {
    for (script, expected, status) in
        [("exit 3", "exited with status 3;", 3), ("kill $$", "killed by SIGTERM;", 143)]
    {
        Front::each(
            &["--hold", "-o", &format!("line-mode.enabled={}", status == 3)],
            |_| (),
            script,
            |front, _| {
                front.see(&format!("{expected} Return closes"));
                front.press("x\r");
                assert_eq!(front.process().exit_code(), Some(status));
            },
        );
    }
}

#[test]
fn title_names_the_program_until_one_is_set() {
    let desk = Desk::new();
    let script = r"read line; printf '\033]2;set\007'; read line; printf '\033]2;\007'; exec cat";
    for (args, titles) in [(&[][..], ["sh", "set", "cat"]), (&["-T", "mine"], ["mine", "set", "mine"])] {
        let window = desk.open(args, script);
        for title in titles {
            eventually_eq(|| window.property("_NET_WM_NAME"), title.as_bytes());
            desk.press("Return");
        }
    }
}
