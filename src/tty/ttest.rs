//! The screens of `keycap ttest`: each uses one capability, and says what should appear.

use super::Host;
use super::description::{Description, parameter_for};
use super::paint::Painter;
use crate::emulator::{Emulator, Size};
use crate::frame::Frame;

/// Every screen starts with these numbered rows.
const SAMPLE: &str = "1 abcdefghij\r\n2 abcdefghij\r\n3 abcdefghij\r\n4 abcdefghij\r\n5 abcdefghij\r\n\r\n";
// Most tests start on the e of the third row.
const MIDDLE_ROW: usize = 2;
const MIDDLE_COL: usize = 6;
/// These capabilities paint the sample while another is tested, so they need to be tested first.
const BASIC_CAPS: [&str; 9] = ["clear", "cup", "cr", "cud1", "cuu1", "cub1", "cuu", "cud", "cub"];

/// The test of one capability.
struct TestScreen {
    cap: &'static str,
    start: StartAt,
    /// What is sent after the sample. Words in brackets are a command for [`expand_command`].
    script: &'static str,
    /// What the user is told should appear.
    expected: &'static str,
}

const fn screen(
    cap: &'static str,
    start: StartAt,
    script: &'static str,
    expected: &'static str,
) -> TestScreen {
    TestScreen { cap, start, script, expected }
}

const SCREENS: [TestScreen; 42] = [
    screen(
        "clear",
        StartAt::Middle,
        "",
        "Five numbered rows stand at the top, and this text under them. Nothing else is left.",
    ),
    screen(
        "cup",
        StartAt::Middle,
        "[cup 0 2]*[cup 4 11]*",
        "Stars replace the a of row 1 and the j of row 5.",
    ),
    screen("home", StartAt::Middle, "[home]*", "A star replaces the 1 in the top left corner."),
    screen("cr", StartAt::Middle, "[cr]*", "A star replaces the 3."),
    screen("cuu1", StartAt::Middle, "[cuu1]*", "A star replaces the e of row 2."),
    screen("cud1", StartAt::Middle, "[cud1]*", "A star replaces the e of row 4."),
    screen("cub1", StartAt::Middle, "[cub1]*", "A star replaces the d of row 3."),
    screen("cuf1", StartAt::Middle, "[cuf1]*", "A star replaces the f of row 3."),
    screen("cuu", StartAt::Middle, "[cuu 2]*", "A star replaces the e of row 1."),
    screen("cud", StartAt::Middle, "[cud 2]*", "A star replaces the e of row 5."),
    screen("cub", StartAt::Middle, "[cub 2]*", "A star replaces the c of row 3."),
    screen("cuf", StartAt::Middle, "[cuf 2]*", "A star replaces the g of row 3."),
    screen("hpa", StartAt::Middle, "[hpa 2]*", "A star replaces the a of row 3."),
    screen("vpa", StartAt::Middle, "[vpa 0]*", "A star replaces the e of row 1."),
    screen("cols", StartAt::RightEdge, "*", "A star stands in the last column of row 1."),
    screen("lines", StartAt::Bottom, "*", "A star stands at the start of the last line."),
    screen("am", StartAt::RightEdge, "<>", "Row 1 ends in <, and > replaces the 2."),
    screen("el", StartAt::Middle, "[el]", "Row 3 ends after d."),
    screen("ed", StartAt::BeforeJunk, "[ed]", "There is nothing under this text."),
    screen("ech", StartAt::Middle, "[ech 2]", "Blanks replace the e and f of row 3."),
    screen("il1", StartAt::RowStart, "[il1]", "There is an empty line between rows 2 and 3."),
    screen("il", StartAt::RowStart, "[il 2]", "There are two empty lines between rows 2 and 3."),
    screen("dl1", StartAt::RowStart, "[dl1]", "Row 3 is gone, and 4 follows 2."),
    screen("dl", StartAt::RowStart, "[dl 2]", "Rows 3 and 4 are gone, and 5 follows 2."),
    screen("smir", StartAt::Middle, "[smir][opening]*[ip][rmir]+", "Row 3 reads abcd*+fghij."),
    screen(
        "mir",
        StartAt::Middle,
        "[smir][cuu1][opening]*[ip][rmir]",
        "Row 2 reads abcd*efghij, and row 3 is whole.",
    ),
    screen("ich1", StartAt::Middle, "[mode][ich1]*[ip][end-mode]", "Row 3 reads abcd*efghij."),
    screen("ich", StartAt::Middle, "[ich 2]**", "Row 3 reads abcd**efghij."),
    screen("dch1", StartAt::Middle, "[delete-mode][dch1][end-delete-mode]", "Row 3 reads abcdfghij."),
    screen("dch", StartAt::Middle, "[dch 2]", "Row 3 reads abcdghij."),
    screen("ind", StartAt::Bottom, "[ind]", "Row 1 is gone, and row 2 is at the top."),
    screen("indn", StartAt::Bottom, "[indn 2]", "Rows 1 and 2 are gone, and row 3 is at the top."),
    screen("ri", StartAt::Top, "[ri]", "There is an empty line above row 1."),
    screen("rin", StartAt::Top, "[rin 2]", "There are two empty lines above row 1."),
    screen(
        "csr",
        StartAt::Middle,
        "[csr 1 3][cup 3 0][ind][csr 0 last]",
        "The rows are 1, 3, 4, an empty one, and 5.",
    ),
    screen(
        "smul",
        StartAt::Middle,
        "[smul]ef[rmul]g",
        "In row 3, e and f are underlined or stand out, and g is plain.",
    ),
    screen(
        "underlined",
        StartAt::Middle,
        "[underlined 101][underlined 102]g",
        "In row 3, e and f are underlined, and g is plain.",
    ),
    screen("bel", StartAt::Middle, "[bel]", "The bell rings."),
    screen(
        "eo",
        StartAt::Middle,
        "[smul][underlined 101][if-mode e][rmul][back]E",
        "In row 3, a capital E with no underline replaces the e.",
    ),
    screen("bold", StartAt::Middle, "[bold]ef[sgr0]g", "In row 3, e and f are bold."),
    screen("rev", StartAt::Middle, "[rev]ef[sgr0]g", "In row 3, e and f are in reverse video."),
    screen("setaf", StartAt::Middle, "[setaf 1]e[setaf 2]f[op][sgr0]g", "In row 3, e is red and f is green."),
];

/// Where the cursor is when a test's script starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum StartAt {
    Middle,
    RowStart,
    Top,
    Bottom,
    RightEdge,
    /// The cursor is under the text, before lines that are to be erased.
    BeforeJunk,
}

/// The bytes for each screen in turn. `prompt` says how to go on.
pub fn screens(host: &Host, size: Size, prompt: &str) -> Vec<Vec<u8>> {
    let description = &host.description;
    let basic_host = Host { description: description.with_only(&BASIC_CAPS), ..host.clone() };
    let tests: Vec<&TestScreen> = SCREENS.iter().filter(|test| can_test(description, test.cap)).collect();
    let mut screens = Vec::new();
    for (index, test) in tests.iter().enumerate() {
        let name = if description.is_file() { parameter_for(test.cap) } else { test.cap };
        let heading = format!("Test {} of {}: {name}", index + 1, tests.len());
        let mut text = format!("{SAMPLE}{heading}\r\n{}\r\n{prompt}\r\n", test.expected);
        let (row, col) = match test.start {
            StartAt::Middle | StartAt::BeforeJunk => (MIDDLE_ROW, MIDDLE_COL),
            StartAt::RowStart => (MIDDLE_ROW, 0),
            StartAt::Top => (0, 0),
            StartAt::Bottom => (size.rows - 1, 0),
            StartAt::RightEdge => (0, size.cols - 1),
        };
        if test.start == StartAt::BeforeJunk {
            text += "\x1b7junk\r\njunk\x1b8";
        } else {
            text += &format!("\x1b[{};{}H", row + 1, col + 1);
        }

        let frame = frame_of(&text, size);
        let mut painter = Painter::new(&basic_host, size);
        let mut bytes = painter.paint(&frame, &frame.palette, usize::MAX);
        let step_back = painter.route_bytes((row, col + 1), row, col);
        bytes.extend(expand_script(test.script, description, size, &step_back));
        screens.push(bytes);
    }
    screens
}

/// Whether the terminal has a capability, and the others that its test needs.
fn can_test(description: &Description, cap: &str) -> bool {
    let has = |cap: &str| description.has(cap) || description.flag(cap) || description.number(cap).is_some();
    let has_others = match cap {
        "mir" => has("smir") && has("cuu1"),
        "eo" => has("smul") || has("underlined"),
        _ => true,
    };
    has(cap) && has_others
}

/// The frame that Keycap's own emulator makes of some output.
fn frame_of(output: &str, size: Size) -> Frame {
    let mut emulator = Emulator::new(size, 0, Frame::default().palette);
    emulator.feed(output.as_bytes());
    Frame::of_screen(&mut emulator)
}

/// `step_back` moves the cursor one cell to the left, back to where the script started.
fn expand_script(script: &str, description: &Description, size: Size, step_back: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for part in script.split('[') {
        match part.split_once(']') {
            Some((command, text)) => {
                bytes.extend(expand_command(command, description, size, step_back));
                bytes.extend(text.bytes());
            }
            None => bytes.extend(part.bytes()),
        }
    }
    bytes
}

/// A command is a capability with its arguments, or one of the words here that only some terminals act on.
fn expand_command(command: &str, description: &Description, size: Size, step_back: &[u8]) -> Vec<u8> {
    let cap_if = |is_needed: bool, cap| if is_needed { description.expand_or_empty(cap) } else { Vec::new() };
    let deletes_in_insert_mode = description.number("dm") == Some(1);
    let words: Vec<&str> = command.split(' ').collect();
    match words[..] {
        // A description file inserts with both the mode and `ich1`, and terminfo with either.
        ["opening"] => cap_if(description.is_file(), "ich1"),
        ["mode"] => cap_if(description.is_file(), "smir"),
        ["end-mode"] => cap_if(description.is_file(), "rmir"),
        ["delete-mode"] => cap_if(deletes_in_insert_mode, "smir"),
        ["end-delete-mode"] => cap_if(deletes_in_insert_mode, "rmir"),
        ["if-mode", text] if description.has("smul") => text.into(),
        ["back"] => step_back.into(),
        [cap, ref args @ ..] => {
            // The one argument that is not a number is `last`, for the last row.
            let args: Vec<usize> = args.iter().map(|arg| arg.parse().unwrap_or(size.rows - 1)).collect();
            description.expand_affecting(cap, &args, size.rows).unwrap_or_default()
        }
        [] => Vec::new(),
    }
}
