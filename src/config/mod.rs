//! TOML to typed settings.

mod options;
mod source;
#[cfg(test)]
mod tests;
mod value;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use options::OPTIONS;
pub use options::{Config, CursorShape};

/// One `-o KEY=VALUE`.
#[derive(Clone, Debug)]
pub struct Override {
    name: String,
    value: String,
}

impl FromStr for Override {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, value) = text.split_once('=').ok_or("expected KEY=VALUE, such as font.size=12")?;
        Ok(Self { name: name.trim().into(), value: value.trim().into() })
    }
}

/// The settings, and a message for each mistake. A file with any mistake is left out whole.
pub fn load(path: Option<&Path>, overrides: &[Override]) -> (Config, Vec<String>) {
    let (mut config, mut errors) = match read_file(path) {
        Ok(config) => (config, Vec::new()),
        Err(errors) => (Config::default(), errors),
    };
    for setting in overrides {
        let problems = apply_override(&mut config, setting);
        errors.extend(problems.iter().map(|problem| format!("-o {}: {}", setting.name, problem.message)));
    }
    (config, errors)
}

fn default_path() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_CONFIG_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    Some(chosen.or_else(|| Some(std::env::home_dir()?.join(".config")))?.join("keycap/keycap.toml"))
}

fn read_file(given: Option<&Path>) -> Result<Config, Vec<String>> {
    let Some(path) = given.map(Path::to_owned).or_else(default_path) else { return Ok(Config::default()) };
    match source::read(&path) {
        Ok(bytes) => parse(&bytes, &path.display().to_string()),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound && given.is_none() => {
            Ok(Config::default())
        }
        Err(error) => Err(vec![format!("{}: {error}", path.display())]),
    }
}

fn parse(bytes: &[u8], file: &str) -> Result<Config, Vec<String>> {
    let text = source::decode(bytes);
    let mut reader = Reader::default();
    match DeTable::parse(&text) {
        Ok(table) => reader.table("", table.get_ref()),
        Err(error) => {
            let offset = error.span().map_or(0, |span| span.start);
            let line = text.lines().nth(line_number(&text, offset) - 1).unwrap_or_default();
            reader.problem(offset, format!("{}{}", error.message(), source::hidden_cause(line)));
        }
    }
    if reader.problems.is_empty() {
        return Ok(reader.config);
    }
    reader.problems.sort_by_key(|problem| problem.offset);

    Err(reader
        .problems
        .iter()
        .map(|problem| format!("{file}:{}: {}", line_number(&text, problem.offset), problem.message))
        .collect())
}

fn line_number(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

fn apply_override(config: &mut Config, Override { name, value }: &Override) -> Vec<Problem> {
    let mut apply = |value: &DeValue| {
        let mut reader = Reader { config: config.clone(), ..Reader::default() };
        reader.entry(name, &Spanned::new(0..0, value.clone()));
        if reader.problems.is_empty() {
            *config = reader.config;
        }
        reader.problems
    };
    let word = DeValue::String(value.into());
    let Ok(toml) = DeValue::parse(value).map(Spanned::into_inner) else { return apply(&word) };
    let problems = apply(&toml);
    // A bare word can look like a number: there is a font called 3270.
    let could_be_word = !(toml.is_str() || toml.is_array() || toml.is_table());
    if !problems.is_empty() && could_be_word && apply(&word).is_empty() { Vec::new() } else { problems }
}

struct Problem {
    offset: usize,
    message: String,
}

#[derive(Default)]
struct Reader {
    config: Config,
    seen: Vec<String>,
    problems: Vec<Problem>,
}

impl Reader {
    fn table(&mut self, prefix: &str, table: &DeTable) {
        for (key, value) in table {
            self.entry(&format!("{prefix}{}", key.get_ref()), value);
        }
    }

    fn entry(&mut self, written: &str, value: &Spanned<DeValue>) {
        let name = canonical(written);
        let section = format!("{name}.");
        let example = names().find(|known| known.starts_with(&section));
        let option = OPTIONS.iter().find(|option| canonical(option.name) == name);
        let outcome = match (option, example, value.get_ref()) {
            (Some(_), ..) if self.seen.contains(&name) => Err(format!("`{name}` is set twice")),
            (Some(option), _, value) => {
                (option.set)(&mut self.config, value).map_err(|why| format!("`{name}` {why}"))
            }
            (None, Some(_), DeValue::Table(table)) => return self.table(&section, table),
            (None, Some(example), _) => {
                Err(format!("`{name}` is a section; set an option in it, such as `{example}`"))
            }
            (None, None, value) => Err(unknown(written, value.is_table())),
        };
        self.seen.push(name);
        if let Err(message) = outcome {
            self.problem(value.span().start, message);
        }
    }

    fn problem(&mut self, offset: usize, message: String) {
        self.problems.push(Problem { offset, message });
    }
}

/// People type `_` for `-`, and capitals.
fn canonical(name: &str) -> String {
    name.to_lowercase().replace('_', "-")
}

fn names() -> impl Iterator<Item = String> {
    OPTIONS.iter().map(|option| canonical(option.name))
}

fn unknown(written: &str, is_table: bool) -> String {
    let name = canonical(written);
    let is_section = is_table && !name.contains('.');
    let candidates = names().map(|known| match known.split_once('.') {
        Some((section, _)) if is_section => section.to_owned(),
        _ => known,
    });
    // An option that lacks its section is as near as can be.
    let distance = |known: &String| match known.ends_with(&format!(".{name}")) {
        true => 0,
        false => strsim::damerau_levenshtein(known, &name),
    };
    let kind = if is_section { "section" } else { "option" };
    format!(
        "unknown {kind} `{written}`; the nearest is `{}`",
        candidates.min_by_key(distance).unwrap_or_default()
    )
}
