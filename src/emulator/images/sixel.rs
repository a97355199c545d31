//! Decoding sixel data: bands of six rows of pixels, painted a colour at a time.

use super::Bitmap;

pub const REGISTERS: usize = 1024;
/// Painting stops when each pixel that there is room for could have been painted this often.
const MAX_OVERDRAW: usize = 16;
const CLEAR: [u8; 4] = [0; 4];

/// A VT340's first colours, in percent.
const VT340: [[usize; 3]; 16] = [
    [0, 0, 0],
    [20, 20, 80],
    [80, 13, 13],
    [20, 80, 20],
    [80, 20, 80],
    [20, 80, 80],
    [80, 80, 20],
    [53, 53, 53],
    [26, 26, 26],
    [33, 33, 60],
    [60, 26, 26],
    [33, 60, 33],
    [60, 33, 60],
    [33, 60, 60],
    [60, 60, 33],
    [80, 80, 80],
];

pub struct Sixel {
    /// As far as it was painted.
    pub bitmap: Bitmap,
    /// The width and height, with what was only declared.
    pub size: (usize, usize),
    /// The top of the band that the data ended in.
    pub last_band: usize,
}

/// What lies past `limit`, a width and a height, is cut off. Pixels that are not painted stay clear.
pub fn decode(mut data: &[u8], limit: (usize, usize)) -> Option<Sixel> {
    let mut registers: Vec<[u8; 4]> = (0..REGISTERS).map(|index| from_percent(VT340[index % 16])).collect();
    let mut rows: Vec<Vec<[u8; 4]>> = Vec::new();
    let (mut x, mut top, mut color, mut count, mut declared) = (0, 0, 3, 1, (0, 0));
    let mut work_left = MAX_OVERDRAW * limit.0 * limit.1;
    while let [byte, rest @ ..] = data {
        data = rest;
        match byte {
            b'?'..=b'~' => {
                let xs = x..limit.0.min(x + std::mem::replace(&mut count, 1));
                let ys = (top..limit.1.min(top + 6)).filter(|y| (byte - b'?') >> (y - top) & 1 != 0);
                for y in ys.filter(|_| !xs.is_empty()) {
                    work_left = work_left.checked_sub(xs.len())?;
                    if rows.len() <= y {
                        rows.resize_with(y + 1, Vec::new);
                    }
                    if rows[y].len() < xs.end {
                        rows[y].resize(xs.end, CLEAR);
                    }
                    rows[y][xs.clone()].fill(registers[color]);
                }
                x = xs.end;
            }
            b'!' => count = numbers(&mut data)[0].max(1),
            b'$' => x = 0,
            b'-' => {
                x = 0;
                top = limit.1.min(top + 6);
            }
            b'"' => {
                let [_, _, width, height, _] = numbers(&mut data);
                declared = (width.min(limit.0), height.min(limit.1));
            }
            b'#' => {
                let [register, system, first, second, third] = numbers(&mut data);
                color = register % REGISTERS;
                match system {
                    1 => registers[color] = from_hls(first, second, third),
                    2 => registers[color] = from_percent([first, second, third]),
                    _ => {}
                }
            }
            _ => {}
        }
    }

    let (width, height) = (rows.iter().map(Vec::len).max().unwrap_or(0), rows.len());
    let mut bitmap = Bitmap::new(width.max(1) as u32, height.max(1) as u32);
    for (row, out) in rows.iter().zip(bitmap.chunks_mut(4 * width.max(1))) {
        out[..4 * row.len()].copy_from_slice(row.as_flattened());
    }
    let size = (width.max(declared.0), height.max(declared.1));
    (size.0 > 0 && size.1 > 0).then_some(Sixel { bitmap, size, last_band: top })
}

/// Takes numbers with semicolons between. A missing one is zero.
fn numbers(data: &mut &[u8]) -> [usize; 5] {
    let (mut numbers, mut index) = ([0; 5], 0);
    while let [byte @ (b'0'..=b'9' | b';' | b'\r' | b'\n'), rest @ ..] = *data {
        *data = rest;
        match (byte, numbers.get_mut(index)) {
            (b';', _) => index += 1,
            (b'0'..=b'9', Some(number)) => *number = (*number * 10 + usize::from(byte - b'0')).min(1 << 20),
            _ => {}
        }
    }
    numbers
}

fn from_percent(channels: [usize; 3]) -> [u8; 4] {
    let [red, green, blue] = channels.map(|percent| ((percent.min(100) * 255 + 50) / 100) as u8);
    [red, green, blue, 255]
}

/// DEC's hues start at blue, with red at 120.
fn from_hls(hue: usize, lightness: usize, saturation: usize) -> [u8; 4] {
    let share = |percent: usize| percent.min(100) as f32 / 100.0;
    csscolorparser::Color::from_hsla(((hue + 240) % 360) as f32, share(saturation), share(lightness), 1.0)
        .to_rgba8()
}
