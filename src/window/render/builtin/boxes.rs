//! Box drawing: U+2500 to U+257F, and the later pieces that join those.

use std::ops::Range;

use super::mask::{Mask, signed_distance};

/// For each character in order, its left, right, upper and lower arms: light, heavy or double.
/// Question marks stand for the dashes, arcs and diagonals.
const ARMS: &str = "\
    ll.. hh.. ..ll ..hh ???? ???? ???? ???? ???? ???? ???? ???? .l.l .h.l .l.h .h.h \
    l..l h..l l..h h..h .ll. .hl. .lh. .hh. l.l. h.l. l.h. h.h. .lll .hll .lhl .llh \
    .lhh .hhl .hlh .hhh l.ll h.ll l.hl l.lh l.hh h.hl h.lh h.hh ll.l hl.l lh.l hh.l \
    ll.h hl.h lh.h hh.h lll. hll. lhl. hhl. llh. hlh. lhh. hhh. llll hlll lhll hhll \
    llhl lllh llhh hlhl lhhl hllh lhlh hhhl hhlh hlhh lhhh hhhh ???? ???? ???? ???? \
    dd.. ..dd .d.l .l.d .d.d d..l l..d d..d .dl. .ld. .dd. d.l. l.d. d.d. .dll .ldd \
    .ddd d.ll l.dd d.dd dd.l ll.d dd.d ddl. lld. ddd. ddll lldd dddd ???? ???? ???? \
    ???? ???? ???? ???? l... ..l. .l.. ...l h... ..h. .h.. ...h lh.. ..lh hl.. ..hl";

const NO_ARM: u8 = b'.';
const LIGHT: u8 = b'l';
const HEAVY: u8 = b'h';
const DOUBLE: u8 = b'd';

pub fn box_drawing(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    match code {
        0x2504..=0x2507 => dashes(mask, code, 3),
        0x2508..=0x250b => dashes(mask, code, 4),
        0x254c..=0x254f => dashes(mask, code, 2),
        0x256d..=0x2570 => {
            arc(mask, [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)][code as usize - 0x256d])
        }
        0x2571..=0x2573 => {
            if code != 0x2572 {
                mask.add_line(signed_distance((0.0, height), (width, 0.0)));
            }
            if code != 0x2571 {
                mask.add_line(signed_distance((0.0, 0.0), (width, height)));
            }
        }
        _ => arms(mask, &ARMS.as_bytes()[5 * (code as usize - 0x2500)..][..4]),
    }
}

/// The four horizontal lines of the DEC graphics set that are not in the middle.
pub fn scan_line(mask: &mut Mask, code: u32) {
    let top = (mask.height - mask.thickness) * [0, 1, 3, 4][code as usize - 0x23ba] / 4;
    mask.fill(0..mask.width, top..top + mask.thickness, 255);
}

/// A light line through the middle or along an edge, and a shorter one that meets it.
pub fn edge_piece(mask: &mut Mask, code: u32) {
    // For each side of the cell, these give the pixels that a piece takes.
    let spans = |length: i32| {
        let middle = band(length, mask.thickness, LIGHT);
        let halves = [0..middle.end, middle.start..length];
        let edges = [0..mask.thickness, length - mask.thickness..length];
        (0..length, middle, halves, edges)
    };
    let (across, centre, [left_half, right_half], [left, right]) = spans(mask.width);
    let (down, middle, [upper_half, lower_half], [top, bottom]) = spans(mask.height);
    let lines = match code {
        0x1cc1b => [(across, middle), (right, upper_half)],
        0x1cc1c => [(across, middle), (right, lower_half)],
        0x1cc1d => [(across, top), (left, upper_half)],
        0x1cc1e => [(across, bottom), (left, lower_half)],
        0x1ce16 => [(centre, down), (right_half, top)],
        0x1ce17 => [(centre, down), (right_half, bottom)],
        0x1ce18 => [(centre, down), (left_half, top)],
        0x1ce19 => [(centre, down), (left_half, bottom)],
        _ => {
            let reach = mask.height / 5;
            let stroke = middle.start - reach..middle.end + reach;
            [(across, middle), (centre, stroke)]
        }
    };
    for (xs, ys) in lines {
        mask.fill(xs, ys, 255);
    }
}

/// The pixels that a line of some weight takes across a side of the cell. All weights share one middle.
fn band(length: i32, thickness: i32, weight: u8) -> Range<i32> {
    let (before, after) = match weight {
        HEAVY => (thickness / 2, thickness - thickness / 2),
        DOUBLE => (thickness, thickness),
        _ => (0, 0),
    };
    let start = (length - thickness) / 2;
    start - before..start + thickness + after
}

/// Fills the part `along` of a line through the middle of the cell.
fn fill_line(mask: &mut Mask, horizontal: bool, along: Range<i32>, weight: u8, coverage: u8) {
    if horizontal {
        mask.fill(along, band(mask.height, mask.thickness, weight), coverage);
    } else {
        mask.fill(band(mask.width, mask.thickness, weight), along, coverage);
    }
}

/// Double lines are drawn solid and then hollowed, which makes every corner and crossing come out.
fn arms(mask: &mut Mask, weights: &[u8]) {
    let doubles = (0..4).filter(|&index| weights[index] == DOUBLE);
    for index in doubles.clone() {
        arm(mask, weights, index, false);
    }
    for index in doubles {
        arm(mask, weights, index, true);
    }
    for index in (0..4).filter(|&index| matches!(weights[index], LIGHT | HEAVY)) {
        arm(mask, weights, index, false);
    }
}

/// Draws the arm `index` of the four in `weights`, or with `hollow` erases a light line along it.
fn arm(mask: &mut Mask, weights: &[u8], index: usize, hollow: bool) {
    let weight = weights[index];
    let opposite = weights[index ^ 1];
    let crossing = [weights[index ^ 2], weights[index ^ 3]];
    let horizontal = index < 2;
    let from_start = index.is_multiple_of(2);
    let length = if horizontal { mask.width } else { mask.height };

    let widest = crossing.into_iter().max_by_key(|&weight| band(length, mask.thickness, weight).len());
    let joint_weight = if hollow { LIGHT } else { widest.unwrap_or(LIGHT) };
    let joint = band(length, mask.thickness, joint_weight);
    // A single line that ends at a double one stops at the nearer of its two.
    let stops_short = weight != DOUBLE && crossing == [DOUBLE; 2] && opposite == NO_ARM;
    let along = if from_start {
        0..if stops_short { joint.start } else { joint.end }
    } else {
        (if stops_short { joint.end } else { joint.start })..length
    };
    if hollow {
        fill_line(mask, horizontal, along, LIGHT, 0);
    } else {
        fill_line(mask, horizontal, along, weight, 255);
    }
}

/// Each group of four runs light and heavy across, then light and heavy down.
fn dashes(mask: &mut Mask, code: u32, count: i32) {
    let horizontal = code & 2 == 0;
    let weight = if code & 1 == 0 { LIGHT } else { HEAVY };
    let length = if horizontal { mask.width } else { mask.height };
    let gap = (length / count / 3).max(1);
    for dash in 0..count {
        let start = length * dash / count + gap / 2;
        let end = length * (dash + 1) / count - (gap + 1) / 2;
        fill_line(mask, horizontal, start..end, weight, 255);
    }
}

/// A rounded corner whose arms leave in the directions `(right, down)`, each 1 or -1.
fn arc(mask: &mut Mask, (right, down): (f32, f32)) {
    let middle = |length| band(length, mask.thickness, LIGHT).start as f32 + mask.thickness as f32 / 2.0;
    let middle_x = middle(mask.width);
    let middle_y = middle(mask.height);
    // The last pixel is straight, so that it meets the next cell's line exactly.
    let radius = (middle_x.min(middle_y) - 1.0).max(0.0);
    mask.add_line(|x, y| {
        let x = radius - (x - middle_x) * right;
        let y = radius - (y - middle_y) * down;
        x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0) - radius
    });
}
