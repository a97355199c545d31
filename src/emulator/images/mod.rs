//! The images that are kept, and where they show.
//!
//! A sixel or iTerm2 image takes the place of text, as [`cells`]. A kitty image is placed over or under the
//! text, and stays when that is overwritten.

pub mod animation;
pub mod bitmap;
pub mod cells;
pub mod kitty;
mod picture;
pub mod sixel;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use animation::{Animation, AnimationFrame};
pub use bitmap::Bitmap;
pub use cells::TILE;
use cells::{PLACEHOLDER, Reference};
pub use picture::{Axis, Picture, Tile};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Line, RowNumber, Style};

/// Of an image that comes in several strings.
pub const MAX_UPLOAD_BYTES: usize = 48 << 20;
const MAX_IMAGES: usize = 4096;
const MAX_FRAMES: usize = 4096;
const MAX_PLACEMENTS: usize = 1024;
/// On average over a row. Past it, the oldest placements do not show there.
const MAX_LAYERS: usize = 8;

/// The screen, and the row on it: a [`RowNumber`] on the primary one, and from the top on the alternate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Anchor {
    pub alternate: bool,
    pub row: RowNumber,
    pub col: usize,
}

pub struct Placement {
    pub serial: u64,
    /// The program's name for it, or zero.
    pub id: u32,
    pub picture: Arc<Picture>,
    /// `None` if it shows wherever its placeholders are.
    pub anchor: Option<Anchor>,
}

pub struct Stored {
    pub animation: Animation,
    /// A program's two kinds of name for it. Zero is none.
    pub id: u32,
    pub number: u32,
    /// For an image that is in cells.
    pub inline: Option<Arc<Picture>>,
}

#[derive(Default)]
pub struct Images {
    /// By serial number, so the oldest is first.
    stored: BTreeMap<u64, Stored>,
    ids: FxHashMap<u32, u64>,
    last_serial: u64,
    bytes: usize,
    /// The images that have been animated, each with the pictures that have shown its frames. A frame that
    /// comes round is the very same picture, so a client draws it from its caches.
    animated: BTreeMap<u64, Vec<Arc<Picture>>>,
    /// The oldest is first.
    pub placements: Vec<Placement>,
}

impl Images {
    pub fn is_empty(&self) -> bool {
        self.stored.is_empty() && self.placements.is_empty()
    }

    /// Returns its serial number. It replaces any image with its id.
    pub fn add(&mut self, image: Stored, budget: usize) -> u64 {
        if let Some(old) = self.with_id(image.id) {
            self.remove(old);
        }
        self.shrink_to(budget.saturating_sub(image.animation.bytes()));
        self.last_serial += 1;
        self.bytes += image.animation.bytes();
        if image.id != 0 {
            self.ids.insert(image.id, self.last_serial);
        }
        self.stored.insert(self.last_serial, image);
        self.last_serial
    }

    /// The oldest go, until one more could be added.
    pub fn shrink_to(&mut self, bytes: usize) {
        while let Some((&oldest, _)) = self.stored.first_key_value()
            && (self.bytes > bytes || self.stored.len() >= MAX_IMAGES)
        {
            self.remove(oldest);
        }
    }

    pub fn remove(&mut self, serial: u64) {
        if let Some(image) = self.stored.remove(&serial) {
            self.bytes -= image.animation.bytes();
            self.animated.remove(&serial);
            self.ids.remove(&image.id);
            self.placements.retain(|placement| placement.serial != serial);
        }
    }

    /// Returns whether there was room, once older images have gone.
    pub fn add_frame(&mut self, serial: u64, frame: AnimationFrame, budget: usize) -> bool {
        let Some(animation) = self.get(serial).map(|image| &image.animation) else { return false };
        let bytes = frame.bitmap.len();
        if animation.frames().len() >= MAX_FRAMES || animation.bytes() + bytes > budget {
            return false;
        }
        while self.bytes + bytes > budget
            && let Some(&oldest) = self.stored.keys().find(|&&other| other != serial)
        {
            self.remove(oldest);
        }
        self.animate(serial, |animation| animation.push(frame));
        true
    }

    pub fn remove_frame(&mut self, serial: u64, index: usize) {
        self.animate(serial, |animation| animation.remove(index));
    }

    pub fn advance(&mut self, serial: u64, now: Instant) {
        if let Some(image) = self.stored.get_mut(&serial) {
            image.animation.advance(now);
        }
        self.show_current_frame(serial);
    }

    /// Changes an image's animation, and has its current frame show wherever the image does.
    pub fn animate(&mut self, serial: u64, change: impl FnOnce(&mut Animation)) {
        let Some(Stored { animation, .. }) = self.stored.get_mut(&serial) else { return };
        self.bytes -= animation.bytes();
        change(animation);
        self.bytes += animation.bytes();
        // The old pictures would keep alive a frame that has been replaced.
        self.animated.remove(&serial);
        self.show_current_frame(serial);
    }

    fn show_current_frame(&mut self, serial: u64) {
        let Some(Stored { animation, inline, .. }) = self.stored.get_mut(&serial) else { return };
        let bitmap = animation.bitmap();
        let known = self.animated.entry(serial).or_default();
        known.truncate(MAX_FRAMES);
        let placed = self.placements.iter_mut().filter(|placement| placement.serial == serial);
        for picture in placed.map(|placement| &mut placement.picture).chain(inline) {
            if Arc::ptr_eq(&picture.bitmap, bitmap) {
                continue;
            }
            let is_wanted =
                |other: &&Arc<Picture>| Arc::ptr_eq(&other.bitmap, bitmap) && other.lies_as(picture);
            match known.iter().find(is_wanted) {
                Some(wanted) => *picture = wanted.clone(),
                None => {
                    *picture = Arc::new(picture.with_bitmap(bitmap.clone()));
                    known.push(picture.clone());
                }
            }
        }
    }

    /// The animated images of which these lines show a part.
    pub fn animated_in(&self, lines: &[Line]) -> Vec<u64> {
        if self.animated.is_empty() {
            return Vec::new();
        }
        let tiles = lines.iter().flat_map(|line| &line.tiles);
        let shown: FxHashSet<_> = tiles.map(|(_, tile)| Arc::as_ptr(&tile.picture.bitmap)).collect();
        let is_shown = |image: &Stored| shown.contains(&Arc::as_ptr(image.animation.bitmap()));
        self.animated.keys().copied().filter(|&serial| self.get(serial).is_some_and(is_shown)).collect()
    }

    pub fn get(&self, serial: u64) -> Option<&Stored> {
        self.stored.get(&serial)
    }

    pub fn with_id(&self, id: u32) -> Option<u64> {
        self.ids.get(&id).copied()
    }

    /// The newest first.
    pub fn matching(&self, test: impl Fn(&Stored) -> bool) -> impl Iterator<Item = u64> {
        self.stored.iter().rev().filter(move |(_, image)| test(image)).map(|(serial, _)| *serial)
    }

    /// One that programs are unlikely to choose, and that fits a placeholder's colour.
    pub fn unused_id(&self) -> u32 {
        let candidates = (self.last_serial..).map(|count| 0xff_ffff - (count % 0x80_0000) as u32);
        candidates.take(MAX_IMAGES + 1).find(|id| !self.ids.contains_key(id)).unwrap_or(1)
    }

    /// It replaces any placement of the same image with its id.
    pub fn place(&mut self, new: Placement) {
        self.drop_hidden(&new);
        let is_named = new.id != 0 || new.anchor.is_none();
        self.placements.retain(|old| {
            !is_named || (old.serial, old.id) != (new.serial, new.id) || old.anchor.is_some() && new.id == 0
        });
        self.placements.drain(..self.placements.len().saturating_sub(MAX_PLACEMENTS - 1));
        self.placements.push(new);
    }

    /// Some players place each frame of a video over the last, with no name to delete it by.
    fn drop_hidden(&mut self, new: &Placement) {
        let is_under = |old: &&Placement| {
            old.anchor.is_some_and(|anchor| Some(anchor) == new.anchor)
                && old.picture.z == new.picture.z
                && old.picture.across.lies_as(&new.picture.across)
                && old.picture.down.lies_as(&new.picture.down)
                && self.get(old.serial).is_some_and(|image| image.id == 0)
        };
        if let Some(old) = self.placements.iter().rfind(is_under).map(|old| old.serial)
            && self.get(new.serial).is_some_and(|image| {
                image.id == 0 && image.animation.bitmap().pixels().all(|pixel| pixel[3] == u8::MAX)
            })
        {
            self.remove(old);
        }
    }

    /// The serial number and the picture of the image that a tile cell refers to.
    pub fn inline(&self, reference: Reference) -> Option<(u64, &Arc<Picture>)> {
        let serial = self
            .last_serial
            .checked_sub(self.last_serial.wrapping_sub(reference.image.into()) & 0xff_ffff)?;
        Some((serial, self.get(serial)?.inline.as_ref()?))
    }

    fn virtual_picture(&self, reference: Reference) -> Option<&Arc<Picture>> {
        let serial = self.with_id(reference.image)?;
        let is_it = |it: &&Placement| {
            it.serial == serial && it.anchor.is_none() && [0, it.id].contains(&reference.placement)
        };
        self.placements.iter().rfind(is_it).map(|placement| &placement.picture)
    }

    /// Gives a row its tiles, and blanks the cells that stood for some. `row` is as in an [`Anchor`].
    pub fn attach(&self, line: &mut Line, alternate: bool, row: RowNumber) {
        let mut left: Option<(Reference, Option<&Arc<Picture>>)> = None;
        for col in 0..line.cells.len() {
            let (cell, before) = (line.cells[col], left.take());
            let (reference, picture) = match cell.ch {
                TILE => {
                    let reference = Reference::of_tile(cell.style);
                    let picture = self.inline(reference).map(|(_, picture)| picture);
                    if let Some(picture) = picture.filter(|_| cell.style.attrs.contains(cells::GOES_ON)) {
                        let blanks = line.cells.iter_mut().skip(col + 1).take_while(|cell| cell.ch == '\0');
                        for (blank, next) in blanks.zip(reference.col + 1..picture.across.cells) {
                            blank.ch = TILE;
                            blank.style = cells::tile_style(reference.image.into(), next, reference.row);
                        }
                    }
                    (reference, picture)
                }
                PLACEHOLDER => {
                    let reference = Reference::of_placeholder(
                        cell.style,
                        line.marks_at(col),
                        before.map(|(left, _)| left),
                    );
                    let known = before.filter(|(left, _)| {
                        (left.image, left.placement) == (reference.image, reference.placement)
                    });
                    *left.insert((
                        reference,
                        known.map_or_else(|| self.virtual_picture(reference), |(_, picture)| picture),
                    ))
                }
                _ => continue,
            };
            line.blank_char_at(col);
            line.cells[col].style = Style { bg: cell.style.bg, ..Style::DEFAULT };
            line.tiles.extend(
                picture
                    .and_then(|picture| Tile::new(picture, reference.col, reference.row))
                    .map(|tile| (col, tile)),
            );
        }

        let (cols, from_cells) = (line.cells.len(), line.tiles.len());
        for Placement { picture, anchor, .. } in self.placements.iter().rev() {
            if let Some(anchor) =
                anchor.filter(|anchor| anchor.alternate == alternate && line.tiles.len() < MAX_LAYERS * cols)
                && let Ok(down) = usize::try_from(row.saturating_sub(anchor.row))
            {
                line.tiles.extend(
                    (anchor.col..cols)
                        .map_while(|col| Some((col, Tile::new(picture, col - anchor.col, down)?))),
                );
            }
        }
        if line.tiles.len() > from_cells {
            line.tiles[from_cells..].reverse();
            line.tiles.sort_by_key(|(col, tile)| (*col, tile.picture.z));
        }
    }
}
