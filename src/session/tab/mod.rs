//! Tabs: which panes each one has, where they are, and which one a seat is in.

mod commands;
mod companions;
mod focus;
mod list;
mod tree;

use std::time::{Duration, Instant};

pub use commands::{Closing, Outcome};
pub use companions::Arrangement;
pub use focus::Focus;
pub use list::Tabs;
use tree::Tree;
pub use tree::{Axis, Divider, Tiling};

use super::pane::{Allotment, Layout, PaneId};
use crate::emulator::{Pixels, Size};
use crate::frame::Area;
use crate::keys::Direction;

/// How long a window manager or a host has to follow a request for a size.
const RESIZE_TIMEOUT: Duration = Duration::from_millis(500);

/// What has happened in a tab since a seat last showed it. A later variant hides an earlier one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    #[default]
    None,
    Output,
    Bell,
}

/// What fills a client under the tab bar. A tab owns its size, its tree of splits, its zoom, its name and its
/// mark, and names the panes that are in it.
#[derive(Clone)]
pub struct Tab {
    /// The name that the user has given it, or an empty one.
    pub name: String,
    pub mark: Mark,
    tree: Tree,
    zoomed: Option<PaneId>,
    /// The size and the pixels that a client last offered. The size includes the bar.
    offered: Size,
    pixels: Option<Pixels>,
    requested: Option<RequestedSize>,
    wants_bar: bool,
    /// These two follow from the rest, and ignore the zoom.
    size: Size,
    tiling: Tiling,
}

/// A size that the output has asked for. The tab keeps it for a while, whatever size the client offers.
#[derive(Clone, Copy)]
struct RequestedSize {
    size: Size,
    until: Instant,
}

impl Tab {
    fn new(pane: PaneId, size: Size, pixels: Option<Pixels>) -> Self {
        let mut tab = Self {
            name: String::new(),
            mark: Mark::None,
            tree: Tree::Pane(pane),
            zoomed: None,
            offered: size,
            pixels,
            requested: None,
            wants_bar: false,
            size,
            tiling: Tiling::default(),
        };
        tab.tile();
        tab
    }

    fn client_size(&self) -> Size {
        self.requested.map_or(self.offered, |requested| requested.size)
    }

    /// A client of one row has no room for the bar.
    pub fn bar_rows(&self) -> usize {
        usize::from(self.wants_bar && self.client_size().rows > 1)
    }

    /// What the client has under the bar.
    pub fn room(&self) -> Size {
        let Size { cols, rows } = self.client_size();
        Size::new(cols, rows - self.bar_rows())
    }

    /// A client that is too small for the splits shows a part of the tab, so no pane is ever without cells.
    fn tile(&mut self) {
        let Size { cols, rows } = self.room();
        self.size = Size::new(
            cols.max(self.tree.min_length(Axis::Horizontal, 1)),
            rows.max(self.tree.min_length(Axis::Vertical, 1)),
        );
        self.tiling = Tiling::default();
        self.tree.tile(Area::whole(self.size), &mut self.tiling);
    }

    /// The size of what shows under the bar.
    pub fn size(&self) -> Size {
        if self.zoomed.is_some() { self.room() } else { self.size }
    }

    pub fn size_with_bar(&self) -> Size {
        let Size { cols, rows } = self.size();
        Size::new(cols, rows + self.bar_rows())
    }

    pub fn is_larger_than_client(&self) -> bool {
        self.size_with_bar() != self.client_size()
    }

    pub fn zoomed(&self) -> Option<PaneId> {
        self.zoomed
    }

    pub fn pane_count(&self) -> usize {
        self.tiling.panes.len()
    }

    pub fn contains(&self, pane: PaneId) -> bool {
        self.tiled_area(pane).is_some()
    }

    fn tiled_area(&self, pane: PaneId) -> Option<Area> {
        self.tiling.panes.iter().find(|(id, _)| *id == pane).map(|(_, area)| *area)
    }

    /// Every pane with its area. Those behind a zoomed one keep theirs, so that their programs notice
    /// nothing.
    pub fn panes(&self) -> impl Iterator<Item = (PaneId, Area)> {
        let whole = Area::whole(self.size());
        self.tiling
            .panes
            .iter()
            .map(move |&(id, area)| (id, if self.zoomed == Some(id) { whole } else { area }))
    }

    pub fn shown_panes(&self) -> impl Iterator<Item = (PaneId, Area)> {
        self.panes().filter(|(id, _)| self.zoomed.is_none_or(|zoomed| zoomed == *id))
    }

    pub fn shown_dividers(&self) -> &[Divider] {
        if self.zoomed.is_some() { &[] } else { &self.tiling.dividers }
    }

    pub fn area_of(&self, pane: PaneId) -> Area {
        self.panes().find(|(id, _)| *id == pane).expect("the pane is this tab's").1
    }

    pub fn allotment(&self, area: Area, has_source: bool) -> Allotment {
        Allotment { size: area.size, pixels: self.pixels, has_source }
    }

    pub fn resize(&mut self, size: Size, pixels: Pixels) {
        self.pixels = Some(pixels);
        if self.offered != size {
            self.offered = size;
            self.tile();
        }
    }

    /// Grows or shrinks the tab by as much as makes the terminal of its only pane `wanted` large. Returns the
    /// size that clients should take.
    pub fn request_size(
        &mut self,
        Layout { whole, terminal, .. }: Layout,
        wanted: Size,
        now: Instant,
    ) -> Size {
        let size =
            Size::new(whole.cols - terminal.cols + wanted.cols, whole.rows - terminal.rows + wanted.rows);
        self.requested = Some(RequestedSize { size, until: now + RESIZE_TIMEOUT });
        self.tile();
        size
    }

    /// Goes back to the client's size once a requested size has run out.
    pub fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.requested = None;
            self.tile();
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.requested.map(|requested| requested.until)
    }

    /// Makes a change to the tree that counts in cells.
    fn edit<T>(&mut self, change: impl FnOnce(&mut Tree) -> T) -> T {
        self.tree.weigh(Area::whole(self.size));
        let outcome = change(&mut self.tree);
        self.tile();
        outcome
    }

    /// Returns whether there is room. The zoom ends then, so that the new pane shows.
    fn split(&mut self, pane: PaneId, new: PaneId, side: Direction) -> bool {
        let axis = Axis::of(side);
        let Some(area) = self.tiled_area(pane).filter(|&area| Tree::can_split(area, axis)) else {
            return false;
        };
        self.zoomed = None;
        let length = axis.extent(area).len();
        self.edit(|tree| tree.split(pane, new, side, (length - 1) / 2, length));
        true
    }

    fn remove(&mut self, pane: PaneId) {
        self.edit(|tree| tree.remove(pane));
        if self.zoomed == Some(pane) || self.pane_count() == 1 {
            self.zoomed = None;
        }
    }

    /// Moves the divider before the pane `next` to a column or a row, or as near to it as it can go.
    pub fn drag_divider(&mut self, next: PaneId, axis: Axis, to: isize) {
        let is_dragged = |divider: &&Divider| divider.next == next && divider.axis == axis;
        let Some(divider) = self.shown_dividers().iter().find(is_dragged) else { return };
        let cells = to - axis.extent(divider.area).start as isize;
        if cells != 0 {
            self.edit(|tree| tree.move_divider(next, axis, false, cells));
        }
    }
}
