//! What a host without Unicode shows for other characters.

use rustc_hash::FxHashMap;

use crate::tty::Host;

/// Characters that look alike, and what stands for them.
struct SubstituteGroup {
    /// Their code in terminfo's `acsc`, or zero if they have none.
    acsc_code: u8,
    ascii: char,
    members: &'static str,
}

const fn group(acsc_code: u8, ascii: char, members: &'static str) -> SubstituteGroup {
    SubstituteGroup { acsc_code, ascii, members }
}

const GROUPS: [SubstituteGroup; 32] = [
    group(b'q', '-', "─━═┄┅┈┉╌╍╴╶╸╺"),
    group(b'x', '|', "│┃║┆┇┊┋╎╏╵╷╹╻"),
    group(b'l', '+', "┌┍┎┏╒╓╔╭"),
    group(b'k', '+', "┐┑┒┓╕╖╗╮"),
    group(b'm', '+', "└┕┖┗╘╙╚╰"),
    group(b'j', '+', "┘┙┚┛╛╜╝╯"),
    group(b't', '+', "├┝┠┣╞╟╠"),
    group(b'u', '+', "┤┥┨┫╡╢╣"),
    group(b'w', '+', "┬┯┰┳╤╥╦"),
    group(b'v', '+', "┴┷┸┻╧╨╩"),
    group(b'n', '+', "┼┿╂╋╪╫╬"),
    group(b'a', '#', "▒░▓"),
    group(b'0', '#', "█■▮"),
    group(b'`', '*', "◆♦"),
    group(b'f', '\'', "°"),
    group(b'g', '#', "±"),
    group(b'~', '.', "·"),
    group(b'y', '<', "≤"),
    group(b'z', '>', "≥"),
    group(b'{', '*', "π"),
    group(b'|', '!', "≠"),
    group(b'}', 'f', "£"),
    group(b'o', '-', "⎺"),
    group(b'p', '-', "⎻"),
    group(b'r', '-', "⎼"),
    group(b's', '_', "⎽"),
    group(b',', '<', "←◀«‹"),
    group(b'+', '>', "→▶»›❯"),
    group(b'-', '^', "↑▲"),
    group(b'.', 'v', "↓▼"),
    group(0, '\'', "‘’"),
    group(0, '"', "“”„"),
];

/// The byte in the host's alternate set for each character that it has there.
pub fn graphics(host: &Host) -> FxHashMap<char, u8> {
    let description = &host.description;
    let mut graphics = FxHashMap::default();
    if host.features.utf8 || !description.has("smacs") || !description.has("rmacs") {
        return graphics;
    }
    let (pairs, _) = description.string("acsc").unwrap_or_default().as_chunks::<2>();
    for &[code, byte] in pairs {
        for group in GROUPS.iter().filter(|group| group.acsc_code == code) {
            graphics.extend(group.members.chars().map(|ch| (ch, byte)));
        }
    }
    graphics
}

/// The ASCII character that looks most like `ch`.
pub fn ascii(ch: char) -> char {
    if let Some(group) = GROUPS.iter().find(|group| group.members.contains(ch)) {
        return group.ascii;
    }
    // The first part of a letter with an accent is the letter.
    let mut first_part = None;
    unicode_normalization::char::decompose_compatible(ch, |part| {
        if first_part.is_none() {
            first_part = Some(part);
        }
    });
    if let Some(base @ ' '..='~') = first_part {
        return base;
    }
    match ch {
        '\u{2010}'..='\u{2015}' | '−' => '-',
        '•' | '●' | '★' => '*',
        '○' => 'o',
        '╱' => '/',
        '╲' => '\\',
        '\u{2500}'..='\u{257f}' => '+',
        '\u{2580}'..='\u{259f}' => '#',
        _ => '?',
    }
}
