//! The nearest colour that a host has.

use crate::emulator::{CUBE_LEVELS, Rgb};

fn distance(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}

/// Chooses among the cube and the greys, which are the same on every host. The first 16 colours vary with the
/// host's theme.
pub fn nearest_of_256(rgb: Rgb) -> u8 {
    let level = |step: u8| CUBE_LEVELS[usize::from(step)];
    let steps = rgb.map(|value| (0..6).min_by_key(|&step| level(step).abs_diff(value)).unwrap_or(0));
    let mean = rgb.into_iter().map(u32::from).sum::<u32>() / 3;
    let grey_step = (mean.saturating_sub(3) / 10).min(23) as u8;
    if distance(rgb, steps.map(level)) <= distance(rgb, [8 + 10 * grey_step; 3]) {
        let [red, green, blue] = steps;
        16 + 36 * red + 6 * green + blue
    } else {
        232 + grey_step
    }
}

/// Chooses by hue. Choosing by distance would turn every soft colour grey.
pub fn nearest_of_16(rgb: Rgb) -> u8 {
    let [red, green, blue] = rgb;
    let low = red.min(green).min(blue);
    let high = red.max(green).max(blue);
    let is_grey = high - low < 40;
    if is_grey {
        return match high {
            0..70 => 0,
            70..140 => 8,
            140..220 => 7,
            220.. => 15,
        };
    }
    let bit = |value: u8| u8::from(value > low.midpoint(high));
    let hue = bit(red) + 2 * bit(green) + 4 * bit(blue);
    if high > 230 { hue + 8 } else { hue }
}
