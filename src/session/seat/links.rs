//! Numbering the links that a tty shows, so that it can pass them on to its host.

use std::collections::BTreeMap;

use crate::emulator::Tag;
use crate::frame::Frame;
use crate::protocol::Screen;
use crate::session::pane::Pane;

/// Each pane numbers its own links, and a host sees all panes as one. A link keeps its number here for as long
/// as it stays in sight, so that its text is not painted again.
#[derive(Default)]
pub struct LinkNumbers {
    shown: BTreeMap<String, Tag>,
    shown_before: BTreeMap<String, Tag>,
    count: usize,
}

impl LinkNumbers {
    pub fn begin_frame(&mut self) {
        self.shown_before = std::mem::take(&mut self.shown);
    }

    /// Replaces the pane's tags in a frame of it.
    pub fn renumber(&mut self, pane: &Pane, frame: &mut Frame) {
        for line in &mut frame.lines {
            let runs = line.cells.chunk_by_mut(|left, right| left.style.tag() == right.style.tag());
            for run in runs.filter(|run| run[0].style.tag() != Tag::NONE) {
                let tag = pane.terminal().link(run[0].style).map_or(Tag::NONE, |url| self.number(url));
                for cell in run {
                    cell.style = cell.style.with_tag(tag);
                }
            }
        }
    }

    fn number(&mut self, url: &str) -> Tag {
        if let Some(&tag) = self.shown.get(url) {
            return tag;
        }
        if self.shown.len() >= Screen::MAX_LINKS {
            return Tag::NONE;
        }
        let tag = self.shown_before.get(url).copied().unwrap_or_else(|| self.unused_tag());
        self.shown.insert(url.into(), tag);
        tag
    }

    /// The numbers go round, and a link may have been in sight all that time.
    fn unused_tag(&mut self) -> Tag {
        loop {
            self.count += 1;
            let tag = Tag::link(self.count);
            if self.shown.values().chain(self.shown_before.values()).all(|&used| used != tag) {
                return tag;
            }
        }
    }

    pub fn urls(&self) -> BTreeMap<Tag, String> {
        self.shown.iter().map(|(url, &tag)| (tag, url.clone())).collect()
    }
}
