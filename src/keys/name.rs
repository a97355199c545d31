//! Reading and printing the names of keys.

use std::fmt;
use std::str::FromStr;

use super::{
    Click, CustomName, Key, Mods, Symbol, keysyms, mask_words, nearest, nearest_key, nearest_or, real_key,
    respell,
};

/// This name stands for each key in the option `keys.prefix`.
pub const PREFIX: &str = "prefix";

/// The modifiers as Keycap prints them.
const LETTERS: [(&str, Mods); 5] =
    [("C-", Mods::CTRL), ("M-", Mods::META), ("S-", Mods::SHIFT), ("s-", Mods::SUPER), ("H-", Mods::HYPER)];
/// These are read as well, and never printed.
const OTHER_LETTERS: [(&str, Mods); 3] = [("c-", Mods::CTRL), ("m-", Mods::META), ("A-", Mods::META)];
/// Keycap prints the first word for each modifier.
const WORDS: [(&str, Mods); 11] = [
    ("ctrl", Mods::CTRL),
    ("meta", Mods::META),
    ("shift", Mods::SHIFT),
    ("super", Mods::SUPER),
    ("hyper", Mods::HYPER),
    ("lock", Mods::LOCK),
    ("control", Mods::CTRL),
    ("alt", Mods::META),
    ("ctl", Mods::CTRL),
    ("cmd", Mods::SUPER),
    ("win", Mods::SUPER),
];

/// Keys that terminfo has and X lacks, besides `f0` and `f36` to `f63`.
pub(super) const TERMINFO_NAMES: &str = "clear-all-tabs clear-tab close copy create eic eol eos exit home-down mark \
    message move open previous reference refresh replace resume save scroll-backward scroll-forward set-tab suspend";

/// Why some text is not the name of a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum KeyNameError {
    #[error("a key's name is missing")]
    Missing,
    #[error("`{written}` is not UTF-8")]
    NotUtf8 { written: String },
    #[error("`{written}` has an {source}")]
    Modifier { written: String, source: UnknownModifier },
    #[error("`{written}` has an incomplete chord")]
    IncompleteChord { written: String },
    #[error("`{written}` is not a key; {}", nearest_or(.nearest, "`keycap keys` shows what a key is called"))]
    Unknown { written: String, nearest: Option<String> },
    #[error("`{written}` is not how Keycap spells keys; write `{ours}`")]
    OtherSpelling { written: String, ours: String },
    #[error("`{written}` is not a key; put spaces between the keys of a sequence")]
    MissingSpaces { written: String },
}

/// A word that names no modifier.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown modifier `{word}`; {}", self.advice())]
pub struct UnknownModifier {
    word: String,
}

impl UnknownModifier {
    fn advice(&self) -> String {
        if let Some(words) = self.word.parse().ok().and_then(mask_words).filter(|words| !words.is_empty()) {
            return format!("in place of a bit mask, write `{}`", words.join(" "));
        }
        let all: Vec<&str> = modifier_words(Mods::all()).collect();
        let nearest = nearest(&self.word, WORDS.map(|(name, _)| name));
        nearest_or(&nearest, &format!("the modifiers are {}", all.join(", ")))
    }
}

impl fmt::Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mods: String =
            LETTERS.iter().filter(|(_, it)| self.mods().contains(*it)).map(|(letter, _)| *letter).collect();
        let name = match self.symbol() {
            Symbol::Char(' ') => "space".into(),
            Symbol::Char(ch) if ch.is_control() || ch.is_whitespace() => format!("U+{:04X}", u32::from(ch)),
            Symbol::Char(ch) => ch.into(),
            Symbol::Named(keysym) => keysyms::name(keysym),
            Symbol::Custom(name) => name.as_str().into(),
            Symbol::Mouse(click) => click.to_string(),
            Symbol::Bytes(bytes) => bytes.to_string(),
        };
        formatter.pad(&(mods + &name))
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl FromStr for Key {
    type Err = KeyNameError;

    /// A word that is no keysym reads as a custom name. Only the config knows if anything produces it.
    fn from_str(written: &str) -> Result<Self, KeyNameError> {
        let key = read_key(written).map_err(|rest| not_a_key(written, rest))?;
        Ok(real_key(key).unwrap_or(key))
    }
}

/// Reads one key, and leaves an alias as a custom name. The error is what follows the modifiers.
pub(super) fn read_key(written: &str) -> Result<Key, &str> {
    let mut rest = written;
    let mut mods = Mods::empty();
    let mut in_words = false;
    loop {
        if let Some(inner) = inside_angle_brackets(rest) {
            rest = inner;
        } else if let Some((modifier, after)) = letter_modifier(rest) {
            mods |= modifier;
            rest = after;
        } else if let Some((modifier, after)) = word_modifier(rest) {
            mods |= modifier;
            rest = after;
            in_words = true;
        } else {
            break;
        }
    }
    let key = match *rest.as_bytes() {
        // `Ctrl+C` is how a keyboard is labelled, and means no Shift.
        [letter] if in_words => Some(Key::typing(letter.to_ascii_lowercase().into())),
        [b'^', control @ (b'?'..=b'_' | b'a'..=b'z')] => {
            Some(Key::typing((control.to_ascii_uppercase() ^ 0x40).into()))
        }
        _ => unmodified(rest),
    };
    key.map(|key| key.with(mods)).ok_or(rest)
}

/// Emacs writes `f1` as `<f1>`.
fn inside_angle_brackets(text: &str) -> Option<&str> {
    text.strip_prefix('<')?.strip_suffix('>').filter(|inner| !inner.is_empty())
}

/// Splits a modifier such as `C-` from the start of `text`, if something follows it.
fn letter_modifier(text: &str) -> Option<(Mods, &str)> {
    for (letter, mods) in LETTERS.into_iter().chain(OTHER_LETTERS) {
        if let Some(rest) = text.strip_prefix(letter)
            && !rest.is_empty()
        {
            return Some((mods, rest));
        }
    }
    None
}

/// Splits a modifier such as `ctrl+` from the start of `text`, if something follows it.
fn word_modifier(text: &str) -> Option<(Mods, &str)> {
    let (word, rest) = text.split_once(['+', '-'])?;
    // No chord has Lock in it, and `lock-screen` is a fine name to invent.
    let mods = parse_modifier(word).ok().filter(|mods| *mods != Mods::LOCK)?;
    // `shift-l` is the left Shift key, while `shift-a` is a chord.
    if rest.is_empty() || keysyms::look_up(text).is_some() {
        return None;
    }
    Some((mods, rest))
}

/// The usual spelling of a name, since people also type capitals, and `_` for `-`.
pub fn canonical(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}

/// Reads the name of a key that has no modifiers.
fn unmodified(name: &str) -> Option<Key> {
    match name {
        // These are Emacs's names for two characters, and not for the keys with those labels.
        "DEL" => return Some(Key::typing('\x7f')),
        "LFD" => return Some(Key::typing('\n')),
        // This is what is left of a byte in another encoding.
        "\u{fffd}" => return None,
        _ => {}
    }
    if name.chars().count() == 1 {
        return name.chars().next().map(Key::typing);
    }
    if let Some(keysym) = keysyms::look_up(name) {
        return Some(Key::plain(keysym));
    }
    if let Some(click) = Click::named(&canonical(name)) {
        return Some(Key::plain(Symbol::Mouse(click)));
    }
    // `xC-s` is what is left of `C-xC-s`, which is two chords with no space between them.
    if name.get(1..).is_some_and(|rest| LETTERS.iter().any(|(letter, _)| rest.starts_with(letter))) {
        return None;
    }
    code_point(name).map(Key::typing).or_else(|| custom_key(name))
}

/// Reads a name such as `U+20AC`.
fn code_point(name: &str) -> Option<char> {
    let digits = name.strip_prefix(['U', 'u'])?.trim_start_matches('+');
    if digits.len() < 4 {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

fn custom_key(name: &str) -> Option<Key> {
    let canonical = canonical(name);
    let key = Key::plain(Symbol::Custom(CustomName::new(&canonical)?));
    // `s_x` is refused, since it would be printed as `s-x`, which is a chord.
    let reads_back = canonical == name || read_key(&canonical) == Ok(key);
    reads_back.then_some(key)
}

/// Finds the likeliest mistake in `written`. `rest` is what follows its modifiers.
fn not_a_key(written: &str, rest: &str) -> KeyNameError {
    let written = written.to_owned();
    if rest.is_empty() {
        return KeyNameError::Missing;
    }
    if rest.contains(char::REPLACEMENT_CHARACTER) {
        return KeyNameError::NotUtf8 { written };
    }
    if let Some(error) = other_spelling(&written) {
        return error;
    }
    if let Some((word, _)) = rest.split_once('+')
        && word.len() > 2
    {
        return match parse_modifier(word) {
            Ok(_) => KeyNameError::IncompleteChord { written },
            Err(source) => KeyNameError::Modifier { written, source },
        };
    }
    if rest.contains(|ch: char| ch.is_ascii_alphabetic()) && rest.get(2..3) != Some("-") {
        return KeyNameError::Unknown { written, nearest: nearest_key(rest, &[]) };
    }
    KeyNameError::MissingSpaces { written }
}

fn other_spelling(written: &str) -> Option<KeyNameError> {
    let ours = respell(written)?;
    Some(KeyNameError::OtherSpelling { written: written.into(), ours })
}

pub fn parse_modifier(word: &str) -> Result<Mods, UnknownModifier> {
    match WORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
        Some((_, mods)) => Ok(*mods),
        None => Err(UnknownModifier { word: word.into() }),
    }
}

pub(super) fn modifier_words(mods: Mods) -> impl Iterator<Item = &'static str> {
    mods.iter().filter_map(|modifier| WORDS.iter().find(|(_, it)| *it == modifier)).map(|(word, _)| *word)
}

/// Reads one or more keys with spaces between them. A space by itself is the space key.
pub fn parse_keys(text: &str) -> Result<Vec<Key>, KeyNameError> {
    Ok(parse_as_written(text)?.into_iter().map(|key| real_key(key).unwrap_or(key)).collect())
}

/// Like [`parse_keys`], but an alias such as `caps` stays a custom name, since a config may have invented it.
pub fn parse_as_written(text: &str) -> Result<Vec<Key>, KeyNameError> {
    let words: Vec<&str> =
        if text.chars().count() <= 1 { vec![text] } else { text.split_whitespace().collect() };
    let mut keys = Vec::new();
    for word in words {
        keys.push(
            read_key(word).map_err(|rest| other_spelling(text).unwrap_or_else(|| not_a_key(word, rest)))?,
        );
    }
    if keys.is_empty() { Err(KeyNameError::Missing) } else { Ok(keys) }
}

/// Writes keys in the form that [`parse_keys`] reads.
pub fn spell(keys: &[Key]) -> String {
    keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" ")
}

/// Whether a name that X lacks is known without any table or profile.
pub fn is_standard(name: CustomName) -> bool {
    let name = name.as_str();
    name == PREFIX
        || TERMINFO_NAMES.split(' ').any(|known| known == name)
        || [0].into_iter().chain(36..=63).any(|number| name == format!("f{number}"))
}
