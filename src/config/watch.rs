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

/// The paths in which a [`Watch`] looks for changes. They need not exist yet.
pub struct Targets {
    pub files: Vec<PathBuf>,
    /// A directory in which any TOML file matters.
    pub profiles: Option<PathBuf>,
}

/// Editors save in several steps, so a save is reported once the files have been left alone for this long.
const DEBOUNCE_DELAY: Timespec = Timespec { tv_sec: 0, tv_nsec: 40_000_000 };
/// The kernel follows this many symbolic links.
const MAX_LINKS: usize = 40;
/// The thread reads the files to find its targets. TOML's parser limits dotted names and inline tables each by
/// itself, so together they nest thousands deep, which takes a stack like the main thread's to drop.
const STACK_SIZE: usize = 8 << 20;

/// The handle of a thread that watches files. Dropping it ends the thread.
pub struct Watch {
    /// The thread polls the other end of this socket, and so learns when this end closes.
    _alive: UnixStream,
}

/// The state of the watching thread. It owns the inotify descriptor and the watches on it.
struct WatchThread {
    inotify: OwnedFd,
    targets: Box<dyn Fn() -> Targets + Send>,
    watches: Vec<DirectoryWatch>,
}

/// One name that matters in a watched directory. Several of these can share a descriptor.
struct DirectoryWatch {
    descriptor: i32,
    /// `None` stands for every TOML file.
    name: Option<PathBuf>,
}

impl DirectoryWatch {
    fn matches(&self, descriptor: i32, name: &[u8]) -> bool {
        let is_wanted = match &self.name {
            Some(wanted) => wanted.as_os_str().as_bytes() == name,
            None => name.ends_with(b".toml"),
        };
        self.descriptor == descriptor && is_wanted
    }
}

impl Watch {
    /// `saved` is called from another thread. `targets` is asked again after each change.
    pub fn start(
        targets: impl Fn() -> Targets + Send + 'static,
        saved: impl Fn() + Send + 'static,
    ) -> io::Result<Self> {
        let inotify = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
        let mut thread = WatchThread { inotify, targets: Box::new(targets), watches: Vec::new() };
        thread.renew_watches();
        let (alive, ended) = UnixStream::pair()?;
        let builder = std::thread::Builder::new().name("config".into()).stack_size(STACK_SIZE);
        builder.spawn(move || thread.run(&ended, saved))?;
        Ok(Self { _alive: alive })
    }
}

impl WatchThread {
    fn run(&mut self, ended: &UnixStream, saved: impl Fn()) {
        let mut changed = false;
        loop {
            let mut fds = [PollFd::new(&self.inotify, PollFlags::IN), PollFd::new(ended, PollFlags::IN)];
            let ready = rustix::event::poll(&mut fds, changed.then_some(&DEBOUNCE_DELAY));
            let [_, ended_fd] = &fds;
            if !ended_fd.revents().is_empty() {
                return;
            }
            let timed_out = ready == Ok(0);
            if timed_out {
                changed = false;
                self.renew_watches();
                saved();
            } else {
                changed |= self.read_events();
            }
        }
    }

    /// Reads all the events that are waiting, and returns whether any of them matters.
    fn read_events(&self) -> bool {
        // After one of these, any file may have changed unseen.
        let lost_track = ReadFlags::QUEUE_OVERFLOW | ReadFlags::DELETE_SELF | ReadFlags::MOVE_SELF;
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let mut events = inotify::Reader::new(&self.inotify, &mut buffer);
        let mut matters = false;
        while let Ok(event) = events.next() {
            let name = event.file_name().map(|name| name.to_bytes()).unwrap_or_default();
            matters |= event.events().intersects(lost_track)
                || self.watches.iter().any(|watch| watch.matches(event.wd(), name));
        }
        matters
    }

    /// Watches the targets as they are now. The old watches end last, so that no change falls in a gap.
    fn renew_watches(&mut self) {
        let old_watches = std::mem::take(&mut self.watches);
        let targets = (self.targets)();
        for path in targets.files.iter().chain(&targets.profiles) {
            for link in link_chain(path) {
                self.watch_path(&link);
            }
        }
        if let Some(directory) = &targets.profiles {
            // If the directory is missing, the watch on its parent tells when it appears.
            let _ = self.watch_directory(directory, None);
        }
        for old in old_watches {
            if self.watches.iter().all(|kept| kept.descriptor != old.descriptor) {
                // The kernel has already removed the watch of a directory that was deleted.
                let _ = inotify::remove_watch(&self.inotify, old.descriptor);
            }
        }
    }

    /// Watches the nearest directory above `path` that exists, for the name that leads on to `path`.
    fn watch_path(&mut self, path: &Path) {
        for (child, parent) in path.ancestors().zip(path.ancestors().skip(1)) {
            let added = self.watch_directory(parent, child.file_name().map(PathBuf::from));
            if added.is_ok() {
                return;
            }
        }
    }

    fn watch_directory(&mut self, directory: &Path, name: Option<PathBuf>) -> io::Result<()> {
        let changes = WatchFlags::CLOSE_WRITE | WatchFlags::CREATE | WatchFlags::DELETE | WatchFlags::MOVE;
        let flags = changes | WatchFlags::DELETE_SELF | WatchFlags::MOVE_SELF | WatchFlags::ONLYDIR;
        let descriptor = inotify::add_watch(&self.inotify, directory, flags)?;
        self.watches.push(DirectoryWatch { descriptor, name });
        Ok(())
    }
}

/// The path itself, and then each path that it leads to through symbolic links.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |path: &PathBuf| Some(path.parent()?.join(path.read_link().ok()?));
    std::iter::successors(std::path::absolute(path).ok(), follow).take(MAX_LINKS)
}
