//! The pager against a real sshd, in both clients.

use std::time::Duration;

use crate::support::{Front, Link, Sshd, eventually};

const BASH: &str = "PS1='far> ' exec bash --norc";

/// Runs the test in both clients, with the pager on, once `shell` shows its prompt on the far side.
fn over_ssh(sshd: &Sshd, shell: &str, test: impl Fn(&mut Front)) {
    Front::each(
        &["-o", "pager.enabled=true"],
        |_| {},
        &format!("exec {}", sshd.command(shell)),
        |front, _| {
            front.see("far>");
            test(front);
        },
    );
}

#[test]
fn pages_come_in_order_over_ssh() {
    let sshd = Sshd::start();
    sshd.home().write("numbers", (1..=60).map(|number| format!("{number}\n")).collect::<String>());
    over_ssh(&sshd, BASH, |front| {
        front.press("cat numbers\r");
        front.see("\n22\n **MORE**");
        front.press(" ");
        assert!(front.see("\n45\n **MORE**").starts_with("23\n"));
        front.press(" ");
        front.see("\n60\nfar>");
    });
}

/// Quits a flood, and checks that `prompt` follows its first page, and that the history is whole.
fn quit_flood(front: &mut Front, count: usize, prompt: &str) {
    front.press(&format!("echo precious; seq {count}\r"));
    front.see("\n21\n **MORE**");
    front.press("q");
    let screen = front.see(prompt);
    assert!(screen.contains("\n21\n22\n") && !screen.contains("**MORE**"), "{screen}");
    front.press("echo $((6*7))nd\r");
    front.see("\n42nd\n");
    front.press("\x1d/^precious");
    front.see("precious\n1\n2\n");
}

#[test]
fn q_discards_what_is_on_its_way_and_keeps_the_history_and_the_prompt() {
    over_ssh(&Sshd::start(), BASH, |front| quit_flood(front, 3_000_000, "\nfar>"));
}

#[test]
fn q_waits_for_a_link_that_is_far_and_narrow() {
    let link = Link { latency: Duration::from_millis(300), bytes_per_second: Some(1 << 20) };
    let shell = r"PS1='\[\e]133;A\a\e[32m\]top\[\e[m\]\nfar> \[\e]133;B\a\]' exec bash --norc";
    over_ssh(&Sshd::behind(link), shell, |front| quit_flood(front, 3_000_000, "\ntop\nfar>"));
}

#[test]
fn q_keeps_the_prompt_of_a_command_that_has_ended_already() {
    let sshd = Sshd::start();
    sshd.home().write(".zshrc", "PS1=$'top\\n%F{red}far>%f '");
    over_ssh(&sshd, "exec zsh --no-globalrcs", |front| quit_flood(front, 500, "\ntop\nfar>"));
}

#[test]
fn command_typed_after_q_is_not_discarded() {
    let link = Link { latency: Duration::from_millis(300), bytes_per_second: None };
    over_ssh(&Sshd::behind(link), BASH, |front| {
        front.press("seq 3000000\r");
        front.see("**MORE**");
        front.press("qseq -f line%g 99\r");
        front.see("\nline1\nline2\n");
        front.see("**MORE**");
    });
}

#[test]
fn flood_that_ignores_the_interrupt_is_paged_again_and_can_be_quit() {
    over_ssh(&Sshd::start(), BASH, |front| {
        front.press("sh -c 'ulimit -c 0; trap \"\" INT; seq 99; exec yes again'\r");
        front.see("\n22\n **MORE**");
        front.press("q");
        front.see("again\n **MORE**");
        front.press("q\x1c");
        // What was on its way when the program quit may fill another page.
        eventually(|| match front.screen() {
            screen if screen.contains("\nfar>") => Ok(()),
            screen => {
                if screen.contains("**MORE**") {
                    front.press("\x03");
                }
                Err(screen)
            }
        });
    });
}
