//! Keeping a flood of notifications off the desktop.

use std::time::{Duration, Instant};

/// So many may come at once.
const BURST: u32 = 4;
/// After those, one may come this often.
const INTERVAL: Duration = Duration::from_secs(5);

/// A token bucket, which needs no timer.
#[derive(Default)]
pub struct RateLimit {
    /// When a whole burst will be allowed again.
    full_at: Option<Instant>,
}

impl RateLimit {
    pub fn allows(&self, now: Instant) -> bool {
        self.full_at.is_none_or(|full_at| full_at <= now + (BURST - 1) * INTERVAL)
    }

    pub fn spend(&mut self, now: Instant) {
        self.full_at = Some(self.full_at.map_or(now, |full_at| full_at.max(now)) + INTERVAL);
    }
}
