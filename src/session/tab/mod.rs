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
    grant: Option<Grant>,
    layout: Layout,
    /// Whether the pane is due its size even if the layout stays the same.
    was_resized: bool,
}

/// A size that the output has asked for. The tab keeps it for a while, whatever size the client offers.
#[derive(Clone, Copy)]
struct Grant {
    size: Size,
    until: Instant,
}

/// The size that a pane has to be given.
pub struct PaneResize {
    pub size: Size,
    pub pixels: Pixels,
    /// Whether the pane shrinks because its source view has just opened.
    pub for_source: bool,
}

impl Tab {
    pub fn new(pane: PaneId, size: Size, config: &Config) -> Self {
        Self {
            pane,
            offered: size,
            pixels: Pixels::default(),
            grant: None,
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
    pub fn grant(&mut self, wanted: Size, now: Instant) -> Size {
        let Layout { whole, terminal, .. } = self.layout;
        let size =
            Size::new(whole.cols - terminal.cols + wanted.cols, whole.rows - terminal.rows + wanted.rows);
        self.grant = Some(Grant { size, until: now + RESIZE_TIMEOUT });
        self.was_resized = true;
        size
    }

    /// Goes back to the client's size once a grant has run out.
    pub fn tick(&mut self, now: Instant) {
        if self.deadline().is_some_and(|deadline| deadline <= now) {
            self.grant = None;
            self.was_resized = true;
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.grant.map(|grant| grant.until)
    }

    /// Works the layout out anew. Returns what that means for the pane, if anything.
    pub fn lay_out(&mut self, with_source: bool, config: &Config) -> Option<PaneResize> {
        let size = self.grant.map_or(self.offered, |grant| grant.size);
        let layout = Layout::new(size, with_source, config);
        if layout == self.layout && !self.was_resized {
            return None;
        }
        let for_source = layout.source.is_some() && self.layout.source.is_none();
        self.layout = layout;
        self.was_resized = false;
        Some(PaneResize { size: layout.terminal, pixels: self.pixels, for_source })
    }
}
