//! Which control or escape does what. docs/escapes.md lists them by name.

use super::edit::Protection;
use super::rectangles::Side;
use super::{CursorShape, Terminal, reports};
use crate::emulator::charset::Charsets;
use crate::emulator::grid::Direction;
use crate::emulator::params::Params;
use crate::emulator::tabs::TabStops;
use crate::emulator::{Modes, Scale};

impl Terminal {
    #[inline(always)]
    pub(in crate::emulator) fn control(&mut self, byte: u8) {
        self.last_printed = None;
        match byte {
            b'\r' => self.carriage_return(),
            b'\n' => self.line_feed(),
            _ => self.rare_control(byte),
        }
    }

    #[inline(never)]
    fn rare_control(&mut self, byte: u8) {
        match byte {
            0x0b | 0x0c => self.line_feed(),
            b'\t' => self.tab(),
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
            ([], b'6') if self.level >= 4 => self.back_index(),
            ([], b'7') => self.save_cursor(),
            ([], b'8') => self.restore_cursor(),
            ([], b'9') if self.level >= 4 => self.forward_index(),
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
            ([], b'V' | b'W') => self.protect(Protection::Guarded, action == b'V'),
            ([], b'Z') => self.report_attributes(),
            ([], b'c') => self.reset(),
            ([], b'l') if self.cursor.row + 1 < self.region.end => self.region.start = self.cursor.row,
            ([], b'm') => self.region.start = 0,
            ([], b'n') => self.charsets.lock(2),
            ([], b'o') => self.charsets.lock(3),
            ([b'#'], b'3') => self.scale_row(Scale::TopHalf),
            ([b'#'], b'4') => self.scale_row(Scale::BottomHalf),
            ([b'#'], b'5') => self.scale_row(Scale::Single),
            ([b'#'], b'6') => self.scale_row(Scale::Wide),
            ([b'#'], b'8') => self.show_alignment_pattern(),
            _ => self.charsets.designate(intermediates, action, self.modes.contains(Modes::NATIONAL_SETS)),
        }
    }

    /// `escape` is what follows the ESC.
    pub(in crate::emulator) fn vt52(&mut self, escape: &[u8]) {
        self.last_printed = None;
        match *escape {
            [action @ (b'A'..=b'D' | b'H' | b'J' | b'K')] => self.csi(&Params::default(), &[], action),
            [b'F'] => self.charsets.designate(b"(", b'0', false),
            [b'G'] => self.charsets = Charsets::default(),
            [b'I'] => self.reverse_index(),
            [b'Y', row, col] => self.move_to(usize::from(row - b' '), usize::from(col - b' ')),
            [b'Z'] => self.reply("\x1b/Z"),
            [b'<'] => {
                self.modes.remove(Modes::VT52);
                self.charsets = Charsets::default();
                self.level = 1;
            }
            // A VT52 has no RIS, but `reset` should get the terminal back.
            [action @ (b'=' | b'>' | b'c')] => self.esc(&[], action),
            _ => {}
        }
    }

    /// The three sequences that make up most output are told apart here, in the parser's own loop.
    #[inline(always)]
    pub(in crate::emulator) fn csi(&mut self, params: &Params, intermediates: &[u8], action: u8) {
        let last_printed = self.last_printed.take();
        match (intermediates, action) {
            ([], b'm') => self.select_graphics(params),
            _ if params.has_colons() => {}
            ([], b'H') => self.move_to(params.count(0) - 1, params.count(1) - 1),
            ([], b'K') => self.erase_in_line(params.get(0), false),
            _ => self.other_csi(params, intermediates, action, last_printed),
        }
    }

    #[inline(never)]
    fn other_csi(&mut self, params: &Params, intermediates: &[u8], action: u8, last_printed: Option<char>) {
        match (intermediates, action) {
            ([], b'f') => self.move_to(params.count(0) - 1, params.count(1) - 1),
            ([b'?'], b'K') => self.erase_in_line(params.get(0), true),
            ([], b'b') => {
                if let Some(ch) = last_printed {
                    self.repeat(ch, params.count(0));
                }
            }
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
            (b'J', part) => self.erase_in_display(part, false),
            (b'L', _) => self.shift_rows(count, Direction::Down),
            (b'M', _) => self.shift_rows(count, Direction::Up),
            (b'P', _) => self.delete_cells(count),
            (b'S', _) => self.scroll(count, Direction::Up),
            // With more parameters it asks for highlight mouse tracking.
            (b'T', _) if params.all().len() == 1 => self.scroll(count, Direction::Down),
            (b'X', _) => self.erase_cells(self.cursor.col..self.cursor.col + count, false),
            (b'Z', _) => self.tab_back(count),
            (b'a', _) => self.move_to(row, col + count),
            (b'c', 0) => self.report_attributes(),
            (b'd', _) => self.move_to(count - 1, col),
            (b'e', _) => self.move_to(row + count, col),
            (b'g', 0) => self.tabs.clear(self.cursor.col),
            (b'g', 3) => self.tabs.clear_all(),
            (b'h' | b'l', _) => {
                for &mode in params.all() {
                    self.set_ansi_mode(mode, action == b'h');
                }
            }
            (b'i', 5) => self.printer_started = true,
            (b'n', 5) => self.reply("\x1b[0n"),
            (b'n', 6) => self.reply(format!("\x1b[{};{}R", row + 1, col + 1)),
            (b'r', first) => self.set_region(first, params.get(1)),
            (b's', first) if self.modes.contains(Modes::SIDE_MARGINS) => {
                self.set_margins(first, params.get(1))
            }
            (b's', _) => self.save_cursor(),
            (b't', _) => self.operate_window(params),
            (b'u', _) => self.restore_cursor(),
            // No parity, 8 bits, 38,400 baud both ways.
            (b'x', kind @ (0 | 1)) => self.reply(format!("\x1b[{};1;1;128;128;1;0x", kind + 2)),
            _ => {}
        }
    }

    fn extended_csi(&mut self, params: &Params, intermediates: &[u8], action: u8) {
        let numbers = params.all();
        let count = params.count(0);
        match (intermediates, action, params.get(0)) {
            (b"?", b'J', part) => self.erase_in_display(part, true),
            (b"?", b'h' | b'l', _) => {
                for &mode in numbers {
                    self.set_private_mode(mode, action == b'h');
                }
            }
            (b"?", b's', _) => {
                for &mode in numbers {
                    self.save_mode(mode);
                }
            }
            (b"?", b'r', _) => {
                for &mode in numbers {
                    self.restore_mode(mode);
                }
            }
            (b"?", b'n', _) => self.report_status(params),
            (b"?", b'S', _) => self.report_graphics_attribute(params),
            (b"?", b'W', 5) => self.tabs = TabStops::default(),
            (&[marker @ b'<'..=b'?'], b'u', _) => self.key_flags_command(marker, params),
            (&[marker @ (b'>' | b'?')], b'm' | b'n', _) => self.key_modifier_command(marker, action, params),
            (b">", b'c', 0) => self.reply(reports::SECONDARY_ATTRIBUTES),
            (b"=", b'c', 0) => self.reply(reports::UNIT_ID),
            (b">", b'q', 0) => self.reply(reports::VERSION),
            (b">", b't' | b'T', _) => {
                for &mode in numbers {
                    self.titles.set_mode(mode, action == b't');
                }
            }
            (b"!", b'p', _) => self.soft_reset(),
            (b"\"", b'p', level @ 61..=65) => {
                self.soft_reset();
                self.level = (level as u8 - 60).min(4);
            }
            (b"\"", b'q', kind @ 0..=2) => self.protect(Protection::Selective, kind == 1),
            (b"$" | b"?$", b'p', mode) if self.level >= 3 => self.report_mode(intermediates != b"$", mode),
            (b"$", b'|', cols @ (0 | 80 | 132)) => self.ask_for_size(cols.max(80).into(), self.size.rows),
            (b"*", b'|', 1..) => self.ask_for_size(self.size.cols, count),
            (b" ", b'@', _) => self.shift_columns(self.margins.start, count, Side::Left),
            (b" ", b'A', _) => self.shift_columns(self.margins.start, count, Side::Right),
            (b" ", b'q', 0) => {
                self.cursor_shape = None;
                self.cursor_blink = None;
            }
            (b" ", b'q', style @ 1..=6) => {
                let shapes = [CursorShape::Block, CursorShape::Underline, CursorShape::Bar];
                self.cursor_shape = Some(shapes[usize::from(style - 1) / 2]);
                self.cursor_blink = Some(style % 2 == 1);
            }
            _ if self.level < 4 => {}
            (b"$", b'v', _) => self.copy_rectangle(params),
            (b"$", b'x', _) => self.fill_rectangle(params),
            (b"$", b'z' | b'{', _) => self.erase_rectangle(params, action == b'{'),
            (b"$", b'r' | b't', _) => self.change_attributes(params, action == b't'),
            (b"*", b'x', extent @ 0..=2) => self.exact_extent = extent == 2,
            (b"*", b'y', _) => self.report_checksum(params),
            (b"'", b'}', _) => self.shift_columns(self.cursor.col, count, Side::Right),
            (b"'", b'~', _) => self.shift_columns(self.cursor.col, count, Side::Left),
            _ => {}
        }
    }
}
