//! The shell integration, in the real shells.

use crate::support::{Front, Host, Sandbox, run};

fn check(shell: &str, startup_file: &str, startup: &str) {
    let mut sandbox = Sandbox::new();
    let bin = std::path::Path::new(env!("CARGO_BIN_EXE_keycap")).parent().unwrap();
    sandbox.set("PATH", format!("{}:{}", bin.display(), std::env::var("PATH").unwrap()));
    sandbox.write(startup_file, startup);
    sandbox.write("a é%41/file", "");
    // Without it, fish spends seconds reading every man page.
    sandbox.write(".local/share/fish/generated_completions/none", "");
    let host = Host::open(&sandbox, "xterm-256color", &[], &format!("exec script -qefc {shell} recording"));
    let front = Front::Tty(host);
    front.see("ok>");
    front.press("cd a*; echo one; echo two; sh -c 'exit 3'\r");
    front.see("two\nok>");
    front.press("\x1do");
    front.expect_clipboard("one\ntwo\n");
    let host_name = rustix::system::uname().nodename().to_str().unwrap().to_owned();
    for mark in [
        format!("\x1b]7;file://{host_name}{}\x07", sandbox.path("a%20%C3%A9%2541").display()),
        "\x1b]133;D;3\x07".into(),
    ] {
        crate::support::see(|| sandbox.read("recording"), &mark);
    }
}

#[test]
fn bash_marks_its_prompts_beside_a_prompt_command_of_the_users() {
    check("bash", ".bashrc", "PROMPT_COMMAND='PS1=\"ok> \"'; eval \"$(keycap shell-integration bash)\"");
}

#[test]
fn zsh_marks_its_prompts() {
    check("zsh", ".zshrc", "PS1='ok> '; eval \"$(keycap shell-integration zsh)\"");
}

#[test]
fn fish_marks_its_prompts() {
    check(
        "fish",
        ".config/fish/config.fish",
        "function fish_prompt; printf 'ok> '; end; keycap shell-integration fish | source",
    );
}

#[test]
fn completions_offer_the_subcommands() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        sandbox.write(shell, run(&mut sandbox.keycap(&["completions", shell])));
    }
    let script = |shell, script| run(sandbox.command(shell).args(["-c", script]));
    assert_eq!(
        script(
            "bash",
            ". ./bash; COMP_WORDS=(keycap rep) COMP_CWORD=1; _keycap keycap rep keycap; echo $COMPREPLY"
        ),
        "replay\n"
    );
    assert!(script("fish", "source fish; complete -C 'keycap rep'").starts_with("replay\t"));
    assert!(script("zsh", "zsh -n zsh && cat zsh").starts_with("#compdef keycap"));
}
