//! Choosing between painting over the damage, and wiping the canvas to paint it all.
//!
//! A wipe is nearly free, and spares every plain background its quad. In return, the cells that have not changed
//! are painted again.

use crate::emulator::LineCell;
use crate::frame::{Composite, Damage, Frame};

/// Painting a cell's glyph costs about as much as painting this many cells of background.
const GLYPH_COST: usize = 4;

/// Whether a wipe saves more than it costs. `damage` has an entry for each region.
pub fn is_cheaper(composite: &Composite, damage: &[Damage]) -> bool {
    let regions = || composite.regions.iter().map(|region| &region.frame).zip(damage);
    let damaged: usize = regions().map(|(frame, damage)| damaged_cells(frame, damage)).sum();
    // The echo of a key should not wait for a count of the whole screen.
    if damaged < composite.size.cols * composite.size.rows / 4 {
        return false;
    }
    let kept: usize = regions().map(|(frame, damage)| kept_cells(frame, damage)).sum();
    kept * GLYPH_COST <= damaged
}

fn damaged_cells(frame: &Frame, damage: &Damage) -> usize {
    match damage {
        Damage::Full => frame.size.cols * frame.size.rows,
        Damage::Partial { spans, .. } => spans.iter().map(|span| span.cols.len()).sum(),
    }
}

/// How many cells show something, and are not damaged.
fn kept_cells(frame: &Frame, damage: &Damage) -> usize {
    let Damage::Partial { spans, .. } = damage else { return 0 };
    let mut spans = spans.iter().peekable();
    let mut kept = 0;
    for (row, line) in frame.lines.iter().enumerate() {
        let damaged = spans.next_if(|span| span.row == row).map_or(0..0, |span| span.cols.clone());
        let others = line.cells[..damaged.start].iter().chain(&line.cells[damaged.end..]);
        kept += others.filter(|cell| **cell != LineCell::default()).count() + line.tiles.len();
    }
    kept
}
