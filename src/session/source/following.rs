//! Taking in a debugger's markers and reports, and finding out when it has come and gone.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::time::Instant;

use super::debugger::{Debugger, Facts, Finding, Status};
use super::script::{Report, Script, State};
use super::transcript::{self, CursorLine, Dialect};
use super::{SourceView, Visit, process};
use crate::emulator::{Lead, Marker, RowNumber, Terminal};
use crate::pty::Jobs;
use crate::session::text::{Location, Point};

/// A stop's frame and its line of source are within this many rows above the prompt.
const STOP_ROWS: RowNumber = 8;

/// What the pane knows at a tick.
pub struct Surroundings {
    pub jobs: Jobs,
    /// Whether the tty edits lines itself, which it does not for ssh.
    pub edits_lines: bool,
    /// Whether a shell has marked a prompt since the last tick.
    pub has_prompted: bool,
    pub now: Instant,
}

impl SourceView {
    /// Whether [`Self::tick`] has anything to do even if the screen shows no debugger.
    pub fn is_active(&self) -> bool {
        self.open.is_some() || self.debugger.is_some() || self.processes.is_active() || self.prompt.has_held()
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.debugger.as_ref().and_then(Debugger::deadline).into_iter().chain(self.prompt.deadline()).min()
    }

    pub fn take_marker(&mut self, marker: &Marker, jobs: Jobs) {
        let location = Location::new(OsString::from_vec(marker.file.clone()), marker.line);
        self.processes.look_for(jobs);
        let debugger = self.debugger.get_or_insert_default();
        let is_stop = marker.lead != Lead::LineInfo;
        if is_stop {
            debugger.note_stop(location.clone(), marker);
        }
        self.follow(Some(location), is_stop);
    }

    fn follow(&mut self, location: Option<Location>, is_stop: bool) {
        if let Some(location) = location.as_ref().filter(|location| location.file.is_absolute()) {
            self.debugger_file.clone_from(&location.file);
        }
        self.wanted = Some(Visit { location, is_stop });
    }

    pub fn take_report(&mut self, json: &[u8], terminal: &mut Terminal, jobs: Jobs) {
        let Ok(report) = serde_json::from_slice(json) else {
            log::debug!("a report from gdb's script cannot be read");
            return;
        };
        if !self.is_debugging() && !matches!(report, Report::Quit) {
            self.processes.look_for(jobs);
            self.debugger.get_or_insert_default().note_script();
        }
        match report {
            Report::Start => {
                self.script = Script::default();
                self.prompt.reset();
            }
            Report::Quit => self.end_debugger(terminal),
            Report::Running => self.debugger.get_or_insert_default().note_resumed(),
            Report::State(state) => self.take_state(state, terminal),
            Report::Prompt { text, editing } => self.prompt.note_report(text, editing),
            Report::List { place } => self.follow(Some(place.location()), false),
            Report::Return => {
                self.return_to_stop();
            }
            Report::Breakpoints { list } => self.script.set_breakpoints(list),
            Report::Stack { list, cut, thread } => self.script.set_stack(list, cut, thread),
            Report::Variables { list, cut } => self.script.set_variables(list, cut),
            Report::Code { list } => self.script.set_code(list),
            Report::File { name, text } => self.script.add_file(name, text),
        }
    }

    fn take_state(&mut self, State { status, frame, moved, tui, background }: State, terminal: &Terminal) {
        let place = frame.as_ref().and_then(|frame| frame.place.as_ref()).map(|place| place.location());
        if background {
            self.prompt.note_background_stop();
        }
        let debugger = self.debugger.get_or_insert_default();
        debugger.note_state(status, place.clone());
        let Some(frame) = frame.filter(|_| status == Status::Stopped) else { return };
        self.script.set_frame(frame, moved);
        if moved {
            if !tui {
                debugger.note_scripted_stop(terminal);
            }
            self.follow(place, true);
        }
    }

    /// Takes up what the threads have found and what the screen shows. Only if it `follows_pdb` does a prompt
    /// open the view.
    pub fn tick(&mut self, terminal: &mut Terminal, follows_pdb: bool, around: &Surroundings) {
        if let Some(open) = &mut self.open
            && let Some(content) = self.loader.take_result()
        {
            open.content = Some(content);
        }
        let text = transcript::cursor_text(terminal);
        let line = transcript::classify(&text);
        if follows_pdb && self.debugger.is_none() && line == CursorLine::Prompt(Dialect::Pdb) {
            self.processes.look_for(around.jobs);
            self.debugger = Some(Debugger::default());
        }
        let is_real = self.debugger.as_ref().is_some_and(Debugger::is_real);
        let has_process_ended = self.processes.tick(is_real, around.has_prompted, around.now);
        self.prompt.tick(around.now);
        let Some(debugger) = &mut self.debugger else { return };

        let facts = Facts {
            has_gdb: self.processes.may_have_gdb(),
            has_no_relay: around.edits_lines || self.processes.has_only_shells(),
            may_show_own_prompt: debugger.is_scripted() && self.prompt.may_be_on(&text),
        };
        match debugger.tick(terminal, line, facts, around.now) {
            _ if has_process_ended => self.end_debugger(terminal),
            Some(Finding::Gone) => self.end_debugger(terminal),
            Some(Finding::Stop(location)) => self.follow(Some(location), true),
            None => {}
        }
    }

    /// What the script has reported stays, since it would not be sent again if gdb were there after all.
    fn end_debugger(&mut self, terminal: &mut Terminal) {
        if self.debugger.take().is_some() {
            self.close();
        }
        self.prompt.reset();
        self.debugger_file.clear();
        terminal.set_unread_debugger_row(None);
    }

    /// Whether a gdb is at its prompt that will never open the view.
    pub fn has_silent_gdb(&self, terminal: &mut Terminal, jobs: Jobs) -> bool {
        if self.debugger.is_some()
            || terminal.has_debugger_lines()
            || terminal.on_alternate_screen()
            || transcript::classify(&transcript::cursor_text(terminal)) != CursorLine::Prompt(Dialect::Gdb)
        {
            return false;
        }
        let row = Point::at_cursor(terminal).row;
        process::is_gdb_without_markers(jobs) || transcript::has_unmarked_stop(terminal, row - STOP_ROWS..row)
    }
}
