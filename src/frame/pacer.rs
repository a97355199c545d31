//! When to draw: an echo at once, a flood no faster than is useful.

use std::time::{Duration, Instant};

/// A flood's frames may take this share of the time, so that the parser gets the rest.
const COST_SHARE: u32 = 4;
/// However costly frames are, a flood still moves about 30 times a second if they allow it.
const SLOWEST: Duration = Duration::from_millis(32);
/// Output this soon after a key is taken for its echo.
const ECHO_WINDOW: Duration = Duration::from_millis(100);

/// Decides when to look for changes next, from what the last frame cost. A client looks by asking for a frame,
/// and a server by ticking its session.
pub struct Pacer {
    refresh: Duration,
    /// Whether something may have changed since the last look.
    wanted: bool,
    earliest: Instant,
    echo_until: Option<Instant>,
    /// Whether the next frame may have been on its way before the key, and so does not end the wait for the
    /// echo.
    may_draw_stale: bool,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            refresh: Duration::from_micros(16_667),
            wanted: true,
            earliest: now,
            echo_until: None,
            may_draw_stale: false,
        }
    }

    #[cfg(any(test, feature = "window"))]
    pub fn set_refresh_rate(&mut self, millihertz: Option<u32>) {
        let Some(millihertz) = millihertz.filter(|rate| (20_000..=1_000_000).contains(rate)) else { return };
        let refresh = Duration::from_secs(1000) / millihertz;
        if self.refresh != refresh {
            log::debug!("frames are paced for {:.0} Hz", f64::from(millihertz) / 1000.0);
            self.refresh = refresh;
        }
    }

    pub fn want(&mut self) {
        self.wanted = true;
    }

    pub fn key_pressed(&mut self, now: Instant) {
        self.wanted = true;
        self.may_draw_stale = true;
        self.expect_echo(now);
    }

    /// What is wanted in the next moments need not wait.
    pub fn expect_echo(&mut self, now: Instant) {
        self.echo_until = Some(now + ECHO_WINDOW);
    }

    /// Lifts the pause after the last look.
    pub fn allow(&mut self, now: Instant) {
        self.earliest = self.earliest.min(now);
    }

    /// When to look for changes next, or `None` if nothing has happened.
    pub fn due(&self, now: Instant) -> Option<Instant> {
        let echo = self.echo_until.is_some_and(|until| now < until);
        self.wanted.then_some(if echo { now } else { self.earliest })
    }

    /// Notes a look for changes. This also paces a hidden window, which looks but never draws.
    pub fn looked(&mut self, now: Instant) {
        self.wanted = false;
        self.earliest = self.earliest.max(now + self.refresh);
    }

    /// Nothing had changed, so what comes next waits only enough to keep such looks cheap.
    pub fn skipped(&mut self, began: Instant, ended: Instant) {
        let pause = ((ended - began) * 2 * COST_SHARE).max(Duration::from_millis(1));
        self.earliest = self.earliest.min(began + pause);
    }

    pub fn drew(&mut self, began: Instant, ended: Instant) {
        let cost = ended - began;
        self.earliest = began + (cost * COST_SHARE).min(SLOWEST).max(self.refresh).max(cost + cost / 2);
        if !self.may_draw_stale {
            self.echo_until = None;
        }
        self.may_draw_stale = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MS: Duration = Duration::from_millis(1);

    fn after_frame(cost: Duration) -> (Pacer, Instant) {
        let start = Instant::now();
        let mut pacer = Pacer::new(start);
        pacer.set_refresh_rate(Some(100_000));
        pacer.looked(start);
        pacer.drew(start, start + cost);
        (pacer, start)
    }

    #[test]
    fn nothing_is_due_when_idle() {
        let (pacer, start) = after_frame(MS);
        assert_eq!(pacer.due(start + 2 * MS), None);
    }

    #[test]
    fn flood_waits_for_the_refresh_and_longer_when_frames_are_costly() {
        for (cost, gap) in [(1, 10), (5, 20), (12, 32), (100, 150)] {
            let (mut pacer, start) = after_frame(cost * MS);
            pacer.want();
            assert_eq!(pacer.due(start + cost * MS), Some(start + gap * MS));
        }
    }

    #[test]
    fn echo_is_drawn_at_once_even_after_a_frame_that_was_on_its_way() {
        let (mut pacer, start) = after_frame(MS);
        pacer.key_pressed(start + 2 * MS);
        pacer.looked(start + 2 * MS);
        pacer.want();
        assert_eq!(pacer.due(start + 3 * MS), Some(start + 3 * MS));
        pacer.drew(start + 3 * MS, start + 4 * MS);
        assert_eq!(pacer.due(start + 4 * MS), Some(start + 4 * MS));
        pacer.drew(start + 4 * MS, start + 5 * MS);
        assert_eq!(pacer.due(start + 5 * MS), Some(start + 14 * MS));
    }
}
