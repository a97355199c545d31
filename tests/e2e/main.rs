//! The real binary on real display servers, with real key presses and real pixels. One test binary,
//! since each costs a link. `scripts/test` installs the programs that these need.

mod cli;
mod keyboard;
mod lifetime;
mod mouse;
mod oracle;
mod programs;
mod rendering;
mod support;
mod survival;
mod wayland;
