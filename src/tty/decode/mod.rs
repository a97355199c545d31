//! From a host terminal's bytes to keys, pastes and reports. The decoder reads no clock: its
//! caller says when a timeout has passed.

mod capabilities;
mod csi;
mod kitty;
mod support;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Bound;
use std::time::Duration;

pub use support::KeySupport;

use super::host::{Host, HostFeatures};
use crate::emulator::Rgb;
use crate::keys::{Button, Detail, Key, Keysym, Mods, Press, Symbol, Tables};
use crate::protocol::{Input, Mouse, MouseAction, Position, Stroke};

const ESC: u8 = 0x1b;
const PASTE_END: &[u8] = b"\x1b[201~";
/// Past its first two bytes a sequence is surely not being typed, so it can wait out a slow connection.
const SEQUENCE_TIMEOUT: Duration = Duration::from_millis(500);
/// What follows a paste whose end was lost must not be swallowed for ever.
const PASTE_TIMEOUT: Duration = Duration::from_secs(5);

/// What one sequence or character from the host means. Some tokens only change the decoder's state.
#[derive(Clone, Debug, PartialEq)]
enum Token {
    Key {
        press: Press,
        detail: Detail,
    },
    Release {
        code: u32,
        mods: Mods,
    },
    Text(String),
    PasteStart,
    Mouse(MouseReport),
    Focus(bool),
    Foreground(Rgb),
    Background(Rgb),
    /// The host now sends C-i and its like as sequences.
    ExtendedKeysOn,
    /// The host has accepted the kitty keyboard protocol.
    KittyKeysOn,
    /// The host has answered the last of the queries.
    LastReply,
    /// The sequence is known, and means nothing to Keycap.
    Ignored,
}

/// A mouse event as xterm encodes it.
#[derive(Clone, Copy, Debug, PartialEq)]
struct MouseReport {
    /// The button, with bits for the modifiers and for motion.
    code: u32,
    released: bool,
    at: Position,
}

impl From<Press> for Token {
    fn from(press: Press) -> Self {
        Self::Key { press, detail: Detail::default() }
    }
}

/// What some bytes start with.
enum Parsed {
    /// A token, and how many bytes it took.
    Token(Token, usize),
    Incomplete,
    Unknown,
}

/// Turns a host's bytes into [`Input`]. It owns the table of the host's keys, the bytes that are not decoded
/// yet, and what the host has said about its key protocols.
#[derive(Clone, Default)]
pub struct Decoder {
    table: BTreeMap<Vec<u8>, Press>,
    /// Whether the host puts modifiers inside a key's sequence. If not, Meta is an ESC before it.
    has_modifiers: bool,
    features: HostFeatures,
    extended_keys_on: bool,
    /// Whether the host has the kitty protocol, and so reports releases when it is asked to.
    has_releases: bool,
    /// Whether the host has been told that Num Lock is not to override the application keypad.
    pub ignores_num_lock: bool,
    /// Whether the reply to the last query is yet to come.
    pub awaits_replies: bool,
    buffer: Vec<u8>,
    /// How much of the buffer has been decoded.
    consumed: usize,
    /// The text so far of a paste that has not ended.
    paste: Option<Vec<u8>>,
    last_button: Option<Button>,
}

impl Decoder {
    pub fn new(host: &Host, tables: &Tables) -> Self {
        let mut decoder = Self::default();
        decoder.configure(host, tables);
        decoder
    }

    /// Of the entries of `decode` tables, a later one wins, and one with no keys removes.
    pub fn configure(&mut self, host: &Host, tables: &Tables) {
        self.features = host.features;
        self.extended_keys_on &= host.features.extended_keys;
        self.has_releases &= host.features.extended_keys;
        self.has_modifiers = host.description.string("kLFT") == Some(b"\x1b[1;2D");
        self.table = capabilities::table(host);
        for (bytes, keys) in &tables.decode {
            let Some(&first) = keys.first() else {
                self.table.remove(bytes);
                continue;
            };
            // Giving a key a name of its own leaves bindings under its usual name working.
            let usual = first.custom_name().and_then(|_| self.press_for(bytes));
            let usual = usual.iter().flat_map(Press::readings);
            self.table.insert(bytes.clone(), Press::from(first).or(keys.iter().copied().chain(usual)));
        }
        for &bytes in &tables.spelled {
            // The key keeps its usual name, for wherever the entry does not apply.
            let spelled = Key::plain(Symbol::Bytes(bytes));
            let press = self.press_for(bytes.as_slice()).unwrap_or(spelled.into());
            self.table.insert(bytes.as_slice().into(), press.or([spelled]));
        }
    }

    /// Whether the host has shown that it tells chords such as C-S-space from the plainer ones.
    pub fn has_extended_keys(&self) -> bool {
        self.extended_keys_on
    }

    /// Forgets what the host has said about its key protocols, until it is asked again.
    pub fn forget_replies(&mut self) {
        self.extended_keys_on = false;
        self.has_releases = false;
    }

    pub fn feed(&mut self, bytes: &[u8]) {
        self.buffer.drain(..self.consumed);
        self.consumed = 0;
        self.buffer.extend(bytes);
    }

    /// How long after the last byte to give up waiting for more, if any are awaited.
    pub fn timeout(&self, escape_timeout: Duration) -> Option<Duration> {
        match &self.buffer[self.consumed..] {
            _ if self.paste.is_some() => Some(PASTE_TIMEOUT),
            [] => None,
            [ESC, b'[' | b']', _, ..] => Some(escape_timeout.max(SEQUENCE_TIMEOUT)),
            [0xc2..=0xff, ..] if self.features.utf8 => Some(escape_timeout.max(SEQUENCE_TIMEOUT)),
            _ => Some(escape_timeout),
        }
    }

    /// Returns the next input that is complete. With `timed_out`, no more bytes are awaited.
    pub fn next(&mut self, timed_out: bool) -> Option<Input> {
        loop {
            if self.paste.is_some() {
                return self.continue_paste(timed_out);
            }
            let (token, length) = self.token(&self.buffer[self.consumed..], timed_out)?;
            let bytes = self.consumed..self.consumed + length;
            self.consumed = bytes.end;
            match token {
                Token::Key { press, detail } => {
                    let host_bytes = self.buffer[bytes].into();
                    return Some(self.key_input(Stroke { press, detail, host_bytes }));
                }
                Token::Release { code, mods } => return Some(Input::Release(code, mods)),
                Token::Text(text) => return Some(Input::Text(text)),
                Token::Focus(focused) => return Some(Input::Focus(focused)),
                Token::Foreground(rgb) => return Some(Input::Foreground(rgb)),
                Token::Background(rgb) => return Some(Input::Background(rgb)),
                Token::Mouse(report) => {
                    if let Some(mouse) = self.mouse(report) {
                        return Some(Input::Mouse(mouse));
                    }
                }
                Token::PasteStart => self.paste = Some(Vec::new()),
                Token::ExtendedKeysOn => self.extended_keys_on = true,
                Token::KittyKeysOn => {
                    self.extended_keys_on = true;
                    self.has_releases = true;
                }
                Token::LastReply => self.awaits_replies = false,
                Token::Ignored => {}
            }
        }
    }

    /// Completes a stroke with what the host's modes imply.
    fn key_input(&self, mut stroke: Stroke) -> Input {
        let key = stroke.press.key;
        // Without Num Lock, xterm's keypad sends arrows and the like instead of the keys that type text.
        let types_text = matches!(key.fallback().map(Key::symbol), Some(Symbol::Char(_)));
        if self.ignores_num_lock && self.extended_keys_on && types_text {
            stroke.detail.num_lock = true;
        }
        if !self.has_releases {
            stroke.detail.code = None;
        }
        match key.symbol() {
            Symbol::Named(keysym) if keysym.is_modifier_key() => Input::Modifier(stroke),
            _ => Input::Key(stroke),
        }
    }

    /// Moves what has come into the paste, and returns the paste if it has ended.
    fn continue_paste(&mut self, timed_out: bool) -> Option<Input> {
        let rest = &self.buffer[self.consumed..];
        let end = memchr::memmem::find(rest, PASTE_END);
        let length = match end {
            Some(end) => end,
            None if timed_out => rest.len(),
            // The last few bytes may be the start of the end marker.
            None => rest.len().saturating_sub(PASTE_END.len()),
        };
        self.paste.as_mut()?.extend(&rest[..length]);
        self.consumed += length;
        if end.is_some() {
            self.consumed += PASTE_END.len();
        } else if !timed_out {
            return None;
        }
        let text = match String::from_utf8(self.paste.take()?) {
            Ok(text) => text,
            Err(error) if self.features.utf8 => String::from_utf8_lossy(error.as_bytes()).into(),
            // A host without UTF-8 is taken to send Latin-1.
            Err(error) => error.into_bytes().into_iter().map(char::from).collect(),
        };
        Some(Input::Paste(text))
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
        match (self.sequence(bytes, timed_out), bytes) {
            (Parsed::Token(token, length), _) => Some((token, length)),
            (Parsed::Incomplete, _) => None,
            (Parsed::Unknown, [ESC, rest @ ..]) => self.after_escape(rest, timed_out),
            (Parsed::Unknown, _) => self.character_token(bytes, timed_out),
        }
    }

    /// An ESC that starts no sequence is Meta on the key that `rest` starts with, or else the Escape key. The
    /// length counts the ESC.
    fn after_escape(&self, rest: &[u8], timed_out: bool) -> Option<(Token, usize)> {
        let escape_key = || Some((self.character('\x1b').into(), 1));
        let (token, length) = match (self.sequence(rest, timed_out), rest) {
            (Parsed::Unknown, [] | [ESC, ..]) => return escape_key(),
            // Such a host would have put Meta inside the sequence.
            (Parsed::Token(..), [ESC, ..]) if self.has_modifiers => return escape_key(),
            (Parsed::Token(token, length), _) => (token, length),
            (Parsed::Incomplete, _) => return None,
            (Parsed::Unknown, _) => self.character_token(rest, timed_out)?,
        };
        match token {
            Token::Key { press, .. } if !press.key.mods().contains(Mods::META) => {
                let press = with_us_shift(press.with(Mods::META));
                let detail = Detail { after_escape: true, ..Detail::default() };
                Some((Token::Key { press, detail }, 1 + length))
            }
            _ => escape_key(),
        }
    }

    /// The longer of an entry of the table and a standard sequence. The table wins a tie.
    fn sequence(&self, bytes: &[u8], timed_out: bool) -> Parsed {
        let standard = csi::parse(bytes, self.features.mouse);
        let may_grow =
            bytes.is_empty() || matches!(standard, Parsed::Incomplete) || self.starts_longer_entry(bytes);
        if may_grow && !timed_out {
            return Parsed::Incomplete;
        }
        let entry = self.longest_entry(bytes);
        if let Parsed::Token(token, length) = standard
            && entry.is_none_or(|(_, entry_length)| entry_length < length)
        {
            return Parsed::Token(token, length);
        }
        match entry {
            Some((press, length)) => Parsed::Token(press.clone().into(), length),
            None => Parsed::Unknown,
        }
    }

    fn starts_longer_entry(&self, bytes: &[u8]) -> bool {
        let following = self.table.range::<[u8], _>((Bound::Excluded(bytes), Bound::Unbounded)).next();
        following.is_some_and(|(entry, _)| entry.starts_with(bytes))
    }

    /// The longest entry of the table that `bytes` start with, and its length.
    fn longest_entry(&self, bytes: &[u8]) -> Option<(&Press, usize)> {
        let longest = bytes.len().min(csi::MAX_LENGTH);
        (1..=longest).rev().find_map(|length| Some((self.table.get(&bytes[..length])?, length)))
    }

    /// The character at the start of `bytes`. A byte that is not UTF-8 is taken as Latin-1.
    fn character_token(&self, bytes: &[u8], timed_out: bool) -> Option<(Token, usize)> {
        let start = &bytes[..bytes.len().min(4)];
        if let Some(ch) = start.utf8_chunks().next()?.valid().chars().next() {
            return Some((self.character(ch).into(), ch.len_utf8()));
        }
        let is_unfinished = str::from_utf8(start).is_err_and(|error| error.error_len().is_none());
        if is_unfinished && !timed_out {
            return None;
        }
        Some((self.character(start[0].into()).into(), 1))
    }

    fn character(&self, ch: char) -> Press {
        let press = Press::from(Key::typing(ch));
        if self.extended_keys_on && ch != '\x08' { press } else { press.or(other_readings(ch)) }
    }

    fn mouse(&mut self, MouseReport { code, released, at }: MouseReport) -> Option<Mouse> {
        const MODIFIER_BITS: [(u32, Mods); 3] = [(4, Mods::SHIFT), (8, Mods::META), (16, Mods::CTRL)];
        const MOTION_BIT: u32 = 32;
        const NOT_BUTTON_BITS: u32 = 4 | 8 | 16 | MOTION_BIT;

        let mods =
            MODIFIER_BITS.into_iter().filter(|(bit, _)| code & bit != 0).map(|(_, mods)| mods).collect();
        let action = match Button::from_code(code & !NOT_BUTTON_BITS) {
            _ if code & MOTION_BIT != 0 => MouseAction::Move,
            Some(button) if released => MouseAction::Release(button),
            Some(button) if button.is_wheel() => MouseAction::Press(button),
            Some(button) => {
                self.last_button = Some(button);
                MouseAction::Press(button)
            }
            // The X10 encoding does not say which button was released.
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
