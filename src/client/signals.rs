//! The signals that end a client. A server has to hear of them, or it would take the end for a crash.

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};

pub const TERMINATING_SIGNALS: [i32; 7] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM];

/// A guard that holds the terminating signals back, from before a session starts until their handlers are in
/// place. It owns the mask that the thread had before.
pub struct SignalBlock {
    earlier: libc::sigset_t,
}

impl SignalBlock {
    pub fn begin() -> Self {
        // SAFETY: all zeroes is the empty set, and the calls keep no pointer.
        unsafe {
            let mut blocked = std::mem::zeroed();
            for signal in TERMINATING_SIGNALS {
                libc::sigaddset(&mut blocked, signal);
            }
            let mut earlier = std::mem::zeroed();
            libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut earlier);
            Self { earlier }
        }
    }
}

impl Drop for SignalBlock {
    fn drop(&mut self) {
        // SAFETY: the mask is put back exactly as it was.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.earlier, std::ptr::null_mut()) };
    }
}

/// Calls `farewell` at the first terminating signal, and then dies of that signal. This happens on a thread of
/// its own, since the main one may hang in a driver. A signal that the launcher ignores stays ignored.
#[cfg(feature = "window")]
pub fn before_terminating(farewell: impl FnOnce(i32) + Send + 'static) -> std::io::Result<()> {
    let is_ignored = |signal: i32| {
        // SAFETY: zeroes are a valid `sigaction`, and with no new action the call only reads.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            action.sa_sigaction == libc::SIG_IGN
        }
    };
    let caught = TERMINATING_SIGNALS.into_iter().filter(|&signal| !is_ignored(signal));
    let mut signals = signal_hook::iterator::Signals::new(caught)?;
    std::thread::Builder::new().name("signals".into()).spawn(move || {
        if let Some(signal) = signals.forever().next() {
            farewell(signal);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}
