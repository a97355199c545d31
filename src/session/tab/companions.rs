//! Where a terminal's source view and its panels go in a tab.

use super::tree::Tree;
use super::{Axis, Tab};
use crate::config::SourcePosition;
use crate::emulator::Size;
use crate::frame::Area;
use crate::keys::Direction;
use crate::session::pane::PaneId;
use crate::session::source::Companion;

/// gdb keeps this much where it can, so that a backtrace can be read.
const TERMINAL_COLS: usize = 80;
const TERMINAL_ROWS: usize = 16;
/// From this width on, the source view fits beside those columns.
const WIDE: usize = 140;
const MIN_SOURCE_COLS: usize = 12;

/// The panels go beside a source view that is this wide, or under one that is this high.
const COLS_FOR_PANELS: usize = 70;
const ROWS_FOR_PANELS: usize = 20;
/// From this width on, the two panels go side by side.
const WIDE_PANELS: usize = 56;

/// A side of a pane, and the cells that another pane gets there.
type Share = (Direction, usize);

/// The sides that the source view and the panels go on, if there is room for them.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Arrangement([Option<Direction>; 2]);

/// The source view goes on the other side than is asked for if only that side has room.
fn source_share(size: Size, position: SourcePosition) -> Option<Share> {
    let Size { cols, rows } = size;
    let fits_above = Tree::can_split(Area::whole(size), Axis::Vertical);
    let fits_beside = cols > 2 * MIN_SOURCE_COLS && rows > 1;
    let prefers_beside = match position {
        SourcePosition::Auto => cols >= WIDE,
        SourcePosition::Beside => true,
        SourcePosition::Above => false,
    };
    if fits_beside && (prefers_beside || !fits_above) {
        let kept = if cols >= WIDE { TERMINAL_COLS.max(cols * 2 / 5) } else { cols / 2 };
        Some((Direction::Right, cols - 1 - kept))
    } else if fits_above {
        let kept = TERMINAL_ROWS.min(rows / 2).max(rows * 2 / 5);
        Some((Direction::Up, rows - 1 - kept))
    } else {
        None
    }
}

/// The panels' share of a source view of this size.
fn panels_share(Size { cols, rows }: Size) -> Option<Share> {
    let fits_beside = cols >= COLS_FOR_PANELS && rows >= 5;
    let fits_under = rows >= ROWS_FOR_PANELS && cols > 2 * MIN_SOURCE_COLS;
    if fits_beside && (!fits_under || cols >= 110) {
        Some((Direction::Right, (cols / 3).min(60)))
    } else {
        fits_under.then_some((Direction::Down, (rows / 3).max(7)))
    }
}

/// The stack's share of the variables' pane, or theirs of the stack's.
fn panel_share(Size { cols, rows }: Size, companion: Companion) -> Share {
    match (cols >= WIDE_PANELS && cols > 4 * rows, companion) {
        (true, Companion::Stack) => (Direction::Right, (cols - 1) / 2),
        (true, _) => (Direction::Left, cols / 2),
        (false, Companion::Stack) => (Direction::Down, (rows * 2 / 5).max(2)),
        (false, _) => (Direction::Up, rows.saturating_sub(1 + (rows * 2 / 5).max(2))),
    }
}

impl Tab {
    /// The pane of a terminal's companion, if it is in the tab.
    pub fn companion(&self, terminal: PaneId, companion: Companion) -> Option<PaneId> {
        self.companions(terminal).find(|id| id.companion() == Some(companion))
    }

    pub fn companions(&self, terminal: PaneId) -> impl Iterator<Item = PaneId> {
        let all = self.tiling.panes.iter().map(|(id, _)| *id);
        all.filter(move |&id| id != terminal && id.terminal() == terminal)
    }

    /// How a terminal's companions would be arranged if they opened now.
    pub fn arrangement(&self, terminal: PaneId, position: SourcePosition) -> Arrangement {
        let mut bare = self.clone();
        bare.remove_companions(terminal);
        let Some(Area { size, .. }) = bare.tiled_area(terminal) else { return Arrangement::default() };
        let Some((side, cells)) = source_share(size, position) else { return Arrangement::default() };
        let source =
            if side == Direction::Up { Size { rows: cells, ..size } } else { Size { cols: cells, ..size } };
        Arrangement([Some(side), panels_share(source).map(|(side, _)| side)])
    }

    /// The panels go first, so that each pane's cells return to where they came from.
    pub fn remove_companions(&mut self, terminal: PaneId) {
        for companion in Companion::ALL.into_iter().rev() {
            if let Some(id) = self.companion(terminal, companion) {
                self.remove(id);
            }
        }
    }

    /// Adds a companion next to the pane that it takes its cells from. Returns whether there is room.
    pub fn add_companion(&mut self, id: PaneId, position: SourcePosition) -> bool {
        let terminal = id.terminal();
        let Some(companion) = id.companion() else { return false };
        let is_panel = |other: &PaneId| other.companion() != Some(Companion::Source);
        let neighbour =
            self.companions(terminal).find(is_panel).or(self.companion(terminal, Companion::Source));
        let giver = if companion == Companion::Source { Some(terminal) } else { neighbour };
        let Some((giver, area)) = giver.and_then(|giver| Some((giver, self.tiled_area(giver)?))) else {
            return false;
        };
        let share = match giver.companion() {
            None => source_share(area.size, position),
            Some(Companion::Source) => panels_share(area.size),
            Some(_) => Some(panel_share(area.size, companion)),
        };
        let Some((side, cells)) = share.filter(|&(side, _)| Tree::can_split(area, Axis::of(side))) else {
            return false;
        };
        self.edit(|tree| tree.split(giver, id, side, cells, Axis::of(side).extent(area).len()));
        true
    }

    /// A zoomed terminal would hide its own source view.
    pub fn end_zoom_of(&mut self, terminal: PaneId) {
        self.zoomed.take_if(|zoomed| *zoomed == terminal);
    }
}
