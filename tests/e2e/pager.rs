//! The pager against a real sshd, in both clients.

use crate::support::{Front, Sshd};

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
