//! The sprites for whatever cells show, cached by content.

use std::ops::Range;
use std::sync::{Arc, Weak};

use glyphon::{ContentType, SwashCache};
use rustc_hash::FxHashMap;

use super::AtlasFull;
use super::fonts::{Fonts, Variant};
use super::metrics::CellMetrics;
use super::shaping::{Cluster, Shaper};
use super::sprite::Sprite;
use crate::emulator::{Picture, Scale, Tile};

/// Past any of these the cache starts again. glyphon numbers custom glyphs with 16 bits.
const MAX_SPRITES: usize = u16::MAX as usize;
const MAX_ENTRIES: usize = 1 << 16;
const MAX_BYTES: usize = 32 << 20;

/// What a set of sprites was drawn for.
#[derive(PartialEq, Eq, Hash)]
enum SpriteKey {
    Character(Cluster, Scale),
    Ligature(Box<str>, Variant),
    /// One cell of an inline image, by [`Tile::identity`].
    Tile((usize, usize, usize)),
}

/// All that a window chooses about its text.
#[derive(Clone, Debug, PartialEq)]
pub struct Font {
    pub family: String,
    /// The size of the em, in pixels.
    pixels: f32,
    pub ligatures: bool,
}

/// The sprites that have been drawn in one font.
struct FontSprites {
    font: Font,
    cell: CellMetrics,
    ids: FxHashMap<SpriteKey, Range<u16>>,
}

/// The glyph cache of all windows. It owns the fonts and the pixels of every sprite, and nothing on the
/// graphics device. It draws in one font at a time, and keeps the sprites of the others.
pub struct Glyphs {
    /// The last of these is the current font's.
    families: Vec<(String, Fonts)>,
    rasteriser: SwashCache,
    current: FontSprites,
    others: Vec<FontSprites>,
    /// These keep the addresses that tiles are known by from being used again.
    pictures: Vec<Weak<Picture>>,
    sprites: Vec<Sprite>,
    bytes: usize,
    generation: u64,
}

/// A point is 1/72 inch, and a scale of 1 has 96 pixels to the inch.
fn em_pixels(points: f32, scale: f64) -> f32 {
    (points * scale as f32 * 96.0 / 72.0).clamp(1.0, 1024.0)
}

impl Font {
    pub fn new(family: &str, points: f32, scale: f64, ligatures: bool) -> Self {
        Self { family: family.into(), pixels: em_pixels(points, scale), ligatures }
    }
}

impl FontSprites {
    fn new(font: &Font, fonts: &Fonts) -> Self {
        let cell = fonts.regular().cell(font.pixels);
        log::debug!("a cell is {}x{} pixels, for an em of {:.2}", cell.width, cell.height, font.pixels);
        Self { font: font.clone(), cell, ids: FxHashMap::default() }
    }
}

impl Glyphs {
    /// Also returns a notice if the font's family cannot be used.
    pub fn new(font: &Font) -> (Self, Option<String>) {
        let (fonts, notice) = Fonts::new(&font.family);
        let glyphs = Self {
            current: FontSprites::new(font, &fonts),
            families: vec![(font.family.clone(), fonts)],
            rasteriser: SwashCache::new(),
            others: Vec::new(),
            pictures: Vec::new(),
            sprites: Vec::new(),
            bytes: 0,
            generation: 0,
        };
        (glyphs, notice)
    }

    /// Draws in `font` from now on. Returns a notice if its family is new, and cannot be used.
    pub fn select(&mut self, font: &Font) -> Option<String> {
        if self.current.font == *font {
            return None;
        }
        let (fonts, notice) = match self.families.iter().position(|(family, _)| *family == font.family) {
            Some(index) => (self.families.remove(index).1, None),
            None => Fonts::new(&font.family),
        };
        if font.family != self.current.font.family {
            // The rasteriser knows a face by a number that is only unique within its family.
            self.rasteriser = SwashCache::new();
        }
        let sprites = match self.others.iter().position(|other| other.font == *font) {
            Some(index) => self.others.swap_remove(index),
            None => FontSprites::new(font, &fonts),
        };
        self.families.push((font.family.clone(), fonts));
        self.others.push(std::mem::replace(&mut self.current, sprites));
        notice
    }

    /// Does as [`Self::select`] for a window that is done with its old font, so that zooming piles nothing
    /// up.
    pub fn replace_font(&mut self, font: &Font) -> Option<String> {
        let notice = self.select(font);
        self.families.drain(..self.families.len() - 1);
        self.clear();
        notice
    }

    pub fn font(&self) -> &Font {
        &self.current.font
    }

    pub fn cell(&self) -> CellMetrics {
        self.current.cell
    }

    /// Changes whenever the sprites' ids lose their meaning.
    pub(super) fn generation(&self) -> u64 {
        self.generation
    }

    pub(super) fn clear(&mut self) {
        self.current.ids.clear();
        self.others.clear();
        self.pictures.clear();
        self.sprites.clear();
        self.bytes = 0;
        self.generation += 1;
    }

    pub(super) fn sprite(&self, id: u16) -> &Sprite {
        &self.sprites[usize::from(id)]
    }

    /// The ids of the sprites for a character. They stay in its row, and within a cell of either side.
    pub(super) fn character(&mut self, cluster: Cluster, scale: Scale) -> Result<Range<u16>, AtlasFull> {
        let key = SpriteKey::Character(cluster.clone(), scale);
        self.cached(key, 1 + usize::from(cluster.wide), |shaper| match scale {
            Scale::Single => shaper.draw(&cluster),
            _ => draw_large(shaper, cluster, scale),
        })
    }

    /// The ids of the sprites for ASCII `text`, a character to a cell. There are none if the font does not
    /// join it.
    pub(super) fn ligature(&mut self, text: &str, variant: Variant) -> Result<Range<u16>, AtlasFull> {
        self.cached(SpriteKey::Ligature(text.into(), variant), text.len(), |shaper| {
            shaper.draw_ligature(text, variant).unwrap_or_default()
        })
    }

    pub(super) fn tile(&mut self, tile: &Tile) -> Result<Range<u16>, AtlasFull> {
        let known = self.current.ids.len();
        let ids = self.cached(SpriteKey::Tile(tile.identity()), 1, |shaper| {
            let CellMetrics { width, height, .. } = shaper.cell;
            let data = tile.pixels(width as usize, height as usize).into_flattened();
            vec![Sprite { left: 0, top: 0, width, height, content: ContentType::Color, data }]
        });
        if self.current.ids.len() > known {
            self.pictures.push(Arc::downgrade(&tile.picture));
        }
        ids
    }

    /// Looks `key` up, and on a miss keeps what `draw` makes for `cols` cells.
    #[inline]
    fn cached(
        &mut self,
        key: SpriteKey,
        cols: usize,
        draw: impl FnOnce(&mut Shaper) -> Vec<Sprite>,
    ) -> Result<Range<u16>, AtlasFull> {
        if let Some(ids) = self.current.ids.get(&key) {
            return Ok(ids.clone());
        }
        let (_, fonts) = self.families.last_mut().expect("the current font has a family");
        let drawn = draw(&mut Shaper {
            fonts,
            rasteriser: &mut self.rasteriser,
            pixels: self.current.font.pixels,
            cell: self.current.cell,
        });
        if self.sprites.len() + drawn.len() > MAX_SPRITES
            || self.current.ids.len() > MAX_ENTRIES
            || self.bytes > MAX_BYTES
        {
            return Err(AtlasFull);
        }
        let first = self.sprites.len();
        let width = self.current.cell.width as i32;
        let height = self.current.cell.height as i32;
        for sprite in drawn {
            if let Some(sprite) = sprite.crop(-width..width * (cols as i32 + 1), 0..height) {
                self.bytes += sprite.data.len();
                self.sprites.push(sprite);
            }
        }
        let ids = first as u16..self.sprites.len() as u16;
        self.current.ids.insert(key, ids.clone());
        Ok(ids)
    }
}

/// Draws a character of a double-width or double-height row. It is drawn at twice the size, and then
/// squashed or cut to the height of a row.
fn draw_large(shaper: &mut Shaper, cluster: Cluster, scale: Scale) -> Vec<Sprite> {
    let height = shaper.cell.height as i32;
    shaper.pixels *= 2.0;
    shaper.cell = shaper.cell.doubled();
    let fit = |sprite: Sprite| match scale {
        Scale::Wide => sprite.half_height(),
        Scale::BottomHalf => Sprite { top: sprite.top - height, ..sprite },
        _ => sprite,
    };
    shaper.draw(&Cluster { wide: false, ..cluster }).into_iter().map(fit).collect()
}
