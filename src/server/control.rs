//! Carrying out the commands of `keycap ctl`.

use std::time::Instant;

use super::Server;
use super::lifetime::{Cause, KeepError};
use super::peer::Role;
use crate::keys::{self, Action, Command, CommandError, KeyNameError, SessionName};
use crate::protocol::{Control, ControlCommand, Ending, ToClient};
use crate::session::{ControlError, PaneId};

/// Why a command has failed. Each message is one line.
#[derive(Debug, thiserror::Error)]
pub enum Mistake {
    #[error(transparent)]
    Session(#[from] ControlError),
    #[error(transparent)]
    Key(#[from] KeyNameError),
    #[error(transparent)]
    Command(#[from] CommandError),
    #[error(transparent)]
    Keep(#[from] KeepError),
    #[error(transparent)]
    Json(#[from] serde_json::Error),
    // The lines before the last draw the pattern.
    #[error("not a regular expression: {}", .0.to_string().lines().last().unwrap_or_default().trim_start_matches("error: "))]
    Pattern(#[from] regex::Error),
    #[error("no session is named {0}")]
    NoSuchSession(SessionName),
    #[error("too many scripts are reading this session at once")]
    TooManyReaders,
}

impl Server {
    pub(super) fn control(&mut self, index: usize, control: Control, now: Instant) {
        if self.has_to_defer(&control) {
            self.peers[index].role = Role::Deferred(Box::new(control));
            return;
        }
        // A script must find what the output before it has done, such as setting the title.
        self.end_echo();
        self.tick(now);
        self.pacer.want();

        let ending = match self.run_control(index, control, now) {
            Ok(()) if !matches!(self.peers[index].role, Role::Unknown) => return,
            Ok(()) => Ending::Done,
            Err(mistake) => Ending::Failed(mistake.to_string()),
        };
        self.peers[index].finish(ending);
    }

    /// While the first window is opening, a new pane would get the wrong size, and a list would lack a child.
    fn has_to_defer(&self, control: &Control) -> bool {
        match control.command {
            ControlCommand::Open(_) => self.session.awaits_window(),
            ControlCommand::List => !self.session.has_started(),
            _ => false,
        }
    }

    /// Carries out the commands that have waited for the first window, once they can be.
    pub(super) fn run_deferred(&mut self, now: Instant) {
        for index in 0..self.peers.len() {
            let Role::Deferred(control) = &self.peers[index].role else { continue };
            if !self.has_to_defer(control) {
                let control = Control::clone(control);
                self.peers[index].role = Role::Unknown;
                self.contain(index, now, |server| server.control(index, control, now));
            }
        }
    }

    /// A command that is answered later gives its peer another role.
    fn run_control(
        &mut self,
        index: usize,
        Control { pane, command }: Control,
        now: Instant,
    ) -> Result<(), Mistake> {
        let pane = self.session.find_pane(pane)?;
        match command {
            ControlCommand::List => {
                let list = serde_json::to_string(&self.session.list_panes())?;
                self.peers[index].send(&ToClient::Output(list + "\n"));
            }
            ControlCommand::Text { history } => self.start_printing(index, pane, history)?,
            ControlCommand::SendText(bytes) => self.session.send_bytes(pane, &bytes)?,
            ControlCommand::SendKeys(names) => self.session.send_keys(pane, &keys::parse_keys(&names)?)?,
            ControlCommand::WaitFor { pattern, timeout } => {
                self.start_waiting(index, pane, &pattern, timeout, now)?
            }
            ControlCommand::Action { name, args } => {
                let args: Vec<&str> = args.iter().map(String::as_str).collect();
                let command =
                    if args.is_empty() { Command::parse(&name)? } else { Command::named(&name, &args)? };
                self.run_action(pane, command, now)?;
            }
            ControlCommand::Open(new) => {
                let id =
                    self.session.open_pane(pane, new, self.session.leader()).map_err(ControlError::Open)?;
                self.peers[index].send(&ToClient::Output(format!("{}\n", id.number())));
            }
            ControlCommand::KillSession => {
                self.peers[index].role = Role::Killer;
                self.end = Some(Cause::Killed);
            }
        }
        Ok(())
    }

    /// The server's own actions need no seat, and their mistakes go to the script.
    fn run_action(&mut self, pane: PaneId, command: Command, now: Instant) -> Result<(), Mistake> {
        let leader = self.session.leader();
        match command {
            Command::RenameSession(name) => self.rename(name)?,
            Command::Action(Action::Detach) => {
                let client = self.peers.iter().position(|peer| leader.is_some() && peer.seat() == leader);
                self.detach(client, now)?;
            }
            Command::SwitchSession(name) if !self.address.has_neighbour(&name) => {
                return Err(Mistake::NoSuchSession(name));
            }
            command => self.session.run_command(pane, &command, now)?,
        }
        Ok(())
    }
}
