//! Keeping a child alive after a panic in its pane.

use super::{Pane, fresh_terminal};
use crate::session::modes::LineMode;
use crate::session::source::SourceView;

impl Pane {
    /// Whether the pty's thread has panicked, and waits for [`Self::recover`].
    pub fn has_panicked(&self) -> bool {
        self.connection.has_panicked()
    }

    #[cfg(test)]
    pub fn has_recovered(&self) -> bool {
        self.has_recovered
    }

    /// Replaces all that a panic can have left half changed. The screen and the history are lost, and the pty
    /// and the child stay.
    pub fn recover(&mut self) {
        let (mut emulator, gate) = fresh_terminal(&self.config, self.size());
        let broken = self.terminal();
        emulator.set_pixels(broken.pixels());
        emulator.set_default_palette(broken.default_palette().clone());
        drop(broken);

        self.connection.replace_terminal(emulator, gate);
        self.connection.rearm_waker();
        self.news = Default::default();
        self.timeouts = Default::default();
        self.line = LineMode::new(self.config.line_mode.enabled);
        self.source = SourceView::new(&self.waker);
        self.reset_paging();
        #[cfg(test)]
        {
            self.has_recovered = true;
        }
        // The child may have exited meanwhile, and only another tick would find that.
        (self.waker)();
    }
}
