//! How the session is found: its name, its socket, and the file beside that.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use super::environment::EnvironmentFile;
use crate::keys::SessionName;
use crate::protocol::Variables;
use crate::session::Files;
use crate::sockets::{ClaimError, Identity, Listener, SocketFolder};

/// A server's place in the folder of sockets. It owns the files there, and removes them at the end.
pub struct Address {
    identity: Identity,
    folder: PathBuf,
    /// This is `None` while the folder cannot be used.
    listener: Option<Listener>,
    environment: EnvironmentFile,
}

impl Address {
    pub fn new(name: SessionName, folder: PathBuf, listener: Option<Listener>) -> Self {
        let identity = Identity { name, pid: std::process::id() };
        let environment = EnvironmentFile::new(identity.variables(&folder, listener.is_some()));
        if let Some(listener) = &listener {
            // A server that died with the same process id may have left its own.
            listener.folder().remove_files_of(&identity);
        }
        Self { identity, folder, listener, environment }
    }

    pub fn listener(&self) -> Option<&Listener> {
        self.listener.as_ref()
    }

    /// Whether a session of this name is running in the same folder.
    pub fn has_neighbour(&self, name: &SessionName) -> bool {
        self.listener.as_ref().is_some_and(|listener| listener.folder().is_running(name))
    }

    /// The variables by which a program finds the session.
    pub fn variables(&self) -> Variables {
        self.identity.variables(&self.folder, self.listener.is_some())
    }

    /// Where the session can leave files for its programs.
    pub fn files(&self) -> Files {
        let sockets = self.folder.clone();
        let name = self.identity.files_folder();
        // Both folders are checked each time, since a cleaner may have removed them meanwhile.
        Files::new(move || {
            let sockets = SocketFolder::open(&sockets).map_err(io::Error::other)?;
            let own = SocketFolder::create(&sockets.path().join(&name)).map_err(io::Error::other)?;
            Ok(own.path().into())
        })
    }

    /// Makes the socket again if it has been removed, or could not be made before.
    pub fn restore(&mut self) -> Result<(), ClaimError> {
        self.rename(&self.identity.name.clone())
    }

    /// Nothing changes unless the new name can be had.
    pub fn rename(&mut self, name: &SessionName) -> Result<(), ClaimError> {
        if *name == self.identity.name && self.listener.as_ref().is_some_and(Listener::is_in_place) {
            return Ok(());
        }
        let listener = Listener::claim(&self.folder, name)?;
        if let Some(old) = self.listener.replace(listener) {
            old.remove();
        }
        self.identity.name = name.clone();
        self.write_environment();
        Ok(())
    }

    pub fn set_waiting(&self, is_waiting: bool) {
        if let Some(listener) = &self.listener {
            listener.set_waiting(is_waiting);
        }
    }

    /// Lets running shells know of those `variables` that have changed.
    pub fn publish<'a>(&mut self, variables: impl Iterator<Item = (&'a String, &'a Option<OsString>)>) {
        let has_changed = self.environment.update(variables);
        if has_changed {
            self.write_environment();
        }
    }

    fn write_environment(&self) {
        let content = self.environment.content();
        if let Some(listener) = &self.listener
            && !content.is_empty()
            && let Err(error) = listener.folder().replace(&self.identity.environment_file(), &content)
        {
            log::warn!("cannot write the environment for running shells: {error}");
        }
    }

    pub fn remove(&mut self) {
        if let Some(listener) = self.listener.take() {
            listener.folder().remove_files_of(&self.identity);
            listener.remove();
        }
    }
}
