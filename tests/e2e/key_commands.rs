//! `keycap keys` and `keycap check --term`.

use crate::support::{Front, Host, Sandbox, check_failure, run};

fn configured(config: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(".config/keycap/keycap.toml", config);
    sandbox
}

#[test]
fn explain_shows_each_stage_and_the_result() {
    let sandbox = configured(
        "keys.translate.C-a = 'C-x'\nkeys.function-keys.kp-1 = '8'\nkeys.key-translation.'C-x 8' = 'prefix ? é C-x'\nbind.char.'C-x a' = 'copy'",
    );
    assert_eq!(
        run(&mut sandbox.keycap(&["keys", "--explain", "ctrl+a KP_1"])),
        "typed            C-a kp-1\n\
         extra-modifiers  C-a kp-1\n\
         translate        C-x kp-1\n\
         function-keys    C-x 8\n\
         key-translation  C-] ? é C-x\n\
         result           C-] ? runs help (bind.global)\n\
         result           é is unbound, and sends \"é\"\n\
         result           C-x waits for more keys\n"
    );
    check_failure(
        &mut sandbox.keycap(&["keys", "--explain", "C-x kp-ennd"]),
        2,
        "unknown key `kp-ennd`; the nearest is `kp-end`",
    );
}

#[test]
fn decode_names_keys_before_any_table_of_the_users() {
    let mut sandbox = configured("keys.translate.a = 'b'\n[init.vt100.decode]\n\"\\u001bOP\" = 'pf1'");
    sandbox.set("TERM", "xterm");
    sandbox.write("bytes", "a\x1bOP\x1bOq\x1b");
    for (args, expected) in
        [(&[][..], "a\nf1\nkp-1\nescape\n"), (&["--term", "vt100-nam"], "a\npf1\nkp-1\nescape\n")]
    {
        let input = std::fs::File::open(sandbox.path("bytes")).unwrap();
        assert_eq!(run(sandbox.keycap(&["keys", "--decode"]).args(args).stdin(input)), expected);
    }
    check_failure(&mut sandbox.keycap(&["keys", "--decode", "--term", "no-such"]), 1, "no terminfo entry");
}

#[test]
fn keys_describes_what_is_pressed_until_an_interrupt() {
    let sandbox = configured("bind.global.f16 = 'help'");
    let mut host = Host::launch(&sandbox, "xterm", &mut sandbox.keycap(&["keys"]));
    host.see("Press keys");
    host.send("\x1b[29~");
    assert!(host.see("f16 runs help").contains("\"\\e[29~\" is menu or f16\ntyped            f16"));
    host.send("\x03");
    assert_eq!((host.process.exit_code(), host.termios()), (Some(0), host.first_termios.clone()));
}

#[test]
fn check_lists_what_a_terminal_cannot_send_or_tell_apart() {
    let bound = ["f1", "kp-1", "M-x", "f5", "f9", "C-i", "C-;", "C-up", "kp-home", "S-f1", "f25"];
    let bindings = bound.map(|keys| format!("bind.char.'{keys}' = 'help'\n")).concat();
    let sandbox = configured(&format!("{bindings}keys.function-keys.'C-x 9' = 'f9'"));
    let listed = |term| {
        let lines = run(&mut sandbox.keycap(&["check", "--term", term]));
        lines.lines().filter_map(|line| Some(line.strip_prefix("bind.char ")?.to_owned())).collect::<Vec<_>>()
    };
    assert_eq!(
        listed("vt100"),
        [
            "\"C-;\": vt100 cannot send C-;; it arrives as ;",
            "\"C-i\": vt100 cannot tell C-i from tab",
            "\"C-up\": vt100 cannot send C-up; it arrives as up",
            "\"kp-home\": vt100 cannot send kp-home",
            "\"S-f1\": vt100 cannot send S-f1; it arrives as f1",
            "\"f5\": vt100 cannot send f5",
            "\"f25\": vt100 cannot send f25",
        ]
    );
    assert_eq!(
        listed("xterm"),
        [
            "\"C-;\": xterm cannot send C-;, unless it has extended keys; it arrives as ;",
            "\"C-i\": xterm cannot tell C-i from tab, unless it has extended keys",
            "\"kp-home\": xterm cannot send kp-home, unless it has extended keys; it arrives as home",
        ]
    );
}

#[test]
fn check_covers_sets_that_start_off_and_warns_of_a_result_that_nothing_uses() {
    let sandbox = configured("sets.x.bind.global.f35 = 'help'\nkeys.translate.a = 'retrun'");
    assert!(
        run(&mut sandbox.keycap(&["check", "--term", "vt100"]))
            .starts_with("with the set x, bind.global \"f35\"")
    );
    check_failure(
        &mut sandbox.keycap(&["check"]),
        0,
        ":2: warning: nothing uses the key `retrun`; the nearest is `return`",
    );
}

#[test]
fn vt100_can_send_every_default_after_the_prefix() {
    let listed = run(&mut Sandbox::new().keycap(&["check", "--term", "vt100"]));
    assert!(
        listed.contains("\"C-S-c\" (default): vt100 cannot send C-S-c; it arrives as C-c")
            && !listed.contains("C-]"),
        "{listed}"
    );
}

/// What `check` says on standard error, for a config that has no mistake.
fn warnings(sandbox: &Sandbox) -> String {
    let output = sandbox.keycap(&["check"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn check_warns_of_an_entry_that_hides_the_prefix_unless_it_says_so() {
    let hiding = [
        ("bind.global.'C-]' = 'help'", "`C-]` in `bind.global`"),
        ("bind.char.prefix = 'help'", "`C-]` in `bind.char`"),
        ("keys.prefix = 'C-c'\nbind.line.C-c = 'interrupt'", "`C-c` in `bind.line`"),
        ("keys.translate.'C-]' = 'escape'", "`C-]` in `keys.translate`"),
        ("init.vt100.key-translation.'C-]' = 'a b'", "`C-]` in `keys.key-translation`"),
    ];
    for (config, entry) in hiding {
        let warnings = warnings(&configured(config));
        assert!(warnings.contains(&format!("{entry} hides every command")), "{config}: {warnings}");
        assert_eq!(warnings.lines().count(), 1, "{warnings}");
    }
    let meant = [
        "bind.global.'C-]' = 'unbind'",
        "bind.global.'C-]' = 'help'\nkeys.prefix = 'none'",
        "bind.global.'C-]' = 'help'\nkeys.prefix = 'C-a'",
        "bind.global.C-S-space = 'help'",
        "keys.translate = { 'C-]' = 'C-a', C-a = 'C-]' }",
        "keys.function-keys.'C-]' = 'a'",
        "sets.vim = { programs = ['vim'], bind.global.'C-]'.keys = 'C-]' }",
    ];
    for config in meant {
        assert_eq!(warnings(&configured(config)), "", "{config}");
    }
}

#[test]
fn check_warns_of_a_missing_font_and_of_files_for_any_terminal() {
    let sandbox = configured("font.family = 'No Such Mono'");
    sandbox.write(".config/keycap/term/aaa.el", "");
    sandbox.write(".config/keycap/term/bbb.toml", "translate.f5 = 'escpae'");
    let found = warnings(&sandbox);
    for expected in ["font \"No Such Mono\" is not installed", "aaa.el: warning", "bbb.toml:1: warning"] {
        assert!(found.contains(expected), "{found}");
    }
    assert_eq!(warnings(&configured("font.family = 'DejaVu Sans Mono'")), "");
}

#[test]
fn dead_key_is_on_the_screen_at_launch_and_the_rest_of_the_config_works() {
    let settings = ["-o", "keys.translate={f5='escpae',dot='min'}"];
    Front::each(
        &settings,
        |_| {},
        "exec cat",
        |front, _| {
            front.see("warning: nothing uses the key");
            front.press("a.b");
            front.see("a-b");
            front.see_no("warning");
        },
    );
}

#[test]
fn warning_is_on_standard_error_at_launch() {
    let sandbox = configured("keys.translate.f5 = 'escpae'");
    let host = Host::open(&sandbox, "xterm", &[], "exec cat");
    host.expect_output("nothing uses the key `escpae`; the nearest is `escape`\r\n");
}

#[test]
fn warning_comes_and_goes_as_the_config_is_saved() {
    let save = |sandbox: &Sandbox, result: &str| {
        let config = format!("font.family = 'DejaVu Sans Mono'\nkeys.translate.f5 = '{result}'");
        sandbox.write(".config/keycap/keycap.toml", config);
    };
    Front::each(
        &[],
        |sandbox| save(sandbox, "escape"),
        "echo ready; exec cat",
        |front, sandbox| {
            front.see("ready");
            save(sandbox, "escpae");
            front.see("escpae");
            save(sandbox, "escape");
            front.see_no("escpae");
        },
    );
}
