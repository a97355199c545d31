//! Reading and watching source files, on a thread of its own.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use super::document::Document;
use super::file::{SourceError, SourceFile};
use crate::config::{Targets, Watch};
use crate::session::waker::Waker;

/// How long a frame waits for a new file, so that stepping into it shows no empty view first.
const FRAME_TIMEOUT: Duration = Duration::from_millis(8);
/// Stepping goes back and forth between a few files, which keep their colours.
const CACHED_FILES: usize = 8;

pub type LoadResult = Result<Arc<Document>, SourceError>;

enum LoadRequest {
    /// Read the first of the paths that exists. No paths means that nothing is open any more.
    Load { id: u64, paths: Vec<PathBuf> },
    /// Read the same file again.
    Reload,
}

struct LoadReply {
    id: u64,
    result: LoadResult,
}

/// The session's end of the thread that reads source files. The thread starts at first use.
pub struct Loader {
    waker: Waker,
    channels: Option<Channels>,
    /// Replies to any request but the latest are dropped.
    latest_id: u64,
}

struct Channels {
    requests: Sender<LoadRequest>,
    replies: Receiver<LoadReply>,
}

impl Loader {
    pub fn new(waker: Waker) -> Self {
        Self { waker, channels: None, latest_id: 0 }
    }

    /// Asks for the first of the paths that exists, now and whenever it changes.
    pub fn request(&mut self, paths: Vec<PathBuf>) -> Result<(), SourceError> {
        if self.channels.is_none() {
            self.channels = Some(FileReader::spawn(self.waker.clone())?);
        }
        self.send(paths);
        Ok(())
    }

    /// Lets go of the files and stops watching them.
    pub fn close(&mut self) {
        self.send(Vec::new());
    }

    fn send(&mut self, paths: Vec<PathBuf>) {
        if let Some(channels) = &self.channels {
            self.latest_id += 1;
            // The thread lasts as long as its replies are taken.
            let _ = channels.requests.send(LoadRequest::Load { id: self.latest_id, paths });
        }
    }

    /// Returns the result if it comes in time for the next frame.
    pub fn wait_briefly(&self) -> Option<LoadResult> {
        let replies = &self.channels.as_ref()?.replies;
        loop {
            let reply = replies.recv_timeout(FRAME_TIMEOUT).ok()?;
            if reply.id == self.latest_id {
                return Some(reply.result);
            }
        }
    }

    /// Returns the newest result, if one has come.
    pub fn take_result(&self) -> Option<LoadResult> {
        let replies = self.channels.as_ref()?.replies.try_iter();
        let newest = replies.filter(|reply| reply.id == self.latest_id).last()?;
        Some(newest.result)
    }
}

impl Drop for Loader {
    /// The thread holds its own queue open, and ends when nobody takes a reply. So it is given one to send.
    fn drop(&mut self) {
        if let Some(Channels { requests, replies }) = self.channels.take() {
            drop(replies);
            let _ = requests.send(LoadRequest::Reload);
        }
    }
}

/// The thread's own state: what is asked for, the watch on it, and the files that were read last.
struct FileReader {
    id: u64,
    paths: Vec<PathBuf>,
    watch: Option<Watch>,
    watched_paths: Vec<PathBuf>,
    /// The most recently used file comes first.
    cache: Vec<SourceFile>,
    /// The watch asks for a reload through this.
    own_queue: Sender<LoadRequest>,
}

impl FileReader {
    fn spawn(waker: Waker) -> io::Result<Channels> {
        let (requests, queue) = mpsc::channel();
        let (reply_sender, replies) = mpsc::channel();
        let reader = Self {
            id: 0,
            paths: Vec::new(),
            watch: None,
            watched_paths: Vec::new(),
            cache: Vec::new(),
            own_queue: requests.clone(),
        };
        std::thread::Builder::new()
            .name("source".into())
            .spawn(move || reader.run(&queue, &reply_sender, &waker))?;
        Ok(Channels { requests, replies })
    }

    fn run(mut self, queue: &Receiver<LoadRequest>, replies: &Sender<LoadReply>, waker: &Waker) {
        while let Ok(first) = queue.recv() {
            for request in std::iter::once(first).chain(queue.try_iter()) {
                if let LoadRequest::Load { id, paths } = request {
                    self.id = id;
                    self.paths = paths;
                }
            }
            self.update_watch();
            let result = self.read();
            if replies.send(LoadReply { id: self.id, result }).is_err() {
                return;
            }
            waker();
        }
    }

    fn update_watch(&mut self) {
        if self.paths == self.watched_paths {
            return;
        }
        self.watched_paths = self.paths.clone();
        if self.paths.is_empty() {
            self.watch = None;
            self.cache.clear();
            return;
        }
        let files = self.paths.clone();
        let queue = self.own_queue.clone();
        let targets = move || Targets { files: files.clone(), profiles: None };
        let reload = move || {
            let _ = queue.send(LoadRequest::Reload);
        };
        self.watch = match Watch::start(targets, reload) {
            Ok(watch) => Some(watch),
            Err(error) => {
                log::warn!("the source view will not follow changes to its file: {error}");
                None
            }
        };
    }

    fn read(&mut self) -> LoadResult {
        let path = self.paths.iter().find(|path| path.exists()).or(self.paths.first());
        let path = path.ok_or(SourceError::NoPath)?;
        let index = self.cache.iter().position(|file| file.document.path == *path);
        let cached = index.map(|index| self.cache.remove(index));
        let file = match cached {
            Some(file) if file.is_current() => file,
            _ => SourceFile::read(path)?,
        };
        self.cache.insert(0, file.clone());
        self.cache.truncate(CACHED_FILES);
        Ok(file.document)
    }
}
