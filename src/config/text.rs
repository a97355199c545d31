//! A file's bytes as text, however an editor saved it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// This limit keeps `--config /dev/zero` from filling the memory.
const MAX_BYTES: u64 = 4 << 20;

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::other("larger than 4 MiB, which is too large"));
    }
    Ok(bytes)
}

/// Returns `None` unless the bytes are UTF-16. With no byte-order mark, the sign of UTF-16 is a NUL beside
/// the first character, which is taken to be ASCII.
pub fn decode_utf16(bytes: &[u8]) -> Option<String> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=127, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let (pairs, _odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    Some(String::from_utf16_lossy(units.strip_prefix(&[0xfeff]).unwrap_or(&units)))
}

/// Bytes that are not UTF-8 become U+FFFD: harmless in a comment, and refused in a value.
pub fn decode(bytes: &[u8]) -> String {
    let text = decode_utf16(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes).into_owned());
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// The line that a byte offset is on, counted from 1.
pub fn line_number(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
