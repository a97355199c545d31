//! Reading, watching and colouring source files, on threads of their own.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Weak};
use std::time::Duration;

use super::file::SourceFile;
use super::highlight::{Highlighter, Progress};
use crate::config::{Targets, Watch};
use crate::session::Waker;

/// How long a frame waits for a new file, so that stepping into it shows no empty pane first.
const FRAME_PATIENCE: Duration = Duration::from_millis(8);
/// Stepping goes back and forth between a few files, which keep their colours.
const KEPT_FILES: usize = 8;
const LINES_AT_ONCE: usize = 50;

pub type Content = Result<Arc<SourceFile>, String>;

/// With the number of the job.
type Loaded = (u64, Content);

enum Job {
    /// The first of the paths that exists. With none, nothing is open any more.
    Load(u64, Vec<PathBuf>),
    Reload,
}

pub struct Loader {
    waker: Waker,
    /// The threads start at first use. A grammar that is slow must not hold up the text, so there are two.
    reader: Option<(Sender<Job>, Receiver<Loaded>)>,
    painter: Option<Sender<(Arc<SourceFile>, usize)>>,
    latest: u64,
}

impl Loader {
    pub fn new(waker: Waker) -> Self {
        Self { waker, reader: None, painter: None, latest: 0 }
    }

    /// With `wait`, returns the content if it comes at once.
    pub fn load(&mut self, paths: Vec<PathBuf>, wait: bool) -> Option<Content> {
        if self.reader.is_none() {
            let ((jobs, queue), (results, loaded)) = (mpsc::channel(), mpsc::channel());
            let (again, waker) = (jobs.clone(), self.waker.clone());
            if let Err(error) = spawn("source", move || read_files(&queue, &again, &results, &waker)) {
                return Some(Err(error.to_string()));
            }
            self.reader = Some((jobs, loaded));
        }
        let (jobs, loaded) = self.reader.as_ref()?;
        self.latest += 1;
        jobs.send(Job::Load(self.latest, paths)).ok()?;
        let mut results =
            std::iter::from_fn(|| wait.then(|| loaded.recv_timeout(FRAME_PATIENCE).ok()).flatten());
        results.find(|(id, _)| *id == self.latest).map(|(_, content)| content)
    }

    pub fn take(&self) -> Option<Content> {
        self.reader
            .as_ref()?
            .1
            .try_iter()
            .filter(|(id, _)| *id == self.latest)
            .last()
            .map(|(_, content)| content)
    }

    pub fn close(&mut self) {
        if self.reader.is_some() {
            self.load(Vec::new(), false);
        }
    }

    /// Asks for the colours of the first `lines` lines.
    pub fn color(&mut self, file: &Arc<SourceFile>, lines: usize) {
        if self.painter.is_none() {
            let ((jobs, queue), waker) = (mpsc::channel(), self.waker.clone());
            self.painter = spawn("highlight", move || color_files(&queue, &waker)).ok().map(|()| jobs);
        }
        let _ = self.painter.as_ref().map(|painter| painter.send((file.clone(), lines)));
    }
}

impl Drop for Loader {
    /// The reader holds its own queue open, and ends when nobody takes its result.
    fn drop(&mut self) {
        if let Some((jobs, _)) = self.reader.take() {
            let _ = jobs.send(Job::Reload);
        }
    }
}

fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().name(name.into()).spawn(work).map(drop)
}

fn read_files(queue: &Receiver<Job>, again: &Sender<Job>, results: &Sender<Loaded>, waker: &Waker) {
    let (mut id, mut paths, mut kept) = (0, Vec::new(), Vec::new());
    let mut watch: Option<(Vec<PathBuf>, io::Result<Watch>)> = None;
    while let Ok(first) = queue.recv() {
        for job in [first].into_iter().chain(queue.try_iter()) {
            if let Job::Load(new_id, new_paths) = job {
                (id, paths) = (new_id, new_paths);
            }
        }
        if paths.is_empty() {
            (watch, kept) = (None, Vec::new());
        } else if watch.as_ref().is_none_or(|(watched, _)| *watched != paths) {
            let (files, again) = (paths.clone(), again.clone());
            let targets = move || Targets { files: files.clone(), profiles: None };
            watch = Some((paths.clone(), Watch::start(targets, move || drop(again.send(Job::Reload)))));
        }
        if results.send((id, read_first(&paths, &mut kept))).is_err() {
            return;
        }
        waker();
    }
}

fn read_first(paths: &[PathBuf], kept: &mut Vec<Arc<SourceFile>>) -> Content {
    let path = paths.iter().find(|path| path.exists()).or(paths.first()).ok_or("")?;
    let known = kept.iter().position(|file| file.path == *path).map(|index| kept.remove(index));
    let file =
        known.filter(|file| file.is_current()).map_or_else(|| SourceFile::read(path).map(Arc::new), Ok);
    let file = file.map_err(|error| match error.kind() {
        ErrorKind::NotFound => format!("there is no such file as {}", path.display()),
        _ => error.to_string(),
    })?;
    kept.insert(0, file.clone());
    kept.truncate(KEPT_FILES);
    Ok(file)
}

fn color_files(queue: &Receiver<(Arc<SourceFile>, usize)>, waker: &Waker) {
    let highlighter = Highlighter::load();
    let mut begun: Vec<(Weak<SourceFile>, Option<Progress>)> = Vec::new();
    let mut job = queue.recv().ok();
    while let Some((file, goal)) = queue.try_iter().last().or(job.take()).or_else(|| queue.recv().ok()) {
        begun.retain(|(file, _)| file.strong_count() > 0);
        let index =
            begun.iter().position(|(known, _)| known.as_ptr() == Arc::as_ptr(&file)).unwrap_or_else(|| {
                begun.push((Arc::downgrade(&file), highlighter.begin(&file)));
                begun.len() - 1
            });
        let done = file.colors.lock().len();
        // When only this thread holds the file, its view has closed.
        let Some(progress) = begun[index].1.as_mut().filter(|_| done < goal && Arc::strong_count(&file) > 1)
        else {
            continue;
        };
        let lines = (done..goal.min(done + LINES_AT_ONCE)).filter_map(|index| file.line(index));
        let colors: Vec<_> = lines.map(|line| highlighter.next_line(progress, line)).collect();
        file.colors.lock().extend(colors);
        if done + LINES_AT_ONCE >= goal {
            waker();
        } else {
            job = Some((file, goal));
        }
    }
}
