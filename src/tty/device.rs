//! What the kernel knows about the terminal device on standard input and output.

use rustix::stdio::{stdin, stdout};

pub fn is_terminal() -> bool {
    rustix::termios::isatty(stdin()) && rustix::termios::isatty(stdout())
}

/// The columns and rows. Each is zero if nobody has set it, as on most serial ports.
pub fn size() -> (usize, usize) {
    match rustix::termios::tcgetwinsize(stdout()) {
        Ok(size) => (size.ws_col.into(), size.ws_row.into()),
        Err(_) => (0, 0),
    }
}

/// The output speed, or zero if it is unknown.
pub fn baud() -> u32 {
    rustix::termios::tcgetattr(stdout()).map_or(0, |termios| termios.output_speed())
}

/// Whether the device is a serial port. Only a serial port has modem status bits to read.
pub fn is_serial() -> bool {
    let mut status: libc::c_int = 0;
    // SAFETY: the request writes one int, to a place that lives through the call.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCMGET, &raw mut status) == 0 }
}

/// Whether there are bytes waiting to be read.
pub fn has_input() -> bool {
    rustix::io::ioctl_fionread(stdin()).is_ok_and(|waiting| waiting > 0)
}

/// Whether another job has the terminal.
pub fn is_in_background() -> bool {
    rustix::termios::tcgetpgrp(stdin()).is_ok_and(|group| group != rustix::process::getpgrp())
}

/// The device's number. Unlike `fstat`, the request sees through `/dev/tty`.
pub fn number() -> Option<u64> {
    let mut number: libc::c_uint = 0;
    // SAFETY: the request writes one int, to a place that lives through the call.
    let result = unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGDEV, &raw mut number) };
    (result == 0).then_some(number.into())
}
