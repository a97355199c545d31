//! A frame as the host can show it: its size, its colours, its attributes and its characters.

use rustc_hash::FxHashMap;

use super::pen::ATTRIBUTES;
use super::{colors, stand_ins};
use crate::emulator::{
    Attrs, Color, ColorKind, Line, LineCell, Palette, Part, Rgb, Scale, Size, Style, brightness, char_width,
    is_plain_cluster,
};
use crate::frame::Frame;
use crate::tty::Host;

pub const BLANK: LineCell = LineCell { ch: ' ', part: Part::Whole, style: Style::DEFAULT };
pub const SHOWS_ON_BLANK: Attrs =
    Attrs::REVERSE.union(Attrs::ANY_UNDERLINE).union(Attrs::STRIKE).union(Attrs::OVERLINE);

/// In the order of the bits of terminfo's `ncv`.
const NCV_BITS: [Attrs; 7] = [
    Attrs::empty(),
    Attrs::ANY_UNDERLINE,
    Attrs::REVERSE,
    Attrs::BLINK,
    Attrs::DIM,
    Attrs::BOLD,
    Attrs::INVISIBLE,
];

pub struct Reducer {
    /// 0, 8, 16 or 256.
    colors: usize,
    truecolor: bool,
    underline_color: bool,
    attrs: Attrs,
    not_with_color: Attrs,
    /// Whether underlining a character takes steps that the margin would upset.
    plain_margin: bool,
    /// For a host without UTF-8, the characters of its alternate set.
    graphics: Option<FxHashMap<char, u8>>,
}

impl Reducer {
    pub fn new(host: &Host) -> Self {
        let description = &host.description;
        let colors =
            description.number("colors").filter(|_| description.has("setaf") && description.has("setab"));
        let can_end = |attr| {
            description.has("sgr0")
                || [(Attrs::REVERSE, "rmso"), (Attrs::UNDERLINE, "rmul")]
                    .iter()
                    .any(|&(it, cap)| it == attr && description.has(cap))
        };
        // On a terminal with "magic cookies", changing an attribute takes up a cell.
        let has = |&(attr, caps): &(Attrs, &[&str])| {
            caps.iter().any(|cap| description.has(cap))
                && can_end(attr)
                && description.number("xmc").is_none()
        };
        let mut attrs: Attrs = ATTRIBUTES.into_iter().filter(has).map(|(attr, _)| attr).collect();
        attrs.set(Attrs::ANY_UNDERLINE - Attrs::UNDERLINE, description.has("Smulx"));
        attrs.set(Attrs::UNDERLINE, attrs.contains(Attrs::UNDERLINE) || description.has("underlined"));
        let ncv = description.number("ncv").unwrap_or(0);
        Self {
            colors: [256, 16, 8].into_iter().find(|&count| colors >= Some(count)).unwrap_or(0),
            truecolor: host.features.truecolor,
            underline_color: description.has("Setulc"),
            plain_margin: description.has("underlined"),
            attrs,
            not_with_color: NCV_BITS
                .into_iter()
                .enumerate()
                .filter(|(bit, _)| ncv >> bit & 1 != 0)
                .map(|(_, attr)| attr)
                .collect(),
            graphics: (!host.features.utf8).then(|| stand_ins::graphics(host)),
        }
    }

    pub fn reduce(&self, frame: &Frame, defaults: &Palette, size: Size, reduced: &mut Frame) {
        reduced.size = size;
        reduced.cursor =
            frame.cursor.clone().filter(|cursor| cursor.row < size.rows && cursor.cols.start < size.cols);
        reduced.lines.resize_with(size.rows, Line::default);
        let mut last = None;
        let mut style = |style| match last {
            Some((known, reduced)) if known == style => reduced,
            _ => last.insert((style, self.style(style, &frame.palette, defaults))).1,
        };
        let empty = Line::default();
        for (line, out) in frame.lines.iter().chain(std::iter::repeat(&empty)).zip(&mut reduced.lines) {
            let stays = |&&(col, _): &&(usize, String)| {
                self.graphics.is_none()
                    && self.character(line, col, size.cols).is_some()
                    && is_plain(line, col)
            };
            out.marks = line.marks.iter().filter(stays).cloned().collect();
            out.cells.clear();
            for (col, cell) in line.cells.iter().enumerate().take(size.cols) {
                let shown = self.character(line, col, size.cols);
                let (ch, part) = shown.unwrap_or((' ', Part::Whole));
                let mut style = style(cell.style);
                if self.plain_margin && col + 1 == size.cols {
                    style.attrs.remove(Attrs::UNDERLINE);
                }
                if (ch, part) == (' ', Part::Whole)
                    && !style.attrs.intersects(SHOWS_ON_BLANK)
                    && out.marks_at(col).is_empty()
                {
                    style = Style { bg: style.bg, ..Style::DEFAULT };
                }
                out.cells.push(LineCell { ch, part, style });
            }
            out.cells.resize(size.cols, BLANK);
        }
    }

    /// `None` for one that is hidden, or cut by the host's edge.
    fn character(&self, line: &Line, col: usize, cols: usize) -> Option<(char, Part)> {
        let cell = line.cells[col];
        let is_hidden = cell.style.attrs.contains(Attrs::INVISIBLE)
            && !(self.attrs - self.not_with_color).contains(Attrs::INVISIBLE);
        match (cell.part, cell.ch.max(' '), &self.graphics) {
            _ if is_hidden || col >= cols => None,
            (Part::Whole | Part::Gap, ch @ ..='~', _) => Some((ch, Part::Whole)),
            // A host may count a cluster's width its own way, so it gets only the characters that fit.
            (Part::WideTail, _, None) if char_width(line.cells[col - 1].ch) == 1 => {
                let second = line.marks_at(col - 1).chars().next().filter(|&ch| char_width(ch) == 1);
                second.map(|ch| (ch, Part::Whole))
            }
            (Part::WideTail, _, None) => Some(('\0', Part::WideTail)),
            (Part::WideTail, _, Some(_)) => None,
            (Part::WideHead, ch, None) if char_width(ch) == 2 => {
                (col + 1 < cols).then_some((ch, Part::WideHead))
            }
            (_, ch, None) => (char_width(ch) == 1 && !ch.is_control()).then_some((ch, Part::Whole)),
            (_, ch, Some(graphics)) => {
                Some((if graphics.contains_key(&ch) { ch } else { stand_ins::ascii(ch) }, Part::Whole))
            }
        }
    }

    fn style(&self, style: Style, palette: &Palette, defaults: &Palette) -> Style {
        let fg = palette.resolve(style.fg, palette.foreground);
        let bg = palette.resolve(style.bg, palette.background);
        let color = |color: Color, rgb, default| self.color(color, rgb, defaults.resolve(color, default));
        let mut reduced = Style {
            fg: color(style.fg, fg, defaults.foreground),
            bg: color(style.bg, bg, defaults.background),
            underline: if self.underline_color { style.underline } else { Color::DEFAULT },
            attrs: style.attrs,
        };
        if self.colors == 8 {
            let dull = |color: Color| match color.kind() {
                ColorKind::Indexed(index @ 8..) => Color::indexed(index - 8),
                _ => color,
            };
            // Bold is how such a terminal makes a bright colour, but it would brighten a reversed ground.
            if dull(reduced.fg) != reduced.fg && !style.attrs.contains(Attrs::REVERSE) {
                reduced.attrs.insert(Attrs::BOLD);
            }
            (reduced.fg, reduced.bg) = (dull(reduced.fg), dull(reduced.bg));
        }
        // Text must not vanish because two colours have become one.
        if reduced.fg == reduced.bg && fg != bg && (self.colors == 0 || reduced.fg != Color::DEFAULT) {
            let is_dark_on_light = brightness(bg) > brightness(fg);
            match self.colors {
                0 if style.bg != Color::DEFAULT && !style.attrs.contains(Attrs::REVERSE) => {
                    reduced.attrs.set(Attrs::REVERSE, is_dark_on_light || is_vivid(bg))
                }
                8 | 16 => reduced.fg = Color::indexed(if reduced.bg == Color::indexed(0) { 7 } else { 0 }),
                _ => {}
            }
        }
        // A selection or a mode line has to show somehow.
        if reduced.attrs.intersects((Attrs::ANY_UNDERLINE | Attrs::REVERSE) - self.attrs) {
            reduced.attrs = (reduced.attrs - Attrs::ANY_UNDERLINE) | Attrs::UNDERLINE;
        }
        let is_colored = reduced.fg != Color::DEFAULT || reduced.bg != Color::DEFAULT;
        reduced.attrs &= if is_colored { self.attrs - self.not_with_color } else { self.attrs };
        reduced
    }

    /// `rgb` is what `color` is now, and `default` what it was before any program changed the palette.
    fn color(&self, color: Color, rgb: Rgb, default: Rgb) -> Color {
        match color.kind() {
            _ if self.colors == 0 => Color::DEFAULT,
            ColorKind::Default if rgb == default => color,
            ColorKind::Indexed(index) if rgb == default && usize::from(index) < self.colors.max(16) => color,
            _ if self.truecolor => Color::rgb(rgb),
            _ if self.colors == 256 => Color::indexed(colors::nearest_of_256(rgb)),
            _ => Color::indexed(colors::nearest_of_16(rgb)),
        }
    }
}

/// Whether every host gives the character at `col`, with its marks, the same width.
fn is_plain(line: &Line, col: usize) -> bool {
    let cell = line.cells[col];
    let width = if line.scale == Scale::Single { line.char_cols(col).len() } else { char_width(cell.ch) };
    is_plain_cluster(cell.ch, line.marks_at(col), width)
}

/// A ground of a real colour marks something, as a status line's does. A dark grey one is only a theme.
fn is_vivid(rgb: Rgb) -> bool {
    !colors::nearest_of_16(rgb).is_multiple_of(8)
}
