//! Line mode, the pager, copy mode and hints, each in both front ends.

use crate::support::{Front, eventually};

const SHELL: &str = "PS1='ok> ' exec bash --norc";
/// These options are vim's queries. Keys can overtake a reply and quit vim, and then the shell would read it.
const VIM_WITHOUT_QUERIES: &str = "vim --clean --cmd 'set t_RV= t_u7= t_RB= t_RF= t_RK='";

#[test]
fn line_mode_edits_locally_and_sends_on_return() {
    Front::each(
        &[],
        |_| {},
        "stty raw -echo; printf '> '; exec tee input",
        |front, sandbox| {
            front.see(">");
            front.press("\x1d\ntwo one\x17\x01\x19 \x05\x7f");
            front.see("> one two\n");
            assert!(front.see("\n line\n").starts_with("> one two\n") && sandbox.read("input").is_empty());
            front.press("\r\x1bp!\x03\x0bx");
            sandbox.expect_file("input", "one two\rone two!x");
            front.see_no("line");
        },
    );
}

#[test]
fn line_mode_drives_bash_with_a_password_an_interrupt_vim_and_eof() {
    Front::each(
        &["-o", "line-mode.enabled=true"],
        |_| {},
        SHELL,
        |front, sandbox| {
            front.see("ok>");
            front.press("stty -echo; echo $((6*7)); x=$(head -1); stty echo; echo ${#x}\r");
            assert_eq!(front.see("42\n").matches("stty -echo").count(), 1);
            front.press("secret");
            front.see("42\n******\n");
            front.press("\r");
            front.see("6\nok>");
            front.press("\x1bp");
            front.see("6\nok> stty -echo");
            front.press("\x03\x15sh -c 'echo $((1+1))nd; exec sleep 99'\r");
            front.see("2nd");
            front.press("\x03\x03");
            front.see("^C\nok>");
            front.press(&format!("{VIM_WITHOUT_QUERIES} -c startinsert file\r"));
            front.see("INSERT");
            front.press("text\x0fZZ");
            sandbox.expect_file("file", "text\n");
            front.see("\n line\n");
            front.see("file\nok>");
            front.press("\x04");
            assert_eq!(front.process().exit_code(), Some(0));
        },
    );
}

#[test]
fn pager_stops_an_endless_writer_and_q_gives_the_prompt_back() {
    Front::each(
        &[],
        |_| {},
        SHELL,
        |front, sandbox| {
            front.see("ok>");
            front.press("\x1dpsh -c 'echo $$ >pid; exec seq 999999999'\r");
            front.see("\n22\n **MORE**");
            front.press(" \r");
            assert!(front.see("\n46\n **MORE**").starts_with("24\n"));
            // It can have written no more than the pty holds.
            let stat = |name| {
                std::fs::read_to_string(format!("/proc/{}/{name}", sandbox.read("pid").trim())).unwrap()
            };
            eventually(|| stat("stat").contains(") S ").then_some(()).ok_or(stat("stat")));
            let written: usize =
                stat("io").lines().find_map(|line| line.strip_prefix("wchar: ")?.parse().ok()).unwrap();
            assert!(written < 200_000, "{written}");
            front.press("q");
            assert!(front.see("\nok>").contains("\n46\n") && !front.screen().contains("\n47\n"));
        },
    );
}

#[test]
fn pager_loses_nothing_of_a_child_that_has_exited() {
    Front::each(
        &["-o", "pager.enabled=true"],
        |_| {},
        "seq 2000; touch done; exit 3",
        |front, sandbox| {
            sandbox.wait_for_file("done");
            for (keys, first) in [("b", 1), ("80 ", 1841), ("  ", 1887)] {
                front.press(keys);
                front.see(
                    &((first..first + 23).map(|number| format!("{number}\n")).collect::<String>()
                        + " **MORE**"),
                );
            }
            front.press(">");
            assert!(front.see("**END**").contains("\n1999\n2000\n"));
            front.press("q");
            assert_eq!(front.process().exit_code(), Some(3));
        },
    );
}

#[test]
fn send_termcap_sets_a_bourne_shells_variables_to_an_entry_that_parses() {
    Front::each(
        &["--size", "70x20"],
        |_| {},
        "unset TERM; PS1='ok> ' exec sh",
        |front, sandbox| {
            front.see("ok>");
            front.press("\x1dtsh -c 'echo $TERM; captoinfo -1' >entry 2>&1; touch done\r");
            sandbox.wait_for_file("done");
            let entry = sandbox.read("entry");
            assert!(entry.starts_with("xterm-256color\n") && !entry.contains("line "), "{entry}");
            assert!(
                ["cols#70", "lines#20", "cup=\\E[%i%p1%d;%p2%dH"].iter().all(|cap| entry.contains(cap)),
                "{entry}"
            );
        },
    );
}

#[test]
fn copy_mode_searches_the_history_and_copies_a_commands_output() {
    let shell = r"PS0='\e]133;C\a' PS1='\[\e]133;A\a\]ok> \[\e]133;B\a\]' exec bash --norc";
    Front::each(
        &[],
        |_| {},
        shell,
        |front, _| {
            front.see("ok>");
            front.press("printf 'x%085dy\\n' 7; seq 99\r");
            front.see("99\nok>");
            front.press("\x1d/x0+7");
            front.see("search up: x0+7");
            front.press("\rVjjy");
            front.expect_clipboard(&format!("x{:085}y\n1\n", 7));
            front.press("seq 3\r");
            front.see("\n3\nok>");
            front.press("\x1do");
            front.expect_clipboard("1\n2\n3\n");
        },
    );
}

#[test]
fn url_hint_hands_the_link_to_the_opener_as_one_argument() {
    let url = "https://a.test/$(touch no);b c";
    let args = ["-o", r#"links.opener=['sh', '-c', 'echo "$1" >opened', 'sh']"#];
    let write = |sandbox: &crate::support::Sandbox| {
        sandbox.write("output", format!("\x1b]8;;{url}\x07link\x1b]8;;\x07 ftp://b"))
    };
    Front::each(&args, write, "cat output; exec cat", |front, sandbox| {
        front.see("link ftp");
        front.press("\x1dua");
        sandbox.expect_file("opened", &format!("{url}\n"));
    });
}
