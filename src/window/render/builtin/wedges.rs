//! Solid shapes with a sloping edge: the wedges that smooth a picture of sextants, and triangles.

use super::blocks::edge;
use super::mask::{Mask, signed_distance};

/// The edges of U+1FB3C to U+1FB51, from left to right between corners of the sextants. Each wedge is what lies
/// below its edge.
#[rustfmt::skip]
const EDGES: [[(i32, i32); 2]; 22] = [
    [(0, 2), (1, 3)], [(0, 2), (2, 3)], [(0, 1), (1, 3)], [(0, 1), (2, 3)], [(0, 0), (1, 3)],
    [(0, 1), (1, 0)], [(0, 1), (2, 0)], [(0, 2), (1, 0)], [(0, 2), (2, 0)], [(0, 3), (1, 0)], [(0, 2), (2, 1)],
    [(1, 3), (2, 2)], [(0, 3), (2, 2)], [(1, 3), (2, 1)], [(0, 3), (2, 1)], [(1, 3), (2, 0)],
    [(1, 0), (2, 1)], [(0, 0), (2, 1)], [(1, 0), (2, 2)], [(0, 0), (2, 2)], [(1, 0), (2, 3)], [(0, 1), (2, 2)],
];

/// U+1FB3C to U+1FB67. The second half of them are the inverses of the first.
pub fn wedge(mask: &mut Mask, code: u32) {
    let index = code as usize - 0x1fb3c;
    let corner = |(col, row)| (edge(mask.width, col, 2) as f32, edge(mask.height, row, 3) as f32);
    let [from, to] = EDGES[index % EDGES.len()].map(corner);
    mask.add_shape(signed_distance(from, to));
    if index >= EDGES.len() {
        mask.invert();
    }
}

/// The shapes that are made of the four triangles between the cell's diagonals.
pub fn triangles(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let below_falling = signed_distance((0.0, 0.0), (width, height));
    let below_rising = signed_distance((0.0, height), (width, 0.0));
    // The sides are the left, the upper, the right and the lower.
    let mut add = |side: u32| {
        let (falling, rising) = [(1.0, -1.0), (-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)][side as usize];
        mask.add_shape(|x, y| f32::min(falling * below_falling(x, y), rising * below_rising(x, y)));
    };
    if code >= 0x1fb9a {
        add(1);
        add(3);
    } else {
        add(code % 4);
    }
    if matches!(code, 0x1fb68..=0x1fb6b | 0x1fb9b) {
        mask.invert();
    }
}

/// U+1FB9C to U+1FB9F: half of the cell in a medium shade, clockwise from the upper left.
pub fn shaded_corner(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let corners = [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)];
    let index = code as usize - 0x1fb9c;
    mask.add_shape(signed_distance(corners[(index + 1) % 4], corners[(index + 3) % 4]));
    mask.shade();
}
