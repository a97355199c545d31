//! Drawing text as sprites: choosing a face, shaping, rasterising and fitting to the cell.

use std::ops::Range;

use glyphon::cosmic_text::CacheKeyFlags;
use glyphon::{Attrs, AttrsList, CacheKey, ContentType, Family, ShapeGlyph, ShapeLine, Shaping, SwashCache};

use super::fonts::{Face, Fonts, Variant};
use super::geometry;
use super::metrics::CellMetrics;
use super::sprite::Sprite;

/// How much wider than its cell a narrow glyph may be before it is shrunk. Symbols from other fonts
/// mostly stand between spaces, and are hard to read at the width of a letter.
const OVERHANG: f32 = 1.35;

const TEXT_PRESENTATION: char = '\u{fe0e}';
const EMOJI_PRESENTATION: char = '\u{fe0f}';

/// What one character's cell or two cells hold.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Content {
    pub ch: char,
    /// Nearly always empty, and then not allocated.
    pub marks: Box<str>,
    pub variant: Variant,
    pub wide: bool,
}

/// The fonts at one size.
pub struct Shaper<'a> {
    pub fonts: &'a mut Fonts,
    pub rasteriser: &'a mut SwashCache,
    /// The size of the em.
    pub pixels: f32,
    pub cell: CellMetrics,
}

impl Shaper<'_> {
    /// ASCII, a character to a cell. `None` unless the font draws it otherwise than one by one.
    pub fn draw_joined(&mut self, text: &str, variant: Variant) -> Option<Vec<Sprite>> {
        let face = self.fonts.primary(variant);
        let shaped = self.shape(&face, text);
        let charmap = face.font.as_swash().charmap();
        let is_plain = shaped.iter().map(|glyph| glyph.glyph_id).eq(text.chars().map(|ch| charmap.map(ch)));
        if is_plain || !text.chars().all(|ch| face.covers(ch)) {
            return None;
        }
        let place = |glyph: &ShapeGlyph| {
            let x = (glyph.start as u32 * self.cell.width) as f32 + glyph.x_offset * self.pixels;
            self.rasterise(&face, glyph.glyph_id, self.pixels, x, glyph.y_offset * self.pixels, variant)
        };
        Some(shaped.iter().filter_map(place).collect())
    }

    /// From left to right.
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

    pub fn draw(&mut self, content: &Content) -> Vec<Sprite> {
        if let Some(sprite) = geometry::draw(content.ch, self.cell) {
            return vec![sprite];
        }
        let primary = self.fonts.primary(content.variant);
        let emoji = wants_emoji(content).then(|| self.fonts.emoji()).flatten();
        let preferred = [emoji, Some(primary.clone()), Some(self.fonts.regular().clone())];
        // A face with every mark comes first, then one that has at least the character.
        let visible_marks: String = content.marks.chars().filter(|&mark| !is_invisible(mark)).collect();
        for marks in [visible_marks.as_str(), ""].into_iter().skip(usize::from(visible_marks.is_empty())) {
            let base = if content.ch.is_whitespace() { ' ' } else { content.ch };
            let text = format!("{base}{marks}");
            if text == " " {
                return Vec::new();
            }
            for index in 0.. {
                let face = preferred.get(index).cloned();
                let Some(face) =
                    face.or_else(|| self.fonts.fallback(content.variant, index - preferred.len()))
                else {
                    break;
                };
                let Some(face) = face.filter(|face| text.chars().all(|ch| face.covers(ch))) else { continue };
                let is_own = index == 1 || index == 2;
                // An emoji font needs the joiners and the tags, to make one picture of a sequence.
                let text = if index == 0 && marks == visible_marks {
                    format!("{base}{}", content.marks)
                } else {
                    text.clone()
                };
                let sprites = self.draw_with(&face, &text, content, is_own);
                // Another font may have it in a format that we can rasterise.
                if !sprites.is_empty() || is_own {
                    return sprites;
                }
            }
        }
        self.rasterise(&primary, 0, self.pixels, 0.0, 0.0, content.variant).into_iter().collect()
    }

    /// `is_own` says that the cell was sized for this face.
    fn draw_with(&mut self, face: &Face, text: &str, content: &Content, is_own: bool) -> Vec<Sprite> {
        let shaped = self.shape(face, text);
        let room = (self.cell.width * (1 + u32::from(content.wide))) as f32;
        let advance: f32 = shaped.iter().map(|glyph| glyph.x_advance).sum();
        let at_size = |this: &mut Self, pixels: f32| -> Vec<Sprite> {
            let mut pen = ((room - advance * pixels) / 2.0).round();
            let place = |glyph: &ShapeGlyph| {
                let (x, y) = (pen + glyph.x_offset * pixels, glyph.y_offset * pixels);
                pen += glyph.x_advance * pixels;
                let mut sprite = this.rasterise(face, glyph.glyph_id, pixels, x, y, content.variant)?;
                // Monospace fonts draw a mark as a cell of its own, and not every pair has an anchor.
                if glyph.x_advance == 0.0 && sprite.left + sprite.width as i32 / 2 > room as i32 {
                    sprite.left = (room as i32 - sprite.width as i32) / 2;
                }
                Some(sprite)
            };
            shaped.iter().filter_map(place).collect()
        };

        let widest = if content.wide { room } else { room * OVERHANG };
        let pixels = if advance * self.pixels > widest { widest / advance } else { self.pixels };
        let mut sprites = at_size(self, pixels);
        if is_own {
            return sprites;
        }
        let height = self.cell.height as i32;
        let ink_height = vertical_extent(&sprites).len();
        if ink_height > height as usize {
            sprites = at_size(self, pixels * height as f32 / ink_height as f32);
        }
        let ink = vertical_extent(&sprites);
        let shift = match sprites.first() {
            Some(Sprite { content: ContentType::Color, .. }) => (height - ink.start - ink.end) / 2,
            _ => (height - ink.end).min(0).max(-ink.start),
        };
        sprites.iter_mut().for_each(|sprite| sprite.top += shift);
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
        let mut sprite =
            Sprite::from_image(image, (x.round() as i32, self.cell.baseline as i32 - y.round() as i32))?;
        if wanted.bold && !face.variant.bold {
            sprite.embolden((pixels / 24.0).round().max(1.0) as u32);
        }
        Some(sprite)
    }
}

fn vertical_extent(sprites: &[Sprite]) -> Range<i32> {
    sprites.iter().map(|sprite| sprite.top).min().unwrap_or(0)
        ..sprites.iter().map(Sprite::bottom).max().unwrap_or(0)
}

/// Outside the CJK blocks, a wide character is an emoji if the emoji font has it.
fn wants_emoji(content: &Content) -> bool {
    let by_default = content.wide && !('\u{2e80}'..'\u{1f000}').contains(&content.ch);
    content.marks.contains(EMOJI_PRESENTATION) || by_default && !content.marks.contains(TEXT_PRESENTATION)
}

/// Joiners, direction controls, variation selectors and tags, which fonts need not have.
fn is_invisible(mark: char) -> bool {
    matches!(mark, '\u{200b}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}' | '\u{e0000}'..)
}
