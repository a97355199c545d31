//! A press as other programs on the desktop know it, which is without Keycap's tables.

use super::modifiers::{LOCK, MOD2, mask_of};
use super::tracker::TrackedPress;
use crate::keys::{Keysym, Mods};

/// A press in X's terms.
#[derive(Clone, Copy)]
pub struct RawPress {
    pub keysym: Keysym,
    pub keycode: u32,
    /// The modifiers and the locks, as bits of an X event's state.
    pub mask: u32,
}

impl RawPress {
    pub(super) fn of(press: &TrackedPress) -> Self {
        let mut mask = mask_of(press.server_modifiers);
        if press.key.detail.caps_lock {
            mask |= LOCK;
        }
        if press.key.detail.num_lock {
            mask |= MOD2;
        }
        Self { keysym: press.server_keysym, keycode: press.keycode, mask }
    }

    pub fn has_control(self) -> bool {
        self.mask & mask_of(Mods::CTRL) != 0
    }
}
