//! Powerline separators: U+E0B0 to U+E0BF.

use super::mask::{Mask, side};

/// They come in fours: solid, outline, and the same two mirrored.
pub fn separator(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let (outline, half_stroke) = (code & 1 == 1, mask.stroke as f32 / 2.0);
    let (upper, lower) =
        (side((0.0, 0.0), (width, height / 2.0)), side((width, height / 2.0), (0.0, height)));
    let (falling, rising) = (side((0.0, 0.0), (width, height)), side((width, 0.0), (0.0, height)));
    let radius = width.min(height / 2.0);
    let depth = |x: f32, y: f32| match (code - 0xe0b0) / 4 {
        0 => upper(x, y).min(lower(x, y)),
        1 => {
            let (x, y) =
                ((x - width + radius).max(0.0), ((y - height / 2.0).abs() - height / 2.0 + radius).max(0.0));
            radius - x.hypot(y) - if outline { half_stroke } else { 0.0 }
        }
        2 => falling(x, y),
        _ => rising(x, y),
    };
    if outline {
        mask.add_stroke(depth)
    } else {
        mask.add_shape(depth)
    }
    if code & 2 != 0 {
        mask.mirror();
    }
}
