//! The host terminal: its description, and what it has that descriptions do not tell.

use thiserror::Error;

use super::description::{self, Description, DescriptionError};
use super::{device, notifications};
use crate::config::{ConfigSource, Loaded, NotificationEscape, Tty};
use crate::emulator::Size;

/// A pty reports this speed unless someone has set another.
const DEFAULT_PTY_BAUD: u32 = 38_400;

/// The terminal that Keycap runs in. It owns the terminal's description and what has been decided about it,
/// and does no reading or writing.
#[derive(Clone, Debug)]
pub struct Host {
    /// The value of `TERM` or `--term`.
    pub name: String,
    pub description: Description,
    pub features: HostFeatures,
    /// Whether output has to be throttled to the baud rate.
    pub is_slow: bool,
}

/// What a host can do that its description does not say. docs/tty.md has what each feature means and how it
/// is guessed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HostFeatures {
    pub mouse: bool,
    pub paste: bool,
    pub focus: bool,
    pub title: bool,
    pub clipboard: bool,
    pub links: bool,
    /// This is `None` for a host that was described by a file.
    pub notifications: Option<NotificationEscape>,
    pub progress: bool,
    pub extended_keys: bool,
    pub application_keypad: bool,
    pub queries: bool,
    pub truecolor: bool,
    pub utf8: bool,
    /// Whether the host is left to put right-to-left text in order.
    pub reorders: bool,
    /// Whether the host can be told not to do that, with BDSM.
    pub takes_bdsm: bool,
}

/// Why [`Host::find`] has no host to return.
#[derive(Debug, Error)]
pub enum HostError {
    #[error(
        "the terminal `{name}` has no terminfo entry and no description file; add either, or try \
         TERM=xterm-256color"
    )]
    NoDescription { name: String },
    #[error("the terminal `{name}` {reason}; is TERM right?")]
    Unpaintable { name: String, reason: String },
    #[error(transparent)]
    Description(#[from] DescriptionError),
}

impl Host {
    /// Returns the host that `source` names, and the warnings about its description file.
    pub fn find(source: &ConfigSource, loaded: &Loaded) -> Result<(Self, Vec<String>), HostError> {
        let name = source.term.clone().unwrap_or_default();
        log::info!("the host is `{name}`");
        let (description, warnings) =
            match description::find(&name, source.description_directory().as_deref())? {
                Some(found) => found,
                None if loaded.knows_term => {
                    log::debug!(
                        "the host has a profile or an init but no description, so it is taken for ANSI"
                    );
                    (Description::ansi(), Vec::new())
                }
                None => return Err(HostError::NoDescription { name }),
            };
        let features = HostFeatures::detect(&name, &description, &loaded.config.tty);
        log::debug!("the host's features are {features:?}");
        Ok((Self { name, description, features, is_slow: false }, warnings))
    }

    /// Does as [`Self::find`] for the host on standard output, and refuses one that cannot show a screen.
    pub fn find_for_painting(
        source: &ConfigSource,
        loaded: &Loaded,
    ) -> Result<(Self, Vec<String>), HostError> {
        let (mut host, warnings) = Self::find(source, loaded)?;
        if let Some(reason) = host.description.why_unpaintable() {
            return Err(HostError::Unpaintable { name: host.name, reason: reason.to_string() });
        }
        host.set_speed(device::baud(), device::is_serial(), &loaded.config.tty);
        Ok((host, warnings))
    }

    /// Every pty has a speed, mostly a false one. So the speed is believed only of a serial port, of a
    /// terminal that needed a description file, and of an old terminal for which someone has lowered it.
    pub fn set_speed(&mut self, baud: u32, is_serial: bool, tty: &Tty) {
        let is_old = baud < DEFAULT_PTY_BAUD && self.description.number("colors").is_none();
        self.is_slow = baud > 0 && (is_serial || is_old || self.description.is_file());
        self.description.baud = baud;
        log::debug!("the host runs at {baud} baud (serial port: {is_serial}, throttled: {})", self.is_slow);
        self.configure(tty);
    }

    pub fn configure(&mut self, tty: &Tty) {
        self.description.ignores_xoff = self.is_slow && !tty.flow_control;
        let features = HostFeatures::detect(&self.name, &self.description, tty);
        if features != self.features {
            log::debug!("the host's features are now {features:?}");
            self.features = features;
        }
    }

    /// Alacritty and WezTerm bind `C-S-space` themselves by default, and often call themselves xterm.
    pub fn keeps_spare_prefix(&self) -> bool {
        ["alacritty", "wezterm"].iter().any(|name| self.name.starts_with(name))
            || ["ALACRITTY_WINDOW_ID", "WEZTERM_PANE"].iter().any(|name| std::env::var_os(name).is_some())
    }

    /// The host's size at present: the device's, or else the environment's, or else the description's.
    pub fn size(&self) -> Size {
        let (cols, rows) = device::size();
        Size::new(self.dimension(cols, "COLUMNS", "cols", 80), self.dimension(rows, "LINES", "lines", 24))
    }

    fn dimension(&self, from_device: usize, variable: &str, cap: &str, default: usize) -> usize {
        let from_environment = std::env::var(variable).ok().and_then(|value| value.parse().ok());
        let described = self.description.number(cap);
        let candidates = [Some(from_device), from_environment, described];
        let length = candidates.into_iter().flatten().find(|&length| length > 0).unwrap_or(default);
        match described {
            // A description file can address no more than it says.
            Some(limit) if self.description.is_file() => length.min(limit),
            _ => length,
        }
    }
}

impl HostFeatures {
    /// Each feature is as the config says, or else guessed from the description and the environment.
    fn detect(name: &str, description: &Description, tty: &Tty) -> Self {
        // Such a terminal gets no escape that its file lacks, whatever a profile of the same name says.
        if description.is_file() {
            let utf8 = tty.utf8.unwrap_or(false);
            return Self { utf8, reorders: tty.reorders.unwrap_or(false), ..Self::default() };
        }
        let starts_with =
            |cap, start: &[u8]| description.string(cap).is_some_and(|string| string.starts_with(start));
        // A terminal that has any of these ignores the xterm escapes that it lacks.
        let like_xterm = description.flag("XT") || description.has("BE") || description.has("Ms");
        let variable = |name: &str| std::env::var(name).ok().filter(|_| like_xterm);
        Self {
            mouse: tty.mouse.unwrap_or(like_xterm || starts_with("kmous", b"\x1b[")),
            paste: tty.paste.unwrap_or(like_xterm),
            focus: tty.focus.unwrap_or(like_xterm),
            title: tty.title.unwrap_or(like_xterm || starts_with("tsl", b"\x1b]")),
            clipboard: tty.clipboard.unwrap_or(like_xterm),
            links: tty.links.unwrap_or(like_xterm),
            notifications: Some(
                tty.notifications.unwrap_or_else(|| notifications::guess_escape(name, &variable)),
            ),
            progress: tty.progress.unwrap_or_else(|| notifications::guess_progress(&variable)),
            extended_keys: tty.extended_keys.unwrap_or(like_xterm),
            application_keypad: tty.application_keypad.unwrap_or(false),
            queries: tty.queries.unwrap_or(like_xterm),
            truecolor: tty.truecolor.unwrap_or_else(|| guess_truecolor(description)),
            utf8: tty.utf8.unwrap_or_else(|| guess_utf8(description)),
            reorders: tty.reorders.unwrap_or_else(|| guess_reorders(name, &variable)),
            takes_bdsm: like_xterm,
        }
    }
}

/// Konsole and mlterm reorder whatever they are told, and kitty turns each word round as it shapes it.
fn guess_reorders(name: &str, variable: notifications::Lookup) -> bool {
    if ["konsole", "mlterm", "kitty"].iter().any(|known| name.contains(known)) {
        return true;
    }
    // A terminal that was started from one of those inherits its variables. Under a multiplexer they still hold.
    let has_any = |names: &[&str]| names.iter().any(|name| variable(name).is_some());
    let may_be_one = ["xterm", "tmux", "screen"].iter().any(|family| name.starts_with(family))
        && !name.contains("ghostty")
        && !has_any(&["XTERM_VERSION", "VTE_VERSION", "ALACRITTY_WINDOW_ID", "WEZTERM_PANE"]);
    may_be_one && has_any(&["KONSOLE_VERSION", "MLTERM", "KITTY_WINDOW_ID"])
}

fn guess_truecolor(description: &Description) -> bool {
    let colors = description.number("colors").unwrap_or(0);
    let in_environment = matches!(lowercase_variable("COLORTERM").as_deref(), Some("truecolor" | "24bit"));
    colors > 256 || description.flag("Tc") || description.flag("RGB") || colors == 256 && in_environment
}

fn guess_utf8(description: &Description) -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(lowercase_variable);
    match locale.as_deref() {
        // Containers and rescue shells have no locale, and the terminal in front of them is a modern one.
        None | Some("c" | "posix") => description.number("colors").unwrap_or(0) >= 8,
        Some(locale) => locale.replace('-', "").contains("utf8"),
    }
}

/// An environment variable that is empty counts as unset.
fn lowercase_variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty()).map(|value| value.to_lowercase())
}

#[cfg(any(test, fuzzing))]
impl Host {
    /// The host with its shipped profile, whatever the environment says, and that profile's tables.
    pub fn shipped(term: &str) -> (Self, crate::keys::Tables) {
        let source = ConfigSource {
            path: Some("/dev/null".into()),
            overrides: Vec::new(),
            term: Some(term.into()),
            pinned: None,
        };
        let mut loaded = source.load();
        loaded.config.tty.utf8 = Some(true);
        loaded.config.tty.progress = Some(false);
        loaded.config.tty.reorders = Some(false);
        loaded.config.tty.truecolor = Some(term.ends_with("direct"));
        let pipeline = crate::keys::Pipeline::new(loaded.config.key_setup());
        let (host, _) = Self::find(&source, &loaded).unwrap();
        (host, pipeline.tables().clone())
    }

    pub fn described(description: Description) -> Self {
        Self { name: String::new(), description, features: HostFeatures::default(), is_slow: false }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reorders(name: &str, variables: &[&str]) -> bool {
        guess_reorders(name, &|wanted| variables.contains(&wanted).then(String::new))
    }

    #[test]
    fn hosts_that_reorder_are_known_by_name_or_by_variable() {
        assert!(reorders("xterm-kitty", &[]));
        assert!(reorders("mlterm-256color", &[]));
        assert!(reorders("xterm-256color", &["KONSOLE_VERSION"]));
        assert!(reorders("tmux-256color", &["KITTY_WINDOW_ID"]));
        assert!(!reorders("xterm-256color", &[]));
    }

    #[test]
    fn terminal_that_was_started_from_such_a_host_is_not_taken_for_it() {
        assert!(!reorders("xterm-256color", &["KONSOLE_VERSION", "XTERM_VERSION"]));
        assert!(!reorders("foot", &["KITTY_WINDOW_ID"]));
    }
}
