//! The nearest colour that a host has.

use crate::emulator::{CUBE_LEVELS, Rgb};

fn distance(a: Rgb, b: Rgb) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}

/// From the cube and the greys, which are the same on every host. The first 16 are its theme's.
pub fn nearest_of_256(rgb: Rgb) -> u8 {
    let steps = rgb.map(|value| {
        (0..6).min_by_key(|&step| CUBE_LEVELS[usize::from(step)].abs_diff(value)).unwrap_or(0u8)
    });
    let grey =
        ((rgb.iter().map(|&value| u32::from(value)).sum::<u32>() / 3).saturating_sub(3) / 10).min(23) as u8;
    match distance(rgb, steps.map(|step| CUBE_LEVELS[usize::from(step)])) <= distance(rgb, [8 + 10 * grey; 3])
    {
        true => 16 + 36 * steps[0] + 6 * steps[1] + steps[2],
        false => 232 + grey,
    }
}

/// By hue rather than by distance, which would turn every soft colour grey.
pub fn nearest_of_16(rgb: Rgb) -> u8 {
    let (low, high) = (rgb.into_iter().min().unwrap_or(0), rgb.into_iter().max().unwrap_or(0));
    if high - low < 40 {
        return [0, 8, 7, 15][[70, 140, 220].into_iter().filter(|&step| high >= step).count()];
    }
    let hue: u8 = (0..3).map(|channel| u8::from(rgb[channel] > low.midpoint(high)) << channel).sum();
    hue + 8 * u8::from(high > 230)
}
