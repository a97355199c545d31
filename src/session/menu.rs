//! The list of every action with its keys, narrowed as a name is typed.

use std::time::Instant;

use super::overlay::{self, Theme};
use super::{App, Seat};
use crate::emulator::{Attrs, CursorShape, Style};
use crate::frame::{Cursor, Frame};
use crate::keys::{Action, Command, Key, Keymap, Keysym, Mods, Pipeline, Symbol, canonical, spell};

const PROMPT: &str = " Action: ";
const NAME_WIDTH: usize = 34;

struct Entry {
    /// For an action that takes arguments, its usage.
    name: String,
    command: Option<Command>,
    keys: String,
    summary: &'static str,
}

pub struct Menu {
    entries: Vec<Entry>,
    query: String,
    /// Among the matches.
    chosen: usize,
    top: usize,
    page: usize,
}

impl Menu {
    pub fn new(pipeline: &Pipeline) -> Self {
        let mut commands: Vec<(Command, Vec<String>)> =
            Action::ALL.iter().map(|&action| (Command::Action(action), Vec::new())).collect();
        for keymap in Keymap::ALL {
            let label =
                if keymap == Keymap::Global { String::new() } else { format!(" ({})", keymap.name()) };
            for (keys, binding) in pipeline.layers().tables(&[keymap]).bindings.iter() {
                let keys = spell(keys) + &label;
                match commands.iter_mut().find(|(known, _)| *known == binding.command) {
                    Some((_, known)) => known.push(keys),
                    None => commands.insert(0, (binding.command.clone(), vec![keys])),
                }
            }
        }
        let entry = |(command, keys): (Command, Vec<String>)| Entry {
            name: command.to_string(),
            summary: if let Command::Action(action) = command { action.summary() } else { "" },
            command: Some(command),
            keys: keys.join(", "),
        };
        let usages = Command::usages().map(|(name, summary)| Entry {
            name,
            summary,
            command: None,
            keys: String::new(),
        });
        Self {
            entries: commands.into_iter().map(entry).chain(usages).collect(),
            query: String::new(),
            chosen: 0,
            top: 0,
            page: 1,
        }
    }

    /// Those that have every word. An exact name is first, then those that start so, and last those that
    /// need their summary to match.
    fn matches(&self) -> Vec<&Entry> {
        let query = canonical(self.query.trim());
        let is_match = |entry: &Entry, summary: &str| {
            let text = format!("{} {} {summary}", entry.name, entry.keys).to_lowercase();
            query.split(' ').all(|word| text.contains(word))
                || entry.command.is_none() && entry.name.split(' ').next() == query.split(' ').next()
        };
        let mut matches: Vec<&Entry> = self.entries.iter().filter(|it| is_match(it, it.summary)).collect();
        matches.sort_by_key(|entry| {
            (entry.name != query.replace(' ', "-"), !entry.name.starts_with(&query), !is_match(entry, ""))
        });
        matches
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut String)) {
        change(&mut self.query);
        self.query.retain(|ch| !ch.is_control());
        self.chosen = 0;
    }

    pub fn step(&mut self, rows: isize) {
        self.chosen = self.chosen.saturating_add_signed(rows).min(self.matches().len().saturating_sub(1));
    }

    /// For a key that has no binding and types nothing.
    pub fn key(&mut self, key: Key) {
        match (key.symbol(), key.mods()) {
            (Symbol::Char('n'), Mods::CTRL) => self.step(1),
            (Symbol::Char('p'), Mods::CTRL) => self.step(-1),
            (Symbol::Named(Keysym::Next), _) => self.step(self.page as isize),
            (Symbol::Named(Keysym::Prior), _) => self.step(-(self.page as isize)),
            _ => {}
        }
    }

    /// `None` while there is nothing to run. An action that lacks its arguments has its name filled in.
    fn accept(&mut self) -> Option<Result<Command, String>> {
        let (name, command) =
            self.matches().get(self.chosen).map(|entry| (entry.name.clone(), entry.command.clone()))?;
        let start = format!("{} ", name.split(' ').next()?);
        if command.is_none() && !canonical(self.query.trim_start()).starts_with(&start) {
            self.edit(|query| *query = start);
            return None;
        }
        Some(command.map_or_else(|| Command::parse(&self.query).map_err(|error| error.to_string()), Ok))
    }

    pub fn draw(&mut self, frame: &mut Frame, theme: &Theme) {
        let cols = frame.size.cols;
        self.page = (frame.size.rows / 2).max(1);
        self.top = self.top.clamp((self.chosen + 1).saturating_sub(self.page), self.chosen);
        let matches = self.matches();
        let typed = format!("{PROMPT}{}", overlay::tail(&self.query, cols.saturating_sub(PROMPT.len() + 1)));
        let note = if matches.is_empty() { "  (no such action)" } else { "" };
        let row = |(index, entry): (usize, &&Entry)| {
            let (arrow, style) = if index == self.chosen { ('>', theme.mark) } else { (' ', theme.panel) };
            let mut line = overlay::row("", cols, style);
            let bold = Style { attrs: style.attrs | Attrs::BOLD, ..style };
            let after = overlay::put(&mut line, 0..cols, &format!("{arrow}{}", entry.name), bold);
            overlay::put(&mut line, NAME_WIDTH.min(cols / 2).max(after + 2)..cols, &entry.keys, style);
            line
        };
        let rows = matches.iter().enumerate().skip(self.top).take(self.page).map(row);
        let summary = matches.get(self.chosen).map(|entry| format!(" {}", entry.summary));
        let heading = |text: String| overlay::row(&text, cols, theme.heading);
        let lines = [heading(format!("{typed}{note}"))].into_iter().chain(rows).chain(summary.map(heading));
        frame.lines.iter_mut().zip(lines).for_each(|(old, new)| *old = new);
        let cols = frame.lines[0].char_cols(overlay::width(&typed).min(cols - 1));
        frame.cursor = Some(Cursor {
            row: 0,
            cols,
            shape: CursorShape::Bar,
            blinks: false,
            active: true,
            visible: true,
        });
    }
}

impl App {
    /// Returns whether an open menu took the action. Any other but a paste closes it.
    pub(super) fn act_in_menu(&mut self, command: &Command, seat: &mut Seat, now: Instant) -> bool {
        let Some(menu) = &mut seat.menu else { return false };
        match command {
            Command::Action(Action::SearchBackward) => menu.step(-1),
            Command::Action(Action::SearchForward) => menu.step(1),
            Command::Action(Action::BackwardDeleteChar) => menu.edit(|query| _ = query.pop()),
            Command::Action(Action::BackwardKillLine) => menu.edit(String::clear),
            Command::Action(Action::Cancel) => seat.menu = None,
            Command::Action(Action::Accept) => match menu.accept() {
                Some(Ok(command)) => {
                    seat.menu = None;
                    if !self.run(&command, seat, now) {
                        seat.say(&format!("{command} does nothing here"));
                    }
                }
                Some(Err(error)) => seat.say(&error),
                None => {}
            },
            // The text comes to the query.
            Command::Action(Action::Paste | Action::PastePrimary) => return false,
            _ => {
                seat.menu = None;
                return false;
            }
        }
        true
    }
}
