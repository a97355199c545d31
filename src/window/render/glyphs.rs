//! The sprites for whatever cells show, cached by content.

use std::ops::Range;
use std::sync::{Arc, Weak};

use glyphon::{ContentType, SwashCache};
use rustc_hash::FxHashMap;

use super::Full;
use super::fonts::{Fonts, Variant};
use super::metrics::CellMetrics;
use super::shaping::{Content, Shaper};
use super::sprite::Sprite;
use crate::emulator::{Picture, Scale, Tile};

/// Past any of these the cache starts again. glyphon numbers custom glyphs with 16 bits.
const MAX_SPRITES: usize = u16::MAX as usize;
const MAX_ENTRIES: usize = 1 << 16;
const MAX_BYTES: usize = 32 << 20;

#[derive(PartialEq, Eq, Hash)]
enum Subject {
    Character(Content, Scale),
    Ligature(Box<str>, Variant),
    Tile((usize, usize, usize)),
}

pub struct Glyphs {
    fonts: Fonts,
    rasteriser: SwashCache,
    /// The size of the em.
    pixels: f32,
    cell: CellMetrics,
    pub(super) ligatures: bool,
    ids: FxHashMap<Subject, Range<u16>>,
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
        let cell = fonts.regular().cell(pixels);
        let (ids, sprites) = Default::default();
        (
            Self {
                fonts,
                rasteriser: SwashCache::new(),
                pixels,
                cell,
                ligatures: true,
                ids,
                pictures: Vec::new(),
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

    pub fn set_ligatures(&mut self, ligatures: bool) {
        if std::mem::replace(&mut self.ligatures, ligatures) != ligatures {
            self.forget();
        }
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
        self.pictures.clear();
        self.sprites.clear();
        (self.bytes, self.generation) = (0, self.generation + 1);
    }

    pub(super) fn sprite(&self, id: u16) -> &Sprite {
        &self.sprites[usize::from(id)]
    }

    /// The ids of the sprites for a character. They stay in its row, and within a cell of either side.
    pub(super) fn character(&mut self, content: Content, scale: Scale) -> Result<Range<u16>, Full> {
        let subject = Subject::Character(content.clone(), scale);
        self.cached(subject, 1 + usize::from(content.wide), |shaper| match scale {
            Scale::Single => shaper.draw(&content),
            _ => draw_large(shaper, content, scale),
        })
    }

    /// For ASCII, a character to a cell. Empty if the font does not join it.
    pub(super) fn ligature(&mut self, text: &str, variant: Variant) -> Result<Range<u16>, Full> {
        self.cached(Subject::Ligature(text.into(), variant), text.len(), |shaper| {
            shaper.draw_joined(text, variant).unwrap_or_default()
        })
    }

    pub(super) fn tile(&mut self, tile: &Tile) -> Result<Range<u16>, Full> {
        let known = self.ids.len();
        let ids = self.cached(Subject::Tile(tile.identity()), 1, |shaper| {
            let CellMetrics { width, height, .. } = shaper.cell;
            let data = tile.pixels(width as usize, height as usize).into_flattened();
            vec![Sprite { left: 0, top: 0, width, height, content: ContentType::Color, data }]
        });
        if self.ids.len() > known {
            self.pictures.push(Arc::downgrade(&tile.picture));
        }
        ids
    }

    #[inline]
    fn cached(
        &mut self,
        subject: Subject,
        cols: usize,
        draw: impl FnOnce(&mut Shaper) -> Vec<Sprite>,
    ) -> Result<Range<u16>, Full> {
        if let Some(ids) = self.ids.get(&subject) {
            return Ok(ids.clone());
        }
        let (width, height) = (self.cell.width as i32, self.cell.height as i32);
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
            return Err(Full);
        }
        let first = self.sprites.len();
        self.sprites.extend(
            drawn.into_iter().filter_map(|sprite| sprite.crop(-width..width * (cols as i32 + 1), 0..height)),
        );
        self.bytes += self.sprites[first..].iter().map(|sprite| sprite.data.len()).sum::<usize>();
        Ok(self.ids.entry(subject).or_insert(first as u16..self.sprites.len() as u16).clone())
    }
}

/// It is drawn at twice the size, and then squashed or cut to the height of a row.
fn draw_large(shaper: &mut Shaper, content: Content, scale: Scale) -> Vec<Sprite> {
    let height = shaper.cell.height as i32;
    (shaper.pixels, shaper.cell) = (2.0 * shaper.pixels, shaper.cell.doubled());
    let fit = |sprite: Sprite| match scale {
        Scale::Wide => sprite.half_height(),
        Scale::BottomHalf => Sprite { top: sprite.top - height, ..sprite },
        _ => sprite,
    };
    shaper.draw(&Content { wide: false, ..content }).into_iter().map(fit).collect()
}
