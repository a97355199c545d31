//! Several frames side by side, each with its own colours and its own scrolling.

#[cfg(any(test, fuzzing, feature = "window"))]
use super::Damage;
use super::{Area, Cursor, Frame};
use crate::emulator::{Color, Line, Palette, Rgb, Scale, Size};

/// A frame, and the cell at which it starts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region {
    pub col: usize,
    pub row: usize,
    pub frame: Frame,
}

impl Region {
    pub fn area(&self) -> Area {
        Area { col: self.col, row: self.row, size: self.frame.size }
    }
}

/// Everything that a client shows at one moment. Its regions cover it, and no two of them overlap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Composite {
    pub size: Size,
    /// The colour of a window's padding.
    pub background: Rgb,
    /// At most one of them has a cursor.
    pub regions: Vec<Region>,
}

impl Default for Composite {
    /// A composite with no regions, from which every other differs in full.
    fn default() -> Self {
        Self { size: Size::new(1, 1), background: [0; 3], regions: Vec::new() }
    }
}

impl From<Frame> for Composite {
    fn from(frame: Frame) -> Self {
        let background = frame.palette.background;
        Self { size: frame.size, background, regions: vec![Region { col: 0, row: 0, frame }] }
    }
}

impl Composite {
    pub fn areas(&self) -> impl Iterator<Item = Area> {
        self.regions.iter().map(Region::area)
    }

    pub fn has_layout_of(&self, other: &Self) -> bool {
        self.areas().eq(other.areas())
    }

    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.regions.iter().flat_map(|region| &region.frame.lines)
    }

    /// The cursor, counted from the corner of the whole.
    pub fn cursor(&self) -> Option<Cursor> {
        self.regions.iter().find_map(|region| {
            let cursor = region.frame.cursor.clone()?;
            let cols = region.col + cursor.cols.start..region.col + cursor.cols.end;
            Some(Cursor { row: region.row + cursor.row, cols, ..cursor })
        })
    }

    /// The damage of each region.
    #[cfg(any(test, fuzzing, feature = "window"))]
    pub fn damage_since(&self, old: &Self) -> Vec<Damage> {
        if !self.has_layout_of(old) || self.background != old.background {
            return vec![Damage::Full; self.regions.len()];
        }
        let pairs = old.regions.iter().zip(&self.regions);
        pairs.map(|(old, new)| Damage::between(&old.frame, &new.frame)).collect()
    }

    /// Joins the regions into one frame. A lone region stays as it is. Otherwise the frame has `palette`, and
    /// a colour that a region has differently is spelled out in its cells.
    pub fn flatten(mut self, palette: &Palette) -> Frame {
        if let [only] = &mut self.regions[..] {
            return std::mem::take(&mut only.frame);
        }
        let mut whole = Frame { cursor: self.cursor(), ..Frame::blank(self.size, palette.clone()) };
        // From left to right, so that each line's marks and tiles stay in order.
        self.regions.sort_by_key(|region| region.col);
        for Region { col, row, mut frame } in self.regions {
            if frame.palette != *palette {
                spell_out_colors(&mut frame, palette);
            }
            for (line, part) in whole.lines[row..].iter_mut().zip(frame.lines) {
                insert(line, col, part);
            }
        }
        whole
    }
}

/// Makes the frame's cells look under `palette` as they do under its own.
fn spell_out_colors(frame: &mut Frame, palette: &Palette) {
    let own = &frame.palette;
    let spelled = |color: Color, own_default: Rgb, default: Rgb| {
        let rgb = own.resolve(color, own_default);
        if rgb == palette.resolve(color, default) { color } else { Color::rgb(rgb) }
    };
    for cell in frame.lines.iter_mut().flat_map(|line| &mut line.cells) {
        cell.style.fg = spelled(cell.style.fg, own.foreground, palette.foreground);
        cell.style.bg = spelled(cell.style.bg, own.background, palette.background);
        // An underline with no colour of its own has the text's.
        if cell.style.underline != Color::DEFAULT {
            cell.style.underline = spelled(cell.style.underline, own.foreground, palette.foreground);
        }
    }
}

/// A line has one size of large characters, so of two different ones side by side the later wins.
fn insert(line: &mut Line, start: usize, part: Line) {
    line.cells[start..start + part.cells.len()].copy_from_slice(&part.cells);
    line.marks.extend(part.marks.into_iter().map(|(col, marks)| (start + col, marks)));
    line.tiles.extend(part.tiles.into_iter().map(|(col, tile)| (start + col, tile)));
    if part.scale != Scale::Single {
        line.scale = part.scale;
    }
}
