//! pdb, and the manual's recipes for lldb and `perl -d`.

use super::*;

/// The code in the manual's block for a language.
fn recipe(language: &str) -> &'static str {
    let manual = include_str!("../../../docs/gdb.md");
    let (_, from_code) = manual.split_once(&format!("```{language}\n")).unwrap();
    from_code.split_once("```").unwrap().0
}

#[test]
fn pdb_is_followed_with_no_setup() {
    let source =
        "def twice(n):\n    return 2 * n\n\nbreakpoint()\nprint(twice(20), end='')\ninput('more? ')\n";
    Front::each(
        SESSION,
        |sandbox| sandbox.write("a b.py", source),
        SHELL,
        |front, sandbox| {
            front.see("ok>");
            front.press("/usr/bin/python3 'a b.py'\r");
            front.see("=>   5 print(");
            front.press("step\rnext\r");
            front.see("=>   2     return 2 * n");
            front.press("up\r");
            front.see("=>   5");
            front.press("where\rp 6 * 7\r");
            assert!(front.see("\n42\n(Pdb)").contains("=>   5"));
            front.press("next\r");
            front.see("=>   6");
            front.press("continue\r");
            see_status(front, "running");
            front.press("\r");
            expect_no_view(sandbox);
        },
    );
}

#[test]
fn lldb_is_followed_with_its_recipe() {
    let prepare = |sandbox: &Sandbox| {
        build(sandbox);
        sandbox.write(".lldbinit", recipe("lldb"));
    };
    Front::each(SESSION, prepare, "lldb ./prog; exec cat", |front, sandbox| {
        front.see("Current executable set");
        front.press("b main\rrun\r");
        front.see("=>   7         int a = 20;");
        front.press("next\r");
        front.see("=>   8");
        front.press("continue\r");
        see_status(front, "exited");
        front.press("quit\r");
        expect_no_view(sandbox);
    });
}

#[test]
fn perls_debugger_is_followed_with_its_recipe() {
    let prepare = |sandbox: &Sandbox| {
        sandbox.write("a.pl", "sub twice {\n    return 2 * $_[0];\n}\nmy $a = twice(20);\nprint $a;\n");
        sandbox.write(".perldb", recipe("perl"));
        run(sandbox.command("chmod").args(["600", ".perldb"]));
    };
    Front::each(SESSION, prepare, "perl -d a.pl; exec cat", |front, sandbox| {
        front.see("=>   4 my $a = twice(20);");
        front.press("s\r");
        front.see("=>   2");
        front.press("c\r");
        see_status(front, "exited");
        front.press("q\r");
        expect_no_view(sandbox);
    });
}
