//! Cutting an edit into the events that Orca reads once and in full. The pieces add up to the same edit.
//!
//! Orca trusts the text of an insertion only if that stays on one line, or starts with a newline and follows
//! Return. For any other it fetches all from the insertion's first line to the caret, by which time more
//! output may have scrolled those offsets. It also skips one that has a line starting with a tilde.

use super::text::Text;
use crate::protocol::Edit;

/// `text` is what all the edits of the reading have led to.
pub fn pieces(mut edit: Edit, text: &Text, follows_return: bool) -> Vec<Edit> {
    let starts_line = edit.offset.checked_sub(1).and_then(|before| text.char_at(before)) == Some('\n');
    if follows_return && starts_line && !edit.inserted.trim().is_empty() {
        edit.offset -= 1;
        edit.removed.insert(0, '\n');
        edit.inserted.insert(0, '\n');
    }

    let ends_at_caret = text.caret == Some(edit.offset.saturating_add(edit.inserted.chars().count()));
    let mut pieces = vec![Edit { offset: edit.offset, removed: edit.removed, inserted: String::new() }];
    let mut previous = None;
    for (index, ch) in edit.inserted.chars().enumerate() {
        let Some(piece) = pieces.last_mut() else { break };
        let is_cut = match (previous, ch) {
            (None, _) => false,
            (Some('\n'), '~') => true,
            (_, '\n') if follows_return => !piece.inserted.starts_with('\n'),
            (Some('\n'), _) if !follows_return => index == 1 || !ends_at_caret,
            _ => false,
        };
        if is_cut {
            pieces.push(Edit {
                offset: edit.offset.saturating_add(index),
                removed: String::new(),
                inserted: ch.into(),
            });
        } else {
            piece.inserted.push(ch);
        }
        previous = Some(ch);
    }
    pieces
}
