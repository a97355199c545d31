//! Collecting an OSC, a DCS or an APC.

use super::{BEL, CAN, ESC, Parser, SUB, State};
use crate::emulator::Terminal;

/// A longer string is dropped whole. This lets OSC 52 copy 6 MB.
pub const MAX_STRING_BYTES: usize = 8 << 20;
/// For one that can hold a whole image.
const MAX_IMAGE_STRING_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StringKind {
    Osc,
    Dcs,
    Apc,
    OverlongOsc,
    /// SOS, PM, or a DCS or APC that is too long.
    Ignored,
}

impl Parser {
    pub(super) fn string(&mut self, terminal: &mut Terminal, mut kind: StringKind, bytes: &[u8]) -> usize {
        let is_osc = matches!(kind, StringKind::Osc | StringKind::OverlongOsc);
        let mut end = memchr::memchr3(ESC, CAN, SUB, bytes).unwrap_or(bytes.len());
        if is_osc {
            end = memchr::memchr(BEL, &bytes[..end]).unwrap_or(end);
        }
        let is_image = !is_osc || self.partial.iter().chain(bytes).take(5).eq(b"1337;");
        let limit = if is_image { MAX_IMAGE_STRING_BYTES } else { MAX_STRING_BYTES };
        match kind {
            StringKind::OverlongOsc | StringKind::Ignored => {}
            _ if self.partial.len() + end <= limit => self.partial.extend_from_slice(&bytes[..end]),
            _ => {
                kind = if is_osc { StringKind::OverlongOsc } else { StringKind::Ignored };
                self.state = State::String(kind);
                self.partial = Vec::new();
            }
        }
        let Some(&terminator) = bytes.get(end) else { return end };
        match kind {
            _ if matches!(terminator, CAN | SUB) => {}
            StringKind::Osc if self.is_skipping => terminal.skip_osc(&self.partial, terminator == BEL),
            StringKind::Dcs if self.is_skipping => terminal.skip_dcs(&self.partial),
            StringKind::Apc if self.is_skipping => {}
            StringKind::Osc => terminal.osc(&self.partial, terminator == BEL),
            StringKind::Dcs => terminal.dcs(&self.partial),
            StringKind::Apc => terminal.apc(&self.partial),
            StringKind::OverlongOsc | StringKind::Ignored => {}
        }
        self.partial.clear();
        self.partial.shrink_to(8 << 10);
        self.state = State::Ground;
        if terminator == ESC {
            self.begin_escape(terminal);
        }
        end + 1
    }
}
