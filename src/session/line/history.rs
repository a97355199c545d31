//! The lines that have been sent, and searching them.

use std::collections::VecDeque;

use super::editor::Editor;
use crate::keys::Action;
use crate::session::copy::pattern;

const MAX_LINES: usize = 1000;

#[derive(Default)]
pub struct History {
    /// The newest first.
    lines: VecDeque<String>,
    /// Which is being shown, and what had been typed before.
    shown: Option<(usize, String)>,
    search: Option<Search>,
}

struct Search {
    query: String,
    failing: bool,
}

impl History {
    pub fn search_prompt(&self) -> Option<String> {
        self.search.as_ref().map(|search| {
            format!("{}history search: {}", if search.failing { "failing " } else { "" }, search.query)
        })
    }

    pub fn finish(&mut self, sent: Option<&str>) {
        (self.shown, self.search) = (None, None);
        if let Some(line) =
            sent.filter(|line| !line.trim().is_empty() && self.lines.front().is_none_or(|last| last != line))
        {
            self.lines.push_front(line.into());
            self.lines.truncate(MAX_LINES);
        }
    }

    /// Returns whether a search is going on.
    pub fn change_query(&mut self, editor: &mut Editor, change: impl FnOnce(&mut String)) -> bool {
        let Some(search) = &mut self.search else { return false };
        let length = search.query.len();
        change(&mut search.query);
        let has_grown = search.query.len() > length;
        let from = self.position().filter(|_| has_grown).unwrap_or(0);
        self.find(from..self.lines.len(), editor);
        true
    }

    /// Returns whether the action was the history's. Any other ends a search, and leaves its line.
    pub fn act(&mut self, action: Action, editor: &mut Editor) -> bool {
        let older = self.position().map_or(0, |index| index + 1);
        match (action, self.search.is_some()) {
            (Action::SearchBackward, true) => self.find(older..self.lines.len(), editor),
            (Action::SearchForward, true) => self.find((0..older.saturating_sub(1)).rev(), editor),
            (Action::BackwardDeleteChar, true) => return self.change_query(editor, |query| _ = query.pop()),
            (Action::Accept, true) => self.search = None,
            (Action::Cancel, true) => {
                self.search = None;
                self.show(None, editor);
            }
            // The query is shown, and the rest of a password would be typed into it.
            (Action::SearchBackward, false) => {
                self.search = (!editor.is_secret()).then(|| Search { query: String::new(), failing: false })
            }
            (Action::PreviousInput, _) if older < self.lines.len() && !editor.is_secret() => {
                self.show(Some(older), editor)
            }
            (Action::NextInput, _) if !editor.is_secret() => self.show(older.checked_sub(2), editor),
            (Action::PreviousInput | Action::NextInput, _) => {}
            _ => {
                self.search = None;
                return false;
            }
        }
        true
    }

    fn position(&self) -> Option<usize> {
        self.shown.as_ref().map(|(index, _)| *index)
    }

    fn show(&mut self, index: Option<usize>, editor: &mut Editor) {
        let draft = self.shown.take().map_or_else(|| editor.text().to_owned(), |(_, draft)| draft);
        let text = index.map_or(&draft, |index| &self.lines[index]);
        editor.show(text, text.len());
        self.shown = index.map(|index| (index, draft));
    }

    fn find(&mut self, mut indices: impl Iterator<Item = usize>, editor: &mut Editor) {
        let Some(search) = &mut self.search else { return };
        let found = pattern(&search.query)
            .and_then(|pattern| indices.find(|&index| pattern.is_match(&self.lines[index])));
        search.failing = found.is_none() && !search.query.is_empty();
        if found.is_some() {
            self.show(found, editor);
        }
    }
}
