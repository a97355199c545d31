//! Handing each kind of input to what it is for.

use super::actions::SOURCE_COLS;
use super::outbox::ClipboardUse;
use super::pointer::Gesture;
use super::{Context, Seat};
use crate::emulator::{Modes, MouseTracking};
use crate::keys::{self, Button, Key, Mods};
use crate::protocol::{ClipboardKind, Input, Mouse, MouseAction, Request, Stroke};
use crate::session::pane::Pane;

/// What the session has to do after a seat has taken an input.
pub enum FollowUp {
    Nothing,
    /// Keys may be ready to be handled.
    HandleKeys,
    /// The seat's colours have changed.
    ShareColors,
    /// The keys that are waiting have to go first, and then the primary selection is pasted.
    PastePrimary,
}

impl Seat {
    /// Whether keys that wait for the rest of a sequence have to go first, so that the input cannot overtake
    /// them. The keys typed since a paste was asked for follow that paste instead.
    pub(in crate::session) fn must_flush_before(&self, input: &Input, pane: &Pane) -> bool {
        match input {
            Input::Paste(_) => !self.outbox.is_awaiting_paste(),
            Input::Mouse(Mouse { action: MouseAction::Press(_), .. }) => {
                !self.pipeline().pending().is_empty()
                    && pane.terminal().mouse_tracking() != MouseTracking::Off
            }
            _ => false,
        }
    }

    /// Gives up waiting for the rest of any sequence. Call [`Self::end_flush`] once the keys are handled.
    pub(in crate::session) fn begin_flush(&mut self) {
        self.keys.pipeline_mut().flush();
    }

    pub(in crate::session) fn end_flush(&mut self) {
        self.overlays.close_popup();
        self.keys.stop_describing();
    }

    pub(in crate::session) fn paste_primary(&mut self, context: &mut Context) {
        self.outbox.request_paste(ClipboardKind::Primary, context.now);
    }

    pub(in crate::session) fn input(&mut self, input: Input, context: &mut Context) -> FollowUp {
        if !matches!(input, Input::Mouse(_) | Input::Modifier(_) | Input::Release(..)) {
            self.blink.restart(context.now);
        }
        match input {
            Input::Key(stroke) => {
                self.push_keys([stroke]);
                FollowUp::HandleKeys
            }
            Input::Text(text) => {
                self.push_keys(text.chars().map(|ch| Key::typing(ch).into()));
                FollowUp::HandleKeys
            }
            Input::Paste(text) => {
                self.receive_text(&text, context);
                FollowUp::HandleKeys
            }
            Input::Modifier(stroke) => {
                self.send_modifier(&stroke, context.pane);
                FollowUp::Nothing
            }
            Input::Release(code, mods) => {
                self.send_release(Some(code), mods, context.pane);
                FollowUp::Nothing
            }
            Input::Preedit(text) => {
                self.overlays.set_preedit(text);
                FollowUp::Nothing
            }
            Input::Focus(has_focus) => {
                self.set_focus(has_focus, context.pane);
                FollowUp::Nothing
            }
            Input::Foreground(color) => {
                self.colors.set_host_foreground(color);
                FollowUp::ShareColors
            }
            Input::Background(color) => {
                self.colors.set_host_background(color);
                FollowUp::ShareColors
            }
            Input::Mouse(mouse) => self.mouse(mouse, context),
        }
    }

    fn push_keys(&mut self, strokes: impl IntoIterator<Item = Stroke>) {
        self.overlays.clear_notices();
        for stroke in strokes {
            self.overlays.clear_message();
            self.keys.push(stroke);
        }
    }

    fn set_focus(&mut self, has_focus: bool, pane: &Pane) {
        if !has_focus {
            self.send_release(None, Mods::empty(), pane);
        }
        if has_focus != self.has_focus && pane.modes().contains(Modes::FOCUS_REPORTS) {
            pane.report(if has_focus { b"\x1b[I" } else { b"\x1b[O" });
        }
        self.has_focus = has_focus;
    }

    fn receive_text(&mut self, text: &str, context: &mut Context) {
        match self.outbox.receive_text(context.now) {
            ClipboardUse::Answer(query) => context.pane.reply(query.answer(text).as_bytes()),
            ClipboardUse::Stale => self.say("The clipboard's owner answered too late, so nothing was pasted"),
            ClipboardUse::Paste if text.is_empty() => {}
            ClipboardUse::Paste => self.paste(text, context),
        }
    }

    fn paste(&mut self, text: &str, context: &mut Context) {
        // A mode gets it as text with its line ends, so that it can be looked over before it is sent.
        let plain = keys::encode_paste(text, false).replace('\r', "\n");
        let was_taken = self.type_text(&plain, context);
        if !was_taken {
            self.view(context.pane).abandon_copy_mode();
            self.keys.clear_count();
            context.pane.paste(text);
        }
    }

    fn mouse(&mut self, mouse: Mouse, context: &mut Context) -> FollowUp {
        let lines = self.config.scrollback.wheel_lines as isize;
        let (rows, cols) = match mouse.action {
            MouseAction::Press(Button::WheelUp) => (-lines, 0),
            MouseAction::Press(Button::WheelDown) => (lines, 0),
            MouseAction::Press(Button::WheelLeft) => (0, -SOURCE_COLS),
            MouseAction::Press(Button::WheelRight) => (0, SOURCE_COLS),
            _ => (0, 0),
        };
        if let MouseAction::Press(_) = mouse.action {
            let was_taken = self.press_on_overlays(rows);
            if was_taken {
                return FollowUp::Nothing;
            }
        }

        let view = self.views.of(context.pane);
        if context.layout.is_on_source(mouse.at) && !self.pointer.is_held() {
            view.scroll_source(context.pane, rows, cols);
            return FollowUp::Nothing;
        }
        let mouse = Mouse { at: context.layout.in_terminal(mouse.at), ..mouse };
        match self.pointer.handle(mouse, context.pane, view.viewport_mut(), &self.config, context.now) {
            Some(Gesture::Selected(text)) => self.request(Request::Copy(ClipboardKind::Primary, text)),
            Some(Gesture::Open(point)) => self.open_at(point, context.pane),
            Some(Gesture::Paste) => return FollowUp::PastePrimary,
            None => {}
        }
        FollowUp::Nothing
    }

    /// The wheel scrolls the action list or the popup by `rows`, and any other press closes them. Returns
    /// whether that has used the press up.
    fn press_on_overlays(&mut self, rows: isize) -> bool {
        if rows == 0 {
            let had_popup = self.overlays.popup().is_some();
            self.overlays.close_action_list();
            self.overlays.close_popup();
            had_popup
        } else if let Some(list) = self.overlays.action_list() {
            list.move_choice(rows.signum());
            true
        } else if let Some(popup) = self.overlays.popup() {
            popup.scroll(rows);
            true
        } else {
            false
        }
    }
}
