//! CRs that are data, and CRs that end lines. In these texts `|` is LF.

use super::*;

const TEKTRONIX: &str = "cl=\x1fera\r|ru=\x1fup %d\r|rd=\x1fdow %d\r|rl=\x1flef %d\r|rr=\x1frig %d\r|";

#[track_caller]
fn check_clear(text: &str, expected: &str) {
    let (description, warnings) = try_read(text).unwrap();
    assert_eq!(quote(description.string("clear").unwrap()), quote(expected.as_bytes()), "{text:?}");
    assert_eq!(warnings, [""; 0], "{text:?}");
}

#[test]
fn number_that_ends_in_lf_shows_that_the_commands_end_in_cr() {
    for command_character in ["\x1f", "!", "\x1b"] {
        let commands = TEKTRONIX.replace('\x1f', command_character);
        let expected = format!("{command_character}era\r");
        check_clear(&format!("co=80|{commands}"), &expected);
        check_clear(&format!("# A 4025|{commands}cr=\r|bc=\x08|li = 34|"), &expected);
    }
}

#[test]
fn command_keeps_one_cr_in_a_file_with_crlf_ends() {
    check_clear(&format!("co=80|{TEKTRONIX}").replace('|', "\r|"), "\x1fera\r");
    check_clear(&TEKTRONIX.replace('|', "\r|"), "\x1fera\r");
    check_clear(&TEKTRONIX.replace("\r|", "%^M\r|"), "\x1fera\r");
    check_clear(&TEKTRONIX.replace("\r|", "%^M\r"), "\x1fera\r");
}

#[test]
fn crlf_file_stays_one_when_lines_with_lf_are_added() {
    for added in ["", "co=80", "co=80|", "# note|", "|", "co=80|li=24|"] {
        check_clear(&format!("cl=\x1b[H\x1b[J\r|cm=\x1b[%d;%dH\r|{added}"), "\x1b[H\x1b[J");
        check_clear(&format!("cl=\x1a%1p\r|cm=\x10%c%c\r|{added}"), "\x1a%1p");
        check_clear(&format!("cl=<cl>\r|cm=<%d,%d>\r|am=1\r|{added}"), "<cl>");
        check_clear(&format!("cl=<cl>\r|cm=<%d,%d>\r|am = 1\r|{added}"), "<cl>");
        check_clear(&format!("# note\r|cl=<cl>\r|cm=<%d,%d>\r|{added}"), "<cl>");
    }
    // A last line with no end says nothing about the others' ends.
    check_clear("cl=<cl>\r|cm=<%d,%d>\r|co=80", "<cl>");
}

#[test]
fn few_strings_that_end_in_cr_keep_it() {
    check_clear("cl=\x1bE\r|cm=%c%c|cr=\r|bl=\x07|", "\x1bE\r");
}

#[test]
fn commands_with_no_number_to_tell_get_a_warning() {
    let (description, warnings) = try_read(format!("{TEKTRONIX}bc=\x08|")).unwrap();
    assert_eq!(description.string("clear"), Some(&b"\x1fera"[..]));
    assert_eq!(warnings.len(), 5);
    assert!(
        warnings[0].starts_with("file:1: ") && warnings[0].contains("write `cl=%^_era%^M`"),
        "{warnings:?}"
    );
}
