//! Reading the program's status from a debugger's ordinary output.

use super::source::{among, numbered, stop};
use super::*;

fn at_prompt() -> (Rig, tempfile::TempDir) {
    let (mut rig, directory) = among(&[("a.txt", &numbered())], &[], size(60, 24));
    stop(&mut rig, "a.txt:20");
    rig.output("(gdb) ");
    rig.see("=>");
    (rig, directory)
}

/// The heading's status and whether there is an arrow, after a stop and then `output` and a prompt.
fn after(output: &str) -> (String, bool) {
    after_prompt("(gdb) ", output)
}

fn after_prompt(prompt: &str, output: &str) -> (String, bool) {
    let (mut rig, _directory) = at_prompt();
    rig.output(&format!("\r{prompt}{output}\n{prompt}").replace('\n', "\r\n"));
    let rows = rig.rows();
    let status = rows[0].split_once("  ").map_or("", |(status, _)| status.trim());
    (status.into(), rows.concat().contains("=>"))
}

#[test]
fn output_that_shows_a_move_with_no_marker_takes_the_arrow_away() {
    let cases = [
        ("c\nContinuing.\n\nThread 2 \"w\" received signal SIGINT, Interrupt.\nf () at x.c:3", "no source"),
        (
            "s\nputs (s=0x1) at ./libio/ioputs.c:35\n35\t./libio/ioputs.c: No such file or directory.",
            "no source",
        ),
        ("s\nwarning: 35\t./libio/ioputs.c: No such file or directory", "no source"),
        ("s\n⚠\u{fe0f} warning: 35\t./libio/ioputs.c: No such file or directory", "no source"),
        ("n\n36\tin ./libio/ioputs.c", "no source"),
        ("n\n⚠\u{fe0f} warning: 36\tin ./libio/ioputs.c", "no source"),
        ("si\n0x0000555555555030 in write@plt ()", "no source"),
        ("n\n__libc_start_main () from /lib/libc.so.6", "no source"),
        ("up\n#1  0x00007ffff7dfc24a in ?? () from /lib/libc.so.6", "no source"),
        ("c\nContinuing.\nans[Inferior 1 (process 9) exited with code 03]\n(gdb) bt\nNo stack.", "exited"),
        ("detach\n[Inferior 1 (process 9) detached]", "exited"),
        ("run\nStarting program: a\n❌\u{fe0f} During startup program exited with code 1.", "exited"),
        ("n\n❌\u{fe0f} Remote connection closed", "exited"),
        ("n\nRemote communication error.  Target disconnected: error while reading", "exited"),
        ("c\nContinuing.", ""),
        ("c &\nContinuing.", "running"),
    ];
    for (output, status) in cases {
        assert_eq!(after(output), (status.into(), false), "{output}");
    }
}

#[test]
fn output_that_only_describes_the_program_leaves_the_arrow() {
    let cases = [
        "bt\n#0  main () at a.txt:20",
        "bt\n#0  f ()\n   from /lib/libc.so.6\n#1  0x1 in main () at a.txt:20",
        "break 7\nBreakpoint 2 at 0x11b5: file a.txt, line 7.",
        "up\nInitial frame selected; you can't go up.",
        "list\n20\tin = 3;",
        "bt\n#0  main () at a.txt:20\n(gdb) \n#0  main () at a.txt:20",
        "p s\n$1 = \"Program received signal x, hit Breakpoint 1, \"",
        "x/i $pc\n0x11b5 <main+12>:\tmov %eax,%ebx",
    ];
    for output in cases {
        assert_eq!(after(output), (String::new(), true), "{output}");
    }
}

#[test]
fn stop_is_read_at_any_prompt_and_in_the_background() {
    let signal = "\r\nProgram received signal SIGABRT, Aborted.\r\n";
    for prompt in ["\x1b[?2004h(my) ", ""] {
        let (mut rig, _directory) = among(&[("a.txt", &numbered())], &[], size(60, 24));
        stop(&mut rig, "a.txt:20");
        rig.output("(gdb) c &\r\nContinuing.\r\n(gdb) ");
        rig.see(" running ");
        rig.output(&format!("{signal}{prompt}"));
        assert!(rig.rows()[0].starts_with(" no source "), "{prompt}");
    }
}

#[test]
fn lldb_may_say_that_it_resumes_after_it_has_said_how_that_ended() {
    let stopped = "Process 7 stopped\n\x1a\x1aa.txt:21:0:beg:0x1\n";
    let exited = "ansProcess 7 exited with status = 0\n";
    let cases = [
        (format!("c\n{exited}Process 7 resuming"), "exited", false),
        (format!("c\n{stopped}Process 7 resuming"), "", true),
        (format!("run\n{stopped}Process 7 launched: 'prog'"), "", true),
        (format!("run\n{exited}Process 8 launched: 'prog'"), "running", false),
        (format!("n\n{stopped}(lldb) c\nProcess 7 resuming"), "running", false),
    ];
    for (output, status, has_arrow) in cases {
        assert_eq!(after_prompt("(lldb) ", &output), (status.into(), has_arrow), "{output}");
    }
}

#[test]
fn view_closes_a_moment_after_quit_unless_the_prompt_returns() {
    let (mut rig, _directory) = at_prompt();
    for piece in ["quit\r\nA debugging", "\r\nQuit anyway? (y or n) ", "n\r\nNot conf", "irmed.\r\n(gdb) "] {
        rig.output(piece);
        assert!(rig.rows().concat().contains("=>"), "{piece}");
    }
    rig.output("quit\r\n");
    rig.wait_until(|rig| {
        rig.tick();
        rig.deadline().is_some()
    });
    rig.now += SECOND;
    rig.tick();
    assert_eq!(rig.areas().len(), 1);
}

#[test]
fn quick_step_keeps_the_arrow_and_a_slow_one_says_running() {
    let (mut rig, _directory) = at_prompt();
    rig.keys("n return");
    rig.see("n^M");
    rig.output("\r\n");
    assert!(rig.rows().concat().contains("=>"));
    rig.now = rig.deadline().unwrap();
    assert!(rig.rows()[0].starts_with(" running  ") && !rig.rows().concat().contains("=>"));
    assert_eq!(rig.deadline(), None);
}

#[test]
fn line_that_is_sent_ahead_of_the_tick_comes_after_the_last_stop() {
    let senders: [fn(&mut Rig); 2] =
        [|rig| rig.keys("c return"), |rig| rig.session.send_bytes(rig.pane().id(), b"c\r").unwrap()];
    for send in senders {
        let (mut rig, _directory) = at_prompt();
        stop(&mut rig, "a.txt:21");
        rig.output("(gdb) ");
        send(&mut rig);
        rig.see("c^M");
        rig.output("\r\n");
        rig.tick();
        rig.now += SECOND;
        assert!(rig.rows()[0].starts_with(" running  "), "{:?}", rig.rows());
    }
}
