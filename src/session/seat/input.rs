//! Handing each kind of input to what it is for.

use super::{Context, Seat};
use crate::keys::{Key, Mods};
use crate::protocol::{Input, Stroke, WINDOW_VARIABLE};
use crate::session::modes::ActionList;
use crate::session::pane::{Pane, PaneId};

/// What the session has to do after a seat has taken an input.
pub enum FollowUp {
    Nothing,
    /// Keys may be ready to be handled.
    HandleKeys,
    /// This input was held back, and is to be handled now.
    Replay(Vec<Input>),
    /// This input is for another pane, which the seat has to be lent. With `focuses`, that pane gets the
    /// keyboard first.
    Redirect {
        pane: PaneId,
        input: Input,
        focuses: bool,
    },
    /// The seat's colours have changed.
    ShareColors,
    ShareVariables,
    /// A press of the mouse is to be handled as this key. With `flushes`, the keys that wait for the rest of
    /// a sequence have to go first.
    Press {
        key: Key,
        flushes: bool,
    },
}

impl Seat {
    /// Whether keys that wait for the rest of a sequence have to go first, so that the input cannot overtake
    /// them. The keys typed since a paste was asked for follow that paste instead.
    pub(in crate::session) fn must_flush_before(&self, input: &Input) -> bool {
        matches!(input, Input::Paste(_) | Input::Drop(..)) && !self.outbox.is_awaiting_paste()
    }

    /// Gives up waiting for the rest of any sequence. Call [`Self::end_flush`] once the keys are handled.
    pub(in crate::session) fn begin_flush(&mut self) {
        self.keys.pipeline_mut().flush();
    }

    /// Stops holding keys back for a paste, which still goes to the pane that asked for it.
    pub(in crate::session) fn stop_awaiting_paste(&mut self) {
        self.outbox.stop_awaiting_paste();
    }

    pub(in crate::session) fn end_flush(&mut self) {
        self.overlays.close_popup();
        self.keys.stop_describing();
    }

    pub(in crate::session) fn push_click(&mut self, key: Key) {
        self.keys.pipeline_mut().push(key.into());
    }

    pub(in crate::session) fn input(&mut self, input: Input, context: &mut Context) -> FollowUp {
        if !matches!(input, Input::Mouse(_) | Input::Modifier(_) | Input::Release(..)) {
            self.blink.restart(context.now);
        }
        match input {
            Input::Key(stroke) => {
                self.push_keys([stroke], context);
                FollowUp::HandleKeys
            }
            Input::Text(text) => {
                self.push_keys(text.chars().map(|ch| Key::typing(ch).into()), context);
                FollowUp::HandleKeys
            }
            Input::Paste(text) => self.receive_text(text, context),
            Input::Drop(dropped, at) => self.receive_drop(dropped, at, context),
            Input::WindowId(id) => {
                self.variables.insert(WINDOW_VARIABLE.into(), Some(id.to_string().into()));
                FollowUp::ShareVariables
            }
            Input::Modifier(stroke) => {
                self.send_modifier(&stroke, context);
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
            Input::SparePrefix(has_spare_prefix) => {
                self.keys.pipeline_mut().set_has_spare_prefix(has_spare_prefix);
                FollowUp::Nothing
            }
            Input::HostReorders(host_reorders) => {
                self.host_reorders = host_reorders;
                FollowUp::Nothing
            }
            Input::Scheme(scheme) => {
                self.colors.set_scheme(scheme);
                FollowUp::ShareColors
            }
            Input::Term(name) => {
                self.set_term(name);
                FollowUp::ShareColors
            }
            Input::Sessions(sessions) => {
                self.overlays.open_action_list(ActionList::of_sessions(sessions, context.session));
                FollowUp::Replay(self.end_switching())
            }
            Input::SwitchFailed(problem) => {
                self.fail_switching(&problem);
                FollowUp::Nothing
            }
            Input::Remark(remark) => {
                self.say(&remark);
                FollowUp::Nothing
            }
            Input::Problem(problem) => {
                self.notify(&problem);
                FollowUp::Nothing
            }
            Input::ScreenReader(is_on) => {
                self.set_has_reader(is_on);
                FollowUp::Nothing
            }
            Input::Mouse(mouse) => self.mouse(mouse, context),
        }
    }

    fn push_keys(&mut self, strokes: impl IntoIterator<Item = Stroke>, context: &Context) {
        self.overlays.clear_notices();
        for (index, stroke) in strokes.into_iter().enumerate() {
            if index == 0 {
                self.follow_foreground_for(&stroke.press, context.pane);
            }
            if let Some(reader) = &mut self.reader {
                reader.note_key(stroke.press.key, context.now);
            }
            self.overlays.clear_message();
            self.keys.push(stroke);
        }
    }

    fn set_focus(&mut self, has_focus: bool, pane: &Pane) {
        if !has_focus {
            self.send_release(None, Mods::empty(), pane);
        }
        self.has_focus = has_focus;
    }
}
