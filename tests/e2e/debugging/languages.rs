//! `keycap gdb` on C++, on Rust and on threads.

use std::process::Command;

use super::*;

/// Compiles once, and runs the test in both front ends. The program and its source are at the same place for
/// both.
fn debug(file: &str, source: &str, compiler: &[&str], args: &str, test: impl Fn(&mut Front, &Sandbox)) {
    let folder = Sandbox::new();
    folder.write(file, source);
    let mut compile = Command::new(compiler[0]);
    run(compile.args(&compiler[1..]).args(["-g", "-o"]).arg(folder.path("prog")).arg(folder.path(file)));
    Front::each(SESSION, |_| {}, &keycap_gdb(&format!("{args} {}", folder.path("prog").display())), test);
}

#[test]
fn cpp_shows_containers_references_and_short_names_and_no_printers_errors() {
    let source = r#"#include <map>
#include <string>
#include <vector>
template <typename T> struct Box {
	T size(const std::vector<T> &all, const T &extra)
	{
		return all.size() + extra;
	}
};
int main()
{
	std::map<int, std::string> names = { { 1, "one" } };
	std::string word = "hi";
	std::vector<int> all = { 1, 2 };
	return Box<int>().size(all, 5);
}
"#;
    debug("a.cpp", source, &["g++"], "-ex 'break main' -ex 'break 7' -ex run", |front, sandbox| {
        front.see("std::map<int");
        see_in(sandbox, "variables", "names = ");
        front.press_function_key(5);
        see_in(sandbox, "stack", "> #0 Box::size a.cpp:7");
        assert!(see_in(sandbox, "variables", "extra = 5").contains("all = std::vector"));
        front.press("up\r");
        see_in(sandbox, "variables", "word = \"hi\"");
        check_lacks(&sandbox.ctl("s", &["text", "--history"]), "Python");
    });
}

#[test]
fn step_into_rusts_library_has_no_arrow_on_the_old_line() {
    let source = "// The view starts below this line.
fn main() { let mut all = vec![1];
    let count = 2;
    all.push(count);
    all.pop();
}
";
    debug("a.rs", source, &["rustc"], "", |front, _| {
        front.see("\n >   2 fn main() {");
    });
    let start = "-ex 'break a.rs:4' -ex run";
    debug("a.rs", source, &["rustc"], start, |front, sandbox| {
        see_in(sandbox, "variables", "count = 2");
        front.press_function_key(7);
        front.see("f2 goes to #1 a::main a.rs:4");
        assert!(front.see("=>  0x").starts_with(" no source  alloc::vec::Vec::push "));
        front.press_function_key(8);
        front.see("all.pop();");
    });
    // With no data directory, gdb has no Python and so no script.
    debug("a.rs", source, &["rustc"], &format!("-D . {start}"), |front, sandbox| {
        front.see("=>   4");
        see_prompt(sandbox, "");
        front.press("step\r");
        see_status(front, "no source");
        front.press("up\r");
        front.see("=>   4");
    });
}

#[test]
fn view_follows_the_selected_thread_and_a_stop_in_the_background() {
    let source = r#"#include <pthread.h>
#include <stdio.h>
static void *work(void *argument)
{
	fclose(fopen("go", "r"));
	return argument;
}
int main(void)
{
	pthread_t thread;
	pthread_create(&thread, 0, work, (void *)7);
	pthread_join(thread, 0);
}
"#;
    debug("a.c", source, &["gcc", "-pthread"], "-ex 'break work' -ex 'break 6' -ex run", |front, sandbox| {
        assert!(see_in(sandbox, "stack", "> #0 work a.c:5").starts_with(" stack of thread 2"));
        see_in(sandbox, "variables", "argument = 0x7");
        front.press("thread 1\r");
        see_in(sandbox, "stack", " stack of thread 1");
        front.see("f2 goes to #");

        run(sandbox.command("mkfifo").arg("go"));
        front.press("continue &\r");
        see_status(front, "running");
        sandbox.write("go", "");
        assert!(see_in(sandbox, "stack", "> #0 work a.c:6").starts_with(" stack of thread 2"));
        see_in(sandbox, "source", "=>●  6");
    });
}
