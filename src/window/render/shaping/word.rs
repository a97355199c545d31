//! Drawing a word whose letters shape each other, as in Arabic and the scripts of India.
//!
//! The word is shaped whole. Its cells are as many as programs count, which has little to do with how wide the
//! font draws it. So each syllable or letter goes as near to its own cells as the others allow, and the
//! strokes that join them are drawn on across the gaps.

use std::rc::Rc;

use unicode_bidi::{BidiClass, bidi_class};
use unicode_normalization::UnicodeNormalization;
use unicode_script::Script;
use unicode_segmentation::UnicodeSegmentation;

use super::joins::{Joiner, Stroke};
use super::{Cluster, Layout, Shaper, place, total_advance};
use crate::window::render::font::{Face, Presentation, Scaling, ShapedGlyph};
use crate::window::render::sprite::Sprite;

/// A word that is too wide is narrowed in steps of this much, so that words can share their glyphs.
const NARROWING_STEP: f32 = 1.0 / 16.0;
/// A gap of more than this share of a cell reads as a space. Arabic is used to longer joins.
const MAX_GAP: f32 = 0.25;
const MAX_RTL_GAP: f32 = 0.4;

/// A shaped word, and the cells that it has to fit.
struct Word<'a> {
    face: &'a Face,
    glyphs: Vec<ShapedGlyph>,
    cols: usize,
    is_rtl: bool,
    stroke: Option<Stroke>,
    layout: Layout,
}

/// A syllable or a letter: glyphs that stay together.
struct Piece<'a> {
    glyphs: &'a [ShapedGlyph],
    /// These are in pixels, from the left of the word.
    left: f32,
    width: f32,
}

impl Piece<'_> {
    /// The last column that its last letter covers whole. Each glyph starts on a pixel of its own.
    fn last_col(&self, scaling: Scaling) -> i32 {
        let last_letter = self.glyphs.iter().rfind(|glyph| glyph.advance > 0.0);
        let advance = last_letter.map_or(0.0, |glyph| glyph.advance * scaling.x);
        ((self.left.round() + self.width - advance).round() + advance.floor()) as i32 - 1
    }
}

impl Shaper<'_> {
    /// `clusters` are in the order in which they are seen. There are no sprites if no font has the whole word.
    pub fn draw_word(&mut self, clusters: &[Cluster], script: Script) -> Vec<Sprite> {
        let is_rtl =
            clusters.iter().any(|cluster| matches!(bidi_class(cluster.ch), BidiClass::R | BidiClass::AL));
        let characters = in_reading_order(clusters, is_rtl);
        let text: String = characters.iter().map(|&(ch, _)| ch).collect();
        let presentation = Presentation::Text(self.variant);
        let with_rules = |face: &Rc<Face>| face.has_shaping().then(|| face.clone());
        let face = self
            .fonts
            .find_map(&text, presentation, with_rules)
            .or_else(|| self.fonts.find_map(&text, presentation, |face| Some(face.clone())));
        let Some(face) = face else { return Vec::new() };
        let word = Word {
            face: &face,
            glyphs: face.shape(&characters, is_rtl),
            cols: clusters.iter().map(Cluster::cols).sum(),
            is_rtl,
            stroke: Stroke::of(script, is_rtl),
            layout: self.layout,
        };
        Vec::from_iter(word.draw())
    }
}

/// Each character, with how many columns come before its syllable in reading order.
fn in_reading_order(clusters: &[Cluster], is_rtl: bool) -> Vec<(char, usize)> {
    let mut ordered: Vec<&Cluster> = clusters.iter().collect();
    if is_rtl {
        ordered.reverse();
    }
    let mut characters = Vec::new();
    let mut col = 0;
    for cluster in ordered {
        // vim chooses each letter's form itself, for the order in which it expects a terminal to show them.
        if is_presentation_form(cluster.ch) && clusters.len() > 1 {
            characters.extend(cluster.chars().nfkc().map(|ch| (ch, col)));
        } else {
            characters.extend(cluster.chars().map(|ch| (ch, col)));
        }
        col += cluster.cols();
    }
    // The shaper parts a half form from the consonant that it leans on, and Unicode's clusters do not.
    let text: String = characters.iter().map(|&(ch, _)| ch).collect();
    let mut start = 0;
    for syllable in text.graphemes(true) {
        let end = start + syllable.chars().count();
        let (_, first_col) = characters[start];
        for (_, col) in &mut characters[start..end] {
            *col = first_col;
        }
        start = end;
    }
    characters
}

/// Whether it is one form of an Arabic letter, or of lam with alef.
fn is_presentation_form(ch: char) -> bool {
    matches!(ch, '\u{fb50}'..='\u{fbb1}' | '\u{fbd3}'..='\u{fbff}' | '\u{fe80}'..='\u{fefc}')
}

impl Word<'_> {
    fn draw(&self) -> Option<Sprite> {
        let scaling = self.scaling();
        let mut pieces = self.over_their_cells(scaling);
        keep_apart(&mut pieces, self.layout.width(self.cols) as f32);
        let max_gap = if self.is_rtl { MAX_RTL_GAP } else { MAX_GAP };
        keep_together(&mut pieces, max_gap * self.layout.width(1) as f32);
        let drawn: Vec<Option<Sprite>> = pieces.iter().map(|piece| self.draw_piece(piece, scaling)).collect();
        let mut word = Sprite::merged(drawn.iter().flatten())?;
        let Some(stroke) = self.stroke else { return Some(word) };
        let joiner = Joiner::new(stroke, &word, self.face.pixels * scaling.y, self.face.lean());
        for (pieces, sprites) in pieces.windows(2).zip(drawn.windows(2)) {
            if let [Some(left), Some(right)] = sprites {
                joiner.join(
                    &mut word,
                    left,
                    right,
                    pieces[0].last_col(scaling)..pieces[1].left.round() as i32,
                );
            }
        }
        Some(word)
    }

    /// The font's own size, narrowed if the word would be wider than its cells.
    fn scaling(&self) -> Scaling {
        let natural_width = total_advance(&self.glyphs) * self.layout.scaling.x;
        // This rounds, since a monospace font's own letters may be a little wider than the cell that they gave.
        let steps = (self.layout.width(self.cols) as f32 / natural_width / NARROWING_STEP).round();
        self.layout.scaling.times((steps * NARROWING_STEP).clamp(NARROWING_STEP, 1.0), 1.0)
    }

    /// Parts the glyphs into pieces, and puts each on the cells of its characters.
    fn over_their_cells(&self, scaling: Scaling) -> Vec<Piece<'_>> {
        let mut pieces = Vec::new();
        for glyphs in self.glyphs.chunk_by(|left, right| left.cluster == right.cluster) {
            let start = glyphs[0].cluster;
            let later_starts =
                self.glyphs.iter().map(|glyph| glyph.cluster).filter(|&cluster| cluster > start);
            let end = later_starts.min().unwrap_or(self.cols);
            let width = total_advance(glyphs) * scaling.x;
            let cell = self.layout.width(1) as f32;
            let left = match self.is_rtl {
                // Lam with alef joins only on its right, so that is where its spare cell goes.
                true => {
                    (self.cols - end) as f32 * cell
                        + (cell * (end - start) as f32 - width).min((cell - width).max(0.0)) / 2.0
                }
                false => ((start + end) as f32 * cell - width) / 2.0,
            };
            pieces.push(Piece { glyphs, left, width });
        }
        pieces
    }

    fn draw_piece(&self, piece: &Piece, scaling: Scaling) -> Option<Sprite> {
        let mut pen = piece.left.round();
        let mut sprites = Vec::new();
        for glyph in piece.glyphs {
            let drawn = self.face.draw_and_keep(glyph.id, scaling);
            sprites.extend(drawn.map(|sprite| place(sprite, glyph, pen, scaling)));
            pen += glyph.advance * scaling.x;
        }
        Some(self.layout.squeeze(Sprite::merged(&sprites)?))
    }
}

/// Moves the pieces as little as it takes for none to overlap another or to leave the word's `width`.
fn keep_apart(pieces: &mut [Piece], width: f32) {
    let total: f32 = pieces.iter().map(|piece| piece.width).sum();
    if total > width {
        // What narrowing has left over is too little to see, so it is shared out among the joins.
        let mut left = 0.0;
        for piece in pieces {
            piece.left = left;
            left += piece.width * width / total;
        }
        return;
    }
    // A piece's slack is the empty space before it. No two overlap if that never falls from one to the next.
    let mut slacks = Vec::new();
    let mut used = 0.0;
    for piece in pieces.iter() {
        slacks.push(piece.left - used);
        used += piece.width;
    }
    let mut used = 0.0;
    for (index, piece) in pieces.iter_mut().enumerate() {
        let pushed_right = slacks[..=index].iter().copied().fold(f32::MIN, f32::max);
        let pushed_left = slacks[index..].iter().copied().fold(f32::MAX, f32::min);
        piece.left = used + pushed_right.midpoint(pushed_left).min(width - total).max(0.0);
        used += piece.width;
    }
}

/// Draws the pieces towards the middle until no gap is wider than `max_gap`.
fn keep_together(pieces: &mut [Piece], max_gap: f32) {
    let mut closed = 0.0;
    for index in 1..pieces.len() {
        let furthest = pieces[index - 1].left + pieces[index - 1].width + max_gap;
        let left = furthest.min(pieces[index].left - closed);
        closed = pieces[index].left - left;
        pieces[index].left = left;
    }
    for piece in pieces {
        piece.left += closed / 2.0;
    }
}
