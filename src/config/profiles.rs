//! Finding a host terminal's profile.

use std::path::{Path, PathBuf};

use log::debug;

use super::document::Document;
use super::scope::Scope;
use super::{reader, text};

macro_rules! shipped {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../assets/term/", $name, ".toml"))),)*]
    };
}

/// The name and the text of each profile that Keycap comes with.
const SHIPPED: [(&str, &str); 12] =
    shipped!("adm31" "adm3a" "h19" "hp2621" "linux" "rxvt" "screen" "tmux" "vt100" "vt220" "vt52" "xterm");

/// A terminal's name, and then ever shorter forms of it. `aaa-48-foo` gives `aaa-48` and `aaa`. When no
/// hyphen is left, the name is cut at a dot, so `screen.xterm` gives `screen`.
pub fn family(term: &str) -> impl Iterator<Item = &str> {
    let file_name = term.rsplit('/').next().filter(|name| !name.is_empty());
    std::iter::successors(file_name, |name| {
        let (shorter, _suffix) = name.rsplit_once('-').or_else(|| name.rsplit_once('.'))?;
        Some(shorter)
    })
}

/// Reads the profile of the first name in the terminal's family that has one. A user's profile in
/// `directory` wins over a shipped one of the same name.
pub fn find(directory: Option<&Path>, term: &str) -> Option<Document> {
    for name in family(term) {
        if let Some(directory) = directory {
            debug!("looking for the profile {}", path(directory, name).display());
        }
        if let Some(profile) = read_users(directory, name).or_else(|| read_shipped(name)) {
            return Some(profile);
        }
    }
    debug!("there is no profile for {term}");
    None
}

/// Reads every profile, the user's and the shipped ones.
pub fn all(directory: Option<&Path>) -> impl Iterator<Item = Document> {
    let users = user_names(directory).into_iter().filter_map(move |name| read_users(directory, &name));
    users.chain(SHIPPED.iter().filter_map(|(name, _)| read_shipped(name)))
}

/// The names of the user's profiles, in order.
pub fn user_names(directory: Option<&Path>) -> Vec<String> {
    names_of_files(directory, ".toml")
}

/// The names for which the user has a file of Emacs Lisp, and no profile.
pub fn lisp_names(directory: &Path) -> Vec<String> {
    let mut names = names_of_files(Some(directory), ".el");
    names.retain(|name| !path(directory, name).exists());
    names
}

fn names_of_files(directory: Option<&Path>, suffix: &str) -> Vec<String> {
    let Some(Ok(entries)) = directory.map(Path::read_dir) else { return Vec::new() };
    let mut names = Vec::new();
    for entry in entries.flatten() {
        if let Some(name) = entry.file_name().to_str().and_then(|name| name.strip_suffix(suffix)) {
            names.push(name.to_owned());
        }
    }
    names.sort();
    names
}

/// Where the user's profile of this name would be.
pub fn path(directory: &Path, name: &str) -> PathBuf {
    directory.join(format!("{name}.toml"))
}

fn read_users(directory: Option<&Path>, name: &str) -> Option<Document> {
    let path = path(directory?, name);
    if !path.is_file() {
        return None;
    }
    Some(reader::read_document(&path, text::read(&path), Scope::Profile))
}

fn read_shipped(name: &str) -> Option<Document> {
    let (_, text) = SHIPPED.iter().find(|(known, _)| *known == name)?;
    let label = format!("the shipped term/{name}.toml");
    Some(reader::read_document(Path::new(&label), Ok(text.as_bytes().into()), Scope::Profile))
}
