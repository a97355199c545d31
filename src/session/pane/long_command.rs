//! Noticing that a command which has run for long has ended.

use std::time::{Duration, Instant};

use crate::emulator::{Notification, Occasion, ShellCommand};

/// The command that a pane's shell is running. It sets one timer for each command.
#[derive(Default)]
pub struct LongCommand {
    running: Option<Running>,
}

struct Running {
    number: u64,
    started: Instant,
    /// When it will count as long, until it does.
    long_at: Option<Instant>,
    /// The program that had the foreground then.
    name: Option<String>,
}

impl LongCommand {
    /// Returns a notification if a command has ended after at least `threshold`, unless that is zero.
    pub fn tick(
        &mut self,
        command: ShellCommand,
        threshold: Duration,
        look_up_name: impl FnOnce() -> Option<String>,
        now: Instant,
    ) -> Option<Notification> {
        let ended = self.running.take_if(|running| running.number != command.number || !command.is_running);
        if command.is_running && !threshold.is_zero() {
            let running = self.running.get_or_insert(Running {
                number: command.number,
                started: now,
                long_at: Some(now + threshold),
                name: None,
            });
            if running.long_at.take_if(|long_at| *long_at <= now).is_some() {
                running.name = look_up_name();
            }
        }
        let ended = ended.filter(|ended| ended.long_at.is_none_or(|long_at| long_at <= now))?;
        let name = ended.name.as_deref().unwrap_or("A command");
        let title = match command.status {
            Some(0) | None => format!("{name} has finished"),
            Some(status) => format!("{name} has failed with status {status}"),
        };
        let body = format!("It ran for {}.", spell(now - ended.started));
        Some(Notification { title, body, occasion: Occasion::Unseen })
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.running.as_ref()?.long_at
    }
}

fn spell(duration: Duration) -> String {
    match duration.as_secs() {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds / 60 % 60),
    }
}
