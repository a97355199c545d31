//! Answers about what the terminal is and how it is set. They hold only constants and numbers.

use super::{CursorShape, Terminal, sgr};
use crate::emulator::Attrs;
use crate::emulator::encoding::{from_hex, to_hex};
use crate::emulator::params::Params;

/// A VT420. vim and Emacs read the middle number as an xterm patch level, and use what that xterm has.
pub const SECONDARY_ATTRIBUTES: &str = "\x1b[>41;379;0c";
pub const UNIT_ID: &str = "\x1bP!|00000000\x1b\\";
pub const VERSION: &str = concat!("\x1bP>|keycap(", env!("CARGO_PKG_VERSION"), ")\x1b\\");

/// What programs ask for, since the `xterm-256color` entry of their machine may lack it.
const CAPABILITIES: [(&str, &str); 22] = [
    ("TN", "xterm-256color"),
    ("name", "xterm-256color"),
    ("Co", "256"),
    ("colors", "256"),
    ("RGB", "8"),
    ("Tc", ""),
    ("Su", ""),
    ("setrgbf", "\x1b[38:2::%p1%d:%p2%d:%p3%dm"),
    ("setrgbb", "\x1b[48:2::%p1%d:%p2%d:%p3%dm"),
    ("Smulx", "\x1b[4:%p1%dm"),
    ("Setulc", "\x1b[58:2::%p1%{65536}%/%d:%p1%{256}%/%{255}%&%d:%p1%{255}%&%dm"),
    ("Smol", "\x1b[53m"),
    ("smxx", "\x1b[9m"),
    ("rmxx", "\x1b[29m"),
    ("sitm", "\x1b[3m"),
    ("ritm", "\x1b[23m"),
    ("Ms", "\x1b]52;%p1%s;%p2%s\x07"),
    ("Ss", "\x1b[%p1%d q"),
    ("Se", "\x1b[0 q"),
    ("Sync", "\x1b[?2026%?%p1%{1}%-%tl%eh%;"),
    ("indn", "\x1b[%p1%dS"),
    ("rin", "\x1b[%p1%dT"),
];
const MAX_CAPABILITY_NAMES: usize = 64;

impl Terminal {
    /// A VT420 with 132 columns, sixel, selective erase, national sets, horizontal scrolling, colour,
    /// rectangles and a clipboard.
    pub(super) fn report_attributes(&mut self) {
        let sixel = if self.settings.image_bytes > 0 { "4;" } else { "" };
        self.reply(format!("\x1b[?64;1;{sixel}6;9;21;22;28;52c"));
    }

    /// `CSI ? ... n`. There is no printer, locator, macro, user-defined key or second session.
    pub(super) fn report_status(&mut self, params: &Params) {
        let (row, col) = self.position();
        match params.get(0) {
            6 => self.reply(format!("\x1b[?{};{};1R", row + 1, col + 1)),
            15 => self.reply("\x1b[?13n"),
            25 => self.reply("\x1b[?21n"),
            26 => self.reply("\x1b[?27;0;0;0n"),
            53 | 55 => self.reply("\x1b[?53n"),
            56 => self.reply("\x1b[?57;0n"),
            62 => self.reply("\x1b[0*{"),
            63 => self.reply(format!("\x1bP{}!~0000\x1b\\", params.get(1))),
            75 => self.reply("\x1b[?70n"),
            85 => self.reply("\x1b[?83n"),
            996 => self.report_scheme(),
            _ => {}
        }
    }

    /// DECRQSS.
    pub(super) fn report_setting(&mut self, name: &[u8]) {
        let setting = match name {
            b"m" => format!("{}m", sgr::describe(self.pen)),
            b"r" => format!("{};{}r", self.region.start + 1, self.region.end),
            b"s" => format!("{};{}s", self.margins.start + 1, self.margins.end),
            b"t" => format!("{}t", self.size.rows),
            b"*|" => format!("{}*|", self.size.rows),
            b"$|" => format!("{}$|", self.size.cols),
            b"\"p" => format!("{};1\"p", 60 + self.level),
            b"\"q" => format!("{}\"q", u8::from(self.pen.attrs.contains(Attrs::PROTECTED))),
            b"*x" => format!("{}*x", 2 * u8::from(self.exact_extent)),
            b">4m" => format!(">4;{}m", self.modify_other_keys),
            b"$}" => "0$}".into(),
            b"$~" => "0$~".into(),
            b" q" => {
                let steady = u8::from(self.cursor_blink != Some(true));
                let style = self.cursor_shape.map_or(0, |shape| match shape {
                    CursorShape::Block => 1 + steady,
                    CursorShape::Underline => 3 + steady,
                    CursorShape::Bar => 5 + steady,
                });
                format!("{style} q")
            }
            _ => return self.reply("\x1bP0$r\x1b\\"),
        };
        self.reply(format!("\x1bP1$r{setting}\x1b\\"));
    }

    /// XTGETTCAP. Unlike xterm's, the answer for an unknown name does not repeat it.
    pub(super) fn report_capabilities(&mut self, names: &[u8]) {
        for name in names.split(|&byte| byte == b';').take(MAX_CAPABILITY_NAMES).map(from_hex) {
            match CAPABILITIES.into_iter().find(|(known, _)| Some(known.as_bytes()) == name.as_deref()) {
                Some((name, "")) => self.reply(format!("\x1bP1+r{}\x1b\\", to_hex(name))),
                Some((name, value)) => {
                    self.reply(format!("\x1bP1+r{}={}\x1b\\", to_hex(name), to_hex(value)))
                }
                None => self.reply("\x1bP0+r\x1b\\"),
            }
        }
    }
}
