//! `keycap ttest`: exercise a terminal's description.

use std::io::{self, Write};

use super::{Failure, host, valid};
use crate::config::{ConfigSource, Tty};
use crate::keys::{Key, Mods};
use crate::protocol::Input;
use crate::tty::{self, Console, Decoder, Event, Host, Modes, TtyClient, Wakeup};

pub fn run(source: ConfigSource, term: Option<String>) -> Result<u8, Failure> {
    let source = ConfigSource { term: Some(host::name(term)?), ..source };
    let loaded = valid(source.load())?;
    let host = host::for_painting(&source, &loaded)?;
    let outcome = match tty::is_terminal() {
        true => step_through(&host, &loaded.config.tty),
        false => {
            let (modes, screens) =
                (Modes::for_test(&host), tty::ttest_screens(&host, TtyClient::host_size(&host), ""));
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
    let screens = tty::ttest_screens(
        host,
        TtyClient::host_size(host),
        "Press space for the next test, b to go back, q to quit.",
    );
    let mut console = Console::new(Decoder::new(host, &[]), Wakeup::new()?)?;
    console.configure(Modes::for_test(host), tty)?;
    let (mut index, mut shown) = (0, None);
    while let Some(screen) = screens.get(index) {
        if shown.replace(index) != Some(index) {
            console.send(screen.clone());
        }
        match console.next_event() {
            None => console.wait(None),
            Some(Event::Input(Input::Key(stroke))) => match stroke.press.key {
                key if [Key::plain('q'), Key::new('c', Mods::CTRL), Key::new('d', Mods::CTRL)]
                    .contains(&key) =>
                {
                    break;
                }
                key if key == Key::plain('b') => index = index.saturating_sub(1),
                _ => index += 1,
            },
            Some(Event::Stopping) => console.suspend(false)?,
            Some(Event::Resumed) => shown = None,
            Some(Event::Ended(status)) => return Ok(status),
            Some(_) => {}
        }
    }
    console.send(host.description.bytes("clear", &[]).unwrap_or_default());
    Ok(0)
}
