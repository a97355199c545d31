//! A child, the terminal that it writes to, and the view of that.

mod paging;
mod sending;

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};

use super::Launch;
use super::directory::Directory;
use super::gate::Gate;
use super::pager::Pager;
use super::view::View;
use crate::config::{Config, Permission, Scheme};
use crate::emulator::{
    DirectoryReport, Emulator, Events, HookPolicy, Modes, Palette, Permissions, Pixels, RowNumber, Settings,
    Size,
};
use crate::pty::{Pty, Sink, WindowSize};

/// How long a synchronized update may hold the screen: enough for a large redraw over a slow link.
const UPDATE_TIMEOUT: Duration = Duration::from_millis(500);

/// How long the start of a hook line waits for its end, before it is shown as text.
const HOOK_TIMEOUT: Duration = Duration::from_secs(3);

/// Tells the front end, from any thread, to call [`super::App::poll`].
pub type Waker = Arc<dyn Fn() + Send + Sync>;

pub fn palette(config: &Config, scheme: Scheme) -> Palette {
    let colors = config.theme(scheme);
    Palette::new(colors.palette, colors.foreground, colors.background, colors.cursor)
}

pub fn new_emulator(config: &Config, size: Size) -> Emulator {
    let mut emulator = Emulator::new(size, config.scrollback.lines, palette(config, Scheme::Dark));
    emulator.configure(settings(config), config.scrollback.lines);
    emulator
}

fn settings(config: &Config) -> Settings {
    let permission = |permission: &Permission| match permission {
        Permission::Checksum => Permissions::CHECKSUM,
        Permission::Resize => Permissions::RESIZE,
        Permission::TitleReport => Permissions::TITLE_REPORT,
        Permission::ClipboardRead => Permissions::CLIPBOARD_READ,
    };
    Settings {
        permissions: config.security.allow.iter().map(permission).collect(),
        graphemes: config.unicode.graphemes,
        image_bytes: config.images.memory.saturating_mul(1 << 20),
    }
}

fn hook_policy(config: &Config) -> HookPolicy {
    HookPolicy { markers: config.source.enabled, all_lines: !config.hook.program.is_empty() }
}

struct Shared {
    /// Locked before the emulator.
    gate: Mutex<Gate>,
    emulator: Mutex<Emulator>,
    /// Set until the next poll, so that a flood wakes the front end once a frame.
    has_news: AtomicBool,
    status: OnceLock<u8>,
    waker: Waker,
}

impl Sink for Arc<Shared> {
    fn output(&mut self, bytes: &[u8], reply: impl FnOnce(&[u8])) {
        let (mut gate, mut emulator) = (self.gate.lock(), self.emulator.lock());
        gate.feed(&mut emulator, bytes);
        // Under the lock, or the main thread's report of a newer size could overtake this one's.
        reply(&emulator.take_replies());
        // Handing the lock straight to a waiting front end keeps a flood from starving it.
        MutexGuard::unlock_fair(emulator);
        MutexGuard::unlock_fair(gate);
        if !self.has_news.swap(true, Ordering::AcqRel) {
            (self.waker)();
        }
    }

    fn is_ready(&self) -> bool {
        self.gate.lock().is_open()
    }

    fn exited(&mut self, status: u8) {
        self.status.get_or_init(|| status);
        (self.waker)();
    }
}

pub struct Pane {
    shared: Arc<Shared>,
    pty: Pty,
    view: View,
    pub pager: Pager,
    /// The gate's own flag takes a lock to read.
    pub is_paging: bool,
    /// The pause that the view has been brought to.
    shown_pause: Option<RowNumber>,
    directory: Directory,
    pub last_poll: Instant,
    /// The synchronized update in progress, and when it runs out.
    update: Option<(u64, Instant)>,
    /// The length of the hook line in progress, and when it runs out.
    hook: Option<(usize, Instant)>,
}

impl Pane {
    pub fn spawn(launch: &Launch, config: &Config, size: Size, waker: Waker) -> io::Result<Self> {
        let (mut emulator, mut gate) = (new_emulator(config, size), Gate::default());
        emulator.set_hook_policy(hook_policy(config));
        (gate.paging, gate.waits_for_calls) = (config.pager.enabled, !config.hook.allow.is_empty());
        (gate.has_mode_line, gate.awaits_window) = (config.line_mode.enabled, launch.awaits_window);
        // With no size in pixels, a program asks for it, and that waits.
        let pixels =
            if launch.awaits_window { Pixels { cell: (0, 0), display: None } } else { Pixels::default() };
        gate.restart(&emulator);
        let (gate, emulator) = (Mutex::new(gate), Mutex::new(emulator));
        let shared =
            Arc::new(Shared { gate, emulator, has_news: false.into(), status: OnceLock::new(), waker });
        Ok(Self {
            pty: Pty::spawn(&launch.program, &config.child.term, window_size(size, pixels), shared.clone())?,
            shared,
            view: View::default(),
            pager: Pager::default(),
            is_paging: config.pager.enabled,
            shown_pause: None,
            directory: Directory::default(),
            last_poll: launch.time,
            update: None,
            hook: None,
        })
    }

    pub fn on_alternate_screen(&self) -> bool {
        self.shared.emulator.lock().on_alternate_screen()
    }

    /// The pty is not read while the guard lives.
    pub fn lock(&mut self) -> (MutexGuard<'_, Emulator>, &mut View) {
        (self.shared.emulator.lock(), &mut self.view)
    }

    pub fn modes(&self) -> Modes {
        self.shared.emulator.lock().modes()
    }

    pub fn size(&self) -> Size {
        self.shared.emulator.lock().size()
    }

    pub fn status(&self) -> Option<u8> {
        self.shared.status.get().copied()
    }

    pub fn poll(&mut self, now: Instant) -> Events {
        self.shared.has_news.store(false, Ordering::Release);
        // An escape can scroll further at once than the pager foresees.
        let pause = self.paused_at();
        if std::mem::replace(&mut self.shown_pause, pause) != pause && pause.is_some() {
            self.view.scrolled_to = self.view.scrolled_to.or(pause);
        }
        let mut emulator = self.shared.emulator.lock();
        self.last_poll = now;
        let begun = self.hook.filter(|(length, _)| emulator.partial_hook() >= Some(*length));
        if begun.is_some_and(|(_, deadline)| deadline <= now) {
            emulator.give_up_hook();
        }
        self.hook = emulator
            .partial_hook()
            .map(|length| (length, begun.map_or(now + HOOK_TIMEOUT, |(_, deadline)| deadline)));
        self.update = match (emulator.update_in_progress(), self.update) {
            (Some(id), Some((known, deadline))) if id == known && now >= deadline => {
                emulator.end_update();
                None
            }
            (Some(id), Some((known, _))) if id == known => self.update,
            (id, _) => id.map(|id| (id, now + UPDATE_TIMEOUT)),
        };
        emulator.take_events()
    }

    pub fn deadline(&self) -> Option<Instant> {
        [self.update.map(|it| it.1), self.hook.map(|it| it.1), self.pager.refilling_until]
            .into_iter()
            .flatten()
            .min()
    }

    /// `followed` are rows that the caller wants renumbered. See [`Gate::renumber`] for `keeps_unseen`.
    pub fn resize(
        &mut self,
        size: Size,
        pixels: Pixels,
        followed: &mut Option<[RowNumber; 2]>,
        keeps_unseen: bool,
    ) {
        let old = window_size(self.size(), self.lock().0.pixels());
        self.lock().0.set_pixels(pixels);
        if self.size() != size {
            let top = self.view.scrolled_to;
            let [.., new_top, first, second] = self.with_gate(|gate, emulator| {
                // Following an old row rewraps the history back to it, so only those in use are followed.
                let recent = emulator.screen_rows().start;
                let ([start, unseen], [first, second]) =
                    (gate.watched().unwrap_or([recent; 2]), followed.unwrap_or([recent; 2]));
                let mut rows = [start, unseen, top.unwrap_or(recent), first, second];
                emulator.resize(size, &mut rows);
                gate.renumber(emulator, [rows[0], rows[1]], keeps_unseen);
                rows
            });
            (self.view.selection, self.view.scrolled_to, *followed) =
                (None, top.map(|_| new_top), followed.map(|_| [first, second]));
            self.view.scrolled_to = self.view.scrolled_to.or(self.paused_at());
        }
        self.pty.resize(window_size(size, pixels));
        if old != window_size(size, pixels) {
            self.with_gate(|_, emulator| emulator.announce_size());
        }
        self.with_gate(|gate, _| gate.awaits_window = false);
    }

    pub fn configure(&mut self, config: &Config, palette: Palette) {
        self.with_gate(|gate, emulator| {
            emulator.configure(settings(config), config.scrollback.lines);
            emulator.set_default_palette(palette);
            emulator.set_hook_policy(hook_policy(config));
            gate.waits_for_calls = !config.hook.allow.is_empty();
        });
    }

    /// As after the `reset` command, but for the tty's own modes, which belong to the child.
    pub fn reset(&mut self) {
        (self.view.selection, self.view.scrolled_to) = (None, None);
        self.with_gate(|gate, emulator| {
            emulator.give_up_hook();
            emulator.feed_until_resize(b"\x18\x1bc");
            gate.restart(emulator);
        });
    }

    pub fn is_reading_password(&self) -> bool {
        self.pty.is_reading_password()
    }

    /// Where the pane may be, the likeliest first.
    pub fn directories(&self) -> Vec<PathBuf> {
        self.directory.candidates(self.pty.directory(), self.leaders().1)
    }

    pub fn report_directory(&mut self, report: DirectoryReport) {
        self.directory.report(report, self.pty.directory(), self.leaders().1);
    }

    pub fn leaders(&self) -> (i32, Option<i32>) {
        self.pty.leaders()
    }

    /// Returns the child's exit status.
    pub fn close(self) -> u8 {
        self.pty.hang_up()
    }
}

fn window_size(size: Size, Pixels { cell, .. }: Pixels) -> WindowSize {
    let short = |number: usize| u16::try_from(number).unwrap_or(u16::MAX);
    WindowSize {
        cols: short(size.cols),
        rows: short(size.rows),
        pixel_width: short(size.cols * cell.0),
        pixel_height: short(size.rows * cell.1),
    }
}
