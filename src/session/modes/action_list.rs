//! A list of commands that is narrowed as a name is typed: every tab and every action with its keys, or a
//! switch to each session. With no entries, it asks for a tab's name or a line's number.

use std::cmp::Reverse;

use crate::emulator::{Attrs, CursorShape, Line, Style};
use crate::frame::{Cursor, Frame};
use crate::keys::{
    Action, Command, CommandError, Gesture, Key, Keymap, Keysym, Mods, Pipeline, SessionName, Symbol,
    TabCommand, canonical, spell,
};
use crate::protocol::{Choice, Dialog, Summary};
use crate::session::draw::{UiStyles, cells};

const NAME_WIDTH: usize = 34;

type FromText = fn(String) -> Result<Command, CommandError>;

struct Entry {
    /// An action that takes arguments has its usage here, and no command.
    name: String,
    command: Option<Command>,
    keys: String,
    summary: &'static str,
}

/// The open list of actions. It owns its entries, the query that narrows them, and the choice.
pub struct ActionList {
    /// What is being chosen.
    subject: &'static str,
    /// This shows under the list where an entry has no summary.
    advice: &'static str,
    entries: Vec<Entry>,
    query: String,
    /// This makes a command of the query, where that is text rather than a choice.
    from_text: Option<FromText>,
    /// This and `top` are indices among the entries that match.
    chosen: usize,
    top: usize,
    page: usize,
}

/// What the list has made of a command.
pub enum ListOutcome {
    Handled,
    /// The user has closed the list.
    Cancelled,
    /// The user has chosen this command, which closes the list.
    Chosen(Command),
    /// The query is no valid command, and the list stays open.
    Invalid(CommandError),
    /// The command is a paste, whose text will come to the query.
    Paste,
    /// The command has nothing to do with the list, and closes it.
    Unrelated,
}

impl ActionList {
    /// `tabs` has the title of each tab, if there are several.
    pub fn new(pipeline: &Pipeline, tabs: &[&str]) -> Self {
        let actions =
            Action::ALL.iter().copied().map(Command::Action).chain(Gesture::ALL.map(Command::Gesture));
        let mut commands: Vec<(Command, Vec<String>)> =
            actions.map(|command| (command, Vec::new())).collect();
        for keymap in Keymap::ALL {
            let label =
                if keymap == Keymap::Global { String::new() } else { format!(" ({})", keymap.name()) };
            for (keys, binding) in pipeline.layers().tables(&[keymap]).bindings.iter() {
                // The tabs are listed by their titles instead.
                let is_tab = matches!(binding.command, Command::Tab(TabCommand::SelectTab(_)));
                if binding.is_repeat || is_tab && binding.is_default {
                    continue;
                }
                let keys = spell(keys) + &label;
                match commands.iter_mut().find(|(known, _)| *known == binding.command) {
                    Some((_, known_keys)) => known_keys.push(keys),
                    None if binding.is_default => commands.push((binding.command.clone(), vec![keys])),
                    None => commands.insert(0, (binding.command.clone(), vec![keys])),
                }
            }
        }

        let mut entries = Vec::new();
        for (number, title) in (1..).zip(tabs) {
            entries.push(Entry {
                name: format!("tab {number}: {title}"),
                command: Some(Command::Tab(TabCommand::SelectTab(number))),
                keys: String::new(),
                summary: "Show this tab",
            });
        }
        for (command, keys) in commands {
            entries.push(Entry {
                name: command.to_string(),
                summary: command.summary(),
                command: Some(command),
                keys: keys.join(", "),
            });
        }
        for (name, summary) in Command::usages() {
            entries.push(Entry { name, summary, command: None, keys: String::new() });
        }
        Self::with_entries("Action", entries)
    }

    /// Lists the sessions from the one last used, with the `current` one at the end.
    pub fn of_sessions(mut sessions: Vec<Summary>, current: &SessionName) -> Self {
        sessions.sort_by_key(|session| (session.name == *current, Reverse(session.last_used)));
        let mut entries = Vec::new();
        for session in sessions {
            let state = if session.name == *current { "this one".into() } else { session.state() };
            entries.push(Entry {
                name: session.name.to_string(),
                keys: format!("{state:14}{}", session.title),
                summary: "",
                command: Some(Command::SwitchSession(session.name)),
            });
        }
        Self {
            advice: "Return shows that session here, and leaves this one running",
            ..Self::with_entries("Session", entries)
        }
    }

    pub fn for_tab_name(current: &str) -> Self {
        Self {
            advice: "Return names this tab; with no name it shows its program's title",
            query: current.into(),
            from_text: Some(|name| Ok(Command::Tab(TabCommand::RenameTab(Some(name))))),
            ..Self::with_entries("Tab name", Vec::new())
        }
    }

    pub fn for_line_number() -> Self {
        Self {
            advice: "Return goes to that line in the source view",
            from_text: Some(|number| Command::named("source-line", &[number.trim()])),
            ..Self::with_entries("Line", Vec::new())
        }
    }

    pub fn takes_text(&self) -> bool {
        self.from_text.is_some()
    }

    fn with_entries(subject: &'static str, entries: Vec<Entry>) -> Self {
        Self {
            subject,
            advice: "",
            entries,
            query: String::new(),
            from_text: None,
            chosen: 0,
            top: 0,
            page: 1,
        }
    }

    /// The entries that have every word of the query. An exact name comes first, then the names that start
    /// with the query, and last the entries that match only by their summary.
    fn matches(&self) -> Vec<&Entry> {
        let query = canonical(self.query.trim());
        let is_match = |entry: &Entry, summary: &str| {
            let text = format!("{} {} {summary}", canonical(&entry.name), entry.keys).to_lowercase();
            query.split(' ').all(|word| text.contains(word))
                || entry.command.is_none() && entry.name.split(' ').next() == query.split(' ').next()
        };
        let mut matches: Vec<&Entry> =
            self.entries.iter().filter(|entry| is_match(entry, entry.summary)).collect();
        matches.sort_by_key(|entry| {
            let name = canonical(&entry.name);
            let is_exact = entry.name == self.query.trim();
            (!is_exact, name != query.replace(' ', "-"), !name.starts_with(&query), !is_match(entry, ""))
        });
        matches
    }

    pub fn type_text(&mut self, text: &str) {
        self.query.extend(text.chars().filter(|ch| !ch.is_control()));
        self.chosen = 0;
    }

    pub fn move_choice(&mut self, rows: isize) {
        let last = self.matches().len().saturating_sub(1);
        self.chosen = self.chosen.saturating_add_signed(rows).min(last);
    }

    /// Takes a key that has no binding and types nothing.
    pub fn key(&mut self, key: Key) {
        match (key.symbol(), key.mods()) {
            (Symbol::Char('n'), Mods::CTRL) => self.move_choice(1),
            (Symbol::Char('p'), Mods::CTRL) => self.move_choice(-1),
            (Symbol::Named(Keysym::Next), _) => self.move_choice(self.page as isize),
            (Symbol::Named(Keysym::Prior), _) => self.move_choice(-(self.page as isize)),
            _ => {}
        }
    }

    pub fn run(&mut self, command: &Command) -> ListOutcome {
        let Command::Action(action) = command else { return ListOutcome::Unrelated };
        match action {
            Action::SearchBackward => self.move_choice(-1),
            Action::SearchForward => self.move_choice(1),
            Action::BackwardDeleteChar => {
                self.query.pop();
                self.chosen = 0;
            }
            Action::BackwardKillLine => {
                self.query.clear();
                self.chosen = 0;
            }
            Action::Cancel => return ListOutcome::Cancelled,
            Action::Accept => return self.accept(),
            Action::Paste | Action::PastePrimary => return ListOutcome::Paste,
            _ => return ListOutcome::Unrelated,
        }
        ListOutcome::Handled
    }

    /// An action that still lacks its arguments has its name filled in, for the user to add them.
    fn accept(&mut self) -> ListOutcome {
        if let Some(from_text) = self.from_text {
            return from_text(self.query.clone()).map_or_else(ListOutcome::Invalid, ListOutcome::Chosen);
        }
        let matches = self.matches();
        let Some(entry) = matches.get(self.chosen) else { return ListOutcome::Handled };
        if let Some(command) = &entry.command {
            return ListOutcome::Chosen(command.clone());
        }
        let start = format!("{} ", entry.name.split(' ').next().unwrap_or_default());
        if !canonical(self.query.trim_start()).starts_with(&start) {
            self.query = start;
            self.chosen = 0;
            return ListOutcome::Handled;
        }
        match Command::parse(&self.query) {
            Ok(command) => ListOutcome::Chosen(command),
            Err(error) => ListOutcome::Invalid(error),
        }
    }

    pub fn dialog(&self) -> Dialog {
        let matches = self.matches();
        let label = match matches.get(self.chosen) {
            Some(entry) => Some(entry.label()),
            None => (!self.takes_text()).then(|| format!("no such {}", self.subject.to_lowercase())),
        };
        let choice = label.map(|label| Choice { label, index: self.chosen, count: matches.len() });
        Dialog::List {
            subject: self.subject.into(),
            advice: self.advice.into(),
            query: self.query.clone(),
            choice,
        }
    }

    pub fn draw(&mut self, frame: &mut Frame, styles: &UiStyles) {
        let cols = frame.size.cols;
        self.page = (frame.size.rows / 2).max(1);
        self.top = self.top.clamp((self.chosen + 1).saturating_sub(self.page), self.chosen);

        let matches = self.matches();
        let prompt = format!(" {}: ", self.subject);
        let typed = format!("{prompt}{}", cells::tail(&self.query, cols.saturating_sub(prompt.len() + 1)));
        let note = if matches.is_empty() && !self.takes_text() {
            format!("  (no such {})", self.subject.to_lowercase())
        } else {
            String::new()
        };
        let mut lines = vec![cells::row(&format!("{typed}{note}"), cols, styles.heading)];
        for (index, entry) in matches.iter().enumerate().skip(self.top).take(self.page) {
            lines.push(entry.row(index == self.chosen, cols, styles));
        }
        if !matches.is_empty() || self.takes_text() {
            let own =
                matches.get(self.chosen).map(|entry| entry.summary).filter(|summary| !summary.is_empty());
            let summary = own.unwrap_or(self.advice);
            lines.push(cells::row(&format!(" {summary}"), cols, styles.heading));
        }
        for (old, new) in frame.lines.iter_mut().zip(lines) {
            *old = new;
        }

        frame.cursor = Some(Cursor {
            row: 0,
            cols: frame.lines[0].char_cols(cells::width(&typed).min(cols - 1)),
            shape: CursorShape::Bar,
            blinks: false,
            active: true,
            visible: true,
        });
    }
}

impl Entry {
    fn label(&self) -> String {
        let parts = [self.name.as_str(), self.summary, self.keys.trim()];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
    }

    fn row(&self, is_chosen: bool, cols: usize, styles: &UiStyles) -> Line {
        let arrow = if is_chosen { '>' } else { ' ' };
        let style = if is_chosen { styles.mark } else { styles.panel };
        let bold = Style { attrs: style.attrs | Attrs::BOLD, ..style };
        let mut line = cells::row("", cols, style);
        let after_name = cells::put(&mut line, 0..cols, &format!("{arrow}{}", self.name), bold);
        let keys_start = NAME_WIDTH.min(cols / 2).max(after_name + 2);
        cells::put(&mut line, keys_start..cols, &self.keys, style);
        line
    }
}
