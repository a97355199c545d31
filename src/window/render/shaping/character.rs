//! Drawing one character with its marks, so that it fits its cells.

use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategoryGroup, UnicodeGeneralCategory};

use super::{Cluster, Layout, Shaper, draw_glyph, total_advance};
use crate::window::render::builtin;
use crate::window::render::font::{Face, Presentation, Scaling, ShapedGlyph, is_private_use};
use crate::window::render::sprite::{Content, Sprite, extent};

/// How much wider than its cell a narrow letter may be before it is shrunk.
const MAX_OVERHANG: f32 = 1.35;
/// A letter whose marks are too tall for the row is drawn lower, but no lower than this.
const MIN_HEIGHT: f32 = 0.8;

/// The glyph that every font has for a character that it lacks.
const NOTDEF_GLYPH: u32 = 0;

const TEXT_PRESENTATION: char = '\u{fe0e}';
const EMOJI_PRESENTATION: char = '\u{fe0f}';
const KEYCAP: char = '\u{20e3}';

impl Shaper<'_> {
    /// With `has_room`, a blank follows, which a symbol may spread over.
    pub fn draw_character(&mut self, cluster: &Cluster, has_room: bool) -> Vec<Sprite> {
        let layout = self.layout;
        if let Some(sprite) = builtin::draw(cluster.ch, layout.cell) {
            return vec![sprite.moved(0, layout.rows().start)];
        }
        let base = String::from(if cluster.ch.is_whitespace() { ' ' } else { cluster.ch });
        let whole = format!("{base}{}", cluster.marks);
        // A letter that was drawn whole comes first, then a face with every mark, then one with the character.
        let composed: String = whole.nfc().collect();
        let mut drawn = None;
        if composed.chars().count() < whole.chars().count() {
            drawn = self.draw_with_any_face(&composed, cluster, has_room);
        }
        if drawn.is_none() {
            drawn = self.draw_with_any_face(&whole, cluster, has_room);
        }
        if drawn.is_none() && whole != base {
            drawn = self.draw_with_any_face(&base, cluster, has_room);
        }
        drawn.unwrap_or_else(|| {
            Vec::from_iter(self.fonts.primary(self.variant).draw(NOTDEF_GLYPH, layout.scaling))
        })
    }

    fn draw_with_any_face(&mut self, text: &str, cluster: &Cluster, has_room: bool) -> Option<Vec<Sprite>> {
        if text == " " {
            return Some(Vec::new());
        }
        let layout = self.layout;
        let mut is_blank = false;
        let mut draw = |face: &Rc<Face>| {
            let fitting = Fitting { face, glyphs: face.shape_text(text), layout, cols: cluster.cols() };
            let sprites = fitting.draw(cluster, has_room);
            // If nothing came out of a colour font, another may have it in a format that we can draw.
            is_blank |= sprites.is_empty() && !face.has_color();
            (!sprites.is_empty() || face.file.is_primary).then_some(sprites)
        };
        let mut drawn = None;
        if wants_emoji(cluster) {
            drawn = self.fonts.find_map(text, Presentation::Emoji, &mut draw);
        }
        let drawn = drawn.or_else(|| self.fonts.find_map(text, Presentation::Text(self.variant), &mut draw));
        drawn.or(is_blank.then(Vec::new))
    }
}

/// Shaped glyphs, and the cells that they have to fit.
pub(super) struct Fitting<'a> {
    pub face: &'a Face,
    pub glyphs: Vec<ShapedGlyph>,
    pub layout: Layout,
    pub cols: usize,
}

impl Fitting<'_> {
    fn draw(&self, cluster: &Cluster, has_room: bool) -> Vec<Sprite> {
        let group = match cluster.ch {
            // The letterlike symbols, such as that for degrees Celsius, are read as part of the text.
            '\u{2100}'..='\u{214f}' if !self.face.has_color() => GeneralCategoryGroup::Letter,
            ch => ch.general_category_group(),
        };
        let has_marks = !cluster.marks.is_empty();
        let is_letter = has_marks || group == GeneralCategoryGroup::Letter && !cluster.ch.is_ascii();
        if self.face.file.is_primary {
            // The cell was sized for this face. Pieces of brackets and bars reach out of it to meet the next.
            return match is_private_use(cluster.ch) {
                true if !is_separator(cluster.ch) && self.is_oversized() => self.as_symbol(has_room),
                false if is_letter => self.with_all_marks(),
                _ => self.centred(self.letter_scaling()),
            };
        }
        if is_separator(cluster.ch) {
            self.as_separator()
        } else if is_private_use(cluster.ch) || group == GeneralCategoryGroup::Symbol || self.face.has_color()
        {
            self.as_symbol(has_room)
        } else if is_letter && !cluster.wide {
            self.with_all_marks()
        } else {
            self.within_row(self.letter_scaling()).0
        }
    }

    /// Whether the ink is wider than the cells by more than it takes to meet a neighbour, as a patched font's
    /// icons are.
    fn is_oversized(&self) -> bool {
        let (ink, _) = extent(&self.centred(self.layout.scaling));
        ink.len() as i32 > self.layout.width(self.cols) + (self.layout.width(1) / 6).max(2)
    }

    /// The font's own size, unless the glyphs would then be too wide.
    fn letter_scaling(&self) -> Scaling {
        let width = self.layout.width(self.cols) as f32;
        let widest = if self.cols > 1 { width } else { width * MAX_OVERHANG };
        let factor = (widest / (total_advance(&self.glyphs) * self.layout.scaling.x)).min(1.0);
        self.layout.scaling.times(factor, factor)
    }

    /// Draws the glyphs with their advance in the middle of the cells.
    fn centred(&self, scaling: Scaling) -> Vec<Sprite> {
        let width = self.layout.width(self.cols);
        let mut pen = ((width as f32 - total_advance(&self.glyphs) * scaling.x) / 2.0).round();
        let mut sprites = Vec::new();
        for glyph in &self.glyphs {
            let drawn = draw_glyph(self.face, glyph, pen, scaling);
            pen += glyph.advance * scaling.x;
            let Some(mut sprite) = drawn else { continue };
            // Monospace fonts draw a mark as a cell of its own, and not every pair has an anchor.
            if glyph.advance == 0.0 && sprite.left + sprite.width as i32 / 2 > width {
                sprite.left = (width - sprite.width as i32) / 2;
            }
            sprites.push(sprite);
        }
        sprites
    }

    /// A font may stack marks higher than its own rows. The letter is then hinted anew at a lower height,
    /// which keeps it sharp and on the baseline. Whatever still sticks out is pressed in.
    fn with_all_marks(&self) -> Vec<Sprite> {
        let room = self.layout.rows().start;
        let mut sprites = self.centred(self.letter_scaling());
        let (_, natural) = extent(&sprites);
        let mut top = natural.start;
        let mut aim = room;
        // Hinting rounds, so one try is not always enough.
        while top < room && aim < 0 && aim as f32 / natural.start as f32 >= MIN_HEIGHT {
            sprites = self.centred(self.letter_scaling().times(1.0, aim as f32 / natural.start as f32));
            top = extent(&sprites).1.start;
            aim += 1 - room / 20;
        }
        match Sprite::merged(&sprites) {
            Some(whole) => vec![self.layout.squeeze(whole)],
            None => sprites,
        }
    }

    /// Shrinks and moves the glyphs to stay within the row. Also returns the scaling that they have then.
    fn within_row(&self, mut scaling: Scaling) -> (Vec<Sprite>, Scaling) {
        let rows = self.layout.rows();
        let mut sprites = self.centred(scaling);
        let (_, ink) = extent(&sprites);
        if ink.len() > rows.len() {
            let factor = rows.len() as f32 / ink.len() as f32;
            scaling = scaling.times(factor, factor);
            sprites = self.centred(scaling);
        }
        let mut fitted = Vec::new();
        let (_, ink) = extent(&sprites);
        for sprite in sprites {
            // A picture is centred. Anything else stays as near to the baseline as it can.
            let shift = match sprite.content {
                Content::Color => (rows.start + rows.end - ink.start - ink.end).div_euclid(2),
                _ => (rows.end - ink.end).min(0).max(rows.start - ink.start),
            };
            fitted.push(sprite.moved(0, shift));
        }
        (fitted, scaling)
    }

    /// A symbol keeps its size if its cells, or those and a blank after them, have room for its ink. It never
    /// lies over a neighbour.
    pub(super) fn as_symbol(&self, has_room: bool) -> Vec<Sprite> {
        let own_width = self.layout.width(self.cols);
        let room = if has_room && self.cols == 1 { self.layout.width(2) } else { own_width };
        let (mut sprites, scaling) = self.within_row(self.layout.scaling);
        let (natural_xs, natural_ys) = extent(&sprites);
        if natural_xs.len() as i32 > room {
            let factor = room as f32 / natural_xs.len() as f32;
            sprites = self.centred(scaling.times(factor, factor));
        }
        let (xs, ys) = extent(&sprites);
        let width = xs.len() as i32;
        let left = match sprites.first().map(|sprite| sprite.content) {
            _ if width <= own_width => xs.start.clamp(0, own_width - width),
            Some(Content::Color) => (room - width).max(0) / 2,
            // What an icon leaves of the blank parts it from the text after it.
            _ => 0,
        };
        // A shrunken symbol keeps its middle, rather than its foot on the baseline.
        let down = (natural_ys.start + natural_ys.end - ys.start - ys.end).div_euclid(2);
        let placed = sprites.into_iter().map(|sprite| sprite.moved(left - xs.start, down));
        placed.filter_map(|sprite| sprite.crop(0..room, self.layout.rows())).collect()
    }

    /// A separator has to meet the coloured cells around it, so it is drawn large and made to fill its own.
    fn as_separator(&self) -> Vec<Sprite> {
        let sprites = self.centred(self.layout.scaling.times(4.0, 4.0));
        let fill = |sprite: Sprite| sprite.stretched(0..self.layout.width(self.cols), self.layout.rows());
        sprites.into_iter().take(1).map(fill).collect()
    }
}

/// Powerline's flames, waves and blocks. Its arrows, half circles and slopes are built in.
fn is_separator(ch: char) -> bool {
    matches!(ch, '\u{e0c0}'..='\u{e0c8}' | '\u{e0ca}' | '\u{e0cc}' | '\u{e0cd}' | '\u{e0d1}'..='\u{e0d7}')
}

/// Outside the CJK blocks, a wide character is an emoji if an emoji font has it.
fn wants_emoji(cluster: &Cluster) -> bool {
    let by_default = cluster.wide && !('\u{2e80}'..'\u{1f000}').contains(&cluster.ch);
    let is_asked_for = cluster.marks.contains([EMOJI_PRESENTATION, KEYCAP]);
    is_asked_for || by_default && !cluster.marks.contains(TEXT_PRESENTATION)
}
