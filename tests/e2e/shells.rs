//! The shell integration, in the real shells.

use crate::support::{Front, Host, Sandbox, run};

fn check(shell: &str, startup_file: &str, startup: &str) {
    let mut sandbox = Sandbox::new();
    sandbox.install_keycap();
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

/// The value would run a command if any step took it for code.
const HOSTILE: &str = "/a b/$(touch ran)`touch ran`'=\\";

fn check_refresh(shell: &str, startup_file: &str, startup: &str, set_display: &str) {
    let mut sandbox = Sandbox::new();
    sandbox.install_keycap();
    sandbox.write(startup_file, startup);
    sandbox.write(".local/share/fish/generated_completions/none", "");
    let mut start = sandbox.keycap(&["--session", "s", "--detached", "-e", shell]);
    run(start.envs([("DISPLAY", ":7"), ("XAUTHORITY", "/desk")]));
    sandbox.ctl("s", &["wait-for", "ok>"]);

    // The empty line brings the next prompt, at which the shell looks.
    let expect = |step: &str, session: &str, expected: &str| {
        let names = "DISPLAY XAUTHORITY SSH_AUTH_SOCK KEYCAP_SESSION";
        sandbox.ctl(session, &["send-text", &format!("\rprintenv {names} >{step}\r")]);
        sandbox.expect_file(step, expected);
    };
    let attach = |variables: &[(&str, &str)]| {
        let host = Host::launch(
            &sandbox,
            "xterm-256color",
            sandbox.keycap(&["attach", "--tty"]).envs(variables.iter().copied()),
        );
        host.see("ok>");
        host
    };
    let _remote = attach(&[("DISPLAY", "localhost:10"), ("SSH_AUTH_SOCK", HOSTILE)]);
    expect("remote", "s", &format!("localhost:10\n{HOSTILE}\ns\n"));
    assert!(!sandbox.path("ran").exists());

    // What the user sets by hand stays until that very variable changes again.
    sandbox.ctl("s", &["send-text", &format!("{set_display}\r")]);
    sandbox.ctl("s", &["action", "rename-session", "t"]);
    expect("renamed", "t", &format!("mine\n{HOSTILE}\nt\n"));

    let _local = attach(&[("DISPLAY", ":8"), ("SSH_AUTH_SOCK", "two\n9 XAUTHORITY=lines")]);
    expect("local", "t", ":8\nt\n");
}

#[test]
fn bash_follows_the_display_and_the_agent_of_each_client() {
    check_refresh(
        "bash",
        ".bashrc",
        "set -u; PS1='ok> '; eval \"$(keycap shell-integration bash)\"",
        "DISPLAY=mine",
    );
}

#[test]
fn zsh_follows_the_display_and_the_agent_of_each_client() {
    check_refresh("zsh", ".zshrc", "PS1='ok> '; eval \"$(keycap shell-integration zsh)\"", "DISPLAY=mine");
}

#[test]
fn fish_follows_the_display_and_the_agent_of_each_client() {
    let startup = "function fish_prompt; printf 'ok> '; end; keycap shell-integration fish | source";
    check_refresh("fish", ".config/fish/config.fish", startup, "set DISPLAY mine");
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
    assert!(script("fish", "source fish; complete -C 'keycap ctl wait'").starts_with("wait-for\t"));
    let bash_action = ". ./bash; COMP_WORDS=(keycap ctl action rename-s) COMP_CWORD=3; _keycap keycap rename-s action; echo $COMPREPLY";
    assert_eq!(script("bash", bash_action), "rename-session\n");
    assert!(script("zsh", "zsh -n zsh && cat zsh").starts_with("#compdef keycap"));
}
