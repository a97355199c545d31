//! The files that a session writes for its programs to read.

use std::io;
use std::path::PathBuf;

/// A folder that only the user may enter. It is made when it is first needed, and the server removes it.
pub struct Files {
    make_folder: Box<dyn Fn() -> io::Result<PathBuf>>,
}

impl Files {
    pub fn new(make_folder: impl Fn() -> io::Result<PathBuf> + 'static) -> Self {
        Self { make_folder: Box::new(make_folder) }
    }

    /// Replaces a file in one step, since a program may be reading it, and returns its path.
    pub fn write(&self, name: &str, content: &str) -> io::Result<PathBuf> {
        let folder = (self.make_folder)()?;
        let draft = folder.join("draft");
        let path = folder.join(name);
        std::fs::write(&draft, content)?;
        std::fs::rename(&draft, &path)?;
        Ok(path)
    }
}

impl Default for Files {
    /// There is no folder, so every write fails.
    fn default() -> Self {
        Self::new(|| Err(io::Error::other("the session has no folder")))
    }
}
