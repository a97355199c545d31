//! Tabs and splits, with real shells, in both front ends and from scripts.

use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use crate::support::{
    Desk, Front, Host, Process, Sandbox, check_failure, eventually, eventually_eq, is_at_rest, run, see,
};

const SESSION: [&str; 2] = ["--session", "s"];
/// This prints the rows, the columns, the width and the height that the kernel has for the terminal.
const PRINT_SIZE: &str =
    r#"ioctl(STDIN, 0x5413, $size = "\0" x 8); print join(" ", unpack("S4", $size)), "\n"; <STDIN>"#;

/// Runs a test in each front end, once the first pane has shown "first" and gone on to `program`.
fn in_each_front(program: &str, test: impl Fn(&mut Front, &Sandbox)) {
    let once_ready = |front: &mut Front, sandbox: &Sandbox| {
        front.see("first");
        test(front, sandbox);
    };
    Front::each(&SESSION, |_| {}, &format!("echo first; exec {program}"), once_ready);
}

#[test]
fn keys_split_and_open_tabs_and_each_shell_gets_its_own_input() {
    in_each_front("sh", |front, sandbox| {
        front.press(
            "\x1d3echo right $KEYCAP_PANE\r\x1d2echo below $KEYCAP_PANE\r\x1dHecho left $KEYCAP_PANE\r",
        );
        for text in ["right 1", "below 2", "left 0"] {
            front.see(text);
        }
        sandbox.expect_layout("s", "1:40x24+0+0* 1:39x12+41+0 1:39x11+41+13");

        front.press("\x1dTecho in tab $KEYCAP_PANE\r\x1d,notes\r");
        front.see("in tab 3");
        front.see("2 notes");
        front.press("\x1d(\x1dL\x1dzstty size\r");
        front.see("23 80");
        front.see_no("left 0");
        front.press("exit\r");
        sandbox.expect_layout("s", "1:40x23+0+0* 1:39x23+41+0 2:80x23+0+0");
    });
}

#[test]
fn chords_work_in_the_window_and_from_a_host_that_can_send_them() {
    let expected = "1:80x23+0+0 2:42x23+0+0* 2:37x11+43+0 2:37x11+43+12";
    let desk = Desk::new();
    let _window = desk.open_recording(&SESSION, "");
    desk.press(
        "ctrl+shift+t ctrl+shift+o ctrl+shift+e ctrl+shift+Left alt+shift+Right ctrl+Tab ctrl+shift+Tab",
    );
    desk.expect_layout("s", expected);

    let sandbox = Sandbox::new();
    let host = Host::open_recording(&sandbox, "xterm-256color", &SESSION, "");
    host.send("\x1b[27;6;84~\x1b[27;6;79~\x1b[27;6;69~\x1b[1;6D\x1b[1;4C\x1b[6;5~\x1b[5;5~");
    sandbox.expect_layout("s", expected);
}

#[test]
fn mouse_focuses_drags_a_divider_and_works_the_bar() {
    in_each_front("cat", |front, sandbox| {
        front.press("\x1d3\x1dT");
        front.see("2 sh");
        front.drag(1, (3, 0), (3, 0));
        sandbox.expect_layout("s", "1:40x23+0+0 1:39x23+41+0* 2:80x23+0+0");
        front.drag(1, (5, 5), (5, 5));
        front.drag(1, (40, 9), (20, 12));
        sandbox.expect_layout("s", "1:20x23+0+0* 1:59x23+21+0 2:80x23+0+0");
        front.drag(1, (3, 0), (40, 0));
        sandbox.expect_layout("s", "1:80x23+0+0 2:20x23+0+0* 2:59x23+21+0");
        front.drag(2, (3, 0), (3, 0));
        sandbox.expect_layout("s", "1:20x24+0+0* 1:59x24+21+0");
    });
}

#[test]
fn closing_a_pane_asks_about_a_program_and_not_about_its_shell() {
    in_each_front("cat", |front, sandbox| {
        front.press("\x1d3perl -le 'print uc \"started\"; <STDIN>'; echo back $((1+1))\r");
        front.see("STARTED");
        front.press("\x1dw");
        front.see("Close this pane? perl is still running.");
        front.press("n\r");
        front.see("back 2");
        front.press("\x1dw");
        sandbox.expect_layout("s", "1:80x24+0+0*");
    });
}

#[test]
fn close_button_asks_about_a_program_in_a_hidden_tab_and_a_yes_ends_it() {
    let desk = Desk::new();
    let mut window = desk.open_recording(&[], "");
    desk.press("ctrl+shift+t");
    desk.type_text("perl -e '$|=1; print uc \"started\"; sleep 99'\n");
    see(|| window.read_text(), "STARTED");
    desk.press("alt+1");
    window.close();
    see(|| window.read_text(), "Close this window? perl is still running.");
    desk.press("Escape a");
    desk.expect_file("input", "a");
    window.close();
    see(|| window.read_text(), "Close this window?");
    desk.press("y");
    assert_eq!(window.process.exit_code(), Some(129));
    desk.expect_nothing_left();
}

#[test]
fn new_pane_has_its_size_in_cells_and_pixels_from_its_first_moment() {
    let desk = Desk::new();
    let _window = desk.open_recording(&SESSION, "");
    for (command, size) in [(&["new-tab"][..], "23 80 720 414"), (&["split", "right"], "23 39 351 414")] {
        let id = desk.ctl("s", &[command, &["-e", "perl", "-e", PRINT_SIZE]].concat());
        see(|| desk.ctl("s", &["--pane", id.trim(), "text"]), size);
    }
}

#[test]
fn pane_that_a_script_opens_before_the_window_waits_for_the_real_size() {
    let mut desk = Desk::new();
    desk.install_keycap();
    desk.write("size.pl", PRINT_SIZE);
    let window = desk.open(&[], "keycap ctl split right -e perl size.pl >/dev/null; exec cat");
    see(|| window.read_text(), "24 39 351 432");
}

#[test]
fn script_can_keep_the_focus_hold_a_pane_name_its_own_programs_and_outlive_its_pane() {
    let mut sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "exec cat");
    sandbox.write("bin/greet", "#!/bin/sh\necho hello");
    std::fs::set_permissions(sandbox.path("bin/greet"), PermissionsExt::from_mode(0o755)).unwrap();
    sandbox.set("PATH", format!("{}:{}", sandbox.path("bin").display(), std::env::var("PATH").unwrap()));
    for program in ["greet", "./greet"] {
        let mut split = sandbox.keycap(&["ctl", "split", "down", "--hold", "--keep-focus", "-e", program]);
        let id = run(split.current_dir(sandbox.path("bin")));
        sandbox.ctl("s", &["--pane", id.trim(), "wait-for", "hello"]);
    }
    sandbox.expect_layout("s", "1:80x6+0+0* 1:80x5+0+7 1:80x11+0+13");

    sandbox.ctl("s", &["--pane", "2", "action", "close-pane"]);
    sandbox.set("KEYCAP_PANE", "2");
    check_failure(&mut sandbox.keycap(&["ctl", "send-text", "x"]), 1, "there is no pane 2");
    assert_eq!(sandbox.panes("s").len(), 2);
    sandbox.ctl("s", &["kill-session"]);
}

#[test]
fn layout_outlives_its_client_and_fits_the_next() {
    let desk = Desk::new();
    let mut window = desk.open_recording(&SESSION, "");
    desk.press("ctrl+shift+t ctrl+shift+o ctrl+shift+e ctrl+shift+Up ctrl+bracketright d");
    assert_eq!(window.process.exit_code(), Some(0));
    desk.expect_layout("s", "1:80x23+0+0 2:40x23+0+0 2:39x11+41+0* 2:39x11+41+12");

    let host = desk.attach_tty(&[]);
    host.see("2 sh");
    host.resize(60, 16);
    desk.expect_layout("s", "1:60x15+0+0 2:30x15+0+0 2:29x7+31+0* 2:29x7+31+8");
    host.send("stty size\r");
    host.see("7 29");
}

#[test]
fn script_lays_a_project_out_with_no_client() {
    let sandbox = Sandbox::new();
    sandbox.write("src/main.c", "");
    sandbox.start_session("s", &[], "exec cat");
    assert_eq!(sandbox.ctl("s", &["split", "right", "--working-directory", "src"]), "1\n");
    assert_eq!(sandbox.ctl("s", &["split", "down", "-e", "sh", "-c", "ls -F; exec cat"]), "2\n");
    assert_eq!(sandbox.ctl("s", &["--pane", "0", "new-tab", "-e", "tail -f /dev/null"]), "3\n");
    sandbox.ctl("s", &["--pane", "2", "wait-for", "^main.c$"]);
    sandbox.ctl("s", &["--pane", "1", "action", "resize-pane", "left", "10"]);
    sandbox.ctl("s", &["action", "select-tab", "1"]);
    sandbox.expect_layout("s", "1:30x23+0+0 1:49x11+31+0 1:49x11+31+12* 2:80x23+0+0");
    assert_eq!(sandbox.panes("s")[3]["directory"], sandbox.pane("s")["directory"]);

    for (args, message) in [
        (&["split", "left"][..], "invalid value 'left'"),
        (&["split", "down", "-e", "/absent"], "cannot start /absent"),
        (&["new-tab", "--working-directory", "absent"], "--working-directory absent"),
        (&["--pane", "9", "new-tab"], "there is no pane 9"),
        (&["action", "select-tab", "7"], "does nothing here"),
        (&["action", "focus", "sideways"], "`focus left|down|up|right`"),
    ] {
        check_failure(sandbox.keycap(&["ctl"]).args(args), 1, message);
    }
    assert_eq!(sandbox.sessions()[0]["panes"], 4);
}

#[test]
fn waiting_script_sees_the_last_words_of_a_pane_that_exits_and_hears_of_one_that_is_closed() {
    let mut sandbox = Sandbox::new();
    sandbox.install_keycap();
    sandbox.start_session("s", &[], "exec cat");
    sandbox.ctl("s", &["split", "right", "-e", "sh", "-c", "read go; echo last words"]);
    sandbox.ctl("s", &["split", "down", "-e", "cat"]);
    let server = sandbox.only_session().1;
    let sockets = || {
        let links = std::fs::read_dir(format!("/proc/{server}/fd")).unwrap().flatten();
        links
            .filter(|fd| fd.path().read_link().is_ok_and(|to| to.to_string_lossy().starts_with("socket")))
            .count()
    };
    let idle_sockets = eventually(|| is_at_rest(&[server]).then(sockets).ok_or("the server is busy".into()));
    for (pane, end, outcome) in [
        ("1", ["send-keys", "return"], "0\n"),
        ("2", ["action", "close-pane"], "keycap: the pane has closed, with no match for `last words`\n1\n"),
    ] {
        eventually_eq(sockets, idle_sockets);
        let script =
            format!("keycap ctl --pane {pane} wait-for 'last words' >outcome 2>&1; echo $? >>outcome");
        let _waiter = Process::spawn(sandbox.command("sh").args(["-c", &script]));
        eventually_eq(sockets, idle_sockets + 1);
        // The server rests only once the script has said what it waits for.
        eventually_eq(|| is_at_rest(&[server]), true);
        sandbox.ctl("s", &[&["--pane", pane][..], &end].concat());
        sandbox.expect_file("outcome", outcome);
    }
}

#[test]
fn new_pane_gets_the_variables_of_the_client_in_use() {
    let sandbox = Sandbox::new();
    sandbox.start_session("s", &[], "echo first; exec cat");
    let host =
        Host::launch(&sandbox, "xterm", sandbox.keycap(&["attach", "--tty"]).env("SSH_AUTH_SOCK", "/agent"));
    host.see("first");
    host.send("\x1d2echo $SSH_AUTH_SOCK in $KEYCAP_SESSION\r");
    host.see("/agent in s");
}

#[test]
fn new_pane_follows_cd_at_once_and_opens_even_if_the_directory_is_closed_or_gone() {
    let sandbox = Sandbox::new();
    // Root may enter any directory, so the session is another user's then, and needs a binary that it can
    // reach.
    std::fs::copy(env!("CARGO_BIN_EXE_keycap"), sandbox.path("keycap")).unwrap();
    let user = if rustix::process::geteuid().is_root() { 65534 } else { rustix::process::geteuid().as_raw() };
    std::os::unix::fs::chown(sandbox.path(""), Some(user), None).unwrap();
    let keycap = |args: &[&str]| run(sandbox.command(sandbox.path("keycap")).args(args).uid(user));
    keycap(&["--session", "s", "--detached"]);

    let home = sandbox.path("").components().collect::<std::path::PathBuf>().display().to_string();
    std::fs::create_dir(sandbox.path("closed")).unwrap();
    std::fs::set_permissions(sandbox.path("closed"), PermissionsExt::from_mode(0o000)).unwrap();
    for (step, (line, directory)) in [
        ("mkdir a; cd a".into(), format!("{home}/a")),
        (format!(r"printf '\033]7;file://{home}/closed\007'"), format!("{home}/a")),
        ("mkdir b; cd b; rmdir ../b".into(), home.clone()),
    ]
    .into_iter()
    .enumerate()
    {
        keycap(&["ctl", "--pane", "0", "send-text", &format!("{line}; echo step-$((0+{step}))\r")]);
        keycap(&["ctl", "--pane", "0", "wait-for", &format!("step-{step}")]);
        let id = keycap(&["ctl", "--pane", "0", "new-tab", "-e", "sh", "-c", "pwd; exec cat"]);
        see(|| keycap(&["ctl", "--pane", id.trim(), "text"]), &format!("{directory}\n"));
    }
}

#[test]
fn closed_panes_leave_no_thread_or_descriptor_and_idle_ones_rest() {
    let desk = Desk::new();
    let window = desk.open_recording(&SESSION, "");
    let server = desk.only_session().1;
    let count = |folder| std::fs::read_dir(format!("/proc/{server}/{folder}")).unwrap().count();
    window.expect_rest();
    let before = [count("task"), count("fd")];

    desk.press("ctrl+shift+t ctrl+shift+o ctrl+shift+e ctrl+shift+t");
    eventually_eq(|| desk.panes("s").len(), 5);
    desk.ctl("s", &["--pane", "2", "action", "source-open", "output"]);
    window.expect_rest();
    desk.press("ctrl+shift+w ctrl+bracketright W");
    desk.expect_layout("s", "1:80x24+0+0*");
    eventually_eq(|| [count("task"), count("fd")], before);
}

#[test]
fn real_xterm_shows_the_bar_and_the_dividers_as_itself_and_as_a_vt100() {
    for (term, locale) in [("xterm-256color", "C.UTF-8"), ("vt100", "C")] {
        let desk = Desk::new();
        let variables = [format!("TERM={term}"), format!("LC_ALL={locale}"), "PS1=>".into()];
        let mut xterm = desk.printing_xterm("30x8");
        xterm.args(["-e", "env"]).args(variables).args([env!("CARGO_BIN_EXE_keycap"), "--tty"]);
        let _window = desk.launch(&mut xterm);
        see(|| desk.print_xterm(), ">");
        desk.press("ctrl+bracketright T ctrl+bracketright 3 ctrl+bracketright 2");
        let screen = see(|| desk.print_xterm().replace('◀', "<").replace('▼', "v"), "├──────v───────\n");
        let rows: Vec<&str> = screen.lines().collect();
        assert_eq!((rows[0].trim_end(), rows[3]), (" 1 sh           2 sh", "               │"), "{term}");
    }
}
