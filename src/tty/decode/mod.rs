//! From a host terminal's bytes to keys, pastes and reports. Pure: the caller says when time is up.

mod capabilities;
mod csi;
mod kitty;
mod reach;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Bound;
use std::time::Duration;

pub use reach::Reach;

use super::Host;
use crate::emulator::Rgb;
use crate::keys::{Button, Detail, Key, Keysym, Mods, Press, Symbol};
use crate::protocol::{Input, Mouse, MouseAction, Position, Stroke};

const ESC: u8 = 0x1b;
const PASTE_END: &[u8] = b"\x1b[201~";
/// Past its first two bytes, a sequence is surely no typing, and can wait out a slow link.
const SEQUENCE_TIMEOUT: Duration = Duration::from_millis(500);
/// What follows a paste whose end was lost must not be swallowed for ever.
const PASTE_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Key {
        press: Press,
        detail: Detail,
    },
    Text(String),
    PasteStart,
    /// xterm's button code, and whether it is a release.
    Mouse(u32, bool, Position),
    Focus(bool),
    Color {
        background: bool,
        rgb: Rgb,
    },
    /// The host now sends C-i and its like as sequences.
    ExtendedKeysOn,
    KittyKeysOn,
    Release(u32, Mods),
    LastReply,
    Nothing,
}

impl From<Press> for Token {
    fn from(press: Press) -> Self {
        Self::Key { press, detail: Detail::default() }
    }
}

enum Parsed {
    /// With its length.
    Token(Token, usize),
    Incomplete,
    Unknown,
}

#[derive(Clone, Default)]
pub struct Decoder {
    table: BTreeMap<Vec<u8>, Press>,
    /// Whether the host puts modifiers inside a key's sequence. If not, Meta is an ESC before it.
    has_modifiers: bool,
    features: super::host::HostFeatures,
    extended_keys_on: bool,
    /// Whether the host has the kitty protocol, and so reports releases when it is asked to.
    has_releases: bool,
    /// Whether the host has been told that Num Lock is not to override the application keypad.
    pub ignores_num_lock: bool,
    /// Whether the answer to the last query is yet to come.
    pub awaits_replies: bool,
    buffer: Vec<u8>,
    /// How much of the buffer has been decoded.
    taken: usize,
    paste: Option<Vec<u8>>,
    last_button: Option<Button>,
}

impl Decoder {
    /// `rules` are the entries of `decode` tables. A later one wins, and one with no keys removes.
    pub fn new(host: &Host, rules: &[(Vec<u8>, Vec<Key>)]) -> Self {
        let mut decoder = Self::default();
        decoder.configure(host, rules);
        decoder
    }

    pub fn configure(&mut self, host: &Host, rules: &[(Vec<u8>, Vec<Key>)]) {
        self.features = host.features;
        self.extended_keys_on &= host.features.extended_keys;
        self.has_releases &= host.features.extended_keys;
        self.has_modifiers = host.description.string("kLFT") == Some(b"\x1b[1;2D");
        self.table = capabilities::table(host);
        for (bytes, keys) in rules {
            let Some(&first) = keys.first() else {
                self.table.remove(bytes);
                continue;
            };
            // Giving a key a name of its own leaves bindings under its usual name working.
            let usual = first.custom_name().and_then(|_| self.press_for(bytes));
            let usual = usual.iter().flat_map(Press::readings);
            self.table.insert(bytes.clone(), Press::from(first).or(keys.iter().copied().chain(usual)));
        }
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        self.buffer.drain(..std::mem::take(&mut self.taken));
        self.buffer.extend(bytes);
    }

    /// How long after the last byte to give up waiting for more, if any are awaited.
    pub fn timeout(&self, escape_timeout: Duration) -> Option<Duration> {
        match &self.buffer[self.taken..] {
            _ if self.paste.is_some() => Some(PASTE_TIMEOUT),
            [] => None,
            [ESC, b'[' | b']', _, ..] => Some(escape_timeout.max(SEQUENCE_TIMEOUT)),
            [0xc2..=0xff, ..] if self.features.utf8 => Some(escape_timeout.max(SEQUENCE_TIMEOUT)),
            _ => Some(escape_timeout),
        }
    }

    /// With `timed_out`, no more bytes are awaited.
    pub fn next(&mut self, timed_out: bool) -> Option<Input> {
        loop {
            if self.paste.is_some() {
                return self.continue_paste(timed_out);
            }
            let (token, length) = self.token(&self.buffer[self.taken..], timed_out)?;
            let bytes = self.taken..self.taken + length;
            self.taken = bytes.end;
            match token {
                Token::Key { press, mut detail } => {
                    // Without Num Lock, xterm's keypad sends arrows and the like instead of these.
                    let types_text = matches!(press.key.fallback().map(Key::symbol), Some(Symbol::Char(_)));
                    detail.num_lock |= self.ignores_num_lock && self.extended_keys_on && types_text;
                    detail.code = detail.code.filter(|_| self.has_releases);
                    let is_modifier =
                        matches!(press.key.symbol(), Symbol::Named(keysym) if keysym.is_modifier_key());
                    let stroke = Stroke { press, detail, host_bytes: self.buffer[bytes].into() };
                    return Some(if is_modifier { Input::Modifier(stroke) } else { Input::Key(stroke) });
                }
                Token::Release(code, mods) => return Some(Input::Release(code, mods)),
                Token::KittyKeysOn => (self.extended_keys_on, self.has_releases) = (true, true),
                Token::Text(text) => return Some(Input::Text(text)),
                Token::Focus(focused) => return Some(Input::Focus(focused)),
                Token::Color { background: false, rgb } => return Some(Input::Foreground(rgb)),
                Token::Color { background: true, rgb } => return Some(Input::Background(rgb)),
                Token::Mouse(code, released, at) => {
                    if let Some(mouse) = self.mouse(code, released, at) {
                        return Some(Input::Mouse(mouse));
                    }
                }
                Token::PasteStart => self.paste = Some(Vec::new()),
                Token::ExtendedKeysOn => self.extended_keys_on = true,
                Token::LastReply => self.awaits_replies = false,
                Token::Nothing => {}
            }
        }
    }

    fn continue_paste(&mut self, timed_out: bool) -> Option<Input> {
        let rest = &self.buffer[self.taken..];
        let end = memchr::memmem::find(rest, PASTE_END);
        // The last few bytes may be the start of the end.
        let length =
            end.unwrap_or(if timed_out { rest.len() } else { rest.len().saturating_sub(PASTE_END.len()) });
        self.paste.as_mut()?.extend(&rest[..length]);
        self.taken += length + end.map_or(0, |_| PASTE_END.len());
        let bytes = self.paste.take_if(|_| end.is_some() || timed_out)?;
        let latin1 = |bytes: Vec<u8>| bytes.into_iter().map(char::from).collect();
        Some(Input::Paste(String::from_utf8(bytes).unwrap_or_else(|error| match self.features.utf8 {
            true => String::from_utf8_lossy(error.as_bytes()).into(),
            false => latin1(error.into_bytes()),
        })))
    }

    /// The key that is exactly these bytes.
    fn press_for(&self, bytes: &[u8]) -> Option<Press> {
        match self.token(bytes, true)? {
            (Token::Key { press, .. }, length) if length == bytes.len() => Some(press),
            _ => None,
        }
    }

    /// The token at the start of `bytes` and its length, or `None` while more may come.
    fn token(&self, bytes: &[u8], timed_out: bool) -> Option<(Token, usize)> {
        let escape = || Some((self.character('\x1b').into(), 1));
        match (self.sequence(bytes, timed_out), bytes) {
            (Parsed::Token(token, length), _) => Some((token, length)),
            (Parsed::Incomplete, _) => None,
            (Parsed::Unknown, [ESC, rest @ ..]) => {
                let after = match (self.sequence(rest, timed_out), rest) {
                    (Parsed::Unknown, [] | [ESC, ..]) => return escape(),
                    (Parsed::Token(..), [ESC, ..]) if self.has_modifiers => return escape(),
                    (Parsed::Token(token, length), _) => (token, length),
                    (Parsed::Incomplete, _) => return None,
                    (Parsed::Unknown, _) => self.text(rest, timed_out)?,
                };
                match after {
                    (Token::Key { press, .. }, length) if !press.key.mods().contains(Mods::META) => {
                        let detail = Detail { after_escape: true, ..Detail::default() };
                        Some((
                            Token::Key { press: with_us_shift(press.with(Mods::META)), detail },
                            1 + length,
                        ))
                    }
                    _ => escape(),
                }
            }
            (Parsed::Unknown, _) => self.text(bytes, timed_out),
        }
    }

    /// The longer of an entry of the table and a standard sequence.
    fn sequence(&self, bytes: &[u8], timed_out: bool) -> Parsed {
        let mut longer = self.table.range::<[u8], _>((Bound::Excluded(bytes), Bound::Unbounded));
        let standard = csi::parse(bytes, self.features.mouse);
        let may_grow = bytes.is_empty()
            || matches!(standard, Parsed::Incomplete)
            || longer.next().is_some_and(|(known, _)| known.starts_with(bytes));
        let listed = (1..=bytes.len().min(csi::MAX_LENGTH))
            .rev()
            .find_map(|length| Some((self.table.get(&bytes[..length])?, length)));
        match (listed, standard) {
            _ if may_grow && !timed_out => Parsed::Incomplete,
            (listed, Parsed::Token(token, length)) if listed.is_none_or(|(_, listed)| listed < length) => {
                Parsed::Token(token, length)
            }
            (Some((press, length)), _) => Parsed::Token(press.clone().into(), length),
            (None, _) => Parsed::Unknown,
        }
    }

    /// A byte that is not UTF-8 is taken as Latin-1.
    fn text(&self, bytes: &[u8], timed_out: bool) -> Option<(Token, usize)> {
        let start = &bytes[..bytes.len().min(4)];
        let (ch, length) = match start.utf8_chunks().next()?.valid().chars().next() {
            Some(ch) => (ch, ch.len_utf8()),
            None if !timed_out && str::from_utf8(start).is_err_and(|error| error.error_len().is_none()) => {
                return None;
            }
            None => (start[0].into(), 1),
        };
        Some((self.character(ch).into(), length))
    }

    fn character(&self, ch: char) -> Press {
        let press = Press::from(Key::typing(ch));
        if self.extended_keys_on && ch != '\x08' { press } else { press.or(other_readings(ch)) }
    }

    fn mouse(&mut self, code: u32, released: bool, at: Position) -> Option<Mouse> {
        let bits = [(4, Mods::SHIFT), (8, Mods::META), (16, Mods::CTRL)];
        let mods = bits.into_iter().filter(|(bit, _)| code & bit != 0).map(|(_, mods)| mods).collect();
        let action = match Button::from_code(code & !0b11_1100) {
            _ if code & 32 != 0 => MouseAction::Move,
            Some(button) if released => MouseAction::Release(button),
            Some(button) if button.is_wheel() => MouseAction::Press(button),
            Some(button) => MouseAction::Press(*self.last_button.insert(button)),
            // The older encoding does not say which button was released.
            None => MouseAction::Release(self.last_button.take()?),
        };
        Some(Mouse { action, at, mods })
    }
}

/// A host that sends `M-@` does not say that it is `M-S-2`.
fn with_us_shift(press: Press) -> Press {
    let as_chord = press.key.as_us_chord().filter(|_| !press.key.mods().is_empty());
    press.or(as_chord)
}

/// The other chords that send a control character. Those with digits are left out: a binding of C-3 that
/// was meant for the window must not take Escape.
fn other_readings(ch: char) -> Vec<Key> {
    let control = |ch| vec![Key::new(ch, Mods::CTRL)];
    match ch {
        '\0' => control('@'),
        '\x08' => vec![Key::new(Keysym::BackSpace, Mods::CTRL)],
        '\t' => control('i'),
        '\r' => control('m'),
        '\x1b' => control('['),
        '\x1f' => control('/'),
        _ => Vec::new(),
    }
}
