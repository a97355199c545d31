//! Syntax colours, by syntect's grammars. They come from the palette, so they suit any theme or host.

use syntect::parsing::{ParseState, Scope, ScopeStack, SyntaxSet};

use super::document::{Document, Spans};
use crate::emulator::Color;

/// A longer line is left plain, since some grammars take seconds over one.
const MAX_LINE_BYTES: usize = 1000;

/// A scope gets the colour of the first entry that it starts with.
const COLORS: [(&str, Color); 12] = [
    ("comment", Color::indexed(8)),
    ("string", Color::indexed(2)),
    ("constant", Color::indexed(3)),
    ("keyword.operator", Color::DEFAULT),
    ("keyword", Color::indexed(5)),
    ("storage.modifier", Color::indexed(5)),
    ("storage", Color::indexed(6)),
    ("support.type", Color::indexed(6)),
    ("entity.name", Color::indexed(12)),
    ("support", Color::indexed(12)),
    ("variable.function", Color::indexed(12)),
    ("markup.heading", Color::indexed(12)),
];

/// The grammars, and the colour that each of their scopes gets.
pub struct Highlighter {
    syntaxes: SyntaxSet,
    colors: Vec<(Scope, Color)>,
}

/// Where the colouring of one file has got to.
pub struct Progress {
    state: ParseState,
    stack: ScopeStack,
}

impl Highlighter {
    pub fn load() -> Self {
        let colors =
            COLORS.iter().filter_map(|(name, color)| Some((Scope::new(name).ok()?, *color))).collect();
        Self { syntaxes: SyntaxSet::load_defaults_newlines(), colors }
    }

    /// Returns `None` for a language that has no grammar.
    pub fn begin(&self, file: &Document) -> Option<Progress> {
        let names = [file.path.file_name(), file.path.extension()]
            .into_iter()
            .flatten()
            .filter_map(|name| name.to_str());
        let first_line = file.line(0).filter(|line| line.len() <= MAX_LINE_BYTES);
        // The grammars give this extension to Objective-C as well.
        let by_name = names
            .map(|name| if name == "h" { "cpp" } else { name })
            .find_map(|name| self.syntaxes.find_syntax_by_extension(name));
        let syntax = by_name.or_else(|| self.syntaxes.find_syntax_by_first_line(first_line?))?;
        Some(Progress { state: ParseState::new(syntax), stack: ScopeStack::new() })
    }

    pub fn next_line(&self, progress: &mut Progress, line: &str) -> Spans {
        let Progress { state, stack } = progress;
        if line.len() > MAX_LINE_BYTES {
            return Spans::new();
        }
        let mut spans = vec![(0, self.color(stack))];
        for (offset, change) in state.parse_line(&format!("{line}\n"), &self.syntaxes).unwrap_or_default() {
            let _ = stack.apply(&change);
            spans.push((offset, self.color(stack)));
        }
        spans.dedup_by_key(|(_, color)| *color);
        spans
    }

    fn color(&self, stack: &ScopeStack) -> Color {
        let color = |scope: &Scope| {
            self.colors.iter().find(|(known, _)| known.is_prefix_of(*scope)).map(|(_, color)| *color)
        };
        stack.as_slice().iter().rev().find_map(color).unwrap_or(Color::DEFAULT)
    }
}
