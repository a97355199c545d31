//! The source view with real gdb and real compiler output, and the command hook.

use crate::support::{Front, Sandbox, run};

const MAIN: &str =
    "int twice(int);\n\nint main(void)\n{\n\tint a = 20;\n\ta = twice(a);\n\treturn a + 2;\n}\n";
const TWICE: &str = "int twice(int n)\n{\n\treturn 2 * n;\n}\n";
const SHELL: &str = "PS1='ok> ' exec bash --norc";

fn build(sandbox: &Sandbox) {
    sandbox.write("my src:1/main.c", MAIN);
    sandbox.write("my src:1/twice.c", TWICE);
    run(sandbox
        .command("gcc")
        .args(["-g", "-o", "../prog", "main.c", "twice.c"])
        .current_dir(sandbox.path("my src:1")));
}

#[test]
fn gdb_pops_up_the_source_at_each_stop_and_takes_it_away() {
    Front::each(&[], build, SHELL, |front, _| {
        front.see("ok>");
        front.press("gdb -q -nx --fullname ./prog\r");
        front.see("(gdb)");
        let steps = [
            ("break main\rrun", "=>   5         int a = 20;", "main.c:5"),
            ("next", "=>   6         a = twice(a);", "main.c:6"),
            ("step", "=>   3         return 2 * n;", "twice.c:3"),
            ("up", "=>   6         a = twice(a);", "main.c:6"),
        ];
        for (command, line, place) in steps {
            front.press(&format!("{command}\r"));
            front.see(line);
            assert!(!front.see(&format!("/my src:1/{place}\n")).contains(":beg:"));
        }
        front.press("print a * 3\r");
        front.see("$1 = 60\n(gdb)");
        front.press("\x1d1");
        front.see_no("=>");
        front.press("down\r");
        front.see("=>   3");
        front.press("kill\ry\rquit\r");
        front.see_no("=>");
        front.press("stty size\r");
        front.see("24 80\nok>");
    });
}

#[test]
fn view_closes_when_gdb_exits_inside_a_script_that_goes_on() {
    let script = "gdb -q -nx --annotate=2 -ex 'info line twice' ./prog; echo gone; exec cat";
    Front::each(&["-o", "source.position=beside"], build, script, |front, _| {
        front.see("=>   2 {");
        assert!(!front.see("(gdb)").contains("prompt"));
        front.press("quit\r");
        front.see_no("=>");
        front.see("gone");
    });
}

#[test]
fn compilers_message_opens_by_hint_and_by_control_click() {
    let write = |sandbox: &Sandbox| sandbox.write("bad.c", "int a = x;\nint b = y;\n");
    Front::each(&[], write, "LC_ALL=C gcc -c -fno-diagnostics-show-caret bad.c; exec cat", |front, _| {
        front.see("bad.c:2:9: error");
        front.press("\x1dfa");
        front.see("=>   2 int b = y;");
        front.control_click(2, 12);
        front.see("=>   1 int a = x;");
    });
}

#[test]
fn hook_program_gets_every_line_and_calls_need_to_be_allowed() {
    let args = ["-o", "hook.program=['sh', '-c', 'cat >>lines']", "-o", "hook.allow=source-open"];
    let lines = "mine $(touch no)\n!(line-mode)\n!(source-open \"file\" 2)\n";
    let write = |sandbox: &Sandbox| {
        sandbox.write("file", "one\ntwo\n");
        sandbox.write(
            "output",
            lines.split_inclusive('\n').map(|line| format!("\x1a{line}")).collect::<String>(),
        );
    };
    Front::each(&args, write, r"cat output; echo shown; read x; printf '\032last\n'", |front, sandbox| {
        front.see("=>   2 two");
        assert!(!front.see("\nshown").contains("line"));
        front.press("\r");
        assert_eq!(front.process().exit_code(), Some(0));
        sandbox.expect_file("lines", &format!("{lines}last\n"));
    });
}
