//! Deciding what a `file:` link opens. Output chooses such a link, and an opener runs programs, so the opener
//! gets only folders and the kinds of document that are listed here.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use crate::session::pane::is_this_machine;
use crate::session::text::Location;

#[rustfmt::skip]
const DOCUMENTS: &[&str] = &[
    "avif", "bmp", "gif", "heic", "ico", "jpeg", "jpg", "jxl", "png", "tif", "tiff", "webp",
    "avi", "flac", "m4a", "mkv", "mov", "mp3", "mp4", "ogg", "opus", "wav", "webm",
    "djvu", "docx", "epub", "odg", "odp", "ods", "odt", "pdf", "pptx", "xlsx",
    "7z", "bz2", "gz", "tar", "tgz", "xz", "zip", "zst",
];
/// Some openers go by a file's content rather than by its name.
const PROGRAM_STARTS: [&[u8]; 4] = [b"\x7fELF", b"#!", b"MZ", b"[Desktop Entry]"];

/// Where a link's file is shown.
pub enum FileTarget {
    SourceView(Location),
    /// The path is absolute, and has no symbolic link in it.
    Opener(PathBuf),
}

#[derive(Debug, thiserror::Error)]
pub enum FileLinkError {
    #[error("it is on another machine")]
    Remote,
    #[error("it is neither text, a folder nor a document, and a link never runs a program")]
    NoDocument,
    #[error(transparent)]
    Io(#[from] io::Error),
}

pub fn is_file_link(url: &str) -> bool {
    url.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("file:/"))
}

/// This asks the file system, so it is only for a link that the user has picked.
pub fn resolve(url: &str) -> Result<FileTarget, FileLinkError> {
    let (address, fragment) = url.split_once('#').unwrap_or((url, ""));
    let rest = address.split_once(':').unwrap_or_default().1;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    };
    if !is_this_machine(host) {
        return Err(FileLinkError::Remote);
    }
    let path = Path::new(&OsString::from_vec(percent_encoding::percent_decode_str(path).collect()))
        .canonicalize()?;
    if path.is_dir() {
        return Ok(FileTarget::Opener(path));
    }
    if !path.is_file() {
        return Err(FileLinkError::NoDocument);
    }

    let mut start = Vec::new();
    File::options()
        .read(true)
        .custom_flags(libc::O_NONBLOCK)
        .open(&path)?
        .take(1024)
        .read_to_end(&mut start)?;
    let extension = path.extension().unwrap_or_default();
    let is_document = DOCUMENTS.iter().any(|known| extension.eq_ignore_ascii_case(known));
    if is_document && !PROGRAM_STARTS.iter().any(|magic| start.starts_with(magic)) {
        Ok(FileTarget::Opener(path))
    } else if start.contains(&0) {
        Err(FileLinkError::NoDocument)
    } else {
        // ripgrep and delta put a line there.
        let line = fragment.trim_start_matches('L').parse().unwrap_or(1);
        Ok(FileTarget::SourceView(Location::new(path, line)))
    }
}
