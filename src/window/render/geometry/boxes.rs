//! Box drawing: U+2500 to U+257F.

use std::ops::Range;

use super::mask::{Mask, side};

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
                mask.add_stroke(side((0.0, height), (width, 0.0)));
            }
            if code != 0x2571 {
                mask.add_stroke(side((0.0, 0.0), (width, height)));
            }
        }
        _ => arms(mask, &ARMS.as_bytes()[5 * (code as usize - 0x2500)..][..4]),
    }
}

/// The four horizontal lines of the DEC graphics set that are not in the middle.
pub fn scan_line(mask: &mut Mask, code: u32) {
    let top = (mask.height - mask.stroke) * [0, 1, 3, 4][code as usize - 0x23ba] / 4;
    mask.fill(0..mask.width, top..top + mask.stroke, 255);
}

/// The pixels that a line of some weight takes across a side of the cell. All share one middle.
fn band(length: i32, stroke: i32, weight: u8) -> Range<i32> {
    let (before, after) = match weight {
        b'h' => (stroke / 2, stroke - stroke / 2),
        b'd' => (stroke, stroke),
        _ => (0, 0),
    };
    let start = (length - stroke) / 2;
    start - before..start + stroke + after
}

/// Double lines are drawn solid and then hollowed, which makes every corner and crossing come out.
fn arms(mask: &mut Mask, weights: &[u8]) {
    let stroke = mask.stroke;
    for (kinds, hollow) in [("d", false), ("d", true), ("lh", false)] {
        for (arm, &weight) in
            weights.iter().enumerate().filter(|(_, weight)| kinds.as_bytes().contains(weight))
        {
            let (horizontal, from_start) = (arm < 2, arm % 2 == 0);
            let (length, breadth) =
                if horizontal { (mask.width, mask.height) } else { (mask.height, mask.width) };
            let crossing = [weights[arm ^ 2], weights[arm ^ 3]];
            let widest = crossing.into_iter().max_by_key(|&weight| band(length, stroke, weight).len());
            let joint = band(length, stroke, widest.filter(|_| !hollow).unwrap_or(b'l'));
            // A single line that ends at a double one stops at the nearer of its two.
            let stops_short = weight != b'd' && crossing == [b'd'; 2] && weights[arm ^ 1] == b'.';
            let along = match (from_start, stops_short) {
                (true, true) => 0..joint.start,
                (true, false) => 0..joint.end,
                (false, true) => joint.end..length,
                (false, false) => joint.start..length,
            };
            let across = band(breadth, stroke, if hollow { b'l' } else { weight });
            let (xs, ys) = if horizontal { (along, across) } else { (across, along) };
            mask.fill(xs, ys, if hollow { 0 } else { 255 });
        }
    }
}

/// Each group of four runs light and heavy across, then light and heavy down.
fn dashes(mask: &mut Mask, code: u32, count: i32) {
    let (horizontal, weight) = (code & 2 == 0, if code & 1 == 0 { b'l' } else { b'h' });
    let (length, breadth) = if horizontal { (mask.width, mask.height) } else { (mask.height, mask.width) };
    let gap = (length / count / 3).max(1);
    for dash in 0..count {
        let along = length * dash / count + gap / 2..length * (dash + 1) / count - (gap + 1) / 2;
        let across = band(breadth, mask.stroke, weight);
        let (xs, ys) = if horizontal { (along, across) } else { (across, along) };
        mask.fill(xs, ys, 255);
    }
}

/// A rounded corner whose arms leave in the directions `(right, down)`, each 1 or -1.
fn arc(mask: &mut Mask, (right, down): (f32, f32)) {
    let middle = |length| band(length, mask.stroke, b'l').start as f32 + mask.stroke as f32 / 2.0;
    let (middle_x, middle_y) = (middle(mask.width), middle(mask.height));
    // The last pixel is straight, so that it meets the next cell's line exactly.
    let radius = (middle_x.min(middle_y) - 1.0).max(0.0);
    mask.add_stroke(|x, y| {
        let (x, y) = (radius - (x - middle_x) * right, radius - (y - middle_y) * down);
        x.max(0.0).hypot(y.max(0.0)) + x.max(y).min(0.0) - radius
    });
}
