//! Finding what is new in a pane's text, so that it is heard once.
//!
//! Rows that have scrolled into the history are known by their numbers, so a line that repeats is new each
//! time. A program that scrolls a part of the screen leaves no such trace, and there rows are matched by their
//! text.

use std::ops::Range;

use super::passage::Passage;
use crate::protocol::{Edit, TextRow};
use crate::session::view::Vantage;

/// A full-screen program keeps its ruler and its clock within this many rows of the bottom.
const STATUS_ROWS: usize = 3;
/// Fewer changed rows than this never make a new page.
const MIN_PAGE_ROWS: usize = 4;

/// The rows that two passages can have in common, so that equal indices have equal numbers.
struct Comparison<'a> {
    old: &'a [TextRow],
    new: &'a [TextRow],
    /// The index in `new` of the cursor's row.
    cursor_row: Option<usize>,
    is_full_screen: bool,
}

/// Some old rows, and the new ones that have taken their place.
struct Hunk {
    old: Range<usize>,
    new: Range<usize>,
}

/// With `repeats_cursor_row`, a change to that row replaces all of it, as suits a command from the history.
pub fn between(old: &Passage, new: &Passage, repeats_cursor_row: bool) -> Vec<Edit> {
    let gone = usize::try_from(new.first - old.first).unwrap_or(0).min(old.text.rows.len());
    // Rows come back at the top when the mode line goes, and those have been heard.
    let returned = usize::try_from(old.first - new.first).unwrap_or(0).min(new.text.rows.len());
    let first = old.first.max(new.first);
    let rows = Comparison {
        old: &old.text.rows[gone..],
        new: &new.text.rows[returned..],
        cursor_row: new.cursor.and_then(|cursor| usize::try_from(cursor.row - first).ok()),
        is_full_screen: new.vantage == Vantage::Alternate,
    };

    let mut edits = Vec::new();
    if gone > 0 {
        edits.push(Edit { offset: 0, removed: joined(&old.text.rows[..gone]), inserted: String::new() });
    }
    let ends_at_caret = new.text.caret == Some(new.text.char_count());
    for hunk in rows.hunks(ends_at_caret) {
        let offset = new.text.rows[..returned + hunk.new.start].iter().map(TextRow::char_count).sum();
        let has_cursor = rows.cursor_row.is_some_and(|row| hunk.new.contains(&row));
        let is_whole = repeats_cursor_row && has_cursor && !rows.is_full_screen;
        let edit =
            Edit { offset, removed: joined(&rows.old[hunk.old]), inserted: joined(&rows.new[hunk.new]) };
        edits.push(if is_whole { edit } else { narrowed(&edit) });
    }
    edits.retain(|edit| edit.removed != edit.inserted);
    edits
}

fn joined(rows: &[TextRow]) -> String {
    rows.iter().map(|row| row.text.as_str()).collect()
}

fn is_blank(row: &TextRow) -> bool {
    row.text.trim().is_empty()
}

impl Comparison<'_> {
    fn hunks(&self, ends_at_caret: bool) -> Vec<Hunk> {
        let mut pairs = self.pairs();
        if self.is_new_page(&pairs) {
            // What two pages share further down is chance, and must not be left out of the new one.
            let leading = pairs.iter().enumerate().take_while(|(index, pair)| **pair == (*index, *index));
            pairs.truncate(leading.count());
        }
        // The prompt that follows new output is new too, even if the last one was the same.
        if let Some(&(_, last)) = pairs.last().filter(|(_, last)| ends_at_caret && last + 1 == self.new.len())
            && last > 0
            && !pairs.iter().any(|&(_, new)| new == last - 1)
        {
            pairs.pop();
        }

        let mut hunks = Vec::new();
        let mut next = (0, 0);
        for (old, new) in pairs.into_iter().chain([(self.old.len(), self.new.len())]) {
            if (old, new) != next {
                hunks.push(Hunk { old: next.0..old, new: next.1..new });
            }
            next = (old + 1, new + 1);
        }
        hunks
    }

    /// The old and the new index of each row that has stayed or scrolled. Both rise.
    fn pairs(&self) -> Vec<(usize, usize)> {
        let unchanged = self.old.iter().zip(self.new).take_while(|(old, new)| old == new).count();
        let mut pairs: Vec<(usize, usize)> = (0..unchanged).map(|index| (index, index)).collect();
        let scroll = self.scroll_after(unchanged);
        for new in unchanged..self.new.len() {
            let free = pairs.last().map_or(0, |(old, _)| old + 1)..self.old.len();
            let scrolled = new.checked_add_signed(scroll).filter(|old| free.contains(old));
            if let Some(old) = scrolled.filter(|&old| self.old[old] == self.new[new]) {
                pairs.push((old, new));
            } else if free.contains(&new) && (self.old[new] == self.new[new] || self.only_counts(new)) {
                pairs.push((new, new));
            }
        }
        pairs
    }

    /// How far up the most rows from `start` on have moved.
    fn scroll_after(&self, start: usize) -> isize {
        let matches = |scroll: isize| {
            let has_moved = |new: &usize| {
                let old = new.checked_add_signed(scroll).filter(|&old| old >= start);
                old.and_then(|old| self.old.get(old)) == Some(&self.new[*new]) && !is_blank(&self.new[*new])
            };
            (start..self.new.len()).filter(has_moved).count()
        };
        let furthest = self.old.len().saturating_sub(start) as isize;
        let scrolls = (-furthest..=furthest).map(|scroll| (matches(scroll), -scroll.abs(), scroll));
        scrolls.max().map_or(0, |(_, _, scroll)| scroll)
    }

    /// Whether a status row has gained no letters. A ruler would otherwise be read at every key.
    fn only_counts(&self, index: usize) -> bool {
        let is_status = self.is_full_screen
            && index + STATUS_ROWS >= self.new.len()
            && self.cursor_row.is_some_and(|row| row < index)
            && !is_blank(&self.old[index]);
        if !is_status {
            return false;
        }
        let old: Vec<char> = self.old[index].text.chars().collect();
        let new: Vec<char> = self.new[index].text.chars().collect();
        let (start, end) = common_ends(&old, &new);
        start + end > 0 && !new[start..new.len() - end].iter().any(|ch| ch.is_alphabetic())
    }

    fn is_new_page(&self, pairs: &[(usize, usize)]) -> bool {
        let kept = pairs.iter().filter(|(_, new)| !is_blank(&self.new[*new])).count();
        let changed = self.new.iter().filter(|row| !is_blank(row)).count() - kept;
        let has_scrolled = pairs.iter().filter(|(old, new)| old != new && !is_blank(&self.new[*new])).count();
        changed >= MIN_PAGE_ROWS && changed > kept && has_scrolled < MIN_PAGE_ROWS
    }
}

/// How many characters the two share at their start, and how many others at their end.
fn common_ends(old: &[char], new: &[char]) -> (usize, usize) {
    let start = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let from_end = old[start..].iter().rev().zip(new[start..].iter().rev());
    (start, from_end.take_while(|(old, new)| old == new).count())
}

/// Leaves out what the two texts share at either end. Text that replaces other text stays in whole words, or
/// in whole lines if there are several.
fn narrowed(edit: &Edit) -> Edit {
    let old: Vec<char> = edit.removed.chars().collect();
    let new: Vec<char> = edit.inserted.chars().collect();
    let (mut start, mut end) = common_ends(&old, &new);
    let has_lines = |text: &str| text.strip_suffix('\n').unwrap_or(text).contains('\n');
    let is_several_lines = has_lines(&edit.removed) || has_lines(&edit.inserted);
    if is_several_lines {
        end = usize::from(end > 0 && edit.inserted.ends_with('\n'));
    }

    let has_text = |chars: &[char]| chars[start..chars.len() - end].iter().any(|ch| !ch.is_whitespace());
    if has_text(&old) && has_text(&new) {
        let is_break = |ch: char| if is_several_lines { ch == '\n' } else { ch.is_whitespace() };
        while start > 0 && !is_break(new[start - 1]) {
            start -= 1;
        }
        while end > 0 && !is_break(new[new.len() - end]) {
            end -= 1;
        }
    }
    Edit {
        offset: edit.offset + start,
        removed: old[start..old.len() - end].iter().collect(),
        inserted: new[start..new.len() - end].iter().collect(),
    }
}
