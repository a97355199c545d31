//! One config, and the same actions and bytes from the window as from each kind of host terminal.

use crate::support::{Desk, Host, Sandbox, Tmux, eventually, run, see};

const CONFIG: &str = r#"
[keys.translate]
"C-s" = 'C-\'

[keys.function-keys]
"kp-add" = "f2"
"f6" = "x"

[keys.key-translation]
"C-x 8 e" = "€"
"f7" = "f2"

[bind.global]
"f1" = { send = "<f1>" }
"f2" = { send = "<f2>" }
"f6" = { send = "<f6>" }
"f7" = { send = "<overridden>" }
"f8" = "toggle-set swap"
"f9" = { run = ["touch", "ran; $HOME"] }
"insert" = { send = "<insert>" }
"home" = { keys = "C-a up" }
"prior" = { send = "<prior>" }
"kp-1" = { send = "<kp-1>" }
"kp-7" = { send = "<kp-7>" }
"M-x" = { send = "<M-x>" }
"C-x f2" = { send = "<C-x f2>" }
"prefix down" = "translate z y"

[sets.swap.translate]
"a" = "b"
"#;

const HOSTS: [&str; 5] = ["xterm-256color", "rxvt", "linux", "vt220", "tmux-256color"];

/// The keys for xdotool, the keys for tmux, what each of [`HOSTS`] sends, and what the child must get.
/// One spelling stands for all, and `^` for ESC.
const CASES: &[(&str, &str, &[&str], &str)] = &[
    ("a", "a", &["a"], "a"),
    ("F1", "F1", &["^OP", "^[11~", "^[[A", "^OP", "^OP"], "<f1>"),
    ("F3", "F3", &["^OR", "^[13~", "^[[C", "^OR", "^OR"], "^OR"),
    ("Up", "Up", &["^OA", "^[A", "^[A", "^[A", "^OA"], "^[A"),
    ("Insert", "IC", &["^[2~"], "<insert>"),
    ("Delete", "DC", &["^[3~"], "^[3~"),
    ("Home", "Home", &["^OH", "^[7~", "^[1~", "^[1~", "^[1~"], "\x01^[A"),
    ("Prior", "PPage", &["^[5~"], "<prior>"),
    ("BackSpace", "BSpace", &["\x7f", "\x7f", "\x7f", "\x08", "\x7f"], "\x7f"),
    ("shift+Tab", "BTab", &["^[Z", "^[Z", "^\t", "^[Z", "^[Z"], "^[Z"),
    ("Num_Lock 87 79 84 Num_Lock", "KP1 KP7 KP5", &["^Oq^Ow^Ou"], "<kp-1><kp-7>5"),
    ("KP_Enter", "KPEnter", &["^OM"], "\r"),
    ("KP_Add", "KP+", &["^Ok"], "<f2>"),
    ("F6", "F6", &["^[17~"], "<f6>"),
    ("F7", "F7", &["^[18~"], "<f2>"),
    ("alt+x alt+y", "M-x M-y", &["^x^y"], "<M-x>^y"),
    ("ctrl+s", "C-s", &["\x13"], "\x1c"),
    ("ctrl+x 8 e", "C-x 8 e", &["\x188e"], "€"),
    ("ctrl+x 8 f", "C-x 8 f", &["\x188f"], "\x188f"),
    ("ctrl+x KP_Add", "C-x KP+", &["\x18^Ok"], "<C-x f2>"),
    ("ctrl+bracketright ctrl+bracketright", "C-] C-]", &["\x1d\x1d"], "\x1d"),
    ("ctrl+bracketright j", "C-] j", &["\x1dj"], "\x1dj"),
    (
        "ctrl+bracketright Down z",
        "C-] Down z",
        &["\x1d^OBz", "\x1d^[Bz", "\x1d^[Bz", "\x1d^[Bz", "\x1d^OBz"],
        "y",
    ),
    ("F8 a F8 a", "F8 a F8 a", &["^[19~a^[19~a"], "ba"),
    ("F9", "F9", &["^[20~"], ""),
    ("Escape", "Escape", &["^"], "^"),
];

fn bytes(text: &str) -> String {
    text.replace('^', "\x1b")
}

/// Returns the dribble file.
#[track_caller]
fn follow_cases(sandbox: &Sandbox, press: impl Fn(&str, &str, &[&str])) -> String {
    let mut expected = String::new();
    for (x_keys, tmux_keys, sent, result) in CASES {
        press(x_keys, tmux_keys, sent);
        expected += &bytes(result);
        sandbox.expect_file("input", &expected);
    }
    sandbox.wait_for_file("ran; $HOME");
    // The client writes the last key there, which can be after the child has had it.
    see(|| sandbox.read("dribble"), "\nescape\n")
}

fn configure(sandbox: &Sandbox) {
    sandbox.write(".config/keycap/keycap.toml", CONFIG);
}

#[test]
fn one_config_does_the_same_in_the_window_and_on_every_host() {
    let desk = Desk::new();
    configure(&desk);
    let _window = desk.open_recording(&["--dribble", "dribble"], "");
    let in_window = follow_cases(&desk, |keys, _, _| desk.press(keys));
    assert!(in_window.starts_with("a\nf1\n") && in_window.contains("\nC-\\\nC-x\n8\ne\n"), "{in_window}");

    for (index, term) in HOSTS.into_iter().enumerate() {
        let sandbox = Sandbox::new();
        configure(&sandbox);
        let host = Host::open_recording(&sandbox, term, &["--dribble", "dribble"], "");
        let dribble = follow_cases(&sandbox, |_, _, sent| host.send(bytes(sent[index % sent.len()])));
        assert_eq!(dribble, in_window, "{term}");
    }
}

const RECORD: &str = "--tty --dribble dribble -e sh -c 'stty raw -echo; printf ready; exec cat >input'";

#[test]
fn one_config_does_the_same_inside_real_tmux() {
    let sandbox = Sandbox::new();
    configure(&sandbox);
    let tmux = Tmux::start(&sandbox, &format!("$KEYCAP {RECORD}"));
    tmux.see("ready");
    follow_cases(&sandbox, |_, keys, _| tmux.press(keys));
}

#[test]
fn chords_that_ascii_lacks_are_told_apart_inside_real_xterm() {
    let desk = Desk::new();
    let chords =
        ["C-i", "C-m", "C-;", "C-S-a", "S-return", "C-!", "M-S-b", "C-M-up", "S-f1", "C-S-3", "kp-1"];
    desk.write(
        "keys.toml",
        chords.map(|chord| format!("bind.global.'{chord}' = {{ send = '<{chord}>' }}\n")).concat(),
    );
    let mut xterm = desk.xterm("80x24");
    let command = format!("{} --config keys.toml {RECORD}", env!("CARGO_BIN_EXE_keycap"));
    let _window = desk.launch(xterm.args([
        "-e",
        "setpriv",
        "--pdeathsig",
        "KILL",
        "script",
        "-qefc",
        &command,
        "-I",
        "from-host",
        "-O",
        "to-host",
    ]));
    // Until xterm has answered, Tab may be C-i.
    eventually(|| desk.read("from-host").contains("\x1b[>4;2m").then_some(()).ok_or(desk.read("to-host")));
    desk.wait_for_file("input");
    desk.press(
        "Tab Return A exclam ctrl+c shift+space ctrl+i ctrl+m ctrl+semicolon ctrl+shift+a shift+Return",
    );
    desk.press("ctrl+exclam alt+shift+b ctrl+alt+Up shift+F1 37+50+12 Num_Lock 87 88");
    desk.expect_file("input", &format!("\t\rA!\x03 {}2", chords.map(|chord| format!("<{chord}>")).concat()));
}

/// X's names. Keycap's follow from them.
fn named_keysyms() -> Vec<String> {
    let listed = "Down Up Left Right Home End Begin Prior Next DeleteLine InsertLine InsertChar DeleteChar ClearLine \
        Insert Delete BackSpace Return Tab Escape Print BackTab Cancel Execute Menu Redo Reset Select Undo Find Clear \
        Break Pause System User Scroll_Lock XF86AudioPlay KP_BackTab KP_Space KP_Tab KP_Enter KP_F1 KP_F2 KP_F3 KP_F4 \
        KP_Multiply KP_Add KP_Separator KP_Subtract KP_Decimal KP_Divide KP_Equal KP_Home KP_Left KP_Up KP_Right \
        KP_Down KP_Prior KP_Next KP_End KP_Begin KP_Insert KP_Delete Help";
    let numbered =
        (0..=9).map(|digit| format!("KP_{digit}")).chain((1..=35).map(|number| format!("F{number}")));
    listed.split_whitespace().map(str::to_owned).chain(numbered).collect()
}

#[test]
fn every_named_keysym_fires_its_own_binding_with_any_modifiers() {
    let (desk, keysyms) = (Desk::new(), named_keysyms());
    let keycodes = desk.map_keysyms(&keysyms);
    let names: Vec<String> = keysyms.iter().map(|name| name.to_lowercase().replace('_', "-")).collect();
    let chords = |mods: &'static str| names.iter().map(move |name| format!("{mods}{name}"));
    let bindings = chords("")
        .chain(chords("C-s-"))
        .map(|chord| format!("bind.global.'{chord}' = {{ send = '{chord} ' }}\n"));
    desk.write("keys.toml", bindings.collect::<String>());
    let _window = desk.open_recording(&["--config", "keys.toml"], "");
    desk.xdotool(&format!(
        "key --delay 2 {0} keydown 37 133 key --delay 2 {0} keyup 37 133",
        keycodes.join(" ")
    ));
    desk.expect_file("input", &chords("").chain(chords("C-s-")).map(|chord| chord + " ").collect::<String>());
}

#[test]
fn unbound_keys_send_what_the_keycap_terminfo_entry_says() {
    let listed = "Print kprt Cancel kcan Redo krdo Undo kund Execute kcmd Reset krst Break kbrk System ksys User kusr \
        InsertLine kil1 DeleteLine kdl1 ClearLine kcll Menu kopt Help khlp Find kfnd Select kslt Clear kclr Begin kbeg \
        InsertChar kich1 DeleteChar kdch1 BackTab kcbt KP_BackTab kpBTB KP_Space kpSPC KP_Tab kpTAB KP_Equal kpEQL \
        KP_F1 kpF1 KP_F4 kpF4 KP_Enter kent KP_7 ka1 KP_0 kpZRO KP_Add kpADD KP_Home khome";
    let words: Vec<&str> = listed.split_whitespace().collect();
    let pairs = words.chunks(2).map(|pair| (pair[0].to_owned(), pair[1].to_owned()));
    let (keysyms, caps): (Vec<String>, Vec<String>) =
        pairs.chain((1..=35).map(|n| (format!("F{n}"), format!("kf{n}")))).unzip();
    let desk = Desk::new();
    run(desk.command("tic").args([
        "-x",
        "-o",
        ".terminfo",
        concat!(env!("CARGO_MANIFEST_DIR"), "/assets/keycap.terminfo"),
    ]));
    let keycodes = desk.map_keysyms(&keysyms);
    let script = "stty raw -echo; tput smkx; printf '\\033[5n'; head -c 4 >/dev/null; echo $TERM >term; exec cat >input";
    let unbound = "bind.global={ execute = 'unbind', reset = 'unbind', help = 'unbind', find = 'unbind' }";
    let _window = desk.open(&["-o", "child.term=keycap", "-o", unbound], script);
    desk.expect_file("term", "keycap\n");
    desk.press(&format!("--delay 2 {}", keycodes.join(" ")));
    let expected: String =
        caps.iter().map(|cap| run(desk.command("tput").args(["-T", "keycap", cap]))).collect();
    desk.expect_file("input", &expected);
}

#[test]
fn stock_keymap_gives_high_function_keys_hyper_and_shifted_digits_their_names() {
    let desk = Desk::new();
    let chords = ["f13", "f18", "f19", "f20", "H-a", "s-a", "C-S-1", "control-r"];
    desk.write(
        "keys.toml",
        chords.map(|chord| format!("bind.global.'{chord}' = {{ send = '{chord} ' }}\n")).concat(),
    );
    let _window = desk.open_recording(&["--config", "keys.toml"], "");
    // Hyper is the second level of a key of its own.
    desk.xdotool("key 191 196 197 198 keydown 50 207 keyup 50 key a keyup 207 key 133+38 37+50+10 105");
    desk.expect_file("input", &(chords.join(" ") + " "));
}

#[test]
fn saved_config_takes_effect_and_a_bad_one_leaves_the_last_in_force() {
    let desk = Desk::new();
    let good = "font.family = 'DejaVu Serif'\nfont.size = 9\ncolors.background = '#102030'\nbind.global.f1 = { send = 'new' }";
    let window = desk.open_recording(&["--size", "60x5"], "text");
    let before = window.screenshot().get_pixel(0, 0).0;
    desk.write(".config/keycap/keycap.toml", good);
    // The window keeps its size, so only what is left of it can be compared.
    let corner =
        |picture: &crate::support::Picture| image::imageops::crop_imm(picture, 0, 0, 100, 30).to_image();
    let expected = corner(&desk.render(&[], "text"));
    assert_ne!(expected.get_pixel(0, 0).0, before);
    crate::support::expect_picture(|| corner(&window.screenshot()), &expected);

    let shown = window.screenshot();
    desk.write(".config/keycap/keycap.toml", "bind.global.f1 = 'hlep'");
    eventually(|| (window.screenshot() != shown).then_some(()).ok_or("there is no notice".into()));
    desk.press("F1");
    desk.expect_file("input", "new");
}
