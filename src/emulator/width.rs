//! How many cells a character takes. Programs count with the C library, so that is what to match.

use std::sync::atomic::{AtomicU8, Ordering};

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// One more than the width of each character in the first two planes, or zero until it is first asked for.
/// Only the pages that are written take memory. Threads that race store the same value.
static WIDTHS: [AtomicU8; 0x2_0000] = [const { AtomicU8::new(0) }; _];

/// 1 or 2, or 0 for a mark that joins the character before it.
#[inline]
pub fn char_width(ch: char) -> usize {
    cached_width(ch).unwrap_or_else(|| look_up_and_cache(ch))
}

/// What [`char_width`] gives, if that is at hand. A tight loop uses this, since a call would cost it
/// registers.
#[inline]
pub fn cached_width(ch: char) -> Option<usize> {
    let known = WIDTHS.get(ch as usize)?.load(Ordering::Relaxed);
    usize::from(known).checked_sub(1)
}

#[cold]
fn look_up_and_cache(ch: char) -> usize {
    let width = look_up(ch);
    if let Some(known) = WIDTHS.get(ch as usize) {
        known.store(width as u8 + 1, Ordering::Relaxed);
    }
    width
}

/// Of a grapheme cluster in mode 2027, where a variation selector or a second flag letter counts.
pub fn cluster_width(cluster: &str) -> usize {
    cluster.width().clamp(1, 2)
}

/// Whether counting each character by itself gives a cluster the `width` that it has.
pub fn is_plain_cluster(base: char, marks: &str, width: usize) -> bool {
    char_width(base) == width && marks.chars().all(|mark| char_width(mark) == 0)
}

fn look_up(ch: char) -> usize {
    match ch.width().unwrap_or(1) {
        // The soft hyphen.
        0 if ch == '\u{ad}' => 1,
        // The vowel signs of Bengali, Tamil and others, to which the table gives no width.
        0 if ch >= '\u{900}' && ch.general_category() == GeneralCategory::SpacingMark => 1,
        // The number signs of Arabic, which are drawn under the digits that follow them.
        0 if matches!(ch, '\u{605}' | '\u{70f}' | '\u{890}' | '\u{891}' | '\u{8e2}') => 1,
        width => width.min(2),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cached_widths_agree_with_the_table() {
        for ch in '\0'..='\u{20100}' {
            assert_eq!([char_width(ch), char_width(ch)], [look_up(ch); 2], "{ch:?}");
        }
    }

    #[test]
    fn soft_hyphen_and_controls_take_a_cell() {
        assert_eq!(['\u{ad}', '\0', '\n', '\x7f', '\u{9f}'].map(char_width), [1; 5]);
    }

    #[test]
    fn spacing_marks_take_a_cell() {
        assert_eq!(['\u{9be}', '\u{bbe}', '\u{d3e}', '\u{bcd}', '\u{301}'].map(char_width), [1, 1, 1, 0, 0]);
        assert_eq!(
            "\u{600}\u{605}\u{6dd}\u{70f}\u{890}\u{891}\u{8e2}\u{110bd}".chars().map(char_width).min(),
            Some(1)
        );
    }
}
