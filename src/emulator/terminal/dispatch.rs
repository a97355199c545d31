//! Which control or escape does what. docs/escapes.md lists them by name.

use super::{CursorShape, Terminal};
use crate::emulator::Modes;
use crate::emulator::grid::Direction;
use crate::emulator::params::Params;

/// A VT220 with ANSI colour.
const PRIMARY_ATTRIBUTES: &str = "\x1b[?62;22c";
/// vim reads the middle number as an xterm patch level, and uses SGR mouse reports from 277 on.
const SECONDARY_ATTRIBUTES: &str = "\x1b[>1;277;0c";

impl Terminal {
    #[inline]
    pub(in crate::emulator) fn control(&mut self, byte: u8) {
        self.last_printed = None;
        match byte {
            b'\r' => self.carriage_return(),
            b'\n' | 0x0b | 0x0c => {
                if self.semantics.ends_with_line {
                    self.end_prompt();
                }
                self.index();
                if self.modes.contains(Modes::NEWLINE) {
                    self.carriage_return();
                }
            }
            b'\t' => self.tab_forward(1),
            0x07 => self.events.bell = true,
            0x08 => self.move_left(1),
            0x0e => self.charsets.lock(1),
            0x0f => self.charsets.lock(0),
            _ => {}
        }
    }

    pub(in crate::emulator) fn esc(&mut self, intermediates: &[u8], action: u8) {
        self.last_printed = None;
        match (intermediates, action) {
            ([], b'7') => self.save_cursor(),
            ([], b'8') => self.restore_cursor(),
            ([], b'=') => self.modes.insert(Modes::APP_KEYPAD),
            ([], b'>') => self.modes.remove(Modes::APP_KEYPAD),
            ([], b'D') => self.index(),
            ([], b'E') => {
                self.index();
                self.carriage_return();
            }
            ([], b'H') => self.tabs.set(self.cursor.col),
            ([], b'M') => self.reverse_index(),
            ([], b'N') => self.charsets.shift_once(2),
            ([], b'O') => self.charsets.shift_once(3),
            ([], b'Z') => self.reply(PRIMARY_ATTRIBUTES),
            ([], b'c') => self.reset(),
            ([], b'l') if self.cursor.row + 1 < self.region.end => self.region.start = self.cursor.row,
            ([], b'm') => self.region.start = 0,
            ([], b'n') => self.charsets.lock(2),
            ([], b'o') => self.charsets.lock(3),
            ([b'#'], b'8') => self.show_alignment_pattern(),
            ([slot @ b'('..=b'+'], name) => self.charsets.designate(slot - b'(', name),
            _ => {}
        }
    }

    #[inline]
    pub(in crate::emulator) fn csi(&mut self, params: &Params, intermediates: &[u8], action: u8) {
        let last_printed = self.last_printed.take();
        match (intermediates, action) {
            ([], b'm') => self.select_graphics(params),
            _ if params.has_colons() => {}
            ([], b'H' | b'f') => self.move_to(params.count(0) - 1, params.count(1) - 1),
            ([] | [b'?'], b'K') => self.erase_in_line(params.get(0)),
            ([], b'b') => last_printed.into_iter().for_each(|ch| self.repeat(ch, params.count(0))),
            ([], _) => self.standard_csi(params, action),
            _ => self.extended_csi(params, intermediates, action),
        }
    }

    fn standard_csi(&mut self, params: &Params, action: u8) {
        let count = params.count(0);
        let (row, col) = self.position();
        match (action, params.get(0)) {
            (b'@', _) => self.insert_cells(count),
            (b'A', _) => self.move_up(count),
            (b'B', _) => self.move_down(count),
            (b'C', _) => self.move_right(count),
            (b'D', _) => self.move_left(count),
            (b'E', _) => {
                self.move_down(count);
                self.carriage_return();
            }
            (b'F', _) => {
                self.move_up(count);
                self.carriage_return();
            }
            (b'G' | b'`', _) => self.move_to(row, count - 1),
            (b'I', _) => self.tab_forward(count),
            (b'J', part) => self.erase_in_display(part),
            (b'L', _) => self.shift_rows(count, Direction::Down),
            (b'M', _) => self.shift_rows(count, Direction::Up),
            (b'P', _) => self.delete_cells(count),
            (b'S', _) => self.scroll(count, Direction::Up),
            // With more parameters it asks for highlight mouse tracking.
            (b'T', _) if params.all().len() == 1 => self.scroll(count, Direction::Down),
            (b'X', _) => self.erase_cells(self.cursor.col..self.cursor.col + count),
            (b'Z', _) => self.tab_back(count),
            (b'a', _) => self.move_to(row, col + count),
            (b'c', 0) => self.reply(PRIMARY_ATTRIBUTES),
            (b'd', _) => self.move_to(count - 1, col),
            (b'e', _) => self.move_to(row + count, col),
            (b'g', 0) => self.tabs.clear(self.cursor.col),
            (b'g', 3) => self.tabs.clear_all(),
            (b'h' | b'l', _) => {
                params.all().iter().for_each(|&mode| self.set_ansi_mode(mode, action == b'h'))
            }
            (b'i', 5) => self.printer_started = true,
            (b'n', 5) => self.reply("\x1b[0n"),
            (b'n', 6) => self.reply(format!("\x1b[{};{}R", row + 1, col + 1)),
            (b'r', first) => self.set_region(first, params.get(1)),
            (b's', first) if self.modes.contains(Modes::SIDE_MARGINS) => {
                self.set_margins(first, params.get(1))
            }
            (b's', _) => self.save_cursor(),
            (b't', 18) => self.reply(format!("\x1b[8;{};{}t", self.size.rows, self.size.cols)),
            // A second parameter of 1 means the icon's name alone, and there is none.
            (b't', 22) if params.get(1) != 1 => self.push_title(),
            (b't', 23) if params.get(1) != 1 => self.pop_title(),
            (b'u', _) => self.restore_cursor(),
            _ => {}
        }
    }

    fn extended_csi(&mut self, params: &Params, intermediates: &[u8], action: u8) {
        match (intermediates, action, params.get(0)) {
            (b"?", b'J', part) => self.erase_in_display(part),
            (b"?", b'h' | b'l', _) => {
                params.all().iter().for_each(|&mode| self.set_private_mode(mode, action == b'h'));
            }
            (b"?", b'n', 6) => {
                let (row, col) = self.position();
                self.reply(format!("\x1b[?{};{}R", row + 1, col + 1));
            }
            (b">", b'c', 0) => self.reply(SECONDARY_ATTRIBUTES),
            (b"!", b'p', _) => self.soft_reset(),
            (b"$", b'p', mode) => self.report_mode("", mode, self.ansi_mode(mode)),
            (b"?$", b'p', mode) => self.report_mode("?", mode, self.private_mode(mode)),
            (b" ", b'q', 0) => (self.cursor_shape, self.cursor_blink) = (None, None),
            (b" ", b'q', style @ 1..=6) => {
                let shapes = [CursorShape::Block, CursorShape::Underline, CursorShape::Bar];
                self.cursor_shape = Some(shapes[usize::from(style - 1) / 2]);
                self.cursor_blink = Some(style % 2 == 1);
            }
            _ => {}
        }
    }
}
