//! Drawing a word's strokes on across the gaps between its letters.

use std::ops::Range;

use unicode_script::Script;

use crate::window::render::sprite::Sprite;

/// Two edges are joined only where both are covered more than a stroke that merely comes near would.
const MIN_COVERAGE: u8 = 100;
/// A headline is at least this many ems above the baseline.
const HEADLINE_HEIGHT: f32 = 0.45;

/// The stroke that runs through the words of a script.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    /// The letters hang from it, as in Devanagari.
    Headline,
    /// Some letters have it and others end it, as in Arabic.
    Cursive,
}

impl Stroke {
    pub fn of(script: Script, is_rtl: bool) -> Option<Self> {
        use Script::{Bengali, Devanagari, Gurmukhi, Modi, Mongolian, Newa, Phags_Pa, Syloti_Nagri, Tirhuta};
        match script {
            Bengali | Devanagari | Gurmukhi | Modi | Newa | Syloti_Nagri | Tirhuta => Some(Self::Headline),
            Mongolian | Phags_Pa => Some(Self::Cursive),
            _ => is_rtl.then_some(Self::Cursive),
        }
    }
}

/// Joins the letters of one word.
pub struct Joiner {
    /// The rows that the stroke can be in.
    rows: Vec<i32>,
    /// How many columns a stroke may stop short of a letter's edge.
    reach: i32,
    /// How far the letters are moved right for each pixel above the baseline.
    lean: f32,
}

impl Joiner {
    /// `word` has the letters in their places, and `em` is in pixels.
    pub fn new(stroke: Stroke, word: &Sprite, em: f32, lean: f32) -> Self {
        match stroke {
            Stroke::Headline => Self { rows: headline_rows(word, em), reach: 1, lean },
            Stroke::Cursive => Self { rows: word.ys().collect(), reach: 0, lean },
        }
    }

    /// Draws on what leaves `left` and enters `right` in the same rows. `edges` goes from the last whole column
    /// of the one to the first of the other.
    pub fn join(&self, word: &mut Sprite, left: &Sprite, right: &Sprite, edges: Range<i32>) {
        let reach = self.reach;
        let edges_at = |y: i32| {
            let shift = (-y as f32 * self.lean).round() as i32;
            edges.start + shift..edges.end + shift
        };
        let coverage = |y| {
            let Range { start, end } = edges_at(y);
            let leaving = left.coverage(start, y).max(left.coverage(start - reach, y));
            let entering = right.coverage(end, y).max(right.coverage(end + reach, y));
            leaving.min(entering)
        };
        for &y in &self.rows {
            let gap = edges_at(y).start + 1 - reach..edges_at(y).end + reach;
            // The rows beside a stroke have its soft edge.
            if coverage(y) > 0 && (y - 1..=y + 1).any(|y| coverage(y) >= MIN_COVERAGE) {
                word.cover(gap, y, coverage(y));
            }
        }
    }
}

/// The rows that the headline is in. In the others only stems cross, so they have far less ink.
fn headline_rows(word: &Sprite, em: f32) -> Vec<i32> {
    let high_rows = word.top..(-HEADLINE_HEIGHT * em).round() as i32;
    let ink = |y: i32| word.xs().map(|x| u32::from(word.coverage(x, y))).sum::<u32>();
    let most = high_rows.clone().map(ink).max().unwrap_or(0);
    high_rows.filter(|&y| ink(y) > most * 2 / 3).collect()
}
