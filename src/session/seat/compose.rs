//! Putting a seat's frame together: its view of the pane, and what lies over that.

use std::time::Instant;

use super::Seat;
use crate::frame::Frame;
use crate::keys;
use crate::protocol::ClientKind;
use crate::session::draw::terminal::DrawSettings;
use crate::session::draw::{UiStyles, panels};
use crate::session::pane::Pane;
use crate::session::tab::Layout;

impl Seat {
    /// Replaces all of the frame. With `is_follower`, another seat sets the size.
    ///
    /// Of the pane, only caches change: wrapped history and the source's colours.
    pub(in crate::session) fn compose(
        &mut self,
        pane: &Pane,
        layout: Layout,
        is_follower: bool,
        frame: &mut Frame,
        now: Instant,
    ) {
        #[cfg(test)]
        crate::session::faults::panic_at(self.overlays.message().unwrap_or_default(), "compose");
        let settings = DrawSettings {
            config: &self.config,
            client_kind: self.client_kind,
            styles: UiStyles::new(&self.colors.theme(&self.config), self.client_kind),
            palette: self.palette(),
        };
        let view = self.views.of(pane);
        view.draw_terminal(pane, layout, &settings, self.pointer.is_selecting(), frame);
        let mode_line = view.mode_line(pane, layout, self.keys.count());
        if let Some(text) = &mode_line {
            view.draw_mode_line(text, layout, settings.styles.heading, frame);
        }
        if let Some(cursor) = &mut frame.cursor {
            cursor.active = self.has_focus && (!pane.has_exited() || view.is_copying());
        }
        self.overlays.draw_preedit(frame);
        view.draw_source(pane, layout, &settings, frame);
        let styles = settings.styles;
        let rows_above = if is_follower { view.rows_above(pane) } else { None };
        let has_note = self.crop.apply(frame, self.geometry, is_follower, rows_above, &styles);

        self.overlays.draw_popup_and_list(frame, &styles);
        self.draw_key_prompt(pane, frame, &styles);
        // Messages stay for long, and the mode line has to be seen meanwhile.
        let kept_rows = usize::from(frame.size.rows > 1 && (has_note || mode_line.is_some()));
        self.overlays.draw_messages(frame, frame.size.rows - kept_rows, &styles);

        self.bell.flash(&mut frame.palette);
        if self.client_kind == ClientKind::Window {
            self.blink.apply(frame, now);
        }
    }

    /// Shows what may follow the keys of an unfinished sequence, or that keys are being described.
    fn draw_key_prompt(&self, pane: &Pane, frame: &mut Frame, styles: &UiStyles) {
        let pending = self.pipeline().pending();
        if !pending.is_empty() && self.keys.shows_choices() {
            // Keys that a table holds can be part of a password.
            let typed = if pane.is_reading_password() { "Then".into() } else { keys::spell(&pending) };
            panels::draw_choices(frame, &typed, &self.pipeline().choices(), styles);
        } else if self.keys.is_describing() {
            let prompt = ["Press the keys to describe".into()];
            panels::draw_messages(frame, frame.size.rows, &prompt, styles.heading);
        }
    }
}
