//! What a value in a table of keys was meant to do, and the binding that does it.

use super::quoting;
use crate::keys::{self, Command, CommandError, Key, KeyModes, canonical, spell};

/// Other programs' words for a key that does nothing.
const NOTHING: [&str; 6] = ["noop", "nop", "none", "nil", "void", "xx"];

/// A binding's value as it is written in TOML, and what it is for.
#[derive(Debug, thiserror::Error)]
#[error("to {purpose}, write `{value}`")]
pub struct SuggestedBinding {
    purpose: &'static str,
    value: String,
}

/// A binding to write in place of an entry of a translation table.
#[derive(Debug, thiserror::Error)]
#[error("to {}, write `{keys} = {}` under `[{keymap}]`", .binding.purpose, .binding.value)]
pub struct SuggestedEntry {
    keys: String,
    binding: SuggestedBinding,
    keymap: String,
}

/// The dotted name of the global keymap in the init or the set whose path is `outer`.
pub fn global_keymap(outer: &str) -> String {
    format!("{outer}bind.global")
}

/// For the value of a binding that is no command. There is none if it looks like an action's name.
pub fn of_binding(text: &str, error: &CommandError) -> Option<SuggestedBinding> {
    let is_typo = match error {
        // With its name put right, the action would take these very arguments.
        CommandError::UnknownAction { written, nearest: Some(nearest) }
            if text.contains(' ') && Command::parse(&text.replacen(written, nearest, 1)).is_ok() =>
        {
            return None;
        }
        // This is the shell's command, although an action's name starts with it.
        CommandError::UnknownAction { .. } if text == "clear" => false,
        CommandError::UnknownAction { nearest, .. } => nearest.is_some(),
        CommandError::UnexpectedArguments { .. } => false,
        _ => return None,
    };
    if let Some(keys) = sendable_keys(text) {
        let value = format!("{{ keys = {} }}", quoting::string(&spell(&keys)));
        return Some(SuggestedBinding { purpose: "send keys", value });
    }
    let is_name = text.chars().all(|ch| ch.is_ascii_alphanumeric() || ch == '-' || ch == '_');
    let looks_like_action = is_name && (is_typo || text.contains(['-', '_']));
    (!looks_like_action).then(|| typing(text))
}

/// For the result of a translation that is not keys. `from` is the entry's left side.
pub fn of_translation(from: &str, text: &str, outer: &str) -> SuggestedEntry {
    let binding = if NOTHING.contains(&canonical(text).as_str()) {
        SuggestedBinding { purpose: "make the key do nothing", value: quoting::string("ignore") }
    } else if Command::parse(text).is_ok() && !text.contains(char::is_control) {
        SuggestedBinding { purpose: "run the action", value: quoting::string(text) }
    } else {
        typing(text)
    };
    SuggestedEntry { keys: quoting::name(from), binding, keymap: global_keymap(outer) }
}

fn typing(text: &str) -> SuggestedBinding {
    let meant = quoting::with_meant_escapes(text).unwrap_or(text.into());
    SuggestedBinding {
        purpose: "type text",
        value: format!("{{ send = {} }}", quoting::double_quoted(&meant)),
    }
}

/// The keys that `text` names, if each of them sends something.
fn sendable_keys(text: &str) -> Option<Vec<Key>> {
    let keys = match keys::parse_keys(text) {
        // A line end would be lost among the spaces between keys.
        Ok(_) if text.len() > 1 && text.contains(char::is_control) => return None,
        // Few keyboards have these keys, and every shell has the commands.
        Ok(_) if ["clear", "find"].contains(&text) => return None,
        Ok(keys) => keys,
        Err(_) if text.contains(char::is_control) => return None,
        Err(_) => keys::emacs_keys(text)?,
    };
    keys.iter().all(|&key| !keys::encode_key(key, KeyModes::default()).is_empty()).then_some(keys)
}
