//! The arguments that launchers write for other terminals.

use x11rb::protocol::xproto::ConnectionExt;

use crate::support::{Desk, Sandbox, check_failure, eventually_eq, run, see};

#[test]
fn each_way_to_name_a_program_gives_it_every_later_argument() {
    let sandbox = Sandbox::new();
    sandbox.write("inner/empty", "");
    let starts: [&[&str]; 5] = [
        &["--wait", "--directory", "inner", "--"],
        &["-cd", "inner", "-x"],
        &["--working-directory=inner", "--command"],
        &["--window", "--full-screen", "--maximize", "--workdir", "inner", "--execute"],
        &["-T", "-e", "-title", "--", "--cwd=inner", "-e"],
    ];
    for (index, start) in starts.into_iter().enumerate() {
        let name = format!("run{index}");
        let program = ["sh", "-c", "echo \"$@\" >$0", &name, "-hold", "--help", "--", "-e", "-x"];
        run(sandbox.keycap(&["--detached", "--session", &name]).args(start).args(program));
        sandbox.expect_file(&format!("inner/{name}"), "-hold --help -- -e -x\n");
    }
}

#[test]
fn xterms_options_shape_the_window() {
    let desk = Desk::new();
    let args = ["-hold", "-title", "Logs", "-class", "Pad", "-name", "one", "-geometry", "50x10+30+40"];
    let window = desk.launch(desk.keycap(&args).args(["-e", "stty", "size"]));
    see(|| window.read_text(), "10 50");
    assert_eq!(window.property("_NET_WM_NAME"), b"Logs");
    assert_eq!(window.property("WM_CLASS"), b"one\0Pad\0");
    let place = || desk.x.get_geometry(window.id).unwrap().reply().map(|it| (it.x, it.y)).unwrap();
    eventually_eq(place, (30, 40));
}

#[test]
fn geometry_may_be_attached_to_its_option() {
    let desk = Desk::new();
    for word in ["-g50x10", "-g=50x10-0-0"] {
        let window = desk.open(&[word], "stty size; exec cat");
        see(|| window.read_text(), "10 50");
        drop(window);
        eventually_eq(|| desk.windows().len(), 0);
    }
}

#[test]
fn alacrittys_class_has_the_instance_too() {
    let desk = Desk::new();
    for (args, class) in [(["--class", "Pad,one"], "one\0Pad\0"), (["--app-id", "a.b"], "a.b\0a.b\0")] {
        let window = desk.launch(desk.keycap(&args).args(["-t", "Logs", "--command", "cat"]));
        assert_eq!(window.property("WM_CLASS"), class.as_bytes());
        assert_eq!(window.property("_NET_WM_NAME"), b"Logs");
        drop(window);
        eventually_eq(|| desk.windows().len(), 0);
    }
}

#[test]
fn state_from_the_command_line_is_for_the_first_window_only() {
    for (flag, state) in
        [("--maximized", "_NET_WM_STATE_MAXIMIZED_VERT"), ("-fullscreen", "_NET_WM_STATE_FULLSCREEN")]
    {
        let desk = Desk::managed();
        let has_state = |id| desk.numbers(id, "_NET_WM_STATE").contains(&desk.atom(state));
        let mut window = desk.open_recording(&[flag], "");
        eventually_eq(|| has_state(window.id), true);
        desk.press("ctrl+shift+n");
        window.id = desk.wait_for_window_besides(&[window.id]);
        // The shell's prompt shows that the window has opened in full.
        eventually_eq(|| window.read_text().trim().is_empty(), false);
        assert!(!has_state(window.id));
    }
}

#[test]
fn unknown_option_is_an_error_and_never_the_help() {
    let sandbox = Sandbox::new();
    let cases: [&[&str]; 5] = [
        &["-hello", "-e", "true"],
        &["-tn", "vt100"],
        &["attach", "-hello"],
        &["check", "-hold"],
        &["ctl", "-hello"],
    ];
    for args in cases {
        let word = args.iter().find(|word| word.starts_with('-')).unwrap();
        check_failure(&mut sandbox.keycap(args), 2, &format!("unknown option `{word}`"));
    }
    check_failure(&mut sandbox.keycap(&["-geometry", "80x24+1"]), 2, "such as 80x24+0-20");
    check_failure(&mut sandbox.keycap(&["-hold", "-e", "true"]), 1, "no display");
    for help in ["-h", "-help", "--help"] {
        assert!(run(&mut sandbox.keycap(&[help])).contains("Usage: keycap"));
    }
}
