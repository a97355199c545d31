use super::*;
use crate::keys::quote;
use crate::tty::description::Description;

fn decoder(term: &str) -> Decoder {
    let (host, tables) = Host::shipped(term);
    Decoder::new(&host, &tables)
}

/// A key's readings have `|` between them.
fn drain(decoder: &mut Decoder, timed_out: bool) -> Vec<String> {
    let describe = |input| match input {
        Input::Key(stroke) => {
            stroke.press.readings().map(|key| key.to_string()).collect::<Vec<_>>().join("|")
        }
        Input::Mouse(Mouse { action, at, mods }) => {
            format!("{action:?}@{},{}+{}", at.col, at.row, mods.bits())
        }
        Input::Paste(text) => quote(text.as_bytes()),
        Input::Modifier(stroke) => format!("({})", stroke.press.key),
        Input::Release(code, _) => format!("up:{code}"),
        other => format!("{other:?}"),
    };
    std::iter::from_fn(|| decoder.next(timed_out)).map(describe).collect()
}

fn decode(decoder: &mut Decoder, bytes: impl AsRef<[u8]>) -> String {
    decoder.feed(bytes.as_ref());
    drain(decoder, true).join(" ")
}

#[track_caller]
fn check(term: &str, bytes: impl AsRef<[u8]>, expected: &str) {
    assert_eq!(decode(&mut decoder(term), bytes), expected);
}

/// Gives each capability bytes of its own, and returns what they decode to.
fn generic(caps: &str) -> String {
    let mut host = Host::described(Description::default());
    let bytes = |cap: &str| format!("\x1b_{cap}\r");
    for cap in caps.split(' ') {
        host.description.set(cap, &bytes(cap));
    }
    decode(&mut Decoder::new(&host, &Tables::default()), caps.split(' ').map(bytes).collect::<String>())
}

#[test]
fn capabilities_get_their_x_names() {
    assert_eq!(
        generic(
            "kdl1 kil1 kent kprt ka1 ka3 kb2 kc1 kc3 kcbt kbeg kcan kcmd kopt krdo krst kslt kund kf35 kf63 kHOM kUND"
        ),
        "deleteline insertline kp-enter print kp-1 kp-3 kp-5 kp-7 kp-9 backtab begin cancel execute menu redo reset select \
         undo f35 f63 S-home S-undo"
    );
}

#[test]
fn tables_footnotes_apply() {
    assert_eq!([generic("kich1"), generic("kich1 kdch1")], ["insert", "insertchar|insert delete"]);
    assert_eq!(
        [generic("knp kpp"), generic("knp kpp knxt kprv")],
        ["next prior|previous", "next prior next previous"]
    );
    assert_eq!([generic("kf0"), generic("kf0 kf10")], ["f10", "f0 f10"]);
}

#[test]
fn profiles_correct_the_generic_rule() {
    for term in ["xterm-256color", "rxvt", "linux", "screen", "tmux-256color", "vt100", "vt220"] {
        check(
            term,
            "\x1bOp\x1bOq\x1bOt\x1bOw\x1bOy\x1bOM\x1bOk\x1b[A\x1bOA",
            "kp-0 kp-1 kp-4 kp-7 kp-9 kp-enter kp-add up up",
        );
        assert!(decode(&mut decoder(term), "\x1b[2~").starts_with("insert"), "{term}");
    }
    check("xterm", "\x1b[1;2P\x1b[25~\x1b[29~\x1b[23;5~", "S-f1|f13 f13 menu|f16 C-f11|f35");
    check(
        "rxvt",
        "\x1b[11~\x1b[11^\x1b[2$\x1b[8^\x1b[a\x1bOd\x1b\x1b[A",
        "f1 C-f1|f23 S-insert C-end S-up C-left M-up",
    );
    check("linux", "\x1b[[A\x1a\x1b\t\x1b[1~", "f1 C-z|suspend backtab|M-tab|C-M-i home");
    check("vt220", b"\x08\x7f\x9b17~\x8fP", "backspace|C-h|C-backspace backspace f6 f1");
}

#[test]
fn text_controls_and_meta_are_keys() {
    check(
        "xterm",
        "aÉ中 \x01\0\t\x1bx\x1b\x7f\x1bé",
        "a É 中 space C-a C-space|C-@ tab|C-i M-x M-backspace M-é",
    );
    check("xterm", "\x1b\x1b\x1b[A\x1b[", "escape|C-[ escape|C-[ up M-[");
    check("xterm", b"\xe9x\x1b[99z", "é x M-[ 9 9 z");
}

#[test]
fn modify_other_keys_gives_what_the_window_gives() {
    check(
        "xterm",
        "\x1b[27;5;105~\x1b[27;6;67~\x1b[27;6;33~\x1b[27;2;65~\x1b[27;2;32~\x1b[27;5;13~",
        "C-i C-S-c C-!|C-S-1 A S-space C-return",
    );
    check("tmux", "\x1b[59;5u\x1b[33;6u\x1b[9;6u", "C-; C-!|C-S-1 C-backtab");
    // With Caps Lock on.
    check("xterm", "\x1b[27;2;97~\x1b[27;5;67~\x1b@", "a C-c M-@|M-S-2");
}

#[test]
fn kitty_protocol_gives_what_the_window_gives() {
    check(
        "xterm",
        "\x1b[57398u\x1b[57400;129;49u\x1b[27u\x1b[97;25u\x1b[13;2~\x1b[57427~",
        "f35 kp-1 escape s-H-a S-f3 kp-begin",
    );
    check(
        "xterm",
        "\x1b[49:33;6u\x1b[1089::99;5u\x1b[97;65;65u\x1b[0;;20013:25991u",
        "C-!|C-S-1 C-c|C-с A Text(\"中文\")",
    );
    check("xterm", "\x1b[57441;2u\x1b[97;1:3u\t\x1b[?5u\t", "(S-shift-l) up:97 tab|C-i tab");
}

#[test]
fn reports_are_not_keys() {
    check(
        "xterm",
        "\x1b[<16;3;2M\x1b[<32;4;2M\x1b[<0;4;2m\x1b[M\"!!\x1b[M#!!",
        "Press(Left)@2,1+1 Move@3,1+0 Release(Left)@3,1+0 Press(Right)@0,0+0 Release(Right)@0,0+0",
    );
    check(
        "xterm",
        "\x1b\x1b[I\x1b[?62;4c\x1b]11;rgb:ff/80/00\x1b\\",
        "escape|C-[ Focus(true) Background([255, 128, 0])",
    );
    check("xterm", "a\x1b[200~\x1d?\x1b[A\x1b[201~b\x1b[200~cut", "a \"\\x1d?\\e[A\" b \"cut\"");
}

#[test]
fn only_the_start_of_a_sequence_waits() {
    let mut decoder = decoder("xterm");
    let timeout = Duration::from_millis(50);
    decoder.feed(b"a\x1b");
    assert_eq!((drain(&mut decoder, false), decoder.timeout(timeout)), (vec!["a".into()], Some(timeout)));
    decoder.feed(b"OP");
    assert_eq!((drain(&mut decoder, false), decoder.timeout(timeout)), (vec!["f1".into()], None));
}

#[test]
fn new_name_keeps_the_usual_one_as_a_second_reading() {
    let (host, mut tables) = Host::shipped("vt100");
    tables.decode.push((b"\x1bOP".into(), vec!["pf1".parse().unwrap()]));
    assert_eq!(decode(&mut Decoder::new(&host, &tables), "\x1bOP"), "pf1|f1|kp-f1");
}

#[test]
fn splitting_the_input_anywhere_changes_nothing_and_no_byte_of_a_key_is_lost() {
    let pieces: Vec<&[u8]> = b"\x1b \x1b \x1b[ \x1bO [ A P ~ 1 27 ; : 5 u $ M \xc3 \xa9 \x9b \x1b[200~ \x1b[201~ \x1b]11; \x07 < 4294967296".split(|&byte| byte == b' ').collect();
    for term in ["xterm", "rxvt", "linux", "vt52", "wy60"] {
        let fresh = decoder(term);
        for seed in 0..400 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let bytes: Vec<u8> = (0..12).flat_map(|_| pieces[rng.usize(..pieces.len())]).copied().collect();
            let mut split = fresh.clone();
            let mut whole = fresh.clone();
            let mut inputs = Vec::new();
            for chunk in bytes.chunks(rng.usize(1..5)) {
                split.feed(chunk);
                inputs.extend(std::iter::from_fn(|| split.next(false)));
            }
            inputs.extend(std::iter::from_fn(|| split.next(true)));
            whole.feed(&bytes);
            assert_eq!(
                inputs,
                std::iter::from_fn(|| whole.next(true)).collect::<Vec<_>>(),
                "{term}, seed {seed}"
            );
            let sent = |input: &Input| {
                if let Input::Key(stroke) = input { Some(stroke.host_bytes.clone()) } else { None }
            };
            let may_be_swallowed = bytes.iter().any(|byte| b"uM\x07:".contains(byte))
                || bytes.windows(2).any(|pair| pair == b"20");
            assert!(
                may_be_swallowed || inputs.iter().filter_map(sent).flatten().eq(bytes),
                "{term}, seed {seed}"
            );
        }
    }
}
