//! What a program tells a user who is not watching: notifications, and how far its work has come.

use super::Terminal;
use super::outward::{Notification, Occasion, Progress};
use crate::emulator::encoding::from_base64;

/// Of those that the session has yet to take.
const MAX_NOTIFICATIONS: usize = 8;
const MAX_ID_BYTES: usize = 64;

/// A notification of OSC 99 whose last part is yet to come.
#[derive(Default)]
pub struct Draft {
    id: String,
    title: Vec<u8>,
    body: Vec<u8>,
    occasion: Occasion,
}

impl Terminal {
    /// OSC 9. ConEmu's commands start with a number, and of those only the progress counts.
    pub(super) fn notify_or_report_progress(&mut self, text: &str) {
        let (first, rest) = text.split_once(';').unwrap_or((text, ""));
        match first.parse() {
            Ok(4) => self.report_progress(rest),
            Ok(1..=12) => {}
            _ => self.notify("", text, Occasion::Always),
        }
    }

    /// OSC 777.
    pub(super) fn rxvt_notification(&mut self, text: &str) {
        if let Some(text) = text.strip_prefix("notify;") {
            let (title, body) = text.split_once(';').unwrap_or((text, ""));
            self.notify(title, body, Occasion::Always);
        }
    }

    /// OSC 99. `end` ends a reply.
    pub(super) fn kitty_notification(&mut self, text: &str, end: &str) {
        let Some((keys, payload)) = text.split_once(';') else { return };
        let value = |key| keys.split(':').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='));
        let id = value("i").unwrap_or("0");
        let kind = value("p").unwrap_or("title");
        if kind == "?" {
            // Only a number goes back, since output must not choose what is typed.
            let id = id.parse::<u64>().unwrap_or(0);
            return self
                .reply(format!("\x1b]99;i={id}:p=?;o=always,unfocused,invisible:p=title,body,?{end}"));
        }
        if matches!(kind, "close" | "alive") || id.len() > MAX_ID_BYTES {
            return;
        }
        let earlier = self.draft_notification.take().filter(|draft| draft.id == id);
        let mut draft = earlier.unwrap_or_else(|| Draft { id: id.into(), ..Draft::default() });
        match value("o") {
            Some("always") => draft.occasion = Occasion::Always,
            Some("unfocused") => draft.occasion = Occasion::Unfocused,
            Some("invisible") => draft.occasion = Occasion::Unseen,
            _ => {}
        }
        let bytes = match value("e") {
            Some("1") => from_base64(payload.as_bytes()).unwrap_or_default(),
            _ => payload.into(),
        };
        match kind {
            "title" => append(&mut draft.title, &bytes),
            "body" => append(&mut draft.body, &bytes),
            _ => {}
        }
        if value("d") == Some("0") {
            self.draft_notification = Some(draft);
        } else {
            let title = String::from_utf8_lossy(&draft.title);
            self.notify(&title, &String::from_utf8_lossy(&draft.body), draft.occasion);
        }
    }

    fn notify(&mut self, title: &str, body: &str, occasion: Occasion) {
        let notification = Notification { title: one_line(title), body: one_line(body), occasion };
        let has_text = !notification.title.is_empty() || !notification.body.is_empty();
        if has_text && self.events.notifications.len() < MAX_NOTIFICATIONS {
            self.events.notifications.push(notification);
        }
    }

    /// A failure and a pause keep the percentage, unless they have one of their own.
    fn report_progress(&mut self, text: &str) {
        let mut fields = text.split(';');
        let state = fields.next().unwrap_or_default();
        let given = fields.next().and_then(|digits| digits.parse::<u32>().ok());
        let given = given.map(|percent| percent.min(100) as u8);
        let percent = given.or(self.progress.and_then(Progress::percent)).unwrap_or(0);
        self.progress = match state {
            "" | "0" => None,
            "1" => Some(Progress::Running(given.unwrap_or(0))),
            "2" => Some(Progress::Failed(percent)),
            "3" => Some(Progress::Indeterminate),
            "4" => Some(Progress::Paused(percent)),
            _ => self.progress,
        };
    }

    pub fn progress(&self) -> Option<Progress> {
        self.progress
    }
}

fn append(text: &mut Vec<u8>, more: &[u8]) {
    text.extend(more.iter().take(Notification::MAX_BYTES - text.len()));
}

fn one_line(text: &str) -> String {
    let kept = &text[..text.floor_char_boundary(Notification::MAX_BYTES)];
    kept.replace(char::is_control, " ").trim().into()
}
