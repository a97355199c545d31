//! The lines that have been sent, and searching them.

use std::collections::VecDeque;

use super::editor::Editor;
use crate::keys::Action;
use crate::session::modes::copy::{delete_last_char, pattern};

const MAX_LINES: usize = 1000;

/// The lines that line mode has sent, and which of them has been recalled into the editor.
#[derive(Default)]
pub struct InputHistory {
    /// The newest line comes first.
    lines: VecDeque<String>,
    /// Whether the newest line still waits for its echo, and so may be taken out again.
    is_newest_provisional: bool,
    recalled: Option<Recalled>,
    search: Option<InputSearch>,
}

struct Recalled {
    index: usize,
    /// What had been typed before the first line was recalled.
    draft: String,
}

#[derive(Default)]
struct InputSearch {
    query: String,
    failing: bool,
}

impl InputHistory {
    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    pub fn search_prompt(&self) -> Option<String> {
        let search = self.search.as_ref()?;
        let failing = if search.failing { "failing " } else { "" };
        Some(format!("{failing}history search: {}", search.query))
    }

    /// Forgets which line was recalled, and ends any search.
    pub fn rewind(&mut self) {
        self.recalled = None;
        self.search = None;
    }

    /// Adds a line for good. Repeats are left out.
    pub fn add(&mut self, line: &str) {
        self.set_provisional(Some(line));
        self.is_newest_provisional = false;
    }

    /// Makes `line` the newest, until this is called again. The recalled line keeps its place throughout.
    pub fn set_provisional(&mut self, line: Option<&str>) {
        let is_newest = |lines: &VecDeque<String>| lines.front().map(String::as_str) == line;
        if self.is_newest_provisional && !is_newest(&self.lines) {
            self.is_newest_provisional = false;
            self.lines.pop_front();
            if let Some(recalled) = &mut self.recalled {
                recalled.index = recalled.index.saturating_sub(1);
            }
            self.recalled.take_if(|_| self.lines.is_empty());
        }
        if let Some(line) = line.filter(|_| !is_newest(&self.lines)) {
            self.is_newest_provisional = true;
            self.lines.push_front(line.into());
            self.lines.truncate(MAX_LINES);
            if let Some(recalled) = &mut self.recalled {
                recalled.index = (recalled.index + 1).min(MAX_LINES - 1);
            }
        }
    }

    /// A query that has grown is looked for from the recalled line on, and any other from the newest line.
    pub fn change_query(&mut self, editor: &mut Editor, change: impl FnOnce(&mut String)) {
        let Some(search) = &mut self.search else { return };
        let old_length = search.query.len();
        change(&mut search.query);
        let from = if search.query.len() > old_length { self.position().unwrap_or(0) } else { 0 };
        self.find(from..self.lines.len(), editor);
    }

    /// Returns whether the action was the history's. Any other action ends a search, and leaves its line.
    pub fn act(&mut self, action: Action, editor: &mut Editor) -> bool {
        let older = self.position().map_or(0, |index| index + 1);
        match (action, self.is_searching()) {
            (Action::SearchBackward, true) => self.find(older..self.lines.len(), editor),
            (Action::SearchForward, true) => self.find((0..older.saturating_sub(1)).rev(), editor),
            (Action::BackwardDeleteChar, true) => self.change_query(editor, delete_last_char),
            (Action::Accept, true) => self.search = None,
            (Action::Cancel, true) => {
                self.search = None;
                self.recall(None, editor);
            }
            // The query is shown, and the rest of a password would be typed into it.
            (Action::SearchBackward | Action::PreviousInput | Action::NextInput, _) if editor.is_secret() => {
            }
            (Action::SearchBackward, false) => self.search = Some(InputSearch::default()),
            (Action::PreviousInput, _) => {
                if older < self.lines.len() {
                    self.recall(Some(older), editor);
                }
            }
            (Action::NextInput, _) => self.recall(older.checked_sub(2), editor),
            _ => {
                self.search = None;
                return false;
            }
        }
        true
    }

    fn position(&self) -> Option<usize> {
        self.recalled.as_ref().map(|recalled| recalled.index)
    }

    /// Puts a line in the editor, or with `None` puts the draft back.
    fn recall(&mut self, index: Option<usize>, editor: &mut Editor) {
        let draft = match self.recalled.take() {
            Some(recalled) => recalled.draft,
            None => editor.text().to_owned(),
        };
        match index {
            Some(index) => {
                editor.set_text(&self.lines[index]);
                self.recalled = Some(Recalled { index, draft });
            }
            None => editor.set_text(&draft),
        }
    }

    fn find(&mut self, mut indices: impl Iterator<Item = usize>, editor: &mut Editor) {
        let Some(search) = &mut self.search else { return };
        let found = pattern(&search.query)
            .and_then(|pattern| indices.find(|&index| pattern.is_match(&self.lines[index])));
        search.failing = found.is_none() && !search.query.is_empty();
        if found.is_some() {
            self.recall(found, editor);
        }
    }
}
