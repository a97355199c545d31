//! Reading a file that any output can have named.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

use crate::emulator::Color;

const MAX_BYTES: u64 = 16 << 20;

/// Each colour holds from its offset in the line.
pub type Spans = Vec<(usize, Color)>;

pub struct SourceFile {
    pub path: PathBuf,
    version: [i64; 4],
    text: String,
    starts: Vec<u32>,
    /// For the first lines, and for more as they are needed.
    pub colors: Mutex<Vec<Spans>>,
}

fn version(metadata: &Metadata) -> [i64; 4] {
    [metadata.ino() as i64, metadata.len() as i64, metadata.ctime(), metadata.ctime_nsec()]
}

fn check(metadata: Metadata) -> io::Result<Metadata> {
    match metadata.len() {
        _ if !metadata.is_file() => Err(io::Error::other("it is not a regular file")),
        ..=MAX_BYTES => Ok(metadata),
        _ => Err(io::Error::other(format!("it is larger than {} MiB", MAX_BYTES >> 20))),
    }
}

impl SourceFile {
    pub fn read(path: &Path) -> io::Result<Self> {
        // Merely opening a device or a pipe can have effects. The second look is for a file that was swapped.
        check(path.metadata()?)?;
        let file = File::options().read(true).custom_flags(libc::O_NONBLOCK | libc::O_NOCTTY).open(path)?;
        let (metadata, mut bytes) = (check(file.metadata()?)?, Vec::new());
        // The kernel's files claim to be empty, and reading some of them takes what they hold.
        file.take(metadata.len()).read_to_end(&mut bytes)?;
        let text = decode(&bytes);
        if text.contains('\0') {
            return Err(io::Error::other("it is not text"));
        }
        let ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end as u32 + 1);
        let starts = [0].into_iter().chain(ends).filter(|&start| (start as usize) < text.len()).collect();
        Ok(Self { path: path.into(), version: version(&metadata), text, starts, colors: Mutex::default() })
    }

    pub fn is_current(&self) -> bool {
        self.path.metadata().is_ok_and(|metadata| version(&metadata) == self.version)
    }

    pub fn line_count(&self) -> usize {
        self.starts.len()
    }

    /// From zero, without its end.
    pub fn line(&self, index: usize) -> Option<&str> {
        let end = self.starts.get(index.checked_add(1)?).map_or(self.text.len(), |&next| next as usize);
        Some(self.text[*self.starts.get(index)? as usize..end].trim_end_matches(['\r', '\n']))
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
