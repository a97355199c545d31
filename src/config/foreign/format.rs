//! The terminals whose files Keycap reads, and telling their files apart.

use std::path::PathBuf;

use crate::config::paths;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Alacritty,
    Kitty,
    Ghostty,
    Foot,
    Xresources,
}

/// What the section that a line is in tells of the format.
#[derive(Clone, Copy)]
enum Section {
    None,
    Shared,
    Of(Format),
}

/// Both terminals have `[colors]`, `[cursor]`, `[bell]` and `[mouse]`.
const SHARED_SECTIONS: [&str; 4] = ["colors", "cursor", "bell", "mouse"];
const ALACRITTY_SECTIONS: [&str; 11] = [
    "general",
    "env",
    "window",
    "scrolling",
    "font",
    "selection",
    "terminal",
    "shell",
    "keyboard",
    "hints",
    "debug",
];
/// foot's settings may come before any section, and then look like Ghostty's.
const FOOT_NAMES: [&str; 12] = [
    "font",
    "font-italic",
    "font-bold-italic",
    "line-height",
    "letter-spacing",
    "pad",
    "shell",
    "include",
    "dpi-aware",
    "font-bold",
    "login-shell",
    "initial-window-size-chars",
];

impl Format {
    pub const ALL: [Self; 5] = [Self::Alacritty, Self::Kitty, Self::Ghostty, Self::Foot, Self::Xresources];

    pub fn name(self) -> &'static str {
        match self {
            Self::Alacritty => "Alacritty",
            Self::Kitty => "kitty",
            Self::Ghostty => "Ghostty",
            Self::Foot => "foot",
            Self::Xresources => "Xresources",
        }
    }

    /// Where the terminal looks for its config, in its own order.
    pub fn usual_files(self) -> Vec<PathBuf> {
        let (in_config_home, in_home): (&[&str], &[&str]) = match self {
            Self::Alacritty => (
                &["alacritty/alacritty.toml", "alacritty.toml", "alacritty/alacritty.yml", "alacritty.yml"],
                &[".alacritty.toml", ".alacritty.yml"],
            ),
            Self::Kitty => (&["kitty/kitty.conf"], &[]),
            Self::Ghostty => (&["ghostty/config.ghostty", "ghostty/config"], &[]),
            Self::Foot => (&["foot/foot.ini"], &[]),
            Self::Xresources => (&["X11/Xresources", "X11/xresources"], &[".Xresources", ".Xdefaults"]),
        };
        let mut files = Vec::new();
        if self == Self::Kitty
            && let Some(directory) = std::env::var_os("KITTY_CONFIG_DIRECTORY")
        {
            files.push(PathBuf::from(directory).join("kitty.conf"));
        }
        for (directory, names) in [(paths::config_home(), in_config_home), (std::env::home_dir(), in_home)] {
            if let Some(directory) = directory {
                files.extend(names.iter().map(|name| directory.join(name)));
            }
        }
        files
    }

    /// The format that most of the lines look like.
    pub fn of_text(text: &str) -> Option<Self> {
        let mut votes = [0_usize; Self::ALL.len()];
        let mut section = Section::None;
        for line in text.lines().map(str::trim) {
            let vote = if let Some(name) = section_name(line) {
                let format = Self::of_section(name);
                section = format.map_or(Section::Shared, Section::Of);
                format
            } else {
                Self::of_line(line, section)
            };
            if let Some(format) = vote {
                votes[format as usize] += 1;
            }
        }
        let winner = Self::ALL.into_iter().max_by_key(|&format| votes[format as usize]);
        winner.filter(|&format| votes[format as usize] > 0)
    }

    fn of_section(name: &str) -> Option<Self> {
        if name.contains(['.', '[']) || ALACRITTY_SECTIONS.contains(&name) {
            return Some(Self::Alacritty);
        }
        (!SHARED_SECTIONS.contains(&name)).then_some(Self::Foot)
    }

    fn of_line(line: &str, section: Section) -> Option<Self> {
        if ["!", "#define ", "#include "].iter().any(|start| line.starts_with(start)) {
            return Some(Self::Xresources);
        }
        let is_in_name = |ch: char| ch.is_ascii_alphanumeric() || "_-.*?".contains(ch);
        let (name, after) = line.split_at(line.find(|ch| !is_in_name(ch))?);
        if !name.contains(|ch: char| ch.is_ascii_alphanumeric()) {
            return None;
        }
        let rest = after.trim_start();
        if let Some(value) = rest.strip_prefix(':') {
            // In YAML, a `#` would start a comment.
            let is_resource =
                name.contains(['*', '.']) || value.trim_start().starts_with('#') && !value.contains("# ");
            return Some(if is_resource { Self::Xresources } else { Self::Alacritty });
        }
        let Some(value) = rest.strip_prefix('=') else {
            return after.starts_with([' ', '\t']).then_some(Self::Kitty);
        };
        let value = value.trim_start();
        let is_toml = name.contains(['.', '_']) || value.starts_with(['{', '[']);
        Some(match section {
            Section::Of(format) => format,
            _ if is_toml => Self::Alacritty,
            Section::Shared if value.starts_with(['"', '\'']) => Self::Alacritty,
            Section::Shared => Self::Foot,
            Section::None if FOOT_NAMES.contains(&name) => Self::Foot,
            Section::None => Self::Ghostty,
        })
    }
}

/// The name in a line such as `[colors]`.
pub fn section_name(line: &str) -> Option<&str> {
    let (name, rest) = line.strip_prefix('[')?.split_once(']')?;
    let rest = rest.trim_start_matches(']').trim_start();
    (rest.is_empty() || rest.starts_with('#')).then_some(name.trim())
}
