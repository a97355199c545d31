//! Descriptions from the terminfo database.

use terminfo_lean::parse::Error as ParseError;

use super::{Description, DescriptionError};

/// Every terminal emulator of today understands these.
const ANSI: [(&str, &str); 21] = [
    ("bel", "\x07"),
    ("bold", "\x1b[1m"),
    ("civis", "\x1b[?25l"),
    ("clear", "\x1b[H\x1b[J"),
    ("cnorm", "\x1b[?25h"),
    ("cr", "\r"),
    ("csr", "\x1b[%i%p1%d;%p2%dr"),
    ("cub1", "\x08"),
    ("cud1", "\n"),
    ("cuf", "\x1b[%p1%dC"),
    ("cup", "\x1b[%i%p1%d;%p2%dH"),
    ("el", "\x1b[K"),
    ("ind", "\n"),
    ("rev", "\x1b[7m"),
    ("ri", "\x1bM"),
    ("rmkx", "\x1b[?1l\x1b>"),
    ("setab", "\x1b[4%p1%dm"),
    ("setaf", "\x1b[3%p1%dm"),
    ("sgr0", "\x1b[m"),
    ("smkx", "\x1b[?1h\x1b="),
    ("smul", "\x1b[4m"),
];

impl Description {
    /// Returns `None` if the database has no entry of that name.
    pub fn from_terminfo(name: &str) -> Result<Option<Self>, DescriptionError> {
        let Ok(path) = terminfo_lean::locate::locate(name) else { return Ok(None) };
        log::debug!("the host's description is the terminfo entry {}", path.display());
        let bytes = crate::config::read_small_file(&path)
            .map_err(|source| DescriptionError::UnreadableTerminfo { path: path.clone(), source })?;
        let entry = terminfo_lean::parse::parse(&bytes).map_err(|source| match source {
            ParseError::BadMagic => DescriptionError::InvalidTerminfo { path, source },
            // Which error a cut gives depends on where it falls, and the crate calls some "I/O error".
            _ => DescriptionError::DamagedTerminfo { path },
        })?;
        Ok(Some(Self {
            flags: entry.booleans.into_iter().map(str::to_owned).collect(),
            numbers: entry.numbers.into_iter().map(|(name, number)| (name.into(), number as usize)).collect(),
            strings: entry.strings.into_iter().map(|(name, string)| (name.into(), string.into())).collect(),
            ..Self::default()
        }))
    }

    /// The description for a terminal that has a profile and no entry.
    pub fn ansi() -> Self {
        Self {
            flags: ["am", "xenl", "msgr"].map(str::to_owned).into(),
            numbers: [("colors".into(), 8)].into(),
            strings: ANSI.map(|(name, string)| (name.into(), string.into())).into(),
            ..Self::default()
        }
    }
}
