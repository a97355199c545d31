//! Following keys through the pipeline to their ends.

use std::time::Instant;

use super::sheet::Sheet;
use super::{App, Seat};
use crate::keys::{self, Key, KeyModes, Stage, Step, Symbol};

impl App {
    /// Takes every step that the keys typed so far allow.
    pub(super) fn advance_keys(&mut self, seat: &mut Seat, now: Instant) {
        let modes = self.pane.key_modes(seat.num_lock);
        while seat.awaiting_paste.is_none()
            && let Some(step) = seat.pipeline.next(modes.app_keypad)
        {
            if let Step::Passed(Stage::Translate, key) = step
                && !self.pane.is_reading_password()
                && let Err(error) = seat.recorder.record(key)
            {
                self.notify(&format!("the dribble file has stopped: {error}"));
            }
            match (&mut seat.describing, step) {
                (Some(trace), step) => trace.add(&step, modes),
                (None, Step::Passed(..)) => {}
                (None, Step::Unbound(keys)) => self.unbound(&keys, modes, seat),
                (None, Step::Bound(keys, binding)) => {
                    // A chord that has nothing to do here is the program's. A sequence was meant for Keycap.
                    if !self.run(&binding.command, seat, now) && keys.len() == 1 {
                        self.unbound(&keys, modes, seat);
                    }
                }
            }
        }
        if let Some(trace) =
            seat.describing.take_if(|trace| trace.has_result() && seat.pipeline.pending().is_empty())
        {
            seat.sheet = Some(Sheet::new("What the keys do", trace.lines(&[]), self.pane.size()));
        }
    }

    fn unbound(&mut self, keys: &[Key], modes: KeyModes, seat: &mut Seat) {
        for &key in keys {
            match seat.sheet.as_mut().map(|sheet| sheet.key(key)) {
                Some(true) => drop(seat.sheet.take_if(|sheet| sheet.is_closed())),
                _ => {
                    seat.sheet = None;
                    self.send_key(key, modes, seat);
                }
            }
        }
    }

    pub(super) fn send_key(&mut self, key: Key, modes: KeyModes, seat: &mut Seat) {
        match (keys::encode_key(key, modes), key.symbol()) {
            (bytes, Symbol::Custom(_)) if bytes.is_empty() => match seat.host_bytes.get(&key) {
                Some(bytes) => self.pane.type_bytes(bytes),
                None => seat.message = Some(format!("{key} is unbound, and has no bytes of its own")),
            },
            (bytes, _) => self.pane.type_bytes(bytes.as_bytes()),
        }
    }
}
