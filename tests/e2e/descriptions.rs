//! Hosts that are known from a description file.

use crate::support::{Host, Sandbox, check_failure, check_lacks, eventually, run};

/// Printable codes, so that what is sent can be read.
const PLAIN: &str = "co=20\nli=4\ncl=<cl>\ncm=<%d,%d>\nbl=<bl>\nvs=<vs>\nve=<ve>\n";

#[test]
fn users_file_comes_before_terminfo_and_is_sent_nothing_that_it_lacks() {
    let sandbox = Sandbox::new();
    sandbox.write(".config/keycap/terminals/xterm", format!("{PLAIN}zz=1"));
    let script = r"printf '\033]2;t\007\033[?1000h\033[5 q\033[1;31m┌é\007\033[m'; stty size; read x";
    let mut host = Host::open(&sandbox, "xterm", &[], script);
    host.expect_output("4 20");
    host.send("\r");
    assert_eq!(host.process.exit_code(), Some(0));
    host.expect_output("<ve>");
    let (output, warning) = (host.output(), "xterm:8: warning: unknown parameter `zz`");
    let painted = output.split_once("<vs>").unwrap().1;
    assert!(output.contains(warning) && painted.contains("<bl>") && painted.contains("+e"), "{output}");
    assert!(painted.bytes().all(|byte| (b' '..=b'~').contains(&byte)), "{painted:?}");
}

#[test]
fn mistakes_stop_every_command_that_needs_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("bad", "cl=x\ncm=%c%q");
    let path = sandbox.path("bad").display().to_string();
    for command in [&["check"][..], &["ttest"], &["keys", "--decode"]] {
        check_failure(sandbox.keycap(command).args(["--term", &path]), 1, "bad:2: `cm` has a bad `%q`");
    }
    let mut host = Host::launch(&sandbox, &path, &mut sandbox.keycap(&[]));
    assert_eq!(host.process.exit_code(), Some(1));
    host.expect_output("bad:2: `cm` has a bad `%q`");
    check_failure(&mut sandbox.keycap(&["ttest", "--term", "/absent"]), 1, "/absent: No such file");
}

/// Keycap on a line of that speed, with the file `terminal` as its description.
fn at_speed<'a>(sandbox: &'a Sandbox, baud: u32, script: &str) -> Host<'a> {
    let command = format!("stty {baud}; exec \"$0\" -e sh -c \"$1\"");
    let mut shell = sandbox.command("sh");
    shell.args(["-c", &command, env!("CARGO_BIN_EXE_keycap"), script]);
    Host::launch(sandbox, sandbox.path("terminal").to_str().unwrap(), &mut shell)
}

#[test]
fn padding_follows_the_lines_speed() {
    let sandbox = Sandbox::new();
    sandbox.write("terminal", "cl=<cl%10p>\ncm=<%d,%d>\npc=.");
    for (baud, padded) in [(2400, "<cl...>"), (9600, "<cl..........>")] {
        at_speed(&sandbox, baud, "true").expect_output(padded);
    }
}

#[test]
fn on_a_slow_line_frames_are_skipped_and_an_echo_goes_ahead_of_the_rest() {
    let sandbox = Sandbox::new();
    sandbox.write("terminal", PLAIN.replace("co=20\nli=4", "co=80\nli=24"));
    let host = at_speed(&sandbox, 300, "seq -f %070g 99999; printf '> '; touch done; exec cat");
    sandbox.wait_for_file("done");
    host.send("typed");
    // The line takes a minute for one screenful.
    eventually(|| host.output().contains("typed").then_some(()).ok_or(host.output()));
    assert!(host.output().len() < 24 * 70, "{}", host.output());
}

#[test]
fn ttest_waits_for_a_key_between_tests_and_restores_the_terminal() {
    let sandbox = Sandbox::new();
    let mut host = Host::launch(&sandbox, "xterm-256color", &mut sandbox.keycap(&["ttest"]));
    check_lacks(&host.see(": clear\nFive numbered rows"), "Test 2");
    host.send(" ");
    assert!(host.see(": cup\nStars replace").starts_with("1 *bcdefghij\n"));
    host.send("q");
    assert_eq!((host.process.exit_code(), host.termios()), (Some(0), host.first_termios.clone()));

    sandbox.write("terminal", PLAIN.replace("co=20\nli=4", "co=80"));
    let all = run(&mut sandbox.keycap(&["ttest", "--term", "./terminal"]));
    assert!(
        all.starts_with("<vs><cl>") && all.contains("Test 4 of 4: bl") && all.ends_with("<bl><ve>"),
        "{all}"
    );
}

#[test]
fn commands_that_end_in_cr_reach_the_terminal_whole() {
    let sandbox = Sandbox::new();
    let moves = "ru=\x1fup %d\r\nrd=\x1fdow %d\r\nrl=\x1flef %d\r\nrr=\x1frig %d\r\n";
    sandbox.write("terminal", format!("co=80\nli=34\ncl=\x1fera\r\n{moves}"));
    let host = at_speed(&sandbox, 9600, r"printf '\033[11;41Hhere'; read x");
    host.expect_output("\x1fera\r");
    host.expect_output("\x1fdow 10\r\x1frig 40\rhere");
}

#[test]
fn line_that_check_advises_sends_the_control_byte() {
    let sandbox = Sandbox::new();
    let table: String = (0..80).map(|place| format!("{:03}", 2 * place)).collect();
    let file = |cm: &str| format!("co=80\nli=24\ncl=%^L\n{cm}\ntm=\\{table}\n");
    let warnings = || {
        let output = sandbox.keycap(&["check", "--term", "./terminal"]).output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stderr).unwrap()
    };
    sandbox.write("terminal", file("cm=^W%3m%3m"));
    let warning = warnings();
    assert!(warning.contains("terminal:4: warning: `^W`"), "{warning}");
    sandbox.write("terminal", file(warning.split('`').nth(3).unwrap()));
    assert_eq!(warnings(), "");
    at_speed(&sandbox, 9600, r"printf '\033[11;41Hhere'; read x").expect_output("\x17020080here");
}

#[test]
fn terminfo_entry_that_is_cut_short_is_called_that() {
    let sandbox = Sandbox::new();
    sandbox.write("source", "cut|a test,\n\tcols#80, clear=^L, cup=\\E=%p1%c%p2%c,\n");
    run(sandbox.command("tic").args(["-o", "terminfo", "source"]));
    let whole = std::fs::read(sandbox.path("terminfo/c/cut")).unwrap();
    for length in [0, 5, 14, whole.len() / 2, whole.len() - 1] {
        sandbox.write("terminfo/c/cut", &whole[..length]);
        let mut check = sandbox.keycap(&["check", "--term", "cut"]);
        check_failure(
            check.env("TERMINFO", sandbox.path("terminfo")),
            1,
            "cut: the terminfo entry is cut short",
        );
    }
}
