//! Ending what the output has begun and not finished. The emulator has no clock to do that itself.

use std::time::{Duration, Instant};

use crate::emulator::Emulator;

/// How long a synchronized update may hold the screen: enough for a large redraw over a slow link.
const UPDATE_TIMEOUT: Duration = Duration::from_millis(500);
/// How long the start of a hook line waits for its end, before it is shown as text.
const HOOK_TIMEOUT: Duration = Duration::from_secs(3);

/// The deadlines of the synchronized update and the hook line that are in progress.
#[derive(Default)]
pub struct Timeouts {
    update: Option<UpdateTimer>,
    hook_line: Option<HookLineTimer>,
}

#[derive(Clone, Copy)]
struct UpdateTimer {
    id: u64,
    deadline: Instant,
}

#[derive(Clone, Copy)]
struct HookLineTimer {
    /// A line that is shorter at the next tick is another line.
    length: usize,
    deadline: Instant,
}

impl Timeouts {
    pub fn deadline(&self) -> Option<Instant> {
        let update = self.update.map(|timer| timer.deadline);
        let hook_line = self.hook_line.map(|timer| timer.deadline);
        update.into_iter().chain(hook_line).min()
    }

    pub fn tick(&mut self, emulator: &mut Emulator, now: Instant) {
        self.tick_hook_line(emulator, now);
        self.tick_update(emulator, now);
    }

    fn tick_hook_line(&mut self, emulator: &mut Emulator, now: Instant) {
        let deadline = match self.hook_line {
            Some(timer) if emulator.partial_hook() >= Some(timer.length) => timer.deadline,
            _ => now + HOOK_TIMEOUT,
        };
        if deadline <= now {
            log::info!("a hook line never ended, and is shown as text");
            emulator.give_up_hook();
        }
        self.hook_line = emulator.partial_hook().map(|length| HookLineTimer { length, deadline });
    }

    fn tick_update(&mut self, emulator: &mut Emulator, now: Instant) {
        let Some(id) = emulator.update_in_progress() else {
            self.update = None;
            return;
        };
        match self.update {
            Some(timer) if timer.id == id && timer.deadline <= now => {
                log::info!("a synchronized update never ended, and is shown as it stands");
                emulator.end_update();
                self.update = None;
            }
            Some(timer) if timer.id == id => {}
            _ => self.update = Some(UpdateTimer { id, deadline: now + UPDATE_TIMEOUT }),
        }
    }
}
