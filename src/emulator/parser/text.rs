//! Finding and decoding text.

use wide::i8x16;

/// How many leading bytes are printable ASCII.
#[inline]
pub fn printable_prefix(bytes: &[u8]) -> usize {
    let (chunks, tail) = bytes.as_chunks::<16>();
    for (index, chunk) in chunks.iter().enumerate() {
        // Adding one makes DEL negative like the high bytes, so that one comparison finds them all.
        let raised = bytemuck::cast::<_, i8x16>(*chunk) + i8x16::splat(1);
        let printable = raised.simd_gt(i8x16::splat(0x20)).to_bitmask().trailing_ones() as usize;
        if printable < 16 {
            return index * 16 + printable;
        }
    }
    chunks.len() * 16 + tail.iter().take_while(|byte| matches!(byte, b' '..=b'~')).count()
}

/// The non-ASCII character that starts `bytes` and its length, or `None` if the rest is yet to come.
/// The longest start of a valid character gives one U+FFFD, as Unicode recommends.
#[inline]
pub fn decode(bytes: &[u8]) -> Option<(char, usize)> {
    let (length, mut allowed) = match bytes[0] {
        0xc2..=0xdf => (2, 0x80..=0xbf),
        0xe0 => (3, 0xa0..=0xbf),
        0xed => (3, 0x80..=0x9f),
        0xe1..=0xef => (3, 0x80..=0xbf),
        0xf0 => (4, 0x90..=0xbf),
        0xf1..=0xf3 => (4, 0x80..=0xbf),
        0xf4 => (4, 0x80..=0x8f),
        _ => return Some((char::REPLACEMENT_CHARACTER, 1)),
    };
    let mut value = u32::from(bytes[0] & (0x7f >> length));
    for index in 1..length {
        let byte = bytes.get(index)?;
        if !allowed.contains(byte) {
            return Some((char::REPLACEMENT_CHARACTER, index));
        }
        value = value << 6 | u32::from(byte & 0x3f);
        allowed = 0x80..=0xbf;
    }
    Some((char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER), length))
}
