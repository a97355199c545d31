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

#[derive(PartialEq, Eq, Hash)]
struct CharacterKey {
    cluster: Cluster,
    look: Look,
    has_room: bool,
}

#[derive(PartialEq, Eq, Hash)]
struct RunKey {
    kind: RunKind,
    clusters: Box<[Cluster]>,
    look: Look,
}

/// The ids of one font's sprites, by what they were drawn for.
#[derive(Default)]
struct SpriteIds {
    characters: FxHashMap<CharacterKey, Range<u16>>,
    runs: FxHashMap<RunKey, Range<u16>>,
    /// Some columns of pixels of another sprite.
    slices: FxHashMap<(u16, Range<i32>), Range<u16>>,
    /// The cells of inline images, by [`Tile::identity`].
    tiles: FxHashMap<(usize, usize, usize), Range<u16>>,
}

impl SpriteIds {
    fn len(&self) -> usize {
        self.characters.len() + self.runs.len() + self.slices.len() + self.tiles.len()
    }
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
    ids: SpriteIds,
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
        (Self { font: font.clone(), fonts, cell, ids: SpriteIds::default() }, notice)
    }

    fn draw_character(&mut self, key: &CharacterKey) -> Vec<Sprite> {
        self.draw(std::slice::from_ref(&key.cluster), key.look, |shaper, clusters| {
            shaper.draw_character(&clusters[0], key.has_room)
        })
    }

    fn draw_run(&mut self, key: &RunKey) -> Vec<Sprite> {
        let cell_width = self.font.settings.cell_width;
        self.draw(&key.clusters, key.look, |shaper, clusters| match key.kind {
            RunKind::Punctuation => shaper.draw_ligature(clusters, cell_width),
            RunKind::Word(script) => shaper.draw_word(clusters, script),
            RunKind::Emoji => shaper.draw_sequence(clusters),
        })
    }

    /// The sprites that `shape` makes, placed from the top left of the first cell. They stay in its row, and
    /// within a cell of either side.
    fn draw(
        &mut self,
        clusters: &[Cluster],
        look: Look,
        shape: impl FnOnce(&mut Shaper, &[Cluster]) -> Vec<Sprite>,
    ) -> Vec<Sprite> {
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
        let drawn = shape(&mut shaper, &clusters);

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
        self.current.ids = SpriteIds::default();
        for other in &mut self.others {
            other.ids = SpriteIds::default();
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
        let key = CharacterKey { cluster, look, has_room };
        if let Some(ids) = self.current.ids.characters.get(&key) {
            return Ok(ids.clone());
        }
        let drawn = self.current.draw_character(&key);
        let ids = self.store(drawn)?;
        self.current.ids.characters.insert(key, ids.clone());
        Ok(ids)
    }

    /// The ids of the sprites for a run. There are none if its characters have to be drawn one by one.
    pub(super) fn run(
        &mut self,
        kind: RunKind,
        clusters: Box<[Cluster]>,
        look: Look,
    ) -> Result<Range<u16>, AtlasFull> {
        let key = RunKey { kind, clusters, look };
        if let Some(ids) = self.current.ids.runs.get(&key) {
            return Ok(ids.clone());
        }
        let drawn = self.current.draw_run(&key);
        let ids = self.store(drawn)?;
        self.bytes +=
            key.clusters.iter().map(|cluster| size_of::<Cluster>() + cluster.marks.len()).sum::<usize>();
        self.current.ids.runs.insert(key, ids.clone());
        Ok(ids)
    }

    /// The id of the part of a sprite that is within `xs`, if there is one.
    pub(super) fn slice(&mut self, id: u16, xs: Range<i32>) -> Result<Range<u16>, AtlasFull> {
        let sprite = self.sprite(id);
        if xs.start <= sprite.left && sprite.xs().end <= xs.end {
            return Ok(id..id + 1);
        }
        let key = (id, xs.clone());
        if let Some(ids) = self.current.ids.slices.get(&key) {
            return Ok(ids.clone());
        }
        let slice = sprite.clone().crop(xs, sprite.ys());
        let ids = self.store(Vec::from_iter(slice))?;
        self.current.ids.slices.insert(key, ids.clone());
        Ok(ids)
    }

    pub(super) fn tile(&mut self, tile: &Tile) -> Result<Range<u16>, AtlasFull> {
        let key = tile.identity();
        if let Some(ids) = self.current.ids.tiles.get(&key) {
            return Ok(ids.clone());
        }
        let CellMetrics { width, height, .. } = self.current.cell;
        let data = tile.pixels(width as usize, height as usize).into_flattened();
        let ids =
            self.store(vec![Sprite { left: 0, top: 0, width, height, content: Content::Color, data }])?;
        self.pictures.push(Arc::downgrade(&tile.picture));
        self.current.ids.tiles.insert(key, ids.clone());
        Ok(ids)
    }

    /// Keeps new sprites, and returns their ids.
    fn store(&mut self, sprites: Vec<Sprite>) -> Result<Range<u16>, AtlasFull> {
        if self.entries.len() + sprites.len() > MAX_SPRITES
            || self.current.ids.len() > MAX_ENTRIES
            || self.bytes > MAX_BYTES
        {
            return Err(AtlasFull);
        }
        let first = self.entries.len();
        for sprite in sprites {
            self.bytes += sprite.data.len();
            self.entries.push(Entry::Sprite(sprite));
        }
        Ok(first as u16..self.entries.len() as u16)
    }
}
