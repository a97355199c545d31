//! Being a shell's job: stopping, and waiting for the foreground.

use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2};
use rustix::stdio::stdin;

pub const ENDING_SIGNALS: [i32; 7] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM];

/// While this lives, signals stop or end Keycap by their default action, so the host must be restored first.
///
/// A stopped process gives a signal to whichever thread wakes first. With a handler, the main thread
/// could stop again before it had heard of `kill %1`.
pub struct Job(Vec<(i32, libc::sigaction)>);

impl Job {
    pub fn without_handlers() -> Self {
        let handlers = ENDING_SIGNALS.into_iter().chain([SIGTSTP]).map(|signal| {
            // SAFETY: zeroes are a valid `sigaction`, for the default action, which runs no code of ours.
            unsafe {
                let mut handler = std::mem::zeroed();
                libc::sigaction(signal, &std::mem::zeroed(), &mut handler);
                (signal, handler)
            }
        });
        Self(handlers.collect())
    }

    /// Returns when Keycap is continued. Stopping the whole job, as C-z does, has no effect where no shell
    /// could continue it.
    pub fn stop(&self, whole_job: bool) {
        if whole_job {
            let _ = rustix::process::kill_current_process_group(rustix::process::Signal::TSTP);
        } else {
            let _ = signal_hook::low_level::raise(SIGSTOP);
        }
    }

    /// In the background, the termios is the shell's own for editing, and not the one to put back.
    pub fn wait_for_foreground(&self) {
        if rustix::termios::tcgetpgrp(stdin()).is_ok_and(|group| group != rustix::process::getpgrp()) {
            // The kernel stops a job that asks this from the background, unless no shell could continue it.
            let _ = rustix::io::retry_on_intr(|| rustix::termios::tcdrain(stdin()));
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        for (signal, handler) in &self.0 {
            // SAFETY: the handler is put back exactly as it was.
            unsafe { libc::sigaction(*signal, handler, std::ptr::null_mut()) };
        }
    }
}
