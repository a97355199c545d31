//! The built-in font: characters that must meet their neighbours, drawn to the exact size of the cell.

mod blocks;
mod boxes;
mod mask;
mod powerline;
#[cfg(test)]
mod tests;

use super::metrics::CellMetrics;
use super::sprite::Sprite;
use mask::Mask;

/// Returns `None` for a character that is left to the fonts.
pub fn draw(ch: char, cell: CellMetrics) -> Option<Sprite> {
    let draw: fn(&mut Mask, u32) = match ch {
        '\u{23ba}'..='\u{23bd}' => boxes::scan_line,
        '\u{2500}'..='\u{257f}' => boxes::box_drawing,
        '\u{2580}'..='\u{259f}' => blocks::block,
        '\u{2800}'..='\u{28ff}' => blocks::braille,
        '\u{e0b0}'..='\u{e0bf}' => powerline::separator,
        '\u{1fb00}'..='\u{1fb3b}' => blocks::sextant,
        _ => return None,
    };
    let mut mask = Mask::new(cell);
    draw(&mut mask, ch.into());
    Some(mask.into())
}
