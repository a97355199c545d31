//! The tables in force, as text.

use crate::keys::{Keymap, Pipeline, Stage, spell};

/// A minor mode's keys come first, then the user's own entries, since those are what is forgotten.
pub fn lines(pipeline: &Pipeline) -> Vec<String> {
    let tables = pipeline.tables();
    let bindings = |defaults_of: Option<Keymap>| {
        let mut rows: Vec<(String, String)> = Vec::new();
        for (keys, binding) in tables
            .bindings
            .iter()
            .filter(|(_, binding)| binding.is_default.then_some(binding.keymap) == defaults_of)
        {
            let command = binding.command.to_string();
            match rows.iter_mut().find(|(_, known)| *known == command) {
                Some((known, _)) => *known += &format!(", {}", spell(keys)),
                None => rows.push((spell(keys), command)),
            }
        }
        rows.sort_by(|a, b| a.1.cmp(&b.1));
        rows
    };
    let table = |stage: Stage| {
        (stage.name(), tables.map(stage).iter().map(|(from, to)| (spell(from), spell(to))).collect())
    };
    let sets = pipeline.layers().enabled_sets().map(|name| (name.clone(), "on".into())).collect();
    let groups =
        [("your bindings", bindings(None)), ("sets", sets)].into_iter().chain(Stage::TABLES.map(table));
    let defaults = |keymap: Keymap| (keymap.name(), bindings(Some(keymap)));
    let minor = [Keymap::Search, Keymap::Copy, Keymap::Pager].map(defaults);
    let mut lines = Vec::new();
    for (title, rows) in minor
        .into_iter()
        .chain(groups)
        .chain([Keymap::Line, Keymap::Global].map(defaults))
        .filter(|(_, rows)| !rows.is_empty())
    {
        lines.push(title.to_owned());
        lines.extend(rows.iter().map(|(keys, meaning)| format!("  {keys:28}  {meaning}")));
    }
    lines
}
