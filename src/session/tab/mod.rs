//! A tab: how large it is, and where its pane goes in it.

mod layout;

use std::time::{Duration, Instant};

pub use layout::{Layout, SourcePlace};

use super::pane::PaneId;
use crate::config::Config;
use crate::emulator::{Pixels, Size};

/// How long a window manager or a host has to follow a request for a size.
const RESIZE_TIMEOUT: Duration = Duration::from_millis(500);

/// What fills a client's frame. A tab owns its size and its layout, and names the pane that is in it.
pub struct Tab {
    pane: PaneId,
    /// The size and the pixels that a client last offered.
    offered: Size,
    pixels: Pixels,
    requested: Option<RequestedSize>,
    layout: Layout,
    /// Whether the pane has to be given its size even if the layout stays the same.
    was_resized: bool,
}

/// A size that the output has asked for. The tab keeps it for a while, whatever size the client offers.
#[derive(Clone, Copy)]
struct RequestedSize {
    size: Size,
    until: Instant,
}

/// The size that a pane has to be given.
pub struct PaneResize {
    pub size: Size,
    pub pixels: Pixels,
    /// Whether the pager has to pause for rows that the resize pushes off the screen. gdb's marker opens
    /// the source view at any moment, and that must not take output past the pager.
    pub keeps_unseen: bool,
}

impl Tab {
    pub fn new(pane: PaneId, size: Size, config: &Config) -> Self {
        Self {
            pane,
            offered: size,
            pixels: Pixels::default(),
            requested: None,
            layout: Layout::new(size, false, config),
            was_resized: false,
        }
    }

    pub fn pane(&self) -> PaneId {
        self.pane
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn resize(&mut self, size: Size, pixels: Pixels) {
        self.offered = size;
        self.pixels = pixels;
        self.was_resized = true;
    }

    /// Grows or shrinks the tab by as much as makes its terminal `wanted` large. Returns the tab's new size.
    pub fn request_size(&mut self, wanted: Size, now: Instant) -> Size {
        let Layout { whole, terminal, .. } = self.layout;
        let size =
            Size::new(whole.cols - terminal.cols + wanted.cols, whole.rows - terminal.rows + wanted.rows);
        self.requested = Some(RequestedSize { size, until: now + RESIZE_TIMEOUT });
        self.was_resized = true;
        size
    }

    /// Goes back to the client's size once a requested size has run out.
    pub fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.requested = None;
            self.was_resized = true;
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.requested.map(|requested| requested.until)
    }

    /// Works the layout out anew. Returns what that means for the pane, if anything.
    pub fn lay_out(&mut self, with_source: bool, config: &Config) -> Option<PaneResize> {
        let size = self.requested.map_or(self.offered, |requested| requested.size);
        let layout = Layout::new(size, with_source, config);
        if layout == self.layout && !self.was_resized {
            return None;
        }
        let keeps_unseen = layout.source.is_some() && self.layout.source.is_none();
        self.layout = layout;
        self.was_resized = false;
        Some(PaneResize { size: layout.terminal, pixels: self.pixels, keeps_unseen })
    }
}
