//! The settings of the child's tty.
//!
//! They are read from the master, since `login` hangs up every earlier descriptor of the slave.

use std::io;
use std::os::fd::OwnedFd;

use rustix::termios::{InputModes, LocalModes, OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr};

/// A function that the tty gives to a control character, as `stty` lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Interrupt,
    Quit,
    Stop,
    EndOfFile,
}

/// Without this, Backspace in `cat` erases one byte of a character.
pub fn enable_utf8(slave: &OwnedFd) -> io::Result<()> {
    let mut termios = tcgetattr(slave)?;
    termios.input_modes.insert(InputModes::IUTF8);
    tcsetattr(slave, OptionalActions::Now, &termios)?;
    Ok(())
}

pub fn local_modes(master: &OwnedFd) -> Option<LocalModes> {
    tcgetattr(master).ok().map(|termios| termios.local_modes)
}

/// Returns the tty's character for `control`, or the usual one if the tty has none.
pub fn control_character(master: &OwnedFd, control: Control) -> u8 {
    let (index, usual) = match control {
        Control::Interrupt => (SpecialCodeIndex::VINTR, 0x03),
        Control::Quit => (SpecialCodeIndex::VQUIT, 0x1c),
        Control::Stop => (SpecialCodeIndex::VSUSP, 0x1a),
        Control::EndOfFile => (SpecialCodeIndex::VEOF, 0x04),
    };
    let configured = tcgetattr(master).ok().map(|termios| termios.special_codes[index]);
    configured.filter(|&byte| byte != libc::_POSIX_VDISABLE).unwrap_or(usual)
}

/// Whether `byte` makes the tty send a signal and throw away the input that is waiting.
pub fn discards_input(master: &OwnedFd, byte: u8) -> bool {
    let Ok(termios) = tcgetattr(master) else {
        return false;
    };
    let signals = [SpecialCodeIndex::VINTR, SpecialCodeIndex::VQUIT, SpecialCodeIndex::VSUSP];
    termios.local_modes.contains(LocalModes::ISIG)
        && !termios.local_modes.contains(LocalModes::NOFLSH)
        && byte != libc::_POSIX_VDISABLE
        && signals.into_iter().any(|index| termios.special_codes[index] == byte)
}
