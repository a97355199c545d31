//! Images that take the place of text: sixel, and iTerm2's OSC 1337.

use std::sync::Arc;

use super::Terminal;
use crate::emulator::cell::{Cell, CellContent};
use crate::emulator::encoding::from_base64;
use crate::emulator::grid::Direction;
use crate::emulator::images::animation::Animation;
use crate::emulator::images::cells::{Reference, tile_style};
use crate::emulator::images::{Axis, Bitmap, MAX_UPLOAD_BYTES, Picture, Stored, TILE, Tile, bitmap, sixel};
use crate::emulator::params::Params;
use crate::emulator::{Modes, Part, Size, Style};

/// An image is cut off at this many screens, which bounds the work for a few bytes.
const MAX_SCREENS: usize = 8;
const MAX_ARGUMENT_BYTES: usize = 8 << 10;

impl Terminal {
    pub(super) fn max_image_rows(&self) -> usize {
        (MAX_SCREENS * self.size.rows).min(Size::MAX_SIDE)
    }

    /// How many bytes an image may be decoded to, when `sent` were sent for it.
    pub(super) fn decoding_budget(&self, sent: usize) -> usize {
        let (width, height) = self.screen_pixels();
        self.settings.image_bytes.min(4 * (2 * width * height + bitmap::PIXELS_PER_BYTE * sent))
    }

    /// XTSMGRAPHICS. Nothing can be set, and the answer says what holds.
    pub(super) fn report_graphics_attribute(&mut self, params: &Params) {
        let (width, height) = self.screen_pixels();
        match params.get(0) {
            item @ (1 | 2) if self.settings.image_bytes == 0 => self.reply(format!("\x1b[?{item};3;0S")),
            1 => self.reply(format!("\x1b[?1;0;{}S", sixel::REGISTERS)),
            2 => self.reply(format!("\x1b[?2;0;{width};{height}S")),
            item => self.reply(format!("\x1b[?{item};1;0S")),
        }
    }

    /// With `is_overlay`, pixels that it does not paint keep those of the image that was there.
    pub(super) fn show_sixel(&mut self, data: &[u8], is_overlay: bool) {
        let (cell, is_at_home) = (self.pixels.cell, self.modes.contains(Modes::SIXEL_AT_HOME));
        let width = self.screen_pixels().0.min(bitmap::MAX_SIDE);
        let most_rows = if is_at_home { self.size.rows } else { self.max_image_rows() };
        let height =
            (most_rows * cell.1).min((self.settings.image_bytes / 4).min(bitmap::MAX_PIXELS) / width);
        let Some(sixel::Sixel { mut bitmap, size, last_band }) = sixel::decode(data, (width, height)) else {
            return;
        };
        let (cols, rows, cursor) = (size.0.div_ceil(cell.0), size.1.div_ceil(cell.1), self.cursor);
        if is_at_home {
            self.place(0, 0);
        }
        if is_overlay && let Some(mut under) = self.pixels_at_cursor(cols, rows) {
            image::imageops::overlay(&mut under, &bitmap, 0, 0);
            bitmap = under;
        }
        let (across, down) =
            (Axis::natural(bitmap.width(), cell.0, cols), Axis::natural(bitmap.height(), cell.1, rows));
        self.show_inline(Picture { bitmap: bitmap.into(), across, down, z: 0 }, !is_at_home);
        // As on a VT340, the cursor stays under the image's left edge, in the row where the data ended.
        if is_at_home {
            self.cursor = cursor;
        } else if self.modes.contains(Modes::SIXEL_MOVES_RIGHT) {
            self.step_past_image(cols);
        } else if last_band >= rows * cell.1 {
            self.index();
        }
    }

    /// What inline images show in these cells, if any does.
    fn pixels_at_cursor(&self, cols: usize, rows: usize) -> Option<Bitmap> {
        let ((width, height), mut pixels) = (self.pixels.cell, None);
        for row in 0..rows.min(self.size.rows - self.cursor.row) {
            for col in 0..cols {
                let Some((_, tile)) = self.inline_tile(self.cursor.row + row, self.cursor.col + col) else {
                    continue;
                };
                let part = Bitmap::from_raw(
                    width as u32,
                    height as u32,
                    tile.pixels(width, height).into_flattened(),
                )?;
                let whole =
                    pixels.get_or_insert_with(|| Bitmap::new((cols * width) as u32, (rows * height) as u32));
                image::imageops::replace(whole, &part, (col * width) as i64, (row * height) as i64);
            }
        }
        pixels
    }

    /// With its image's serial number.
    fn inline_tile(&self, row: usize, col: usize) -> Option<(u64, Tile)> {
        let cell = Some(self.screen.grid[row].get(col))
            .filter(|cell| matches!(cell.content(), CellContent::Char(TILE)))?;
        let reference = Reference::of_tile(self.tables.style(cell.style()));
        let (serial, picture) = self.images.inline(reference)?;
        Some((serial, Tile::new(picture, reference.col, reference.row)?))
    }

    pub(super) fn iterm_command(&mut self, command: &[u8]) {
        let arguments =
            |text: &[u8]| String::from_utf8_lossy(&text[..text.len().min(MAX_ARGUMENT_BYTES)]).into_owned();
        if let Some(file) = command.strip_prefix(b"File=") {
            if let Some(colon) = memchr::memchr(b':', file) {
                self.show_file(&arguments(&file[..colon]), &file[colon + 1..]);
            }
        } else if let Some(text) = command.strip_prefix(b"MultipartFile=") {
            self.iterm_upload = Some((arguments(text), Vec::new()));
            self.kitty_upload = None;
        } else if let Some(part) = command.strip_prefix(b"FilePart=") {
            if let Some((_, data)) = &mut self.iterm_upload {
                if data.len() + part.len() > MAX_UPLOAD_BYTES {
                    self.iterm_upload = None;
                } else {
                    data.extend(part);
                }
            }
        } else if let Some((arguments, data)) = self.iterm_upload.take_if(|_| command == b"FileEnd") {
            self.show_file(&arguments, &data);
        }
    }

    fn show_file(&mut self, arguments: &str, base64: &[u8]) {
        let argument =
            |name| arguments.split(';').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
        // Anything else is a download.
        if argument("inline") != Some("1") {
            return;
        }
        let Some(file) = from_base64(base64) else { return };
        let Some(bitmap) = bitmap::from_file(&file, self.decoding_budget(file.len())) else { return };
        let (cell, screen) = (self.pixels.cell, self.screen_pixels());
        let length = |name, cell: usize, screen: usize| {
            let text: &str = argument(name)?;
            let digits = text.trim_end_matches(['p', 'x', '%']);
            let unit = match &text[digits.len()..] {
                "" => cell as f64,
                "%" => screen as f64 / 100.0,
                _ => 1.0,
            };
            digits.parse::<u16>().ok().filter(|&number| number > 0).map(|number| f64::from(number) * unit)
        };
        let (width, height) = (f64::from(bitmap.width()), f64::from(bitmap.height()));
        let wanted = (
            length("width", cell.0, screen.0).map(|it| it / width),
            length("height", cell.1, screen.1).map(|it| it / height),
        );
        let (wider, taller) = match wanted {
            (wider, taller) if argument("preserveAspectRatio") == Some("0") => {
                (wider.unwrap_or(1.0), taller.unwrap_or(1.0))
            }
            (Some(wider), Some(taller)) => (wider.min(taller), wider.min(taller)),
            (wider, taller) => (wider.or(taller).unwrap_or(1.0), wider.or(taller).unwrap_or(1.0)),
        };
        let room = ((self.right_edge() - self.cursor.col) * cell.0) as f64;
        let fit = (room / (width * wider)).min(1.0);
        let across = Axis::new(0..width as usize, 0.0, width * wider * fit, cell.0);
        let down = Axis::new(0..height as usize, 0.0, height * taller * fit, cell.1);
        let (cols, cursor, moves) = (across.cells, self.cursor, argument("doNotMoveCursor") != Some("1"));
        let serial = self.show_inline(Picture { bitmap: bitmap.into(), across, down, z: 0 }, moves);
        self.play_gif(serial, &file);
        match moves {
            true => self.step_past_image(cols),
            false => self.cursor = cursor,
        }
    }

    /// Leaves the cursor in the picture's last row and first column, and returns the image's serial number.
    fn show_inline(&mut self, picture: Picture, scrolls: bool) -> u64 {
        let cols = self.cursor.col..self.right_edge().min(self.cursor.col + picture.across.cells);
        let rows = picture.down.cells.min(if scrolls {
            self.max_image_rows()
        } else {
            self.size.rows - self.cursor.row
        });
        self.drop_covered_image(cols.len(), rows);
        let animation = Animation::still(picture.bitmap.clone());
        let image = Stored { animation, id: 0, number: 0, inline: Some(Arc::new(picture)) };
        let serial = self.images.add(image, self.settings.image_bytes);
        for row in 0..rows {
            match self.cursor.row + 1 {
                _ if row == 0 => {}
                next if next == self.region.end && scrolls => self.scroll(1, Direction::Up),
                next if next == self.size.rows => break,
                next => self.cursor.row = next,
            }
            self.reclaim_tables();
            for (col, cell) in self.screen.grid[self.cursor.row].open(cols.clone()).iter_mut().enumerate() {
                let style = Style { bg: self.tables.style(cell.style()).bg, ..tile_style(serial, col, row) };
                *cell = Cell::new(TILE, Part::Whole, self.tables.intern(style));
            }
        }
        self.cursor.wrap_pending = false;
        serial
    }

    /// Each frame of a video covers the one before, which would otherwise wait to be the oldest.
    fn drop_covered_image(&mut self, cols: usize, rows: usize) {
        if let Some((serial, Tile { picture: old, col: 0, row: 0 })) =
            self.inline_tile(self.cursor.row, self.cursor.col)
            && old.across.cells <= cols
            && old.down.cells <= rows
        {
            self.images.remove(serial);
        }
    }

    pub(super) fn step_past_image(&mut self, cols: usize) {
        self.step_over(cols.min(self.right_edge() - self.cursor.col), self.right_edge());
    }
}
