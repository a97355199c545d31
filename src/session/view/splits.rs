//! Showing which pane of a tab has the keyboard: dividers, fading, and the badge of a zoom.

use crate::config::Theme;
use crate::emulator::{Attrs, Color, ColorKind, LineCell, Palette, Style};
use crate::frame::{Area, Frame};
use crate::protocol::ClientKind;
use crate::session::draw::{cells, mix};
use crate::session::tab::{Axis, Divider};

/// How the dividers of one frame look.
pub struct DividerLook {
    plain: Style,
    /// The style of the cells around the focused pane.
    accent: Style,
    focused: Area,
    /// A lone divider is around both of its panes, so where neither is faded it has to point at one.
    has_arrows: bool,
}

impl DividerLook {
    pub fn new(theme: &Theme, client_kind: ClientKind, focused: Area, has_arrows: bool) -> Self {
        let plain = match client_kind {
            ClientKind::Window => {
                Style { fg: Color::rgb(mix(theme.background, theme.foreground, 0.25)), ..Style::DEFAULT }
            }
            ClientKind::Tty => Style { attrs: Attrs::DIM, ..Style::DEFAULT },
        };
        let accent = Style { fg: Color::rgb(theme.cursor), attrs: Attrs::BOLD, ..Style::DEFAULT };
        Self { plain, accent, focused, has_arrows }
    }

    fn style_at(&self, col: usize, row: usize) -> Style {
        let is_near = |extent: std::ops::Range<usize>, at: usize| at + 1 >= extent.start && at <= extent.end;
        let is_around = is_near(self.focused.cols(), col) && is_near(self.focused.rows(), row);
        if is_around { self.accent } else { self.plain }
    }

    /// The place along a divider at which it points at the focused pane, and the arrow.
    fn arrow(&self, divider: &Divider) -> Option<(usize, char)> {
        let side = divider.axis.other().extent(self.focused);
        let middle = side.start.midpoint(side.end - 1);
        if !self.has_arrows || !divider.axis.other().extent(divider.area).contains(&middle) {
            return None;
        }
        let (back, forth) = if divider.axis == Axis::Horizontal { ('◀', '▶') } else { ('▲', '▼') };
        let at = divider.axis.extent(divider.area).start;
        let pane = divider.axis.extent(self.focused);
        if pane.end == at { Some((middle, back)) } else { (pane.start == at + 1).then_some((middle, forth)) }
    }

    /// Draws one of `all` the dividers of a tab.
    pub fn draw(&self, divider: &Divider, all: &[Divider], palette: &Palette) -> Frame {
        let Divider { area, axis, .. } = *divider;
        let along = axis.other().extent(area);
        let across = axis.extent(area);
        // Each cell gets 1 if another divider joins it from before, and 2 if one does from after.
        let mut joins = vec![0; along.len()];
        for other in all.iter().filter(|other| other.axis != axis) {
            let place = other.axis.extent(other.area).start;
            let reach = axis.extent(other.area);
            if along.contains(&place) {
                joins[place - along.start] |=
                    usize::from(reach.end == across.start) + 2 * usize::from(reach.start == across.end);
            }
        }
        let shapes = if axis == Axis::Horizontal {
            ['│', '┤', '├', '┼']
        } else {
            ['─', '┴', '┬', '┼']
        };
        let arrow = self.arrow(divider);

        let mut frame = Frame::blank(area.size, palette.clone());
        for (offset, join) in joins.into_iter().enumerate() {
            let (col, row) = if axis == Axis::Horizontal { (0, offset) } else { (offset, 0) };
            let ch = match arrow {
                Some((place, arrow)) if place == along.start + offset => arrow,
                _ => shapes[join],
            };
            frame.lines[row].put(col, ch, self.style_at(area.col + col, area.row + row));
        }
        frame
    }
}

/// Moves every colour of a frame `share` of the way to its background.
pub fn fade(frame: &mut Frame, share: f32) {
    let Frame { palette, lines, .. } = frame;
    let background = palette.background;
    for color in palette.indexed.iter_mut().chain([&mut palette.foreground]) {
        *color = mix(*color, background, share);
    }
    for cell in lines.iter_mut().flat_map(|line| &mut line.cells) {
        for color in [&mut cell.style.fg, &mut cell.style.bg, &mut cell.style.underline] {
            if let ColorKind::Rgb(rgb) = color.kind() {
                *color = Color::rgb(mix(rgb, background, share));
            }
        }
    }
}

/// Says in a zoomed pane's top right corner that there are others, unless that would hide anything.
pub fn draw_zoom_badge(frame: &mut Frame, style: Style) {
    const BADGE: &str = " zoomed ";
    let cols = frame.size.cols;
    let Some(start) = cols.checked_sub(BADGE.len()) else { return };
    let has_cursor = frame.cursor.as_ref().is_some_and(|cursor| cursor.row == 0 && cursor.cols.end > start);
    let line = &mut frame.lines[0];
    let is_blank = |cell: &LineCell| cell.ch <= ' ';
    if !has_cursor && line.tiles.is_empty() && line.cells[line.char_cols(start).start..].iter().all(is_blank)
    {
        cells::put(line, start..cols, BADGE, style);
    }
}
