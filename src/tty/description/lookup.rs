//! Finding the description for a terminal's name.

use std::path::Path;

use super::{Description, DescriptionError, file};
use crate::config;

macro_rules! shipped {
    ($($name:literal)*) => {
        [$(($name, include_bytes!(concat!("../../../assets/terminals/", $name))),)*]
    };
}

/// The name and the text of each description file that is built into Keycap.
pub const SHIPPED: [(&str, &[u8]); 9] =
    shipped!("adm31" "adm3a" "ansi" "concept100" "h19" "hp2621" "tek4025" "vt100" "vt52");

/// A description, with the warnings about its file.
pub type WithWarnings = (Description, Vec<String>);

/// A name with a slash is a file's path. Any other is looked up as it is, and then without each last
/// `-part`. `directory` holds the user's files.
pub fn find(term: &str, directory: Option<&Path>) -> Result<Option<WithWarnings>, DescriptionError> {
    if term.contains('/') {
        return from_file(Path::new(term)).map(Some);
    }
    for name in config::family(term) {
        if let Some(found) = find_exact(name, directory)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Tries the user's file, then terminfo, then the shipped files.
fn find_exact(name: &str, directory: Option<&Path>) -> Result<Option<WithWarnings>, DescriptionError> {
    if let Some(directory) = directory {
        let path = directory.join(name);
        if path.exists() && !path.is_dir() {
            return from_file(&path).map(Some);
        }
    }
    if let Some(description) = Description::from_terminfo(name)? {
        return Ok(Some((description, Vec::new())));
    }
    let Some((_, bytes)) = SHIPPED.iter().find(|(known, _)| *known == name) else { return Ok(None) };
    log::debug!("the host's description is the shipped file `{name}`");
    file::parse(bytes, name).map(Some)
}

fn from_file(path: &Path) -> Result<WithWarnings, DescriptionError> {
    log::debug!("the host's description is the file {}", path.display());
    let bytes = config::read_small_file(path)
        .map_err(|source| DescriptionError::UnreadableFile { path: path.into(), source })?;
    file::parse(&bytes, &path.display().to_string())
}
