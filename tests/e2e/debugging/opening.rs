//! The source view with a real compiler's output, and the command hook.

use crate::support::{Front, Sandbox, check_lacks};

#[test]
fn compilers_message_opens_by_hint_and_by_control_click() {
    let write = |sandbox: &Sandbox| sandbox.write("bad.c", "int a = x;\nint b = y;\n");
    Front::each(&[], write, "LC_ALL=C gcc -c -fno-diagnostics-show-caret bad.c; exec cat", |front, _| {
        front.see("bad.c:2:9: error");
        front.press("\x1dfa");
        front.see("\n >   2 int b = y;");
        front.control_click(2, 12);
        front.see("\n >   1 int a = x;");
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
        front.see("\n >   2 two");
        check_lacks(&front.see("\nshown"), "line");
        front.press("\r");
        assert_eq!(front.process().exit_code(), Some(0));
        sandbox.expect_file("lines", &format!("{lines}last\n"));
    });
}
