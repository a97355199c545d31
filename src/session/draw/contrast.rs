//! Keeping text readable on whatever is behind it.

use std::sync::LazyLock;

use super::mix;
use crate::emulator::{Attrs, Color, ColorKind, Line, Palette, Rgb, Style};

/// Text with less contrast than this is hard to read.
const READABLE: f32 = 3.0;
/// Such text is given this much, which WCAG asks of small text.
const COMFORTABLE: f32 = 4.5;
/// A selection with less contrast to the background cannot be seen.
const VISIBLE: f32 = 1.1;

fn luminance([red, green, blue]: Rgb) -> f32 {
    static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
        std::array::from_fn(|level| {
            csscolorparser::Color::from_rgba8(level as u8, 0, 0, 255).to_linear_rgba()[0]
        })
    });
    let linear = |level: u8| LINEAR[usize::from(level)];
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
}

/// As WCAG defines it, from 1 to 21.
pub fn contrast(first: Rgb, second: Rgb) -> f32 {
    let ratio = (luminance(first) + 0.05) / (luminance(second) + 0.05);
    ratio.max(1.0 / ratio)
}

/// Moves `text` towards white or black, no further than it takes to have the `wanted` contrast.
fn with_contrast(text: Rgb, background: Rgb, wanted: f32) -> Rgb {
    if contrast(text, background) >= wanted {
        return text;
    }
    // Light text stays light if it can.
    let [near, far] =
        if luminance(text) >= luminance(background) { [[255; 3], [0; 3]] } else { [[0; 3], [255; 3]] };
    let goal = if contrast(near, background) >= wanted.min(contrast(far, background)) { near } else { far };
    let mut shares = 0.0..1.0;
    for _ in 0..8 {
        let middle = f32::midpoint(shares.start, shares.end);
        if contrast(mix(text, goal, middle), background) >= wanted {
            shares.end = middle;
        } else {
            shares.start = middle;
        }
    }
    mix(text, goal, shares.end)
}

/// `text`, unless that would be hard to read on `background`.
pub fn readable(text: Rgb, background: Rgb) -> Rgb {
    if contrast(text, background) >= READABLE { text } else { with_contrast(text, background, COMFORTABLE) }
}

/// Gives a cell the colours of selected text. They follow from the palette in force, which a program may have
/// changed in part.
pub fn select(style: &mut Style, palette: &Palette) {
    let chosen = palette.selection.filter(|&color| contrast(color, palette.background) >= VISIBLE);
    let background = chosen
        .unwrap_or_else(|| mix(palette.background, readable(palette.foreground, palette.background), 0.3));
    // Text that had its own background was coloured to be read on that background.
    if style.attrs.contains(Attrs::REVERSE) || style.bg != Color::DEFAULT {
        style.fg = Color::DEFAULT;
    }
    let own = palette.resolve(style.fg, palette.foreground);
    let text = readable(palette.selection_text.unwrap_or(own), background);
    if text != own {
        style.fg = Color::rgb(text);
    }
    style.bg = Color::rgb(background);
    style.attrs.remove(Attrs::REVERSE | Attrs::DIM);
}

/// Which colours are sure to look as the palette says. A host has its own first sixteen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KnownColors {
    All,
    FixedAndDefault,
    Fixed,
}

impl KnownColors {
    fn include(self, color: Color) -> bool {
        match color.kind() {
            ColorKind::Default => self != Self::Fixed,
            ColorKind::Indexed(..16) => self == Self::All,
            ColorKind::Indexed(_) | ColorKind::Rgb(_) => true,
        }
    }
}

/// Blocks and powerline marks are drawn to match the colour beside them.
fn is_picture(ch: char) -> bool {
    matches!(ch, '\u{2580}'..='\u{259f}' | '\u{e0b0}'..='\u{e0d7}' | '\u{1cd00}'..='\u{1cde5}' | '\u{1ce90}'..='\u{1ceaf}' | '\u{1fb00}'..='\u{1fbaf}' | '\u{1fbe4}'..='\u{1fbef}')
}

/// Applies `colors.minimum-contrast` to a line.
pub fn raise_to_minimum(line: &mut Line, palette: &Palette, minimum: f32, known: KnownColors) {
    for run in line.cells.chunk_by_mut(|left, right| left.style == right.style) {
        let style = run[0].style;
        if !known.include(style.fg) || !known.include(style.bg) {
            continue;
        }
        let Some(raised) = raised(style, palette, minimum) else { continue };
        for cell in run.iter_mut().filter(|cell| !is_picture(cell.ch)) {
            cell.style = raised;
        }
    }
}

/// Returns `None` if the style has enough contrast.
fn raised(mut style: Style, palette: &Palette, minimum: f32) -> Option<Style> {
    let (text, background) = palette.shown_colors(style);
    let wanted = with_contrast(text, background, minimum);
    if wanted == text {
        return None;
    }
    style.attrs.remove(Attrs::DIM);
    if style.attrs.contains(Attrs::REVERSE) {
        style.bg = Color::rgb(wanted);
    } else {
        style.fg = Color::rgb(wanted);
    }
    Some(style)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_colours_give_a_visible_and_readable_selection() {
        let mut rng = fastrand::Rng::with_seed(16);
        for _ in 0..2000 {
            let mut color = || [rng.u8(..), rng.u8(..), rng.u8(..)];
            let mut palette = Palette::new([color(); 16], color(), color(), color());
            palette.selection = Some(color()).filter(|[red, ..]| red % 4 != 0).or(Some(palette.background));
            palette.selection_text = Some(color()).filter(|[red, ..]| red % 2 == 0);
            let mut style = Style { fg: Color::rgb(color()), attrs: Attrs::DIM, ..Style::DEFAULT };
            select(&mut style, &palette);
            let (text, background) = palette.shown_colors(style);
            assert!(contrast(text, background) >= 3.0, "{text:?} on {background:?}");
            assert!(contrast(background, palette.background) >= 1.05, "{background:?} in {palette:?}");
        }
    }

    #[test]
    fn contrast_is_raised_just_far_enough() {
        let mut rng = fastrand::Rng::with_seed(16);
        for _ in 0..2000 {
            let [text, background] = [(); 2].map(|()| [rng.u8(..), rng.u8(..), rng.u8(..)]);
            let after = contrast(with_contrast(text, background, 4.5), background);
            assert!(
                (4.5..contrast(text, background).max(4.5) + 0.25).contains(&after),
                "{text:?} on {background:?}"
            );
        }
        assert_eq!(with_contrast([90; 3], [80; 3], 21.0), [255; 3]);
        assert_eq!(with_contrast([210; 3], [200; 3], 21.0), [0; 3]);
    }
}
