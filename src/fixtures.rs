//! Frames as a session draws them, for the tests of the front ends, whose own code uses nothing of `session/`.

use crate::config::Config;
use crate::emulator::Terminal;
use crate::frame::Frame;
use crate::session;

pub fn still_frame(terminal: &mut Terminal, config: &Config) -> Frame {
    session::still_frame(terminal, config)
}

/// What a client shows after each of many random splits, closes, zooms, resizes and outputs.
#[cfg(feature = "window")]
pub fn random_composites(seed: u64) -> impl Iterator<Item = crate::frame::Composite> {
    session::tests::tiling::random_composites(seed)
}
