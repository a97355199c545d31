//! Select Graphic Rendition: the pen's colours and attributes.

use super::Terminal;
use crate::emulator::params::Params;
use crate::emulator::{Attrs, Color, ColorKind, Style};

impl Terminal {
    /// A reset or a basic foreground by itself is most of what programs send, and needs no loop.
    #[inline(always)]
    pub(super) fn select_graphics(&mut self, params: &Params) {
        match *params.all() {
            [0] => self.set_pen(reset(self.pen)),
            [code @ 30..=37] => self.set_pen(Style { fg: Color::indexed(code as u8 - 30), ..self.pen }),
            _ => self.select_any_graphics(params),
        }
    }

    #[inline(never)]
    fn select_any_graphics(&mut self, params: &Params) {
        let mut pen = self.pen;
        let mut index = 0;
        while let Some(&code) = params.all().get(index) {
            let subparams = if params.has_colons() { params.subparams(index) } else { &[] };
            index += 1 + subparams.len();
            if !matches!(code, 38 | 48 | 58) {
                apply(&mut pen, code, subparams);
                continue;
            }
            let color = match *subparams {
                [] => {
                    let (color, taken) = extended_color(&params.all()[index..]);
                    index += taken;
                    color
                }
                // The standard's form names a colour space first. Many programs leave it out.
                [2, _, red, green, blue, ..] => extended_color(&[2, red, green, blue]).0,
                _ => extended_color(subparams).0,
            };
            match (code, color) {
                (_, None) => {}
                (38, Some(color)) => pen.fg = color,
                (48, Some(color)) => pen.bg = color,
                (_, Some(color)) => pen.underline = color,
            }
        }
        self.set_pen(pen);
    }
}

#[inline(always)]
pub(super) fn apply(pen: &mut Style, code: u16, subparams: &[u16]) {
    let underline = |pen: &mut Style, kind| pen.attrs = pen.attrs.difference(Attrs::ANY_UNDERLINE) | kind;
    match code {
        0 => *pen = reset(*pen),
        1 => pen.attrs.insert(Attrs::BOLD),
        2 => pen.attrs.insert(Attrs::DIM),
        3 => pen.attrs.insert(Attrs::ITALIC),
        4 => match subparams.first() {
            Some(0) => underline(pen, Attrs::empty()),
            Some(2) => underline(pen, Attrs::DOUBLE_UNDERLINE),
            Some(3) => underline(pen, Attrs::CURLY_UNDERLINE),
            Some(4) => underline(pen, Attrs::DOTTED_UNDERLINE),
            Some(5) => underline(pen, Attrs::DASHED_UNDERLINE),
            _ => underline(pen, Attrs::UNDERLINE),
        },
        5 | 6 => pen.attrs.insert(Attrs::BLINK),
        7 => pen.attrs.insert(Attrs::REVERSE),
        8 => pen.attrs.insert(Attrs::INVISIBLE),
        9 => pen.attrs.insert(Attrs::STRIKE),
        21 => underline(pen, Attrs::DOUBLE_UNDERLINE),
        22 => pen.attrs.remove(Attrs::BOLD | Attrs::DIM),
        23 => pen.attrs.remove(Attrs::ITALIC),
        24 => underline(pen, Attrs::empty()),
        25 => pen.attrs.remove(Attrs::BLINK),
        27 => pen.attrs.remove(Attrs::REVERSE),
        28 => pen.attrs.remove(Attrs::INVISIBLE),
        29 => pen.attrs.remove(Attrs::STRIKE),
        30..=37 => pen.fg = Color::indexed(code as u8 - 30),
        39 => pen.fg = Color::DEFAULT,
        40..=47 => pen.bg = Color::indexed(code as u8 - 40),
        49 => pen.bg = Color::DEFAULT,
        53 => pen.attrs.insert(Attrs::OVERLINE),
        55 => pen.attrs.remove(Attrs::OVERLINE),
        59 => pen.underline = Color::DEFAULT,
        90..=97 => pen.fg = Color::indexed(code as u8 - 90 + 8),
        100..=107 => pen.bg = Color::indexed(code as u8 - 100 + 8),
        _ => {}
    }
}

#[inline]
fn reset(pen: Style) -> Style {
    Style { attrs: pen.attrs & Attrs::PROTECTED, ..Style::DEFAULT }
}

/// Reads `5, INDEX` or `2, RED, GREEN, BLUE`. Returns how many values that took, valid or not.
#[inline]
fn extended_color(values: &[u16]) -> (Option<Color>, usize) {
    match *values {
        [5, index, ..] => (u8::try_from(index).ok().map(Color::indexed), 2),
        [2, red, green, blue, ..] => {
            ((red | green | blue < 256).then_some(Color::rgb([red as u8, green as u8, blue as u8])), 4)
        }
        _ => (None, values.len()),
    }
}

/// The parameters that select `pen`.
pub(super) fn describe(pen: Style) -> String {
    const CODES: [(Attrs, &str); 13] = [
        (Attrs::BOLD, "1"),
        (Attrs::DIM, "2"),
        (Attrs::ITALIC, "3"),
        (Attrs::UNDERLINE, "4"),
        (Attrs::DOUBLE_UNDERLINE, "21"),
        (Attrs::CURLY_UNDERLINE, "4:3"),
        (Attrs::DOTTED_UNDERLINE, "4:4"),
        (Attrs::DASHED_UNDERLINE, "4:5"),
        (Attrs::BLINK, "5"),
        (Attrs::REVERSE, "7"),
        (Attrs::INVISIBLE, "8"),
        (Attrs::STRIKE, "9"),
        (Attrs::OVERLINE, "53"),
    ];
    let color = |(color, base): (Color, u8)| match color.kind() {
        ColorKind::Default => None,
        ColorKind::Indexed(index @ ..8) if base < 50 => Some((base + index).to_string()),
        ColorKind::Indexed(index @ ..16) if base < 50 => Some((base + 60 + index - 8).to_string()),
        ColorKind::Indexed(index) => Some(format!("{}:5:{index}", base + 8)),
        ColorKind::Rgb([red, green, blue]) => Some(format!("{}:2::{red}:{green}:{blue}", base + 8)),
    };
    let attrs =
        CODES.into_iter().filter(|(attr, _)| pen.attrs.contains(*attr)).map(|(_, code)| code.to_owned());
    let colors = [(pen.fg, 30), (pen.bg, 40), (pen.underline, 50)].into_iter().filter_map(color);
    attrs.chain(colors).fold("0".into(), |all, code| format!("{all};{code}"))
}
