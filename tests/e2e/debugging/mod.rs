//! The source view with real debuggers on real programs.

mod languages;
mod opening;
mod others;
mod plain;
mod remote;
mod scripted;
mod typing;

use crate::support::{Front, Sandbox, check_lacks, eventually, output, run};

const KEYCAP: &str = env!("CARGO_BIN_EXE_keycap");
const SHELL: &str = "PS1='ok> ' exec bash --norc";
/// With a name, the tests can read each pane by itself.
const SESSION: &[&str] = &["--session", "s"];

/// The first argument chooses how the program ends.
const MAIN: &str = r#"#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
int twice(int);
int main(int argc, char **argv)
{
	int a = 20;
	write(1, "ans=42", 6);
	a = twice(a);
	char how = argc > 1 ? argv[1][0] : 0;
	if (how == 'a') abort();
	if (how == 'r') { char line[99]; fputs("name> ", stderr); fgets(line, 99, stdin); printf("[%s", line); }
	return 0;
}
"#;
const TWICE: &str = "int twice(int n)\n{\n\treturn 2 * n;\n}\n";

/// Builds `prog` from files in a folder with an awkward name.
fn build(sandbox: &Sandbox) {
    sandbox.write("my src:1/main.c", MAIN);
    sandbox.write("my src:1/twice.c", TWICE);
    let folder = sandbox.path("my src:1");
    run(sandbox
        .command("gcc")
        .args(["-g", "-w", "-o", "prog"])
        .args([folder.join("main.c"), folder.join("twice.c")]));
}

/// A shell command that runs `keycap gdb`.
fn keycap_gdb(args: &str) -> String {
    format!("{KEYCAP} gdb -q -nx {args}")
}

/// The text of the pane of a `view`, or with `None` that of the terminal. It is empty if there is no such
/// pane.
fn pane_text(sandbox: &Sandbox, view: Option<&str>) -> String {
    let panes = sandbox.panes("s");
    let Some(pane) = panes.iter().find(|pane| pane["view"].as_str() == view) else { return String::new() };
    let id = pane["pane"].to_string();
    // The pane may have closed since it was listed.
    let text = output(&mut sandbox.keycap(&["ctl", "--session", "s", "--pane", &id, "text"])).stdout;
    String::from_utf8(text).unwrap()
}

#[track_caller]
fn see_in(sandbox: &Sandbox, view: &str, text: &str) -> String {
    crate::support::see(|| pane_text(sandbox, Some(view)), text)
}

/// Waits for a prompt with `typed` after it, as the last text in the terminal.
#[track_caller]
fn see_prompt(sandbox: &Sandbox, typed: &str) {
    eventually(|| {
        let text = pane_text(sandbox, None);
        text.trim_end().ends_with(format!("(gdb) {typed}").trim_end()).then_some(()).ok_or(text)
    });
}

#[track_caller]
fn expect_no_view(sandbox: &Sandbox) {
    sandbox.expect_layout("s", "1:80x24+0+0*");
}

/// The row of the screen that has `text`, once one has.
#[track_caller]
fn row_of(front: &Front, text: &str) -> u32 {
    front.see(text).lines().position(|line| line.contains(text)).unwrap() as u32
}

/// Waits for the heading to give a status, and checks that there is no arrow then.
#[track_caller]
fn see_status(front: &Front, status: &str) {
    eventually(|| {
        let screen = front.screen();
        (screen.starts_with(&format!(" {status} ")) && !screen.contains("=>")).then_some(()).ok_or(screen)
    });
}
