//! How a cell looks: its colours and attributes.

use bytemuck::{Pod, Zeroable};

use super::Rgb;

/// A [`ColorKind`] packed into one word, so that styles compare and hash as plain integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Color(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorKind {
    Default,
    Indexed(u8),
    Rgb(Rgb),
}

impl Color {
    pub const DEFAULT: Self = Self(0);

    pub const fn indexed(index: u8) -> Self {
        Self(u32::from_le_bytes([index, 0, 0, 1]))
    }

    pub const fn rgb([red, green, blue]: Rgb) -> Self {
        Self(u32::from_le_bytes([red, green, blue, 2]))
    }

    pub const fn kind(self) -> ColorKind {
        match self.0.to_le_bytes() {
            [index, _, _, 1] => ColorKind::Indexed(index),
            [red, green, blue, 2] => ColorKind::Rgb([red, green, blue]),
            _ => ColorKind::Default,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Attrs(u32);

bitflags::bitflags! {
    impl Attrs: u32 {
        const BOLD = 1;
        const DIM = 1 << 1;
        const ITALIC = 1 << 2;
        const BLINK = 1 << 3;
        const REVERSE = 1 << 4;
        const INVISIBLE = 1 << 5;
        const STRIKE = 1 << 6;
        const OVERLINE = 1 << 7;
        const UNDERLINE = 1 << 8;
        const DOUBLE_UNDERLINE = 1 << 9;
        const CURLY_UNDERLINE = 1 << 10;
        const DOTTED_UNDERLINE = 1 << 11;
        const DASHED_UNDERLINE = 1 << 12;
        /// At most one of the five is set.
        const ANY_UNDERLINE = 0b11111 << 8;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Style {
    pub fg: Color,
    pub bg: Color,
    pub underline: Color,
    pub attrs: Attrs,
}

impl Style {
    pub const DEFAULT: Self =
        Self { fg: Color::DEFAULT, bg: Color::DEFAULT, underline: Color::DEFAULT, attrs: Attrs::empty() };
}
