//! Keycap's own text, in words for a screen reader.

use super::passage::visible_text;
use crate::emulator::Line;
use crate::keys;
use crate::session::modes::{Mode, Paging};
use crate::session::pane::{Pane, PaneId, Panes};
use crate::session::seat::Seat;
use crate::session::source::Companion;
use crate::session::tab::Tabs;

/// A generated file can be all one line.
const MAX_SOURCE_CHARS: usize = 400;

/// The parts of a seat's screen that are announced when they change. An empty one is not showing.
#[derive(Default)]
pub struct Status {
    pub mode: String,
    pub key_prompt: String,
    pub hints: String,
    /// The line that the source view is at, while the keyboard is in its terminal.
    pub source: String,
}

impl Status {
    /// The parts that differ from those of `old`.
    pub fn news(&self, old: &Self) -> impl Iterator<Item = String> {
        let parts = [
            (&self.source, &old.source),
            (&self.mode, &old.mode),
            (&self.hints, &old.hints),
            (&self.key_prompt, &old.key_prompt),
        ];
        parts.into_iter().filter(|(new, old)| new != old && !new.is_empty()).map(|(new, _)| new.clone())
    }
}

/// Gaps that part things for the eye become commas, at which a voice pauses.
pub fn with_pauses(text: &str) -> String {
    let parts: Vec<&str> = text.split("  ").map(str::trim).filter(|part| !part.is_empty()).collect();
    parts.join(", ")
}

impl Seat {
    /// Says which tab and which pane has the focus, where there is a choice.
    pub(super) fn spoken_place(&self, tabs: &Tabs, panes: &Panes) -> String {
        let id = self.pane();
        let tab = tabs.of(id);
        let mut parts = Vec::new();
        if tabs.len() > 1 {
            let number = tabs.index_of(id) + 1;
            parts.push(format!("tab {number} of {}, {}", tabs.len(), self.title_of(tab, panes)));
        }
        let terminals: Vec<PaneId> =
            tab.panes().map(|(pane, _)| pane).filter(|pane| pane.companion().is_none()).collect();
        if let Some(index) = terminals.iter().position(|&pane| pane == id).filter(|_| terminals.len() > 1) {
            parts.push(format!("pane {} of {}", index + 1, terminals.len()));
        }
        match id.companion() {
            Some(Companion::Source) => parts.push("source view".into()),
            Some(Companion::Variables) => parts.push("variables".into()),
            Some(Companion::Stack) => parts.push("stack".into()),
            None => {}
        }
        parts.join(", ")
    }

    /// The mode line, without the figures that keep changing by themselves.
    pub(super) fn spoken_mode(&mut self, pane: &Pane) -> String {
        let view = self.views.of(pane);
        let mode = view.mode(pane);
        if pane.discarded_bytes().is_some() && matches!(mode, Mode::Char | Mode::Line) {
            return "discarding output until the program stops".into();
        }
        let line = with_pauses(&view.mode_line(pane, pane.layout(), None).unwrap_or_default());
        match mode {
            Mode::Pager(Paging::More) => line.replacen("**MORE**", "more", 1),
            Mode::Pager(Paging::End) => line.replacen("**END**", "end", 1),
            _ => line,
        }
    }

    pub(super) fn spoken_key_prompt(&self, pane: &Pane) -> String {
        let pending = self.pipeline().pending();
        if pending.is_empty() || !self.keys.shows_choices() {
            return if self.keys.is_describing() { "Press the keys to describe" } else { "" }.into();
        }
        // Both the keys that a table holds and what may follow them can tell a part of a password.
        if pane.is_reading_password() {
            return "Waiting for the next key".into();
        }
        let choices: Vec<String> =
            self.pipeline().choices().iter().map(|(keys, meaning)| format!("{keys} {meaning}")).collect();
        format!("{} then: {}", keys::spell(&pending), choices.join("; "))
    }

    /// Each label with the text that it lies on. A link's own address may be concealed, so that is left out.
    pub(super) fn spoken_hints(&mut self, pane: &Pane) -> String {
        let mut hints = Vec::new();
        let mut line = Line::default();
        for (label, points) in self.views.of(pane).hint_labels() {
            let mut text = String::new();
            for row in points.start.row..=points.end.row {
                pane.terminal().read_row(row, &mut line);
                let start = if row == points.start.row { points.start.col } else { 0 };
                let end = if row == points.end.row { points.end.col } else { line.cells.len() };
                text += &visible_text(&line, start..end);
            }
            hints.push(format!("{label}: {}", text.trim()));
        }
        hints.join("; ")
    }

    /// gdb leaves it to the source view to show the line that it has stopped at.
    pub(super) fn spoken_source(&self, pane: &Pane) -> String {
        if !pane.layout().has_source {
            return String::new();
        }
        let page = pane.source().page(Companion::Source, &self.config);
        if let Some(problem) = page.problem {
            return problem;
        }
        // A page has a status unless the program has stopped at one of its lines.
        let target = page.target.filter(|_| page.status.is_none());
        let Some(text) = target.and_then(|(index, _)| page.document.line(index)) else {
            return String::new();
        };
        let place = page.title.rsplit('/').next().unwrap_or_default();
        let text: String = text.trim().chars().take(MAX_SOURCE_CHARS).collect();
        format!("{place}, {text}")
    }
}
