//! Finding the description for a terminal's name.

use std::path::Path;

use super::{Description, file};
use crate::config;

macro_rules! shipped {
    ($($name:literal)*) => {
        [$(($name, include_bytes!(concat!("../../../assets/terminals/", $name))),)*]
    };
}

pub const SHIPPED: [(&str, &[u8]); 8] =
    shipped!("adm31" "adm3a" "ansi" "concept100" "h19" "hp2621" "vt100" "vt52");

/// With its warnings.
pub type Found = (Description, Vec<String>);

/// A name with a slash is a file's path. For any other, and then for it without each last `-part`: the
/// user's file in `directory`, terminfo, and the shipped files.
pub fn find(term: &str, directory: Option<&Path>) -> Result<Option<Found>, String> {
    if term.contains('/') {
        return from_file(Path::new(term)).map(Some);
    }
    let named = |name| {
        let own =
            directory.map(|directory| directory.join(name)).filter(|path| path.exists() && !path.is_dir());
        let entry = || Description::from_terminfo(name).transpose().map(|entry| Ok((entry?, Vec::new())));
        let shipped =
            || SHIPPED.iter().find(|(known, _)| *known == name).map(|(_, bytes)| file::parse(bytes, name));
        own.as_deref().map(from_file).or_else(entry).or_else(shipped)
    };
    config::family(term).find_map(named).transpose()
}

fn from_file(path: &Path) -> Result<Found, String> {
    let bytes = config::read_small_file(path).map_err(|error| format!("{}: {error}", path.display()))?;
    file::parse(&bytes, &path.display().to_string())
}
