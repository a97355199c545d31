//! Key names, translation tables, keymaps, and the encoding of input for the child. Pure.

mod action;
mod aliases;
mod click;
mod client_tables;
mod command;
mod defaults;
mod detail;
mod emacs;
mod encode;
mod gesture;
mod host_bytes;
mod key;
mod keysyms;
mod kitty;
mod layers;
mod mouse;
mod name;
mod nearest;
mod paste;
mod pipeline;
mod prefixes;
mod press;
mod rules;
mod session_name;
mod stand_ins;
mod tab_command;
mod table;
mod tables;
#[cfg(test)]
mod tests;
mod trace;

pub use action::Action;
pub use aliases::real_key;
pub use click::Click;
pub use client_tables::{ClientTables, LoneKey};
pub use command::{Command, CommandError, Switch};
pub use detail::{Detail, Legend, Phase};
pub use emacs::{emacs_keys, leading_escape, mask_words, respell};
pub use encode::{KeyModes, MetaEncoding, encode_key, encode_press, numbered_keys};
pub use gesture::Gesture;
pub use host_bytes::{ByteRuns, HostBytes, parse_entry_keys};
pub use key::{CustomName, Key, Mods, Symbol};
pub use kitty::{KittyFlags, KittyKey, functional_code, functional_key};
pub use layers::{Layers, SwitchError};
pub use mouse::{Button, MouseKind, encode_mouse};
pub use name::{
    KeyNameError, PREFIX, UnknownModifier, canonical, is_standard, parse_as_written, parse_keys,
    parse_modifier, spell,
};
pub use nearest::{nearest, nearest_key, nearest_or};
pub use paste::encode_paste;
pub use pipeline::{Pipeline, Step};
pub use prefixes::{spare as spare_prefix, with_prefix};
pub use press::Press;
pub use rules::{Keymap, Rule, Setup, Stage};
pub use session_name::{SessionName, SessionNameError};
pub use tab_command::{Direction, TabCommand};
pub use tables::{Binding, Tables};
pub use trace::{Trace, quote};
pub use xkeysym::Keysym;
