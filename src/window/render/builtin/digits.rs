//! The digits of a display with seven segments: U+1FBF0 to U+1FBF9.

use super::mask::Mask;

/// The segments of each digit. As on a data sheet, `a` to `f` go clockwise from the top, and `g` is the middle.
const SEGMENTS: [&str; 10] =
    ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"];

pub fn segmented(mask: &mut Mask, code: u32) {
    let thickness = mask.thickness.max(mask.width.min(mask.height / 2) / 7);
    // These are where the lines start.
    let left = (mask.width + 4) / 8;
    let right = mask.width - left - thickness;
    let top = mask.height / 6;
    let middle = (mask.height - thickness) / 2;
    let bottom = 2 * middle - top;

    let line = |start: i32| start..start + thickness;
    // The corners stay blank, which sets the segments apart.
    let between = |before: i32, after: i32| before + thickness..after;
    for segment in SEGMENTS[code as usize - 0x1fbf0].chars() {
        let (xs, ys) = match segment {
            'a' => (between(left, right), line(top)),
            'b' => (line(right), between(top, middle)),
            'c' => (line(right), between(middle, bottom)),
            'd' => (between(left, right), line(bottom)),
            'e' => (line(left), between(middle, bottom)),
            'f' => (line(left), between(top, middle)),
            _ => (between(left, right), line(middle)),
        };
        mask.fill(xs, ys, 255);
    }
}
