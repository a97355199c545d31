//! The modes of the host that follow the child's: the mouse, the keypad, the kitty keyboard protocol and the
//! progress.

use super::Console;
use super::{modes, notifications};
use crate::emulator::{MouseTracking, Progress};
use crate::keys::KittyFlags;
use crate::protocol::ChildModes;

/// What the host has been asked for on the child's behalf. A host that has just been entered has the default.
#[derive(Default)]
pub struct FollowedModes {
    mouse: MouseTracking,
    application_keypad: bool,
    extra_kitty_flags: KittyFlags,
    progress: Option<Progress>,
}

impl FollowedModes {
    /// Asks the host for the keyboard modes that the child needs now.
    pub fn sync_keys(&mut self, console: &Console, child: ChildModes) {
        let host_modes = console.modes();

        let extra_flags = host_modes.extra_kitty_flags(KittyFlags::from_bits_truncate(child.kitty_flags));
        if self.extra_kitty_flags != extra_flags {
            self.extra_kitty_flags = extra_flags;
            console.send(format!("\x1b[={}u", (host_modes.kitty | extra_flags).bits()).into());
        }

        let application_keypad = host_modes.keypad_follows_child && child.app_keypad;
        if self.application_keypad != application_keypad {
            self.application_keypad = application_keypad;
            console.send(modes::keypad(application_keypad).into());
        }
    }

    pub fn sync_progress(&mut self, console: &Console, child: ChildModes, has_progress: bool) {
        if has_progress && self.progress != child.progress {
            self.progress = child.progress;
            console.send(notifications::progress(child.progress).into());
        }
    }

    /// Asks the host for the mouse reports that the child needs now, or that Keycap does if it `grabs_mouse`.
    pub fn sync_mouse(&mut self, console: &Console, child: ChildModes, has_mouse: bool, grabs_mouse: bool) {
        let wanted = match child.mouse {
            _ if !has_mouse => MouseTracking::Off,
            MouseTracking::Off if !grabs_mouse => MouseTracking::Off,
            tracking => tracking.max(MouseTracking::Drags),
        };
        if self.mouse != wanted {
            self.mouse = wanted;
            console.send(modes::mouse(wanted).into());
        }
    }
}
