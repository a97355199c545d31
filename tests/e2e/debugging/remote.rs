//! gdb behind a real sshd.

use super::*;
use crate::support::{Host, Sshd};

#[test]
fn script_brings_the_source_the_panels_and_the_keys_over_ssh() {
    let sshd = Sshd::start();
    let far = sshd.home();
    build(far);
    far.write(".gdbinit", run(&mut far.keycap(&["shell-integration", "gdb"])));
    let source = far.path("my src:1/main.c");
    Front::each(
        SESSION,
        |_| {},
        &sshd.command(SHELL),
        |front, sandbox| {
            std::fs::write(&source, MAIN).unwrap();
            front.see("ok>");
            front.press("gdb -q ./prog\r");
            see_status(front, "not started");
            let row = row_of(front, "int a = 20;");
            see_prompt(sandbox, "");
            front.click(1, row);
            front.press_function_key(5);
            see_in(sandbox, "source", "=>●  7");
            // The text that gdb has sent stays, whatever becomes of a file of that name here.
            std::fs::remove_file(&source).unwrap();
            front.press("print a");
            front.press_function_key(6);
            see_in(sandbox, "variables", "* a = 20");
            see_prompt(sandbox, "print a");
            front.see("=>   8         write(");
            front.press("\x15quit\ry\r");
            expect_no_view(sandbox);

            // A gdb that is killed cannot report its end.
            front.press("clear; gdb -q ./prog\r");
            see_status(front, "not started");
            front.press("python import os; os.kill(os.getpid(), 9)\r");
            expect_no_view(sandbox);
        },
    );
}

#[test]
fn view_closes_when_a_plain_gdb_quits_or_ends_a_batch_behind_ssh() {
    let sshd = Sshd::start();
    build(sshd.home());
    // The second shell has no readline, and a prompt that is like no other.
    for (shell, prompt) in [(SHELL, "ok>"), ("PS1='far: ' exec dash", "far:")] {
        let sandbox = Sandbox::new();
        let host = Host::open(&sandbox, "xterm-256color", SESSION, &sshd.command(shell));
        host.see(prompt);
        for quit in ["quit\r", "\x04"] {
            host.send("gdb -q -nx --fullname -ex start ./prog\r");
            host.see("=>   7");
            see_prompt(&sandbox, "");
            host.send("quit\r");
            host.see("Quit anyway? (y or n)");
            host.send("n\r");
            assert!(host.see("Not confirmed.\n(gdb)").contains("=>   7"));
            host.send(quit);
            host.send("y\r");
            expect_no_view(&sandbox);
        }
        if shell == SHELL {
            host.send("gdb -nx -batch --fullname -ex start ./prog; echo gone$?\r");
            host.see("gone0\nok>");
            expect_no_view(&sandbox);
            host.send("gdb -q -nx -ex start ./prog\r");
            host.see("run `keycap gdb`");
        }
    }
}
