//! Which host terminal a command is about.

use super::Failure;
use crate::config::{Loaded, Source};
use crate::tty::Host;

/// `--term`, or else `TERM`.
pub fn name(given: Option<String>) -> Result<String, Failure> {
    let name = given.or_else(|| std::env::var("TERM").ok()).filter(|name| !name.is_empty());
    name.ok_or(Failure::general(
        "TERM is not set, so the kind of terminal is unknown; try TERM=xterm-256color",
    ))
}

pub fn find(source: &Source, loaded: &Loaded) -> Result<Host, Failure> {
    Host::find(source.term.as_deref().unwrap_or_default(), &loaded.config.tty, loaded.knows_term)
        .map_err(Failure::general)
}
