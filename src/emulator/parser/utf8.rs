//! Decoding UTF-8.

/// The next eight bytes, from the lowest up, if text outside ASCII is among them. Plain ASCII has a faster
/// way.
#[inline(always)]
pub fn mixed_bytes(bytes: &[u8]) -> Option<u64> {
    let ahead = u64::from_le_bytes(*bytes.first_chunk()?);
    (ahead & 0x8080_8080_8080_8080 != 0).then_some(ahead)
}

/// The character that starts `bytes` and its length, if it is valid, no control, and among [`mixed_bytes`].
#[inline(always)]
pub fn decode_printable(bytes: &[u8]) -> Option<(char, usize)> {
    let word = mixed_bytes(bytes)? as u32;
    let payload = |index: u32| word >> (8 * index) & 0x3f;
    // One comparison checks the first byte's marker together with those of its continuation bytes.
    let (code, min, length) = if word & 0xff < 0x7f {
        (word & 0x7f, 0x20, 1)
    } else if word & 0xc0e0 == 0x80c0 {
        ((word & 0x1f) << 6 | payload(1), 0xa0, 2)
    } else if word & 0x00c0_c0f0 == 0x0080_80e0 {
        ((word & 0x0f) << 12 | payload(1) << 6 | payload(2), 0x800, 3)
    } else if word & 0xc0c0_c0f8 == 0x8080_80f0 {
        ((word & 0x07) << 18 | payload(1) << 12 | payload(2) << 6 | payload(3), 0x1_0000, 4)
    } else {
        return None;
    };
    // A smaller code is a control, or is spelled with too many bytes.
    if code < min {
        return None;
    }
    Some((char::from_u32(code)?, length))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printable_decoding_equals_the_standard_library() {
        // These are on each side of every limit that a byte after the first has.
        let edges = [0x00, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xff];
        let mut rng = fastrand::Rng::with_seed(1);
        for first in 0..=u8::MAX {
            for _ in 0..400 {
                let mut bytes = [first, 0, 0, 0, 0, 0, 0, 0xff];
                for byte in &mut bytes[1..4] {
                    *byte = if rng.bool() { edges[rng.usize(..edges.len())] } else { rng.u8(0x80..0xc0) };
                }
                let valid = bytes.utf8_chunks().next().unwrap().valid();
                let expected = valid.chars().next().filter(|ch| !ch.is_control());
                assert_eq!(decode_printable(&bytes), expected.map(|ch| (ch, ch.len_utf8())), "{bytes:x?}");
            }
        }
    }
}
