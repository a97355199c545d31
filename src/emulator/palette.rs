//! The colours behind the indexed and default ones, and X's syntax for naming a colour.

use super::{Attrs, Color, ColorKind, Style};

pub type Rgb = [u8; 3];

/// Of each channel, in xterm's colour cube.
pub const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

pub fn brightness([red, green, blue]: Rgb) -> u32 {
    3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Palette {
    pub indexed: [Rgb; 256],
    pub foreground: Rgb,
    pub background: Rgb,
    pub cursor: Rgb,
    /// These three are `None` where they follow from the other colours.
    pub cursor_text: Option<Rgb>,
    pub selection: Option<Rgb>,
    pub selection_text: Option<Rgb>,
}

impl Palette {
    /// Follows the 16 given colours with xterm's colour cube and grey ramp.
    pub fn new(ansi: [Rgb; 16], foreground: Rgb, background: Rgb, cursor: Rgb) -> Self {
        let level = |step: usize| CUBE_LEVELS[step % 6];
        let indexed = std::array::from_fn(|index| match index {
            0..16 => ansi[index],
            16..232 => [level((index - 16) / 36), level((index - 16) / 6), level(index - 16)],
            _ => [8 + 10 * (index - 232) as u8; 3],
        });
        Self {
            indexed,
            foreground,
            background,
            cursor,
            cursor_text: None,
            selection: None,
            selection_text: None,
        }
    }

    /// Moves from one set of defaults to another. A colour that differs from its old default stays.
    pub(super) fn change_defaults(&mut self, old: &Self, new: &Self) {
        let colors =
            self.indexed.iter_mut().chain([&mut self.foreground, &mut self.background, &mut self.cursor]);
        for ((color, old), new) in colors.zip(old.colors()).zip(new.colors()) {
            if color == old {
                *color = *new;
            }
        }
        self.cursor_text = new.cursor_text;
        if self.selection == old.selection {
            self.selection = new.selection;
        }
        if self.selection_text == old.selection_text {
            self.selection_text = new.selection_text;
        }
    }

    fn colors(&self) -> impl Iterator<Item = &Rgb> {
        self.indexed.iter().chain([&self.foreground, &self.background, &self.cursor])
    }

    /// The colours of a cell's text and of what is behind that.
    pub fn shown_colors(&self, style: Style) -> (Rgb, Rgb) {
        let mut text = self.resolve(style.fg, self.foreground);
        let mut background = self.resolve(style.bg, self.background);
        if style.attrs.contains(Attrs::REVERSE) {
            std::mem::swap(&mut text, &mut background);
        }
        if style.attrs.contains(Attrs::DIM) {
            text =
                std::array::from_fn(|i| ((u16::from(text[i]) * 3 + u16::from(background[i]) * 2) / 5) as u8);
        }
        (text, background)
    }

    pub fn resolve(&self, color: Color, default: Rgb) -> Rgb {
        match color.kind() {
            ColorKind::Default => default,
            ColorKind::Indexed(index) => self.indexed[usize::from(index)],
            ColorKind::Rgb(rgb) => rgb,
        }
    }
}

/// Reads `rgb:R/G/B`, `#RGB` (each with one to four hex digits a channel) or a colour's name.
pub fn parse_color(spec: &str) -> Option<Rgb> {
    // The longest name has 22 characters.
    if spec.len() > 32 {
        return None;
    }
    let hex = |digits: &str| {
        let valid = (1..=4).contains(&digits.len()) && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| valid).map(|value| (value, 4 * digits.len()))
    };
    let channels: Vec<u8> = if let Some(rest) = spec.strip_prefix("rgb:") {
        let scaled = |(value, bits): (u32, usize)| ((value * 0xffff / ((1 << bits) - 1)) >> 8) as u8;
        rest.split('/').map(|digits| hex(digits).map(scaled)).collect::<Option<_>>()?
    } else if let Some(rest) = spec.strip_prefix('#').filter(|rest| rest.len() % 3 == 0) {
        // In this older form the digits are the high bits, not a fraction of full scale.
        let high_bits = |(value, bits): (u32, usize)| (value << (16 - bits) >> 8) as u8;
        let width = rest.len() / 3;
        (0..3).map(|n| hex(rest.get(n * width..(n + 1) * width)?).map(high_bits)).collect::<Option<_>>()?
    } else {
        return named_color(&spec.to_ascii_lowercase().replace(' ', ""));
    };
    channels.try_into().ok()
}

/// CSS took its colour names from X, and changed four.
fn named_color(name: &str) -> Option<Rgb> {
    match name {
        "gray" | "grey" => Some([190, 190, 190]),
        "green" => Some([0, 255, 0]),
        "maroon" => Some([176, 48, 96]),
        "purple" => Some([160, 32, 240]),
        _ => csscolorparser::NAMED_COLORS.entries().find(|(known, _)| **known == name).map(|(_, rgb)| *rgb),
    }
}
