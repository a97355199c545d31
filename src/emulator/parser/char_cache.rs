//! The cells of recent characters, by their bytes. One lookup stands for validating, decoding and measuring a
//! character. Those would branch on its length, which the spaces between words make unpredictable.

use std::sync::atomic::{AtomicU64, Ordering};

use super::utf8::{decode_printable, mixed_bytes};
use crate::emulator::cell::Head;
use crate::emulator::width::cached_width;

/// A last byte has 64 values. The few more make the large scripts spread evenly over the entries.
const STRIDE: u32 = 73;

/// Each has a key in its low half and a [`Head`] in its high half, so threads that race see whole entries. A
/// collision only replaces the older character.
static ENTRIES: [AtomicU64; 8 << 10] = [const { AtomicU64::new(0) }; _];

/// The character that starts `bytes` and its length. It declines what [`decode_printable`] does, a mark, and
/// a character whose width has yet to be looked up.
#[inline(always)]
pub fn read(bytes: &[u8]) -> Option<(Head, usize)> {
    let word = mixed_bytes(bytes)? as u32;
    // The constant has two bits for each high nibble of a first byte.
    let continuations = 0xe500_0000_u32 >> (word >> 3 & 0x1e) & 3;
    let spelling = word.swap_bytes() >> (24 - 8 * continuations);
    // Neighbours in an alphabet get neighbouring entries, and so share the processor's cache lines.
    let slot = &ENTRIES[((spelling >> 8) * STRIDE + (spelling & 0xff)) as usize % ENTRIES.len()];
    // No character is spelled 01 00, so no key is zero like that of an empty entry.
    let key = spelling ^ 0x100;
    let mut entry = slot.load(Ordering::Relaxed);
    if entry as u32 != key {
        std::hint::cold_path();
        let (ch, _) = decode_printable(bytes)?;
        let width = cached_width(ch).filter(|&width| width > 0)?;
        entry = u64::from(Head::new(ch, width).to_bits()) << 32 | u64::from(key);
        slot.store(entry, Ordering::Relaxed);
    }
    Some((Head::from_bits((entry >> 32) as u32), 1 + continuations as usize))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::char_width;

    #[test]
    fn cached_characters_equal_decoded_ones() {
        let lasts = ['\x7f', '\u{7ff}', '\u{ffff}', '\u{1ffff}'];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let mut bytes = [0, rng.u8(..), rng.u8(..), rng.u8(..), 0, 0, 0, 0xff];
            let last = lasts[rng.usize(..lasts.len())];
            rng.char(..=last).encode_utf8(&mut bytes);
            // The second round finds the entry, and the third may wrongly find it for damaged bytes.
            for round in 0..3 {
                if round == 2 {
                    bytes[rng.usize(..4)] ^= 1 << rng.u8(..8);
                }
                let expected = decode_printable(&bytes)
                    .filter(|&(ch, _)| ch <= '\u{1ffff}' && char_width(ch) > 0)
                    .map(|(ch, length)| (Head::new(ch, char_width(ch)), length));
                assert_eq!(read(&bytes), expected, "{bytes:x?}");
            }
        }
    }
}
