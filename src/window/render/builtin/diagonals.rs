//! Sloping lines between the cell's corners, the middles of its sides and its centre.

use super::mask::{Mask, Point, signed_distance};

/// A place in halves of the cell.
type Anchor = (u8, u8);

const UPPER_LEFT: Anchor = (0, 0);
const TOP: Anchor = (1, 0);
const UPPER_RIGHT: Anchor = (2, 0);
const LEFT: Anchor = (0, 1);
const CENTRE: Anchor = (1, 1);
const RIGHT: Anchor = (2, 1);
const LOWER_LEFT: Anchor = (0, 2);
const BOTTOM: Anchor = (1, 2);
const LOWER_RIGHT: Anchor = (2, 2);

const DIAMOND: [[Anchor; 2]; 4] = [[TOP, LEFT], [TOP, RIGHT], [LEFT, BOTTOM], [RIGHT, BOTTOM]];

/// The sides of the diamond that U+1FBA0 to U+1FBAE have, with a bit for each.
const DIAMOND_SIDES: [u8; 15] = [1, 2, 4, 8, 5, 10, 12, 3, 9, 6, 14, 13, 11, 7, 15];

/// U+1FBD0 to U+1FBDF.
const SLOPES: [&[Anchor]; 16] = [
    &[RIGHT, LOWER_LEFT],
    &[UPPER_RIGHT, LEFT],
    &[UPPER_LEFT, RIGHT],
    &[LEFT, LOWER_RIGHT],
    &[UPPER_LEFT, BOTTOM],
    &[TOP, LOWER_RIGHT],
    &[UPPER_RIGHT, BOTTOM],
    &[TOP, LOWER_LEFT],
    &[UPPER_LEFT, CENTRE, UPPER_RIGHT],
    &[UPPER_RIGHT, CENTRE, LOWER_RIGHT],
    &[LOWER_LEFT, CENTRE, LOWER_RIGHT],
    &[UPPER_LEFT, CENTRE, LOWER_LEFT],
    &[UPPER_LEFT, BOTTOM, UPPER_RIGHT],
    &[UPPER_RIGHT, LEFT, LOWER_RIGHT],
    &[LOWER_LEFT, TOP, LOWER_RIGHT],
    &[UPPER_LEFT, RIGHT, LOWER_LEFT],
];

fn join(mask: &mut Mask, anchors: &[Anchor]) {
    let (width, height) = mask.size();
    let place = |&(col, row): &Anchor| (f32::from(col) * width / 2.0, f32::from(row) * height / 2.0);
    let points: Vec<Point> = anchors.iter().map(place).collect();
    mask.add_path(&points);
}

pub fn diamond_sides(mask: &mut Mask, code: u32) {
    let sides = DIAMOND_SIDES[code as usize - 0x1fba0];
    for (bit, side) in DIAMOND.iter().enumerate() {
        if sides >> bit & 1 == 1 {
            join(mask, side);
        }
    }
}

pub fn slope(mask: &mut Mask, code: u32) {
    join(mask, SLOPES[code as usize - 0x1fbd0]);
}

/// U+1FBBD to U+1FBBF: lines that are cut out of a full block.
pub fn negative(mask: &mut Mask, code: u32) {
    match code {
        0x1fbbd => {
            join(mask, &[UPPER_LEFT, LOWER_RIGHT]);
            join(mask, &[UPPER_RIGHT, LOWER_LEFT]);
        }
        0x1fbbe => join(mask, &[RIGHT, BOTTOM]),
        _ => join(mask, &[TOP, RIGHT, BOTTOM, LEFT, TOP]),
    }
    mask.invert();
}

/// Two light lines, one on each side of a diagonal or of a chevron.
pub fn double(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let offset = 1.25 * mask.thickness as f32;
    let falling = signed_distance((0.0, 0.0), (width, height));
    let rising = signed_distance((0.0, height), (width, 0.0));
    let distance = |x, y| match code {
        0x1cc1f => rising(x, y),
        0x1cc20 => falling(x, y),
        0x1ce09 => f32::min(falling(x, y), rising(x, y)),
        _ => f32::max(falling(x, y), rising(x, y)),
    };
    mask.add_line(|x, y| distance(x, y).abs() - offset);
}
