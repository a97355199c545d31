//! What to say when a cursor or a view has moved.

use super::passage::Passage;
use crate::keys::{Key, Keysym, Mods, Symbol};
use crate::protocol::Edit;
use crate::session::view::Vantage;

/// Whether a screen reader says by itself where this key has put the caret. It knows the keys of a text
/// field, and not those of vi or Emacs.
fn is_followed_by_readers(key: Key) -> bool {
    match key.symbol() {
        Symbol::Named(Keysym::Left | Keysym::Right | Keysym::Home | Keysym::End) => true,
        Symbol::Named(Keysym::Up | Keysym::Down | Keysym::Prior | Keysym::Next) => {
            !key.mods().contains(Mods::CTRL)
        }
        _ => false,
    }
}

/// Whether this key brings back another command at a shell's prompt.
pub fn recalls_history(key: Key) -> bool {
    matches!(key.symbol(), Symbol::Named(Keysym::Up | Keysym::Down))
        || [Key::new('p', Mods::CTRL), Key::new('n', Mods::CTRL)].contains(&key)
}

/// What to say of a move, unless the reader will say it by itself. `key` is the key that has led to it.
pub fn describe(old: &Passage, new: &Passage, edits: &[Edit], key: Option<Key>) -> Option<String> {
    let is_caret_key = key.is_some_and(is_followed_by_readers);
    let is_followed = is_caret_key && old.text.caret != new.text.caret;
    match (old.vantage, new.vantage) {
        (Vantage::Alternate, Vantage::Alternate) if is_caret_key && !edits.is_empty() => {
            scrolled_in(new, edits, is_followed)
        }
        _ if !edits.is_empty() => None,
        (_, Vantage::ScrolledBack) => revealed(old, new),
        (Vantage::OwnCursor, Vantage::Primary | Vantage::Alternate) => Some("back at the program".into()),
        (Vantage::ScrolledBack, Vantage::Primary | Vantage::Alternate) => None,
        _ if is_followed || !new.text.selections.is_empty() => None,
        (Vantage::OwnCursor, Vantage::OwnCursor) if old.cursor == new.cursor => {
            // The row's mark has changed, as for a breakpoint.
            let row = new.cursor?.row;
            (old.row(row) != new.row(row)).then(|| or_blank(new.row(row)))
        }
        (_, Vantage::OwnCursor) => reached(old, new),
        _ => key.and_then(|_| reached(old, new)),
    }
}

/// Output that comes with a change of width cannot be told from the rest. Its last line is most often a
/// prompt, as when the source view has opened or closed beside gdb.
pub fn after_rewrapping(old: &Passage, new: &Passage) -> Option<String> {
    let (row, _) = new.cursor_in_row()?;
    let is_heard = old.cursor_in_row().is_some_and(|(old_row, _)| old_row.trim().ends_with(row.trim()));
    (!is_heard && !row.trim().is_empty()).then(|| or_blank(row))
}

/// After an arrow, a reader says only text that ends at the caret, and the caret's line if that `is_followed`.
/// This is the rest, such as the line that less shows at the top.
fn scrolled_in(new: &Passage, edits: &[Edit], is_followed: bool) -> Option<String> {
    let caret = new.text.caret?;
    let mut unsaid = Vec::new();
    for Edit { offset, inserted, .. } in edits {
        let end = offset + inserted.chars().count();
        let is_said = end == caret || is_followed && (*offset..end).contains(&caret);
        if !is_said && !inserted.trim().is_empty() {
            unsaid.push(inserted.trim());
        }
    }
    (!unsaid.is_empty()).then(|| unsaid.join("\n"))
}

/// The row, the word or the character that the cursor has reached, by how far it has gone.
fn reached(old: &Passage, new: &Passage) -> Option<String> {
    let (row, index) = new.cursor_in_row()?;
    let is_same_row = old.cursor.map(|cursor| cursor.row) == new.cursor.map(|cursor| cursor.row);
    let Some((_, old_index)) = old.cursor_in_row().filter(|_| is_same_row) else {
        return Some(or_blank(row));
    };
    let from_cursor = row.chars().skip(index);
    match (old_index.abs_diff(index), row.chars().nth(index)) {
        (0, _) => None,
        (_, None | Some('\n')) => Some("end of line".into()),
        (_, Some(' ')) => Some("space".into()),
        (1, Some(ch)) => Some(ch.into()),
        (_, Some(_)) => {
            let before: Vec<char> = row.chars().take(index).collect();
            let start = before.iter().rposition(|ch| ch.is_whitespace()).map_or(0, |blank| blank + 1);
            let rest = from_cursor.take_while(|ch| !ch.is_whitespace());
            Some(before[start..].iter().copied().chain(rest).collect())
        }
    }
}

fn or_blank(text: &str) -> String {
    match text.trim() {
        "" => "blank".into(),
        text => text.into(),
    }
}

/// The rows that scrolling has brought into sight.
fn revealed(old: &Passage, new: &Passage) -> Option<String> {
    let seen = old.shown_rows();
    let rows: String = new.shown_rows().filter(|row| !seen.contains(row)).map(|row| new.row(row)).collect();
    (new.shown_rows().start != seen.start).then(|| or_blank(&rows))
}
