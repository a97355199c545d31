//! What a script can do to a session, with or without a seat.

use std::ops::Range;
use std::time::Instant;

use regex::Regex;
use serde::Serialize;

use super::pane::{Pane, PaneId};
use super::text::{plain_rows, rows_to_print, written_lines};
use super::{SeatId, Session, entry};
use crate::emulator::{RowNumber, Size};
use crate::keys::{self, Command, Key};
use crate::pty::Process;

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
    #[error("the key `{0}` has no bytes to send")]
    NoBytes(Key),
    #[error("`{key}` is not a key that can be sent; {advice}send-text sends text")]
    NotAKey { key: Key, advice: String },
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
    /// The leader's pane.
    pub(super) fn focused_pane(&self) -> &Pane {
        let id = self.leader.map_or(self.tabs[0].pane(), |leader| self.seat(leader).pane());
        &self.panes[&id]
    }

    pub fn leader(&self) -> Option<SeatId> {
        self.leader
    }

    pub fn pane_count(&self) -> usize {
        self.panes.len()
    }

    /// The pane with this number, or else the focused one.
    pub fn find_pane(&self, number: Option<u64>) -> Result<PaneId, ControlError> {
        let Some(number) = number else { return Ok(self.focused_pane().id()) };
        self.panes.keys().copied().find(|id| id.number() == number).ok_or(ControlError::NoSuchPane(number))
    }

    /// What tells this session from others: the focused pane's title, or else its program.
    pub fn title(&self) -> String {
        let pane = self.focused_pane();
        if !pane.title().is_empty() {
            return pane.title().into();
        }
        let jobs = pane.jobs();
        let process = jobs.foreground.into_iter().chain([jobs.child]).find_map(Process::with_id);
        process.map(|process| process.name).unwrap_or_default()
    }

    /// The process id of each pane's child.
    pub fn children(&self) -> Vec<i32> {
        self.panes.values().map(|pane| pane.jobs().child).collect()
    }

    pub fn list_panes(&self) -> Vec<PaneSummary> {
        let mut summaries = Vec::new();
        for (number, tab) in (1..).zip(&self.tabs) {
            let pane = &self.panes[&tab.pane()];
            let layout = tab.layout();
            let directories = pane.directories();
            let directory = directories.iter().find(|directory| directory.is_dir()).or(directories.first());
            summaries.push(PaneSummary {
                pane: pane.id().number(),
                tab: number,
                x: 0,
                y: layout.terminal_top(),
                cols: layout.terminal.cols,
                rows: layout.terminal.rows,
                focused: pane.id() == self.focused_pane().id(),
                title: pane.title().into(),
                directory: directory.map(|path| path.to_string_lossy().into_owned()).unwrap_or_default(),
                pid: pane.jobs().child,
            });
        }
        summaries
    }

    /// Whether a pane's child has exited, and all of its output has been shown.
    pub fn has_final_screen(&self, id: PaneId) -> bool {
        self.panes[&id].has_exited() && self.panes[&id].paused_at().is_none()
    }

    /// Whether the pattern is on a pane's screen, in its rows or in its lines as the program wrote them.
    pub fn screen_matches(&self, id: PaneId, pattern: &Regex) -> bool {
        let mut terminal = self.panes[&id].terminal();
        let screen = terminal.screen_rows();
        let rows: String = plain_rows(&mut terminal, screen).map(|row| row + "\n").collect();
        let lines = written_lines(&mut terminal);
        drop(terminal);
        pattern.is_match(&rows) || pattern.is_match(&lines)
    }

    /// The start of a pane's screen, or of its `history`.
    pub fn text_cursor(&self, id: PaneId, history: bool) -> TextCursor {
        let mut terminal = self.panes[&id].terminal();
        TextCursor { pane: id, rows: rows_to_print(&mut terminal, history), size: terminal.size() }
    }

    /// Returns the next slice of the text, with a line for each row. Rows that have left the history are
    /// skipped.
    pub fn read_text(&self, cursor: &mut TextCursor) -> Result<String, ControlError> {
        let mut terminal = self.panes[&cursor.pane].terminal();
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
        let pane = entry(&mut self.panes, &id);
        if pane.has_exited() {
            return Err(ControlError::Exited);
        }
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

    /// Runs a command as [`Self::run_command`] does, and fails if the command has.
    pub fn run_for_script(
        &mut self,
        id: PaneId,
        command: &Command,
        now: Instant,
    ) -> Result<(), ControlError> {
        let Some(leader) = self.leader.filter(|&leader| self.seat(leader).pane() == id) else {
            let applied = self.run_command(id, command, now);
            return if applied { Ok(()) } else { Err(ControlError::NoClient(command.clone())) };
        };
        match self.with_seat(leader, now, |seat, context| seat.run_for_script(command, context)) {
            (_, Some(problem)) => Err(ControlError::Action(problem)),
            (false, None) => Err(ControlError::NoEffect(command.clone())),
            (true, None) => Ok(()),
        }
    }

    /// Runs a command once: on the leader's seat, or with no seat on the pane alone. Returns whether it
    /// applies.
    pub(super) fn run_command(&mut self, id: PaneId, command: &Command, now: Instant) -> bool {
        if let Some(leader) = self.leader
            && self.seat(leader).pane() == id
        {
            return self.with_seat(leader, now, |seat, context| seat.run_call(command, context));
        }
        let applied = entry(&mut self.panes, &id).run(command);
        self.lay_out();
        applied
    }
}
