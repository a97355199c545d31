//! An open font, whatever its format: its metrics, the glyphs for a text, and their pixels.

use std::cell::RefCell;
use std::rc::Rc;

use freetype::Library;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::file::FontFile;
use super::is_invisible;
use super::opentype::OpenType;
use super::raster::{Rasteriser, SHEAR, Scaling};
use crate::emulator::char_width;
use crate::window::render::sprite::Sprite;

/// Past this many bytes, a face forgets the glyphs that it has kept for words.
const MAX_KEPT_BYTES: usize = 1 << 20;

/// Why a font cannot be opened.
#[derive(Debug, thiserror::Error)]
pub enum OpenError {
    #[error(transparent)]
    Read(#[from] std::io::Error),
    #[error(transparent)]
    FreeType(#[from] freetype::Error),
}

/// The room that a font asks for, in pixels. The underline is below the baseline, and the strike above it.
#[derive(Clone, Copy, Default)]
pub struct LineMetrics {
    pub advance: f32,
    pub ascent: f32,
    pub descent: f32,
    pub leading: f32,
    pub underline: f32,
    pub strike: f32,
}

/// A glyph in a shaped text. Its lengths are in pixels, at the size of its font.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapedGlyph {
    pub id: u32,
    /// The lowest number among the characters that it stands for.
    pub cluster: usize,
    pub advance: f32,
    /// How far right and down it is from the pen.
    pub x: f32,
    pub y: f32,
}

/// The glyphs that words have been made of, by their id and the bits of their scaling.
#[derive(Default)]
struct KeptGlyphs {
    sprites: FxHashMap<(u32, u32, u32), Option<Sprite>>,
    bytes: usize,
}

/// One font at one size. It owns FreeType's face and the shaper's.
pub struct Face {
    pub file: FontFile,
    /// The size of the em.
    pub pixels: f32,
    rasteriser: Rasteriser,
    /// A font of plain bitmaps has none, since its tables need not agree with its pixels.
    opentype: Option<OpenType>,
    kept: RefCell<KeptGlyphs>,
}

impl Face {
    pub fn open(library: &Rc<Library>, file: FontFile, pixels: f32) -> Result<Self, OpenError> {
        let bytes = file.location.read()?;
        let opentype = OpenType::new(bytes.clone(), &file);
        let axes = opentype.as_ref().map_or(&[][..], |opentype| &opentype.axes);
        let rasteriser = Rasteriser::new(library, bytes, &file, axes, pixels)?;
        let opentype = opentype.filter(|_| !rasteriser.is_bitmap());
        Ok(Self { file, pixels, rasteriser, opentype, kept: RefCell::default() })
    }

    /// Whether it has a glyph for every character of `text` that shows.
    pub fn covers(&self, text: &str) -> bool {
        text.chars().all(|ch| is_invisible(ch) || self.glyph_of(ch).is_some())
    }

    pub fn glyph_of(&self, ch: char) -> Option<u32> {
        self.rasteriser.glyph_of(ch)
    }

    pub fn has_color(&self) -> bool {
        self.rasteriser.has_color() || self.has_table(b"COLR")
    }

    /// Whether it has rules that choose a letter's form by its neighbours.
    pub fn has_shaping(&self) -> bool {
        self.has_table(b"GSUB") || self.has_table(b"morx")
    }

    fn has_table(&self, tag: &[u8; 4]) -> bool {
        self.opentype.as_ref().is_some_and(|opentype| opentype.has_table(tag))
    }

    /// How far a faked italic is moved right for each pixel above the baseline.
    pub fn lean(&self) -> f32 {
        if self.file.synthesised.italic { SHEAR } else { 0.0 }
    }

    pub fn metrics(&self) -> LineMetrics {
        match &self.opentype {
            Some(opentype) => opentype.metrics(self.pixels),
            None => self.rasteriser.metrics(),
        }
    }

    /// Shapes `text` from left to right. A character's cluster is its place in the text.
    pub fn shape_text(&self, text: &str) -> Vec<ShapedGlyph> {
        self.shape(&text.chars().zip(0..).collect::<Vec<_>>(), false)
    }

    /// Each character comes with the number of its cluster. Returns the glyphs from left to right.
    pub fn shape(&self, text: &[(char, usize)], is_rtl: bool) -> Vec<ShapedGlyph> {
        match &self.opentype {
            Some(opentype) => opentype.shape(text, is_rtl, self.pixels),
            None => self.place_one_by_one(text, is_rtl),
        }
    }

    /// With no rules to go by, each character has its own glyph, and a mark is struck over the one before.
    fn place_one_by_one(&self, text: &[(char, usize)], is_rtl: bool) -> Vec<ShapedGlyph> {
        let mut letters: Vec<_> = text.chunk_by(|_, &(next, _)| char_width(next) == 0).collect();
        if is_rtl {
            letters.reverse();
        }
        let mut glyphs = Vec::new();
        for letter in letters {
            let (_, cluster) = letter[0];
            let written: String = letter.iter().map(|&(ch, _)| ch).collect();
            let composed: String = written.nfc().collect();
            let shown = if self.covers(&composed) { composed } else { written };
            let mut base_advance: Option<f32> = None;
            for id in shown.chars().filter(|&ch| !is_invisible(ch)).filter_map(|ch| self.glyph_of(ch)) {
                let own_advance = self.rasteriser.advance(id);
                let (advance, x) = match base_advance {
                    None => (own_advance, 0.0),
                    Some(_) if own_advance == 0.0 => (0.0, 0.0),
                    Some(base_advance) => (0.0, -base_advance),
                };
                base_advance.get_or_insert(own_advance);
                glyphs.push(ShapedGlyph { id, cluster, advance, x, y: 0.0 });
            }
        }
        glyphs
    }

    /// The glyph, placed from its origin. Returns `None` if it has no pixels.
    pub fn draw(&self, glyph: u32, scaling: Scaling) -> Option<Sprite> {
        let colored = self.opentype.as_ref().filter(|opentype| opentype.has_table(b"COLR"));
        let pixels = self.pixels * scaling.x.min(scaling.y);
        let painted = colored.and_then(|opentype| opentype.paint(glyph, pixels));
        painted.or_else(|| self.rasteriser.draw(glyph, scaling))
    }

    /// Does as [`Self::draw`], for a glyph that many words will need.
    pub fn draw_and_keep(&self, glyph: u32, scaling: Scaling) -> Option<Sprite> {
        let key = (glyph, scaling.x.to_bits(), scaling.y.to_bits());
        let mut kept = self.kept.borrow_mut();
        if let Some(sprite) = kept.sprites.get(&key) {
            return sprite.clone();
        }
        if kept.bytes > MAX_KEPT_BYTES {
            *kept = KeptGlyphs::default();
        }
        let sprite = self.draw(glyph, scaling);
        kept.bytes += size_of::<Sprite>() + sprite.as_ref().map_or(0, |sprite| sprite.data.len());
        kept.sprites.insert(key, sprite.clone());
        sprite
    }
}
