//! A child, the terminal that it writes to, and the view of that.

use std::io;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};

use super::view::View;
use crate::config::Config;
use crate::emulator::{Emulator, Events, Modes, Palette, Size};
use crate::keys::{self, KeyModes, MetaEncoding};
use crate::pty::{Program, Pty, Sink, WindowSize};

/// How long a synchronized update may hold the screen: enough for a large redraw over a slow link.
const UPDATE_TIMEOUT: Duration = Duration::from_millis(500);

/// Tells the front end, from any thread, to call [`super::App::poll`].
pub type Waker = Arc<dyn Fn() + Send + Sync>;

pub fn palette(config: &Config) -> Palette {
    let colors = &config.colors;
    Palette::new(colors.palette, colors.foreground, colors.background, colors.cursor)
}

pub fn new_emulator(config: &Config, size: Size) -> Emulator {
    Emulator::new(size, config.scrollback.lines, palette(config))
}

struct Shared {
    emulator: Mutex<Emulator>,
    /// Set until the next poll, so that a flood wakes the front end once a frame.
    has_news: AtomicBool,
    status: OnceLock<u8>,
    waker: Waker,
}

impl Sink for Arc<Shared> {
    fn output(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut emulator = self.emulator.lock();
        emulator.feed(bytes);
        let replies = emulator.take_replies();
        // Handing the lock straight to a waiting front end keeps a flood from starving it.
        MutexGuard::unlock_fair(emulator);
        if !self.has_news.swap(true, Ordering::AcqRel) {
            (self.waker)();
        }
        replies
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
    /// The synchronized update in progress, and when it runs out.
    update: Option<(u64, Instant)>,
}

impl Pane {
    pub fn spawn(program: &Program, config: &Config, size: Size, waker: Waker) -> io::Result<Self> {
        let emulator = Mutex::new(new_emulator(config, size));
        let shared = Arc::new(Shared { emulator, has_news: false.into(), status: OnceLock::new(), waker });
        let pty = Pty::spawn(program, &config.child.term, window_size(size, (0, 0)), shared.clone())?;
        Ok(Self { shared, pty, view: View::default(), update: None })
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
        let mut emulator = self.shared.emulator.lock();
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
        self.update.map(|(_, deadline)| deadline)
    }

    pub fn resize(&mut self, size: Size, cell_pixels: (u32, u32)) {
        let (mut emulator, view) = self.lock();
        if emulator.size() != size {
            view.selection = None;
            view.scrolled_to = emulator.resize(size, view.scrolled_to);
        }
        drop(emulator);
        self.pty.resize(window_size(size, cell_pixels));
    }

    /// Sends bytes that the user did not type, such as a mouse report.
    pub fn report(&self, bytes: &[u8]) {
        self.pty.write(bytes);
    }

    pub fn configure(&mut self, config: &Config, palette: Palette) {
        self.lock().0.set_defaults(config.scrollback.lines, palette);
    }

    pub fn is_reading_password(&self) -> bool {
        self.pty.is_reading_password()
    }

    pub fn directory(&self) -> Option<PathBuf> {
        self.pty.directory()
    }

    pub fn type_bytes(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.view.scrolled_to = None;
            self.pty.write(bytes);
        }
    }

    /// As in xterm, Num Lock overrides the application keypad, so that digits work in any program.
    pub fn key_modes(&self, num_lock: bool) -> KeyModes {
        let modes = self.modes();
        let high_bit = modes.contains(Modes::META_SETS_HIGH_BIT) && !modes.contains(Modes::META_SENDS_ESCAPE);
        KeyModes {
            app_cursor: modes.contains(Modes::APP_CURSOR),
            app_keypad: modes.contains(Modes::APP_KEYPAD) && !num_lock,
            return_sends_newline: modes.contains(Modes::NEWLINE),
            backspace_sends_bs: modes.contains(Modes::BACKSPACE_SENDS_BS),
            meta: if high_bit { MetaEncoding::HighBit } else { MetaEncoding::EscapePrefix },
        }
    }

    pub fn paste(&mut self, text: &str) {
        if !text.is_empty() {
            self.type_bytes(
                keys::encode_paste(text, self.modes().contains(Modes::BRACKETED_PASTE)).as_bytes(),
            );
        }
    }

    /// Returns the child's exit status.
    pub fn close(self) -> u8 {
        self.pty.hang_up()
    }
}

fn window_size(size: Size, (cell_width, cell_height): (u32, u32)) -> WindowSize {
    let short = |number: usize| u16::try_from(number).unwrap_or(u16::MAX);
    WindowSize {
        cols: short(size.cols),
        rows: short(size.rows),
        pixel_width: short(size.cols * cell_width as usize),
        pixel_height: short(size.rows * cell_height as usize),
    }
}
