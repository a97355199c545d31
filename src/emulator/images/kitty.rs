//! Reading a command of the kitty graphics protocol: `key=value,...;payload`.

use super::{Bitmap, bitmap};

/// An error's code and text, as they go in the reply.
pub type Refusal = &'static str;

/// The value of each key, by its letter. A letter's value is its code, and a missing key's is zero.
#[derive(Clone, Default)]
pub struct Keys(Vec<(u8, u32)>);

impl Keys {
    pub fn parse(text: &[u8]) -> Option<Self> {
        let pair = |pair: &[u8]| match *pair {
            [key, b'=', letter] if letter.is_ascii_alphabetic() => Some((key, letter.into())),
            [key, b'=', ref digits @ ..] => {
                let number: i64 = str::from_utf8(digits).ok()?.parse().ok()?;
                Some((
                    key,
                    u32::try_from(number)
                        .ok()
                        .or(i32::try_from(number).ok().filter(|_| key == b'z').map(i32::cast_unsigned))?,
                ))
            }
            _ => None,
        };
        text.split(|&byte| byte == b',')
            .filter(|pair| !pair.is_empty())
            .take(52)
            .map(pair)
            .collect::<Option<_>>()
            .map(Self)
    }

    pub fn get(&self, key: u8) -> u32 {
        self.0.iter().rfind(|(known, _)| *known == key).map_or(0, |(_, value)| *value)
    }

    pub fn set(&mut self, key: u8, value: u32) {
        self.0.retain(|(known, _)| *known != key);
        self.0.push((key, value));
    }

    pub fn size(&self, key: u8) -> usize {
        self.get(key) as usize
    }

    pub fn letter(&self, key: u8, default: u8) -> u8 {
        match self.get(key) {
            0 => default,
            value => u8::try_from(value).unwrap_or(b'?'),
        }
    }

    /// Whether these are no more than the keys of a later chunk.
    pub fn continue_upload(&self) -> bool {
        self.0.iter().any(|(key, _)| *key == b'm') || self.0.iter().all(|(key, _)| *key == b'q')
    }

    /// `budget` is in bytes.
    pub fn decode(&self, mut data: Vec<u8>, budget: usize) -> Result<Bitmap, Refusal> {
        if self.letter(b't', b'd') != b'd' {
            // It is the one code after which ranger tries again.
            return Err("EBADF:only direct transmission is allowed");
        }
        let (format, width, height) = (self.get(b'f'), self.size(b's'), self.size(b'v'));
        let most = match format {
            100 => super::MAX_UPLOAD_BYTES.min(budget),
            0 | 24 | 32 if bitmap::fits(width, height, budget) => 4 * width * height,
            0 | 24 | 32 => return Err("EINVAL:the size is missing or too large"),
            _ => return Err("EINVAL:unknown format"),
        };
        if self.get(b'o') != 0 {
            data = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&data, most)
                .or(Err("EINVAL:cannot inflate"))?;
        }
        match format {
            100 => bitmap::from_file(&data, budget).ok_or("EBADPNG:damaged or too large"),
            _ => bitmap::from_samples(data, width as u32, height as u32, format != 24)
                .ok_or("ENODATA:too few bytes"),
        }
    }
}
