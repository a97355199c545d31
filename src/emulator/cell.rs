//! One cell of the grid, in 8 bytes.

use super::Part;

/// An index into [`super::tables::CellTables`]. Zero is the default style.
pub type StyleId = u32;

/// From the top: 32 bits of style, 2 of [`Part`], 1 that marks a cluster, and 29 of character or
/// cluster index. A cell that nothing was written to has character zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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

const CLUSTER: u64 = 1 << 29;
const VALUE: u64 = CLUSTER - 1;
const CONTENT: u64 = CLUSTER | VALUE;
const PART_SHIFT: u32 = 30;
const STYLE_SHIFT: u32 = 32;

impl Cell {
    pub const EMPTY: Self = Self(0);

    #[inline]
    pub const fn new(ch: char, part: Part, style: StyleId) -> Self {
        Self(ch as u64 | (part as u64) << PART_SHIFT | (style as u64) << STYLE_SHIFT)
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
    pub const fn without_style(self) -> u64 {
        self.0 as u32 as u64
    }

    pub const fn with_style(self, style: StyleId) -> Self {
        Self(self.without_style() | (style as u64) << STYLE_SHIFT)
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

    /// Every bit that any of `cells` has, which tells in one vectorised pass what they all lack.
    #[inline]
    pub fn union(cells: &[Self]) -> Self {
        Self(cells.iter().fold(0, |bits, cell| bits | cell.0))
    }

    #[inline]
    pub const fn is_ascii(self) -> bool {
        (self.0 as u32) < 0x80
    }

    /// The text of a cell that [`Self::is_ascii`], with a space where nothing was written.
    #[inline]
    pub fn ascii(self) -> u8 {
        if self.0 as u8 == 0 { b' ' } else { self.0 as u8 }
    }
}
