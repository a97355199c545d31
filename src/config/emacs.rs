//! What Emacs calls Keycap's tables and options.

use super::quoting;
use crate::keys::{self, canonical, spell};

/// Emacs's name, and then Keycap's.
const NAMES: [(&str, &str); 18] = [
    ("keyboard-translate-table", "keys.translate"),
    ("keyboard-translate", "keys.translate"),
    ("function-key-map", "keys.function-keys"),
    ("local-function-key-map", "keys.function-keys"),
    ("input-decode-map", "decode"),
    ("key-translation-map", "keys.key-translation"),
    ("extra-keyboard-modifiers", "keys.extra-modifiers"),
    ("global-map", "bind.global"),
    ("global-set-key", "bind.global"),
    ("term-raw-map", "bind.char"),
    ("term-mode-map", "bind.line"),
    ("comint-mode-map", "bind.line"),
    ("term-pager-break-map", "bind.pager"),
    ("vterm-copy-mode-map", "bind.copy"),
    ("isearch-mode-map", "bind.search"),
    ("term-escape-char", "keys.prefix"),
    ("term-buffer-maximum-size", "scrollback.lines"),
    ("term-term-name", "child.term"),
];

/// Keycap's dotted name for one of Emacs's, or for a slip of one.
pub fn our_name(name: &str) -> Option<&'static str> {
    let nearest = keys::nearest(name, NAMES.map(|(theirs, _)| theirs))?;
    // The start of one of these names, such as `term`, says too little.
    if nearest.len() > name.len() + 2 {
        return None;
    }
    NAMES.into_iter().find(|(theirs, _)| *theirs == nearest).map(|(_, ours)| ours)
}

/// The terminal that a name such as `terminal-init-aaa-48` is for.
pub fn init_terminal(name: &str) -> Option<String> {
    canonical(name).strip_prefix("terminal-init-").filter(|term| !term.is_empty()).map(quoted_if_dotted)
}

fn quoted_if_dotted(name: &str) -> String {
    if name.contains('.') { quoting::string(name) } else { name.into() }
}

/// Whether this is one of Emacs's functions that swap `C-s` and `C-q` away.
pub fn is_flow_control(name: &str) -> bool {
    ["evade-flow-control", "enable-flow-control"].contains(&name)
}

/// A bit mask of modifiers as a list in TOML.
pub fn mask_as_list(mask: usize) -> Option<String> {
    let words: Vec<String> = keys::mask_words(mask)?.into_iter().map(quoting::string).collect();
    Some(format!("[{}]", words.join(", ")))
}

/// What to write in place of a line of Lisp, if it is one that Keycap has a match for.
pub fn lisp_as_toml(line: &str) -> Option<String> {
    let words = lisp_words(line);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let entry = |table: &str, from: &str, to: &str| {
        let from = quoting::name(&lisp_keys(from)?);
        let to = if table.starts_with("bind.") { to.trim_start_matches('\'').into() } else { lisp_keys(to)? };
        Some(format!("`{from} = {}` under `[{table}]`", quoting::string(&to)))
    };
    match words[..] {
        ["keyboard-translate", from, to] | ["aset", _, from, to] => entry("keys.translate", from, to),
        ["global-set-key", from, to] => entry("bind.global", from, to),
        // Unlike `decode`, this table takes a host's bytes outside an init too.
        ["define-key", "input-decode-map", from, to] => entry("keys.function-keys", from, to),
        ["define-key", table, from, to] => entry(our_name(table)?, from, to),
        ["setq", "extra-keyboard-modifiers", mask] => {
            Some(format!("`extra-modifiers = {}` under `[keys]`", mask_as_list(mask.parse().ok()?)?))
        }
        ["setq", "keyboard-translate-table", ..] => Some("its entries under `[keys.translate]`".into()),
        ["defun", name, ..] | [name] if is_flow_control(name) => {
            Some("`sets = [\"flow-control\"]` under `[keys]`".into())
        }
        ["defun", name, ..] => Some(format!("its settings under `[init.{}]`", init_terminal(name)?)),
        _ => None,
    }
}

/// The symbols, characters, strings and vectors of a line, without its parentheses.
fn lisp_words(line: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut closer = None;
    let mut is_escaped = false;
    for ch in line.chars() {
        if !is_escaped {
            match (closer, ch) {
                (None, ';') => break,
                (None, '(' | ')' | ' ' | '\t') => {
                    words.push(String::new());
                    continue;
                }
                (None, '"') => closer = Some('"'),
                (None, '[') => closer = Some(']'),
                _ if closer == Some(ch) => closer = None,
                _ => {}
            }
        }
        is_escaped = !is_escaped && ch == '\\';
        if let Some(word) = words.last_mut() {
            word.push(ch);
        }
    }
    words.retain(|word| !word.is_empty() && word != "kbd");
    words
}

/// A string that is not in Lisp's own spelling is taken to be the argument of `kbd`.
fn lisp_keys(word: &str) -> Option<String> {
    let Some(inside) = word.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
        return keys::respell(word);
    };
    keys::respell(inside).or_else(|| Some(spell(&keys::parse_keys(&inside.replace("\\\\", "\\")).ok()?)))
}
