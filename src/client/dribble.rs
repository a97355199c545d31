//! The file to which `--dribble` has each key's name added.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

/// The client writes it rather than the server, since the path may be a pipe that blocks, or `/dev/stderr`.
pub struct Dribble(File);

impl Dribble {
    /// A new file is for its owner's eyes only.
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self(File::options().append(true).create(true).mode(0o600).open(path)?))
    }

    pub(super) fn write(&mut self, lines: &str) -> io::Result<()> {
        self.0.write_all(lines.as_bytes())
    }
}
