//! Setting, reporting and resetting modes.

use super::edit::Protection;
use super::{SavedCursor, Terminal};
use crate::emulator::charset::Charsets;
use crate::emulator::{Modes, MouseTracking, Scale, Style};

impl Terminal {
    pub(super) fn set_ansi_mode(&mut self, number: u16, on: bool) {
        match Modes::from_ansi_number(number) {
            Some(Modes::IMPLICIT_BIDI) => {
                self.modes.set(Modes::IMPLICIT_BIDI, on);
                self.set_pen(self.pen);
            }
            Some(mode) => self.modes.set(mode, on),
            // Emacs's term mode takes this one without the question mark.
            None if number == 47 && on => self.switch_screen(true),
            None if number == 47 => self.delete_alternate_screen(),
            None => {}
        }
    }

    pub(super) fn set_private_mode(&mut self, number: u16, on: bool) {
        if number == 69 && self.level < 4 {
            return;
        }
        if let Some(mode) = Modes::from_private_number(number) {
            self.modes.set(mode, on);
        }
        if let Some(tracking) = MouseTracking::from_private_number(number) {
            self.mouse_tracking = if on { tracking } else { MouseTracking::Off };
        }
        match (number, on) {
            (2, false) => {
                self.modes.insert(Modes::VT52);
                self.charsets = Charsets::default();
            }
            (3, _) if self.modes.contains(Modes::ALLOW_132_COLUMNS) => {
                self.modes.set(Modes::COLUMNS_132, on);
                self.erase_rows(0..self.size.rows);
                self.reset_margins();
                self.move_to(0, 0);
                self.ask_for_size(if on { 132 } else { 80 }, self.size.rows);
            }
            (6, _) => self.move_to(0, 0),
            // terminfo's "normal cursor" resets this, which should not undo the user's setting.
            (12, _) => self.cursor_blink = on.then_some(true),
            (69, false) => self.margins = 0..self.size.cols,
            (69, true) => {
                for row in self.screen.grid.iter_mut().chain(self.hidden_screen.grid.iter_mut()) {
                    row.scale = Scale::Single;
                }
            }
            (47, _) | (1047, true) => self.switch_screen(on),
            (1047, false) if self.on_alternate => {
                self.erase_rows(0..self.size.rows);
                self.switch_screen(false);
            }
            (1048, true) => self.save_cursor(),
            (1048, false) => self.restore_cursor(),
            (1049, true) => {
                self.save_cursor();
                self.switch_screen(true);
                self.erase_rows(0..self.size.rows);
            }
            (1049, false) => {
                self.switch_screen(false);
                self.restore_cursor();
            }
            (2026, true) => self.begin_update(),
            (2026, false) => self.end_update(),
            (2048, true) => self.announce_size(),
            _ => {}
        }
    }

    fn private_mode(&self, number: u16) -> Option<bool> {
        match number {
            2 => Some(true),
            3 => Some(self.modes.contains(Modes::COLUMNS_132)),
            12 => Some(self.cursor_blink == Some(true)),
            47 | 1047 | 1049 => Some(self.on_alternate),
            2026 => Some(self.held.is_some()),
            _ => Modes::from_private_number(number)
                .map(|mode| self.modes.contains(mode))
                .or(MouseTracking::from_private_number(number)
                    .map(|tracking| tracking == self.mouse_tracking)),
        }
    }

    pub(super) fn report_mode(&mut self, private: bool, number: u16) {
        let state = match private {
            true => self.private_mode(number),
            false => Modes::from_ansi_number(number).map(|mode| self.modes.contains(mode)),
        };
        // 3 is for a mode that is always set, and 4 for one that never is.
        let code = match (state, private, number) {
            (Some(on), ..) => 2 - u8::from(on),
            (_, true, 8 | 1070) => 3,
            (_, true, 60 | 61 | 64 | 68 | 73 | 81 | 1005 | 1015)
            | (_, false, 1 | 3 | 5 | 7 | 10 | 11 | 13..=19) => 4,
            _ => 0,
        };
        self.reply(format!("\x1b[{}{number};{code}$y", if private { "?" } else { "" }));
    }

    pub(super) fn save_mode(&mut self, number: u16) {
        match self.private_mode(number) {
            Some(on) => {
                self.saved_modes.insert(number, on);
            }
            None if number == 1048 => self.save_cursor(),
            None => {}
        }
    }

    pub(super) fn restore_mode(&mut self, number: u16) {
        match self.saved_modes.get(&number).copied() {
            // Switching off one kind of mouse report would switch off the kind that was just restored.
            Some(on) if Some(on) != self.private_mode(number) => self.set_private_mode(number, on),
            None if number == 1048 => self.restore_cursor(),
            _ => {}
        }
    }

    fn switch_screen(&mut self, alternate: bool) {
        if std::mem::replace(&mut self.on_alternate, alternate) != alternate {
            std::mem::swap(&mut self.screen, &mut self.hidden_screen);
            self.screen_switches += 1;
        }
    }

    /// Unlike an erase, this leaves no background colour behind.
    fn delete_alternate_screen(&mut self) {
        if !self.on_alternate {
            return;
        }
        let pen = self.pen;
        self.set_pen(Style::DEFAULT);
        self.erase_rows(0..self.size.rows);
        self.set_pen(pen);
        self.switch_screen(false);
    }

    pub(super) fn soft_reset(&mut self) {
        self.modes.remove(Modes::INSERT | Modes::ORIGIN | Modes::SIDE_MARGINS | Modes::REVERSE_WRAP);
        self.modes.remove(Modes::KEYBOARD_LOCKED | Modes::NATIONAL_SETS);
        self.modes.remove(Modes::APP_CURSOR | Modes::APP_KEYPAD | Modes::BACKSPACE_SENDS_BS);
        self.modes.insert(Modes::AUTOWRAP | Modes::CURSOR_VISIBLE | Modes::IMPLICIT_BIDI);
        self.reset_margins();
        self.end_link_and_prompt();
        self.set_pen(Style::DEFAULT);
        self.charsets = Charsets::default();
        self.screen.saved = SavedCursor::default();
        self.cursor_shape = None;
        self.cursor_blink = None;
        self.protection = Protection::Off;
        self.modify_other_keys = 0;
    }

    /// Everything goes back to how it started, but for the history and the title.
    pub(super) fn reset(&mut self) {
        self.history.end_line();
        let old = std::mem::replace(self, Self::new(self.size, 0, self.default_palette.clone()));
        let Self { history, titles, replies, events, updates_begun, semantics, settings, pixels, .. } = old;
        self.history = history;
        self.titles = titles;
        self.semantics = semantics;
        self.settings = settings;
        self.pixels = pixels;
        self.replies = replies;
        self.events = events;
        self.updates_begun = updates_begun;
        self.screen_switches = old.screen_switches + 1;
        self.images = old.images;
        self.images.placements.retain(|placement| placement.anchor.is_none_or(|anchor| !anchor.alternate));
        self.semantics.forget_shell();
        self.clear_placements();
        self.modes.set(Modes::GRAPHEMES, settings.graphemes);
        for mode in 0..2 {
            self.titles.set_mode(mode, false);
        }
        self.end_link_and_prompt();
        if old.modes.contains(Modes::COLUMNS_132) {
            self.ask_for_size(80, self.size.rows);
        }
    }
}
