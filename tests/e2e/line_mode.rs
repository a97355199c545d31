//! Line mode and search against real shells, in both clients.

use std::time::Duration;

use crate::support::{Front, Link, Sandbox, Sshd, check_lacks, eventually};

const LINE_MODE: &[&str] = &["-o", "line-mode.enabled=true"];
const BASH: &str = "PS1='ok> ' exec bash --norc";

fn complete(front: &Front, text: &str) {
    front.press(text);
    front.press_key("Tab", "\t");
}

fn write_files(sandbox: &Sandbox) {
    for name in ["unique-file", "twin-one", "twin-two", "folder/inner"] {
        sandbox.write(name, "");
    }
}

#[test]
fn tab_completes_in_each_shell_and_return_runs_the_line_once() {
    let fish = "exec fish --no-config -C 'function fish_prompt; printf \"ok> \"; end'";
    for shell in [BASH, "PS1='ok> ' exec zsh -f", fish] {
        Front::each(LINE_MODE, write_files, shell, |front, sandbox| {
            front.see("ok>");
            complete(front, "echo uni");
            front.see("ok> echo unique-file");
            complete(front, "./tw");
            front.see("unique-file ./twin-");
            front.press_key("Tab", "\t");
            // Bash lists at the second Tab that has nothing to add.
            if shell == BASH {
                front.press_key("Tab", "\t");
            }
            front.see("twin-two");
            front.press("\x01\x0becho first >>log\r");
            sandbox.expect_file("log", "first\n");
            front.see(">>log\nok>");

            let long = "w".repeat(90);
            complete(front, &format!("echo {long} fol >>log\x1bb\x02\x02\x02"));
            front.see("w folder/ >>log");
            front.press("\r");
            sandbox.expect_file("log", &format!("first\n{long} folder/\n"));
        });
    }
}

#[test]
fn keys_typed_ahead_of_a_slow_completion_follow_it() {
    let prepare = |sandbox: &Sandbox| {
        sandbox.write("rc", "PS1='ok> '; slow() { COMPREPLY=($(cat pipe)); }; complete -F slow echo");
    };
    Front::each(LINE_MODE, prepare, "mkfifo pipe; exec bash --rcfile rc", |front, sandbox| {
        front.see("ok>");
        complete(front, "echo an");
        front.press("more >>log");
        front.see("ok> echo anmore >>log\n");
        sandbox.write("pipe", "answer");
        front.see("ok> echo answer more >>log\n");
        front.press("\r");
        sandbox.expect_file("log", "answer more\n");
    });
}

#[test]
fn gdb_completes_lists_and_takes_an_old_line() {
    Front::each(
        LINE_MODE,
        |_| {},
        "exec gdb -q -nx",
        |front, _| {
            front.see("(gdb)");
            complete(front, "info source");
            front.press_key("Tab", "\t");
            front.see("sources\n(gdb) info source\n");
            complete(front, "\x15whati");
            front.see("(gdb) whatis\n");
            front.press("1.5\rprint 6*7\r");
            front.see("type = double");
            front.see("$1 = 42\n(gdb)");
            front.press("\x03\x10\r");
            front.see("(gdb) print 6*7\n$2 = 42\n");
        },
    );
}

#[test]
fn with_c_c_as_the_prefix_an_old_line_runs_again_from_a_page_up() {
    Front::each(
        &["-o", "keys.prefix=C-c"],
        |_| {},
        BASH,
        |front, sandbox| {
            front.see("ok>");
            front.press("echo x >>log; cd /; cd; seq 22\r");
            front.see("22\nok>");
            front.press("\x03\ndraft\x1bv\x10");
            front.see("Return sends this line");
            front.press("\r");
            sandbox.expect_file("log", "x\nx\n");
            front.press("\x19");
            front.see("22\nok> draft\n");

            front.press("\x15\x1bxshell-send-termcap\r");
            front.see("CAP\nok>");
            front.press("\x03pseq 100 199\r");
            front.see("**MORE**");
            front.press("\x03D");
            front.see("199\nok>");
            front.press("echo $((6*7))\x03\x0b");
            front.see_no(" line");
            front.press("\r");
            front.see("\n42\nok>");
        },
    );
}

fn slow_sshd() -> Sshd {
    Sshd::behind(Link { latency: Duration::from_millis(100), bytes_per_second: None })
}

#[test]
fn line_completed_over_a_slow_link_runs_once_and_is_recalled_as_it_ran() {
    let sshd = slow_sshd();
    write_files(sshd.home());
    Front::each(
        LINE_MODE,
        |_| {},
        &format!("exec {}", sshd.command(BASH)),
        |front, _| {
            front.see("ok>");
            complete(front, "echo fol");
            complete(front, "i");
            front.press("end\r");
            front.see("ok> echo folder/inner end\nfolder/inner end\nok>\n");
            complete(front, "\x1bp uni");
            front.see("\nok> echo folder/inner end unique-file\n");
            front.press("\x7f\x7f\r");
            front.see("ok> echo folder/inner end unique-fil\nfolder/inner end unique-fil\nok>\n");
        },
    );
}

#[test]
fn token_that_a_remote_shell_never_echoed_cannot_be_recalled() {
    let sshd = slow_sshd();
    Front::each(
        LINE_MODE,
        |_| {},
        &format!("exec {}", sshd.command(BASH)),
        |front, _| {
            front.see("ok>");
            front.press("read -s -p 'Token> ' t; echo ${#t}\r");
            front.see("\nToken>");
            front.press("hunter2");
            front.see("Token> hunter2");
            front.press("\r");
            front.see("Token> 7\nok>");
            front.press("\x1bp");
            check_lacks(&front.see("7\nok> read -s"), "hunter2");
            front.press("\x1brhunt");
            front.see("failing history search: hunt");
        },
    );
}

#[test]
fn search_counts_its_matches_and_escape_gives_the_shell_the_keys_back() {
    Front::each(
        &[],
        |_| {},
        BASH,
        |front, sandbox| {
            front.see("ok>");
            front.press("seq 200\r");
            front.see("200\nok>");
            front.press("\x1d/77");
            front.see("search up: 77  2 of 2");
            front.press("\x12");
            front.see("search up: 77  1 of 2");
            front.press_key("Escape", "\x1b");
            eventually(|| match front.screen() {
                screen if screen.trim_end().ends_with("200\nok>") => Ok(()),
                screen => Err(screen),
            });
            front.press("touch typed\r");
            sandbox.wait_for_file("typed");
        },
    );
}
