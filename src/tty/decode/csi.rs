//! The sequences that terminals share, whatever their descriptions say.

use super::{ESC, MouseReport, Parsed, Token, kitty, with_us_shift};
use crate::emulator::parse_color;
use crate::keys::{Detail, Key, Keysym, Mods, Phase, Press, Symbol, functional_key, numbered_keys};
use crate::protocol::Position;

/// A CSI sequence may be long enough for a phrase from an input method, in the kitty protocol.
const MAX_CSI_LENGTH: usize = 1024;
/// No other sequence is longer than this.
pub const MAX_LENGTH: usize = 48;

/// The parameters of a sequence from the host, each split at its colons. An empty part is `None`.
pub struct CsiParams {
    params: Vec<Vec<Option<u32>>>,
}

impl CsiParams {
    fn new(text: &[u8]) -> Self {
        let number = |digits: &[u8]| str::from_utf8(digits).ok()?.parse().ok();
        let parts = |param: &[u8]| param.split(|&byte| byte == b':').map(number).collect();
        Self { params: text.split(|&byte| byte == b';').map(parts).collect() }
    }

    pub fn parts(&self, index: usize) -> &[Option<u32>] {
        self.params.get(index).map_or(&[], Vec::as_slice)
    }

    pub fn get(&self, index: usize, part: usize) -> Option<u32> {
        *self.parts(index).get(part)?
    }

    fn modifier_bits(&self) -> u32 {
        self.get(1, 0).unwrap_or(1).saturating_sub(1)
    }

    pub fn mods(&self) -> Mods {
        let bits = [Mods::SHIFT, Mods::META, Mods::CTRL, Mods::SUPER, Mods::HYPER, Mods::META];
        bits.into_iter()
            .enumerate()
            .filter(|(bit, _)| self.modifier_bits() >> bit & 1 != 0)
            .map(|(_, mods)| mods)
            .collect()
    }

    /// The token for a key, with the phase and the locks that the parameters give.
    pub fn key_token(&self, press: Press) -> Token {
        let code = match (self.get(0, 0), press.key.symbol()) {
            (None | Some(1), Symbol::Named(keysym)) => keysym.raw(),
            (number, _) => number.unwrap_or(0),
        };
        let phase = match self.get(1, 1) {
            Some(3) => return Token::Release { code, mods: self.mods() },
            Some(2) => Phase::Repeat,
            _ => Phase::Press,
        };
        let caps_lock = self.modifier_bits() & 64 != 0;
        let num_lock = self.modifier_bits() & 128 != 0;
        Token::Key {
            press,
            detail: Detail { code: Some(code), phase, caps_lock, num_lock, ..Detail::default() },
        }
    }
}

/// Parses the standard sequence that `bytes` start with.
pub fn parse(bytes: &[u8], has_mouse: bool) -> Parsed {
    let (parsed, introducer_length) = match bytes {
        [ESC] => return Parsed::Incomplete,
        [ESC, b'[', b'M', rest @ ..] if has_mouse => (x10_mouse(rest), 3),
        [ESC, b'[', rest @ ..] => (csi(rest), 2),
        [ESC, b'O', rest @ ..] => (ss3(rest), 2),
        [ESC, b']', rest @ ..] => (color_report(rest), 2),
        // A VT220 can be set to send these 8-bit forms of CSI and SS3.
        [0x9b, rest @ ..] => (csi(rest), 1),
        [0x8f, rest @ ..] => (ss3(rest), 1),
        _ => return Parsed::Unknown,
    };
    match parsed {
        Parsed::Token(token, length) => Parsed::Token(token, introducer_length + length),
        other => other,
    }
}

fn token_or_unknown(token: Option<Token>, length: usize) -> Parsed {
    token.map_or(Parsed::Unknown, |token| Parsed::Token(token, length))
}

/// A report counts from one.
fn position(col: u32, row: u32) -> Position {
    Position { col: col.min(0xffff) as i32 - 1, row: row.min(0xffff) as i32 - 1, ..Position::default() }
}

/// The three bytes of a mouse report in the X10 encoding.
fn x10_mouse(bytes: &[u8]) -> Parsed {
    let Some(fields) = bytes.first_chunk::<3>() else { return Parsed::Incomplete };
    let [code, col, row] = fields.map(|byte| u32::from(byte.wrapping_sub(32)));
    Parsed::Token(Token::Mouse(MouseReport { code, released: false, at: position(col, row) }), 3)
}

/// Parses what follows `ESC [`.
fn csi(bytes: &[u8]) -> Parsed {
    let Some(end) = bytes.iter().take(MAX_CSI_LENGTH).position(|byte| !(b'0'..=b'?').contains(byte)) else {
        return if bytes.len() < MAX_CSI_LENGTH { Parsed::Incomplete } else { Parsed::Unknown };
    };
    let marker = bytes.first().filter(|byte| (b'<'..=b'?').contains(byte));
    let params = CsiParams::new(&bytes[usize::from(marker.is_some())..end]);
    let first = params.get(0, 0);
    let key_with = |press: Option<Press>, mods| press.map(|press| params.key_token(press.with(mods)));
    let token = match (marker, first, bytes[end]) {
        (Some(b'<'), Some(code), last @ (b'M' | b'm')) => {
            params.get(1, 0).zip(params.get(2, 0)).map(|(col, row)| {
                Token::Mouse(MouseReport { code, released: last == b'm', at: position(col, row) })
            })
        }
        (Some(b'?'), Some(flags), b'u') if flags & 1 != 0 => Some(Token::KittyKeysOn),
        (Some(b'>'), Some(4), b'm') if params.get(1, 0) == Some(2) => Some(Token::ExtendedKeysOn),
        (Some(b'?'), _, b'c') => Some(Token::LastReply),
        // These are replies to queries, perhaps an earlier program's, and the end of a paste that timed out.
        (Some(b'?' | b'>'), _, b'u' | b'm' | b'c') | (None, Some(201), b'~') => Some(Token::Ignored),
        (Some(_), ..) => None,
        (None, None, last @ (b'I' | b'O')) => Some(Token::Focus(last == b'I')),
        (None, Some(200), b'~') => Some(Token::PasteStart),
        (None, Some(27), b'~') => modified_other_key(&params),
        (None, Some(_), b'u') => kitty::key(&params),
        (None, Some(number), b'~') => key_with(key_by_number(number), params.mods()),
        // rxvt puts the modifiers in the last byte.
        (None, Some(number), b'$') => key_with(key_by_number(number), Mods::SHIFT),
        (None, Some(number), b'^') => key_with(key_by_number(number), Mods::CTRL),
        (None, Some(number), b'@') => key_with(key_by_number(number), Mods::CTRL | Mods::SHIFT),
        (None, None, last @ b'a'..=b'd') => key_with(key_by_letter(last.to_ascii_uppercase()), Mods::SHIFT),
        (None, None | Some(1), b'Z') => {
            key_with(Some(Key::plain(Keysym::ISO_Left_Tab).into()), params.mods())
        }
        (None, None | Some(1), last) => key_with(key_by_letter(last), params.mods()),
        _ => None,
    };
    token_or_unknown(token, end + 1)
}

/// Parses what follows `ESC O`.
fn ss3(bytes: &[u8]) -> Parsed {
    let Some(end) = bytes.iter().take(MAX_LENGTH).position(|byte| !byte.is_ascii_digit() && *byte != b';')
    else {
        return if bytes.len() < MAX_LENGTH { Parsed::Incomplete } else { Parsed::Unknown };
    };
    let modifiers = bytes[..end].rsplit(|&byte| byte == b';').next().unwrap_or_default();
    let params = CsiParams::new(&[b"1;", modifiers].concat());
    let press = match bytes[end] {
        last @ b'a'..=b'd' => key_by_letter(last.to_ascii_uppercase()).map(|press| press.with(Mods::CTRL)),
        last => keypad(last).map(Press::from).or_else(|| key_by_letter(last)),
    };
    token_or_unknown(press.map(|press| params.key_token(press.with(params.mods()))), end + 1)
}

/// The keys of a DEC keypad in application mode, by their last byte.
pub fn keypad(last: u8) -> Option<Key> {
    Some(Key::plain(match last {
        b' ' => Keysym::KP_Space,
        b'X' => Keysym::KP_Equal,
        b'I' | b'M' | b'j'..=b'y' => Keysym::new(Keysym::KP_Space.raw() + u32::from(last) - 0x40),
        _ => return None,
    }))
}

/// The key of a sequence that ends in a letter, such as `CSI A`.
fn key_by_letter(last: u8) -> Option<Press> {
    let keysym = match last {
        b'A' => Keysym::Up,
        b'B' => Keysym::Down,
        b'C' => Keysym::Right,
        b'D' => Keysym::Left,
        b'E' => return Some(Press::from(Key::plain(Keysym::Begin)).or([Key::plain(Keysym::KP_Begin)])),
        b'F' => Keysym::End,
        b'H' => Keysym::Home,
        b'P'..=b'S' => Keysym::new(Keysym::F1.raw() + u32::from(last - b'P')),
        _ => return None,
    };
    Some(Key::plain(keysym).into())
}

/// The key of a sequence with a number, such as `CSI 2 ~`.
fn key_by_number(number: u32) -> Option<Press> {
    let first = match number {
        1 | 7 => Some(Keysym::Home),
        4 | 8 => Some(Keysym::End),
        11..=14 => Some(Keysym::new(Keysym::F1.raw() + number - 11)),
        28 => Some(Keysym::Help),
        29 => Some(Keysym::Menu),
        _ => functional_key(number),
    };
    let others = numbered_keys().filter(|(known, _)| *known == number).map(|(_, keysym)| keysym);
    let mut keys = first.into_iter().chain(others).map(Key::plain);
    let likeliest = keys.next()?;
    Some(Press::from(likeliest).or(keys))
}

/// A key in xterm's modifyOtherKeys form. The character has Shift applied already, and the fourth modifier is
/// Meta.
fn modified_other_key(params: &CsiParams) -> Option<Token> {
    let symbol = match params.get(2, 0)? {
        keysym @ 0xfe00..=0xffff => Keysym::new(keysym).into(),
        code => kitty::symbol(code)?,
    };
    let mut mods = params.mods();
    if mods.contains(Mods::SUPER) {
        mods = (mods - Mods::SUPER) | Mods::META;
    }
    if matches!(symbol, Symbol::Char(ch) if ch != ' ') && (symbol.cases().is_none() || mods == Mods::SHIFT) {
        mods -= Mods::SHIFT;
    }
    // Caps Lock must not turn C-c into C-S-c.
    let symbol = match symbol.cases() {
        Some((small, _)) if mods.contains(Mods::CTRL) => small.into(),
        _ => symbol,
    };
    Some(params.key_token(with_us_shift(Key::new(symbol, mods).into())))
}

/// Parses the reply to `OSC 10 ; ?` or `OSC 11 ; ?`, after its `ESC ]`.
fn color_report(bytes: &[u8]) -> Parsed {
    let may_start_with = |start: &[u8]| start.iter().zip(bytes).all(|(wanted, byte)| wanted == byte);
    let is_background = may_start_with(b"11;");
    if !is_background && !may_start_with(b"10;") {
        return Parsed::Unknown;
    }
    let Some(end) = bytes.iter().take(MAX_LENGTH).position(u8::is_ascii_control) else {
        return if bytes.len() < MAX_LENGTH { Parsed::Incomplete } else { Parsed::Unknown };
    };
    let length = match bytes[end..] {
        [ESC] if bytes.len() < MAX_LENGTH => return Parsed::Incomplete,
        [0x07, ..] => end + 1,
        [ESC, b'\\', ..] => end + 2,
        _ => return Parsed::Unknown,
    };
    let token = match bytes.get(3..end).and_then(|spec| parse_color(str::from_utf8(spec).ok()?)) {
        Some(rgb) if is_background => Token::Background(rgb),
        Some(rgb) => Token::Foreground(rgb),
        None => Token::Ignored,
    };
    Parsed::Token(token, length)
}
