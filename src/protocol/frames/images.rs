//! The images that a client holds, so that rows need only refer to them.

use std::sync::{Arc, Weak};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::emulator::{Axis, Bitmap, Picture, Tile};
use crate::frame::Composite;
use crate::protocol::wire::{ProtocolError, require};

/// A client never holds more pixels or more images than this. What a frame has beyond them is left out.
const MAX_HELD_BYTES: usize = 1 << 30;
const MAX_HELD: usize = 1 << 16;
/// Bitmaps that have left the screen stay with the client for when they return, until it holds this much.
const SPARE_BYTES: usize = 64 << 20;

/// A change to what a client holds. A picture lays a bitmap over cells, and comes after that bitmap.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ImagePart {
    Bitmap {
        id: u64,
        width: u32,
        height: u32,
        #[serde(with = "serde_bytes")]
        pixels: Vec<u8>,
    },
    Picture {
        id: u64,
        bitmap: u64,
        across: Axis,
        down: Axis,
        z: i32,
    },
    /// The pictures of this bitmap go with it.
    ForgetBitmap(u64),
    ForgetPicture(u64),
}

/// One cell of a picture that the client holds.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TileReference {
    picture: u64,
    col: usize,
    row: usize,
}

/// The weak reference keeps the address from going to another image, and does not keep the pixels.
struct Sent<T> {
    id: u64,
    original: Weak<T>,
    bytes: usize,
}

/// What a server has sent to one client, by the address of the original.
#[derive(Default)]
pub struct SentImages {
    bitmaps: FxHashMap<usize, Sent<Bitmap>>,
    pictures: FxHashMap<usize, Sent<Picture>>,
    next_id: u64,
}

fn address<T>(shared: &Arc<T>) -> usize {
    Arc::as_ptr(shared).addr()
}

impl SentImages {
    /// Has the client drop what it no longer needs, and sends what `composite` needs.
    pub fn update(&mut self, composite: &Composite, mut send: impl FnMut(ImagePart)) {
        let mut shown: FxHashMap<usize, &Arc<Picture>> = FxHashMap::default();
        for (_, tile) in composite.lines().flat_map(|line| &line.tiles) {
            shown.insert(address(&tile.picture), &tile.picture);
        }
        self.forget_unneeded(&shown, &mut send);
        for picture in shown.into_values() {
            if !self.pictures.contains_key(&address(picture)) {
                self.send_picture(picture, &mut send);
            }
        }
    }

    pub fn reference(&self, tile: &Tile) -> Option<TileReference> {
        let picture = self.pictures.get(&address(&tile.picture))?.id;
        Some(TileReference { picture, col: tile.col, row: tile.row })
    }

    fn held_bytes(&self) -> usize {
        self.bitmaps.values().map(|sent| sent.bytes).sum()
    }

    fn forget_unneeded(&mut self, shown: &FxHashMap<usize, &Arc<Picture>>, send: &mut impl FnMut(ImagePart)) {
        let is_full = self.held_bytes() > SPARE_BYTES || self.pictures.len() > MAX_HELD / 2;
        let is_unneeded = |references: usize, is_shown: bool| references == 0 || is_full && !is_shown;

        let unneeded = |key: &usize, sent: &mut Sent<Picture>| {
            is_unneeded(sent.original.strong_count(), shown.contains_key(key))
        };
        for (_, sent) in self.pictures.extract_if(unneeded) {
            send(ImagePart::ForgetPicture(sent.id));
        }
        let shown: FxHashSet<usize> = shown.values().map(|picture| address(&picture.bitmap)).collect();
        let unneeded = |key: &usize, sent: &mut Sent<Bitmap>| {
            is_unneeded(sent.original.strong_count(), shown.contains(key))
        };
        for (_, sent) in self.bitmaps.extract_if(unneeded) {
            send(ImagePart::ForgetBitmap(sent.id));
        }
    }

    fn send_picture(&mut self, picture: &Arc<Picture>, send: &mut impl FnMut(ImagePart)) {
        let Picture { bitmap, across, down, z } = &**picture;
        if self.pictures.len() >= MAX_HELD || !across.fits(bitmap.width()) || !down.fits(bitmap.height()) {
            return;
        }
        let Some(bitmap) = self.send_bitmap(bitmap, send) else { return };
        let id = self.new_id();
        send(ImagePart::Picture { id, bitmap, across: across.clone(), down: down.clone(), z: *z });
        self.pictures.insert(address(picture), Sent { id, original: Arc::downgrade(picture), bytes: 0 });
    }

    /// Returns the id under which the client has the bitmap, unless it has no room.
    fn send_bitmap(&mut self, bitmap: &Arc<Bitmap>, send: &mut impl FnMut(ImagePart)) -> Option<u64> {
        if let Some(sent) = self.bitmaps.get(&address(bitmap)) {
            return Some(sent.id);
        }
        let bytes = bitmap.as_raw().len();
        if self.bitmaps.len() >= MAX_HELD || self.held_bytes() + bytes > MAX_HELD_BYTES {
            return None;
        }
        let id = self.new_id();
        let (width, height) = bitmap.dimensions();
        send(ImagePart::Bitmap { id, width, height, pixels: bitmap.as_raw().clone() });
        self.bitmaps.insert(address(bitmap), Sent { id, original: Arc::downgrade(bitmap), bytes });
        Some(id)
    }

    fn new_id(&mut self) -> u64 {
        self.next_id += 1;
        self.next_id
    }
}

/// What a client has been sent, by id.
#[derive(Default)]
pub struct ReceivedImages {
    bitmaps: FxHashMap<u64, Arc<Bitmap>>,
    pictures: FxHashMap<u64, Arc<Picture>>,
    bytes: usize,
}

impl ReceivedImages {
    pub fn receive(&mut self, part: ImagePart) -> Result<(), ProtocolError> {
        match part {
            ImagePart::Bitmap { id, width, height, pixels } => {
                self.bytes += pixels.len();
                require(
                    self.bytes <= MAX_HELD_BYTES && self.bitmaps.len() < MAX_HELD,
                    "the size of the images",
                )?;
                require(!self.bitmaps.contains_key(&id), "the id of a bitmap")?;
                let bitmap =
                    Bitmap::from_raw(width, height, pixels).ok_or(ProtocolError::Invalid("a bitmap"))?;
                self.bitmaps.insert(id, Arc::new(bitmap));
            }
            ImagePart::Picture { id, bitmap, across, down, z } => {
                let bitmap =
                    self.bitmaps.get(&bitmap).ok_or(ProtocolError::Invalid("the id of a bitmap"))?.clone();
                require(across.fits(bitmap.width()) && down.fits(bitmap.height()), "a picture")?;
                require(self.pictures.len() < MAX_HELD, "the number of pictures")?;
                self.pictures.insert(id, Arc::new(Picture { bitmap, across, down, z }));
            }
            ImagePart::ForgetBitmap(id) => {
                let bitmap = self.bitmaps.remove(&id).ok_or(ProtocolError::Invalid("the id of a bitmap"))?;
                self.pictures.retain(|_, picture| !Arc::ptr_eq(&picture.bitmap, &bitmap));
                self.bytes -= bitmap.as_raw().len();
            }
            ImagePart::ForgetPicture(id) => {
                self.pictures.remove(&id);
            }
        }
        Ok(())
    }

    pub fn tile(&self, TileReference { picture, col, row }: TileReference) -> Result<Tile, ProtocolError> {
        let picture = self.pictures.get(&picture).ok_or(ProtocolError::Invalid("the id of a picture"))?;
        Tile::new(picture, col, row).ok_or(ProtocolError::Invalid("a tile"))
    }
}
