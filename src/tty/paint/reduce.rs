//! A frame as the host can show it: its size, its colours, its attributes and its characters.

use rustc_hash::FxHashMap;

use super::pen::{ATTRIBUTE_ENDS, ATTRIBUTES};
use super::{colors, substitutes};
use crate::emulator::{
    Attrs, Color, ColorKind, Line, LineCell, Palette, Part, Rgb, Scale, Size, Style, Tag, brightness,
    char_width, is_plain_cluster,
};
use crate::frame::Frame;
use crate::tty::Host;
use crate::tty::description::Description;

pub const BLANK: LineCell = LineCell { ch: ' ', part: Part::Whole, style: Style::DEFAULT };
/// These attributes can be seen on a cell that has no character.
pub const SHOWS_ON_BLANK: Attrs =
    Attrs::REVERSE.union(Attrs::ANY_UNDERLINE).union(Attrs::STRIKE).union(Attrs::OVERLINE);

/// The attributes, in the order of the bits of terminfo's `ncv`.
const NCV_BITS: [Attrs; 7] = [
    Attrs::empty(),
    Attrs::ANY_UNDERLINE,
    Attrs::REVERSE,
    Attrs::BLINK,
    Attrs::DIM,
    Attrs::BOLD,
    Attrs::INVISIBLE,
];

/// Reduces a frame to what a host can show. It owns the limits that it has read from the host's description.
pub struct Reducer {
    /// The host has 0, 8, 16 or 256 indexed colours.
    colors: usize,
    truecolor: bool,
    underline_color: bool,
    links: bool,
    attrs: Attrs,
    /// The host cannot combine these attributes with a colour.
    not_with_color: Attrs,
    /// Whether the last column goes without an underline. Underlining one character at a time takes steps
    /// that the margin would upset.
    plain_last_column: bool,
    /// For a host without UTF-8, the characters of its alternate set.
    graphics: Option<FxHashMap<char, u8>>,
}

/// The last style that was reduced. Neighbouring cells mostly share one.
#[derive(Clone, Copy)]
struct CachedStyle {
    original: Style,
    reduced: Style,
}

impl Reducer {
    pub fn new(host: &Host) -> Self {
        let description = &host.description;
        Self {
            colors: color_count(description),
            truecolor: host.features.truecolor,
            underline_color: description.has("Setulc"),
            links: host.features.links,
            attrs: supported_attributes(description),
            not_with_color: attributes_without_color(description),
            plain_last_column: description.has("underlined"),
            graphics: (!host.features.utf8).then(|| substitutes::graphics(host)),
        }
    }

    /// Writes into `reduced`, which gets exactly the host's `size`.
    pub fn reduce(&self, frame: &Frame, defaults: &Palette, size: Size, reduced: &mut Frame) {
        reduced.size = size;
        reduced.cursor =
            frame.cursor.clone().filter(|cursor| cursor.row < size.rows && cursor.cols.start < size.cols);
        reduced.lines.resize_with(size.rows, Line::default);
        let mut cached: Option<CachedStyle> = None;
        let empty = Line::default();
        for (line, out) in frame.lines.iter().chain(std::iter::repeat(&empty)).zip(&mut reduced.lines) {
            let kept_marks = line.marks.iter().filter(|(col, _)| self.keeps_marks(line, *col, size.cols));
            out.marks = kept_marks.cloned().collect();
            out.cells.clear();
            for (col, cell) in line.cells.iter().enumerate().take(size.cols) {
                let (ch, part) = self.character(line, col, size.cols).unwrap_or((' ', Part::Whole));
                let mut style = match cached {
                    Some(cached) if cached.original == cell.style => cached.reduced,
                    _ => {
                        let style = self.style(cell.style, &frame.palette, defaults);
                        cached = Some(CachedStyle { original: cell.style, reduced: style });
                        style
                    }
                };
                if self.plain_last_column && col + 1 == size.cols {
                    style.attrs.remove(Attrs::UNDERLINE);
                }
                // Blanks that look the same must compare equal.
                let is_blank = ch == ' '
                    && part == Part::Whole
                    && !style.attrs.intersects(SHOWS_ON_BLANK)
                    && style.tag() == Tag::NONE
                    && out.marks_at(col).is_empty();
                if is_blank {
                    style = Style { bg: style.bg, ..Style::DEFAULT };
                }
                out.cells.push(LineCell { ch, part, style });
            }
            out.cells.resize(size.cols, BLANK);
        }
    }

    /// Whether the host is sent the combining marks of the character at `col`.
    fn keeps_marks(&self, line: &Line, col: usize, cols: usize) -> bool {
        self.graphics.is_none() && self.character(line, col, cols).is_some() && has_agreed_width(line, col)
    }

    /// What the host shows at `col`, or `None` for a character that is hidden or cut by the host's edge.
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
                Some((if graphics.contains_key(&ch) { ch } else { substitutes::ascii(ch) }, Part::Whole))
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
            // Bold is how such a terminal makes a bright colour, but it would brighten a reversed background.
            if without_brightness(reduced.fg) != reduced.fg && !style.attrs.contains(Attrs::REVERSE) {
                reduced.attrs.insert(Attrs::BOLD);
            }
            reduced.fg = without_brightness(reduced.fg);
            reduced.bg = without_brightness(reduced.bg);
        }
        // Text must not vanish because two colours have become one.
        if reduced.fg == reduced.bg && fg != bg && (self.colors == 0 || reduced.fg != Color::DEFAULT) {
            let is_dark_on_light = brightness(bg) > brightness(fg);
            match self.colors {
                0 if style.bg != Color::DEFAULT && !style.attrs.contains(Attrs::REVERSE) => {
                    reduced.attrs.set(Attrs::REVERSE, is_dark_on_light || is_vivid(bg));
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
        reduced.with_tag(if self.links { style.tag() } else { Tag::NONE })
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

fn color_count(description: &Description) -> usize {
    if !description.has("setaf") || !description.has("setab") {
        return 0;
    }
    let colors = description.number("colors").unwrap_or(0);
    [256, 16, 8].into_iter().find(|&count| colors >= count).unwrap_or(0)
}

/// The attributes that the host can both start and end.
fn supported_attributes(description: &Description) -> Attrs {
    let mut attrs = Attrs::empty();
    // On a terminal with "magic cookies", changing an attribute takes up a cell.
    if description.number("xmc").is_none() {
        for (attr, starts) in ATTRIBUTES {
            let can_start = starts.iter().any(|cap| description.has(cap));
            let can_end = description.has("sgr0")
                || ATTRIBUTE_ENDS.iter().any(|&(ended, cap)| ended == attr && description.has(cap));
            attrs.set(attr, can_start && can_end);
        }
    }
    attrs.set(Attrs::ANY_UNDERLINE - Attrs::UNDERLINE, description.has("Smulx"));
    if description.has("underlined") {
        attrs.insert(Attrs::UNDERLINE);
    }
    attrs
}

fn attributes_without_color(description: &Description) -> Attrs {
    let ncv = description.number("ncv").unwrap_or(0);
    NCV_BITS.into_iter().enumerate().filter(|(bit, _)| ncv >> bit & 1 != 0).map(|(_, attr)| attr).collect()
}

/// Turns each of the bright eight colours into its normal one.
fn without_brightness(color: Color) -> Color {
    match color.kind() {
        ColorKind::Indexed(index @ 8..) => Color::indexed(index - 8),
        _ => color,
    }
}

/// Whether every host gives the character at `col`, with its marks, the same width.
fn has_agreed_width(line: &Line, col: usize) -> bool {
    let cell = line.cells[col];
    let width = if line.scale == Scale::Single { line.char_cols(col).len() } else { char_width(cell.ch) };
    is_plain_cluster(cell.ch, line.marks_at(col), width)
}

/// A background of a real colour marks something, as a status line's does. A dark grey one is only a theme.
fn is_vivid(rgb: Rgb) -> bool {
    !colors::nearest_of_16(rgb).is_multiple_of(8)
}
