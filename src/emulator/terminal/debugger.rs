//! What a debugger says in hook lines: its markers, and the reports of Keycap's script for gdb.

use std::collections::VecDeque;

use super::{DirectoryReport, Terminal};
use crate::emulator::{Line, RowNumber};

/// Of the lines that the session has yet to take. Past either limit, the oldest are dropped.
const MAX_LINES: usize = 256;
const MAX_REPORT_BYTES: usize = 2 << 20;
/// A debugger's output is read at most this many rows back from the cursor.
const MAX_UNREAD_ROWS: RowNumber = 300;

/// What gdb has printed just before a marker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    Nothing,
    /// A frame, which shows that the marker is gdb's own.
    Frame,
    /// The answer to `info line`. The program is not at this marker.
    LineInfo,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Marker {
    pub file: Vec<u8>,
    pub line: usize,
    pub lead: Lead,
    pub on_alternate_screen: bool,
    /// A directory that was reported before the marker.
    pub directory: Option<DirectoryReport>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum DebuggerLine {
    Marker(Marker),
    Report(Vec<u8>),
}

/// A debugger's lines in their order, up to a limit.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct DebuggerLines {
    lines: VecDeque<DebuggerLine>,
    report_bytes: usize,
}

impl DebuggerLines {
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    pub fn pop(&mut self) -> Option<DebuggerLine> {
        let line = self.lines.pop_front()?;
        if let DebuggerLine::Report(report) = &line {
            self.report_bytes -= report.len();
        }
        Some(line)
    }

    fn push(&mut self, line: DebuggerLine) {
        if let DebuggerLine::Report(report) = &line {
            self.report_bytes += report.len();
        }
        self.lines.push_back(line);
        while self.lines.len() > MAX_LINES || self.report_bytes > MAX_REPORT_BYTES {
            self.pop();
        }
    }
}

/// What outlasts the session's taking of the lines.
#[derive(Default)]
pub struct DebuggerState {
    partial_report: Vec<u8>,
    /// Where the debugger's output begins that the session has yet to read.
    pub(super) unread_row: Option<RowNumber>,
}

impl Terminal {
    pub(super) fn take_marker(&mut self, file: &[u8], line: usize) {
        let lead = self.lead_of_marker(line);
        if lead != Lead::LineInfo {
            self.debugger.unread_row = Some(self.cursor_row());
        }
        let directory = self.events.directory.take();
        let marker =
            Marker { file: file.into(), line, lead, on_alternate_screen: self.on_alternate, directory };
        self.events.debugger.push(DebuggerLine::Marker(marker));
        self.events.prompted = false;
    }

    /// The marker's own line end is not shown. Without one, readline would draw gdb's prompt over what the
    /// program has printed.
    pub(super) fn end_line_before_marker(&mut self) {
        if self.cursor.col > 0 || self.cursor.wrap_pending {
            self.control(b'\r');
            self.control(b'\n');
        }
    }

    fn lead_of_marker(&self, line_number: usize) -> Lead {
        let mut text = String::new();
        let mut line = Line::default();
        for row in self.cursor.row.saturating_sub(3)..self.cursor.row {
            self.screen.grid[row].read(self.size.cols, &self.tables, &mut line);
            line.push_text(0..self.size.cols, &mut text);
        }
        if text.ends_with(&format!(":{line_number}")) {
            Lead::Frame
        } else if text.ends_with("contains no code.") || text.ends_with(">.") && text.contains("ends at 0x") {
            Lead::LineInfo
        } else {
            Lead::Nothing
        }
    }

    /// A report that is too long loses its start, and so cannot be read.
    pub(super) fn take_report(&mut self, part: &[u8], is_last: bool) {
        let report = &mut self.debugger.partial_report;
        if report.len() + part.len() > MAX_REPORT_BYTES {
            report.clear();
        }
        report.extend(part);
        if is_last {
            self.events.debugger.push(DebuggerLine::Report(std::mem::take(report)));
            self.events.prompted = false;
        }
    }

    /// Whether lines have come since the events were last taken.
    pub fn has_debugger_lines(&self) -> bool {
        !self.events.debugger.is_empty()
    }

    /// Takes the lines, and leaves the other events.
    pub fn take_debugger_lines(&mut self) -> DebuggerLines {
        std::mem::take(&mut self.events.debugger)
    }

    fn cursor_row(&self) -> RowNumber {
        self.screen_rows().start + self.cursor.row as RowNumber
    }

    /// Following an old row through a resize would rewrap the history back to it.
    pub(super) fn limit_unread_row(&mut self) {
        let oldest = self.screen_rows().start - MAX_UNREAD_ROWS;
        self.debugger.unread_row = self.debugger.unread_row.map(|row| row.max(oldest));
    }

    /// The first row since the last marker that has yet to be read, if there has been a marker.
    pub fn unread_debugger_row(&self) -> Option<RowNumber> {
        let cursor = self.cursor_row();
        self.debugger.unread_row.map(|row| row.clamp(cursor - MAX_UNREAD_ROWS, cursor))
    }

    pub fn set_unread_debugger_row(&mut self, row: Option<RowNumber>) {
        self.debugger.unread_row = row;
    }
}
