//! When to draw: an echo at once, a flood no faster than is useful.

use std::time::{Duration, Instant};

/// After a look that found nothing, the pause is this many times what the look cost.
const PAUSE_AFTER_SKIP: u32 = 8;
/// Output this soon after a key is taken for its echo.
const ECHO_WINDOW: Duration = Duration::from_millis(100);
/// This many frames after a key need not wait: one that was on its way, the echo, and the program's answer.
const FRAMES_FOR_A_KEY: u8 = 3;

/// Decides when to look for changes next, from what the last frame cost. A client looks by asking for a frame,
/// and a server by ticking its session.
pub struct Pacer {
    refresh: Duration,
    /// Whether something may have changed since the last look.
    wanted: bool,
    /// When the last look was due. The next is counted from there, so that delays do not add up.
    beat: Instant,
    earliest: Instant,
    echo_until: Option<Instant>,
    /// How many more frames may be taken for the echo.
    echo_frames: u8,
}

impl Pacer {
    pub fn new(now: Instant) -> Self {
        Self {
            refresh: Duration::from_micros(16_667),
            wanted: true,
            beat: now,
            earliest: now,
            echo_until: None,
            echo_frames: 0,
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
        self.expect_echo(now);
        self.echo_frames = FRAMES_FOR_A_KEY;
    }

    /// What is wanted in the next moments need not wait, until it has made one frame. A server gets no more, since
    /// it would spend the others on looks at a hidden flood.
    pub fn expect_echo(&mut self, now: Instant) {
        self.echo_until = Some(now + ECHO_WINDOW);
        self.echo_frames = 1;
    }

    pub fn expects_echo(&self, now: Instant) -> bool {
        self.echo_frames > 0 && self.echo_until.is_some_and(|until| now < until)
    }

    /// Lifts the pause after the last look.
    pub fn allow(&mut self, now: Instant) {
        self.earliest = self.earliest.min(now);
    }

    /// When to look for changes next, or `None` if nothing has happened.
    pub fn due(&self, now: Instant) -> Option<Instant> {
        self.wanted.then_some(if self.expects_echo(now) { now } else { self.earliest })
    }

    /// Notes a look for changes. This also paces a hidden window, which looks but never draws.
    pub fn looked(&mut self, now: Instant) {
        self.wanted = false;
        let next_beat = self.beat + self.refresh;
        let keeps_beat = (next_beat..next_beat + self.refresh).contains(&now);
        self.beat = if keeps_beat { next_beat } else { now };
        self.earliest = self.earliest.max(self.beat + self.refresh);
    }

    /// Nothing had changed, so what comes next waits only enough to keep such looks cheap.
    pub fn skipped(&mut self, began: Instant, ended: Instant) {
        let pause = ((ended - began) * PAUSE_AFTER_SKIP).max(Duration::from_millis(1));
        self.earliest = self.earliest.min(began + pause);
    }

    /// Looks keep the display's beat. A frame that came late, or was costly, puts the next one off.
    pub fn drew(&mut self, began: Instant, ended: Instant) {
        let cost = ended - began;
        // Frames that cannot keep the beat would leave the child and the parser no time at all.
        let rest = cost.saturating_sub(self.refresh) / 2;
        self.earliest = (self.beat + self.refresh).max(began + self.refresh / 2).max(ended + rest);
        self.echo_frames = self.echo_frames.saturating_sub(1);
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
    fn flood_waits_for_the_refresh_and_longer_only_when_frames_cannot_keep_it() {
        for (cost, gap) in [(1, 10), (5, 10), (10, 10), (12, 13), (100, 145)] {
            let (mut pacer, start) = after_frame(cost * MS);
            pacer.want();
            assert_eq!(pacer.due(start + cost * MS), Some(start + gap * MS));
        }
    }

    #[test]
    fn flood_keeps_the_beat_though_timers_and_frames_are_late() {
        let (mut pacer, start) = after_frame(MS);
        for frame in 1..=100 {
            pacer.want();
            let due = pacer.due(start).unwrap();
            assert_eq!(due, start + frame * 10 * MS);
            pacer.looked(due + MS);
            pacer.drew(due + 3 * MS, due + 9 * MS);
        }
    }

    #[test]
    fn one_slow_frame_does_not_move_the_beat() {
        let (mut pacer, start) = after_frame(14 * MS);
        pacer.looked(start + 16 * MS);
        pacer.drew(start + 16 * MS, start + 17 * MS);
        pacer.looked(start + 21 * MS);
        pacer.drew(start + 21 * MS, start + 22 * MS);
        pacer.want();
        assert_eq!(pacer.due(start + 22 * MS), Some(start + 30 * MS));
    }

    #[test]
    fn frames_that_were_missed_are_not_made_up_for() {
        let (mut pacer, start) = after_frame(MS);
        pacer.looked(start + 500 * MS);
        pacer.want();
        assert_eq!(pacer.due(start + 500 * MS), Some(start + 510 * MS));
        // The look was answered only when output came, long after.
        pacer.drew(start + 900 * MS, start + 901 * MS);
        assert_eq!(pacer.due(start + 901 * MS), Some(start + 905 * MS));
    }

    #[test]
    fn server_is_paced_again_once_it_has_sent_the_echo() {
        let (mut pacer, start) = after_frame(MS);
        pacer.expect_echo(start + 2 * MS);
        pacer.want();
        assert_eq!(pacer.due(start + 2 * MS), Some(start + 2 * MS));
        pacer.looked(start + 2 * MS);
        pacer.drew(start + 2 * MS, start + 3 * MS);
        pacer.want();
        assert_eq!(pacer.due(start + 3 * MS), Some(start + 12 * MS));
    }

    #[test]
    fn first_frames_after_a_key_are_drawn_at_once() {
        let (mut pacer, start) = after_frame(MS);
        pacer.key_pressed(start + 2 * MS);
        for now in [2, 3, 4].map(|time| start + time * MS) {
            assert_eq!(pacer.due(now), Some(now));
            pacer.looked(now);
            pacer.drew(now, now + MS);
            pacer.want();
        }
        assert_eq!(pacer.due(start + 5 * MS), Some(start + 14 * MS));
    }
}
