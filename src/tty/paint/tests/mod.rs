mod described;
mod models;

use fastrand::Rng;

use super::*;
use crate::config::Config;
use crate::emulator::Emulator;
use crate::emulator::tests::{fed, random, size};
use crate::fixtures::still_frame;
use crate::keys::quote;

fn frame(emulator: &mut Emulator) -> Frame {
    let mut config = Config::default();
    config.colors.bold_is_bright = false;
    still_frame(emulator, &config)
}

fn shipped_host(term: &str) -> Host {
    let (host, _) = Host::shipped(term);
    host
}

fn defaults() -> Palette {
    fed(size(1, 1), "").palette().clone()
}

/// The bytes that take a host from showing `before` to showing what `then` makes of that.
fn painted(host: &Host, size: Size, before: &str, then: &str) -> String {
    let mut painter = Painter::new(host, size);
    let mut child = fed(size, before);
    painter.paint(&frame(&mut child), &defaults(), usize::MAX);
    child.feed(then.as_bytes());
    quote(&painter.paint(&frame(&mut child), &defaults(), usize::MAX)).trim_matches('"').into()
}

#[track_caller]
fn check(term: &str, then: &str, expected: &str) {
    assert_eq!(painted(&shipped_host(term), size(20, 3), "", then), expected);
}

#[test]
fn only_the_difference_is_sent() {
    let host = shipped_host("xterm-256color");
    let text = "first line of text\r\nsecond line of it\r\nthird and last";
    assert_eq!(painted(&host, size(20, 3), text, ""), "");
    assert_eq!(painted(&host, size(20, 3), text, "!"), "!");
    assert_eq!(painted(&host, size(20, 3), text, "\r\nnew"), "\\r\\nnew");
    assert_eq!(painted(&host, size(20, 3), text, "\x1b[2;8H\x1b[K"), "\\e[2;8H\\e[K");
}

#[test]
fn emoji_sequence_is_sent_in_one_piece_over_blanks() {
    let host = shipped_host("xterm-256color");
    for (before, then, sequence) in [
        ("", "🇯🇵🇺🇸", "🇺🇸"),
        ("a🇯🇲", "\x08🇵", "🇯🇵"),
        ("abcdef", "\r👩\u{200d}🔬", "👩\u{200d}🔬"),
        ("👍🏻", "\x08\x08🏽", "👍🏽"),
    ] {
        let mut painter = Painter::new(&host, size(20, 3));
        let mut child = fed(size(20, 3), before);
        painter.paint(&frame(&mut child), &defaults(), usize::MAX);
        child.feed(then.as_bytes());
        let sent =
            String::from_utf8(painter.paint(&frame(&mut child), &defaults(), usize::MAX).to_vec()).unwrap();
        assert!(sent.contains(sequence) && sent.contains("  "), "{sent:?}");
    }
}

#[test]
fn colours_are_reduced_to_what_the_host_has() {
    let orange = "\x1b[38;2;255;135;0mx";
    check("xterm-direct", orange, "\\e[38;2;255;135;0mx");
    check("xterm-256color", orange, "\\e[38;5;208mx");
    check("xterm-16color", orange, "\\e[93mx");
    check("xterm", orange, "\\e[1;33mx");
    check("vt220", orange, "x");
    check("vt220", "\x1b[30;47mx", "\\e[7mx");
    check("xterm-256color", "\x1b[31mx", "\\e[31mx");
    check("xterm-256color", "\x1b]4;1;#0000ff\x07\x1b[31mx", "\\e[38;5;21mx");
}

#[test]
fn attributes_are_reduced_to_what_the_host_has() {
    check("tmux-256color", "\x1b[3;4:3mx", "\\e[3;4:3mx");
    check("vt100", "\x1b[3;4:3mx", "\\e[4mx");
    check("vt100", "\x1b[8msecret\x1b[mx", "\\e[6Cx");
    check("linux", "\x1b[4;31mx", "\\e[31mx");
}

#[test]
fn host_without_utf8_gets_its_line_drawing_and_stand_ins() {
    let mut host = shipped_host("vt100");
    host.features.utf8 = false;
    assert_eq!(painted(&host, size(20, 1), "", "┌━é中x\u{301}"), "\\x0elq\\x0fe? x");
    host.description.set("acsc", "");
    assert_eq!(painted(&host, size(20, 1), "", "┌━"), "+-");
}

#[test]
fn corner_is_never_written_where_that_would_scroll() {
    let mut host = shipped_host("ansi");
    assert_eq!(painted(&host, size(3, 1), "ab", "c"), "\\rac\\ra\\e[1@b");
    host.description.set("ich", "");
    assert_eq!(painted(&host, size(3, 1), "ab", "c"), "");
}

/// Keycap's own emulator stands for the host here. The end-to-end tests use real ones.
#[test]
fn host_always_ends_with_the_frame() {
    let optional = "cr home cub cub1 cuf cuf1 cuu cuu1 cud cud1 hpa vpa el ech csr ind indn ri rin il il1 dl dl1 ed ich ich1 smir dch dch1 mir civis msgr bce AX";
    for term in
        ["xterm-256color", "xterm-direct", "tmux-256color", "screen", "linux", "rxvt", "vt100", "vt220"]
    {
        let shipped = shipped_host(term);
        for seed in 0..40 {
            let rng = &mut Rng::with_seed(seed);
            let mut host = shipped.clone();
            for cap in optional.split(' ') {
                if seed % 2 == 1 && rng.bool() {
                    host.description.set(cap, "");
                }
            }
            // Screen's standout is what others call italic.
            host.description.set("smso", "");
            let host_size = random::size(rng);
            let mut child = fed(if seed % 8 == 0 { random::size(rng) } else { host_size }, "");
            let mut painter = Painter::new(&host, host_size);
            // The client tells its host to leave the order alone.
            let mut model = fed(host_size, "junk\x1b[8l");
            for step in 0..25 {
                child.feed(random::output(rng, 6).as_bytes());
                child.feed(
                    rng.choice([
                        "",
                        "\x1b[S",
                        "\x1b[2T",
                        "\x1b[L",
                        "\x1b[2M",
                        "\x1b[G\x1b[2@",
                        "\x1b[G\x1b[P",
                    ])
                    .unwrap()
                    .as_bytes(),
                );
                model.feed(&painter.paint(&frame(&mut child), &defaults(), usize::MAX));
                let mut shown = Frame::default();
                painter.reducer.reduce(&frame(&mut model), &defaults(), host_size, &mut shown);
                let place =
                    |frame: &Frame| frame.cursor.as_ref().map(|cursor| (cursor.row, cursor.cols.start));
                let context = format!("{term}, seed {seed}, step {step}");
                for (shown, wanted) in shown.lines.iter().zip(&painter.wanted.lines) {
                    assert_eq!(shown.text(), wanted.text(), "{context}");
                    assert_eq!(
                        shown.cells.iter().zip(&wanted.cells).find(|(a, b)| a != b),
                        None,
                        "{context}"
                    );
                }
                assert!(
                    painter.wanted.visible_cursor().is_none() || place(&shown) == place(&painter.wanted),
                    "{context}"
                );
            }
        }
    }
}
