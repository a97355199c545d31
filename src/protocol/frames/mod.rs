//! Frames as differences. A row travels when it has changed, and an image travels once.

mod images;
mod row;

use serde::{Deserialize, Serialize};

use super::wire::{ProtocolError, require};
use crate::emulator::{Line, MouseTracking, Palette, Rgb, Size};
use crate::frame::{Cursor, Damage, Frame, Scroll};
use images::{ImagePart, ReceivedImages, SentImages};
use row::Row;

/// The modes of the focused child that a tty has to switch on in its host.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ChildModes {
    pub mouse: MouseTracking,
    pub app_keypad: bool,
    pub kitty_flags: u8,
}

/// A frame, with the state that a client has to take on at the same moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub frame: Frame,
    /// The colours that no program has changed. A tty leaves those to its host.
    pub default_palette: Palette,
    pub modes: ChildModes,
}

impl Default for Screen {
    fn default() -> Self {
        let frame = Frame::default();
        Self { default_palette: frame.palette.clone(), frame, modes: ChildModes::default() }
    }
}

/// A frame is `Begin`, any number of rows and images, and `End`. So no message grows with the screen's height.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum FramePart {
    /// A new size blanks every row. A scroll leaves the rows that it uncovers blank.
    Begin {
        size: Size,
        scroll: Option<Scroll>,
    },
    Image(ImagePart),
    Row(usize, Row),
    /// The frame's palette, and then the default one.
    Palettes(Vec<Rgb>, Vec<Rgb>),
    End {
        cursor: Option<Cursor>,
        modes: ChildModes,
    },
}

#[cfg(any(test, fuzzing))]
impl FramePart {
    pub fn size(&self) -> Option<Size> {
        if let Self::Begin { size, .. } = self { Some(*size) } else { None }
    }
}

/// A server's side of one client's frames. It owns a copy of what that client has.
#[derive(Default)]
pub struct FrameEncoder {
    sent: Screen,
    images: SentImages,
}

impl FrameEncoder {
    /// Sends the parts that bring the client to `screen`, and returns whether there were any. What is left in
    /// `screen` is only good for composing into.
    pub fn encode(&mut self, screen: &mut Screen, mut send: impl FnMut(FramePart)) -> bool {
        let size = screen.frame.size;
        let mut changed = changed_rows(&self.sent.frame, &screen.frame);
        let has_new_palette = screen.frame.palette != self.sent.frame.palette
            || screen.default_palette != self.sent.default_palette;
        let has_new_state = screen.frame.cursor != self.sent.frame.cursor || screen.modes != self.sent.modes;
        if changed.is_empty() && !has_new_palette && !has_new_state {
            return false;
        }
        // The echo of a key changes a row or two, and should not wait for a search for a scroll.
        let scroll = if changed.len() > 2 { find_scroll(&self.sent.frame, &screen.frame) } else { None };
        begin(&mut self.sent.frame, size, scroll.as_ref());
        if changed.len() > 2 {
            changed = changed_rows(&self.sent.frame, &screen.frame);
        }
        send(FramePart::Begin { size, scroll });

        self.images.update(&screen.frame, |part| send(FramePart::Image(part)));
        for index in changed {
            send(FramePart::Row(index, Row::new(&screen.frame.lines[index], &self.images)));
        }
        if has_new_palette {
            send(FramePart::Palettes(colors_of(&screen.frame.palette), colors_of(&screen.default_palette)));
        }
        send(FramePart::End { cursor: screen.frame.cursor.clone(), modes: screen.modes });

        std::mem::swap(&mut self.sent, screen);
        // The old frame must not keep an image alive.
        for line in &mut screen.frame.lines {
            line.tiles.clear();
        }
        true
    }
}

/// A client's side. It owns the screen as far as it has been told, and the images that frames refer to.
#[derive(Default)]
pub struct FrameDecoder {
    screen: Screen,
    images: ReceivedImages,
    has_begun: bool,
}

impl FrameDecoder {
    /// Returns the screen if the part has completed it.
    pub fn decode(&mut self, part: FramePart) -> Result<Option<&Screen>, ProtocolError> {
        if self.has_begun == matches!(part, FramePart::Begin { .. }) {
            return Err(ProtocolError::OutOfTurn);
        }
        let frame = &mut self.screen.frame;
        match part {
            FramePart::Begin { size, scroll } => {
                require(size.is_valid(), "a size")?;
                require(scroll.as_ref().is_none_or(|scroll| fits(scroll, size)), "a scroll")?;
                begin(frame, size, scroll.as_ref());
                self.has_begun = true;
            }
            FramePart::Image(part) => self.images.receive(part)?,
            FramePart::Row(index, row) => {
                let line = frame.lines.get_mut(index).ok_or(ProtocolError::Invalid("the number of a row"))?;
                row.read_into(line, &self.images)?;
            }
            FramePart::Palettes(shown, default) => {
                frame.palette = palette_of(&shown)?;
                self.screen.default_palette = palette_of(&default)?;
            }
            FramePart::End { cursor, modes } => {
                let is_inside = |cursor: &Cursor| {
                    cursor.row < frame.size.rows
                        && matches!(cursor.cols.len(), 1 | 2)
                        && cursor.cols.end <= frame.size.cols
                };
                require(cursor.as_ref().is_none_or(is_inside), "the cursor")?;
                frame.cursor = cursor;
                self.screen.modes = modes;
                self.has_begun = false;
                return Ok(Some(&self.screen));
            }
        }
        Ok(None)
    }
}

/// In a frame of another size, every row has changed.
fn changed_rows(old: &Frame, new: &Frame) -> Vec<usize> {
    let has_changed = |&row: &usize| old.size != new.size || old.lines.get(row) != Some(&new.lines[row]);
    (0..new.lines.len()).filter(has_changed).collect()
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

/// Both sides do this to their copy, so that they agree on what the rows that are not sent hold.
fn begin(frame: &mut Frame, size: Size, scroll: Option<&Scroll>) {
    if frame.size != size || frame.lines.len() != size.rows {
        frame.size = size;
        frame.lines.resize_with(size.rows, Line::default);
        for line in &mut frame.lines {
            line.clear(size.cols);
        }
    }
    let Some(scroll) = scroll else { return };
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
        line.clear(size.cols);
    }
}

fn colors_of(palette: &Palette) -> Vec<Rgb> {
    [&[palette.foreground, palette.background, palette.cursor][..], &palette.indexed].concat()
}

fn palette_of(colors: &[Rgb]) -> Result<Palette, ProtocolError> {
    if let &[foreground, background, cursor, ref indexed @ ..] = colors
        && let Ok(indexed) = indexed.try_into()
    {
        return Ok(Palette { indexed, foreground, background, cursor });
    }
    Err(ProtocolError::Invalid("a palette"))
}
