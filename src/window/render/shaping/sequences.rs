//! Drawing several cells as one symbol: a ligature, or an emoji sequence.

use super::character::Fitting;
use super::{Cluster, Shaper, draw_glyph};
use crate::window::render::font::Presentation;
use crate::window::render::sprite::Sprite;

impl Shaper<'_> {
    /// Draws punctuation, a character to a cell. There are no sprites if the font has no ligature in it.
    /// `stretch` is how much wider the cells are than the font's own, so that a ligature still spans them.
    pub fn draw_ligature(&mut self, clusters: &[Cluster], stretch: f32) -> Vec<Sprite> {
        let text: String = clusters.iter().map(|cluster| cluster.ch).collect();
        let face = self.fonts.primary(self.variant);
        let glyphs = face.shape_text(&text);
        let is_plain = glyphs.iter().map(|glyph| Some(glyph.id)).eq(text.chars().map(|ch| face.glyph_of(ch)));
        if is_plain || !face.covers(&text) {
            return Vec::new();
        }
        let scaling = self.layout.scaling.times(stretch, 1.0);
        let mut sprites = Vec::new();
        for glyph in &glyphs {
            sprites.extend(draw_glyph(&face, glyph, self.layout.width(glyph.cluster) as f32, scaling));
        }
        sprites
    }

    /// Draws an emoji sequence in its first two cells, where a single emoji would be. There are no sprites if no
    /// font has a picture of the whole.
    pub fn draw_sequence(&mut self, clusters: &[Cluster]) -> Vec<Sprite> {
        let text: String = clusters.iter().flat_map(Cluster::chars).collect();
        let layout = self.layout;
        let drawn = self.fonts.find_map(&text, Presentation::Emoji, |face| {
            let glyphs = face.shape_text(&text);
            // Some fonts lay several glyphs over each other, of which one advances.
            let is_one_picture = glyphs.iter().filter(|glyph| glyph.advance > 0.0).count() == 1;
            let fitting = is_one_picture.then_some(Fitting { face, glyphs, layout, cols: 2 })?;
            Some(fitting.as_symbol(false)).filter(|sprites| !sprites.is_empty())
        });
        drawn.unwrap_or_default()
    }
}
