//! What `keycap gdb` shows.

use super::*;
use crate::support::{Host, check_failure};

#[test]
fn source_shows_before_the_run_and_follows_list_frame_and_breakpoints() {
    Front::each(SESSION, build, &keycap_gdb("./prog"), |front, sandbox| {
        see_status(front, "not started");
        front.see("int main(");
        front.press("list twice\r");
        front.see("\n >   2 {");
        front.press("break twice\r");
        see_in(sandbox, "source", "\n  ●  3");
        front.press("disable 1\r");
        see_in(sandbox, "source", "\n  ○  3");
        front.press("enable 1\rrun\r");
        see_in(sandbox, "source", "=>●  3");
        front.press("delete 1\r");
        front.see("=>   3");
        front.press("list main.c:13\r");
        check_lacks(&front.see("\n >  13"), "=>");
        front.press("\x1d.");
        front.see("=>   3");
        front.press("list main.c:13\r");
        front.see("\n >  13");
        front.press("frame\r");
        front.see("=>   3");
        front.press("frame 1\r");
        front.see("=>   9");
        front.press("continue\r");
        see_status(front, "exited");
        check_lacks(&pane_text(sandbox, Some("stack")), "main");
    });
}

#[test]
fn mouse_and_keys_run_a_whole_session() {
    Front::each(SESSION, build, &format!("{}; exec cat", keycap_gdb("./prog")), |front, sandbox| {
        front.see("f5 continue  f6 next  f7 step  f8 finish  f9 break  f4 to here  f3 print");
        see_prompt(sandbox, "");
        front.click(1, row_of(front, "int a = 20;"));
        see_in(sandbox, "source", "●  7");
        front.press_function_key(5);
        see_in(sandbox, "source", "=>●  7");
        front.press_function_key(9);
        front.see("=>   7");
        front.press_function_key(6);
        see_in(sandbox, "variables", "\n* a = 20\n");
        front.press_function_key(6);
        see_in(sandbox, "variables", "\n  a = 20\n");
        front.press_function_key(7);
        see_in(sandbox, "stack", "> #0 twice twice.c:3\n  #1 main main.c:9");
        see_in(sandbox, "variables", "n = 20");

        front.click(70, row_of(front, "#1 main main.c:9"));
        front.see("=>   9");
        front.press("info frame\r");
        crate::support::see(|| sandbox.ctl("s", &["text", "--history"]), "Stack level 1,");
        front.press("down\r");
        front.see("=>   3");
        front.press_function_key(8);
        front.see("Value returned is $1 = 40");

        front.press("\x1dK:13\r");
        front.press_function_key(4);
        front.see("=>  13");
        front.press("/argc >\rp");
        front.see("$2 = 1\n");
        front.press("qcontinue\rquit\r");
        expect_no_view(sandbox);
        front.press_function_key(5);
        front.see("^[[15~");
    });
}

#[test]
fn frame_with_no_source_shows_its_code_and_offers_the_nearest_that_has_some() {
    Front::each(SESSION, build, &keycap_gdb("-ex run --args ./prog abort"), |front, sandbox| {
        front.see("=>  0x");
        assert!(front.see(" main main.c:11").starts_with(" no source "));
        front.see("f2 goes to #");
        see_prompt(sandbox, "");
        front.press_function_key(2);
        front.see("=>  11");
        // The third pane after the terminal is the stack, where Return selects a frame.
        front.press("\x1d\t\x1d\t\x1d\tg\r");
        see_in(sandbox, "stack", "> #0");
        front.click(9, row_of(front, "f2 goes to #"));
        front.see("=>  11");
    });
}

#[test]
fn large_values_and_deep_stacks_are_cut_and_a_slow_printer_is_left_out() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "deep.c",
        "struct slow { int x; };\nint deep(int n)\n{\n\tstatic struct { int all[9000000]; } big;\n\tstruct slow s = { n };\n\
         \tif (n == 0)\n\t\treturn big.all[0];\n\treturn deep(n - 1) + 1;\n}\nint main(void) { return deep(50000); }\n",
    );
    sandbox.write(
        "slow.py",
        "import time\nclass Slow:\n def to_string(self):\n  time.sleep(999)\n\
         gdb.pretty_printers.append(lambda value: Slow() if value.type.tag == 'slow' else None)\n",
    );
    run(sandbox.command("gcc").args(["-g", "-o", "prog", "deep.c"]));
    let script = keycap_gdb("-x slow.py -ex 'break 7' -ex run ./prog");
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
    host.resize(200, 250);
    see_in(&sandbox, "variables", "s = <too slow to show>");
    see_in(&sandbox, "variables", "big = {all = {0 <repeats 1024 times>");
    assert!(see_in(&sandbox, "stack", "#1 deep deep.c:8").contains("> #0 deep"));
    sandbox.ctl("s", &["--pane", "3", "action", "zoom-pane"]);
    see_in(&sandbox, "stack", "#64 deep deep.c:8\n  `backtrace` has more");
    sandbox.ctl("s", &["--pane", "3", "action", "zoom-pane"]);
    sandbox.ctl("s", &["--pane", "0", "send-text", "frame 900\r"]);
    see_in(&sandbox, "stack", "\n> #900 deep");
    see_in(&sandbox, "variables", "n = 900");
}

/// Runs `keycap gdb` until it is in the middle of the variables, where it stays for ever. The shell prints
/// gdb's exit status.
fn open_with_endless_printer(sandbox: &Sandbox) -> Host<'_> {
    build(sandbox);
    // The script's clock stands still, so only a key can stop this printer.
    let printer = "import time\ntime.monotonic = lambda: 0\nclass Endless:\n def to_string(self):\n  \
                   open('printing', 'w')\n  time.sleep(999)\n\
                   gdb.pretty_printers.append(lambda value: Endless() if str(value.type) == 'char' else None)\n";
    sandbox.write("endless.py", printer);
    let gdb = keycap_gdb("-x endless.py -ex start ./prog");
    let host = Host::open(sandbox, "xterm-256color", SESSION, &format!("{gdb}; echo status $?; exec cat"));
    host.see("f6 next");
    sandbox.wait_for_file("printing");
    host
}

#[test]
fn step_goes_ahead_of_a_pretty_printer_that_never_ends() {
    let sandbox = Sandbox::new();
    let host = open_with_endless_printer(&sandbox);
    host.send("\x1b[17~");
    check_lacks(&host.see("=>   8"), "Python");
}

#[test]
fn gdb_quits_cleanly_while_the_variables_are_being_read() {
    let sandbox = Sandbox::new();
    let host = open_with_endless_printer(&sandbox);
    host.send("quit 3\r");
    host.see("(y or n)");
    host.send("y\r");
    host.see("status 3\n");
}

#[test]
fn tui_has_the_terminal_to_itself_and_shows_no_markers() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    // Some versions of the TUI would break a long path in the middle of the file's name.
    let script = keycap_gdb("-ex 'set filename-display basename' -ex start -ex 'break 9' ./prog");
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
    see_prompt(&sandbox, "");
    host.send("tui enable\r");
    expect_no_view(&sandbox);
    host.send("continue\r");
    host.see("L9");
    check_lacks(&host.see("main.c:9\n(gdb)"), ":beg:");
    expect_no_view(&sandbox);
    host.send("tui disable\r");
    see_in(&sandbox, "source", "=>●  9");
}

#[test]
fn script_in_gdbinit_serves_a_plain_gdb_and_may_be_loaded_twice() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    sandbox
        .write(".gdbinit", run(&mut sandbox.keycap(&["shell-integration", "gdb"])) + "set prompt mine: \n");
    let script = format!("gdb -q -ex start ./prog; exec {KEYCAP} gdb -q -ex 'tbreak twice' -ex run ./prog");
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
    see_in(&sandbox, "variables", "argc = 1");
    host.see("\nmine:");
    sandbox.ctl("s", &["action", "debug-next"]);
    host.see("=>   8");
    host.send("quit\ry\r");
    see_in(&sandbox, "variables", "n = 20");
    check_lacks(&host.see("=>   3"), "Python");
}

#[test]
fn script_sends_nothing_in_another_terminal() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    sandbox.write("script", run(&mut sandbox.keycap(&["shell-integration", "gdb"])));
    let transcript = |args: &[&str], is_over_ssh: bool| {
        let mut gdb = sandbox.command("gdb");
        gdb.args(["-q", "-nx", "-ex", "list main", "./prog"]).args(args);
        gdb.envs(is_over_ssh.then_some(("SSH_CONNECTION", "127.0.0.1 1 127.0.0.1 2")));
        let host = Host::launch(&sandbox, "xterm-256color", &mut gdb);
        if is_over_ssh {
            host.expect_output("\x1b[>q\x1b[c");
            host.send("\x1bP>|XTerm(379)\x1b\\\x1b[?64;1c");
        }
        host.expect_output("(gdb) ");
        host.send("break main\r");
        host.see("line 7.\n(gdb)");
        host.output().replace("\x1b[>q\x1b[c", "")
    };
    let without = transcript(&[], false);
    assert_eq!(transcript(&["-ix", "script"], false), without);
    assert_eq!(transcript(&["-ix", "script"], true), without);
}

/// Waits for the stop in `main`, and checks that the view has no panels and lists no keys.
#[track_caller]
fn expect_plain_view(host: &Host, sandbox: &Sandbox) {
    host.see("=>   7");
    see_prompt(sandbox, "");
    sandbox.expect_layout("s", "1:80x11+0+0 1:80x12+0+12*");
    check_lacks(&host.screen(), "f5 continue");
    // The terminal has addresses, which can have these two digits.
    check_lacks(&see_in(sandbox, "source", "=>   7"), "f5");
}

#[test]
fn gdb_without_python_gets_the_plain_view() {
    // With no data directory, gdb cannot load its own Python module.
    let sandbox = Sandbox::new();
    build(&sandbox);
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &keycap_gdb("-D . -ex start ./prog"));
    expect_plain_view(&host, &sandbox);
}

#[test]
fn script_stays_out_of_a_gdb_or_a_python_that_is_too_old() {
    for aging in ["set $_gdb_major = $nothing", "python import sys; sys.version_info = (2, 7)"] {
        let sandbox = Sandbox::new();
        build(&sandbox);
        sandbox.write("script", run(&mut sandbox.keycap(&["shell-integration", "gdb"])));
        let script = format!("exec gdb -q -nx --fullname -iex '{aging}' -ix script -ex start ./prog");
        let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
        expect_plain_view(&host, &sandbox);
        check_lacks(&sandbox.ctl("s", &["text", "--history"]), "Error");
    }
}

#[test]
fn breakpoints_have_their_own_lines_in_a_gdb_that_gives_python_no_locations() {
    let sandbox = Sandbox::new();
    build(&sandbox);
    let before_13 = "python import keycap_program; keycap_program.HAS_LOCATIONS = False";
    let script = keycap_gdb(&format!("-ex '{before_13}' -ex start ./prog"));
    let host = Host::open(&sandbox, "xterm-256color", SESSION, &script);
    see_prompt(&sandbox, "");
    // These mean other lines if they are looked up again, or from another file.
    host.send("break 9\rbreak +1 thread 1\rdisable 3\rbreak twice\r");
    see_in(&sandbox, "source", "\n  ○  8");
    see_in(&sandbox, "source", "\n  ●  9");
    host.send("continue\rcontinue\r");
    see_in(&sandbox, "source", "=>●  3");
    host.send("up\r");
    see_in(&sandbox, "source", "=>●  9");
}

#[test]
fn every_argument_is_gdbs_and_a_missing_gdb_is_reported() {
    let sandbox = Sandbox::new();
    assert!(run(&mut sandbox.keycap(&["gdb", "--help"])).contains("GNU debugger"));
    let args = ["gdb", "-batch", "-ex", "show args", "--args", "true", "-o", "--", "a b"];
    assert!(run(&mut sandbox.keycap(&args)).contains(r#""-o -- a\ b""#));
    check_failure(sandbox.keycap(&["gdb"]).env("PATH", "/absent"), 127, "cannot start gdb");
}
