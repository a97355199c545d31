//! The sprites for whatever cells show, cached by content.

use std::ops::Range;
use std::sync::{Arc, Weak};

use glyphon::{ContentType, RasterizedCustomGlyph};
use rustc_hash::FxHashMap;

use super::AtlasFull;
use super::font::{Font, Fonts, Scaling, Variant};
use super::metrics::CellMetrics;
use super::runs::RunKind;
use super::shaping::{Cluster, Layout, Shaper};
use super::sprite::{Content, Sprite};
use crate::emulator::{Picture, Rgb, Scale, Tile};

/// Past any of these the cache starts again. glyphon numbers custom glyphs with 16 bits.
const MAX_SPRITES: usize = u16::MAX as usize;
const MAX_ENTRIES: usize = 1 << 16;
const MAX_BYTES: usize = 32 << 20;

/// The style and the size of some text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Look {
    pub variant: Variant,
    pub scale: Scale,
}

/// What a set of sprites was drawn for.
#[derive(PartialEq, Eq, Hash)]
enum SpriteKey {
    Character {
        cluster: Cluster,
        look: Look,
        has_room: bool,
    },
    Run {
        kind: RunKind,
        clusters: Box<[Cluster]>,
        look: Look,
    },
    /// Some columns of pixels of another sprite.
    Slice(u16, Range<i32>),
    /// One cell of an inline image, by [`Tile::identity`].
    Tile((usize, usize, usize)),
}

/// A sprite of subpixel text, in the colours that it is to be shown in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tint {
    pub sprite: u16,
    pub text: Rgb,
    pub background: Rgb,
}

/// What an id stands for.
enum Entry {
    Sprite(Sprite),
    /// Its pixels are worked out when the atlas asks for them.
    Tint(Tint),
}

/// One font with its fallbacks, and the sprites that have been drawn in it.
struct FontSprites {
    font: Font,
    fonts: Fonts,
    cell: CellMetrics,
    ids: FxHashMap<SpriteKey, Range<u16>>,
}

/// The glyph cache of all windows. It owns the fonts and the pixels of every sprite, and nothing on the
/// graphics device. It draws in one font at a time, and keeps the sprites of the others.
pub struct Glyphs {
    current: FontSprites,
    others: Vec<FontSprites>,
    /// These keep the addresses that tiles are known by from being used again.
    pictures: Vec<Weak<Picture>>,
    entries: Vec<Entry>,
    tints: FxHashMap<Tint, u16>,
    bytes: usize,
    generation: u64,
}

// SAFETY: what keeps this from being `Send` is FreeType's and fontconfig's handles, and the `Rc`s around them.
// Those libraries let a handle change threads, and no method here lets a clone of one out, so all move together.
unsafe impl Send for Glyphs {}

impl FontSprites {
    /// Also returns a notice about the fonts that cannot be used.
    fn new(font: &Font) -> (Self, Option<String>) {
        let (mut fonts, problems) = Fonts::new(font);
        let cell = CellMetrics::new(fonts.primary(Variant::default()).metrics(), font);
        log::debug!("a cell is {}x{} pixels, for an em of {:.2}", cell.width, cell.height, font.pixels);
        let notice = (!problems.is_empty()).then(|| problems.join("\n"));
        (Self { font: font.clone(), fonts, cell, ids: FxHashMap::default() }, notice)
    }

    /// The sprites for `key`, placed from the top left of its first cell. They stay in its row, and within a cell
    /// of either side.
    fn draw(&mut self, key: &SpriteKey) -> Vec<Sprite> {
        let (clusters, look) = match key {
            SpriteKey::Character { cluster, look, .. } => (std::slice::from_ref(cluster), *look),
            SpriteKey::Run { clusters, look, .. } => (&clusters[..], *look),
            SpriteKey::Slice(..) | SpriteKey::Tile(_) => return Vec::new(),
        };
        let cols: usize = clusters.iter().map(Cluster::cols).sum();
        // A large character is drawn at twice the size in one doubled cell, and then squashed or cut.
        let is_large = look.scale != Scale::Single;
        let layout = match is_large {
            true => Layout { cell: self.cell.doubled(), scaling: Scaling::uniform(2.0) },
            false => Layout { cell: self.cell, scaling: Scaling::uniform(1.0) },
        };
        let mut clusters = clusters.to_vec();
        for cluster in &mut clusters {
            cluster.wide &= !is_large;
        }

        let mut shaper = Shaper { fonts: &mut self.fonts, layout, variant: look.variant };
        let drawn = match key {
            SpriteKey::Run { kind: RunKind::Punctuation, .. } => {
                shaper.draw_ligature(&clusters, self.font.settings.cell_width)
            }
            SpriteKey::Run { kind: RunKind::Word(script), .. } => shaper.draw_word(&clusters, *script),
            SpriteKey::Run { kind: RunKind::Emoji, .. } => shaper.draw_sequence(&clusters),
            _ => shaper
                .draw_character(&clusters[0], matches!(key, SpriteKey::Character { has_room: true, .. })),
        };

        let width = self.cell.width as i32;
        let height = self.cell.height as i32;
        let mut sprites = Vec::new();
        for sprite in drawn {
            let sprite = sprite.moved(0, layout.cell.baseline as i32);
            let sprite = match look.scale {
                Scale::Wide => sprite.half_height(),
                Scale::BottomHalf => sprite.moved(0, -height),
                Scale::Single | Scale::TopHalf => sprite,
            };
            sprites.extend(sprite.crop(-width..width * (cols as i32 + 1), 0..height));
        }
        sprites
    }
}

impl Glyphs {
    /// Also returns a notice about the fonts that cannot be used.
    pub fn new(font: &Font) -> (Self, Option<String>) {
        let (current, notice) = FontSprites::new(font);
        let glyphs = Self {
            current,
            others: Vec::new(),
            pictures: Vec::new(),
            entries: Vec::new(),
            tints: FxHashMap::default(),
            bytes: 0,
            generation: 0,
        };
        (glyphs, notice)
    }

    /// Draws in `font` from now on. Returns a notice if it is new, and names fonts that cannot be used.
    pub fn select(&mut self, font: &Font) -> Option<String> {
        if self.current.font == *font {
            return None;
        }
        let (sprites, notice) = match self.others.iter().position(|other| other.font == *font) {
            Some(index) => (self.others.swap_remove(index), None),
            None => FontSprites::new(font),
        };
        self.others.push(std::mem::replace(&mut self.current, sprites));
        notice
    }

    /// Does as [`Self::select`] for a window that is done with its old font, so that zooming piles nothing
    /// up.
    pub fn replace_font(&mut self, font: &Font) -> Option<String> {
        let notice = self.select(font);
        self.others.clear();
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
        for other in &mut self.others {
            other.ids.clear();
        }
        self.pictures.clear();
        self.entries.clear();
        self.tints.clear();
        self.bytes = 0;
        self.generation += 1;
    }

    #[inline]
    pub(super) fn sprite(&self, id: u16) -> &Sprite {
        match &self.entries[usize::from(id)] {
            Entry::Sprite(sprite) => sprite,
            Entry::Tint(tint) => self.sprite(tint.sprite),
        }
    }

    /// What the atlas keeps for `id`. Subpixel text is there only as a tint.
    pub(super) fn pixels(&self, id: u16) -> RasterizedCustomGlyph {
        let sprite = self.sprite(id);
        let data = match &self.entries[usize::from(id)] {
            Entry::Sprite(_) => sprite.data.clone(),
            Entry::Tint(tint) => sprite.tinted(tint.text, tint.background),
        };
        let content_type =
            if sprite.content == Content::Mask { ContentType::Mask } else { ContentType::Color };
        RasterizedCustomGlyph { data, content_type }
    }

    pub(super) fn tint(&mut self, tint: Tint) -> Result<u16, AtlasFull> {
        if let Some(&id) = self.tints.get(&tint) {
            return Ok(id);
        }
        if self.entries.len() >= MAX_SPRITES {
            return Err(AtlasFull);
        }
        let id = self.entries.len() as u16;
        self.entries.push(Entry::Tint(tint));
        self.tints.insert(tint, id);
        Ok(id)
    }

    /// The ids of the sprites for a character. With `has_room`, a symbol may spread over the blank after it.
    #[inline]
    pub(super) fn character(
        &mut self,
        cluster: Cluster,
        look: Look,
        has_room: bool,
    ) -> Result<Range<u16>, AtlasFull> {
        self.cached(SpriteKey::Character { cluster, look, has_room }, FontSprites::draw)
    }

    /// The ids of the sprites for a run. There are none if its characters have to be drawn one by one.
    pub(super) fn run(
        &mut self,
        kind: RunKind,
        clusters: Box<[Cluster]>,
        look: Look,
    ) -> Result<Range<u16>, AtlasFull> {
        self.cached(SpriteKey::Run { kind, clusters, look }, FontSprites::draw)
    }

    /// The id of the part of a sprite that is within `xs`, if there is one.
    pub(super) fn slice(&mut self, id: u16, xs: Range<i32>) -> Result<Range<u16>, AtlasFull> {
        let sprite = self.sprite(id);
        if xs.start <= sprite.left && sprite.xs().end <= xs.end {
            return Ok(id..id + 1);
        }
        let key = SpriteKey::Slice(id, xs.clone());
        if let Some(ids) = self.current.ids.get(&key) {
            return Ok(ids.clone());
        }
        let slice = sprite.clone().crop(xs, sprite.ys());
        self.cached(key, |_, _| Vec::from_iter(slice))
    }

    pub(super) fn tile(&mut self, tile: &Tile) -> Result<Range<u16>, AtlasFull> {
        let known = self.current.ids.len();
        let ids = self.cached(SpriteKey::Tile(tile.identity()), |font, _| {
            let CellMetrics { width, height, .. } = font.cell;
            let data = tile.pixels(width as usize, height as usize).into_flattened();
            vec![Sprite { left: 0, top: 0, width, height, content: Content::Color, data }]
        });
        if self.current.ids.len() > known {
            self.pictures.push(Arc::downgrade(&tile.picture));
        }
        ids
    }

    /// Looks `key` up, and on a miss keeps what `draw` makes for it.
    #[inline]
    fn cached(
        &mut self,
        key: SpriteKey,
        draw: impl FnOnce(&mut FontSprites, &SpriteKey) -> Vec<Sprite>,
    ) -> Result<Range<u16>, AtlasFull> {
        if let Some(ids) = self.current.ids.get(&key) {
            return Ok(ids.clone());
        }
        let drawn = draw(&mut self.current, &key);
        if self.entries.len() + drawn.len() > MAX_SPRITES
            || self.current.ids.len() > MAX_ENTRIES
            || self.bytes > MAX_BYTES
        {
            return Err(AtlasFull);
        }
        let first = self.entries.len();
        for sprite in drawn {
            self.bytes += sprite.data.len();
            self.entries.push(Entry::Sprite(sprite));
        }
        if let SpriteKey::Run { clusters, .. } = &key {
            self.bytes +=
                clusters.iter().map(|cluster| size_of::<Cluster>() + cluster.marks.len()).sum::<usize>();
        }
        let ids = first as u16..self.entries.len() as u16;
        self.current.ids.insert(key, ids.clone());
        Ok(ids)
    }
}
