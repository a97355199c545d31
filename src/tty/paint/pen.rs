//! Changing the host's colours and attributes.

use super::output::Output;
use super::reduce::{BLANK, SHOWS_ON_BLANK};
use crate::emulator::{Attrs, Color, ColorKind, LineCell, Style};

/// Each attribute, with the capabilities that start it, best first.
pub const ATTRIBUTES: [(Attrs, &[&str]); 9] = [
    (Attrs::BOLD, &["bold"]),
    (Attrs::DIM, &["dim"]),
    (Attrs::ITALIC, &["sitm"]),
    (Attrs::BLINK, &["blink"]),
    (Attrs::REVERSE, &["rev", "smso"]),
    (Attrs::INVISIBLE, &["invis"]),
    (Attrs::STRIKE, &["smxx"]),
    (Attrs::OVERLINE, &["Smol"]),
    (Attrs::UNDERLINE, &["smul"]),
];

const UNDERLINE_STYLES: [Attrs; 4] =
    [Attrs::DOUBLE_UNDERLINE, Attrs::CURLY_UNDERLINE, Attrs::DOTTED_UNDERLINE, Attrs::DASHED_UNDERLINE];

impl Output {
    /// A blank looks the same in any pen with its background.
    pub fn pen_suits(&self, cell: LineCell) -> bool {
        self.pen.is_some_and(|pen| {
            let as_blank = LineCell { style: Style { bg: pen.bg, ..Style::DEFAULT }, ..BLANK };
            pen == cell.style || !pen.attrs.intersects(SHOWS_ON_BLANK) && cell == as_blank
        })
    }

    pub fn set_pen(&mut self, style: Style) {
        let loses = |old: Color, new: Color| old != new && new == Color::DEFAULT;
        let can_keep = |old: &Style| {
            let loses_color = loses(old.fg, style.fg) || loses(old.bg, style.bg);
            *old == style
                || style != Style::DEFAULT
                    && style.attrs.contains(old.attrs)
                    && !loses(old.underline, style.underline)
                    && (!loses_color || self.description.flag("AX"))
        };
        let old = self.pen.filter(can_keep).unwrap_or_else(|| {
            self.reset_pen();
            Style::DEFAULT
        });
        self.pen = Some(style);
        let added = style.attrs - old.attrs;
        for (_, caps) in ATTRIBUTES.into_iter().filter(|(attr, _)| added.contains(*attr)) {
            let _ = caps.iter().any(|cap| self.pen_cap(cap, &[]));
        }
        if let Some(index) = UNDERLINE_STYLES.iter().position(|&attr| added.contains(attr)) {
            self.pen_cap("Smulx", &[index + 2]);
        }
        for (old, new, base) in
            [(old.fg, style.fg, 30), (old.bg, style.bg, 40), (old.underline, style.underline, 50)]
        {
            if old != new {
                self.set_color(new, base);
            }
        }
    }

    fn pen_cap(&mut self, name: &str, args: &[usize]) -> bool {
        let Some(bytes) = self.description.expand(name, args) else { return false };
        // The alternate set has been left already, so that part of a reset is spared.
        let spared = self
            .description
            .string("rmacs")
            .filter(|_| name == "sgr0")
            .and_then(|end| bytes.strip_prefix(end).or(bytes.strip_suffix(end)));
        self.push_pen(spared.filter(|rest| self.pen.is_some() && rest.ends_with(b"m")).unwrap_or(&bytes));
        true
    }

    fn reset_pen(&mut self) {
        // `sgr0` ends the alternate set on some terminals only.
        self.set_graphics(false);
        let attrs = self.pen.map_or(Attrs::all(), |pen| pen.attrs);
        if !self.pen_cap("sgr0", &[]) {
            for (_, cap) in [(Attrs::REVERSE, "rmso"), (Attrs::UNDERLINE, "rmul")]
                .into_iter()
                .filter(|(attr, _)| attrs.contains(*attr))
            {
                self.pen_cap(cap, &[]);
            }
        }
        let had_color = self.pen.is_none_or(|pen| pen.fg != Color::DEFAULT || pen.bg != Color::DEFAULT);
        if had_color && !self.description.string("sgr0").is_some_and(|reset| reset.contains(&b'[')) {
            self.pen_cap("op", &[]);
        }
    }

    /// `base` is the tens of the SGR numbers for this colour.
    fn set_color(&mut self, color: Color, base: u8) {
        // In a direct-colour entry, `setaf` takes larger numbers for red, green and blue.
        let is_direct = self.description.number("colors") > Some(256);
        let sgr = match color.kind() {
            ColorKind::Default => format!("{}", base + 9),
            ColorKind::Indexed(index) if base == 50 => format!("58:5:{index}"),
            ColorKind::Rgb([red, green, blue]) if base == 50 => format!("58:2::{red}:{green}:{blue}"),
            ColorKind::Indexed(index @ 8..) if is_direct => format!("{};5;{index}", base + 8),
            ColorKind::Rgb([red, green, blue]) => format!("{};2;{red};{green};{blue}", base + 8),
            ColorKind::Indexed(index) => {
                self.pen_cap(if base == 30 { "setaf" } else { "setab" }, &[index.into()]);
                return;
            }
        };
        self.push_pen(format!("\x1b[{sgr}m").as_bytes());
    }
}
