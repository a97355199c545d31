//! A window's keyboard, mouse, input method and drops, as input for its session.

use std::time::Instant;

use winit::event::{Ime, KeyEvent, MouseScrollDelta, TouchPhase};

use super::WindowClient;
use crate::protocol::{Dropped, Input, MouseAction};
use crate::window::clipboard::Delivery;
use crate::window::mouse::ScrollUnits;
use crate::window::pipeline::RemotePipeline;

impl WindowClient {
    /// Passes on what another program has handed to this window.
    pub fn deliver(&mut self, delivery: Delivery) {
        match delivery {
            Delivery::Pasted(text) => self.input(Input::Paste(text)),
            Delivery::TimedOut => {
                self.connection
                    .notify("a paste or a drop was given up, since its program did not answer".into());
            }
            Delivery::Dropped(dropped, at) => {
                self.mouse.move_to(at.to_physical(self.presenter.window.scale_factor()));
                let at = self.mouse.position(self.presenter.metrics());
                self.input(Input::Drop(dropped, Some(at)));
            }
        }
    }

    pub(super) fn focus_changed(&mut self, focused: bool) {
        if focused {
            self.presenter.window.request_user_attention(None);
        }
        self.keyboard.borrow_mut().focus_changed(&RemotePipeline::new(&self.tables, &self.connection));
        self.connection.input(Input::Focus(focused));
        if let Some(accessible) = &mut self.accessible {
            accessible.set_active(focused);
        }
    }

    pub(super) fn key_pressed(&mut self, event: &KeyEvent) {
        // A reader has to hear of the last key's echo before it hears of this key.
        if self.accessible.is_some() {
            self.handle_events();
        }
        let pipeline = &RemotePipeline::new(&self.tables, &self.connection);
        let is_readers = |press| {
            let may_tell = || self.connection.may_tell_keys();
            self.accessible.as_mut().is_some_and(|accessible| accessible.key_pressed(press, may_tell))
        };
        let input = self.keyboard.borrow_mut().translate_press(event, pipeline, is_readers, Instant::now());
        match input {
            Some(input @ Input::Modifier(_)) => self.connection.input(input),
            Some(input) => self.send_typed(input),
            None => {}
        }
    }

    pub(super) fn key_released(&mut self, event: &KeyEvent, is_synthetic: bool) {
        let pipeline = &RemotePipeline::new(&self.tables, &self.connection);
        if let Some(input) = self.keyboard.borrow_mut().translate_release(event, is_synthetic, pipeline) {
            if let (Input::Release(keycode, _), Some(accessible)) = (&input, &mut self.accessible) {
                accessible.key_released(*keycode);
            }
            self.connection.input(input);
        }
    }

    pub(super) fn ime_event(&mut self, event: Ime) {
        self.keyboard.borrow_mut().follow_input_method(&RemotePipeline::new(&self.tables, &self.connection));
        match event {
            Ime::Commit(text) => self.send_typed(Input::Text(text)),
            Ime::Preedit(text, _) => self.send_preedit(text),
            Ime::Disabled => self.send_preedit(String::new()),
            Ime::Enabled if self.on_x11 => {}
            Ime::Enabled => {
                self.input_method.forget_position();
                self.input_method.follow_cursor(&self.presenter, &self.keyboard.borrow());
            }
        }
    }

    /// Lets the keyboard hear what winit has not reported, and repeats a key if that is due. Returns when the
    /// next repeat is.
    pub fn poll_keyboard(&mut self, now: Instant) -> Option<Instant> {
        let pipeline = &RemotePipeline::new(&self.tables, &self.connection);
        if self.input_method.has_preedit {
            self.keyboard.borrow_mut().follow_input_method(pipeline);
        }
        let repeated = self.keyboard.borrow_mut().poll(pipeline, now);
        if let Some(input) = repeated {
            self.send_typed(input);
        }
        self.keyboard.borrow().repeat_at()
    }

    pub(super) fn scroll(&mut self, delta: MouseScrollDelta, phase: TouchPhase) {
        let cell = self.presenter.appearance.cell_size();
        let units = ScrollUnits { cell, rows_per_notch: self.connection.settings().wheel_lines };
        let identify = || self.toplevel.scroll_device();
        for action in self.scroller.scroll((delta, phase), units, Instant::now(), identify) {
            self.send_mouse(action);
        }
    }

    /// Sends what only the sum of winit's events shows: a drop, and a change of hovering.
    pub(super) fn finish_pointer_events(&mut self) {
        if !self.dropped_files.is_empty() {
            let at = self.toplevel.pointer().map(|pixel| {
                self.mouse.move_to(pixel);
                self.mouse.position(self.presenter.metrics())
            });
            let resolved = std::mem::take(&mut self.dropped_files);
            let files = self
                .toplevel
                .dropped_paths()
                .filter(|paths| paths.len() == resolved.len())
                .unwrap_or(resolved);
            self.connection.input(Input::Drop(Dropped::Files(files), at));
        }
        let mods = self.keyboard.borrow().modifiers();
        if let Some(moved) = self.mouse.hover_change(mods, self.presenter.metrics()) {
            self.connection.input(Input::Mouse(moved));
        }
    }

    fn send_typed(&mut self, input: Input) {
        self.connection.input(input);
        self.pacer.key_pressed(Instant::now());
        self.set_pointer_hidden(true);
        if self.connection.catch_up() {
            self.handle_events();
        }
    }

    fn send_preedit(&mut self, text: String) {
        self.input_method.has_preedit = !text.is_empty();
        self.connection.input(Input::Preedit(text));
    }

    pub(super) fn send_mouse(&mut self, action: MouseAction) {
        let mods = self.keyboard.borrow().modifiers();
        self.connection.input(Input::Mouse(self.mouse.report(action, mods, self.presenter.metrics())));
        self.set_pointer_hidden(false);
    }

    fn set_pointer_hidden(&mut self, hidden: bool) {
        if self.pointer_hidden != hidden {
            self.pointer_hidden = hidden;
            self.presenter.window.set_cursor_visible(!hidden);
        }
    }
}
