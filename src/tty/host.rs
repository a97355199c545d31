//! The host terminal: its description, and what it has that descriptions do not tell.

use super::description::Description;
use crate::config::{self, Tty};

#[derive(Clone, Debug)]
pub struct Host {
    pub name: String,
    pub description: Description,
    pub features: Features,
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
    /// `has_profile` lets a terminal that terminfo does not know pass for an ANSI one.
    pub fn find(name: &str, tty: &Tty, has_profile: bool) -> Result<Self, String> {
        let entry =
            config::family(name).find_map(|name| Description::from_terminfo(name).transpose()).transpose()?;
        let description = entry.or(has_profile.then(Description::ansi)).ok_or_else(|| {
            format!("the terminal `{name}` has no terminfo entry and no profile; install its entry, or try TERM=xterm-256color")
        })?;
        let mut host = Self { name: name.into(), description, features: Features::default() };
        host.configure(tty);
        Ok(host)
    }

    pub fn configure(&mut self, tty: &Tty) {
        let description = &self.description;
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

#[cfg(test)]
impl Host {
    /// With the shipped profile, whatever the environment says. Also returns the profile's tables.
    pub fn shipped(term: &str) -> (Self, crate::keys::Tables) {
        let source =
            config::Source { path: Some("/dev/null".into()), overrides: Vec::new(), term: Some(term.into()) };
        let config = source.load().config;
        let tty = Tty { utf8: Some(true), truecolor: Some(term.ends_with("direct")), ..config.tty.clone() };
        let pipeline = crate::keys::Pipeline::new(config.key_setup());
        (Self::find(term, &tty, false).unwrap(), pipeline.tables().clone())
    }
}
