//! Colouring source files on a thread of its own, so that a slow grammar does not hold up their text.
//!
//! A line's colours depend on every line before it, and far into a file those take seconds. So the lines in
//! view are first coloured as if the file began a little above them, and are corrected when the rest has
//! caught up.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};

use super::document::Document;
use super::highlight::{Highlighter, Progress};
use crate::session::waker::Waker;

/// The thread looks for a newer request after this many lines.
const LINES_AT_ONCE: usize = 50;
/// Colours are made for this many lines past the view, so that a step seldom waits for them.
const LINES_AHEAD: usize = 100;
/// A guess starts at most this many lines above the view.
const LINES_BEHIND: usize = 150;

/// Asks for the colours of some lines.
struct ColorRequest {
    file: Arc<Document>,
    lines: Range<usize>,
}

/// The session's end of the thread that fills in [`Document::colors`]. The thread starts at first use.
pub struct ColorWorker {
    waker: Waker,
    requests: OnceCell<Sender<ColorRequest>>,
}

impl ColorWorker {
    pub fn new(waker: Waker) -> Self {
        Self { waker, requests: OnceCell::new() }
    }

    /// Asks for the colours of those `lines` that have none. The waker is called when they are there.
    pub fn request(&self, file: &Arc<Document>, lines: Range<usize>) {
        let lines = lines.start..lines.end.min(file.line_count());
        if has_colors(file, lines.clone()) {
            return;
        }
        let requests = self.requests.get_or_init(|| self.spawn());
        // Without the thread, the text stays plain.
        let _ = requests.send(ColorRequest { file: file.clone(), lines });
    }

    fn spawn(&self) -> Sender<ColorRequest> {
        let (requests, queue) = mpsc::channel();
        let waker = self.waker.clone();
        let thread = std::thread::Builder::new().name("highlight".into());
        if let Err(error) = thread.spawn(move || run(&queue, &waker)) {
            log::warn!("source will be shown without colours: {error}");
        }
        requests
    }
}

fn has_colors(file: &Document, mut lines: Range<usize>) -> bool {
    let colors = file.colors.lock();
    lines.all(|index| colors.of(index).is_some())
}

/// A file whose colouring has begun. It has no progress if its language has no grammar.
struct BegunFile {
    file: Weak<Document>,
    progress: Option<Progress>,
}

fn run(queue: &Receiver<ColorRequest>, waker: &Waker) {
    let highlighter = Highlighter::load();
    let mut begun = Vec::new();
    let mut unfinished = None;
    while let Some(request) = next_request(queue, unfinished.take()) {
        let ColorRequest { file, lines } = &request;
        let wanted = (lines.end + LINES_AHEAD).min(file.line_count());
        let done = file.colors.lock().exact.len();
        if done >= wanted {
            waker();
            continue;
        }
        // When only this thread holds the file, its view has closed.
        if Arc::strong_count(file) == 1 {
            continue;
        }
        let Some(progress) = progress_of(file, &mut begun, &highlighter) else { continue };
        if lines.start > done + LINES_BEHIND && !has_colors(file, lines.clone()) {
            guess(file, lines.clone(), &highlighter);
            waker();
        }

        let end = (done + LINES_AT_ONCE).min(wanted);
        let mut exact = Vec::new();
        for line in (done..end).filter_map(|index| file.line(index)) {
            exact.push(highlighter.next_line(progress, line));
        }
        let mut colors = file.colors.lock();
        colors.exact.extend(exact);
        colors.guessed = colors.guessed.split_off(&end);
        drop(colors);
        if end > lines.start && done < lines.end {
            waker();
        }
        if end < wanted {
            unfinished = Some(request);
        }
    }
}

/// Starts after a blank line and at the left edge, where a definition usually begins.
fn guess(file: &Document, lines: Range<usize>, highlighter: &Highlighter) {
    let Some(mut progress) = highlighter.begin(file) else { return };
    let earliest = lines.start.saturating_sub(LINES_BEHIND);
    let starts_definition = |&index: &usize| {
        file.line(index - 1).is_some_and(str::is_empty)
            && file.line(index).is_some_and(|line| line.starts_with(char::is_alphabetic))
    };
    let start = (earliest + 1..=lines.start).rfind(starts_definition).unwrap_or(earliest);
    let mut guessed = Vec::new();
    for index in start..lines.end + lines.len() {
        let Some(line) = file.line(index) else { break };
        guessed.push((index, highlighter.next_line(&mut progress, line)));
    }
    file.colors.lock().guessed.extend(guessed);
}

/// The newest request wins. Another seat that needed more lines asks again after the wake that follows.
fn next_request(queue: &Receiver<ColorRequest>, unfinished: Option<ColorRequest>) -> Option<ColorRequest> {
    let mut request = match unfinished {
        Some(request) => request,
        None => queue.recv().ok()?,
    };
    for newer in queue.try_iter() {
        request = newer;
    }
    Some(request)
}

fn progress_of<'a>(
    file: &Arc<Document>,
    begun: &'a mut Vec<BegunFile>,
    highlighter: &Highlighter,
) -> Option<&'a mut Progress> {
    begun.retain(|known| known.file.strong_count() > 0);
    let is_this_file = |known: &BegunFile| known.file.as_ptr() == Arc::as_ptr(file);
    if !begun.iter().any(is_this_file) {
        begun.push(BegunFile { file: Arc::downgrade(file), progress: highlighter.begin(file) });
    }
    begun.iter_mut().find(|known| is_this_file(known))?.progress.as_mut()
}
