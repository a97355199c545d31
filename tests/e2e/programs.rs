//! Real programs, driven by real keys. What each writes is recorded, and at every step the window must
//! show that recording pixel for pixel. At the end, xterm must make the same text of it.

use crate::support::{Desk, Window, eventually};

const SIZE: &str = "80x24";

struct Run<'a> {
    window: Window<'a>,
    /// The recording so far, and its screen, at each step.
    steps: Vec<(Vec<u8>, String)>,
}

impl<'a> Run<'a> {
    fn start(desk: &'a Desk, command: &str) -> Self {
        let lines: String = (1..=200).map(|n| format!("line {n}\tx\u{302} 中文\n")).collect();
        desk.write("text", lines);
        let window =
            desk.launch(&mut desk.keycap(&["--size", SIZE, "-e", "script", "-qefc", command, "recording"]));
        Self { window, steps: Vec::new() }
    }

    /// Waits for `text` to be on the screen, and for the window to show that screen.
    #[track_caller]
    fn see(&mut self, text: &str) {
        let desk = self.window.desk;
        let step = eventually(|| {
            let recording = desk.recording("recording");
            let screen = desk.replay(&["--size", SIZE], &recording);
            match screen.contains(text) {
                false => Err(format!("{text:?} is not in\n{screen}")),
                true if desk.render(&["--size", SIZE], &recording) == self.window.screenshot() => {
                    Ok((recording, screen))
                }
                true => Err(format!("the window does not show\n{screen}")),
            }
        });
        self.steps.push(step);
    }

    fn finish(mut self) {
        assert_eq!(self.window.process.exit_code(), Some(0));
        let (recordings, screens): (Vec<_>, Vec<_>) = self.steps.into_iter().unzip();
        for (xterm, keycap) in self.window.desk.xterm_screens(80, 24, &recordings).iter().zip(&screens) {
            assert!(xterm == keycap, "xterm shows\n{xterm}\nand Keycap\n{keycap}");
        }
    }
}

#[test]
fn bash_edits_a_wrapped_line_and_interrupts() {
    let desk = Desk::new();
    let mut bash = Run::start(&desk, "PS1='ok> ' bash --norc");
    bash.see("ok>");
    desk.type_text(&format!("cho {} $((6*7))", "word ".repeat(16)));
    desk.press("Home e End alt+b Return");
    bash.see("42\nok>");
    desk.type_text("sh -c 'echo $((1+1))nd; exec sleep 99'\n");
    bash.see("2nd");
    desk.press("ctrl+c");
    bash.see("^C\nok>");
    desk.type_text("exit 0\n");
    bash.finish();
}

#[test]
fn vim_edits_splits_and_takes_the_mouse() {
    let desk = Desk::new();
    let mut vim = Run::start(&desk, "vim --clean -c 'set number mouse=a' text");
    vim.see("line 23");
    desk.press("ctrl+f ctrl+e Down Up");
    vim.see("line 45");
    desk.type_text(":vsplit\ngg");
    vim.see("  1 line 1 ");
    vim.window.point(9, 2, "click 1");
    desk.type_text("iX");
    vim.see("line X3");
    desk.press("Escape");
    desk.type_text(":wqa\n");
    vim.finish();
    assert!(desk.read("text").contains("\nline X3\t"));
}

#[test]
fn emacs_takes_meta_and_function_keys() {
    let desk = Desk::new();
    let mut emacs = Run::start(&desk, "emacs -nw -Q text");
    emacs.see("line 21");
    desk.press("alt+greater F3 h i F4 F4 ctrl+Left X");
    emacs.see("\nXhihi\n");
    desk.press("ctrl+x 3 Prior");
    emacs.see("|line");
    desk.press("ctrl+x ctrl+s ctrl+x ctrl+c");
    emacs.finish();
    assert!(desk.read("text").contains("\nXhihi"));
}

#[test]
fn tmux_splits_and_scrolls_its_panes() {
    let desk = Desk::new();
    desk.write(
        "tmux.conf",
        "set -g status-right ''\nset -g destroy-unattached on\nset -g default-command 'PS1=ok: sh'",
    );
    let mut tmux = Run::start(&desk, "tmux -f tmux.conf");
    tmux.see("ok:");
    desk.press("ctrl+b percent");
    tmux.see("│ok:");
    desk.type_text("cat text\n");
    tmux.see("│line 200");
    desk.press("ctrl+b Left");
    desk.type_text("echo $((6*7))nd\n");
    tmux.see("\n42nd");
    desk.press("ctrl+d");
    tmux.see("\nline 200");
    desk.press("ctrl+d");
    tmux.finish();
}

#[test]
fn less_pages_searches_and_takes_the_wheel() {
    let desk = Desk::new();
    let mut less = Run::start(&desk, "less text");
    less.see("line 23");
    desk.type_text("/line 100\n");
    less.see("line 122");
    less.window.point(5, 5, "click 4");
    less.see("line 97");
    desk.press("q");
    less.finish();
}

#[test]
fn htop_takes_function_keys() {
    let desk = Desk::new();
    let mut htop = Run::start(&desk, "htop --delay=100 --pid=1");
    htop.see("F10Quit");
    desk.press("F2");
    htop.see("Display options");
    desk.press("F10");
    htop.see("F10Quit");
    desk.press("q");
    htop.finish();
}
