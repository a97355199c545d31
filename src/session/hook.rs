//! The command hook: actions that output may call, and the program that gets its lines.

use std::io::Write;
use std::process::{ChildStdin, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use super::{App, Seat, Waker};
use crate::emulator::Events;
use crate::keys::Command;
use crate::pty::Program;

/// Lines past this, which the program has not read, are dropped.
const MAX_UNREAD_BYTES: usize = 4 << 20;
/// How long closing waits for the program to take the last lines.
const LAST_LINES: Duration = Duration::from_millis(500);

/// The action that `(name "arg" ...)` names, if `allowed` lists it. Nothing is evaluated, so anything
/// but a name and strings or numbers is refused.
pub fn allowed_call(expression: &[u8], allowed: &[String]) -> Option<Command> {
    let inside = str::from_utf8(expression).ok()?.trim().strip_prefix('(')?.strip_suffix(')')?.trim();
    let (name, mut rest) = inside.split_at(inside.find([' ', '\t', '"']).unwrap_or(inside.len()));
    allowed.iter().find(|listed| *listed == name)?;
    let mut args = Vec::new();
    while !rest.is_empty() {
        let (arg, after) = argument(rest.trim_start())?;
        args.push(arg);
        rest = after;
    }
    Command::named(name, &args.iter().map(String::as_str).collect::<Vec<_>>()).ok()
}

fn argument(text: &str) -> Option<(String, &str)> {
    let Some(quoted) = text.strip_prefix('"') else {
        let (digits, rest) = text.split_at(text.find(|ch: char| !ch.is_ascii_digit()).unwrap_or(text.len()));
        return (!digits.is_empty()).then(|| (digits.into(), rest));
    };
    let (mut string, mut chars) = (String::new(), quoted.chars());
    loop {
        match chars.next()? {
            '"' => return Some((string, chars.as_str())),
            '\\' => string.push(chars.next()?),
            ch => string.push(ch),
        }
    }
}

/// Started at the first line, and again if it has ended.
pub struct HookProgram {
    pub words: Vec<String>,
    lines: Sender<Vec<u8>>,
    unread: Arc<AtomicUsize>,
    errors: Receiver<String>,
}

impl HookProgram {
    pub fn new(words: &[String], waker: Waker) -> std::io::Result<Self> {
        let ((lines, batches), (report, errors)) = (mpsc::channel::<Vec<u8>>(), mpsc::channel());
        let (program, unread) = (Program::from_words(words, None), Arc::new(AtomicUsize::new(0)));
        let left = unread.clone();
        std::thread::Builder::new().name("hook".into()).spawn(move || {
            let mut pipe: Option<ChildStdin> = None;
            for batch in batches {
                if pipe.as_mut().is_none_or(|pipe| pipe.write_all(&batch).is_err()) {
                    pipe = program.start_reading(Stdio::piped()).unwrap_or_else(|error| {
                        let _ = report.send(format!(
                            "cannot start the hook program {}: {error}",
                            program.name.display()
                        ));
                        waker();
                        None
                    });
                    pipe.take_if(|pipe| pipe.write_all(&batch).is_err());
                }
                left.fetch_sub(batch.len(), Ordering::AcqRel);
            }
        })?;
        Ok(Self { words: words.into(), lines, unread, errors })
    }

    pub fn send(&self, lines: Vec<u8>) {
        if self.unread.load(Ordering::Acquire) < MAX_UNREAD_BYTES {
            self.unread.fetch_add(lines.len(), Ordering::AcqRel);
            let _ = self.lines.send(lines);
        }
    }

    pub fn take_error(&self) -> Option<String> {
        self.errors.try_iter().last()
    }

    pub fn finish(self) {
        drop(self.lines);
        while self.errors.recv_timeout(LAST_LINES).is_ok() {}
    }
}

impl App {
    pub(super) fn follow_hooks(&mut self, events: &mut Events, seat: &mut Seat, now: Instant) {
        events.marker.take().into_iter().for_each(|marker| self.follow_marker(marker));
        events.directory.take().into_iter().for_each(|directory| self.pane.report_directory(directory));
        self.poll_source(events.prompted, now);
        if !events.hook_lines.is_empty() && !self.config.hook.program.is_empty() {
            let running =
                self.hook_program.take().filter(|program| program.words == self.config.hook.program);
            self.hook_program =
                running.or_else(|| HookProgram::new(&self.config.hook.program, self.waker.clone()).ok());
            self.hook_program
                .as_ref()
                .inspect(|program| program.send(std::mem::take(&mut events.hook_lines)));
        }
        if let Some(error) = self.hook_program.as_ref().and_then(HookProgram::take_error) {
            self.notify(&error);
        }
        if let Some(call) = &events.call {
            // A message lasts until a key, and nobody has pressed one for this.
            let message = seat.message.take();
            allowed_call(call, &self.config.hook.allow).inspect(|command| _ = self.run(command, seat, now));
            seat.message = message;
            // The output after a call has waited for it.
            self.pane.with_gate(|_, _| ());
        }
    }
}
