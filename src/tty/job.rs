//! Job control: stopping as a shell's job, and waiting for the foreground.

use libc::{SIGSTOP, SIGTSTP};
use rustix::stdio::stdin;

use super::device;
use crate::client::TERMINATING_SIGNALS;

/// A guard under which Keycap can be stopped safely. It owns the signal handlers that it has removed, and
/// puts them back when it is dropped.
///
/// While it lives, signals stop or end Keycap by their default action, so the host must be restored first.
/// Handlers would not do: a stopped process gives a signal to whichever thread wakes first, so the main
/// thread could stop again before it had heard of `kill %1`.
pub struct JobControl {
    handlers: Vec<(i32, libc::sigaction)>,
}

impl JobControl {
    pub fn remove_handlers() -> Self {
        let mut handlers = Vec::new();
        for signal in TERMINATING_SIGNALS.into_iter().chain([SIGTSTP]) {
            // SAFETY: zeroes are a valid `sigaction`, for the default action, which runs no code of ours.
            let handler = unsafe {
                let mut handler = std::mem::zeroed();
                libc::sigaction(signal, &std::mem::zeroed(), &mut handler);
                handler
            };
            handlers.push((signal, handler));
        }
        Self { handlers }
    }

    /// Stops Keycap, and returns when it is continued. Stopping the whole job, as C-z does, has no effect
    /// where no shell could continue it.
    pub fn stop(&self, whole_job: bool) {
        if whole_job {
            let _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
        } else {
            let _ = signal_hook::low_level::raise(SIGSTOP);
        }
    }

    /// Returns once Keycap is in the foreground. Until then the termios is the one that the shell edits
    /// with, which is not the one to restore later.
    pub fn wait_for_foreground(&self) {
        if device::is_in_background() {
            // The kernel stops a job that asks this from the background, unless no shell could continue it.
            let _ = rustix::io::retry_on_intr(|| rustix::termios::tcdrain(stdin()));
        }
    }
}

impl Drop for JobControl {
    fn drop(&mut self) {
        for (signal, handler) in &self.handlers {
            // SAFETY: the handler is put back exactly as it was.
            unsafe { libc::sigaction(*signal, handler, std::ptr::null_mut()) };
        }
    }
}
