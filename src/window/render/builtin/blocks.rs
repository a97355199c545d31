//! Block elements, sextants and braille.

use std::ops::Range;

use super::mask::Mask;

/// The quarters of the cell that U+2596 to U+259F fill, as bits for [`mosaic`].
const QUADRANTS: [u32; 10] = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

/// The pixels from `parts.start` to `parts.end` out of `whole`. Parts that adjoin share an edge.
fn share(length: i32, parts: Range<i32>, whole: i32) -> Range<i32> {
    let edge = |part| (length * part + whole / 2) / whole;
    edge(parts.start)..edge(parts.end)
}

pub fn block(mask: &mut Mask, code: u32) {
    let code = code as i32;
    let (across, down, coverage) = match code {
        0x2580 => (0..8, 0..4, 255),
        0x2581..=0x2588 => (0..8, 0x2588 - code..8, 255),
        0x2589..=0x258f => (0..0x2590 - code, 0..8, 255),
        0x2590 => (4..8, 0..8, 255),
        0x2591..=0x2593 => (0..8, 0..8, 64 * (code - 0x2590) as u8),
        0x2594 => (0..8, 0..1, 255),
        0x2595 => (7..8, 0..8, 255),
        _ => return mosaic(mask, QUADRANTS[code as usize - 0x2596], 2),
    };
    mask.fill(share(mask.width, across, 8), share(mask.height, down, 8), coverage);
}

/// Sextants count up in binary, leaving out the two that are half blocks.
pub fn sextant(mask: &mut Mask, code: u32) {
    let index = code - 0x1fb00;
    mosaic(mask, index + 1 + index / 20, 3);
}

/// Fills the tiles of a grid two wide, with a bit for each in reading order.
fn mosaic(mask: &mut Mask, tiles: u32, rows: i32) {
    for tile in (0..2 * rows).filter(|tile| tiles >> tile & 1 == 1) {
        let col = tile % 2;
        let row = tile / 2;
        mask.fill(share(mask.width, col..col + 1, 2), share(mask.height, row..row + 1, rows), 255);
    }
}

pub fn braille(mask: &mut Mask, code: u32) {
    /// The column and row of the dot that each bit stands for.
    const DOTS: [(i32, i32); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
    let size = ((mask.width / 2).min(mask.height / 4) * 3 / 5).max(1);
    for (bit, (col, row)) in DOTS.into_iter().enumerate() {
        if code >> bit & 1 == 0 {
            continue;
        }
        let centred = |tile: Range<i32>| (tile.start + tile.end - size) / 2;
        let x = centred(share(mask.width, col..col + 1, 2));
        let y = centred(share(mask.height, row..row + 1, 4));
        // A dot of a few pixels is only blurred by rounding it.
        if size < 4 {
            mask.fill(x..x + size, y..y + size, 255);
        } else {
            let radius = size as f32 / 2.0;
            mask.add_shape(|px, py| radius - (px - x as f32 - radius).hypot(py - y as f32 - radius));
        }
    }
}
