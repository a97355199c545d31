//! The encodings in which programs exchange text.

use std::cell::OnceCell;
use std::sync::Arc;

/// Compound Text starts as Latin-1, and holds any other character between these.
const BEGIN_UTF8: &[u8] = b"\x1b%G";
const END_UTF8: &[u8] = b"\x1b%@";
/// These select the two halves of Latin-1, and mark the direction of writing. None changes the text.
const NEUTRAL_ESCAPES: [&[u8]; 5] = [b"\x1b(B", b"\x1b-A", b"\x9b1]", b"\x9b2]", b"\x9b]"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Latin1,
    CompoundText,
}

impl Encoding {
    /// Returns `None` for Compound Text in a legacy character set.
    pub fn decode(self, bytes: Vec<u8>) -> Option<String> {
        match self {
            Self::Utf8 => Some(decode_utf8(bytes)),
            // Many programs send UTF-8 under this name, and real Latin-1 is hardly ever valid as that.
            Self::Latin1 => match String::from_utf8(bytes) {
                Ok(text) => Some(text),
                Err(error) => Some(error.into_bytes().into_iter().map(char::from).collect()),
            },
            Self::CompoundText => decode_compound_text(&bytes),
        }
    }
}

pub fn decode_utf8(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
}

fn decode_compound_text(mut bytes: &[u8]) -> Option<String> {
    let mut text = String::new();
    while let Some((&byte, rest)) = bytes.split_first() {
        if let Some(segment) = bytes.strip_prefix(BEGIN_UTF8) {
            let length = memchr::memmem::find(segment, END_UTF8).unwrap_or(segment.len());
            text += &String::from_utf8_lossy(&segment[..length]);
            bytes = segment.get(length + END_UTF8.len()..).unwrap_or_default();
        } else if matches!(byte, 0x1b | 0x9b) {
            bytes = NEUTRAL_ESCAPES.into_iter().find_map(|escape| bytes.strip_prefix(escape))?;
        } else {
            text.push(byte.into());
            bytes = rest;
        }
    }
    Some(text)
}

/// What has been copied. It owns the text in each encoding that some program has asked for.
pub struct CopiedText {
    text: Arc<str>,
    latin1: OnceCell<Arc<[u8]>>,
    compound_text: OnceCell<Arc<[u8]>>,
}

impl CopiedText {
    pub fn new(text: String) -> Self {
        Self { text: text.into(), latin1: OnceCell::new(), compound_text: OnceCell::new() }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn fits_latin1(&self) -> bool {
        self.text.chars().all(|ch| u8::try_from(ch).is_ok())
    }

    pub fn encode(&self, encoding: Encoding) -> Arc<[u8]> {
        match encoding {
            Encoding::Utf8 => self.text.clone().into(),
            Encoding::Latin1 => self.latin1.get_or_init(|| self.encode_latin1()).clone(),
            Encoding::CompoundText => self.compound_text.get_or_init(|| self.encode_compound_text()).clone(),
        }
    }

    /// The older encodings allow no control character but tab and newline.
    fn allowed_chars(&self) -> impl Iterator<Item = char> {
        self.text.chars().filter(|&ch| !ch.is_control() || ch == '\t' || ch == '\n')
    }

    fn encode_latin1(&self) -> Arc<[u8]> {
        self.allowed_chars().map(|ch| u8::try_from(ch).unwrap_or(b'?')).collect()
    }

    fn encode_compound_text(&self) -> Arc<[u8]> {
        let mut bytes = Vec::new();
        let mut is_in_utf8 = false;
        for ch in self.allowed_chars() {
            let latin1 = u8::try_from(ch).ok();
            if is_in_utf8 != latin1.is_none() {
                is_in_utf8 = latin1.is_none();
                bytes.extend(if is_in_utf8 { BEGIN_UTF8 } else { END_UTF8 });
            }
            match latin1 {
                Some(byte) => bytes.push(byte),
                None => bytes.extend(ch.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        if is_in_utf8 {
            bytes.extend(END_UTF8);
        }
        bytes.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn older_encodings_keep_what_they_can() {
        let copied = CopiedText::new("é\t한\x1b\r\nж".into());
        assert_eq!(*copied.encode(Encoding::Latin1), *b"\xe9\t?\n?");
        let compound = copied.encode(Encoding::CompoundText);
        assert_eq!(*compound, *b"\xe9\t\x1b%G\xed\x95\x9c\x1b%@\n\x1b%G\xd0\xb6\x1b%@");
        assert_eq!(Encoding::CompoundText.decode(compound.to_vec()).unwrap(), "é\t한\nж");
    }

    #[test]
    fn compound_text_is_read_unless_it_needs_a_legacy_character_set() {
        let decode = |bytes: &[u8]| Encoding::CompoundText.decode(bytes.into());
        assert_eq!(decode(b"\x1b(Ba\x1b-A\xe9\x9b1]b\x9b]\x1b%G\xd0\xb6").unwrap(), "aébж");
        assert_eq!(decode(b"\x1b-L\xd6"), None);
        assert_eq!(decode(b"a\x1b"), None);
    }

    #[test]
    fn mislabelled_and_broken_text_is_still_read() {
        assert_eq!(Encoding::Latin1.decode(b"gr\xfc\xdf".into()).unwrap(), "grüß");
        assert_eq!(Encoding::Latin1.decode("grüß".into()).unwrap(), "grüß");
        assert_eq!(Encoding::Utf8.decode(b"a\xffb".into()).unwrap(), "a\u{fffd}b");
    }
}
