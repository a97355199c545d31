//! From a cell's text to sprites: shaped, rasterised, fitted to the cell and cached by content.

use std::ops::Range;

use glyphon::cosmic_text::CacheKeyFlags;
use glyphon::{Attrs, AttrsList, CacheKey, ContentType, Family, ShapeLine, Shaping, SwashCache};
use rustc_hash::FxHashMap;

use super::fonts::{Face, Fonts, Variant};
use super::layout::CellMetrics;
use super::sprite::Sprite;
use super::{Full, geometry};

/// Past any of these the cache starts again. glyphon numbers custom glyphs with 16 bits.
const MAX_SPRITES: usize = u16::MAX as usize;
const MAX_ENTRIES: usize = 1 << 16;
const MAX_BYTES: usize = 32 << 20;

/// How much wider than its cell a narrow glyph may be before it is shrunk. Symbols from other fonts
/// mostly stand between spaces, and are hard to read at the width of a letter.
const OVERHANG: f32 = 1.35;

const TEXT_PRESENTATION: char = '\u{fe0e}';
const EMOJI_PRESENTATION: char = '\u{fe0f}';

#[derive(PartialEq, Eq, Hash)]
struct Content {
    ch: char,
    /// Nearly always empty, and then not allocated.
    marks: Box<str>,
    variant: Variant,
    wide: bool,
}

pub struct Glyphs {
    fonts: Fonts,
    rasteriser: SwashCache,
    /// The size of the em.
    pixels: f32,
    cell: CellMetrics,
    ids: FxHashMap<Content, Range<u16>>,
    sprites: Vec<Sprite>,
    bytes: usize,
    generation: u64,
}

/// A point is 1/72 inch, and a scale of 1 has 96 pixels to the inch.
fn em_pixels(points: f32, scale: f64) -> f32 {
    (points * scale as f32 * 96.0 / 72.0).clamp(1.0, 1024.0)
}

impl Glyphs {
    /// Also returns a notice if `family` cannot be used.
    pub fn new(family: &str, points: f32, scale: f64) -> (Self, Option<String>) {
        let (fonts, notice) = Fonts::new(family);
        let pixels = em_pixels(points, scale);
        let cell = fonts.regular().cell(pixels);
        let (ids, sprites) = Default::default();
        (
            Self {
                fonts,
                rasteriser: SwashCache::new(),
                pixels,
                cell,
                ids,
                sprites,
                bytes: 0,
                generation: 0,
            },
            notice,
        )
    }

    /// Returns a notice if `family` cannot be used.
    pub fn set_family(&mut self, family: &str) -> Option<String> {
        let (fonts, notice) = Fonts::new(family);
        (self.cell, self.fonts, self.rasteriser) =
            (fonts.regular().cell(self.pixels), fonts, SwashCache::new());
        self.forget();
        notice
    }

    pub fn set_size(&mut self, points: f32, scale: f64) {
        let pixels = em_pixels(points, scale);
        if pixels != self.pixels {
            (self.pixels, self.cell) = (pixels, self.fonts.regular().cell(pixels));
            self.forget();
        }
    }

    pub fn cell(&self) -> CellMetrics {
        self.cell
    }

    /// Changes whenever the sprites' ids lose their meaning.
    pub(super) fn generation(&self) -> u64 {
        self.generation
    }

    pub(super) fn forget(&mut self) {
        self.ids.clear();
        self.sprites.clear();
        (self.bytes, self.generation) = (0, self.generation + 1);
    }

    pub(super) fn sprite(&self, id: u16) -> &Sprite {
        &self.sprites[usize::from(id)]
    }

    /// The ids of the sprites for a cell. They stay in its row, and within a cell of either side.
    pub(super) fn sprites(
        &mut self,
        ch: char,
        marks: &str,
        variant: Variant,
        wide: bool,
    ) -> Result<Range<u16>, Full> {
        let content = Content { ch, marks: marks.into(), variant, wide };
        if let Some(ids) = self.ids.get(&content) {
            return Ok(ids.clone());
        }
        let (width, height) = (self.cell.width as i32, self.cell.height as i32);
        let reach = -width..width * (2 + i32::from(wide));
        let drawn = self.draw(&content);
        if self.sprites.len() + drawn.len() > MAX_SPRITES
            || self.ids.len() > MAX_ENTRIES
            || self.bytes > MAX_BYTES
        {
            return Err(Full);
        }
        let first = self.sprites.len();
        self.sprites.extend(drawn.into_iter().filter_map(|sprite| sprite.crop(reach.clone(), 0..height)));
        self.bytes += self.sprites[first..].iter().map(|sprite| sprite.data.len()).sum::<usize>();
        Ok(self.ids.entry(content).or_insert(first as u16..self.sprites.len() as u16).clone())
    }

    fn draw(&mut self, content: &Content) -> Vec<Sprite> {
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
        let attrs = AttrsList::new(&Attrs::new().family(Family::Name(&face.name)).weight(face.weight));
        let line = ShapeLine::new(&mut self.fonts.system, text, &attrs, Shaping::Advanced, 1);
        let mut shaped: Vec<_> =
            line.spans.iter().flat_map(|span| &span.words).flat_map(|word| &word.glyphs).collect();
        if line.rtl {
            shaped.reverse();
        }
        let room = (self.cell.width * (1 + u32::from(content.wide))) as f32;
        let advance: f32 = shaped.iter().map(|glyph| glyph.x_advance).sum();
        let at_size = |this: &mut Self, pixels: f32| -> Vec<Sprite> {
            let mut pen = ((room - advance * pixels) / 2.0).round();
            let place = |glyph: &&glyphon::ShapeGlyph| {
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
