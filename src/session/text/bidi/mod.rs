//! The order in which right-to-left text is seen. A *logical* column is where the program has put a
//! character, and a *visual* column is where it shows.
//!
//! A cell with [`Attrs::ORDERED`] stays where it is, and ends the paragraph before it. So all that must not
//! move is marked in a copy of the rows, and the Unicode algorithm then orders what lies between.

mod layout;
mod order;
mod paragraph;
mod rows;

use std::ops::Range;

pub use order::{RowOrder, ScreenOrder};
pub use rows::LogicalRows;

use crate::emulator::{Attrs, Line, LineCell, Part, Scale};

/// Whether a line may need another order. This scan is all that other text pays.
pub fn has_rtl(line: &Line) -> bool {
    line.cells.iter().any(|cell| is_rtl(cell.ch))
        || line.marks.iter().any(|(_, marks)| marks.chars().any(is_rtl))
}

/// The blocks of the right-to-left scripts, and the controls that start such text. Without one of these, every
/// level is even and nothing moves.
#[inline]
fn is_rtl(ch: char) -> bool {
    ch >= '\u{590}'
        && matches!(
            ch,
            '\u{590}'..='\u{8ff}'
                | '\u{200f}'
                | '\u{202b}'
                | '\u{202e}'
                | '\u{2067}'
                | '\u{fb1d}'..='\u{fdff}'
                | '\u{fe70}'..='\u{fefe}'
                | '\u{10800}'..='\u{10fff}'
                | '\u{1e800}'..='\u{1efff}'
        )
}

/// The order of a line that is a paragraph by itself.
pub fn order_line(mut line: Line) -> Option<RowOrder> {
    line.wrapped = false;
    let mut lines = [line];
    layout::fix_separators(&mut lines);
    paragraph::order_rows(&lines).pop().flatten()
}

/// The order of a row of Keycap's own text. Two blanks set its fields apart, such as a search and its count, or
/// one tab and the next.
pub fn order_fields(line: &Line) -> Option<RowOrder> {
    let mut fields = Line { scale: Scale::Single, ..line.clone() };
    for col in 1..fields.cells.len() {
        if is_blank(&line.cells[col - 1]) && is_blank(&line.cells[col]) {
            fix(&mut fields, col - 1..col + 1);
        }
    }
    order_line(fields)
}

/// The history keeps a cell that nothing was written to as a space, so the two must count alike.
fn is_blank(cell: &LineCell) -> bool {
    cell.ch <= ' ' && cell.part != Part::WideTail
}

fn is_fixed(cell: &LineCell) -> bool {
    cell.style.attrs.contains(Attrs::ORDERED)
}

fn fix(line: &mut Line, cols: Range<usize>) {
    for cell in &mut line.cells[cols] {
        cell.style.attrs.insert(Attrs::ORDERED);
    }
}

#[cfg(test)]
mod tests {
    use unicode_bidi::{BidiClass, bidi_class};

    use super::*;

    #[test]
    fn scan_finds_every_character_that_can_raise_a_level_to_odd() {
        use BidiClass::{AL, AN, R, RLE, RLI, RLO};
        let needed = ('\0'..=char::MAX).filter(|&ch| matches!(bidi_class(ch), R | AL | AN | RLE | RLO | RLI));
        assert_eq!(needed.filter(|&ch| !is_rtl(ch)).collect::<String>(), "");
    }

    #[test]
    fn scan_passes_over_other_scripts() {
        assert!(!"aé—привет中文किताब😀─\u{fe0f}\u{200d}\u{feff}".chars().any(is_rtl));
    }
}
