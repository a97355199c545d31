//! `keycap keys --explain` beside the running program, with random tables and random keys.

use fastrand::Rng;

use crate::support::{Desk, Host, Sandbox, eventually_eq, run};

/// A key's name, its name for xdotool, and what a VT100 sends for it.
const KEYS: [(&str, &str, &str); 14] = [
    ("escape", "Escape", "\x1b"),
    ("a", "a", "a"),
    ("O", "shift+o", "O"),
    ("P", "shift+p", "P"),
    ("!", "shift+1", "!"),
    ("C-x", "ctrl+x", "\x18"),
    ("C-S-x", "ctrl+shift+x", "\x18"),
    ("C-6", "ctrl+6", "\x1e"),
    ("C-i", "ctrl+i", "\t"),
    ("tab", "Tab", "\t"),
    ("M-a", "alt+a", "\x1ba"),
    ("f1", "F1", "\x1bOP"),
    ("f2", "F2", "\x1bOQ"),
    ("kp-enter", "KP_Enter", "\x1bOM"),
];
/// Entries can also name these, which no press above has as its own name.
const OTHER_NAMES: [&str; 9] =
    ["C-^", "S-1", "return", "kp-f1", "pf1", "prefix", "ESC O P", "ESC O Q", "ESC O M"];

fn random_name(rng: &mut Rng) -> &'static str {
    let names: Vec<&str> = KEYS.iter().map(|(name, ..)| *name).chain(OTHER_NAMES).collect();
    names[rng.usize(..names.len())]
}

fn random_sequence(rng: &mut Rng) -> String {
    (0..rng.usize(1..=2)).map(|_| random_name(rng)).collect::<Vec<_>>().join(" ")
}

/// Each entry is an `-o` of its own, so that a later one replaces those that it conflicts with.
fn random_settings(rng: &mut Rng) -> Vec<String> {
    let mut settings = vec![
        "keys.prefix=['C-x', 'f2']".to_owned(),
        "bind.global.prefix=unbind".to_owned(),
        "keys.function-keys.'ESC O P'=pf1".to_owned(),
    ];
    for number in 0..8 {
        let (result, ..) = KEYS[rng.usize(..KEYS.len())];
        settings.push(match rng.usize(..5) {
            0 => format!("keys.translate.'{}'='{result}'", random_name(rng)),
            1 => format!("keys.function-keys.'{}'='{result}'", random_sequence(rng)),
            2 => format!("keys.key-translation.'{}'='{result} a'", random_sequence(rng)),
            _ => format!("bind.global.'{}'={{ send = '<{number}>' }}", random_sequence(rng)),
        });
    }
    settings.into_iter().flat_map(|setting| ["-o".to_owned(), setting]).collect()
}

/// All the bytes that the results of an explanation quote.
fn promised_bytes(explanation: &str) -> String {
    let mut bytes = String::new();
    for result in explanation.lines().filter(|line| line.starts_with("result")) {
        bytes.extend(result.split('"').nth(1));
    }
    for (escape, control) in
        [("\\e", "\x1b"), ("\\t", "\t"), ("\\r", "\r"), ("\\x18", "\x18"), ("\\x1e", "\x1e")]
    {
        bytes = bytes.replace(escape, control);
    }
    bytes
}

/// `type_keys` starts Keycap with the arguments, presses the keys, and expects the child to get the bytes.
fn check_seeds(
    seeds: std::ops::Range<u64>,
    sandbox: &Sandbox,
    term: &[&str],
    type_keys: impl Fn(&[&str], &[(&str, &str, &str)], &str),
) {
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let settings = random_settings(rng);
        let args: Vec<&str> = settings.iter().map(String::as_str).collect();
        let mut typed: Vec<_> = (0..40).map(|_| KEYS[rng.usize(..KEYS.len())]).collect();
        // These two in turn would be read as the start of a host's bytes.
        typed.dedup_by(|(later, ..), (earlier, ..)| [*earlier, *later] == ["escape", "O"]);
        // No table has this key, so it ends any sequence that is unfinished.
        typed.push(("z", "z", "z"));
        let names: Vec<&str> = typed.iter().map(|(name, ..)| *name).collect();
        let explanation =
            run(sandbox.keycap(&["keys", "--explain", &names.join(" ")]).args(&args).args(term));
        println!("seed {seed}: {args:?}\n{explanation}");
        type_keys(&args, &typed, &promised_bytes(&explanation));
    }
}

#[test]
fn explanation_agrees_with_what_a_vt100_does() {
    let sandbox = Sandbox::new();
    check_seeds(0..25, &sandbox, &["--term", "vt100"], |args, typed, expected| {
        sandbox.write("dribble", "");
        let host = Host::open_recording(&sandbox, "vt100", &[args, &["--dribble", "dribble"]].concat(), "");
        for (count, (name, _, bytes)) in (1..).zip(typed) {
            host.send(bytes);
            // Escape is a key of its own only once it has timed out.
            if *name == "escape" {
                eventually_eq(|| sandbox.read("dribble").lines().count(), count);
            }
        }
        sandbox.expect_file("input", expected);
    });
}

#[test]
fn explanation_agrees_with_what_the_window_does() {
    let desk = Desk::new();
    check_seeds(100..108, &desk, &[], |args, typed, expected| {
        let _window = desk.open_recording(args, "");
        desk.press(&typed.iter().map(|(_, keys, _)| *keys).collect::<Vec<_>>().join(" "));
        desk.expect_file("input", expected);
    });
}

#[test]
fn explanation_says_what_the_steps_cannot_show() {
    let sandbox = Sandbox::new();
    let explain = |args: &[&str]| run(sandbox.keycap(&["keys", "--explain"]).args(args));
    let cases: [(&[&str], &str); 10] = [
        (
            &["C-S-c", "--term", "vt100"],
            "sends \"\\x03\"\nnote             vt100 cannot send C-S-c; it arrives as C-c",
        ),
        (
            &["C-S-c", "--term", "xterm"],
            "runs copy (bind.global)\nnote             unless xterm has extended keys",
        ),
        (&["caps-lock", "-o", "keys.translate.caps-lock=control-l"], "is held as the modifier control-l"),
        (&["C-]", "--program", "vim"], "C-] is unbound"),
        (&["C-]", "--program", "vim", "--term", "vt100"], "C-] waits"),
        (&["C-]", "--program", "vim", "--term", "tmux"], "only if tmux confirms"),
        (&["a", "--term", "no-such"], "as in the window, since the terminal `no-such` has no"),
        (&["M-p", "--term", "xterm", "-o", "keys.function-keys.'ESC p'=f5"], "M-p sends other bytes"),
        (&["z", "--keymap", "copy"], "z is unbound\n"),
        (&["f5", "-o", "bind.global.f5=enable-set keypad-function-keys"], "this terminal has no set"),
    ];
    for (args, expected) in cases {
        let explanation = explain(args);
        assert!(explanation.contains(expected), "{args:?}:\n{explanation}");
    }
}
