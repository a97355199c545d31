//! Reading another terminal's file together with those that it includes.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::format::Format;
use super::resources::{self, Preprocessor};
use super::setting::{Fault, Place, Problem, Setting, unquoted};
use super::{lines, tree};
use crate::config::paths::{self, IncludeStack};
use crate::config::text;
use crate::config::themes::Scheme;

/// All that a file and its includes say.
#[derive(Default)]
pub struct Contents {
    /// A later one wins.
    pub settings: Vec<Setting>,
    pub problems: Vec<Problem>,
    /// The files that it includes, whether or not they exist.
    pub includes: Vec<PathBuf>,
}

/// Reads `text`, which is that of the file at `path`. Where the file has colours for both schemes, `scheme`
/// chooses between them.
pub fn load(format: Format, path: &Path, text: &str, scheme: Option<Scheme>) -> Contents {
    let mut loader = Loader {
        format,
        stack: IncludeStack::within(path),
        preprocessor: Preprocessor::default(),
        contents: Contents::default(),
    };
    loader.read(path, text);
    if format == Format::Ghostty {
        loader.add_ghostty_theme(scheme);
    }
    let mut contents = loader.contents;
    match format {
        Format::Foot => choose_foot_colors(&mut contents.settings, scheme),
        Format::Xresources => contents.settings = resources::for_terminals(contents.settings),
        _ => {}
    }
    contents
}

/// Follows includes in the order that the terminal itself does. It owns what has been read so far.
struct Loader {
    format: Format,
    stack: IncludeStack,
    preprocessor: Preprocessor,
    contents: Contents,
}

impl Loader {
    fn read(&mut self, path: &Path, text: &str) {
        let file = Rc::from(path);
        match self.format {
            Format::Alacritty => self.read_alacritty(text, &file),
            Format::Ghostty => self.read_ghostty(text, &file),
            Format::Kitty => {
                for setting in lines::kitty(text, &file) {
                    match setting.name.as_str() {
                        "include" => self.include_written(&with_variables(setting.text()), &setting.place),
                        "globinclude" => self.include_matches(&setting),
                        _ => self.contents.settings.push(setting),
                    }
                }
            }
            Format::Foot => match lines::foot(text, &file) {
                Ok(settings) => {
                    for setting in settings {
                        self.include_or_add(setting, "main.include");
                    }
                }
                Err(problem) => self.contents.problems.push(problem),
            },
            Format::Xresources => {
                for (line, place) in resources::lines(text, &file) {
                    if let Some(setting) = self.preprocessor.read(&line, place) {
                        self.include_or_add(setting, resources::INCLUDE);
                    }
                }
            }
        }
    }

    /// Imports come before the file's own settings.
    fn read_alacritty(&mut self, text: &str, file: &Rc<Path>) {
        let settings = match tree::alacritty(text, file) {
            Ok(settings) => settings,
            Err(problem) => return self.contents.problems.push(problem),
        };
        let is_import = |setting: &Setting| ["import", "general.import"].contains(&setting.name.as_str());
        let (imports, own): (Vec<_>, Vec<_>) = settings.into_iter().partition(is_import);
        for import in imports {
            for written in import.value.words() {
                self.include_written(&written, &import.place);
            }
        }
        self.contents.settings.extend(own);
    }

    /// Included files come after the file's own settings. A `?` marks one that may be missing, and an empty
    /// value takes back those above it.
    fn read_ghostty(&mut self, text: &str, file: &Rc<Path>) {
        let (includes, own): (Vec<_>, Vec<_>) =
            lines::ghostty(text, file).into_iter().partition(|setting| setting.name == "config-file");
        self.contents.settings.extend(own);
        for include in includes.rsplit(|include| include.text().is_empty()).next().unwrap_or_default() {
            let optional = include.text().strip_prefix('?').map(unquoted);
            let path = paths::resolve(optional.unwrap_or(include.text()), file);
            if optional.is_none() || path.exists() {
                self.include(path, &include.place);
            }
        }
    }

    /// A theme lies under every other setting. With no scheme, a pair of themes stays a setting.
    fn add_ghostty_theme(&mut self, scheme: Option<Scheme>) {
        let settings = &mut self.contents.settings;
        let Some(theme) = settings.iter().rfind(|setting| setting.name == "theme").cloned() else { return };
        settings.retain(|setting| setting.name != "theme");
        let name = match (ghostty_theme_pair(theme.text()), scheme) {
            (Some([dark, _]), Some(Scheme::Dark)) => dark,
            (Some([_, light]), Some(Scheme::Light)) => light,
            (Some(_), None) => return settings.push(theme),
            (None, _) if theme.text().is_empty() => return,
            (None, _) => theme.text(),
        };
        let own = std::mem::take(settings);
        match ghostty_theme_file(name, &theme.place.file) {
            Ok(path) => self.include(path, &theme.place),
            Err(fault) => self.contents.problems.push(Problem { place: theme.place.clone(), fault }),
        }
        self.contents.settings.extend(own);
    }

    fn include_or_add(&mut self, setting: Setting, include_name: &str) {
        if setting.name == include_name {
            self.include_written(setting.text(), &setting.place);
        } else {
            self.contents.settings.push(setting);
        }
    }

    /// Follows a pattern with one `*` in its file's name. Any other stays a setting, which nothing knows.
    fn include_matches(&mut self, setting: &Setting) {
        if self.stack.is_spent() {
            return;
        }
        let pattern = paths::resolve(setting.text(), &setting.place.file);
        let ends = pattern.file_name().and_then(|name| name.to_str()?.split_once('*'));
        let directory = pattern.parent().map(|parent| Path::new(".").join(parent));
        let (Some((start, end)), Some(Ok(entries))) = (ends, directory.map(|it| it.read_dir())) else {
            return self.contents.settings.push(setting.clone());
        };
        let mut names: Vec<String> =
            entries.flatten().flat_map(|entry| entry.file_name().into_string()).collect();
        names.retain(|name| name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)));
        names.sort();
        for name in names {
            self.include(pattern.with_file_name(name), &setting.place);
        }
    }

    fn include_written(&mut self, written: &str, place: &Place) {
        self.include(paths::resolve(written, &place.file), place);
    }

    fn include(&mut self, path: PathBuf, place: &Place) {
        if self.stack.is_spent() {
            return;
        }
        self.contents.includes.push(path.clone());
        match self.stack.enter(&path) {
            Ok(bytes) => {
                self.read(&path, &text::decode(&bytes));
                self.stack.leave();
            }
            Err(source) => {
                self.contents
                    .problems
                    .push(Problem { place: place.clone(), fault: Fault::Include { path, source } });
            }
        }
    }
}

/// Replaces `$NAME` and `${NAME}` as kitty does, and leaves a variable that is not set.
pub fn with_variables(text: &str) -> String {
    let mut pieces = text.split('$');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|ch: char| !ch.is_ascii_alphanumeric() && ch != '_').unwrap_or(piece.len());
        let braced = piece.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (name, rest) = braced.unwrap_or(piece.split_at(end));
        match std::env::var(name) {
            Ok(value) => result += &format!("{value}{rest}"),
            Err(_) if name == "KITTY_OS" => result += &format!("linux{rest}"),
            Err(_) => result += &format!("${piece}"),
        }
    }
    result
}

/// The dark and the light theme in a value such as `light:Day,dark:Night`.
pub fn ghostty_theme_pair(value: &str) -> Option<[&str; 2]> {
    let named = |start| value.split(',').find_map(|part| part.trim().strip_prefix(start));
    Some([named("dark:")?, named("light:")?].map(|name: &str| unquoted(name.trim())))
}

/// `config` is the file that names the theme.
pub fn ghostty_theme_file(name: &str, config: &Path) -> Result<PathBuf, Fault> {
    if name.contains('/') {
        return Ok(paths::resolve(name, config));
    }
    let mut homes = vec![paths::resolve("", config)];
    homes.extend(paths::config_home().map(|directory| directory.join("ghostty")));
    homes.extend(std::env::var_os("GHOSTTY_RESOURCES_DIR").map(PathBuf::from));
    homes.extend(std::env::home_dir().map(|home| home.join(".local/share/ghostty")));
    if let Some(directories) = std::env::var_os("XDG_DATA_DIRS") {
        homes.extend(std::env::split_paths(&directories).map(|directory| directory.join("ghostty")));
    }
    let system = ["/usr/local/share/ghostty", "/usr/share/ghostty", "/snap/ghostty/current/share/ghostty"];
    homes.extend(system.map(PathBuf::from));
    let mut files = homes.into_iter().map(|home| home.join("themes").join(name));
    files.find(|file| file.is_file()).ok_or_else(|| Fault::NoTheme(name.into()))
}

/// Gives one of foot's sets of colours the name `colors`, which was the only one in its older releases.
fn choose_foot_colors(settings: &mut [Setting], scheme: Option<Scheme>) {
    let initial = settings.iter().rfind(|setting| setting.name == "main.initial-color-theme");
    let starts_light = initial.is_some_and(|setting| ["light", "2"].contains(&setting.text()));
    let wants_light = scheme.map_or(starts_light, |scheme| scheme == Scheme::Light);
    let dark = ["colors-dark.", "colors."];
    let light = ["colors-light.", "colors2."];
    let has = |sections: [&str; 2]| {
        settings.iter().any(|it| sections.iter().any(|start| it.name.starts_with(start)))
    };
    let is_light = has(light) && (wants_light || !has(dark));
    for setting in settings {
        let chosen = if is_light { light } else { dark };
        if let Some(name) = chosen.iter().find_map(|start| setting.name.strip_prefix(start)) {
            setting.name = format!("colors.{name}");
        } else if let Some(name) = setting.name.strip_prefix("colors.") {
            setting.name = format!("colors-dark.{name}");
        }
    }
}
