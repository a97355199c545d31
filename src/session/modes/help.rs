//! The tables in force, as text.

use crate::keys::{Keymap, Pipeline, Stage, Tables, spell};

/// Keys as they are written, and what they do.
type Rows = Vec<(String, String)>;

/// A minor mode's keys come first, then the user's own entries, since those are what is forgotten.
pub fn lines(pipeline: &Pipeline) -> Vec<String> {
    let tables = pipeline.tables();
    let mut sections: Vec<(&str, Rows)> = Vec::new();
    for keymap in [Keymap::Search, Keymap::Source, Keymap::Debug, Keymap::Copy, Keymap::Pager] {
        sections.push((keymap.name(), bindings(tables, Some(keymap))));
    }
    sections.push(("your bindings", bindings(tables, None)));
    sections
        .push(("sets", pipeline.layers().enabled_sets().map(|name| (name.clone(), "on".into())).collect()));
    for stage in Stage::TABLES {
        let rows = tables.map(stage).iter().map(|(from, to)| (spell(from), spell(to))).collect();
        sections.push((stage.name(), rows));
    }
    for keymap in [Keymap::Line, Keymap::Global] {
        sections.push((keymap.name(), bindings(tables, Some(keymap))));
    }
    let further = tables
        .prefixes
        .iter()
        .skip(1)
        .map(|key| (key.to_string(), format!("the same as {}", tables.prefixes[0])));
    sections.push(("prefixes", further.collect()));

    let mut lines = Vec::new();
    for (title, rows) in sections {
        if !rows.is_empty() {
            lines.push(title.to_owned());
            lines.extend(rows.iter().map(|(keys, meaning)| format!("  {keys:28}  {meaning}")));
        }
    }
    lines
}

/// A row for each command among a keymap's defaults, or with `None` among the user's own bindings.
fn bindings(tables: &Tables, defaults_of: Option<Keymap>) -> Rows {
    let mut rows = Rows::new();
    for (keys, binding) in tables.bindings.iter() {
        if binding.is_repeat || binding.is_default.then_some(binding.keymap) != defaults_of {
            continue;
        }
        let command = binding.command.to_string();
        match rows.iter_mut().find(|(_, known)| *known == command) {
            Some((known_keys, _)) => *known_keys += &format!(", {}", spell(keys)),
            None => rows.push((spell(keys), command)),
        }
    }
    rows.sort_by(|(_, a), (_, b)| a.cmp(b));
    rows
}
