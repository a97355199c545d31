//! The frames of an image that moves, and which of them is showing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Bitmap;

/// No monitor shows frames that come faster.
const MIN_GAP: Duration = Duration::from_millis(8);

/// A frame is a whole image, so that showing it takes no work.
pub struct AnimationFrame {
    pub bitmap: Arc<Bitmap>,
    /// How long it shows. One with no gap is skipped, and serves only to build others from.
    pub gap: Duration,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Playback {
    Stopped,
    /// It waits at the last frame, since more are coming.
    Loading,
    Looping,
}

/// Every image has one of these, and a still image has one frame. It is told the time, and sets no timer.
pub struct Animation {
    /// This is never empty.
    frames: Vec<AnimationFrame>,
    current: usize,
    pub playback: Playback,
    /// How many more times it starts over, unless it does so for ever.
    pub repeats: Option<u32>,
    /// When the current frame began to show, if it has.
    shown_at: Option<Instant>,
}

impl Animation {
    pub fn still(bitmap: Arc<Bitmap>) -> Self {
        let frames = vec![AnimationFrame { bitmap, gap: Duration::ZERO }];
        Self { frames, current: 0, playback: Playback::Stopped, repeats: None, shown_at: None }
    }

    /// The current frame's pixels.
    pub fn bitmap(&self) -> &Arc<Bitmap> {
        &self.frames[self.current].bitmap
    }

    pub fn frames(&self) -> &[AnimationFrame] {
        &self.frames
    }

    pub fn frame_mut(&mut self, index: usize) -> Option<&mut AnimationFrame> {
        self.frames.get_mut(index)
    }

    /// All frames have the same size.
    pub fn bytes(&self) -> usize {
        self.frames.len() * self.bitmap().len()
    }

    pub(super) fn push(&mut self, frame: AnimationFrame) {
        self.frames.push(frame);
    }

    /// The only frame stays.
    pub(super) fn remove(&mut self, index: usize) {
        if index < self.frames.len() && self.frames.len() > 1 {
            self.frames.remove(index);
            self.current -= usize::from(index < self.current);
            self.current = self.current.min(self.frames.len() - 1);
        }
    }

    pub fn go_to(&mut self, index: usize) {
        if index < self.frames.len() {
            self.current = index;
            self.shown_at = None;
        }
    }

    /// The frame to show next, unless the animation is at rest.
    fn next(&self) -> Option<usize> {
        let later = match self.playback {
            Playback::Stopped => return None,
            Playback::Loading | Playback::Looping => self.current + 1..self.frames.len(),
        };
        let starts_over = self.playback == Playback::Looping && self.repeats != Some(0);
        let earlier = 0..if starts_over { self.current } else { 0 };
        later.chain(earlier).find(|&index| !self.frames[index].gap.is_zero())
    }

    /// When the next frame is to show. An animation that has not begun is due `now`.
    pub fn due(&self, now: Instant) -> Option<Instant> {
        self.next()?;
        let gap = self.frames[self.current].gap.max(MIN_GAP);
        Some(self.shown_at.map_or(now, |shown_at| shown_at + gap))
    }

    /// Moves on by one frame if that is due. Time out of sight is not made up for.
    pub(super) fn advance(&mut self, now: Instant) {
        let (Some(next), Some(due)) = (self.next(), self.due(now)) else { return };
        if due > now {
            return;
        }
        if self.shown_at.is_none() && !self.frames[self.current].gap.is_zero() {
            self.shown_at = Some(now);
            return;
        }
        if next < self.current {
            self.repeats = self.repeats.map(|repeats| repeats - 1);
        }
        self.current = next;
        // A timer that is a little late must not slow the animation down.
        let is_on_time = now - due < self.frames[next].gap;
        self.shown_at = Some(if is_on_time { due } else { now });
    }
}
