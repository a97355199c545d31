//! A description file of version 1 of the format must open whole in every later release. The samples are
//! frozen: when one of these tests fails, it is the code that has to change.

use super::*;

/// Opens a sample as `--term PATH` would, at a speed of one character for each millisecond.
fn open(name: &str) -> Description {
    let path = format!("{}/tests/formats/1/terminals/{name}", env!("CARGO_MANIFEST_DIR"));
    let (description, warnings) = find(&path, None).unwrap().unwrap();
    assert_eq!(warnings, [""; 0]);
    Description { baud: 10_000, ..description }
}

/// Checks what each capability sends when it affects two lines, and that the description has no others.
#[track_caller]
fn check_strings(description: &Description, expected: &[(&str, &[usize], &[u8])]) {
    for &(cap, args, bytes) in expected {
        let sent = description.expand_affecting(cap, args, 2);
        assert_eq!(sent.as_deref().map(quote), Some(quote(bytes)), "{cap} {args:?}");
    }
    let listed: BTreeSet<&str> = expected.iter().map(|&(cap, ..)| cap).collect();
    assert_eq!(description.strings.keys().map(String::as_str).collect::<BTreeSet<_>>(), listed);
}

#[test]
fn file_with_every_parameter_opens_whole() {
    let description = open("absolute");
    assert_eq!(["am", "eo", "in", "mir"].map(|cap| description.flag(cap)), [true; 4]);
    assert_eq!(["cols", "lines", "vc", "dm"].map(|cap| description.number(cap)), [4, 3, 12, 2].map(Some));
    check_strings(
        &description,
        &[
            ("cup", &[0, 0], b"\x1b=1,c"),
            ("cup", &[1, 1], b"\x1b=\x002,d"),
            ("cup", &[2, 3], b"\x1b=44,e"),
            ("csr", &[0, 2], b"\x1b[1;003r"),
            ("cuu1", &[], b"\x1bA"),
            ("cud1", &[], b"\n"),
            ("cub1", &[], b"\x08"),
            ("cuf1", &[], b"\x1bC"),
            ("cr", &[], b"\r"),
            ("home", &[], b"\x1bH"),
            ("pad", &[], b"\x7f"),
            ("clear", &[], b"\x1bE\x7f\x7f\x7f\x7f\x7f"),
            ("ed", &[], b"\x1bJ\x7f\x7f\x7f\x7f"),
            ("el", &[], b"\x1bK\x7f\x7f"),
            ("bel", &[], b"1 100% a=b #\\ q\xe9 "),
            ("il1", &[], b"\x1bL"),
            ("dl1", &[], b"\x1bM"),
            ("il", &[9], b"\x1b[11L"),
            ("dl", &[9], b"\x1b[011M"),
            ("smir", &[], b"\x1b@"),
            ("ich1", &[], b"\x1b+"),
            ("ip", &[], b"."),
            ("rmir", &[], b"\x1bO"),
            ("dch1", &[], b"\x1bN"),
            ("ind", &[], b"\x1bD"),
            ("indn", &[2], b"\x1bS\x02"),
            ("ri", &[], b"\x1bI"),
            ("rin", &[2], b"\x1bT1"),
            ("enter", &[], b"first\nsecond"),
            ("leave", &[], b"\x1bz"),
            ("smul", &[], b"\x1bp"),
            ("rmul", &[], b"\x1bq"),
        ],
    );
}

#[test]
fn file_from_windows_with_relative_moves_opens_whole() {
    let description = open("relative");
    assert!(!description.flag("am"));
    assert_eq!(description.number("cols"), None);
    check_strings(
        &description,
        &[
            ("clear", &[], b"\x0c"),
            ("cr", &[], b"\r"),
            ("cuu", &[9], b"\x1b9U"),
            ("cud", &[9], b"\x1b09D"),
            ("cub", &[9], b"\x1b\tL"),
            ("cuf", &[9], b"\x1b11R"),
            ("el", &[], b"\x1bK\0\0\0"),
            ("underlined", &[b'x' as usize], b"_\x08x"),
        ],
    );
}

#[test]
fn file_in_utf16_with_cr_line_ends_opens_whole() {
    check_strings(
        &open("utf16"),
        &[("clear", &[], b"\x1a"), ("cr", &[], b"\r"), ("cup", &[1, 2], b"\x9b!B")],
    );
}
