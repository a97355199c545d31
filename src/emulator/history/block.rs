//! Turning cells into text sixteen at a time, as every row needs when it scrolls away.

use bytemuck::cast;
use wide::{i8x16, i16x8, i16x16, i32x4, i32x8};

use crate::emulator::Part;
use crate::emulator::cell::{BLOCK_CELLS, Cell, StyleId};
use crate::emulator::row::Row;

/// The most bytes that a block takes as UTF-8.
const MAX_BYTES: usize = 4 * BLOCK_CELLS;

/// The flags of a wide character's tail, after a shift that extends their sign.
const TAIL_FLAGS: i8 = (Cell::new('\0', Part::WideTail, 0).without_style() as i32 >> Cell::FLAGS_SHIFT) as i8;

/// Up to [`BLOCK_CELLS`] cells of a row. All the lanes are worked on and the unused ones are masked off,
/// which saves a loop of unpredictable length.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    cells: &'a [Cell; BLOCK_CELLS],
    /// How many of the cells count. It is never zero.
    len: usize,
}

impl<'a> Block<'a> {
    /// The block of `row` that starts at the cell `start`, with the cells before `end` counting.
    #[inline(always)]
    pub fn new(row: &'a Row, start: usize, end: usize) -> Self {
        Self { cells: row.block(start), len: (end - start).min(BLOCK_CELLS) }
    }

    /// The style of the last lane, which is what the next block starts from.
    #[inline(always)]
    pub fn last_style(self) -> StyleId {
        self.cells[BLOCK_CELLS - 1].style()
    }

    #[inline(always)]
    pub fn cells(self) -> &'a [Cell] {
        &self.cells[..self.len]
    }

    /// A bit for each cell that counts.
    #[inline(always)]
    fn mask(self) -> u32 {
        (1 << self.len) - 1
    }

    #[inline(always)]
    pub fn has_only_style(self, style: StyleId) -> bool {
        let styles: [i32x4; 4] = cast(self.cells.map(Cell::style));
        let same = styles.map(|styles| styles.simd_eq(i32x4::splat(style as i32)));
        !narrow(same).to_bitmask() & self.mask() == 0
    }

    /// A bit for each cell whose style is not that of the cell before it. The first is compared with
    /// `previous`.
    #[inline(always)]
    pub fn style_changes(self, previous: StyleId) -> u32 {
        let styles = self.cells.map(Cell::style);
        let mut before = [previous; BLOCK_CELLS];
        before[1..].copy_from_slice(&styles[..BLOCK_CELLS - 1]);
        let (styles, before): ([i32x4; 4], [i32x4; 4]) = (cast(styles), cast(before));
        let same = std::array::from_fn(|index| styles[index].simd_eq(before[index]));
        !narrow(same).to_bitmask() & self.mask()
    }

    /// Appends a byte for each cell, if they are all ASCII. Returns whether they are.
    #[inline(always)]
    pub fn push_ascii(self, text: &mut Vec<u8>) -> bool {
        // Any other character saturates to DEL, and a wide character's tail or a gap to a negative number.
        let bytes = narrow(cast(self.cells.map(Cell::without_style)));
        let others = bytes | bytes.simd_eq(i8x16::splat(i8::MAX));
        if others.to_bitmask() & self.mask() != 0 {
            return false;
        }
        let end = text.len() + self.len;
        text.extend_from_slice(&cast::<_, [u8; BLOCK_CELLS]>(with_spaces(bytes)));
        text.truncate(end);
        true
    }

    /// Encodes the cells, unless one has a cluster.
    #[inline(always)]
    pub fn to_utf8(self) -> Option<Utf8Block> {
        let contents: [i32x4; 4] = cast(self.cells.map(Cell::without_style));
        let flags = narrow(contents.map(|content| content >> Cell::FLAGS_SHIFT));
        let clusters = (flags & i8x16::splat(1)).simd_eq(i8x16::splat(1));
        if clusters.to_bitmask() & self.mask() != 0 {
            return None;
        }
        let (words, lengths) = encode(contents);
        let tails = flags.simd_eq(i8x16::splat(TAIL_FLAGS));
        let counted =
            i8x16::from_array(std::array::from_fn(|index| index as i8)).simd_lt(i8x16::splat(self.len as i8));
        let lengths = u128::from_le_bytes(cast(lengths & counted & !tails));
        // Multiplying by a one in each byte adds every length to the bytes above it.
        let ends = lengths.wrapping_mul(u128::MAX / 0xff);
        Some(Utf8Block { words, offsets: (ends - lengths).to_le_bytes(), len: (ends >> 120) as usize })
    }
}

/// The text of a block.
pub struct Utf8Block {
    /// Each cell's character, padded to four bytes.
    words: [[u8; 4]; BLOCK_CELLS],
    /// Where each cell starts in the text.
    pub offsets: [u8; BLOCK_CELLS],
    len: usize,
}

impl Utf8Block {
    #[inline(always)]
    pub fn push_to(&self, text: &mut Vec<u8>) {
        let start = text.len();
        text.extend_from_slice(&[0; MAX_BYTES + 4]);
        let out = &mut text[start..][..MAX_BYTES + 4];
        // Each character covers the padding of the one before it. The remainder only saves a bounds check.
        for (word, offset) in self.words.iter().zip(self.offsets) {
            out[usize::from(offset) % MAX_BYTES..][..4].copy_from_slice(word);
        }
        text.truncate(start + self.len);
    }
}

/// Squeezes each lane into a byte, with saturation.
#[inline(always)]
fn narrow(lanes: [i32x4; 4]) -> i8x16 {
    i8x16::from_i16x16_saturate(narrow_to_halves(lanes))
}

#[inline(always)]
fn narrow_to_halves(lanes: [i32x4; 4]) -> i16x16 {
    let [low, high]: [i32x8; 2] = cast(lanes);
    cast([i16x8::from_i32x8_saturate(low), i16x8::from_i32x8_saturate(high)])
}

/// The UTF-8 of each cell's character, padded to four bytes, and the lengths.
#[inline(always)]
fn encode(contents: [i32x4; 4]) -> ([[u8; 4]; BLOCK_CELLS], i8x16) {
    let splat = |byte: u8| i8x16::splat(byte as i8);
    // A code is cut into groups of six bits, numbered from the lowest.
    let low = narrow_to_halves(contents.map(|content| content & i32x4::splat(0xfff)));
    let high = narrow_to_halves(contents.map(|content| content >> 12 & i32x4::splat(0x1ff)));
    let group0 = i8x16::from_i16x16_saturate(low & i16x16::splat(0x3f));
    let group1 = i8x16::from_i16x16_saturate(low >> 6);
    let group2 = i8x16::from_i16x16_saturate(high & i16x16::splat(0x3f));
    let group3 = i8x16::from_i16x16_saturate(high >> 6);

    let needs_four = group2.simd_gt(splat(0x0f)) | group3.simd_gt(splat(0));
    let needs_three = needs_four | group2.simd_gt(splat(0)) | group1.simd_gt(splat(0x1f));
    let needs_two = needs_three | group1.simd_gt(splat(1));
    // A comparison that holds gives minus one.
    let lengths = splat(1) - needs_two - needs_three - needs_four;

    let ascii = group0 | group1.simd_eq(splat(1)) & splat(0x40);
    let first = needs_two.select(group1 | splat(0xc0), with_spaces(ascii));
    let first = needs_three.select(group2 | splat(0xe0), first);
    let first = needs_four.select(group3 | splat(0xf0), first);
    let second = needs_four.select(group2, needs_three.select(group1, group0)) | splat(0x80);
    let third = needs_four.select(group1, group0) | splat(0x80);
    let fourth = group0 | splat(0x80);
    (interleave([first, second, third, fourth]), lengths)
}

/// A cell that nothing was written to reads as a space.
#[inline(always)]
fn with_spaces(bytes: i8x16) -> i8x16 {
    bytes | bytes.simd_eq(i8x16::splat(0)) & i8x16::splat(b' ' as i8)
}

/// Gathers each lane's four bytes.
#[inline(always)]
fn interleave([first, second, third, fourth]: [i8x16; 4]) -> [[u8; 4]; BLOCK_CELLS] {
    let starts: [i16x8; 2] = cast([first.interleave_low(second), first.interleave_high(second)]);
    let ends: [i16x8; 2] = cast([third.interleave_low(fourth), third.interleave_high(fourth)]);
    cast([
        starts[0].interleave_low(ends[0]),
        starts[0].interleave_high(ends[0]),
        starts[1].interleave_low(ends[1]),
        starts[1].interleave_high(ends[1]),
    ])
}
