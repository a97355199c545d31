//! Entries that spell out what a host terminal sends for a key, such as `ESC O P`.
//!
//! Such a run of keys is read as one key. A decoder adds that key to the readings of a press that has those
//! bytes. So no table ever holds Escape back for it, and a window, which has no bytes, never sees it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Key, KeyNameError, Keysym, Mods, Symbol, parse_keys};

const ESC: u8 = 0x1b;

/// What a host sends for one press. It is held in place, so that a key stays `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Vec<u8>", into = "Vec<u8>")]
pub struct HostBytes {
    bytes: [u8; Self::MAX_LENGTH],
    length: u8,
}

impl HostBytes {
    const MAX_LENGTH: usize = 30;

    fn new(written: &[u8]) -> Option<Self> {
        let mut bytes = [0; Self::MAX_LENGTH];
        bytes.get_mut(..written.len())?.copy_from_slice(written);
        Some(Self { bytes, length: written.len() as u8 })
    }

    pub fn as_slice(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }
}

impl TryFrom<Vec<u8>> for HostBytes {
    type Error = &'static str;

    fn try_from(bytes: Vec<u8>) -> Result<Self, Self::Error> {
        Self::new(&bytes).filter(|_| !bytes.is_empty()).ok_or("not the bytes of a key")
    }
}

impl From<HostBytes> for Vec<u8> {
    fn from(bytes: HostBytes) -> Self {
        bytes.as_slice().into()
    }
}

impl fmt::Display for HostBytes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let word = |&byte: &u8| if byte == ESC { "ESC".into() } else { Key::typing(byte.into()).to_string() };
        formatter.pad(&self.as_slice().iter().map(word).collect::<Vec<_>>().join(" "))
    }
}

/// Which runs of keys stand for a host's bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ByteRuns {
    /// Only Escape with the rest of a CSI or SS3 sequence does, which nobody would type by hand.
    ControlSequences,
    /// So does all that follows the word `ESC`.
    AnyEscape,
}

/// Reads the keys to the left of an entry's `=`. Each run that spells a host's bytes becomes one key.
pub fn parse_entry_keys(text: &str, runs: ByteRuns) -> Result<Vec<Key>, KeyNameError> {
    let keys = parse_keys(text)?;
    let words: Vec<&str> = text.split_whitespace().collect();
    let mut folded = Vec::new();
    let mut index = 0;
    while let Some(&key) = keys.get(index) {
        let is_byte_name = matches!(words.get(index), Some(&("ESC" | "^[")));
        let (key, length) = leading_run(&keys[index..], is_byte_name, runs).unwrap_or((key, 1));
        folded.push(key);
        index += length;
    }
    Ok(folded)
}

/// The key for the bytes that the first of `keys` spell, and how many keys that takes.
fn leading_run(keys: &[Key], is_byte_name: bool, runs: ByteRuns) -> Option<(Key, usize)> {
    let bytes = leading_escape(keys)?;
    let takes_all = runs == ByteRuns::AnyEscape && is_byte_name && bytes.iter().any(|&byte| byte != ESC);
    let length = control_sequence_length(&bytes).or(takes_all.then_some(bytes.len()))?;
    Some((key_for(&bytes[..length])?, length))
}

/// Makes one key of each run of `keys` that starts with Escape and is among the `known` sequences.
pub fn fold_known(mut keys: &[Key], known: &[&[u8]]) -> Vec<Key> {
    let mut folded = Vec::new();
    while let Some(&first) = keys.first() {
        let bytes = leading_escape(keys).unwrap_or_default();
        let longest =
            known.iter().filter(|it| it.len() > 1 && bytes.starts_with(it)).max_by_key(|it| it.len());
        let run = longest.and_then(|bytes| Some((key_for(bytes)?, bytes.len())));
        let (key, length) = run.unwrap_or((first, 1));
        folded.push(key);
        keys = &keys[length..];
    }
    folded
}

/// The key for a whole control sequence whose ESC is written as Meta, as in `M-O P`.
pub fn from_meta_sequence(keys: &[Key]) -> Option<Key> {
    let (first, rest) = keys.split_first().filter(|(first, _)| first.mods().contains(Mods::META))?;
    let start = [Key::plain(Keysym::Escape), Key::new(first.symbol(), first.mods() - Mods::META)];
    let spelled = [&start, rest].concat();
    let (key, length) = leading_run(&spelled, false, ByteRuns::ControlSequences)?;
    (length == spelled.len()).then_some(key)
}

fn key_for(bytes: &[u8]) -> Option<Key> {
    HostBytes::new(bytes).map(|bytes| Key::plain(Symbol::Bytes(bytes)))
}

/// The ASCII that `keys` start with, if the first of them is Escape.
fn leading_escape(keys: &[Key]) -> Option<Vec<u8>> {
    let is_escape = keys.first() == Some(&Key::plain(Keysym::Escape));
    is_escape.then(|| keys.iter().map_while(|&key| byte_of(key)).collect())
}

/// The ASCII character that is this key.
fn byte_of(key: Key) -> Option<u8> {
    (0..0x80).find(|&byte| Key::typing(byte.into()) == key)
}

/// The length of the whole CSI or SS3 sequence that `bytes` start with.
fn control_sequence_length(bytes: &[u8]) -> Option<usize> {
    let introducer = match bytes {
        // rxvt puts a second ESC in front for Meta.
        [ESC, ESC, b'[' | b'O', ..] => 3,
        // The Linux console's first five function keys have a second bracket.
        [ESC, b'[', b'[', _, ..] => 3,
        [ESC, b'[' | b'O', ..] => 2,
        _ => return None,
    };
    let parameters = bytes[introducer..].iter().position(|byte| !(b'0'..=b'?').contains(byte))?;
    Some(introducer + parameters + 1)
}
