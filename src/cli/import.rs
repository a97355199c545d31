//! `keycap import`: another terminal's config, as Keycap's.

use std::path::PathBuf;

use super::args::ImportArgs;
use super::{Failure, print_lines};
use crate::config::{Format, import};
use crate::diagnostics::warn;

pub fn run(args: ImportArgs) -> Result<u8, Failure> {
    let format = args
        .terminal
        .as_ref()
        .and_then(|word| Format::ALL.into_iter().find(|format| word.eq_ignore_ascii_case(format.name())));
    let file = match (format, args.terminal) {
        // A first word that names no terminal is the file.
        (None, Some(word)) => {
            let path = PathBuf::from(word);
            let is_plain_word = !path.to_string_lossy().contains(['/', '.']) && !path.exists();
            if args.file.is_some() || is_plain_word {
                let names = Format::ALL.map(|format| format.name().to_lowercase()).join(", ");
                return Err(Failure::new(Failure::USAGE, format!("`{}` is none of {names}", path.display())));
            }
            Some(path)
        }
        _ => args.file,
    };
    let imported = match file {
        Some(path) => import::file(format, &path),
        None => import::usual(format),
    };
    let imported = imported.map_err(Failure::general)?;
    print_lines(imported.config.lines().map(str::to_owned))?;
    for note in &imported.notes {
        warn(note);
    }
    Ok(0)
}
