//! What each stage made of some keys, for people to read.

use super::{Key, KeyModes, Pipeline, Stage, Step, encode_key, spell};

/// A record of a pipeline's steps, which shows a user what became of some keys.
#[derive(Default)]
pub struct Trace {
    stages: [Vec<Key>; Stage::ALL.len()],
    results: Vec<String>,
    notes: Vec<String>,
}

impl Trace {
    /// `pipeline` is the one that has made the step.
    pub fn add(&mut self, step: &Step, modes: KeyModes, pipeline: &Pipeline) {
        match step {
            Step::Passed(stage, key) => self.stages[*stage as usize].push(*key),
            Step::Bound(keys, binding) => {
                self.results.push(format!(
                    "{} runs {} (bind.{})",
                    spell(keys),
                    binding.command,
                    binding.keymap.name()
                ));
            }
            Step::Unbound(keys) if !pipeline.has_keymap_of_child() => {
                self.results.push(format!("{} is unbound", spell(keys)));
            }
            Step::Unbound(keys) => {
                let mut bytes = Vec::new();
                for &key in keys {
                    match encode_key(key, modes) {
                        own if own.is_empty() => bytes.extend(pipeline.host_bytes(key).unwrap_or_default()),
                        own => bytes.extend(own.bytes()),
                    }
                }
                let sent = if bytes.is_empty() {
                    "has no bytes of its own".into()
                } else {
                    format!("sends {}", quote(&bytes))
                };
                self.results.push(format!("{} is unbound, and {sent}", spell(keys)));
            }
        }
    }

    /// Adds a remark on something that the steps do not show.
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    pub fn has_result(&self) -> bool {
        !self.results.is_empty()
    }

    /// A line for each stage, result and note. `pending` is the keys that still wait.
    pub fn lines(&self, pending: &[Key]) -> Vec<String> {
        let waiting = (!pending.is_empty()).then(|| format!("{} waits for more keys", spell(pending)));
        let stages = Stage::ALL.map(|stage| (stage.name(), spell(&self.stages[stage as usize])));
        let results = self.results.iter().cloned().chain(waiting).map(|result| ("result", result));
        stages
            .into_iter()
            .chain(results)
            .chain(self.notes.iter().map(|note| ("note", note.clone())))
            .map(|(label, text)| format!("{label:16} {text}").trim_end().into())
            .collect()
    }
}

/// Bytes in quotes, with controls spelled out.
pub fn quote(bytes: &[u8]) -> String {
    let mut text = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for ch in chunk.valid().chars() {
            match ch {
                '\x1b' => text.push_str("\\e"),
                '\t' | '\r' | '\n' | '"' | '\\' => text.extend(ch.escape_default()),
                _ if ch.is_control() => text.push_str(&format!("\\x{:02x}", u32::from(ch))),
                _ => text.push(ch),
            }
        }
        text.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")));
    }
    text + "\""
}
