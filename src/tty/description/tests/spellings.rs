//! Control bytes in plain ASCII, and the warnings about other formats' spellings.

use super::*;
use crate::tty::description::schema::{self, StringKind};

/// The lines that a line's warning says to write, and the one that keeps its meaning.
fn advice_for(line: &[u8]) -> Option<(Vec<String>, Option<String>)> {
    let (name, value) = syntax::split_line(line).unwrap();
    let known = schema::names().find(|known| known.as_bytes() == name.trim_ascii()).unwrap();
    match advice::check_string(known, value, name.ends_with(b" "))? {
        error::FileProblem::ForeignSpelling { rewrite, .. }
        | error::FileProblem::StrayBlank { rewrite, .. } => Some((rewrite.lines, rewrite.literal)),
        other => panic!("{other}"),
    }
}

#[test]
fn bytes_can_be_written_in_plain_ascii() {
    check("bl=%E[%^G%^g%^?%^@%^\\\\%x1C%x41", "bel", &[], "\x1b[\x07\x07\x7f\0\x1c\x1cA");
    check("bl=%%E%x25d%3%^G", "bel", &[], "%E%d%^G");
    check("bl=0x1b 0x25  0x64 ", "bel", &[], "\x1b%d");
    check("bl=%1P|pc=0x7f", "bel", &[], "\x7f\x7f\x7f");
    check("cm=%2m%M|tm=0x01 0x00 0x80 0x25|tM=%E", "cup", &[1, 1], "\0%E");
}

#[test]
fn warning_gives_the_line_to_write_and_the_line_that_keeps_the_text() {
    let (description, warnings) = try_read("cl=C|cm=^W%3m%3m|tm=\\000002004").unwrap();
    assert_eq!(description.expand("cup", &[1, 2]).unwrap(), b"^W002004");
    let expected = "file:2: warning: `^W` has no special meaning here; write `cm=%^W%3m%3m`, or \
                    `cm=\\^W%3m%3m` to keep what is sent now";
    assert_eq!(warnings, [expected]);

    let errors = try_read("cl=C|cm=\\E=%+ %+ ").unwrap_err();
    assert!(errors.ends_with("write `cm=%E=%c%c` and `bx=32` and `by=32`"), "{errors}");
}

#[test]
fn each_foreign_spelling_is_translated() {
    let cases = [
        (r"cl=\E[H\e[J", "cl=%E[H%E[J"),
        (r"cl=\033[H\33[J\x1b\u001b^[", "cl=%E[H%E[J%E%E%E"),
        (r"cl=\032", "cl=%^Z"),
        (r"cl=\233J\200\0\045\134", r"cl=%x9bJ%^@%^@%%\\"),
        (r"cl=a\r\t\b\f\a\v\l\s", r"cl=a%^M%^I%^H%^L%^G%^K\n%x20"),
        ("cl=\x1b[H\\r", "cl=%E[H%^M"),
        ("cl=%E^E", "cl=%E%^E"),
        ("bc=^h", "bc=%^H"),
        ("ho=^^", "ho=%^^"),
        (r"nd=^\\", "nd=%x1c"),
        ("nd=^\\\nup=x", "nd=%x1c"),
        ("cr=(^M)", "cr=%^M"),
        (r#"cl="\e[J""#, "cl=%E[J"),
        ("ul=%c<BS>_", "ul=%c%^H_"),
        ("cl=<ESC>E<cr><C-w><Ctrl-A><DEL>", "cl=%EE%^M%^W%^A%^?"),
        ("cl=ESC [ H ESC [ J", "cl=%E[H%E[J"),
        ("cl=ESC[HESC[J", "cl=%E[H%E[J"),
        ("ce=K$<5>$<2.5*>$<50/>", "ce=K%5p%3P%50p"),
        (r"cl=50\E[J", "cl=%E[J%50p"),
        ("al=3*^N", "al=%^N%3P"),
        ("cm=^T%.%.", "cm=%^T%c%c"),
        (r"cm=\EY%+ %+\040", "cm=%EY%c%c|bx=32|by=32"),
        (r"cm=\E[%i%d;%dH", "cm=%E[%d;%dH|bx=1|by=1"),
        (r"cm=\E&a%r%2c%2Y", "cm=%E&a%2dc%2dY|rc=0"),
        (r"cm=\E=%p2%' '%+%c%p1%{64}%+%c", "cm=%E=%c%c|bx=32|by=64|rc=0"),
        (r"cs=\E[%i%p1%d;%p2%dr", "cs=%E[%d;%dr|bx=1"),
        ("ru=\x1b[%p1%dA", "ru=%E[%dA"),
        ("sf=NULL", "sf="),
        ("ul= ", "ul="),
        ("ue = ", "ue="),
        ("ce=%E[K  ", "ce=%E[K"),
        (r"ce=\E[K ", "ce=%E[K"),
        ("ue = x", "ue=x"),
        (r"ul= \E[4m", "ul=%E[4m"),
        ("pc=^?", "pc=0x7f"),
        (r"pc=\0", "pc=0x00"),
        (r"pc=\177", "pc=0x7f"),
        ("pc=%^?", "pc=0x7f"),
        ("tm=^@^Aa", "tm=0x00 0x01 0x61"),
        (r"tM=\200\001%", "tM=0x80 0x01 0x25"),
    ];
    for (line, expected) in cases {
        let (lines, _) = advice_for(line.as_bytes()).unwrap_or_else(|| panic!("{line} has no warning"));
        assert_eq!(lines.join("|"), expected);
    }
}

#[test]
fn what_is_plainly_meant_gets_no_warning() {
    let lines = [
        "cl=\x1b^A",
        "cl=%E^",
        "cm=^%c^%c",
        "cl=^1 ^ $5 <cl> a<b",
        r"cl=\^W\<BS>\$<5>\\E",
        r"cl=\100",
        r"cl=\0;",
        "cl=%%.%%p1%%%2p%3P",
        "nd= ",
        "ei=\x1b  ",
        "ic=%^H\\ ",
        "ic= \x08",
        "pc=^",
        "pc= ",
        r"tm=\000002004006008010",
        r"tm= !#$%&XYZ[\\]^_`abc",
        "tm=%EA^B",
    ];
    for line in lines {
        assert_eq!(advice_for(line.as_bytes()), None, "{line}");
    }
}

#[test]
fn advised_lines_get_no_warning_and_the_literal_one_keeps_the_meaning() {
    let pieces: Vec<&str> =
        "^ \\ % E e W 0 33 2 < > BS $ 5 * p 1 c d + ' { } . i x ESC NULL \" \x1b \r \u{e9} ( ) %p1 %^ \\0"
            .split(' ')
            .chain([" "])
            .collect();
    let mut warned = 0;
    for seed in 0..10_000 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let name = rng.choice(["cl", "cm", "tm", "pc"]).unwrap();
        let kind = schema::string_kind(name);
        let value: String = (0..rng.usize(1..7)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let Some((lines, literal)) = advice_for(format!("{name}={value}").as_bytes()) else { continue };
        warned += 1;
        for line in literal.iter().chain(&lines[..1]).filter(|line| line.len() > 3) {
            assert!(line.bytes().all(|byte| matches!(byte, b' '..=b'~')), "{value:?}: {line:?}");
            assert_eq!(advice_for(line.as_bytes()), None, "{value:?}: {line}");
        }
        let sent = |value: &str| {
            let string = ascii::read(value.as_bytes(), kind);
            if kind != StringKind::Template {
                return string;
            }
            let printf = Printf { maps: Default::default(), bases: [0, 0], column_first: false };
            printf.expand("", &string, &[7; 6], 1, |_| b"pad".into()).unwrap()
        };
        if let Some(literal) = literal {
            assert_eq!(sent(&literal[3..]), sent(&value), "{value:?}: {literal}");
        }
    }
    assert!(warned > 500, "{warned}");
}

#[test]
fn terminfo_strings_pasted_into_a_file_are_advised_into_the_same_bytes() {
    let mut compared = 0;
    for term in
        ["adm3a", "ansi", "concept100", "h19", "hp2621", "tek4025", "vt52", "vt100", "wyse50", "xterm"]
    {
        let entry = Description::from_terminfo(term).unwrap().unwrap();
        let listing = std::process::Command::new("infocmp").args(["-1", term]).output().unwrap();
        for line in String::from_utf8(listing.stdout).unwrap().lines() {
            let Some((cap, value)) =
                line.trim_start().strip_suffix(',').and_then(|line| line.split_once('='))
            else {
                continue;
            };
            let Some(parameter) = STRINGS.iter().find(|parameter| parameter.cap == cap) else { continue };
            let pasted = format!("{}={value}", parameter.name);
            let lines = advice_for(pasted.as_bytes()).map_or(pasted, |(lines, _)| lines.join("|"));
            let others = if schema::RELATIVE_MOVES.contains(&parameter.name) {
                "cl=C|ru=%d|rd=%d|rl=%d|rr=%d"
            } else {
                "cl=C|cm=%c%c|sf=F|sr=R|ei=E|ue=E"
            };
            let (own, _) =
                try_read(format!("{others}|{lines}")).unwrap_or_else(|error| panic!("{line}: {error}"));
            let args = &[3, 17][..if cap == "smul" { 0 } else { parameter.arguments }];
            let [own, entry] = [&own, &entry].map(|it| quote(&it.expand_affecting(cap, args, 0).unwrap()));
            assert_eq!(own, entry, "{term} {line}");
            compared += 1;
        }
    }
    assert!(compared > 150, "{compared}");
}
