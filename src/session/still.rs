//! A terminal's screen as a frame, with no app around it.

use super::Surface;
use super::overlay::Theme;
use super::view::{self, View};
use crate::config::{Config, Scheme};
use crate::emulator::Terminal;
use crate::frame::Frame;

pub fn still_frame(terminal: &mut Terminal, config: &Config) -> Frame {
    let mut frame = Frame::default();
    View::default().draw(
        terminal,
        config,
        &Theme::new(&config.theme(Scheme::Dark), Surface::Window),
        &mut frame,
    );
    view::spread_large_rows(&mut frame);
    frame
}
