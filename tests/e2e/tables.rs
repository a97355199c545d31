//! Key tables with a host's bytes, several prefixes, real programs in the foreground, and the mouse.

use crate::support::{Desk, Front, Host, Sandbox, Tmux, check_lacks, eventually, run};

const PF1: [&str; 4] =
    ["-o", "keys.function-keys.'ESC O P'=pf1", "-o", "bind.global.'C-c pf1'={send='<fired>'}"];
const SHELL: &str = "PS1='$ ' exec bash --norc -i";

#[test]
fn entry_that_spells_a_hosts_bytes_fires_there_and_never_holds_escape() {
    let sandbox = Sandbox::new();
    let host = Host::open_recording(&sandbox, "vt100", &PF1, "");
    host.send("\x03\x1bOP\x1bOP\x1b");
    sandbox.expect_file("input", "<fired>\x1bOP\x1b");

    // Only in application mode does the keypad send such bytes.
    let host = Host::open_recording(&sandbox, "vt100", &["-o", "bind.global.'ESC O q'=help"], "");
    host.expect_output("\x1b=");
    host.send("\x1bOq");
    host.see("Keys");
    check_lacks(&host.output(), "\x1b>");

    let desk = Desk::new();
    let _window = desk.open_recording(&PF1, "");
    desk.press("Escape");
    desk.expect_file("input", "\x1b");
    desk.press("shift+o shift+p");
    desk.expect_file("input", "\x1bOP");
}

#[test]
fn flow_control_set_gives_the_same_bytes_in_the_window_and_under_tmux() {
    let expected = "\x11\x11\x13\x1c\x1e";
    let desk = Desk::new();
    let _window = desk.open_recording(&["-o", "keys.sets=flow-control"], "");
    desk.press("ctrl+6 ctrl+asciicircum ctrl+4 ctrl+shift+s ctrl+q");
    desk.expect_file("input", expected);

    let sandbox = Sandbox::new();
    let child = "stty raw -echo; printf ready; exec cat >input";
    let tmux = Tmux::start(&sandbox, &format!("$KEYCAP --tty -o keys.sets=flow-control -e sh -c '{child}'"));
    tmux.see("ready");
    tmux.press("C-6 C-^ C-\\ C-s C-q");
    sandbox.expect_file("input", expected);
}

/// Vim follows a tag at `C-]`, and has none to follow.
fn open_vim(front: &Front) {
    front.see("$");
    front.press("echo some_tag >file; git_like() { sh -c 'vi -u NONE file; true'; }; git_like\r");
    front.see("\"file\" 1");
}

fn press_spare_prefix(front: &Front) {
    match front {
        Front::Window(window) => window.desk.press("ctrl+shift+space"),
        Front::Tty(host) => host.send("\x1b[27;6;32~"),
    }
}

/// Answers as an xterm does that has switched modifyOtherKeys on.
fn confirm_extended_keys(front: &Front) {
    if let Front::Tty(host) = front {
        host.send("\x1b[>4;2m");
    }
}

#[test]
fn vim_gets_the_default_prefix_and_the_other_prefix_still_works() {
    Front::each(
        &[],
        |_| {},
        SHELL,
        |front, _| {
            confirm_extended_keys(front);
            open_vim(front);
            front.press("\x1d");
            front.see("E426");
            front.press("\r");
            press_spare_prefix(front);
            front.press("x");
            front.see("Action:");
            front.press("\x07:q\r");
            front.see("git_like\n$");
            front.press("\x1dx");
            front.see("Action:");
        },
    );
}

#[test]
fn vim_gets_no_prefix_that_the_user_has_set_or_that_is_the_only_one() {
    let check = |front: &mut Front, _: &Sandbox| {
        open_vim(front);
        front.press("\x1dx");
        front.see("Action:");
    };
    Front::each(
        &["-o", "keys.prefix=['C-]', 'C-S-space']"],
        |_| {},
        SHELL,
        |front, sandbox| {
            confirm_extended_keys(front);
            check(front, sandbox);
        },
    );
    // This host never says that it has extended keys.
    let sandbox = Sandbox::new();
    check(&mut Front::Tty(Host::open(&sandbox, "xterm-256color", &[], SHELL)), &sandbox);
}

#[test]
fn host_that_binds_the_other_prefix_itself_has_to_send_it_once() {
    let mut sandbox = Sandbox::new();
    sandbox.set("ALACRITTY_WINDOW_ID", "1");
    let front = Front::Tty(Host::open(&sandbox, "xterm-256color", &[], SHELL));
    confirm_extended_keys(&front);
    open_vim(&front);
    front.press("\x1dx");
    front.see("Action:");
    front.press("\x07");
    press_spare_prefix(&front);
    front.press("c\x1d");
    front.see("E426");
}

#[test]
fn set_follows_its_program_with_no_timer() {
    let args = ["-o", "sets.upper.programs=['tr']", "-o", "sets.upper.translate.x=y"];
    Front::each(
        &args,
        |_| {},
        SHELL,
        |front, _| {
            front.see("$");
            // The first process of this job has gone by the time that the keys come.
            front.press("true | sh -c 'echo rea\"\"dy; tr a-z A-Z </dev/tty'\r");
            front.see("ready");
            front.press("abc\r");
            front.see("ABC");
            front.press("axb\r");
            front.see("AYB");
            if let Front::Window(window) = front {
                window.expect_rest();
            }
            front.press("\x04");
            front.see("AYB\n$");
            front.press("echo 1x$((1+1))\r");
            front.see("1x2");
        },
    );
}

#[test]
fn right_click_pastes_with_one_line_and_ctrl_wheel_zooms() {
    let desk = Desk::new();
    let _owner = desk.offer("clipboard", "pasted");
    let window = desk.open(&["-o", "bind.global.mouse-3=paste"], SHELL);
    let front = Front::Window(window);
    front.see("$");
    let Front::Window(window) = &front else { unreachable!() };
    window.point(5, 5, "click 3 click 3");
    front.see("$ pastedpasted");

    front.press("\x15while sleep 0.05; do stty size >size; done\r");
    desk.expect_file("size", "24 80\n");
    window.point(5, 5, "keydown ctrl click 4 click 4 keyup ctrl");
    eventually(|| match desk.read("size").split_whitespace().last().map(str::parse::<u32>) {
        Some(Ok(..80)) => Ok(()),
        other => Err(format!("{other:?} columns")),
    });
}

#[test]
fn clicks_from_a_host_fire_bindings() {
    let sandbox = Sandbox::new();
    let args =
        ["-o", "bind.global.mouse-8={send='<back>'}", "-o", "bind.global.'prefix M-mouse-1'={send='<both>'}"];
    let host = Host::open_recording(&sandbox, "xterm-256color", &args, "");
    host.send("\x1b[<128;3;3M\x1b[<128;3;3m\x1d\x1b[<8;3;3M\x1b[<8;3;3m");
    sandbox.expect_file("input", "<back><both>");
}

#[test]
fn set_term_changes_the_escapes_the_keys_and_the_init_while_the_child_runs() {
    let sandbox = Sandbox::new();
    let args = ["-o", "init.vt52.bind.global.up={send='<vt52 up>'}"];
    let host = Host::open_recording(&sandbox, "xterm-256color", &args, "on the screen");
    host.see("on the screen");
    host.send("\x1dxset-term no-such\r");
    host.see("the terminal `no-such` has no terminfo entry");

    sandbox.write("half a file", "co=80\n");
    host.send(format!("\x1dxset-term {}\r", sandbox.path("half a file").display()));
    check_lacks(&host.see("half a file"), "\u{fffd}");

    host.send("\x1dxset-term vt52\r");
    let after_leaving = eventually(|| match host.output().split_once("\x1b[?1049l") {
        Some((_, after)) if after.contains("The terminal is now vt52") => Ok(after.to_owned()),
        _ => Err(host.output()),
    });
    let painted = &after_leaving[after_leaving.find("\x1bH").expect("the vt52's way to clear")..];
    assert!(painted.contains("on the screen") && !painted.contains("\x1b["), "{painted:?}");
    host.send("\x1bA");
    sandbox.expect_file("input", "<vt52 up>");

    host.send("\x1dxset-term xterm\r");
    host.expect_output("The terminal is now xterm");
    host.send("\x1bOA");
    sandbox.expect_file("input", "<vt52 up>\x1b[A");
}

#[test]
fn check_says_what_a_tty_cannot_do_with_modifiers_the_mouse_and_prefixes() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".config/keycap/keycap.toml",
        "[keys]\nprefix = ['C-S-space', 'C-a']\n[keys.translate]\nCaps_Lock = 'Escape'\nEscape = 'Caps_Lock'\n\
         [bind.global]\nmouse-3 = 'paste'\n'ESC O P' = 'help'",
    );
    let listed = run(&mut sandbox.keycap(&["check", "--term", "vt100"]));
    assert_eq!(
        listed.lines().filter(|line| !line.contains("(default)")).collect::<Vec<_>>(),
        [
            "keys.prefix \"C-S-space\": vt100 cannot send C-S-space; it arrives as C-space",
            "keys.translate \"escape\": vt100 cannot remap modifiers, like any tty; this works only in the window",
            "keys.translate \"caps-lock\": vt100 cannot remap modifiers, like any tty; this works only in the window",
            "bind.global \"mouse-3\": vt100 has no mouse",
        ]
    );
    // There, the same config must not cost the user their Escape key.
    let host = Host::open_recording(&sandbox, "vt100", &[], "");
    host.send("\x1b");
    sandbox.expect_file("input", "\x1b");
}
