//! The files that one config file names.

use std::io;
use std::path::{Path, PathBuf};

use super::text;

/// Reading stops at this many files. Files that each include the next twice would take for ever.
pub const MAX_FILES: usize = 100;

/// Why a file that another names cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it includes this file, so the two would never end")]
    Cycle,
    #[error("a file cannot include itself")]
    Itself,
    #[error("more than {MAX_FILES} files are included")]
    TooMany,
}

/// `$XDG_CONFIG_HOME`, or its default. There is none for a user with no home directory.
pub fn config_home() -> Option<PathBuf> {
    match std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from) {
        Some(directory) if directory.is_absolute() => Some(directory),
        _ => Some(std::env::home_dir()?.join(".config")),
    }
}

/// The path that `written` means in the file `origin`. It may start with `~`, or be relative to that file.
pub fn resolve(written: &str, origin: &Path) -> PathBuf {
    if let Ok(rest) = Path::new(written).strip_prefix("~")
        && let Some(home) = std::env::home_dir()
    {
        return home.join(rest);
    }
    origin.parent().unwrap_or(Path::new("")).join(written)
}

/// A pipe is refused, since a server that reads its config again would wait for ever on it.
pub fn read_regular(path: &Path) -> Result<Vec<u8>, FileError> {
    if !path.metadata()?.is_file() {
        return Err(FileError::NotRegular);
    }
    Ok(text::read(path)?)
}

/// The files that are being read, each included by the one before it.
#[derive(Default)]
pub struct IncludeStack {
    open: Vec<PathBuf>,
    /// How many files have been asked for, whether or not they could be read.
    count: usize,
}

impl IncludeStack {
    /// Starts with a file that has been read already.
    pub fn within(path: &Path) -> Self {
        Self { open: Vec::from_iter(path.canonicalize()), count: 0 }
    }

    /// Reads a file, which counts as open until [`Self::leave`].
    pub fn enter(&mut self, path: &Path) -> Result<Vec<u8>, FileError> {
        self.count += 1;
        if self.is_spent() {
            return Err(FileError::TooMany);
        }
        let identity = path.canonicalize()?;
        if self.open.last() == Some(&identity) {
            return Err(FileError::Itself);
        }
        if self.open.contains(&identity) {
            return Err(FileError::Cycle);
        }
        let bytes = read_regular(path)?;
        self.open.push(identity);
        Ok(bytes)
    }

    /// Whether a file has been refused as one too many. That is said once, and no more are tried.
    pub fn is_spent(&self) -> bool {
        self.count > MAX_FILES
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }
}
