//! What the kernel knows about the line to the host.

use rustix::stdio::{stdin, stdout};

pub fn is_terminal() -> bool {
    rustix::termios::isatty(stdin()) && rustix::termios::isatty(stdout())
}

/// The columns and rows, which are zero where the line has not been told them.
pub fn size() -> (usize, usize) {
    rustix::termios::tcgetwinsize(stdout()).map_or((0, 0), |size| (size.ws_col.into(), size.ws_row.into()))
}

pub fn baud() -> u32 {
    rustix::termios::tcgetattr(stdout()).map_or(0, |termios| termios.output_speed())
}

/// Only a serial port has modem lines.
pub fn is_serial() -> bool {
    let mut lines: libc::c_int = 0;
    // SAFETY: the request writes one int, to a place that lives through the call.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCMGET, &raw mut lines) == 0 }
}

pub fn has_input() -> bool {
    rustix::io::ioctl_fionread(stdin()).is_ok_and(|waiting| waiting > 0)
}
