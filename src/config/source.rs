//! Loading the config file, the profile and the overrides, and combining them into one [`Config`].

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use log::debug;
use serde::{Deserialize, Serialize};

use super::aliases::{self, AliasUses};
use super::document::Document;
use super::mistake::MAX_MISTAKES;
use super::names::NameSet;
use super::options::Config;
use super::overrides::Override;
use super::pinned::{Pinned, os_path};
use super::scope::Scope;
use super::watch::Targets;
use super::{includes, paths, profiles, reader, text};
use crate::keys::{self, CustomName, Key, Symbol, canonical};

/// Where the settings come from. It holds no settings itself, and each [`load`](Self::load) reads the
/// files again.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct ConfigSource {
    /// The file that `--config` named, which must exist. `None` means the default file, which need not.
    #[serde(with = "os_path")]
    pub path: Option<PathBuf>,
    pub overrides: Vec<Override>,
    /// The host terminal, whose profile and init apply.
    pub term: Option<String>,
    /// What [`Self::pin`] has found.
    pub pinned: Option<Pinned>,
}

/// The result of loading a [`ConfigSource`]: a config that is always usable, and the messages for the user.
pub struct Loaded {
    pub config: Config,
    /// A file with any mistake is left out whole, with the files that it includes.
    pub file_errors: Vec<String>,
    /// An override with a mistake is left out, and the others still apply.
    pub override_errors: Vec<String>,
    /// These are about settings that load and fail to work, and belong on the screen.
    pub warnings: Vec<String>,
    /// These are about settings that may well be meant, and only `check` shows them.
    pub remarks: Vec<String>,
    /// Whether there is a profile or an init for the terminal.
    pub knows_term: bool,
}

impl Loaded {
    pub fn errors(&self) -> Vec<String> {
        [&self.file_errors[..], &self.override_errors].concat()
    }
}

impl ConfigSource {
    /// Makes the source independent of this process's directory, environment and descriptors, so that a
    /// server can load it.
    pub fn pin(mut self) -> Self {
        for setting in &mut self.overrides {
            setting.pin();
        }
        Self { pinned: Some(Pinned::new(self.file())), ..self }
    }

    /// The bytes of the main file, if they were read once and for all.
    fn pinned_content(&self) -> Option<&[u8]> {
        self.pinned.as_ref()?.content.as_deref()
    }

    /// Whether saving a file can change what is loaded.
    pub fn can_change(&self) -> bool {
        self.pinned_content().is_none()
    }

    /// The main config file, whether or not it exists. There is none for a user with no home directory.
    pub fn file(&self) -> Option<PathBuf> {
        if let Some(pinned) = &self.pinned {
            return pinned.file.clone();
        }
        if let Some(path) = &self.path {
            return Some(path.clone());
        }
        Some(paths::config_home()?.join("keycap/keycap.toml"))
    }

    /// Whether the two sources have the same [`targets`](Self::targets).
    pub fn has_same_files(&self, other: &Self) -> bool {
        let naming_files = |source: &Self| -> Vec<Override> {
            source.overrides.iter().filter(|setting| setting.names_files()).cloned().collect()
        };
        self.file() == other.file() && naming_files(self) == naming_files(other)
    }

    fn profile_directory(&self) -> Option<PathBuf> {
        Some(self.file()?.parent()?.join("term"))
    }

    pub fn description_directory(&self) -> Option<PathBuf> {
        Some(self.file()?.parent()?.join("terminals"))
    }

    /// What to watch for a change of the settings.
    pub fn targets(&self) -> Targets {
        let mut files = Vec::from_iter(self.file());
        for document in self.main_documents().iter().chain(&self.override_documents()) {
            files.extend(document.files().cloned());
        }
        let directory = self.profile_directory();
        if let Some(directory) = &directory {
            for name in profiles::user_names(Some(directory)) {
                files.push(profiles::path(directory, &name));
            }
        }
        Targets { files, profiles: directory }
    }

    /// The arguments that give another Keycap this source, from any directory.
    pub fn args(&self) -> Vec<OsString> {
        let mut args = Vec::new();
        if self.path.is_some()
            && let Some(Ok(path)) = self.file().map(std::path::absolute)
        {
            args.push("--config".into());
            args.push(if self.can_change() { path.into() } else { "/dev/null".into() });
        }
        for setting in &self.overrides {
            args.push("-o".into());
            args.push(setting.to_string().into());
        }
        args
    }

    pub fn load(&self) -> Loaded {
        let main = self.read_main_file();
        let directory = self.profile_directory();
        let profile = self.term.as_deref().and_then(|term| profiles::find(directory.as_deref(), term));
        self.combine(main, profile, directory.as_deref())
    }

    /// The terminals for which the user has written a profile or an init.
    pub fn users_terminals(&self) -> BTreeSet<String> {
        let mut terms = BTreeSet::new();
        for document in self.main_documents() {
            terms.extend(document.inits.into_keys());
        }
        if let Some(directory) = self.profile_directory() {
            terms.extend(profiles::user_names(Some(&directory)));
            terms.extend(profiles::lisp_names(&directory));
        }
        terms
    }

    /// The main file and its includes. There are none for a pipe, which cannot be read a second time.
    fn main_documents(&self) -> Vec<Document> {
        let is_regular = self.file().is_some_and(|path| path.is_file());
        if is_regular { includes::expand(self.read_main_file()) } else { Vec::new() }
    }

    fn override_documents(&self) -> Vec<Document> {
        self.overrides.iter().map(Override::read).flat_map(includes::expand).collect()
    }

    /// The document is empty if the user has no config file.
    fn read_main_file(&self) -> Document {
        let Some(path) = self.file() else {
            debug!("there is no home directory in which to look for a config file");
            return Document::default();
        };
        debug!("looking for the config file {}", path.display());
        let bytes = match self.pinned_content() {
            Some(content) => Ok(content.into()),
            None => text::read(&path),
        };
        match bytes {
            Err(error) if error.kind() == ErrorKind::NotFound && self.path.is_none() => {
                debug!("there is no config file");
                Document::default()
            }
            bytes => {
                // Messages name the file as the user did.
                let label = self.path.as_ref().unwrap_or(&path).display().to_string();
                Document { label, ..reader::read_document(&path, bytes, Scope::Main) }
            }
        }
    }

    /// From the weakest to the strongest, the layers are the defaults, the profile, the included files, the
    /// main file, the inits of all those, and the overrides. `directory` holds the user's profiles.
    pub(super) fn combine(
        &self,
        main: Document,
        mut profile: Option<Document>,
        directory: Option<&Path>,
    ) -> Loaded {
        let mut main = includes::expand(main);
        let mut overrides = self.override_documents();
        let mut documents = Vec::from_iter(&mut main);
        documents.extend(&mut profile);
        documents.extend(&mut overrides);
        let invented = report_names(&mut documents, directory).aliases.invented();
        let mut warnings: Vec<String> = documents.iter().flat_map(|it| it.warnings(true)).collect();
        warnings.extend(self.lisp_warnings(directory));
        let mut remarks: Vec<String> = documents.iter().flat_map(|it| it.warnings(false)).collect();
        remarks.extend(invented.iter().copied().filter_map(invented_alias_remark));

        let files: Vec<&Document> = profile.iter().chain(&main).collect();
        log_documents(&files, &overrides);

        let mut config = Config::default();
        let init_names = self.init_names();
        let mut valid_files = includes::in_force(profile.as_slice());
        valid_files.extend(includes::in_force(&main));
        let has_init = apply_files(&valid_files, &init_names, &mut config);
        apply_overrides(&overrides, &init_names, &mut config);
        aliases::resolve(&mut config, &invented);
        Loaded {
            config,
            file_errors: files.into_iter().flat_map(Document::errors).take(MAX_MISTAKES).collect(),
            override_errors: overrides.iter().flat_map(Document::errors).take(MAX_MISTAKES).collect(),
            warnings,
            remarks,
            knows_term: profile.is_some() || has_init,
        }
    }

    /// Warns of each file that Emacs could load for the host terminal, and that Keycap passes over.
    fn lisp_warnings(&self, directory: Option<&Path>) -> Vec<String> {
        let (Some(directory), Some(term)) = (directory, &self.term) else { return Vec::new() };
        let mut warnings = Vec::new();
        for name in profiles::lisp_names(directory) {
            if profiles::family(term).any(|member| member == name) {
                let lisp = directory.join(format!("{name}.el"));
                let advice = format!("write its settings as TOML in `term/{name}.toml`");
                warnings.push(format!("{}: warning: Keycap reads no Lisp; {advice}", lisp.display()));
            }
        }
        warnings
    }

    /// The names that an init for the host terminal may have, with the most specific first.
    fn init_names(&self) -> Vec<String> {
        self.term.iter().flat_map(|term| profiles::family(term)).map(canonical).collect()
    }
}

/// What some documents together say about invented names.
struct Names {
    defined: NameSet,
    used: NameSet,
    aliases: AliasUses,
}

impl Names {
    fn add(&mut self, document: &Document) {
        self.defined.extend(&document.defines);
        for name in &document.uses {
            self.used.insert(name.item.clone());
        }
        self.aliases.extend(&document.aliases);
    }
}

/// Adds a mistake for each key or set that nothing defines, and a warning for each key that nothing uses.
fn report_names(documents: &mut [&mut Document], profile_directory: Option<&Path>) -> Names {
    let mut names =
        Names { defined: NameSet::built_in(), used: NameSet::default(), aliases: AliasUses::default() };
    for document in documents.iter() {
        names.add(document);
    }
    // One config serves every terminal, so a name may belong to a profile that is not in use.
    let has_loose_name =
        |it: &&mut Document| it.uses_unknown(&names.defined) || it.invents_unused(&names.used);
    if !names.aliases.is_empty() || documents.iter().any(has_loose_name) {
        debug!("reading the other profiles, only for their names");
        for other in profiles::all(profile_directory) {
            names.add(&other);
        }
    }
    for document in documents {
        document.report_unknown(&names.defined);
        document.report_unused(&names.used);
    }
    names
}

fn invented_alias_remark(name: CustomName) -> Option<String> {
    let real = keys::real_key(Key::plain(Symbol::Custom(name)))?;
    let name = name.as_str();
    Some(format!(
        "warning: one table produces `{name}` and a later one uses it, so it is an invented key; for the real \
         key, write `{real}`"
    ))
}

/// Applies the files, and then their inits. Only the first of `init_names` that any
/// of them has counts. Returns whether there was one.
fn apply_files(files: &[&Document], init_names: &[String], config: &mut Config) -> bool {
    for file in files {
        file.top.apply(config);
    }
    let is_defined = |name: &&String| files.iter().any(|file| file.inits.contains_key(*name));
    let Some(name) = init_names.iter().find(is_defined) else {
        if !init_names.is_empty() {
            debug!("no file has an init for {}", init_names.join(" or "));
        }
        return false;
    };
    for file in files {
        if let Some(init) = file.inits.get(name) {
            debug!("applying the init {name} from {}", file.label);
            init.apply(config);
        }
    }
    true
}

/// Applies the overrides that have no mistakes. One that is inside an init counts only for that terminal.
fn apply_overrides(overrides: &[Document], init_names: &[String], config: &mut Config) {
    for document in includes::in_force(overrides) {
        document.top.apply(config);
        if let Some((name, init)) = init_names.iter().find_map(|name| document.inits.get_key_value(name)) {
            debug!("applying the init {name} from an override");
            init.apply(config);
        }
    }
}

/// Logs only paths and counts. A mistake's message and an override's label can quote keys and text.
fn log_documents(files: &[&Document], overrides: &[Document]) {
    for file in files {
        if file.text.is_some() {
            debug!("read {}; mistakes: {}", file.label, file.mistakes.len());
        } else if !file.is_valid() {
            debug!("could not read {}", file.label);
        }
    }
    debug!("overrides: {}", overrides.len());
    for (number, document) in (1..).zip(overrides) {
        debug!("read override {number}; mistakes: {}", document.mistakes.len());
    }
}
