//! The pastes and drops that windows wait for: their order, and when to give up on one.

use std::time::{Duration, Instant};

use winit::window::WindowId;

use super::Delivery;
use crate::protocol::MAX_TEXT_BYTES;

/// How long the other program may stay silent, and how long it may take in all.
struct Timeouts {
    silence: Duration,
    total: Duration,
}

const USUAL: Timeouts = Timeouts { silence: Duration::from_secs(5), total: Duration::from_secs(30) };
/// For a read that holds up a later one whose text has come.
const OVERTAKEN: Timeouts = Timeouts { silence: Duration::from_secs(1), total: Duration::from_secs(5) };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ReadId(u64);

enum Progress {
    Reading { heard_at: Instant },
    Done(Delivery),
    GivenUp,
}

struct Read {
    id: ReadId,
    window: WindowId,
    /// A paste is answered even if it fails, since the session counts the answers.
    is_paste: bool,
    began_at: Instant,
    progress: Progress,
}

/// Owns each read from its start until its delivery. A window gets its own in the order of their starts.
#[derive(Default)]
pub struct Inbox {
    reads: Vec<Read>,
    next_id: u64,
}

impl Inbox {
    pub fn begin_paste(&mut self, window: WindowId, now: Instant) -> ReadId {
        self.begin(window, true, now)
    }

    pub fn begin_drop(&mut self, window: WindowId, now: Instant) -> ReadId {
        self.begin(window, false, now)
    }

    fn begin(&mut self, window: WindowId, is_paste: bool, now: Instant) -> ReadId {
        let id = ReadId(self.next_id);
        self.next_id += 1;
        self.reads.push(Read {
            id,
            window,
            is_paste,
            began_at: now,
            progress: Progress::Reading { heard_at: now },
        });
        id
    }

    pub fn awaits(&self, id: ReadId) -> bool {
        self.reads.iter().any(|read| read.id == id && matches!(read.progress, Progress::Reading { .. }))
    }

    /// Notes that the other program has answered, or sent a part.
    pub fn heard(&mut self, id: ReadId, now: Instant) {
        self.update(id, Progress::Reading { heard_at: now });
    }

    pub fn finish(&mut self, id: ReadId, delivery: Delivery) {
        self.update(id, Progress::Done(delivery));
    }

    /// Ends a paste whose `bytes` have passed [`MAX_TEXT_BYTES`]. They are delivered all the same, so that the
    /// connection refuses them and tells the user why.
    pub fn finish_too_long(&mut self, id: ReadId, bytes: Vec<u8>) {
        debug_assert!(bytes.len() > MAX_TEXT_BYTES);
        self.finish(id, Delivery::Pasted(super::encoding::decode_utf8(bytes)));
    }

    pub fn give_up(&mut self, id: ReadId) {
        self.update(id, Progress::GivenUp);
    }

    /// News of a read that has ended is ignored.
    fn update(&mut self, id: ReadId, progress: Progress) {
        if let Some(read) = self.reads.iter_mut().find(|read| read.id == id)
            && matches!(read.progress, Progress::Reading { .. })
        {
            read.progress = progress;
        }
    }

    /// When [`Self::take_due`] has to be called.
    pub fn deadline(&self) -> Option<Instant> {
        (0..self.reads.len()).filter_map(|index| self.deadline_of(index)).min()
    }

    fn deadline_of(&self, index: usize) -> Option<Instant> {
        let read = &self.reads[index];
        let Progress::Reading { heard_at } = read.progress else { return None };
        let is_overtaken = self.reads[index..]
            .iter()
            .any(|later| later.window == read.window && matches!(later.progress, Progress::Done(_)));
        let timeouts = if is_overtaken { OVERTAKEN } else { USUAL };
        Some((heard_at + timeouts.silence).min(read.began_at + timeouts.total))
    }

    /// Gives up on the reads that are late, and returns what can be delivered.
    pub fn take_due(&mut self, now: Instant) -> Vec<(WindowId, Delivery)> {
        let mut due = Vec::new();
        for index in 0..self.reads.len() {
            if self.deadline_of(index).is_some_and(|deadline| deadline <= now) {
                log::warn!("giving up on a paste or a drop, since the other program does not hand it over");
                self.reads[index].progress = Progress::GivenUp;
                due.push((self.reads[index].window, Delivery::TimedOut));
            }
        }
        for read in std::mem::take(&mut self.reads) {
            let is_held_up = self.reads.iter().any(|earlier| earlier.window == read.window);
            match read.progress {
                Progress::Done(delivery) if !is_held_up => due.push((read.window, delivery)),
                Progress::GivenUp if !read.is_paste => {}
                Progress::GivenUp if !is_held_up => due.push((read.window, Delivery::Pasted(String::new()))),
                _ => self.reads.push(read),
            }
        }
        due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn window(number: u64) -> WindowId {
        number.into()
    }

    fn pasted(text: &str) -> Delivery {
        Delivery::Pasted(text.into())
    }

    fn seconds(count: u64) -> Duration {
        Duration::from_secs(count)
    }

    #[test]
    fn each_window_gets_its_texts_in_order_and_waits_for_no_other() {
        let now = Instant::now();
        let mut inbox = Inbox::default();
        let [first, second, other] = [1, 1, 2].map(|number| inbox.begin_paste(window(number), now));
        inbox.finish(second, pasted("second"));
        inbox.finish(other, pasted("other"));
        assert_eq!(inbox.take_due(now), [(window(2), pasted("other"))]);
        inbox.finish(first, pasted("first"));
        assert_eq!(inbox.take_due(now), [(window(1), pasted("first")), (window(1), pasted("second"))]);
        assert_eq!(inbox.deadline(), None);
    }

    #[test]
    fn silent_paste_is_answered_once_and_silent_drop_is_forgotten() {
        let start = Instant::now();
        let mut inbox = Inbox::default();
        let paste = inbox.begin_paste(window(1), start);
        inbox.begin_drop(window(1), start);
        assert_eq!(inbox.deadline(), Some(start + seconds(5)));
        assert_eq!(
            inbox.take_due(start + seconds(5)),
            [(window(1), Delivery::TimedOut), (window(1), Delivery::TimedOut), (window(1), pasted(""))]
        );
        inbox.finish(paste, pasted("late"));
        assert_eq!(inbox.take_due(start + seconds(6)), []);
        assert_eq!(inbox.deadline(), None);
    }

    #[test]
    fn trickle_is_given_up_in_the_end() {
        let start = Instant::now();
        let mut inbox = Inbox::default();
        let id = inbox.begin_paste(window(1), start);
        for second in 1..30 {
            inbox.heard(id, start + seconds(second));
            assert_eq!(inbox.take_due(start + seconds(second)), []);
        }
        assert_eq!(
            inbox.take_due(start + seconds(30)),
            [(window(1), Delivery::TimedOut), (window(1), pasted(""))]
        );
    }

    #[test]
    fn stopped_owner_does_not_hold_up_a_later_paste() {
        let start = Instant::now();
        let mut inbox = Inbox::default();
        inbox.begin_paste(window(1), start);
        let later = inbox.begin_paste(window(1), start + seconds(2));
        inbox.finish(later, pasted("later"));
        assert_eq!(
            inbox.take_due(start + seconds(2)),
            [(window(1), Delivery::TimedOut), (window(1), pasted("")), (window(1), pasted("later"))]
        );
    }
}
