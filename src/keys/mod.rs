//! Key names, the default chords, and the encoding of input for the child. Pure.

mod encode;
mod key;
mod keymap;
mod mouse;
mod paste;

pub use encode::{KeyModes, MetaEncoding, encode_key};
pub use key::{Key, Mods, Symbol};
pub use keymap::{Action, Keymap};
pub use mouse::{Button, MouseKind, encode_mouse};
pub use paste::encode_paste;
pub use xkeysym::Keysym;
