//! Blocks that are measured in eighths, mosaics and braille.

use std::ops::Range;

use super::mask::Mask;

/// The quarters of the cell that U+2596 to U+259F fill, as bits for [`mosaic`].
const QUADRANTS: [u32; 10] = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];

/// The pixels from `parts.start` to `parts.end` out of `whole`. Parts that adjoin share an edge.
pub fn share(length: i32, parts: Range<i32>, whole: i32) -> Range<i32> {
    edge(length, parts.start, whole)..edge(length, parts.end, whole)
}

/// The pixel at which a part starts, of `whole` equal parts.
pub fn edge(length: i32, part: i32, whole: i32) -> i32 {
    (length * part + whole / 2) / whole
}

/// Fills a rectangle that is given in eighths of the cell. It shows even where an eighth is less than a pixel.
pub fn fill_eighths(mask: &mut Mask, across: Range<i32>, down: Range<i32>) {
    let pixels = |length: i32, parts| {
        let pixels = share(length, parts, 8);
        let start = pixels.start.min(length - 1);
        start..pixels.end.max(start + 1)
    };
    mask.fill(pixels(mask.width, across), pixels(mask.height, down), 255);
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

/// U+1FB70 to U+1FB8B: the eighths that the block elements lack.
pub fn eighths(mask: &mut Mask, code: u32) {
    /// The depths of the blocks that hang from the top, and of those that hang from the right.
    const DEPTHS: [i32; 5] = [2, 3, 5, 6, 7];
    let column = |mask: &mut Mask, col: i32| fill_eighths(mask, col..col + 1, 0..8);
    let row = |mask: &mut Mask, row: i32| fill_eighths(mask, 0..8, row..row + 1);
    match code {
        0x1fb70..=0x1fb75 => column(mask, code as i32 - 0x1fb6f),
        0x1fb76..=0x1fb7b => row(mask, code as i32 - 0x1fb75),
        0x1fb7c..=0x1fb7f => {
            let (side, end) = [(0, 7), (0, 0), (7, 0), (7, 7)][code as usize - 0x1fb7c];
            column(mask, side);
            row(mask, end);
        }
        0x1fb80 => {
            row(mask, 0);
            row(mask, 7);
        }
        0x1fb81 => {
            for index in [0, 2, 4, 7] {
                row(mask, index);
            }
        }
        0x1fb82..=0x1fb86 => fill_eighths(mask, 0..8, 0..DEPTHS[code as usize - 0x1fb82]),
        _ => fill_eighths(mask, 8 - DEPTHS[code as usize - 0x1fb87]..8, 0..8),
    }
}

/// U+1FBCE and U+1FBCF.
pub fn left_thirds(mask: &mut Mask, code: u32) {
    let thirds = if code == 0x1fbce { 2 } else { 1 };
    mask.fill(share(mask.width, 0..thirds, 3), 0..mask.height, 255);
}

/// The blocks on a grid of four by four: sixteenths, and bars along an edge or in the middle of one.
pub fn quarters(mask: &mut Mask, code: u32) {
    const CENTRED: [(Range<i32>, Range<i32>); 4] = [(1..3, 0..2), (1..3, 2..4), (0..2, 1..3), (2..4, 1..3)];
    /// The bars along an edge move from one end of it to the other, clockwise around the cell.
    const BARS: [Range<i32>; 4] = [0..2, 0..3, 1..4, 2..4];
    let step = code as usize % 4;
    let (across, down) = match code {
        0x1ce90..=0x1ce9f => {
            let col = code as i32 % 4;
            let row = code as i32 / 4 % 4;
            (col..col + 1, row..row + 1)
        }
        0x1cea0..=0x1cea3 => (BARS[3 - step].clone(), 3..4),
        0x1cea4..=0x1cea7 => (0..1, BARS[3 - step].clone()),
        0x1cea8..=0x1ceab => (BARS[step].clone(), 0..1),
        0x1ceac..=0x1ceaf => (3..4, BARS[step].clone()),
        _ => CENTRED[step].clone(),
    };
    mask.fill(share(mask.width, across, 4), share(mask.height, down, 4), 255);
}

/// Sextants count up in binary, leaving out the two that are half blocks.
pub fn sextant(mask: &mut Mask, code: u32) {
    let index = code - 0x1fb00;
    mosaic(mask, index + 1 + index / 20, 3);
}

/// Octants count up in binary too, leaving out the 26 patterns that other characters have.
pub fn octant(mask: &mut Mask, code: u32) {
    /// One corner, the middle of one side, and one or three quarters from the top or the bottom.
    const OTHER_BLOCKS: [u32; 10] = [0x01, 0x02, 0x40, 0x80, 0x14, 0x28, 0x03, 0x3f, 0xc0, 0xfc];
    // In a pattern of quadrants, the first row is like the second and the third is like the fourth.
    let is_quadrants = |tiles: u32| (tiles ^ tiles >> 2) & 0x33 == 0;
    let mut patterns = (0..256).filter(|&tiles| !is_quadrants(tiles) && !OTHER_BLOCKS.contains(&tiles));
    if let Some(tiles) = patterns.nth(code as usize - 0x1cd00) {
        mosaic(mask, tiles, 4);
    }
}

pub fn separated_quadrant(mask: &mut Mask, code: u32) {
    separated_mosaic(mask, code - 0x1cc20, 2);
}

pub fn separated_sextant(mask: &mut Mask, code: u32) {
    separated_mosaic(mask, code - 0x1ce50, 3);
}

/// Each tile has its part of the gap on every side, so the gaps between cells are like those within one.
fn separated_mosaic(mask: &mut Mask, tiles: u32, rows: i32) {
    mosaic(mask, tiles, rows);
    let gap = ((mask.width / 2).min(mask.height / rows) / 4).max(1);
    let around = |edge: i32| edge - (gap + 1) / 2..edge + gap / 2;
    for col in 0..=2 {
        mask.fill(around(edge(mask.width, col, 2)), 0..mask.height, 0);
    }
    for row in 0..=rows {
        mask.fill(0..mask.width, around(edge(mask.height, row, rows)), 0);
    }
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
