//! The host terminal: its description, and what it has that descriptions do not tell.

use super::description::{self, Description};
use crate::config::{ConfigSource, Loaded, Tty};

const USUAL_PTY_BAUD: u32 = 38_400;

#[derive(Clone, Debug)]
pub struct Host {
    pub name: String,
    pub description: Description,
    pub features: Features,
    /// Whether output has to be measured out by the line's speed.
    pub is_slow: bool,
}

/// docs/tty.md has what each means and how it is guessed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    pub mouse: bool,
    pub paste: bool,
    pub focus: bool,
    pub title: bool,
    pub clipboard: bool,
    pub extended_keys: bool,
    pub application_keypad: bool,
    pub queries: bool,
    pub truecolor: bool,
    pub utf8: bool,
}

impl Host {
    /// Also returns the warnings about a description file. A terminal that has only a profile or an init
    /// passes for an ANSI one.
    pub fn find(source: &ConfigSource, loaded: &Loaded) -> Result<(Self, Vec<String>), String> {
        let name = source.term.clone().unwrap_or_default();
        let found = description::find(&name, source.description_directory().as_deref())?;
        let (description, warnings) = found.or(loaded.knows_term.then(|| (Description::ansi(), Vec::new()))).ok_or_else(|| {
            format!("the terminal `{name}` has no terminfo entry and no description file; add either, or try TERM=xterm-256color")
        })?;
        let mut host = Self { name, description, features: Features::default(), is_slow: false };
        host.configure(&loaded.config.tty);
        Ok((host, warnings))
    }

    /// Every pty has a speed, mostly a false one. So it is believed only of a serial port, of a terminal
    /// that needed a description file, and of an old terminal for which someone has lowered it.
    pub fn set_line(&mut self, baud: u32, is_serial: bool, tty: &Tty) {
        let is_old = baud < USUAL_PTY_BAUD && self.description.number("colors").is_none();
        self.is_slow = baud > 0 && (is_serial || is_old || self.description.is_file());
        self.description.baud = baud;
        self.configure(tty);
    }

    pub fn configure(&mut self, tty: &Tty) {
        self.description.ignores_xoff = self.is_slow && !tty.flow_control;
        let description = &self.description;
        // Such a terminal gets no escape that its file lacks, whatever a profile of the same name says.
        if description.is_file() {
            self.features = Features { utf8: tty.utf8.unwrap_or(false), ..Features::default() };
            return;
        }
        let starts = |name, start: &[u8]| description.string(name).is_some_and(|it| it.starts_with(start));
        // A terminal that has any of these ignores the others' escapes where it lacks them.
        let like_xterm = description.flag("XT") || description.has("BE") || description.has("Ms");
        let colors = description.number("colors").unwrap_or(0);
        let says_truecolor = variable("COLORTERM").is_some_and(|it| it == "truecolor" || it == "24bit");
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or("c".into());
        self.features = Features {
            mouse: tty.mouse.unwrap_or(like_xterm || starts("kmous", b"\x1b[")),
            paste: tty.paste.unwrap_or(like_xterm),
            focus: tty.focus.unwrap_or(like_xterm),
            title: tty.title.unwrap_or(like_xterm || starts("tsl", b"\x1b]")),
            clipboard: tty.clipboard.unwrap_or(like_xterm),
            extended_keys: tty.extended_keys.unwrap_or(like_xterm),
            application_keypad: tty.application_keypad.unwrap_or(false),
            queries: tty.queries.unwrap_or(like_xterm),
            truecolor: tty.truecolor.unwrap_or(
                colors > 256
                    || description.flag("Tc")
                    || description.flag("RGB")
                    || colors == 256 && says_truecolor,
            ),
            // Containers and rescue shells have no locale, and the terminal in front of them is a modern one.
            utf8: tty.utf8.unwrap_or(
                locale.replace('-', "").contains("utf8") || ["c", "posix"].contains(&&*locale) && colors >= 8,
            ),
        };
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty()).map(|value| value.to_lowercase())
}

#[cfg(any(test, fuzzing))]
impl Host {
    /// With the shipped profile, whatever the environment says. Also returns the profile's tables.
    pub fn shipped(term: &str) -> (Self, crate::keys::Tables) {
        let source =
            ConfigSource { path: Some("/dev/null".into()), overrides: Vec::new(), term: Some(term.into()) };
        let mut loaded = source.load();
        (loaded.config.tty.utf8, loaded.config.tty.truecolor) = (Some(true), Some(term.ends_with("direct")));
        let pipeline = crate::keys::Pipeline::new(loaded.config.key_setup());
        (Self::find(&source, &loaded).unwrap().0, pipeline.tables().clone())
    }

    pub fn described(description: Description) -> Self {
        Self { name: String::new(), description, features: Features::default(), is_slow: false }
    }
}
