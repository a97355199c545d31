mod remapping;
mod server;

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Instant;

use super::Keyboard;
use super::PipelineView;
use super::modifiers::modifiers_in;
use crate::keys::{ClientTables, Key, LoneKey, Pipeline, Rule, Setup, Stage, Switch, Tables, parse_keys};
use crate::protocol::Input;
pub use server::keymap_text;
use server::{Protocol, Server};

fn key(name: &str) -> Key {
    parse_keys(name).unwrap()[0]
}

/// A window's keyboard with a server behind it. It does winit's part, and owns the tables.
struct Typist {
    server: Rc<RefCell<Server>>,
    keyboard: Keyboard,
    pipeline: Pipeline,
    now: Instant,
}

impl Typist {
    /// `entries` are those of `keys.translate`, as `from=to` with spaces between.
    fn new(protocol: Protocol, layout: &str, entries: &str) -> Self {
        let rule = |entry: &str| {
            let (from, to) = entry.split_once('=').unwrap();
            Rule::Map(Stage::Translate, vec![key(from)], Some(vec![key(to)]))
        };
        let setup = Setup { rules: entries.split_whitespace().map(rule).collect(), ..Setup::default() };
        let server = Rc::new(RefCell::new(Server::new(protocol, layout)));
        let keyboard = Keyboard::with_listener(Box::new(server.clone()));
        Self { server, keyboard, pipeline: Pipeline::new(setup), now: Instant::now() }
    }

    /// One for each display server, with a US keyboard.
    fn both(entries: &str) -> [Self; 2] {
        [Protocol::X11, Protocol::Wayland].map(|protocol| Self::new(protocol, "us", entries))
    }

    /// The same key twice removes its entry.
    fn translate(&mut self, from: &str, to: &str) {
        self.pipeline.switch(&Switch::Translate(key(from), key(to))).unwrap();
    }

    /// Each word is a key's position, which is tapped, or pressed after `+`, or released after `-`. The
    /// words `leave` and `enter` move the focus.
    fn inputs(&mut self, script: &str) -> Vec<Input> {
        let mut inputs = Vec::new();
        for word in script.split(' ') {
            if let "leave" | "enter" = word {
                self.server.borrow_mut().set_focus(word == "enter");
                self.keyboard.focus_changed(&self.pipeline);
            } else {
                let keycode = self.server.borrow().keycode(word.trim_start_matches(['+', '-']));
                if !word.starts_with('-') {
                    inputs.extend(self.press(keycode));
                }
                if !word.starts_with('+') {
                    inputs.extend(self.release(keycode));
                }
            }
            self.keyboard.server_modifiers = modifiers_in(self.server.borrow().state().mask);
            inputs.extend(self.keyboard.poll(&self.pipeline, self.now));
        }
        inputs
    }

    fn press(&mut self, keycode: u32) -> Option<Input> {
        self.server.borrow_mut().press(keycode);
        if !self.server.borrow().has_focus() {
            return None;
        }
        let press = self.keyboard.queue.claim_press(keycode, |_| true, self.pipeline.tables()).unwrap();
        self.keyboard.key_down(press, &self.pipeline, self.now)
    }

    fn release(&mut self, keycode: u32) -> Option<Input> {
        self.server.borrow_mut().release(keycode);
        let has_focus = self.server.borrow().has_focus();
        has_focus.then(|| self.keyboard.key_up(keycode, &self.pipeline))
    }

    /// The keys that enter the pipeline, and composed text in quotes.
    fn keys(&mut self, script: &str) -> String {
        let describe = |input| match input {
            Input::Key(stroke) => Some(stroke.press.key.to_string()),
            Input::Text(text) => Some(format!("'{text}'")),
            _ => None,
        };
        self.inputs(script).into_iter().filter_map(describe).collect::<Vec<_>>().join(" ")
    }

    fn server_locks(&self) -> u32 {
        self.server.borrow().state().locked
    }
}

#[track_caller]
fn check(entries: &str, script: &str, expected: &str) {
    for mut typist in Typist::both(entries) {
        assert_eq!(typist.keys(script), expected, "{entries}: {script}");
    }
}

impl PipelineView for Pipeline {
    fn tables(&self) -> &Tables {
        self.tables()
    }

    /// As a client does, this asks only about the keys that the tables name.
    fn takes(&self, key: LoneKey) -> bool {
        ClientTables::new(self).may_take(&key) && self.takes(&key)
    }
}
