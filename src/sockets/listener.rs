//! A server's socket, and the claim on a name that goes with it.

use std::fs::File;
use std::io;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::time::{Duration, Instant};

use super::folder::{SOCKET_SUFFIX, WAITING_SUFFIX, new_socket};
use super::stream::peer_of;
use super::{FolderError, SocketFolder};
use crate::keys::SessionName;

const LOCK_FILE: &str = ".lock";
/// The lock is held for a few system calls, so only a stopped process keeps it this long.
const LOCK_TIMEOUT: Duration = Duration::from_secs(5);
const LOCK_RETRY_DELAY: Duration = Duration::from_millis(1);
const BACKLOG: i32 = 128;

/// Why a session cannot have a name.
#[derive(Debug, thiserror::Error)]
pub enum ClaimError {
    #[error("a session named {0} is running already")]
    Taken(SessionName),
    #[error(transparent)]
    Folder(#[from] FolderError),
    #[error("no socket can be made: {0}")]
    Socket(#[from] io::Error),
}

/// The right to add or remove a socket. Without it, two starts could each find a name free.
pub(super) struct NamesLock<'a> {
    folder: &'a SocketFolder,
    _file: File,
}

impl<'a> NamesLock<'a> {
    pub fn take(folder: &'a SocketFolder) -> io::Result<Self> {
        let deadline = Instant::now() + LOCK_TIMEOUT;
        while Instant::now() < deadline {
            let file = folder.append_to(LOCK_FILE)?;
            // Each holder removes the file, so the one that was opened may no longer be the lock.
            if file.try_lock().is_ok() && folder.inode(LOCK_FILE) == Some(file.metadata()?.ino()) {
                return Ok(Self { folder, _file: file });
            }
            std::thread::sleep(LOCK_RETRY_DELAY);
        }
        Err(io::Error::other(format!(
            "another Keycap keeps {} locked",
            folder.path().join(LOCK_FILE).display()
        )))
    }

    /// Removes what a dead server has left under a name. Returns whether the name is free.
    pub fn free(&self, name: &SessionName) -> bool {
        if self.folder.is_running(name) {
            return false;
        }
        if self.folder.inode(&format!("{name}{SOCKET_SUFFIX}")).is_some() {
            remove_files(self.folder, name);
            self.folder.remove_files_of_the_dead();
        }
        true
    }
}

impl Drop for NamesLock<'_> {
    fn drop(&mut self) {
        self.folder.remove(LOCK_FILE);
    }
}

/// The socket goes last, since that frees the name.
fn remove_files(folder: &SocketFolder, name: &SessionName) {
    folder.remove(&format!("{name}{WAITING_SUFFIX}"));
    folder.remove(&format!("{name}{SOCKET_SUFFIX}"));
}

/// Makes a socket in the folder, which does not block.
pub(super) fn listen(folder: &SocketFolder, file: &str) -> io::Result<UnixListener> {
    let socket = new_socket()?;
    rustix::net::bind(&socket, &folder.address(file)?)?;
    rustix::net::listen(&socket, BACKLOG)?;
    Ok(socket.into())
}

/// A listening socket under a session's name. Dropping it removes no file, since a client that has forked a
/// server drops its own copy.
pub struct Listener {
    folder: SocketFolder,
    name: SessionName,
    socket: UnixListener,
    inode: Option<u64>,
}

impl Listener {
    /// Takes `name` in the folder at `path`. Connections wait from now on, until somebody accepts them.
    pub fn claim(path: &Path, name: &SessionName) -> Result<Self, ClaimError> {
        let folder = SocketFolder::create(path)?;
        let lock = NamesLock::take(&folder)?;
        let is_free = lock.free(name);
        if !is_free {
            return Err(ClaimError::Taken(name.clone()));
        }
        let file = format!("{name}{SOCKET_SUFFIX}");
        let socket = listen(&folder, &file)?;
        drop(lock);

        folder.keep_from_cleaners();
        let inode = folder.inode(&file);
        Ok(Self { folder, name: name.clone(), socket, inode })
    }

    /// Makes this process the one that the kernel names to clients, as the child of a fork has to.
    pub fn adopt(&self) -> io::Result<()> {
        Ok(rustix::net::listen(&self.socket, BACKLOG)?)
    }

    pub fn folder(&self) -> &SocketFolder {
        &self.folder
    }

    pub fn descriptors(&self) -> [RawFd; 2] {
        [self.socket.as_raw_fd(), self.folder.descriptor()]
    }

    /// Returns a waiting connection, if there is one and it is this user's.
    pub fn accept(&self) -> io::Result<Option<UnixStream>> {
        let stream = match self.socket.accept() {
            Ok((stream, _)) => stream,
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => return Ok(None),
            Err(error) => return Err(error),
        };
        if let Err(error) = peer_of(&stream) {
            log::warn!("refused a connection: {error}");
            return Ok(None);
        }
        Ok(Some(stream))
    }

    /// Whether the socket is still where clients look for it. A cleaner of `/tmp` may have removed it.
    pub fn is_in_place(&self) -> bool {
        let inode = self.folder.inode(&format!("{}{SOCKET_SUFFIX}", self.name));
        inode.is_some() && inode == self.inode
    }

    /// Leaves or removes the mark by which the next Keycap knows that this session has lost its client.
    pub fn set_waiting(&self, is_waiting: bool) {
        let file = format!("{}{WAITING_SUFFIX}", self.name);
        if !is_waiting {
            self.folder.remove(&file);
        } else if let Err(error) = self.folder.append_to(&file) {
            log::warn!("cannot mark the session as waiting: {error}");
        }
    }

    /// Frees the name, unless another session has taken it meanwhile.
    pub fn remove(self) {
        if self.is_in_place() {
            remove_files(&self.folder, &self.name);
        }
    }
}

impl AsFd for Listener {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.socket.as_fd()
    }
}
