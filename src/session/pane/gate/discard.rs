//! Discarding the output that is on its way when the pager interrupts a program behind ssh.
//!
//! Nothing in the stream says for certain where the interrupt took effect. So the discard goes on until
//! the stream is quiet, and then looks back for the prompt. A wrong guess costs one screenful at most,
//! since the pager is still on afterwards.

use std::time::{Duration, Instant};

use memchr::memmem;

use crate::emulator::Emulator;

/// The prompt is looked for in this much of the newest output.
const TAIL_BYTES: usize = 16 << 10;
/// The stream is quiet after this long, if it ends in what looks like the answer to the interrupt.
const QUIET_AFTER_ANSWER: Duration = Duration::from_millis(150);
/// Otherwise the silence has to outlast the round trip of a slow link.
const QUIET: Duration = Duration::from_secs(3);
/// A program that is still writing this long after the answer has ignored the interrupt.
const LIMIT_AFTER_ANSWER: Duration = Duration::from_secs(2);
/// No discard lasts longer. It is enough for ssh's window of 2 MiB at 70 kB/s.
const LIMIT: Duration = Duration::from_secs(30);
/// Far less than this can be on its way, so the program that wrote it has not been stopped.
const LIMIT_BYTES: u64 = 64 << 20;

/// Bytes that show that the far side has answered the interrupt, or is back at its prompt.
struct Sign {
    bytes: &'static [u8],
    /// Whether the prompt may have begun earlier in the same line.
    keeps_line: bool,
}

/// The surest comes first.
const SIGNS: [Sign; 4] = [
    // The far tty echoes the interrupt.
    Sign { bytes: b"^C", keeps_line: false },
    // A shell that was at its prompt already gives up the line, and switches bracketed paste off.
    Sign { bytes: b"\x1b[?2004l", keeps_line: false },
    Sign { bytes: b"\x1b]133;A", keeps_line: false },
    // bash switches bracketed paste on before its prompt, and zsh after it.
    Sign { bytes: b"\x1b[?2004h", keeps_line: true },
];

impl Sign {
    /// Where the output that is worth keeping starts, by the last such sign.
    fn find(&self, output: &[u8]) -> Option<usize> {
        let start = memmem::rfind(output, self.bytes)?;
        Some(if self.keeps_line { line_start(&output[..start]) } else { start })
    }
}

/// The part of a discard that the gate has. It owns the newest output, and has the emulator skip the rest.
pub struct Discard {
    tail: Vec<u8>,
    /// How many lines at the end may be kept.
    lines: usize,
    bytes: u64,
    is_answered: bool,
    has_input: bool,
}

/// How far a discard has come.
#[derive(Clone, Copy)]
pub struct Progress {
    pub bytes: u64,
    is_answered: bool,
    ends_in_answer: bool,
}

impl Discard {
    pub fn new(emulator: &Emulator) -> Self {
        let lines = emulator.size().rows.saturating_sub(2).max(4);
        Self { tail: Vec::new(), lines, bytes: 0, is_answered: false, has_input: false }
    }

    pub fn take(&mut self, emulator: &mut Emulator, bytes: &[u8]) {
        // A sign can be split between two reads.
        let longest_sign = SIGNS.iter().map(|sign| sign.bytes.len()).max().unwrap_or(0);
        let unsearched = self.tail.len().saturating_sub(longest_sign);
        self.tail.extend(bytes);
        self.bytes += bytes.len() as u64;
        let newest = &self.tail[unsearched..];
        self.is_answered |= SIGNS.iter().any(|sign| memmem::find(newest, sign.bytes).is_some());
        if self.tail.len() > 2 * TAIL_BYTES {
            let excess = self.tail.len() - TAIL_BYTES;
            skip_unanswered(emulator, &self.tail[..excess]);
            self.tail.drain(..excess);
        }
    }

    /// Says that the user has typed.
    pub fn note_input(&mut self) {
        self.has_input = true;
    }

    /// Whether the output ends as the prompt of any program may: in a line of text with a space after it.
    pub fn ends_in_prompt(&self) -> bool {
        let line = &self.tail[line_start(&self.tail)..];
        line.ends_with(b" ") && !line.trim_ascii().is_empty()
    }

    /// Whether what comes next may be the output of a command that was typed ahead, which must not be lost.
    pub fn is_overtaken(&self) -> bool {
        self.has_input && self.is_answered
    }

    pub fn progress(&self) -> Progress {
        let ends_in_answer = self.answer_start(self.last_lines()).is_some();
        Progress { bytes: self.bytes, is_answered: self.is_answered, ends_in_answer }
    }

    /// Returns the output to show: the answer to the interrupt, or else the line that has not ended.
    pub fn finish(mut self, emulator: &mut Emulator) -> Vec<u8> {
        // The read that brought the answer can hold many lines of a command that was typed ahead.
        let from = if self.is_overtaken() { self.last_bytes() } else { self.last_lines() };
        let start = if let Some(start) = self.answer_start(from) {
            skip_unanswered(emulator, &self.tail[..start]);
            start
        } else {
            let line = line_start(&self.tail);
            let is_too_long = self.tail.len() - line > self.lines * emulator.size().cols;
            let start = if is_too_long { self.tail.len() } else { line };
            // With no sign of a prompt, the program may be waiting for a reply.
            skip_unanswered(emulator, &self.tail[..from.min(start)]);
            emulator.skip(&self.tail[from.min(start)..start]);
            start
        };
        emulator.end_skip();
        self.tail.split_off(start)
    }

    fn last_bytes(&self) -> usize {
        self.tail.len().saturating_sub(TAIL_BYTES)
    }

    /// Where the lines start that may be kept.
    fn last_lines(&self) -> usize {
        let line_end = memchr::memrchr_iter(b'\n', &self.tail).nth(self.lines);
        line_end.map_or(0, |end| end + 1).max(self.last_bytes())
    }

    fn answer_start(&self, from: usize) -> Option<usize> {
        // An echo with nothing after it shows only that the interrupt has arrived, not that it has worked.
        let output = &self.tail[from..];
        let output = output.strip_suffix(b"^C").filter(|_| !self.has_input).unwrap_or(output);
        SIGNS.iter().find_map(|sign| sign.find(output)).map(|start| from + start)
    }
}

/// The program that asked has been interrupted or has gone on, so a reply would be typed at the prompt.
pub fn skip_unanswered(emulator: &mut Emulator, bytes: &[u8]) {
    emulator.skip(bytes);
    emulator.take_replies();
}

fn line_start(output: &[u8]) -> usize {
    memchr::memrchr(b'\n', output).map_or(0, |end| end + 1)
}

/// The part of a discard that the main thread has, since only that is told the time. It owns the deadline.
pub struct DiscardTimer {
    bytes: u64,
    quiet_at: Instant,
    limit: Instant,
}

impl DiscardTimer {
    pub fn new(now: Instant) -> Self {
        Self { bytes: 0, quiet_at: now + QUIET, limit: now + LIMIT }
    }

    pub fn follow(&mut self, progress: Progress, now: Instant) {
        if progress.bytes == self.bytes {
            return;
        }
        self.bytes = progress.bytes;
        self.quiet_at = now + if progress.ends_in_answer { QUIET_AFTER_ANSWER } else { QUIET };
        if progress.bytes > LIMIT_BYTES {
            self.limit = now;
        } else if progress.is_answered {
            self.limit = self.limit.min(now + LIMIT_AFTER_ANSWER);
        }
    }

    pub fn deadline(&self) -> Instant {
        self.quiet_at.min(self.limit)
    }
}
