//! TOML to typed settings.

mod document;
mod key_tables;
mod kinds;
pub mod manual;
mod options;
mod overrides;
mod profiles;
mod reader;
#[cfg(test)]
mod tests;
mod text;
mod themes;
mod value;
mod watch;

use crate::keys::canonical;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use document::{Document, Names};
pub use options::{Config, CursorShape, Permission, SourcePosition, Tty};
pub use overrides::Override;
pub use profiles::family;
use reader::Scope;
pub use text::{decode_utf16, read as read_small_file};
pub use themes::{Scheme, Theme};
pub use watch::{Targets, Watch};

/// Where the settings come from.
#[derive(Clone, Debug, Default)]
pub struct ConfigSource {
    /// The file that was asked for. The default one need not exist.
    pub path: Option<PathBuf>,
    pub overrides: Vec<Override>,
    /// The host terminal, whose profile and init apply.
    pub term: Option<String>,
}

pub struct Loaded {
    pub config: Config,
    /// A file with any mistake is left out whole.
    pub file_errors: Vec<String>,
    pub override_errors: Vec<String>,
    pub warnings: Vec<String>,
    /// Whether there is a profile or an init for the terminal.
    pub knows_term: bool,
}

impl Loaded {
    pub fn errors(&self) -> Vec<String> {
        [&self.file_errors[..], &self.override_errors].concat()
    }
}

impl ConfigSource {
    pub fn file(&self) -> Option<PathBuf> {
        let chosen = std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
        let default = || {
            Some(chosen.or_else(|| Some(std::env::home_dir()?.join(".config")))?.join("keycap/keycap.toml"))
        };
        self.path.clone().or_else(default)
    }

    fn profile_directory(&self) -> Option<PathBuf> {
        Some(self.file()?.parent()?.join("term"))
    }

    pub fn description_directory(&self) -> Option<PathBuf> {
        Some(self.file()?.parent()?.join("terminals"))
    }

    /// What to watch for a change of the settings.
    pub fn targets(&self) -> Targets {
        let directory = self.profile_directory();
        let path = |name| Some(directory.as_ref()?.join(format!("{name}.toml")));
        let profiles = profiles::user_names(directory.as_deref()).into_iter().filter_map(path);
        Targets { files: self.file().into_iter().chain(profiles).collect(), profiles: directory }
    }

    /// The arguments that name this source, from any directory.
    pub fn args(&self) -> Vec<OsString> {
        let path = self
            .path
            .iter()
            .filter_map(|path| std::path::absolute(path).ok())
            .map(|path| ["--config".into(), path.into()]);
        path.chain(self.overrides.iter().map(|setting| ["-o".into(), setting.to_string().into()]))
            .flatten()
            .collect()
    }

    pub fn load(&self) -> Loaded {
        let main = self.file().and_then(|path| match text::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound && self.path.is_none() => None,
            bytes => Some(Document::from_file(&path, bytes, Scope::Main)),
        });
        let directory = self.profile_directory();
        let profile = self.term.as_deref().and_then(|term| profiles::find(directory.as_deref(), term));
        self.combine(main.unwrap_or_default(), profile, directory.as_deref())
    }

    /// The mistakes in the user's profiles for any terminal.
    pub fn check_profiles(&self) -> Vec<String> {
        let names = profiles::user_names(self.profile_directory().as_deref());
        let load = |term| Self { term: Some(term), ..self.clone() }.load().file_errors;
        names.into_iter().flat_map(load).collect()
    }

    fn combine(&self, mut main: Document, mut profile: Option<Document>, directory: Option<&Path>) -> Loaded {
        let mut overrides: Vec<Document> = self.overrides.iter().map(Override::read).collect();
        let mut documents: Vec<&mut Document> =
            [&mut main].into_iter().chain(&mut profile).chain(&mut overrides).collect();
        let mut defined = Names::built_in();
        documents.iter().for_each(|document| defined.extend(&document.defines));
        // One config serves every terminal, so a name may come from a profile that is not in use.
        if documents.iter().any(|document| document.uses_unknown(&defined)) {
            profiles::all(directory).for_each(|other| defined.extend(&other.defines));
        }
        documents.iter_mut().for_each(|document| document.report_unknown(&defined));

        let mut used = Names::default();
        documents.iter().flat_map(|document| &document.uses).for_each(|(_, name)| used.insert(name.clone()));

        let files = || profile.iter().chain([&main]);
        let sound = || files().filter(|document| document.is_sound());
        let init_names: Vec<String> = self.term.iter().flat_map(|term| family(term)).map(canonical).collect();
        let init_name =
            init_names.iter().find(|name| sound().any(|document| document.inits.contains_key(*name)));
        let inits = sound().filter_map(|document| document.inits.get(init_name?));
        let overriding = overrides.iter().filter(|document| document.is_sound()).flat_map(|document| {
            let init = init_names.iter().find_map(|name| document.inits.get(name));
            [&document.top].into_iter().chain(init)
        });
        let mut config = Config::default();
        for patch in sound().map(|document| &document.top).chain(inits).chain(overriding) {
            patch.apply(&mut config);
        }
        Loaded {
            config,
            file_errors: files().flat_map(Document::errors).collect(),
            override_errors: overrides.iter().flat_map(Document::errors).collect(),
            warnings: main.warnings(&used),
            knows_term: profile.is_some() || init_name.is_some(),
        }
    }
}
