//! Reading a control sequence of plain numbers in place, which is much faster than the way through vte.

use wide::i8x16;

use crate::emulator::params::Params;

/// A longer sequence goes through vte.
const MAX_BYTES: usize = 64;
/// So does one with a longer number.
const MAX_DIGITS: usize = 4;

/// The bytes that are searched, and enough after them to load a number at any of their positions.
type Window = [u8; MAX_BYTES + MAX_DIGITS];

/// Reads numbers with semicolons or colons between them into `params`. Returns the byte that follows them,
/// and how many bytes were read with that one. `None` leaves the sequence to vte.
#[inline(always)]
pub fn read_params(bytes: &[u8], params: &mut Params) -> Option<(u8, usize)> {
    params.clear();
    // The shortest sequences are the most common, and the search below would take longer than they do.
    let (value, length) = match *bytes {
        [b'@'..=b'~', ..] => (0, 0),
        [ones, b'@'..=b'~', ..] if ones.is_ascii_digit() => (ones - b'0', 1),
        [tens, ones, b'@'..=b'~', ..] if tens.is_ascii_digit() && ones.is_ascii_digit() => {
            (10 * (tens - b'0') + (ones - b'0'), 2)
        }
        _ => return read_any_params(bytes, params),
    };
    params.push(value.into());
    Some((bytes[length], length + 1))
}

#[inline(always)]
fn read_any_params(bytes: &[u8], params: &mut Params) -> Option<(u8, usize)> {
    let padded;
    let window = match bytes.first_chunk() {
        Some(window) => window,
        None => {
            padded = pad(bytes);
            &padded
        }
    };
    let mut ends = non_digits(window);
    let mut start = 0;
    while ends != 0 {
        let end = ends.trailing_zeros() as usize;
        ends &= ends - 1;
        if end - start > MAX_DIGITS || !params.push(number(window, start, end - start)) {
            return None;
        }
        start = end + 1;
        match window[end] {
            b';' => {}
            b':' => params.join_next(),
            byte => return Some((byte, start)),
        }
    }
    None
}

/// The padding is NUL, which is no final byte. So a sequence that has not all arrived is not run.
#[cold]
fn pad(bytes: &[u8]) -> Window {
    let mut window = [0; _];
    window[..bytes.len()].copy_from_slice(bytes);
    window
}

/// A bit for each byte that is not a digit.
#[inline(always)]
fn non_digits(window: &Window) -> u64 {
    let mut bits = 0;
    for (index, chunk) in window.as_chunks::<16>().0.iter().enumerate() {
        // The sum wraps the digits round to the ten lowest values, so that one comparison finds them.
        let shifted = bytemuck::cast::<_, i8x16>(*chunk) + i8x16::splat((0x80 - b'0') as i8);
        bits |= u64::from(shifted.simd_gt(i8x16::splat(i8::MIN + 9)).to_bitmask()) << (16 * index);
    }
    bits
}

/// The value of `length` digits. It does not branch on the length, which colours and positions make
/// unpredictable.
#[inline(always)]
fn number(window: &Window, start: usize, length: usize) -> u16 {
    let word = window[start..].first_chunk().map_or(0, |bytes| u32::from_le_bytes(*bytes));
    // The shift drops the bytes that follow the number, and gives it leading zeroes.
    let digits = (u64::from(word & 0x0f0f_0f0f) << (8 * (MAX_DIGITS - length))) as u32;
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff;
    (pairs * 100 + (pairs >> 16)) as u16
}
