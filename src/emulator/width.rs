//! How many cells a character takes. Programs count with the C library, so that is what to match.

use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// 1 or 2, or 0 for a mark that joins the character before it.
#[inline]
pub fn char_width(ch: char) -> usize {
    match ch {
        // Latin with the soft hyphen, Greek and Cyrillic.
        ..'\u{300}' | '\u{370}'..'\u{483}' => 1,
        '\u{4e00}'..='\u{9fff}' => 2,
        _ => look_up(ch),
    }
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
    fn shortcuts_agree_with_the_table() {
        assert_eq!(
            (' '..='\u{ffff}').filter(|&ch| char_width(ch) != look_up(ch)).collect::<String>(),
            "\u{ad}"
        );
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
