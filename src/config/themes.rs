//! The themes that Keycap comes with.

use serde::{Deserialize, Serialize};

pub type Rgb = [u8; 3];

/// The names of the palette's first sixteen entries.
#[rustfmt::skip]
pub const PALETTE_NAMES: [&str; 16] = [
    "black", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
    "bright-black", "bright-red", "bright-green", "bright-yellow", "bright-blue", "bright-magenta", "bright-cyan",
    "bright-white",
];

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

impl Theme {
    pub fn set_palette_entry(&mut self, index: u8, color: Rgb) {
        match self.palette.get_mut(usize::from(index)) {
            Some(entry) => *entry = color,
            None => self.extended_palette.push((index, color)),
        }
    }
}

/// The number of the palette's entry that has this name.
pub fn palette_index(name: &str) -> Option<u8> {
    (0..).zip(PALETTE_NAMES).find(|(_, known)| *known == name).map(|(index, _)| index)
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

/// Programs put these colours on each other as well as on the background, which leaves each hue a narrow range of
/// luminance. `tests/contrast.rs` has the pairs.
#[rustfmt::skip]
pub const THEMES: [(&str, Theme); 6] = [
    ("graphite", theme([0xdcdfe4, 0x16181d, 0xf0c674, 0x34456b], [
        [0x1b1e25, 0xe1535d, 0x93d280, 0xe6bc69, 0x1967cb, 0xb880dc, 0x28979f, 0xe5e9f1],
        [0x6f7686, 0xff5b6b, 0xaeeb9b, 0xfff28f, 0x3b83ed, 0xdfafff, 0x82dfe6, 0xffffff],
    ])),
    ("ember", theme([0xe8dccb, 0x1f1a17, 0xf2a154, 0x54402f], [
        [0x261f1b, 0xdd5a49, 0xbacd7c, 0xeebd62, 0x436f96, 0xcf8bab, 0x5b9582, 0xf5e6d4],
        [0x84766a, 0xf35e46, 0xd0e492, 0xfff0a3, 0x5589b6, 0xf4b1d1, 0xa1dcc6, 0xfff6e8],
    ])),
    ("midnight", theme([0xf2f4f8, 0x000000, 0x5fd7ff, 0x27406e], [
        [0x181a20, 0xec494f, 0x5fd77f, 0xf0d060, 0x1563cf, 0xdd88f0, 0x0698a1, 0xe5e9f1],
        [0x7c8494, 0xf2676d, 0x8ff0a6, 0xfff37a, 0x4b85d9, 0xefb0ff, 0x8aecf4, 0xffffff],
    ])),
    ("porcelain", theme([0x24282f, 0xfafbfc, 0x2b62c4, 0xc9dcfa], [
        [0x24282f, 0x90021c, 0x399244, 0xa9780f, 0x003084, 0x9c4dcb, 0x208e99, 0xcfd3da],
        [0x6a717e, 0xfe1438, 0x07962e, 0xbf8703, 0x1358d5, 0xbb45fe, 0x048e9c, 0xffffff],
    ])),
    ("paper", theme([0x3a3128, 0xf7f1e3, 0xa8501a, 0xe6d5ac], [
        [0x3a3128, 0x860500, 0x668c30, 0xa7791c, 0x00376a, 0xb45e9a, 0x398e87, 0xdcd2bd],
        [0x776b5c, 0xf33725, 0x5e8e04, 0xb78103, 0x2562a7, 0xcc52aa, 0x0a9088, 0xfffcf4],
    ])),
    ("noon", theme([0x000000, 0xffffff, 0x0040c0, 0xb8d4ff], [
        [0x000000, 0x95010c, 0x2e9436, 0xa47a2a, 0x002d8e, 0x9515b5, 0x2f8d9a, 0xd3d3d3],
        [0x585858, 0xfc1f29, 0x159529, 0xbc8c2e, 0x1154e2, 0xcb35f7, 0x1a8e9e, 0xffffff],
    ])),
];

impl Scheme {
    pub fn default_theme(self) -> Theme {
        let [(_, dark), _, _, (_, light), _, _] = THEMES;
        if self == Self::Dark { dark } else { light }
    }

    /// The scheme that suits a background, or failing that a foreground.
    pub fn suiting(foreground: Option<Rgb>, background: Option<Rgb>) -> Option<Self> {
        let inverted_foreground = foreground.map(|color| color.map(|level| !level));
        background.or(inverted_foreground).map(Self::of_background)
    }

    pub fn of_background([red, green, blue]: Rgb) -> Self {
        // The weights add up to ten, so 1280 is a middle grey.
        let brightness = 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue);
        if brightness < 1280 { Self::Dark } else { Self::Light }
    }
}
