//! Another terminal's file as a theme.

use std::path::{Path, PathBuf};

use super::colors::{Colors, Slot};
use super::format::Format;
use super::load;
use super::setting::Problem;
use crate::config::paths::{self, FileError};
use crate::config::text;
use crate::config::themes::{Rgb, Scheme, Theme};

/// Why a file is no theme. Each message completes a sentence that starts with the option's name.
#[derive(Debug, thiserror::Error)]
pub enum ThemeError {
    #[error("names {}, which cannot be read: {source}", .path.display())]
    Unreadable { path: PathBuf, source: FileError },
    #[error("names {}, which has no colours in the format of Alacritty, kitty, Ghostty, foot or Xresources", .path.display())]
    NoColors { path: PathBuf },
    /// The message is kept as text, since a place cannot go to another thread.
    #[error("names a theme with a mistake: {0}")]
    Mistake(String),
}

impl From<Problem> for ThemeError {
    fn from(problem: Problem) -> Self {
        Self::Mistake(problem.to_string())
    }
}

/// Reads the theme for a scheme. Each file on which the outcome depends is added to `files`.
pub fn read(path: &Path, scheme: Scheme, files: &mut Vec<PathBuf>) -> Result<Theme, ThemeError> {
    files.push(path.into());
    let bytes =
        paths::read_regular(path).map_err(|source| ThemeError::Unreadable { path: path.into(), source })?;
    let text = text::decode(&bytes);
    let no_colors = || ThemeError::NoColors { path: path.into() };
    let format = Format::of_text(&text).ok_or_else(no_colors)?;

    let contents = load::load(format, path, &text, Some(scheme));
    files.extend(contents.includes);
    if let Some(problem) = contents.problems.into_iter().next() {
        return Err(problem.into());
    }
    let mut colors = Colors::default();
    for setting in contents.settings {
        colors.take(format, &setting).map_err(|fault| Problem { place: setting.place, fault })?;
    }
    if colors.0.is_empty() { Err(no_colors()) } else { Ok(complete(&colors, scheme)) }
}

/// The cursor and the selection follow from the file's own text and background. Any other colour that it
/// lacks comes from the default theme that suits those.
fn complete(colors: &Colors, scheme: Scheme) -> Theme {
    let get = |slot| colors.0.get(&slot).copied();
    let scheme = Scheme::suiting(get(Slot::Foreground), get(Slot::Background)).unwrap_or(scheme);
    let mut theme = scheme.default_theme();
    theme.foreground = get(Slot::Foreground).unwrap_or(theme.foreground);
    theme.background = get(Slot::Background).unwrap_or(theme.background);
    theme.cursor = get(Slot::Cursor).unwrap_or(theme.foreground);
    theme.cursor_text = get(Slot::CursorText);
    theme.selection = get(Slot::Selection).unwrap_or(tinted(theme.background, theme.foreground));
    // A colour for the text suits only the background that it was chosen for.
    theme.selection_text = get(Slot::Selection).and(get(Slot::SelectionText));
    for (&slot, &color) in &colors.0 {
        if let Slot::Palette(index) = slot {
            theme.set_palette_entry(index, color);
        }
    }
    theme
}

/// Three parts of the background to one of the foreground.
fn tinted(background: Rgb, foreground: Rgb) -> Rgb {
    std::array::from_fn(|index| ((3 * u16::from(background[index]) + u16::from(foreground[index])) / 4) as u8)
}
