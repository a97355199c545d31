//! Emoji sequences in a line. Programs count each part by itself, so one picture can have several characters' cells.

use std::ops::Range;

use unicode_properties::UnicodeEmoji;

use super::Line;

const ZERO_WIDTH_JOINER: char = '\u{200d}';

fn is_flag_letter(ch: char) -> bool {
    ('\u{1f1e6}'..='\u{1f1ff}').contains(&ch)
}

fn is_skin_tone(ch: char) -> bool {
    ('\u{1f3fb}'..='\u{1f3ff}').contains(&ch)
}

/// Digits and the like are emoji only with their own marks, which share their cell.
fn is_emoji(ch: char) -> bool {
    ch >= '\u{2000}' && ch.is_emoji_char()
}

impl Line {
    /// Whether the character that starts at `col` can be of one sequence with the one before it. The letters of
    /// flags always can, and pair off from the left.
    pub fn may_continue_emoji(&self, col: usize) -> bool {
        let Some(ch) = self.cells.get(col).map(|cell| cell.ch).filter(|&ch| col > 0 && is_emoji(ch)) else {
            return false;
        };
        let previous = self.char_cols(col - 1).start;
        let previous_ch = self.cells[previous].ch;
        if is_flag_letter(ch) || is_flag_letter(previous_ch) {
            return is_flag_letter(ch) && is_flag_letter(previous_ch);
        }
        is_emoji(previous_ch) && (is_skin_tone(ch) || self.marks_at(previous).ends_with(ZERO_WIDTH_JOINER))
    }

    /// The columns of the emoji sequence that covers `col`, or else of the character that does.
    pub fn sequence_cols(&self, col: usize) -> Range<usize> {
        let own = self.char_cols(col);
        let mut start = own.start;
        let mut before = 0;
        while self.may_continue_emoji(start) {
            start = self.char_cols(start - 1).start;
            before += 1;
        }
        let mut end = own.end;
        if !is_flag_letter(self.cells[own.start].ch) {
            while self.may_continue_emoji(end) {
                end = self.char_cols(end).end;
            }
            start..end
        } else if before % 2 == 1 {
            self.char_cols(own.start - 1).start..end
        } else if self.may_continue_emoji(end) {
            own.start..self.char_cols(end).end
        } else {
            own
        }
    }
}
