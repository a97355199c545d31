//! What a debugger and its program are doing, from markers, from reports and from the screen.

use std::time::{Duration, Instant};

use serde::Deserialize;

use super::transcript::{self, CursorLine, Dialect, Sign};
use crate::emulator::{Lead, Marker, Modes, RowNumber, Terminal};
use crate::session::text::{Location, Point};

/// A step takes less than this, so the arrow does not blink at each one.
const RUNNING_DELAY: Duration = Duration::from_millis(200);
/// Output comes in pieces, and half of a debugger's answer can look like what follows its end.
const GONE_DELAY: Duration = Duration::from_millis(400);
/// This many rows hold `quit` with gdb's question, and a shell's prompt of two lines.
const QUIT_ROWS: RowNumber = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    #[default]
    NotStarted,
    Stopped,
    /// The program has stopped, and no marker has said where.
    NoSource,
    Running,
    Exited,
}

/// Whether the debugger is carrying out a command that may have let the program go.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Busy {
    #[default]
    No,
    SinceLastTick,
    Until(Instant),
    ForLong,
}

/// What is known besides the screen.
#[derive(Clone, Copy)]
pub struct Facts {
    /// gdb runs here, so the end of its process is the one sign that counts.
    pub has_gdb: bool,
    /// No program such as ssh has the terminal, so nothing on another machine is speaking.
    pub has_no_relay: bool,
    /// The line with the cursor has the prompt that the script has reported.
    pub may_show_own_prompt: bool,
}

/// What the screen has shown.
pub enum Finding {
    Stop(Location),
    Gone,
}

/// One debugger, from its first marker, report or prompt until it has gone.
#[derive(Default)]
pub struct Debugger {
    status: Status,
    /// Where the selected frame is.
    place: Option<Location>,
    busy: Busy,
    /// With Keycap's script, the reports say what the screen is otherwise read for.
    is_scripted: bool,
    /// Any program can print a marker. These are the signs that a debugger has.
    has_printed_frame: bool,
    has_prompted: bool,
    has_had_line: bool,
    has_stopped_on_alternate: bool,
    is_covered: bool,
    /// When the debugger counts as gone, if the screen goes on saying so.
    gone_at: Option<Instant>,
}

impl Debugger {
    pub fn status(&self) -> Status {
        if self.busy == Busy::ForLong { Status::Running } else { self.status }
    }

    /// Where the program is, if that is known.
    pub fn place(&self) -> Option<&Location> {
        self.place.as_ref().filter(|_| self.status() == Status::Stopped)
    }

    pub fn is_scripted(&self) -> bool {
        self.is_scripted
    }

    pub fn is_real(&self) -> bool {
        self.is_scripted || self.has_printed_frame || self.has_prompted
    }

    /// Whether something has taken the whole terminal since the last stop, as gdb's own TUI does.
    pub fn is_covered(&self) -> bool {
        self.is_covered
    }

    pub fn uncover(&mut self) {
        self.has_stopped_on_alternate |= self.is_covered;
        self.is_covered = false;
    }

    pub fn note_stop(&mut self, place: Location, marker: &Marker) {
        self.has_printed_frame |= marker.lead == Lead::Frame;
        self.has_stopped_on_alternate = marker.on_alternate_screen;
        self.is_covered = false;
        self.has_had_line = false;
        self.status = Status::Stopped;
        self.place = Some(place);
        // With the script, a breakpoint's commands may let the program go on with no further word.
        if !self.is_scripted {
            self.busy = Busy::No;
        }
    }

    pub fn note_script(&mut self) {
        self.is_scripted = true;
    }

    pub fn note_state(&mut self, status: Status, place: Option<Location>) {
        self.status = status;
        self.place = place;
        self.busy = Busy::No;
    }

    /// A stop that the script has reported, while the program may have the alternate screen.
    pub fn note_scripted_stop(&mut self, terminal: &Terminal) {
        self.has_stopped_on_alternate = terminal.on_alternate_screen();
    }

    pub fn note_resumed(&mut self) {
        if self.busy == Busy::No {
            self.busy = Busy::SinceLastTick;
        }
    }

    /// Notes that a line has been sent to the child.
    pub fn note_line(&mut self) {
        self.has_had_line = true;
        if !self.is_scripted && self.is_real() {
            self.note_resumed();
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        match self.busy {
            Busy::Until(deadline) => Some(self.gone_at.map_or(deadline, |gone_at| gone_at.min(deadline))),
            Busy::No | Busy::SinceLastTick | Busy::ForLong => self.gone_at,
        }
    }

    /// Catches up with the screen and the clock.
    pub fn tick(
        &mut self,
        terminal: &mut Terminal,
        line: CursorLine,
        facts: Facts,
        now: Instant,
    ) -> Option<Finding> {
        match self.busy {
            Busy::SinceLastTick => self.busy = Busy::Until(now + RUNNING_DELAY),
            Busy::Until(deadline) if deadline <= now => self.busy = Busy::ForLong,
            _ => {}
        }
        self.follow_screens(terminal);
        let gone_at = self.gone_at.take().unwrap_or(now + GONE_DELAY);
        if terminal.on_alternate_screen() {
            return None;
        }
        if !facts.has_gdb && self.has_gone(terminal, line, facts) {
            self.gone_at = Some(gone_at);
            return (gone_at <= now).then_some(Finding::Gone);
        }
        match line {
            _ if self.is_scripted => None,
            CursorLine::Prompt(dialect) => {
                self.has_prompted = true;
                self.read_output(terminal, dialect)
            }
            CursorLine::Question => {
                self.busy = Busy::No;
                None
            }
            // This may be a prompt that the user has set, or the program's own.
            _ if terminal.modes().contains(Modes::BRACKETED_PASTE) && line != CursorLine::Empty => {
                self.read_output(terminal, Dialect::Other)
            }
            CursorLine::ShellPrompt if !self.has_prompted => self.read_output(terminal, Dialect::Other),
            // No prompt follows a stop in the background.
            CursorLine::Empty if self.status == Status::Running => self.read_output(terminal, Dialect::Other),
            _ => None,
        }
    }

    fn follow_screens(&mut self, terminal: &Terminal) {
        let was_covered = self.is_covered;
        self.has_stopped_on_alternate &= terminal.on_alternate_screen();
        self.is_covered = terminal.on_alternate_screen() && !self.has_stopped_on_alternate;
        // The TUI sends no markers, so the program may be anywhere by now.
        if was_covered && !self.is_covered && !self.is_scripted {
            self.place = None;
        }
    }

    /// A debugger that quits says nothing, so what follows it has to tell.
    fn has_gone(&self, terminal: &mut Terminal, line: CursorLine, facts: Facts) -> bool {
        if !self.is_real() || matches!(line, CursorLine::Prompt(_) | CursorLine::Question) {
            return false;
        }
        let is_batch = !self.has_prompted && !self.has_had_line && !self.is_scripted;
        if is_batch && facts.has_no_relay {
            return true;
        }
        // The program that is debugged can prompt too, but seldom with readline.
        let is_edited = terminal.modes().contains(Modes::BRACKETED_PASTE);
        let is_debugging = facts.may_show_own_prompt || self.is_scripted && self.busy != Busy::No;
        if line == CursorLine::ShellPrompt && (is_edited || is_batch) && !is_debugging {
            return true;
        }
        let row = Point::at_cursor(terminal).row;
        transcript::ends_in_quit(terminal, row - QUIT_ROWS..row)
    }

    /// Reads what has been printed since the last marker or prompt.
    fn read_output(&mut self, terminal: &mut Terminal, dialect: Dialect) -> Option<Finding> {
        let row = Point::at_cursor(terminal).row;
        let start = terminal.unread_debugger_row().unwrap_or(terminal.screen_rows().start);
        terminal.set_unread_debugger_row(Some(row));
        // The echo of a line that has just been sent may be yet to come.
        if start < row || self.busy == Busy::ForLong {
            self.busy = Busy::No;
        }
        match transcript::last_sign(terminal, start..row, dialect)? {
            Sign::Resumed => self.status = Status::Running,
            Sign::Moved => self.status = Status::NoSource,
            Sign::Exited => self.status = Status::Exited,
            Sign::Unknown => self.place = None,
            Sign::At(place) => {
                self.status = Status::Stopped;
                self.place = Some(place.clone());
                return Some(Finding::Stop(place));
            }
        }
        None
    }
}
