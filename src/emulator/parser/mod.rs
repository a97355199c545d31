//! Splits the output into text, escapes and strings.
//!
//! Text is written in bulk. Escapes go to vte, except that a control sequence of plain numbers is
//! read in place when all of it is at hand. Strings are collected here, because vte puts no limit on
//! an OSC's length, cuts it at 16 fields, and drops APC.

mod char_cache;
mod csi;
mod hook_line;
mod skip;
mod string;
mod text;
mod utf8;
mod vt52;

use skip::SkippedEscapes;
#[cfg(test)]
pub use string::MAX_STRING_BYTES;
use string::StringKind;
use text::{ascii_lines, printable_prefix};
use utf8::{decode, decode_printable};

use super::params::Params;
use super::{Modes, Terminal};

const BEL: u8 = 0x07;
const CAN: u8 = 0x18;
const SUB: u8 = 0x1a;
const ESC: u8 = 0x1b;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    /// After the first bytes of a UTF-8 character.
    Character,
    Escape,
    EscapeIntermediate,
    Csi,
    String(StringKind),
    /// After an ESC in VT52 mode.
    Vt52,
    /// The output is meant for a printer, and there is none.
    Printing,
    /// After a C-z.
    Hook,
}

#[derive(Default)]
pub struct Parser {
    state: State,
    vte: vte::Parser,
    params: Params,
    /// The character, the string or the hook line so far.
    partial: Vec<u8>,
    /// The latest bytes for the printer.
    printed: u32,
    /// This is set only within [`Self::skip_step`].
    is_skipping: bool,
}

impl Parser {
    /// Takes some of `bytes`, which is not empty, or else changes state. Returns how many it took.
    #[inline]
    pub fn step(&mut self, terminal: &mut Terminal, bytes: &[u8]) -> usize {
        let byte = bytes[0];
        match self.state {
            State::Ground => self.ground(terminal, bytes),
            State::Character => self.continue_character(terminal, byte),
            State::Escape | State::EscapeIntermediate | State::Csi => self.escape(terminal, byte),
            State::String(kind) => self.string(terminal, kind, bytes),
            State::Vt52 => self.vt52(terminal, byte),
            State::Printing => self.printing(terminal, byte),
            State::Hook => self.hook(terminal, byte),
        }
    }

    /// Takes bytes until they end or the state changes.
    fn ground(&mut self, terminal: &mut Terminal, bytes: &[u8]) -> usize {
        let mut rest = bytes;
        let mut has_looked_ahead = false;
        while let Some(&byte) = rest.first() {
            let taken = match byte {
                b' '..=b'~' => {
                    let length = printable_prefix(rest);
                    terminal.print_ascii(rest, length);
                    length
                }
                ESC if terminal.modes().contains(Modes::VT52) => {
                    self.partial.clear();
                    self.state = State::Vt52;
                    1
                }
                // A private mode may ask for another size, which the rest has to wait for.
                ESC if rest.get(2) == Some(&b'?')
                    && let Some(length) = self.plain_csi(terminal, rest, b"?") =>
                {
                    return bytes.len() - rest.len() + length;
                }
                ESC => self.plain_csi(terminal, rest, &[]).unwrap_or_else(|| {
                    self.begin_escape(terminal);
                    1
                }),
                // Looking ahead only once keeps it cheap for output that is not plain lines.
                b'\n' if !has_looked_ahead => {
                    has_looked_ahead = true;
                    terminal.control(byte);
                    1 + terminal.scroll_past(ascii_lines(&rest[1..]))
                }
                0x80.. => self.mixed_text(terminal, rest),
                SUB => {
                    terminal.control(byte);
                    self.partial.clear();
                    self.state = State::Hook;
                    1
                }
                _ => {
                    terminal.control(byte);
                    1
                }
            };
            rest = &rest[taken..];
            if self.state != State::Ground {
                break;
            }
        }
        bytes.len() - rest.len()
    }

    /// Takes text that starts outside ASCII, up to a control or a stretch of ASCII.
    #[inline(never)]
    fn mixed_text(&mut self, terminal: &mut Terminal, bytes: &[u8]) -> usize {
        let mut taken = 0;
        loop {
            #[expect(clippy::redundant_closure, reason = "a function that is passed by name is not inlined")]
            let plain = terminal.print_plain_chars(
                &bytes[taken..],
                #[inline(always)]
                |rest| char_cache::read(rest),
            );
            taken += plain;
            let Some((ch, length)) = decode_printable(&bytes[taken..]) else { break };
            terminal.print(ch);
            taken += length;
        }
        if taken > 0 {
            return taken;
        }
        let Some((ch, length)) = decode(bytes) else {
            self.partial.clear();
            self.partial.extend_from_slice(bytes);
            self.state = State::Character;
            return bytes.len();
        };
        terminal.print(ch);
        length
    }

    fn continue_character(&mut self, terminal: &mut Terminal, byte: u8) -> usize {
        self.partial.push(byte);
        let Some((ch, length)) = decode(&self.partial) else { return 1 };
        terminal.print(ch);
        self.state = State::Ground;
        usize::from(length == self.partial.len())
    }

    /// Runs `ESC [`, the `marker` that is known to follow, plain numbers, and a final byte.
    /// Returns their length.
    #[inline(always)]
    fn plain_csi(&mut self, terminal: &mut Terminal, bytes: &[u8], marker: &[u8]) -> Option<usize> {
        let numbers = &bytes.strip_prefix(b"\x1b[")?[marker.len()..];
        let (action, length) = csi::read_params(numbers, &mut self.params)?;
        // Printing and resizing interrupt the output, which only the way through vte allows.
        if !matches!(action, b'@'..=b'~') || matches!(action, b'i' | b't') {
            return None;
        }
        terminal.csi(&self.params, marker, action);
        Some(2 + marker.len() + length)
    }

    fn begin_escape(&mut self, terminal: &mut Terminal) {
        self.state = State::Escape;
        self.advance_vte(terminal, ESC);
    }

    /// Follows vte's states, which it does not show, so as to know when text comes again.
    fn escape(&mut self, terminal: &mut Terminal, byte: u8) -> usize {
        self.state = match (self.state, byte) {
            (_, CAN | SUB) => State::Ground,
            (_, ESC) => State::Escape,
            (State::Escape, b'[') => State::Csi,
            (State::Escape, b']') => State::String(StringKind::Osc),
            (State::Escape, b'P') => State::String(StringKind::Dcs),
            (State::Escape, b'_') => State::String(StringKind::Apc),
            (State::Escape, b'X' | b'^') => State::String(StringKind::Ignored),
            (State::Escape, b' '..=b'/') => State::EscapeIntermediate,
            (State::Csi, b'0'..=b'?') => State::Csi,
            (_, b'0'..=b'~') => State::Ground,
            (state, _) => state,
        };
        match self.state {
            // Left waiting after its ESC, vte starts afresh at the next one.
            State::String(_) => self.partial.clear(),
            _ => self.advance_vte(terminal, byte),
        }
        1
    }

    fn advance_vte(&mut self, terminal: &mut Terminal, byte: u8) {
        self.params.note_text(byte);
        if self.is_skipping {
            self.vte.advance(&mut SkippedEscapes { terminal, params: &mut self.params }, &[byte]);
        } else {
            self.vte.advance(&mut Escapes { terminal, params: &mut self.params }, &[byte]);
        }
        if terminal.take_printer_start() {
            self.state = State::Printing;
            self.printed = 0;
        }
    }

    pub fn is_at_text(&self) -> bool {
        self.state == State::Ground
    }

    fn printing(&mut self, terminal: &mut Terminal, byte: u8) -> usize {
        self.printed = self.printed << 8 | u32::from(byte);
        match self.printed.to_be_bytes() {
            [ESC, b'[', b'4', b'i'] => self.state = State::Ground,
            // Unlike in xterm, `reset` gets the screen back.
            [_, _, ESC, b'c'] => {
                terminal.esc(&[], b'c');
                self.state = State::Ground;
            }
            _ => {}
        }
        1
    }
}

/// What vte calls. It is given escapes alone, but for the tests' plain path, which gives it everything.
pub(super) struct Escapes<'a> {
    pub terminal: &'a mut Terminal,
    pub params: &'a mut Params,
}

impl vte::Perform for Escapes<'_> {
    fn print(&mut self, ch: char) {
        self.terminal.print(ch);
    }

    #[cfg(test)]
    fn osc_dispatch(&mut self, fields: &[&[u8]], ends_in_bell: bool) {
        self.terminal.osc(&fields.join(&b';'), ends_in_bell);
    }

    fn execute(&mut self, byte: u8) {
        self.terminal.control(byte);
    }

    fn csi_dispatch(&mut self, params: &vte::Params, intermediates: &[u8], ignore: bool, action: char) {
        if !ignore {
            self.params.copy_from(params);
            self.terminal.csi(self.params, intermediates, action as u8);
        }
    }

    fn esc_dispatch(&mut self, intermediates: &[u8], ignore: bool, byte: u8) {
        if !ignore {
            self.terminal.esc(intermediates, byte);
        }
    }
}
