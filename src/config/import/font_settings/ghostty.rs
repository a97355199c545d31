//! Ghostty's settings for fonts.

use super::spacing::{self, Side};
use crate::config::import::draft::Draft;
use crate::config::import::fonts::{Fonts, Style};
use crate::config::import::skip::{Carried, Skip};
use crate::config::import::values::number;

pub fn carry(name: &str, text: &str, draft: &mut Draft) -> Carried {
    let fonts = &mut draft.fonts;
    match name {
        "font-size" => fonts.set_size(number(text)?),
        "font-family" | "font-family-bold" | "font-family-italic" | "font-family-bold-italic" => {
            carry_family(Style::of(name), text, fonts)
        }
        "font-style" | "font-style-bold" | "font-style-italic" | "font-style-bold-italic" => match text {
            "default" => Ok(()),
            "false" => fonts.switch_off(Style::of(name)),
            _ => fonts.set_style(Style::of(name), text),
        },
        "font-codepoint-map" => fonts.add_fallback_for_range(text.split_once('=').ok_or(Skip::Value)?.1),
        "font-feature" => fonts.add_features(text.split(',').map(str::trim).filter(|it| !it.is_empty())),
        "adjust-cell-width" => carry_spacing(Side::Width, text, draft),
        "adjust-cell-height" => carry_spacing(Side::Height, text, draft),
        "freetype-load-flags" => carry_flags(text, fonts),
        _ => Err(Skip::Setting),
    }
}

/// Each style has a list, in which every family after the first is a fallback.
fn carry_family(style: Style, family: &str, fonts: &mut Fonts) -> Carried {
    if fonts.family(style).is_none() { fonts.set_family(style, family) } else { fonts.add_fallback(family) }
}

/// Both a percentage and a number of pixels are added to the font's own size.
fn carry_spacing(side: Side, text: &str, draft: &mut Draft) -> Carried {
    match text.strip_suffix('%') {
        Some(percent) => spacing::set_percent(side, 100.0 + number(percent)?, draft),
        None => spacing::add_pixels(side, number(text)?, draft),
    }
}

fn carry_flags(text: &str, fonts: &mut Fonts) -> Carried {
    let mut outcome = Ok(());
    for flag in text.split(',').map(str::trim) {
        let is_on = !flag.starts_with("no-");
        match flag.trim_start_matches("no-") {
            "hinting" => fonts.is_hinted = Some(is_on),
            "light" => fonts.hint_style = Some(if is_on { "slight" } else { "full" }),
            "monochrome" => fonts.antialias = Some(!is_on),
            // This switches every flag off.
            "false" => fonts.is_hinted = Some(false),
            _ => outcome = Err(Skip::Other(format!("Keycap has nothing for `{flag}`"))),
        }
    }
    outcome
}
