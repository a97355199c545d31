//! Which of another terminal's settings are colours, and how it writes them.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::format::Format;
use super::setting::{Fault, Setting};
use crate::config::themes::{self, Rgb};

/// X's own list of the names of colours.
const X_COLOR_NAMES: &str = "/usr/share/X11/rgb.txt";
/// These stand for a colour of the cell, which is also what Keycap uses when a theme has none.
const CELL_COLORS: [&str; 9] = [
    "",
    "none",
    "background",
    "cellforeground",
    "cellbackground",
    "cell-foreground",
    "cell-background",
    "xtdefaultforeground",
    "xtdefaultbackground",
];

/// One colour of a theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Foreground,
    Background,
    Cursor,
    CursorText,
    Selection,
    SelectionText,
    Palette(u8),
}

/// The colours that a file has set so far.
#[derive(Default)]
pub struct Colors(pub BTreeMap<Slot, Rgb>);

impl Colors {
    /// Returns whether the setting is one of a theme's colours.
    pub fn take(&mut self, format: Format, setting: &Setting) -> Result<bool, Fault> {
        if format == Format::Ghostty && setting.name == "palette" && setting.text().is_empty() {
            self.0.retain(|slot, _| !matches!(slot, Slot::Palette(_)));
            return Ok(true);
        }
        let entries = entries(format, setting);
        let is_numbered = ["palette", "colors.indexed_colors"].contains(&setting.name.as_str());
        if is_numbered && entries.is_empty() && !setting.value.to_string().is_empty() {
            return Err(Fault::NotAnEntry { name: setting.name.clone(), value: setting.value.to_string() });
        }
        for &(slot, written) in &entries {
            if CELL_COLORS.contains(&written.to_lowercase().as_str()) {
                self.0.remove(&slot);
                continue;
            }
            // People add comments where their terminal has none.
            let color = parse(written).or_else(|| parse(written.split_whitespace().next()?));
            let not_a_color = || Fault::NotAColor { name: setting.name.clone(), value: written.into() };
            self.0.insert(slot, color.ok_or_else(not_a_color)?);
        }
        Ok(!entries.is_empty())
    }
}

/// The colours that a setting gives, as they are written.
fn entries(format: Format, setting: &Setting) -> Vec<(Slot, &str)> {
    let name = setting.name.as_str();
    let text = setting.text();
    let entry = match (format, name) {
        (Format::Foot, "colors.cursor" | "cursor.color") => {
            let (under, cursor) = text.split_once(char::is_whitespace).unwrap_or(("", text));
            return vec![(Slot::CursorText, under), (Slot::Cursor, cursor.trim())];
        }
        (Format::Ghostty, "palette") => {
            text.split_once('=').and_then(|(index, color)| Some((numbered(index.trim())?, color.trim())))
        }
        (Format::Alacritty, "colors.indexed_colors") => {
            let index = setting.value.field("index").and_then(|index| numbered(index.text()));
            index.zip(setting.value.field("color").map(|color| color.text()))
        }
        (Format::Alacritty, _) => alacritty_slot(name).map(|slot| (slot, text)),
        (Format::Kitty, _) => kitty_slot(name).map(|slot| (slot, text)),
        (Format::Ghostty, _) => ghostty_slot(name).map(|slot| (slot, text)),
        (Format::Foot, _) => foot_slot(name).map(|slot| (slot, text)),
        (Format::Xresources, _) => resource_slot(&name.to_lowercase()).map(|slot| (slot, text)),
    };
    Vec::from_iter(entry)
}

fn numbered(digits: &str) -> Option<Slot> {
    let index = match digits.strip_prefix("0x") {
        Some(hex) => u8::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    index.ok().map(Slot::Palette)
}

fn alacritty_slot(name: &str) -> Option<Slot> {
    Some(match name.strip_prefix("colors.")?.split_once('.')? {
        ("primary", "foreground") => Slot::Foreground,
        ("primary", "background") => Slot::Background,
        ("cursor", "cursor" | "background") => Slot::Cursor,
        ("cursor", "text" | "foreground") => Slot::CursorText,
        ("selection", "background") => Slot::Selection,
        ("selection", "text" | "foreground") => Slot::SelectionText,
        ("normal", hue) => Slot::Palette(themes::palette_index(hue)?),
        ("bright", hue) => Slot::Palette(themes::palette_index(&format!("bright-{hue}"))?),
        _ => return None,
    })
}

fn kitty_slot(name: &str) -> Option<Slot> {
    Some(match name {
        "foreground" => Slot::Foreground,
        "background" => Slot::Background,
        "cursor" => Slot::Cursor,
        "cursor_text_color" => Slot::CursorText,
        "selection_background" => Slot::Selection,
        "selection_foreground" => Slot::SelectionText,
        _ => return numbered(name.strip_prefix("color")?),
    })
}

fn ghostty_slot(name: &str) -> Option<Slot> {
    Some(match name {
        "foreground" => Slot::Foreground,
        "background" => Slot::Background,
        "cursor-color" => Slot::Cursor,
        "cursor-text" => Slot::CursorText,
        "selection-background" => Slot::Selection,
        "selection-foreground" => Slot::SelectionText,
        _ => return None,
    })
}

fn foot_slot(name: &str) -> Option<Slot> {
    let name = name.strip_prefix("colors.")?;
    let hue = |start| name.strip_prefix(start)?.parse::<u8>().ok().filter(|&index| index < 8);
    Some(match name {
        "foreground" => Slot::Foreground,
        "background" => Slot::Background,
        "selection-background" => Slot::Selection,
        "selection-foreground" => Slot::SelectionText,
        _ if let Some(index) = hue("regular") => Slot::Palette(index),
        _ if let Some(index) = hue("bright") => Slot::Palette(index + 8),
        _ => return numbered(name),
    })
}

fn resource_slot(name: &str) -> Option<Slot> {
    Some(match name {
        "foreground" => Slot::Foreground,
        "background" => Slot::Background,
        "cursorcolor" => Slot::Cursor,
        "cursorcolor2" => Slot::CursorText,
        "highlightcolor" => Slot::Selection,
        "highlighttextcolor" => Slot::SelectionText,
        _ => return numbered(name.strip_prefix("color")?),
    })
}

/// Reads `#rrggbb`, `0xrrggbb`, `rrggbb`, `#rgb`, X's `rgb:r/g/b` and names. It drops an opacity, such as the
/// `[90]` that rxvt takes before a colour.
fn parse(text: &str) -> Option<Rgb> {
    let text = text.trim_matches(['"', '\'']).to_lowercase();
    let text =
        text.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(&*text, |(_, color)| color);
    if let Some(("rgb" | "rgba", channels)) = text.split_once(':') {
        let channels: Option<Vec<u8>> = channels.split('/').take(3).map(channel).collect();
        return channels?.try_into().ok();
    }
    let digits = text.strip_prefix('#').or(text.strip_prefix("0x")).unwrap_or(text);
    if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return named(&text.replace(' ', ""));
    }
    let width = match digits.len() {
        3 | 6 | 9 | 12 => digits.len() / 3,
        8 => 2,
        _ => return None,
    };
    let nth = |index: usize| channel(&digits[index * width..][..width]);
    Some([nth(0)?, nth(1)?, nth(2)?])
}

/// Reads one to four hex digits as a share of the largest number that has as many.
fn channel(digits: &str) -> Option<u8> {
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| digits.len() <= 4)?;
    let largest = (1 << (4 * digits.len())) - 1;
    Some(((value * 0xffff / largest) >> 8) as u8)
}

/// Not every system has X's list. CSS has the same names, without the numbered ones such as `gray90`.
fn named(name: &str) -> Option<Rgb> {
    static LIST: LazyLock<String> =
        LazyLock::new(|| std::fs::read_to_string(X_COLOR_NAMES).unwrap_or_default());
    for line in LIST.lines() {
        if let [red, green, blue, known] = line.split_whitespace().collect::<Vec<_>>()[..]
            && known.eq_ignore_ascii_case(name)
        {
            return Some([red.parse().ok()?, green.parse().ok()?, blue.parse().ok()?]);
        }
    }
    csscolorparser::NAMED_COLORS.entries().find(|(known, _)| **known == name).map(|(_, rgb)| *rgb)
}
