//! Another terminal's config, written as Keycap's.

mod alacritty;
mod draft;
mod font_settings;
mod fonts;
mod foot;
mod ghostty;
mod keys;
mod kitty;
mod precedence;
mod skip;
mod syntax;
mod values;
mod xresources;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::foreign::format::Format;
use super::foreign::load;
use super::foreign::setting::{Fault, Setting};
use super::text;
use draft::Draft;
use skip::Skip;

/// A note quotes this many characters of a setting.
const MAX_QUOTE: usize = 100;

pub struct Import {
    /// The text of a config file that has no mistake.
    pub config: String,
    /// A line for each thing that was left behind.
    pub notes: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error("found no config to import; name its file, or put it at {}", listed(.0))]
    NotFound(Vec<PathBuf>),
    #[error("{}: {source}", .path.display())]
    Unreadable { path: PathBuf, source: io::Error },
    #[error("{} is not like a config of Alacritty, kitty, Ghostty, foot or Xresources", .0.display())]
    UnknownFormat(PathBuf),
    #[error("{} has no setting of {}, and looks like a file of {}", .path.display(), .named.name(), .found.name())]
    OtherFormat { path: PathBuf, named: Format, found: Format },
    #[error("{0}")]
    Syntax(String),
}

fn listed(paths: &[PathBuf]) -> String {
    paths.iter().map(|path| path.display().to_string()).collect::<Vec<_>>().join(" or ")
}

/// Imports the config that a terminal would read. With no terminal, it is the config that was saved last.
pub fn usual(format: Option<Format>) -> Result<Import, ImportError> {
    let formats = format.map_or(Format::ALL.into(), |format| vec![format]);
    let mut found = Vec::new();
    for &format in &formats {
        found.extend(format.usual_files().into_iter().find(|path| path.exists()).map(|path| (format, path)));
    }
    // Many people have X resources for other programs than a terminal.
    found.sort_by_key(|(format, path)| {
        (*format != Format::Xresources, path.metadata().and_then(|file| file.modified()).ok())
    });
    let Some((format, path)) = found.pop() else {
        let firsts = formats.iter().filter_map(|format| format.usual_files().into_iter().next());
        return Err(ImportError::NotFound(firsts.collect()));
    };
    let mut import = file(Some(format), &path)?;
    for (other, other_path) in found {
        let command = format!("keycap import {}", other.name().to_lowercase());
        let note = format!("took {}; for {}, run `{command}`", path.display(), other_path.display());
        import.notes.insert(0, note);
    }
    Ok(import)
}

/// With no format, the content decides.
pub fn file(format: Option<Format>, path: &Path) -> Result<Import, ImportError> {
    let bytes = text::read(path).map_err(|source| ImportError::Unreadable { path: path.into(), source })?;
    let text = text::decode(&bytes);
    let found = Format::of_text(&text);
    let format = format.or(found).ok_or_else(|| ImportError::UnknownFormat(path.into()))?;

    let contents = load::load(format, path, &text, None);
    let mut draft = Draft::default();
    let settings = precedence::in_force(format, contents.settings);
    let skipped = carry_over(format, &settings, &mut draft);
    if let Some(found) = found.filter(|&found| found != format && draft.is_empty()) {
        return Err(ImportError::OtherFormat { path: path.into(), named: format, found });
    }
    let mut notes = Vec::new();
    for problem in contents.problems {
        if matches!(problem.fault, Fault::Syntax(_) | Fault::LongName) && *problem.place.file == *path {
            return Err(ImportError::Syntax(problem.to_string()));
        }
        notes.push(printable(&problem.to_string()));
    }
    notes.extend(skipped);
    if format == Format::Kitty {
        notes.extend(kitty::add_automatic_themes(path, &mut draft).iter().map(|note| printable(note)));
    }
    draft.keep_look_of(format);
    let heading = printable(&format!("# Imported from {}: {}", format.name(), path.display()));
    Ok(Import { config: format!("{heading}\n{}", draft.into_toml()), notes })
}

/// Returns a note for each setting that was left behind, in the order of the settings.
fn carry_over(format: Format, settings: &[Setting], draft: &mut Draft) -> Vec<String> {
    let kitty_mod = if format == Format::Kitty { kitty::start(settings, draft) } else { "" };
    let mut ranked: Vec<(usize, &Setting)> = settings.iter().enumerate().collect();
    ranked.sort_by_key(|(_, setting)| font_settings::rank(setting));
    let mut notes = BTreeMap::new();
    for (index, setting) in ranked {
        let outcome = match draft.colors.take(format, setting) {
            Err(_) => Err(Skip::Value),
            Ok(true) if format == Format::Xresources => xresources::carry_opacity(setting, draft),
            Ok(true) => Ok(()),
            Ok(false) => match format {
                Format::Alacritty => alacritty::carry(setting, draft),
                Format::Kitty => kitty::carry(setting, kitty_mod, draft),
                Format::Ghostty => ghostty::carry(setting, draft),
                Format::Foot => foot::carry(setting, draft),
                Format::Xresources => xresources::carry(setting, draft),
            },
        };
        if let Err(skip) = outcome {
            let whole = format!("{} {}", setting.name, setting.value);
            let mut quote: String = whole.trim_end().chars().take(MAX_QUOTE).collect();
            if whole.chars().count() > MAX_QUOTE {
                quote += "...";
            }
            notes.insert(index, printable(&format!("{}: `{quote}`: {skip}", setting.place)));
        }
    }
    notes.into_values().collect()
}

/// A binding's text has escapes in it, which the user's terminal would obey.
fn printable(text: &str) -> String {
    let mut result = String::new();
    for ch in text.chars() {
        if ch.is_control() {
            result.extend(ch.escape_default());
        } else {
            result.push(ch);
        }
    }
    result
}
