//! Naming the config file so that another process finds the same one.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::text;

/// These lead to other files from another process.
const OWN_DESCRIPTORS: [&str; 3] = ["/dev/fd", "/dev/stdin", "/proc/self"];

/// The main file as one process sees it, in a form that means the same to any other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Pinned {
    /// The absolute path. There is none for a user with no home directory.
    #[serde(with = "os_path")]
    pub file: Option<PathBuf>,
    /// The bytes of a file that cannot be opened again, such as the pipe of `--config <(...)`.
    #[serde(with = "serde_bytes")]
    pub content: Option<Vec<u8>>,
}

impl Pinned {
    pub fn new(file: Option<PathBuf>) -> Self {
        let file = file.map(|path| std::path::absolute(&path).unwrap_or(path));
        let is_fleeting = |path: &&Path| {
            OWN_DESCRIPTORS.iter().any(|own| path.starts_with(own)) || path.exists() && !path.is_file()
        };
        let content = file.as_deref().filter(is_fleeting).and_then(|path| text::read(path).ok());
        Self { file, content }
    }
}

/// serde refuses a path that is not UTF-8, and takes any `OsString`.
pub mod os_path {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(path: &Option<PathBuf>, serializer: S) -> Result<S::Ok, S::Error> {
        path.as_ref().map(|path| path.as_os_str()).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<PathBuf>, D::Error> {
        Ok(Option::<OsString>::deserialize(deserializer)?.map(PathBuf::from))
    }
}
