//! kitty's settings for fonts.

use super::spacing::{self, Side};
use crate::config::import::draft::Draft;
use crate::config::import::fonts::{Fonts, Style, squeezed};
use crate::config::import::skip::{Carried, Skip};
use crate::config::import::values::{self, already, number};

pub fn carry(name: &str, text: &str, draft: &mut Draft) -> Carried {
    let (first_word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let rest = rest.trim();
    match (name, first_word) {
        ("font_size", _) => draft.fonts.set_size(number(text)?),
        ("font_family" | "bold_font" | "italic_font" | "bold_italic_font", _) => {
            carry_face(Style::of(name), text, &mut draft.fonts)
        }
        ("symbol_map", _) => draft.fonts.add_fallback_for_range(rest),
        ("font_features", "none") => Ok(()),
        ("font_features", face) => carry_features(face, rest, &mut draft.fonts),
        ("disable_ligatures", _) => draft.set("font.ligatures", text != "always"),
        ("modify_font", "cell_width") => carry_spacing(Side::Width, rest, draft),
        ("modify_font", "cell_height") => carry_spacing(Side::Height, rest, draft),
        ("adjust_column_width", _) => carry_old_spacing(Side::Width, text, draft),
        ("adjust_line_height", _) => carry_old_spacing(Side::Height, text, draft),
        ("adjust_baseline", _) => already(text == "0"),
        _ => Err(Skip::Setting),
    }
}

/// Reads a font's name. Newer releases also take `family="Name" style=Light features="+zero"`.
fn carry_face(style: Style, text: &str, fonts: &mut Fonts) -> Carried {
    if text == "auto" {
        return Ok(());
    }
    if !text.contains('=') {
        return fonts.set_family(style, text.trim_matches(['"', '\'']));
    }
    let mut outcome = Ok(());
    for word in values::command_line(text)? {
        let carried = match word.split_once('=') {
            Some(("family" | "full_name" | "system", name)) => fonts.set_family(style, name),
            Some(("style", name)) => fonts.set_style(style, name),
            Some(("features", list)) if style == Style::Regular => {
                fonts.add_features(list.split_whitespace())
            }
            Some(("features", list)) => fonts.check_features(list.split_whitespace()),
            _ => Err(Skip::Other(format!("Keycap has nothing for `{word}`"))),
        };
        outcome = outcome.and(carried);
    }
    outcome
}

/// `face` is a PostScript name, such as `FiraCodeNF-Reg`. It may shorten all but the start of its family's name.
fn carry_features(face: &str, list: &str, fonts: &mut Fonts) -> Carried {
    let family = fonts.family(Style::Regular).filter(|&family| family != "monospace").unwrap_or_default();
    let start = squeezed(family.split_whitespace().next().unwrap_or_default());
    if Style::of(face) == Style::Regular && squeezed(face).starts_with(&start) {
        fonts.add_features(list.split_whitespace())
    } else {
        fonts.check_features(list.split_whitespace())
    }
}

/// A percentage is of the font's own size, and a length is added to it.
fn carry_spacing(side: Side, text: &str, draft: &mut Draft) -> Carried {
    match text.strip_suffix('%').map(number).transpose()? {
        // kitty takes any zero to ask for no change.
        Some(0.0) => Ok(()),
        Some(percent) => spacing::set_percent(side, percent, draft),
        None => spacing::add_length(side, text, draft),
    }
}

/// Under the older names, a bare number is in pixels.
fn carry_old_spacing(side: Side, text: &str, draft: &mut Draft) -> Carried {
    if text.ends_with('%') {
        carry_spacing(side, text, draft)
    } else {
        spacing::add_pixels(side, number(text)?, draft)
    }
}
