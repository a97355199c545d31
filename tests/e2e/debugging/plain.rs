//! `gdb --fullname`, with no script.

use super::*;
use crate::support::Host;

const GDB: &str = "exec gdb -q -nx --fullname ./prog";

#[test]
fn gdb_pops_up_the_source_at_each_stop_loses_no_output_and_takes_the_view_away() {
    Front::each(&[], build, SHELL, |front, _| {
        front.see("ok>");
        front.press("gdb -q -nx --fullname ./prog\r");
        front.see("(gdb)");
        let steps = [
            ("break main\rrun", "=>   7         int a = 20;", "main.c:7"),
            ("next", "=>   8         write(", "main.c:8"),
            ("next", "=>   9         a = twice(a);", "main.c:9"),
            ("step", "=>   3         return 2 * n;", "twice.c:3"),
            ("up", "=>   9         a = twice(a);", "main.c:9"),
        ];
        for (command, line, place) in steps {
            front.press(&format!("{command}\r"));
            front.see(line);
            check_lacks(&front.see(&format!("/my src:1/{place}\n")), ":beg:");
        }
        front.see("(gdb) next\nans=42\n(gdb) step");
        front.press("print a * 3\r");
        check_lacks(&front.see("$1 = 60\n(gdb)"), "keycap gdb");
        front.press("\x1d1");
        front.see_no("=>");
        front.press("down\r");
        front.see("=>   3");
        front.press("kill\ry\r");
        see_status(front, "exited");
        front.press("quit\r");
        front.see_no(" exited  ");
        front.press("stty size\r");
        front.see("24 80\nok>");
    });
}

#[test]
fn arrow_goes_when_the_program_runs_has_no_source_or_exits() {
    Front::each(&[], build, GDB, |front, _| {
        front.see("(gdb)");
        front.press("break 10\rrun abort\r");
        front.see("=>  10");
        front.press("continue\r");
        see_status(front, "no source");
        front.press("frame function main\r");
        front.see("=>  11");
        front.press("down\r");
        see_status(front, "no source");
        front.press("continue\r");
        see_status(front, "exited");

        front.press("set prompt > \rrun read\r");
        front.see("=>  10");
        front.press("continue\r");
        front.see("name>");
        see_status(front, "running");
        front.press("\x03");
        see_status(front, "no source");
        front.press("continue\r");
        see_status(front, "running");
        front.press("x\r");
        see_status(front, "exited");
    });
}

#[test]
fn browsing_a_backtrace_or_asking_for_a_line_does_not_move_the_arrow() {
    Front::each(&[], build, GDB, |front, _| {
        front.see("(gdb)");
        front.press("break twice\rrun\r");
        front.see("=>   3");
        front.press("bt\r");
        front.see("main.c:9\n(gdb)");
        front.press("\x1dfa");
        check_lacks(&front.see("\n >   9         a = twice(a);"), "=>");
        front.press("\x1d.");
        front.see("=>   3");
        front.press("info line twice\r");
        front.see("\n >   2 {\n=>   3");
    });
}

#[test]
fn view_makes_way_for_the_tui_and_returns_at_the_next_stop() {
    Front::each(SESSION, build, GDB, |front, sandbox| {
        front.see("(gdb)");
        front.press("start\r");
        front.see("=>   7");
        front.press("tui enable\r");
        expect_no_view(sandbox);
        front.press("next\r");
        front.see("L8");
        front.press("tui disable\r");
        check_lacks(&see_in(sandbox, "source", "int a = 20;"), "=>");
        front.press("next\r");
        front.see("=>   9");
    });
}

#[test]
fn view_closes_when_gdb_exits_inside_a_script_that_goes_on() {
    let script = "gdb -q -nx --annotate=2 -ex 'info line twice' ./prog; echo gone; exec cat";
    Front::each(&["-o", "source.position=beside"], build, script, |front, _| {
        front.see(" >   2 {");
        check_lacks(&front.see("(gdb)"), "prompt");
        front.press("quit\r");
        front.see_no("2 {");
        front.see("gone");
    });
}

#[test]
fn batch_run_leaves_no_view_in_a_shell_or_in_a_script() {
    let batch = "gdb -nx -batch --fullname -ex start -ex next ./prog; echo gone$?";
    for (script, typed) in
        [(SHELL.into(), format!("{batch}\r")), (format!("{batch}; exec cat"), String::new())]
    {
        let sandbox = Sandbox::new();
        build(&sandbox);
        let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
        host.send(typed);
        host.see("gone0");
        expect_no_view(&sandbox);
    }
}

#[test]
fn cross_gdb_with_a_long_name_is_known_for_a_gdb() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    run(sandbox.command("cp").args(["/usr/bin/gdb", "arm-none-eabi-gdb"]));
    let script =
        "./arm-none-eabi-gdb -q -nx --fullname -ex start -ex 'shell echo paused; read x' ./prog; exec cat";
    let host = Host::open(&sandbox, "xterm-256color", SESSION, script);
    host.see("paused");
    host.send("\r");
    see_prompt(&sandbox, "");
    host.see("=>   7");
    host.send("quit\ry\r");
    expect_no_view(&sandbox);
}

#[test]
fn view_outlives_what_gdb_has_started_even_if_that_is_named_like_gdb() {
    // A fork has gdb's name until it runs another program, as it does for `shell` and `run`.
    let fork = "import os\nr, w = os.pipe()\nfork = os.fork()\nif not fork: os.read(r, 1); os._exit(0)\n";
    let end_fork = "python os.write(w, b'x'); os.waitpid(fork, 0)";
    // The program has the terminal while a breakpoint's commands run.
    let trace = "break main\ncommands\ncontinue\nend\nrun r\n";
    for (arguments, shown, ending) in
        [("-x trace ./gdb-test", "name>", "x"), ("-x fork.py -ex start ./prog", "=>   7", end_fork)]
    {
        let sandbox = Sandbox::new();
        build(&sandbox);
        run(sandbox.command("cp").args(["prog", "gdb-test"]));
        sandbox.write("fork.py", fork);
        sandbox.write("trace", trace);
        let script = format!("exec gdb -q -nx --fullname {arguments}");
        let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
        host.see(shown);
        see_in(&sandbox, "source", "int a = 20;");
        host.send(format!("{ending}\rprint 6 * 7\r"));
        host.see("= 42");
        see_prompt(&sandbox, "");
        assert!(pane_text(&sandbox, Some("source")).contains("int a = 20;"), "{arguments}");
    }
}

#[test]
fn view_goes_with_gdb_even_if_a_script_named_like_gdb_goes_on() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    sandbox.write("my-gdb", "#!/bin/sh\ngdb -q -nx --fullname -ex start ./prog\nread x\n");
    let host = Host::open(&sandbox, "xterm-256color", SESSION, "chmod +x my-gdb; exec ./my-gdb");
    host.see("=>   7");
    see_prompt(&sandbox, "");
    host.send("quit\ry\r");
    expect_no_view(&sandbox);
}

#[test]
fn gdb_without_markers_gets_advice_once() {
    Front::each(&[], build, SHELL, |front, _| {
        front.see("ok>");
        front.press("gdb -q -nx ./prog\r");
        front.see("run `keycap gdb` or `gdb --fullname`");
        front.press("quit\rgdb -q -nx -ex start ./prog\r");
        check_lacks(&front.see("int a = 20;\n(gdb)"), "keycap gdb");
    });
}
