//! Setting, reporting and resetting modes.

use super::{SavedCursor, Terminal};
use crate::emulator::charset::Charsets;
use crate::emulator::{Modes, MouseTracking, Style};

impl Terminal {
    pub(super) fn set_ansi_mode(&mut self, number: u16, on: bool) {
        match Modes::from_ansi_number(number) {
            Some(mode) => self.modes.set(mode, on),
            // Emacs's term mode takes this one without the question mark.
            None if number == 47 => self.switch_screen(on),
            None => {}
        }
    }

    pub(super) fn set_private_mode(&mut self, number: u16, on: bool) {
        if let Some(mode) = Modes::from_private_number(number) {
            self.modes.set(mode, on);
        }
        if let Some(tracking) = MouseTracking::from_private_number(number) {
            self.mouse_tracking = if on { tracking } else { MouseTracking::Off };
        }
        match (number, on) {
            // Output may not resize the window, so the column mode only clears it.
            (3, _) if self.modes.contains(Modes::ALLOW_132_COLUMNS) => {
                self.erase_in_display(2);
                self.reset_margins();
                self.move_to(0, 0);
            }
            (6, _) => self.move_to(0, 0),
            // terminfo's "normal cursor" resets this, which should not undo the user's setting.
            (12, _) => self.cursor_blink = on.then_some(true),
            (69, false) => self.margins = 0..self.size.cols,
            (47, _) | (1047, true) => self.switch_screen(on),
            (1047, false) if self.on_alternate => {
                self.erase_in_display(2);
                self.switch_screen(false);
            }
            (1048, true) => self.save_cursor(),
            (1048, false) => self.restore_cursor(),
            (1049, true) => {
                self.save_cursor();
                self.switch_screen(true);
                self.erase_in_display(2);
            }
            (1049, false) => {
                self.switch_screen(false);
                self.restore_cursor();
            }
            (2026, true) => self.begin_update(),
            (2026, false) => self.end_update(),
            _ => {}
        }
    }

    pub(super) fn ansi_mode(&self, number: u16) -> Option<bool> {
        Modes::from_ansi_number(number).map(|mode| self.modes.contains(mode))
    }

    pub(super) fn private_mode(&self, number: u16) -> Option<bool> {
        match number {
            12 => Some(self.cursor_blink == Some(true)),
            47 | 1047 | 1049 => Some(self.on_alternate),
            2026 => Some(self.held.is_some()),
            _ => Modes::from_private_number(number)
                .map(|mode| self.modes.contains(mode))
                .or(MouseTracking::from_private_number(number)
                    .map(|tracking| tracking == self.mouse_tracking)),
        }
    }

    pub(super) fn report_mode(&mut self, marker: &str, number: u16, state: Option<bool>) {
        let state = state.map_or(0, |on| if on { 1 } else { 2 });
        self.reply(format!("\x1b[{marker}{number};{state}$y"));
    }

    fn switch_screen(&mut self, alternate: bool) {
        if std::mem::replace(&mut self.on_alternate, alternate) != alternate {
            std::mem::swap(&mut self.screen, &mut self.hidden_screen);
        }
    }

    pub(super) fn soft_reset(&mut self) {
        self.modes.remove(Modes::INSERT | Modes::ORIGIN | Modes::SIDE_MARGINS);
        self.modes.remove(Modes::APP_CURSOR | Modes::APP_KEYPAD | Modes::BACKSPACE_SENDS_BS);
        self.modes.insert(Modes::AUTOWRAP | Modes::CURSOR_VISIBLE);
        self.reset_margins();
        self.end_link_and_prompt();
        self.set_pen(Style::DEFAULT);
        self.charsets = Charsets::default();
        self.screen.saved = SavedCursor::default();
        (self.cursor_shape, self.cursor_blink) = (None, None);
    }

    /// Everything goes back to how it started, but for the history and the title.
    pub(super) fn reset(&mut self) {
        self.history.end_line();
        let old = std::mem::replace(self, Self::new(self.size, 0, self.default_palette.clone()));
        let Self { history, title, title_stack, replies, events, updates_begun, semantics, .. } = old;
        (self.history, self.title, self.title_stack) = (history, title, title_stack);
        (self.replies, self.events, self.updates_begun) = (replies, events, updates_begun);
        self.semantics = semantics;
        self.end_link_and_prompt();
    }
}
