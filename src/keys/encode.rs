//! The bytes that xterm sends for a key, and Keycap's own for keys that xterm leaves out.

use xkeysym::{Keysym, key as xk};

use super::{Detail, Key, KittyFlags, KittyKey, Mods, Symbol};

/// How the child is told that Meta was held with a character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum MetaEncoding {
    #[default]
    EscapePrefix,
    HighBit,
}

/// The modes that the child has set which change the bytes for a key.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeyModes {
    pub app_cursor: bool,
    pub app_keypad: bool,
    pub return_sends_newline: bool,
    pub backspace_sends_bs: bool,
    pub meta: MetaEncoding,
    pub vt52: bool,
    /// The level of xterm's modifyOtherKeys.
    pub other_keys: u8,
    pub kitty: KittyFlags,
}

/// The keys that send `CSI number ~`. xterm's numbers end at 58, and those from 101 are Keycap's.
pub fn numbered_keys() -> impl Iterator<Item = (u32, Keysym)> {
    let editing = [xk::Find, xk::Insert, xk::Delete, xk::Select, xk::Prior, xk::Next];
    let function = [15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34].into_iter().chain(42..);
    let own = [
        xk::Print,
        xk::Cancel,
        xk::Redo,
        xk::Undo,
        xk::Execute,
        xk::Reset,
        xk::Break,
        xk::System,
        xk::User,
        xk::InsertLine,
        xk::DeleteLine,
        xk::ClearLine,
    ];
    (1..)
        .zip(editing)
        .chain(function.zip(xk::F5..=xk::F35))
        .chain([(28, xk::Help), (29, xk::Menu)])
        .chain((101..).zip(own))
        .map(|(number, raw)| (number, Keysym::new(raw)))
}

/// The bytes for a key. They are empty for a key that has none, such as a media key.
pub fn encode_key(key: Key, modes: KeyModes) -> String {
    encode_press(key, Detail::default(), modes)
}

/// The bytes for a key, with the details that the kitty protocol and modifyOtherKeys can report.
pub fn encode_press(key: Key, detail: Detail, modes: KeyModes) -> String {
    if detail.after_escape {
        return traditional(key, modes);
    }
    if !modes.kitty.is_empty() {
        let modes = KeyModes { app_keypad: false, ..modes };
        return KittyKey::new(key, detail)
            .and_then(|key| key.encode(modes.kitty))
            .unwrap_or_else(|| traditional(key, modes));
    }
    let bytes = modified_other_key(key, detail, modes.other_keys).unwrap_or_else(|| traditional(key, modes));
    match bytes.as_bytes() {
        [0x1b, b'[' | b'O', .., last @ (b'A'..=b'D' | b'H' | b'P'..=b'S')] if modes.vt52 => {
            format!("\x1b{}", char::from(*last))
        }
        [0x1b, b'O', .., last] if modes.vt52 => format!("\x1b?{}", char::from(*last)),
        _ => bytes,
    }
}

/// Encodes a chord in xterm's modifyOtherKeys. Level 1 covers the chords that would otherwise lose a
/// modifier, and level 2 covers all.
fn modified_other_key(key: Key, detail: Detail, level: u8) -> Option<String> {
    let key = key.as_us_character().unwrap_or(key);
    let mut mods = key.mods() & (Mods::CTRL | Mods::META | Mods::SHIFT);
    let mut loses_modifier = false;
    let ch = match key.symbol() {
        Symbol::Char(ch) if !mods.is_empty() => {
            let typed = with_shift(ch, mods);
            mods.set(Mods::SHIFT, detail.has_shift(ch, mods));
            loses_modifier = mods.contains(Mods::CTRL) && (control(ch) == ch || ch == '?');
            typed
        }
        Symbol::Named(Keysym::Return) => {
            loses_modifier = mods != Mods::META;
            '\r'
        }
        Symbol::Named(Keysym::Tab) => {
            loses_modifier = mods != Mods::META;
            '\t'
        }
        Symbol::Named(Keysym::ISO_Left_Tab) if !mods.is_empty() => {
            mods |= Mods::SHIFT;
            '\t'
        }
        Symbol::Named(Keysym::Escape) => '\x1b',
        Symbol::Named(Keysym::BackSpace) if mods == Mods::CTRL => return None,
        Symbol::Named(Keysym::BackSpace) if mods.contains(Mods::CTRL) => '\x08',
        Symbol::Named(Keysym::BackSpace) => '\x7f',
        _ => return None,
    };
    let is_covered = level == 2 || level == 1 && loses_modifier;
    if !is_covered {
        return None;
    }
    Some(format!("\x1b[27;{};{}~", modifier(mods)?, u32::from(ch)))
}

/// The capital of a letter if Shift is among `mods`, and otherwise `ch` itself.
fn with_shift(ch: char, mods: Mods) -> char {
    match Symbol::Char(ch).cases() {
        Some((_, capital)) if mods.contains(Mods::SHIFT) => capital,
        _ => ch,
    }
}

/// Encodes a key as xterm does when the child has asked for no keyboard protocol.
fn traditional(key: Key, modes: KeyModes) -> String {
    let key = key.as_us_character().unwrap_or(key);
    let mods = key.mods();
    let keysym = match key.symbol() {
        Symbol::Named(Keysym::InsertChar | Keysym::DeleteChar | Keysym::KP_BackTab) | Symbol::Custom(_) => {
            return key.fallback().map_or(String::new(), |key| traditional(key, modes));
        }
        Symbol::Named(keysym) => keysym,
        Symbol::Mouse(_) => return String::new(),
        Symbol::Bytes(bytes) => return String::from_utf8_lossy(bytes.as_slice()).into(),
        Symbol::Char(ch) if mods.contains(Mods::CTRL) && control(ch) != ch => {
            return with_meta(control(ch), mods, modes);
        }
        Symbol::Char(ch) => return with_meta(with_shift(ch, mods), mods, modes),
    };
    let cursor = |letter| letter_sequence(letter, mods, modes.app_cursor);
    let numbered =
        |number| format!("\x1b[{number}{}~", modifier(mods).map_or(String::new(), |m| format!(";{m}")));
    if let Some((number, _)) = numbered_keys().find(|(_, numbered)| *numbered == keysym) {
        return numbered(number);
    }
    match keysym.raw() {
        xk::Up | xk::KP_Up => cursor('A'),
        xk::Down | xk::KP_Down => cursor('B'),
        xk::Right | xk::KP_Right => cursor('C'),
        xk::Left | xk::KP_Left => cursor('D'),
        xk::Begin | xk::KP_Begin => cursor('E'),
        xk::End | xk::KP_End => cursor('F'),
        xk::Home | xk::KP_Home => cursor('H'),
        xk::KP_Insert => numbered(2),
        xk::KP_Delete => numbered(3),
        xk::KP_Prior => numbered(5),
        xk::KP_Next => numbered(6),
        raw @ xk::F1..=xk::F4 => letter_sequence(char::from(b'P' + (raw - xk::F1) as u8), mods, true),
        raw @ xk::KP_F1..=xk::KP_F4 => {
            letter_sequence(char::from(b'P' + (raw - xk::KP_F1) as u8), mods, true)
        }
        xk::ISO_Left_Tab => "\x1b[Z".into(),
        xk::BackSpace if mods.contains(Mods::CTRL) == modes.backspace_sends_bs => {
            with_meta('\x7f', mods, modes)
        }
        _ if keysym.is_keypad_key() => keypad(keysym, mods, modes),
        xk::Return if modes.return_sends_newline => with_meta('\r', mods, modes) + "\n",
        _ => keysym.key_char().map_or(String::new(), |ch| with_meta(ch, mods, modes)),
    }
}

fn keypad(keysym: Keysym, mods: Mods, modes: KeyModes) -> String {
    // The keysyms from KP_Space on are laid out like the ASCII that they type.
    let typed = if keysym == Keysym::KP_Space { b' ' } else { (keysym.raw() - xk::KP_Space) as u8 };
    let letter = match keysym {
        Keysym::KP_Space => b' ',
        Keysym::KP_Equal => b'X',
        _ => typed + 0x40,
    };
    match typed {
        _ if modes.app_keypad => {
            format!("\x1bO{}{}", modifier(mods).map_or(String::new(), |m| m.to_string()), char::from(letter))
        }
        b'\r' => traditional(Key::new(Keysym::Return, mods), modes),
        _ => with_meta(typed.into(), mods, modes),
    }
}

fn letter_sequence(letter: char, mods: Mods, ss3: bool) -> String {
    match modifier(mods) {
        Some(modifier) => format!("\x1b[1;{modifier}{letter}"),
        None if ss3 => format!("\x1bO{letter}"),
        None => format!("\x1b[{letter}"),
    }
}

/// xterm's parameter for the modifiers, or `None` if there are none that it can report.
fn modifier(mods: Mods) -> Option<u8> {
    let bit = |flag, value| if mods.contains(flag) { value } else { 0 };
    let bits = bit(Mods::SHIFT, 1) + bit(Mods::META, 2) + bit(Mods::CTRL, 4);
    (bits != 0).then_some(1 + bits)
}

/// X's rule for a character typed with Ctrl.
fn control(ch: char) -> char {
    match ch {
        '@'..='~' | ' ' => char::from(ch as u8 & 0x1f),
        '2' => '\0',
        '3'..='7' => char::from(ch as u8 - b'3' + 0x1b),
        '8' | '?' => '\x7f',
        '/' => '\x1f',
        _ => ch,
    }
}

fn with_meta(ch: char, mods: Mods, modes: KeyModes) -> String {
    match modes.meta {
        _ if !mods.contains(Mods::META) => ch.into(),
        MetaEncoding::HighBit if ch.is_ascii() => char::from(ch as u8 | 0x80).into(),
        _ => format!("\x1b{ch}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const NONE: Mods = Mods::empty();

    #[track_caller]
    fn check(symbol: impl Into<Symbol>, mods: Mods, modes: KeyModes, expected: &str) {
        assert_eq!(encode_key(Key::new(symbol, mods), modes), expected);
    }

    #[test]
    fn meta_follows_the_mode() {
        let high_bit = KeyModes { meta: MetaEncoding::HighBit, ..KeyModes::default() };
        check('B', Mods::META, KeyModes::default(), "\x1bB");
        check('b', Mods::META | Mods::CTRL, KeyModes::default(), "\x1b\x02");
        check('b', Mods::META, high_bit, "â");
    }

    #[test]
    fn backspace_and_return_follow_their_modes() {
        let modes = KeyModes { backspace_sends_bs: true, return_sends_newline: true, ..KeyModes::default() };
        check(Keysym::BackSpace, NONE, modes, "\x08");
        check(Keysym::BackSpace, Mods::CTRL, modes, "\x7f");
        check(Keysym::Return, NONE, modes, "\r\n");
        check(Keysym::KP_Enter, NONE, modes, "\r\n");
    }

    #[test]
    fn application_keypad_has_its_own_digits() {
        let modes = KeyModes { app_keypad: true, ..KeyModes::default() };
        check(Keysym::KP_0, NONE, modes, "\x1bOp");
        check(Keysym::KP_9, NONE, modes, "\x1bOy");
        check(Keysym::KP_9, NONE, KeyModes::default(), "9");
    }

    #[test]
    fn last_function_key_has_xterms_number() {
        check(Keysym::F35, Mods::SHIFT, KeyModes::default(), "\x1b[56;2~");
    }

    #[test]
    fn no_function_keysym_sends_a_broken_sequence() {
        for app_keypad in [false, true] {
            for raw in 0xfe00..=0xffff {
                let modes = KeyModes { app_keypad, ..KeyModes::default() };
                let bytes = encode_key(Key::new(Keysym::new(raw), Mods::all()), modes);
                assert!(bytes.is_ascii() && bytes.len() <= 8, "{raw:#x} sends {bytes:?}");
            }
        }
    }
}
