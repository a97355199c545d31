//! Reading a file that any output can have named.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::document::Document;

const MAX_BYTES: u64 = 16 << 20;

/// Why a file cannot be shown.
#[derive(Debug, thiserror::Error)]
pub enum SourceError {
    #[error("there is no path to look for it at")]
    NoPath,
    #[error("there is no such file as {}", .0.display())]
    NotFound(PathBuf),
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is larger than {} MiB", MAX_BYTES >> 20)]
    TooLarge,
    #[error("it is not text")]
    NotText,
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// A source file as it was read.
#[derive(Clone)]
pub struct SourceFile {
    pub document: Arc<Document>,
    version: [i64; 4],
}

fn version(metadata: &Metadata) -> [i64; 4] {
    [metadata.ino() as i64, metadata.len() as i64, metadata.ctime(), metadata.ctime_nsec()]
}

fn check(metadata: &Metadata) -> Result<(), SourceError> {
    if !metadata.is_file() {
        return Err(SourceError::NotRegular);
    }
    if metadata.len() > MAX_BYTES {
        return Err(SourceError::TooLarge);
    }
    Ok(())
}

impl SourceFile {
    pub fn read(path: &Path) -> Result<Self, SourceError> {
        let cannot_open = |error: io::Error| match error.kind() {
            ErrorKind::NotFound => SourceError::NotFound(path.into()),
            _ => SourceError::Io(error),
        };
        // Merely opening a device or a pipe can have effects. The second check is for a file that was
        // swapped.
        check(&path.metadata().map_err(cannot_open)?)?;
        let flags = libc::O_NONBLOCK | libc::O_NOCTTY;
        let file = File::options().read(true).custom_flags(flags).open(path).map_err(cannot_open)?;
        let metadata = file.metadata()?;
        check(&metadata)?;

        // The kernel's files claim to be empty, and reading some of them takes away what they hold.
        let mut bytes = Vec::new();
        file.take(metadata.len()).read_to_end(&mut bytes)?;
        let text = decode(&bytes);
        if text.contains('\0') {
            return Err(SourceError::NotText);
        }
        Ok(Self { document: Arc::new(Document::new(path.into(), text)), version: version(&metadata) })
    }

    /// Whether the file on the disk is still the one that was read.
    pub fn is_current(&self) -> bool {
        self.document.path.metadata().is_ok_and(|metadata| version(&metadata) == self.version)
    }
}

/// Bytes that are not UTF-8 are Latin-1.
fn decode(bytes: &[u8]) -> String {
    if let Some(text) = crate::config::decode_utf16(bytes) {
        return text;
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text
}
