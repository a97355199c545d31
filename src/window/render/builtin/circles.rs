//! Pieces of circles and ellipses.

use super::mask::{Mask, Point};

/// The centres of the half circles, in halves of the cell: on the top, the right, the bottom and the left.
const SIDES: [Point; 4] = [(1.0, 0.0), (2.0, 1.0), (1.0, 2.0), (0.0, 1.0)];
/// The centres of the quarter circles.
const CORNERS: [Point; 4] = [(2.0, 0.0), (0.0, 2.0), (2.0, 2.0), (0.0, 0.0)];

/// Adds a light line just inside an ellipse.
fn add_ellipse(mask: &mut Mask, (centre_x, centre_y): Point, (radius_x, radius_y): Point) {
    let inset = mask.thickness as f32 / 2.0;
    let radius_x = (radius_x - inset).max(inset);
    let radius_y = (radius_y - inset).max(inset);
    mask.add_line(|x, y| {
        let x = (x - centre_x) / radius_x;
        let y = (y - centre_y) / radius_y;
        // Near the line, the distance is how far the level is from 1, over how fast it changes.
        let level = x.hypot(y).max(f32::EPSILON);
        (level - 1.0) * level / (x / radius_x).hypot(y / radius_y)
    });
}

/// Adds a circle that is as large as would fit the cell, around a place that is given in halves of the cell.
fn add_circle(mask: &mut Mask, (col, row): Point, is_solid: bool) {
    let (width, height) = mask.size();
    let centre_x = col * width / 2.0;
    let centre_y = row * height / 2.0;
    let radius = width.min(height) / 2.0;
    if is_solid {
        mask.add_shape(|x, y| radius - (x - centre_x).hypot(y - centre_y));
    } else {
        add_ellipse(mask, (centre_x, centre_y), (radius, radius));
    }
}

/// Halves and quarters that a neighbour completes.
pub fn edge_piece(mask: &mut Mask, code: u32) {
    let centres = if code >= 0x1fbec { CORNERS } else { SIDES };
    add_circle(mask, centres[code as usize % 4], code >= 0x1fbe8);
}

/// U+1CE00 and U+1CE01: a row or a column of these makes a chain of circles.
pub fn facing_halves(mask: &mut Mask, code: u32) {
    let sides = if code == 0x1ce00 { [1, 3] } else { [0, 2] };
    for side in sides {
        add_circle(mask, SIDES[side], false);
    }
}

/// U+1CC30 to U+1CC3F, in reading order, make a picture of four cells by four. It has one circle through the
/// twelve outer cells, and one through the four inner ones.
pub fn large_piece(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let col = code % 4;
    let row = code / 4 % 4;
    let is_inner = matches!((col, row), (1..=2, 1..=2));
    let cells = if is_inner { 1.0 } else { 2.0 };
    let centre = ((2.0 - col as f32) * width, (2.0 - row as f32) * height);
    add_ellipse(mask, centre, (cells * width, cells * height));
}

/// U+1CE0B and U+1CE0C.
pub fn half_ellipse(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let centre_x = if code == 0x1ce0b { width } else { 0.0 };
    add_ellipse(mask, (centre_x, height / 2.0), (width, height / 2.0));
}

/// U+1CC6B to U+1CC6E: a disc that lacks its left, upper, right or lower quarter.
pub fn open_disc(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let radius = width.min(height) / 2.0;
    mask.add_shape(|x, y| {
        let x = x - width / 2.0;
        let y = y - height / 2.0;
        let (ahead, aside) = [(-x, y), (-y, x), (x, y), (y, x)][code as usize - 0x1cc6b];
        let outside_gap = (aside.abs() - ahead) / std::f32::consts::SQRT_2;
        outside_gap.min(radius - x.hypot(y))
    });
}
