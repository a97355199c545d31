//! Waiting a moment for the rest of a redraw.
//!
//! The pty hands a screenful over in many reads. A frame that was composed between them would show half of it,
//! and would hold up the frame that shows it all.

use std::time::{Duration, Instant};

/// A redraw is over when no output has come for this long.
const QUIET: Duration = Duration::from_micros(500);
const MAX_WAIT: Duration = Duration::from_millis(5);
/// This much output after a key is only its echo, and is shown at once.
const MAX_ECHO_BYTES: usize = 64;
/// With this much output waiting for its frame, no pause is to be expected unless a key brings one.
const MIN_FLOOD_BYTES: usize = 64 << 10;
/// A key may stop a flood. This is long enough for its program to end, and for a shell to answer.
const TIME_TO_STOP: Duration = Duration::from_millis(3);

/// Holds a tick and its frames back while output keeps coming.
#[derive(Default)]
pub struct RedrawWait(Option<Waiting>);

#[derive(Clone, Copy)]
struct Waiting {
    began: Instant,
    until: Instant,
    /// How much output there was at the last look.
    bytes: usize,
}

impl RedrawWait {
    /// Whether a tick that is due has to wait. `bytes` is how much output has come since the last one.
    pub fn holds(&mut self, bytes: usize, follows_key: bool, now: Instant) -> bool {
        self.0 = match self.0 {
            None => {
                first_wait(bytes, follows_key).map(|time| Waiting { began: now, until: now + time, bytes })
            }
            Some(waiting) if now < waiting.until => Some(waiting),
            Some(waiting) if bytes <= waiting.bytes || waiting.began + MAX_WAIT <= now => None,
            Some(waiting) => Some(Waiting { began: waiting.began, until: now + QUIET, bytes }),
        };
        self.is_waiting()
    }

    pub fn is_waiting(&self) -> bool {
        self.0.is_some()
    }

    /// When to ask again, during a wait.
    pub fn deadline(&self) -> Option<Instant> {
        self.0.map(|waiting| waiting.until)
    }
}

fn first_wait(bytes: usize, follows_key: bool) -> Option<Duration> {
    match bytes {
        0 => None,
        1..=MAX_ECHO_BYTES if follows_key => None,
        MIN_FLOOD_BYTES.. => follows_key.then_some(TIME_TO_STOP),
        _ => Some(QUIET),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How long a tick waits, if the output has grown to each of `counts` at one look after another.
    fn wait_for(counts: impl IntoIterator<Item = usize>, follows_key: bool) -> Duration {
        let start = Instant::now();
        let mut now = start;
        let mut wait = RedrawWait::default();
        for bytes in counts {
            if !wait.holds(bytes, follows_key, now) {
                assert_eq!(wait.deadline(), None);
                return now - start;
            }
            assert!(wait.holds(bytes, follows_key, now + QUIET / 2), "an early look ended the wait");
            now = wait.deadline().unwrap();
        }
        panic!("the wait has not ended");
    }

    #[test]
    fn echo_and_a_tick_without_output_do_not_wait() {
        assert_eq!(wait_for([1], true), Duration::ZERO);
        assert_eq!(wait_for([0], true), Duration::ZERO);
        assert_eq!(wait_for([0], false), Duration::ZERO);
    }

    #[test]
    fn redraw_is_awaited_until_it_pauses() {
        assert_eq!(wait_for([7, 7], false), QUIET);
        assert_eq!(wait_for([7, 4000, 100_000, 100_000], false), 3 * QUIET);
        assert_eq!(wait_for([4000, 9000, 9000], true), 2 * QUIET);
    }

    #[test]
    fn output_that_never_pauses_is_still_shown() {
        assert_eq!(wait_for(1..1000, false), MAX_WAIT);
        assert_eq!(wait_for([1 << 20], false), Duration::ZERO);
    }

    #[test]
    fn flood_is_given_a_moment_to_stop_after_a_key() {
        assert_eq!(wait_for([1 << 20, 2 << 20, 2 << 20], true), TIME_TO_STOP + QUIET);
        assert_eq!(wait_for(1 << 20..2 << 20, true), MAX_WAIT);
    }
}
