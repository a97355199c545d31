//! Finding runs and lines of printable ASCII.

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

/// The leading lines that are printable ASCII and end in CR LF, without those ends.
#[inline]
pub fn ascii_lines(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    std::iter::from_fn(move || {
        let (line, rest) = bytes.split_at(printable_prefix(bytes));
        bytes = rest.strip_prefix(b"\r\n")?;
        Some(line)
    })
}
