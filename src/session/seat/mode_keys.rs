//! Giving actions, unbound keys and text to the mode that has the keyboard.

use super::{Context, Seat};
use crate::keys::{Action, Command, Key, KeyModes, Keymap, Keysym, Mods};
use crate::protocol::{ClipboardKind, Request};
use crate::pty::Control;
use crate::session::modes::{CopyOutcome, Mode, Purpose, Question};

fn ctrl(ch: char) -> Key {
    Key::new(ch, Mods::CTRL)
}

/// The signal that a key usually sends. Line mode has to know, so that it drops a half-typed password.
fn usual_signal(key: Key) -> Option<Control> {
    let signals = [('c', Control::Interrupt), ('z', Control::Stop), ('\\', Control::Quit)];
    signals.into_iter().find(|&(ch, _)| key == ctrl(ch)).map(|(_, control)| control)
}

impl Seat {
    /// Returns whether the mode of the pane's view has taken the action.
    pub(super) fn act_in_mode(&mut self, action: Action, context: &mut Context) -> bool {
        // Zero goes to the start of the line, unless it is part of a count.
        if action == Action::CountOrBeginningOfLine && self.keys.count().is_some() {
            self.keys.add_count_digit(0);
            return true;
        }
        if context.target.companion().is_some() {
            return self.act_in_listing(action, context);
        }
        let count = self.keys.take_count();
        let pane = &mut *context.pane;
        let view = self.views.of(pane);
        if matches!(action, Action::CopyMode | Action::Search) && view.mode(pane) != Mode::Hints {
            view.enter_copy_mode(pane, Purpose::Copy, action == Action::Search);
        }
        match view.mode(pane) {
            Mode::Hints => {
                view.hide_hints();
                matches!(action, Action::Cancel | Action::Accept | Action::BackwardDeleteChar)
            }
            Mode::LineOutput => self.act_in_output(action, context),
            Mode::CopySearch if view.is_in_output() => self.act_in_output(action, context),
            Mode::Copy | Mode::CopySearch => self.act_in_copy_mode(action, count, context),
            Mode::Pager(_) => {
                view.fit(pane, context.layout);
                let action = match action {
                    Action::PreviousPage => Action::PagerBackPage,
                    Action::NextPage => Action::PagerPage,
                    _ => action,
                };
                pane.page(action, count, view.viewport_mut(), context.now)
            }
            Mode::Line | Mode::LineSearch => self.act_at_line(action, context),
            Mode::Char
            | Mode::ActionList
            | Mode::Menu
            | Mode::Question
            | Mode::Listing
            | Mode::ListingSearch => false,
        }
    }

    fn act_in_copy_mode(&mut self, action: Action, count: usize, context: &mut Context) -> bool {
        let view = self.views.of(context.pane);
        view.fit(context.pane, context.layout);
        match view.act_in_copy_mode(action, count, context.pane) {
            CopyOutcome::Ignored => return false,
            CopyOutcome::Exit(text) if !text.is_empty() => self.copy_text(text),
            CopyOutcome::Exit(_) | CopyOutcome::Back | CopyOutcome::Handled => {}
        }
        true
    }

    pub(super) fn copy_text(&mut self, text: String) {
        self.request(Request::Copy(ClipboardKind::Primary, text.clone()));
        self.request(Request::Copy(ClipboardKind::Clipboard, text));
    }

    pub(super) fn type_unbound(&mut self, keys: &[Key], encoding: KeyModes, context: &mut Context) {
        self.overlays.close_popup();
        let mode = self.mode(context);
        if mode == Mode::Question {
            self.answer(matches!(*keys, [key] if Question::is_yes(key)));
            return;
        }
        if let (Mode::Menu, &[key, ..]) = (mode, keys) {
            self.key_on_menu(key, context);
            return;
        }
        if mode == Mode::Char && context.pane.held_exit().is_some() {
            let closing = [Key::plain(Keysym::Return), Key::plain(Keysym::KP_Enter), ctrl('c'), ctrl('d')];
            if matches!(keys, [key] if closing.contains(key)) {
                context.pane.release_hold();
            } else {
                // A client that is too small for the tab does not show the mode line.
                self.say("The program has exited; Return closes");
            }
            return;
        }
        // In line mode, C-c with a slip after it must not interrupt.
        let is_slip = matches!(mode, Mode::Line | Mode::LineSearch | Mode::LineOutput)
            && keys.len() > 1
            && keys[0] == ctrl('c');
        if is_slip {
            self.refuse(keys);
            return;
        }
        for &key in keys {
            let has_use = self.type_key(key, mode, encoding, context);
            if !has_use {
                self.refuse(keys);
                return;
            }
        }
    }

    /// Returns whether the mode has a use for the key.
    fn type_key(&mut self, key: Key, mode: Mode, encoding: KeyModes, context: &mut Context) -> bool {
        if let Some(ch) = key.text() {
            let was_taken = self.type_text(ch.encode_utf8(&mut [0; 4]), context);
            if was_taken {
                return true;
            }
        }
        match mode {
            Mode::ActionList => {
                if let Some(list) = self.overlays.action_list() {
                    list.key(key);
                }
            }
            // Hints can lie over a search, and an earlier key of the same sequence can have ended one.
            Mode::Hints | Mode::CopySearch if self.view(context.pane).is_typing_pattern() => {
                return self.end_search_with(key, context);
            }
            Mode::ListingSearch => return self.end_search_with(key, context),
            Mode::Hints | Mode::CopySearch | Mode::Copy | Mode::Pager(_) | Mode::Listing => {
                let Some(digit) = key.text().and_then(|ch| ch.to_digit(10)) else { return false };
                self.keys.add_count_digit(digit);
            }
            Mode::LineOutput if key == Key::new(Keysym::Escape, Mods::empty()) => {
                return self.act_in_output(Action::Cancel, context);
            }
            Mode::LineOutput if usual_signal(key).is_none() && key != ctrl('l') => return false,
            Mode::LineOutput => {
                self.view(context.pane).leave_output();
                return self.type_key(key, Mode::Line, encoding, context);
            }
            Mode::Line | Mode::LineSearch => match usual_signal(key) {
                Some(control) => context.pane.signal(control),
                // The key would reach the child ahead of the line, and change what the child makes of that.
                None if context.pane.line().has_text() && key != ctrl('l') => return false,
                None => self.send_key(key, encoding, context.pane),
            },
            Mode::Char => self.send_key(key, encoding, context.pane),
            Mode::Question | Mode::Menu => {}
        }
        true
    }

    /// As in Emacs, a chord of the mode ends the typing of a pattern, and then runs. Returns whether it ran.
    fn end_search_with(&mut self, key: Key, context: &mut Context) -> bool {
        let is_in_output = context.target.companion().is_none() && self.view(context.pane).is_in_output();
        let keymap = if is_in_output { Keymap::Line } else { Keymap::Copy };
        let tables = self.pipeline().layers().tables(&[keymap]);
        let Some(binding) = tables.bindings.get(&[key]) else { return false };
        self.run(&Command::Action(Action::Accept), context);
        // `C-m` stands for Return, which only ends the search.
        if binding.command == Command::Action(Action::SendLine) {
            return true;
        }
        self.run(&binding.command, context)
    }

    /// Returns whether the mode has a place for text.
    pub(super) fn type_text(&mut self, text: &str, context: &mut Context) -> bool {
        match self.mode(context) {
            Mode::ActionList => {
                if let Some(list) = self.overlays.action_list() {
                    list.type_text(text);
                }
            }
            Mode::Hints => {
                for ch in text.chars() {
                    self.type_hint(ch, context.pane);
                }
            }
            Mode::CopySearch => self.view(context.pane).type_in_search(text, context.pane),
            Mode::ListingSearch => {
                if let Some(mut listing) = self.views.listing(context.target, context, &self.config) {
                    listing.type_in_search(text);
                }
            }
            Mode::LineOutput | Mode::Line | Mode::LineSearch => {
                self.view(context.pane).leave_output();
                context.pane.type_in_line(text);
            }
            // A paste is no answer.
            Mode::Question | Mode::Menu => {}
            Mode::Copy | Mode::Pager(_) | Mode::Char | Mode::Listing => return false,
        }
        true
    }
}
