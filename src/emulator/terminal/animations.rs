//! Images that move: the kitty protocol's commands for frames, GIFs, and playing either.

use std::sync::Arc;
use std::time::{Duration, Instant};

use image::{GenericImageView, Rgba, imageops};

use super::Terminal;
use crate::emulator::Line;
use crate::emulator::images::animation::{AnimationFrame, Playback};
use crate::emulator::images::kitty::{Keys, Refusal};
use crate::emulator::images::{Bitmap, bitmap};

const DEFAULT_GAP: Duration = Duration::from_millis(40);
const NO_FRAME: Refusal = "ENOENT:no such frame";

/// The frame that a key names, counted from zero.
fn frame_index(keys: &Keys, key: u8) -> Option<usize> {
    keys.size(key).checked_sub(1)
}

/// A negative gap is none, and zero is no change.
fn gap(keys: &Keys) -> Option<Duration> {
    let milliseconds = keys.get(b'z').cast_signed();
    (milliseconds != 0).then(|| Duration::from_millis(milliseconds.max(0) as u64))
}

/// Draws `source` at the place that the keys `x` and `y` give.
fn draw(canvas: &mut Bitmap, source: &Bitmap, keys: &Keys, blends: bool) {
    let x = keys.get(b'x').into();
    let y = keys.get(b'y').into();
    if blends {
        imageops::overlay(canvas, source, x, y);
    } else {
        imageops::replace(canvas, source, x, y);
    }
}

impl Terminal {
    /// The serial numbers of the animated images of which these lines show a part.
    pub fn animations_in(&self, lines: &[Line]) -> Vec<u64> {
        self.images.animated_in(lines)
    }

    /// When an animation shows its next frame, unless it is at rest.
    pub fn animation_due(&self, serial: u64, now: Instant) -> Option<Instant> {
        self.images.get(serial)?.animation.due(now)
    }

    pub fn advance_animation(&mut self, serial: u64, now: Instant) {
        self.images.advance(serial, now);
    }

    fn frame_bitmap(&self, serial: u64, index: usize) -> Option<&Bitmap> {
        Some(&self.images.get(serial)?.animation.frames().get(index)?.bitmap)
    }

    /// Changing a frame copies it, so a few bytes must not be able to ask that of a huge one.
    fn check_frame_size(&self, serial: u64, sent: usize) -> Result<(), Refusal> {
        let bytes = self.frame_bitmap(serial, 0).ok_or(NO_FRAME)?.len();
        if bytes > self.decoding_budget(sent) { Err("EFBIG:too large to animate") } else { Ok(()) }
    }

    /// `a=f`. This adds a frame, or draws on the one that `r` names. It sets `r` for the reply.
    pub(super) fn receive_frame(
        &mut self,
        serial: u64,
        keys: &mut Keys,
        data: Vec<u8>,
    ) -> Result<(), Refusal> {
        self.check_frame_size(serial, data.len())?;
        let part = self.decode_image(keys, data)?;
        let (width, height) = self.frame_bitmap(serial, 0).ok_or(NO_FRAME)?.dimensions();
        if part.width() > width || part.height() > height {
            return Err("EINVAL:the frame is larger than its image");
        }
        let edited = frame_index(keys, b'r').filter(|&index| self.frame_bitmap(serial, index).is_some());
        let mut canvas = match edited.or(frame_index(keys, b'c')) {
            Some(base) => self.frame_bitmap(serial, base).ok_or(NO_FRAME)?.clone(),
            None => Bitmap::from_pixel(width, height, Rgba(keys.get(b'Y').to_be_bytes())),
        };
        // The protocol's text has `X` for this, and kitty's own clients send `C`.
        draw(&mut canvas, &part, keys, keys.get(b'X') != 1 && keys.get(b'C') != 1);

        if let Some(index) = edited {
            self.replace_frame(serial, index, canvas, gap(keys));
            return Ok(());
        }
        let frame = AnimationFrame { bitmap: canvas.into(), gap: gap(keys).unwrap_or(DEFAULT_GAP) };
        let has_room = self.images.add_frame(serial, frame, self.settings.image_bytes);
        if !has_room {
            return Err("ENOSPC:no room for another frame");
        }
        let count = self.images.get(serial).map_or(0, |image| image.animation.frames().len());
        keys.set(b'r', count as u32);
        Ok(())
    }

    fn replace_frame(&mut self, serial: u64, index: usize, bitmap: Bitmap, gap: Option<Duration>) {
        self.images.animate(serial, |animation| {
            if let Some(frame) = animation.frame_mut(index) {
                frame.bitmap = Arc::new(bitmap);
                frame.gap = gap.unwrap_or(frame.gap);
            }
        });
    }

    /// `a=c`. This draws a rectangle of the frame `r` on the frame `c`.
    pub(super) fn compose_frames(&mut self, serial: u64, keys: &Keys) -> Result<(), Refusal> {
        self.check_frame_size(serial, 0)?;
        let target = frame_index(keys, b'c').ok_or(NO_FRAME)?;
        let source =
            frame_index(keys, b'r').and_then(|index| self.frame_bitmap(serial, index)).ok_or(NO_FRAME)?;
        let length = |key, whole| if keys.get(key) == 0 { whole } else { keys.get(key) };
        let width = length(b'w', source.width());
        let height = length(b'h', source.height());
        let is_inside = |x, y| {
            keys.get(x).saturating_add(width) <= source.width()
                && keys.get(y).saturating_add(height) <= source.height()
        };
        if !is_inside(b'X', b'Y') || !is_inside(b'x', b'y') {
            return Err("EINVAL:the rectangle is outside the frame");
        }
        let part = source.view(keys.get(b'X'), keys.get(b'Y'), width, height).to_image();
        let mut canvas = self.frame_bitmap(serial, target).ok_or(NO_FRAME)?.clone();
        draw(&mut canvas, &part, keys, keys.get(b'C') != 1);
        self.replace_frame(serial, target, canvas, None);
        Ok(())
    }

    /// `a=a`.
    pub(super) fn control_animation(&mut self, serial: u64, keys: &Keys) {
        self.images.animate(serial, |animation| {
            if let Some(frame) = frame_index(keys, b'r').and_then(|index| animation.frame_mut(index)) {
                frame.gap = gap(keys).unwrap_or(frame.gap);
            }
            if let Some(index) = frame_index(keys, b'c') {
                animation.go_to(index);
            }
            animation.playback = match keys.get(b's') {
                1 => Playback::Stopped,
                2 => Playback::Loading,
                3 => Playback::Looping,
                _ => animation.playback,
            };
            // 1 is for ever, and any other is one more than the number of times to play.
            if keys.get(b'v') != 0 {
                animation.repeats = keys.get(b'v').checked_sub(2);
            }
        });
    }

    /// Has an image that shows the first frame of `file` play the others, if that is a GIF that has any.
    pub(super) fn play_gif(&mut self, serial: u64, file: &[u8]) {
        let mut frames = bitmap::gif_frames(file, self.decoding_budget(file.len())).into_iter();
        let Some((_, first_gap)) = frames.next().filter(|_| frames.len() > 0) else { return };
        for (bitmap, gap) in frames {
            self.images.add_frame(
                serial,
                AnimationFrame { bitmap: bitmap.into(), gap },
                self.settings.image_bytes,
            );
        }
        self.images.animate(serial, |animation| {
            animation.playback = Playback::Looping;
            if let Some(first) = animation.frame_mut(0) {
                first.gap = first_gap;
            }
        });
    }
}
