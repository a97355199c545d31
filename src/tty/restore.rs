//! Giving the host back as it was, however Keycap ends.

use std::io;
use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rustix::termios::{InputModes, OptionalActions, Termios};
use signal_hook::SigId;

/// Everything that restoring the host takes, made ready so that a panic or a signal handler can do it.
struct SavedState {
    input: OwnedFd,
    output: OwnedFd,
    termios: Termios,
    /// These bytes switch off the modes that Keycap has switched on.
    leave: Vec<u8>,
    restored: AtomicBool,
}

impl SavedState {
    /// Only the first call has an effect. It is safe in a signal handler: it takes no lock and allocates
    /// nothing.
    fn restore(&self, leaves_modes: bool) {
        let was_restored = self.restored.swap(true, Ordering::AcqRel);
        if was_restored {
            return;
        }
        let _ = rustix::termios::tcsetattr(&self.input, OptionalActions::Now, &self.termios);
        if leaves_modes {
            let _ = rustix::io::write(&self.output, &self.leave);
        }
    }
}

/// A handle on the hook that restores the host when any thread panics, so that the message can be read.
pub struct PanicHook {
    /// The state of the current [`RawMode`], if there is one.
    saved: Arc<Mutex<Weak<SavedState>>>,
}

impl PanicHook {
    /// The hook calls `after_panic` once the message is printed.
    pub fn install(after_panic: impl Fn() + Send + Sync + 'static) -> Self {
        let hook = Self { saved: Arc::default() };
        let current = Arc::clone(&hook.saved);
        let previous_hook = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if let Some(saved) = current.lock().upgrade() {
                saved.restore(true);
            }
            previous_hook(panic);
            after_panic();
        }));
        hook
    }
}

/// A guard that keeps the host raw. It owns the host's earlier state, and restores that when it is dropped
/// or when Keycap aborts.
pub struct RawMode {
    saved: Arc<SavedState>,
    raw: Termios,
    abort_handler: SigId,
}

impl RawMode {
    /// `leave` is sent to the host if Keycap crashes.
    pub fn enter(
        input: OwnedFd,
        output: OwnedFd,
        leave: &[u8],
        flow_control: bool,
        hook: &PanicHook,
    ) -> io::Result<Self> {
        let termios = rustix::termios::tcgetattr(&input)?;
        let mut raw = termios.clone();
        raw.make_raw();
        // A serial line's framing is not ours to change.
        raw.control_modes = termios.control_modes;
        raw.input_modes |= termios.input_modes & InputModes::ISTRIP;
        raw.input_modes.set(InputModes::IXON, flow_control);
        let saved =
            Arc::new(SavedState { input, output, termios, leave: leave.into(), restored: false.into() });
        *hook.saved.lock() = Arc::downgrade(&saved);
        let saved_for_abort = Arc::clone(&saved);
        // Running out of stack or memory ends in an abort.
        // SAFETY: `restore` is safe in a signal handler, and so is ending by the signal's default action.
        let abort_handler = unsafe {
            signal_hook::low_level::register(libc::SIGABRT, move || {
                saved_for_abort.restore(true);
                let _ = signal_hook::low_level::emulate_default_handler(libc::SIGABRT);
            })
        }?;
        let mode = Self { saved, raw, abort_handler };
        mode.apply()?;
        Ok(mode)
    }

    /// Makes the host raw. This is needed again after a stop, when the shell has set its own termios.
    pub fn apply(&self) -> io::Result<()> {
        Ok(rustix::termios::tcsetattr(&self.saved.input, OptionalActions::Now, &self.raw)?)
    }

    /// Restores only the termios, for a caller that has left the modes itself.
    pub fn finish(self) {
        self.saved.restore(false);
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        self.saved.restore(true);
        signal_hook::low_level::unregister(self.abort_handler);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;
    use std::sync::mpsc;
    use std::time::Duration;

    use rustix::fs::{Mode, OFlags};
    use rustix::termios::{LocalModes, tcgetattr};

    use super::*;

    #[test]
    fn panic_on_another_thread_restores_the_host() {
        let pty = portable_pty::native_pty_system().openpty(Default::default()).unwrap().master;
        let open = || {
            rustix::fs::open(pty.tty_name().unwrap(), OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap()
        };
        let echoes = || tcgetattr(open()).unwrap().local_modes.contains(LocalModes::ECHO);
        let _raw = RawMode::enter(open(), open(), b"left", false, &PanicHook::install(|| {})).unwrap();
        assert!(!echoes());
        std::thread::spawn(|| panic!("on purpose")).join().unwrap_err();
        let mut reader = pty.try_clone_reader().unwrap();
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            let mut sent = [0; 4];
            reader.read_exact(&mut sent).unwrap();
            sender.send(sent).unwrap();
        });
        let sent = receiver.recv_timeout(Duration::from_secs(20)).expect("the modes were not left");
        assert_eq!((echoes(), &sent), (true, b"left"));
    }
}
