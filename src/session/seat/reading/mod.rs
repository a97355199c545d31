//! Working out what a screen reader is to be told. A seat does none of this until its client has one.

mod changes;
mod motion;
mod passage;
mod status;

use std::time::{Duration, Instant};

use passage::Passage;
use status::Status;

use super::Seat;
use crate::emulator::{Line, Size};
use crate::keys::{Key, Keysym};
use crate::protocol::{Announcement, Edit, Position, Reading};
use crate::session::modes::{Mode, Paging};
use crate::session::pane::{Pane, PaneId, Panes};
use crate::session::tab::Tabs;
use crate::session::text::Point;
use crate::session::view::{Excerpt, Vantage};

/// Output is gathered for this long after a reading, since a reader takes a while over each.
const OUTPUT_INTERVAL: Duration = Duration::from_millis(100);
/// A program gets this long to draw its answer to a key, so that the reader hears no half of that.
const KEY_DELAY: Duration = Duration::from_millis(10);
/// After Return, line mode's line is gone until its echo comes, and would then be heard as new.
const RETURN_DELAY: Duration = Duration::from_millis(40);
/// A program's cursor that moves later than this after a key has not been moved by the user.
const MOTION_TIMEOUT: Duration = Duration::from_secs(1);

/// Whose text the reader has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Pane(PaneId),
    Popup,
}

/// The last reading, and what it was made from.
struct Told {
    subject: Subject,
    passage: Passage,
    /// This has neither edits nor announcements.
    reading: Reading,
}

/// A seat's record of what its client's screen reader has been told.
#[derive(Default)]
pub struct Reader {
    told: Option<Told>,
    /// Each screen as it was last heard. Coming back to one, as from vim or copy mode, reads only what is new.
    primary: Option<Passage>,
    alternate: Option<Passage>,
    status: Status,
    messages: Vec<String>,
    /// The last key and its time, until the text or the cursor has answered it.
    key: Option<(Key, Instant)>,
    has_unread_key: bool,
    /// No reading is made before this time.
    paused_until: Option<Instant>,
    /// Whether the pause has held a reading back, so that its end needs a tick.
    is_waiting: bool,
}

impl Reader {
    pub fn note_key(&mut self, key: Key, now: Instant) {
        // Keys that keep coming must not put the reading off for ever.
        if !self.has_unread_key {
            let delay = if key.symbol() == Keysym::Return.into() { RETURN_DELAY } else { KEY_DELAY };
            self.paused_until = Some(now + delay);
        }
        self.has_unread_key = true;
        self.key = Some((key, now));
        // A key clears the messages, so one that shows after it is new even if it is the same.
        self.messages.clear();
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.paused_until.filter(|_| self.is_waiting)
    }

    pub fn tick(&mut self, now: Instant) {
        if self.paused_until.is_some_and(|until| until <= now) {
            self.paused_until = None;
        }
    }

    fn is_paused(&mut self, now: Instant) -> bool {
        self.tick(now);
        self.is_waiting = self.paused_until.is_some();
        self.is_waiting
    }

    /// Compares a passage with its screen as that was last heard, and remembers it for the next time.
    fn edits_for(&mut self, passage: &Passage, is_comparable: bool) -> Vec<Edit> {
        if !is_comparable {
            self.primary = None;
            self.alternate = None;
        }
        let old = match passage.vantage {
            Vantage::Primary => {
                self.alternate = None;
                self.primary.replace(passage.clone())
            }
            Vantage::Alternate => {
                let old = self.alternate.replace(passage.clone());
                let is_entered = self.primary.is_some();
                old.or_else(|| is_entered.then(|| passage.emptied()))
            }
            Vantage::ScrolledBack | Vantage::OwnCursor => None,
        };
        let recalls = self.key.is_some_and(|(key, _)| motion::recalls_history(key));
        old.map(|old| changes::between(&old, passage, recalls)).unwrap_or_default()
    }
}

fn excerpt_of_popup(lines: Vec<Line>) -> Excerpt {
    let cursor = Some(Point { row: 0, col: 0 });
    Excerpt { vantage: Vantage::ScrolledBack, first: 0, lines, rows_above: 0, cursor, selected: Vec::new() }
}

impl Seat {
    pub(super) fn set_has_reader(&mut self, has_reader: bool) {
        self.reader = has_reader.then(Box::default);
    }

    /// What is new for the screen reader, if there is one and anything is.
    pub(in crate::session) fn read(&mut self, tabs: &Tabs, panes: &Panes, now: Instant) -> Option<Reading> {
        let mut reader = self.reader.take()?;
        let reading = if reader.is_paused(now) { None } else { self.read_for(&mut reader, tabs, panes, now) };
        self.reader = Some(reader);
        reading
    }

    fn read_for(&mut self, reader: &mut Reader, tabs: &Tabs, panes: &Panes, now: Instant) -> Option<Reading> {
        let pane = &panes[&self.pane()];
        let (subject, corner, size) = self.subject(tabs);
        let told = reader.told.take().filter(|told| told.subject == subject);
        // Another width wraps the rows anew, and so gives them other numbers.
        let old = told.as_ref().filter(|told| told.reading.size.cols == size.cols).map(|told| &told.passage);

        let mut passage = Passage::new(&self.excerpt(reader, pane, size, old.is_some()));
        // A reader may still be fetching the rows that scrolled past, so they stay until there is a change.
        if let Some(old) = old.filter(|old| old.looks_like(&passage)) {
            passage = old.clone();
        }
        let edits = reader.edits_for(&passage, old.is_some());
        let mut statuses = Vec::new();
        if subject == Subject::Popup {
            // The focus brings the heading with it.
            let page: String = passage.shown_rows().skip(1).map(|row| passage.row(row)).collect();
            statuses.extend((old != Some(&passage)).then_some(page));
        } else if let Some(old) = old {
            let key = reader.key.filter(|(_, at)| now < *at + MOTION_TIMEOUT).map(|(key, _)| key);
            statuses.extend(motion::describe(old, &passage, &edits, key));
        } else if let Some(told) = &told {
            statuses.extend(motion::after_rewrapping(&told.passage, &passage));
        }
        if old != Some(&passage) {
            reader.key = None;
        }
        reader.has_unread_key = false;
        statuses.extend(self.status_news(reader, pane, &passage, !edits.is_empty()));

        let mut announcements: Vec<Announcement> = statuses.into_iter().map(Announcement::Status).collect();
        let messages: Vec<String> = self.overlays.messages().map(String::from).collect();
        let unheard = messages.iter().filter(|message| !reader.messages.contains(message));
        announcements.extend(unheard.cloned().map(Announcement::Message));
        reader.messages = messages;

        let reading = Reading {
            is_other_pane: false,
            place: if subject == Subject::Popup { String::new() } else { self.spoken_place(tabs, panes) },
            corner,
            size,
            text: passage.text.clone(),
            edits: Vec::new(),
            dialog: self.overlays.dialog(),
            announcements: Vec::new(),
        };
        let is_same = told.as_ref().is_some_and(|told| told.reading == reading);
        reader.told = Some(Told { subject, passage, reading: reading.clone() });
        if is_same && edits.is_empty() && announcements.is_empty() {
            return None;
        }
        // The echo of a key may still be on its way, and must not wait behind a dialog or a message.
        if reader.key.is_none() {
            reader.paused_until = Some(now + OUTPUT_INTERVAL);
        }
        Some(Reading { is_other_pane: told.is_none(), edits, announcements, ..reading })
    }

    /// What is being read, with its corner and its size in the client.
    fn subject(&mut self, tabs: &Tabs) -> (Subject, (i32, i32), Size) {
        let tab = tabs.of(self.pane());
        if self.overlays.popup().is_some() {
            let size = self.geometry.map_or(tab.size_with_bar(), |geometry| geometry.size);
            return (Subject::Popup, (0, 0), size);
        }
        let area = tab.area_of(self.pane());
        let cropped = self.crop.in_tab(Position::default());
        let corner = (area.col as i32 - cropped.col, (area.row + tab.bar_rows()) as i32 - cropped.row);
        (Subject::Pane(self.pane()), corner, area.size)
    }

    fn excerpt(&mut self, reader: &Reader, pane: &Pane, size: Size, is_comparable: bool) -> Excerpt {
        let id = self.pane();
        if let Some(popup) = self.overlays.popup() {
            return excerpt_of_popup(popup.page(size));
        }
        if let Some(companion) = id.companion() {
            let frame = self.draw_companion(id, pane, size);
            let page = pane.source().page(companion, &self.config);
            return self.views.of_companion(id).excerpt(page, frame, size, &self.config);
        }
        let heard = reader.primary.as_ref().filter(|_| is_comparable);
        let unread = heard.and_then(|heard| heard.cursor).map(|cursor| cursor.row);
        self.views.of(pane).excerpt(pane, unread)
    }

    fn status_news(
        &mut self,
        reader: &mut Reader,
        pane: &Pane,
        text: &Passage,
        has_edits: bool,
    ) -> Vec<String> {
        let id = self.pane();
        let mut status = Status { key_prompt: self.spoken_key_prompt(pane), ..Status::default() };
        let is_searching;
        if id.companion().is_some() {
            status.mode = status::with_pauses(text.row(text.first));
            status.source = reader.status.source.clone();
            is_searching = self.views.of_companion(id).is_searching();
        } else {
            status.mode = self.spoken_mode(pane);
            status.hints = self.spoken_hints(pane);
            status.source = self.spoken_source(pane);
            is_searching = self.views.of(pane).is_searching();
            // Each page ends in the same prompt.
            if has_edits && self.views.of(pane).mode(pane) == Mode::Pager(Paging::More) {
                reader.status.mode.clear();
            }
        }
        // The count of matches keeps rising until the search is over.
        if is_searching {
            status.mode = reader.status.mode.clone();
        }
        let news = status.news(&reader.status).collect();
        reader.status = status;
        news
    }
}
