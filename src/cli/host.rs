//! Which host terminal a command is about.

use super::{Failure, warn};
use crate::config::{ConfigSource, Loaded};
use crate::tty::Host;

/// The host's name, which is `--term` or else `TERM`.
pub fn name(given: Option<String>) -> Result<String, Failure> {
    let name = given.or_else(|| std::env::var("TERM").ok()).filter(|name| !name.is_empty());
    name.ok_or(Failure::general(
        "TERM is not set, so the kind of terminal is unknown; try TERM=xterm-256color",
    ))
}

/// The host that `source` names. The warnings about its description are printed.
pub fn find(source: &ConfigSource, loaded: &Loaded) -> Result<Host, Failure> {
    let (host, warnings) = Host::find(source, loaded).map_err(Failure::general)?;
    for warning in &warnings {
        warn(warning);
    }
    Ok(host)
}

/// The host on standard output, if it can show a screen.
pub fn for_painting(source: &ConfigSource, loaded: &Loaded) -> Result<Host, Failure> {
    let (host, warnings) = Host::find_for_painting(source, loaded).map_err(Failure::general)?;
    for warning in &warnings {
        warn(warning);
    }
    Ok(host)
}
