//! Drawing text as sprites: choosing a face, shaping, rasterising and fitting to the cell.

use std::ops::Range;

use glyphon::cosmic_text::CacheKeyFlags;
use glyphon::{Attrs, AttrsList, CacheKey, ContentType, Family, ShapeGlyph, ShapeLine, Shaping, SwashCache};
use winit::dpi::PhysicalPosition;

use super::builtin;
use super::fonts::{Face, Fonts, Variant};
use super::metrics::CellMetrics;
use super::sprite::Sprite;

/// How much wider than its cell a narrow glyph may be before it is shrunk. Symbols from other fonts
/// mostly stand between spaces, and are hard to read at the width of a letter.
const MAX_OVERHANG: f32 = 1.35;

/// The glyph that every font has for a character that it lacks.
const NOTDEF_GLYPH: u16 = 0;

const TEXT_PRESENTATION: char = '\u{fe0e}';
const EMOJI_PRESENTATION: char = '\u{fe0f}';

/// A character with its combining marks, as one cell or two hold it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Cluster {
    pub ch: char,
    /// These are nearly always empty, and then not allocated.
    pub marks: Box<str>,
    pub variant: Variant,
    pub wide: bool,
}

/// Draws text with the fonts at one size. It borrows them from the glyph cache for a single miss.
pub struct Shaper<'a> {
    pub fonts: &'a mut Fonts,
    pub rasteriser: &'a mut SwashCache,
    /// The size of the em, in pixels.
    pub pixels: f32,
    pub cell: CellMetrics,
}

impl Shaper<'_> {
    /// Draws ASCII `text`, a character to a cell. Returns `None` if the font has no ligature in it.
    pub fn draw_ligature(&mut self, text: &str, variant: Variant) -> Option<Vec<Sprite>> {
        let face = self.fonts.primary(variant);
        let shaped = self.shape(&face, text);
        let charmap = face.font.as_swash().charmap();
        let is_plain = shaped.iter().map(|glyph| glyph.glyph_id).eq(text.chars().map(|ch| charmap.map(ch)));
        if is_plain || !face.covers(text) {
            return None;
        }
        let mut sprites = Vec::new();
        for glyph in &shaped {
            let x = (glyph.start as u32 * self.cell.width) as f32 + glyph.x_offset * self.pixels;
            let y = glyph.y_offset * self.pixels;
            sprites.extend(self.rasterise(&face, glyph.glyph_id, self.pixels, x, y, variant));
        }
        Some(sprites)
    }

    /// Returns the glyphs from left to right.
    fn shape(&mut self, face: &Face, text: &str) -> Vec<ShapeGlyph> {
        let attrs = AttrsList::new(&Attrs::new().family(Family::Name(&face.name)).weight(face.weight));
        let line = ShapeLine::new(&mut self.fonts.system, text, &attrs, Shaping::Advanced, 1);
        let mut shaped: Vec<_> =
            line.spans.into_iter().flat_map(|span| span.words).flat_map(|word| word.glyphs).collect();
        if line.rtl {
            shaped.reverse();
        }
        shaped
    }

    pub fn draw(&mut self, cluster: &Cluster) -> Vec<Sprite> {
        if let Some(sprite) = builtin::draw(cluster.ch, self.cell) {
            return vec![sprite];
        }
        let primary = self.fonts.primary(cluster.variant);
        let base = String::from(if cluster.ch.is_whitespace() { ' ' } else { cluster.ch });
        let whole = format!("{base}{}", cluster.marks);
        let mut visible = base.clone();
        visible.extend(cluster.marks.chars().filter(|&mark| !is_invisible(mark)));

        // A face with every mark comes first, then one that has at least the character.
        if let Some(sprites) = self.draw_with_any_face(cluster, &visible, &whole) {
            return sprites;
        }
        if visible != base
            && let Some(sprites) = self.draw_with_any_face(cluster, &base, &base)
        {
            return sprites;
        }
        self.rasterise(&primary, NOTDEF_GLYPH, self.pixels, 0.0, 0.0, cluster.variant).into_iter().collect()
    }

    /// Draws `text` with the first face that has all of it: the emoji font, the family's own faces, and then
    /// the fallbacks. The emoji font is given `emoji_text`, since it needs the joiners and the tags to make
    /// one image of a sequence.
    fn draw_with_any_face(&mut self, cluster: &Cluster, text: &str, emoji_text: &str) -> Option<Vec<Sprite>> {
        if text == " " {
            return Some(Vec::new());
        }
        let emoji = if wants_emoji(cluster) { self.fonts.emoji() } else { None };
        if let Some(face) = emoji
            && face.covers(text)
        {
            let sprites = self.draw_with_foreign_face(&face, emoji_text, cluster);
            if !sprites.is_empty() {
                return Some(sprites);
            }
        }
        for face in [self.fonts.primary(cluster.variant), self.fonts.regular().clone()] {
            if face.covers(text) {
                let shaped = self.shape(&face, text);
                return Some(self.draw_centred(&face, &shaped, cluster, self.size_to_fit(&shaped, cluster)));
            }
        }
        for index in 0..self.fonts.fallback_count(cluster.variant) {
            let Some(face) = self.fonts.fallback(cluster.variant, index) else { continue };
            if face.covers(text) {
                let sprites = self.draw_with_foreign_face(&face, text, cluster);
                // If nothing came out, another font may have it in a format that we can rasterise.
                if !sprites.is_empty() {
                    return Some(sprites);
                }
            }
        }
        None
    }

    /// The cell was not sized for this face, so its glyphs are shrunk and moved to stay within the row.
    fn draw_with_foreign_face(&mut self, face: &Face, text: &str, cluster: &Cluster) -> Vec<Sprite> {
        let shaped = self.shape(face, text);
        let pixels = self.size_to_fit(&shaped, cluster);
        let mut sprites = self.draw_centred(face, &shaped, cluster, pixels);

        let height = self.cell.height as i32;
        let ink_height = vertical_extent(&sprites).len();
        if ink_height > height as usize {
            sprites = self.draw_centred(face, &shaped, cluster, pixels * height as f32 / ink_height as f32);
        }
        // A colour glyph is centred. Any other stays as near to the baseline as it can.
        let ink = vertical_extent(&sprites);
        let shift = match sprites.first() {
            Some(Sprite { content: ContentType::Color, .. }) => (height - ink.start - ink.end) / 2,
            _ => (height - ink.end).min(0).max(-ink.start),
        };
        for sprite in &mut sprites {
            sprite.top += shift;
        }
        sprites
    }

    /// The width of the cells that `cluster` takes.
    fn width_of(&self, cluster: &Cluster) -> f32 {
        (self.cell.width * (1 + u32::from(cluster.wide))) as f32
    }

    /// The size of the em to draw with: the font's own, unless the glyphs would then be too wide.
    fn size_to_fit(&self, shaped: &[ShapeGlyph], cluster: &Cluster) -> f32 {
        let width = self.width_of(cluster);
        let widest = if cluster.wide { width } else { width * MAX_OVERHANG };
        let advance = total_advance(shaped);
        if advance * self.pixels > widest { widest / advance } else { self.pixels }
    }

    /// Draws `shaped` with an em of `pixels`, in the middle of the cells of `cluster`.
    fn draw_centred(
        &mut self,
        face: &Face,
        shaped: &[ShapeGlyph],
        cluster: &Cluster,
        pixels: f32,
    ) -> Vec<Sprite> {
        let width = self.width_of(cluster);
        let mut pen = ((width - total_advance(shaped) * pixels) / 2.0).round();
        let mut sprites = Vec::new();
        for glyph in shaped {
            let x = pen + glyph.x_offset * pixels;
            let y = glyph.y_offset * pixels;
            pen += glyph.x_advance * pixels;
            let Some(mut sprite) = self.rasterise(face, glyph.glyph_id, pixels, x, y, cluster.variant) else {
                continue;
            };
            // Monospace fonts draw a mark as a cell of its own, and not every pair has an anchor.
            if glyph.x_advance == 0.0 && sprite.left + sprite.width as i32 / 2 > width as i32 {
                sprite.left = (width as i32 - sprite.width as i32) / 2;
            }
            sprites.push(sprite);
        }
        sprites
    }

    /// `x` is from the cell's left edge, and `y` up from its baseline.
    fn rasterise(
        &mut self,
        face: &Face,
        glyph: u16,
        pixels: f32,
        x: f32,
        y: f32,
        wanted: Variant,
    ) -> Option<Sprite> {
        let slant = if wanted.italic && !face.variant.italic {
            CacheKeyFlags::FAKE_ITALIC
        } else {
            CacheKeyFlags::empty()
        };
        let (key, ..) = CacheKey::new(face.font.id(), glyph, pixels, (0.0, 0.0), face.weight, slant);
        let image = self.rasteriser.get_image_uncached(&mut self.fonts.system, key)?;
        let origin = PhysicalPosition::new(x.round() as i32, self.cell.baseline as i32 - y.round() as i32);
        let mut sprite = Sprite::from_image(image, origin)?;
        if wanted.bold && !face.variant.bold {
            sprite.embolden((pixels / 24.0).round().max(1.0) as u32);
        }
        Some(sprite)
    }
}

/// The width of the glyphs, in ems.
fn total_advance(shaped: &[ShapeGlyph]) -> f32 {
    shaped.iter().map(|glyph| glyph.x_advance).sum()
}

fn vertical_extent(sprites: &[Sprite]) -> Range<i32> {
    let top = sprites.iter().map(|sprite| sprite.top).min().unwrap_or(0);
    let bottom = sprites.iter().map(Sprite::bottom).max().unwrap_or(0);
    top..bottom
}

/// Outside the CJK blocks, a wide character is an emoji if the emoji font has it.
fn wants_emoji(cluster: &Cluster) -> bool {
    let by_default = cluster.wide && !('\u{2e80}'..'\u{1f000}').contains(&cluster.ch);
    cluster.marks.contains(EMOJI_PRESENTATION) || (by_default && !cluster.marks.contains(TEXT_PRESENTATION))
}

/// Joiners, direction controls, variation selectors and tags, which fonts need not have.
pub fn is_invisible(mark: char) -> bool {
    matches!(mark, '\u{200b}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..)
}
