//! Links, notifications and the menu, with a real pointer and on a host.

use crate::support::{Desk, Front, Host, Sandbox, check_lacks, eventually_eq, see};

const OPENER: &str = r#"links.opener=["sh", "-c", "echo \"$0\" >opened"]"#;

#[test]
fn hovering_shows_the_target_until_the_pointer_leaves() {
    let desk = Desk::new();
    let window = desk.open(&[], r"printf '\033]8;;https://real.test\007text\033]8;;\007'; exec cat");
    see(|| window.read_text(), "text");
    window.point(1, 0, "");
    see(|| window.read_text(), "https://real.test  C-mouse-1 opens");
    window.point(85, 0, "");
    eventually_eq(|| window.read_text().contains("real.test"), false);
}

#[test]
fn links_of_ls_and_of_markdown_open() {
    let prepare = |sandbox: &Sandbox| {
        sandbox.write("d/a.png", b"\x89PNG\0");
        sandbox.write("d/b c.sh", "#!/bin/sh\ntouch ran\n");
    };
    let script = "echo '[https://a.test/x](https://a.test/y)'; ls -1N --hyperlink d; exec cat";
    Front::each(&["-o", OPENER], prepare, script, |front, sandbox| {
        front.see("b c.sh");
        front.control_click(3, 0);
        sandbox.expect_file("opened", "https://a.test/x\n");
        front.control_click(1, 1);
        sandbox.expect_file("opened", &format!("{}\n", sandbox.path("d/a.png").display()));
        front.control_click(1, 2);
        front.see("2 touch ran");
    });
}

#[test]
fn menu_splits_the_pane() {
    let args = ["--session", "s", "-o", "bind.global.mouse-3=menu"];
    Front::each(
        &args,
        |_| (),
        "echo ready; exec cat",
        |front, sandbox| {
            front.see("ready");
            front.drag(3, (10, 2), (10, 2));
            let row = front.see("Split down").lines().position(|line| line.contains("Split down")).unwrap();
            front.click(14, row as u32);
            eventually_eq(|| sandbox.panes("s").len(), 2);
        },
    );
}

const ANNOUNCE: &str = r"printf '\033]8;;http://a.test/é\007a b\033]8;;\007 c\033]9;4;1;42\007\033]777;notify;Title;Body\007'; read line";

#[test]
fn tty_passes_links_notifications_and_progress_to_a_host_that_has_them() {
    let mut sandbox = Sandbox::new();
    sandbox.set("TERM_PROGRAM", "ghostty");
    sandbox.set("TERM_PROGRAM_VERSION", "1.2.0");
    let mut host = Host::open(&sandbox, "xterm-256color", &[], ANNOUNCE);
    host.expect_output(";http://a.test/%C3%A9\x1b\\a b");
    host.expect_output("\x1b]8;;\x1b\\c");
    host.expect_output("\x1b]777;notify;Title;Body\x07");
    host.expect_output("\x1b]9;4;1;42\x07");
    host.send("\r");
    assert_eq!(host.process.exit_code(), Some(0));
    see(|| host.output(), "\x1b]9;4;0;0\x07");
}

#[test]
fn tty_shows_a_notification_itself_on_any_other_host() {
    let sandbox = Sandbox::new();
    let host = Host::open(&sandbox, "vt100", &[], ANNOUNCE);
    host.see("Title: Body");
    check_lacks(&host.output(), "\x1b]");
}
