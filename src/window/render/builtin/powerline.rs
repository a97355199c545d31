//! Powerline separators: U+E0B0 to U+E0BF.

use super::mask::{Mask, signed_distance};

/// The separators come in fours: solid, outline, and the same two mirrored. The fours are an arrow, a
/// half circle, a falling slope and a rising one.
pub fn separator(mask: &mut Mask, code: u32) {
    let (width, height) = mask.size();
    let is_outline = code & 1 != 0;
    let is_mirrored = code & 2 != 0;

    let tip = (width, height / 2.0);
    let arrow_top = signed_distance((0.0, 0.0), tip);
    let arrow_bottom = signed_distance(tip, (0.0, height));
    let falling = signed_distance((0.0, 0.0), (width, height));
    let rising = signed_distance((width, 0.0), (0.0, height));
    let radius = width.min(height / 2.0);
    let inset = if is_outline { mask.thickness as f32 / 2.0 } else { 0.0 };
    let depth = |x: f32, y: f32| match (code - 0xe0b0) / 4 {
        0 => arrow_top(x, y).min(arrow_bottom(x, y)),
        1 => {
            let x = (x - width + radius).max(0.0);
            let y = ((y - height / 2.0).abs() - height / 2.0 + radius).max(0.0);
            radius - x.hypot(y) - inset
        }
        2 => falling(x, y),
        _ => rising(x, y),
    };
    if is_outline {
        mask.add_line(depth);
    } else {
        mask.add_shape(depth);
    }
    if is_mirrored {
        mask.mirror();
    }
}
