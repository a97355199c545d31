//! Changing the host's colours and attributes.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::output::HostOutput;
use super::reduce::{BLANK, SHOWS_ON_BLANK};
use crate::emulator::{Attrs, Color, ColorKind, LineCell, Style, Tag};

const NOT_IN_URL: &AsciiSet = &CONTROLS.add(b' ');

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

/// The attributes that a host without `sgr0` may be able to end, each with the capability that does so.
pub const ATTRIBUTE_ENDS: [(Attrs, &str); 2] = [(Attrs::REVERSE, "rmso"), (Attrs::UNDERLINE, "rmul")];

/// `Smulx` numbers these in order, from 2.
const UNDERLINE_STYLES: [Attrs; 4] =
    [Attrs::DOUBLE_UNDERLINE, Attrs::CURLY_UNDERLINE, Attrs::DOTTED_UNDERLINE, Attrs::DASHED_UNDERLINE];

/// Which of a pen's three colours is meant. The value is the tens of its SGR numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ColorRole {
    Foreground = 30,
    Background = 40,
    Underline = 50,
}

impl HostOutput {
    /// Whether the cell can be written with the pen as it is. A blank looks the same in any pen with its
    /// background.
    pub fn pen_suits(&self, cell: LineCell) -> bool {
        self.pen.is_some_and(|pen| {
            let as_blank = LineCell { style: Style { bg: pen.bg, ..Style::DEFAULT }, ..BLANK };
            let suits_blank = !pen.attrs.intersects(SHOWS_ON_BLANK) && self.link == Tag::NONE;
            pen.with_tag(self.link) == cell.style || suits_blank && cell == as_blank
        })
    }

    pub fn set_pen(&mut self, style: Style) {
        self.set_link(style.tag());
        self.set_look(style.with_tag(Tag::NONE));
    }

    /// Whatever follows Keycap's output must not become a part of a link.
    pub fn end_link(&mut self) {
        self.set_link(Tag::NONE);
    }

    /// The id tells the host that pieces which were painted apart are one link.
    fn set_link(&mut self, tag: Tag) {
        if self.link == tag {
            return;
        }
        self.link = tag;
        let (id, url) = match self.urls.get(&tag) {
            Some(url) => {
                (format!("id=keycap{}", tag.number()), utf8_percent_encode(url, NOT_IN_URL).to_string())
            }
            None => Default::default(),
        };
        self.push(format!("\x1b]8;{id};{url}\x1b\\").as_bytes());
    }

    fn set_look(&mut self, style: Style) {
        let old = match self.pen {
            Some(pen) if self.can_change_without_reset(pen, style) => pen,
            _ => {
                self.reset_pen();
                Style::DEFAULT
            }
        };
        self.pen = Some(style);
        self.add_attributes(style.attrs - old.attrs);
        if old.fg != style.fg {
            self.set_color(ColorRole::Foreground, style.fg);
        }
        if old.bg != style.bg {
            self.set_color(ColorRole::Background, style.bg);
        }
        if old.underline != style.underline {
            self.set_color(ColorRole::Underline, style.underline);
        }
    }

    /// Only a reset ends an attribute. It is also the only way back to a default colour, unless the host has
    /// `AX`.
    fn can_change_without_reset(&self, old: Style, new: Style) -> bool {
        if old == new {
            return true;
        }
        let becomes_default = |old: Color, new: Color| old != new && new == Color::DEFAULT;
        let loses_color = becomes_default(old.fg, new.fg) || becomes_default(old.bg, new.bg);
        new != Style::DEFAULT
            && new.attrs.contains(old.attrs)
            && !becomes_default(old.underline, new.underline)
            && (!loses_color || self.description.flag("AX"))
    }

    fn add_attributes(&mut self, added: Attrs) {
        for (attr, caps) in ATTRIBUTES {
            if added.contains(attr)
                && let Some(cap) = caps.iter().find(|cap| self.description.has(cap))
            {
                self.push_pen_cap(cap, &[]);
            }
        }
        if let Some(index) = UNDERLINE_STYLES.iter().position(|&attr| added.contains(attr)) {
            self.push_pen_cap("Smulx", &[index + 2]);
        }
    }

    fn push_pen_cap(&mut self, name: &str, args: &[usize]) {
        if let Some(bytes) = self.description.expand(name, args) {
            self.push_pen(&bytes);
        }
    }

    fn reset_pen(&mut self) {
        // `sgr0` ends the alternate character set on some terminals only.
        self.set_graphics(false);
        if let Some(reset) = self.description.expand("sgr0", &[]) {
            self.push_pen(self.without_rmacs(&reset));
        } else {
            let attrs = self.pen.map_or(Attrs::all(), |pen| pen.attrs);
            for (attr, cap) in ATTRIBUTE_ENDS {
                if attrs.contains(attr) {
                    self.push_pen_cap(cap, &[]);
                }
            }
        }
        let had_color = self.pen.is_none_or(|pen| pen.fg != Color::DEFAULT || pen.bg != Color::DEFAULT);
        // An ANSI reset takes the colours away as well.
        if had_color && !self.description.string("sgr0").is_some_and(|reset| reset.contains(&b'[')) {
            self.push_pen_cap("op", &[]);
        }
    }

    /// Drops the part of `sgr0` that ends the alternate character set, which has been ended already. While
    /// the pen is unknown, that part stays.
    fn without_rmacs<'a>(&self, reset: &'a [u8]) -> &'a [u8] {
        let Some(rmacs) = self.description.string("rmacs") else { return reset };
        match reset.strip_prefix(rmacs).or(reset.strip_suffix(rmacs)) {
            Some(rest) if self.pen.is_some() && rest.ends_with(b"m") => rest,
            _ => reset,
        }
    }

    fn set_color(&mut self, role: ColorRole, color: Color) {
        let base = role as u8;
        let is_underline = role == ColorRole::Underline;
        // In a direct-colour entry, `setaf` takes larger numbers for red, green and blue.
        let is_direct = self.description.number("colors") > Some(256);
        let sgr = match color.kind() {
            ColorKind::Default => format!("{}", base + 9),
            ColorKind::Indexed(index) if is_underline => format!("58:5:{index}"),
            ColorKind::Rgb([red, green, blue]) if is_underline => format!("58:2::{red}:{green}:{blue}"),
            ColorKind::Indexed(index @ 8..) if is_direct => format!("{};5;{index}", base + 8),
            ColorKind::Rgb([red, green, blue]) => format!("{};2;{red};{green};{blue}", base + 8),
            ColorKind::Indexed(index) => {
                let cap = if role == ColorRole::Foreground { "setaf" } else { "setab" };
                self.push_pen_cap(cap, &[index.into()]);
                return;
            }
        };
        self.push_pen(format!("\x1b[{sgr}m").as_bytes());
    }
}
