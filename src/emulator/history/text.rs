//! How cells are spelled in a page. Most are their characters alone. A cluster whose width does not
//! follow from those stands between two controls, of which the first is its width.

use std::borrow::Cow;

use crate::emulator::cell::{TAB_END, TAB_FILL};
use crate::emulator::{Part, char_width, is_plain_cluster};

const CLUSTER_END: char = '\x03';

pub struct TextPiece<'a> {
    pub offset: usize,
    pub ch: char,
    pub marks: &'a str,
    /// Zero for a mark that joins the piece before.
    pub width: usize,
}

pub fn spell(cluster: &str, part: Part, cols: usize) -> Cow<'_, str> {
    let mut chars = cluster.chars();
    let base = chars.next().unwrap_or(' ');
    // With one column, a wide character has been squeezed into it.
    let width = if cols == 1 { char_width(base) } else { 1 + usize::from(part == Part::WideHead) };
    match is_plain_cluster(base, chars.as_str(), width) {
        true => cluster.into(),
        false => format!("{}{cluster}{CLUSTER_END}", char::from(width as u8)).into(),
    }
}

pub fn pieces(text: &str) -> impl Iterator<Item = TextPiece<'_>> {
    let mut chars = text.chars();
    std::iter::from_fn(move || {
        let offset = text.len() - chars.as_str().len();
        match chars.next()? {
            width @ ('\x01' | '\x02') => {
                let ch = chars.next()?;
                let (marks, rest) = chars.as_str().split_once(CLUSTER_END)?;
                chars = rest.chars();
                Some(TextPiece { offset, ch, marks, width: width as usize })
            }
            ch @ (TAB_END | TAB_FILL) => Some(TextPiece { offset, ch, marks: "", width: 1 }),
            ch => Some(TextPiece { offset, ch, marks: "", width: char_width(ch) }),
        }
    })
}
