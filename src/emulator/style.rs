//! How a cell looks: its colours and attributes.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::Rgb;

/// A [`ColorKind`] packed into one word, so that styles compare and hash as plain integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable, Serialize, Deserialize)]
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable, Serialize, Deserialize)]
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
        /// Against erasing. It does not show.
        const PROTECTED = 1 << 13;
        /// The cell is where it should be seen, so right-to-left ordering must not move it. No frame that is
        /// sent has this.
        const ORDERED = 1 << 14;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable, Serialize, Deserialize)]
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

    pub fn tag(self) -> Tag {
        Tag(self.attrs.0 >> Tag::SHIFT)
    }

    #[inline]
    pub fn with_tag(self, tag: Tag) -> Self {
        Self { attrs: Attrs(self.attrs.0 & Attrs::all().0 | tag.0 << Tag::SHIFT), ..self }
    }
}

/// The prompt or the link that a cell belongs to. It rides in the bits above a style's attributes, so it
/// follows the text into the history and through a resize. The numbers go round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Tag(u32);

impl Tag {
    pub const NONE: Self = Self(0);
    const SHIFT: u32 = Attrs::all().0.count_ones();
    const FIRST_LINK: usize = 1 << 10;
    const LINKS: usize = (1 << (32 - Self::SHIFT)) - Self::FIRST_LINK;

    pub(super) fn prompt(number: usize) -> Self {
        Self((1 + number % (Self::FIRST_LINK - 1)) as u32)
    }

    pub fn link(number: usize) -> Self {
        Self((Self::FIRST_LINK + number % Self::LINKS) as u32)
    }

    pub fn is_prompt(self) -> bool {
        (1..Self::FIRST_LINK).contains(&(self.0 as usize))
    }

    pub fn number(self) -> u32 {
        self.0
    }

    pub fn is_link(self) -> bool {
        self.0 as usize >= Self::FIRST_LINK
    }

    /// For a link, how many have come since, up to the one numbered `newest`.
    pub(super) fn link_age(self, newest: usize) -> Option<usize> {
        let number = (self.0 as usize).checked_sub(Self::FIRST_LINK)?;
        Some((newest % Self::LINKS + Self::LINKS - number) % Self::LINKS)
    }
}
