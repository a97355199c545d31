//! How a program in a pane knows its session.

use std::path::Path;

use super::SocketFolder;
use crate::keys::SessionName;
use crate::protocol::Variables;

pub const SESSION_VARIABLE: &str = "KEYCAP_SESSION";
/// This holds the server's process id and the name. A program keeps the old name after a rename, and then the
/// id still leads to its session.
const SERVER_VARIABLE: &str = "KEYCAP_SERVER";
/// This names the file from which shell integration refreshes a running shell's variables.
const ENVIRONMENT_VARIABLE: &str = "KEYCAP_ENVIRONMENT";
/// Shell integration keeps the number of the last change that it has applied in this.
const APPLIED_VARIABLE: &str = "KEYCAP_ENVIRONMENT_APPLIED";
pub(super) const ENVIRONMENT_SUFFIX: &str = ".env";
pub(super) const FILES_SUFFIX: &str = ".files";

/// A session, as the environment of its programs names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub name: SessionName,
    pub pid: u32,
}

impl Identity {
    /// The session that this process was started in, if any.
    pub fn of_this_process() -> Option<Self> {
        let value = std::env::var(SERVER_VARIABLE).ok()?;
        let (pid, name) = value.split_once(':')?;
        Some(Self { name: name.parse().ok()?, pid: pid.parse().ok()? })
    }

    /// The name of the environment file in the folder of sockets. It stays the same through a rename.
    pub fn environment_file(&self) -> String {
        format!("{}{ENVIRONMENT_SUFFIX}", self.pid)
    }

    /// The name of the folder, beside that file, with what the session has written for its programs.
    pub fn files_folder(&self) -> String {
        format!("{}{FILES_SUFFIX}", self.pid)
    }

    /// The variables for the session's programs. They get no file to read from a folder that is not `trusted`.
    pub fn variables(&self, folder: &Path, is_trusted: bool) -> Variables {
        let mut variables = Variables::from([
            (SESSION_VARIABLE.into(), Some(self.name.as_str().into())),
            (SERVER_VARIABLE.into(), Some(format!("{}:{}", self.pid, self.name).into())),
            (ENVIRONMENT_VARIABLE.into(), is_trusted.then(|| folder.join(self.environment_file()).into())),
            (APPLIED_VARIABLE.into(), None),
        ]);
        // A relative path would lead elsewhere from another directory.
        if std::env::var_os(SocketFolder::VARIABLE).is_some() {
            variables.insert(SocketFolder::VARIABLE.into(), Some(folder.into()));
        }
        variables
    }
}
