//! The commands that need only a pane, so that output can call them while no seat is attached.

use std::time::Instant;

use super::{Pane, termcap};
use crate::keys::{Action, Command};
use crate::pty::{Control, Jobs};
use crate::session::text::Location;

impl Pane {
    /// Returns whether the command is one of the pane's, and applies here.
    pub fn run(&mut self, command: &Command, now: Instant) -> bool {
        match command {
            Command::Action(action) if let Some(command) = self.debug_command(*action) => {
                return self.source.is_debugging() && self.debug(command, now).is_ok();
            }
            Command::Action(action) => return self.act(*action),
            Command::Send(bytes) => self.type_bytes(bytes),
            Command::SourceOpen(file, line) => self.show_source(Location::new(file, *line)),
            Command::Keys(_)
            | Command::Switch(_)
            | Command::Run(_)
            | Command::Gesture(_)
            | Command::SourceLine(_)
            | Command::Tab(_)
            | Command::SetTerm(_)
            | Command::RenameSession(_)
            | Command::SwitchSession(_) => return false,
        }
        true
    }

    /// Returns whether the action is one of the pane's, and applies here.
    pub fn act(&mut self, action: Action) -> bool {
        match action {
            Action::Reset => self.reset(),
            Action::SendTermcap => {
                let command = termcap::command(&self.config.child.term, self.size());
                self.type_bytes(command.as_bytes());
            }
            Action::Interrupt => self.signal(Control::Interrupt),
            Action::Stop => self.signal(Control::Stop),
            Action::Quit => self.signal(Control::Quit),
            Action::LineMode => self.set_line_mode(true),
            Action::CharMode => self.set_line_mode(false),
            Action::PagerEnable => self.set_paging(true),
            Action::PagerDisable => self.set_paging(false),
            Action::PagerToggle => self.set_paging(!self.is_pager_enabled()),
            Action::SourceClose => return self.source.close(),
            Action::SourceArrow => return self.show_stop(),
            Action::DebugPanel if self.source.is_debugging() => self.source.toggle_panels(),
            _ => return false,
        }
        true
    }

    pub fn jobs(&self) -> Jobs {
        self.connection.pty().jobs()
    }

    /// Does what the `reset` command does, except to the tty's own modes, which belong to the child.
    fn reset(&mut self) {
        self.connection.update(|gate, emulator| {
            emulator.give_up_hook();
            emulator.feed_until_resize(b"\x18\x1bc");
            gate.restart(emulator);
        });
    }
}
