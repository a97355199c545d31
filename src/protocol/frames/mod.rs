//! Frames as differences. A row travels when it has changed, and an image travels once.

mod colors;
mod images;
mod row;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::wire::{ProtocolError, require};
use crate::emulator::{MAX_URL_BYTES, MouseTracking, Palette, Progress, Rgb, Size, Tag};
use crate::frame::{Area, Composite, Cursor, Damage, Frame, Region, Scroll};
use colors::Colors;
use images::{ImagePart, ReceivedImages, SentImages};
use row::Row;

/// A session has fewer panes and dividers than this.
const MAX_REGIONS: usize = 4096;

/// The modes of the focused child that a tty has to switch on in its host.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChildModes {
    pub mouse: MouseTracking,
    pub app_keypad: bool,
    pub kitty_flags: u8,
    pub progress: Option<Progress>,
}

/// What a client shows, with the state that it has to take on at the same moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub composite: Composite,
    /// The colours that no program has changed. A tty leaves those to its host.
    pub default_palette: Palette,
    pub modes: ChildModes,
    /// Where the cells that have these tags lead. Only a tty is told.
    pub links: BTreeMap<Tag, String>,
}

impl Default for Screen {
    fn default() -> Self {
        Self {
            composite: Composite::default(),
            default_palette: Frame::default().palette,
            modes: ChildModes::default(),
            links: BTreeMap::new(),
        }
    }
}

impl Screen {
    pub const MAX_LINKS: usize = 1024;

    /// All the regions as one frame.
    #[cfg(any(test, fuzzing))]
    pub fn flatten(self) -> Frame {
        self.composite.flatten(&self.default_palette)
    }
}

/// A screen is `Begin`, the parts that have changed, and `End`. So no message grows with the screen's height.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum FramePart {
    Begin {
        background: Rgb,
    },
    DefaultPalette(Colors),
    /// The size of the whole and of each region. The regions start blank, with the default palette.
    Layout(Size, Vec<Area>),
    Image(ImagePart),
    /// With no URL, the link is forgotten.
    Link(Tag, Option<String>),
    /// The rows and the palette that follow are this region's. A scroll leaves the rows that it uncovers
    /// blank.
    Region {
        index: usize,
        scroll: Option<Scroll>,
        cursor: Option<Cursor>,
    },
    Row(usize, Row),
    Palette(Colors),
    End {
        modes: ChildModes,
    },
}

#[cfg(any(test, fuzzing))]
impl FramePart {
    pub fn size(&self) -> Option<Size> {
        if let Self::Layout(size, _) = self { Some(*size) } else { None }
    }
}

/// A server's side of one client's frames. It owns a copy of what that client has.
#[derive(Default)]
pub struct FrameEncoder {
    sent: Screen,
    images: SentImages,
}

impl FrameEncoder {
    /// Takes back the changes to every region but one, so that this one can be sent ahead of them. Returns
    /// false if the regions have moved, and nothing was taken back.
    pub fn hold_back_all_but(&self, index: usize, screen: &mut Screen) -> bool {
        if !screen.composite.has_layout_of(&self.sent.composite) {
            return false;
        }
        let pairs = screen.composite.regions.iter_mut().zip(&self.sent.composite.regions);
        for (other, (region, sent)) in pairs.enumerate() {
            if other != index {
                region.clone_from(sent);
                region.frame.cursor = None;
            }
        }
        true
    }

    /// Sends the parts that bring the client to `screen`, and returns whether there were any. What is left in
    /// `screen` is only good for composing into.
    pub fn encode(&mut self, screen: &mut Screen, mut send: impl FnMut(FramePart)) -> bool {
        if *screen == self.sent {
            return false;
        }
        let composite = &screen.composite;
        send(FramePart::Begin { background: composite.background });
        if screen.default_palette != self.sent.default_palette {
            self.sent.default_palette.clone_from(&screen.default_palette);
            send(FramePart::DefaultPalette(Colors::of(&screen.default_palette)));
        }
        if !composite.has_layout_of(&self.sent.composite) {
            let areas: Vec<Area> = composite.areas().collect();
            lay_out(&mut self.sent, composite.size, &areas);
            send(FramePart::Layout(composite.size, areas));
        }
        self.images.update(composite, |part| send(FramePart::Image(part)));
        for &tag in self.sent.links.keys().filter(|tag| !screen.links.contains_key(tag)) {
            send(FramePart::Link(tag, None));
        }
        for (&tag, url) in screen.links.iter().filter(|(tag, url)| self.sent.links.get(tag) != Some(url)) {
            send(FramePart::Link(tag, Some(url.clone())));
        }
        for (index, region) in composite.regions.iter().enumerate() {
            self.encode_region(index, &region.frame, &mut send);
        }
        send(FramePart::End { modes: screen.modes });

        std::mem::swap(&mut self.sent, screen);
        // The old frames must not keep an image alive.
        for line in screen.composite.regions.iter_mut().flat_map(|region| &mut region.frame.lines) {
            line.tiles.clear();
        }
        true
    }

    fn encode_region(&mut self, index: usize, frame: &Frame, send: &mut impl FnMut(FramePart)) {
        let sent = &mut self.sent.composite.regions[index].frame;
        let mut changed = changed_rows(sent, frame);
        let has_new_palette = frame.palette != sent.palette;
        if changed.is_empty() && !has_new_palette && frame.cursor == sent.cursor {
            return;
        }
        // The echo of a key changes a row or two, and should not wait for a search for a scroll.
        let scroll = if changed.len() > 2 { find_scroll(sent, frame) } else { None };
        if let Some(scroll) = &scroll {
            apply_scroll(sent, scroll);
            changed = changed_rows(sent, frame);
        }
        send(FramePart::Region { index, scroll, cursor: frame.cursor.clone() });
        for row in changed {
            send(FramePart::Row(row, Row::new(&frame.lines[row], &self.images)));
        }
        if has_new_palette {
            send(FramePart::Palette(Colors::of(&frame.palette)));
        }
    }
}

/// A client's side. It owns the screen as far as it has been told, and the images that frames refer to.
#[derive(Default)]
pub struct FrameDecoder {
    screen: Screen,
    images: ReceivedImages,
    has_begun: bool,
    /// The index of the region that rows go to.
    region: usize,
}

impl FrameDecoder {
    /// Returns the screen if the part has completed it.
    pub fn decode(&mut self, part: FramePart) -> Result<Option<&Screen>, ProtocolError> {
        if self.has_begun == matches!(part, FramePart::Begin { .. }) {
            return Err(ProtocolError::OutOfTurn);
        }
        match part {
            FramePart::Begin { background } => {
                self.screen.composite.background = background;
                self.has_begun = true;
            }
            FramePart::DefaultPalette(colors) => self.screen.default_palette = colors.palette()?,
            FramePart::Layout(size, areas) => {
                require(size.is_valid() && share_out(&areas, size), "a layout")?;
                lay_out(&mut self.screen, size, &areas);
            }
            FramePart::Image(part) => self.images.receive(part)?,
            FramePart::Link(tag, None) => {
                self.screen.links.remove(&tag);
            }
            FramePart::Link(tag, Some(url)) => {
                require(url.len() <= MAX_URL_BYTES, "the length of a link")?;
                self.screen.links.insert(tag, url);
                require(self.screen.links.len() <= Screen::MAX_LINKS, "the number of links")?;
            }
            FramePart::Region { index, scroll, cursor } => {
                self.region = index;
                let frame = frame_of(&mut self.screen, index)?;
                require(cursor.as_ref().is_none_or(|cursor| is_inside(cursor, frame.size)), "the cursor")?;
                frame.cursor = cursor;
                if let Some(scroll) = scroll {
                    require(fits(&scroll, frame.size), "a scroll")?;
                    apply_scroll(frame, &scroll);
                }
            }
            FramePart::Row(index, row) => {
                let lines = &mut frame_of(&mut self.screen, self.region)?.lines;
                let line = lines.get_mut(index).ok_or(ProtocolError::Invalid("the number of a row"))?;
                row.read_into(line, &self.images)?;
            }
            FramePart::Palette(colors) => {
                frame_of(&mut self.screen, self.region)?.palette = colors.palette()?
            }
            FramePart::End { modes } => {
                self.screen.modes = modes;
                self.has_begun = false;
                return Ok(Some(&self.screen));
            }
        }
        Ok(None)
    }
}

fn frame_of(screen: &mut Screen, index: usize) -> Result<&mut Frame, ProtocolError> {
    let region = screen.composite.regions.get_mut(index);
    Ok(&mut region.ok_or(ProtocolError::Invalid("the number of a region"))?.frame)
}

fn changed_rows(old: &Frame, new: &Frame) -> Vec<usize> {
    (0..new.lines.len()).filter(|&row| old.lines[row] != new.lines[row]).collect()
}

fn find_scroll(old: &Frame, new: &Frame) -> Option<Scroll> {
    match Damage::between(old, new) {
        Damage::Partial { scroll, .. } => scroll,
        Damage::Full => None,
    }
}

fn fits(scroll: &Scroll, size: Size) -> bool {
    scroll.rows.end <= size.rows && scroll.up.unsigned_abs() < scroll.rows.len()
}

fn is_inside(cursor: &Cursor, size: Size) -> bool {
    cursor.row < size.rows && matches!(cursor.cols.len(), 1 | 2) && cursor.cols.end <= size.cols
}

/// Whether each cell of `size` is in exactly one of the areas.
fn share_out(areas: &[Area], size: Size) -> bool {
    let is_inside = |area: &Area| {
        area.size.is_valid()
            && area.col.saturating_add(area.size.cols) <= size.cols
            && area.row.saturating_add(area.size.rows) <= size.rows
    };
    if areas.len() > MAX_REGIONS || !areas.iter().all(is_inside) {
        return false;
    }
    let cells: usize = areas.iter().map(|area| area.size.cols * area.size.rows).sum();
    let overlaps = |index: usize| areas[..index].iter().any(|earlier| earlier.overlaps(areas[index]));
    cells == size.cols * size.rows && !(0..areas.len()).any(overlaps)
}

/// Both sides do this and [`apply_scroll`] to their copy, so that they agree on the rows that are not sent.
fn lay_out(screen: &mut Screen, size: Size, areas: &[Area]) {
    screen.composite.size = size;
    screen.composite.regions.clear();
    for &Area { col, row, size } in areas {
        let frame = Frame::blank(size, screen.default_palette.clone());
        screen.composite.regions.push(Region { col, row, frame });
    }
}

fn apply_scroll(frame: &mut Frame, scroll: &Scroll) {
    let lines = &mut frame.lines[scroll.rows.clone()];
    let distance = scroll.up.unsigned_abs();
    let uncovered = if scroll.up > 0 {
        lines.rotate_left(distance);
        lines.len() - distance..lines.len()
    } else {
        lines.rotate_right(distance);
        0..distance
    };
    for line in &mut lines[uncovered] {
        line.clear(frame.size.cols);
    }
}
