//! The TOML that an import writes.

use std::path::Path;

use super::skip::{Carried, Skip};
use crate::config::scope::Scope;
use crate::config::{quoting, reader};

/// Whether the config's reader takes a line of TOML.
pub fn check(line: &str) -> Carried {
    let document = reader::read_document(Path::new(""), Ok(line.into()), Scope::Main);
    match document.mistakes.first() {
        Some(mistake) => Err(Skip::Other(mistake.item.to_string())),
        None => Ok(()),
    }
}

pub fn toml_list(words: &[String]) -> String {
    format!("[{}]", words.iter().map(|word| quoting::string(word)).collect::<Vec<_>>().join(", "))
}
