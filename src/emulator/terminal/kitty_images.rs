//! The kitty graphics protocol: transmitting, placing and deleting images.

use std::sync::Arc;

use super::Terminal;
use crate::emulator::encoding::from_base64;
use crate::emulator::images::animation::Animation;
use crate::emulator::images::kitty::{Keys, Refusal};
use crate::emulator::images::{Axis, Bitmap, MAX_UPLOAD_BYTES, Picture, Placement, Stored};

impl Terminal {
    pub(super) fn kitty_command(&mut self, command: &[u8]) {
        let mut parts = command.splitn(2, |&byte| byte == b';');
        let Some(latest) = parts.next().and_then(Keys::parse).filter(|_| self.settings.image_bytes > 0)
        else {
            return;
        };
        // A sender that was interrupted leaves an upload that the next command must not become part of.
        let upload = self.kitty_upload.take().filter(|(keys, _)| {
            latest.continue_upload()
                && b"afisv".iter().all(|&key| [0, keys.get(key)].contains(&latest.get(key)))
        });
        let (mut keys, data) = upload.unwrap_or_else(|| (latest.clone(), Ok(Vec::new())));
        keys.set(b'q', keys.get(b'q').max(latest.get(b'q')));
        let data = data.and_then(|mut data| {
            data.extend(from_base64(parts.next().unwrap_or_default()).ok_or("EINVAL:bad base64")?);
            if data.len() > MAX_UPLOAD_BYTES { Err("EFBIG:too much data") } else { Ok(data) }
        });
        if latest.get(b'm') == 1 {
            self.kitty_upload = Some((keys, data));
            self.iterm_upload = None;
            return;
        }

        let action = keys.letter(b'a', b't');
        let image = self.named_image(&keys).ok_or("ENOENT:no such image");
        let outcome = match action {
            _ if keys.get(b'i') != 0 && keys.get(b'I') != 0 => Err("EINVAL:both an id and a number"),
            b'd' => return self.delete_placements(&keys),
            b'q' => data.and_then(|data| self.decode_image(&keys, data)).map(drop),
            b't' | b'T' => data.and_then(|data| self.receive_image(&mut keys, data)),
            b'p' => image.and_then(|serial| self.place_image(serial, &mut keys)),
            b'f' => image.and_then(|serial| self.receive_frame(serial, &mut keys, data?)),
            b'c' => image.and_then(|serial| self.compose_frames(serial, &keys)),
            b'a' => image.map(|serial| self.control_animation(serial, &keys)),
            _ => Err("ENOTSUP:no such action here"),
        };
        // kitty's own clients read no answer to the control of an animation, so none must reach the shell.
        let is_quiet = action == b'a' || keys.get(b'q') > u32::from(outcome.is_err());
        if !is_quiet && keys.get(b'i') | keys.get(b'I') != 0 {
            let letters = if action == b'f' { "iIr" } else { "iIp" };
            let names =
                letters.chars().map(|key| (key, keys.get(key as u8))).filter(|(_, value)| *value != 0);
            let names: Vec<String> = names.map(|(key, value)| format!("{key}={value}")).collect();
            self.reply(format!("\x1b_G{};{}\x1b\\", names.join(","), outcome.err().unwrap_or("OK")));
        }
    }

    fn named_image(&self, keys: &Keys) -> Option<u64> {
        match keys.get(b'I') {
            0 => self.images.with_id(keys.get(b'i')),
            number => self.images.matching(|image| image.number == number).next(),
        }
    }

    pub(super) fn decode_image(&self, keys: &Keys, data: Vec<u8>) -> Result<Bitmap, Refusal> {
        let budget = self.decoding_budget(data.len());
        keys.decode(data, budget)
    }

    fn receive_image(&mut self, keys: &mut Keys, data: Vec<u8>) -> Result<(), Refusal> {
        let bitmap = self.decode_image(keys, data)?.into();
        if keys.get(b'I') != 0 {
            keys.set(b'i', self.images.unused_id());
        }
        let image = Stored {
            animation: Animation::still(bitmap),
            id: keys.get(b'i'),
            number: keys.get(b'I'),
            inline: None,
        };
        let serial = self.images.add(image, self.settings.image_bytes);
        if keys.letter(b'a', b't') == b'T' { self.place_image(serial, keys) } else { Ok(()) }
    }

    fn place_image(&mut self, serial: u64, keys: &mut Keys) -> Result<(), Refusal> {
        let image = self.images.get(serial).ok_or("ENOENT:no such image")?;
        keys.set(b'i', image.id);
        if keys.get(b'P') != 0 {
            return Err("ENOTSUP:no relative placements");
        }
        let picture = lay_out(image.animation.bitmap(), keys, self.pixels.cell)
            .ok_or("EINVAL:nothing of the image would show")?;
        let (cols, rows) = (picture.across.cells, picture.down.cells.min(self.max_image_rows()));
        let anchor = (keys.get(b'U') == 0).then(|| self.anchor(self.cursor.row, self.cursor.col));
        self.images.place(Placement { serial, id: keys.get(b'p'), picture: Arc::new(picture), anchor });
        if anchor.is_some() && keys.get(b'C') == 0 {
            for _ in 1..rows {
                self.index();
            }
            self.step_past_image(cols);
        }
        Ok(())
    }

    /// A capital letter also frees each image that it leaves with no placement.
    fn delete_placements(&mut self, keys: &Keys) {
        let (letter, corner) = (keys.letter(b'd', b'a'), self.anchor(0, 0));
        let kind = letter.to_ascii_lowercase();
        if kind == b'f' {
            if let Some(serial) = self.named_image(keys) {
                self.images.remove_frame(serial, keys.size(b'r').saturating_sub(1));
            }
            return;
        }
        let mut images: Vec<u64> = match kind {
            b'i' | b'n' => self.named_image(keys).into_iter().collect(),
            b'r' => self
                .images
                .matching(|image| (keys.get(b'x').max(1)..=keys.get(b'y')).contains(&image.id))
                .collect(),
            _ => Vec::new(),
        };
        images.sort_unstable();
        let (col, row) = match kind {
            b'c' => (self.cursor.col, self.cursor.row),
            _ => (keys.size(b'x').wrapping_sub(1), keys.size(b'y').wrapping_sub(1)),
        };
        let is_meant = |placement: &mut Placement| {
            let has_z = placement.picture.z == keys.get(b'z').cast_signed();
            match (kind, placement.area(corner)) {
                (b'i' | b'n' | b'r', _) => {
                    images.binary_search(&placement.serial).is_ok()
                        && [0, placement.id].contains(&keys.get(b'p'))
                }
                (b'a', _) => placement.is_on_screen(corner),
                (b'c' | b'p' | b'q', Some((rows, cols))) => {
                    rows.contains(&row) && cols.contains(&col) && (has_z || kind != b'q')
                }
                (b'x', Some((_, cols))) => cols.contains(&col),
                (b'y', Some((rows, _))) => rows.contains(&row),
                (b'z', Some(_)) => has_z,
                _ => false,
            }
        };
        let bereft: Vec<u64> =
            self.images.placements.extract_if(.., is_meant).map(|placement| placement.serial).collect();
        for serial in bereft.into_iter().chain(images) {
            // Nothing could place an image with no id again.
            let is_freed = letter != kind || self.images.get(serial).is_some_and(|image| image.id == 0);
            if is_freed && self.images.placements.iter().all(|placement| placement.serial != serial) {
                self.images.remove(serial);
            }
        }
    }
}

fn lay_out(bitmap: &Arc<Bitmap>, keys: &Keys, cell: (usize, usize)) -> Option<Picture> {
    let source = |start, length, size: u32| {
        let end = if keys.get(length) == 0 {
            size
        } else {
            size.min(keys.get(start).saturating_add(keys.get(length)))
        };
        Some(keys.size(start)..end as usize).filter(|source| !source.is_empty())
    };
    let (xs, ys) = (source(b'x', b'w', bitmap.width())?, source(b'y', b'h', bitmap.height())?);
    let (width, height) = (xs.len() as f64, ys.len() as f64);
    let (mut left, mut top) =
        (keys.size(b'X').min(cell.0 - 1) as f64, keys.size(b'Y').min(cell.1 - 1) as f64);
    let scale = |key, cell: usize, offset: f64, pixels: f64| {
        (keys.get(key) != 0).then(|| ((keys.size(key).min(u16::MAX.into()) * cell) as f64 - offset) / pixels)
    };
    let (wider, taller) = match (scale(b'c', cell.0, left, width), scale(b'r', cell.1, top, height)) {
        // Placeholders show it in the middle of their cells, in its own proportions.
        (Some(wider), Some(taller)) if keys.get(b'U') != 0 => {
            let both = wider.min(taller);
            left = ((wider - both) * width / 2.0).floor();
            top = ((taller - both) * height / 2.0).floor();
            (both, both)
        }
        (wider, taller) => (wider.or(taller).unwrap_or(1.0), taller.or(wider).unwrap_or(1.0)),
    };
    let (across, down) =
        (Axis::new(xs, left, width * wider, cell.0), Axis::new(ys, top, height * taller, cell.1));
    Some(Picture { bitmap: bitmap.clone(), across, down, z: keys.get(b'z').cast_signed() })
}
