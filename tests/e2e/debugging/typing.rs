//! What Keycap types to gdb, and when it types nothing.

use super::*;
use crate::support::Host;

#[test]
fn half_typed_command_outlasts_quick_steps_in_each_way_of_editing() {
    let cases: [(&[&str], &str); 3] =
        [(&[], ""), (&[], "set editing-mode vi\n"), (&["-o", "line-mode.enabled=true"], "")];
    for (settings, inputrc) in cases {
        let prepare = |sandbox: &Sandbox| {
            build(sandbox);
            sandbox.write(".inputrc", inputrc);
        };
        Front::each(
            &[SESSION, settings].concat(),
            prepare,
            &keycap_gdb("-ex start ./prog"),
            |front, sandbox| {
                front.see("=>   7");
                see_prompt(sandbox, "");
                front.press("print a +");
                front.see("(gdb) print a +");
                front.press_function_key(6);
                front.see("=>   8");
                front.see("(gdb) next\n(gdb) print a +\n");
                front.press(" 1\r");
                front.see("$1 = 21\n(gdb)");
            },
        );
    }

    let sandbox = Sandbox::new();
    build(&sandbox);
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &keycap_gdb("-ex start ./prog"));
    see_prompt(&sandbox, "");
    host.send("print a\x01\x1b[17~\x1b[17~\x1b[17~");
    host.see("=>  10");
    see_prompt(&sandbox, "print a");
}

#[test]
fn typing_on_after_a_key_and_vis_command_mode_garble_nothing() {
    for inputrc in ["", "set editing-mode vi\n"] {
        let sandbox = Sandbox::new();
        build(&sandbox);
        sandbox.write(".inputrc", inputrc);
        let host = Host::open(&sandbox, "xterm-256color", SESSION, &keycap_gdb("-ex start ./prog"));
        see_prompt(&sandbox, "");
        host.send("print 77\x1b[17~+1\r");
        assert!(host.see("(gdb) print 77+1\n$1 = 78").contains("=>   8"));
        // This is a word back in either mode.
        see_prompt(&sandbox, "");
        host.send("print 6\x1bb\x1b[17~");
        host.see("=>   9");
        see_prompt(&sandbox, "print 6");
    }
}

#[test]
fn keys_work_after_a_stop_in_the_background_and_not_while_gdb_is_suspended() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    let host = Host::open(&sandbox, "xterm-256color", SESSION, SHELL);
    host.send(format!("{}\r", keycap_gdb("-ex start -ex 'break 9' ./prog")));
    see_prompt(&sandbox, "");
    host.send("continue &\r");
    see_in(&sandbox, "source", "=>●  9");
    see_in(&sandbox, "variables", "a = 20");
    host.send("\x1b[17~");
    host.see("=>  10");
    see_prompt(&sandbox, "");
    host.send("\x1a");
    host.see("Stopped");
    host.send("\x1b[17~");
    host.see("gdb is not at its prompt");
    host.send("kill -9 %1\r");
    expect_no_view(&sandbox);
}

#[test]
fn nothing_is_typed_to_the_program_to_a_question_or_to_a_shell_under_gdb() {
    let script = keycap_gdb("-ex start --args ./prog read");
    Front::each(SESSION, build, &script, |front, sandbox| {
        front.see("=>   7");
        see_prompt(sandbox, "");
        for (command, shown, answer) in [("run", "(y or n)", "n"), ("shell PS1=sub: sh", "\nsub:", "exit")] {
            front.press(&format!("{command}\r"));
            front.see(shown);
            // A key may wait for a moment, in case the prompt is on its way.
            eventually(|| {
                front.press_function_key(6);
                front.screen().contains("gdb is not at its prompt").then_some(()).ok_or(front.screen())
            });
            front.press(&format!("{answer}\r"));
            see_prompt(sandbox, "");
        }
        check_lacks(&sandbox.ctl("s", &["text", "--history"]), "next");

        front.press("print 6");
        front.press_function_key(5);
        see_status(front, "running");
        front.press_function_key(6);
        front.see("gdb is not at its prompt");
        front.press("mine\r");
        front.see("\n[mine\n");
        see_prompt(sandbox, "print 6");
    });
}

#[test]
fn file_name_and_selection_stay_text() {
    let name = "a$(touch x) `touch x`;\"é if 1!%41 it's.c";
    let sandbox = Sandbox::new();
    sandbox.write(name, "#include <stdlib.h>\nint main(void)\n{\n\tint a[] = { 7 };\n\tsystem(\"touch x\");\n\treturn a[0];\n}\n");
    run(sandbox.command("gcc").args(["-g", "-o", "prog", name]));
    // In this locale gdb's Python cannot decode the name.
    let script = format!("LC_ALL=C {}", keycap_gdb("-ex start ./prog"));
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
    host.see("=>   4");
    see_prompt(&sandbox, "");
    host.send("\x1dKj ");
    see_in(&sandbox, "source", "●  5");
    host.send("\x1b[15~");
    see_in(&sandbox, "source", "=>●  5");
    host.send("Vp");
    host.see("The selection could run code");
    host.send("V/a\\[0\rvlllp");
    host.see("$1 = 7");
    assert!(!sandbox.path("x").exists());
}

#[test]
fn forged_reports_get_nothing_typed_to_a_shell() {
    let sandbox = Sandbox::new();
    sandbox.write("a.c", "int a;\n");
    let reports = [
        r#"{"kind":"start"}"#,
        r#"{"kind":"list","place":{"file":"a.c","line":1}}"#,
        r#"{"kind":"prompt","text":"ok>","editing":true}"#,
    ];
    sandbox.write("forged", reports.map(|report| format!("\x1a!gdb={report}\n")).concat());
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &format!("cat forged; {SHELL}"));
    host.see("f9 break");
    host.see("ok>");
    host.send("\x1b[20~");
    host.see("gdb is not at its prompt");
    host.send("echo mine\r");
    host.see("ok> echo mine\nmine");
}

#[test]
fn editor_opens_at_the_line_and_gets_the_name_as_one_word() {
    let sandbox = Sandbox::new();
    sandbox.write("+a $(touch x).c", "one\ntwo\nthree\n");
    sandbox.write("editor", "printf '%s|' \"$@\" >opened; read line\n");
    let mut keycap = sandbox.keycap(&["--session", "s", "--tty", "-e", "cat"]);
    let host = Host::launch(&sandbox, "xterm-256color", keycap.env("EDITOR", "sh editor -w"));
    sandbox.expect_sessions(&[("s", 1)]);
    sandbox.ctl("s", &["action", "source-open", "+a $(touch x).c", "2"]);
    host.see("2 two");
    host.send("\x1dKjE");
    sandbox.expect_file("opened", &format!("-w|+3|{}|", sandbox.path("+a $(touch x).c").display()));
    host.send("\r");
    sandbox.expect_layout("s", "1:80x11+0+0* 1:80x12+0+12");
}
