//! A line of text with Emacs's editing commands. The cursor moves by graphemes.

use std::collections::VecDeque;
use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use crate::keys::Action;

const MAX_KILLS: usize = 60;
/// Each step of undo is a copy of the line.
const MAX_UNDO_BYTES: usize = 8 << 20;

/// What the previous command was, where the next one depends on that.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LastEdit {
    #[default]
    Other,
    Insert,
    Kill,
    /// `start` is where the yanked text starts, and `index` is how far back in the kill ring it was.
    Yank {
        start: usize,
        index: usize,
    },
}

/// The line as it was before an edit.
struct UndoStep {
    text: String,
    cursor: usize,
}

impl UndoStep {
    fn bytes(&self) -> usize {
        self.text.len() + size_of::<String>()
    }
}

/// One line that is being edited. It owns the text, its cursor and mark, the undo steps and the kill ring.
#[derive(Default)]
pub struct Editor {
    text: String,
    cursor: usize,
    mark: Option<usize>,
    /// A secret is masked, and reaches neither the kill ring nor the history.
    secret: bool,
    undo: VecDeque<UndoStep>,
    undo_bytes: usize,
    /// The newest kill comes first.
    kills: VecDeque<String>,
    /// How many of the newest kills came from this line.
    new_kills: usize,
    last: LastEdit,
}

impl Editor {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn is_secret(&self) -> bool {
        self.secret
    }

    /// Text that was ever a secret stays one until the line is empty.
    pub fn keep_secret(&mut self, is_wanted: bool) {
        if self.secret && !is_wanted && self.text.is_empty() {
            self.take();
        }
        self.secret |= is_wanted;
    }

    pub fn take(&mut self) -> String {
        let fresh = Self { kills: std::mem::take(&mut self.kills), ..Self::default() };
        std::mem::replace(self, fresh).text
    }

    pub fn insert(&mut self, text: &str) {
        // Undo takes typing back a word at a time.
        if self.last != LastEdit::Insert || text == " " || text.chars().nth(1).is_some() {
            self.checkpoint();
        }
        self.splice(self.cursor..self.cursor, text);
        self.last = LastEdit::Insert;
    }

    /// Replaces the whole line, and leaves the cursor at its end.
    pub fn set_text(&mut self, text: &str) {
        self.replace(0..self.text.len(), text);
        self.mark = None;
        self.last = LastEdit::Other;
    }

    /// Replaces the first `length` bytes. The cursor keeps its place in the rest.
    pub fn replace_start(&mut self, length: usize, text: &str) {
        let cursor = match self.cursor.checked_sub(length) {
            Some(in_rest) => text.len() + in_rest,
            None => text.floor_char_boundary(self.cursor),
        };
        self.replace(0..length, text);
        self.cursor = cursor;
        self.last = LastEdit::Other;
    }

    /// Takes the kills that came from this line out of the ring. The newest comes first.
    pub fn take_new_kills(&mut self) -> Vec<String> {
        let count = std::mem::take(&mut self.new_kills).min(self.kills.len());
        self.kills.drain(..count).collect()
    }

    /// Keeps the kills so far, whatever becomes of this line.
    pub fn settle_kills(&mut self) {
        self.new_kills = 0;
    }

    /// Puts kills in the ring, behind those that came from this line.
    pub fn restore_kills(&mut self, kills: Vec<String>) {
        for kill in kills.into_iter().rev() {
            self.kills.insert(self.new_kills.min(self.kills.len()), kill);
        }
        self.kills.truncate(MAX_KILLS);
    }

    /// Adds text from elsewhere as the newest kill.
    pub fn add_kill(&mut self, text: &str) {
        self.kills.push_front(text.into());
        self.kills.truncate(MAX_KILLS);
        // Kills from this line have to stay at the front, so this counts as one of them.
        self.new_kills += usize::from(self.new_kills > 0);
        self.last = LastEdit::Other;
    }

    /// Returns whether the action is one of editing.
    pub fn edit(&mut self, action: Action) -> bool {
        let cursor = self.cursor;
        let end = self.text.len();
        let last = std::mem::take(&mut self.last);
        let region = self.mark.map(|mark| mark.min(cursor)..mark.max(cursor));
        match action {
            Action::BackwardChar => self.cursor = self.before(cursor),
            Action::ForwardChar => self.cursor = self.after(cursor),
            Action::BackwardWord => self.cursor = self.word_start(char::is_alphanumeric),
            Action::ForwardWord => self.cursor = self.word_end(),
            Action::BeginningOfLine => self.cursor = 0,
            Action::EndOfLine => self.cursor = end,
            Action::BackwardDeleteChar => self.replace(self.before(cursor)..cursor, ""),
            Action::DeleteChar | Action::DeleteCharOrEof => self.replace(cursor..self.after(cursor), ""),
            Action::KillLine => self.kill(cursor..end, last),
            Action::BackwardKillLine => self.kill(0..cursor, last),
            Action::KillWholeLine => self.kill(0..end, LastEdit::Other),
            Action::KillWord => self.kill(cursor..self.word_end(), last),
            Action::BackwardKillWord => self.kill(self.word_start(char::is_alphanumeric)..cursor, last),
            Action::KillRegion => {
                self.kill(region.unwrap_or(self.word_start(|ch| !ch.is_whitespace())..cursor), last)
            }
            Action::CopyRegion => {
                self.save(region.unwrap_or(0..0), LastEdit::Other);
                self.last = LastEdit::Other;
            }
            Action::SetMark => self.mark = Some(cursor),
            Action::Cancel => self.mark = None,
            Action::Yank => self.yank(cursor, 0),
            Action::YankPop => {
                if let LastEdit::Yank { start, index } = last {
                    self.yank(start, index + 1);
                }
            }
            Action::InsertTab => self.insert("\t"),
            Action::Undo => self.undo(),
            Action::TransposeChars => self.transpose(),
            Action::UpcaseWord => self.change_word(str::to_uppercase),
            Action::DowncaseWord => self.change_word(str::to_lowercase),
            Action::CapitalizeWord => self.change_word(capitalized),
            _ => {
                self.last = last;
                return false;
            }
        }
        true
    }

    fn before(&self, at: usize) -> usize {
        GraphemeCursor::new(at, self.text.len(), true)
            .prev_boundary(&self.text, 0)
            .ok()
            .flatten()
            .unwrap_or(0)
    }

    fn after(&self, at: usize) -> usize {
        GraphemeCursor::new(at, self.text.len(), true)
            .next_boundary(&self.text, 0)
            .ok()
            .flatten()
            .unwrap_or(at)
    }

    fn word_start(&self, is_word: fn(char) -> bool) -> usize {
        let before = self.text[..self.cursor].grapheme_indices(true).rev();
        let word = before
            .skip_while(|(_, it)| !it.starts_with(is_word))
            .take_while(|(_, it)| it.starts_with(is_word));
        word.last().map_or(0, |(start, _)| start)
    }

    fn word_end(&self) -> usize {
        let is_word = |(_, grapheme): &(usize, &str)| grapheme.starts_with(char::is_alphanumeric);
        let mut after = self.text[self.cursor..].grapheme_indices(true).skip_while(|it| !is_word(it));
        after.find(|it| !is_word(it)).map_or(self.text.len(), |(end, _)| self.cursor + end)
    }

    fn checkpoint(&mut self) {
        let step = UndoStep { text: self.text.clone(), cursor: self.cursor };
        self.undo_bytes += step.bytes();
        self.undo.push_back(step);
        while self.undo_bytes > MAX_UNDO_BYTES
            && self.undo.len() > 1
            && let Some(oldest) = self.undo.pop_front()
        {
            self.undo_bytes -= oldest.bytes();
        }
    }

    fn undo(&mut self) {
        let Some(step) = self.undo.pop_back() else { return };
        self.undo_bytes -= step.bytes();
        self.text = step.text;
        self.cursor = step.cursor;
        self.mark = None;
    }

    fn splice(&mut self, range: Range<usize>, text: &str) {
        self.mark = self.mark.filter(|&mark| mark <= range.start && range.is_empty());
        self.cursor = range.start + text.len();
        self.text.replace_range(range, text);
    }

    fn replace(&mut self, range: Range<usize>, text: &str) {
        if self.text[range.clone()] != *text {
            self.checkpoint();
        }
        self.splice(range, text);
    }

    /// Adds to the kill ring. Kills that follow each other are yanked as one.
    fn save(&mut self, range: Range<usize>, last: LastEdit) {
        let is_backward = range.start < self.cursor;
        let text = &self.text[range];
        if self.secret || text.is_empty() {
            return;
        }
        match self.kills.front_mut() {
            Some(newest) if last == LastEdit::Kill && is_backward => newest.insert_str(0, text),
            Some(newest) if last == LastEdit::Kill => newest.push_str(text),
            _ => {
                self.kills.push_front(text.into());
                self.new_kills += 1;
            }
        }
        self.kills.truncate(MAX_KILLS);
        self.last = LastEdit::Kill;
    }

    fn kill(&mut self, range: Range<usize>, last: LastEdit) {
        self.save(range.clone(), last);
        self.replace(range, "");
    }

    fn yank(&mut self, start: usize, index: usize) {
        if let Some(text) = self.kills.get(index % self.kills.len().max(1)).cloned() {
            self.replace(start..self.cursor, &text);
            self.last = LastEdit::Yank { start, index };
        }
    }

    /// Swaps the characters around the cursor, or at the end of the line the last two.
    fn transpose(&mut self) {
        let middle = if self.cursor == self.text.len() { self.before(self.cursor) } else { self.cursor };
        let start = self.before(middle);
        let end = self.after(middle);
        if start < middle {
            self.replace(start..end, &[&self.text[middle..end], &self.text[start..middle]].concat());
        }
    }

    fn change_word(&mut self, change: fn(&str) -> String) {
        let word = self.cursor..self.word_end();
        self.replace(word.clone(), &change(&self.text[word]));
    }
}

fn capitalized(text: &str) -> String {
    let (space, word) = text.split_at(text.find(char::is_alphanumeric).unwrap_or(text.len()));
    let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
    [space, &first.to_uppercase(), &rest.to_lowercase()].concat()
}
