//! Working the gate from the main thread.

use super::Pane;
use crate::emulator::{Emulator, Line, RowNumber};
use crate::session::gate::Gate;
use crate::session::pager::Pager;
use crate::session::point::Point;

impl Pane {
    /// Changes the gate, and then lets through what it no longer holds.
    pub fn with_gate<T>(&mut self, change: impl FnOnce(&mut Gate, &mut Emulator) -> T) -> T {
        let (mut gate, mut emulator) = (self.shared.gate.lock(), self.shared.emulator.lock());
        let was_open = gate.is_open() && gate.paused_at().is_none();
        let outcome = change(&mut gate, &mut emulator);
        if !was_open {
            gate.release(&mut emulator);
            self.pty.resume();
            (self.shared.waker)();
        }
        self.pty.reply(&emulator.take_replies());
        outcome
    }

    pub fn paused_at(&self) -> Option<RowNumber> {
        self.is_paging.then(|| self.shared.gate.lock().paused_at()).flatten()
    }

    /// Drops the output that the pager holds and that waits behind it, and interrupts.
    pub fn discard_output(&mut self) {
        (self.pager, self.view.scrolled_to) = (Pager::default(), None);
        if self.paused_at().is_some() {
            let (waiting, is_all) = self.pty.discard_and_interrupt();
            self.with_gate(|gate, emulator| {
                let discarded = [gate.discard(), waiting].concat();
                // The cut may have fallen inside an escape or a coloured line, or before the cursor shows again.
                emulator.feed(b"\x18\x1b[m\x1b[?25h");
                let (row, mut line) = (Point::at_cursor(emulator).row, Line::default());
                emulator.read_row(row, &mut line);
                emulator.feed(if line.text_end() > 0 { b"\r\n" } else { b"\r" });
                // Where the debugger has stopped is still news.
                let marker = memchr::memmem::rfind(&discarded, b"\x1a\x1a").map(|start| &discarded[start..]);
                emulator.feed(
                    marker.and_then(|rest| Some(&rest[..=memchr::memchr(b'\n', rest)?])).unwrap_or_default(),
                );
                gate.restart(emulator);
                // What is on its way over ssh cannot be told from the prompt after it.
                if !is_all {
                    gate.allow(None);
                }
            });
        }
    }

    pub fn set_paging(&mut self, enabled: bool) {
        (self.pager.reading, self.view.scrolled_to) = (self.pager.reading && enabled, None);
        if std::mem::replace(&mut self.is_paging, enabled) != enabled {
            self.with_gate(|gate, emulator| {
                gate.paging = enabled;
                gate.restart(emulator);
            });
        }
    }
}
