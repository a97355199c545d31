//! Operating system commands: titles, colours and the clipboard.

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::Terminal;
use crate::emulator::palette::parse_color;
use crate::emulator::{Palette, Rgb};

const MAX_TITLE_CHARS: usize = 1024;
/// As deep as xterm's.
const MAX_TITLE_STACK: usize = 10;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

impl Terminal {
    pub(in crate::emulator) fn osc(&mut self, body: &[u8], ends_in_bell: bool) {
        self.last_printed = None;
        let body = String::from_utf8_lossy(body);
        let (command, text) = body.split_once(';').unwrap_or((&body, ""));
        // A reply ends the way that its query did.
        let end = if ends_in_bell { "\x07" } else { "\x1b\\" };
        let mut fields = text.split(';');
        match command.parse::<u16>() {
            Ok(0 | 2) => {
                self.set_title(text.chars().filter(|ch| !ch.is_control()).take(MAX_TITLE_CHARS).collect())
            }
            Ok(4) => {
                let mut pairs =
                    std::iter::from_fn(|| Some((fields.next()?.parse::<u8>().ok()?, fields.next()?)));
                for (index, spec) in pairs.by_ref().take(256) {
                    if let Some(report) = set_or_report(&mut self.palette.indexed[usize::from(index)], spec) {
                        self.reply(format!("\x1b]4;{index};{report}{end}"));
                    }
                }
            }
            Ok(7) => self.report_directory(text),
            Ok(8) => self.set_link(text),
            Ok(133) => self.mark_prompt(text),
            // Further fields go on to the next colours.
            Ok(first @ 10..=12) => {
                for (number, spec) in (first..=12).zip(fields) {
                    if let Some(report) = set_or_report(dynamic_color(&mut self.palette, number), spec) {
                        self.reply(format!("\x1b]{number};{report}{end}"));
                    }
                }
            }
            Ok(52) => self.copy(text),
            Ok(104) if text.is_empty() => self.palette.indexed = self.default_palette.indexed,
            Ok(104) => {
                for index in fields.filter_map(|field| field.parse::<u8>().ok()).map(usize::from) {
                    self.palette.indexed[index] = self.default_palette.indexed[index];
                }
            }
            Ok(number @ 110..=112) => {
                *dynamic_color(&mut self.palette, number - 100) =
                    *dynamic_color(&mut self.default_palette, number - 100);
            }
            _ => {}
        }
    }

    /// A request to read the clipboard, `?`, is not base64 and so gets no reply.
    fn copy(&mut self, text: &str) {
        let Some((targets, data)) = text.split_once(';') else { return };
        // The base64 command breaks its output into lines.
        let Ok(bytes) = BASE64.decode(data.replace(['\r', '\n'], "")) else { return };
        let text = String::from_utf8_lossy(&bytes);
        if targets.contains(['p', 's']) {
            self.events.primary = Some(text.to_string());
        }
        if targets.is_empty() || targets.contains('c') {
            self.events.clipboard = Some(text.into_owned());
        }
    }

    fn set_title(&mut self, title: String) {
        self.title.clone_from(&title);
        self.events.title = Some(title);
    }

    pub(super) fn push_title(&mut self) {
        if self.title_stack.len() == MAX_TITLE_STACK {
            self.title_stack.remove(0);
        }
        self.title_stack.push(self.title.clone());
    }

    pub(super) fn pop_title(&mut self) {
        if let Some(title) = self.title_stack.pop() {
            self.set_title(title);
        }
    }
}

fn dynamic_color(palette: &mut Palette, number: u16) -> &mut Rgb {
    match number {
        10 => &mut palette.foreground,
        11 => &mut palette.background,
        _ => &mut palette.cursor,
    }
}

fn set_or_report(color: &mut Rgb, spec: &str) -> Option<String> {
    if spec == "?" {
        let [red, green, blue] = color.map(|channel| u16::from(channel) * 0x101);
        return Some(format!("rgb:{red:04x}/{green:04x}/{blue:04x}"));
    }
    *color = parse_color(spec).unwrap_or(*color);
    None
}
