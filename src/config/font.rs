//! The values that the options of the font take.

use serde::{Deserialize, Serialize};

/// How far glyphs are bent to fit the pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Hinting {
    None,
    Slight,
    Medium,
    Full,
}

/// The order of the three colours within a pixel of the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Subpixel {
    None,
    Rgb,
    Bgr,
    VerticalRgb,
    VerticalBgr,
}

/// An OpenType feature, and the value that it is set to. 0 is off, 1 is on, and more picks an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FontFeature {
    pub tag: [u8; 4],
    pub value: u32,
}

impl FontFeature {
    /// Reads `ss01`, `+ss01`, `-calt` or `cv01=2`.
    pub fn parse(text: &str) -> Option<Self> {
        let (tag, value) = match (text.split_once('='), text.strip_prefix('-')) {
            (Some((tag, value)), _) => (tag, value.parse().ok()?),
            (None, Some(tag)) => (tag, 0),
            (None, None) => (text, 1),
        };
        let tag: [u8; 4] = tag.strip_prefix('+').unwrap_or(tag).as_bytes().try_into().ok()?;
        tag.iter().all(u8::is_ascii_alphanumeric).then_some(Self { tag, value })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn feature_is_four_letters_with_a_sign_or_a_value() {
        for (text, value) in [("ss01", 1), ("+ss01", 1), ("-ss01", 0), ("ss01=0", 0), ("+ss01=12", 12)] {
            assert_eq!(FontFeature::parse(text), Some(FontFeature { tag: *b"ss01", value }), "{text}");
        }
        for text in ["", "-", "ss1", "ss011", "-ss01=1", "ss01=", "ss01=-1", "ss01 on", "sé1", "a,bc"] {
            assert_eq!(FontFeature::parse(text), None, "{text}");
        }
    }
}
