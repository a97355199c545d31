//! Carrying out the commands of `keycap ctl`.

use std::time::{Duration, Instant};

use regex::{Regex, RegexBuilder};

use super::Server;
use super::lifetime::{Cause, KeepError};
use super::peer::Role;
use crate::keys::{self, Action, Command, CommandError, KeyNameError};
use crate::protocol::{Control, ControlCommand, Ending, ToClient};
use crate::session::{ControlError, PaneId};

/// Long output goes in messages of about this size.
const OUTPUT_PART_BYTES: usize = 1 << 20;

/// A script that waits for a pane's screen to match.
pub struct Waiter {
    pane: PaneId,
    pattern: Regex,
    pub deadline: Option<Instant>,
}

/// Why a command has failed. Each message is one line.
#[derive(Debug, thiserror::Error)]
enum Mistake {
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
    #[error("`{0}` does nothing here")]
    NoEffect(Command),
    #[error("`{0}` does nothing here with no client attached")]
    NoClient(Command),
}

impl Server {
    pub(super) fn control(&mut self, index: usize, control: Control, now: Instant) {
        // A script must find what the output before it has done, such as setting the title.
        self.pacer.want();
        self.pacer.allow(now);
        self.tick_if_due(now);
        self.pacer.want();

        let ending = match self.run_control(index, control, now) {
            Ok(()) if !matches!(self.peers[index].role, Role::Unknown) => return,
            Ok(()) => Ending::Done,
            Err(mistake) => Ending::Failed(mistake.to_string()),
        };
        self.peers[index].finish(ending);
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
                self.print(index, &(serde_json::to_string(&self.session.list_panes())? + "\n"))
            }
            ControlCommand::Text { history } => self.print(index, &self.session.text(pane, history)),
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
            ControlCommand::KillSession => {
                self.peers[index].role = Role::Killer;
                self.end = Some(Cause::Killed);
            }
        }
        Ok(())
    }

    fn print(&mut self, index: usize, mut text: &str) {
        while !text.is_empty() {
            let (part, rest) = text.split_at(text.floor_char_boundary(OUTPUT_PART_BYTES));
            self.peers[index].send(&ToClient::Output(part.into()));
            text = rest;
        }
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
            command => {
                let applied = self.session.run_command(pane, &command, now);
                if !applied {
                    return Err(if leader.is_some() {
                        Mistake::NoEffect(command)
                    } else {
                        Mistake::NoClient(command)
                    });
                }
            }
        }
        Ok(())
    }

    fn start_waiting(
        &mut self,
        index: usize,
        pane: PaneId,
        pattern: &str,
        timeout: Option<Duration>,
        now: Instant,
    ) -> Result<(), Mistake> {
        let pattern = RegexBuilder::new(pattern).multi_line(true).build()?;
        if !self.shows(pane, &pattern) {
            let deadline = timeout.and_then(|timeout| now.checked_add(timeout));
            self.peers[index].role = Role::Waiter(Waiter { pane, pattern, deadline });
        }
        Ok(())
    }

    fn shows(&self, pane: PaneId, pattern: &Regex) -> bool {
        pattern.is_match(&self.session.text(pane, false))
    }

    /// Screens are looked at only if they `may_have_changed`, or at the last moment.
    pub(super) fn answer_waiters(&mut self, may_have_changed: bool, now: Instant) {
        for index in 0..self.peers.len() {
            self.contain(index, now, |server| server.answer_waiter(index, may_have_changed, now));
        }
    }

    fn answer_waiter(&mut self, index: usize, may_have_changed: bool, now: Instant) {
        let Role::Waiter(waiter) = &self.peers[index].role else { return };
        let is_overdue = waiter.deadline.is_some_and(|deadline| deadline <= now);
        if (may_have_changed || is_overdue) && self.shows(waiter.pane, &waiter.pattern) {
            self.peers[index].finish(Ending::Done);
        } else if is_overdue {
            let problem = format!("timed out waiting for `{}`", waiter.pattern);
            self.peers[index].finish(Ending::Failed(problem));
        }
    }
}
