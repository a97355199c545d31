//! How many cells a character takes.

use unicode_width::UnicodeWidthChar;

/// 1 or 2, or 0 for a mark that joins the character before it.
#[inline]
pub fn char_width(ch: char) -> usize {
    // Nothing before the combining accents is wide or a mark. That includes the soft hyphen, which
    // programs count as a cell because the C library does.
    if ch < '\u{300}' { 1 } else { ch.width().unwrap_or(1).min(2) }
}
