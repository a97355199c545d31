//! What a script can do to a session, with or without a seat.

use std::time::Instant;

use serde::Serialize;

use super::pane::{Pane, PaneId};
use super::text::plain_rows;
use super::{SeatId, Session, entry};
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

/// Why a script's command was not carried out.
#[derive(Debug, thiserror::Error)]
pub enum ControlError {
    #[error("there is no pane {0}; `keycap ctl list` lists them")]
    NoSuchPane(u64),
    #[error("the program in this pane has exited")]
    Exited,
    #[error("the key `{0}` has no bytes to send")]
    NoBytes(Key),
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

    /// A pane's screen, with a line for each row.
    pub fn text(&self, id: PaneId, history: bool) -> String {
        let mut text = String::new();
        for row in plain_rows(&mut self.panes[&id].terminal(), history) {
            text.push_str(&row);
            text.push('\n');
        }
        text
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
                return Err(ControlError::NoBytes(key));
            }
            encoded.push(bytes);
        }
        // The pty takes an interrupt ahead of queued input only if it comes alone.
        for bytes in encoded {
            self.send_bytes(id, bytes.as_bytes())?;
        }
        Ok(())
    }

    /// Runs a command once: on the leader's seat, or with no seat on the pane alone. Returns whether it applies.
    pub fn run_command(&mut self, id: PaneId, command: &Command, now: Instant) -> bool {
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
