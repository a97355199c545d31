//! A pty and the emulator that its output goes to, on the pty's own thread.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use parking_lot::{Mutex, MutexGuard};

use super::gate::{Gate, Progress};
use super::late_resize::LateResize;
use crate::emulator::{Emulator, Pixels, RowNumber, Size};
use crate::pty::{Hangup, Program, Pty, Sink, WindowSize};
use crate::session::waker::Waker;

/// What the pty's thread and the main thread both use.
struct Shared {
    /// The gate is always locked before the emulator.
    gate: Mutex<Gate>,
    emulator: Mutex<Emulator>,
    /// How much output has come since the last tick. Only the first wakes the main thread, so a flood does
    /// that once a frame.
    new_bytes: AtomicUsize,
    /// This is set from a panic on the pty's thread until the emulator is replaced. No output is read
    /// meanwhile.
    has_panicked: AtomicBool,
    status: OnceLock<u8>,
    waker: Waker,
}

impl Shared {
    /// Runs `work` on the pty's thread, which has to outlive a panic in it.
    fn contain(&self, work: impl FnOnce()) {
        let outcome = catch_unwind(AssertUnwindSafe(work));
        if outcome.is_err() {
            self.has_panicked.store(true, Ordering::Release);
        }
    }

    fn feed(&self, bytes: &[u8], reply: impl FnOnce(&[u8])) {
        let mut gate = self.gate.lock();
        let mut emulator = self.emulator.lock();
        gate.feed(&mut emulator, bytes);
        #[cfg(test)]
        crate::session::faults::panic_at(&String::from_utf8_lossy(bytes), "pty");
        // This is done under the lock, or the main thread's report of a newer size could overtake it.
        reply(&emulator.take_replies());
        // Handing the locks straight to the main thread, if it waits, keeps a flood from starving it.
        MutexGuard::unlock_fair(emulator);
        MutexGuard::unlock_fair(gate);
    }
}

impl Sink for Arc<Shared> {
    fn output(&mut self, bytes: &[u8], reply: impl FnOnce(&[u8])) {
        self.contain(|| self.feed(bytes, reply));
        let earlier_bytes = self.new_bytes.fetch_add(bytes.len(), Ordering::AcqRel);
        if earlier_bytes == 0 {
            (self.waker)();
        }
    }

    fn is_ready(&self) -> bool {
        !self.has_panicked.load(Ordering::Acquire) && self.gate.lock().is_open()
    }

    fn exited(&mut self, status: u8) {
        // The child's last words, such as why ssh has ended, come before the news of its exit.
        self.contain(|| {
            let mut gate = self.gate.lock();
            gate.end_discard(&mut self.emulator.lock());
        });
        self.status.get_or_init(|| status);
        (self.waker)();
    }
}

/// A child connected to an emulator. It owns the pty, the emulator, the gate between them, and their locks.
pub struct Connection {
    shared: Arc<Shared>,
    pty: Pty,
    late_resize: LateResize,
}

impl Connection {
    pub fn open(emulator: Emulator, gate: Gate, waker: Waker) -> io::Result<Self> {
        let size = window_size(emulator.size(), emulator.pixels());
        let shared = Arc::new(Shared {
            gate: Mutex::new(gate),
            emulator: Mutex::new(emulator),
            new_bytes: AtomicUsize::new(0),
            has_panicked: AtomicBool::new(false),
            status: OnceLock::new(),
            waker,
        });
        let pty = Pty::open(size, shared.clone())?;
        Ok(Self { shared, pty, late_resize: LateResize::default() })
    }

    pub fn start(&mut self, program: &Program, term: &str) -> io::Result<()> {
        self.pty.start(program, term)
    }

    pub fn pty(&self) -> &Pty {
        &self.pty
    }

    /// The pty is not read while the guard lives.
    pub fn emulator(&self) -> MutexGuard<'_, Emulator> {
        self.shared.emulator.lock()
    }

    pub fn exit_status(&self) -> Option<u8> {
        self.shared.status.get().copied()
    }

    pub fn has_panicked(&self) -> bool {
        self.shared.has_panicked.load(Ordering::Acquire)
    }

    /// Goes on reading the same pty into another emulator.
    pub fn replace_terminal(&mut self, emulator: Emulator, gate: Gate) {
        let mut old_gate = self.shared.gate.lock();
        *old_gate = gate;
        *self.emulator() = emulator;
        drop(old_gate);
        self.shared.has_panicked.store(false, Ordering::Release);
        self.pty.resume();
    }

    /// Makes the next output call the waker. Returns whether there has been any since the last call.
    pub fn rearm_waker(&self) -> bool {
        self.shared.new_bytes.swap(0, Ordering::AcqRel) > 0
    }

    /// How much output has come since [`Self::rearm_waker`].
    pub fn new_bytes(&self) -> usize {
        self.shared.new_bytes.load(Ordering::Acquire)
    }

    pub fn awaits_window(&self) -> bool {
        self.shared.gate.lock().awaits_window()
    }

    pub fn paused_at(&self) -> Option<RowNumber> {
        self.shared.gate.lock().paused_at()
    }

    pub fn discard_progress(&self) -> Option<Progress> {
        self.shared.gate.lock().discard_progress()
    }

    /// Changes the gate or the emulator, and then lets through the output that the gate no longer holds.
    pub fn update<T>(&mut self, change: impl FnOnce(&mut Gate, &mut Emulator) -> T) -> T {
        let mut gate = self.shared.gate.lock();
        let mut emulator = self.shared.emulator.lock();
        let was_open = gate.is_open() && gate.paused_at().is_none();
        let was_discarding = gate.is_discarding();
        let outcome = change(&mut gate, &mut emulator);
        if !was_open || was_discarding && !gate.is_discarding() {
            gate.release(&mut emulator);
            self.pty.resume();
            (self.shared.waker)();
        }
        self.pty.reply(&emulator.take_replies());
        outcome
    }

    /// Resizes the emulator and the pty, and renumbers `rows` to match. Returns whether the grid changed.
    /// See [`Gate::renumber`] for `keeps_unseen`.
    pub fn resize(
        &mut self,
        size: Size,
        pixels: Pixels,
        rows: Vec<&mut RowNumber>,
        keeps_unseen: bool,
    ) -> bool {
        let mut emulator = self.emulator();
        let old_size = emulator.size();
        let old_pixels = emulator.pixels();
        emulator.set_pixels(pixels);
        drop(emulator);

        if size != old_size {
            self.update(|gate, emulator| reflow(gate, emulator, size, rows, keeps_unseen));
        }
        self.late_resize.hold(window_size(size, pixels));
        if self.emulator().is_at_prompt() {
            // The timer starts at the next tick, and this may be the end of one.
            (self.shared.waker)();
        } else {
            self.finish_resize();
        }
        if window_size(size, pixels) != window_size(old_size, old_pixels) {
            self.update(|_, emulator| emulator.announce_size());
        }
        size != old_size
    }

    /// Gives the pty any size that it is yet to get. Call this before input, which may start a program.
    pub fn finish_resize(&mut self) {
        if let Some(size) = self.late_resize.take() {
            self.pty.resize(size);
        }
    }

    pub fn tick(&mut self, now: Instant) {
        if self.late_resize.is_due(now) {
            self.finish_resize();
        }
    }

    pub fn deadline(&self) -> Option<Instant> {
        self.late_resize.deadline()
    }

    /// Hangs up on the child if it still runs.
    pub fn close(self) -> Hangup {
        self.pty.hang_up()
    }
}

fn reflow(
    gate: &mut Gate,
    emulator: &mut Emulator,
    size: Size,
    rows: Vec<&mut RowNumber>,
    keeps_unseen: bool,
) {
    let mut numbers = gate.rows(emulator).to_vec();
    numbers.extend(rows.iter().map(|row| **row));
    emulator.resize(size, &mut numbers);
    gate.renumber(emulator, [numbers[0], numbers[1]], keeps_unseen);
    for (row, number) in rows.into_iter().zip(&numbers[2..]) {
        *row = *number;
    }
}

fn window_size(size: Size, pixels: Pixels) -> WindowSize {
    let (cell_width, cell_height) = pixels.cell;
    let short = |number: usize| u16::try_from(number).unwrap_or(u16::MAX);
    WindowSize {
        cols: short(size.cols),
        rows: short(size.rows),
        pixel_width: short(size.cols * cell_width),
        pixel_height: short(size.rows * cell_height),
    }
}
