//! What keys do before they reach the child.

use rustc_hash::FxHashMap;
use xkeysym::Keysym;

use super::{Key, Mods};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Copy,
    Paste,
    PastePrimary,
    ScrollPageUp,
    ScrollPageDown,
    ScrollToTop,
    ScrollToBottom,
    ZoomIn,
    ZoomOut,
    ZoomReset,
}

pub struct Keymap(FxHashMap<Key, Action>);

impl Default for Keymap {
    fn default() -> Self {
        const CTRL_SHIFT: Mods = Mods::CTRL.union(Mods::SHIFT);
        Self(FxHashMap::from_iter([
            (Key::new('c', CTRL_SHIFT), Action::Copy),
            (Key::new('v', CTRL_SHIFT), Action::Paste),
            (Key::new(Keysym::Insert, Mods::SHIFT), Action::PastePrimary),
            (Key::new(Keysym::Prior, Mods::SHIFT), Action::ScrollPageUp),
            (Key::new(Keysym::Next, Mods::SHIFT), Action::ScrollPageDown),
            (Key::new(Keysym::Home, CTRL_SHIFT), Action::ScrollToTop),
            (Key::new(Keysym::End, CTRL_SHIFT), Action::ScrollToBottom),
            (Key::new('+', Mods::CTRL), Action::ZoomIn),
            (Key::new('=', Mods::CTRL), Action::ZoomIn),
            (Key::new(Keysym::KP_Add, Mods::CTRL), Action::ZoomIn),
            (Key::new('-', Mods::CTRL), Action::ZoomOut),
            (Key::new(Keysym::KP_Subtract, Mods::CTRL), Action::ZoomOut),
            (Key::new('0', Mods::CTRL), Action::ZoomReset),
        ]))
    }
}

impl Keymap {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.0.get(&key).copied()
    }
}
