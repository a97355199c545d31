//! Setting, reporting and resetting colours.

use super::Terminal;
use crate::emulator::palette::parse_color;
use crate::emulator::{Attrs, Modes, Palette, Rgb, brightness};

/// xterm's special colours are for text with these, and are numbered on from the indexed ones.
const ATTRIBUTES: [Attrs; 5] =
    [Attrs::BOLD, Attrs::ANY_UNDERLINE, Attrs::BLINK, Attrs::REVERSE, Attrs::ITALIC];
const INDEXED: usize = 256;

#[derive(Default)]
pub struct AttributeColors {
    colors: [Option<Rgb>; ATTRIBUTES.len()],
    enabled: [bool; ATTRIBUTES.len()],
}

impl Terminal {
    #[cfg(any(test, fuzzing))]
    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// The colours that a program has given to text that has an attribute and no colour of its own.
    pub fn attribute_colors(&self) -> Vec<(Attrs, Rgb)> {
        let AttributeColors { colors, enabled } = self.attribute_colors;
        (0..ATTRIBUTES.len())
            .filter(|&index| enabled[index])
            .filter_map(|index| Some((ATTRIBUTES[index], colors[index]?)))
            .collect()
    }

    pub fn default_palette(&self) -> &Palette {
        &self.default_palette
    }

    /// The colours that a program has changed, with the rest taken from `defaults`.
    pub fn palette_over(&self, defaults: &Palette) -> Palette {
        let mut palette = self.palette.clone();
        palette.change_defaults(&self.default_palette, defaults);
        palette
    }

    /// Colours that a program has changed stay as they are.
    pub fn set_default_palette(&mut self, palette: Palette) {
        if palette == self.default_palette {
            return;
        }
        self.palette = self.palette_over(&palette);
        self.default_palette = palette;
        if self.modes.contains(Modes::SCHEME_REPORTS) {
            self.report_scheme();
        }
    }

    pub(super) fn report_scheme(&mut self) {
        let is_dark = brightness(self.palette.background) < brightness(self.palette.foreground);
        self.reply(if is_dark { "\x1b[?997;1n" } else { "\x1b[?997;2n" });
    }

    /// `end` ends a reply.
    pub(super) fn color_command(&mut self, command: usize, text: &str, end: &str) {
        let mut fields = text.split(';').take(2 * (INDEXED + ATTRIBUTES.len()));
        let first = if command % 100 == 5 { INDEXED } else { 0 };
        match command {
            4 | 5 => {
                while let (Some(Ok(index)), Some(spec)) =
                    (fields.next().map(str::parse::<u16>), fields.next())
                {
                    let number = first + usize::from(index);
                    match (self.numbered_color(number), spec) {
                        (Some(color), "?") => {
                            self.reply(format!("\x1b]{command};{index};{}{end}", spell(color)))
                        }
                        _ => {
                            if let Some(color) = parse_color(spec) {
                                self.set_numbered_color(number, Some(color));
                            }
                        }
                    }
                }
            }
            6 | 106 => {
                while let (Some(Ok(index)), Some(flag)) =
                    (fields.next().map(str::parse::<usize>), fields.next())
                {
                    if let Some(enabled) = self.attribute_colors.enabled.get_mut(index) {
                        *enabled = flag != "0";
                    }
                }
            }
            // Further fields go on to the next colours.
            10..=12 => {
                for (number, spec) in (command..=12).zip(fields) {
                    let color = dynamic_color(&mut self.palette, number);
                    *color = parse_color(spec).unwrap_or(*color);
                    if spec == "?" {
                        let report = spell(*color);
                        self.reply(format!("\x1b]{number};{report}{end}"));
                    }
                }
            }
            17 | 19 => self.selection_color_command(command, fields.next().unwrap_or_default(), end),
            117 => self.palette.selection = self.default_palette.selection,
            119 => self.palette.selection_text = self.default_palette.selection_text,
            104 if text.is_empty() => self.palette.indexed = self.default_palette.indexed,
            105 if text.is_empty() => self.attribute_colors.colors = Default::default(),
            104 | 105 => {
                for index in fields.filter_map(|field| field.parse::<u16>().ok()) {
                    self.set_numbered_color(first + usize::from(index), None);
                }
            }
            110..=112 => {
                *dynamic_color(&mut self.palette, command - 100) =
                    *dynamic_color(&mut self.default_palette, command - 100);
            }
            _ => {}
        }
    }

    /// 17 is the colour behind selected text, and 19 that of the text.
    fn selection_color_command(&mut self, command: usize, spec: &str, end: &str) {
        let Palette { foreground, background, selection, selection_text, .. } = &mut self.palette;
        let (color, fallback) =
            if command == 17 { (selection, *background) } else { (selection_text, *foreground) };
        *color = parse_color(spec).or(*color);
        if spec == "?" {
            let report = spell(color.unwrap_or(fallback));
            self.reply(format!("\x1b]{command};{report}{end}"));
        }
    }

    fn numbered_color(&self, number: usize) -> Option<Rgb> {
        match number.checked_sub(INDEXED) {
            None => Some(self.palette.indexed[number]),
            Some(index) => Some(self.attribute_colors.colors.get(index)?.unwrap_or(self.palette.foreground)),
        }
    }

    /// `None` resets it.
    fn set_numbered_color(&mut self, number: usize, color: Option<Rgb>) {
        match number.checked_sub(INDEXED) {
            None => self.palette.indexed[number] = color.unwrap_or(self.default_palette.indexed[number]),
            Some(index) => {
                if let Some(old) = self.attribute_colors.colors.get_mut(index) {
                    *old = color;
                }
            }
        }
    }
}

fn dynamic_color(palette: &mut Palette, number: usize) -> &mut Rgb {
    match number {
        10 => &mut palette.foreground,
        11 => &mut palette.background,
        _ => &mut palette.cursor,
    }
}

fn spell(color: Rgb) -> String {
    let [red, green, blue] = color.map(|channel| u16::from(channel) * 0x101);
    format!("rgb:{red:04x}/{green:04x}/{blue:04x}")
}
