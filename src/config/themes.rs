//! The themes that Keycap comes with.

use serde::{Deserialize, Serialize};

type Rgb = [u8; 3];

/// Whether the background is dark or light. A config names one theme for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Scheme {
    Dark,
    Light,
}

/// A full set of the colours that a config can choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theme {
    pub foreground: Rgb,
    pub background: Rgb,
    pub cursor: Rgb,
    pub cursor_text: Option<Rgb>,
    pub selection: Rgb,
    pub selection_text: Option<Rgb>,
    pub palette: [Rgb; 16],
    /// The entries from 16 on that are not xterm's. A later one wins.
    pub extended_palette: Vec<(u8, Rgb)>,
}

/// Splits a colour that is written as `0xrrggbb`.
pub const fn rgb(hex: u32) -> Rgb {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red, green, blue]
}

/// `colors` has the eight normal colours, and then the eight bright ones.
const fn theme([foreground, background, cursor, selection]: [u32; 4], colors: [[u32; 8]; 2]) -> Theme {
    let mut palette = [[0; 3]; 16];
    let mut index = 0;
    while index < 16 {
        palette[index] = rgb(colors[index / 8][index % 8]);
        index += 1;
    }
    Theme {
        foreground: rgb(foreground),
        background: rgb(background),
        cursor: rgb(cursor),
        cursor_text: None,
        selection: rgb(selection),
        selection_text: None,
        palette,
        extended_palette: Vec::new(),
    }
}

/// On a light background, the bright colours are the stronger ones rather than the paler.
#[rustfmt::skip]
pub const THEMES: [(&str, Theme); 6] = [
    ("graphite", theme([0xdcdfe4, 0x16181d, 0xf0c674, 0x34456b], [
        [0x22252c, 0xe5646a, 0x7dbb6b, 0xdcb25f, 0x5a94e6, 0xb880dc, 0x4db5bd, 0xc3c7cf],
        [0x6f7686, 0xff8a8f, 0x9fdc8c, 0xf7d488, 0x86b6ff, 0xd5a6f5, 0x7ad7de, 0xffffff],
    ])),
    ("ember", theme([0xe8dccb, 0x1f1a17, 0xf2a154, 0x54402f], [
        [0x2d2622, 0xe8705f, 0xa3b565, 0xe0b054, 0x7fa3c4, 0xcf8bab, 0x7db8a4, 0xcdbfad],
        [0x84766a, 0xff937f, 0xc0d482, 0xf7cd7a, 0xa0c3e3, 0xeba9c8, 0x9dd8c2, 0xfff6e8],
    ])),
    ("midnight", theme([0xf2f4f8, 0x000000, 0x5fd7ff, 0x27406e], [
        [0x1a1c22, 0xff6b6b, 0x5fd77f, 0xf0d060, 0x6aa5ff, 0xdd88f0, 0x4fd6e0, 0xd4d8e0],
        [0x7c8494, 0xff9999, 0x8ff0a6, 0xffe98c, 0x9cc4ff, 0xefb0ff, 0x8aecf4, 0xffffff],
    ])),
    ("porcelain", theme([0x24282f, 0xfafbfc, 0x2b62c4, 0xc9dcfa], [
        [0x24282f, 0xc0303a, 0x2a7a35, 0x8f6400, 0x2b62c4, 0x8c42b8, 0x0f7680, 0xc9cdd4],
        [0x6a717e, 0xa31d28, 0x1c6527, 0x755100, 0x1a4ba6, 0x742c9e, 0x065f68, 0xffffff],
    ])),
    ("paper", theme([0x3a3128, 0xf7f1e3, 0xa8501a, 0xe6d5ac], [
        [0x3a3128, 0xb3382a, 0x4f701c, 0x865e00, 0x2f6096, 0x93447c, 0x22706a, 0xd3c9b4],
        [0x776b5c, 0x97271b, 0x3d5b10, 0x6e4c00, 0x204c7e, 0x7b3166, 0x145b56, 0xfffcf4],
    ])),
    ("noon", theme([0x000000, 0xffffff, 0x0040c0, 0xb8d4ff], [
        [0x000000, 0xb00010, 0x006a14, 0x785400, 0x0040c0, 0x8a10a8, 0x006470, 0xc4c4c4],
        [0x585858, 0x8c000c, 0x00500e, 0x5c4000, 0x002e94, 0x6a0884, 0x004a54, 0xffffff],
    ])),
];

impl Scheme {
    pub fn of_background([red, green, blue]: Rgb) -> Self {
        // The weights add up to ten, so 1280 is a middle grey.
        let brightness = 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue);
        if brightness < 1280 { Self::Dark } else { Self::Light }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As WCAG defines it.
    fn contrast(first: Rgb, second: Rgb) -> f32 {
        let luminance = |[red, green, blue]: Rgb| {
            let [red, green, blue, _] =
                csscolorparser::Color::from_rgba8(red, green, blue, 255).to_linear_rgba();
            0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
        };
        (luminance(first) / luminance(second)).max(luminance(second) / luminance(first))
    }

    #[test]
    fn every_hue_of_every_theme_can_be_read() {
        for (name, Theme { foreground, background, cursor, selection, palette, .. }) in THEMES {
            for color in palette[1..7].iter().chain(&palette[9..15]).chain([&cursor]) {
                assert!(contrast(*color, background) >= 4.5, "{name}: {color:x?}");
            }
            assert!(
                contrast(foreground, selection) >= 7.0 && contrast(palette[8], background) >= 3.5,
                "{name}"
            );
        }
    }
}
