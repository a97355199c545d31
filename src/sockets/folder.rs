//! The folder of sockets, which only its user may enter.
//!
//! It is under `/tmp` rather than in `XDG_RUNTIME_DIR`, which some ssh logins lack and the last logout
//! removes. All that is in it is reached through one descriptor, so the folder that was checked is the one
//! that is used.

use std::fs::{DirBuilder, File};
use std::io::{self, ErrorKind};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::fs::DirBuilderExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, Dir, FlockOperation, Mode, OFlags};
use rustix::io::Errno;
use rustix::net::{AddressFamily, SocketAddrUnix, SocketFlags, SocketType};

use crate::keys::SessionName;

pub(super) const SOCKET_SUFFIX: &str = ".sock";
/// An empty file with this suffix marks a session that has lost its last client.
pub(super) const WAITING_SUFFIX: &str = ".waiting";
/// A socket's address has room for this many bytes of a path.
const MAX_ADDRESS_BYTES: usize = 107;

/// Why the folder cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{}: {problem}", .path.display())]
pub struct FolderError {
    path: PathBuf,
    problem: FolderProblem,
}

#[derive(Debug, thiserror::Error)]
enum FolderProblem {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not a folder, or is a link to one")]
    NotAFolder,
    #[error("it belongs to another user")]
    Owner,
    #[error("its mode is {0:04o}, and must be 0700")]
    Mode(u32),
}

impl FolderError {
    pub fn is_missing(&self) -> bool {
        matches!(&self.problem, FolderProblem::Io(error) if error.kind() == ErrorKind::NotFound)
    }
}

/// The open folder, once its owner and its mode have been checked.
pub struct SocketFolder {
    path: PathBuf,
    fd: OwnedFd,
}

impl SocketFolder {
    pub const VARIABLE: &str = "KEYCAP_SOCKET_DIR";

    /// Where the folder is, whether or not it exists.
    pub fn location() -> PathBuf {
        match std::env::var_os(Self::VARIABLE).filter(|path| !path.is_empty()) {
            Some(path) => std::path::absolute(&path).unwrap_or(path.into()),
            None => format!("/tmp/keycap-{}", rustix::process::geteuid().as_raw()).into(),
        }
    }

    /// Opens the folder, and first makes it if it is missing.
    pub fn create(path: &Path) -> Result<Self, FolderError> {
        match DirBuilder::new().recursive(true).mode(0o700).create(path) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                Err(FolderError { path: path.into(), problem: error.into() })
            }
            _ => Self::open(path),
        }
    }

    pub fn open(path: &Path) -> Result<Self, FolderError> {
        // With a slash at its end, the kernel would follow a link after all.
        let path: PathBuf = path.components().collect();
        match open_checked(&path) {
            Ok(fd) => Ok(Self { path, fd }),
            Err(problem) => Err(FolderError { path, problem }),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn descriptor(&self) -> RawFd {
        self.fd.as_raw_fd()
    }

    /// systemd's cleaner of `/tmp` leaves a folder alone while it is locked.
    pub(super) fn keep_from_cleaners(&self) {
        if let Err(error) = rustix::fs::flock(&self.fd, FlockOperation::NonBlockingLockShared) {
            log::info!("the folder of sockets could not be locked: {error}");
        }
    }

    /// Returns `None` if no server listens under that name. The stream does not block.
    pub(super) fn connect(&self, name: &SessionName) -> io::Result<Option<UnixStream>> {
        self.connect_to(&format!("{name}{SOCKET_SUFFIX}"))
    }

    /// Does as [`Self::connect`] for any socket in the folder.
    pub(super) fn connect_to(&self, file: &str) -> io::Result<Option<UnixStream>> {
        let socket = new_socket()?;
        match rustix::net::connect(&socket, &self.address(file)?) {
            Ok(()) => Ok(Some(socket.into())),
            Err(Errno::NOENT | Errno::CONNREFUSED) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    /// A server that is too busy to take the connection counts as running.
    pub fn is_running(&self, name: &SessionName) -> bool {
        !matches!(self.connect(name), Ok(None))
    }

    pub(super) fn address(&self, file: &str) -> io::Result<SocketAddrUnix> {
        let mut path = self.path.join(file);
        if path.as_os_str().len() > MAX_ADDRESS_BYTES {
            path = format!("/proc/self/fd/{}/{file}", self.descriptor()).into();
        }
        Ok(SocketAddrUnix::new(path)?)
    }

    /// The names of the files that have this suffix, without it and in order.
    pub(super) fn names(&self, suffix: &str) -> Vec<SessionName> {
        let mut names = Vec::new();
        for entry in Dir::read_from(&self.fd).into_iter().flatten().flatten() {
            let stem = entry.file_name().to_str().ok().and_then(|file| file.strip_suffix(suffix));
            names.extend(stem.and_then(|stem| stem.parse().ok()));
        }
        names.sort();
        names
    }

    /// Opens a file to add to, which is for its owner's eyes only.
    pub fn append_to(&self, file: &str) -> io::Result<File> {
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::APPEND | OFlags::NOFOLLOW | OFlags::CLOEXEC;
        Ok(rustix::fs::openat(&self.fd, file, flags, Mode::RUSR | Mode::WUSR)?.into())
    }

    /// Replaces a file in one step, so that no reader finds half of it.
    pub fn replace(&self, file: &str, content: &[u8]) -> io::Result<()> {
        let draft = format!(".{file}");
        self.remove(&draft);
        io::Write::write_all(&mut self.append_to(&draft)?, content)?;
        Ok(rustix::fs::renameat(&self.fd, &draft, &self.fd, file)?)
    }

    /// The file need not exist.
    pub fn remove(&self, file: &str) {
        let _ = rustix::fs::unlinkat(&self.fd, file, AtFlags::empty());
    }

    pub(super) fn inode(&self, file: &str) -> Option<u64> {
        rustix::fs::statat(&self.fd, file, AtFlags::SYMLINK_NOFOLLOW).ok().map(|status| status.st_ino)
    }
}

pub(super) fn new_socket() -> io::Result<OwnedFd> {
    let flags = SocketFlags::CLOEXEC | SocketFlags::NONBLOCK;
    Ok(rustix::net::socket_with(AddressFamily::UNIX, SocketType::STREAM, flags, None)?)
}

fn open_checked(path: &Path) -> Result<OwnedFd, FolderProblem> {
    let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC;
    let fd = match rustix::fs::open(path, flags, Mode::empty()) {
        Ok(fd) => fd,
        Err(Errno::NOTDIR | Errno::LOOP) => return Err(FolderProblem::NotAFolder),
        Err(error) => return Err(io::Error::from(error).into()),
    };
    let status = rustix::fs::fstat(&fd).map_err(io::Error::from)?;
    if status.st_uid != rustix::process::geteuid().as_raw() {
        return Err(FolderProblem::Owner);
    }
    match status.st_mode & 0o777 {
        0o700 => Ok(fd),
        mode => Err(FolderProblem::Mode(mode)),
    }
}
