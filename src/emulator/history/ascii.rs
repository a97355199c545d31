//! Turning cells of ASCII into text in bulk, as most lines need when they scroll away.

use bytemuck::cast;
use wide::{i16x8, i32x8, u8x16};

use crate::emulator::cell::Cell;

#[inline]
pub fn push(cells: &[Cell], text: &mut Vec<u8>) {
    let Some(last) = cells.last_chunk() else { return text.extend(cells.iter().map(|cell| cell.ascii())) };
    let end = text.len() + cells.len();
    let (chunks, _) = cells.as_chunks();
    for chunk in chunks {
        text.extend_from_slice(&narrow(chunk));
    }
    // The last sixteen overlap those before, which saves a loop of unpredictable length.
    text.truncate(end - last.len());
    text.extend_from_slice(&narrow(last));
}

/// Each saturating pack halves the lanes' width, and so squeezes out the zeroes between the characters.
#[inline]
fn narrow(cells: &[Cell; 16]) -> [u8; 16] {
    let characters: [i32x8; 4] = cast(cells.map(Cell::without_style));
    let halves: [i32x8; 2] = cast(characters.map(i16x8::from_i32x8_saturate));
    let [low, high] = halves.map(i16x8::from_i32x8_saturate);
    let bytes = u8x16::narrow_i16x8(low, high);
    (bytes | bytes.simd_eq(u8x16::splat(0)) & u8x16::splat(b' ')).to_array()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::Part;

    #[test]
    fn ascii_in_bulk_equals_one_by_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let cells: Vec<Cell> =
                (0..length).map(|_| Cell::new(rng.char(..'\x7f'), Part::Whole, rng.u32(..))).collect();
            let mut text = vec![b'>'];
            push(&cells, &mut text);
            assert_eq!(
                text,
                [b'>'].into_iter().chain(cells.iter().map(|cell| cell.ascii())).collect::<Vec<_>>()
            );
        }
    }
}
