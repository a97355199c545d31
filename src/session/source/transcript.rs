//! Reading a debugger's ordinary output. A marker says only where the program has stopped, and gdb prints
//! none when it stops where there is no source, or exits. pdb prints none at all.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::emulator::{Line, RowNumber, Terminal};
use crate::session::text::{Location, LogicalLine, Point};

/// lldb's account of a stop, with its lines of source, fits in this many rows.
const LLDB_STOP_ROWS: RowNumber = 60;

/// What the line with the cursor is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CursorLine {
    Empty,
    Prompt(Dialect),
    /// A debugger asks something, or waits for the lines of a definition.
    Question,
    ShellPrompt,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Gdb,
    Pdb,
    Other,
}

/// What a line of output says of the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sign {
    Resumed,
    /// It has stopped, or another frame has been selected. With no marker after this, there is no source.
    Moved,
    Exited,
    /// It has run and stopped again with no word, as at the end of a call that gdb has made.
    Unknown,
    At(Location),
}

struct Patterns {
    prompt: Regex,
    question: Regex,
    shell_prompt: Regex,
    debugger_name: Regex,
    quit: Regex,
    resumed: Regex,
    moved: Regex,
    exited: Regex,
    frame: Regex,
    backtrace_command: Regex,
    pdb_stop: Regex,
    source_line: Regex,
}

static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| {
    let regex = |pattern: &str| Regex::new(pattern).expect("a valid pattern");
    Patterns {
        prompt: regex(
            r"(?:(?<gdb>\((?:gdb|rr)\))|(?<pdb>\(Pdb\+*\)|^ipdb>)|^\(lldb\)|^ *DB<+[0-9]+>+)(?: |$)",
        ),
        question: regex(r"\(\[?y\]? or \[?n\]?\)|\[Y/n\]|^--Type <RET>|^--More--|^ *>(?:[^ >]|$)|i-search\)"),
        shell_prompt: regex(r"[$#%>❯➜] ?$"),
        debugger_name: regex(r"gdb|gef|dbg|>>>"),
        quit: regex(r"^(?:q|qui?|quit|exit)\b"),
        resumed: regex(
            r"^(?:Continuing\.$|Starting program: |(?<lldb>Process [0-9]+) (?:resuming|launched))",
        ),
        moved: regex(
            r"(?x) ^(?:Program|Thread\ [0-9.]+.*)\ received\ signal\ | Process\ [0-9]+\ stopped$
            | ^(?:Thread\ [0-9.]+.*\ hit\ )? (?:Temporary\ b|B)reakpoint\ [0-9.]+,\x20
            | ^Run\ till\ exit\ | ^Single\ stepping\ until
            | ^0x[0-9a-f]+\ in\ | ^[^\#\ ].*\)\ from\ /
            | ^(?:warning:\ )? [0-9]+\ + (?:in\ \S*[/.]|.*:\ No\ such\ file\ or\ directory)",
        ),
        exited: regex(
            r"(?x) \[Inferior\ [0-9]+\ \(.*\)\ (?:exited|killed|detached) | ^Program\ terminated\ with\ signal
            | ^During\ startup\ program | ^Remote\ (?:connection\ closed|communication\ error)
            | Process\ [0-9]+\ (?:exited|detached) | ^Debugged\ program\ terminated",
        ),
        frame: regex(r"^#[0-9]+ "),
        backtrace_command: regex(r"^(?:bt|ba|whe|i\w* +s|t\w* +a|f\w* +a)"),
        pdb_stop: regex(r"> (?<file>[/<].*?)\((?<line>[0-9]+)\)[^\s()]*\(\)(?:->.*)?$"),
        source_line: regex(r"^(?<line>[0-9]+)  "),
    }
});

/// The text of the line with the cursor.
pub fn cursor_text(terminal: &mut Terminal) -> String {
    let cursor = Point::at_cursor(terminal);
    LogicalLine::at(terminal, cursor.row).text
}

/// Every pane is asked this after any output, so it reads only the start of one row.
pub fn may_be_first_prompt(terminal: &mut Terminal) -> bool {
    let cursor = Point::at_cursor(terminal);
    if !(5..=8).contains(&cursor.col) {
        return false;
    }
    let mut line = Line::default();
    terminal.read_row(cursor.row, &mut line);
    let text = line.text();
    ["(gdb)", "(Pdb", "ipdb>"].iter().any(|start| text.starts_with(start))
}

/// `text` is what [`cursor_text`] gives.
pub fn classify(text: &str) -> CursorLine {
    if text.trim().is_empty() {
        CursorLine::Empty
    } else if let Some(prompt) = PATTERNS.prompt.captures(text) {
        CursorLine::Prompt(match (prompt.name("gdb"), prompt.name("pdb")) {
            (Some(_), _) => Dialect::Gdb,
            (_, Some(_)) => Dialect::Pdb,
            _ => Dialect::Other,
        })
    } else if PATTERNS.question.is_match(text) {
        CursorLine::Question
    } else if PATTERNS.shell_prompt.is_match(text) && !PATTERNS.debugger_name.is_match(text) {
        CursorLine::ShellPrompt
    } else {
        CursorLine::Text
    }
}

/// The text of the lines in `rows`, as far as the history has them.
fn lines(terminal: &mut Terminal, rows: Range<RowNumber>) -> Vec<String> {
    let start = terminal.reach(rows.start);
    if start >= rows.end {
        return Vec::new();
    }
    let lines = LogicalLine::covering(terminal, start..rows.end);
    lines.into_iter().map(|line| line.text.trim_end().into()).collect()
}

/// What was typed on a line that has a debugger's prompt.
fn command_in(line: &str) -> Option<&str> {
    PATTERNS.prompt.find(line).map(|prompt| line[prompt.end()..].trim_start())
}

/// Whether the last command in `rows` was to quit.
pub fn ends_in_quit(terminal: &mut Terminal, rows: Range<RowNumber>) -> bool {
    let lines = lines(terminal, rows);
    lines
        .iter()
        .rev()
        .find_map(|line| command_in(line))
        .is_some_and(|command| PATTERNS.quit.is_match(command))
}

/// The last thing that the output in `rows` says of the program.
pub fn last_sign(terminal: &mut Terminal, rows: Range<RowNumber>, dialect: Dialect) -> Option<Sign> {
    let mut lines = lines(terminal, rows.clone());
    lines.retain(|line| !is_late_resume(terminal, line, rows.end));
    let commands = lines.chunk_by(|_, next| command_in(next).is_none());
    commands.rev().find_map(|output| match dialect {
        Dialect::Pdb => output.iter().rev().find_map(|line| pdb_stop(line)),
        Dialect::Gdb | Dialect::Other => match output.iter().rev().find_map(|line| sign_in(line)) {
            Some(Sign::Resumed) if dialect == Dialect::Gdb && !output[0].ends_with('&') => {
                Some(Sign::Unknown)
            }
            sign => sign.or_else(|| selection_in(output)),
        },
    })
}

/// lldb prints from two threads, so it can say that the program resumes after it has said how that ended.
/// The last command's output ends before the row `end`.
fn is_late_resume(terminal: &mut Terminal, line: &str, end: RowNumber) -> bool {
    let resumed = PATTERNS.resumed.captures(line);
    let Some(process) = resumed.and_then(|resumed| resumed.name("lldb")) else { return false };
    let endings = ["stopped", "exited"].map(|ending| format!("{} {ending}", process.as_str()));
    let earlier = lines(terminal, end - LLDB_STOP_ROWS..end);
    let mut output = earlier.iter().rev().take_while(|line| command_in(line).is_none());
    output.any(|line| endings.iter().any(|ending| line.contains(ending)))
}

/// gdb 17 and later put an emoji before each warning and error.
fn without_emoji(line: &str) -> &str {
    match line.split_once(' ') {
        Some((first, rest)) if !first.is_empty() && !first.contains(|ch: char| ch.is_ascii()) => {
            rest.trim_start()
        }
        _ => line,
    }
}

fn sign_in(line: &str) -> Option<Sign> {
    let line = without_emoji(line);
    if command_in(line).is_some() {
        None
    } else if PATTERNS.exited.is_match(line) {
        Some(Sign::Exited)
    } else if PATTERNS.moved.is_match(line) {
        Some(Sign::Moved)
    } else {
        PATTERNS.resumed.is_match(line).then_some(Sign::Resumed)
    }
}

/// `up` and its kind print the one frame that they select. If that has a file, a marker or a complaint
/// follows it. `output` starts with the command.
fn selection_in(output: &[String]) -> Option<Sign> {
    let command = command_in(output.first()?)?;
    let frames = output.iter().filter(|line| PATTERNS.frame.is_match(line)).count();
    let has_file = output.iter().any(|line| line.contains(" at "));
    (frames == 1 && !has_file && !PATTERNS.backtrace_command.is_match(command)).then_some(Sign::Moved)
}

fn pdb_stop(line: &str) -> Option<Sign> {
    let stop = PATTERNS.pdb_stop.captures(line)?;
    Some(Sign::At(Location::new(&stop["file"], stop["line"].parse().ok()?)))
}

/// Whether gdb has printed a frame and its line of source in `rows`, as it does only when it sends no
/// markers.
pub fn has_unmarked_stop(terminal: &mut Terminal, rows: Range<RowNumber>) -> bool {
    lines(terminal, rows).windows(2).any(|pair| {
        let number = PATTERNS.source_line.captures(&pair[1]);
        number.is_some_and(|number| pair[0].ends_with(&format!(":{}", &number["line"])))
            && sign_in(&pair[1]).is_none()
    })
}
