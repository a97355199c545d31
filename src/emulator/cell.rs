//! One cell of the grid, in 8 bytes.

use bytemuck::{Pod, Zeroable, cast};
use wide::{u8x16, u16x8, u32x4, u32x8};

use super::Part;

/// An index into [`super::tables::CellTables`]. Zero is the default style.
pub type StyleId = u32;

/// From the top: 32 bits of style, 2 of [`Part`], 1 that marks a cluster, and 29 of character or
/// cluster index. A cell that nothing was written to has character zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Cell(u64);

pub enum CellContent {
    Char(char),
    /// A character with combining marks, as an index into the tables.
    Cluster(u32),
}

/// A tab leaves the cells that it passes blank, and marks them so that it can be copied. It stands in the last
/// of them, so text that is written over its start leaves a shorter tab to the same stop.
pub const TAB_END: char = '\t';
pub const TAB_FILL: char = '\x1f';

/// How many cells the bulk paths read or write at once.
pub const BLOCK_CELLS: usize = 16;

const CLUSTER: u64 = 1 << 29;
const VALUE: u64 = CLUSTER - 1;
const CONTENT: u64 = CLUSTER | VALUE;
const PART_SHIFT: u32 = 30;
const STYLE_SHIFT: u32 = 32;

impl Cell {
    pub const EMPTY: Self = Self(0);
    /// Where the part and the mark of a cluster start, for vectorised code that takes a cell apart.
    pub const FLAGS_SHIFT: u32 = CLUSTER.trailing_zeros();

    #[inline]
    pub const fn new(ch: char, part: Part, style: StyleId) -> Self {
        Self(ch as u64 | (part as u64) << PART_SHIFT | (style as u64) << STYLE_SHIFT)
    }

    /// A cell for each byte, which must be ASCII.
    #[inline]
    pub fn from_ascii(bytes: &[u8; BLOCK_CELLS], style: StyleId) -> [Self; BLOCK_CELLS] {
        let bytes = u8x16::from_array(*bytes);
        let halves = [u16x8::from_u8x16_low(bytes), u16x8::from_u8x16_high(bytes)];
        let chars: [u32x4; 4] = cast(halves.map(u32x8::from));
        let styles = u32x4::splat(style);
        let pairs = chars.map(|chars| {
            let (first, second) =
                if cfg!(target_endian = "little") { (chars, styles) } else { (styles, chars) };
            [first.interleave_low(second), first.interleave_high(second)]
        });
        cast(pairs)
    }

    /// The first `width` of these show this cell's character.
    #[inline]
    pub const fn spread(self, width: usize) -> [Self; 2] {
        let part = if width == 2 { Part::WideHead } else { Part::Whole };
        [
            Self(self.0 & !(3 << PART_SHIFT) | (part as u64) << PART_SHIFT),
            Self::new('\0', Part::WideTail, self.style()),
        ]
    }

    #[inline]
    pub const fn blank(style: StyleId) -> Self {
        Self::new('\0', Part::Whole, style)
    }

    #[inline]
    pub const fn style(self) -> StyleId {
        (self.0 >> STYLE_SHIFT) as StyleId
    }

    #[inline]
    pub const fn without_style(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub const fn with_style(self, style: StyleId) -> Self {
        Self(self.without_style() as u64 | (style as u64) << STYLE_SHIFT)
    }

    #[inline]
    pub const fn part(self) -> Part {
        match (self.0 >> PART_SHIFT) & 3 {
            0 => Part::Whole,
            1 => Part::WideHead,
            2 => Part::WideTail,
            _ => Part::Gap,
        }
    }

    #[inline]
    pub fn content(self) -> CellContent {
        let value = (self.0 & VALUE) as u32;
        if self.0 & CLUSTER == 0 {
            CellContent::Char(char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER))
        } else {
            CellContent::Cluster(value)
        }
    }

    pub const fn with_cluster(self, index: u32) -> Self {
        Self(self.0 & !CONTENT | CLUSTER | index as u64)
    }

    /// Whether no character covers the cell. It may still have a background.
    #[inline]
    pub fn is_blank(self) -> bool {
        self.0 & CONTENT < b' ' as u64 && self.part() != Part::WideTail
    }
}

/// A character with its width: its first cell, without a style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Head(u32);

impl Head {
    /// `width` is 1 or 2.
    #[inline]
    pub const fn new(ch: char, width: usize) -> Self {
        let part = if width == 2 { Part::WideHead } else { Part::Whole };
        Self(Cell::new(ch, part, 0).without_style())
    }

    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub fn ch(self) -> Option<char> {
        char::from_u32(self.0 & VALUE as u32)
    }

    /// The part is numbered 0 for a whole character, and 1 for the head of a wide one.
    #[inline]
    pub const fn width(self) -> usize {
        1 + (self.0 >> PART_SHIFT) as usize
    }

    #[inline]
    pub const fn with_style(self, style: StyleId) -> Cell {
        Cell(self.0 as u64).with_style(style)
    }
}
