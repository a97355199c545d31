//! Shades and patterns, which go on from cell to cell without a seam.

use super::blocks::{edge, share};
use super::mask::Mask;

/// Shades are flat, as the block elements' are. So the inverse one only has to add up to solid with this.
const MEDIUM: u8 = 128;
const INVERSE_MEDIUM: u8 = 255 - MEDIUM;

/// U+1FB8C to U+1FB94.
pub fn shaded_halves(mask: &mut Mask, code: u32) {
    let (is_side_by_side, levels) = match code {
        0x1fb8c => (true, [MEDIUM, 0]),
        0x1fb8d => (true, [0, MEDIUM]),
        0x1fb8e => (false, [MEDIUM, 0]),
        0x1fb8f => (false, [0, MEDIUM]),
        0x1fb90 => (false, [INVERSE_MEDIUM; 2]),
        0x1fb91 => (false, [255, INVERSE_MEDIUM]),
        0x1fb92 => (false, [INVERSE_MEDIUM, 255]),
        _ => (true, [INVERSE_MEDIUM, 255]),
    };
    for (half, level) in (0..).zip(levels) {
        if is_side_by_side {
            mask.fill(share(mask.width, half..half + 1, 2), 0..mask.height, level);
        } else {
            mask.fill(0..mask.width, share(mask.height, half..half + 1, 2), level);
        }
    }
}

pub fn pattern(mask: &mut Mask, code: u32) {
    match code {
        0x1cc40 => horizontal_lines(mask, 2),
        0x1cc41 => vertical_lines(mask, 2),
        0x1cc42 => {
            horizontal_lines(mask, 2);
            vertical_lines(mask, 2);
        }
        0x1cc43 => {
            hatch(mask, 1.0);
            hatch(mask, -1.0);
        }
        0x1cc44 => vertical_lines(mask, 4),
        0x1cc45 => horizontal_lines(mask, 4),
        0x1fb95 => tiles(mask, |col, row| (col + row) % 2 == 0),
        0x1fb96 => tiles(mask, |col, row| (col + row) % 2 == 1),
        0x1fb97 => tiles(mask, |_, row| row % 2 == 1),
        0x1fb98 => hatch(mask, 1.0),
        _ => hatch(mask, -1.0),
    }
}

/// U+1CC84 is upright, and U+1CC85 lies on its side.
pub fn ladder(mask: &mut Mask, code: u32) {
    if code == 0x1cc84 {
        horizontal_lines(mask, 2);
        mask.fill(0..mask.thickness, 0..mask.height, 255);
        mask.fill(mask.width - mask.thickness..mask.width, 0..mask.height, 255);
    } else {
        vertical_lines(mask, 2);
        mask.fill(0..mask.width, 0..mask.thickness, 255);
        mask.fill(0..mask.width, mask.height - mask.thickness..mask.height, 255);
    }
}

/// Fills some tiles of a grid of four by four.
fn tiles(mask: &mut Mask, is_filled: fn(i32, i32) -> bool) {
    for row in 0..4 {
        for col in (0..4).filter(|&col| is_filled(col, row)) {
            mask.fill(share(mask.width, col..col + 1, 4), share(mask.height, row..row + 1, 4), 255);
        }
    }
}

/// Where each of `count` evenly spaced lines starts.
fn line_starts(length: i32, thickness: i32, count: i32) -> impl Iterator<Item = i32> {
    (0..count).map(move |line| edge(length, line, count) + (length / count - thickness) / 2)
}

fn horizontal_lines(mask: &mut Mask, count: i32) {
    for y in line_starts(mask.height, mask.thickness, count) {
        mask.fill(0..mask.width, y..y + mask.thickness, 255);
    }
}

fn vertical_lines(mask: &mut Mask, count: i32) {
    for x in line_starts(mask.width, mask.thickness, count) {
        mask.fill(x..x + mask.thickness, 0..mask.height, 255);
    }
}

/// Draws lines that fall to the right if `slope` is 1, and rise if it is -1. A whole number of them cross each
/// side of the cell, which makes them meet the neighbours' lines.
fn hatch(mask: &mut Mask, slope: f32) {
    let (width, height) = mask.size();
    let spacing = 4.5 * mask.thickness as f32;
    let lines_per_pixel = |length: f32| (length / spacing).round().max(1.0) / length;
    let across = lines_per_pixel(width);
    let down = lines_per_pixel(height);
    mask.add_line(|x, y| {
        let phase = x * across - slope * y * down;
        (phase - phase.round()) / across.hypot(down)
    });
}
