//! Modifiers as the bits of an xkb mask, and what a modifier key does to them.

use crate::keys::{Keysym, Mods};

/// X's eight real modifiers come first in every keymap, in this order.
pub const SHIFT: u32 = 1;
pub const LOCK: u32 = 1 << 1;
const CONTROL: u32 = 1 << 2;
const MOD1: u32 = 1 << 3;
pub const MOD2: u32 = 1 << 4;
const MOD3: u32 = 1 << 5;
const MOD4: u32 = 1 << 6;
pub const MOD5: u32 = 1 << 7;
pub const REAL_MODIFIERS: u32 = 0xff;
/// The stock keymap has no bit for Hyper alone, so a key that became Hyper sets this one, which xkb never sees.
pub const HYPER: u32 = 1 << 8;

pub const CHORD_MODIFIERS: [(u32, Mods); 5] = [
    (SHIFT, Mods::SHIFT),
    (CONTROL, Mods::CTRL),
    (MOD1, Mods::META),
    (MOD4, Mods::SUPER),
    (HYPER, Mods::HYPER),
];

pub fn modifiers_in(mask: u32) -> Mods {
    CHORD_MODIFIERS.iter().filter(|(bit, _)| mask & bit != 0).map(|(_, modifier)| *modifier).collect()
}

pub fn mask_of(mods: Mods) -> u32 {
    CHORD_MODIFIERS.iter().filter(|(_, modifier)| mods.contains(*modifier)).map(|(bit, _)| bit).sum()
}

/// What pressing a key does to the mask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    /// The bits that are set while the key is down.
    pub holds: u32,
    /// The locks that it switches on or off.
    pub toggles: u32,
}

impl Effect {
    /// What a key with this keysym does in the stock keymaps. The user's keymap need not have such a key.
    pub fn of_keysym(keysym: Keysym) -> Self {
        let holding = |holds| Self { holds, toggles: 0 };
        let toggling = |toggles| Self { holds: 0, toggles };
        match keysym {
            Keysym::Shift_L | Keysym::Shift_R => holding(SHIFT),
            Keysym::Control_L | Keysym::Control_R => holding(CONTROL),
            Keysym::Alt_L | Keysym::Alt_R | Keysym::Meta_L | Keysym::Meta_R => holding(MOD1),
            Keysym::Super_L | Keysym::Super_R => holding(MOD4),
            Keysym::Hyper_L | Keysym::Hyper_R => holding(HYPER),
            Keysym::ISO_Level3_Shift | Keysym::Mode_switch => holding(MOD5),
            Keysym::ISO_Level5_Shift => holding(MOD3),
            Keysym::Caps_Lock => toggling(LOCK),
            Keysym::Shift_Lock => toggling(SHIFT),
            Keysym::Num_Lock => toggling(MOD2),
            Keysym::ISO_Level3_Lock => toggling(MOD5),
            _ => Self::default(),
        }
    }
}
