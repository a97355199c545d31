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

/// The glyph cache for one font family at one size. It owns the fonts and the pixels of every sprite, and
/// nothing on the graphics device.
pub struct Glyphs {
    fonts: Fonts,
    rasteriser: SwashCache,
    /// The size of the em, in pixels.
    pixels: f32,
    cell: CellMetrics,
    pub(super) ligatures: bool,
    ids: FxHashMap<SpriteKey, Range<u16>>,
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

impl Glyphs {
    /// Also returns a notice if `family` cannot be used.
    pub fn new(family: &str, points: f32, scale: f64) -> (Self, Option<String>) {
        let (fonts, notice) = Fonts::new(family);
        let pixels = em_pixels(points, scale);
        let glyphs = Self {
            cell: fonts.regular().cell(pixels),
            fonts,
            rasteriser: SwashCache::new(),
            pixels,
            ligatures: true,
            ids: FxHashMap::default(),
            pictures: Vec::new(),
            sprites: Vec::new(),
            bytes: 0,
            generation: 0,
        };
        glyphs.log_cell_size();
        (glyphs, notice)
    }

    /// Returns a notice if `family` cannot be used.
    pub fn set_family(&mut self, family: &str) -> Option<String> {
        let (fonts, notice) = Fonts::new(family);
        self.fonts = fonts;
        self.rasteriser = SwashCache::new();
        self.cell = self.fonts.regular().cell(self.pixels);
        self.log_cell_size();
        self.clear();
        notice
    }

    pub fn set_ligatures(&mut self, ligatures: bool) {
        if self.ligatures != ligatures {
            self.ligatures = ligatures;
            self.clear();
        }
    }

    pub fn set_size(&mut self, points: f32, scale: f64) {
        let pixels = em_pixels(points, scale);
        if self.pixels != pixels {
            self.pixels = pixels;
            self.cell = self.fonts.regular().cell(self.pixels);
            self.log_cell_size();
            self.clear();
        }
    }

    fn log_cell_size(&self) {
        let CellMetrics { width, height, .. } = self.cell;
        log::debug!("a cell is {width}x{height} pixels, for an em of {:.2}", self.pixels);
    }

    pub fn cell(&self) -> CellMetrics {
        self.cell
    }

    /// Changes whenever the sprites' ids lose their meaning.
    pub(super) fn generation(&self) -> u64 {
        self.generation
    }

    pub(super) fn clear(&mut self) {
        self.ids.clear();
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
        let known = self.ids.len();
        let ids = self.cached(SpriteKey::Tile(tile.identity()), 1, |shaper| {
            let CellMetrics { width, height, .. } = shaper.cell;
            let data = tile.pixels(width as usize, height as usize).into_flattened();
            vec![Sprite { left: 0, top: 0, width, height, content: ContentType::Color, data }]
        });
        if self.ids.len() > known {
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
        if let Some(ids) = self.ids.get(&key) {
            return Ok(ids.clone());
        }
        let drawn = draw(&mut Shaper {
            fonts: &mut self.fonts,
            rasteriser: &mut self.rasteriser,
            pixels: self.pixels,
            cell: self.cell,
        });
        if self.sprites.len() + drawn.len() > MAX_SPRITES
            || self.ids.len() > MAX_ENTRIES
            || self.bytes > MAX_BYTES
        {
            return Err(AtlasFull);
        }
        let first = self.sprites.len();
        let width = self.cell.width as i32;
        let height = self.cell.height as i32;
        for sprite in drawn {
            if let Some(sprite) = sprite.crop(-width..width * (cols as i32 + 1), 0..height) {
                self.bytes += sprite.data.len();
                self.sprites.push(sprite);
            }
        }
        let ids = first as u16..self.sprites.len() as u16;
        self.ids.insert(key, ids.clone());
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
