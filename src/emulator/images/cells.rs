//! Cells that stand for a part of an image. As text with a style, they scroll, are erased and enter the
//! history like any other.

use crate::emulator::{Attrs, Color, ColorKind, Style};

/// Keycap's own, for sixel and iTerm2 images. The foreground is the image, and the underline's colour is
/// the row and the column.
pub const TILE: char = '\u{10ffff}';
/// Marks the last tile of a row that a narrow window has cut. The rest show again when there is room.
pub const GOES_ON: Attrs = Attrs::BLINK;
/// The kitty protocol's, which programs print. Its marks are the row and the column.
pub const PLACEHOLDER: char = '\u{10eeee}';

/// The marks that count from zero: each run's first code point, and its length.
#[rustfmt::skip]
const COUNTING_MARKS: [(u32, u32); 86] = [
    (0x305, 1), (0x30d, 2), (0x310, 1), (0x312, 1), (0x33d, 3), (0x346, 1), (0x34a, 3),
    (0x350, 3), (0x357, 1), (0x35b, 1), (0x363, 13), (0x483, 5), (0x592, 4), (0x597, 3),
    (0x59c, 6), (0x5a8, 2), (0x5ab, 2), (0x5af, 1), (0x5c4, 1), (0x610, 8), (0x657, 5),
    (0x65d, 2), (0x6d6, 7), (0x6df, 4), (0x6e4, 1), (0x6e7, 2), (0x6eb, 2), (0x730, 1),
    (0x732, 2), (0x735, 2), (0x73a, 1), (0x73d, 1), (0x73f, 3), (0x743, 1), (0x745, 1),
    (0x747, 1), (0x749, 2), (0x7eb, 7), (0x7f3, 1), (0x816, 4), (0x81b, 9), (0x825, 3),
    (0x829, 5), (0x951, 1), (0x953, 2), (0xf82, 2), (0xf86, 2), (0x135d, 3), (0x17dd, 1),
    (0x193a, 1), (0x1a17, 1), (0x1a75, 8), (0x1b6b, 1), (0x1b6d, 7), (0x1cd0, 3), (0x1cda, 2),
    (0x1ce0, 1), (0x1dc0, 2), (0x1dc3, 7), (0x1dcb, 2), (0x1dd1, 22), (0x1dfe, 1), (0x20d0, 2),
    (0x20d4, 4), (0x20db, 2), (0x20e1, 1), (0x20e7, 1), (0x20e9, 1), (0x20f0, 1), (0x2cef, 3),
    (0x2de0, 32), (0xa66f, 1), (0xa67c, 2), (0xa6f0, 2), (0xa8e0, 18), (0xaab0, 1), (0xaab2, 2),
    (0xaab7, 2), (0xaabe, 2), (0xaac1, 1), (0xfe20, 7), (0x10a0f, 1), (0x10a38, 1), (0x1d185, 5),
    (0x1d1aa, 4), (0x1d242, 3),
];

fn number(color: Color) -> u32 {
    match color.kind() {
        ColorKind::Default => 0,
        ColorKind::Indexed(index) => index.into(),
        ColorKind::Rgb([high, middle, low]) => u32::from_be_bytes([0, high, middle, low]),
    }
}

/// Of `serial` it keeps 24 bits, and of `col` and `row` 12.
pub fn tile_style(serial: u64, col: usize, row: usize) -> Style {
    let color = |number: u32| Color::rgb([(number >> 16) as u8, (number >> 8) as u8, number as u8]);
    Style { fg: color(serial as u32), underline: color((row << 12 | col) as u32), ..Style::DEFAULT }
}

#[derive(Clone, Copy)]
pub struct Reference {
    pub image: u32,
    pub placement: u32,
    pub col: usize,
    pub row: usize,
}

impl Reference {
    pub fn of_tile(style: Style) -> Self {
        let place = number(style.underline) as usize;
        Self { image: number(style.fg), placement: 0, col: place & 0xfff, row: place >> 12 }
    }

    /// What its marks leave out follows from the placeholder on its `left`.
    pub fn of_placeholder(style: Style, marks: &str, left: Option<Self>) -> Self {
        let mut counts = marks.chars().map(count);
        let [row, col, high_byte] = std::array::from_fn(|_| counts.next().flatten());
        let (image, placement) = (number(style.fg), number(style.underline));
        let left = left.filter(|left| {
            (left.image & 0xff_ffff, left.placement) == (image, placement)
                && row.is_none_or(|row| row == left.row)
                && col.is_none_or(|col| col == left.col + 1)
        });
        Self {
            image: high_byte
                .map(|byte| (byte as u32) << 24 | image)
                .or(left.map(|left| left.image))
                .unwrap_or(image),
            placement,
            col: col.or(left.map(|left| left.col + 1)).unwrap_or(0),
            row: row.or(left.map(|left| left.row)).unwrap_or(0),
        }
    }
}

fn count(mark: char) -> Option<usize> {
    let mut before = 0;
    for (first, length) in COUNTING_MARKS {
        match u32::from(mark).checked_sub(first)? {
            offset if offset < length => return Some((before + offset) as usize),
            _ => before += length,
        }
    }
    None
}
