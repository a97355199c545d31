//! How Keycap's own text looks.

use super::contrast::readable;
use crate::config::Theme;
use crate::emulator::{Attrs, Color, Rgb, Style};
use crate::protocol::ClientKind;

pub const NOTICE: Style = reversed([255, 255, 255], [150, 32, 40]);

/// The style is made with reverse video, so that it still stands out on a host without colours.
pub const fn reversed(text: Rgb, background: Rgb) -> Style {
    Style { fg: Color::rgb(background), bg: Color::rgb(text), attrs: Attrs::REVERSE, ..Style::DEFAULT }
}

/// The colour that is `share` of the way from one to the other.
pub fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|channel| {
        (f32::from(from[channel]) * (1.0 - share) + f32::from(to[channel]) * share).round() as u8
    })
}

/// Text on the cursor's colour, which marks what stands out.
pub fn on_cursor_color(theme: &Theme) -> Style {
    reversed(readable(theme.cursor_text.unwrap_or(theme.background), theme.cursor), theme.cursor)
}

/// The styles of headings, panels and marks, made from a theme for one kind of client.
pub struct UiStyles {
    pub heading: Style,
    pub panel: Style,
    /// The style of a label, a match or an arrow.
    pub mark: Style,
    pub current_line: Style,
}

impl UiStyles {
    pub fn new(theme: &Theme, client_kind: ClientKind) -> Self {
        Self {
            heading: reversed(theme.background, theme.foreground),
            panel: reversed(
                readable(theme.selection_text.unwrap_or(theme.foreground), theme.selection),
                theme.selection,
            ),
            mark: on_cursor_color(theme),
            current_line: match client_kind {
                // It has to differ from the selection, which can lie on it.
                ClientKind::Window => {
                    Style { bg: Color::rgb(mix(theme.background, theme.cursor, 0.14)), ..Style::DEFAULT }
                }
                ClientKind::Tty => Style { attrs: Attrs::BOLD, ..Style::DEFAULT },
            },
        }
    }
}
