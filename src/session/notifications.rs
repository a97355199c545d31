//! Passing a pane's notifications on to the user's desktop.

use std::time::Instant;

use super::Session;
use super::pane::PaneId;
use crate::emulator::{Notification, Occasion};
use crate::protocol;

impl Session {
    /// Only the leader's client shows one, since two clients may share a desktop.
    pub(super) fn pass_on_notification(&mut self, id: PaneId, notification: Notification, now: Instant) {
        let Some(leader) = self.leader else { return };
        let mut focused = self.seats.values().filter(|seat| seat.has_focus());
        let is_needless = match notification.occasion {
            Occasion::Always => false,
            Occasion::Unfocused => focused.any(|seat| seat.pane().terminal() == id),
            Occasion::Unseen => {
                focused.any(|seat| self.tabs.of(seat.pane()).shown_panes().any(|(shown, _)| shown == id))
            }
        };
        if is_needless || !self.seat(leader).can_notify(now) {
            return;
        }
        let Notification { mut title, body, .. } = notification;
        if title.is_empty() {
            title = self.panes[&id].jobs().program_name().unwrap_or("Keycap".into());
        }
        // A program can give itself any name.
        let title = title.replace(char::is_control, " ");
        self.seat_mut(leader).notify_desktop(protocol::Notification { title, body }, now);
    }
}
