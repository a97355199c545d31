//! The screens of `keycap ttest`: each uses one capability, and says what should appear.

use super::Host;
use super::description::{Description, parameter_for};
use super::paint::Painter;
use crate::config::Config;
use crate::emulator::Size;
use crate::frame::Frame;
use crate::session;

/// Numbered rows, with the cursor on the e of the third.
const SAMPLE: &str = "1 abcdefghij\r\n2 abcdefghij\r\n3 abcdefghij\r\n4 abcdefghij\r\n5 abcdefghij\r\n\r\n";
const START: (usize, usize) = (2, 6);
/// These are in use while another is tested, and need to be tested first.
const BASICS: [&str; 9] = ["clear", "cup", "cr", "cud1", "cuu1", "cub1", "cuu", "cud", "cub"];

/// A capability, where the cursor starts, what is sent, and what should appear. In what is sent, a word
/// in brackets is a capability with its arguments.
const STEPS: [(&str, Place, &str, &str); 38] = [
    (
        "clear",
        Place::Start,
        "",
        "Five numbered rows stand at the top, and this text under them. Nothing else is left.",
    ),
    ("cup", Place::Start, "[cup 0 2]*[cup 4 11]*", "Stars replace the a of row 1 and the j of row 5."),
    ("home", Place::Start, "[home]*", "A star replaces the 1 in the top left corner."),
    ("cr", Place::Start, "[cr]*", "A star replaces the 3."),
    ("cuu1", Place::Start, "[cuu1]*", "A star replaces the e of row 2."),
    ("cud1", Place::Start, "[cud1]*", "A star replaces the e of row 4."),
    ("cub1", Place::Start, "[cub1]*", "A star replaces the d of row 3."),
    ("cuf1", Place::Start, "[cuf1]*", "A star replaces the f of row 3."),
    ("cuu", Place::Start, "[cuu 2]*", "A star replaces the e of row 1."),
    ("cud", Place::Start, "[cud 2]*", "A star replaces the e of row 5."),
    ("cub", Place::Start, "[cub 2]*", "A star replaces the c of row 3."),
    ("cuf", Place::Start, "[cuf 2]*", "A star replaces the g of row 3."),
    ("hpa", Place::Start, "[hpa 2]*", "A star replaces the a of row 3."),
    ("vpa", Place::Start, "[vpa 0]*", "A star replaces the e of row 1."),
    ("cols", Place::RightEdge, "*", "A star stands in the last column of row 1."),
    ("lines", Place::Bottom, "*", "A star stands at the start of the last line."),
    ("am", Place::RightEdge, "<>", "Row 1 ends in <, and > replaces the 2."),
    ("el", Place::Start, "[el]", "Row 3 ends after d."),
    ("ed", Place::Junk, "[ed]", "There is nothing under this text."),
    ("ech", Place::Start, "[ech 2]", "Blanks replace the e and f of row 3."),
    ("il1", Place::RowStart, "[il1]", "There is an empty line between rows 2 and 3."),
    ("il", Place::RowStart, "[il 2]", "There are two empty lines between rows 2 and 3."),
    ("dl1", Place::RowStart, "[dl1]", "Row 3 is gone, and 4 follows 2."),
    ("dl", Place::RowStart, "[dl 2]", "Rows 3 and 4 are gone, and 5 follows 2."),
    ("smir", Place::Start, "[smir][opening]*[ip][rmir]+", "Row 3 reads abcd*+fghij."),
    ("mir", Place::Start, "[smir][cuu1][opening]*[ip][rmir]", "Row 2 reads abcd*efghij, and row 3 is whole."),
    ("ich1", Place::Start, "[mode][ich1]*[ip][end-mode]", "Row 3 reads abcd*efghij."),
    ("ich", Place::Start, "[ich 2]**", "Row 3 reads abcd**efghij."),
    ("dch1", Place::Start, "[delete-mode][dch1][end-delete-mode]", "Row 3 reads abcdfghij."),
    ("dch", Place::Start, "[dch 2]", "Row 3 reads abcdghij."),
    ("ind", Place::Bottom, "[ind]", "Row 1 is gone, and row 2 is at the top."),
    ("indn", Place::Bottom, "[indn 2]", "Rows 1 and 2 are gone, and row 3 is at the top."),
    ("ri", Place::Top, "[ri]", "There is an empty line above row 1."),
    ("rin", Place::Top, "[rin 2]", "There are two empty lines above row 1."),
    (
        "csr",
        Place::Start,
        "[csr 1 3][cup 3 0][ind][csr 0 last]",
        "The rows are 1, 3, 4, an empty one, and 5.",
    ),
    (
        "smul",
        Place::Start,
        "[smul]ef[rmul]g",
        "In row 3, e and f are underlined or stand out, and g is plain.",
    ),
    (
        "underlined",
        Place::Start,
        "[underlined 101][underlined 102]g",
        "In row 3, e and f are underlined, and g is plain.",
    ),
    ("bel", Place::Start, "[bel]", "The bell rings."),
];
/// These follow the others.
const ATTRIBUTE_STEPS: [(&str, Place, &str, &str); 4] = [
    (
        "eo",
        Place::Start,
        "[smul][underlined 101][if-mode e][rmul][back]E",
        "In row 3, a capital E with no underline replaces the e.",
    ),
    ("bold", Place::Start, "[bold]ef[sgr0]g", "In row 3, e and f are bold."),
    ("rev", Place::Start, "[rev]ef[sgr0]g", "In row 3, e and f are in reverse video."),
    ("setaf", Place::Start, "[setaf 1]e[setaf 2]f[op][sgr0]g", "In row 3, e is red and f is green."),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Start,
    RowStart,
    Top,
    Bottom,
    RightEdge,
    /// Under the text, before lines that are to be erased.
    Junk,
}

/// The bytes for each screen in turn. `prompt` says how to go on.
pub fn screens(host: &Host, size: Size, prompt: &str) -> Vec<Vec<u8>> {
    let description = &host.description;
    let has = |cap: &str| description.has(cap) || description.flag(cap) || description.number(cap).is_some();
    let needs = |cap: &str| match cap {
        "mir" => has("smir") && has("cuu1"),
        "eo" => has("smul") || has("underlined"),
        _ => true,
    };
    let steps: Vec<_> =
        STEPS.iter().chain(&ATTRIBUTE_STEPS).filter(|(cap, ..)| has(cap) && needs(cap)).collect();
    let plain = Host { description: description.only(&BASICS), ..host.clone() };
    let screen = |(index, &&(cap, place, script, expected)): (usize, &&(&str, Place, &str, &str))| {
        let name = if description.is_file() { parameter_for(cap) } else { cap };
        let text =
            format!("{SAMPLE}Test {} of {}: {name}\r\n{expected}\r\n{prompt}\r\n", index + 1, steps.len());
        let (row, col) = match place {
            Place::Start | Place::Junk => START,
            Place::RowStart => (START.0, 0),
            Place::Top => (0, 0),
            Place::Bottom => (size.rows - 1, 0),
            Place::RightEdge => (0, size.cols - 1),
        };
        let ending = if place == Place::Junk {
            "\x1b7junk\r\njunk\x1b8".into()
        } else {
            format!("\x1b[{};{}H", row + 1, col + 1)
        };
        let (mut painter, frame) = (Painter::new(&plain, size), frame_of(&(text + &ending), size));
        let mut bytes = painter.paint(&frame, &frame.palette, usize::MAX);
        let back = painter.route_bytes((row, col + 1), row, col);
        bytes.extend(run(script, description, size, &back));
        bytes
    };
    steps.iter().enumerate().map(screen).collect()
}

fn frame_of(output: &str, size: Size) -> Frame {
    let config = Config::default();
    let mut emulator = session::new_emulator(&config, size);
    emulator.feed(output.as_bytes());
    session::still_frame(&mut emulator, &config)
}

fn run(script: &str, description: &Description, size: Size, back: &[u8]) -> Vec<u8> {
    let cap = |name: &str, wanted: bool| description.expand(name, &[]).filter(|_| wanted).unwrap_or_default();
    let (is_file, deletes_in_mode) = (description.is_file(), description.number("dm") == Some(1));
    let command = |words: &[&str]| match *words {
        ["opening"] => cap("ich1", is_file),
        ["mode"] => cap("smir", is_file),
        ["end-mode"] => cap("rmir", is_file),
        ["delete-mode"] => cap("smir", deletes_in_mode),
        ["end-delete-mode"] => cap("rmir", deletes_in_mode),
        ["if-mode", text] if description.has("smul") => text.into(),
        ["back"] => back.into(),
        [name, ref args @ ..] => {
            let args: Vec<usize> = args.iter().map(|arg| arg.parse().unwrap_or(size.rows - 1)).collect();
            description.expand_affecting(name, &args, size.rows).unwrap_or_default()
        }
        [] => Vec::new(),
    };
    let pieces = script.split('[').flat_map(|piece| match piece.split_once(']') {
        Some((words, text)) => [command(&words.split(' ').collect::<Vec<_>>()), text.into()],
        None => [Vec::new(), piece.into()],
    });
    pieces.flatten().collect()
}
