//! Real shells that get their integration with no line in an rc file, and their prompts through resizes.

use crate::support::{Host, Sandbox, eventually_eq, run};

/// `prompt` gives the prompt's text at a width.
fn check_resizing(shell: &str, startup_file: &str, startup: &str, prompt: fn(usize) -> String) {
    let sandbox = Sandbox::new();
    sandbox.write(startup_file, startup);
    // Without it, fish spends seconds reading every man page.
    sandbox.write(".local/share/fish/generated_completions/none", "");
    let host = Host::launch(
        &sandbox,
        "xterm-256color",
        &mut sandbox.keycap(&["--tty", "--session", "s", "-e", shell]),
    );
    host.see("ok>");
    host.send("clear; seq 501 505\r");
    host.see("505");

    // Each step adds to the command. The echo of that shows that the shell has dealt with the resize.
    let mut typed = String::new();
    let mut expect = |cols: usize| {
        eventually_eq(|| sandbox.pane("s")["cols"].clone(), cols);
        typed += "#234567890";
        sandbox.ctl("s", &["--pane", "0", "send-text", "#234567890"]);
        let text = || sandbox.ctl("s", &["--pane", "0", "text", "--history"]).replace(['\n', ' '], "");
        eventually_eq(text, format!("501502503504505{}ok>{typed}", prompt(cols)));
    };
    expect(80);
    for cols in [130, 100, 70, 66, 62, 120] {
        host.resize(cols, 24);
        expect(cols.into());
    }
    sandbox.ctl("s", &["split", "right", "--keep-focus", "-e", "cat"]);
    expect(60);
    sandbox.ctl("s", &["--pane", "1", "action", "close-pane"]);
    expect(120);
}

#[test]
fn bash_keeps_the_output_above_a_long_prompt() {
    check_resizing("bash", ".bashrc", &format!("PS1='{}ok> '", "p".repeat(98)), |_| "p".repeat(98));
}

#[test]
fn bash_keeps_the_first_line_of_its_prompt() {
    let startup = format!("PS1='{}\\n{}ok> '", "a".repeat(90), "b".repeat(70));
    check_resizing("bash", ".bashrc", &startup, |_| "a".repeat(90) + &"b".repeat(70));
}

#[test]
fn zsh_leaves_no_copy_of_a_prompt_as_wide_as_the_window() {
    check_resizing("zsh", ".zshrc", "setopt prompt_subst; PS1=$'${(r:COLUMNS::-:)}\\nok> '", |cols| {
        "-".repeat(cols)
    });
}

#[test]
fn fish_leaves_no_copy_of_a_prompt_as_wide_as_the_window() {
    let startup =
        "set fish_greeting; function fish_prompt; string repeat -n $COLUMNS -- -; printf 'ok> '; end";
    check_resizing("fish", ".config/fish/config.fish", startup, |cols| "-".repeat(cols));
}

/// What a shell has read and how it is set up. That has to be the same with the integration as without.
fn startup_of(sandbox: &Sandbox, words: &[&str], report: &str, is_integrated: bool) -> String {
    let setting = format!("child.shell-integration={is_integrated}");
    let name = format!("{}-{}-{is_integrated}", words[0], words.len());
    run(sandbox.keycap(&["--session", &name, "--detached", "-o", &setting, "-e"]).args(words));
    sandbox.ctl(&name, &["wait-for", "ok>"]);
    let line = format!("{report} >{name}; env | grep -v ^KEYCAP_SE | sort >>{name}; echo fin''ished\r");
    sandbox.ctl(&name, &["send-text", &line]);
    sandbox.ctl(&name, &["wait-for", "finished\\nok>"]);

    // Only marked prompts are left out of what is copied.
    let host = sandbox.attach_tty(&[&name]);
    host.see("finished");
    host.send("\x1do");
    host.see(if is_integrated { "Lines of output copied: 1" } else { "has not marked" });
    sandbox
        .read(&name)
        .lines()
        .filter(|line| !line.starts_with("KEYCAP_ENVIRONMENT"))
        .collect::<Vec<_>>()
        .join("\n")
}

#[test]
fn shells_read_the_same_files_with_the_integration_as_without() {
    let mut sandbox = Sandbox::new();
    sandbox.set("ENV", "/users/own");
    for file in [".bashrc", ".bash_profile", ".profile", "z/.zprofile", "z/.zshrc", "z/.zlogin"] {
        sandbox.write(file, format!("read_files=\"$read_files {file}\"; PS1='ok> '"));
    }
    sandbox.write(".zshenv", "read_files=.zshenv; ZDOTDIR=~/z; skip_global_compinit=1");
    sandbox
        .write(".config/fish/config.fish", "set read_files config; function fish_prompt; printf 'ok> '; end");
    sandbox.write(".local/share/fish/generated_completions/none", "");

    let bash = "{ echo $read_files $HISTFILE $-; shopt; set +o; }";
    for (words, report, expected) in [
        (&["bash"][..], bash, ".bashrc /"),
        (&["bash", "-l"], bash, ".bash_profile /"),
        (&["zsh", "-l"], "echo $read_files $ZDOTDIR", ".zshenv z/.zprofile z/.zshrc z/.zlogin /"),
        (&["fish"], "echo $read_files", "config\n"),
    ] {
        let plain = startup_of(&sandbox, words, report, false);
        assert!(plain.starts_with(expected), "{plain}");
        assert_eq!(startup_of(&sandbox, words, report, true), plain);
    }
}

#[test]
fn unusual_startup_files_work_as_without_the_integration() {
    let cases = [
        ("bash", "set -e; trap 'echo trapped' ERR; [ -e /absent ] && true", "[ -e /absent ] && true", ""),
        ("bash", "readonly PS1; export LC_ALL=xx_XX.UTF-8", "", ""),
        ("bash", "readonly PROMPT_COMMAND=true", "", ""),
        (
            "bash",
            "export PROMPT_COMMAND='echo hook'",
            "bash --norc -i <<<exit 2>&1 | grep -c found",
            "hook\n0\nhook\n",
        ),
        (
            "zsh",
            "hook() { echo hook }; precmd_functions+=(hook); setopt ksh_arrays no_unset",
            "",
            "hook\nhook\n",
        ),
    ];
    for (shell, startup, command, expected) in cases {
        let sandbox = Sandbox::new();
        sandbox.write(&format!(".{shell}rc"), format!("PS1='ok> '; {startup}"));
        run(&mut sandbox.keycap(&["--session", "s", "--detached", "-e", shell]));
        sandbox.ctl("s", &["wait-for", "ok> "]);
        sandbox.ctl("s", &["send-text", "clear\r"]);
        sandbox.ctl("s", &["wait-for", "\\A(hook *\\n)?ok> *\\n"]);
        sandbox.ctl("s", &["send-text", &format!("{command}\r")]);
        sandbox.ctl("s", &["wait-for", "(?s)ok> .*ok> "]);
        let text = sandbox.ctl("s", &["text"]);
        let output: String =
            text.trim_end().split_inclusive('\n').filter(|line| !line.starts_with("ok>")).collect();
        assert_eq!(output, expected, "{startup}");
    }
}

#[test]
fn shell_gets_its_size_when_its_neighbour_exits() {
    let sandbox = Sandbox::new();
    sandbox.write(".bashrc", "PS1='ok> '; trap 'stty size >size' WINCH");
    run(&mut sandbox.keycap(&["--session", "s", "--detached", "-e", "bash"]));
    sandbox.ctl("s", &["wait-for", "ok>"]);
    run(sandbox.command("mkfifo").arg("go"));
    sandbox.ctl("s", &["split", "right", "-e", "cat", "go"]);
    sandbox.expect_file("size", "24 40\n");
    sandbox.write("go", "");
    sandbox.expect_file("size", "24 80\n");
}
