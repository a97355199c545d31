//! The built-in font: characters that must meet their neighbours, drawn to the exact size of the cell.

mod blocks;
mod boxes;
mod circles;
mod diagonals;
mod digits;
mod fills;
mod mask;
mod pictures;
mod powerline;
#[cfg(test)]
mod tests;
mod wedges;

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
        '\u{1cc1b}'..='\u{1cc1e}' | '\u{1ce16}'..='\u{1ce19}' | '\u{1fbaf}' => boxes::edge_piece,
        '\u{1cc1f}'..='\u{1cc20}' | '\u{1ce09}'..='\u{1ce0a}' => diagonals::double,
        '\u{1cc21}'..='\u{1cc2f}' => blocks::separated_quadrant,
        '\u{1cc30}'..='\u{1cc3f}' => circles::large_piece,
        '\u{1cc40}'..='\u{1cc45}' | '\u{1fb95}'..='\u{1fb99}' => fills::pattern,
        '\u{1cc6b}'..='\u{1cc6e}' => circles::open_disc,
        '\u{1cc84}'..='\u{1cc85}' => fills::ladder,
        '\u{1cc88}' | '\u{1cc8d}'..='\u{1cc8f}' | '\u{1ce05}'..='\u{1ce06}' => pictures::figure,
        '\u{1cd00}'..='\u{1cde5}' => blocks::octant,
        '\u{1ce00}'..='\u{1ce01}' => circles::facing_halves,
        '\u{1ce0b}'..='\u{1ce0c}' => circles::half_ellipse,
        '\u{1ce51}'..='\u{1ce8f}' => blocks::separated_sextant,
        '\u{1ce90}'..='\u{1ceaf}' | '\u{1fbe4}'..='\u{1fbe7}' => blocks::quarters,
        '\u{1fb00}'..='\u{1fb3b}' => blocks::sextant,
        '\u{1fb3c}'..='\u{1fb67}' => wedges::wedge,
        '\u{1fb68}'..='\u{1fb6f}' | '\u{1fb9a}'..='\u{1fb9b}' => wedges::triangles,
        '\u{1fb70}'..='\u{1fb8b}' => blocks::eighths,
        '\u{1fb8c}'..='\u{1fb92}' | '\u{1fb94}' => fills::shaded_halves,
        '\u{1fb9c}'..='\u{1fb9f}' => wedges::shaded_corner,
        '\u{1fba0}'..='\u{1fbae}' => diagonals::diamond_sides,
        '\u{1fbb0}'..='\u{1fbb1}' | '\u{1fbb9}'..='\u{1fbbc}' | '\u{1fbc0}' | '\u{1fbca}'..='\u{1fbcd}' => {
            pictures::symbol
        }
        '\u{1fbb4}'..='\u{1fbb8}' => pictures::arrow,
        '\u{1fbbd}'..='\u{1fbbf}' => diagonals::negative,
        '\u{1fbc5}'..='\u{1fbc9}' => pictures::stick_figure,
        '\u{1fbce}'..='\u{1fbcf}' => blocks::left_thirds,
        '\u{1fbd0}'..='\u{1fbdf}' => diagonals::slope,
        '\u{1fbe0}'..='\u{1fbe3}' | '\u{1fbe8}'..='\u{1fbef}' => circles::edge_piece,
        '\u{1fbf0}'..='\u{1fbf9}' => digits::segmented,
        _ => return None,
    };
    let mut mask = Mask::new(cell);
    draw(&mut mask, ch.into());
    Some(mask.into())
}
