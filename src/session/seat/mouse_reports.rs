//! Telling the child of the mouse.

use crate::emulator::{Modes, MouseTracking, Size, Terminal};
use crate::keys::{self, Mods, MouseKind};
use crate::protocol::Position;
use crate::session::pane::Pane;

/// Tells the child, if it has asked for this kind of event.
pub fn report(kind: MouseKind, at: Position, mods: Mods, pane: &Pane) {
    let terminal = pane.terminal();
    let tracking = terminal.mouse_tracking();
    let is_sgr = terminal.modes().intersects(Modes::SGR_MOUSE | Modes::PIXEL_MOUSE);
    let (x, y) = if terminal.modes().contains(Modes::PIXEL_MOUSE) {
        pixel_inside(at, &terminal)
    } else {
        cell_inside(at, terminal.size())
    };
    drop(terminal);

    let needed = match kind {
        MouseKind::Press(_) => MouseTracking::Presses,
        MouseKind::Release(_) => MouseTracking::Clicks,
        MouseKind::Motion(Some(_)) => MouseTracking::Drags,
        MouseKind::Motion(None) => MouseTracking::Motion,
    };
    if tracking >= needed {
        let mods = if tracking == MouseTracking::Presses { Mods::empty() } else { mods };
        pane.report(&keys::encode_mouse(kind, mods, x, y, is_sgr));
    }
}

/// The column and the row of the nearest cell that exists.
pub fn cell_inside(at: Position, size: Size) -> (usize, usize) {
    let col = (at.col.max(0) as usize).min(size.cols - 1);
    let row = (at.row.max(0) as usize).min(size.rows - 1);
    (col, row)
}

/// The x and the y of the nearest pixel that exists.
fn pixel_inside(at: Position, terminal: &Terminal) -> (usize, usize) {
    let (cell_width, cell_height) = terminal.pixels().cell;
    let (screen_width, screen_height) = terminal.screen_pixels();
    let (x_in_cell, y_in_cell) = at.within;
    let along = |cells: i32, within: i32, cell: usize, screen: usize| {
        (i64::from(cells) * cell as i64 + i64::from(within)).clamp(0, screen as i64 - 1) as usize
    };
    (along(at.col, x_in_cell, cell_width, screen_width), along(at.row, y_in_cell, cell_height, screen_height))
}
