//! The server of a further window, for which a window runs its own binary under another name.

use std::io;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;

use super::start::{self, FirstClient, Plan};
use crate::cli::args::LaunchArgs;
use crate::cli::{Failure, size_or_default};
use crate::config::ConfigSource;
use crate::protocol::ClientKind;
use crate::server;

/// A name keeps this out of the help and the completions, where a subcommand would show.
pub const SERVER_NAME: &str = "keycap-server";

pub fn is_run_as_server() -> bool {
    std::env::args_os().next().is_some_and(|name| name == SERVER_NAME)
}

/// Makes this process a server. Standard input is a socket that leads to its first client. Standard output
/// closes once the child runs, or says why it does not.
pub fn serve(source: ConfigSource, args: &LaunchArgs) -> Result<u8, Failure> {
    let founder = UnixStream::from(io::stdin().as_fd().try_clone_to_owned().map_err(Failure::general)?);
    let reporter = io::stdout().as_fd().try_clone_to_owned().map_err(Failure::general)?;
    if founder.peer_addr().is_err() {
        return Err(Failure::new(
            Failure::USAGE,
            "only a window runs a server this way; try --session NAME --detached",
        ));
    }
    let source = source.pin();
    let config = source.load().config;
    let size = size_or_default(args.client.size, &config);
    match start::plan(
        args,
        FirstClient { source: &source, config: &config, size, kind: Some(ClientKind::Window) },
    )? {
        Plan::Start(options) => server::serve(*options, founder, reporter.into()),
        Plan::Find(name) => return Err(Failure::general(format!("session {name} is running already"))),
    }
    Ok(0)
}
