//! Drawing text as sprites: choosing a face, shaping, and fitting the glyphs to the cells that the text has.

mod character;
mod joins;
mod sequences;
mod word;

use std::ops::Range;

use super::font::{Face, Fonts, Scaling, ShapedGlyph, Variant};
use super::metrics::CellMetrics;
use super::sprite::Sprite;

/// A character with its combining marks, as one cell or two hold it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cluster {
    pub ch: char,
    /// These are nearly always empty, and then not allocated.
    pub marks: Box<str>,
    pub wide: bool,
}

impl Cluster {
    pub fn cols(&self) -> usize {
        1 + usize::from(self.wide)
    }

    fn chars(&self) -> impl Iterator<Item = char> {
        std::iter::once(self.ch).chain(self.marks.chars())
    }
}

/// Where text is drawn, and how large.
#[derive(Clone, Copy)]
pub struct Layout {
    pub cell: CellMetrics,
    /// This is 2 in a row of large characters, whose cell is doubled too.
    pub scaling: Scaling,
}

impl Layout {
    fn width(self, cols: usize) -> i32 {
        (cols as u32 * self.cell.width) as i32
    }

    /// The rows of the cell, counted from the baseline.
    fn rows(self) -> Range<i32> {
        -(self.cell.baseline as i32)..self.cell.height as i32 - self.cell.baseline as i32
    }

    /// Keeps a letter and its marks within the row. The rows of a small letter's body are left as they are.
    fn squeeze(self, sprite: Sprite) -> Sprite {
        let rows = self.rows();
        let body = rows.start * 3 / 5..i32::from(rows.end > 2);
        if body.is_empty() { sprite } else { sprite.squeezed(rows, body) }
    }
}

/// Draws text in one style. It borrows the fonts from the glyph cache for a single miss. The sprites that it
/// returns are placed from the start of the baseline.
pub struct Shaper<'a> {
    pub fonts: &'a mut Fonts,
    pub layout: Layout,
    pub variant: Variant,
}

/// The width of the glyphs, in pixels at their font's size.
fn total_advance(glyphs: &[ShapedGlyph]) -> f32 {
    glyphs.iter().map(|glyph| glyph.advance).sum()
}

/// Draws a glyph with the pen that far along the baseline.
fn draw_glyph(face: &Face, glyph: &ShapedGlyph, pen: f32, scaling: Scaling) -> Option<Sprite> {
    Some(place(face.draw(glyph.id, scaling)?, glyph, pen, scaling))
}

fn place(sprite: Sprite, glyph: &ShapedGlyph, pen: f32, scaling: Scaling) -> Sprite {
    sprite.moved((pen + glyph.x * scaling.x).round() as i32, (glyph.y * scaling.y).round() as i32)
}
