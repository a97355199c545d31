//! Which cells of a row are drawn together: a word of a script whose letters shape each other, an emoji
//! sequence, or punctuation that a programming font may have a ligature for.

use std::ops::Range;

use unicode_properties::{GeneralCategoryGroup, UnicodeEmoji, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use crate::emulator::{Attrs, Line, Part, char_width};

/// A longer run is drawn in pieces. A word goes on to the end of its syllable, up to twice as far.
const MAX_RUN: usize = 32;
/// No script before Arabic needs more than a cell's own marks.
const FIRST_SHAPED: char = '\u{600}';
const TATWEEL: char = '\u{640}';
const NKO_EXTENDER: char = '\u{7fa}';

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RunKind {
    Punctuation,
    Word(Script),
    Emoji,
}

/// Some whole characters. With no kind, there is just one.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub cols: Range<usize>,
    pub kind: Option<RunKind>,
}

/// A row, as far as its runs go.
#[derive(Clone, Copy)]
pub struct Runs<'a> {
    pub line: &'a Line,
    pub has_ligatures: bool,
}

impl Runs<'_> {
    /// Widens `cols` to whole characters, and over all that a change in them can join or part.
    pub fn extend(self, cols: Range<usize>) -> Range<usize> {
        let width = self.line.cells.len();
        let mut start = self.line.char_cols(cols.start).start;
        let mut end = self.line.char_cols(cols.end.max(1) - 1).end;
        // The neighbours are taken whatever `cols` has now, since they may have joined what it had before.
        if start > 0 && self.kind(self.previous(start)).is_some() {
            start = self.stretch_start(self.previous(start));
        }
        if end < width && self.kind(end).is_some() {
            end = self.next(end);
            while end < width && self.may_join(end) {
                end = self.next(end);
            }
        }
        start..end
    }

    /// A column at or before `col` at which a run is sure to start.
    pub fn stretch_start(self, col: usize) -> usize {
        let mut start = self.line.char_cols(col).start;
        while start > 0 && self.may_join(start) {
            start = self.previous(start);
        }
        start
    }

    /// The run that starts at `start`. Punctuation under the cursor stands alone.
    #[inline]
    pub fn at(self, start: usize, cursor: Option<usize>) -> Run {
        let mut end = self.next(start);
        let Some(kind) = self.kind(start) else { return Run { cols: start..end, kind: None } };
        let limit = match kind {
            RunKind::Emoji => self.line.sequence_cols(start).end,
            RunKind::Punctuation | RunKind::Word(_) => self.line.cells.len(),
        };
        while end < limit && self.may_join(end) && self.goes_on(kind, start..end, cursor) {
            end = self.next(end);
        }
        let is_alone = end == self.next(start) && !matches!(kind, RunKind::Word(_));
        Run { cols: start..end, kind: (!is_alone).then_some(kind) }
    }

    /// Whether the run that has `cols` so far takes the next character, which may join it.
    fn goes_on(self, kind: RunKind, cols: Range<usize>, cursor: Option<usize>) -> bool {
        let cells = &self.line.cells;
        let next = cells[cols.end];
        match kind {
            RunKind::Punctuation => {
                let has_cursor = cursor == Some(cols.start) || cursor == Some(cols.end);
                cols.len() < MAX_RUN && !has_cursor && next.style == cells[cols.start].style
            }
            RunKind::Word(_) => {
                let is_in_syllable = next.ch.general_category_group() == GeneralCategoryGroup::Mark
                    || !self.line.marks_at(self.previous(cols.end)).is_empty();
                cols.len() < MAX_RUN || is_in_syllable && cols.len() < 2 * MAX_RUN
            }
            RunKind::Emoji => cols.len() < MAX_RUN,
        }
    }

    /// Whether the character at `col` can be in one run with the one before it.
    fn may_join(self, col: usize) -> bool {
        let Some(kind) = self.kind(col) else { return false };
        self.kind(self.previous(col)) == Some(kind)
            && (kind != RunKind::Emoji || self.line.may_continue_emoji(col))
    }

    #[inline]
    fn kind(self, col: usize) -> Option<RunKind> {
        let cell = self.line.cells[col];
        if cell.ch < FIRST_SHAPED {
            let is_ligature_part = self.has_ligatures
                && cell.ch.is_ascii_punctuation()
                && cell.part == Part::Whole
                && self.line.marks_at(col).is_empty();
            return is_ligature_part.then_some(RunKind::Punctuation);
        }
        // The forms of its neighbours would give a concealed letter away.
        if cell.style.attrs.contains(Attrs::INVISIBLE) { None } else { kind_of(cell.ch) }
    }

    #[inline]
    fn next(self, col: usize) -> usize {
        (col + 1 + usize::from(self.line.cells[col].part == Part::WideHead)).min(self.line.cells.len())
    }

    fn previous(self, col: usize) -> usize {
        self.line.char_cols(col - 1).start
    }
}

fn kind_of(ch: char) -> Option<RunKind> {
    let script = match ch {
        // Box drawing, braille and Han fill whole screens, so they are spared the tables.
        '\u{2500}'..='\u{259f}' | '\u{2800}'..='\u{28ff}' | '\u{3400}'..='\u{9fff}' => return None,
        TATWEEL => Script::Arabic,
        NKO_EXTENDER => Script::Nko,
        _ => ch.script(),
    };
    match script {
        Script::Common => ch.is_emoji_char().then_some(RunKind::Emoji),
        // Each of their letters looks the same wherever it stands.
        Script::Latin
        | Script::Greek
        | Script::Cyrillic
        | Script::Armenian
        | Script::Georgian
        | Script::Hebrew
        | Script::Hangul
        | Script::Katakana
        | Script::Inherited
        | Script::Unknown => None,
        _ => {
            let group = ch.general_category_group();
            let is_letter = matches!(group, GeneralCategoryGroup::Letter | GeneralCategoryGroup::Mark);
            (is_letter && char_width(ch) == 1).then_some(RunKind::Word(script))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emulator::Style;

    fn line(text: &str) -> Line {
        let mut line = Line::default();
        line.clear(text.chars().map(char_width).sum());
        let mut col = 0;
        for ch in text.chars() {
            col = line.put(col, ch, Style::DEFAULT);
        }
        line
    }

    /// The text with a bar between its runs.
    fn parted(text: &str) -> String {
        let line = line(text);
        let mut pieces = Vec::new();
        let mut col = 0;
        while col < line.cells.len() {
            let run = Runs { line: &line, has_ligatures: true }.at(col, None);
            col = run.cols.end;
            pieces.push(String::new());
            line.push_text(run.cols, pieces.last_mut().unwrap());
        }
        pieces.join("|")
    }

    #[test]
    fn words_sequences_and_punctuation_are_runs_and_nothing_else_is() {
        for expected in
            ["a|b|=>|é|ж|中|文|ש|ל", "भारत| |किताब|।|१|२|বাংলা", "مـحمد|،|١|٢", "🇯🇵|🇺🇸|🇩|😀|😀|👍🏽|👩‍👩‍👧|❤️|❤️‍🔥|1️⃣"]
        {
            assert_eq!(parted(&expected.replace('|', "")), expected);
        }
    }

    #[test]
    fn long_word_is_cut_between_syllables() {
        let pieces = parted(&format!("क{}", "स्ता".repeat(30)));
        assert!(
            pieces.contains('|') && pieces.split('|').skip(1).all(|piece| piece.starts_with('स')),
            "{pieces}"
        );
    }

    #[test]
    fn change_reaches_to_the_ends_of_the_runs_beside_it_and_no_further() {
        let line = line("ab भारत किताब 😀😀😀😀");
        let runs = Runs { line: &line, has_ligatures: true };
        assert_eq!([0..1, 4..5, 7..8, 14..16].map(|cols| runs.extend(cols)), [0..1, 3..7, 3..13, 14..18]);
    }
}
