//! What a script can do to a session, with or without a seat.

use std::ops::Range;
use std::time::Instant;

use regex::Regex;
use serde::Serialize;

use super::pane::{Pane, PaneId};
use super::source::Companion;
use super::tab::{Outcome, Tab};
use super::text::{plain_rows, rows_to_print, written_lines};
use super::view::ListingView;
use super::{OpenError, SeatId, Session};
use crate::emulator::{RowNumber, Size};
use crate::keys::{self, Command, Key};
use crate::protocol::NewPane;

/// One pane, as `keycap ctl list` prints it.
#[derive(Debug, Serialize)]
pub struct PaneSummary {
    pane: u64,
    /// Tabs are counted from 1.
    tab: usize,
    x: usize,
    y: usize,
    cols: usize,
    rows: usize,
    focused: bool,
    title: String,
    directory: String,
    pid: i32,
    /// A terminal has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    view: Option<&'static str>,
}

/// Text is read this much at a time. The default history at the default size is one slice, and so is
/// consistent.
const SLICE_CELLS: usize = 1 << 20;

/// The rows of a pane that have yet to be read.
pub struct TextCursor {
    pane: PaneId,
    rows: Range<RowNumber>,
    /// A resize gives the rows other numbers.
    size: Size,
    /// A companion's text is read at once.
    whole_text: Option<String>,
}

impl TextCursor {
    pub fn is_at_end(&self) -> bool {
        self.rows.is_empty()
    }
}

/// Why a script's command was not carried out.
#[derive(Debug, thiserror::Error)]
pub enum ControlError {
    #[error("there is no pane {0}; `keycap ctl list` lists them")]
    NoSuchPane(u64),
    #[error("the program in this pane has exited")]
    Exited,
    #[error("this pane is a part of the source view; its program is in pane {0}")]
    NoChild(u64),
    #[error("the key `{0}` has no bytes to send")]
    NoBytes(Key),
    #[error("`{key}` is not a key that can be sent; {advice}send-text sends text")]
    NotAKey { key: Key, advice: String },
    #[error("the pane has closed")]
    Closed,
    #[error(transparent)]
    Open(#[from] OpenError),
    #[error("the pane was resized while its text was read")]
    Resized,
    #[error("`{0}` does nothing here")]
    NoEffect(Command),
    #[error("`{0}` does nothing here with no client attached")]
    NoClient(Command),
    /// This is what the seat has shown.
    #[error("{0}")]
    Action(String),
}

fn why_unsendable(key: Key) -> ControlError {
    let Some(name) = key.custom_name() else { return ControlError::NoBytes(key) };
    let advice = keys::nearest_key(name.as_str(), &[])
        .map_or(String::new(), |nearest| format!("the nearest is `{nearest}`, and "));
    ControlError::NotAKey { key, advice }
}

impl Session {
    pub(super) fn focused_pane(&self) -> &Pane {
        &self.panes[&self.current_focus().pane()]
    }

    /// A script that is reading a pane gets a last look at it after it has closed.
    fn readable_pane(&self, id: PaneId) -> Result<&Pane, ControlError> {
        if id.companion().is_some() && !self.tabs.has_pane(id) {
            return Err(ControlError::Closed);
        }
        self.panes.get(&id).or(self.closed.get(&id)).ok_or(ControlError::Closed)
    }

    pub fn leader(&self) -> Option<SeatId> {
        self.leader
    }

    pub fn pane_count(&self) -> usize {
        self.tabs.iter().map(Tab::pane_count).sum()
    }

    /// The pane with this number, or else the focused one.
    pub fn find_pane(&self, number: Option<u64>) -> Result<PaneId, ControlError> {
        let Some(number) = number else { return Ok(self.current_focus().pane()) };
        let mut all = self.tabs.iter().flat_map(Tab::panes).map(|(id, _)| id);
        all.find(|id| id.number() == number).ok_or(ControlError::NoSuchPane(number))
    }

    /// What tells this session from others: the focused pane's title, or else its program.
    pub fn title(&self) -> String {
        let pane = self.focused_pane();
        if !pane.title().is_empty() {
            return pane.title().into();
        }
        pane.jobs().program_name().unwrap_or_default()
    }

    /// The process id of each pane's child.
    pub fn children(&self) -> Vec<i32> {
        self.panes.values().map(|pane| pane.jobs().child).collect()
    }

    pub fn list_panes(&self) -> Vec<PaneSummary> {
        let mut summaries = Vec::new();
        let tabs = (1..).zip(self.tabs.iter());
        for (number, (id, area)) in tabs.flat_map(|(number, tab)| tab.panes().map(move |pane| (number, pane)))
        {
            let pane = &self.panes[&id];
            let size = if id.companion().is_some() { area.size } else { pane.layout().terminal };
            let title = match id.companion() {
                Some(companion) => pane.source().page(companion, &self.config).title,
                None => pane.title().into(),
            };
            let directories = pane.directories();
            let directory = directories.iter().find(|directory| directory.is_dir()).or(directories.first());
            summaries.push(PaneSummary {
                pane: id.number(),
                tab: number,
                x: area.col,
                y: area.row,
                cols: size.cols,
                rows: size.rows,
                focused: id == self.current_focus().pane(),
                title,
                directory: directory.map(|path| path.to_string_lossy().into_owned()).unwrap_or_default(),
                pid: pane.jobs().child,
                view: id.companion().map(Companion::name),
            });
        }
        summaries
    }

    /// Why a pane's screen will not change again, if it will not.
    pub fn final_reason(&self, id: PaneId) -> Option<ControlError> {
        match self.readable_pane(id) {
            Ok(pane) if pane.has_exited() && pane.paused_at().is_none() => Some(ControlError::Exited),
            _ if !self.tabs.has_pane(id) => Some(ControlError::Closed),
            _ => None,
        }
    }

    /// What a companion shows to the leader, or would show to a new seat.
    fn companion_text(&mut self, id: PaneId) -> Option<String> {
        let companion = id.companion().filter(|_| self.tabs.has_pane(id))?;
        let pane = &self.panes[&id];
        let size = self.tabs.of(id).area_of(id).size;
        let frame = match self.leader {
            Some(leader) => super::entry(&mut self.seats, &leader).draw_companion(id, pane, size),
            None => ListingView::still_frame(pane, companion, size, &self.config),
        };
        Some(frame.lines.iter().map(|line| line.text() + "\n").collect())
    }

    /// Whether the pattern is on a pane's screen, in its rows or in its lines as the program wrote them.
    pub fn screen_matches(&mut self, id: PaneId, pattern: &Regex) -> bool {
        if let Some(text) = self.companion_text(id) {
            return pattern.is_match(&text);
        }
        let Ok(pane) = self.readable_pane(id) else { return false };
        let mut terminal = pane.terminal();
        let screen = terminal.screen_rows();
        let rows: String = plain_rows(&mut terminal, screen).map(|row| row + "\n").collect();
        let lines = written_lines(&mut terminal);
        drop(terminal);
        pattern.is_match(&rows) || pattern.is_match(&lines)
    }

    /// The start of a pane's screen, or of its `history`.
    pub fn text_cursor(&mut self, id: PaneId, history: bool) -> TextCursor {
        let whole_text = self.companion_text(id);
        let mut terminal = self.panes[&id].terminal();
        let rows = if whole_text.is_some() { 0..0 } else { rows_to_print(&mut terminal, history) };
        TextCursor { pane: id, rows, size: terminal.size(), whole_text }
    }

    /// Returns the next slice of the text, with a line for each row. Rows that have left the history are
    /// skipped.
    pub fn read_text(&self, cursor: &mut TextCursor) -> Result<String, ControlError> {
        if let Some(text) = cursor.whole_text.take() {
            return Ok(text);
        }
        let mut terminal = self.readable_pane(cursor.pane)?.terminal();
        if terminal.size() != cursor.size {
            return Err(ControlError::Resized);
        }
        let start = terminal.reach(cursor.rows.start);
        let length = (SLICE_CELLS / cursor.size.cols).max(cursor.size.rows);
        let end = cursor.rows.end.min(start + length as RowNumber);
        cursor.rows.start = end;
        Ok(plain_rows(&mut terminal, start..end).map(|row| row + "\n").collect())
    }

    /// Sends bytes to the child, past every table and mode.
    pub fn send_bytes(&mut self, id: PaneId, bytes: &[u8]) -> Result<(), ControlError> {
        if id.companion().is_some() {
            return Err(ControlError::NoChild(id.terminal().number()));
        }
        let pane = self.panes.of_mut(id);
        if pane.has_exited() {
            return Err(ControlError::Exited);
        }
        pane.catch_up_with_debugger();
        pane.type_bytes(bytes);
        Ok(())
    }

    /// Sends keys as the child wants them. If one cannot be sent, none is.
    pub fn send_keys(&mut self, id: PaneId, keys: &[Key]) -> Result<(), ControlError> {
        let modes = self.panes[&id].key_modes(false);
        let mut encoded = Vec::new();
        for &key in keys {
            let bytes = keys::encode_key(key, modes);
            if bytes.is_empty() {
                return Err(why_unsendable(key));
            }
            encoded.push(bytes);
        }
        // The pty takes an interrupt ahead of queued input only if it comes alone.
        for bytes in encoded {
            self.send_bytes(id, bytes.as_bytes())?;
        }
        Ok(())
    }

    /// Runs a command once for a script or for the output: on the leader's seat, or with no seat on the pane
    /// alone. Nobody is asked before a pane closes, or for a tab's name.
    pub fn run_command(&mut self, id: PaneId, command: &Command, now: Instant) -> Result<(), ControlError> {
        let leader = self.leader;
        let (tabs, focus) = self.tabs_and_focus(leader);
        let outcome = tabs.run(command, id, focus);
        self.apply_changes();
        match outcome {
            Some(Outcome::Done) => {}
            _ if !self.tabs.has_pane(id) => return Err(ControlError::Closed),
            Some(Outcome::NothingToDo) => return Err(ControlError::NoEffect(command.clone())),
            Some(Outcome::Open(split)) => {
                self.open_pane(id, NewPane { split, ..NewPane::default() }, leader)?;
            }
            Some(Outcome::Close(closing)) => self.close_panes(closing),
            None => return self.run_in_pane(id, command, now),
        }
        Ok(())
    }

    fn run_in_pane(&mut self, id: PaneId, command: &Command, now: Instant) -> Result<(), ControlError> {
        self.panes.of_mut(id).catch_up_with_debugger();
        let Some(leader) = self.leader else {
            let applied = self.panes.of_mut(id).run(command, now);
            self.lay_out_pane(id.terminal());
            return if applied { Ok(()) } else { Err(ControlError::NoClient(command.clone())) };
        };
        match self.with_seat_on(leader, id, now, |seat, context| seat.run_call(command, context)) {
            (_, Some(problem)) => Err(ControlError::Action(problem)),
            (false, None) => Err(ControlError::NoEffect(command.clone())),
            (true, None) => Ok(()),
        }
    }
}
