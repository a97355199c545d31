//! Noticing that a file has been saved.
//!
//! Directories are watched, not files, since editors replace a file and a link can point elsewhere.

use std::io;
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::net::UnixStream;
use std::path::{Path, PathBuf};

use rustix::event::{PollFd, PollFlags, Timespec};
use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};

pub struct Targets {
    pub files: Vec<PathBuf>,
    /// A directory in which any TOML file matters.
    pub profiles: Option<PathBuf>,
}

/// Editors save in several steps. The files are read when they have been left alone for this long.
const SETTLE: Timespec = Timespec { tv_sec: 0, tv_nsec: 40_000_000 };
/// As many as the kernel follows.
const MAX_LINKS: usize = 40;

/// The watching ends when this is dropped.
pub struct Watch {
    _alive: UnixStream,
}

struct Watcher {
    inotify: OwnedFd,
    targets: Box<dyn Fn() -> Targets + Send>,
    /// Each watch, and the name in its directory that matters. `None` is any profile.
    watches: Vec<(i32, Option<PathBuf>)>,
}

impl Watch {
    /// `saved` is called from another thread. `targets` is asked again after each change.
    pub fn start(
        targets: impl Fn() -> Targets + Send + 'static,
        saved: impl Fn() + Send + 'static,
    ) -> io::Result<Self> {
        let inotify = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
        let mut watcher = Watcher { inotify, targets: Box::new(targets), watches: Vec::new() };
        watcher.arm();
        let (alive, ended) = UnixStream::pair()?;
        std::thread::Builder::new().name("config".into()).spawn(move || watcher.run(&ended, saved))?;
        Ok(Self { _alive: alive })
    }
}

impl Watcher {
    fn run(&mut self, ended: &UnixStream, saved: impl Fn()) {
        let mut changed = false;
        loop {
            let mut fds = [PollFd::new(&self.inotify, PollFlags::IN), PollFd::new(ended, PollFlags::IN)];
            match rustix::event::poll(&mut fds, changed.then_some(&SETTLE)) {
                _ if !fds[1].revents().is_empty() => return,
                Ok(0) => {
                    changed = false;
                    self.arm();
                    saved();
                }
                _ => changed |= self.read_events(),
            }
        }
    }

    /// Returns whether any of them matters.
    fn read_events(&self) -> bool {
        let (mut buffer, mut matters) = ([MaybeUninit::uninit(); 4096], false);
        let mut events = inotify::Reader::new(&self.inotify, &mut buffer);
        while let Ok(event) = events.next() {
            let name = event.file_name().map(|name| name.to_bytes()).unwrap_or_default();
            let is_it = |wanted: &Option<PathBuf>| match wanted {
                Some(wanted) => wanted.as_os_str().as_bytes() == name,
                None => name.ends_with(b".toml"),
            };
            matters |= event
                .events()
                .intersects(ReadFlags::QUEUE_OVERFLOW | ReadFlags::DELETE_SELF | ReadFlags::MOVE_SELF)
                || self.watches.iter().any(|(watch, wanted)| *watch == event.wd() && is_it(wanted));
        }
        matters
    }

    fn arm(&mut self) {
        let old = std::mem::take(&mut self.watches);
        let Targets { files, profiles: directory } = (self.targets)();
        for path in files.into_iter().chain(directory.clone()) {
            let follow = |path: &PathBuf| Some(path.parent()?.join(path.read_link().ok()?));
            for path in std::iter::successors(std::path::absolute(path).ok(), follow).take(MAX_LINKS) {
                // Of a path that is not there yet, it is the first missing part that has to appear.
                let _ = path
                    .ancestors()
                    .zip(path.ancestors().skip(1))
                    .any(|(child, parent)| self.add(parent, child.file_name().map(PathBuf::from)));
            }
        }
        if let Some(directory) = directory {
            self.add(&directory, None);
        }
        for (watch, _) in old.iter().filter(|(watch, _)| self.watches.iter().all(|(kept, _)| kept != watch)) {
            let _ = inotify::remove_watch(&self.inotify, *watch);
        }
    }

    fn add(&mut self, directory: &Path, name: Option<PathBuf>) -> bool {
        let changes = WatchFlags::CLOSE_WRITE | WatchFlags::CREATE | WatchFlags::DELETE | WatchFlags::MOVE;
        let flags = changes | WatchFlags::DELETE_SELF | WatchFlags::MOVE_SELF | WatchFlags::ONLYDIR;
        inotify::add_watch(&self.inotify, directory, flags)
            .map(|watch| self.watches.push((watch, name)))
            .is_ok()
    }
}
