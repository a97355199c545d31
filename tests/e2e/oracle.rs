//! Keycap beside real xterm, given the same thing.

use fastrand::Rng;

use crate::support::{Desk, eventually, run};

const COLS: usize = 12;
const ROWS: usize = 6;

#[track_caller]
fn check_screens(desk: &Desk, outputs: &[Vec<u8>]) {
    let size = format!("{COLS}x{ROWS}");
    let differences: Vec<String> = (outputs.iter().zip(desk.xterm_screens(COLS, ROWS, outputs)))
        .filter_map(|(output, xterm)| {
            let keycap = desk.replay(&["--size", &size], output);
            (keycap != xterm).then(|| {
                format!("{:?}\n  xterm  {xterm:?}\n  keycap {keycap:?}", String::from_utf8_lossy(output))
            })
        })
        .collect();
    assert!(
        differences.is_empty(),
        "{} of {} differ:\n{}",
        differences.len(),
        outputs.len(),
        differences.join("\n")
    );
}

fn random_piece(rng: &mut Rng) -> String {
    let pick =
        |rng: &mut Rng, choices: &str| rng.choice(choices.split('|').collect::<Vec<_>>()).unwrap().to_owned();
    let number = |rng: &mut Rng| pick(rng, "|0|1|2|2|3|4|5|9|20");
    match rng.u8(..16) {
        0..=5 => (0..rng.usize(1..15)).map(|_| rng.alphanumeric()).collect(),
        6 | 7 => pick(rng, "\r|\n|\r\n|\t|\x08|\x0b|\x1bD|\x1bE|\x1bM|\x1bH|\x1b7|\x1b8"),
        8..=11 => format!("\x1b[{}{}", number(rng), pick(rng, "@|A|B|C|D|E|F|G|I|J|K|L|M|P|S|X|Z|a|b|d|e|g")),
        12 | 13 => format!("\x1b[{};{}{}", number(rng), number(rng), pick(rng, "H|H|r|s")),
        14 => format!("\x1b[{}{}", pick(rng, "4|20|?6|?7|?47|?69|?1047|?1048|?1049"), pick(rng, "h|l")),
        // xterm's soft reset saves a pending wrap along with the home position, so none is left pending.
        _ => pick(rng, "\x1b[T|\x1b[2T|\x1b[u|\r\x1b[!p|\x1b#8|\x1bl|\x1bm|\x1b[?69h"),
    }
}

/// What a VT420 adds, among ordinary editing.
fn random_vt420_piece(rng: &mut Rng) -> String {
    let (top, left) = (rng.usize(1..=ROWS), rng.usize(1..=COLS));
    let (rectangle, count) =
        (format!("{top};{left};{};{}", rng.usize(top..9), rng.usize(left..15)), rng.usize(..5));
    match rng.u8(..24) {
        0 => format!("\x1b[{rectangle};1;{};{}$v", rng.usize(1..=ROWS), rng.usize(1..=COLS)),
        1 => format!("\x1b[42;{rectangle}$x"),
        2 => format!("\x1b[{rectangle}${}", rng.choice(['z', '{']).unwrap()),
        3 => format!("\x1b[{count}'{}", rng.choice(['}', '~']).unwrap()),
        4 => format!("\x1b[{}\"q", count % 2),
        5 => format!("\x1b[?{}{}", count % 3, rng.choice(['J', 'K']).unwrap()),
        6 => rng.choice(["\x1b6", "\x1b9"]).unwrap().into(),
        _ => random_piece(rng),
    }
}

#[test]
fn random_editing_gives_xterms_screen() {
    check_random_streams(random_piece);
}

#[test]
fn random_vt420_editing_gives_xterms_screen() {
    check_random_streams(random_vt420_piece);
}

/// Keycap's EL spares the last character of a full row, and xterm's does not. So ECH goes first, which erases
/// that one cell and ends the pending wrap in both.
fn without_pending_wrap(piece: String) -> String {
    if matches!(piece.as_str(), "\x1b[K" | "\x1b[0K") { format!("\x1b[X{piece}") } else { piece }
}

fn check_random_streams(random_piece: fn(&mut Rng) -> String) {
    // The last character shows where the cursor was left.
    let stream = |seed| {
        let mut rng = Rng::with_seed(seed);
        (0..rng.usize(2..30))
            .map(|_| without_pending_wrap(random_piece(&mut rng)))
            .chain(["#".into()])
            .collect::<String>()
            .into_bytes()
    };
    check_screens(&Desk::new(), &(0..500).map(stream).collect::<Vec<_>>());
}

#[test]
fn wide_and_combining_characters_give_xterms_screen() {
    let cases = [
        "abcdefghijk中",
        "中z\x1b[2Gx",
        "中文z\x1b[2G字",
        "abcdefghijkx\u{302}z",
        "中\u{302}z",
        "abcdefghijke\u{301}z",
        "abcdefghij中x",
        "\x1b[?7labcdefghijk中x",
        "中文\r\x1b[4h字",
        "中文z\x1b[4G\x1b[K#",
        "中文z\x1b[3G\x1b[1K",
        "\x1b(0lqkxjmntuvw\x1b(Bq",
    ];
    check_screens(&Desk::new(), &cases.map(Vec::from));
}

#[test]
fn terminfo_capabilities_give_xterms_screen() {
    let desk = Desk::new();
    let capabilities = "cbt,clear,cr,csr 1 3,cub 2,cub1,cud 2,cud1,cuf 2,cuf1,cup 1 2,cuu 2,cuu1,dch 2,dch1,dl 2,dl1,\
        ech 3,ed,el,el1,home,hpa 3,ht,hts,ich 2,il 2,il1,ind,indn 2,is2,meml,memu,mgc,nel,rc,rep 120 4,ri,rin 2,rmam,\
        rs1,rs2,sc,smacs,smcup,rmcup,smglp 2,smglr 2 8,smgrp 8,smir,tbc,vpa 1,bel,flash,blink,bold,civis,cnorm,cvvis,\
        dim,initc 1 0 0 0,oc,op,rev,setab 200,setaf 9,sgr0,sitm,smkx,rmkx,smm,rmm,smso,smul,smxx,E3,Cr,Cs red,Ss 3,Se,BE";
    let case = |capability: &str| {
        let escape = run(desk.command("tput").arg("-Txterm-256color").args(capability.split(' ')));
        format!("{}\x1b[4;6H{escape}qx\tabcdefghijkl\n\n\n#", "0123456789".repeat(7)).into_bytes()
    };
    let without_scrolling = |output: &Vec<u8>| [&output[..output.len() - 17], b"#"].concat();
    let scrolling: Vec<_> = capabilities.split(',').map(case).collect();
    check_screens(&desk, &[scrolling.iter().map(without_scrolling).collect(), scrolling].concat());
}

/// What each terminal sends for each key, after `modes`.
fn check_keys(modes: &str, keys: &[String]) {
    let desk = Desk::new();
    let sent = [desk.xterm("80x24"), desk.keycap(&[])].map(|mut terminal| {
        let _window = desk.launch_recording(&mut terminal, modes);
        desk.press(&format!("--delay 2 {} numbersign", keys.join(" numbersign ")));
        let sent = || desk.read("input").split_terminator('#').map(str::to_owned).collect::<Vec<_>>();
        eventually(|| {
            Some(sent()).filter(|sent| sent.len() == keys.len()).ok_or(format!("only {:?}", sent()))
        })
    });
    let pairs = keys.iter().zip(sent[0].iter().zip(&sent[1]));
    let differences: Vec<_> = pairs.filter(|(_, (xterm, keycap))| xterm != keycap).collect();
    assert!(differences.is_empty(), "(key, (xterm, keycap)): {differences:?}");
}

fn chords(modifiers: &[&str], keys: &str) -> Vec<String> {
    modifiers.iter().flat_map(|modifier| keys.split(' ').map(move |key| format!("{modifier}{key}"))).collect()
}

/// By keycode, so that xdotool adds no modifier: the digits, then the operators and Enter.
const KEYPAD: &str = "79 80 81 83 84 85 87 88 89 90 91 63 82 86 106 104 125";

#[test]
fn keys_send_what_xterm_sends() {
    // Help goes by its keycode, since xdotool has a command of that name.
    let keys = [
        chords(
            &["", "shift+", "ctrl+", "alt+", "ctrl+shift+"],
            "Up Left Delete F1 F4 F5 F12 BackSpace Tab Escape space a",
        ),
        chords(&["", "ctrl+"], "Down Right Home End Prior Next Insert F2 F3 F6 F7 F8 F9 F10 F11 Return Menu"),
        chords(
            &["ctrl+"],
            "c z 1 2 3 4 5 6 7 8 9 bracketleft backslash bracketright slash question at underscore grave",
        ),
        chords(&["ctrl+"], "146 Find"),
        chords(&["alt+"], "B period less 1"),
        chords(&[""], &format!("Pause {KEYPAD}")),
    ];
    check_keys("", &keys.concat());
}

#[test]
fn application_modes_send_what_xterm_sends() {
    let cursor = chords(&["", "ctrl+"], "Up Down Left Right Home End");
    let keys = [
        cursor,
        chords(&[""], KEYPAD),
        chords(&["shift+"], "104"),
        chords(&[""], &format!("Num_Lock {KEYPAD} Num_Lock")),
    ];
    check_keys("\x1b[?1h\x1b=", &keys.concat());
}

#[test]
fn modify_other_keys_sends_what_xterm_sends() {
    let keys = "a i 1 2 period slash space Return Tab Escape BackSpace Up F5";
    let common = [
        chords(&["ctrl+", "alt+", "ctrl+shift+"], keys),
        chords(&["", "shift+"], "1 space Return Tab Escape BackSpace"),
    ]
    .concat();
    check_keys("\x1b[>4;1m", &common);
    // At level 1, xterm loses the Alt of these.
    check_keys("\x1b[>4;2m", &[common, chords(&["ctrl+alt+"], keys)].concat());
}
