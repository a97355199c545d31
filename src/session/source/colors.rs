//! Colouring source files on a thread of its own, so that a slow grammar does not hold up their text.

use std::cell::OnceCell;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};

use super::file::SourceFile;
use super::highlight::{Highlighter, Progress};
use crate::session::waker::Waker;

/// The thread looks for a newer request after this many lines.
const LINES_AT_ONCE: usize = 50;

/// Asks for the colours of a file's first lines.
struct ColorRequest {
    file: Arc<SourceFile>,
    lines: usize,
}

/// The session's end of the thread that fills in [`SourceFile::colors`]. The thread starts at first use.
pub struct ColorWorker {
    waker: Waker,
    requests: OnceCell<Sender<ColorRequest>>,
}

impl ColorWorker {
    pub fn new(waker: Waker) -> Self {
        Self { waker, requests: OnceCell::new() }
    }

    /// Asks for the colours of the first `lines` lines. The waker is called when they are there.
    pub fn request(&self, file: &Arc<SourceFile>, lines: usize) {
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

/// A file whose colouring has begun. It has no progress if its language has no grammar.
struct BegunFile {
    file: Weak<SourceFile>,
    progress: Option<Progress>,
}

fn run(queue: &Receiver<ColorRequest>, waker: &Waker) {
    let highlighter = Highlighter::load();
    let mut begun = Vec::new();
    let mut unfinished = None;
    while let Some(request) = next_request(queue, unfinished.take()) {
        let ColorRequest { file, lines } = &request;
        let done = file.colors.lock().len();
        if done >= *lines {
            waker();
            continue;
        }
        // When only this thread holds the file, its view has closed.
        if Arc::strong_count(file) == 1 {
            continue;
        }
        let Some(progress) = progress_of(file, &mut begun, &highlighter) else { continue };

        let end = (done + LINES_AT_ONCE).min(*lines);
        let mut colors = Vec::new();
        for line in (done..end).filter_map(|index| file.line(index)) {
            colors.push(highlighter.next_line(progress, line));
        }
        file.colors.lock().extend(colors);
        if end == *lines {
            waker();
        } else {
            unfinished = Some(request);
        }
    }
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
    file: &Arc<SourceFile>,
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
