//! What a host without Unicode shows for other characters.

use rustc_hash::FxHashMap;

use crate::tty::Host;

/// Each group is a character's code in terminfo's `acsc`, its ASCII stand-in, and what it stands for.
const GROUPS: [(u8, char, &str); 32] = [
    (b'q', '-', "─━═┄┅┈┉╌╍╴╶╸╺"),
    (b'x', '|', "│┃║┆┇┊┋╎╏╵╷╹╻"),
    (b'l', '+', "┌┍┎┏╒╓╔╭"),
    (b'k', '+', "┐┑┒┓╕╖╗╮"),
    (b'm', '+', "└┕┖┗╘╙╚╰"),
    (b'j', '+', "┘┙┚┛╛╜╝╯"),
    (b't', '+', "├┝┠┣╞╟╠"),
    (b'u', '+', "┤┥┨┫╡╢╣"),
    (b'w', '+', "┬┯┰┳╤╥╦"),
    (b'v', '+', "┴┷┸┻╧╨╩"),
    (b'n', '+', "┼┿╂╋╪╫╬"),
    (b'a', '#', "▒░▓"),
    (b'0', '#', "█■▮"),
    (b'`', '*', "◆♦"),
    (b'f', '\'', "°"),
    (b'g', '#', "±"),
    (b'~', '.', "·"),
    (b'y', '<', "≤"),
    (b'z', '>', "≥"),
    (b'{', '*', "π"),
    (b'|', '!', "≠"),
    (b'}', 'f', "£"),
    (b'o', '-', "⎺"),
    (b'p', '-', "⎻"),
    (b'r', '-', "⎼"),
    (b's', '_', "⎽"),
    (b',', '<', "←◀«‹"),
    (b'+', '>', "→▶»›❯"),
    (b'-', '^', "↑▲"),
    (b'.', 'v', "↓▼"),
    (0, '\'', "‘’"),
    (0, '"', "“”„"),
];

/// The byte in the host's alternate set for each character that it has there.
pub fn graphics(host: &Host) -> FxHashMap<char, u8> {
    let description = &host.description;
    let is_used = !host.features.utf8 && description.has("smacs") && description.has("rmacs");
    let pairs = description.string("acsc").filter(|_| is_used).unwrap_or_default().as_chunks::<2>().0;
    let chars = |code| GROUPS.iter().filter(move |group| group.0 == code).flat_map(|group| group.2.chars());
    pairs.iter().flat_map(|&[code, byte]| chars(code).map(move |ch| (ch, byte))).collect()
}

pub fn ascii(ch: char) -> char {
    let mut base = None;
    unicode_normalization::char::decompose_compatible(ch, |part| _ = base.get_or_insert(part));
    let listed = GROUPS.iter().find(|group| group.2.contains(ch)).map(|group| group.1);
    listed.or(base.filter(|base| (' '..='~').contains(base))).unwrap_or(match ch {
        '\u{2010}'..='\u{2015}' | '−' => '-',
        '•' | '●' | '★' => '*',
        '╱' => '/',
        '╲' => '\\',
        '\u{2500}'..='\u{257f}' => '+',
        '\u{2580}'..='\u{259f}' => '#',
        _ => '?',
    })
}
