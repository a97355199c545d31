//! `keycap ttest`: exercise a terminal's description.

use std::io::{self, Write};

use super::{Failure, host, valid};
use crate::config::{ConfigSource, Tty};
use crate::keys::{Key, Mods};
use crate::protocol::Input;
use crate::tty::{self, Console, ConsoleEvent, Decoder, Host, HostModes, Wakeup};

const PROMPT: &str = "Press space for the next test, b to go back, q to quit.";

pub fn run(source: ConfigSource, term: Option<String>) -> Result<u8, Failure> {
    let source = ConfigSource { term: Some(host::name(term)?), ..source };
    let loaded = valid(source.load())?;
    let host = host::for_painting(&source, &loaded)?;
    let outcome = if tty::is_terminal() { step_through(&host, &loaded.config.tty) } else { print_all(&host) };
    match outcome {
        Ok(status) => Ok(status),
        // A reader that has had enough, as `head` has, ends the command quietly.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(0),
        Err(error) => Err(Failure::general(error)),
    }
}

/// Prints every test without waiting, and returns the status to exit with.
fn print_all(host: &Host) -> io::Result<u8> {
    let modes = HostModes::for_ttest(host);
    let screens = tty::ttest_screens(host, host.size(), "");
    let mut out = io::stdout();
    out.write_all(&[modes.enter, screens.concat(), modes.leave].concat())?;
    out.flush()?;
    Ok(0)
}

/// Shows one test for each key, and returns the status to exit with.
fn step_through(host: &Host, tty: &Tty) -> io::Result<u8> {
    let quit_keys = [Key::plain('q'), Key::new('c', Mods::CTRL), Key::new('d', Mods::CTRL)];
    let screens = tty::ttest_screens(host, host.size(), PROMPT);
    let mut console = Console::new(Decoder::new(host, &crate::keys::Tables::default()), Wakeup::new()?)?;
    console.configure(HostModes::for_ttest(host), tty)?;
    let mut index = 0;
    let mut shown_index = None;
    while let Some(screen) = screens.get(index) {
        if shown_index != Some(index) {
            shown_index = Some(index);
            console.send(screen.clone());
        }
        match console.next_event() {
            None => console.wait(None),
            Some(ConsoleEvent::Input(Input::Key(stroke))) => match stroke.press.key {
                key if quit_keys.contains(&key) => break,
                key if key == Key::plain('b') => index = index.saturating_sub(1),
                _ => index += 1,
            },
            Some(ConsoleEvent::Stopping) => console.suspend(false)?,
            Some(ConsoleEvent::Resumed) => shown_index = None,
            Some(ConsoleEvent::Ended(status)) => return Ok(status),
            Some(_) => {}
        }
    }
    console.send(host.description.expand_or_empty("clear"));
    Ok(0)
}
