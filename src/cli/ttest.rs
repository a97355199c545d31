//! `keycap ttest`: exercise a terminal's description.

use std::io::{self, Write};

use super::{Failure, host, valid};
use crate::config::{ConfigSource, Tty};
use crate::keys::{Key, Mods};
use crate::protocol::Input;
use crate::tty::{self, Console, ConsoleEvent, Decoder, Host, HostModes, Wakeup};

pub fn run(source: ConfigSource, term: Option<String>) -> Result<u8, Failure> {
    let source = ConfigSource { term: Some(host::name(term)?), ..source };
    let loaded = valid(source.load())?;
    let host = host::for_painting(&source, &loaded)?;
    let outcome = match tty::is_terminal() {
        true => step_through(&host, &loaded.config.tty),
        false => {
            let (modes, screens) = (HostModes::for_ttest(&host), tty::ttest_screens(&host, host.size(), ""));
            let mut out = io::stdout();
            out.write_all(&[modes.enter, screens.concat(), modes.leave].concat())
                .and_then(|()| out.flush())
                .map(|()| 0)
        }
    };
    outcome.or_else(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe { Ok(0) } else { Err(Failure::general(error)) }
    })
}

fn step_through(host: &Host, tty: &Tty) -> io::Result<u8> {
    let screens =
        tty::ttest_screens(host, host.size(), "Press space for the next test, b to go back, q to quit.");
    let mut console = Console::new(Decoder::new(host, &[]), Wakeup::new()?)?;
    console.configure(HostModes::for_ttest(host), tty)?;
    let (mut index, mut shown) = (0, None);
    while let Some(screen) = screens.get(index) {
        if shown.replace(index) != Some(index) {
            console.send(screen.clone());
        }
        match console.next_event() {
            None => console.wait(None),
            Some(ConsoleEvent::Input(Input::Key(stroke))) => match stroke.press.key {
                key if [Key::plain('q'), Key::new('c', Mods::CTRL), Key::new('d', Mods::CTRL)]
                    .contains(&key) =>
                {
                    break;
                }
                key if key == Key::plain('b') => index = index.saturating_sub(1),
                _ => index += 1,
            },
            Some(ConsoleEvent::Stopping) => console.suspend(false)?,
            Some(ConsoleEvent::Resumed) => shown = None,
            Some(ConsoleEvent::Ended(status)) => return Ok(status),
            Some(_) => {}
        }
    }
    console.send(host.description.expand("clear", &[]).unwrap_or_default());
    Ok(0)
}
