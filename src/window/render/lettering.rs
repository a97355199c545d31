//! Placing the sprites of a strip's text and images on its cells.

use std::ops::Range;

use glyphon::CustomGlyph;

use super::AtlasFull;
use super::font::Variant;
use super::glyphs::{Glyphs, Look, Tint};
use super::metrics::Rect;
use super::runs::{Run, RunKind, Runs};
use super::scene::Strip;
use super::shaping::Cluster;
use super::sprite::Content;
use crate::emulator::{Attrs, Line, Part, Scale, char_width};

/// No symbol that is too wide for a cell comes before this one.
const FIRST_WIDE_SYMBOL: char = '\u{2000}';

/// The glyphs of one strip, and the rectangle that clips them.
pub struct ClippedGlyphs {
    pub clip: Rect,
    pub glyphs: Vec<CustomGlyph>,
}

/// The glyphs of one strip while they are placed.
struct Lettering<'a> {
    strip: &'a Strip<'a>,
    line: &'a Line,
    glyphs: &'a mut Glyphs,
    placed: Vec<CustomGlyph>,
}

/// The text and the images of `strip`.
pub fn place(strip: &Strip, glyphs: &mut Glyphs) -> Result<ClippedGlyphs, AtlasFull> {
    let line = &strip.frame.lines[strip.row];
    let runs = Runs { line, has_ligatures: glyphs.font().settings.ligatures };
    let cursor = strip.cursor().map(|cursor| cursor.cols.start);
    let mut lettering = Lettering { strip, line, glyphs, placed: Vec::new() };
    lettering.place_tiles(true)?;
    // A glyph may lean one cell out of its own.
    let end = line.cells.len().min(strip.cols.end + 1);
    let mut col = runs.stretch_start(strip.cols.start.saturating_sub(1));
    while col < end {
        let run = runs.at(col, cursor);
        col = run.cols.end;
        lettering.place_run(run)?;
    }
    lettering.place_tiles(false)?;
    Ok(ClippedGlyphs { clip: strip.rect(strip.cols.clone()), glyphs: lettering.placed })
}

impl Lettering<'_> {
    /// Places the sprites `ids` at the cell `col`, in the colours of the cell `colored_as`.
    #[inline]
    fn place(&mut self, ids: Range<u16>, col: usize, colored_as: usize) -> Result<(), AtlasFull> {
        let rect = self.strip.rect(col..col + 1);
        let colors = self.strip.colors(colored_as);
        let [red, green, blue] = colors.text;
        for id in ids {
            let sprite = self.glyphs.sprite(id);
            let mut glyph = CustomGlyph {
                id,
                left: (rect.left as i32 + sprite.left) as f32,
                top: (rect.top as i32 + sprite.top) as f32,
                width: sprite.width as f32,
                height: sprite.height as f32,
                color: Some(glyphon::Color::rgb(red, green, blue)),
                snap_to_physical_pixel: true,
                metadata: 0,
            };
            if sprite.content == Content::Subpixel {
                glyph.id = self.glyphs.tint(Tint {
                    sprite: id,
                    text: colors.text,
                    background: colors.background,
                })?;
            }
            self.placed.push(glyph);
        }
        Ok(())
    }

    #[inline]
    fn place_run(&mut self, Run { cols, kind }: Run) -> Result<(), AtlasFull> {
        let Some(kind) = kind else { return self.place_character(cols.start) };
        if self.is_concealed(cols.start) {
            return Ok(());
        }
        let is_placed = match kind {
            RunKind::Word(_) => self.place_word(kind, cols.clone())?,
            RunKind::Punctuation | RunKind::Emoji => {
                let ids = self.run_sprites(kind, cols.clone(), cols.start)?;
                self.place(ids.clone(), cols.start, cols.start)?;
                !ids.is_empty()
            }
        };
        if !is_placed {
            for col in cols {
                self.place_character(col)?;
            }
        }
        Ok(())
    }

    /// A word is one shape whatever its styles, so that a cursor, a selection or a highlighted match does not
    /// break it. Each stretch of one style shows its own slice of the word. Returns whether a font has the word.
    fn place_word(&mut self, kind: RunKind, cols: Range<usize>) -> Result<bool, AtlasFull> {
        let cell_width = self.strip.metrics.cell.width as i32;
        let edge = |col: usize| (col - cols.start) as i32 * cell_width;
        let mut start = cols.start;
        while start < cols.end {
            let style = |col| (self.strip.colors(col), self.look(col).variant);
            let first_style = style(start);
            let end = (start + 1..cols.end).find(|&col| style(col) != first_style).unwrap_or(cols.end);
            let ids = self.run_sprites(kind, cols.clone(), start)?;
            if ids.is_empty() && start == cols.start {
                return Ok(false);
            }
            // The outer slices also have what leans out of the word.
            let left = if start == cols.start { i32::MIN } else { edge(start) };
            let right = if end == cols.end { i32::MAX } else { edge(end) };
            for id in ids {
                let slice = self.glyphs.slice(id, left..right)?;
                self.place(slice, cols.start, start)?;
            }
            start = end;
        }
        Ok(true)
    }

    /// The sprites of a run, in the style of the cell `styled_as`.
    fn run_sprites(
        &mut self,
        kind: RunKind,
        cols: Range<usize>,
        styled_as: usize,
    ) -> Result<Range<u16>, AtlasFull> {
        let look = Look { scale: self.look(cols.start).scale, ..self.look(styled_as) };
        let starts = cols.filter(|&col| self.line.cells[col].part != Part::WideTail);
        let clusters = starts.map(|col| self.cluster(col)).collect();
        self.glyphs.run(kind, clusters, look)
    }

    #[inline]
    fn place_character(&mut self, col: usize) -> Result<(), AtlasFull> {
        if self.is_blank(col) || self.is_concealed(col) {
            return Ok(());
        }
        let cluster = self.cluster(col);
        let may_spread = !cluster.wide && (cluster.ch >= FIRST_WIDE_SYMBOL || !cluster.marks.is_empty());
        let has_room = may_spread && col + 1 < self.line.cells.len() && self.is_blank(col + 1);
        let ids = self.glyphs.character(cluster, self.look(col), has_room)?;
        self.place(ids, col, col)
    }

    fn place_tiles(&mut self, behind_text: bool) -> Result<(), AtlasFull> {
        for (col, tile) in &self.line.tiles {
            if self.strip.cols.contains(col) && (tile.picture.z < 0) == behind_text {
                let ids = self.glyphs.tile(tile)?;
                self.place(ids, *col, *col)?;
            }
        }
        Ok(())
    }

    /// Prompts follow an icon with a space that does not break, or with an en space, as often as with a plain one.
    #[inline]
    fn is_blank(&self, col: usize) -> bool {
        matches!(self.line.cells[col].ch, '\0'..=' ' | '\u{a0}' | '\u{2002}')
            && self.line.marks_at(col).is_empty()
    }

    #[inline]
    fn is_concealed(&self, col: usize) -> bool {
        self.line.cells[col].style.attrs.contains(Attrs::INVISIBLE)
    }

    #[inline]
    fn cluster(&self, col: usize) -> Cluster {
        let cell = self.line.cells[col];
        Cluster { ch: cell.ch, marks: self.line.marks_at(col).into(), wide: cell.part == Part::WideHead }
    }

    #[inline]
    fn look(&self, col: usize) -> Look {
        let cell = self.line.cells[col];
        let attrs = cell.style.attrs;
        let variant = Variant { bold: attrs.contains(Attrs::BOLD), italic: attrs.contains(Attrs::ITALIC) };
        // What has been put beside a row of large characters has its own widths.
        let is_large = cell.part == Part::WideHead && char_width(cell.ch) == 1;
        Look { variant, scale: if is_large { self.line.scale } else { Scale::Single } }
    }
}
