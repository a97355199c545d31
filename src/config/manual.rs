//! The options written out: as a config file, a reference page, a man page and a JSON schema.

use roff::{Roff, bold, roman};
use serde_json::{Value, json};
use toml::de::DeValue;

use super::key_tables::KeyTable;
use super::kinds;
use super::options::{OPTIONS, OptionEntry};
use super::scope::INCLUDE;
use crate::keys::{Command, canonical};

const COMMENT_WIDTH: usize = 100;

const INCLUDE_MANUAL: &str = "Other config files to read, each relative to this one. A later file wins over an \
    earlier, and this file wins over all of them. It has to come before the first section.";

const EXAMPLES: &str = r#"
# The tables of keys. `keycap keys` shows what a key is called.

[keys.translate]
# "C-s" = 'C-\'

[keys.function-keys]
# "kp-add" = "+"

[keys.key-translation]
# "C-x 8 e" = "€"

[bind.global]
# "f35" = { send = "make\r" }
# "prefix j" = "line-mode"
# "S-insert" = "unbind"
"#;

impl OptionEntry {
    /// The option's section, as it is written in a file.
    fn section(&self) -> String {
        let (section, _) = self.name.split_once('.').unwrap_or_default();
        canonical(section)
    }

    /// The option's name inside its section, as it is written in a file.
    fn key(&self) -> String {
        let (_, key) = self.name.split_once('.').unwrap_or_default();
        canonical(key)
    }

    /// The option's manual, followed by the values that it takes if those can be listed.
    fn description(&self) -> String {
        match values(&(self.schema)()) {
            Some(values) => format!("{} Takes {values}.", self.manual.trim()),
            None => self.manual.trim().into(),
        }
    }

    fn default_on_one_line(&self) -> String {
        self.default.replace(",\n    ", ", ").replace("\n    ", "").replace(",\n", "")
    }
}

fn sections() -> impl Iterator<Item = (String, &'static [OptionEntry])> {
    OPTIONS
        .chunk_by(|left, right| left.section() == right.section())
        .map(|options| (options[0].section(), options))
}

/// Puts into words the values that a schema allows. It gives `None` for free text and for true or false.
fn values(schema: &Value) -> Option<String> {
    let number = |key: &str| schema[key].as_f64();
    match (&schema["enum"], &schema["anyOf"][0]) {
        (Value::Array(names), _) => Some(names.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")),
        (_, list) if list["items"] == schema["anyOf"][1] && list.is_object() => {
            Some(format!("any of {}", values(&list["items"])?))
        }
        (_, first) if schema["anyOf"][1]["type"] == "object" => Some(format!("{} for each", values(first)?)),
        (_, first) if first["type"] == "boolean" => Some("true, false or \"auto\"".into()),
        (_, first @ Value::Object(_)) => Some(format!("{} or \"auto\"", values(first)?)),
        _ if schema["pattern"].is_string() => Some("\"#rrggbb\"".into()),
        _ => Some(format!("{} to {}", number("minimum")?, number("maximum")?)),
    }
}

/// Breaks text into lines that start with `##`. The last line has no line end.
fn wrapped_comment(text: &str) -> String {
    let mut lines = Vec::new();
    let mut line = "##".to_owned();
    for word in text.split(' ') {
        if line.len() + word.len() >= COMMENT_WIDTH {
            lines.push(line);
            line = "##".to_owned();
        }
        line += &format!(" {word}");
    }
    lines.push(line);
    lines.join("\n")
}

/// A config file with every option. Each line that sets one is a comment, so that a copy of the file does
/// not freeze today's defaults.
pub fn commented_config() -> String {
    let mut text = "# Keycap's settings, at their defaults. To change one, remove its `#`.\n".to_owned();
    text += &format!("\n{}\n# {INCLUDE} = []\n", wrapped_comment(INCLUDE_MANUAL));
    for (section, options) in sections() {
        text += &format!("\n[{section}]");
        for option in options {
            let comment = wrapped_comment(&option.description());
            let default = option.default.replace('\n', "\n# ");
            text += &format!("\n{comment}\n# {} = {default}\n", option.key());
        }
    }
    text + &EXAMPLES.replacen("\n# ", "\n## ", 1)
}

/// The text of docs/options.md.
pub fn reference() -> String {
    let mut text = "# Options\n\n`keycap config --format markdown` writes this page. [config.md](config.md) says where the options go.\n".to_owned();
    text += &format!("\n## `{INCLUDE}`\n\n{INCLUDE_MANUAL}\n");
    for (section, options) in sections() {
        text += &format!("\n## `[{section}]`\n\n| Option | Default | Meaning |\n|---|---|---|\n");
        for option in options {
            let default = option.default_on_one_line().replace('|', "\\|");
            let quotes = if default.contains('`') { "``" } else { "`" };
            text +=
                &format!("| `{}` | {quotes}{default}{quotes} | {} |\n", option.key(), option.description());
        }
    }
    text
}

/// The man page keycap.toml(5).
pub fn man_page() -> String {
    let mut page = Roff::new();
    page.control("TH", ["keycap.toml", "5"])
        .control("SH", ["NAME"])
        .text([roman("keycap.toml - the settings of Keycap")]);
    page.control("SH", ["DESCRIPTION"]).text([roman(
        "The file is $XDG_CONFIG_HOME/keycap/keycap.toml, or ~/.config/keycap/keycap.toml. It applies when it is saved. \
         Each option is shown here at its default. The tables of keys are described in keys.md, among Keycap's documents.",
    )]);
    page.control("TP", []).text([bold(INCLUDE), roman(" = []")]).text([roman(INCLUDE_MANUAL)]);
    for (section, options) in sections() {
        page.control("SS", [format!("[{section}]").as_str()]);
        for option in options {
            page.control("TP", [])
                .text([bold(option.key()), roman(format!(" = {}", option.default_on_one_line()))]);
            page.text([roman(option.description().replace('`', ""))]);
        }
    }
    page.control("SH", ["SEE ALSO"]).text([bold("keycap"), roman("(1)")]).render()
}

fn to_json(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Boolean(truth) => (*truth).into(),
        DeValue::Integer(number) => number.as_str().parse().unwrap_or_default(),
        DeValue::Float(number) => number.as_str().parse().unwrap_or_default(),
        DeValue::Array(items) => items.iter().map(|item| to_json(item.get_ref())).collect(),
        DeValue::Table(_) | DeValue::Datetime(_) => json!({}),
    }
}

/// The JSON schema of the config file.
pub fn schema() -> String {
    let mut root = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "keycap.toml",
        "additionalProperties": false,
        "properties": {
            "init": { "description": "Settings for one kind of host terminal.", "additionalProperties": { "type": "object" } },
            "sets": { "description": "Named sets of tables of keys.", "additionalProperties": { "type": "object" } },
        },
    });
    root["properties"][INCLUDE] = kinds::list(kinds::text()).schema;
    root["properties"][INCLUDE]["description"] = INCLUDE_MANUAL.into();
    let mut add = |section: &str, name: &str, schema: Value| {
        let section = &mut root["properties"][section];
        section["type"] = "object".into();
        section["additionalProperties"] = false.into();
        section["properties"][name] = schema;
    };
    for option in OPTIONS {
        let mut schema = (option.schema)();
        schema["description"] = option.description().into();
        schema["default"] =
            DeValue::parse(option.default).map_or(Value::Null, |value| to_json(value.get_ref()));
        add(&option.section(), &option.key(), schema);
    }
    let binding = json!({ "type": ["string", "object"], "examples": Command::names().chain(["unbind"]).collect::<Vec<_>>() });
    for table in KeyTable::all().map(KeyTable::name) {
        if let Some((section, name)) = table.split_once('.') {
            let entry = if section == "bind" { binding.clone() } else { json!({ "type": "string" }) };
            add(section, name, json!({ "type": "object", "additionalProperties": entry }));
        }
    }
    format!("{root:#}\n")
}
