//! Giving the host back as it was, however Keycap ends.

use std::io;
use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use rustix::termios::{InputModes, OptionalActions, Termios};
use signal_hook::SigId;

struct Saved {
    input: OwnedFd,
    output: OwnedFd,
    termios: Termios,
    leave: Vec<u8>,
    restored: AtomicBool,
}

impl Saved {
    /// Safe in a signal handler: it takes no lock and allocates nothing.
    fn restore(&self, with_modes: bool) {
        if !self.restored.swap(true, Ordering::AcqRel) {
            let _ = rustix::termios::tcsetattr(&self.input, OptionalActions::Now, &self.termios);
            if with_modes {
                let _ = rustix::io::write(&self.output, &self.leave);
            }
        }
    }
}

/// Restores the host before a panic's message is printed, on any thread, so that it can be read.
#[derive(Clone)]
pub struct PanicHook(Arc<Mutex<Weak<Saved>>>);

impl PanicHook {
    pub fn install(then: impl Fn() + Send + Sync + 'static) -> Self {
        let (hook, report) = (Self(Arc::default()), std::panic::take_hook());
        let current = hook.0.clone();
        std::panic::set_hook(Box::new(move |panic| {
            current.lock().upgrade().inspect(|saved| saved.restore(true));
            report(panic);
            then();
        }));
        hook
    }
}

/// The host is raw for as long as this lives.
pub struct RawMode {
    saved: Arc<Saved>,
    raw: Termios,
    on_abort: SigId,
}

impl RawMode {
    /// `leave` is sent if Keycap dies.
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
        let saved = Arc::new(Saved { input, output, termios, leave: leave.into(), restored: false.into() });
        *hook.0.lock() = Arc::downgrade(&saved);
        let dying = saved.clone();
        // Running out of stack or memory ends in an abort.
        // SAFETY: `restore` is safe in a signal handler, and so is ending by the signal's default action.
        let on_abort = unsafe {
            signal_hook::low_level::register(libc::SIGABRT, move || {
                dying.restore(true);
                let _ = signal_hook::low_level::emulate_default_handler(libc::SIGABRT);
            })
        }?;
        let mode = Self { saved, raw, on_abort };
        mode.renew().map(|()| mode)
    }

    /// A shell takes the terminal back from a job that is stopped.
    pub fn renew(&self) -> io::Result<()> {
        Ok(rustix::termios::tcsetattr(&self.saved.input, OptionalActions::Now, &self.raw)?)
    }

    /// For when the caller has sent the bytes that leave the modes.
    pub fn finish(self) {
        self.saved.restore(false);
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        self.saved.restore(true);
        signal_hook::low_level::unregister(self.on_abort);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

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
        let mut sent = [0; 4];
        pty.try_clone_reader().unwrap().read_exact(&mut sent).unwrap();
        assert_eq!((echoes(), &sent), (true, b"left"));
    }
}
