//! The real binary on real display servers, with real key presses and real pixels. One test binary,
//! since each costs a link. `scripts/test` installs the programs that these need.

mod attaching;
mod bindings;
mod cli;
mod debugging;
mod descriptions;
mod desktop;
mod explain;
mod images;
mod installing;
mod key_commands;
mod keyboard;
mod lifetime;
mod line_mode;
mod logging;
mod modes;
mod modifiers;
mod mouse;
mod nested;
mod oracle;
mod pager;
mod programs;
mod protocols;
mod rendering;
mod scripting;
mod session_faults;
mod sessions;
mod shells;
mod structure;
mod support;
mod survival;
mod tables;
mod tty;
mod upgrading;
mod wayland;
