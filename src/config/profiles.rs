//! Finding a host terminal's profile.

use std::path::Path;

use super::document::Document;
use super::reader::Scope;
use super::text;

macro_rules! shipped {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../assets/term/", $name, ".toml"))),)*]
    };
}

const SHIPPED: [(&str, &str); 12] =
    shipped!("adm31" "adm3a" "h19" "hp2621" "linux" "rxvt" "screen" "tmux" "vt100" "vt220" "vt52" "xterm");

/// `aaa-48-foo`, `aaa-48`, `aaa`. After those, `screen.xterm` gives `screen`.
pub fn family(term: &str) -> impl Iterator<Item = &str> {
    let name = term.rsplit('/').next().filter(|name| !name.is_empty());
    std::iter::successors(name, |name| Some(name.rsplit_once('-').or_else(|| name.rsplit_once('.'))?.0))
}

/// The first of the family that has a file, the user's own before a shipped one.
pub fn find(directory: Option<&Path>, term: &str) -> Option<Document> {
    family(term).find_map(|name| users(directory, name).or_else(|| shipped(name)))
}

pub fn all(directory: Option<&Path>) -> impl Iterator<Item = Document> {
    let own = user_names(directory).into_iter().filter_map(move |name| users(directory, &name));
    own.chain(SHIPPED.iter().filter_map(|(name, _)| shipped(name)))
}

pub fn user_names(directory: Option<&Path>) -> Vec<String> {
    let entries = directory.and_then(|directory| directory.read_dir().ok()).into_iter().flatten().flatten();
    let mut names: Vec<String> =
        entries.filter_map(|entry| Some(entry.file_name().to_str()?.strip_suffix(".toml")?.into())).collect();
    names.sort();
    names
}

fn users(directory: Option<&Path>, name: &str) -> Option<Document> {
    let path = directory?.join(format!("{name}.toml"));
    path.is_file().then(|| Document::from_file(&path, text::read(&path), Scope::Profile))
}

fn shipped(name: &str) -> Option<Document> {
    let (_, text) = SHIPPED.iter().find(|(known, _)| *known == name)?;
    let label = format!("the shipped term/{name}.toml");
    Some(Document::from_file(Path::new(&label), Ok(text.as_bytes().into()), Scope::Profile))
}
